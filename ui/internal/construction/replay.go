package construction

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/engine"
	"strut/sketch"
	"strut/sketch/geom"
	"strut/ui/internal/scene"
)

// Replay is the canvas at one step of a plan.
type Replay struct {
	lit     scene.Set
	overlay scene.Overlay
	parts   [][]sketch.Ref
}

// NewReplay dims what is not built yet, draws the step's helper lines and circles, and tints the subfigures.
func NewReplay(plan *engine.Plan, index int) *Replay {
	s, step := plan.Figure, plan.Steps[index]
	r := &Replay{lit: scene.Set{Entities: step.Places, Constraints: step.Uses}}
	waiting := make([]bool, s.RefLimit())
	for _, later := range plan.Steps[index+1:] {
		for _, ref := range later.Places {
			waiting[ref] = true
		}
	}
	parts := make([][]sketch.Ref, len(plan.Subfigures))
	for _, done := range plan.Steps[:index+1] {
		for _, ref := range done.Places {
			waiting[ref] = false
			if done.Subfigure > 0 && s.Shape(ref) == sketch.Point {
				parts[done.Subfigure] = append(parts[done.Subfigure], ref)
			}
		}
	}
	r.parts = slices.DeleteFunc(parts, func(points []sketch.Ref) bool { return len(points) < 2 })
	for ref, e := range s.Entities() {
		if waiting[ref] || waiting[e.Start] || waiting[e.End] || waiting[e.Center] {
			r.overlay.Dimmed = append(r.overlay.Dimmed, ref)
		}
	}
	for _, c := range step.Circles {
		r.overlay.Add(geom.CircleAbout(c.Center, math.Abs(c.Radius)), scene.Helper)
	}
	for _, l := range step.Lines {
		r.overlay.Add(geom.LineAlong(l.Through, r2.Scale(s.Size(), l.Direction)), scene.Helper)
	}
	return r
}

// Decorate adds the replay to a scene of the plan's figure.
func (r *Replay) Decorate(in *scene.Input) {
	in.Lit, in.Parts = r.lit, r.parts
	in.Overlay.Dimmed = r.overlay.Dimmed
	in.Overlay.Curves = slices.Concat(in.Overlay.Curves, r.overlay.Curves)
}
