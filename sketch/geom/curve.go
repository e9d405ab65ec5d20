package geom

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
)

// Curve is a smooth plane curve. Its parameter goes from 0 at its start to 1 at its end.
type Curve interface {
	At(t float64) r2.Vec
	// Derivatives returns those of At.
	Derivatives(t float64) (first, second r2.Vec)
	// Param is the parameter of the point of Whole that is nearest to p, which may lie beyond an end.
	Param(p r2.Vec) float64
	// Nearest is the point of the curve itself that is nearest to p.
	Nearest(p r2.Vec) r2.Vec
	Length() float64
	Bounds() r2.Box
	// Part is the curve between two parameters, the lesser first.
	Part(from, to float64) Curve
	// Whole is the curve carried on past its ends, as far as its kind allows.
	Whole() Curve
	// Endless is true of a whole line, and of a closed curve, whose parameter then has the period 1.
	Endless() bool
	// Cubics is a path from start to end that keeps within a distance of the curve.
	Cubics(tolerance float64) []Cubic
}

// AsLine returns the segment from 0 to 1 of a curve that is a line or part of one.
func AsLine(c Curve) (Segment, bool) {
	if line, whole := c.(Line); whole {
		return line.Segment, true
	}
	segment, ok := c.(Segment)
	return segment, ok
}

// AsCircle returns the arc from 0 to 1 of a curve that is a circle or part of one.
func AsCircle(c Curve) (Arc, bool) {
	if circle, whole := c.(Circle); whole {
		return circle.Arc, true
	}
	arc, ok := c.(Arc)
	return arc, ok
}

// Straight reports whether a curve is a line or part of one.
func Straight(c Curve) bool {
	_, straight := AsLine(c)
	return straight
}

// Gap is how far p is from a curve.
func Gap(c Curve, p r2.Vec) float64 { return Distance(p, c.Nearest(p)) }

// Slack is the gap within which a solved point counts as lying on a curve.
func Slack(c Curve) float64 {
	if s, ok := c.(Smooth); ok { // its polygon is near enough, and far cheaper than its length
		length, last := 0.0, s.At(0)
		for _, p := range s.Pieces() {
			middle, end := s.At(p.Sample(Samples/2)), s.At(p.To)
			length, last = length+Distance(last, middle)+Distance(middle, end), end
		}
		return Coincidence * length
	}
	arc, _ := AsCircle(c)
	return Coincidence * max(c.Length(), arc.Radius)
}

// Heading is a curve's unit direction where it passes p.
func Heading(c Curve, p r2.Vec) r2.Vec {
	if arc, round := AsCircle(c); round { // exact at the quarters, which a detour through an angle is not
		return Left(Direction(arc.Center, p))
	}
	if line, straight := AsLine(c); straight {
		return line.Direction()
	}
	return HeadingAt(c, c.Param(p))
}

// Curvature is positive where a curve turns left, and zero where it has no direction.
func Curvature(c Curve, t float64) float64 {
	first, second := c.Derivatives(t)
	if cube := math.Pow(r2.Norm(first), 3); cube > 0 {
		return r2.Cross(first, second) / cube
	}
	return 0
}

// Leftward is how far p is to the left of the whole of a curve.
func Leftward(c Curve, p r2.Vec) float64 {
	if arc, round := AsCircle(c); round {
		return arc.Radius - Distance(arc.Center, p)
	}
	return r2.Cross(Heading(c, p), r2.Sub(p, c.At(c.Param(p))))
}

// Offset is a curve moved to its left, with the same parameters. Only lines and circles
// have offsets of their own kind. An arc's radius may come out negative.
func Offset(c Curve, left float64) (_ Curve, ok bool) {
	if arc, round := AsCircle(c); round {
		arc.Radius -= left
		return arc, true
	}
	segment, straight := AsLine(c)
	return segment.Offset(left), straight
}

// PartBetween is the part of a curve from one point on it onward to another; once round, if a closed curve's are the same.
func PartBetween(c Curve, p, q r2.Vec) Curve {
	if arc, round := AsCircle(c); round {
		part := ArcAbout(arc.Center, p, q)
		part.Radius = arc.Radius
		return part
	}
	from, to := c.Param(p), c.Param(q)
	if c.Endless() && to <= from+Rounding {
		to++
	} else if !c.Endless() && Distance(c.At(0), c.At(1)) <= Slack(c) { // either end may have been found for the other
		if Distance(p, c.At(0)) <= Slack(c) {
			from = 0
		}
		if Distance(q, c.At(1)) <= Slack(c) {
			to = 1
		}
	}
	return c.Part(from, to)
}

// Bulge is the area between a curve and its chord, positive on the right of the chord.
func Bulge(c Curve) (area float64) {
	if arc, round := AsCircle(c); round {
		return arc.Radius * arc.Radius * (arc.Sweep - math.Sin(arc.Sweep)) / 2
	}
	for _, b := range c.Cubics(Slack(c)) {
		area += b.area(c.At(0))
	}
	return area
}
