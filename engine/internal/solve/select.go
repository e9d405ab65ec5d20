package solve

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"strut/engine/internal/equations"
	"strut/engine/internal/sparse"
)

// Select picks, in order, the candidates that are independent at x, by more than
// margin, of the other rows and of those picked before. Candidate i is the rows
// from bounds[i] to bounds[i+1], and these are the system's last.
func (s *Solver) Select(x equations.Pose, bounds []int, margin float64) []bool {
	const maxDense = 48
	s.Evaluate(x)
	if s.Cols-bounds[0] <= maxDense {
		s.Skip = s.rowsFrom(bounds[0])
		if s.FactorAbove(Margin(s.Cols)); s.Linear.Nullity() <= maxDense {
			return s.selectInKernel(bounds, margin)
		}
	}
	if picked := s.selectByExclusion(bounds, margin); picked != nil {
		return picked
	}
	return s.selectByElimination(bounds, margin)
}

// rowsFrom marks a row and all that follow it.
func (s *Solver) rowsFrom(first int) []bool {
	marked := make([]bool, len(s.Row))
	for row := first; row < len(marked); row++ {
		marked[row] = true
	}
	return marked
}

// selectInKernel sees each candidate by its rates along the few motions that there are.
func (s *Solver) selectInKernel(bounds []int, margin float64) []bool {
	kernel := make([][]float64, s.Linear.Nullity())
	for i := range kernel {
		kernel[i] = make([]float64, s.Cols)
		s.Linear.Kernel(kernel[i], i)
		orthogonalise(kernel[i], kernel[:i])
		floats.Scale(1/floats.Norm(kernel[i], 2), kernel[i])
	}
	for _, v := range kernel {
		floats.Scale(1/sparse.MaxAbs(v), v)
	}
	picked := make([]bool, len(bounds)-1)
	var taken [][]float64
	rates := make([]float64, len(kernel))
	for i := 0; i < len(picked) && len(taken) < len(kernel); i++ {
		with := taken
		for row := bounds[i]; row < bounds[i+1]; row++ {
			for j, v := range kernel {
				rates[j] = s.Jacobian.Dot(row, v)
			}
			if orthogonalise(rates, with); floats.Norm(rates, 2) > margin {
				with = append(with, floats.ScaleTo(make([]float64, len(rates)), 1/floats.Norm(rates, 2), rates))
			}
		}
		if picked[i] = len(with)-len(taken) == bounds[i+1]-bounds[i]; picked[i] {
			taken = with
		}
	}
	return picked
}

// selectByElimination queues the candidates behind the other rows, which stays sparse however many motions there are.
// Rows fill while they wait, so a long queue is taken in batches; those picked then join the rows that have no set order.
func (s *Solver) selectByElimination(bounds []int, margin float64) []bool {
	const minBatch, maxBatches = 1024, 8
	skip, picked := s.rowsFrom(bounds[0]), make([]bool, len(bounds)-1)
	batch := max(minBatch, len(picked)/maxBatches+1)
	for from := 0; from < len(picked) && (from == 0 || s.Linear.Nullity() > 0); from += batch {
		to := min(from+batch, len(picked))
		s.selectBatch(picked[from:to], bounds[from:to+1], skip, margin)
	}
	return picked
}

// selectBatch fills in picked, and takes the rows of those picked out of skip.
func (s *Solver) selectBatch(picked []bool, bounds []int, skip []bool, margin float64) {
	clear(skip[bounds[0]:bounds[len(picked)]])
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
	for i, taken := range picked {
		for row := bounds[i]; row < bounds[i+1]; row++ {
			skip[row] = !taken
		}
	}
}

// orthogonalise runs twice over, for accuracy.
func orthogonalise(v []float64, basis [][]float64) {
	sparse.Orthogonalise(v, basis)
	sparse.Orthogonalise(v, basis)
}
