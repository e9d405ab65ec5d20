package plan

import (
	"math"
	"slices"

	"strut/sketch"
	"strut/sketch/expr"
)

// constrain is the third pass over a constraint: it states what merging has not.
func (l *lowering) constrain(c keyed) {
	keys := []sketch.Key{c.key}
	switch on := c.On; c.Kind {
	case sketch.Coincident, sketch.Concentric, sketch.On, sketch.Midpoint, sketch.Symmetric: // merging has stated all
	case sketch.Fix:
		at := l.inside(l.sketch.At(on[0]))
		if target := scaled(complex(c.At.X, c.At.Y)-l.center, 1/l.size); length(target-at) > apartBy {
			at = target
		}
		l.state(&fact{kind: pin, on: []object{l.points[on[0]], l.addGround(at, "its fixed place")}, keys: keys})
	case sketch.Equal:
		l.scalarOf(l.extent(on[0]))
		l.scalarOf(l.extent(on[1]))
	case sketch.EqualDistance:
		first, second := l.offsets(on)
		l.scalarOf(first)
		l.scalarOf(second)
	case sketch.EqualLength:
		f := l.newFormula(keys)
		f.equate(f.of(l.lengthOf(on[0])), f.of(l.lengthOf(on[1])))
	case sketch.EqualAngle:
		f := l.newFormula(keys)
		f.equate(f.of(l.openAngle(on[0], on[1], false)), f.of(l.openAngle(on[2], on[3], c.Flip)))
	case sketch.Tangent:
		if !l.isRound(on[0]) {
			l.scalarOf(measure{from: l.centerOf(on[1]), curve: on[0]})
			break
		}
		centers := l.scalarOf(span(l.centerOf(on[0]), l.centerOf(on[1])))
		l.state(&fact{kind: touch, on: []object{centers, l.radius(on[0]), l.radius(on[1])}, keys: keys})
	case sketch.Equation:
		f := l.newFormula(keys)
		f.equate(f.parse(c.Value.Expr), expr.Constant(0))
	case sketch.Horizontal, sketch.Vertical:
		from, to := l.ends(on...)
		l.keepSense(c.key, l.points[sketch.Origin], l.tips[0], from, to)
	case sketch.Parallel, sketch.Perpendicular, sketch.Collinear:
		a, b := l.ends(on[0])
		from, to := l.ends(on[1])
		l.keepSense(c.key, a, b, from, to)
	default:
		if c.Kind.IsRelation() {
			l.numerically(c, 0)
		} else if _, _, merged := coincide(l.sketch, c.Constraint); !merged {
			l.dimension(c, l.valueOf(c.ID))
		}
	}
}

// keepSense stops a given relation from reversing a line: that would change the motion's parameter.
func (l *lowering) keepSense(k sketch.Key, points ...object) {
	if l.given(k) && l.separate(points[0], points[1]) && l.separate(points[2], points[3]) {
		angle := l.thing(l.addGauge(angleMeter, "", points...))
		angle.constant, angle.target = true, real(angle.drawn)
	}
}

// addGauge adds an angle that is measured on four points.
func (l *lowering) addGauge(m meter, name string, points ...object) object {
	t := &fact{kind: gauge, meter: m, on: points}
	angle := l.addAngle(name, m.read(l.drawnAt(t), 0))
	t.on = append(slices.Clip(points), angle)
	l.state(t)
	return angle
}

func (l *lowering) radius(round sketch.Ref) object { return l.scalarOf(measure{curve: round}) }

func (l *lowering) lengthOf(curve sketch.Ref) object {
	if !l.isRound(curve) {
		return l.scalarOf(l.extent(curve))
	}
	id := l.sketch.Entity(curve).ID
	if l.named[id] == 0 {
		from, to := l.ends(curve)
		sweep := l.addGauge(sweepMeter, "the sweep of "+string(id), l.centerOf(curve), from, l.centerOf(curve), to)
		l.named[id] = l.addLength("the length of "+string(id), l.sketch.Length(curve)/l.size)
		f := l.newFormula(nil)
		f.equate(f.of(l.named[id]), expr.Multiply.Of(f.of(l.radius(curve)), expr.Multiply.Of(f.of(sweep), expr.Constant(math.Pi/180))))
	}
	return l.named[id]
}

