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
	slvsSplineLineTangent   = 124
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
	case m.taken[r.group] == 0 && m.sketches[r.group] != nil, m.joinsEndsOfArc(r):
		return
	case r.kind == slvsComment:
		m.leftOut["comment"]++
		return
	case group.relaxed && r.kind != slvsCoincident:
		m.leftOut["relaxed constraint"]++
		return
	case m.taken[r.group] == 0 || !m.actsInPlane(r):
		m.leftOut["constraint outside the sketch plane"]++
		return
	}
	if !r.reference && !m.movesOwnGroup(r) {
		m.leftOut["constraint on what was left out"]++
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

// movesOwnGroup reports whether a constraint acts on anything that its group brings to the sketch. All else is constant to it.
func (m *slvsImport) movesOwnGroup(r *slvsRecord) bool {
	return slices.ContainsFunc(slices.Concat(r.points[:], r.entities[:]), func(h slvsHandle) bool {
		owner := m.owner(h)
		return owner != nil && owner.group == r.group && (owner.ownPoints() == nil || m.refs[owner.handle<<16] != 0)
	})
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
	case r.kind == slvsArcLineTangent || r.kind == slvsSplineLineTangent || r.kind == slvsCurveTangent:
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

// tangent translates a tangency at the end of an arc or spline. SolveSpace fixes the direction
// alone, which is Strut's tangency only where the curves are joined at that end.
// Elsewhere a construction line carries the direction: a radius, or one to a handle.
func (m *slvsImport) tangent(r *slvsRecord) sketch.Constraint {
	on, _ := m.operands(r, "ab")
	first, found := m.endOf(r.entities[0], r.other[0])
	second, curved := m.endOf(r.entities[1], r.other[1])
	contacts := []slvsHandle{second[0]}
	if r.kind != slvsCurveTangent {
		contacts, curved = []slvsHandle{r.entities[1] + 1, r.entities[1] + 2}, false
	}
	if !found || !curved && (r.kind == slvsCurveTangent || m.draft.Shape(on[1]) != sketch.Line) {
		return sketch.Constraint{}
	}
	if slices.ContainsFunc(contacts, func(p slvsHandle) bool { return m.joint(p) == m.joint(first[0]) }) && !m.closeALoop(r) {
		return sketch.Constraint{Kind: sketch.Tangent, On: on}
	}
	c := sketch.Constraint{Kind: sketch.Parallel, On: []sketch.Ref{m.spoke(first), on[1]}}
	if curved {
		c.On[1] = m.spoke(second)
	}
	if (m.draft.Shape(on[0]) == sketch.Arc) != (m.draft.Shape(on[1]) == sketch.Arc) {
		c.Kind = sketch.Perpendicular
	}
	return c
}

// endOf returns an end of an arc or open spline, and the centre or handle that gives its direction.
func (m *slvsImport) endOf(curve slvsHandle, last bool) (points [2]slvsHandle, found bool) {
	switch e := m.draft.Entity(m.operand(curve)); {
	case e.Shape == sketch.Arc && last:
		return [2]slvsHandle{curve + 3, curve + 1}, true
	case e.Shape == sketch.Arc:
		return [2]slvsHandle{curve + 2, curve + 1}, true
	case e.Shape != sketch.Spline || e.Start == 0:
		return points, false
	case last:
		end := curve + slvsHandle(e.PointCount())
		return [2]slvsHandle{end, end - 1}, true
	}
	return [2]slvsHandle{curve + 1, curve + 2}, true
}

// closeALoop reports whether the curves of a tangency, one of them a spline, are joined at both ends. Strut's tangency could not say which is meant.
func (m *slvsImport) closeALoop(r *slvsRecord) bool {
	var joints [2][]slvsHandle
	spline := false
	for i, curve := range r.entities[:2] {
		for j, last := range [...]bool{false, true} {
			end, curved := m.endOf(curve, last)
			if !curved {
				end[0] = curve + 1 + slvsHandle(j)
			}
			joints[i] = append(joints[i], m.joint(end[0]))
		}
		slices.Sort(joints[i])
		spline = spline || m.draft.Shape(m.operand(curve)) == sketch.Spline
	}
	return spline && slices.Equal(joints[0], joints[1])
}

// spoke adds the construction line to an end from its centre or handle.
func (m *slvsImport) spoke(end [2]slvsHandle) sketch.Ref {
	return m.curve(true, []sketch.Ref{m.operand(end[1]), m.operand(end[0])}, 0, 0, true)
}
