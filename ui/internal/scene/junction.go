package scene

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
)

// junctions says where the curves of a profile meet: at a shared point, at a
// coincidence, where an end is held on a curve, and wherever ends simply touch,
// as they do in an imported drawing.
type junctions struct {
	joint []sketch.Ref                // for each point, one that stands for all in its place
	stops map[sketch.Ref][]sketch.Ref // for each curve, ends of other curves that are on it
}

// mostSearched bounds the ends among which those that merely touch a curve's side are looked for.
const mostSearched = 3000

func findJunctions(s *sketch.Sketch, t *structure, tolerance float64) junctions {
	j := junctions{slices.Clone(t.joint), map[sketch.Ref][]sketch.Ref{}}
	isEnd := make([]bool, s.RefLimit())
	for _, c := range t.curves {
		if !c.construction && c.shape != sketch.Circle {
			isEnd[t.joint[c.start]], isEnd[t.joint[c.end]] = true, true
		}
	}
	const offset = 0.3183 // keeps round coordinates off the borders of cells
	var ends []sketch.Ref
	occupant := make(map[[2]int64]sketch.Ref, len(t.points))
	for p := range sketch.Ref(len(isEnd)) {
		if !isEnd[p] {
			continue
		}
		at := s.At(p)
		cell := [2]int64{int64(math.Floor(at.X/tolerance + offset)), int64(math.Floor(at.Y/tolerance + offset))}
		if other := occupant[cell]; other != 0 {
			j.joint[p] = other
		} else {
			occupant[cell], ends = p, append(ends, p)
		}
	}
	for p, first := range j.joint {
		j.joint[p] = j.joint[first]
	}
	for _, r := range t.relations {
		if (r.kind == sketch.On || r.kind == sketch.Midpoint && r.count == 2) && isEnd[t.joint[r.on[0]]] {
			j.stops[r.on[1]] = append(j.stops[r.on[1]], r.on[0])
		}
	}
	if len(ends) <= mostSearched {
		j.findTouching(s, t, ends, tolerance)
	}
	return j
}

func (j junctions) findTouching(s *sketch.Sketch, t *structure, ends []sketch.Ref, tolerance float64) {
	type end struct {
		ref sketch.Ref
		at  r2.Vec
	}
	sorted := make([]end, len(ends))
	for i, p := range ends {
		sorted[i] = end{p, s.At(p)}
	}
	slices.SortFunc(sorted, func(a, b end) int { return cmp.Compare(a.at.X, b.at.X) })
	for _, c := range t.curves {
		if c.construction {
			continue
		}
		line := stretch{s.At(c.start), s.At(c.end)}
		box, off := boxOf(line.a, line.b), func(p r2.Vec) float64 { return distance(line.foot(p), p) }
		if c.shape.Round() {
			center, radius := s.Round(c.ref)
			box, off = boxAt(center, r2.Vec{X: radius, Y: radius}), func(p r2.Vec) float64 { return math.Abs(distance(p, center) - radius) }
		}
		box = grown(box, tolerance)
		i, _ := slices.BinarySearchFunc(sorted, box.Min.X, func(e end, x float64) int { return cmp.Compare(e.at.X, x) })
		for ; i < len(sorted) && sorted[i].at.X <= box.Max.X; i++ {
			if e := sorted[i]; holds(box, e.at) && e.ref != j.joint[c.start] && e.ref != j.joint[c.end] && off(e.at) <= tolerance {
				j.stops[c.ref] = append(j.stops[c.ref], e.ref)
			}
		}
	}
}
