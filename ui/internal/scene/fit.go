package scene

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch"
	"strut/sketch/geom"
	"strut/ui/internal/scene/camera"
	"strut/ui/internal/scene/dimension"
)

// The usual camera on a space frame, in radians.
const ObliqueYaw, ObliquePitch = 0.52, 0.34

// Fit shows the whole of a sketch, and of any further poses of it, with room
// for labels. It faces a plane sketch squarely, and gives a space frame an
// oblique camera unless the view is already turned.
func Fit(v camera.View, s *sketch.Sketch, poses ...*sketch.Sketch) camera.View {
	v = v.Usable()
	margin := r2.Vec{X: 44, Y: 44}
	for _, c := range s.Constraints() {
		if c.Kind.IsDimension() && s.Space() == 2 {
			margin = r2.Vec{X: 130, Y: 88}
			break
		}
	}
	margin = r2.Vec{X: min(margin.X, 0.2*v.Size.X), Y: min(margin.Y, 0.18*v.Size.Y)}
	return FitWithin(v, margin, true, append([]*sketch.Sketch{s}, poses...)...)
}

// FitWithin is [Fit] with a given margin in logical pixels, for one pose or
// more, with or without the labels that the user has placed.
func FitWithin(v camera.View, margin r2.Vec, labels bool, poses ...*sketch.Sketch) camera.View {
	v, s := v.Usable(), poses[0].Shown()
	if s.Space() == 2 {
		v.Yaw, v.Pitch = 0, 0
	} else if v.Yaw == 0 && v.Pitch == 0 {
		v.Yaw, v.Pitch = ObliqueYaw, ObliquePitch
	}
	// Measure in a view of about the right zoom, where pixels mean what they will.
	const resolution = 1e-13 // of a coordinate: a smaller figure is only its rounding errors
	world := s.Bounds()
	v.Center, v.Zoom = world.Center(), emptyZoom(s.Unit())*min(v.Size.X, v.Size.Y)/700
	if size := r3.Norm(world.Size()); size > resolution*max(1, r3.Norm(v.Center)) {
		v.Zoom = geom.Clamp(min(v.Size.X, v.Size.Y)/size, camera.MinZoom, camera.MaxZoom)
	}
	c, box := v.Camera(), geom.NoBox
	for _, pose := range poses {
		box = geom.Union(box, c.Extent(pose.Shown()))
	}
	if box == geom.NoBox {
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
		box = geom.Union(box, labelExtent(&c, s))
		grow = min(grow, factor(box, r2.Sub(v.Size, margin)))
	}
	v.Center = v.Unproject(box.Center(), v.Center)
	if grow < 1e6 {
		v.Zoom = geom.Clamp(v.Zoom*grow, camera.MinZoom, camera.MaxZoom)
	}
	return v
}

// Around returns a pose to fit along with a sketch, so that its traces are in view too.
func Around(s *sketch.Sketch, traces [][]r3.Vec) *sketch.Sketch {
	const every = 4
	d := sketch.NewSpace(s.Unit()).Edit()
	for _, trace := range traces {
		for i := 0; i < len(trace); i += every {
			d.AddPoint3(trace[i])
		}
	}
	if around, err := d.Done(); err == nil && len(traces) > 0 {
		return around
	}
	return s
}

// emptyZoom is the zoom for a sketch with no size yet: a hand's breadth of a small unit, a room of a large one.
func emptyZoom(u sketch.Unit) float64 {
	return math.Min(4*u.Millimetres(), 80)
}

// labelExtent is the box of the labels that the user has placed, and of the origin if a dimension starts there.
func labelExtent(c *camera.Camera, s *sketch.Sketch) r2.Box {
	box := geom.NoBox
	for _, d := range s.Constraints() {
		if !d.Kind.IsDimension() {
			continue
		}
		if d.On[0] == sketch.Origin || d.On[len(d.On)-1] == sketch.Origin {
			box = geom.Cover(box, c.Project(r3.Vec{}))
		}
		if d.Label != nil {
			box = geom.Cover(box, dimension.LabelAt(c, dimension.New(c, s, d), *d.Label))
		}
	}
	return box
}
