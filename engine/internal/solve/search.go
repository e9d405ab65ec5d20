package solve

import (
	"gonum.org/v1/gonum/floats"

	"strut/engine/internal/sparse"
)

// Function is a system that is not a sketch's own equations.
type Function interface {
	// Residuals reports false where they are not defined.
	Residuals(x, into []float64) bool
	// Jacobian writes the values for the pattern that [FindRoot] is given.
	Jacobian(x, into []float64)
}

// FindRoot brings the residuals at x within a bound by Newton's method with a line search, and reports whether it did
// and whether the root is regular. It is for random starts, most of which [Solver.Correct] would refuse
// since it must keep its branch.
func FindRoot(pattern *sparse.Pattern, e Function, x []float64, within float64) (solved, regular bool) {
	const (
		maxIterations = 40
		leastShare    = 1e-2  // of a step, below which the line search gives up
		converged     = 1e-14 // rounding, for values near one
	)
	m := sparse.Matrix{Pattern: pattern, Value: make([]float64, len(pattern.Index))}
	miss, step, next := make([]float64, pattern.Rows()), make([]float64, len(x)), make([]float64, len(x))
	var lu sparse.LU
	if !e.Residuals(x, miss) {
		return false, false
	}
	for range maxIterations {
		e.Jacobian(x, m.Value)
		lu.Update(m, sparse.Selection{Tolerance: DifferenceTolerance})
		before := floats.Norm(miss, 2)
		if before < converged {
			break
		}
		lu.Solve(step, miss)
		share := 1.0
		for ; share > leastShare; share /= 2 {
			if e.Residuals(floats.AddScaledTo(next, x, -share, step), miss) && floats.Norm(miss, 2) < before {
				break
			}
		}
		if share <= leastShare {
			break
		}
		copy(x, next)
	}
	return e.Residuals(x, miss) && sparse.MaxAbs(miss) < within, lu.Rank() == len(x)
}
