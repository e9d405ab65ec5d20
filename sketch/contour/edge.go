package contour

import (
	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/geom"
)

// Edge is a curve, or a part of it, taken from one point to another.
type Edge struct {
	Curve    sketch.Ref
	From, To sketch.Ref // none for the whole of a closed curve
	traits
}

// traits are apart so that an [Edge] has four fields, the most that the compiler keeps in registers.
type traits struct {
	Curved   bool
	Backward bool // against the curve's own direction
	plain    bool // in a [Graph]: neither of its joints branches
}

// Edges returns each of the entities that is a drawn curve, from its start to its end.
func Edges(s *sketch.Sketch, refs []sketch.Ref) (edges []Edge) {
	for _, r := range refs {
		if e := s.Entity(r); joinable(e) && !r.BuiltIn() {
			edges = append(edges, edgeOf(r, e))
		}
	}
	return edges
}

// joinable is true of every curve but a spline whose knots leave its ends at no point.
func joinable(e sketch.Entity) bool {
	return e.Shape.IsCurve() && (e.Net == nil || e.Net.Closed || e.Start != 0)
}

func edgeOf(r sketch.Ref, e sketch.Entity) Edge {
	return Edge{r, e.Start, e.End, traits{Curved: e.Shape.Curved()}}
}

// Reversed is the edge taken the other way.
func (e Edge) Reversed() Edge {
	e.From, e.To, e.Backward = e.To, e.From, !e.Backward
	return e
}

// Sign is 1 for an edge that goes its curve's way, and -1 for one that goes against it.
func (e Edge) Sign() float64 {
	if e.Backward {
		return -1
	}
	return 1
}

// Heading is the direction in which the edge leaves its first point.
func (e Edge) Heading(s *sketch.Sketch) r2.Vec {
	c := s.Curve(e.Curve)
	if s.Shape(e.Curve) == sketch.Spline {
		return r2.Scale(e.Sign(), geom.HeadingAt(c, e.leaves(s, c)))
	}
	return r2.Scale(e.Sign(), geom.Heading(c, s.At(e.From)))
}

// leaves is the parameter of the edge's first point. A spline may start and end in one place.
func (e Edge) leaves(s *sketch.Sketch, c geom.Curve) float64 {
	switch curve := s.Entity(e.Curve); {
	case curve.Shape == sketch.Spline && e.Backward && e.From == curve.End:
		return 1
	case curve.Shape == sketch.Spline && e.From == curve.Start:
		return 0
	}
	return c.Param(s.At(e.From))
}

// Part is what the edge covers of its curve, in the curve's own direction.
func (e Edge) Part(s *sketch.Sketch) geom.Curve { return e.PartOf(s.Curve(e.Curve), s) }

// PartOf is [Edge.Part] for a caller that has evaluated the curve already.
func (e Edge) PartOf(whole geom.Curve, s *sketch.Sketch) geom.Curve {
	if e.From == 0 {
		return whole
	} else if e.Backward {
		e = e.Reversed()
	}
	if curve := s.Entity(e.Curve); curve.Shape.FreeForm() && e.From == curve.Start && e.To == curve.End {
		return whole
	}
	return geom.PartBetween(whole, s.At(e.From), s.At(e.To))
}

// area is the signed area that the edge sweeps as seen from a point.
func (e Edge) area(s *sketch.Sketch, from r2.Vec) float64 {
	area := r2.Cross(r2.Sub(s.At(e.From), from), r2.Sub(s.At(e.To), from)) / 2
	if e.Curved {
		area += e.Sign() * geom.Bulge(e.Part(s))
	}
	return area
}
