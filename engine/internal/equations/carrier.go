package equations

import (
	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/geom"
)

// carrier says which unknowns a point or a whole curve is made of.
type carrier struct {
	shape sketch.Shape
	// points are a point itself, a line's ends, a centre and then an arc's start or an ellipse's major point, or all of a spline's.
	points []int32
	scalar int32   // a radius or a minor half-axis; zero if it has none
	ends   []int32 // of an elliptic arc
	basis  *geom.Basis
}

func (s *System) newCarrier(r sketch.Ref) *carrier {
	e := s.Sketch.Entity(r)
	c := &carrier{shape: e.Shape}
	if e.Shape.Scalar() != "" {
		c.scalar = s.At(r)
	}
	switch e.Shape {
	case sketch.Point:
		c.points = []int32{s.At(r)}
	case sketch.Line:
		from, to := s.Ends(r)
		c.points = []int32{from, to}
	default:
		for p := range e.Points() {
			c.points = append(c.points, s.At(p))
		}
	}
	if e.Shape == sketch.Spline {
		c.basis = e.Net.Basis()
	} else if len(c.points) > 2 {
		c.points, c.ends = c.points[:2], c.points[2:]
	}
	return c
}

func (b *Builder) carrier(r sketch.Ref) *carrier {
	if b.carriers[r] == nil {
		if b.carriers == nil {
			b.carriers = map[sketch.Ref]*carrier{}
		}
		b.carriers[r] = b.newCarrier(r)
	}
	return b.carriers[r]
}

func flat(x Pose, at int32) r2.Vec { return r2.Vec{X: x[at], Y: x[at+1]} }

// tracer evaluates curve terms at one pose after another.
type tracer struct {
	x      Pose
	curves map[*carrier]geom.Smooth // at x
	// gradient gathers that of one term, by place in a Pose; nil if only values are wanted.
	gradient           Pose
	byControl, byPoint []r2.Vec
	// met has, by curve term, its contact where its row last held, and found that at x. Without them a search starts at the stored one.
	met, found []contact
	// anywhere takes each contact where it is nearest to holding, on whichever side.
	anywhere bool
}

func (t *tracer) moveTo(x Pose) {
	t.x = x
	clear(t.curves)
}

// curve is the whole of an ellipse or spline.
func (t *tracer) curve(c *carrier) geom.Smooth {
	curve := t.curves[c]
	if curve != nil {
		return curve
	}
	if c.shape == sketch.Ellipse {
		curve = geom.EllipseAbout(flat(t.x, c.points[0]), flat(t.x, c.points[1]), t.x[c.scalar])
	} else {
		t.byPoint = t.byPoint[:0]
		for _, at := range c.points {
			t.byPoint = append(t.byPoint, flat(t.x, at))
		}
		curve = c.basis.Spline(t.byPoint)
	}
	if t.curves == nil {
		t.curves = map[*carrier]geom.Smooth{}
	}
	t.curves[c] = curve
	return curve
}

func (t *tracer) line(c *carrier) geom.Segment {
	return geom.Join(flat(t.x, c.points[0]), flat(t.x, c.points[1]))
}

// jet is that of a line, an ellipse or a spline at a parameter. A point or a circle gives its centre.
func (t *tracer) jet(c *carrier, at float64) geom.Jet {
	switch {
	case c.shape.FreeForm():
		return t.curve(c).Jet(at)
	case c.shape == sketch.Line:
		line := t.line(c)
		return geom.Jet{line.At(at), r2.Sub(line.B, line.A)}
	}
	return geom.Jet{flat(t.x, c.points[0])}
}

// radius is that of a circle or arc, and zero for anything else.
func (t *tracer) radius(c *carrier) float64 {
	switch c.shape {
	case sketch.Circle:
		return t.x[c.scalar]
	case sketch.Arc:
		return t.line(c).Length()
	}
	return 0
}

func (t *tracer) pullPoint(at int32, by r2.Vec) {
	t.gradient[at] += by.X
	t.gradient[at+1] += by.Y
}

func (t *tracer) pullSpan(c *carrier, by r2.Vec) {
	t.pullPoint(c.points[0], r2.Scale(-1, by))
	t.pullPoint(c.points[1], by)
}

func (t *tracer) pullRadius(c *carrier, by float64) {
	switch c.shape {
	case sketch.Circle:
		t.gradient[c.scalar] += by
	case sketch.Arc:
		t.pullSpan(c, r2.Scale(by, t.line(c).Direction()))
	}
}