// vectors returns the ends of two lines, those of the second swapped if it is reversed.
func (l *lowering) vectors(first, second sketch.Ref, reversed bool) []object {
	a, b := l.ends(first)
	from, to := l.ends(second)
	if reversed {
		from, to = to, from
	}
	return []object{a, b, from, to}
}

// angle states the signed angle between two lines, both for their rails and for their ends.
func (l *lowering) angle(first, second sketch.Ref, reversed bool, value object, keys []sketch.Key) {
	from, to := l.thing(l.railOf(first)).bearing, l.thing(l.railOf(second)).bearing
	l.state(&fact{kind: turn, on: []object{from.direction, to.direction, value}, twist: to.quarter() / from.quarter(), keys: keys})
	if ends := l.vectors(first, second, reversed); l.separate(ends[0], ends[1]) && l.separate(ends[2], ends[3]) {
		l.state(&fact{kind: gauge, meter: angleMeter, on: append(ends, value), keys: keys})
	}
}

func (l *lowering) openAngle(first, second sketch.Ref, reversed bool) object {
	name := "the angle from " + string(l.sketch.Entity(first).ID) + " to " + string(l.sketch.Entity(second).ID)
	ends := l.vectors(first, second, reversed)
	signed := l.addAngle(name, angleMeter.read(l.drawnAt(&fact{on: ends}), 0))
	open := l.addGauge(openMeter, name, ends...)
	l.angle(first, second, reversed, signed, nil)
	l.state(&fact{kind: opening, on: []object{signed, open}})
	return open
}

// valueOf returns the scalar of a dimension or variable, with the facts that define it.
func (l *lowering) valueOf(id sketch.ID) object {
	if o := l.named[id]; o != 0 {
		return o
	}
	s, k := l.sketch, l.sketch.Key(id)
	c, value := s.Constraint(k), s.Constraint(k).Value
	var keys []sketch.Key
	switch {
	case k == 0:
		value = s.Entity(s.Ref(id)).Value
		l.named[id] = l.addNumber(string(id), s.Scalar(s.Ref(id)))
	case !c.Reference && !value.Live:
		l.named[id] = l.addConstant(c)
		return l.named[id]
	default:
		l.named[id], keys = l.addValue(string(id), c.Kind.Quantity(), s.Target(c)), []sketch.Key{k}
	}
	if c.Reference {
		l.dimension(keyed{k, c}, l.named[id])
	} else {
		f := l.newFormula(keys)
		f.equate(f.of(l.named[id]), f.parse(value.Expr))
	}
	return l.named[id]
}

// dimension states that what a dimension measures has a value.
func (l *lowering) dimension(c keyed, value object) {
	keys, on := []sketch.Key{c.key}, c.On
	f := l.newFormula(keys)
	if !slices.ContainsFunc(on, func(r sketch.Ref) bool { return !r.BuiltIn() }) {
		f.equate(expr.Constant(l.sketch.Measure(c.Constraint)), f.of(value))
		return
	}
	switch c.Kind {
	case sketch.Length, sketch.Distance:
		m := l.distance(on)
		l.kept[m] = l.given(c.key)
		f.equate(f.of(l.scalarOf(m)), f.of(value))
	case sketch.ArcLength:
		f.equate(f.of(l.lengthOf(on[0])), f.of(value))
	case sketch.Radius:
		f.equate(f.of(l.radius(on[0])), f.of(value))
	case sketch.Diameter:
		f.equate(expr.Multiply.Of(expr.Constant(2), f.of(l.radius(on[0]))), f.of(value))
	case sketch.Ratio:
		f.equate(f.of(l.lengthOf(on[0])), expr.Multiply.Of(f.of(value), f.of(l.lengthOf(on[1]))))
	case sketch.Difference:
		f.equate(expr.Subtract.Of(f.of(l.lengthOf(on[0])), f.of(l.lengthOf(on[1]))), f.of(value))
	case sketch.Angle:
		l.angle(on[0], on[1], c.Flip, value, keys)
	case sketch.DistanceX, sketch.DistanceY:
		// Offsets grow to the left of a rail: upward from a horizontal, leftward from a vertical.
		b, side := bearing{l.horizontal, c.Kind == sketch.DistanceX}, 1.0
		if b.square {
			side = -1
		}
		rails := []object{l.railThrough(l.points[on[0]], b), l.railThrough(l.points[on[1]], b), value}
		l.state(&fact{kind: gap, on: rails, side: side, upright: true, keys: keys})
	case sketch.Projection:
		l.projection(c, value)
	case sketch.Gap:
		l.clearance(c, value)
	default:
		l.numerically(c, value)
	}
}

