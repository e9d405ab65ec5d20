package infer

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/contour"
	"strut/sketch/geom"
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
		arc, _ := geom.AsCircle(f.Curve(round))
		tree.overlapping(f.box(round), func(other sketch.Ref) {
			if f.Shape(other) != sketch.Line && other >= round {
				return
			}
			if joint := f.sharedEnd(other, round); joint == 0 && f.touches(f.Curve(other), arc) {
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

// smoothJoints adds the tangencies at the ends of ellipses and splines.
func (f *finder) smoothJoints(others []sketch.Ref) {
	if len(others) == 0 {
		return
	}
	const mostMeeting = 8 // curves at one joint; a hub has no smooth joints to speak of
	leaving := map[sketch.Ref][]contour.Edge{}
	for _, e := range contour.Edges(f.Sketch, slices.Concat(f.lines, f.rounds, others)) {
		for _, way := range [...]contour.Edge{e, e.Reversed()} {
			if joint := f.joints[way.From]; joint != 0 {
				leaving[joint] = append(leaving[joint], way)
			}
		}
	}
	for _, joint := range slices.Sorted(maps.Keys(leaving)) {
		ways := leaving[joint]
		for i := 0; i < len(ways) && len(ways) <= mostMeeting; i++ {
			for _, earlier := range ways[:i] {
				if f.Shape(ways[i].Curve).FreeForm() && f.steers(ways[i]) && f.steers(earlier) && r2.Norm(r2.Add(ways[i].Heading(f.Sketch), earlier.Heading(f.Sketch))) <= f.skew {
					f.relate(sketch.Tangent, earlier.Curve, ways[i].Curve)
				}
			}
		}
	}
}

// steers is false where a spline's handle lies on its end, which leaves no direction to constrain.
func (f *finder) steers(e contour.Edge) bool {
	net, end := f.Entity(e.Curve).Net, int(1-e.Sign())/2
	return net == nil || net.Handle(end) == 0 || geom.Distance(f.At(e.From), f.At(net.Handle(end))) > 2*f.near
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
	end := f.Entity(curve).Start
	if f.joints[end] != joint {
		end = f.Entity(curve).End
	}
	return geom.Heading(f.Curve(curve), f.At(end))
}

// touches reports whether a line or arc grazes an arc at a point that both really cover.
func (f *finder) touches(curve geom.Curve, arc geom.Arc) bool {
	near := min(f.near, f.skew*arc.Radius)
	if line, straight := geom.AsLine(curve); straight {
		foot := line.Foot(arc.Center)
		return math.Abs(geom.Distance(foot, arc.Center)-arc.Radius) <= near && geom.Gap(line, foot) <= f.near && f.covers(arc, geom.Bearing(arc.Center, foot))
	}
	other, _ := geom.AsCircle(curve)
	if other.Radius > arc.Radius {
		arc, other = other, arc
	}
	toward, apart := geom.Bearing(arc.Center, other.Center), geom.Distance(arc.Center, other.Center)
	if near = min(near, f.skew*other.Radius); math.Abs(apart-arc.Radius-other.Radius) <= near {
		return f.covers(arc, toward) && f.covers(other, toward+math.Pi)
	}
	return apart > 2*f.near && math.Abs(apart-arc.Radius+other.Radius) <= near && f.covers(arc, toward) && f.covers(other, toward)
}

// covers reports whether an arc passes an angle, within the tolerance.
func (f *finder) covers(arc geom.Arc, angle float64) bool {
	arc.From, arc.Sweep = arc.From-f.skew, arc.Sweep+2*f.skew
	return arc.Covers(angle)
}

func (f *finder) box(curve sketch.Ref) r2.Box { return geom.Grown(f.Curve(curve).Bounds(), f.near) }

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
		t.box = geom.Union(t.box, item.box)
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
	case !geom.Meets(box, t.box):
	case t.low == nil:
		visit(t.curve)
	default:
		t.low.overlapping(box, visit)
		t.high.overlapping(box, visit)
	}
}
