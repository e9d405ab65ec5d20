package files

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch"
	"strut/sketch/geom"
)

// The flags of a spline.
const (
	splineClosed   = 1
	splineRational = 4
	splinePlanar   = 8
)

// dxfSpline is the lists of a SPLINE.
type dxfSpline struct {
	knots, weights []float64
	control, fit   []r3.Vec
	tangents       [2]r3.Vec
}

// field returns where a group's number goes, or nil if it is not in a list.
func (s *dxfSpline) field(code int) *float64 {
	number := func(list *[]float64) *float64 {
		*list = append(*list, 0)
		return &(*list)[len(*list)-1]
	}
	coordinate := func(list *[]r3.Vec) *float64 {
		if code < 20 || len(*list) == 0 {
			*list = append(*list, r3.Vec{})
		}
		return component(&(*list)[len(*list)-1], code/10)
	}
	switch code {
	case 40:
		return number(&s.knots)
	case 41:
		return number(&s.weights)
	case 10, 20, 30:
		return coordinate(&s.control)
	case 11, 21, 31:
		return coordinate(&s.fit)
	case 12, 22, 32, 13, 23, 33:
		return component(&s.tangents[code%10-2], code/10)
	}
	return nil
}

// ellipse adds the unit circle of a system that does not keep circles, or the part of it between two angles in degrees.
func (m *dxfImport) ellipse(frame affine, from, to float64, whole bool) {
	if whole {
		m.ellipseBetween(frame, nil)
		return
	}
	m.ellipseBetween(frame, func() (start, end sketch.Ref) {
		return m.point(frame.point(heading(from))), m.point(frame.point(heading(to)))
	})
}

// spline adds one by its control points, or failing those through its fit points. One that defines no curve is left out with the reason.
func (m *dxfImport) spline(e *dxfEntity, frame affine) {
	net, places, err := e.spline.byControl(e.rows)
	if len(e.spline.control) == 0 {
		net, places, err = e.spline.byFit(e.flags&splineClosed != 0)
	}
	if err != nil {
		m.leftOut["faulty SPLINE ("+err.Error()+")"]++
		return
	}
	refs := make([]sketch.Ref, len(places))
	for i, at := range places {
		if refs[i] = refs[0]; i == 0 || i != len(net.Points)-1 || at != places[0] {
			refs[i] = m.point(frame.point(at))
		}
	}
	if copy(net.Points, refs); len(refs) > len(net.Points) {
		net.Handles = [2]sketch.Ref(refs[len(net.Points):])
	}
	m.addSpline(net)
}

// byControl returns a net with room for its points, and their places. A periodic spline is closed; any other is clamped to its ends.
func (s *dxfSpline) byControl(degree int) (sketch.Net, []r3.Vec, error) {
	count := len(s.control)
	net := sketch.Net{Points: make([]sketch.Ref, count), Degree: degree, Knots: s.knots, Weights: s.weights}
	if len(s.weights) > 0 && slices.Min(s.weights) == slices.Max(s.weights) && s.weights[0] > 0 {
		net.Weights = nil
	}
	if degree == 0 {
		net.Degree = min(3, max(1, count-1))
	}
	if err := net.Check(); err != nil {
		return net, nil, err
	}
	basis := geom.ControlBasis(count, net.Degree, net.Knots, net.Weights, false)
	if basis.Clamped() {
		return net, s.control, nil
	}
	if closed, periodic := s.period(net); periodic {
		return closed, s.control[:len(closed.Points)], nil
	}
	// Clamping is linear, so the heights go through it as a second curve.
	var plan, heights []r2.Vec
	for _, p := range s.control {
		plan, heights = append(plan, geom.Flat(p)), append(heights, r2.Vec{X: p.Z})
	}
	clamped, places := basis.Spline(plan).NURBS(), []r3.Vec(nil)
	for i, height := range basis.Spline(heights).NURBS().Control {
		places = append(places, r3.Vec{X: clamped.Control[i].X, Y: clamped.Control[i].Y, Z: height.X})
	}
	net.Points, net.Knots, net.Weights = make([]sketch.Ref, len(places)), clamped.Knots, clamped.Weights
	return net, places, net.Check()
}

