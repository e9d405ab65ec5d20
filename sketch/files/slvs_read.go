package files

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch"
	"strut/sketch/geom"
)

// slvsTolerance is SolveSpace's own, for lengths in millimetres and for directions.
const slvsTolerance = 1e-6

// slvsExact is what a change of axes leaves of a coordinate that is zero in the file.
const slvsExact = 1e-12

var slvsLeftOut = map[int]string{
	slvsWorkplane: "workplane", 600: "text", 700: "image",
	5100: "extruded solid", 5101: "lathed solid", 5102: "revolved solid", 5103: "helical solid",
	5200: "group of rotated copies", 5201: "group of translated copies", 5300: "linked file",
}

// slvsImport turns some groups of a model into a sketch.
type slvsImport struct {
	*slvsModel
	workplane slvsHandle
	taken     map[slvsHandle]slvsRole // by group
	frame     affine
	draft     *sketch.Draft
	leftOut   tally
	refs      map[slvsHandle]sketch.Ref
	guides    map[[2]r2.Vec]sketch.Ref     // fixed lines, by a point and a direction
	lines     map[[2]sketch.Ref]sketch.Ref // by their ends
	joints    map[slvsHandle]slvsHandle    // a union-find of coincident points
	closesArc map[slvsHandle]bool          // the starts of arcs that are joined to their own ends
}

func (model *slvsModel) read(options Options) (*Opened, error) {
	m := slvsImport{slvsModel: model, draft: sketch.New(sketch.Millimetre).Edit(), leftOut: tally{},
		refs: map[slvsHandle]sketch.Ref{}, guides: map[[2]r2.Vec]sketch.Ref{}, lines: map[[2]sketch.Ref]sketch.Ref{}, joints: map[slvsHandle]slvsHandle{}, closesArc: map[slvsHandle]bool{}}
	opened := &Opened{Format: SolveSpace}
	if err := m.take(options.Sketch, opened); err != nil {
		return nil, err
	}
	for _, group := range m.groups {
		if name := slvsLeftOut[group.kind]; name != "" {
			m.leftOut[name]++
		}
	}
	for _, c := range m.constraints {
		if c.kind == slvsCoincident {
			m.joints[m.joint(c.points[0])] = m.joint(c.points[1])
			m.closesArc[min(c.points[0], c.points[1])] = m.closesArc[min(c.points[0], c.points[1])] || m.joinsEndsOfArc(c)
		}
	}
	if err := cmp.Or(m.each(m.requestOrder, m.request), m.each(m.constraints, m.constraint)); err != nil {
		return nil, err
	}
	s, err := m.draft.Done()
	opened.Sketch, opened.LeftOut = s, m.leftOut.omissions()
	return opened, err
}

// joinsEndsOfArc reports whether a constraint closes an arc. SolveSpace then drops the arc's own equation, as Strut does for one whose ends are one point.
func (m *slvsModel) joinsEndsOfArc(c *slvsRecord) bool {
	start, end := min(c.points[0], c.points[1]), max(c.points[0], c.points[1])
	return c.kind == slvsCoincident && m.owner(start) != nil && m.owner(start).kind == slvsArc && start&0xffff == 2 && end == start+1
}

func (m *slvsImport) each(records []*slvsRecord, add func(*slvsRecord)) error {
	for _, r := range records {
		if add(r); m.draft.Err() != nil {
			return &Error{Line: r.line, Cause: m.draft.Err()}
		}
	}
	return nil
}

// joint returns one point that stands for all those coincident with p.
func (m *slvsImport) joint(p slvsHandle) slvsHandle {
	for {
		parent, joined := m.joints[p]
		if !joined || parent == p {
			return p
		}
		if grandparent, joined := m.joints[parent]; joined {
			m.joints[p] = grandparent
		}
		p = m.joints[p]
	}
}

// position returns a point in the sketch's axes, with its height above the plane in Z.
// Parameters come first, because entity records are only a cache.
func (m *slvsImport) position(point slvsHandle) r3.Vec {
	request := m.owner(point)
	first := point&^0xffff + 0x10 + 3*(max(point&0xffff, 1)-1)
	if _, stored := m.params[first]; request == nil || !stored {
		return m.frame.local(m.entity(point).position)
	}
	at := r3.Vec{X: m.params[first], Y: m.params[first+1]}
	switch request.workplane {
	case m.workplane:
		return at
	case 0:
		at.Z = m.params[first+2]
		return m.frame.local(at)
	}
	return m.frame.local(m.plane(request.workplane).point(at))
}

