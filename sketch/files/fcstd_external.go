package files

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch"
	"strut/sketch/geom"
)

const (
	fcFirstExternal = -3
	// fcTolerance is the length, in millimetres, below which a projection has shrunk to nothing.
	fcTolerance = 1e-6
	// fcDatumReach is how far, in millimetres, an endless datum is drawn each way.
	fcDatumReach = 100
	fcDefining   = 1 // the flag of an external that is part of the profile
)

// externals adds what the sketch takes from other objects, fixed. Their constraints are the oldest, and so never give way.
func (m *fcImport) externals() {
	add := func(i int, r sketch.Ref) {
		if r != 0 {
			m.refs[fcFirstExternal-i], m.fixes[r] = r, m.draft.FixExternal(r)
			m.hold(r)
		}
	}
	if stored := m.object.geometry("ExternalGeo"); len(stored) >= 2 {
		for i, g := range stored[2:] {
			flags := 0
			for _, extension := range g.child("GeoExtensions").all("GeoExtension") {
				flags |= int(m.number(extension, "Flags"))
			}
			m.use(sketch.Style{}, flags&fcDefining == 0)
			add(i, m.geometry(g))
		}
		return
	}
	m.use(sketch.Style{}, true)
	for i, link := range m.object.properties["ExternalGeometry"].child("LinkSubList").all("Link") {
		var r sketch.Ref
		if source := m.byName[link.attr("obj")]; source != nil {
			r = m.project(source, link.attr("sub"))
		}
		if add(i, r); r == 0 {
			m.leftOut["external geometry that could not be found"]++
		}
	}
}

// project adds a part of another object as the sketch sees it; zero if there is none.
func (m *fcImport) project(source *fcObject, part string) sketch.Ref {
	view := m.placement(m.object).inverse()
	switch datum := view.nest(m.placement(source)); source.kind {
	case "PartDesign::Point":
		return m.lonePoint(datum.origin)
	case "PartDesign::Line":
		return m.straight(datum.point(r3.Vec{Z: -fcDatumReach}), datum.point(r3.Vec{Z: fcDatumReach}))
	case "PartDesign::Plane", "App::Plane":
		normal := geom.Flat(datum.z)
		if r2.Norm(normal) < fcTolerance {
			return 0
		}
		foot, along := r2.Scale(r3.Dot(datum.z, datum.origin)/r2.Norm2(normal), normal), geom.Left(r2.Unit(normal))
		return m.straight(geom.Lift(geom.Along(foot, along, -fcDatumReach)), geom.Lift(geom.Along(foot, along, fcDatumReach)))
	}
	shape, err := source.shape()
	if errors.Is(err, errUnpacksTooLarge) && m.err == nil {
		m.err = err
	}
	part = part[strings.LastIndexByte(part, '.')+1:]
	kind := strings.TrimRight(part, "0123456789")
	number, _ := strconv.Atoi(part[len(kind):])
	switch {
	case err != nil || number < 1:
	case kind == "Vertex" && number <= len(shape.vertices):
		vertex := shape.vertices[number-1]
		return m.lonePoint(view.point(vertex.frame.point(vertex.at)))
	case kind == "Edge" && number <= len(shape.edges) && shape.edges[number-1].curve > 0:
		edge := shape.edges[number-1]
		return m.edge(shape.curves[edge.curve-1], view.nest(edge.frame), edge.from, edge.to)
	}
	return 0
}

func (m *fcImport) straight(from, to r3.Vec) sketch.Ref {
	if geom.Distance(geom.Flat(from), geom.Flat(to)) < fcTolerance {
		return m.lonePoint(from)
	}
	return m.add(sketch.Line, 0, m.point(from), m.point(to))
}

func (m *fcImport) edge(c brepCurve, frame affine, from, to float64) sketch.Ref {
	own, whole := frame.nest(c.frame), to-from > geom.Turn-fcTolerance
	switch c.kind {
	case brepLine:
		return m.straight(own.point(r3.Vec{X: from}), own.point(r3.Vec{X: to}))
	case brepCircle, brepEllipse:
		if major, minor := principalAxes(own); !(minor > fcTolerance) {
			return m.edgeOn(own, major, from, to)
		} else if round, _ := keepsCircles(own, fcTolerance); round {
			return m.circular(own, from, to, whole)
		}
		return m.elliptic(own, from, to, whole)
	case brepHyperbola:
		return m.hyperbola(own, from, to)
	case brepParabola:
		return m.parabola(own, from/r3.Norm(own.x), to/r3.Norm(own.x))
	case brepBezier, brepSpline:
		return m.partOfSpline(c.fcSpline, frame, from, to)
	}
	return 0
}

