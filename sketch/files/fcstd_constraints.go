package files

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"strut/sketch"
	"strut/sketch/geom"
)

// The types of constraint.
const (
	fcCoincident = iota + 1
	fcHorizontal
	fcVertical
	fcParallel
	fcTangent
	fcDistance
	fcDistanceX
	fcDistanceY
	fcAngle
	fcPerpendicular
	fcRadius
	fcEqual
	fcOnObject
	fcSymmetric
	fcAlignment
	fcSnell
	fcBlock
	fcDiameter
	fcWeight
)

// The positions on a curve, and the id of no curve.
const (
	fcWhole = iota
	fcStart
	fcEnd
	fcCenter
	fcUnused = -2000
)

type fcOperand struct{ id, position int }

type fcConstraint struct {
	*element
	place, kind      int // the first from 0
	name             string
	value            float64
	on               [3]fcOperand
	driving, active  bool
	alignment, index int
	key              sketch.Key // of the last part that it became
}

// fcDimension says how a dimension's value follows from FreeCAD's: the factor times that, plus the offset.
type fcDimension struct {
	key            sketch.Key
	factor, offset float64
}

// shown is the value as an expression has it, with an angle in degrees.
func (c fcConstraint) shown() float64 {
	if c.kind == fcAngle {
		return c.value / geom.Degree
	}
	return c.value
}

func (n *fcNumbers) constraintAt(place int, e *element) fcConstraint {
	c := fcConstraint{element: e, place: place, kind: int(n.number(e, "Type")), name: strings.TrimSpace(e.attr("Name")), value: n.number(e, "Value"),
		driving: e.attr("IsDriving") != "0", active: e.attr("IsActive") != "0",
		alignment: int(n.number(e, "InternalAlignmentType")), index: int(n.number(e, "InternalAlignmentIndex"))}
	ids, positions := strings.Fields(e.attr("ElementIds")), strings.Fields(e.attr("ElementPositions"))
	for i, name := range [...]string{"First", "Second", "Third"} {
		if c.on[i].id = fcUnused; e.attr(name) != "" {
			c.on[i] = fcOperand{int(n.number(e, name)), int(n.number(e, name+"Pos"))}
		} else if i < min(len(ids), len(positions)) {
			c.on[i].id, _ = strconv.Atoi(ids[i]) // a faulty one makes a constraint that fits nothing
			c.on[i].position, _ = strconv.Atoi(positions[i])
		}
	}
	return c
}

func (m *fcImport) readConstraints() {
	for i, e := range m.object.constraints() {
		m.constraints, m.places[e] = append(m.constraints, m.constraintAt(i, e)), i
	}
}

// operand is zero if there is no such point or curve.
func (m *fcImport) operand(o fcOperand) sketch.Ref {
	r := m.refs[o.id]
	switch e := m.draft.Entity(r); {
	case m.poleCircles[o.id] && o.position == fcWhole:
		return 0
	case o.position == fcWhole || e.Shape == sketch.Point:
		return r
	case r.BuiltIn() && o.position == fcStart:
		return sketch.Origin
	case o.position == fcStart:
		return e.Start
	case o.position == fcEnd:
		return e.End
	case o.position == fcCenter:
		return e.Center
	}
	return 0
}

func relation(kind sketch.Kind, on ...sketch.Ref) sketch.Constraint {
	return sketch.Constraint{Kind: kind, On: on}
}

func (m *fcImport) constraint(c fcConstraint) {
	var on []sketch.Ref
	for _, o := range c.on {
		if o.id != fcUnused {
			on = append(on, m.operand(o))
		}
	}
	onPole := m.poleCircles[c.on[0].id] && c.on[0].position == fcWhole
	switch {
	case !c.active:
		m.leftOut["constraint that is switched off"]++
	case onPole && slices.Contains([]int{fcWeight, fcRadius, fcDiameter, fcEqual}, c.kind): // weights are constants in Strut
	case c.kind == fcSnell || c.kind < fcCoincident || c.kind > fcWeight:
		m.leftOut[cmp.Or(map[int]string{fcSnell: "refraction constraint"}[c.kind], fmt.Sprintf("constraint of type %d", c.kind))]++
	case c.kind == fcCoincident && len(on) == 2 && on[0] == on[1] && on[0] != 0: // a spline's end and its pole
	case c.kind != fcBlock && c.driving && len(on) > 0 && !slices.ContainsFunc(on, func(r sketch.Ref) bool { return r == 0 || !m.held[r] }):
		m.leftOut["constraint among fixed geometry"]++
	case len(on) == 0 || !m.land(c, m.translate(c, on)):
		m.leftOut["constraint that acts on nothing"]++
	}
}

