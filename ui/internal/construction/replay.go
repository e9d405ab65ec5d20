package construction

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/engine"
	"strut/sketch"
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
		r.overlay.Arcs = append(r.overlay.Arcs, scene.Arc{Center: c.Center, Radius: c.Radius, Style: scene.Helper})
	}
	for _, l := range step.Lines {
		to := r2.Add(l.Through, r2.Scale(s.Size(), l.Direction))
		r.overlay.Segments = append(r.overlay.Segments, scene.Segment{
			From: r3.Vec{X: l.Through.X, Y: l.Through.Y}, To: r3.Vec{X: to.X, Y: to.Y}, Style: scene.Helper, Unbounded: true,
		})
	}
	return r
}

// Decorate adds the replay to a scene of the plan's figure.
func (r *Replay) Decorate(in *scene.Input) {
	in.Lit, in.Parts = r.lit, r.parts
	in.Overlay.Dimmed = r.overlay.Dimmed
	in.Overlay.Arcs = slices.Concat(in.Overlay.Arcs, r.overlay.Arcs)
	in.Overlay.Segments = slices.Concat(in.Overlay.Segments, r.overlay.Segments)
}
