package sketch

import "strut/sketch/expr"

// term is an expression as a tree.
type term struct {
	expr.Step
	a, b *term
	bare bool // made of numbers alone, with no name and no unit of length
	// numeric is bare but for the conditions of ifs, which choose a number and give it no unit.
	numeric bool
}

func numberTerm(number float64) *term {
	return &term{Step: expr.Step{Op: expr.Number, Number: number}, bare: true, numeric: true}
}

func termOf(e *expr.Expr) *term {
	var stack []*term
	pop := func() *term {
		top := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		return top
	}
	for _, step := range e.Steps() {
		t := &term{Step: step, bare: step.Op == expr.Number, numeric: step.Op == expr.Number}
		if step.Op.Binary() {
			t.b = pop()
		}
		if step.Op != expr.Number && step.Op != expr.Name {
			t.a = pop()
			t.bare = step.Op != expr.LengthUnit && t.a.bare && (t.b == nil || t.b.bare)
			t.numeric = step.Op != expr.LengthUnit && (t.a.numeric || step.Op == expr.Then) && (t.b == nil || t.b.numeric)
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

// appendSteps lists the term in postfix order.
func (t *term) appendSteps(steps []expr.Step) []expr.Step {
	if t == nil {
		return steps
	}
	return append(t.b.appendSteps(t.a.appendSteps(steps)), t.Step)
}

// homogeneous reports whether scaling both operands scales the result alike.
func (t *term) homogeneous() bool {
	switch t.Op {
	case expr.Add, expr.Subtract, expr.Min, expr.Max, expr.Mod, expr.Hypot, expr.Else:
		return true
	}
	return false
}

// compares reports whether scaling both operands leaves the result as it is.
func (t *term) compares() bool { return t.Op == expr.Atan2 || t.Op.IsComparison() }

func (t *term) rounds() bool { return t.Op == expr.Round || t.Op == expr.Floor || t.Op == expr.Ceil }

// powers holds the power of length in each name: 1 for a length, 2 for an area, 0 for a count.
type powers map[string]float64

// of returns a term's power, taking that of an unlisted name as zero, and whether anything decides it.
func (p powers) of(t *term) (power float64, decided bool) {
	switch {
	case t.numeric:
		return 0, false
	case t.Op == expr.Name:
		power, decided = p[t.Name]
		return power, decided
	case t.Op == expr.LengthUnit:
		return 1, true
	case t.Op == expr.Then:
		return p.of(t.b)
	case t.homogeneous():
		return p.common(t)
	}
	a, aDecided := p.of(t.a)
	switch t.Op {
	case expr.Negate, expr.Abs, expr.Round, expr.Floor, expr.Ceil:
		return a, aDecided
	case expr.Sqrt:
		return a / 2, aDecided
	case expr.Power:
		if t.b.bare {
			return a * t.b.number(), aDecided
		}
	case expr.Multiply, expr.Divide:
		b, bDecided := p.of(t.b)
		if t.Op == expr.Divide {
			b = -b
		}
		return a + b, (aDecided || t.a.numeric) && (bDecided || t.b.numeric)
	}
	return 0, true
}

// common returns the power that both operands of a term should have.
func (p powers) common(t *term) (power float64, decided bool) {
	a, aDecided := p.of(t.a)
	if b, bDecided := p.of(t.b); t.a.numeric || bDecided && !aDecided {
		return b, bDecided
	}
	return a, aDecided
}

// infer lists the names whose power follows from a term's. Of two undecided
// factors it takes, if it may guess, the first of a product or a divisor as a count.
func (p powers) infer(t *term, power float64, guess bool) {
	switch {
	case t.numeric, t.compares():
	case t.Op == expr.Name:
		if _, decided := p[t.Name]; !decided {
			p[t.Name] = power
		}
	case t.Op == expr.Then:
		p.infer(t.b, power, guess)
	case t.homogeneous():
		p.infer(t.a, power, guess)
		p.infer(t.b, power, guess)
	case t.Op == expr.Negate || t.Op == expr.Abs || t.rounds():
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
	case bDecided || t.b.numeric:
		p.infer(t.a, power-sign*b, guess)
	case aDecided || t.a.numeric:
		p.infer(t.b, sign*(power-a), guess)
	case guess && sign < 0:
		p.infer(t.b, 0, guess)
	case guess:
		p.infer(t.a, 0, guess)
	}
}

// inferCompared gives the two sides of each comparison one power, which that of its result does not tell.
func (p powers) inferCompared(t *term, guess bool) {
	if t == nil {
		return
	}
	if t.compares() {
		if power, decided := p.common(t); decided {
			p.infer(t.a, power, guess)
			p.infer(t.b, power, guess)
		}
	}
	p.inferCompared(t.a, guess)
	p.inferCompared(t.b, guess)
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
			p.inferCompared(f.term, pass >= sure)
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
