// Package outline finds the closed outlines of a plane sketch that cross themselves.
//
// An outline is a closed spline or a loop of curves, joined end to end and not construction geometry.
// It is judged on the figure alone, so the answer does not depend on the edits that led there.
package outline

import (
	"cmp"
	"context"
	"iter"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/contour"
)

// maxPlaces ends the search in one outline: a scribble has quadratically many crossings.
const maxPlaces = 1000

// Fault is where one outline crosses or overlaps itself.
type Fault struct {
	Curves  []sketch.Ref // that take part, oldest first
	Places  []r2.Vec     // each crossing, and the middle of each overlap, from left to right
	Crosses bool         // false if it only overlaps
	More    bool         // the search was cut short
}

// Faults returns one for each outline that has any. Only the constraints that are met say what is joined or meant.
func Faults(ctx context.Context, s *sketch.Sketch, met func(sketch.Key) bool) []Fault {
	if s.Space() != 2 {
		return nil
	}
	var faults []Fault
	var meant *intent // few sketches have a crossing to judge
	g := contour.NewGraph(s, met, tolerance)
	for edges := range outlines(g) {
		if ctx.Err() != nil {
			return nil
		}
		if convex(s, edges) {
			continue
		}
		l := newLoop(s, edges)
		var found []contact
		for c := range l.contacts(ctx) {
			if meant == nil {
				meant = newIntent(g, met)
			}
			if meant.pinned(c, l) {
				continue
			}
			if found == nil && meant.linkage(edges) {
				break
			}
			if found = append(found, c); len(found) > maxPlaces {
				break
			}
		}
		if found != nil {
			faults = append(faults, l.fault(found))
		}
	}
	slices.SortFunc(faults, func(a, b Fault) int { return cmp.Compare(a.Curves[0], b.Curves[0]) })
	return faults
}

// outlines yields the loops of a graph, and then each closed spline as one.
func outlines(g *contour.Graph) iter.Seq[[]contour.Edge] {
	return func(yield func([]contour.Edge) bool) {
		for edges := range g.Loops() {
			if !yield(edges) {
				return
			}
		}
		if g.Count(sketch.Spline) == 0 {
			return
		}
		for r, e := range g.Entities() {
			if e.Shape == sketch.Spline && (e.Net.Closed || e.Start != 0 && e.Start == e.End) && !e.Construction {
				whole := contour.Edge{Curve: r, From: e.Net.Points[0], To: e.Net.Points[0]}
				if whole.Curved = true; !yield([]contour.Edge{whole}) {
					return
				}
			}
		}
	}
}

func (l *loop) fault(contacts []contact) Fault {
	f := Fault{More: len(contacts) > maxPlaces}
	for _, c := range contacts {
		f.Curves, f.Crosses = append(f.Curves, c.a, c.b), f.Crosses || !c.overlap
		// A crossing at a joint is found on both of its curves.
		if !slices.ContainsFunc(f.Places, func(p r2.Vec) bool { return l.same(p, c.at) }) {
			f.Places = append(f.Places, c.at)
		}
	}
	slices.SortFunc(f.Places, func(p, q r2.Vec) int {
		if math.Abs(p.X-q.X) > l.tolerance {
			return cmp.Compare(p.X, q.X)
		}
		return cmp.Compare(p.Y, q.Y)
	})
	slices.Sort(f.Curves)
	f.Curves = slices.Compact(f.Curves)
	return f
}

// convex reports whether a loop is a polygon that turns one way, once round, and so needs no search.
func convex(s *sketch.Sketch, loop []contour.Edge) bool {
	const leastTurn = 1e-3 // as a tangent; a sharper corner may be a fold
	last := loop[len(loop)-1]
	before := r2.Sub(s.At(last.To), s.At(last.From))
	sense, reversals := 0.0, 0
	for _, e := range loop {
		run := r2.Sub(s.At(e.To), s.At(e.From))
		turn := r2.Cross(before, run)
		if e.Curved || turn*sense < 0 || max(turn, -turn) <= leastTurn*max(0, -r2.Dot(before, run)) {
			return false
		}
		if (run.X > 0) != (before.X > 0) {
			reversals++
		}
		before, sense = run, turn
	}
	return reversals == 2
}
