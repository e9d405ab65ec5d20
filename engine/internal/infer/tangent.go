package infer

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
)

// tangents adds smooth joints first, then curves that only touch.
func (f *finder) tangents() {
	if len(f.rounds) == 0 {
		return
	}
	var curves []boxed
	for _, r := range slices.Concat(f.lines, f.rounds) {
		curves = append(curves, boxed{f.box(r), r})
	}
	tree := newBoxTree(curves)
	var touching [][2]sketch.Ref
	for _, round := range f.rounds {
		tree.overlapping(f.box(round), func(other sketch.Ref) {
			if f.Shape(other) != sketch.Line && other >= round {
				return
			}
			if joint := f.sharedEnd(other, round); joint == 0 && f.touches(other, round) {
				touching = append(touching, [2]sketch.Ref{other, round})
			} else if joint != 0 && math.Abs(r2.Cross(f.heading(other, joint), f.heading(round, joint))) <= f.skew {
				f.relate(sketch.Tangent, other, round)
			}
		})
	}
	for _, pair := range touching {
		f.relate(sketch.Tangent, pair[0], pair[1])
	}
}

// sharedEnd returns a joint at which two curves meet, or zero.
func (f *finder) sharedEnd(a, b sketch.Ref) sketch.Ref {
	first, second := f.Entity(a), f.Entity(b)
	for _, joint := range [...]sketch.Ref{f.joints[first.Start], f.joints[first.End]} {
		if joint != 0 && (joint == f.joints[second.Start] || joint == f.joints[second.End]) {
			return joint
		}
	}
	return 0
}

// heading is a curve's direction at its end in a joint, in either sense.
func (f *finder) heading(curve, joint sketch.Ref) r2.Vec {
	e := f.Entity(curve)
	if e.Shape == sketch.Line {
		return r2.Unit(f.span(curve))
	}
	end := e.Start
	if f.joints[end] != joint {
		end = e.End
	}
	radial := r2.Unit(r2.Sub(f.At(end), f.At(e.Center)))
	return r2.Vec{X: -radial.Y, Y: radial.X}
}

// touches reports whether a curve grazes a circle or arc at a point that both really cover.
func (f *finder) touches(curve, round sketch.Ref) bool {
	center, radius := f.Round(round)
	near := min(f.near, f.skew*radius)
	if f.Shape(curve) == sketch.Line {
		start, _ := f.Ends(curve)
		direction := r2.Unit(f.span(curve))
		along := r2.Dot(r2.Sub(center, start), direction)
		foot := r2.Sub(r2.Add(start, r2.Scale(along, direction)), center)
		return math.Abs(r2.Norm(foot)-radius) <= near && along >= -f.near && along <= f.Length(curve)+f.near && f.covers(round, foot)
	}
	otherCenter, otherRadius := f.Round(curve)
	toward := r2.Sub(otherCenter, center)
	away, apart := r2.Scale(-1, toward), r2.Norm(toward)
	switch near = min(near, f.skew*otherRadius); {
	case math.Abs(apart-radius-otherRadius) <= near:
		return f.covers(round, toward) && f.covers(curve, away)
	case apart <= 2*f.near || math.Abs(apart-math.Abs(radius-otherRadius)) > near:
		return false
	case radius > otherRadius:
		return f.covers(round, toward) && f.covers(curve, toward)
	}
	return f.covers(round, away) && f.covers(curve, away)
}

// covers reports whether a circle or arc passes through a direction from its centre.
func (f *finder) covers(round sketch.Ref, direction r2.Vec) bool {
	from, sweep := f.Sweep(round)
	return math.Mod(math.Atan2(direction.Y, direction.X)-from+f.skew+4*math.Pi, 2*math.Pi) <= sweep+2*f.skew
}

// box surrounds a curve, with a margin of the tolerance.
func (f *finder) box(curve sketch.Ref) r2.Box {
	var corners []r2.Vec
	if f.Shape(curve) != sketch.Circle {
		start, end := f.Ends(curve)
		corners = append(corners, start, end)
	}
	if f.Shape(curve).Round() {
		center, radius := f.Round(curve)
		for _, reach := range [...]r2.Vec{{X: radius}, {Y: radius}, {X: -radius}, {Y: -radius}} {
			if f.covers(curve, reach) {
				corners = append(corners, r2.Add(center, reach))
			}
		}
	}
	margin := r2.Vec{X: f.near, Y: f.near}
	box := r2.Box{Min: corners[0], Max: corners[0]}
	for _, corner := range corners {
		box = union(box, r2.Box{Min: r2.Sub(corner, margin), Max: r2.Add(corner, margin)})
	}
	return box
}

// union keeps boxes of no area, which r2.Box.Union drops.
func union(a, b r2.Box) r2.Box {
	return r2.Box{Min: r2.Vec{X: min(a.Min.X, b.Min.X), Y: min(a.Min.Y, b.Min.Y)}, Max: r2.Vec{X: max(a.Max.X, b.Max.X), Y: max(a.Max.Y, b.Max.Y)}}
}

type boxed struct {
	box   r2.Box
	curve sketch.Ref
}

// boxTree is a hierarchy of boxes, with a curve at each leaf.
type boxTree struct {
	boxed
	low, high *boxTree
}

func newBoxTree(items []boxed) *boxTree {
	t := &boxTree{boxed: items[0]}
	if len(items) == 1 {
		return t
	}
	for _, item := range items {
		t.box = union(t.box, item.box)
	}
	axis := r2.Vec{X: 1}
	if size := t.box.Size(); size.Y > size.X {
		axis = r2.Vec{Y: 1}
	}
	slices.SortFunc(items, func(a, b boxed) int { return cmp.Compare(r2.Dot(axis, a.box.Center()), r2.Dot(axis, b.box.Center())) })
	t.low, t.high = newBoxTree(items[:len(items)/2]), newBoxTree(items[len(items)/2:])
	return t
}

func (t *boxTree) overlapping(box r2.Box, visit func(curve sketch.Ref)) {
	switch {
	case box.Min.X > t.box.Max.X || box.Max.X < t.box.Min.X || box.Min.Y > t.box.Max.Y || box.Max.Y < t.box.Min.Y:
	case t.low == nil:
		visit(t.curve)
	default:
		t.low.overlapping(box, visit)
		t.high.overlapping(box, visit)
	}
}
