package edit

import (
	"slices"

	"strut/sketch"
	"strut/sketch/contour"
	"strut/sketch/geom"
)

// Paths sorts the curves among some entities into paths.
func Paths(s *sketch.Sketch, refs []sketch.Ref) []contour.Path {
	return contour.NewJoints(s, nil).Paths(s, contour.Edges(s, refs))
}

// Chain lists the curves of the path that a curve lies on.
func Chain(s *sketch.Sketch, curve sketch.Ref) (chain []sketch.Ref) {
	like := slices.DeleteFunc(curvesLike(s, s.Entity(curve).Construction), func(r sketch.Ref) bool { return r == curve })
	for _, e := range Paths(s, append([]sketch.Ref{curve}, like...))[0].Edges {
		chain = append(chain, e.Curve)
	}
	return chain
}

// curvesLike lists the construction curves, or the ordinary ones.
func curvesLike(s *sketch.Sketch, construction bool) []sketch.Ref {
	var curves []sketch.Ref
	for r, e := range s.Entities() {
		if IsCurve(s, r) && e.Construction == construction {
			curves = append(curves, r)
		}
	}
	return curves
}

// beside is an edge's curve, which must be a line or a circle, moved to the left of its direction of travel.
func beside(s *sketch.Sketch, e contour.Edge, left float64) geom.Curve {
	moved, _ := geom.Offset(s.Curve(e.Curve), e.Sign()*left)
	return moved
}
