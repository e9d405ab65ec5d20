package files

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch"
	"strut/sketch/geom"
)

// fcSpline is a B-spline as FreeCAD and its shape files have it.
type fcSpline struct {
	degree   int
	periodic bool
	poles    []r3.Vec
	weights  []float64
	knots    []fcKnot
}

type fcKnot struct {
	value   float64
	repeats int
}

// net has room for the points.
func (s fcSpline) net() sketch.Net {
	net := sketch.Net{Points: make([]sketch.Ref, len(s.poles)), Degree: s.degree, Closed: s.periodic}
	for i, knot := range s.knots {
		if i == 0 && s.periodic {
			knot.repeats = 1 // the rest are those of the last
		}
		net.Knots = append(net.Knots, slices.Repeat([]float64{knot.value}, min(max(knot.repeats, 0), geom.MaxDegree+1))...)
	}
	if slices.ContainsFunc(s.weights, func(w float64) bool { return w != s.weights[0] }) {
		net.Weights = s.weights
	}
	return net
}

// The bits of a geometry's mode, counted from the end of their text.
const fcConstructionBit = 2

func isConstruction(g *element) bool {
	for _, extension := range g.child("GeoExtensions").all("GeoExtension") {
		if mode := extension.attr("geometryModeFlags"); len(mode) >= fcConstructionBit && mode[len(mode)-fcConstructionBit] == '1' {
			return true
		}
	}
	return g.child("Construction").attr("value") == "1"
}

// geometry adds an entry of a list; zero if it is left out.
func (m *fcImport) geometry(g *element) sketch.Ref {
	for _, e := range g.children {
		from, to := m.number(e, "StartAngle"), m.number(e, "EndAngle")
		switch kind := e.Name.Local; kind {
		case "GeomPoint":
			return m.lonePoint(m.place(e, ""))
		case "LineSegment":
			return m.add(sketch.Line, 0, m.point(m.place(e, "Start")), m.point(m.place(e, "End")))
		case "Circle", "ArcOfCircle":
			return m.circular(m.rim(e, "Radius", "Radius"), from, to, kind == "Circle")
		case "Ellipse", "ArcOfEllipse":
			return m.elliptic(m.rim(e, "MajorRadius", "MinorRadius"), from, to, kind == "Ellipse")
		case "ArcOfHyperbola":
			return m.hyperbola(m.rim(e, "MajorRadius", "MinorRadius"), from, to)
		case "ArcOfParabola":
			return m.parabola(m.rim(e, "Focal", "Focal"), from/m.number(e, "Focal"), to/m.number(e, "Focal"))
		case "BSplineCurve":
			s := fcSpline{degree: int(m.number(e, "Degree")), periodic: m.number(e, "IsPeriodic") != 0}
			for _, pole := range e.all("Pole") {
				s.poles, s.weights = append(s.poles, m.place(pole, "")), append(s.weights, m.number(pole, "Weight"))
			}
			for _, knot := range e.all("Knot") {
				s.knots = append(s.knots, fcKnot{m.number(knot, "Value"), int(m.number(knot, "Mult"))})
			}
			return m.spline(s.net(), s.poles)
		}
	}
	m.leftOut[strings.TrimPrefix(g.attr("type"), "Part::Geom")+" geometry"]++
	return 0
}

func (m *fcImport) lonePoint(at r3.Vec) sketch.Ref {
	point := m.add(sketch.Point, 0, 0, 0)
	m.draft.Move(point, geom.Flat(at))
	return point
}

// rim is the system of a conic, scaled by two of its attributes.
func (m *fcImport) rim(e *element, along, across string) affine {
	side, x := 1.0, geom.Polar(m.number(e, "AngleXU"))
	if m.number(e, "NormalZ") < 0 {
		side = -1
	}
	return affine{x: r3.Scale(m.number(e, along), r3.Vec{X: side * x.X, Y: x.Y}), y: r3.Scale(m.number(e, across), r3.Vec{X: -side * x.Y, Y: x.X}), origin: m.place(e, "Center")}
}

func onRim(rim affine, angle float64) r3.Vec { return rim.point(geom.Lift(geom.Polar(angle))) }

func (m *fcImport) circular(rim affine, from, to float64, whole bool) sketch.Ref {
	if whole {
		circle := m.add(sketch.Circle, m.point(rim.origin), 0, 0)
		m.draft.SetScalar(circle, r2.Norm(geom.Flat(rim.x)))
		return circle
	} else if _, mirrors := keepsCircles(rim, 0); mirrors {
		from, to = to, from
	}
	return m.add(sketch.Arc, m.point(rim.origin), m.point(onRim(rim, from)), m.point(onRim(rim, to)))
}

func (m *fcImport) elliptic(rim affine, from, to float64, whole bool) sketch.Ref {
	if whole {
		return m.ellipseBetween(rim, nil)
	}
	return m.ellipseBetween(rim, func() (start, end sketch.Ref) { return m.point(onRim(rim, from)), m.point(onRim(rim, to)) })
}

// hyperbola adds a part of (cosh t, sinh t) in a system.
func (m *fcImport) hyperbola(frame affine, from, to float64) sketch.Ref {
	at, weight := func(t float64) r3.Vec { return r3.Vec{X: math.Cosh(t), Y: math.Sinh(t)} }, math.Cosh((to-from)/2)
	return m.conic(frame, weight, at(from), r3.Scale(1/weight, at((from+to)/2)), at(to))
}

// parabola adds a part of (t²/4, t) in a system.
func (m *fcImport) parabola(frame affine, from, to float64) sketch.Ref {
	return m.conic(frame, 1, r3.Vec{X: from * from / 4, Y: from}, r3.Vec{X: from * to / 4, Y: (from + to) / 2}, r3.Vec{X: to * to / 4, Y: to})
}

// conic adds the quadratic spline that is exactly such an arc.
func (m *fcImport) conic(frame affine, weight float64, poles ...r3.Vec) sketch.Ref {
	for i, p := range poles {
		poles[i] = frame.point(p)
	}
	if _, mirrors := keepsCircles(frame, 0); mirrors {
		slices.Reverse(poles)
	}
	m.conics++
	return m.spline(fcSpline{degree: 2, poles: poles, weights: []float64{1, weight, 1}}.net(), poles)
}

func (m *fcImport) spline(net sketch.Net, poles []r3.Vec) sketch.Ref {
	if err := net.Check(); err != nil {
		m.leftOut["faulty spline ("+err.Error()+")"]++
		return 0
	}
	for i, at := range poles {
		net.Points[i] = m.point(at)
	}
	return m.addSpline(net)
}
