package contour

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/geom"
)

// Joints is a union-find of the points that count as one, by Ref. The oldest stands for each joint.
type Joints []sketch.Ref

// NewJoints joins the points of the coincidences that are met; of all, if met is nil.
func NewJoints(s *sketch.Sketch, met func(sketch.Key) bool) Joints {
	j := make(Joints, s.RefLimit())
	for r := range j {
		j[r] = sketch.Ref(r)
	}
	for k, c := range s.Constraints() {
		if c.Kind == sketch.Coincident && (met == nil || met(k)) {
			j.join(c.On[0], c.On[1])
		}
	}
	return j
}

// Of returns the point that stands for a point's joint.
func (j Joints) Of(point sketch.Ref) sketch.Ref {
	for j[point] != point {
		j[point] = j[j[point]]
		point = j[point]
	}
	return point
}

func (j Joints) join(a, b sketch.Ref) {
	a, b = j.Of(a), j.Of(b)
	j[max(a, b)] = min(a, b)
}

// weld joins points that simply lie on one another, as the ends in an imported drawing do.
func (j Joints) weld(s *sketch.Sketch, points []sketch.Ref, tolerance func(at r2.Vec) float64) {
	sorted := sortAlong(s, points, geom.Polar(0.5)) // a slant, on which no row or column of a drawing ties
	for i, a := range sorted {
		near := tolerance(s.At(a.point))
		for _, b := range sorted[i+1:] {
			if b.along-a.along > near {
				break
			} else if geom.Distance(s.At(a.point), s.At(b.point)) <= near {
				j.join(a.point, b.point)
				break
			}
		}
	}
}

// projection is how far a point is along some direction.
type projection struct {
	point sketch.Ref
	along float64
}

func sortAlong(s *sketch.Sketch, points []sketch.Ref, direction r2.Vec) []projection {
	sorted := make([]projection, len(points))
	for i, p := range points {
		sorted[i] = projection{p, r2.Dot(s.At(p), direction)}
	}
	slices.SortFunc(sorted, func(a, b projection) int { return cmp.Compare(a.along, b.along) })
	return sorted
}
