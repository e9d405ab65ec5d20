package geom

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
)

// grazing is the gap, relative to the radius, within which curves touch at one
// point. Solved tangencies miss or overlap by rounding.
const grazing = 1e-8

// Intersect returns the points where two curves cross or touch; none if they run together.
func Intersect(a, b Curve) []r2.Vec {
	if a.Round() && !b.Round() {
		a, b = b, a
	}
	var points []r2.Vec
	switch {
	case a.Round():
		points = meetCircles(a, b)
	case b.Round():
		foot := a.Whole().Nearest(b.Center)
		points = chord(foot, a.Heading(foot), Distance(foot, b.Center), b.Radius)
	default:
		u, v := a.Heading(a.A), b.Heading(b.A)
		if sine := r2.Cross(u, v); math.Abs(sine) > 1e-9 {
			points = []r2.Vec{Along(a.A, u, r2.Cross(r2.Sub(b.A, a.A), v)/sine)}
		}
	}
	return slices.DeleteFunc(points, func(p r2.Vec) bool { return !a.spans(p) || !b.spans(p) })
}

func (c Curve) spans(p r2.Vec) bool { return c.Endless || c.Distance(p) <= c.Slack() }

func meetCircles(a, b Curve) []r2.Vec {
	apart := Distance(a.Center, b.Center)
	if apart <= grazing*(a.Radius+b.Radius) {
		return nil
	}
	toward := Direction(a.Center, b.Center)
	reach := (apart*apart + a.Radius*a.Radius - b.Radius*b.Radius) / (2 * apart)
	return chord(Along(a.Center, toward, reach), Left(toward), math.Abs(reach), a.Radius)
}

// chord returns the ends of a circle's chord, given its middle and how far that is from the centre.
func chord(middle, direction r2.Vec, offset, radius float64) []r2.Vec {
	switch {
	case math.Abs(offset-radius) <= grazing*radius:
		return []r2.Vec{middle}
	case offset > radius:
		return nil
	}
	half := math.Sqrt(radius*radius - offset*offset)
	return []r2.Vec{Along(middle, direction, -half), Along(middle, direction, half)}
}

// Closest returns the one of the points that is nearest to p, if there is any.
func Closest(points []r2.Vec, p r2.Vec) (best r2.Vec, found bool) {
	for _, q := range points {
		if !found || Distance(q, p) < Distance(best, p) {
			best, found = q, true
		}
	}
	return best, found
}

// Tangents returns the points where lines from p touch a round curve.
func (c Curve) Tangents(p r2.Vec) []r2.Vec {
	if Distance(p, c.Center) <= c.Radius+c.Slack() {
		return nil
	}
	return Intersect(c, Circle(Middle(p, c.Center), Distance(p, c.Center)/2))
}

// Bend is the curvature of the arc that leaves start along a heading and passes
// through p: positive if it turns left.
func Bend(start, heading, p r2.Vec) float64 {
	d := r2.Sub(p, start)
	if r2.Norm2(d) == 0 {
		return 0
	}
	return 2 * r2.Cross(heading, d) / r2.Norm2(d)
}
