package engine

import (
	"context"

	"strut/engine/internal/explain"
	"strut/engine/internal/motion"
	"strut/sketch"
)

// Admit is [Report.Admit] on a sketch that has not been checked.
func Admit(ctx context.Context, s *sketch.Sketch, candidates []sketch.Constraint) (admitted *sketch.Sketch, added []int, err error) {
	r, err := Check(ctx, s)
	if err == nil {
		r, added, err = r.Admit(ctx, candidates)
	}
	if err != nil {
		return nil, nil, err
	}
	return r.Figure, added, nil
}

// Admit adds to the figure, in order, those candidates that bring no excess and no
// conflict, and returns the report on the result with the indices of those added.
// Candidates should hold, or nearly so, on the figure.
func (r *Report) Admit(ctx context.Context, candidates []sketch.Constraint) (after *Report, added []int, err error) {
	defer guard(ctx, &err)
	admitted, added, err := r.checked.Admit(ctx, candidates)
	after, err = publish(admitted, err)
	return after, added, err
}

// Complete adds constraints at the present values until no DOF is left, moving
// nothing and adding no excess. It prefers relations that already hold, then
// lengths, radii and angles, and takes bare coordinates last.
func (r *Report) Complete(ctx context.Context) (s *sketch.Sketch, err error) {
	defer guard(ctx, &err)
	return motion.Complete(ctx, &r.checked)
}

// RepairsOf returns the proven repairs that act on one chosen member of a problem.
func (r *Report) RepairsOf(ctx context.Context, problem Problem, member sketch.Key) (repairs []Repair, err error) {
	defer guard(ctx, &err)
	proven, err := explain.RepairsOf(ctx, &r.checked, problem.internal(), member)
	return each(proven, publishRepair), err
}

// RemoveRedundant removes or weakens redundant constraints for as long as that keeps the DOF.
func (r *Report) RemoveRedundant(ctx context.Context) (s *sketch.Sketch, err error) {
	defer guard(ctx, &err)
	return explain.RemoveRedundant(ctx, &r.checked), nil
}

// Share closes the gaps of the given conflicts exactly, by the least change of
// their dimensions that are not locked. The result is solved.
func (r *Report) Share(ctx context.Context, conflicts []Problem, locked []sketch.Key) (s *sketch.Sketch, err error) {
	defer guard(ctx, &err)
	return explain.Share(ctx, &r.checked, each(conflicts, Problem.internal), locked)
}
