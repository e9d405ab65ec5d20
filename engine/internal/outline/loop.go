package outline

import (
	"context"
	"iter"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/contour"
	"strut/sketch/geom"
)

const (
	// touching is the gap, relative to an outline's size, within which curves meet. It allows for a file's rounded numbers.
	touching = 1e-7
	// rounding is the error of a coordinate, relative to its distance from the origin.
	rounding = 1e-14
	// samePlace is how many tolerances apart two results for one place may be.
	samePlace = 10
	// probing is how far, relative to the shorter curve, the outline is followed to see where it goes from a joint.
	probing = 1e-3
	// faceting is how far, relative to its size, an ellipse or a spline may be from its facets.
	faceting = 1e-5
	// grazing is the sine below which facets may cross though their curves only touch.
	grazing = 0.05
)

func tolerance(size float64, at r2.Vec) float64 { return touching*size + rounding*r2.Norm(at) }

// side is one curve of a loop.
type side struct {
	contour.Edge
	curve         geom.Curve   // nil for a line until shape is asked for, which of most lines it never is
	ends          geom.Segment // the curve's own points, which an arc's parameters only come close to
	start, length float64      // along the loop
	facet         bool         // one of the short lines that stand for an ellipse or a spline
}

func (s *side) shape() geom.Curve {
	if s.curve == nil {
		s.curve = s.ends
	}
	return s.curve
}

// loop is the geometry of an outline.
type loop struct {
	sides             []side
	tree              tree
	length, tolerance float64
}

// contact is a place where two curves of a loop cross, or the middle of a part where they overlap.
type contact struct {
	a, b    sketch.Ref
	at      r2.Vec
	overlap bool
}

func newLoop(s *sketch.Sketch, edges []contour.Edge) *loop {
	l := &loop{sides: make([]side, 0, len(edges))}
	for _, e := range edges {
		if s.Shape(e.Curve).FreeForm() {
			l.addFacets(s, e)
			continue
		}
		next := side{Edge: e, ends: geom.Join(s.Ends(e.Curve))}
		if next.length = next.ends.Length(); e.Curved {
			next.curve = s.Curve(e.Curve)
			next.length = next.curve.Length()
		}
		l.add(next)
	}
	if len(l.sides) > 0 {
		l.tree = newTree(l.sides)
		l.tolerance = tolerance(l.tree.size(), l.sides[0].ends.A)
	}
	return l
}

func (l *loop) add(next side) {
	if next.start = l.length; next.length > 0 {
		l.sides, l.length = append(l.sides, next), l.length+next.length
	}
}

// addFacets follows a curve by short lines, since unlike an arc it can cross itself. Their joints get numbers that no entity has.
func (l *loop) addFacets(s *sketch.Sketch, e contour.Edge) {
	curve := s.Curve(e.Curve)
	within, corners := faceting*geom.Diagonal(curve.Bounds()), []r2.Vec{curve.At(0)}
	for _, cubic := range curve.Cubics(within) {
		corners = cubic.Flatten(corners, within, cubic.Hull())
	}
	if e.Backward {
		slices.Reverse(corners)
	}
	from := e.From
	for i, corner := range corners[1:] {
		to, ends := sketch.Ref(s.RefLimit()+len(l.sides)), geom.Join(corners[i], corner)
		if i == len(corners)-2 {
			to = e.To
		}
		l.add(side{Edge: contour.Edge{Curve: e.Curve, From: from, To: to}, ends: ends, length: ends.Length(), facet: true})
		from = to
	}
}

func (l *loop) same(p, q r2.Vec) bool { return geom.Distance(p, q) <= samePlace*l.tolerance }

// contacts yields them all. Curves that only touch, or go on from one another, have none.
func (l *loop) contacts(ctx context.Context) iter.Seq[contact] {
	return func(yield func(contact) bool) {
		for i, j := range l.tree.pairs(ctx, l.tolerance) {
			a, b := &l.sides[i], &l.sides[j]
			if l.plainCorner(a, b) {
				continue
			}
			places := l.overlaps(a, b)
			overlap := places != nil
			if !overlap {
				places = l.crossings(a, b)
			}
			for _, at := range places {
				if !yield(contact{a.Curve, b.Curve, at, overlap}) {
					return
				}
			}
		}
	}
}

// plainCorner is a quick test of neighbours: they cannot meet again if they leave their joint into opposite half-planes,
// or are both straight and leave it at an angle.
func (l *loop) plainCorner(a, b *side) bool {
	if b.To == a.From {
		a, b = b, a
	} else if a.To != b.From {
		return false
	}
	u, v := a.chord(), b.chord()
	if !a.Curved && !b.Curved {
		return r2.Dot(u, v) >= 0 || math.Abs(r2.Cross(u, v)) > samePlace*l.tolerance*max(a.length, b.length)
	}
	joint := b.ends.A
	if b.Backward {
		joint = b.ends.B
	}
	heading := r2.Scale(b.Sign(), geom.Heading(b.shape(), joint))
	return a.shallow() && b.shallow() && r2.Dot(u, heading) > 0 && a.Sign()*r2.Dot(geom.Heading(a.shape(), joint), heading) > 0
}

