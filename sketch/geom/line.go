package geom

import "gonum.org/v1/gonum/spatial/r2"

// Segment is the straight [Curve] from A to B.
type Segment struct{ A, B r2.Vec }

// Join is the segment from a to b.
func Join(a, b r2.Vec) Segment { return Segment{a, b} }

func (s Segment) At(t float64) r2.Vec                   { return Along(s.A, r2.Sub(s.B, s.A), t) }
func (s Segment) Derivatives(float64) (first, _ r2.Vec) { return r2.Sub(s.B, s.A), r2.Vec{} }
func (s Segment) Nearest(p r2.Vec) r2.Vec               { return s.At(Clamp(s.Param(p), 0, 1)) }
func (s Segment) Length() float64                       { return Distance(s.A, s.B) }
func (s Segment) Bounds() r2.Box                        { return BoxOf(s.A, s.B) }
func (s Segment) Part(from, to float64) Curve           { return Segment{s.At(from), s.At(to)} }
func (s Segment) Whole() Curve                          { return Line{s} }
func (s Segment) Endless() bool                         { return false }
func (s Segment) Cubics(float64) []Cubic                { return []Cubic{{s.A, s.At(1.0 / 3), s.At(2.0 / 3), s.B}} }

func (s Segment) Param(p r2.Vec) float64 {
	if run := r2.Sub(s.B, s.A); r2.Norm2(run) > 0 {
		return r2.Dot(r2.Sub(p, s.A), run) / r2.Norm2(run)
	}
	return 0
}

// Direction is the unit vector along the segment; along X if it has no length.
func (s Segment) Direction() r2.Vec { return Direction(s.A, s.B) }

// Foot is the point of the whole line that is nearest to p.
func (s Segment) Foot(p r2.Vec) r2.Vec {
	u := s.Direction()
	return Along(s.A, u, r2.Dot(r2.Sub(p, s.A), u))
}

// Offset is the segment moved to its left.
func (s Segment) Offset(left float64) Segment {
	normal := Left(s.Direction())
	return Segment{Along(s.A, normal, left), Along(s.B, normal, left)}
}

// Within returns the parameters between which the segment is in a box.
func (s Segment) Within(box r2.Box) (from, to float64, ok bool) {
	from, to = 0, 1
	for _, axis := range [...][4]float64{{s.A.X, s.B.X, box.Min.X, box.Max.X}, {s.A.Y, s.B.Y, box.Min.Y, box.Max.Y}} {
		if start, run := axis[0], axis[1]-axis[0]; run != 0 {
			enter, leave := Ordered((axis[2]-start)/run, (axis[3]-start)/run)
			from, to = max(from, enter), min(to, leave)
		} else if start < axis[2] || start > axis[3] {
			return 0, 0, false
		}
	}
	return from, to, from <= to
}

// Line is a whole line. Its length, bounds and cubics are those of the segment that gives it its parameters.
type Line struct{ Segment }

// LineAlong is the line through a point in a direction.
func LineAlong(through, direction r2.Vec) Line {
	return Line{Segment{through, r2.Add(through, direction)}}
}

func (l Line) Nearest(p r2.Vec) r2.Vec { return l.At(l.Param(p)) }
func (l Line) Endless() bool           { return true }
