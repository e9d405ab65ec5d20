package engine

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"strut/engine/internal/equations"
	"strut/engine/internal/motion"
	"strut/engine/internal/solve"
	"strut/engine/internal/sparse"
	"strut/sketch"
	"strut/sketch/expr"
)

// compatibility is one of Moinet's equations at the figure: the values must
// change so that the sum of coefficient times change equals gap.
type compatibility struct {
	coefficients map[sketch.Key]float64
	gap          float64
}

// compatibilities returns the equations among the rows that are kept, and the arcs' own.
func (r *Report) compatibilities(ctx context.Context, p *piece, keep func(sketch.Key) bool) []compatibility {
	s := solve.New(ctx, p.System, nil)
	s.Skip = make([]bool, len(p.Row))
	for i, row := range p.Row {
		s.Skip[i] = row.Key != 0 && !keep(row.Key)
	}
	s.Evaluate(p.Pose)
	s.FactorAbove(solve.Margin(p.Cols) / 10)
	all := make([]compatibility, len(s.Linear.Dependent()))
	for i := range all {
		v, largest := s.Linear.Dependency(i, 1e-12), 0.0
		for _, e := range v {
			largest = max(largest, math.Abs(e.Value))
		}
		all[i].coefficients = map[sketch.Key]float64{}
		for _, e := range v {
			k := p.Row[e.Index].Key
			if all[i].gap += e.Value / largest * s.Residual[e.Index]; r.Figure.Constraint(k).Kind.IsDimension() {
				all[i].coefficients[k] = e.Value / largest * s.Weight[e.Index] * p.PerUnit(r.Figure.Constraint(k).Kind)
			}
		}
	}
	return all
}

func (r *Report) bearings(ctx context.Context, p *piece, keys []sketch.Key) []Bearing {
	all := r.compatibilities(ctx, p, func(k sketch.Key) bool {
		_, member := slices.BinarySearch(keys, k)
		return member
	})
	if len(all) == 0 {
		return nil
	}
	equation := slices.MaxFunc(all, func(a, b compatibility) int { return cmp.Compare(math.Abs(a.gap), math.Abs(b.gap)) })
	var bearings []Bearing
	for k, coefficient := range equation.coefficients {
		c := r.Figure.Constraint(k)
		bearings = append(bearings, Bearing{k, coefficient, math.Abs(coefficient) / p.PerUnit(c.Kind), r.Figure.Target(c) + equation.gap/coefficient})
	}
	if len(bearings) == 0 {
		return nil
	}
	strongest := slices.MaxFunc(bearings, func(a, b Bearing) int { return cmp.Compare(a.Strength, b.Strength) })
	for i := range bearings {
		bearings[i].Strength /= strongest.Strength
		bearings[i].Coefficient /= math.Copysign(strongest.Coefficient, equation.gap)
	}
	slices.SortFunc(bearings, func(a, b Bearing) int {
		return cmp.Or(cmp.Compare(math.Round(1e9*b.Strength), math.Round(1e9*a.Strength)), cmp.Compare(a.Dimension, b.Dimension))
	})
	return bearings
}

// Share closes the gaps of the given conflicts exactly, by the least change of
// their dimensions that are not locked. The result is solved.
func (r *Report) Share(ctx context.Context, conflicts []Problem, locked []sketch.Key) (s *sketch.Sketch, err error) {
	defer guard(ctx, &err)
	groups := map[slot][]Problem{}
	var slots []slot
	for _, problem := range conflicts {
		if !r.owns(problem) {
			return nil, errOtherReport
		}
		if problem.Kind != Conflicting {
			return nil, errors.New("only a conflict has a gap to share")
		}
		if groups[problem.slot] == nil {
			slots = append(slots, problem.slot)
		}
		groups[problem.slot] = append(groups[problem.slot], problem)
	}
	for _, at := range slots {
		if r, err = r.share(ctx, groups[at], locked); err != nil {
			return nil, err
		}
	}
	return r.Figure, nil
}

