package solve

import (
	"strut/engine/internal/equations"
	"strut/engine/internal/sparse"
)

// Every residual is a length in units of the piece's size, so these tolerances are all relative.

// RankTolerance is the size below which Newton's method takes a row for dependent.
const RankTolerance = 1e-9

// DifferenceTolerance is [RankTolerance] for a Jacobian taken by finite differences, which has half the digits.
const DifferenceTolerance = 1e-7

// Margin is the least pivot that shows independence at a figure. It falls with
// the size, because the levers in a long chain make sound pivots small.
func Margin(cols int) float64 { return 1e-5 * min(1, 200/float64(cols+1)) }

// NearlySingular is the pivot below which a pose may be a double root: that is solved only to the root of the residual.
const NearlySingular = 1e-3

// nearlySingular is NearlySingular lowered, as the Margin is, for a long chain.
func nearlySingular(cols int) float64 { return NearlySingular * Margin(cols) / Margin(0) }

// Met is the residual up to which a row holds at x, so that solving again moves nothing.
func Met(x equations.Pose) float64 { return 1e-11 + 1e-14*sparse.MaxAbs(x.Unknowns()) }

// exact is about the least residual that rounding allows.
func exact(x equations.Pose) float64 { return 1e-15 * sparse.MaxAbs(x.Unknowns()) }

const (
	// collapse is the share of its size below which a line, radius or arc has none, unless a dimension asks for so little.
	collapse = 1e-4
	// nearCollapse is where a method stalls on its way to one: directions lose their meaning, and residuals fall as a cube.
	nearCollapse = 1e-3
	// Sizeless is the length, as a share of the piece, of what was drawn with none.
	Sizeless = 1e-10
)

// Tiny stands in for a zero that would be divided by or have its logarithm taken. Its square is still a number.
const Tiny = 1e-100
