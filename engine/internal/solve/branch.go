package solve

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"strut/engine/internal/sparse"
)

// crossing is how nearly two branches must meet, as a pivot, to count as crossing.
// A linkage that misses its change point by a share m of its size has pivots of about √m.
const crossing = 1e-3

// Depart notes the pose that was evaluated and factorised last as the start of a step.
func (s *Solver) Depart() {
	s.departure, s.DepartureRank = append(s.departure[:0], s.Jacobian.Value...), s.Linear.Rank()
}

// Jumped reports whether the step from the departure to the pose evaluated last has
// left its branch for one that runs close by. A small turn does not rule that out:
// near a change point the branch bends sharply, and the other lies straight ahead.
// If it needs factors, it takes them at the given tolerance.
func (s *Solver) Jumped(tolerance float64) bool {
	// The elimination may magnify a change of the entries, and in a large piece a second one is dear.
	const magnified, slight = 4, 0.05
	change := floats.Distance(s.departure[:len(s.Index)], s.Jacobian.Value[:len(s.Index)], math.Inf(1))
	if s.Cols > Large && change < slight || s.Linear.SmallestPivot() > magnified*change {
		return false
	}
	s.FactorAbove(tolerance)
	return s.Linear.Reversal(sparse.Matrix{Pattern: &s.Pattern, Value: s.departure}) > crossing
}
