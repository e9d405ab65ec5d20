package scene

import (
	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/ui/internal/scene/camera"
	"strut/ui/internal/scene/dimension"
	"strut/ui/internal/scene/screen"
)

// LabelOffset returns the Label that puts the middle of a dimension's text at a
// screen position. The dimension need not be in the sketch yet. A Label is in
// document units, in a frame that follows the geometry, so it scales with the sketch.
func LabelOffset(s *sketch.Sketch, d sketch.Constraint, v camera.View, at r2.Vec) r2.Vec {
	c := v.Camera()
	f := dimension.New(&c, s, d)
	if f == nil {
		return r2.Vec{}
	}
	anchor, axis := f.Anchor()
	offset := r2.Scale(1/v.Zoom, r2.Sub(at, anchor))
	return r2.Vec{X: r2.Dot(offset, axis), Y: r2.Dot(offset, screen.Left(axis))}
}

// LabelPlace is the inverse of [LabelOffset]: the screen position of d.Label, or of the anchor if it is nil.
func LabelPlace(s *sketch.Sketch, d sketch.Constraint, v camera.View) r2.Vec {
	c := v.Camera()
	f := dimension.New(&c, s, d)
	if f == nil {
		return r2.Scale(0.5, v.Size)
	} else if d.Label == nil {
		return dimension.LabelAt(&c, f, r2.Vec{})
	}
	return dimension.LabelAt(&c, f, *d.Label)
}