// share solves the compatibility equations for the least change, takes them
// again at the new figure, and repeats until the first-order answer is the exact one.
func (r *Report) share(ctx context.Context, conflicts []Problem, locked []sketch.Key) (*Report, error) {
	var members []sketch.Key
	for _, problem := range conflicts {
		members = append(members, problem.Constraints...)
	}
	members = ascending(members, func(sketch.Key) bool { return true })
	giving := slices.DeleteFunc(slices.Clone(members), func(k sketch.Key) bool {
		c := r.Figure.Constraint(k)
		return !c.Kind.IsDimension() || c.Value.Live || slices.Contains(locked, k)
	})
	if len(giving) == 0 {
		return nil, errors.New("no dimension of this conflict is left to give way: unlock one")
	}
	keep := func(k sketch.Key) bool { return r.Role(k) != Unmet || slices.Contains(members, k) }
	at, change := r, make([]float64, len(giving)) // in the units of a row, so that angles compare with lengths
	first := r.pieceWith(giving[0])
	for range 60 {
		next := leastChange(at.compatibilities(ctx, at.pieceWith(giving[0]), keep), giving, change, func(k sketch.Key) float64 {
			return first.PerUnit(r.Figure.Constraint(k).Kind)
		})
		if floats.Distance(next, change, math.Inf(1)) < 1e-13 {
			break
		}
		for tries := 0; ; tries++ {
			after, err := at.edited(ctx, func(d *sketch.Draft) {
				for i, k := range giving {
					if c := r.Figure.Constraint(k); math.Abs(next[i]) > 1e-14 {
						d.SetValue(c.ID, sketch.Number(motion.Tidy(c.Value.Number+next[i]/first.PerUnit(c.Kind))))
					}
				}
			})
			if err == nil && after.waiting <= r.waiting {
				at, change = after, next
				break
			} else if tries == 8 {
				return nil, errNoShare
			}
			floats.Scale(0.5, floats.AddTo(next, next, change))
		}
	}
	if at.waiting >= r.waiting || slices.ContainsFunc(members, func(k sketch.Key) bool { return at.Role(k) == Unmet }) {
		return nil, errNoShare
	}
	return at, nil
}

var errNoShare = errors.New("the unlocked dimensions cannot close this gap: unlock more")

// leastChange returns the shortest total change that meets the equations, given the change made so far.
func leastChange(all []compatibility, giving []sketch.Key, made []float64, perUnit func(sketch.Key) float64) []float64 {
	if len(all) == 0 {
		return made
	}
	coefficients, gaps := mat.NewDense(len(all), len(giving), nil), mat.NewVecDense(len(all), nil)
	for j, equation := range all {
		row := coefficients.RawRowView(j)
		for i, k := range giving {
			row[i] = equation.coefficients[k] / perUnit(k)
		}
		gaps.SetVec(j, equation.gap+floats.Dot(row, made))
	}
	var svd mat.SVD
	if sparse.MaxAbs(coefficients.RawMatrix().Data) < 1e-10 || !svd.Factorize(coefficients, mat.SVDThin) {
		return made
	}
	var change mat.VecDense
	svd.SolveVecTo(&change, gaps, svd.Rank(1e-9))
	return change.RawVector().Data
}

// workingRange walks an unmet dimension each way from what it measures now, until the figure gives out.
func (r *Report) workingRange(ctx context.Context, p *piece, problem Problem) *Range {
	c := r.Figure.Constraint(problem.Culprit)
	keys := p.keys
	if p.Cols > solve.Large {
		keys = problem.Constraints // the block sets the limit nearly always, and is far quicker
	}
	system := equations.Compile(r.Figure, p.Entities(keys), slices.DeleteFunc(slices.Clone(keys), p.waits))
	now := r.Figure.Measure(c)
	asking := func(value float64) *solve.Solver {
		trial := c
		trial.Value = sketch.Number(value)
		return solve.New(ctx, system.Extend(system.Stored, func(b *equations.Builder) { b.Constraint(trial) }), nil)
	}
	limit := func(far, unbounded float64) float64 {
		s, x := asking(far), slices.Clone(system.Stored)
		if s.Singular(x) {
			// A figure that stands at a limit cannot walk away from it without a nudge.
			asking(now + 1e-5*(far-now)).Reach(x)
		}
		if arrived, _ := s.Walk(x, false); arrived {
			return unbounded
		}
		s.Evaluate(x)
		value := far + s.Raw(len(s.Row)-1)/s.PerUnit(c.Kind)
		precision := math.Pow(10, math.Floor(math.Log10(max(math.Abs(value), math.Abs(now), 1e-100)))-6)
		return motion.Tidy(math.Round(value/precision) * precision)
	}
	far := 100 * max(math.Abs(now), math.Abs(r.Figure.Target(c)), p.Scale)
	switch {
	case c.Kind == sketch.Angle && p.Space == 3:
		return &Range{limit(0.01, 0), limit(179.99, 180)}
	case c.Kind.Quantity() == expr.Angle:
		return &Range{limit(now-179.99, now-180), limit(now+179.99, now+180)}
	case c.Kind.Signed():
		return &Range{limit(-far, math.Inf(-1)), limit(far, math.Inf(1))}
	}
	return &Range{limit(1e-6*now, 0), limit(far, math.Inf(1))}
}
