package diagnose

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/engine/internal/equations"
	"strut/engine/internal/solve"
	"strut/sketch"
	"strut/sketch/geom"
)

// A contact is with the whole circle or ellipse of an arc, so that an edit may take it past an end.
// But whoever adds one means the part that is drawn, and so that is where a new one lands if it can.

// newContacts lists the incidences and tangencies that are all that the stored figure lacks. A rough drawing lacks more.
func (d *diagnosis) newContacts(x equations.Pose) (keys []sketch.Key) {
	const most, rough = 8, 1e-5
	s := d.Result.Sketch
	if s.Count(sketch.Arc)+s.Count(sketch.Ellipse) == 0 {
		return nil
	}
	d.Evaluate(x)
	for i, residual := range d.Residual {
		if math.Abs(residual) <= rough {
			continue
		}
		k := d.Result.Row[i].Key
		if kind := s.Constraint(k).Kind; kind != sketch.On && kind != sketch.Tangent || len(keys) == most {
			return nil
		}
		keys = append(keys, k)
	}
	return keys
}

// undrawn returns an arc whose drawn part a contact misses, and the place of the contact; zero if there is none.
func undrawn(figure *sketch.Sketch, c sketch.Constraint) (arc sketch.Ref, at r2.Vec) {
	at, found := figure.At(c.On[0]), !figure.Entity(c.On[0]).Construction // a construction point may mark where a corner was
	if c.Kind == sketch.Tangent {
		at, _, found = geom.Touch(figure.Curve(c.On[0]), figure.Curve(c.On[1]))
	}
	for _, r := range c.On {
		if e := figure.Entity(r); found && e.Center != 0 && e.Start != 0 && geom.Gap(figure.Curve(r), at) > geom.Slack(figure.Curve(r)) {
			return r, at
		}
	}
	return 0, at
}

// land returns the solved figure with new contacts moved onto the drawn parts of their arcs; nil if none could be.
func (r *Result) land(ctx context.Context) (landed *sketch.Sketch) {
	if r.newContacts == nil || r.Unmet != nil {
		return nil
	}
	figure := r.figureAt(r.Pose)
	for _, k := range r.newContacts {
		for range 2 { // both may be arcs
			if moved := r.landOne(ctx, figure, k); moved != nil {
				figure, landed = moved, moved
			}
		}
	}
	return landed
}

// landOne slides a contact round to just inside the nearer end. If the figure has no freedom
// left for that, it lets go of the contact, faces a part of the arc, and makes it again there.
func (r *Result) landOne(ctx context.Context, figure *sketch.Sketch, k sketch.Key) *sketch.Sketch {
	const inside = 0.1 // of the arc
	c := figure.Constraint(k)
	arc, at := undrawn(figure, c)
	if arc == 0 {
		return nil
	}
	near, system := inside, r.Recompiled(figure)
	if figure.Curve(arc).Param(at) > 0.5 {
		near = 1 - inside
	}
	row, _ := system.RowsOf(k)
	try := func(letGo bool, build func(b *equations.Builder)) *sketch.Sketch {
		s, x := solve.New(ctx, system.Extend(system.Stored, build), nil).Skipping(nil), slices.Clone(system.Stored)
		if s.Skip[row] = letGo; s.Reach(x) != solve.Reached || !isLineTangent(figure, c) && solve.New(ctx, system, nil).Reach(x) != solve.Reached {
			return nil
		}
		if moved := posed(system, x); moved != nil {
			if missed, _ := undrawn(moved, c); missed != arc {
				return moved
			}
		}
		return nil
	}
	facing := func(share float64) func(b *equations.Builder) {
		return func(b *equations.Builder) { b.Face(c, arc, at, share) }
	}
	if moved := try(false, facing(near)); moved != nil {
		return moved
	} else if isLineTangent(figure, c) {
		return try(true, func(b *equations.Builder) { b.Opposite(c) })
	}
	for _, share := range [...]float64{near, 0.5, 1 - near} {
		if moved := try(true, facing(share)); moved != nil {
			return moved
		}
	}
	return nil
}

func isLineTangent(s *sketch.Sketch, c sketch.Constraint) bool {
	return s.Shape(c.On[0]) == sketch.Line
}
