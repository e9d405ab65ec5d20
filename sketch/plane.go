package sketch

import (
	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch/geom"
)

// Collinear reports whether three points lie on one line, within rounding.
func (s *Sketch) Collinear(a, b, c Ref) bool {
	u, v := r3.Sub(s.At3(b), s.At3(a)), r3.Sub(s.At3(c), s.At3(a))
	return r3.Norm(r3.Cross(u, v)) <= geom.Rounding*r3.Norm(u)*r3.Norm(v)
}

// Normal is a plane's unit normal, on the side from which its points run counter-clockwise.
func (s *Sketch) Normal(plane Ref) r3.Vec {
	points := s.Entity(plane).Net.Points
	normal := r3.Cross(s.between(points), s.between(points[1:]))
	if r3.Norm(normal) < geom.Vanishing {
		return r3.Vec{Z: 1}
	}
	return r3.Unit(normal)
}

// Height is how far a place is from a plane, along its normal.
func (s *Sketch) Height(p r3.Vec, plane Ref) float64 {
	return r3.Dot(s.Normal(plane), r3.Sub(p, s.At3(s.Entity(plane).Net.Points[0])))
}

// Middle is the position of a point, or the mean of the points of any other entity.
func (s *Sketch) Middle(r Ref) r3.Vec {
	sum, count := r3.Vec{}, 0.0
	for p := range s.Entity(r).Points() {
		sum, count = r3.Add(sum, s.At3(p)), count+1
	}
	if count == 0 {
		return s.At3(r)
	}
	return r3.Scale(1/count, sum)
}

// Sheet returns the corners of the rectangle that stands for a plane. It holds the plane's points with a margin.
func (s *Sketch) Sheet(plane Ref) (corners [4]r3.Vec) {
	const margin = 0.12 // of the diagonal
	points := s.Entity(plane).Net.Points
	start, along := s.At3(points[0]), s.between(points)
	if r3.Norm(along) > geom.Vanishing {
		along = r3.Unit(along)
	}
	across, box := r3.Cross(s.Normal(plane), along), geom.NoBox
	for _, p := range points {
		offset := r3.Sub(s.At3(p), start)
		box = geom.Cover(box, geom.Flat(r3.Vec{X: r3.Dot(offset, along), Y: r3.Dot(offset, across)}))
	}
	for i, corner := range geom.Grown(box, margin*geom.Diagonal(box)).Vertices() {
		corners[i] = r3.Add(start, r3.Add(r3.Scale(corner.X, along), r3.Scale(corner.Y, across)))
	}
	return corners
}
