package equations

import (
	"math"
	"math/rand/v2"

	"strut/sketch"
	"strut/sketch/expr"
)

// formula is a row that is more than a sum of terms: a tape of nodes, each
// computed from earlier ones. It is differentiated backward.
type formula struct {
	nodes []node
	// size is the gradient's size at a nearby pose. Weighting by the present
	// gradient alone would hide a double root.
	size float64
}

// node is a Number, an operation on nodes a and b, or a Name: the sum of terms a to b.
type node struct {
	op     expr.Op
	a, b   int32
	number float64 // a Number's value, or the factor from a Name's terms to document units
	// An angle is read in the turn around center.
	isAngle bool
	center  float64
}

type tapeValue struct{ value, byA, byB, adjoint float64 }

type tapeBuilder struct {
	*Builder
	nodes []node
	named map[string]int32
	// measuring makes a driving dimension stand for what it measures, not for its
	// value, so that an equation at odds with dimensions is seen to involve them.
	measuring bool
}

func (b *Builder) formulaRow(c sketch.Constraint) {
	t := tapeBuilder{Builder: b, named: map[string]int32{}, measuring: c.Kind == sketch.Equation}
	wrap := noWrap
	if c.Kind == sketch.Equation {
		t.expression(c.Value.Expr)
	} else {
		gap := t.push(node{op: expr.Subtract, a: t.measured(c), b: t.value(c.Value)})
		t.push(node{op: expr.Multiply, a: gap, b: t.number(b.PerUnit(c.Kind))})
		if c.Kind == sketch.Angle && b.Space == 2 {
			wrap = fullTurn
		}
	}
	b.end(0, wrap)
	b.formulas = append(b.formulas, formula{nodes: t.nodes})
	row := &b.Row[len(b.Row)-1]
	row.form, row.formula = curved, int32(len(b.formulas))
}

func (t *tapeBuilder) push(n node) int32 {
	t.nodes = append(t.nodes, n)
	return int32(len(t.nodes) - 1)
}

func (t *tapeBuilder) number(value float64) int32 {
	return t.push(node{op: expr.Number, number: value})
}

func (t *tapeBuilder) sum(first int, factor float64) int32 {
	return t.push(node{op: expr.Name, a: int32(first), b: int32(len(t.terms)), number: factor})
}

func (t *tapeBuilder) measured(c sketch.Constraint) int32 {
	first := len(t.terms)
	if c.Kind == sketch.Ratio {
		t.length(1, c.On[0])
		above := t.sum(first, 1)
		t.length(1, c.On[1])
		return t.push(node{op: expr.Divide, a: above, b: t.sum(first+1, 1)})
	}
	if at := t.ownedBy(t.Sketch.Key(c.ID)); at != 0 {
		t.add(scalar, 1, at)
		return t.sum(first, 1/t.PerUnit(c.Kind))
	}
	perUnit, wrap := t.measure(c)
	n := t.sum(first, 1/perUnit)
	if wrap != noWrap {
		t.nodes[n].isAngle, t.nodes[n].center = true, t.Sketch.Measure(c)
	}
	if c.Kind.Is(sketch.RemembersSide) {
		// Their terms carry the sign of a side, but a formula may not make them negative.
		return t.push(node{op: expr.Abs, a: n, b: n})
	}
	return n
}

func (t *tapeBuilder) value(v sketch.Value) int32 {
	if v.Live {
		return t.expression(v.Expr)
	}
	return t.number(v.Number)
}

func (t *tapeBuilder) name(name string) int32 {
	n, found := t.named[name]
	if found {
		return n
	}
	s := t.Sketch
	r, c := s.Ref(sketch.ID(name)), s.Constraint(s.Key(sketch.ID(name)))
	switch e := s.Entity(r); {
	case e.Unknown:
		t.add(scalar, 1, t.At(r))
		n = t.sum(len(t.terms)-1, t.UnitOf(r))
	case r != 0:
		n = t.value(e.Value)
	case c.Reference || t.measuring:
		n = t.measured(c)
	default:
		n = t.value(c.Value)
	}
	t.named[name] = n
	return n
}

