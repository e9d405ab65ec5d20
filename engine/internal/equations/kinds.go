package equations

import (
	"fmt"
	"math"

	"strut/sketch"
	"strut/sketch/expr"
)

// Constraint adds the rows of a constraint, which need not be in the sketch.
func (b *Builder) Constraint(c sketch.Constraint) {
	if b.building = c.ID; c.Kind.IsRelation() {
		b.class = Relation
		b.relation(c)
		return
	}
	b.class = Dimension
	if c.Value.Live || c.Kind == sketch.Ratio {
		b.formulaRow(c)
		return
	}
	perUnit, wrap := b.measure(c)
	target := c.Value.Number * perUnit
	if c.Kind.Quantity() == expr.Length && target != 0 && math.Abs(target) < b.Least {
		b.Least = math.Abs(target)
	}
	b.end(target, wrap)
}

// PerUnit is how much a dimension's row changes, before weighting, for a unit of its value.
func (s *System) PerUnit(kind sketch.Kind) float64 {
	switch kind.Quantity() {
	case expr.Length:
		return 1 / s.Scale
	case expr.Angle:
		return math.Pi / 180
	}
	return 1
}

func (b *Builder) isPoint(r sketch.Ref) bool { return b.Sketch.Shape(r) == sketch.Point }

func (b *Builder) center(round sketch.Ref) int32 { return b.At(b.Sketch.Entity(round).Center) }

func (b *Builder) radius(factor float64, round sketch.Ref) {
	if e := b.Sketch.Entity(round); e.Shape == sketch.Circle {
		b.add(scalar, factor, b.At(round))
	} else {
		b.add(distance, factor, b.At(e.Center), b.At(e.Start))
	}
}

func (b *Builder) length(factor float64, curve sketch.Ref) {
	switch e := b.Sketch.Entity(curve); e.Shape {
	case sketch.Line:
		b.add(distance, factor, b.At(e.Start), b.At(e.End))
	case sketch.Arc:
		b.spokes(sweptLength, factor, curve)
	case sketch.Circle:
		b.radius(2*math.Pi*factor, curve)
	default:
		b.addCurveTerm(factor, curveTerm{measure: curveLength, curve: b.carrier(curve)})
	}
}

// spokes adds an op on the vectors from an arc's centre to its ends.
func (b *Builder) spokes(op op, factor float64, arc sketch.Ref) {
	e := b.Sketch.Entity(arc)
	b.add(op, factor, b.At(e.Center), b.At(e.Start), b.At(e.Center), b.At(e.End))
}

func (b *Builder) leftOf(factor float64, point int32, line sketch.Ref) {
	from, to := b.Ends(line)
	b.add(leftOf, factor, from, to, point)
}

// offLine adds a point's distance from a line, on the side where it is stored.
func (b *Builder) offLine(factor float64, point int32, line sketch.Ref) {
	first := len(b.terms)
	if b.Space == 3 {
		from, to := b.Ends(line)
		b.add(offLine, 1, from, to, point)
	} else {
		b.leftOf(1, point, line)
		b.guideSides(first, line)
		b.unsigned(first)
	}
	b.scaleTerms(first, factor)
}

// middleOffLine adds the signed distance of one line's middle from another line, and returns that one.
func (b *Builder) middleOffLine(line, middleOf sketch.Ref) sketch.Ref {
	if middleOf.BuiltIn() {
		line, middleOf = middleOf, line
	}
	from, to := b.Ends(middleOf)
	b.leftOf(0.5, from, line)
	b.leftOf(0.5, to, line)
	return line
}

func (b *Builder) between(op op, axis int, factor float64, first, second sketch.Ref, flip bool) {
	from, to := b.Ends(first)
	start, end := b.Ends(second)
	if flip {
		start, end = end, start
	}
	b.addPart(op, axis, factor, from, to, start, end)
}

func (b *Builder) offset(axis int, from, to int32) {
	b.addPart(coordinate, axis, 1, to)
	b.addPart(coordinate, axis, -1, from)
}

