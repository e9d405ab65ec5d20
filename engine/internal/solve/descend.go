package solve

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"strut/engine/internal/equations"
)

// Descend is the Levenberg–Marquardt method, with a damping that falls with
// the residual. It needs no rank, so it converges quickly where rows become
// dependent only at the solution. It reports whether the rows hold at x.
func (s *Solver) Descend(x equations.Pose) bool { return s.descend(x, false) }

// Near is Descend that keeps the signs, for rows that need not all hold: x ends where they come nearest to it.
func (s *Solver) Near(x equations.Pose) { s.descend(x, true) }

func (s *Solver) descend(x equations.Pose, keepSigns bool) bool {
	iterations := 200
	if s.Cols > Large {
		iterations = 30
	}
	s.Evaluate(x)
	s.Frozen = true
	defer func() { s.Frozen = false }()
	trial, cost, caution, slow := slices.Clone(x), s.cost(), 0.25, 0
	const stage, headway = 20, 0.5
	// The damping is caution times the residual, and no less than keeps the matrix regular.
	const leastDamping, leastCaution, cautionAfterFailure, mostCaution = 1e-14, 1e-8, 1e-3, 1e9
	milestone := cost
	for i := 1; i <= iterations; i++ {
		if i%stage == 0 && keepSigns {
			if cost > headway*milestone {
				break // it slides along a sign, or down a valley whose floor is above zero
			}
			milestone = cost
		}
		worst := s.Worst(s.Skip)
		if worst <= exact(x) || slow > 3 || s.ctx.Err() != nil {
			break
		}
		s.saddle.Update(s.Jacobian, s.Skip, max(caution*min(worst, 1), leastDamping))
		s.meter.Spend(s.saddle.Effort() + 15*len(s.Index))
		s.saddle.Solve(s.step, nil, s.Residual)
		floats.SubTo(trial.Unknowns(), x.Unknowns(), s.step)
		s.Evaluate(trial)
		next := s.cost()
		if worst <= Met(x) && !(next < cost/4) {
			break
		}
		if !(next < cost) || s.Turn(x, trial) > 2*MaxTurn || keepSigns && s.Inverts(x, trial) {
			if caution = max(8*caution, cautionAfterFailure); caution > mostCaution {
				break
			}
			s.Evaluate(x)
			continue
		}
		if slow++; next < 0.999*cost {
			slow = 0
		}
		if copy(x, trial); keepSigns && s.Collapsed(x, nearCollapse) {
			break
		}
		cost, caution = next, max(caution/8, leastCaution)
	}
	s.Frozen = false
	return s.Holds(x)
}

func (s *Solver) cost() (sum float64) {
	for i, r := range s.Residual {
		if s.Skip == nil || !s.Skip[i] {
			sum += r * r
		}
	}
	return sum
}
