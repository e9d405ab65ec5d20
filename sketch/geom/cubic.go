package geom

import "gonum.org/v1/gonum/spatial/r2"

// Cubic is the control points of a cubic Bézier curve.
type Cubic [4]r2.Vec

// Halves cuts the cubic at the middle of its parameter, by de Casteljau's construction.
func (b Cubic) Halves() (first, second Cubic) {
	p, q, r := Middle(b[0], b[1]), Middle(b[1], b[2]), Middle(b[2], b[3])
	u, v := Middle(p, q), Middle(q, r)
	return Cubic{b[0], p, u, Middle(u, v)}, Cubic{Middle(u, v), v, r, b[3]}
}

func (b Cubic) at(t float64) r2.Vec {
	s := 1 - t
	return Along(Along(Along(r2.Scale(s*s*s, b[0]), b[1], 3*s*s*t), b[2], 3*s*t*t), b[3], t*t*t)
}

// Length is the cubic's length to a few digits.
func (b Cubic) Length() (length float64) {
	for i, t := range gauss.nodes {
		s := 1 - t
		velocity := Along(Along(r2.Scale(s*s, r2.Sub(b[1], b[0])), r2.Sub(b[2], b[1]), 2*s*t), r2.Sub(b[3], b[2]), t*t)
		length += 3 * gauss.weights[i] * r2.Norm(velocity)
	}
	return length
}

// Hull is the box of the control points, which holds the curve.
func (b Cubic) Hull() r2.Box { return Union(BoxOf(b[0], b[1]), BoxOf(b[2], b[3])) }

// Flatten appends the corners after the start of a polygon that follows the cubic: within
// a tolerance where it is in a box, and elsewhere only so far as to stay out of that.
func (b Cubic) Flatten(corners []r2.Vec, tolerance float64, box r2.Box) []r2.Vec {
	chord := Segment{b[0], b[3]}
	sag := max(Distance(b[1], chord.Nearest(b[1])), Distance(b[2], chord.Nearest(b[2])))
	if !(sag > tolerance+Rounding*chord.Length()) || !Meets(b.Hull(), box) {
		return append(corners, b[3])
	}
	first, second := b.Halves()
	return second.Flatten(first.Flatten(corners, tolerance, box), tolerance, box)
}

// area is the signed area that the cubic sweeps as seen from a point, by Green's theorem.
func (b Cubic) area(from r2.Vec) float64 {
	cross := func(i, j int) float64 { return r2.Cross(r2.Sub(b[i], from), r2.Sub(b[j], from)) }
	return (6*(cross(0, 1)+cross(2, 3)) + 3*(cross(0, 2)+cross(1, 2)+cross(1, 3)) + cross(0, 3)) / 20
}
