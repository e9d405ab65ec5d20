package facts

import (
	"math"
	"slices"

	"strut/engine/internal/plan/plane"
	"strut/sketch"
	"strut/sketch/expr"
	"strut/sketch/geom"
)

// constrain is the third pass over a constraint: it states what merging has not.
func (l *lowering) constrain(c keyed) {
	keys := []sketch.Key{c.key}
	if l.hasNoRule(c) {
		l.numerically(c)
		return
	}
	switch on := c.On; c.Kind {
	case sketch.Coincident, sketch.Concentric, sketch.On, sketch.Midpoint, sketch.Symmetric: // merging has stated all
	case sketch.Fix:
		l.fix(c)
	case sketch.EqualMinor:
		f := l.newFormula(keys)
		f.equate(f.of(l.radius(on[0])), f.of(l.radius(on[1])))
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
		l.State(&Fact{Kind: Touch, On: []Object{centers, l.radius(on[0]), l.radius(on[1])}, Keys: keys})
	case sketch.Equation:
		f := l.newFormula(keys)
		f.equate(f.parse(c.Value.Expr), expr.Constant(0))
	case sketch.Horizontal, sketch.Vertical:
		from, to := l.ends(on...)
		l.keepSense(c.key, l.Points[sketch.Origin], l.tips[0], from, to)
	case sketch.Parallel, sketch.Perpendicular, sketch.Collinear:
		a, b := l.ends(on[0])
		from, to := l.ends(on[1])
		l.keepSense(c.key, a, b, from, to)
	default:
		if c.Kind.IsRelation() {
			l.numerically(c)
		} else if _, _, merged := Coincide(l.Sketch, c.Constraint); !merged {
			l.dimension(c, l.valueOf(c.ID))
		}
	}
}

func (l *lowering) fix(c keyed) {
	keys := []sketch.Key{c.key}
	for _, point := range l.Sketch.FixedPoints(c.Constraint) {
		at := l.inside(l.Sketch.At(point))
		if target := l.inside(geom.Flat(l.Sketch.FixedAt(c.Constraint, point))); plane.Length(target-at) > plane.SamePlace {
			at = target
		}
		l.State(&Fact{Kind: Pin, On: []Object{l.Points[point], l.addGround(at, "its fixed place")}, Keys: keys})
	}
	if l.Sketch.Shape(c.On[0]).Scalar() != "" {
		f := l.newFormula(keys)
		f.equate(f.of(l.radius(c.On[0])), f.of(l.addConstant(sketch.Constraint{
			ID: c.ID, Kind: l.Sketch.Shape(c.On[0]).SizedBy(), On: c.On, Value: sketch.Number(l.Sketch.FixedScalar(c.Constraint)),
		})))
	}
}

// keepSense stops a given relation from reversing a line: that would change the motion's parameter.
func (l *lowering) keepSense(k sketch.Key, points ...Object) {
	if l.IsGiven(k) && l.Separate(points[0], points[1]) && l.Separate(points[2], points[3]) {
		angle := l.Element(l.addGauge(angleMeter, "", points...))
		angle.Constant, angle.Target = true, real(angle.Drawn)
	}
}

// addGauge adds an angle that is measured on four points.
func (l *lowering) addGauge(m meter, name string, points ...Object) Object {
	t := &Fact{Kind: Gauge, Meter: m, On: points}
	angle := l.AddAngle(name, m.read(l.DrawnAt(t.On), 0))
	t.On = append(slices.Clip(points), angle)
	l.State(t)
	return angle
}

func (l *lowering) radius(round sketch.Ref) Object { return l.scalarOf(measure{curve: round}) }

func (l *lowering) lengthOf(curve sketch.Ref) Object {
	if !l.isRound(curve) {
		return l.scalarOf(l.extent(curve))
	}
	id := l.Sketch.Entity(curve).ID
	if l.named[id] == 0 {
		from, to := l.ends(curve)
		sweep := l.addGauge(SweepMeter, "the sweep of "+string(id), l.centerOf(curve), from, l.centerOf(curve), to)
		l.named[id] = l.AddLength("the length of "+string(id), l.Sketch.Length(curve)/l.Size)
		f := l.newFormula(nil)
		f.equate(f.of(l.named[id]), expr.Multiply.Of(f.of(l.radius(curve)), expr.Multiply.Of(f.of(sweep), expr.Constant(math.Pi/180))))
	}
	return l.named[id]
}

// vectors returns the ends of two lines, those of the second swapped if it is reversed.
func (l *lowering) vectors(first, second sketch.Ref, reversed bool) []Object {
	a, b := l.ends(first)
	from, to := l.ends(second)
	if reversed {
		from, to = to, from
	}
	return []Object{a, b, from, to}
}

// angle states the signed angle between two lines, both for their rails and for their ends.
func (l *lowering) angle(first, second sketch.Ref, reversed bool, value Object, keys []sketch.Key) {
	from, to := l.Element(l.railOf(first)).Bearing, l.Element(l.railOf(second)).Bearing
	l.State(&Fact{Kind: Turn, On: []Object{from.Direction, to.Direction, value}, Twist: to.Quarter() / from.Quarter(), Keys: keys})
	if ends := l.vectors(first, second, reversed); l.Separate(ends[0], ends[1]) && l.Separate(ends[2], ends[3]) {
		l.State(&Fact{Kind: Gauge, Meter: angleMeter, On: append(ends, value), Keys: keys})
	}
}