// period returns the closed form of a spline whose last control points, weights and knot spans repeat its first.
func (s *dxfSpline) period(open sketch.Net) (closed sketch.Net, periodic bool) {
	degree, count := open.Degree, len(open.Points)-open.Degree
	closed = sketch.Net{Points: open.Points[:count], Degree: degree, Knots: open.Knots[degree : degree+count+1], Closed: true}
	if open.Weights != nil {
		closed.Weights = open.Weights[:count]
	}
	periodic = closed.Check() == nil && slices.Equal(s.control[:degree], s.control[count:]) && (open.Weights == nil || slices.Equal(open.Weights[:degree], open.Weights[count:]))
	span := closed.Knots[count] - closed.Knots[0]
	for i := 1; i < 2*degree; i++ {
		periodic = periodic && math.Abs(open.Knots[i+count]-open.Knots[i]-span) <= geom.Rounding*span
	}
	return closed, periodic
}

// byFit is byControl for fit points, as AutoCAD joins them: by their chords, with the tangents
// that are given, and otherwise no curvature at an end. Two handles follow the points of an open spline.
func (s *dxfSpline) byFit(closed bool) (sketch.Net, []r3.Vec, error) {
	places := slices.Compact(slices.Clone(s.fit))
	if last := len(places) - 1; closed && last > 0 && places[last] == places[0] {
		places = places[:last]
	}
	net := sketch.Net{Points: make([]sketch.Ref, len(places)), Degree: 3, Through: true, Closed: closed && len(places) > 2}
	if err := net.Check(); err != nil {
		return net, nil, err
	}
	var plan []r2.Vec
	for _, p := range places {
		plan = append(plan, geom.Flat(p))
	}
	if net.Knots = geom.Spacing(plan, net.Closed, 1); net.Closed {
		return net, places, net.Check()
	}
	last, endings := len(plan)-1, [2]geom.Ending{geom.Natural, geom.Natural}
	for end, tangent := range s.tangents {
		if from, next := plan[end*last], plan[1+end*(last-2)]; geom.Flat(tangent) != (r2.Vec{}) {
			endings[end] = geom.Handled
			plan = append(plan, geom.Along(from, geom.Direction(r2.Vec{}, geom.Flat(tangent)), float64(1-2*end)*geom.Distance(from, next)/3))
		}
	}
	control := geom.FitBasis(last+1, net.Knots, false, endings).Spline(plan).Unwrapped().Control
	for end, handle := range [...]r2.Vec{control[1], control[len(control)-2]} {
		places = append(places, r3.Vec{X: handle.X, Y: handle.Y, Z: places[end*last].Z})
	}
	return net, places, net.Check()
}

// spline writes the control points of a spline, clamped, as every reader takes them.
func (w *dxfWriter) spline(n geom.NURBS, closed bool, pen dxfPen) {
	flags := splinePlanar
	if closed {
		flags |= splineClosed
	}
	if n.Weights != nil {
		flags |= splineRational
	}
	w.begin("SPLINE", "AcDbSpline", pen)
	w.tags(210, world.z, 70, flags, 71, n.Degree, 72, len(n.Knots), 73, len(n.Control), 74, 0)
	for _, knot := range n.Knots {
		w.tags(40, knot)
	}
	for _, weight := range n.Weights {
		w.tags(41, weight)
	}
	for _, p := range n.Control {
		w.tags(10, p)
	}
}

// ellipse writes one by its longer axis, as DXF asks.
func (w *dxfWriter) ellipse(e geom.Ellipse, pen dxfPen) {
	major, ratio, from := e.Major, e.Minor/r2.Norm(e.Major), e.From
	if ratio > 1 {
		major, ratio, from = e.Across(), 1/ratio, from-geom.Turn/4
	}
	from, to := geom.Positive(from), geom.Positive(from+e.Sweep)
	if e.Sweep >= geom.Turn-geom.Rounding {
		from, to = 0, geom.Turn
	}
	w.begin("ELLIPSE", "AcDbEllipse", pen)
	w.tags(10, e.Center, 11, major, 210, world.z, 40, ratio, 41, from, 42, to)
}
