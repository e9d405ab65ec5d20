package engine

import (
	"context"
	"slices"

	"strut/engine/internal/diagnose"
	"strut/engine/internal/structure"
	"strut/sketch"
)

// Explain computes the details. It may take far longer than the verdict.
func (r *Report) Explain(ctx context.Context) (details *Details, err error) {
	defer guard(ctx, &err)
	details = &Details{Report: r}
	for p := range r.allPieces() {
		details.Dependent, details.Removable = append(details.Dependent, p.Dependent...), append(details.Removable, p.Removable...)
		details.Structure.add(p)
		details.Shaky.add(ctx, p)
	}
	for _, keys := range [][]sketch.Key{details.Dependent, details.Removable, details.Structure.Over, details.Structure.Well, details.Structure.Under} {
		slices.Sort(keys)
	}
	details.studyWitnesses(ctx)
	details.Problems = r.explainProblems(ctx)
	details.Motions, details.Pieces = r.findMotions(ctx)
	details.Warnings = r.findWarnings(ctx)
	return details, nil
}

// studyWitnesses finds the placement and the rigid parts, which both span the pieces.
func (details *Details) studyWitnesses(ctx context.Context) {
	r := details.Report
	bounds := r.Figure.Bounds()
	placement := diagnose.Placement{Center: bounds.Center(), Radius: r.Figure.Size()}
	if placement.Radius == 0 {
		placement.Radius = 1
	}
	var rigidity diagnose.Rigidity
	for p := range r.allPieces() {
		if ctx.Err() != nil {
			return
		}
		if p.DOF() == 0 {
			values := p.NewValues()
			values.Evaluate(p.Pose)
			placement.Add(values, p.Pose)
			rigidity.Add(p.Result, p.Pose, nil)
			continue
		}
		witness, factors := p.Witness(ctx)
		placement.Add(factors.Values, witness)
		rigidity.Add(p.Result, witness, factors)
	}
	details.Placement = min(r.DOF, placement.Count(r.Figure.Space()))
	details.RigidParts = rigidity.Parts(ctx)
}

func (s *Shakiness) add(ctx context.Context, p *piece) {
	if points, keys := p.Shakiness(ctx); keys != nil {
		s.Points = slices.Compact(slices.Sorted(slices.Values(append(s.Points, points...))))
		s.Constraints = slices.Compact(slices.Sorted(slices.Values(append(s.Constraints, keys...))))
	}
}

func (s *Structure) add(p *piece) {
	keysOf := func(rows []int32) []sketch.Key {
		var keys []sketch.Key
		for _, row := range rows {
			if k := p.Row[row].Key; k != 0 {
				keys = append(keys, k)
			}
		}
		slices.Sort(keys)
		return slices.Compact(keys)
	}
	parts := structure.Match(&p.Pattern).Decompose()
	s.Over, s.Under = append(s.Over, keysOf(parts.Over)...), append(s.Under, keysOf(parts.Under)...)
	s.Well = append(s.Well, keysOf(slices.Concat(parts.Blocks...))...)
	for _, rows := range parts.Blocks {
		// The rows of a coincidence make one block each, which reads as one.
		if block := keysOf(rows); block != nil && (s.Blocks == nil || !slices.Equal(block, s.Blocks[len(s.Blocks)-1])) {
			s.Blocks = append(s.Blocks, block)
		}
	}
}

func (r *Report) explainProblems(ctx context.Context) []Explanation {
	explanations := make([]Explanation, len(r.Problems))
	counters := map[slot]*diagnose.Counter{}
	for i, problem := range r.Problems {
		if ctx.Err() != nil {
			return nil
		}
		p, e := r.pieces.Get(int(problem.slot)), &explanations[i]
		found := p.Problems[problem.index]
		e.Problem = problem
		if found.Rows != nil {
			if counters[p.slot] == nil {
				witness, _ := p.Witness(ctx)
				counters[p.slot] = diagnose.NewCounter(p.System, witness, slices.Collect(missing(p.keys, p.Dependent)))
			}
			e.Cause, e.OverRigid = causeOf(ctx, p, counters[p.slot], problem.Constraints)
		} else if found.Kind == diagnose.Collapsing {
			e.Cause = Theorem
		}
		r.measureProblem(ctx, e)
		r.describe(ctx, e, found.Kind)
	}
	r.proveRepairs(ctx, explanations)
	return explanations
}

// measureProblem adds a conflict's bearings, or the range in which an unsolvable value would work.
func (r *Report) measureProblem(ctx context.Context, e *Explanation) {
	p := r.pieces.Get(int(e.slot))
	if c := r.Figure.Constraint(e.Culprit); e.Kind == Unreachable && c.Kind.IsDimension() {
		e.Range = r.workingRange(ctx, p, e.Problem)
	} else if c.Kind.IsDimension() && p.Problems[e.index].Kind == diagnose.Collapsing {
		// A plain line works on either side of its zero, and then there is no range to give.
		if limits := r.workingRange(ctx, p, e.Problem); limits.endsAt(r.Figure.Target(c)) {
			e.Range = limits
		}
	} else if e.Kind == Conflicting {
		e.Bearings = r.bearings(ctx, p, e.Constraints)
	}
}

// causeOf runs the tests from the crudest on; the first to see the dependency names its cause.
func causeOf(ctx context.Context, p *piece, counter *diagnose.Counter, keys []sketch.Key) (Cause, []sketch.Ref) {
	if part := counter.OverRigid(keys); part != nil {
		return Count, part
	}
	if len(keys) == 0 || p.Identity(ctx, keys) {
		return Identity, nil
	}
	return Theorem, nil
}
