package diagnose

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"strut/engine/internal/equations"
	"strut/engine/internal/solve"
	"strut/sketch"
)

// regularise looks for relations that are singular in every pose, such as a point on two circles that
// touch, and reports whether it has found regular equations for some at x. A witness keeps the
// relations, so it would take their stress for a redundancy and a freedom.
func (d *diagnosis) regularise(x equations.Pose) bool {
	system := d.Result.System
	if system.Stresses != nil {
		return false
	}
	s := solve.New(d.Context(), system, nil)
	if s.Skip = dimensionRows(system, nil); !s.Holds(x) {
		return false
	}
	stresses := s.Stresses(x)
	d.crossing = slices.ContainsFunc(stresses, func(stress *equations.Stress) bool { return !stress.Definite })
	stresses = slices.DeleteFunc(stresses, func(stress *equations.Stress) bool { return !stress.Definite || stress.Equations() != 1 })
	if len(stresses) == 0 {
		return false
	}
	// A double root is stored only roughly, and its regular equation is then off by more than rounding.
	regular, exact := solve.New(d.Context(), system.Regular(x, stresses), nil), slices.Clone(x)
	if regular.Skip = s.Skip; regular.Descend(exact) && s.Holds(exact) {
		d.regular = regular.System
	}
	return d.regular != nil
}

// hasSmallPivot reports whether the last factors may be those of a double root. In a large piece levers alone make small pivots.
func (d *diagnosis) hasSmallPivot() bool {
	return d.Result.Cols <= solve.Large && d.Linear.SmallestPivot() < solve.NearlySingular
}

// findLocked takes from the freedoms of a shaky figure those that its double roots rule out.
func (d *diagnosis) findLocked() {
	x := slices.Clone(d.Pose)
	deflated := d.Deflate(x)
	if deflated == nil {
		return
	}
	s := solve.New(d.Context(), deflated, nil)
	s.Evaluate(x)
	if s.FactorAbove(solve.Margin(s.Cols)); s.Linear.Rank() <= d.Rank {
		return
	}
	d.Locked, d.Free, d.Loose = s.Linear.Rank()-d.Rank, nil, nil
	if d.DOF() == 0 {
		return
	}
	// A second look, a little way along, finds what starts from a dead point.
	v := s.RandomMotion(d.random)
	free := moving(s, v)
	if floats.AddScaled(x, 0.01*slices.Min(s.Features(x).Unknowns()), v); s.Correct(x, 1) {
		s.FactorAbove(solve.Margin(s.Cols))
		for c, moves := range moving(s, s.RandomMotion(d.random)) {
			free[c] = free[c] || moves
		}
	}
	d.Free, d.Loose = free, free
}

// Shakiness returns where a shaky figure gives, and the constraints that are singular there.
func (r *Result) Shakiness(ctx context.Context) (points []sketch.Ref, keys []sketch.Key) {
	if r.Special != Shaky {
		return nil, nil
	}
	s := solve.New(ctx, r.System, nil)
	for _, stress := range append(s.Stresses(r.Pose), r.System.Stresses...) {
		points, keys = append(points, stress.Points...), append(keys, stress.Keys...)
	}
	if keys != nil {
		return points, keys
	}
	// The stress is too long to follow, or runs through a formula. The fastest first-order motion shows the place.
	s.FactorAbove(solve.Margin(r.Cols))
	for i := range s.Linear.Dependent() {
		for _, e := range s.Linear.Dependency(i, solve.Margin(r.Cols)) {
			if k := r.Row[e.Index].Key; k != 0 {
				keys = append(keys, k)
			}
		}
	}
	v, owners := s.RandomMotion(newRandom()), r.Owners()
	for c, speed := range v.Unknowns() {
		if math.Abs(speed) > 0.9 && r.Sketch.Shape(owners[c]) == sketch.Point && !r.Marks(r.Free, owners[c]) {
			points = append(points, owners[c])
		}
	}
	return points, keys
}