// measure adds the terms of what a dimension measures.
func (b *Builder) measure(c sketch.Constraint) (perUnit float64, wrap wrap) {
	first, on := len(b.terms), c.On
	switch c.Kind {
	case sketch.Length, sketch.ArcLength, sketch.PathLength:
		for _, curve := range on {
			b.length(1, curve)
		}
	case sketch.MajorRadius, sketch.MinorRadius:
		b.halfAxis(1, on[0], c.Kind == sketch.MajorRadius)
	case sketch.Sweep:
		b.spokes(sweep, 1, on[0])
	case sketch.Distance:
		if b.isPoint(on[1]) {
			b.add(distance, 1, b.At(on[0]), b.At(on[1]))
		} else if b.isPlane(on[0]) {
			b.height(on[1], on[0])
			b.unsigned(first)
		} else if b.isPlane(on[1]) {
			b.height(on[0], on[1])
			b.unsigned(first)
		} else if b.isPoint(on[0]) {
			b.offLine(1, b.At(on[0]), on[1])
		} else {
			b.guideSides(first, b.middleOffLine(on[0], on[1]))
			b.unsigned(first)
		}
	case sketch.DistanceX:
		b.offset(0, b.At(on[0]), b.At(on[1]))
	case sketch.DistanceY:
		b.offset(1, b.At(on[0]), b.At(on[1]))
	case sketch.DistanceZ:
		b.offset(2, b.At(on[0]), b.At(on[1]))
	case sketch.Radius:
		b.radius(1, on[0])
	case sketch.Diameter:
		b.radius(2, on[0])
	case sketch.Angle:
		if b.isPlane(on[1]) {
			b.planeAngle(c)
		} else if b.between(angle, 0, 1, on[0], on[1], c.Flip); b.Space == 2 {
			wrap = fullTurn
		}
	case sketch.Gap:
		b.clearance(on[0], on[1])
	case sketch.Difference:
		b.length(1, on[0])
		b.length(-1, on[1])
	case sketch.Projection:
		from, to := b.Ends(on[2])
		b.add(along, 1, from, to, b.At(on[0]), b.At(on[1]))
	default:
		panic(fmt.Sprintf("no measure for %v", c.Kind))
	}
	return b.PerUnit(c.Kind), wrap
}

// clearance adds a gap as a positive length, from inside the rim or outside as stored.
func (b *Builder) clearance(from, round sketch.Ref) {
	first, shape := len(b.terms), b.Sketch.Shape(from)
	crossing := shape == sketch.Line && b.choose(false)
	if b.gap(from, round); !shape.Round() {
		b.unsigned(first)
	}
	if t := &b.terms[first]; crossing {
		t.factor = -t.factor
	} else if shape == sketch.Line && b.terms[first+1].factor > 0 {
		// A line that cuts the circle must not count its way on past the centre.
		t.op, t.factor, t.guide = offLine, -1, 0
	}
}

// gap adds how far a point, line or circle clears a circle's rim: two circles
// lie side by side or one within the other, whichever the stored figure is nearer to.
func (b *Builder) gap(from, round sketch.Ref) {
	first := len(b.terms)
	switch b.Sketch.Shape(from) {
	case sketch.Point:
		b.add(distance, 1, b.center(round), b.At(from))
	case sketch.Line:
		b.offLine(1, b.center(round), from)
	default:
		_, one := b.Sketch.Round(from)
		_, other := b.Sketch.Round(round)
		b.add(distance, 1, b.center(from), b.center(round))
		against := b.opposite
		if b.choose(b.present(first)*b.Scale < max(one, other)) {
			b.scaleTerms(first, -1)
			if one < other {
				from, round = round, from
			}
			b.radius(1, from)
		} else {
			b.radius(-1, from)
		}
		if b.radius(-1, round); !against {
			b.unsigned(first)
		}
		return
	}
	b.radius(-1, round)
}

func (b *Builder) relation(c sketch.Constraint) {
	switch on := c.On; c.Kind {
	case sketch.Coincident:
		b.coincide(b.At(on[0]), b.At(on[1]))
	case sketch.Concentric:
		b.coincide(b.center(on[0]), b.center(on[1]))
	case sketch.Fix:
		b.fix(c)
	case sketch.Horizontal:
		b.level(1, on)
	case sketch.Vertical:
		b.level(0, on)
	case sketch.On:
		b.incident(on[0], on[1])
	case sketch.Midpoint:
		b.midpoint(on[0], on[1:])
	case sketch.Parallel, sketch.Perpendicular:
		if b.isPlane(on[1]) {
			b.orientPlane(c.Kind, on[0], on[1])
		} else if c.Kind == sketch.Parallel {
			b.parallel(on[0], on[1])
		} else {
			b.between(angle, 0, 1, on[0], on[1], false)
			b.end(math.Pi/2, halfTurn)
		}
	case sketch.Collinear:
		b.parallel(on[0], on[1])
		b.middleOffLine(on[0], on[1])
		b.end(0, noWrap)
	case sketch.Tangent:
		if b.Sketch.Shape(on[1]).FreeForm() {
			b.freeTangent(on[0], on[1])
		} else {
			b.tangent(on[0], on[1])
		}
	case sketch.Curvature:
		b.curvature(on[0], on[1])
	case sketch.EqualEnds:
		b.equalEnds(c)
	case sketch.Symmetric:
		b.leftOf(0.5, b.At(on[0]), on[2])
		b.leftOf(0.5, b.At(on[1]), on[2])
		b.end(0, noWrap)
		b.measure(sketch.Constraint{Kind: sketch.Projection, On: on})
		b.end(0, noWrap)
	default:
		if c.Kind == sketch.Equal && b.Sketch.Shape(on[0]) == sketch.Ellipse {
			b.equalEllipses(on[0], on[1])
			break
		}
		b.equality(c)
		b.end(0, noWrap)
	}
}

