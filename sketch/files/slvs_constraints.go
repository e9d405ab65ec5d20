package files

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/geom"
)

// The types of constraint that need more than a row in slvsPlain.
const (
	slvsCoincident          = 20
	slvsDistance            = 30
	slvsProjectedDistance   = 34
	slvsEqualAngle          = 54
	slvsSymmetricHorizontal = 61
	slvsSymmetricVertical   = 62
	slvsMidpoint            = 70
	slvsHorizontal          = 80
	slvsVertical            = 81
	slvsDiameter            = 90
	slvsAngle               = 120
	slvsArcLineTangent      = 123
	slvsCurveTangent        = 125
	slvsComment             = 1000
)

// slvsForm is a kind with its operands, a letter each: p and q are the points,
// a to d the entities, A to D their directions, and w is the trace of workplane a.
type slvsForm struct {
	kind     sketch.Kind
	operands string
}

var slvsPlain = map[int]slvsForm{
	slvsCoincident: {sketch.Coincident, "pq"}, slvsDistance: {sketch.Distance, "pq"},
	31: {sketch.Distance, "pw"}, 32: {sketch.Distance, "pa"}, slvsProjectedDistance: {sketch.Projection, "pqA"},
	41: {sketch.On, "pw"}, 42: {sketch.On, "pa"}, 100: {sketch.On, "pa"},
	50: {sketch.Equal, "ab"}, 130: {sketch.Equal, "ab"}, 55: {sketch.EqualLength, "ab"},
	52: {sketch.EqualDistance, "apb"}, 53: {sketch.EqualDistance, "paqb"}, slvsEqualAngle: {sketch.EqualAngle, "ABCD"},
	51: {sketch.Ratio, "ab"}, 210: {sketch.Ratio, "ab"}, 211: {sketch.Ratio, "ba"},
	56: {sketch.Difference, "ab"}, 212: {sketch.Difference, "ab"}, 213: {sketch.Difference, "ba"},
	60: {sketch.Symmetric, "pqw"}, 63: {sketch.Symmetric, "pqa"},
	slvsMidpoint: {sketch.Midpoint, "pa"}, slvsDiameter: {sketch.Diameter, "a"}, 200: {sketch.Fix, "p"},
	slvsAngle: {sketch.Angle, "AB"}, 121: {sketch.Parallel, "AB"}, 122: {sketch.Perpendicular, "AB"},
}

func (m *slvsImport) constraint(r *slvsRecord) {
	group := cmp.Or(m.groups[r.group], &slvsRecord{})
	switch {
	case r.kind == slvsComment:
		m.leftOut["comment"]++
		return
	case group.relaxed && r.kind != slvsCoincident:
		m.leftOut["relaxed constraint"]++
		return
	case !m.actsInPlane(r):
		m.leftOut["constraint outside the sketch plane"]++
		return
	}
	c := m.translate(r)
	if _, fits := m.draft.Fit(c.Kind, c.On); !fits || !slices.ContainsFunc(c.On, func(r sketch.Ref) bool { return !r.BuiltIn() }) {
		m.leftOut["constraint on what was left out"]++
		return
	}
	c.Reference = c.Kind.IsDimension() && (r.reference || group.reference)
	m.draft.Constrain(c)
}

// actsInPlane reports whether a constraint says the same of its operands' projections.
func (m *slvsImport) actsInPlane(r *slvsRecord) bool {
	if r.workplane != 0 {
		return m.facing(m.plane(r.workplane)) != 0
	}
	for _, h := range slices.Concat(r.points[:], r.entities[:]) {
		e := m.entity(h)
		if e.kind/1000 == 2 && !m.inPlane(h) || e.kind == slvsLineEntity && !m.inPlane(e.points[:2]...) {
			return false
		}
	}
	return true
}

// operands resolves the letters of a form. An odd number of reversed directions gives reversed.
func (m *slvsImport) operands(r *slvsRecord, letters string) (on []sketch.Ref, reversed bool) {
	for _, letter := range letters {
		switch letter {
		case 'p', 'q':
			on = append(on, m.operand(r.points[letter-'p']))
		case 'w':
			on = append(on, m.trace(r.entities[0]))
		case 'a', 'b':
			on = append(on, m.operand(r.entities[letter-'a']))
		default:
			line, backwards := m.direction(r.entities[letter-'A'])
			on, reversed = append(on, line), reversed != backwards
		}
	}
	return on, reversed
}