func (m *slvsImport) inPlane(points ...slvsHandle) bool {
	for _, p := range points {
		if math.Abs(m.position(p).Z) > slvsTolerance {
			return false
		}
	}
	return true
}

// facing is 1 or -1 for a system that is parallel to the sketch, and otherwise zero.
func (m *slvsImport) facing(system affine) float64 {
	normal := m.frame.along(system.z)
	if r2.Norm(geom.Flat(normal)) > slvsTolerance {
		return 0
	}
	return math.Copysign(1, normal.Z)
}

func (m *slvsImport) request(r *slvsRecord) {
	h, points, facing := r.handle<<16, r.ownPoints(), m.facing(m.systemOf(r))
	construction := r.construction || m.taken[r.group] == slvsFollower
	switch {
	case r.group == slvsReferences, m.taken[r.group] == 0 && m.sketches[r.group] != nil:
		return
	case points == nil:
		m.leftOut[cmp.Or(slvsLeftOut[r.kind], fmt.Sprintf("request of type %d", r.kind))]++
		return
	case m.taken[r.group] == 0 || !m.liesInPlane(r) && (m.taken[r.group] != slvsFollower || facing == 0):
		m.leftOut["entity outside the sketch plane"]++
		return
	}
	var refs []sketch.Ref
	for _, p := range points {
		if m.refs[p] = m.refs[p-1]; !m.closesArc[p-1] {
			m.refs[p] = m.draft.Add(sketch.Entity{Shape: sketch.Point, Construction: r.kind == slvsDatum && construction})
			m.draft.Move(m.refs[p], geom.Flat(m.position(p)))
		}
		refs = append(refs, m.refs[p])
	}
	if r.splinePoints() > 0 {
		m.refs[h] = m.draft.Add(sketch.Entity{Shape: sketch.Spline, Net: splineNet(r.kind == slvsLoop, refs), Construction: construction})
	} else if r.kind != slvsDatum {
		radius, stored := m.params[h+0x40]
		if !stored {
			radius = m.entity(h + 0x40).value
		}
		m.refs[h] = m.curve(r.kind == slvsLine, refs, radius, facing, construction)
	}
}

// ownPoints lists those of a request; nil if Strut has nothing like it.
func (r *slvsRecord) ownPoints() []slvsHandle {
	h := r.handle << 16
	points := map[int][]slvsHandle{slvsDatum: {h}, slvsLine: {h + 1, h + 2}, slvsCircle: {h + 1}, slvsArc: {h + 1, h + 2, h + 3}}[r.kind]
	for i := range r.splinePoints() {
		points = append(points, h+1+slvsHandle(i))
	}
	return points
}

func (m *slvsModel) systemOf(request *slvsRecord) affine {
	if request.workplane != 0 {
		return m.plane(request.workplane)
	}
	return m.axes(request.handle<<16 + 0x20)
}

func (m *slvsImport) liesInPlane(r *slvsRecord) bool {
	return m.inPlane(r.ownPoints()...) && (m.facing(m.systemOf(r)) != 0 || r.workplane == 0 && r.kind < slvsCircle)
}

// splinePoints is how many a request has; zero if it is no spline.
func (r *slvsRecord) splinePoints() int {
	switch r.kind {
	case slvsSpline:
		return 4 + r.extraPoints
	case slvsLoop:
		return 3 + r.extraPoints
	}
	return 0
}

// splineNet joins points as SolveSpace does: by even steps, with the second and the last but one of an open spline as its handles.
func splineNet(closed bool, points []sketch.Ref) *sketch.Net {
	last := len(points) - 1
	if closed || last == 3 {
		return &sketch.Net{Points: points, Closed: closed, Through: closed}
	}
	return &sketch.Net{Points: slices.Concat(points[:1], points[2:last-1], points[last:]), Through: true, Handles: [2]sketch.Ref{points[1], points[last-1]}}
}

