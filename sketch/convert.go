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
		if e.Shape == Point {
			d.Move3(r, scaled(d.At3(r)))
		} else if e.Shape.Scalar() != "" {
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
		if c.Held != nil {
			held := &Held{Places: map[Ref]r3.Vec{}, Scalar: factor * c.Held.Scalar}
			for point, at := range c.Held.Places {
				held.Places[point] = scaled(at)
			}
			c.Held = held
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
	if types := s.LineTypes(); len(types) > 0 {
		for i, t := range types {
			types[i] = t.Scaled(c.factor)
		}
		d.SetLineTypes(types)
	}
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
			if old.Kind.Quantity() == expr.Length {
				old.Tolerance = c.scaled(old.Tolerance, 1)
			}
			d.SetConstraint(k, old)
		}
	}
	if over := s.studied().swept; s.Constraint(over.Dimension).Kind.Quantity() == expr.Length {
		d.SetSwept(SweptRange{over.Dimension, c.scaled(over.From, 1), c.scaled(over.To, 1)})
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
	root := v.Expr.Tree()
	if v.Expr.IsEquation() {
		power, _ = c.powers.of(root)
	}
	converted := c.rescaled(root, power)
	if converted == root {
		return v
	}
	e, err := converted.Compose(v.Expr.IsEquation())
	if err == nil && !c.plain && e.CheckUnits(of) != nil {
		c.plain = true
		return c.value(d, id, v, power, of)
	}
	d.fail(id, err)
	return Value{Expr: e}
}

// rescaled returns t rewritten to scale with the given power; t itself if it already does.
func (c conversion) rescaled(t *expr.Node, power float64) *expr.Node {
	own, _ := c.powers.of(t)
	switch {
	case t.Op == expr.Then:
		condition, _ := c.powers.of(t.A)
		return t.With(c.rescaled(t.A, condition), c.rescaled(t.B, power))
	case t.Bare():
		return c.constant(t, power)
	case rounds(t):
		// Rounding is to whole units of the document, and must stay to those of the old one.
		return c.constant(t.With(c.count(t.A), nil), power)
	case compares(t):
		sides, _ := c.powers.common(t)
		if math.Abs(sides) > 2 {
			sides = 0 // small volumes in metres would be within rounding of each other
		}
		t = t.With(c.rescaled(t.A, sides), c.rescaled(t.B, sides))
	case homogeneous(t):
		return t.With(c.rescaled(t.A, power), c.rescaled(t.B, power))
	case t.Op == expr.Negate || t.Op == expr.Abs:
		return t.With(c.rescaled(t.A, power), nil)
	case t.Op == expr.Sqrt:
		return t.With(c.rescaled(t.A, 2*power), nil)
	case t.Op == expr.Multiply || t.Op == expr.Divide:
		a, _ := c.powers.of(t.A)
		b, _ := c.powers.of(t.B)
		if t.Op == expr.Multiply && t.B.Bare() {
			b += power - own
		} else {
			a += power - own
		}
		return t.With(c.rescaled(t.A, a), c.rescaled(t.B, b))
	case t.Op == expr.Power && t.B.Bare():
		base, _ := c.powers.of(t.A)
		t = t.With(c.rescaled(t.A, base), t.B)
	case t.Op == expr.Power:
		t = t.With(c.rescaled(t.A, 0), c.rescaled(t.B, 0))
	case t.Op != expr.Name:
		t = t.With(c.rescaled(t.A, 0), nil)
	}
	return c.times(t, power-own)
}

// count returns t rewritten to keep its number: a length is divided by the old unit.
func (c conversion) count(t *expr.Node) *expr.Node {
	if own, _ := c.powers.of(t); own == 1 && !c.plain {
		return expr.Divide.Of(c.rescaled(t, 1), c.constant(expr.Constant(1), 1))
	}
	return c.rescaled(t, 0)
}

// constant returns a term whose number does not change, rewritten to scale with the given power.
func (c conversion) constant(t *expr.Node, power float64) *expr.Node {
	switch {
	case power == 0 || t.Op == expr.Number && t.Number == 0:
		return t
	case power == 1 && !c.plain:
		return expr.NewNode(expr.Step{Op: expr.LengthUnit, Number: c.from.Millimetres()}, t, nil)
	case t.Op == expr.Number && t.Name == "":
		return expr.Constant(c.scaled(t.Number, power))
	}
	return c.times(t, power)
}

func (c conversion) times(t *expr.Node, power float64) *expr.Node {
	if power == 0 {
		return t
	}
	return expr.Multiply.Of(t, expr.Constant(c.scaled(1, power)))
}