// translate returns the constraint with the same equations; its operands do not fit if there is none.
func (m *slvsImport) translate(r *slvsRecord) sketch.Constraint {
	switch {
	case r.kind == slvsHorizontal || r.kind == slvsVertical:
		return m.level(r)
	case r.kind == slvsSymmetricHorizontal || r.kind == slvsSymmetricVertical:
		on, _ := m.operands(r, "pq")
		through, direction := m.axis(r, r.kind == slvsSymmetricVertical)
		return sketch.Constraint{Kind: sketch.Symmetric, On: append(on, m.guide(through, direction))}
	case r.kind == slvsMidpoint && r.points[0] == 0:
		return m.midpointOnPlane(r)
	case r.kind == slvsArcLineTangent || r.kind == slvsCurveTangent:
		return m.tangent(r)
	}
	form := slvsPlain[r.kind]
	on, reversed := m.operands(r, form.operands)
	c := sketch.Constraint{Kind: form.kind, On: on}
	if _, fits := m.draft.Fit(c.Kind, on); !fits {
		return c
	}
	if c.Kind.IsDimension() {
		c.Value.Number = r.value
	}
	switch c.Kind {
	case sketch.Distance:
		c.Value.Number = math.Abs(r.value) // the figure keeps the side
		if line := cmp.Or(m.lines[[2]sketch.Ref{on[0], on[1]}], m.lines[[2]sketch.Ref{on[1], on[0]}]); line != 0 && r.value != 0 {
			c.Kind, c.On = sketch.Length, []sketch.Ref{line}
		}
	case sketch.Diameter:
		if c.Value.Number = math.Abs(r.value); r.other[0] {
			c.Kind, c.Value.Number = sketch.Radius, c.Value.Number/2
		}
	case sketch.Projection:
		if reversed {
			c.On[0], c.On[1] = c.On[1], c.On[0]
		}
	case sketch.EqualAngle:
		c.Flip = reversed != r.other[0]
	case sketch.Angle:
		// SolveSpace fixes only the cosine: the figure says which way the angle turns.
		c.Flip, c.Value.Number = reversed != r.other[0], 0
		if m.draft.Measure(c) < 0 {
			c.On[0], c.On[1] = c.On[1], c.On[0]
		}
		c.Value.Number = math.Abs(math.Remainder(r.value, 360))
	}
	return c
}

// axis returns the U or V axis of a constraint's workplane, in the sketch.
func (m *slvsImport) axis(r *slvsRecord, u bool) (through, direction r2.Vec) {
	plane := m.plane(cmp.Or(r.workplane, m.workplane))
	axis := plane.y
	if u {
		axis = plane.x
	}
	return geom.Flat(m.frame.local(plane.origin)), geom.Flat(m.frame.along(axis))
}

// level translates horizontal and vertical, whose workplane may be turned against the sketch.
func (m *slvsImport) level(r *slvsRecord) sketch.Constraint {
	letters := "a"
	if r.entities[0] == 0 {
		letters = "pq"
	}
	on, _ := m.operands(r, letters)
	switch _, direction := m.axis(r, r.kind == slvsHorizontal); {
	case math.Abs(direction.Y) < geom.Rounding:
		return sketch.Constraint{Kind: sketch.Horizontal, On: on}
	case math.Abs(direction.X) < geom.Rounding:
		return sketch.Constraint{Kind: sketch.Vertical, On: on}
	case len(on) == 2:
		return sketch.Constraint{Kind: sketch.Projection, On: append(on, m.guide(r2.Vec{}, r2.Vec{X: -direction.Y, Y: direction.X}))}
	default:
		return sketch.Constraint{Kind: sketch.Parallel, On: append(on, m.guide(r2.Vec{}, direction))}
	}
}

func (m *slvsImport) midpointOnPlane(r *slvsRecord) sketch.Constraint {
	line, trace := m.operand(r.entities[0]), m.trace(r.entities[1])
	if m.draft.Shape(line) != sketch.Line || trace == 0 {
		return sketch.Constraint{}
	}
	start, end := m.draft.Ends(line)
	middle := m.helperPoint(r2.Scale(0.5, r2.Add(start, end)))
	m.draft.Relate(sketch.Midpoint, middle, line)
	return sketch.Constraint{Kind: sketch.On, On: []sketch.Ref{middle, trace}}
}

// tangent translates a tangency at an arc's end. SolveSpace fixes the direction
// alone, which is Strut's tangency only where the curves are joined at that end.
// Elsewhere a construction radius carries the direction.
func (m *slvsImport) tangent(r *slvsRecord) sketch.Constraint {
	on, _ := m.operands(r, "ab")
	arc, other := r.entities[0], r.entities[1]
	end := arcEnd(arc, r.other[0])
	contacts, shape := []slvsHandle{other + 1, other + 2}, sketch.Line
	if r.kind == slvsCurveTangent {
		contacts, shape = []slvsHandle{arcEnd(other, r.other[1])}, sketch.Arc
	}
	switch {
	case m.draft.Shape(on[0]) != sketch.Arc || m.draft.Shape(on[1]) != shape:
		return sketch.Constraint{}
	case slices.ContainsFunc(contacts, func(p slvsHandle) bool { return m.joint(p) == m.joint(end) }):
		return sketch.Constraint{Kind: sketch.Tangent, On: on}
	case shape == sketch.Line:
		return sketch.Constraint{Kind: sketch.Perpendicular, On: []sketch.Ref{m.radius(arc, end), on[1]}}
	}
	return sketch.Constraint{Kind: sketch.Parallel, On: []sketch.Ref{m.radius(arc, end), m.radius(other, contacts[0])}}
}

func arcEnd(arc slvsHandle, last bool) slvsHandle {
	if last {
		return arc + 3
	}
	return arc + 2
}

func (m *slvsImport) radius(arc, end slvsHandle) sketch.Ref {
	return m.curve(true, []sketch.Ref{m.operand(arc + 1), m.operand(end)}, 0, 0, true)
}
