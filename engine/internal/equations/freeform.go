package equations

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/geom"
)

// addEllipse adds an ellipse's two half-axes as spans, and a row for each end that keeps it on the curve.
func (b *Builder) addEllipse(r sketch.Ref) {
	e := b.Sketch.Entity(r)
	b.Spans = append(b.Spans, Span{r, b.At(e.Center), b.At(e.Major)}, Span{r, b.At(r), -1})
	if b.axes = append(b.axes, [2]int32{b.At(e.Center), b.At(e.Major)}); e.Start == 0 {
		return
	}
	for _, end := range slices.Compact([]sketch.Ref{e.Start, e.End}) {
		if b.axes = append(b.axes, [2]int32{b.At(e.Center), b.At(end)}); end != e.Major {
			b.touch(end, r)
			b.endOwn(r)
		}
	}
}

// atStored returns a tracer at the pose being built at.
func (b *Builder) atStored() *tracer {
	b.tracer.x = b.Stored // it grows, but what it has stays
	return &b.tracer
}

// touch adds the gap between an ellipse or spline and a point or another curve.
// Of the places where they might touch, it takes the nearest to what is drawn of both.
func (b *Builder) touch(other, freeForm sketch.Ref) {
	c, t := curveTerm{measure: curveGap, curve: b.carrier(freeForm), probe: b.carrier(other)}, b.atStored()
	if c.probe.shape == sketch.Line {
		c.curve, c.probe = c.probe, c.curve
	}
	if c.probe.shape == sketch.Point {
		c.stored = contact{foot: t.foot(c.curve, flat(t.x, c.probe.points[0]), math.NaN()), sense: 1}
		b.addCurveTerm(1, c)
		return
	}
	undrawn := func(at contact) float64 {
		place := t.jet(c.curve, at.foot)[0]
		if c.curve.shape == sketch.Line {
			place = t.jet(c.probe, at.along)[0]
		}
		return b.beyondEnds(other, place) + b.beyondEnds(freeForm, place)
	}
	if c.stored = t.best(&c, undrawn); c.probe.shape.FreeForm() && c.curve.shape.FreeForm() {
		// Round a sharp bend, the foot of the other curve's points jumps. So the sharper is the one that is searched.
		first := c
		c.curve, c.probe = c.probe, c.curve
		c.stored = t.best(&c, undrawn)
		if gain := math.Abs(t.gap(&first, first.stored, false)) - math.Abs(t.gap(&c, c.stored, false)); gain < -touching || gain <= touching && t.bend(&first) >= t.bend(&c) {
			c = first
		}
	}
	if b.choose(false) {
		near := c.stored
		c.stored = t.best(&c, func(at contact) float64 {
			if at.side == near.side && (near.side != 0 || at.sense == near.sense) {
				return math.Inf(1)
			}
			return undrawn(at)
		})
		if near.side != 0 && c.stored.side == 0 {
			c.stored, c.stored.side = near, -near.side // the circle has yet to cross the curve
		}
	}
	b.addCurveTerm(1, c)
}

// Pin adds two rows that make a point, or another curve, touch a spline at one parameter of that.
func (b *Builder) Pin(other, spline sketch.Ref, param float64) {
	c, t, second := curveTerm{curve: b.carrier(spline), probe: b.carrier(other), stored: contact{foot: param}}, b.atStored(), pinnedSlip
	if c.probe.shape == sketch.Line || c.probe.shape.FreeForm() {
		c.curve, c.probe, second = c.probe, c.curve, pinnedSkew
		c.stored = contact{along: param, foot: t.foot(c.curve, t.curve(c.probe).At(param), math.NaN())}
	}
	c.stored = t.sided(&c, c.stored, 1)
	for _, c.measure = range [...]curveMeasure{pinnedAside, second} {
		b.addCurveTerm(1, c)
		b.end(0, noWrap)
	}
}

// beyondEnds is how much farther a place of a Pose is from what is drawn of a curve than from the whole of it.
func (b *Builder) beyondEnds(r sketch.Ref, place r2.Vec) float64 {
	if b.Sketch.Entity(r).Start == 0 || b.Sketch.Shape(r) == sketch.Spline {
		return 0
	}
	curve, at := b.Sketch.Curve(r), r2.Scale(b.Scale, place)
	return (geom.Gap(curve, at) - geom.Gap(curve.Whole(), at)) / b.Scale
}

// site is a point that the relations keep on a curve.
type site struct {
	curve, point sketch.Ref
	param        float64 // on a spline that always has the point there; else NaN
	end          int     // 1 at the curve's end, −1 at its start, else zero
}

