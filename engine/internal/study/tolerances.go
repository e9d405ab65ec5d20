package study

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"strut/engine/internal/diagnose"
	"strut/engine/internal/equations"
	"strut/engine/internal/incremental"
	"strut/engine/internal/motion"
	"strut/engine/internal/sparse"
	"strut/sketch"
	"strut/sketch/expr"
)

// Contribution is one toleranced dimension's part in a stack-up.
type Contribution struct {
	Dimension sketch.Key
	// Sensitivity is the change in the result for a unit, or a degree, of the dimension.
	Sensitivity float64
	// Share is its part of the squared RSS, from 0 to 1.
	Share float64
}

// Obstacle is why a stack-up has no answer.
type Obstacle uint8

// The obstacles.
const (
	NoObstacle Obstacle = iota
	Free                // the sketch can move so as to change the result
	DeadPoint           // the result is determined, but changes without bound for a small change of a dimension
	Dependent           // some toleranced dimensions cannot change alone
)

// StackUp is how far a reference dimension varies within the tolerances.
type StackUp struct {
	Nominal float64
	// With an Obstacle, only Nominal and the Tied dimensions are known.
	Obstacle Obstacle
	Tied     []sketch.Key
	// Contributions has the largest share first.
	Contributions []Contribution
	// RSS is the root of the summed squares of the contributions, to first order.
	RSS float64
	WorstCase
}

// Stack finds the stack-up of a reference dimension in a solved sketch.
func Stack(ctx context.Context, r *incremental.Report, of sketch.Key) *StackUp {
	figure := r.Figure
	result := figure.Constraint(of)
	stack := &StackUp{Nominal: figure.Measure(result), RSS: math.NaN(), WorstCase: WorstCase{Least: math.NaN(), Most: math.NaN()}}
	var pieces []*diagnose.Result
	var operands []sketch.Ref
	for _, operand := range result.On {
		operands = slices.AppendSeq(append(operands, operand), figure.Entity(operand).Points())
	}
	r.ByPiece(operands, func(p *incremental.Piece, _ []sketch.Ref) { pieces = append(pieces, p.Result) })
	system := compile(figure, pieces, nil)
	s, gauge := gauged(ctx, system, []motion.Driver{{Dimension: result}}), len(system.Row)
	s.FactorAt(s.Stored)
	gradient := make([]float64, s.Cols)
	addRow(gradient, s, gauge, 1/s.Weight[gauge]/s.PerUnit(result.Kind))
	multipliers, balanced := balance(s, gradient)
	stress := anyStress(s)
	var contributions []Contribution
	cited := figure.Cited()
	for k, c := range figure.Constraints() {
		if c.Tolerance == 0 || c.Reference || ctx.Err() != nil {
			continue
		}
		rates := demands(system, k, cited[c.ID])
		var sensitivity, strain, size float64
		for _, e := range rates {
			sensitivity += multipliers[e.Index] * s.Weight[e.Index] * e.Value
			if size = max(size, math.Abs(s.Weight[e.Index]*e.Value)); stress != nil {
				strain += stress[e.Index] * s.Weight[e.Index] * e.Value
			}
		}
		if math.Abs(sensitivity) <= rounding*size*sparse.MaxAbs(multipliers) {
			sensitivity = 0
		}
		if math.Abs(strain) > unbalanced*size {
			stack.Tied = append(stack.Tied, k)
		} else if rates != nil {
			contributions = append(contributions, Contribution{Dimension: k, Sensitivity: sensitivity})
		}
	}
	switch {
	case !balanced && !anySingular(pieces) || slices.ContainsFunc(operands, r.Movable) && wanders(ctx, regular(ctx, system, pieces), result):
		stack.Obstacle = Free
	case !balanced:
		stack.Obstacle = DeadPoint
	case stack.Tied != nil:
		stack.Obstacle = Dependent
	default:
		stack.share(figure, contributions)
		stack.WorstCase = findWorstCase(ctx, r, of, stack.Contributions, s.System)
	}
	return stack
}

func (s *StackUp) share(figure *sketch.Sketch, contributions []Contribution) {
	total := 0.0
	for i, c := range contributions {
		part := c.Sensitivity * figure.Constraint(c.Dimension).Tolerance
		contributions[i].Share, total = part*part, total+part*part
	}
	for i := 0; i < len(contributions) && total > 0; i++ {
		contributions[i].Share /= total
	}
	slices.SortStableFunc(contributions, func(a, b Contribution) int { return cmp.Compare(b.Share, a.Share) })
	s.Contributions, s.RSS = contributions, math.Sqrt(total)
}

// demands returns how much more each unweighted row asks for when a dimension grows by one.
// Formulas that name it follow, and those are found by a central difference.
func demands(system *equations.System, k sketch.Key, cited bool) (rates sparse.Vector[float64]) {
	c := system.Sketch.Constraint(k)
	if !cited {
		if from, to := system.RowsOf(k); from < to {
			rates = append(rates, sparse.Entry[float64]{Index: int32(from), Value: system.PerUnit(c.Kind)})
		}
		return rates
	}
	step := 1e-5 * max(math.Abs(system.Sketch.Target(c)), c.Tolerance)
	var sides [2]*equations.Values
	span := 0.0
	for i, by := range [...]float64{-step, step} {
		d := system.Sketch.Edit()
		deviate(d, k, by)
		sides[i] = system.NewValues()
		if off, err := d.Done(); err == nil { // a distance of zero has one side only
			sides[i], span = system.Recompiled(off).NewValues(), span+step
		}
		sides[i].Evaluate(sides[i].Stored)
	}
	for row := range system.Row {
		if change := sides[0].Raw(row) - sides[1].Raw(row); change != 0 {
			rates = append(rates, sparse.Entry[float64]{Index: int32(row), Value: change / span})
		}
	}
	return rates
}

// deviate adds to a dimension's value. A formula stays one, so that it follows the dimensions that it names.
func deviate(d *sketch.Draft, k sketch.Key, by float64) {
	c := d.Constraint(k)
	if c.Value.Expr == nil {
		c.Value = sketch.Number(c.Value.Number + by)
	} else if sum, err := expr.Add.Of(c.Value.Expr.Tree(), expr.Constant(by)).Compose(false); err == nil {
		c.Value = sketch.Value{Expr: sum}
	} else {
		c.Value = sketch.Number(d.Target(c) + by)
	}
	d.SetConstraint(k, c)
}

// wanders reports whether a finite motion changes a dimension. At a dead point its gradient would not show that.
func wanders(ctx context.Context, system *equations.System, c sketch.Constraint) bool {
	const push, changed = 1e-2, 1e-6 // shares of the smallest detail, and of that push
	s, gauge := gauged(ctx, system, []motion.Driver{{Dimension: c}}), len(system.Row)
	s.FactorAt(s.Stored)
	step := push * slices.Min(s.Features(s.Stored))
	x := floats.AddScaledTo(s.NewPose(), s.Stored, step, s.RandomMotion(rand.New(rand.NewPCG(6, 6))))
	if !s.Descend(x) || floats.Distance(x, s.Stored, math.Inf(1)) < step/10 {
		return false
	}
	s.Evaluate(x)
	return math.Abs(s.Residual[gauge]) > changed*step
}
