// Package pick finds the entities at a place on the screen.
package pick

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch"
	"strut/sketch/geom"
	"strut/ui/internal/scene/camera"
)

// Reach is how near the cursor must come to an entity, in logical pixels.
const Reach = 7.0

// Index is a snapshot as one view shows it. It keeps everything in the plane
// that faces the camera, in document units, so that panning and zooming cost
// nothing. A scan of its boxes is so fast that a tree would not repay being
// built again after each edit.
type Index struct {
	Sketch *sketch.Sketch
	View   camera.View
	boxes  []r2.Box
	refs   []sketch.Ref
	places []r2.Vec // of points, by Ref
}

// flattener returns the map from space to the plane that faces the camera.
func (x *Index) flattener() func(r3.Vec) r2.Vec {
	c := camera.View{Yaw: x.View.Yaw, Pitch: x.View.Pitch}.Camera()
	return func(p r3.Vec) r2.Vec { return r2.Vec{X: r3.Dot(p, c.Right), Y: r3.Dot(p, c.Up)} }
}

func (x *Index) under(screen r2.Vec) r2.Vec {
	return x.flattener()(x.View.Unproject(screen, x.View.Center))
}

// Update makes the index describe a snapshot in a view. It costs nothing if it already does.
func (x *Index) Update(s *sketch.Sketch, view camera.View) {
	current := s == x.Sketch && view.Yaw == x.View.Yaw && view.Pitch == x.View.Pitch
	if x.View = view; current {
		return
	}
	x.Sketch, x.boxes, x.refs = s, x.boxes[:0], x.refs[:0]
	x.places = slices.Grow(x.places[:0], s.RefLimit())[:s.RefLimit()]
	flatten := x.flattener()
	s = s.Shown()
	for r := range sketch.Ref(s.RefLimit()) {
		if s.Shape(r) == sketch.Point {
			x.places[r] = flatten(s.At3(r))
			x.boxes, x.refs = append(x.boxes, geom.Square(x.places[r], 0)), append(x.refs, r)
		}
	}
	for r := sketch.YAxis + 1; int(r) < s.RefLimit(); r++ {
		if e := s.Entity(r); e.Shape == sketch.Line {
			x.boxes, x.refs = append(x.boxes, geom.BoxOf(x.places[e.Start], x.places[e.End])), append(x.refs, r)
		} else if e.Shape == sketch.Plane {
			x.boxes, x.refs = append(x.boxes, x.curve(r).Bounds()), append(x.refs, r)
		} else if c := s.Curve(r); c != nil {
			x.boxes, x.refs = append(x.boxes, reachOf(c)), append(x.refs, r)
		}
	}
}

// reachOf is a box round all that counts as lying on a curve.
func reachOf(c geom.Curve) r2.Box { return geom.Grown(c.Bounds(), geom.Slack(c)) }

// curve is an entity as the camera sees it; a point is a segment of no length, and a plane the edge of its sheet.
func (x *Index) curve(r sketch.Ref) geom.Curve {
	e := x.Sketch.Entity(r)
	switch {
	case e.Shape == sketch.Point:
		return geom.Join(x.places[r], x.places[r])
	case e.Shape == sketch.Line && !r.BuiltIn():
		return geom.Join(x.places[e.Start], x.places[e.End])
	case e.Shape == sketch.Plane:
		var corners []r2.Vec
		for _, corner := range x.Sketch.Sheet(r) {
			corners = append(corners, x.flattener()(corner))
		}
		return geom.ControlBasis(len(corners), 1, nil, nil, true).Spline(corners)
	}
	return x.Sketch.Curve(r)
}

func (x *Index) overlapping(box r2.Box) []sketch.Ref {
	var found []sketch.Ref
	for i, b := range x.boxes {
		if geom.Meets(b, box) {
			found = append(found, x.refs[i])
		}
	}
	return found
}

// Near returns the entities within reach of a screen position: points, then
// curves, then axes, the nearest first.
func (x *Index) Near(screen r2.Vec, reach float64) []sketch.Ref {
	type hit struct {
		ref  sketch.Ref
		rank float64
	}
	p := x.under(screen)
	candidates := x.overlapping(geom.Square(p, reach/x.View.Zoom))
	if x.Sketch.Space() == 2 {
		candidates = append(candidates, sketch.XAxis, sketch.YAxis)
	}
	var hits []hit
	for _, r := range candidates {
		if distance := x.View.Zoom * geom.Gap(x.curve(r), p); distance <= reach {
			hits = append(hits, hit{r, distance + x.handicap(r, reach)})
		}
	}
	slices.SortFunc(hits, func(a, b hit) int { return cmp.Or(cmp.Compare(a.rank, b.rank), cmp.Compare(b.ref, a.ref)) })
	found := candidates[:0]
	for _, h := range hits {
		found = append(found, h.ref)
	}
	return found
}

// handicap puts small things before large ones, and breaks ties for what is drawn on top.
func (x *Index) handicap(r sketch.Ref, reach float64) float64 {
	const tieBreak = 1e-6 // of a depth in pixels: too little to outweigh any distance
	switch e := x.Sketch.Entity(r); {
	case r == sketch.Origin:
		return 0.5
	case e.Shape == sketch.Point:
		return -tieBreak * x.View.Zoom * x.View.Depth(x.Sketch.At3(r))
	case r.BuiltIn() || e.Shape == sketch.Plane:
		return 4 * (reach + 1)
	case e.Construction:
		return 2*(reach+1) + 0.5
	}
	return 2 * (reach + 1)
}

// Neighbours returns the other drawn curves that may meet a curve.
func (x *Index) Neighbours(curve sketch.Ref) []sketch.Ref {
	return slices.DeleteFunc(x.overlapping(reachOf(x.curve(curve))), func(r sketch.Ref) bool {
		return r == curve || x.Sketch.Shape(r) == sketch.Point
	})
}

// Box returns the drawn entities inside the box between two screen positions,
// and if crossing also those that it touches. A curve stands for its points.
func (x *Index) Box(from, to r2.Vec, crossing bool) []sketch.Ref {
	box := geom.BoxOf(x.under(from), x.under(to))
	covered := map[sketch.Ref]bool{sketch.Origin: true}
	var found []sketch.Ref
	for _, r := range x.overlapping(box) {
		c := x.curve(r)
		inside, cut := geom.Holds(box, c.At(0)), crosses(box, c)
		if inside && !cut || crossing && cut {
			found = append(found, r)
			for p := range x.Sketch.Entity(r).Points() {
				covered[p] = true
			}
		}
	}
	return slices.DeleteFunc(found, func(r sketch.Ref) bool { return covered[r] })
}

func crosses(box r2.Box, c geom.Curve) bool {
	corners := box.Vertices()
	for i, corner := range corners {
		if len(geom.Intersect(c, geom.Join(corner, corners[(i+1)%len(corners)]))) > 0 {
			return true
		}
	}
	return false
}
