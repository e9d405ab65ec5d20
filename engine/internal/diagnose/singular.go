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

// regularised returns the system with regular equations in place of relations that are
// singular in every pose, such as a point on two circles that touch; nil if it has none at x.
// A witness keeps the relations, so it would take their stress for a redundancy and a freedom.
func (d *run) regularised(x equations.Pose) *equations.System {
	system := d.Result.System
	if system.Stresses != nil || !system.HasCurvedRelation() {
		return nil
	}
	s := solve.New(d.Context(), system, nil)
	if s.Skip = dimensionRows(system, d.Unmet); !s.Holds(x) {
		return nil
	}
	stresses := s.Stresses(x)
	d.crossing = slices.ContainsFunc(stresses, func(stress *equations.Stress) bool { return !stress.Definite })
	stresses = slices.DeleteFunc(stresses, func(stress *equations.Stress) bool { return !stress.Definite || stress.Equations() != 1 })
	if len(stresses) == 0 {
		return nil
	}
	// A double root is stored only roughly, and its regular equation is then off by more than rounding.
	regular := solve.New(d.Context(), system.Regular(x, stresses), nil)
	regular.Skip = s.Skip
	exact := slices.Clone(x)
	if !regular.Descend(exact) || !s.Holds(exact) {
		return nil
	}
	return regular.System
}

// maybeSingular reports whether the last factors leave room for a stress among relations.
// A large piece is spared the search unless one of its relations depends on the others.
func (d *run) maybeSingular() bool {
	if rows := d.Result.Row; d.Result.Cols > solve.Large {
		return slices.ContainsFunc(d.Linear.Dependent(), func(row int32) bool { return rows[row].Class == equations.Relation })
	}
	return len(d.Linear.Dependent()) > 0 || d.Linear.SmallestPivot() < solve.NearlySingular
}

// findLocked takes from the freedoms of a shaky figure those that its double roots rule out.
func (d *run) findLocked() {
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
