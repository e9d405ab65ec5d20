// Package screen is what geometry on the screen needs besides package geom. There y runs down, but left
// and counter-clockwise mean what they seem to, and at a high zoom most of a curve is far out of view.
package screen

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch/geom"
)

// Flatness is how far, in pixels, a polygon may stray from a curve whose stroke covers its edge.
const Flatness = 0.4

// Unseen is a length too small to change any pixel.
const Unseen = 1e-3

// Level is the slope within which a direction counts as level or upright: less than a pixel across any screen.
const Level = 1e-6

// Flip turns a vector whose y runs up into one whose y runs down, and back.
func Flip(v r2.Vec) r2.Vec { return r2.Vec{X: v.X, Y: -v.Y} }

// Polar is the unit vector at an angle.
func Polar(angle float64) r2.Vec { return Flip(geom.Polar(angle)) }

// Angle is the inverse of [Polar].
func Angle(v r2.Vec) float64 { return math.Atan2(-v.Y, v.X) }

// Left turns a vector a quarter counter-clockwise.
func Left(v r2.Vec) r2.Vec { return r2.Vec{X: v.Y, Y: -v.X} }

// Toward is the unit vector from a to b. It points right if only rounding parts them, so that it does not flicker.
func Toward(a, b r2.Vec) r2.Vec {
	if geom.Distance(a, b) > geom.Rounding {
		return geom.Direction(a, b)
	}
	return r2.Vec{X: 1}
}

// Reach is how far a box of that half-size extends from its centre along a unit vector.
func Reach(half, direction r2.Vec) float64 {
	return half.X*math.Abs(direction.X) + half.Y*math.Abs(direction.Y)
}

// Exit is the distance from the centre of a box of that half-size to its edge, along a unit vector.
func Exit(half, direction r2.Vec) float64 {
	return 1 / max(math.Abs(direction.X)/half.X, math.Abs(direction.Y)/half.Y)
}

// Clip returns the part of a segment in a box. It is not ok if a number is not finite.
func Clip(s geom.Segment, box r2.Box) (geom.Segment, bool) {
	if geom.Holds(box, s.A) && geom.Holds(box, s.B) {
		return s, true
	}
	from, to, ok := s.Within(box)
	part, loose := geom.Join(s.At(from), s.At(to)), geom.Grown(box, 8) // far ends leave rounding errors
	return part, ok && geom.Holds(loose, part.A) && geom.Holds(loose, part.B)
}

// Meeting returns an end that two segments share, to the eye.
func Meeting(s, t geom.Segment) (r2.Vec, bool) {
	for _, p := range [...]r2.Vec{s.A, s.B} {
		if geom.Distance(p, t.A) < Unseen || geom.Distance(p, t.B) < Unseen {
			return p, true
		}
	}
	return r2.Vec{}, false
}