// distance is the measure of a Length or a Distance.
func (l *lowering) distance(on []sketch.Ref) measure {
	switch {
	case len(on) == 1, l.isPoint(on[1]):
		return span(l.ends(on...))
	case l.isPoint(on[0]):
		return measure{from: l.points[on[0]], curve: on[1]}
	case on[1].BuiltIn():
		return measure{from: l.halfway(l.ends(on[0])), curve: on[1]}
	}
	return measure{from: l.halfway(l.ends(on[1])), curve: on[0]}
}

func (l *lowering) projection(c keyed, value object) {
	keys := []sketch.Key{c.key}
	from, to := l.ends(c.On[:2]...)
	start, end := l.ends(c.On[2])
	across := l.thing(l.railOf(c.On[2])).across()
	size := l.addLength(string(c.ID), math.Abs(real(l.drawn(value))))
	f := l.newFormula(keys)
	f.equate(f.of(size), expr.Abs.Of(f.of(value), nil))
	l.state(&fact{kind: gap, on: []object{l.railThrough(from, across), l.railThrough(to, across), size}, keys: keys})
	l.state(&fact{kind: gauge, meter: reachMeter, on: []object{start, end, from, to, value}, keys: keys})
}

// clearance states a Gap: the distance from the centre differs by the value from that at which they would touch.
func (l *lowering) clearance(c keyed, value object) {
	keys, from, center := []sketch.Key{c.key}, c.On[0], l.centerOf(c.On[1])
	touching := l.radius(c.On[1])
	var distance object
	switch {
	case l.isPoint(from):
		distance = l.scalarOf(span(center, l.points[from]))
	case !l.isRound(from):
		distance = l.scalarOf(measure{from: center, curve: from})
	default:
		distance = l.scalarOf(span(center, l.centerOf(from)))
		radii := []object{l.radius(from), touching}
		one, other, d := real(l.drawn(radii[0])), real(l.drawn(radii[1])), real(l.drawn(distance))
		drawn := one + other
		if d < max(one, other) {
			drawn = math.Abs(one - other)
		}
		touching = l.addLength("the distance at which the circles would touch", drawn)
		l.state(&fact{kind: touch, on: append(radii, touching), keys: keys})
	}
	f := l.newFormula(keys)
	f.equate(expr.Abs.Of(expr.Subtract.Of(f.of(distance), f.of(touching)), nil), f.of(value))
}

// draftFormula collects the operands of a formula while its terms are written.
type draftFormula struct {
	*lowering
	fact *fact
}

func (l *lowering) newFormula(keys []sketch.Key) draftFormula {
	return draftFormula{l, &fact{kind: formula, keys: keys}}
}

func (f draftFormula) of(o object) *expr.Node {
	i := slices.Index(f.fact.on, o)
	if i < 0 {
		i, f.fact.on = len(f.fact.on), append(f.fact.on, o)
	}
	return &expr.Node{Step: expr.Step{Op: expr.Name, Number: f.thing(o).unit}, Index: i}
}

func (f draftFormula) equate(left, right *expr.Node) {
	t := f.fact
	t.tree = expr.Subtract.Of(left, right)
	if t.scale = magnitude(t.tree, f.drawnAt(t)); !(t.scale > 1e-9) {
		t.scale = 1
	}
	if len(t.on) > 0 {
		f.state(t)
	}
}

func (f draftFormula) parse(e *expr.Expr) *expr.Node {
	return expr.Lower(e, f.sketch.Unit().Millimetres(), expr.Constant, f.name, expr.Op.Of)
}

func (f draftFormula) name(name string) *expr.Node {
	id := sketch.ID(name)
	if e := f.sketch.Entity(f.sketch.Ref(id)); e.Shape == sketch.Variable && !e.Unknown && !e.Value.Live {
		return expr.Constant(e.Value.Number)
	}
	return f.of(f.valueOf(id))
}
