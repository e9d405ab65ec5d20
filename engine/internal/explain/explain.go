// Package explain says what a verdict means and what to do about it: the cause of each
// problem, its sentence, the values that would work, trade-offs, and repairs proven by solving.
package explain

import (
	"context"

	"strut/engine/internal/diagnose"
	"strut/engine/internal/incremental"
	"strut/sketch"
)

// Problems explains the problems of a report, in their order.
func Problems(ctx context.Context, r *incremental.Report) []Explanation {
	explanations := make([]Explanation, len(r.Problems))
	counters := map[*incremental.Piece]*diagnose.Counter{}
	for i, problem := range r.Problems {
		if ctx.Err() != nil {
			return nil
		}
		p, e := r.PieceFor(problem), &explanations[i]
		found := r.Diagnosis(problem)
		e.Problem = problem
		if found.Rows != nil {
			if counters[p] == nil {
				witness, _ := p.Witness(ctx)
				counters[p] = diagnose.NewCounter(p.System, witness, p.Independent())
			}
			e.Cause, e.OverRigid = causeOf(ctx, p, counters[p], problem.Constraints)
		} else if found.Kind == diagnose.Collapsing {
			e.Cause = Theorem
		}
		measureProblem(ctx, r, e)
		describe(ctx, r, e, found.Kind)
	}
	proveRepairs(ctx, r, explanations)
	return explanations
}

// measureProblem adds a conflict's bearings, or the range in which an unsolvable value would work.
func measureProblem(ctx context.Context, r *incremental.Report, e *Explanation) {
	p := r.PieceFor(e.Problem)
	if c := r.Figure.Constraint(e.Culprit); e.Kind == incremental.Unreachable && c.Kind.IsDimension() {
		e.Range = workingRange(ctx, r, p, e.Problem)
	} else if c.Kind.IsDimension() && r.Diagnosis(e.Problem).Kind == diagnose.Collapsing {
		// A plain line works on either side of its zero, and then there is no range to give.
		if limits := workingRange(ctx, r, p, e.Problem); endsAt(*limits, r.Figure.Target(c)) {
			e.Range = limits
		}
	} else if e.Kind == incremental.Conflicting {
		e.Bearings = bearings(ctx, r, p, e.Constraints)
	}
}

// causeOf runs the tests from the crudest on; the first to see the dependency names its cause.
func causeOf(ctx context.Context, p *incremental.Piece, counter *diagnose.Counter, keys []sketch.Key) (Cause, []sketch.Ref) {
	if part := counter.OverRigid(keys); part != nil {
		return Count, part
	}
	if len(keys) == 0 || p.Identity(ctx, keys) {
		return Identity, nil
	}
	return Theorem, nil
}
