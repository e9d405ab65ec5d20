package contour

import (
	"iter"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/geom"
)

// Graph is the curves of a sketch that have ends and are not construction, between the joints at which they end.
type Graph struct {
	*sketch.Sketch
	Edges  []Edge
	Joints Joints
	degree []int32 // scratch, by joint; zero between uses
}

// NewGraph joins ends by the coincidences that are met, and loose ends that are within a tolerance, given
// the size of their curves and their place. It has no edges if every one would end at a branch.
func NewGraph(s *sketch.Sketch, met func(sketch.Key) bool, tolerance func(size float64, at r2.Vec) float64) *Graph {
	g := &Graph{Sketch: s, Edges: make([]Edge, 0, s.RefLimit()-s.Count(sketch.Point)), degree: make([]int32, s.RefLimit())}
	for r, e := range s.Entities() {
		if e.Start != 0 && !e.Construction {
			g.Edges = append(g.Edges, edgeOf(r, e))
		}
	}
	// Joining ends only adds branches, so a truss is told before any of that work.
	if !g.markPlain() {
		return &Graph{Sketch: s}
	}
	g.Joints = NewJoints(s, met)
	g.renumber()
	if loose, size := g.looseEnds(); len(loose) > 1 {
		g.Joints.weld(s, loose, func(at r2.Vec) float64 { return tolerance(size, at) })
		g.renumber()
	}
	g.markPlain()
	return g
}

// markPlain reports whether any edge is plain.
func (g *Graph) markPlain() (found bool) {
	g.count(g.Edges, 1)
	for i := range g.Edges {
		e := &g.Edges[i]
		e.plain = g.degree[e.From] <= 2 && g.degree[e.To] <= 2
		found = found || e.plain
	}
	clear(g.degree)
	return found
}

// renumber names each end by its joint. A curve that ends where it starts joins nothing.
func (g *Graph) renumber() {
	for i, e := range g.Edges {
		g.Edges[i].From, g.Edges[i].To = g.Joints.Of(e.From), g.Joints.Of(e.To)
	}
	g.Edges = slices.DeleteFunc(g.Edges, func(e Edge) bool { return e.From == e.To })
}

// count adds to the degrees of the edges' joints.
func (g *Graph) count(edges []Edge, by int32) {
	for _, e := range edges {
		g.degree[e.From] += by
		g.degree[e.To] += by
	}
}

// looseEnds returns the joints that lead nowhere, and the longest chord that ends at one.
func (g *Graph) looseEnds() (loose []sketch.Ref, size float64) {
	g.count(g.Edges, 1)
	for _, e := range g.Edges {
		for _, j := range [...]sketch.Ref{e.From, e.To} {
			if g.degree[j] == 1 {
				loose, size = append(loose, j), max(size, geom.Distance(g.At(e.From), g.At(e.To)))
			}
		}
	}
	clear(g.degree)
	return loose, size
}

// Loops yields the edges of each outline in order: a block that is one cycle, or the rim of one with ribs.
// In any other block, such as a truss, nothing says which cycle would be the outline.
// A cycle with no plain edge is a bay of a frame.
func (g *Graph) Loops() iter.Seq[[]Edge] {
	// Two lines or arcs that share both ends cannot cross.
	mayCross := func(edges []Edge) bool {
		return len(edges) > 2 || len(edges) == 2 && (g.Shape(edges[0].Curve).FreeForm() || g.Shape(edges[1].Curve).FreeForm())
	}
	return func(yield func([]Edge) bool) {
		if !mayCross(g.Edges) {
			return
		}
		for block, cycle := range g.blocks() {
			if !slices.ContainsFunc(block, func(e Edge) bool { return e.plain }) {
				continue
			}
			if !cycle {
				block = g.rim(block)
			}
			if mayCross(block) && !yield(block) {
				return
			}
		}
	}
}

