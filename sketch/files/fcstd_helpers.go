package files

import (
	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/geom"
)

// The ways in which FreeCAD ties a helper to its curve.
const (
	fcMajorAxis = iota + 1
	fcMinorAxis
	fcFocus
	fcOtherFocus
	fcPole      = 9
	fcKnotPoint = 10
)

func (c fcConstraint) isPole() bool { return c.kind == fcAlignment && c.alignment == fcPole }

// idleHelpers marks the helpers that Strut does without: those that no other constraint uses, and the
// circles round a spline's poles, whose centres are its control points.
func (m *fcImport) idleHelpers() map[int]bool {
	uses, idle := map[int]int{}, map[int]bool{}
	for _, c := range m.constraints {
		for _, o := range c.on {
			uses[o.id]++
		}
	}
	geometry := m.object.geometry("Geometry")
	for _, c := range m.constraints {
		if id := c.on[0].id; c.kind == fcAlignment && id >= 0 && id < len(geometry) {
			m.poleCircles[id] = c.isPole()
			idle[id] = c.isPole() || uses[id] == 1 && (isConstruction(geometry[id]) || geometry[id].child("GeomPoint") != nil)
		}
	}
	return idle
}

// align ties a helper to its curve.
func (m *fcImport) align(c fcConstraint, on []sketch.Ref) []sketch.Constraint {
	if len(on) < 2 {
		return nil
	}
	s, helper, curve := m.draft, m.draft.Entity(on[0]), m.draft.Entity(on[1])
	switch {
	case curve.Shape == sketch.Spline && c.alignment == fcKnotPoint && helper.Shape == sketch.Point:
		for _, end := range [...]sketch.Ref{curve.Start, curve.End} {
			if end != 0 && geom.Distance(s.At(end), s.At(on[0])) < fcTolerance {
				return []sketch.Constraint{relation(sketch.Coincident, on[0], end)}
			}
		}
		return []sketch.Constraint{relation(sketch.On, on...)}
	case curve.Shape != sketch.Ellipse:
		return nil
	case c.alignment == fcMajorAxis && helper.Shape == sketch.Line:
		tip := helper.Start
		if geom.Distance(s.At(helper.End), s.At(curve.Major)) < geom.Distance(s.At(tip), s.At(curve.Major)) {
			tip = helper.End
		}
		return []sketch.Constraint{relation(sketch.Coincident, tip, curve.Major), relation(sketch.Midpoint, curve.Center, on[0])}
	}
	major := m.spoke(curve.Center, curve.Major)
	switch {
	case c.alignment == fcMinorAxis && helper.Shape == sketch.Line:
		return []sketch.Constraint{relation(sketch.Midpoint, curve.Center, on[0]), relation(sketch.Perpendicular, on[0], major), relation(sketch.On, helper.Start, on[1])}
	case (c.alignment == fcFocus || c.alignment == fcOtherFocus) && helper.Shape == sketch.Point:
		// A focus is as far from the end of the minor axis as the major one is long.
		top := s.AddPoint(r2.Add(s.At(curve.Center), s.Curve(on[1]).(geom.Ellipse).Across()))
		return []sketch.Constraint{relation(sketch.On, top, on[1]), relation(sketch.Perpendicular, m.spoke(curve.Center, top), major),
			relation(sketch.On, on[0], major), relation(sketch.Equal, m.spoke(on[0], top), major)}
	}
	return nil
}