// shallow is true of a line, and of an arc of less than half a turn: they lie between their chord and their tangents.
func (s *side) shallow() bool {
	arc, round := geom.AsCircle(s.curve)
	return !s.Curved || round && arc.Sweep < math.Pi
}

// chord runs from the side's first joint to its second.
func (s *side) chord() r2.Vec { return r2.Scale(s.Sign(), r2.Sub(s.ends.B, s.ends.A)) }

// overlaps returns the middle of each part that two curves share. Arcs can share two.
func (l *loop) overlaps(a, b *side) (middles []r2.Vec) {
	first, _ := geom.AsCircle(a.curve)
	second, _ := geom.AsCircle(b.curve)
	if a.Curved != b.Curved || a.facet != b.facet || geom.Distance(first.Center, second.Center) > probing*first.Radius {
		return nil
	}
	stops := append(make([]float64, 0, 4), 0, 1)
	for _, end := range [...]r2.Vec{b.ends.A, b.ends.B} {
		stops = append(stops, geom.Clamp(a.shape().Param(end), 0, 1))
	}
	slices.Sort(stops)
	shared := func(t float64) bool { return geom.Gap(b.shape(), a.shape().At(t)) <= l.tolerance }
	for i, to := range stops[1:] {
		if from := stops[i]; (to-from)*a.length > samePlace*l.tolerance && shared((from+to)/2) && shared(from) && shared(to) {
			middles = append(middles, a.shape().At((from+to)/2))
		}
	}
	return middles
}

// crossings returns the points where the loop passes through itself on two curves.
func (l *loop) crossings(a, b *side) []r2.Vec {
	first, _ := geom.AsCircle(a.curve)
	if second, _ := geom.AsCircle(b.curve); first.Radius > second.Radius {
		a, b = b, a // a chord is found more exactly on the smaller circle
	}
	points := geom.Intersect(a.shape().Whole(), b.shape().Whole())
	if (a.Curved || b.Curved) && len(points) > 0 {
		// A tangency may be off by rounding, and so cut a sliver.
		middle := geom.Middle(points[0], points[len(points)-1])
		if max(math.Abs(geom.Leftward(a.shape(), middle)), math.Abs(geom.Leftward(b.shape(), middle))) <= l.tolerance || len(points) == 1 {
			return nil
		}
	}
	return slices.DeleteFunc(points, func(p r2.Vec) bool {
		if geom.Gap(a.shape(), p) > l.tolerance || geom.Gap(b.shape(), p) > l.tolerance {
			return true
		} else if (a.facet || b.facet) && math.Abs(r2.Cross(geom.Heading(a.shape(), p), geom.Heading(b.shape(), p))) < grazing {
			return true
		}
		atJoint := l.same(p, a.ends.A) || l.same(p, a.ends.B) || l.same(p, b.ends.A) || l.same(p, b.ends.B)
		return atJoint && !l.passesThrough(a.along(p), b.along(p), probing*min(a.length, b.length))
	})
}

// along is how far round the loop a point of the side is.
func (s *side) along(p r2.Vec) float64 {
	t := s.shape().Param(p)
	if s.Backward {
		t = 1 - t
	}
	return s.start + t*s.length
}

// at is the point so far round the loop.
func (l *loop) at(along float64) r2.Vec {
	along -= l.length * math.Floor(along/l.length)
	i, _ := slices.BinarySearchFunc(l.sides, along, func(s side, along float64) int { return int(math.Copysign(1, s.start+s.length-along)) })
	s := &l.sides[min(i, len(l.sides)-1)]
	t := (along - s.start) / s.length
	if s.Backward {
		t = 1 - t
	}
	return s.shape().At(t)
}

// passesThrough reports whether two passes of the loop through one point cross there: whether, a step
// before and after it, they alternate round it.
func (l *loop) passesThrough(first, second, step float64) bool {
	step = max(step, samePlace*samePlace*l.tolerance)
	if apart := math.Abs(first - second); min(apart, l.length-apart) <= 2*step {
		return false // they are one pass
	}
	var rays [4]r2.Vec
	for i, along := range [...]float64{first, second} {
		here := l.at(along)
		rays[2*i], rays[2*i+1] = r2.Sub(l.at(along-step), here), r2.Sub(l.at(along+step), here)
	}
	turn := func(ray r2.Vec) float64 {
		return geom.Positive(geom.Angle(rays[0], ray))
	}
	for _, ray := range rays[2:] {
		if min(geom.Distance(ray, rays[0]), geom.Distance(ray, rays[1])) <= l.tolerance {
			return false // they go on together, which is found as an overlap
		}
	}
	return (turn(rays[2]) < turn(rays[1])) != (turn(rays[3]) < turn(rays[1]))
}