// sitesAt lists the ways in which a curve passes a point of it: two, if it both starts and ends there.
func (b *Builder) sitesAt(curve, point sketch.Ref) (sites []site) {
	e, same := b.Sketch.Entity(curve), b.findContacts()
	for i, end := range [...]sketch.Ref{e.Start, e.End} {
		if end != 0 && same.find(end) == same.find(point) {
			if sites = append(sites, site{curve, end, math.NaN(), 2*i - 1}); e.Shape == sketch.Spline {
				sites[len(sites)-1].param = float64(i)
			}
		}
	}
	if sites != nil {
		return sites
	}
	if e.Shape == sketch.Spline && e.Net.Through {
		if i := slices.IndexFunc(e.Net.Points, func(p sketch.Ref) bool { return same.find(p) == same.find(point) }); i >= 0 {
			return []site{{curve, point, e.Net.Basis().Knots()[i], 0}}
		}
	}
	return []site{{curve, point, math.NaN(), 0}}
}

// shapeAt adds a curve's heading or curvature at a site. It returns what a heading lacks, in radians.
func (b *Builder) shapeAt(measure curveMeasure, factor float64, at site) (lacking float64) {
	switch c := b.carrier(at.curve); {
	case c.shape.FreeForm():
		term := curveTerm{measure: measure, curve: c, stored: contact{foot: at.param, sense: 1}}
		if math.IsNaN(at.param) {
			term.probe, term.stored.foot = b.carrier(at.point), b.atStored().foot(c, flat(b.Stored, b.At(at.point)), at.param)
		}
		b.addCurveTerm(factor, term)
	case measure == curveBend && c.shape == sketch.Arc:
		b.addCurveTerm(factor, curveTerm{measure: measure, curve: c})
	case measure == curveBend:
	case c.shape == sketch.Line:
		b.add(heading, factor, c.points...)
	default:
		b.add(heading, factor, c.points[0], b.At(at.point))
		return factor * math.Pi / 2
	}
	return 0
}

// joint is two sites in one place.
type joint [2]site

// kink adds the angle between the curves of a joint, and returns the constant at which they run the same way.
func (b *Builder) kink(j joint) float64 {
	return -b.shapeAt(curveHeading, 1, j[0]) - b.shapeAt(curveHeading, -1, j[1])
}

// jump adds how the curvature changes on the way from one end to the other.
func (b *Builder) jump(j joint) {
	b.shapeAt(curveBend, float64(j[0].end), j[0])
	b.shapeAt(curveBend, float64(j[1].end), j[1])
}

// trial is what some terms would add up to on the stored figure, less the constant that add returns.
func (b *Builder) trial(add func() float64) float64 {
	terms, operands, curveTerms := len(b.terms), len(b.operands), len(b.curveTerms)
	constant := add()
	value := b.present(terms) - constant
	b.terms, b.operands, b.curveTerms = b.terms[:terms], b.operands[:operands], b.curveTerms[:curveTerms]
	return value
}

// chooseJoint picks the smoothest joint of two curves that no older constraint of the kind has made smooth.
// So two curves that close a loop take a second tangency at their other joint.
func (b *Builder) chooseJoint(kind sketch.Kind, first, second sketch.Ref) (best joint, found bool) {
	const tieBreak, taken = 1e-6, 10.0
	b.readsRelations = true
	least := math.Inf(1)
	for _, point := range b.sharedPoints(first, second) {
		for _, one := range b.sitesAt(first, point) {
			for _, other := range b.sitesAt(second, point) {
				j, ends := joint{one, other}, one.end != 0 && other.end != 0
				if first == second && one.end >= other.end || kind == sketch.Curvature && !ends {
					continue
				}
				cost := math.Abs(math.Remainder(b.trial(func() float64 { return b.kink(j) }), math.Pi))
				// Of two smooth joints, a tangency leaves the one whose curvature agrees too.
				if ends {
					jump := tieBreak * min(1, math.Abs(b.trial(func() float64 { b.jump(j); return 0 })))
					if kind == sketch.Tangent {
						jump = -jump
					}
					cost += jump
				}
				if by := b.smoothed[b.jointKey(j)]; by == kind || by == sketch.Curvature {
					cost += taken
				}
				if cost < least {
					best, least, found = j, cost, true
				}
			}
		}
	}
	if found {
		if b.smoothed == nil {
			b.smoothed = map[[3]sketch.Ref]sketch.Kind{}
		}
		b.smoothed[b.jointKey(best)] = max(kind, b.smoothed[b.jointKey(best)])
	}
	return best, found
}

func (b *Builder) jointKey(j joint) [3]sketch.Ref {
	return [3]sketch.Ref{min(j[0].curve, j[1].curve), max(j[0].curve, j[1].curve), b.findContacts().find(j[0].point)}
}