// blocks yields the biconnected components that have a cycle, by the search of Hopcroft and Tarjan, and
// whether each has just one. The edges of such a one are in order. They are valid until the next is yielded.
// Only the figures that have a plain edge are searched.
func (g *Graph) blocks() iter.Seq2[[]Edge, bool] {
	type visit struct {
		joint sketch.Ref
		base  int32 // the place in pending of the edge that led here
		low   int32 // the least depth that an edge from here or below leads back to
		cycle int32 // how many edges in pending led back when it began
	}
	return func(yield func([]Edge, bool) bool) {
		// Half 2i+2 is edge i, and 2i+3 its reverse; those that leave a joint are chained, and zero ends the chain.
		first, next := make([]int32, g.RefLimit()), make([]int32, 2*len(g.Edges)+2)
		for i, e := range g.Edges {
			h := int32(2*i + 2)
			next[h], first[e.From] = first[e.From], h
			next[h+1], first[e.To] = first[e.To], h+1
		}
		depth, taken := make([]int32, g.RefLimit()), make([]bool, len(g.Edges))
		pending, cycles := make([]Edge, 0, len(g.Edges)), int32(0)
		path := make([]visit, 0, min(len(g.Edges), g.Count(sketch.Point))+1)
		for _, root := range g.Edges {
			if root.plain && depth[root.From] == 0 {
				depth[root.From], path = 1, append(path, visit{joint: root.From, low: 1})
			}
			for len(path) > 0 {
				v := &path[len(path)-1]
				if h := first[v.joint]; h != 0 {
					if first[v.joint] = next[h]; taken[h/2-1] {
						continue
					}
					e := g.Edges[h/2-1]
					if taken[h/2-1] = true; h%2 == 1 {
						e = e.Reversed()
					}
					if pending = append(pending, e); depth[e.To] != 0 {
						v.low, cycles = min(v.low, depth[e.To]), cycles+1
					} else {
						depth[e.To] = int32(len(path) + 1)
						path = append(path, visit{e.To, int32(len(pending) - 1), depth[e.To], cycles})
					}
					continue
				}
				if path = path[:len(path)-1]; len(path) == 0 {
					break
				}
				if parent := &path[len(path)-1]; v.low < depth[parent.joint] {
					parent.low = min(parent.low, v.low)
					continue
				}
				if cycles > v.cycle && !yield(pending[v.base:], cycles == v.cycle+1) {
					return
				}
				pending, cycles = pending[:v.base], v.cycle
			}
		}
	}
}

// rim returns the cycle that is left of a block without its ribs, the lines between two branching joints; or nil.
func (g *Graph) rim(block []Edge) []Edge {
	var ribs, sides []Edge
	g.count(block, 1)
	for _, e := range block {
		if !e.Curved && g.degree[e.From] > 2 && g.degree[e.To] > 2 {
			ribs = append(ribs, e)
		} else {
			sides = append(sides, e)
		}
	}
	if g.count(block, -1); len(ribs) > len(sides) {
		return nil // a truss
	}
	paths := g.Joints.Paths(g.Sketch, sides)
	if len(paths) > 1 || !paths[0].Closed {
		return nil
	}
	rim, start := paths[0].Edges, g.At(sides[0].From)
	sweep := func(e Edge) float64 { return r2.Cross(r2.Sub(g.At(e.From), start), r2.Sub(g.At(e.To), start)) }
	// swept is twice the area that the rim's chords sweep before each of them.
	place, swept := map[sketch.Ref]int{}, make([]float64, len(rim)+1)
	for i, e := range rim {
		place[e.From], swept[i+1] = i+1, swept[i]+sweep(e)
	}
	// A rib has a region on either side. A line with both on one side is a base that two outlines share.
	for _, e := range ribs {
		if place[e.From] > place[e.To] {
			e = e.Reversed()
		}
		if place[e.From] == 0 {
			return nil
		} else if part := swept[place[e.To]-1] - swept[place[e.From]-1] - sweep(e); part*(swept[len(rim)]-part) <= 0 {
			return nil
		}
	}
	return rim
}
