package scene

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch"
)

// Fit shows the whole of a sketch, and of any further poses of it, with room
// for labels. It faces a plane sketch squarely, and gives a space frame an
// oblique camera unless the view is already turned.
func (v View) Fit(s *sketch.Sketch, poses ...*sketch.Sketch) View {
	v = usable(v)
	margin := r2.Vec{X: 44, Y: 44}
	for _, c := range s.Constraints() {
		if c.Kind.IsDimension() && s.Space() == 2 {
			margin = r2.Vec{X: 130, Y: 88}
			break
		}
	}
	margin = r2.Vec{X: min(margin.X, 0.2*v.Size.X), Y: min(margin.Y, 0.18*v.Size.Y)}
	return v.FitWithin(margin, true, append([]*sketch.Sketch{s}, poses...)...)
}

// FitWithin is [View.Fit] with a given margin in logical pixels, for one pose or
// more, with or without the labels that the user has placed.
func (v View) FitWithin(margin r2.Vec, labels bool, poses ...*sketch.Sketch) View {
	v, s := usable(v), poses[0]
	if s.Space() == 2 {
		v.Yaw, v.Pitch = 0, 0
	} else if v.Yaw == 0 && v.Pitch == 0 {
		v.Yaw, v.Pitch = 0.52, 0.34
	}
	// Measure in a view of about the right zoom, where pixels mean what they will.
	world := s.Bounds()
	v.Center, v.Zoom = r3.Scale(0.5, r3.Add(world.Min, world.Max)), emptyZoom(s.Unit())*min(v.Size.X, v.Size.Y)/700
	if size := r3.Norm(world.Size()); size > 1e-13*max(1, r3.Norm(v.Center)) {
		v.Zoom = clamp(min(v.Size.X, v.Size.Y)/size, minZoom, maxZoom)
	}
	c, box := v.camera(), noBox
	for _, pose := range poses {
		box = union(box, c.extent(pose))
	}
	if box == noBox {
		return v
	}
	room := r2.Sub(v.Size, r2.Scale(2, margin))
	factor := func(box r2.Box, room r2.Vec) float64 {
		size := r2.Sub(box.Max, box.Min)
		return min(max(1, room.X)/size.X, max(1, room.Y)/size.Y)
	}
	grow := factor(box, room)
	if labels {
		// A placed label needs only its own room, not that for rows of automatic ones.
		box = union(box, c.labelExtent(s))
		grow = min(grow, factor(box, r2.Sub(v.Size, margin)))
	}
	v.Center = v.Unproject(middle(box), v.Center)
	if grow < 1e6 {
		v.Zoom = clamp(v.Zoom*grow, minZoom, maxZoom)
	}
	return v
}

// emptyZoom is the zoom for a sketch with no size yet: a hand's breadth of a small unit, a room of a large one.
func emptyZoom(u sketch.Unit) float64 {
	return math.Min(4*u.Millimetres(), 80)
}

// extent is the box of a sketch's geometry on the screen.
func (c *camera) extent(s *sketch.Sketch) r2.Box {
	box := noBox
	for r, e := range s.Entities() {
		switch {
		case e.Shape == sketch.Point:
			at := c.project(s.At3(r))
			box = union(box, boxOf(at, at))
		case e.Shape == sketch.Line:
			line := c.stretch(s, r)
			box = union(box, boxOf(line.a, line.b))
		case e.Shape.Round():
			box = union(box, c.round(s, r).bounds())
		}
	}
	return box
}

// labelExtent is the box of the labels that the user has placed, and of the origin if a dimension starts there.
func (c *camera) labelExtent(s *sketch.Sketch) r2.Box {
	box := noBox
	for _, d := range s.Constraints() {
		if !d.Kind.IsDimension() {
			continue
		}
		if d.On[0] == sketch.Origin || d.On[len(d.On)-1] == sketch.Origin {
			at := c.project(r3.Vec{})
			box = union(box, boxOf(at, at))
		}
		if d.Label != nil {
			at := c.labelAt(c.figure(s, d), *d.Label)
			box = union(box, boxOf(at, at))
		}
	}
	return box
}
