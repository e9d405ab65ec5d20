package engine

import (
	"context"
	"slices"

	"strut/engine/internal/equations"
	"strut/engine/internal/solve"
	"strut/sketch"
)

// Admit adds, in order, those candidates that bring no excess and no conflict,
// and returns the solved sketch with the indices of those added. Candidates
// should hold, or nearly so, on the figure.
func Admit(ctx context.Context, s *sketch.Sketch, candidates []sketch.Constraint) (admitted *sketch.Sketch, added []int, err error) {
	defer guard(ctx, &err)
	r, err := Check(ctx, s)
	if err != nil {
		return nil, nil, err
	}
	after, added, err := r.admit(ctx, candidates)
	if err != nil {
		return nil, nil, err
	}
	return after.Figure, added, nil
}

// with returns the figure with the chosen candidates, whose keys follow on from the figure's.
func (r *Report) with(candidates []sketch.Constraint, chosen []int) (*sketch.Sketch, error) {
	d := r.Figure.Edit()
	for _, i := range chosen {
		d.Constrain(candidates[i])
	}
	return d.Done()
}

// admit lets the rank at the figure choose, and the full diagnosis confirm.
func (r *Report) admit(ctx context.Context, candidates []sketch.Constraint) (*Report, []int, error) {
	chosen, err := r.independent(ctx, candidates)
	first := sketch.Key(r.Figure.KeyLimit())
	for err == nil {
		var s *sketch.Sketch
		var after *Report
		if s, err = r.with(candidates, chosen); err == nil {
			after, err = r.recheck(ctx, s)
		}
		if err != nil {
			break
		}
		unwanted := r.newTrouble(after, first)
		if len(unwanted) == 0 {
			return after, chosen, nil
		}
		for k := range unwanted {
			chosen[k-first] = -1
		}
		chosen = slices.DeleteFunc(chosen, func(i int) bool { return i < 0 })
	}
	return nil, nil, err
}

// newTrouble picks the constraints from first on that a later report holds against them.
func (r *Report) newTrouble(after *Report, first sketch.Key) map[sketch.Key]bool {
	unwanted := map[sketch.Key]bool{}
	if after.Excess <= r.Excess && after.blockers() <= r.blockers() {
		return unwanted
	}
	for _, problem := range after.Problems {
		if n := len(problem.Constraints); n > 0 && problem.Constraints[n-1] >= first {
			unwanted[problem.Constraints[n-1]] = true
		}
	}
	// A new relation can make old constraints dependent without being in their set.
	for _, p := range after.troubled {
		if n := len(p.keys); len(unwanted) == 0 && n > 0 && p.keys[n-1] >= first {
			unwanted[p.keys[n-1]] = true
		}
	}
	return unwanted
}

// independent returns the candidates whose rows add to the rank at the figure.
func (r *Report) independent(ctx context.Context, candidates []sketch.Constraint) ([]int, error) {
	all := make([]int, len(candidates))
	for i := range all {
		all[i] = i
	}
	s, err := r.with(candidates, all)
	if err != nil {
		return nil, err
	}
	first, rejected := sketch.Key(r.Figure.KeyLimit()), make([]bool, len(candidates))
	_, jobs := divide(r, s)
	for _, j := range jobs {
		old, _ := slices.BinarySearch(j.keys, first)
		if old == len(j.keys) {
			continue
		}
		system := equations.Compile(s, j.refs, j.keys)
		var bounds []int
		for _, k := range j.keys[old:] {
			from, _ := system.RowsOf(k)
			bounds = append(bounds, from)
		}
		for i, picked := range solve.New(ctx, system, nil).Select(system.Stored, append(bounds, len(system.Row)), 10*solve.Margin(system.Cols)) {
			rejected[j.keys[old+i]-first] = !picked
		}
	}
	return slices.DeleteFunc(all, func(i int) bool { return rejected[i] }), nil
}
