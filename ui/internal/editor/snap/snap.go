// Package snap infers what a click means: the point, curve, midpoint or
// intersection under it, and the relations that a line drawn to it would show.
package snap

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch"
	"strut/sketch/geom"
	"strut/ui/internal/editor/pick"
	"strut/ui/internal/scene"
	"strut/ui/internal/scene/camera"
	"strut/ui/internal/scene/screen"
)

// Relation is a relation between something about to be drawn and an entity; With is zero for horizontal and vertical.
type Relation struct {
	Kind sketch.Kind
	With sketch.Ref
}

// Target is a place to draw at.
type Target struct {
	At        r2.Vec
	Z         float64    // in a space frame
	Point     sketch.Ref // the point that is already there
	Mark      scene.Snap
	Curves    []sketch.Ref // that pass through it
	Relations []Relation   // of a new point here
	Aims      []Relation   // of the line that ends here
	Guides    []geom.Curve // the alignments that placed it
}

// At3 is the target's position in space.
func (t Target) At3() r3.Vec { return r3.Vec{X: t.At.X, Y: t.At.Y, Z: t.Z} }

// Place is a target that is related to nothing.
func Place(p r3.Vec) Target { return Target{At: geom.Flat(p), Z: p.Z} }

// Aiming says which directions are inferred.
type Aiming uint8

// The kinds of aiming.
const (
	NoAim    Aiming = iota
	AimLevel        // horizontal and vertical
	AimAny          // also tangent, perpendicular and parallel
)

// Query is a cursor and its circumstances.
type Query struct {
	Cursor r2.Vec     // on the screen
	From   *Target    // the previous click, if there is one
	Plane  sketch.Ref // of a space frame, to draw on in place of the floor
	Aiming Aiming
	Grid   bool // snap to the grid where there is nothing else
	Loose  bool // infer directions only, because a typed value decides the rest
	Free   bool // infer nothing
}

// Finder snaps the cursor. It remembers what the cursor last passed over,
// since that is what people line things up with. The zero Finder is ready.
type Finder struct{ lines, points []sketch.Ref }

// Remember makes a point or line something to line up with.
func (f *Finder) Remember(s *sketch.Sketch, r sketch.Ref) {
	const memory = 4
	list := &f.points
	if s.Shape(r) == sketch.Line {
		list = &f.lines
	}
	if !r.BuiltIn() && !s.Shape(r).Curved() {
		others := slices.DeleteFunc(*list, func(known sketch.Ref) bool { return known == r })
		*list = slices.Insert(others[:min(len(others), memory-1)], 0, r)
	}
}

// AtPoint is the target on an existing point.
func AtPoint(x *pick.Index, point sketch.Ref) Target {
	t := Place(x.Sketch.At3(point))
	t.Point, t.Mark, t.Curves = point, scene.SnapPoint, curvesThrough(x, t.At)
	return t
}

func curvesThrough(x *pick.Index, p r2.Vec) []sketch.Ref {
	if x.Sketch.Space() == 3 {
		return nil
	}
	curves := slices.DeleteFunc(x.Near(x.View.ToScreen(p), 0.01), func(r sketch.Ref) bool { return x.Sketch.Shape(r) == sketch.Point })
	slices.Sort(curves)
	slices.Reverse(curves)
	return curves
}

// Find returns the target of a click at the cursor.
func (f *Finder) Find(x *pick.Index, q Query) Target {
	var near []sketch.Ref
	if !q.Free && !q.Loose {
		near = x.Near(q.Cursor, pick.Reach)
	}
	if x.Sketch.Space() == 3 {
		return inSpace(x, q, near)
	}
	n := search{Finder: f, Query: q, index: x, s: x.Sketch, cursor: x.View.ToWorld(q.Cursor), pixel: 1 / x.View.Zoom}
	if q.Free {
		return Target{At: n.cursor}
	}
	if len(near) > 0 {
		f.Remember(x.Sketch, near[0])
	}
	return n.find(near)
}

func inSpace(x *pick.Index, q Query, near []sketch.Ref) Target {
	if len(near) > 0 && x.Sketch.Shape(near[0]) == sketch.Point {
		return AtPoint(x, near[0])
	}
	const glancing = 0.1 // the sine below which a plane is seen too nearly edge-on to aim at
	s, depth, onPlane, normal := x.Sketch, x.Sketch.Bounds().Center(), r3.Vec{}, r3.Vec{Y: 1}
	if q.From != nil {
		depth = q.From.At3()
	}
	if q.Plane != 0 {
		onPlane, normal = s.Middle(q.Plane), s.Normal(q.Plane)
	}
	p, c := x.View.Unproject(q.Cursor, depth), x.View.Camera()
	sight := r3.Cross(c.Right, c.Up)
	lands := !q.Free && math.Abs(r3.Dot(sight, normal)) > glancing
	if lands {
		p = r3.Add(p, r3.Scale(r3.Dot(r3.Sub(onPlane, p), normal)/r3.Dot(sight, normal), sight))
	}
	if lands && q.Plane == 0 {
		p.Y = 0 // exactly
	}
	if q.Grid && !q.Free && q.Plane == 0 {
		p = OnGrid(x.View, p)
	}
	t := Place(p)
	if lands && q.Plane != 0 {
		t.Relations = []Relation{{Kind: sketch.On, With: q.Plane}}
	}
	return t
}

// OnGrid is the nearest node of the view's grid.
func OnGrid(v camera.View, p r3.Vec) r3.Vec {
	step := v.GridStep()
	round := func(x float64) float64 { return step * math.Round(x/step) }
	return r3.Vec{X: round(p.X), Y: round(p.Y), Z: round(p.Z)}
}

// search is one query on a plane sketch, in world coordinates.
type search struct {
	*Finder
	Query
	index  *pick.Index
	s      *sketch.Sketch
	cursor r2.Vec
	pixel  float64
}

func (n *search) find(near []sketch.Ref) Target {
	const crowd = 6 // more curves under the cursor than this cannot be told apart
	if len(near) > 0 && n.s.Shape(near[0]) == sketch.Point {
		t := AtPoint(n.index, near[0])
		t.Aims = n.aimsAt(t, 3*n.pixel)
		return t
	}
	near = near[:min(len(near), crowd)]
	t, found := n.landmark(near)
	slack := 3 * n.pixel
	if !found {
		t, slack = n.onLoci(near), screen.Unseen*n.pixel
	}
	t.Curves = curvesThrough(n.index, t.At)
	t.Aims = n.aimsAt(t, slack)
	return t
}

func (n *search) within(p r2.Vec, pixels float64) bool {
	return geom.Distance(p, n.cursor) <= pixels*n.pixel
}

// landmark finds the middle of a line or arc, or where a line from the previous click would touch a curve.
func (n *search) landmark(near []sketch.Ref) (Target, bool) {
	for _, r := range near {
		c := n.s.Curve(r)
		if middle := c.At(0.5); !n.s.Shape(r).FreeForm() && !c.Endless() && n.within(middle, pick.Reach) {
			return Target{At: middle, Mark: scene.SnapMidpoint, Relations: []Relation{{sketch.Midpoint, r}}}, true
		}
		if n.Aiming == AimAny {
			if touch, found := geom.Closest(geom.TangentsFrom(c, n.From.At), n.cursor); found && n.within(touch, 2*pick.Reach) {
				return Target{At: touch, Mark: scene.SnapCurve, Relations: []Relation{{sketch.On, r}}}, true
			}
		}
	}
	return Target{}, false
}