// edgeOn adds the line that an arc covers when it is seen from its own plane.
func (m *fcImport) edgeOn(rim affine, major r2.Vec, from, to float64) sketch.Ref {
	peak := math.Atan2(r2.Dot(geom.Flat(rim.y), major), r2.Dot(geom.Flat(rim.x), major))
	low, high := geom.Ordered(math.Cos(from-peak), math.Cos(to-peak))
	if geom.Positive(peak-from) <= to-from {
		high = 1
	}
	if geom.Positive(peak+math.Pi-from) <= to-from {
		low = -1
	}
	r := m.straight(r3.Add(rim.origin, geom.Lift(r2.Scale(low, major))), r3.Add(rim.origin, geom.Lift(r2.Scale(high, major))))
	if m.draft.Shape(r) == sketch.Line {
		m.undirected = append(m.undirected, r)
	}
	return r
}

func (m *fcImport) partOfSpline(s fcSpline, frame affine, from, to float64) sketch.Ref {
	net, poles := s.net(), make([]r2.Vec, len(s.poles))
	if net.Knots == nil || net.Check() != nil {
		return 0
	}
	for i, p := range s.poles {
		poles[i] = geom.Flat(frame.point(p))
	}
	first, last := net.Knots[0], net.Knots[len(net.Knots)-1]
	if !net.Closed {
		first, last = net.Knots[net.Degree], net.Knots[len(poles)]
	}
	from, to = (from-first)/(last-first), (to-first)/(last-first)
	if from = geom.Clamp(from, 0, 1); !(to > from+geom.Coincidence) {
		return 0
	} else if to = min(to, from+1); !net.Closed {
		to = min(to, 1)
	}
	whole := geom.ControlBasis(len(poles), net.Degree, net.Knots, net.Weights, net.Closed).Spline(poles)
	part, places := whole.Part(from, to).(geom.Spline).NURBS(), []r3.Vec(nil)
	for _, p := range part.Control {
		places = append(places, geom.Lift(p))
	}
	return m.spline(sketch.Net{Points: make([]sketch.Ref, len(places)), Degree: part.Degree, Knots: part.Knots, Weights: part.Weights}, places)
}

// direct turns each line whose direction the file does not tell, if the constraints on it are then better met.
func (m *fcImport) direct() {
	const most = 100
	for _, line := range m.undirected[:min(len(m.undirected), most)] {
		e := m.draft.Entity(line)
		miss := func() (sum float64) {
			for _, c := range m.draft.Constraints() {
				if slices.ContainsFunc(c.On, func(r sketch.Ref) bool { return r == line || e.Has(r) }) {
					sum += m.miss(c)
				}
			}
			return sum
		}
		turn := func() {
			start, end := m.draft.Ends(line)
			m.draft.Move(e.Start, end)
			m.draft.Move(e.End, start)
		}
		before := miss()
		if turn(); miss() >= before {
			turn()
		}
		fix := m.draft.Constraint(m.fixes[line])
		fix.At, fix.Held = nil, nil
		m.draft.SetConstraint(m.fixes[line], fix)
	}
}

// miss is how far the figure is from meeting a dimension, or a relation among points. It is zero for other relations.
func (m *fcImport) miss(c sketch.Constraint) float64 {
	s := m.draft
	switch {
	case c.Kind.IsDimension():
		return math.Abs(s.Measure(c) - c.Value.Number)
	case s.Shape(c.On[0]) != sketch.Point:
		return 0
	case c.Kind == sketch.On:
		return geom.Gap(s.Curve(c.On[1]).Whole(), s.At(c.On[0]))
	case c.Kind == sketch.Symmetric:
		return geom.Gap(s.Curve(c.On[2]).Whole(), geom.Middle(s.At(c.On[0]), s.At(c.On[1])))
	case c.Kind == sketch.Midpoint && len(c.On) == 3:
		return geom.Distance(s.At(c.On[0]), geom.Middle(s.At(c.On[1]), s.At(c.On[2])))
	}
	if kind := map[sketch.Kind]sketch.Kind{sketch.Coincident: sketch.Distance, sketch.Horizontal: sketch.DistanceY, sketch.Vertical: sketch.DistanceX}[c.Kind]; kind != 0 {
		return math.Abs(s.Measure(sketch.Constraint{Kind: kind, On: c.On}))
	}
	return 0
}
