package outline

import (
	"cmp"
	"iter"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/engine/internal/structure"
	"strut/sketch"
	"strut/sketch/geom"
)

// edge is a line or arc, taken from one joint to another.
type edge struct {
	curve    sketch.Ref
	from, to sketch.Ref
	round    bool
	backward bool // from its end to its start
	plain    bool // neither of its joints branches
}

func (e edge) reversed() edge {
	e.from, e.to, e.backward = e.to, e.from, !e.backward
	return e
}

// graph is the lines and arcs of a sketch, and the joints at which they end.
type graph struct {
	*sketch.Sketch
	edges  []edge
	joints *structure.Sets // of points
	degree []int32         // scratch, by joint; zero between uses
}

func (g *graph) joint(point sketch.Ref) sketch.Ref { return sketch.Ref(g.joints.Leader(int32(point))) }

func newGraph(s *sketch.Sketch, met func(sketch.Key) bool) *graph {
	g := &graph{Sketch: s, edges: make([]edge, 0, s.Count(sketch.Line)+s.Count(sketch.Arc)), degree: make([]int32, s.RefLimit())}
	for r, e := range s.Entities() {
		if e.Start != 0 && !e.Construction {
			g.edges = append(g.edges, edge{curve: r, from: e.Start, to: e.End, round: e.Shape.Curved()})
		}
	}
	// Joining ends only adds branches, so a truss is told before any of that work.
	if !g.markPlain() {
		return &graph{Sketch: s}
	}
	g.joints = structure.NewSets(s.RefLimit())
	for k, c := range s.Constraints() {
		if c.Kind == sketch.Coincident && met(k) {
			g.joints.Join(int32(c.On[0]), int32(c.On[1]))
		}
	}
	g.renumber()
	if g.joinLooseEnds() {
		g.renumber()
	}
	g.markPlain()
	return g
}

// markPlain reports whether any edge is plain.
func (g *graph) markPlain() (found bool) {
	g.count(g.edges, 1)
	for i := range g.edges {
		e := &g.edges[i]
		e.plain = g.degree[e.from] <= 2 && g.degree[e.to] <= 2
		found = found || e.plain
	}
	clear(g.degree)
	return found
}

// renumber names each end by its joint. A curve that ends where it starts joins nothing.
func (g *graph) renumber() {
	for i, e := range g.edges {
		g.edges[i].from, g.edges[i].to = g.joint(e.from), g.joint(e.to)
	}
	g.edges = slices.DeleteFunc(g.edges, func(e edge) bool { return e.from == e.to })
}

// count adds to the degrees of the edges' joints.
func (g *graph) count(edges []edge, by int32) {
	for _, e := range edges {
		g.degree[e.from] += by
		g.degree[e.to] += by
	}
}

// joinLooseEnds joins ends that lead nowhere but lie on one another, as those of an imported drawing do.
func (g *graph) joinLooseEnds() (joined bool) {
	type end struct {
		joint sketch.Ref
		at    r2.Vec
		order float64
	}
	// The ends are sorted along a slant, on which no row or column of a drawing ties.
	slant := r2.Vec{X: 0.8775825618903728, Y: 0.479425538604203}
	var loose []end
	size := 0.0
	g.count(g.edges, 1)
	for _, e := range g.edges {
		for _, j := range [...]sketch.Ref{e.from, e.to} {
			if g.degree[j] == 1 {
				loose, size = append(loose, end{j, g.At(j), r2.Dot(g.At(j), slant)}), max(size, geom.Distance(g.At(e.from), g.At(e.to)))
			}
		}
	}
	clear(g.degree)
	slices.SortFunc(loose, func(a, b end) int { return cmp.Compare(a.order, b.order) })
	for i, a := range loose {
		near := tolerance(size, a.at)
		for _, b := range loose[i+1:] {
			if b.order-a.order > near {
				break
			} else if geom.Distance(a.at, b.at) <= near {
				g.joints.Join(int32(a.joint), int32(b.joint))
				joined = true
				break
			}
		}
	}
	return joined
}

// loops yields the edges of each outline in order: a block that is one cycle, or the rim of one with ribs.
// In any other block, such as a truss, nothing says which cycle would be the outline.
// A cycle with no plain edge is a bay of a frame.
func (g *graph) loops() iter.Seq[[]edge] {
	const fewest = 3 // two curves that share both ends cannot cross
	return func(yield func([]edge) bool) {
		if len(g.edges) < fewest {
			return
		}
		for block, cycle := range g.blocks() {
			if !slices.ContainsFunc(block, func(e edge) bool { return e.plain }) {
				continue
			}
			if !cycle {
				block = g.rim(block)
			}
			if len(block) >= fewest && !yield(block) {
				return
			}
		}
	}
}