// curve adds a line, a circle (one point) or an arc (three).
func (m *slvsImport) curve(straight bool, points []sketch.Ref, radius, facing float64, construction bool) sketch.Ref {
	e := sketch.Entity{Shape: sketch.Circle, Center: points[0], Construction: construction}
	switch {
	case straight:
		e.Shape, e.Center, e.Start, e.End = sketch.Line, 0, points[0], points[1]
	case len(points) == 3 && facing > 0:
		e.Shape, e.Start, e.End = sketch.Arc, points[1], points[2]
	case len(points) == 3:
		e.Shape, e.Start, e.End = sketch.Arc, points[2], points[1]
	}
	ref := m.draft.Add(e)
	if e.Shape == sketch.Circle {
		m.draft.SetScalar(ref, math.Abs(radius))
	} else if straight {
		m.lines[[2]sketch.Ref{e.Start, e.End}] = ref
	}
	return ref
}

func (m *slvsImport) helperPoint(at r2.Vec) sketch.Ref {
	p := m.draft.Add(sketch.Entity{Shape: sketch.Point, Construction: true})
	m.draft.Move(p, at)
	return p
}

func (m *slvsImport) fixedPoint(at r2.Vec) sketch.Ref {
	if r2.Norm(at) < slvsExact {
		return sketch.Origin
	}
	p := m.helperPoint(at)
	m.draft.FixExternal(p)
	return p
}

// operand returns the entity for a handle, or zero. What lies outside the sketch
// is a constant to it, and comes in as fixed construction geometry.
func (m *slvsImport) operand(h slvsHandle) sketch.Ref {
	ref, known := m.refs[h]
	if known {
		return ref
	}
	switch e, owner := m.entity(h), m.owner(h); {
	case e.kind/1000 == 2 && owner != nil && owner.workplane == m.workplane && m.taken[owner.group] != 0:
		ref = m.helperPoint(geom.Flat(m.position(h))) // of a text, and as free as that was
	case e.kind/1000 == 2:
		ref = m.fixedPoint(geom.Flat(m.position(h)))
	case e.kind == slvsLineEntity:
		ends := []sketch.Ref{m.fixedPoint(geom.Flat(m.position(e.points[0]))), m.fixedPoint(geom.Flat(m.position(e.points[1])))}
		ref = m.curve(true, ends, 0, 0, true)
	case (e.kind == slvsCircleEntity || e.kind == slvsArcEntity) && m.facing(m.axes(e.normal)) != 0:
		center, radius := geom.Flat(m.position(e.points[0])), math.Abs(m.entity(e.distance).value)
		if e.kind == slvsArcEntity {
			radius = geom.Distance(geom.Flat(m.position(e.points[1])), center)
		}
		if radius > 0 {
			ref = m.curve(false, []sketch.Ref{m.helperPoint(center)}, radius, 0, true)
			m.draft.FixExternal(ref)
		}
	}
	m.refs[h] = ref
	return ref
}

// guide returns a fixed line: an axis where one fits, or else a construction line.
func (m *slvsImport) guide(through, direction r2.Vec) sketch.Ref {
	switch key := [2]r2.Vec{through, direction}; {
	case math.Abs(direction.Y) < slvsExact && math.Abs(through.Y) < slvsExact:
		return sketch.XAxis
	case math.Abs(direction.X) < slvsExact && math.Abs(through.X) < slvsExact:
		return sketch.YAxis
	case m.guides[key] == 0:
		const length = 10
		ends := []sketch.Ref{m.fixedPoint(through), m.fixedPoint(geom.Along(through, direction, length))}
		m.guides[key] = m.curve(true, ends, 0, 0, true)
		fallthrough
	default:
		return m.guides[key]
	}
}

// trace returns the line in which a workplane meets the sketch, or zero unless it stands square to it.
func (m *slvsImport) trace(workplane slvsHandle) sketch.Ref {
	plane := m.plane(workplane)
	normal := m.frame.along(plane.z)
	if math.Abs(normal.Z) > slvsTolerance {
		return 0
	}
	return m.guide(geom.Flat(m.frame.local(plane.origin)), geom.Left(geom.Flat(normal)))
}

// direction returns a line for a line or a normal, and whether SolveSpace takes it the other way round.
func (m *slvsImport) direction(h slvsHandle) (line sketch.Ref, reversed bool) {
	if m.entity(h).kind/1000 != 3 {
		return m.operand(h), true
	}
	normal := geom.Flat(m.frame.along(m.axes(h).z))
	if r2.Norm(normal) < 1-slvsTolerance {
		return 0, false
	}
	line = m.guide(r2.Vec{}, normal)
	start, end := m.draft.Ends(line)
	return line, r2.Dot(r2.Sub(end, start), normal) < 0
}
