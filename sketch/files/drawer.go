package files

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch"
	"strut/sketch/geom"
)

// drawer adds the curves of a drawing that has no constraints, seen from above.
type drawer struct {
	draft     *sketch.Draft
	leftOut   tally
	style     sketch.Entity // of the entity in hand
	extras    map[sketch.Style]*sketch.Extra
	low, high float64 // heights met
}

func newDrawer(unit sketch.Unit) drawer {
	return drawer{draft: sketch.New(unit).Edit(), leftOut: tally{}, extras: map[sketch.Style]*sketch.Extra{}, low: math.Inf(1), high: math.Inf(-1)}
}

// use sets the style of what is added next.
func (m *drawer) use(style sketch.Style, construction bool) {
	extra, known := m.extras[style]
	if !known {
		extra = style.Extra()
		m.extras[style] = extra
	}
	m.style = sketch.Entity{Extra: extra, Construction: construction}
}

func (m *drawer) add(shape sketch.Shape, center, start, end sketch.Ref) sketch.Ref {
	e := m.style
	e.Shape, e.Center, e.Start, e.End = shape, center, start, end
	return m.draft.Add(e)
}

func (m *drawer) addSpline(net sketch.Net) sketch.Ref {
	e := m.style
	e.Shape, e.Net = sketch.Spline, &net
	return m.draft.Add(e)
}

func (m *drawer) point(at r3.Vec) sketch.Ref {
	m.low, m.high = min(m.low, at.Z), max(m.high, at.Z)
	return m.draft.AddPoint(geom.Flat(at))
}

// keepsCircles reports whether a system's circles are circles from above, within a share of their size, and whether it mirrors them.
func keepsCircles(frame affine, within float64) (keeps, mirrors bool) {
	x, y := geom.Flat(frame.x), geom.Flat(frame.y)
	size := r2.Norm2(x)
	return math.Abs(r2.Norm2(y)-size) <= within*size && math.Abs(r2.Dot(x, y)) <= within*size, r2.Cross(x, y) < 0
}

// principalAxes returns a system's unit circle as an ellipse seen from above: its longer half-axis, and the length of the other.
func principalAxes(frame affine) (major r2.Vec, minor float64) {
	// The system's axes are conjugate half-diameters; the ellipse's own lie where the spoke is longest.
	x, y := geom.Flat(frame.x), geom.Flat(frame.y)
	turn := geom.Polar(math.Atan2(2*r2.Dot(x, y), r2.Norm2(x)-r2.Norm2(y)) / 2)
	major = geom.Along(r2.Scale(turn.X, x), y, turn.Y)
	return major, math.Abs(r2.Cross(x, y)) / r2.Norm(major)
}

// ellipseBetween adds the unit circle of a system, and if there are ends only what runs counter-clockwise between them in that system.
func (m *drawer) ellipseBetween(frame affine, ends func() (start, end sketch.Ref)) sketch.Ref {
	center := geom.Flat(frame.origin)
	major, minor := principalAxes(frame)
	if !(minor > geom.Rounding*r2.Norm(major)) || r2.Add(center, major) == center {
		m.leftOut["ELLIPSE of no width"]++
		return 0
	}
	e := m.style
	e.Shape, e.Center, e.Major = sketch.Ellipse, m.point(frame.origin), m.point(r3.Add(frame.origin, geom.Lift(major)))
	if ends != nil {
		if e.Start, e.End = ends(); r2.Cross(geom.Flat(frame.x), geom.Flat(frame.y)) < 0 {
			e.Start, e.End = e.End, e.Start
		}
	}
	ellipse := m.draft.Add(e)
	m.draft.SetScalar(ellipse, minor)
	return ellipse
}
