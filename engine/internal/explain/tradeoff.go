package explain

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"strut/engine/internal/incremental"
	"strut/engine/internal/motion"
	"strut/engine/internal/solve"
	"strut/engine/internal/sparse"
	"strut/sketch"
)

// Tolerances, in the units of a row.
const (
	noWeight  = 1e-12 // a row's share of a dependency that is only rounding
	noBearing = 1e-10 // coefficients so small that no change of value closes the gap
	settled   = 1e-13 // a change too small for a typed value to hold
)

// compatibility is one of Moinet's equations at the figure: the values must
// change so that the sum of coefficient times change equals gap.
type compatibility struct {
	coefficients map[sketch.Key]float64
	gap          float64
}

// compatibilities returns the equations among the rows that are kept, and the arcs' own.
func compatibilities(ctx context.Context, r *incremental.Report, p *incremental.Piece, keep func(sketch.Key) bool) []compatibility {
	s := solve.New(ctx, p.System, nil).Skipping(nil)
	for i, row := range p.Row {
		s.Skip[i] = row.Key != 0 && !keep(row.Key)
	}
	s.Evaluate(p.Pose)
	s.FactorAbove(solve.Margin(p.Cols) / 10)
	all := make([]compatibility, len(s.Linear.Dependent()))
	for i := range all {
		v, largest := s.Linear.Dependency(i, s.Faint(noWeight)), 0.0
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

func bearings(ctx context.Context, r *incremental.Report, p *incremental.Piece, keys []sketch.Key) []Bearing {
	all := compatibilities(ctx, r, p, func(k sketch.Key) bool {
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

// Share closes the gaps of some conflicts by the least change of their dimensions, a piece at a time.
func Share(ctx context.Context, r *incremental.Report, conflicts []incremental.Problem, locked []sketch.Key) (s *sketch.Sketch, err error) {
	groups := map[*incremental.Piece][]incremental.Problem{}
	var order []*incremental.Piece
	for _, problem := range conflicts {
		if !r.Owns(problem) {
			return nil, errOtherReport
		}
		if problem.Kind != incremental.Conflicting {
			return nil, errors.New("only a conflict has a gap to share")
		}
		p := r.PieceFor(problem)
		if groups[p] == nil {
			order = append(order, p)
		}
		groups[p] = append(groups[p], problem)
	}
	for _, p := range order {
		if r, err = share(ctx, r, groups[p], locked); err != nil {
			return nil, err
		}
	}
	return r.Figure, nil
}

// share solves the compatibility equations for the least change, takes them
// again at the new figure, and repeats until the first-order answer is the exact one.
func share(ctx context.Context, r *incremental.Report, conflicts []incremental.Problem, locked []sketch.Key) (*incremental.Report, error) {
	var members []sketch.Key
	for _, problem := range conflicts {
		members = append(members, problem.Constraints...)
	}
	members = slices.Compact(slices.Sorted(slices.Values(members)))
	giving := slices.DeleteFunc(slices.Clone(members), func(k sketch.Key) bool {
		c := r.Figure.Constraint(k)
		return !c.Kind.IsDimension() || c.Value.Live || slices.Contains(locked, k)
	})
	if len(giving) == 0 {
		return nil, errors.New("no dimension of this conflict is left to give way: unlock one")
	}
	keep := func(k sketch.Key) bool { return r.Role(k) != incremental.Unmet || slices.Contains(members, k) }
	at, change := r, make([]float64, len(giving)) // in the units of a row, so that angles compare with lengths
	first := r.PieceWith(giving[0])
	for range 60 {
		next := leastChange(compatibilities(ctx, at, at.PieceWith(giving[0]), keep), giving, change, func(k sketch.Key) float64 {
			return first.PerUnit(r.Figure.Constraint(k).Kind)
		})
		if floats.Distance(next, change, math.Inf(1)) < settled {
			break
		}
		for tries := 0; ; tries++ {
			after, err := at.Edited(ctx, func(d *sketch.Draft) {
				for i, k := range giving {
					if c := r.Figure.Constraint(k); math.Abs(next[i]) > settled/10 {
						d.SetValue(c.ID, sketch.Number(motion.Tidy(c.Value.Number+next[i]/first.PerUnit(c.Kind))))
					}
				}
			})
			if err == nil && after.Waiting <= r.Waiting {
				at, change = after, next
				break
			} else if tries == 8 {
				return nil, errNoShare
			}
			floats.Scale(0.5, floats.AddTo(next, next, change))
		}
	}
	if at.Waiting >= r.Waiting || slices.ContainsFunc(members, func(k sketch.Key) bool { return at.Role(k) == incremental.Unmet }) {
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
	if sparse.MaxAbs(coefficients.RawMatrix().Data) < noBearing || !svd.Factorize(coefficients, mat.SVDThin) {
		return made
	}
	var change mat.VecDense
	svd.SolveVecTo(&change, gaps, svd.Rank(solve.RankTolerance))
	return change.RawVector().Data
}
