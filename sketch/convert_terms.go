package sketch

import (
	"strconv"

	"strut/sketch/expr"
)

// term is an expression as a tree.
type term struct {
	expr.Step
	a, b *term
	bare bool // made of numbers alone, with no name and no unit of length
}

func numberTerm(number float64) *term {
	return &term{Step: expr.Step{Op: expr.Number, Number: number}, bare: true}
}

func termOf(e *expr.Expr) *term {
	var stack []*term
	pop := func() *term {
		top := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		return top
	}
	for _, step := range e.Steps() {
		t := &term{Step: step, bare: step.Op == expr.Number}
		if step.Op.Binary() {
			t.b = pop()
		}
		if step.Op != expr.Number && step.Op != expr.Name {
			t.a = pop()
			t.bare = step.Op != expr.LengthUnit && t.a.bare && (t.b == nil || t.b.bare)
		}
		stack = append(stack, t)
	}
	return pop()
}

// with returns the term with other operands; itself if they are the same.
func (t *term) with(a, b *term) *term {
	if a == t.a && b == t.b {
		return t
	}
	return &term{Step: t.Step, a: a, b: b}
}

// number is the value of a bare term.
func (t *term) number() float64 {
	switch {
	case t == nil:
		return 0
	case t.Op == expr.Number:
		return t.Number
	case t.Op == expr.AngleUnit:
		return t.Number * t.a.number()
	}
	value, _, _ := t.Op.Apply(t.a.number(), t.b.number())
	return value
}

func (t *term) parse(equation bool) (*expr.Expr, error) {
	if equation {
		return expr.ParseEquation(t.a.text(0) + " = " + t.b.text(0))
	}
	return expr.Parse(t.text(0))
}

// spellings gives each operation its text and how tightly it binds.
var spellings = map[expr.Op]struct {
	text    string
	binding int
}{
	expr.Add: {" + ", 1}, expr.Subtract: {" - ", 1}, expr.Multiply: {" * ", 2}, expr.Divide: {" / ", 2},
	expr.Negate: {"-", 3}, expr.Power: {"^", 4}, expr.LengthUnit: {"", 5}, expr.AngleUnit: {"", 5},
	expr.Sqrt: {"sqrt", 6}, expr.Abs: {"abs", 6}, expr.Sin: {"sin", 5}, expr.Cos: {"cos", 5}, expr.Tan: {"tan", 5},
	expr.Asin: {"asin", 5}, expr.Acos: {"acos", 5}, expr.Atan: {"atan", 5},
}

// text writes the term, in brackets if it binds less tightly than its place needs.
func (t *term) text(needed int) string {
	const tightest = 6
	if t.a == nil && t.Name != "" {
		return t.Name
	} else if t.a == nil {
		return strconv.FormatFloat(t.Number, 'f', -1, 64)
	}
	spelling, text := spellings[t.Op], ""
	switch {
	case t.Op == expr.LengthUnit || t.Op == expr.AngleUnit:
		text = t.a.text(tightest) + t.unit()
	case t.Op == expr.Negate:
		text = "-" + t.a.text(spelling.binding)
	case t.Op == expr.Power:
		text = t.a.text(tightest) + "^" + t.b.text(tightest)
	case t.Op == expr.Divide:
		// Without brackets, 1 / 2 mm would read as half a millimetre.
		text = t.a.text(spelling.binding) + spelling.text + t.b.text(tightest)
	case t.b != nil:
		text = t.a.text(spelling.binding) + spelling.text + t.b.text(spelling.binding+1)
	default:
		text = spelling.text + "(" + t.a.text(0) + ")"
	}
	if spelling.binding < needed {
		return "(" + text + ")"
	}
	return text
}

func (t *term) unit() string {
	for _, u := range Units() {
		if t.Op == expr.LengthUnit && u.Millimetres() == t.Number {
			return " " + string(u)
		}
	}
	if t.Number == 1 {
		return "°"
	}
	return " rad"
}

