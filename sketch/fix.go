package sketch

import (
	"errors"

	"gonum.org/v1/gonum/spatial/r3"
)

// Held is where a fix keeps a whole curve or plane. Snapshots share it: replace it, never change it.
type Held struct {
	Places map[Ref]r3.Vec // of its points; one that is not listed is held where it is
	Scalar float64        // of a shape that has one; zero for its present size
}

// FixedAt is where a fix keeps one of the points that it holds.
func (s *Sketch) FixedAt(c Constraint, point Ref) r3.Vec {
	if c.Held != nil {
		if at, listed := c.Held.Places[point]; listed {
			return at
		}
	} else if c.At != nil && point == c.On[0] {
		return *c.At
	}
	return s.At3(point)
}

// FixedScalar is the radius or minor half-axis at which a fix keeps its curve.
func (s *Sketch) FixedScalar(c Constraint) float64 {
	if c.Held != nil && c.Held.Scalar != 0 {
		return c.Held.Scalar
	}
	return s.Scalar(c.On[0])
}

// FixedPoints lists the points that a fix holds, in the order of [Entity.Points].
func (s *Sketch) FixedPoints(c Constraint) (points []Ref) {
	for p := range s.Entity(c.On[0]).Points() {
		points = append(points, p)
	}
	if points == nil {
		return c.On
	}
	return points
}

// settleFix writes down the places that a fix leaves to the figure.
func (s *Sketch) settleFix(c *Constraint) error {
	points, held := s.FixedPoints(*c), (*Held)(nil)
	if shape := s.Shape(c.On[0]); shape != Point {
		if held = (&Held{Places: map[Ref]r3.Vec{}}); shape.Scalar() != "" {
			held.Scalar = s.FixedScalar(*c)
		}
		if held.Scalar < 0 || !inRange(held.Scalar) {
			return errors.New("the size at which it holds its curve must be positive")
		}
	} else {
		c.Held = nil
	}
	for _, p := range points {
		at := s.FixedAt(*c, p)
		if !inRange(at.X) || !inRange(at.Y) || !inRange(at.Z) {
			return errOutOfRange
		} else if held != nil {
			held.Places[p] = at
		}
	}
	c.At, c.Held = new(s.FixedAt(*c, points[0])), held
	return nil
}
