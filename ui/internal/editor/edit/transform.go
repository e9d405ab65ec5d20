package edit

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/contour"
	"strut/sketch/expr"
	"strut/sketch/geom"
)

// Similarity turns and enlarges about a point, and then shifts.
type Similarity struct {
	About, Shift r2.Vec
	Turn, Factor float64 // the first in degrees
}

func (t Similarity) of(p r2.Vec) r2.Vec {
	return r2.Add(r2.Add(t.About, t.Shift), r2.Scale(t.Factor, r2.Rotate(r2.Sub(p, t.About), t.Turn*geom.Degree, r2.Vec{})))
}

// Transform moves entities, with the ends that are joined to theirs. The constraints among them go along.
// Of those that tie them to the rest, a dimension takes its new value, and a relation is dropped and counted.
func (p *Plan) Transform(refs []sketch.Ref, t Similarity) error {
	if !(t.Factor > 0) {
		return errors.New("the factor must be positive")
	}
	joints, moved, joined := contour.NewJoints(p.Base, nil), map[sketch.Ref]bool{}, map[sketch.Ref]bool{}
	for _, point := range PointsOf(p.Base, refs) {
		joined[joints.Of(point)] = true
	}
	for r, e := range p.Base.Entities() {
		if e.Shape == sketch.Point && joined[joints.Of(r)] {
			moved[r] = true
			p.Move(r, t.of(p.At(r)))
		}
	}
	for r, e := range p.Base.Entities() {
		if e.Shape.IsCurve() && !e.HasAny(func(point sketch.Ref) bool { return !moved[point] }) {
			if moved[r] = true; e.Shape.Scalar() != "" {
				p.SetScalar(r, t.Factor*p.Scalar(r))
			}
		}
	}
	for k, c := range p.Base.Constraints() {
		if slices.ContainsFunc(c.On, func(r sketch.Ref) bool { return moved[r] }) {
			p.carry(k, c, t, !slices.ContainsFunc(c.On, func(r sketch.Ref) bool { return !moved[r] }))
		}
	}
	return nil
}

// carry makes a constraint suit its operands' new places.
func (p *Plan) carry(k sketch.Key, c sketch.Constraint, t Similarity, inside bool) {
	quarters := t.Turn / 90
	level := c.Kind == sketch.Horizontal || c.Kind == sketch.Vertical
	if c.Label != nil && inside {
		c.Label = new(r2.Scale(t.Factor, *c.Label))
	}
	switch {
	case c.Kind == sketch.Fix && !c.External():
		c.At, c.Held = nil, nil
	case c.Kind.IsDimension():
		const same = 1e-9
		was, now := p.Base.Measure(c), p.Measure(c)
		if now = math.Round(now/same) * same; c.Value.Expr == nil && math.Abs(now-was) > same && (now > 0 || c.Kind.Signed()) {
			c.Value = sketch.Number(now)
		} else if c.Value.Expr != nil && inside && t.Factor != 1 && c.Kind.Quantity() == expr.Length {
			p.Held++
		}
	case level && inside && quarters == math.Round(quarters):
		if int(quarters)%2 != 0 {
			c.Kind = sketch.Horizontal + sketch.Vertical - c.Kind
		}
	case level && inside, !inside && !c.External() && !p.stillHolds(c, t):
		p.Unconstrain(k)
		p.Dropped++
		return
	}
	p.SetConstraint(k, c)
}

// stillHolds reports whether a relation between what has moved and what has not is surely met.
func (p *Plan) stillHolds(c sketch.Constraint, t Similarity) bool {
	near := geom.Coincidence * p.Base.Size()
	switch {
	case c.Kind.Is(sketch.Directional):
		return math.Mod(t.Turn, 180) == 0
	case c.Kind == sketch.Equal || c.Kind == sketch.EqualLength || c.Kind == sketch.EqualMinor:
		return t.Factor == 1
	case c.Kind == sketch.On:
		return geom.Gap(p.Curve(c.On[1]).Whole(), p.At(c.On[0])) <= near
	}
	return !slices.ContainsFunc(PointsOf(p.Base, c.On), func(point sketch.Ref) bool { return geom.Distance(p.At(point), p.Base.At(point)) > near })
}
