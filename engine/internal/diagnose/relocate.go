package diagnose

import (
	"cmp"
	"context"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"strut/engine/internal/equations"
	"strut/engine/internal/solve"
	"strut/sketch"
	"strut/sketch/geom"
)

// A contact with a spline sets out from the nearest place. That may be an end or the wrong bulge, so others are tried before it is given up.

// relocate returns a figure that makes some of the contacts that wait; nil if it finds none.
func (r *Result) relocate(ctx context.Context) (moved *sketch.Sketch) {
	const mostWaiting = 4
	if r.Waiting == 0 || r.Waiting > mostWaiting || r.Sketch.Count(sketch.Spline) == 0 {
		return nil
	}
	figure, waiting := r.figureAt(r.Pose), r.waitingKeys()
	for _, k := range slices.Clone(waiting) {
		others := slices.DeleteFunc(slices.Clone(waiting), func(other sketch.Key) bool { return other == k })
		if !slices.Contains(r.Dependent, k) {
			if made := touchElsewhere(ctx, r.Recompiled(figure), k, others); made != nil {
				figure, moved, waiting = made, made, others
			}
		}
	}
	return moved
}

// touchElsewhere returns a figure that meets a constraint and all but the waiting ones, if that is a contact with a spline and it finds one.
func touchElsewhere(ctx context.Context, system *equations.System, k sketch.Key, waiting []sketch.Key) *sketch.Sketch {
	const leastKept = 0.05 // of each length, on the way
	figure := system.Sketch
	c := figure.Constraint(k)
	spline := slices.IndexFunc(c.On, func(r sketch.Ref) bool { return figure.Shape(r) == sketch.Spline })
	if c.Kind != sketch.On && c.Kind != sketch.Tangent || spline < 0 || system.Cols > solve.Large {
		return nil
	}
	without := func(system *equations.System, keys ...sketch.Key) *solve.Solver {
		s := solve.New(ctx, system, nil).Skipping(nil)
		for _, key := range keys {
			groupOf(system, key).mark(s.Skip, true)
		}
		return s
	}
	for _, param := range placesToTry(figure.Curve(c.On[spline]), figure.Middle(c.On[1-spline])) {
		// The contact is pinned there, as nearly as the figure allows, and then made alone.
		x := slices.Clone(system.Stored)
		pinned := without(system.Extend(x, func(b *equations.Builder) { b.Pin(c.On[1-spline], c.On[spline], param) }), append(slices.Clone(waiting), k)...)
		if pinned.Follow(x, false) != solve.Reached {
			pinned.Near(x)
		}
		if near := posed(system, x); near != nil && !pinned.Collapsed(x, leastKept) {
			again := system.Recompiled(near)
			if x = slices.Clone(again.Stored); without(again, waiting...).Reach(x) == solve.Reached {
				return posed(again, x)
			}
		}
	}
	return nil
}

// placesToTry spreads parameters over a curve, the nearest to a place first.
func placesToTry(c geom.Curve, near r3.Vec) []float64 {
	params := []float64{0.08, 0.25, 0.42, 0.58, 0.75, 0.92}
	slices.SortFunc(params, func(a, b float64) int {
		return cmp.Compare(geom.Distance(c.At(a), geom.Flat(near)), geom.Distance(c.At(b), geom.Flat(near)))
	})
	return params
}
