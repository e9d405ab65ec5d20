package geom

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"
)

// Turn is a full turn in radians.
const Turn = 2 * math.Pi

// Degree is one degree in radians.
const Degree = math.Pi / 180

// Distance is how far apart two points are. No coordinate is large enough to need the slower [r2.Norm].
func Distance(a, b r2.Vec) float64 { return math.Sqrt(r2.Norm2(r2.Sub(b, a))) }

// Along is the point so many times the vector away from p.
func Along(p, vector r2.Vec, times float64) r2.Vec {
	return r2.Vec{X: p.X + times*vector.X, Y: p.Y + times*vector.Y}
}

// Middle is the point halfway between two.
func Middle(a, b r2.Vec) r2.Vec { return r2.Scale(0.5, r2.Add(a, b)) }

// Direction is the unit vector from a to b; along X if they meet, or are not finite.
func Direction(a, b r2.Vec) r2.Vec {
	if length := Distance(a, b); length > Vanishing && length <= math.MaxFloat64 {
		return r2.Scale(1/length, r2.Sub(b, a))
	}
	return r2.Vec{X: 1}
}

// Left turns a vector a quarter turn counter-clockwise.
func Left(v r2.Vec) r2.Vec { return r2.Vec{X: -v.Y, Y: v.X} }

// Polar is the unit vector at an angle.
func Polar(angle float64) r2.Vec {
	sin, cos := math.Sincos(angle)
	return r2.Vec{X: cos, Y: sin}
}

// Bearing is the angle of the direction from a to b.
func Bearing(a, b r2.Vec) float64 { return math.Atan2(b.Y-a.Y, b.X-a.X) }

// Angle is the turn from one vector to another, from −π to π.
func Angle(u, v r2.Vec) float64 { return math.Atan2(r2.Cross(u, v), r2.Dot(u, v)) }

// Positive brings an angle into one turn from zero.
func Positive(angle float64) float64 { return angle - Turn*math.Floor(angle/Turn) }

// Lift puts a point of the plane in space.
func Lift(p r2.Vec) r3.Vec { return r3.Vec{X: p.X, Y: p.Y} }

// Flat is a point in space, seen from above.
func Flat(p r3.Vec) r2.Vec { return r2.Vec{X: p.X, Y: p.Y} }

// Clamp keeps x between two limits. It is cheaper than min and max, which also look for NaN.
func Clamp(x, low, high float64) float64 {
	if x < low {
		return low
	} else if x > high {
		return high
	}
	return x
}

// Ordered returns the lesser number first, as cheaply as [Clamp].
func Ordered(a, b float64) (low, high float64) {
	if a > b {
		return b, a
	}
	return a, b
}
