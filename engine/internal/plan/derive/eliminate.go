package derive

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"strut/engine/internal/plan/facts"
	"strut/engine/internal/plan/plane"
	"strut/engine/internal/plan/program"
	"strut/engine/internal/solve"
	"strut/engine/internal/sparse"
)

// linear reports whether a fact is linear in what a frame does not know, once any side is chosen.
func (b *builder) linear(f *program.Frame, t *facts.Fact) bool {
	switch t.Kind {
	case facts.Lies, facts.Gap, facts.Middle:
		return b.Is(t.On[1], facts.Point) || b.knows(f, b.Element(t.On[1]).Direction)
	case facts.Formula:
		return facts.Degree(t.Tree, func(i int) bool { return !b.knows(f, t.On[i]) }) <= 1
	}
	return t.Kind == facts.Touch
}

func (b *builder) linearAmong(f *program.Frame, stated []*facts.Fact) []*facts.Fact {
	return slices.DeleteFunc(slices.Clone(stated), func(t *facts.Fact) bool { return !b.linear(f, t) })
}

// eliminate is the rule for relations that are linear together though no two of them meet in a point.
func (b *builder) eliminate(f *program.Frame, open *part) bool {
	s := b.smallestBlock(f, b.linearAmong(f, open.facts))
	if s != nil {
		b.solveExactly(f, s, 1, "by elimination among relations that are all linear", func(p *posed) [][]float64 {
			return [][]float64{make([]float64, s.Cols)}
		})
	}
	return s != nil
}

// eliminateToQuadratic is the rule for linear relations that leave one freedom, which a distance takes:
// a circle of unknown radius that touches a line at a known point and also another circle, for one.
func (b *builder) eliminateToQuadratic(f *program.Frame, open *part) bool {
	near := open.facts[:min(len(open.facts), nearby)]
	linear, tried := b.linearAmong(f, near), 0
	for _, t := range near {
		if t.Kind != facts.Apart || len(linear) == 0 {
			continue
		} else if tried++; tried > maxCandidates {
			break
		}
		if s := b.blockAmong(f, append(slices.Clip(linear), t)); s != nil && s.facts[len(s.facts)-1] == t {
			b.solveExactly(f, s, 2, "by eliminating the linear relations, which leaves one quadratic equation", (*posed).quadraticRoots)
			return true
		}
	}
	return false
}

// solveExactly adds a block whose roots a formula gives, for each choice of sides. Newton's method only polishes them.
func (b *builder) solveExactly(f *program.Frame, s *system, ways int, how string, roots func(*posed) [][]float64) {
	o := b.blockOp(f, s, program.Rule)
	known, sides := o.In, make([]program.Slot, len(s.facts))
	for i, t := range s.facts {
		if among := t.Sides(); among != nil {
			sides[i] = b.choose(f, t.SideAt(b.DrawnAt(t.On)), among...)
			o.In = append(slices.Clip(o.In), sides[i])
		}
	}
	o.Ways = ways
	o.Eval = func(v program.Values, out []complex128) []complex128 {
		p, first := s.pose(program.Gather(v, known, nil)), len(out)
		for i, side := range sides {
			p.sides[i] = real(v[side])
		}
		for _, x := range roots(p) {
			out = p.solveFrom(x, out, first)
		}
		return out
	}
	o.Say = func(w program.Words) string { return fmt.Sprintf("Find %s %s", w.Outputs(o), how) }
	b.place(o, s.objects[:len(s.drawn)]...)
}

// quadraticRoots solves a system whose last fact is a distance and whose others are linear.
func (p *posed) quadraticRoots() (roots [][]float64) {
	base, along := make([]float64, p.Cols), make([]float64, p.Cols)
	m := sparse.Matrix{Pattern: &p.Pattern, Value: make([]float64, len(p.Index))}
	miss, skip := make([]float64, p.Rows()), make([]bool, p.Rows())
	p.Residuals(base, miss)
	p.Jacobian(base, m.Value)
	skip[len(skip)-1] = true
	var lu sparse.LU
	if lu.Factor(m, sparse.Selection{Skip: skip, Tolerance: solve.DifferenceTolerance}); lu.Nullity() != 1 {
		return [][]float64{base} // it has no root, or too many; polishing tells which
	}
	lu.Solve(base, miss)
	floats.Scale(-1, base)
	lu.Kernel(along, 0)
	floats.Scale(1/floats.Norm(along, 2), along)
	at := func(t float64) []float64 { return floats.AddScaledTo(make([]float64, p.Cols), base, t, along) }
	operands := func(t float64) (vector complex128, distance float64) {
		p.move(at(t))
		p.miss(len(p.facts)-1, 0)
		return p.args[1] - p.args[0], real(p.args[2])
	}
	d, s := operands(0)
	dd, ds := operands(1)
	dd, ds = dd-d, ds-s
	a, half, c := plane.Dot(dd, dd)-ds*ds, plane.Dot(d, dd)-s*ds, plane.Dot(d, d)-s*s
	if discriminant := half*half - a*c; discriminant > -plane.Holds {
		q := -half - math.Copysign(math.Sqrt(max(0, discriminant)), half)
		for _, t := range []float64{c / q, q / a} {
			if math.Abs(t) < 1/plane.SamePlace && s+t*ds >= 0 {
				roots = append(roots, at(t))
			}
		}
	}
	return roots
}