func (l *lowering) openAngle(first, second sketch.Ref, reversed bool) Object {
	name := "the angle from " + string(l.Sketch.Entity(first).ID) + " to " + string(l.Sketch.Entity(second).ID)
	ends := l.vectors(first, second, reversed)
	signed := l.AddAngle(name, angleMeter.read(l.DrawnAt(ends), 0))
	open := l.addGauge(openMeter, name, ends...)
	l.angle(first, second, reversed, signed, nil)
	l.State(&Fact{Kind: Opening, On: []Object{signed, open}})
	return open
}

// valueOf returns the scalar of a dimension or variable, with the facts that define it.
func (l *lowering) valueOf(id sketch.ID) Object {
	if o := l.named[id]; o != 0 {
		return o
	}
	s, k := l.Sketch, l.Sketch.Key(id)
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
func (l *lowering) dimension(c keyed, value Object) {
	keys, on := []sketch.Key{c.key}, c.On
	f := l.newFormula(keys)
	if !slices.ContainsFunc(on, func(r sketch.Ref) bool { return !r.BuiltIn() }) {
		f.equate(expr.Constant(l.Sketch.Measure(c.Constraint)), f.of(value))
		return
	}
	switch c.Kind {
	case sketch.Length, sketch.Distance:
		m := l.distance(on)
		l.kept[m] = l.IsGiven(c.key)
		f.equate(f.of(l.scalarOf(m)), f.of(value))
	case sketch.ArcLength:
		f.equate(f.of(l.lengthOf(on[0])), f.of(value))
	case sketch.MajorRadius:
		f.equate(f.of(l.scalarOf(span(l.centerOf(on[0]), l.Points[l.Sketch.Entity(on[0]).Major]))), f.of(value))
	case sketch.Radius, sketch.MinorRadius:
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
		b, side := Bearing{l.Horizontal, c.Kind == sketch.DistanceX}, 1.0
		if b.Square {
			side = -1
		}
		rails := []Object{l.RailThrough(l.Points[on[0]], b), l.RailThrough(l.Points[on[1]], b), value}
		l.State(&Fact{Kind: Gap, On: rails, Side: side, Upright: true, Keys: keys})
	case sketch.Projection:
		l.projection(c, value)
	case sketch.Gap:
		l.clearance(c, value)
	default:
		l.measuredNumerically(c, value)
	}
}

// distance is the measure of a Length or a Distance.
func (l *lowering) distance(on []sketch.Ref) measure {
	switch {
	case len(on) == 1, l.isPoint(on[1]):
		return span(l.ends(on...))
	case l.isPoint(on[0]):
		return measure{from: l.Points[on[0]], curve: on[1]}
	case on[1].BuiltIn():
		return measure{from: l.halfway(l.ends(on[0])), curve: on[1]}
	}
	return measure{from: l.halfway(l.ends(on[1])), curve: on[0]}
}

func (l *lowering) projection(c keyed, value Object) {
	keys := []sketch.Key{c.key}
	from, to := l.ends(c.On[:2]...)
	start, end := l.ends(c.On[2])
	across := l.Element(l.railOf(c.On[2])).Across()
	size := l.AddLength(string(c.ID), math.Abs(real(l.Drawn(value))))
	f := l.newFormula(keys)
	f.equate(f.of(size), expr.Abs.Of(f.of(value), nil))
	l.State(&Fact{Kind: Gap, On: []Object{l.RailThrough(from, across), l.RailThrough(to, across), size}, Keys: keys})
	l.State(&Fact{Kind: Gauge, Meter: reachMeter, On: []Object{start, end, from, to, value}, Keys: keys})
}

// clearance states a Gap: the distance from the centre differs by the value from that at which they would touch.
func (l *lowering) clearance(c keyed, value Object) {
	keys, from, center := []sketch.Key{c.key}, c.On[0], l.centerOf(c.On[1])
	touching := l.radius(c.On[1])
	var distance Object
	switch {
	case l.isPoint(from):
		distance = l.scalarOf(span(center, l.Points[from]))
	case !l.isRound(from):
		distance = l.scalarOf(measure{from: center, curve: from})
	default:
		distance = l.scalarOf(span(center, l.centerOf(from)))
		radii := []Object{l.radius(from), touching}
		one, other, d := real(l.Drawn(radii[0])), real(l.Drawn(radii[1])), real(l.Drawn(distance))
		drawn := one + other
		if d < max(one, other) {
			drawn = math.Abs(one - other)
		}
		touching = l.AddLength("the distance at which the circles would touch", drawn)
		l.State(&Fact{Kind: Touch, On: append(radii, touching), Keys: keys})
	}
	f := l.newFormula(keys)
	f.equate(expr.Abs.Of(expr.Subtract.Of(f.of(distance), f.of(touching)), nil), f.of(value))
}
