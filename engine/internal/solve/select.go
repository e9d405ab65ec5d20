package solve

import (
	"slices"

	"strut/engine/internal/equations"
	"strut/engine/internal/sparse"
)

// Select picks, in order, the candidates that are independent at x, by more than
// margin, of the other rows and of those picked before. Candidate i is the rows
// from bounds[i] to bounds[i+1], and these are the system's last. The solver is
// left with the factors of the other rows and the picked ones.
func (s *Solver) Select(x equations.Pose, bounds []int, margin float64) []bool {
	s.Evaluate(x)
	skip, picked := make([]bool, len(s.Row)), make([]bool, len(bounds)-1)
	copy(skip, s.Skip)
	for again := true; again && s.ctx.Err() == nil; {
		s.Linear.Update(s.Jacobian, sparse.Selection{Skip: skip, Tolerance: Margin(s.Cols), Queued: len(s.Row) - bounds[0], Margin: margin})
		taken := make([]bool, len(s.Row))
		for _, row := range s.Linear.Independent() {
			taken[row] = true
		}
		// A candidate goes in whole or not at all, and without it later ones may fit.
		again = false
		for i := range picked {
			rows := taken[bounds[i]:bounds[i+1]]
			if picked[i] = !slices.Contains(rows, false); !picked[i] && slices.Contains(rows, true) {
				for row := bounds[i]; row < bounds[i+1]; row++ {
					skip[row], again = true, true
				}
			}
		}
	}
	return picked
}

// Margin is the least pivot that shows independence at a figure. It falls with
// the size, because the levers in a long chain make sound pivots small.
func Margin(cols int) float64 { return 1e-5 * min(1, 200/float64(cols+1)) }
