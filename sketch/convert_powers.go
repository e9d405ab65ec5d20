package sketch

import "strut/sketch/expr"

// homogeneous reports whether scaling both operands scales the result alike.
func homogeneous(t *expr.Node) bool {
	switch t.Op {
	case expr.Add, expr.Subtract, expr.Min, expr.Max, expr.Mod, expr.Hypot, expr.Else:
		return true
	}
	return false
}

// compares reports whether scaling both operands leaves the result as it is.
func compares(t *expr.Node) bool { return t.Op == expr.Atan2 || t.Op.IsComparison() }

func rounds(t *expr.Node) bool { return t.Op == expr.Round || t.Op == expr.Floor || t.Op == expr.Ceil }

// powers holds the power of length in each name: 1 for a length, 2 for an area, 0 for a count.
type powers map[string]float64

// of returns a term's power, taking that of an unlisted name as zero, and whether anything decides it.
func (p powers) of(t *expr.Node) (power float64, decided bool) {
	switch {
	case t.Numeric():
		return 0, false
	case t.Op == expr.Name:
		power, decided = p[t.Name]
		return power, decided
	case t.Op == expr.LengthUnit:
		return 1, true
	case t.Op == expr.Then:
		return p.of(t.B)
	case homogeneous(t):
		return p.common(t)
	}
	a, aDecided := p.of(t.A)
	switch t.Op {
	case expr.Negate, expr.Abs, expr.Round, expr.Floor, expr.Ceil:
		return a, aDecided
	case expr.Sqrt:
		return a / 2, aDecided
	case expr.Power:
		if t.B.Bare() {
			return a * t.B.Value(nil), aDecided
		}
	case expr.Multiply, expr.Divide:
		b, bDecided := p.of(t.B)
		if t.Op == expr.Divide {
			b = -b
		}
		return a + b, (aDecided || t.A.Numeric()) && (bDecided || t.B.Numeric())
	}
	return 0, true
}

// common returns the power that both operands of a term should have.
func (p powers) common(t *expr.Node) (power float64, decided bool) {
	a, aDecided := p.of(t.A)
	if b, bDecided := p.of(t.B); t.A.Numeric() || bDecided && !aDecided {
		return b, bDecided
	}
	return a, aDecided
}

// infer lists the names whose power follows from a term's. Of two undecided
// factors it takes, if it may guess, the first of a product or a divisor as a count.
func (p powers) infer(t *expr.Node, power float64, guess bool) {
	switch {
	case t.Numeric(), compares(t):
	case t.Op == expr.Name:
		if _, decided := p[t.Name]; !decided {
			p[t.Name] = power
		}
	case t.Op == expr.Then:
		p.infer(t.B, power, guess)
	case homogeneous(t):
		p.infer(t.A, power, guess)
		p.infer(t.B, power, guess)
	case t.Op == expr.Negate || t.Op == expr.Abs || rounds(t):
		p.infer(t.A, power, guess)
	case t.Op == expr.Sqrt:
		p.infer(t.A, 2*power, guess)
	case t.Op == expr.Power && t.B.Bare() && t.B.Value(nil) != 0:
		p.infer(t.A, power/t.B.Value(nil), guess)
	case t.Op == expr.Multiply || t.Op == expr.Divide:
		p.inferFactors(t, power, guess)
	default:
		p.infer(t.A, 0, guess)
	}
}

func (p powers) inferFactors(t *expr.Node, power float64, guess bool) {
	a, aDecided := p.of(t.A)
	b, bDecided := p.of(t.B)
	sign := 1.0
	if t.Op == expr.Divide {
		sign = -1
	}
	switch {
	case bDecided || t.B.Numeric():
		p.infer(t.A, power-sign*b, guess)
	case aDecided || t.A.Numeric():
		p.infer(t.B, sign*(power-a), guess)
	case guess && sign < 0:
		p.infer(t.B, 0, guess)
	case guess:
		p.infer(t.A, 0, guess)
	}
}

// inferCompared gives the two sides of each comparison one power, which that of its result does not tell.
func (p powers) inferCompared(t *expr.Node, guess bool) {
	if t == nil {
		return
	}
	if compares(t) {
		if power, decided := p.common(t); decided {
			p.infer(t.A, power, guess)
			p.infer(t.B, power, guess)
		}
	}
	p.inferCompared(t.A, guess)
	p.inferCompared(t.B, guess)
}

// lengthPowers works out the power of each dimension, and of each variable from how it is used.
func (s *Sketch) lengthPowers() powers {
	const passes, sure = 12, 6
	type formula struct {
		name string // empty for an equation
		tree *expr.Node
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
			formulas = append(formulas, formula{name, c.Value.Expr.Tree()})
		}
	}
	for _, e := range s.Entities() {
		if e.Value.Expr != nil {
			formulas = append(formulas, formula{string(e.ID), e.Value.Expr.Tree()})
		}
	}
	for pass := range passes {
		for _, f := range formulas {
			p.inferCompared(f.tree, pass >= sure)
			power, decided := p[f.name]
			if !decided {
				power, decided = p.of(f.tree)
			}
			if decided {
				p.infer(f.tree, power, pass >= sure)
			}
			if decided && f.name != "" {
				p[f.name] = power
			}
		}
	}
	return p
}
