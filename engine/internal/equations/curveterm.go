package equations

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/geom"
)

// curveMeasure is a quantity that is taken at some parameter of a curve.
type curveMeasure uint8

const (
	curveGap     curveMeasure = iota // how far the probe is from touching the curve
	curveHeading                     // the curve's direction, at the foot of the probe if there is one
	curveBend                        // its curvature there
	curveLength
	// The parts of a gap, with the contact pinned to one parameter of a spline.
	pinnedAside
	pinnedSlip
	pinnedSkew
)

// curveTerm is what a term of the op [traced] measures.
//
// Its parameters are no unknowns of the system. They are searched for at each pose, and a gap is
// stationary in them, so they add nothing to its gradient and count in neither the DOF nor the excess.
type curveTerm struct {
	measure      curveMeasure
	curve, probe *carrier
	stored       contact
}

// addCurveTerm adds a term with each coordinate that it reads as an operand. A parameter may slide into any span of a spline, so that is all of them.
func (b *Builder) addCurveTerm(factor float64, c curveTerm) {
	places := c.curve.places(nil)
	if c.probe != nil {
		places = c.probe.places(places)
	}
	for i := 0; i < len(c.curve.ends) && c.measure == curveLength; i++ {
		places = append(places, c.curve.ends[i], c.curve.ends[i]+1)
	}
	b.add(traced, factor, places...)
	b.curveTerms = append(b.curveTerms, c)
	if b.terms[len(b.terms)-1].guide = int32(len(b.curveTerms)); c.curve.shape == sketch.Line {
		b.axes = append(b.axes, [2]int32(c.curve.points))
	}
}

// add is [term.add] for a curve term, at the tracer's pose.
func (t *tracer) add(s *System, term *term, on []operand, jacobian []float64, weight float64) (value, size float64) {
	index := term.guide - 1
	c := &s.curveTerms[index]
	at := c.stored
	if t.met != nil {
		at = t.met[index]
	}
	switch c.measure {
	case curveGap:
		at = t.track(c, at)
		value = t.gap(c, at, t.gradient != nil)
	case pinnedAside, pinnedSlip, pinnedSkew:
		if c.probe.shape.FreeForm() {
			at.foot = t.foot(c.curve, t.curve(c.probe).At(at.along), at.foot)
		}
		value = t.gap(c, at, t.gradient != nil)
	case curveLength:
		value = t.length(c.curve)
	default:
		if c.probe != nil {
			at = t.track(c, at)
		}
		value = t.shape(c, at.foot)
	}
	if t.found != nil {
		t.found[index] = at
	}
	if c.measure != curveHeading {
		size = 1 // the curvature of a straight spline has only rounding for a gradient
	}
	for i := 0; i < len(on) && t.gradient != nil; i++ {
		rate := t.gradient[on[i].at]
		jacobian[on[i].slot] += weight * rate
		if t.gradient[on[i].at] = 0; math.Abs(rate) > size && on[i].at >= Fixed {
			size = math.Abs(rate)
		}
	}
	return value, size
}

