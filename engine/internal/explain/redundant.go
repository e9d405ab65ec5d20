package explain

import (
	"context"
	"slices"

	"strut/engine/internal/incremental"
	"strut/sketch"
)

// RemoveRedundant returns the figure with its redundant constraints removed or weakened, for as long as that keeps the DOF.
func RemoveRedundant(ctx context.Context, r *incremental.Report) *sketch.Sketch {
	for next := r; next != nil && ctx.Err() == nil; {
		if r, next = next, withoutCulprits(ctx, next); next == nil {
			next = withOneRepair(ctx, r)
		}
	}
	return r.Figure
}

func redundancies(r *incremental.Report) []incremental.Problem {
	return slices.DeleteFunc(slices.Clone(r.Problems), func(p incremental.Problem) bool { return p.Kind.Blocks() })
}

// withoutCulprits removes a member of many redundancies at once. None that goes
// is in a set that vouches for a later one, so each still follows from what stays.
func withoutCulprits(ctx context.Context, r *incremental.Report) *incremental.Report {
	var culprits []sketch.Key
	gone := map[sketch.Key]bool{}
	for _, problem := range r.Problems {
		if problem.Kind == incremental.Redundant && !r.Figure.Constraint(problem.Culprit).External() && !slices.ContainsFunc(problem.Constraints, func(k sketch.Key) bool { return gone[k] }) {
			culprits, gone[problem.Culprit] = append(culprits, problem.Culprit), true
		}
	}
	if len(culprits) < 2 {
		return nil
	}
	after, err := r.Edited(ctx, func(d *sketch.Draft) { d.Unconstrain(culprits...) })
	if err != nil || after.DOF != r.DOF || !ends(r, redundancies(r)[0], after) {
		return nil
	}
	return after
}

func withOneRepair(ctx context.Context, r *incremental.Report) *incremental.Report {
	for _, problem := range redundancies(r) {
		for _, p := range proposals(r, &Explanation{Problem: problem}) {
			if p.Action == MakeReference {
				continue
			}
			if after, err := r.Edited(ctx, p.apply); err == nil && after.DOF == r.DOF && ends(r, problem, after) {
				return after
			}
		}
	}
	return nil
}