// blocks yields the biconnected components that have a cycle, by the search of Hopcroft and Tarjan, and
// whether each has just one. The edges of such a one are in order. They are valid until the next is yielded.
// Only the figures that have a plain edge are searched.
func (g *graph) blocks() iter.Seq2[[]edge, bool] {
	type visit struct {
		joint sketch.Ref
		base  int32 // the place in pending of the edge that led here
		low   int32 // the least depth that an edge from here or below leads back to
		cycle int32 // how many edges in pending led back when it began
	}
	return func(yield func([]edge, bool) bool) {
		// Half 2i+2 is edge i, and 2i+3 its reverse; those that leave a joint are chained, and zero ends the chain.
		first, next := make([]int32, g.RefLimit()), make([]int32, 2*len(g.edges)+2)
		for i, e := range g.edges {
			h := int32(2*i + 2)
			next[h], first[e.from] = first[e.from], h
			next[h+1], first[e.to] = first[e.to], h+1
		}
		depth, taken := make([]int32, g.RefLimit()), make([]bool, len(g.edges))
		pending, cycles := make([]edge, 0, len(g.edges)), int32(0)
		path := make([]visit, 0, min(len(g.edges), g.Count(sketch.Point))+1)
		for _, root := range g.edges {
			if root.plain && depth[root.from] == 0 {
				depth[root.from], path = 1, append(path, visit{joint: root.from, low: 1})
			}
			for len(path) > 0 {
				v := &path[len(path)-1]
				if h := first[v.joint]; h != 0 {
					if first[v.joint] = next[h]; taken[h/2-1] {
						continue
					}
					e := g.edges[h/2-1]
					if taken[h/2-1] = true; h%2 == 1 {
						e = e.reversed()
					}
					if pending = append(pending, e); depth[e.to] != 0 {
						v.low, cycles = min(v.low, depth[e.to]), cycles+1
					} else {
						depth[e.to] = int32(len(path) + 1)
						path = append(path, visit{e.to, int32(len(pending) - 1), depth[e.to], cycles})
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
func (g *graph) rim(block []edge) []edge {
	g.count(block, 1)
	defer g.count(block, -1)
	isRib := func(e edge) bool { return !e.round && g.degree[e.from] > 2 && g.degree[e.to] > 2 }
	ribs := 0
	for _, e := range block {
		if isRib(e) {
			ribs++
		}
	}
	if 2*ribs > len(block) {
		return nil // a truss
	}
	leaving := map[sketch.Ref][]edge{}
	var start edge
	for _, e := range block {
		if !isRib(e) {
			start, leaving[e.from], leaving[e.to] = e, append(leaving[e.from], e), append(leaving[e.to], e.reversed())
		}
	}
	var rim []edge
	// swept is twice the area that the rim's chords sweep from its start up to each joint.
	swept, total := map[sketch.Ref]float64{}, 0.0
	sweep := func(from, to sketch.Ref) float64 {
		return r2.Cross(r2.Sub(g.At(from), g.At(start.from)), r2.Sub(g.At(to), g.At(start.from)))
	}
	place := map[sketch.Ref]int{}
	for e := start; len(rim) == 0 || e != start; {
		onward := leaving[e.to]
		if len(onward) != 2 {
			return nil
		}
		place[e.from], swept[e.from] = len(rim), total
		rim, total = append(rim, e), total+sweep(e.from, e.to)
		e = onward[slices.IndexFunc(onward, func(o edge) bool { return o.curve != e.curve })]
	}
	if len(rim)+ribs != len(block) {
		return nil
	}
	// A rib has a region on either side. A line with both on one side is a base that two outlines share.
	for _, e := range block {
		if !isRib(e) {
			continue
		}
		if leaving[e.from] == nil || leaving[e.to] == nil {
			return nil
		} else if place[e.from] > place[e.to] {
			e = e.reversed()
		}
		if part := swept[e.to] - swept[e.from] + sweep(e.to, e.from); part*(total-part) <= 0 {
			return nil
		}
	}
	return rim
}

// convex reports whether a loop is a polygon that turns one way, once round, and so needs no search.
func (g *graph) convex(loop []edge) bool {
	const leastTurn = 1e-3 // as a tangent; a sharper corner may be a fold
	last := loop[len(loop)-1]
	before := r2.Sub(g.At(last.to), g.At(last.from))
	sense, reversals := 0.0, 0
	for _, e := range loop {
		run := r2.Sub(g.At(e.to), g.At(e.from))
		turn := r2.Cross(before, run)
		if e.round || turn*sense < 0 || max(turn, -turn) <= leastTurn*max(0, -r2.Dot(before, run)) {
			return false
		}
		if (run.X > 0) != (before.X > 0) {
			reversals++
		}
		before, sense = run, turn
	}
	return reversals == 2
}
