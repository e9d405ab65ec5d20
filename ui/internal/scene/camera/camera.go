package camera

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch"
	"strut/sketch/geom"
	"strut/ui/internal/scene/screen"
)

// Camera is a view with its axes worked out, for projecting many points.
type Camera struct {
	View
	Right, Up, toward r3.Vec
}

// Camera works out the view's axes.
func (v View) Camera() Camera {
	sy, cy := math.Sincos(v.Yaw)
	sp, cp := math.Sincos(v.Pitch)
	return Camera{v, r3.Vec{X: cy, Z: -sy}, r3.Vec{X: -sy * sp, Y: cp, Z: -cy * sp}, r3.Vec{X: sy * cp, Y: sp, Z: cy * cp}}
}

// Project is [View.Project].
func (c *Camera) Project(p r3.Vec) r2.Vec {
	d := r3.Sub(p, c.Center)
	return r2.Vec{X: c.Size.X/2 + c.Zoom*r3.Dot(d, c.Right), Y: c.Size.Y/2 - c.Zoom*r3.Dot(d, c.Up)}
}

// ToScreen is [View.ToScreen].
func (c *Camera) ToScreen(p r2.Vec) r2.Vec { return c.Project(geom.Lift(p)) }

// Depth is [View.Depth].
func (c *Camera) Depth(p r3.Vec) float64 { return r3.Dot(r3.Sub(p, c.Center), c.toward) }

// Box projects a box of a plane sketch.
func (c *Camera) Box(b r2.Box) r2.Box { return geom.BoxOf(c.ToScreen(b.Min), c.ToScreen(b.Max)) }

// Line projects a line or an axis, in the plane or in space.
func (c *Camera) Line(s *sketch.Sketch, line sketch.Ref) geom.Segment {
	a, b := s.Ends3(line)
	if line.BuiltIn() { // a unit along an axis may be too short to have a direction
		b = r3.Scale(1/c.Zoom, b)
	}
	return geom.Join(c.Project(a), c.Project(b))
}

// Arc projects a curve, if it is a circle or part of one.
func (c *Camera) Arc(curve geom.Curve) (screen.Arc, bool) {
	arc, round := geom.AsCircle(curve)
	return screen.NewArc(c.ToScreen(arc.Center), arc.Radius*c.Zoom, arc.From, min(arc.Sweep, geom.Turn)), round
}

// Cubics projects the path of any curve.
func (c *Camera) Cubics(curve geom.Curve) []geom.Cubic {
	const tolerance = 0.01 // pixels, so that a drawing on paper can be enlarged
	path := curve.Cubics(tolerance / c.Zoom)
	for i, b := range path {
		path[i] = geom.Cubic{c.ToScreen(b[0]), c.ToScreen(b[1]), c.ToScreen(b[2]), c.ToScreen(b[3])}
	}
	return path
}

// Flatten appends the corners, from start to end, of a polygon that follows a curve closely where it is in a box.
func (c *Camera) Flatten(corners []r2.Vec, curve geom.Curve, box r2.Box) []r2.Vec {
	if arc, round := c.Arc(curve); round {
		return arc.Flatten(corners, box)
	}
	corners = append(corners, c.ToScreen(curve.At(0)))
	for _, b := range c.Cubics(curve) {
		corners = b.Flatten(corners, screen.Flatness, box)
	}
	return corners
}

// Sheet projects the corners of the rectangle that stands for a plane.
func (c *Camera) Sheet(s *sketch.Sketch, plane sketch.Ref) (corners [4]r2.Vec) {
	for i, corner := range s.Sheet(plane) {
		corners[i] = c.Project(corner)
	}
	return corners
}

// Extent is the box of a sketch's geometry on the screen.
func (c *Camera) Extent(s *sketch.Sketch) r2.Box {
	box, centers := geom.NoBox, map[sketch.Ref]bool{}
	for _, e := range s.Entities() {
		if e.Center != 0 { // that of a flat arc lies far from all that is drawn
			centers[e.Center] = true
		}
	}
	for r, e := range s.Entities() {
		switch {
		case e.Shape == sketch.Point && !centers[r]:
			box = geom.Cover(box, c.Project(s.At3(r)))
		case e.Shape.Curved():
			box = geom.Union(box, c.Box(s.Curve(r).Bounds()))
		case e.Shape == sketch.Plane:
			for _, corner := range c.Sheet(s, r) {
				box = geom.Cover(box, corner)
			}
		case e.Shape == sketch.Line: // for the origin, which is not among the points
			box = geom.Union(box, c.Line(s, r).Bounds())
		}
	}
	return box
}

// Site is where a mark belongs on the screen: at a point, or beside a curve that runs along Way.
type Site struct {
	At, Way r2.Vec
	Span    float64 // how far the mark may slide along the curve; zero at a point
	Bend    float64 // the curve's curvature to the left
	Owner   sketch.Ref
}

// Site returns that of a point, or the middle of a curve.
func (c *Camera) Site(s *sketch.Sketch, r sketch.Ref) Site {
	if s.Shape(r) == sketch.Point || s.Shape(r) == sketch.Plane {
		return Site{At: c.Project(s.Middle(r)), Owner: r}
	} else if !s.Shape(r).Curved() {
		line := c.Line(s, r)
		return Site{At: line.At(0.5), Way: line.Direction(), Span: line.Length() / 2, Owner: r}
	}
	curve, t := s.Curve(r), 0.5
	if arc, round := geom.AsCircle(curve); round && arc.Full() {
		curve, t = geom.CircleAbout(arc.Center, arc.Radius), 5.0/16 // off the axes, and off a diameter's leader
	}
	span := 0.0
	if s.Shape(r).FreeForm() {
		// A mark slides as along a circle, which such a curve follows only a little way.
		t, span = 0.43, min(geom.Diagonal(curve.Bounds())*c.Zoom/8, 40)
	} else {
		span = curve.Length() * c.Zoom / 2
	}
	at, way := curve.At(t), geom.HeadingAt(curve, t)
	if s.Shape(r).Round() {
		way = geom.Heading(curve, at)
	}
	return Site{c.ToScreen(at), screen.Flip(way), span, geom.Curvature(curve, t) / c.Zoom, r}
}