// gap is how far the probe is to the left of touching the curve. Where a search has ended
// at the end of a spline, it also counts by how much the two slip past each other there.
func (t *tracer) gap(c *curveTerm, at contact, pull bool) float64 {
	const lever = 0.1 // the share of the piece at which an angle counts as a length
	curve, probe := t.jet(c.curve, at.foot), t.jet(c.probe, at.along)
	along, between := t.heading(c.curve, at.foot, curve), r2.Sub(probe[0], curve[0])
	aside, slip, skew := r2.Cross(along, between), r2.Dot(along, between), 0.0
	var probeAlong r2.Vec
	if c.probe.shape.FreeForm() {
		probeAlong = t.heading(c.probe, at.along, probe)
		skew = lever * r2.Cross(along, probeAlong)
	}
	value := aside - at.side*t.radius(c.probe)
	byGap, bySlip, bySkew := 1.0, 0.0, 0.0
	switch {
	case c.measure == pinnedSlip:
		value, byGap, bySlip = slip, 0, 1
	case c.measure == pinnedSkew:
		value, byGap, bySkew = skew, 0, 1
	case c.measure == curveGap && math.Abs(slip)+math.Abs(skew) > 10*degenerate*(1+1e-3*r2.Norm(curve[0])):
		miss := math.Copysign(math.Sqrt(value*value+slip*slip+skew*skew), value)
		value, byGap, bySlip, bySkew = miss, value/miss, slip/miss, skew/miss
	}
	if pull {
		force := geom.Along(r2.Scale(byGap, geom.Left(along)), along, bySlip)
		twist := bySkew * lever * r2.Dot(along, probeAlong)
		times := geom.Jet{r2.Scale(-1, force), r2.Scale(bySlip*aside-byGap*slip-twist, turnRate(curve[1]))}
		force = r2.Add(force, t.pullAtFoot(c.curve, at.foot, probe[0], times, -twist*r2.Dot(turnRate(curve[1]), curve[2])))
		t.pull(c.probe, at.along, geom.Jet{force, r2.Scale(twist, turnRate(probe[1]))})
		t.pullRadius(c.probe, -at.side*byGap)
	}
	return value
}

// heading is the unit direction of a jet.
func (t *tracer) heading(c *carrier, at float64, jet geom.Jet) r2.Vec {
	if c.shape == sketch.Spline && r2.Norm2(jet[1]) < degenerate*degenerate {
		return geom.HeadingAt(t.curve(c), at)
	}
	return geom.Direction(r2.Vec{}, jet[1])
}

// shape is a curve's heading or curvature.
func (t *tracer) shape(c *curveTerm, at float64) (value float64) {
	if c.curve.shape == sketch.Arc {
		if value = perLength(t.radius(c.curve)); t.gradient != nil {
			t.pullRadius(c.curve, -value*value)
		}
		return value
	}
	jet := t.jet(c.curve, at)
	value, times := geom.Bearing(r2.Vec{}, t.heading(c.curve, at, jet)), geom.Jet{1: turnRate(jet[1])}
	if c.measure == curveBend {
		over := perLength(r2.Norm(jet[1]))
		cube := over * over * over
		value = r2.Cross(jet[1], jet[2]) * cube
		times = geom.Jet{1: geom.Along(r2.Scale(-cube, geom.Left(jet[2])), jet[1], -3*value*over*over), 2: r2.Scale(cube, geom.Left(jet[1]))}
	}
	switch {
	case t.gradient == nil:
	case c.probe == nil:
		t.pull(c.curve, at, times)
	default:
		// Only an ellipse's curvature is taken at a foot, and its third derivative lies along its first.
		point := c.probe.points[0]
		t.pullPoint(point, t.pullAtFoot(c.curve, at, flat(t.x, point), times, r2.Dot(times[1], jet[2])))
	}
	return value
}

func (t *tracer) length(c *carrier) (length float64) {
	curve, from, share := t.curve(c), 0.0, 1.0
	if c.ends != nil {
		from = curve.Param(flat(t.x, c.ends[0]))
		share = geom.Sweep(math.Remainder(geom.Turn*(curve.Param(flat(t.x, c.ends[1]))-from), geom.Turn)) / geom.Turn
		curve = curve.Part(from, from+share).(geom.Smooth)
	}
	if t.gradient == nil {
		return curve.Length()
	}
	t.pullEach(c, func(pull func(float64, geom.Jet)) {
		length = geom.Integrate(curve, func(at, weight float64, velocity r2.Vec) {
			pull(from+share*at, geom.Jet{1: r2.Scale(weight*share, geom.Direction(r2.Vec{}, velocity))})
		})
	})
	for end, point := range c.ends {
		at := from + float64(end)*share
		t.pullPoint(point, t.pullAtFoot(c, at, flat(t.x, point), geom.Jet{}, float64(2*end-1)*r2.Norm(t.jet(c, at)[1])))
	}
	return length
}
