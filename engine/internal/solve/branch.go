package solve

import "strut/engine/internal/sparse"

// Changes of the Jacobian's entries in one step; about the angle through which it turns.
const (
	// Branches that a step this short cannot tell apart cross, and it goes straight on. A linkage
	// that misses its change point by a share m of its size turns the corner within about √m.
	crossing = 1e-3
	// slight is not worth a second elimination in a large piece.
	slight = 0.05
	// abrupt is no turn but a line that reverses, which a shorter step would not avoid.
	abrupt = 1.2
)

// Depart notes the pose that was evaluated and factorised last as the start of a step.
func (s *Solver) Depart() {
	s.Linear.Remember(s.Jacobian)
	s.DepartureRank = s.Linear.Rank()
}

// Jumped reports whether the step from the departure to the pose evaluated last has
// left its branch for one that runs close by. A small turn does not rule that out:
// near a change point the branch bends sharply, and the other lies straight ahead.
// If it needs factors, it takes them at the given tolerance.
func (s *Solver) Jumped(tolerance float64) bool {
	const magnified = 8 // by the elimination
	change := s.Linear.Change(s.Jacobian)
	least, telling := crossing, sparse.PivotReversed
	if s.Cols > Large {
		least, telling = slight, sparse.RowReversed // among so many pivots, some false alarm would stop every step
	}
	if change < least || change > abrupt || s.Linear.SmallestPivot() > magnified*change {
		return false
	}
	s.FactorAbove(tolerance)
	return s.Linear.Compare() >= telling
}