// land adds the parts of a constraint, if they all fit their operands.
func (m *fcImport) land(c fcConstraint, parts []sketch.Constraint) bool {
	if len(parts) == 0 || slices.ContainsFunc(parts, func(part sketch.Constraint) bool {
		_, fits := m.draft.Fit(part.Kind, part.On)
		return !fits
	}) {
		return false
	}
	for _, part := range parts {
		part.ID, part.Reference = m.numbered(part.Kind, c.place+1), part.Kind.IsDimension() && !c.driving
		dimension := fcDimension{factor: 1}
		if part.Kind.IsDimension() {
			if dimension.offset = part.Value.Number; c.value < 0 && !part.Kind.Signed() {
				dimension.factor = -1
			}
			part.Value = sketch.Number(dimension.factor*c.shown() + dimension.offset)
		}
		dimension.key = m.draft.Constrain(part)
		if m.constraints[c.place].key = dimension.key; part.Kind.IsDimension() {
			m.dimensions[c.place] = dimension
		}
	}
	return true
}

// translate returns the constraints with the same equations. A dimension's value is what must be added to FreeCAD's.
func (m *fcImport) translate(c fcConstraint, on []sketch.Ref) []sketch.Constraint {
	one := func(kind sketch.Kind, on ...sketch.Ref) []sketch.Constraint {
		return []sketch.Constraint{relation(kind, on...)}
	}
	first := m.draft.Entity(on[0])
	switch c.kind {
	case fcTangent, fcPerpendicular:
		return m.meeting(c, on)
	case fcAngle:
		return m.angle(c, on)
	case fcDistance:
		return m.distance(c, on)
	case fcAlignment:
		return m.align(c, on)
	case fcDistanceX, fcDistanceY:
		if len(on) == 1 && first.Shape == sketch.Point {
			on = []sketch.Ref{sketch.Origin, on[0]}
		} else if len(on) == 1 {
			on = []sketch.Ref{first.Start, first.End}
		}
	case fcSymmetric:
		if len(on) == 3 && m.draft.Shape(on[2]) == sketch.Point {
			return one(sketch.Midpoint, on[2], on[0], on[1])
		}
	case fcRadius, fcDiameter, fcWeight:
		if c.value == 0 {
			return nil
		}
	}
	return one(map[int]sketch.Kind{
		fcCoincident: sketch.Coincident, fcHorizontal: sketch.Horizontal, fcVertical: sketch.Vertical, fcParallel: sketch.Parallel,
		fcDistanceX: sketch.DistanceX, fcDistanceY: sketch.DistanceY, fcRadius: sketch.Radius, fcWeight: sketch.Radius, fcDiameter: sketch.Diameter,
		fcEqual: sketch.Equal, fcOnObject: sketch.On, fcSymmetric: sketch.Symmetric, fcBlock: sketch.Fix,
	}[c.kind], on...)
}

func (m *fcImport) distance(c fcConstraint, on []sketch.Ref) []sketch.Constraint {
	const stale = 1e-3 // mm
	d := relation(sketch.Distance, on...)
	switch first := m.draft.Entity(on[0]); {
	case len(on) == 1 && first.Shape == sketch.Line && c.value == 0:
		d.On = []sketch.Ref{first.Start, first.End}
	case len(on) == 1 && first.Shape == sketch.Line:
		d.Kind = sketch.Length
	case len(on) == 1 && c.value != 0:
		d.Kind = sketch.ArcLength
	case len(on) == 2 && (first.Shape.Round() || m.draft.Shape(on[1]).Round()):
		var fits bool
		if d.On, fits = m.draft.Fit(sketch.Gap, on); !fits {
			return nil
		}
		// An external that was a line when this was written may have become a circle since.
		if d.Kind = sketch.Gap; c.driving && c.on[1].id <= fcFirstExternal && first.Shape == sketch.Point && math.Abs(m.draft.Measure(d)-math.Abs(c.value)) > stale {
			return nil
		}
	}
	return []sketch.Constraint{d}
}

