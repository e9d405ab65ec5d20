package contour

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/geom"
)

// mostSearched bounds the ends among which those that merely touch a curve's side are looked for.
const mostSearched = 3000

// findStops welds the ends of whole curves, and returns for each curve the ends of others that are on it:
// those held there by a constraint, and those that simply touch it.
func findStops(s *sketch.Sketch, curves []Edge, j Joints, tolerance float64) map[sketch.Ref][]sketch.Ref {
	ends, isEnd := make([]sketch.Ref, 0, s.Count(sketch.Point)+1), make([]bool, s.RefLimit())
	for _, e := range curves {
		for _, p := range [...]sketch.Ref{j.Of(e.From), j.Of(e.To)} {
			if p != 0 && !isEnd[p] {
				isEnd[p], ends = true, append(ends, p)
			}
		}
	}
	j.weld(s, ends, func(r2.Vec) float64 { return tolerance })
	stops := map[sketch.Ref][]sketch.Ref{}
	for _, c := range s.Constraints() {
		if (c.Kind == sketch.On || c.Kind == sketch.Midpoint && len(c.On) == 2) && isEnd[j.Of(c.On[0])] {
			stops[c.On[1]] = append(stops[c.On[1]], c.On[0])
		}
	}
	if ends = slices.DeleteFunc(ends, func(p sketch.Ref) bool { return j.Of(p) != p }); len(ends) > mostSearched {
		return stops
	}
	sorted := sortAlong(s, ends, r2.Vec{X: 1})
	for _, e := range curves {
		c := s.Curve(e.Curve)
		box := geom.Grown(c.Bounds(), tolerance)
		i, _ := slices.BinarySearchFunc(sorted, box.Min.X, func(p projection, x float64) int { return cmp.Compare(p.along, x) })
		for ; i < len(sorted) && sorted[i].along <= box.Max.X; i++ {
			if p := sorted[i].point; geom.Holds(box, s.At(p)) && p != j.Of(e.From) && p != j.Of(e.To) && geom.Gap(c, s.At(p)) <= tolerance {
				stops[e.Curve] = append(stops[e.Curve], p)
			}
		}
	}
	return stops
}

// inOrder returns those of the stops that lie between a curve's ends, in order, and only one for each place.
func inOrder(s *sketch.Sketch, c geom.Curve, stops []sketch.Ref) []sketch.Ref {
	const margin = geom.Coincidence / 10 // of the parameter; finer than the welding, so that no joint is lost
	param := func(point sketch.Ref) float64 { return c.Param(s.At(point)) }
	if !c.Endless() {
		stops = slices.DeleteFunc(stops, func(q sketch.Ref) bool { t := param(q); return !(t > margin && t < 1-margin) })
	}
	slices.SortFunc(stops, func(a, b sketch.Ref) int { return cmp.Compare(param(a), param(b)) })
	return slices.CompactFunc(stops, func(a, b sketch.Ref) bool { return math.Abs(param(a)-param(b)) < margin })
}
