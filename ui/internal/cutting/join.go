package cutting

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch/geom"
)

// joints numbers the places where ends meet within a tolerance.
type joints struct {
	within float64
	places []r2.Vec
	cells  map[[2]float64][]int
}

func (j *joints) at(p r2.Vec) int {
	x, y := math.Floor(p.X/j.within), math.Floor(p.Y/j.within)
	nearest, least := -1, j.within
	for i := range 9 {
		for _, joint := range j.cells[[2]float64{x + float64(i%3-1), y + float64(i/3-1)}] {
			if gap := geom.Distance(j.places[joint], p); gap <= least {
				nearest, least = joint, gap
			}
		}
	}
	if nearest < 0 {
		nearest, j.places = len(j.places), append(j.places, p)
		j.cells[[2]float64{x, y}] = append(j.cells[[2]float64{x, y}], nearest)
	}
	return nearest
}

// graph is spans between joints. Half 2i is span i, and half 2i+1 its reverse.
type graph struct {
	spans   []Span
	starts  []int   // the joint that each half leaves
	leaving [][]int // by joint: the halves that are not taken yet
}

// newGraph moves the ends of spans onto their joints. It leaves out those that are shorter than the tolerance, or repeat another, and returns the middles of the latter.
func newGraph(spans []Span, within float64) (g *graph, doubled []r2.Vec) {
	g = new(graph)
	j, between := joints{within: within, cells: map[[2]float64][]int{}}, map[[2]int][]r2.Vec{}
	for _, s := range spans {
		from, to, middle := j.at(s.From), j.at(s.To), s.at(0.5)
		ends := [2]int{min(from, to), max(from, to)}
		if slices.ContainsFunc(between[ends], func(p r2.Vec) bool { return geom.Distance(p, middle) <= within }) {
			if geom.Distance(s.From, s.To) > overlapLengths*within {
				doubled = append(doubled, middle)
			}
		} else if from != to {
			between[ends] = append(between[ends], middle)
			g.spans, g.starts = append(g.spans, Span{j.places[from], j.places[to], s.Sweep}), append(g.starts, from, to)
		}
	}
	g.leaving = make([][]int, len(j.places))
	for half, joint := range g.starts {
		g.leaving[joint] = append(g.leaving[joint], half)
	}
	return g, doubled
}

func (g *graph) span(half int) Span {
	if half%2 == 1 {
		return g.spans[half/2].reversed()
	}
	return g.spans[half/2]
}

func (g *graph) take(half int) {
	for _, h := range [...]int{half, half ^ 1} {
		g.leaving[g.starts[h]] = slices.DeleteFunc(g.leaving[g.starts[h]], func(other int) bool { return other == h })
	}
}

// bearing is the direction in which a half leaves, a little way along, which tells apart those that leave together.
func (g *graph) bearing(half int) float64 {
	const along = 1e-3
	s := g.span(half)
	return geom.Bearing(s.From, s.To) + s.Sweep*(along/geom.Distance(s.From, s.To)*min(1, geom.Distance(s.From, s.To))-0.5)
}

// rightmost is the half that turns most to the right after coming from a bearing.
func (g *graph) rightmost(joint int, from float64) int {
	return slices.MinFunc(g.leaving[joint], func(a, b int) int {
		return cmp.Compare(geom.Positive(g.bearing(a)-from), geom.Positive(g.bearing(b)-from))
	})
}

// loops takes out closed paths for as long as there are any. Where they branch it keeps to the outside, so that a line across a part does not open its outline.
// What lies on no loop is returned as spans.
func (g *graph) loops() (closed []path, rest []Span) {
	order, places := make([]int, len(g.leaving)), make([]r2.Vec, len(g.leaving))
	for half, joint := range g.starts {
		places[joint] = g.span(half).From
	}
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int {
		return cmp.Or(cmp.Compare(places[a].X, places[b].X), cmp.Compare(places[a].Y, places[b].Y))
	})
	for _, first := range order {
		var walked []int
		reached := map[int]int{first: 0} // how many halves led to each joint on the way
		for joint := first; len(g.leaving[joint]) > 0 || len(walked) > 0; {
			last := len(walked) - 1
			if len(g.leaving[joint]) == 0 { // a dead end
				delete(reached, joint)
				rest, joint, walked = append(rest, g.span(walked[last])), g.starts[walked[last]], walked[:last]
				continue
			}
			from := math.Pi
			if last >= 0 {
				from = g.bearing(walked[last] ^ 1)
			}
			half := g.rightmost(joint, from)
			g.take(half)
			walked, joint = append(walked, half), g.starts[half^1]
			if since, closes := reached[joint]; closes {
				var loop path
				for _, h := range walked[since:] {
					loop = append(loop, g.span(h))
					delete(reached, g.starts[h])
				}
				closed, walked = append(closed, loop), walked[:since]
			}
			reached[joint] = len(walked)
		}
	}
	return closed, rest
}

// chains takes out the paths of a graph that has no loops.
func (g *graph) chains() (open []path) {
	for first := range g.leaving {
		for len(g.leaving[first])%2 == 1 {
			var chain path
			for joint := first; len(g.leaving[joint]) > 0; {
				half := g.leaving[joint][0]
				g.take(half)
				chain, joint = append(chain, g.span(half)), g.starts[half^1]
			}
			open = append(open, chain)
		}
	}
	return open
}

// overlapLengths is how many tolerances long a shared stretch must be to count.
const overlapLengths = 10

// overlaps returns the middle of each stretch that two spans share.
func overlaps(spans []Span, within float64) (places []r2.Vec) {
	curves, boxes := make([]geom.Curve, len(spans)), make([]r2.Box, len(spans))
	for i, s := range spans {
		curves[i] = s.Curve()
		boxes[i] = geom.Grown(curves[i].Bounds(), within)
	}
	nearPairs(boxes, func(i, j int) {
		a, b := curves[i], curves[j]
		from, to := geom.Ordered(geom.Clamp(a.Param(b.At(0)), 0, 1), geom.Clamp(a.Param(b.At(1)), 0, 1))
		shared := func(t float64) bool { return geom.Gap(b, a.At(t)) <= within/overlapLengths }
		if (to-from)*a.Length() > overlapLengths*within && shared(from) && shared(to) && shared((from+to)/2) {
			places = append(places, a.At((from+to)/2))
		}
	})
	return places
}