// meeting translates a tangency or a right angle.
func (m *fcImport) meeting(c fcConstraint, on []sketch.Ref) (parts []sketch.Constraint) {
	if len(on) < 2 || slices.Contains(on, 0) {
		return nil
	}
	a, b := m.refs[c.on[0].id], m.refs[c.on[1].id]
	var at [2]sketch.Ref // where they meet, on each
	switch {
	case len(on) == 3:
		at = [2]sketch.Ref{on[2], on[2]}
	case on[0] != a && on[1] != b:
		at, parts = [2]sketch.Ref(on), append(parts, relation(sketch.Coincident, on...))
	case on[0] != a:
		at, parts = [2]sketch.Ref{on[0], on[0]}, append(parts, relation(sketch.On, on[0], b))
	}
	straight := m.draft.Shape(a) == sketch.Line && m.draft.Shape(b) == sketch.Line
	if m.draft.Shape(b) == sketch.Line && c.kind == fcPerpendicular {
		a, b, at[0], at[1] = b, a, at[1], at[0]
	}
	switch {
	case c.kind == fcTangent && straight && at[0] == 0:
		return append(parts, relation(sketch.Collinear, a, b))
	case c.kind == fcTangent && straight:
		return append(parts, relation(sketch.Parallel, a, b))
	case c.kind == fcTangent:
		return append(parts, relation(sketch.Tangent, a, b))
	case m.draft.Shape(a) == sketch.Line && m.draft.Shape(b).Round():
		return append(parts, relation(sketch.On, m.draft.Entity(b).Center, a))
	}
	first, across := m.along(a, at[0], c)
	second, alsoAcross := m.along(b, at[1], c)
	if across != alsoAcross {
		return append(parts, relation(sketch.Parallel, first, second))
	}
	return append(parts, relation(sketch.Perpendicular, first, second))
}

func (m *fcImport) angle(c fcConstraint, on []sketch.Ref) []sketch.Constraint {
	a, b := m.refs[c.on[0].id], m.refs[c.on[1].id]
	d := relation(sketch.Angle, a, b)
	switch {
	case len(on) == 1 && m.draft.Shape(a) == sketch.Arc && c.value != 0:
		d = relation(sketch.Sweep, a)
	case len(on) == 1:
		d.On = []sketch.Ref{sketch.XAxis, a}
	case len(on) == 2:
		d.Flip = (c.on[0].position == fcEnd) != (c.on[1].position == fcEnd)
	default:
		d.On[0], _ = m.along(a, on[2], c)
		if d.On[1], _ = m.along(b, on[2], c); !slices.Contains(d.On, 0) && (d.On[0] != a || d.On[1] != b) {
			// Each line is a whole number of quarter turns from its curve's direction.
			d.Value.Number = 90 * math.Round(math.Remainder(m.draft.Measure(d)-c.shown(), 360)/90)
		}
	}
	return []sketch.Constraint{d}
}

// along returns a line that has a curve's direction at a point, or is across that. It brings no freedom. Zero if there is none.
func (m *fcImport) along(curve, point sketch.Ref, c fcConstraint) (line sketch.Ref, across bool) {
	switch e := m.draft.Entity(curve); {
	case e.Shape == sketch.Line:
		return curve, false
	case m.draft.Shape(point) != sketch.Point || !e.Shape.IsCurve():
		return 0, false
	case e.Shape.Round():
		return m.spoke(e.Center, point), true
	}
	const share = 0.1 // of the curve's length
	shape, at := m.draft.Curve(curve), m.draft.At(point)
	line = m.spoke(point, m.draft.AddPoint(geom.Along(at, geom.Heading(shape, at), share*shape.Length())))
	for _, part := range [...]sketch.Constraint{relation(sketch.Tangent, line, curve), {Kind: sketch.Length, On: []sketch.Ref{line}, Value: sketch.Number(m.draft.Length(line))}} {
		part.ID = m.draft.FreshID(fmt.Sprintf("k%d_", c.place+1), 2)
		m.draft.Constrain(part)
	}
	return line, false
}

// spoke returns the construction line between two points.
func (m *fcImport) spoke(from, to sketch.Ref) sketch.Ref {
	ends := [2]sketch.Ref{from, to}
	if m.spokes[ends] == 0 && from != to {
		m.spokes[ends] = m.add(sketch.Line, 0, from, to)
	}
	return m.spokes[ends]
}
