package diagnose

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"strut/engine/internal/effort"
	"strut/engine/internal/equations"
	"strut/engine/internal/solve"
	"strut/engine/internal/sparse"
	"strut/sketch"
)

// generic is what holds of a piece whatever its dimensions say.
type generic struct {
	nullSpace
	rank                 int
	dependent, removable []sketch.Key
	free                 []bool
	witness              equations.Pose // nil if the rank is exact
	// lasting is false if some relation could not be met, which another value might change.
	lasting      bool
	incompatible []sketch.Key // those relations
}

// witnessTolerance separates dependent rows from independent ones at a witness.
func witnessTolerance(cols int) float64 { return solve.Margin(cols) / 100 }

// findGeneric may leave out the dependencies if only the rank is wanted.
func (d *diagnosis) findGeneric(x equations.Pose, rankOnly bool) *generic {
	g, meter := d.byCounting(x), effort.Of(d.Context())
	if g == nil {
		g = d.exactly(x, rankOnly)
	}
	if g == nil {
		g = d.atWitness(x)
	}
	if meter.Spend(2 * d.Linear.Effort()); g.nullSpace != nil {
		g.dependent, g.removable = g.membership()
		meter.Spend(400 * g.entries())
	}
	return g
}

// exactly takes the rank modulo a prime, where the rows allow it; else it returns nil.
func (d *diagnosis) exactly(x equations.Pose, rankOnly bool) *generic {
	system := d.Result.System
	values, _, possible := system.ExactJacobian(d.random)
	if !possible {
		return nil
	}
	if !d.Linear.Matches(&system.Pattern, nil) {
		d.Skip = nil
		d.FactorAt(x)
	}
	exact := eliminate(d.Solver, values)
	g := &generic{rank: exact.Rank(), lasting: true}
	if !rankOnly {
		g.nullSpace = &dependencies[sparse.Residue]{sparse.Residues{}, system, d.exactDependencies(x, exact, values)}
	}
	if g.rank < system.Cols {
		g.free = make([]bool, system.Cols)
		for c, part := range exact.RandomKernel(d.random) {
			g.free[c] = part != 0
		}
	}
	return g
}

// exactDependencies returns a basis. Where there are too many to reduce, it takes short ones wherever it finds them.
func (d *diagnosis) exactDependencies(x equations.Pose, exact *sparse.Exact, values []sparse.Residue) []sparse.Vector[sparse.Residue] {
	system := d.Result.System
	excess := len(system.Row) - exact.Rank()
	if excess <= maxReduced {
		return exact.Dependencies()
	}
	local, last := sparse.LocalDependencies(&system.Pattern, values, excess, maxReduced)
	if len(local) == excess {
		return local
	}
	rest := solve.New(d.Context(), system, nil)
	rest.Skip = last
	rest.FactorAt(x)
	return append(local, eliminate(rest, values).Dependencies()...)
}

// eliminate reduces the exact Jacobian. The solver's factors give the rows, and only suggest the order.
func eliminate(s *solve.Solver, values []sparse.Residue) *sparse.Exact {
	system := s.System
	exact := sparse.NewExact(system.Cols, len(system.Row))
	pivots := s.Linear.PivotColumns()
	for k, row := range slices.Concat(s.Linear.Independent(), s.Linear.Dependent()) {
		preferred := int32(-1)
		if k < len(pivots) {
			preferred = pivots[k]
		}
		if exact.Add(row, system.Columns(int(row)), values[system.Start[row]:], preferred, int32(system.Cols)); s.Context().Err() != nil {
			break
		}
	}
	return exact
}

func (d *diagnosis) atWitness(x equations.Pose) *generic {
	system := d.Result.System
	d.Skip = dimensionRows(system, nil)
	base := d.startOfWitness(x)
	g := &generic{lasting: true}
	d.givenUp = d.cache.GivenUp.Incompatible
	for _, f := range d.satisfyRelations(base) {
		g.lasting, g.incompatible = false, append(g.incompatible, f.key)
	}
	d.related = base
	// A solver of its own, so that the factors of all rows keep their order.
	relations := solve.New(d.Context(), system, nil)
	relations.Skip, d.Skip = d.Skip, nil
	g.witness = d.clearWitness(relations, base)
	s := d.Solver
	noise := s.Faint(witnessTolerance(system.Cols) / 10)
	vectors := make([]sparse.Vector[float64], len(s.Linear.Dependent()))
	for i := range vectors {
		vectors[i] = s.Linear.Dependency(i, noise)
	}
	g.rank, g.nullSpace = s.Linear.Rank(), &dependencies[float64]{sparse.Reals{}, system, vectors}
	if g.rank < system.Cols {
		g.free = moving(s, s.RandomMotion(d.random))
	}
	return g
}

