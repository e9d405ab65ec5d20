// Package solve moves a pose onto the solutions of its equations, by as little as it can.
//
// [Solver.Correct] is Newton's method for a pose that is nearly there,
// [Solver.Walk] follows a branch from afar, [Solver.Descend] copes with
// dependent equations, and [Solver.Reach] tries them in turn.
package solve

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"strut/engine/internal/effort"
	"strut/engine/internal/equations"
	"strut/engine/internal/sparse"
)

// Large is the number of unknowns from which failing attempts cost enough to be cut short.
const Large = 1000

// Solver solves the rows of one system that are not marked in Skip.
type Solver struct {
	*equations.Values
	Skip   []bool
	Linear *sparse.Solver

	// Factorings counts the calls of Factor, so that a caller can tell whether its factors still stand.
	Factorings int
	// DepartureRank is the rank at the start of a step; see [Solver.Depart].
	DepartureRank int
	// LongWay makes a walk take each unmet angle the longer way round.
	LongWay bool
	// ToTheLimit makes a walk that cannot arrive go as far as it can, and not stop once that is clear.
	ToTheLimit bool
	// Farthest is the walk that has come nearest to its end; nil before the first.
	Farthest *Walked

	ctx    context.Context
	meter  *effort.Meter
	saddle sparse.Saddle
	step   []float64
}

// New returns a solver. Factors that linear holds from the same pattern are reused; it may be nil.
func New(ctx context.Context, system *equations.System, linear *sparse.Solver) *Solver {
	if linear == nil {
		linear = new(sparse.Solver)
	}
	s := &Solver{Values: system.NewValues(), Linear: linear, step: make([]float64, system.Cols)}
	s.Under(ctx)
	return s
}

// Skipping makes the solver skip a copy of the marked rows, which may be fewer than it has, and returns it.
func (s *Solver) Skipping(rows []bool) *Solver {
	s.Skip = make([]bool, len(s.Row))
	copy(s.Skip, rows)
	return s
}

// Under makes the solver give up once ctx is done.
func (s *Solver) Under(ctx context.Context) {
	s.ctx, s.meter, s.Linear.Stop, s.saddle.Stop = ctx, effort.Of(ctx), ctx.Done(), ctx.Done()
}

// Context is what the solver runs under.
func (s *Solver) Context() context.Context { return s.ctx }

// Holds evaluates the system at x, and reports whether every row is met.
func (s *Solver) Holds(x equations.Pose) bool {
	s.Evaluate(x)
	return s.Worst(s.Skip) <= Met(x)
}

// Singular reports whether the rows are dependent at x, or nearly so.
func (s *Solver) Singular(x equations.Pose) bool {
	s.FactorAt(x)
	return len(s.Linear.Dependent()) > 0
}

// FactorAt evaluates the system at x and factorises it, taking rows within the [Margin] for dependent.
func (s *Solver) FactorAt(x equations.Pose) {
	s.Evaluate(x)
	s.FactorAbove(Margin(s.Cols))
}

// Factor factorises the Jacobian that was evaluated last.
func (s *Solver) Factor() { s.FactorAbove(RankTolerance) }

// FactorAbove is Factor with another tolerance for dependent rows.
func (s *Solver) FactorAbove(tolerance float64) {
	if s.factor(tolerance); len(s.Linear.Dependent()) == 0 || s.Linear.Nullity() == 0 {
		return
	}
	// A faint pivot is sound at a flat arc's centre, and noise anywhere else.
	centers := s.FlatCenters()
	if centers == nil {
		return
	}
	s.factor(s.Faint(tolerance))
	noise := 0.0
	for k, col := range s.Linear.PivotColumns() {
		if pivot := math.Abs(s.Linear.Pivots()[k]); pivot <= tolerance && !slices.Contains(centers, col) && !slices.Contains(centers, col-1) {
			noise = max(noise, pivot)
		}
	}
	if noise > 0 {
		s.Linear.Forget()
		s.factor(min(tolerance, 30*noise))
	}
}

func (s *Solver) factor(tolerance float64) {
	s.Linear.Update(s.Jacobian, sparse.Selection{Skip: s.Skip, Tolerance: tolerance})
	s.Factorings++
	s.meter.Spend(s.Linear.Effort())
}

// RandomMotion returns a random vector of the kernel that was factorised, with largest entry one.
func (s *Solver) RandomMotion(random *rand.Rand) equations.Pose {
	v := s.NewPose()
	for i := range v.Unknowns() {
		v.Unknowns()[i] = random.NormFloat64()
	}
	s.Linear.Project(v.Unknowns())
	if most := sparse.MaxAbs(v); most > 0 {
		floats.Scale(1/most, v)
	}
	return v
}

// Correct takes least-norm Newton steps from x until the rows hold to rounding.
// It fails unless each step is clearly shorter than the last, the first than
// within, which keeps it from leaving for another branch. The factors must be
// those of a pose nearby; they are renewed only when progress slows.
func (s *Solver) Correct(x equations.Pose, within float64) bool {
	return s.correct(x, within, exact(x))
}

// CorrectFrame is Correct for a pose on its way to the screen: in a large piece it stops once the rows are met.
func (s *Solver) CorrectFrame(x equations.Pose, within float64) bool {
	if s.Cols > Large {
		return s.correct(x, within, Met(x)/2)
	}
	return s.Correct(x, within)
}

func (s *Solver) correct(x equations.Pose, within, tolerance float64) bool {
	const (
		// At a double root each step is half the last, for as many steps as there are bits.
		contraction   = 0.7
		maxIterations = 64
		// A step below this share of the residual leaves a dependent row unmet.
		leastStep = 1e-4
	)
	noise := exact(x)
	met, last, lastStep := max(Met(x), tolerance), math.Inf(1), within
	for range maxIterations {
		s.Evaluate(x)
		s.meter.Spend(15 * len(s.Index))
		worst := s.Worst(s.Skip)
		if worst <= tolerance || worst <= met && worst > last/2 {
			return true
		}
		if s.ctx.Err() != nil {
			return false
		}
		dropNoise(s.Residual, noise)
		brisk := 0.03
		if s.Linear.Costly() {
			brisk = 0.4
		}
		s.Linear.LeastNorm(s.step, s.Residual)
		size := sparse.MaxAbs(s.step)
		if !(size <= brisk*lastStep) || size < leastStep*worst || worst > last*contraction {
			if worst <= met && s.Linear.Costly() {
				return true
			}
			s.Factor()
			s.Linear.LeastNorm(s.step, s.Residual)
			if size = sparse.MaxAbs(s.step); !(size <= contraction*within) || size < leastStep*worst {
				return worst <= met
			}
			within = size
		}
		floats.Sub(x.Unknowns(), s.step)
		last, lastStep = worst, size
	}
	return false
}

// dropNoise zeroes what is only rounding. A long chain would magnify it into
// steps larger than those that are wanted, and stir parts that should lie still.
func dropNoise(residuals []float64, noise float64) {
	for i, r := range residuals {
		if r < noise && r > -noise {
			residuals[i] = 0
		}
	}
}
