package geom

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
)

// Intersect returns the points where two curves cross or touch; none if they run together.
func Intersect(a, b Curve) []r2.Vec {
	lineA, straightA := AsLine(a)
	lineB, straightB := AsLine(b)
	arcA, roundA := AsCircle(a)
	arcB, roundB := AsCircle(b)
	var points []r2.Vec
	switch {
	case !straightA && !roundA:
		points = search(a, b)
	case !straightB && !roundB:
		points = search(b, a)
	case roundA && roundB:
		points = meetCircles(arcA, arcB)
	case roundA:
		points = meetLineAndCircle(lineB, arcA)
	case roundB:
		points = meetLineAndCircle(lineA, arcB)
	default:
		if p, crossed := lineA.Crossing(lineB, Rounding); crossed {
			points = []r2.Vec{p}
		}
	}
	spans := func(c Curve, p r2.Vec) bool { return c.Endless() || Gap(c, p) <= Slack(c) }
	return slices.DeleteFunc(points, func(p r2.Vec) bool { return !spans(a, p) || !spans(b, p) })
}

// Crossing is where the whole lines of two segments meet, unless the sine of their angle is below a least one.
func (s Segment) Crossing(t Segment, leastSine float64) (r2.Vec, bool) {
	u, v := s.Direction(), t.Direction()
	if sine := r2.Cross(u, v); math.Abs(sine) > leastSine {
		return Along(s.A, u, r2.Cross(r2.Sub(t.A, s.A), v)/sine), true
	}
	return r2.Vec{}, false
}

func meetLineAndCircle(line Segment, circle Arc) []r2.Vec {
	foot := line.At(line.Param(circle.Center))
	return chord(foot, line.Direction(), Distance(foot, circle.Center), circle.Radius)
}

func meetCircles(a, b Arc) []r2.Vec {
	apart := Distance(a.Center, b.Center)
	if apart <= Grazing*(a.Radius+b.Radius) {
		return nil
	}
	toward := Direction(a.Center, b.Center)
	reach := (apart*apart + a.Radius*a.Radius - b.Radius*b.Radius) / (2 * apart)
	return chord(Along(a.Center, toward, reach), Left(toward), math.Abs(reach), a.Radius)
}

// chord returns the ends of a circle's chord, given its middle and how far that is from the centre.
func chord(middle, direction r2.Vec, offset, radius float64) []r2.Vec {
	switch {
	case math.Abs(offset-radius) <= Grazing*radius:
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

// Tangents returns the points where lines from p touch the arc.
func (a Arc) Tangents(p r2.Vec) []r2.Vec {
	if Distance(p, a.Center) <= a.Radius+Slack(a) {
		return nil
	}
	return Intersect(a, CircleAbout(Middle(p, a.Center), Distance(p, a.Center)/2))
}
