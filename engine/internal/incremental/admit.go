package incremental

import (
	"context"
	"slices"

	"strut/engine/internal/equations"
	"strut/engine/internal/solve"
	"strut/sketch"
)

// with returns the figure with the chosen candidates, whose keys follow on from the figure's.
func (r *Report) with(candidates []sketch.Constraint, chosen []int) (*sketch.Sketch, error) {
	d := r.Figure.Edit()
	for _, i := range chosen {
		d.Constrain(candidates[i])
	}
	return d.Done()
}

func isRelation(c sketch.Constraint) bool { return c.Kind.IsRelation() }

// newTrouble picks the constraints from first on that a later report holds against them.
func (r *Report) newTrouble(after *Report, first sketch.Key) map[sketch.Key]bool {
	unwanted := map[sketch.Key]bool{}
	if after.Excess <= r.Excess && after.Waiting <= r.Waiting {
		return unwanted
	}
	for _, problem := range after.Problems {
		if n := len(problem.Constraints); n > 0 && problem.Constraints[n-1] >= first {
			unwanted[problem.Constraints[n-1]] = true
		}
	}
	// A new relation can make old constraints dependent without being in their set.
	for _, p := range after.withProblems {
		if n := len(p.keys); len(unwanted) == 0 && n > 0 && p.keys[n-1] >= first {
			unwanted[p.keys[n-1]] = true
		}
	}
	return unwanted
}

// independent returns the candidates less the relations whose rows add nothing to the rank at the figure.
// Dimensions are left to the witness: a piston at dead centre stands still, and yet its place is not determined.
func (r *Report) independent(ctx context.Context, candidates []sketch.Constraint, all []int) ([]int, error) {
	s, err := r.with(candidates, all)
	if err != nil {
		return nil, err
	}
	first, rejected := sketch.Key(r.Figure.KeyLimit()), make([]bool, len(candidates))
	_, pieces := divide(r, s)
	for _, todo := range pieces {
		old, _ := slices.BinarySearch(todo.keys, first)
		if old == len(todo.keys) {
			continue
		}
		system := equations.Compile(s, todo.refs, todo.keys)
		var bounds []int
		for _, k := range todo.keys[old:] {
			from, _ := system.RowsOf(k)
			bounds = append(bounds, from)
		}
		for i, picked := range solve.New(ctx, system, nil).Select(system.Stored, append(bounds, len(system.Row)), 10*solve.Margin(system.Cols)) {
			rejected[todo.keys[old+i]-first] = !picked && isRelation(s.Constraint(todo.keys[old+i]))
		}
	}
	return slices.DeleteFunc(all, func(i int) bool { return rejected[i] }), nil
}

// Admit adds to the figure, in order, those candidates that bring no excess and no
// conflict, and returns the report on the result with the indices of those added.
// Candidates should hold, or nearly so, on the figure.
func (r *Report) Admit(ctx context.Context, candidates []sketch.Constraint) (after *Report, added []int, err error) {
	const maxHopeful = 4
	first := sketch.Key(r.Figure.KeyLimit())
	for i := range candidates {
		added = append(added, i)
	}
	// A few usually all fit. Else the rank at the figure chooses, and the full diagnosis confirms.
	// Every round but the hopeful one either ends or drops a candidate.
	for hopeful := len(candidates) <= maxHopeful; ; hopeful = false {
		if !hopeful && len(added) == len(candidates) {
			if added, err = r.independent(ctx, candidates, added); err != nil {
				return nil, nil, err
			}
		}
		s, err := r.with(candidates, added)
		if err == nil {
			after, err = Check(ctx, r, s)
		}
		if err != nil {
			return nil, nil, err
		}
		unwanted := r.newTrouble(after, first)
		if len(unwanted) == 0 && (!hopeful || after.Special == r.Special || !slices.ContainsFunc(candidates, isRelation)) {
			return after, added, nil
		} else if hopeful && len(added) > 1 {
			continue
		}
		for k := range unwanted {
			added[k-first] = -1
		}
		added = slices.DeleteFunc(added, func(i int) bool { return i < 0 })
	}
}
