package edit

import (
	"slices"

	"strut/sketch"
	"strut/sketch/contour"
)

// PinJoint makes a truss of the lines that the loads can reach: each gets a length, and what else shapes them gives way.
// Relations of direction are removed, and other dimensions among the joints become references. Supports stay, and nothing moves.
func PinJoint(d *sketch.Draft) (sized, released int) {
	s := new(d.Sketch)
	joints, inFrame := contour.NewJoints(s, nil), map[sketch.Ref]bool{}
	lines := map[sketch.Ref][]sketch.Ref{} // by joint
	for r, e := range s.Entities() {
		if e.Shape == sketch.Line && !e.Construction {
			lines[joints.Of(e.Start)], lines[joints.Of(e.End)] = append(lines[joints.Of(e.Start)], r), append(lines[joints.Of(e.End)], r)
		}
	}
	var pending, bars []sketch.Ref
	for _, l := range s.Loads() {
		pending = append(pending, l.Point)
	}
	for ; len(pending) > 0; pending = pending[1:] {
		joint := joints.Of(pending[0])
		for _, line := range lines[joint] {
			if !inFrame[line] {
				inFrame[line], bars, pending = true, append(bars, line), append(pending, s.Entity(line).Start, s.Entity(line).End)
			}
		}
		inFrame[joint] = true
	}
	outside := func(r sketch.Ref) bool { return !inFrame[joints.Of(r)] }
	pair := func(a, b sketch.Ref) [2]sketch.Ref {
		return [2]sketch.Ref{min(joints.Of(a), joints.Of(b)), max(joints.Of(a), joints.Of(b))}
	}
	spanned, hasLength := map[[2]sketch.Ref]bool{}, map[[2]sketch.Ref]bool{}
	for _, line := range bars {
		spanned[pair(s.Entity(line).Start, s.Entity(line).End)] = true
	}
	var gone []sketch.Key
	for k, c := range s.Constraints() {
		from, to, isBar := s.Spanned(c)
		switch {
		case c.Reference || c.Kind == sketch.Equation || slices.ContainsFunc(c.On, outside) || isRoller(c):
		case isBar && spanned[pair(from, to)]:
			hasLength[pair(from, to)] = true
		case c.Kind.IsDimension():
			c.Reference, released = true, released+1
			d.SetConstraint(k, c)
		case c.Kind.Is(sketch.Directional) || c.Kind == sketch.Collinear || c.Kind == sketch.Equal || c.Kind == sketch.Symmetric:
			gone = append(gone, k)
		}
	}
	d.Unconstrain(gone...)
	slices.Sort(bars)
	for _, line := range bars {
		if ends := pair(s.Entity(line).Start, s.Entity(line).End); !hasLength[ends] && s.Length(line) > 0 {
			hasLength[ends], sized = true, sized+1
			d.Dimension(sketch.Length, s.Length(line), line)
		}
	}
	return sized, released + len(gone)
}

// isRoller reports whether a constraint keeps a point at one height, and no more.
func isRoller(c sketch.Constraint) bool {
	return c.Kind == sketch.DistanceY && c.On[0] == sketch.Origin || c.Kind == sketch.On && c.On[1] == sketch.XAxis
}

// AddRollers keeps points at their present heights.
func AddRollers(d *sketch.Draft, points []sketch.Ref) {
	const onAxis = 1e-9 // share of the sketch's size
	near := onAxis * d.Size()
	for _, point := range points {
		if y := d.At3(point).Y; d.Space() == 2 && max(y, -y) <= near {
			d.Relate(sketch.On, point, sketch.XAxis)
		} else {
			d.Dimension(sketch.DistanceY, y, sketch.Origin, point)
		}
	}
}
