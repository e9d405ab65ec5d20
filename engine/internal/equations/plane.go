package equations

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch"
)

func (b *Builder) isPlane(r sketch.Ref) bool { return b.Sketch.Shape(r) == sketch.Plane }

// placesOf lists those of a point, or of the points of a line or a plane.
func (s *System) placesOf(r sketch.Ref) (places []int32) {
	for p := range s.Sketch.Entity(r).Points() {
		places = append(places, s.At(p))
	}
	if places == nil {
		return []int32{s.At(r)}
	}
	return places
}

// height adds how far the middle of a point, line or plane is above a plane.
func (b *Builder) height(of, plane sketch.Ref) {
	points := b.placesOf(of)
	for _, at := range points {
		b.add(above, 1/float64(len(points)), append(b.placesOf(plane), at)...)
	}
}

// toNormal adds an op between a plane's normal and a line, or another normal.
func (b *Builder) toNormal(op op, axis int, other, plane sketch.Ref, flip bool) {
	normal, direction := b.placesOf(plane), b.placesOf(other)
	if !b.isPlane(other) {
		from, to := b.Ends(other)
		direction = []int32{from, to}
	}
	if flip {
		slices.Reverse(direction)
	}
	b.addPart(op, axis, 1, append(normal, direction...)...)
}

// orientPlane makes a line or a plane parallel to a plane, or square to it.
func (b *Builder) orientPlane(kind sketch.Kind, other, plane sketch.Ref) {
	if b.isPlane(other) != (kind == sketch.Parallel) {
		b.toNormal(elevation, 0, other, plane, false)
		b.end(0, noWrap)
		return
	}
	for axis := range 2 {
		b.toNormal(normalSkew, axis, other, plane, false)
		b.end(0, noWrap)
	}
}

// planeAngle adds the angle between two normals, or that of a line to a plane on the side where it is stored.
func (b *Builder) planeAngle(c sketch.Constraint) {
	if first := len(b.terms); b.isPlane(c.On[0]) {
		b.toNormal(normalAngle, 0, c.On[0], c.On[1], c.Flip)
	} else {
		b.toNormal(elevation, 0, c.On[0], c.On[1], false)
		b.unsigned(first)
	}
}

// planeSigns keeps a plane's points from falling into one line: its longest side, and the height over that.
func (b *Builder) planeSigns(plane sketch.Ref) []Sign {
	at := b.placesOf(plane)
	side := func(i int) float64 { return norm(r3.Sub(b.Point(b.Stored, at[i%3]), b.Point(b.Stored, at[(i+1)%3]))) }
	first := 0
	for i := range at {
		if side(i) > side(first) {
			first = i
		}
	}
	places := [4]int32{at[first], at[(first+1)%3], at[(first+2)%3]}
	signs := []Sign{{Kind: Breadth, Of: plane, op: distance, at: places}, {Kind: Breadth, Of: plane, op: offLine, at: places}}
	return slices.DeleteFunc(signs, func(sign Sign) bool { return b.Size(b.Stored, &sign) < degenerate })
}

// heightOver is the vector from the line ab to c, turned about that line into the normal of the three.
func (s *System) heightOver(x Pose, sign *Sign) r3.Vec {
	a := s.Point(x, sign.at[0])
	base, _ := unit3(r3.Sub(s.Point(x, sign.at[1]), a), pole)
	return r3.Cross(base, r3.Sub(s.Point(x, sign.at[2]), a))
}

// withPlane is [term.inSpace] for the ops whose first three operands span a plane.
func (t *term) withPlane(s *System, on []operand, x Pose, jacobian []float64, weight float64) (value, size float64) {
	vector := func(i, j int) r3.Vec { return r3.Sub(s.Point(x, on[j].at), s.Point(x, on[i].at)) }
	pull := func(i, j int, g r3.Vec) {
		for k, part := range [3]float64{g.X, g.Y, g.Z} {
			jacobian[on[i].slot+int32(k)] -= weight * part
			jacobian[on[j].slot+int32(k)] += weight * part
		}
		size = max(size, norm(g))
	}
	// direction returns the unit vector of the line or the normal from an operand on, and adds a gradient by that.
	direction := func(i int) (unit r3.Vec, pullUnit func(g r3.Vec)) {
		isLine, whole := len(on)-i == 2, vector(i, i+1)
		if !isLine {
			whole = r3.Cross(whole, vector(i, i+2))
		}
		length := norm(whole)
		if !(length > degenerate*degenerate) {
			return pole, func(r3.Vec) {}
		}
		unit = r3.Scale(1/length, whole)
		return unit, func(g r3.Vec) {
			if g = r3.Scale(1/length, r3.Sub(g, r3.Scale(r3.Dot(g, unit), unit))); isLine {
				pull(i, i+1, g)
				return
			}
			pull(i, i+1, r3.Cross(vector(i, i+2), g))
			pull(i, i+2, r3.Cross(g, vector(i, i+1)))
		}
	}
	normal, pullNormal := direction(0)
	if t.op == above {
		pull(0, 3, normal)
		pullNormal(vector(0, 3))
		return r3.Dot(normal, vector(0, 3)), size
	}
	other, pullOther := direction(3)
	sides, twist := frame(normal)
	if t.op == normalSkew {
		turned := twist * (1 - 2*float64(t.axis)) * r3.Dot(other, sides[1-t.axis])
		pullNormal(r3.Add(r3.Scale(-r3.Dot(other, normal), sides[t.axis]), r3.Scale(turned, sides[1])))
		pullOther(sides[t.axis])
		return r3.Dot(other, sides[t.axis]), size
	}
	hinge, sine := unit3(r3.Cross(normal, other), sides[0])
	if value = math.Atan2(sine, r3.Dot(normal, other)); t.op == elevation {
		value, hinge = math.Pi/2-value, r3.Scale(-1, hinge)
	}
	pullNormal(r3.Cross(normal, hinge))
	pullOther(r3.Cross(hinge, other))
	return value, size
}