func (b *Builder) midpoint(point sketch.Ref, of []sketch.Ref) {
	if e := b.Sketch.Entity(of[0]); e.Shape == sketch.Arc {
		b.incident(point, of[0])
		b.add(angle, 1, b.At(e.Center), b.At(e.Start), b.At(e.Center), b.At(point))
		b.spokes(sweep, -0.5, of[0])
		b.end(0, fullTurn)
		return
	}
	from, to := b.pair(of)
	for axis := range b.Space {
		b.addPart(coordinate, axis, 1, b.At(point))
		b.addPart(coordinate, axis, -0.5, from)
		b.addPart(coordinate, axis, -0.5, to)
		b.end(0, noWrap)
	}
}

func (b *Builder) equality(c sketch.Constraint) {
	switch on := c.On; {
	case c.Kind == sketch.Equal && b.Sketch.Shape(on[0]).Round():
		b.radius(1, on[0])
		b.radius(-1, on[1])
	case c.Kind == sketch.Equal || c.Kind == sketch.EqualLength:
		b.length(1, on[0])
		b.length(-1, on[1])
	case c.Kind == sketch.EqualMinor:
		b.halfAxis(1, on[0], false)
		b.halfAxis(-1, on[1], false)
	case c.Kind == sketch.EqualAngle:
		b.between(openAngle, 0, 1, on[0], on[1], false)
		b.between(openAngle, 0, -1, on[2], on[3], c.Flip)
	case c.Kind == sketch.EqualDistance && len(on) == 3:
		b.length(1, on[0])
		b.offLine(-1, b.At(on[1]), on[2])
	case c.Kind == sketch.EqualDistance:
		b.offLine(1, b.At(on[0]), on[1])
		b.offLine(-1, b.At(on[2]), on[3])
	default:
		panic(fmt.Sprintf("no residual for %v", c.Kind))
	}
}

// pair returns the ends of a line, or two points.
func (b *Builder) pair(on []sketch.Ref) (from, to int32) {
	if len(on) == 1 {
		return b.Ends(on[0])
	}
	return b.At(on[0]), b.At(on[1])
}

func (b *Builder) coincide(p, q int32) {
	for axis := range b.Space {
		b.offset(axis, q, p)
		b.end(0, noWrap)
	}
}

// level makes two points agree on one axis. A line that is far from level is
// written by its direction, so that it turns where the linear row would shrink it.
func (b *Builder) level(axis int, on []sketch.Ref) {
	from, to := b.pair(on)
	ux, uy, length := unit2(b.Stored, from, to)
	askew := length >= degenerate && math.Abs([2]float64{ux, uy}[axis]) > 0.1
	if (askew || b.turning) && (len(on) == 1 || b.joined(from, to)) {
		b.add(heading, 1, from, to)
		b.end(math.Pi/2*float64(1-axis), halfTurn)
		return
	}
	b.offset(axis, from, to)
	b.end(0, noWrap)
}

func (b *Builder) incident(point, curve sketch.Ref) {
	switch {
	case b.isPlane(curve):
		b.height(point, curve)
	case b.Sketch.Shape(curve).FreeForm():
		b.touch(point, curve)
	case b.Space == 3:
		from, to := b.Ends(curve)
		for axis := range 2 {
			b.addPart(across, axis, 1, from, to, b.At(point))
			b.end(0, noWrap)
		}
		return
	case b.Sketch.Shape(curve).Round():
		b.gap(point, curve)
	case curve.BuiltIn():
		b.addPart(coordinate, int(sketch.YAxis-curve), 1, b.At(point))
	default:
		b.leftOf(1, b.At(point), curve)
	}
	b.end(0, noWrap)
}

func (b *Builder) parallel(first, second sketch.Ref) {
	if b.Space == 2 {
		b.between(angle, 0, 1, first, second, false)
		b.end(0, halfTurn)
		return
	}
	for axis := range 2 {
		b.between(skew, axis, 1, first, second, false)
		b.end(0, noWrap)
	}
}

// tangent compares directions where the curves share a point. There, "distance
// equals radius" has no gradient, and would seem both redundant and loose.
func (b *Builder) tangent(curve, round sketch.Ref) {
	b.readsRelations = true
	from, to, square := b.center(curve), int32(0), 0.0
	isLine := b.Sketch.Shape(curve) == sketch.Line
	if isLine {
		from, to = b.Ends(curve)
		square = math.Pi / 2
	}
	var best term
	least, joint := math.Inf(1), !isLine
	for _, point := range b.sharedPoints(curve, round) {
		if !isLine {
			to = b.At(point)
		}
		if isLine && b.endsAt(curve, point) {
			joint = true
			b.markSmooth(curve)
		}
		b.add(angle, 1, from, to, b.center(round), b.At(point))
		if off := math.Abs(math.Remainder(b.present(b.open)-square, math.Pi)); off < least {
			best, least = b.terms[b.open], off
		}
		b.terms = b.terms[:b.open]
	}
	if math.IsInf(least, 1) {
		b.gap(curve, round)
		b.end(0, noWrap)
		return
	}
	b.terms = append(b.terms, best)
	if !joint {
		b.end(square, halfTurn)
		return
	}
	// A joint keeps its sense: half a turn on, it is a cusp.
	if b.choose(math.Abs(math.Remainder(b.present(b.open)-square, 2*math.Pi)) > math.Pi/2) {
		square += math.Pi
	}
	b.end(square, fullTurn)
}
