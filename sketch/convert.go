package sketch

import (
	"math"
	"strconv"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch/expr"
)

// Scale enlarges the figure about a point, with its labels and the places of
// its fixed points. The values of dimensions stay as they are.
func (d *Draft) Scale(about r3.Vec, factor float64) {
	scaled := func(p r3.Vec) r3.Vec { return r3.Add(about, r3.Scale(factor, r3.Sub(p, about))) }
	for r, e := range d.Entities() {
		switch e.Shape {
		case Point:
			d.Move3(r, scaled(d.At3(r)))
		case Circle:
			d.SetScalar(r, factor*d.Scalar(r))
		}
	}
	for k, c := range d.Constraints() {
		if c.At == nil && c.Label == nil {
			continue
		}
		if c.At != nil {
			c.At = new(scaled(*c.At))
		}
		if c.Label != nil {
			c.Label = new(r2.Scale(factor, *c.Label))
		}
		d.SetConstraint(k, c)
	}
}

// Convert returns the sketch in another unit, physically the same. Variables
// that are used as lengths or areas are converted, and counts, angles and unused
// ones are not. A bare length in a formula is given the old unit: "w + 5 mm".
func (s *Sketch) Convert(u Unit) (*Sketch, error) {
	if u == s.unit {
		return s, nil
	}
	d := s.Edit()
	if d.SetUnit(u); d.err != nil {
		return nil, d.err
	}
	c := conversion{from: s.unit, factor: s.unit.Millimetres() / u.Millimetres(), powers: s.lengthPowers()}
	d.Scale(r3.Vec{}, c.factor)
	for r, e := range s.Entities() {
		if e.Shape == Variable {
			power := c.powers[string(e.ID)]
			e.Value = c.value(d, e.ID, e.Value, power, expr.Any)
			if d.SetEntity(r, e); e.Unknown {
				d.SetScalar(r, s.Scalar(r)*math.Pow(c.factor, power))
			}
		}
	}
	for k, old := range d.Constraints() {
		if !old.Kind.IsRelation() {
			old.Value = c.value(d, old.ID, old.Value, c.powers[string(old.ID)], old.Kind.Quantity())
			d.SetConstraint(k, old)
		}
	}
	return d.Done()
}

// conversion rewrites values so that each becomes factor^power times what it
// was, its power being that of length in it. This holds whatever powers the
// variables are given: good guesses only keep the formulas as they were typed.
type conversion struct {
	from   Unit
	factor float64
	powers powers
	plain  bool // write converted numbers, not numbers with the old unit
}

// scaled drops the last digit of the product, so that 25.4 mm is 1 in and converts back.
func (c conversion) scaled(number, power float64) float64 {
	if power == 0 {
		return number
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(number*math.Pow(c.factor, power), 'g', 15, 64), 64)
	if short, _ := strconv.ParseFloat(strconv.FormatFloat(rounded, 'g', 10, 64), 64); math.Abs(short-rounded) <= 2e-14*math.Abs(rounded) {
		return short
	}
	return rounded
}

func (c conversion) value(d *Draft, id ID, v Value, power float64, of expr.Quantity) Value {
	if v.Expr == nil {
		return Number(c.scaled(v.Number, power))
	}
	root := termOf(v.Expr)
	if v.Expr.IsEquation() {
		power, _ = c.powers.of(root)
	}
	converted := c.term(root, power)
	if converted == root {
		return v
	}
	e, err := expr.Compose(converted.appendSteps(nil), v.Expr.IsEquation())
	if err == nil && !c.plain && e.CheckUnits(of) != nil {
		c.plain = true
		return c.value(d, id, v, power, of)
	}
	d.fail(id, err)
	return Value{Expr: e}
}

// term returns t rewritten to scale with the given power; t itself if it already does.
func (c conversion) term(t *term, power float64) *term {
	own, _ := c.powers.of(t)
	switch {
	case t.Op == expr.Then:
		condition, _ := c.powers.of(t.a)
		return t.with(c.term(t.a, condition), c.term(t.b, power))
	case t.bare:
		return c.constant(t, power)
	case t.rounds():
		// Rounding is to whole units of the document, and must stay to those of the old one.
		return c.constant(t.with(c.count(t.a), nil), power)
	case t.compares():
		sides, _ := c.powers.common(t)
		if math.Abs(sides) > 2 {
			sides = 0 // small volumes in metres would be within rounding of each other
		}
		t = t.with(c.term(t.a, sides), c.term(t.b, sides))
	case t.homogeneous():
		return t.with(c.term(t.a, power), c.term(t.b, power))
	case t.Op == expr.Negate || t.Op == expr.Abs:
		return t.with(c.term(t.a, power), nil)
	case t.Op == expr.Sqrt:
		return t.with(c.term(t.a, 2*power), nil)
	case t.Op == expr.Multiply || t.Op == expr.Divide:
		a, _ := c.powers.of(t.a)
		b, _ := c.powers.of(t.b)
		if t.Op == expr.Multiply && t.b.bare {
			b += power - own
		} else {
			a += power - own
		}
		return t.with(c.term(t.a, a), c.term(t.b, b))
	case t.Op == expr.Power && t.b.bare:
		base, _ := c.powers.of(t.a)
		t = t.with(c.term(t.a, base), t.b)
	case t.Op == expr.Power:
		t = t.with(c.term(t.a, 0), c.term(t.b, 0))
	case t.Op != expr.Name:
		t = t.with(c.term(t.a, 0), nil)
	}
	return c.times(t, power-own)
}

// count returns t rewritten to keep its number: a length is divided by the old unit.
func (c conversion) count(t *term) *term {
	if own, _ := c.powers.of(t); own == 1 && !c.plain {
		return &term{Step: expr.Step{Op: expr.Divide}, a: c.term(t, 1), b: c.constant(numberTerm(1), 1)}
	}
	return c.term(t, 0)
}

// constant returns a term whose number does not change, rewritten to scale with the given power.
func (c conversion) constant(t *term, power float64) *term {
	switch {
	case power == 0 || t.Op == expr.Number && t.Number == 0:
		return t
	case power == 1 && !c.plain:
		return &term{Step: expr.Step{Op: expr.LengthUnit, Number: c.from.Millimetres()}, a: t}
	case t.Op == expr.Number && t.Name == "":
		return numberTerm(c.scaled(t.Number, power))
	}
	return c.times(t, power)
}

func (c conversion) times(t *term, power float64) *term {
	if power == 0 {
		return t
	}
	return &term{Step: expr.Step{Op: expr.Multiply}, a: t, b: numberTerm(c.scaled(1, power))}
}
