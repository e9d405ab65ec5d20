package study

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"strut/engine/internal/diagnose"
	"strut/engine/internal/equations"
	"strut/engine/internal/motion"
	"strut/engine/internal/solve"
	"strut/engine/internal/sparse"
	"strut/sketch"
)

const (
	// unbalanced is the share of a load above which what the rows leave of it is more than its typed digits explain.
	unbalanced = 1e-7
	// rounding is the share of the largest multiplier that a solve may leave in any other.
	rounding = 1e-12
	// stressed is the share of a self-stress's largest multiplier from which a row has a part in it.
	stressed = 1e-9
)

// compile builds one system of some pieces, with the unknowns of further entities too.
func compile(s *sketch.Sketch, pieces []*diagnose.Result, more []sketch.Ref) *equations.System {
	var refs []sketch.Ref
	var keys []sketch.Key
	for _, r := range more {
		refs = slices.AppendSeq(append(refs, r), s.Entity(r).Points())
	}
	for _, p := range pieces {
		refs, keys = append(refs, p.Refs...), append(keys, p.Keys...)
	}
	slices.Sort(refs)
	slices.Sort(keys)
	refs = slices.DeleteFunc(slices.Compact(refs), sketch.Ref.BuiltIn)
	keys = slices.DeleteFunc(slices.Compact(keys), func(k sketch.Key) bool { return s.Constraint(k).Reference })
	return equations.Compile(s, refs, keys)
}

// regular returns the system of some pieces with regular rows for any double root, such as a flat triangle.
func regular(ctx context.Context, system *equations.System, pieces []*diagnose.Result) *equations.System {
	if !anySingular(pieces) {
		return system
	}
	return cmp.Or(solve.New(ctx, system, nil).Deflate(slices.Clone(system.Stored)), system)
}

func anySingular(pieces []*diagnose.Result) bool {
	return slices.ContainsFunc(pieces, func(p *diagnose.Result) bool { return p.Singular })
}

// gauged returns a solver with a further row for each gauge. It never solves for those rows, but has their gradients.
func gauged(ctx context.Context, system *equations.System, gauges []motion.Driver) *solve.Solver {
	s := solve.New(ctx, motion.Holding(system, gauges), nil).Skipping(nil)
	for i := len(system.Row); i < len(s.Row); i++ {
		s.Skip[i] = true
	}
	return s
}

// balance finds the multipliers of the factorised rows whose gradients add up to a load, and reports whether there are any.
func balance(s *solve.Solver, load []float64) (multipliers []float64, found bool) {
	multipliers = make([]float64, len(s.Row))
	s.Linear.Express(multipliers, load)
	rest := slices.Clone(load)
	for i, m := range multipliers {
		addRow(rest, s, i, -m)
	}
	return multipliers, sparse.MaxAbs(rest) <= unbalanced*sparse.MaxAbs(load)+rounding*sparse.MaxAbs(multipliers)
}

func addRow(to []float64, s *solve.Solver, row int, times float64) {
	for at := s.Start[row]; at < s.Start[row+1]; at++ {
		to[s.Index[at]] += times * s.Jacobian.Value[at]
	}
}

// anyStress returns a random self-stress of the factorised rows, with largest multiplier one; nil if they are independent.
// What it leaves at zero, every self-stress does.
func anyStress(s *solve.Solver) []float64 {
	times, random := make([]float64, len(s.Linear.Dependent())), rand.New(rand.NewPCG(5, 5))
	if len(times) == 0 {
		return nil
	}
	for i := range times {
		times[i] = math.Copysign(1+random.Float64(), random.NormFloat64())
	}
	stress := make([]float64, len(s.Row))
	s.Linear.Combination(stress, times)
	most := sparse.MaxAbs(stress)
	for i := range stress {
		stress[i] /= most
	}
	return stress
}
