// Package geom is plane geometry: lines and arcs as one kind of curve, with
// their nearest points, offsets and intersections.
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

// Distance is how far apart two points are.
func Distance(a, b r2.Vec) float64 { return r2.Norm(r2.Sub(b, a)) }

// Along is the point so many times the vector away from p.
func Along(p, vector r2.Vec, times float64) r2.Vec { return r2.Add(p, r2.Scale(times, vector)) }

// Middle is the point halfway between two.
func Middle(a, b r2.Vec) r2.Vec { return r2.Scale(0.5, r2.Add(a, b)) }

// Direction is the unit vector from a to b; along X if they meet.
func Direction(a, b r2.Vec) r2.Vec {
	if Distance(a, b) < 1e-150 {
		return r2.Vec{X: 1}
	}
	return r2.Unit(r2.Sub(b, a))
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

// Positive brings an angle into one turn from zero.
func Positive(angle float64) float64 { return angle - Turn*math.Floor(angle/Turn) }

// Lift puts a point of the plane in space.
func Lift(p r2.Vec) r3.Vec { return r3.Vec{X: p.X, Y: p.Y} }

// Curve is a segment from A to B, or an arc that runs counter-clockwise.
// A parameter goes from 0 at its start to 1 at its end.
type Curve struct {
	A, B        r2.Vec
	Center      r2.Vec
	Radius      float64
	From, Sweep float64 // Sweep is zero for a straight curve
	Endless     bool    // the whole line or circle
}

// Segment is the straight curve between two points.
func Segment(a, b r2.Vec) Curve { return Curve{A: a, B: b} }

// Line is the whole line through a point.
func Line(through, direction r2.Vec) Curve {
	return Curve{A: through, B: r2.Add(through, direction), Endless: true}
}

// Circle is a whole circle.
func Circle(center r2.Vec, radius float64) Curve {
	return Curve{Center: center, Radius: radius, Sweep: Turn, Endless: true}
}

// Round reports whether the curve is a circle or an arc.
func (c Curve) Round() bool { return c.Sweep != 0 }

// Whole is the line or circle that the curve is part of, with the same parameters.
func (c Curve) Whole() Curve {
	c.Endless = true
	return c
}

// Length is the length from start to end.
func (c Curve) Length() float64 {
	if c.Round() {
		return c.Radius * c.Sweep
	}
	return Distance(c.A, c.B)
}

// At is the point with a parameter.
func (c Curve) At(t float64) r2.Vec {
	if c.Round() {
		return Along(c.Center, Polar(c.From+t*c.Sweep), c.Radius)
	}
	return Along(c.A, r2.Sub(c.B, c.A), t)
}

// Param is the parameter of the point nearest to p on the whole line or circle.
func (c Curve) Param(p r2.Vec) float64 {
	if c.Round() {
		angle := Positive(Bearing(c.Center, p) - c.From)
		if angle > (c.Sweep+Turn)/2 {
			angle -= Turn
		}
		return angle / c.Sweep
	}
	d := r2.Sub(c.B, c.A)
	if r2.Norm2(d) == 0 {
		return 0
	}
	return r2.Dot(r2.Sub(p, c.A), d) / r2.Norm2(d)
}

// Nearest is the point of the curve nearest to p.
func (c Curve) Nearest(p r2.Vec) r2.Vec {
	if c.Endless {
		return c.At(c.Param(p))
	}
	return c.At(min(max(c.Param(p), 0), 1))
}

// Distance is how far p is from the curve.
func (c Curve) Distance(p r2.Vec) float64 { return Distance(p, c.Nearest(p)) }

// Heading is the curve's unit direction where it passes p.
func (c Curve) Heading(p r2.Vec) r2.Vec {
	if c.Round() {
		return Left(Direction(c.Center, p))
	}
	return Direction(c.A, c.B)
}

// Leftward is how far p is to the left of the whole line or circle.
func (c Curve) Leftward(p r2.Vec) float64 {
	if c.Round() {
		return c.Radius - Distance(c.Center, p)
	}
	return r2.Cross(c.Heading(p), r2.Sub(p, c.A))
}

// Offset is the curve moved to its left. An arc's radius may come out negative.
func (c Curve) Offset(left float64) Curve {
	if c.Round() {
		c.Radius -= left
		return c
	}
	normal := Left(c.Heading(c.A))
	c.A, c.B = Along(c.A, normal, left), Along(c.B, normal, left)
	return c
}

// Piece is the part between two parameters.
func (c Curve) Piece(from, to float64) Curve {
	if c.Round() {
		return Curve{Center: c.Center, Radius: c.Radius, From: c.From + from*c.Sweep, Sweep: (to - from) * c.Sweep}
	}
	return Segment(c.At(from), c.At(to))
}

// Slack is the distance within which a solved point counts as lying on the curve.
func (c Curve) Slack() float64 { return 1e-6 * max(c.Length(), c.Radius) }