// pull adds the gradient of the product of a jet with another, at a fixed parameter.
func (t *tracer) pull(c *carrier, at float64, times geom.Jet) {
	t.pullEach(c, func(pull func(float64, geom.Jet)) { pull(at, times) })
}

// pullEach is pull at any number of parameters, for the price of one pass over a spline's points.
func (t *tracer) pullEach(c *carrier, each func(pull func(at float64, times geom.Jet))) {
	if c.shape != sketch.Spline {
		each(func(at float64, times geom.Jet) {
			if t.pullPoint(c.points[0], times[0]); c.shape == sketch.Line {
				t.pullSpan(c, geom.Along(times[1], times[0], at))
			} else if c.shape == sketch.Ellipse {
				t.pullAxes(c, at, times)
			}
		})
		return
	}
	t.byControl, t.byPoint = zeroed(t.byControl, c.basis.Controls()), zeroed(t.byPoint, len(c.points))
	each(func(at float64, times geom.Jet) { c.basis.Pull(t.byControl, at, times) })
	c.basis.Gather(t.byPoint, t.byControl)
	for i, at := range c.points {
		t.pullPoint(at, t.byPoint[i])
	}
}

func zeroed(room []r2.Vec, count int) []r2.Vec { return append(room[:0], make([]r2.Vec, count)...) }

// pullAxes is the part of pull that an ellipse owes to its two half-axes.
func (t *tracer) pullAxes(c *carrier, at float64, times geom.Jet) {
	turn := geom.Polar(geom.Turn * at)
	even, odd := geom.Along(times[0], times[2], -geom.Turn*geom.Turn), r2.Scale(geom.Turn, times[1])
	byMajor, byAcross := geom.Along(r2.Scale(turn.X, even), odd, -turn.Y), geom.Along(r2.Scale(turn.Y, even), odd, turn.X)
	major := t.line(c)
	axis := major.Direction()
	t.pullSpan(c, geom.Along(byMajor, geom.Left(axis), -t.x[c.scalar]*perLength(major.Length())*r2.Dot(byAcross, axis)))
	t.gradient[c.scalar] += r2.Dot(byAcross, geom.Left(axis))
}

// pullAtFoot is pull at a parameter that follows the foot of a place, and returns the gradient by that place.
// rate is that of the product by the parameter.
func (t *tracer) pullAtFoot(c *carrier, at float64, place r2.Vec, times geom.Jet, rate float64) (byPlace r2.Vec) {
	if rate != 0 && (at > 0 && at < 1 || t.curve(c).Endless()) {
		jet := t.jet(c, at)
		off := r2.Sub(jet[0], place)
		if firmness := r2.Norm2(jet[1]) + r2.Dot(off, jet[2]); firmness > degenerate*degenerate {
			byPlace = r2.Scale(rate/firmness, jet[1])
			times[0], times[1] = r2.Sub(times[0], byPlace), geom.Along(times[1], off, -rate/firmness)
		}
	}
	t.pull(c, at, times)
	return byPlace
}

// turnRate is the gradient of a vector's direction.
func turnRate(v r2.Vec) r2.Vec {
	rate := perLength(r2.Norm(v))
	return r2.Scale(rate*rate, geom.Left(v))
}

// Rim returns a function that measures how far a place lies to the left of an ellipse or spline, and
// tells visit how that changes with each unknown. It follows one foot as the place and the pose move.
func (s *System) Rim(curve sketch.Ref, x Pose, place r2.Vec) func(x Pose, place r2.Vec, visit func(at int32, rate float64)) float64 {
	c, t := s.newCarrier(curve), &tracer{x: x, gradient: s.NewPose()}
	foot := t.curve(c).Param(place)
	return func(x Pose, place r2.Vec, visit func(int32, float64)) float64 {
		t.moveTo(x)
		foot = geom.Downhill(t.curve(c), geom.Approach(t.curve(c), place), foot)
		normal := geom.Left(geom.HeadingAt(t.curve(c), foot))
		t.pull(c, foot, geom.Jet{r2.Scale(-1, normal)})
		for _, at := range c.places(nil) {
			visit(at, t.gradient[at])
			t.gradient[at] = 0
		}
		return r2.Dot(normal, r2.Sub(place, t.jet(c, foot)[0]))
	}
}

// places appends the place of each unknown of the whole curve.
func (c *carrier) places(to []int32) []int32 {
	for _, at := range c.points {
		to = append(to, at, at+1)
	}
	if c.scalar != 0 {
		to = append(to, c.scalar)
	}
	return to
}