func (t *tapeBuilder) expression(e *expr.Expr) int32 {
	return expr.Lower(e, t.Sketch.Unit().Millimetres(), t.number, t.name, func(op expr.Op, a, b int32) int32 {
		if !op.Binary() {
			b = a
		}
		return t.push(node{op: op, a: a, b: b})
	})
}

// Mentions calls visit with the entities that a live formula ties to its constraint.
func Mentions(s *sketch.Sketch, c sketch.Constraint, visit func(sketch.Ref)) {
	mentioned(s, c, visit, func(named sketch.Constraint) {
		for _, operand := range named.On {
			visit(operand)
		}
	})
}

// mentioned visits the unknown variables that a live formula reads, and the dimensions that it measures.
func mentioned(s *sketch.Sketch, c sketch.Constraint, unknown func(sketch.Ref), measured func(sketch.Constraint)) {
	seen := map[string]bool{}
	for pending := []sketch.Value{c.Value}; len(pending) > 0; {
		v := pending[len(pending)-1]
		if pending = pending[:len(pending)-1]; !v.Live {
			continue
		}
		for _, name := range v.Expr.Names() {
			if seen[name] {
				continue
			}
			seen[name] = true
			r, named := s.Ref(sketch.ID(name)), s.Constraint(s.Key(sketch.ID(name)))
			switch e := s.Entity(r); {
			case e.Unknown:
				unknown(r)
			case r != 0:
				pending = append(pending, e.Value)
			case named.Reference || c.Kind == sketch.Equation:
				measured(named)
			default:
				pending = append(pending, named.Value)
			}
		}
	}
}

func (v *Values) evaluateFormula(row *Row, x Pose) (value, size float64) {
	f, jacobian := &v.formulas[row.formula-1], v.Jacobian.Value
	tape := v.tape[:0]
	for _, n := range f.nodes {
		here := tapeValue{value: n.number}
		if n.op == expr.Name {
			sum := 0.0
			for i := n.a; i < n.b; i++ {
				part, _ := v.terms[i].add(v.System, v.operands, x, jacobian, 0)
				sum += part
			}
			if here.value *= sum; n.isAngle {
				here.value = n.center + math.Remainder(here.value-n.center, 360)
			}
		} else if n.op != expr.Number {
			here.value, here.byA, here.byB = n.op.Apply(tape[n.a].value, tape[n.b].value)
		}
		tape = append(tape, here)
	}
	v.tape = tape
	tape[len(tape)-1].adjoint = 1
	for i := len(tape) - 1; i >= 0; i-- {
		switch n, here := f.nodes[i], tape[i]; {
		case n.op == expr.Number || here.adjoint == 0:
		case n.op == expr.Name:
			for j := n.a; j < n.b; j++ {
				_, partSize := v.terms[j].add(v.System, v.operands, x, jacobian, here.adjoint*n.number)
				size = max(size, partSize*math.Abs(here.adjoint*n.number))
			}
		default:
			tape[n.a].adjoint += here.adjoint * here.byA
			tape[n.b].adjoint += here.adjoint * here.byB
		}
	}
	return tape[len(tape)-1].value, max(size, f.size)
}

func (b *Builder) sizeFormulas(known int) {
	if known == len(b.formulas) {
		return
	}
	random, v := rand.New(rand.NewPCG(1, 1)), b.NewValues()
	near := append(Pose(nil), b.Stored...)
	for i := Fixed; i < len(near); i++ {
		near[i] += 0.05 + 0.05*random.Float64()
	}
	for i := range b.Row {
		if row := &b.Row[i]; int(row.formula) > known {
			if _, size := v.evaluateFormula(row, near); size < math.MaxFloat64 {
				b.formulas[row.formula-1].size = size / 4
			}
		}
	}
}
