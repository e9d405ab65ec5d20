package motion

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch"
)

// Hold displaces a frame so that point a, and the direction from a to b, are as in base.
func Hold(frame, base *sketch.Sketch, a, b sketch.Ref) *sketch.Sketch {
	now, then := r3.Sub(frame.At3(b), frame.At3(a)), r3.Sub(base.At3(b), base.At3(a))
	turn := turnOnto(now, then)
	d := frame.Edit()
	for r, e := range frame.Entities() {
		if e.Shape == sketch.Point {
			d.Move3(r, r3.Add(base.At3(a), turn.Rotate(r3.Sub(frame.At3(r), frame.At3(a)))))
		}
	}
	if held, err := d.Done(); err == nil {
		return held
	}
	return frame
}

// turnOnto is the least rotation that takes one direction to another.
func turnOnto(from, to r3.Vec) r3.Rotation {
	axis := r3.Cross(from, to)
	angle := math.Atan2(r3.Norm(axis), r3.Dot(from, to))
	if r3.Norm(axis) == 0 {
		if axis = (r3.Vec{Z: 1}); from.Z != 0 {
			axis = r3.Cross(from, r3.Vec{X: 1})
		}
	}
	return r3.NewRotation(angle, axis)
}
