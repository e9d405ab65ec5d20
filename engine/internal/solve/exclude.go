package solve

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"strut/engine/internal/sparse"
)

// maxExcluded is the most dependencies that selectByExclusion holds, each as a dense vector.
const maxExcluded = 48

// selectByExclusion is for a large system in which nearly every candidate fits. It factorises all
// rows in the order that keeps them sparse, which a queue cannot, and leaves out the last
// candidate of each dependency. It returns nil where that does not settle the choice.
func (s *Solver) selectByExclusion(bounds []int, margin float64) []bool {
	if s.Cols <= Large || len(s.Row) > s.Cols+maxExcluded {
		return nil
	}
	rows := sparse.Selection{Skip: make([]bool, len(s.Row)), Tolerance: margin}
	if s.Linear.Update(s.Jacobian, rows); len(s.Linear.Dependent()) > maxExcluded || s.ctx.Err() != nil {
		return nil
	}
	picked := slices.Repeat([]bool{true}, len(bounds)-1)
	for _, row := range s.lastOfEachDependency() {
		// Without a candidate of several rows, one that was left out might fit after all.
		i, starts := slices.BinarySearch(bounds, row)
		if !starts || bounds[i+1] != row+1 {
			return nil
		}
		picked[i], rows.Skip[row] = false, true
	}
	if s.Linear.Update(s.Jacobian, rows); len(s.Linear.Dependent()) > 0 {
		return nil
	}
	return picked
}

// lastOfEachDependency returns the rows that follow from earlier ones: the pivots
// of the dependencies in echelon form, taken from the last row back.
func (s *Solver) lastOfEachDependency() (last []int) {
	// Leaving out a row with a smaller share than this would leave the rest nearly dependent.
	const leastShare = 1e-3
	var reduced [][]float64
	for i := range s.Linear.Dependent() {
		weights := make([]float64, len(s.Row))
		for _, e := range s.Linear.Dependency(i, 0) {
			weights[e.Index] = e.Value
		}
		for j, earlier := range reduced {
			floats.AddScaled(weights, -weights[last[j]]/earlier[last[j]], earlier)
		}
		row, least := len(weights)-1, leastShare*sparse.MaxAbs(weights)
		for row > 0 && math.Abs(weights[row]) < least {
			row--
		}
		last, reduced = append(last, row), append(reduced, weights)
	}
	return last
}
