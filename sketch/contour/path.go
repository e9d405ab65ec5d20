package contour

import (
	"slices"

	"strut/sketch"
)

// Path is edges joined end to end. A closed one runs counter-clockwise.
type Path struct {
	Edges  []Edge
	Closed bool
}

// Leaving lists, for each joint, those of the edges that end there, turned to leave it.
func (j Joints) Leaving(edges []Edge) map[sketch.Ref][]Edge {
	leaving := map[sketch.Ref][]Edge{}
	for _, e := range edges {
		if e.From != 0 {
			leaving[j.Of(e.From)] = append(leaving[j.Of(e.From)], e)
			leaving[j.Of(e.To)] = append(leaving[j.Of(e.To)], e.Reversed())
		}
	}
	return leaving
}

// Paths sorts whole curves into paths, which end wherever other than two meet. The first has the first edge.
func (j Joints) Paths(s *sketch.Sketch, edges []Edge) (paths []Path) {
	leaving, taken := j.Leaving(edges), map[sketch.Ref]bool{}
	// onward follows an edge as far as it goes, and reports whether it came round.
	onward := func(e Edge) (rest []Edge, closed bool) {
		for {
			ways := leaving[j.Of(e.To)]
			if len(ways) != 2 {
				return rest, e.To == 0
			}
			if e = ways[1-slices.Index(ways, e.Reversed())]; taken[e.Curve] {
				return rest, true
			}
			taken[e.Curve], rest = true, append(rest, e)
		}
	}
	for _, e := range edges {
		if taken[e.Curve] {
			continue
		}
		taken[e.Curve] = true
		ahead, closed := onward(e)
		behind, _ := onward(e.Reversed())
		reverse(behind)
		path, area := Path{slices.Concat(behind, []Edge{e}, ahead), closed}, 0.0
		for _, side := range path.Edges {
			area += side.area(s, s.At(e.From))
		}
		if closed && area < 0 {
			reverse(path.Edges)
		}
		paths = append(paths, path)
	}
	return paths
}

func reverse(edges []Edge) {
	slices.Reverse(edges)
	for i, e := range edges {
		edges[i] = e.Reversed()
	}
}