// clearWitness returns a witness, factorised, whose rank is in no doubt.
func (d *diagnosis) clearWitness(relations *solve.Solver, base equations.Pose) equations.Pose {
	const rounding, maxShakes, maxBranches = 1e-11, 8, 12
	random, reach := newRandom(), 1.0
	witness := shakeBy(random, relations, base, reach)
	rank := factorAtWitness(d.Solver, witness).Linear.Rank()
	// A shake comes back to a double root only roughly, or not at all; and leaves a pose where families cross.
	doubtful := d.Linear.LargestRemainder() > rounding || d.hasSmallPivot() || slices.Equal(witness, base) || relations.Cols <= solve.Large && d.figureRank > 0 && d.figureRank < rank && rank < len(d.Result.Row)
	if doubtful && d.regularise(base) || relations.Cols > solve.Large {
		return witness
	}
	// A lower rank than the figure's is that of another family of figures, such as
	// a rhombus folded in two. Where families cross, the one of highest rank counts.
	for i := 0; i < maxBranches && (rank < d.figureRank || d.crossing && rank < len(d.Result.Row)); i++ {
		if rank < d.figureRank {
			reach /= 4
		}
		if other := shakeBy(random, relations, base, reach); factorAtWitness(d.Solver, other).Linear.Rank() > rank {
			witness, rank = other, d.Linear.Rank()
		} else {
			factorAtWitness(d.Solver, witness)
		}
	}
	// Near a symmetric figure an independent row can be weak to the third order in the
	// shake. Its remainder is then well above rounding, and grows as the witness wanders on.
	for i := 1; d.Linear.LargestRemainder() > rounding && i < maxShakes; i++ {
		witness = shakeBy(random, relations, witness, reach)
		factorAtWitness(d.Solver, witness)
	}
	return witness
}

// dimensionRows marks the rows that a witness releases, and those marked in also.
func dimensionRows(system *equations.System, also []bool) []bool {
	marks := make([]bool, len(system.Row))
	for i, row := range system.Row {
		marks[i] = row.Class == equations.Dimension || also != nil && also[i]
	}
	return marks
}

func factorAtWitness(s *solve.Solver, witness equations.Pose) *solve.Solver {
	s.Evaluate(witness)
	s.FactorAbove(witnessTolerance(s.Cols))
	return s
}

// shake returns a random pose near base that keeps the rows not skipped. Large
// pieces are shaken less: a random error in each link of a long chain would
// leave it far worse conditioned than anything drawn.
func shake(s *solve.Solver, base equations.Pose) equations.Pose {
	return shakeBy(newRandom(), s, base, 1)
}

func shakeBy(random *rand.Rand, s *solve.Solver, base equations.Pose, reach float64) equations.Pose {
	features, amplitude := s.Features(base), shakeAmplitude(s.Cols, reach)
	for range 6 {
		w := perturbed(random, base, features, amplitude)
		if (s.Cols > solve.Large && project(s, w, base) || s.Descend(w)) && s.Defined() && !s.Shrunk(base, w, 0.2, math.Inf(1)) {
			return w
		}
		amplitude /= 3
	}
	return base
}

func shakeAmplitude(cols int, reach float64) float64 {
	return 0.15 * reach * min(1, math.Sqrt(400/float64(cols)))
}

// perturbed moves each unknown at random, by up to a share of the feature that it belongs to.
func perturbed(random *rand.Rand, base, features equations.Pose, share float64) equations.Pose {
	x := slices.Clone(base)
	for i := equations.Fixed; i < len(x); i++ {
		x[i] += share * features[i] * (2*random.Float64() - 1)
	}
	return x
}

// project brings w back to the rows that hold at base, by a step along their
// kernel and Newton's correction. It is quicker than descending, where it works.
func project(s *solve.Solver, w, base equations.Pose) bool {
	defer func() { s.Linear.Rough = false }()
	// Any solution will do for a witness, provided that the elimination has not magnified the step.
	for _, rough := range []bool{true, false} {
		s.Linear.Rough = rough
		s.Evaluate(base)
		s.Factor()
		x := equations.Pose(floats.SubTo(s.NewPose(), w, base))
		wanted := sparse.MaxAbs(x)
		s.Linear.Project(x.Unknowns())
		size := sparse.MaxAbs(x)
		if floats.Add(x, base); (!rough || size < 4*wanted) && s.Correct(x, size) {
			copy(w, x)
			return true
		}
	}
	return false
}

// Witness returns a figure near the solved one that keeps every relation while
// the dimensions take generic values, with the Jacobian there factorised.
func (r *Result) Witness(ctx context.Context) (equations.Pose, *solve.Solver) {
	witness := r.witness
	if witness == nil {
		s := solve.New(ctx, r.System, nil)
		s.Skip = dimensionRows(r.System, r.Unmet)
		witness = shake(s, r.Pose)
	}
	return witness, factorAtWitness(solve.New(ctx, r.System, nil), witness)
}
