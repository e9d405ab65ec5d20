package outline

import (
	"context"
	"iter"
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch/geom"
)

// box is a rectangle at any angle. Upright ones would all overlap round the long teeth of a slanted comb.
type box struct {
	center, axis r2.Vec
	half         r2.Vec // along the axis, and across it
}

// reach is how far the box extends from its centre along a unit vector.
func (b *box) reach(u r2.Vec) float64 {
	return b.half.X*math.Abs(r2.Dot(b.axis, u)) + b.half.Y*math.Abs(r2.Cross(b.axis, u))
}

// meets looks for a separating axis.
func (b *box) meets(other *box, margin float64) bool {
	apart := r2.Sub(other.center, b.center)
	for _, u := range [...]r2.Vec{geom.Left(b.axis), geom.Left(other.axis), b.axis, other.axis} {
		if math.Abs(r2.Dot(apart, u)) > b.reach(u)+other.reach(u)+margin {
			return false
		}
	}
	return true
}

func boxOf(s *side) box {
	arc, _ := geom.AsCircle(s.curve)
	if !s.shallow() {
		bounds := s.curve.Bounds()
		return box{bounds.Center(), r2.Vec{X: 1}, r2.Scale(0.5, bounds.Size())}
	}
	half := s.ends.Length() / 2
	depth := half * math.Tan(arc.Sweep/4) / 2 // half the sagitta, which is on the right of the chord
	return box{s.ends.Offset(-depth).At(0.5), s.ends.Direction(), r2.Vec{X: half, Y: depth}}
}

// around returns a box round others, which lies along the longest of them.
func around(boxes []box) box {
	longest := &boxes[0]
	for i := range boxes {
		if boxes[i].half.X > longest.half.X {
			longest = &boxes[i]
		}
	}
	u, v := longest.axis, geom.Left(longest.axis)
	var low, high r2.Vec
	for i := range boxes {
		b := &boxes[i]
		offset := r2.Sub(b.center, longest.center)
		x, y, width, height := r2.Dot(offset, u), r2.Dot(offset, v), b.reach(u), b.reach(v)
		low, high = r2.Vec{X: min(low.X, x-width), Y: min(low.Y, y-height)}, r2.Vec{X: max(high.X, x+width), Y: max(high.Y, y+height)}
	}
	middle := geom.Middle(low, high)
	return box{geom.Along(geom.Along(longest.center, u, middle.X), v, middle.Y), u, r2.Sub(high, middle)}
}

// tree is a hierarchy of boxes over runs of a loop's sides, which lie near one another because they are joined.
type tree struct {
	leaves []box
	runs   []box // of each run of several sides, at the index where it is halved
}

// run is the sides from one index up to another.
type run struct{ from, to int }

func (r run) single() bool { return r.to-r.from == 1 }

func (r run) middle() int { return (r.from + r.to) / 2 }

func (r run) halves() (run, run) { return run{r.from, r.middle()}, run{r.middle(), r.to} }

func newTree(sides []side) tree {
	boxes := make([]box, 2*len(sides))
	t := tree{boxes[:len(sides)], boxes[len(sides):]}
	for i := range sides {
		t.leaves[i] = boxOf(&sides[i])
	}
	t.build(t.whole())
	return t
}

func (t tree) whole() run { return run{0, len(t.leaves)} }

func (t tree) build(r run) {
	if !r.single() {
		first, second := r.halves()
		t.runs[r.middle()] = around(t.leaves[r.from:r.to])
		t.build(first)
		t.build(second)
	}
}

func (t tree) box(r run) *box {
	if r.single() {
		return &t.leaves[r.from]
	}
	return &t.runs[r.middle()]
}

func (t tree) size() float64 { return 2 * r2.Norm(t.box(t.whole()).half) }

// pairs yields each two sides whose boxes come within a margin of each other.
func (t tree) pairs(ctx context.Context, margin float64) iter.Seq2[int, int] {
	const longRun = 64 // sides, the search among which is worth a look at ctx
	return func(yield func(int, int) bool) {
		var between func(a, b run) bool
		between = func(a, b run) bool {
			switch {
			case a == b && a.to-a.from < 2, a != b && !t.box(a).meets(t.box(b), margin):
				return true
			case a.single() && b.single():
				return yield(min(a.from, b.from), max(a.from, b.from))
			case a.to-a.from < b.to-b.from:
				a, b = b, a
			}
			if a.to-a.from > longRun && ctx.Err() != nil {
				return false
			}
			first, second := a.halves()
			if a == b {
				return between(first, first) && between(first, second) && between(second, second)
			}
			return between(first, b) && between(second, b)
		}
		between(t.whole(), t.whole())
	}
}