// keepSense watches what would make a smooth joint a cusp by passing through zero: a line that ends there, or a spline's handle.
func (b *Builder) keepSense(j joint) {
	for _, at := range j {
		switch e := b.Sketch.Entity(at.curve); {
		case at.end == 0:
		case e.Shape == sketch.Line:
			b.markSmooth(at.curve)
		case e.Shape == sketch.Spline && e.Net.Handle((at.end+1)/2) == 0:
			b.handles = append(b.handles, Sign{Kind: Handle, Of: at.curve, op: traced, spline: b.carrier(at.curve), end: int8(at.param)})
		case e.Shape == sketch.Spline:
			leg := [2]int32{b.At(at.point), b.At(e.Net.Handle((at.end + 1) / 2))}
			b.axes, b.handles = append(b.axes, leg), append(b.handles, Sign{Kind: Handle, Of: at.curve, op: distance, at: [4]int32{leg[0], leg[1]}})
		}
	}
}

// freeTangent is [Builder.tangent] where the second curve is an ellipse or a spline.
func (b *Builder) freeTangent(curve, freeForm sketch.Ref) {
	j, joined := b.chooseJoint(sketch.Tangent, curve, freeForm)
	if !joined {
		if curve != freeForm {
			b.touch(curve, freeForm)
		}
		b.end(0, noWrap)
		return
	}
	b.keepSense(j)
	smooth := b.kink(j)
	if b.Sketch.Shape(curve) == sketch.Line && j[0].end == 0 {
		b.end(smooth, halfTurn)
		return
	}
	// Two ends that make a corner are rounded off the way that goes on, unless they are drawn as a cusp already.
	const cusp = math.Pi / 6
	limit := math.Pi / 2
	if j[0].end*j[1].end != 0 {
		limit += float64(j[0].end*j[1].end) * (cusp - math.Pi/2)
	}
	if b.choose(math.Abs(math.Remainder(b.present(b.open)-smooth, 2*math.Pi)) > limit) {
		smooth += math.Pi
	}
	b.end(smooth, fullTurn)
}

// curvature makes one curve go on from another. If no relation joins them, it joins their nearest ends too.
func (b *Builder) curvature(first, second sketch.Ref) {
	j, joined := b.chooseJoint(sketch.Curvature, first, second)
	if !joined {
		j = b.nearestEnds(first, second)
		b.coincide(b.At(j[0].point), b.At(j[1].point))
	}
	b.keepSense(j)
	smooth := b.kink(j)
	if j[0].end == j[1].end {
		smooth += math.Pi
	}
	b.end(smooth, fullTurn)
	b.jump(j)
	b.end(0, noWrap)
}

func (b *Builder) nearestEnds(first, second sketch.Ref) (best joint) {
	ends := func(curve sketch.Ref) []site {
		e := b.Sketch.Entity(curve)
		return slices.Concat(b.sitesAt(curve, e.Start), b.sitesAt(curve, e.End))
	}
	least := math.Inf(1)
	for _, one := range ends(first) {
		for _, other := range ends(second) {
			if gap := geom.Distance(b.Sketch.At(one.point), b.Sketch.At(other.point)); gap < least && (first != second || one.end < other.end) {
				best, least = joint{one, other}, gap
			}
		}
	}
	return best
}

// halfAxis adds an ellipse's major half-axis, or its minor one.
func (b *Builder) halfAxis(factor float64, ellipse sketch.Ref, major bool) {
	if e := b.Sketch.Entity(ellipse); major {
		b.add(distance, factor, b.At(e.Center), b.At(e.Major))
	} else {
		b.add(scalar, factor, b.At(ellipse))
	}
}

// equalEllipses pairs the longer axes, whichever of them end at a point.
func (b *Builder) equalEllipses(first, second sketch.Ref) {
	const round = 1e-6 // of the piece: a circle has no longer axis
	excess := func(r sketch.Ref) float64 {
		return b.trial(func() float64 { b.halfAxis(1, r, true); b.halfAxis(-1, r, false); return 0 })
	}
	one, other := excess(first), excess(second)
	crosswise := one*other < 0 && min(math.Abs(one), math.Abs(other)) > round
	for _, major := range [...]bool{true, false} {
		b.halfAxis(1, first, major)
		b.halfAxis(-1, second, major != crosswise)
		b.end(0, noWrap)
	}
}

// equalEnds gives the ends of two elliptic arcs the same angles from their major points.
func (b *Builder) equalEnds(c sketch.Constraint) {
	first, second, sense := b.Sketch.Entity(c.On[0]), b.Sketch.Entity(c.On[1]), -1.0
	if c.Flip {
		second.Start, second.End, sense = second.End, second.Start, 1
	}
	for _, ends := range [...][2]sketch.Ref{{first.Start, second.Start}, {first.End, second.End}} {
		b.add(angle, 1, b.At(first.Center), b.At(first.Major), b.At(first.Center), b.At(ends[0]))
		b.add(angle, sense, b.At(second.Center), b.At(second.Major), b.At(second.Center), b.At(ends[1]))
		b.end(0, fullTurn)
	}
}