// powers holds the power of length in each name: 1 for a length, 2 for an area, 0 for a count.
type powers map[string]float64

// of returns a term's power, taking that of an unlisted name as zero, and whether anything decides it.
func (p powers) of(t *term) (power float64, decided bool) {
	switch {
	case t.bare:
		return 0, false
	case t.Op == expr.Name:
		power, decided = p[t.Name]
		return power, decided
	case t.Op == expr.LengthUnit:
		return 1, true
	}
	a, aDecided := p.of(t.a)
	switch t.Op {
	case expr.Negate, expr.Abs:
		return a, aDecided
	case expr.Sqrt:
		return a / 2, aDecided
	case expr.Power:
		if t.b.bare {
			return a * t.b.number(), aDecided
		}
	case expr.Add, expr.Subtract:
		if b, bDecided := p.of(t.b); t.a.bare || bDecided && !aDecided {
			return b, bDecided
		}
		return a, aDecided
	case expr.Multiply, expr.Divide:
		b, bDecided := p.of(t.b)
		if t.Op == expr.Divide {
			b = -b
		}
		return a + b, (aDecided || t.a.bare) && (bDecided || t.b.bare)
	}
	return 0, true
}

// infer lists the names whose power follows from a term's. Of two undecided
// factors it takes, if it may guess, the first of a product or a divisor as a count.
func (p powers) infer(t *term, power float64, guess bool) {
	switch {
	case t.bare:
	case t.Op == expr.Name:
		if _, decided := p[t.Name]; !decided {
			p[t.Name] = power
		}
	case t.Op == expr.Add || t.Op == expr.Subtract:
		p.infer(t.a, power, guess)
		p.infer(t.b, power, guess)
	case t.Op == expr.Negate || t.Op == expr.Abs:
		p.infer(t.a, power, guess)
	case t.Op == expr.Sqrt:
		p.infer(t.a, 2*power, guess)
	case t.Op == expr.Power && t.b.bare && t.b.number() != 0:
		p.infer(t.a, power/t.b.number(), guess)
	case t.Op == expr.Multiply || t.Op == expr.Divide:
		p.inferFactors(t, power, guess)
	default:
		p.infer(t.a, 0, guess)
	}
}

func (p powers) inferFactors(t *term, power float64, guess bool) {
	a, aDecided := p.of(t.a)
	b, bDecided := p.of(t.b)
	sign := 1.0
	if t.Op == expr.Divide {
		sign = -1
	}
	switch {
	case bDecided || t.b.bare:
		p.infer(t.a, power-sign*b, guess)
	case aDecided || t.a.bare:
		p.infer(t.b, sign*(power-a), guess)
	case guess && sign < 0:
		p.infer(t.b, 0, guess)
	case guess:
		p.infer(t.a, 0, guess)
	}
}

// lengthPowers works out the power of each dimension, and of each variable from how it is used.
func (s *Sketch) lengthPowers() powers {
	const passes, sure = 12, 6
	type formula struct {
		name string // empty for an equation
		*term
	}
	p := powers{}
	var formulas []formula
	for _, c := range s.Constraints() {
		name := ""
		if c.Kind.IsDimension() {
			if name = string(c.ID); c.Kind.Quantity() == expr.Length {
				p[name] = 1
			} else {
				p[name] = 0
			}
		}
		if c.Value.Expr != nil {
			formulas = append(formulas, formula{name, termOf(c.Value.Expr)})
		}
	}
	for _, e := range s.Entities() {
		if e.Value.Expr != nil {
			formulas = append(formulas, formula{string(e.ID), termOf(e.Value.Expr)})
		}
	}
	for pass := range passes {
		for _, f := range formulas {
			power, decided := p[f.name]
			if !decided {
				power, decided = p.of(f.term)
			}
			if decided {
				p.infer(f.term, power, pass >= sure)
			}
			if decided && f.name != "" {
				p[f.name] = power
			}
		}
	}
	return p
}
