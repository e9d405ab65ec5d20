package engine

import (
	"context"
	"errors"

	"strut/engine/internal/motion"
	"strut/sketch"
)

// CanFlip reports whether a constraint has another side.
func CanFlip(s *sketch.Sketch, k sketch.Key) bool {
	switch c := s.Constraint(k); {
	case c.Reference || s.Space() == 3 && !(c.Kind.Signed() && c.Kind != sketch.Angle):
		return false
	case c.Kind == sketch.Distance:
		return s.Shape(c.On[1]) == sketch.Line
	default:
		return c.Kind.Signed() || c.Kind.Is(sketch.TwoSided)
	}
}

// Flip solves the sketch with the constraint on its other side.
func Flip(ctx context.Context, s *sketch.Sketch, k sketch.Key) (flipped *sketch.Sketch, err error) {
	defer guard(ctx, &err)
	if !CanFlip(s, k) {
		return nil, errors.New("this constraint has no other side")
	}
	r, err := Check(ctx, s)
	if err != nil {
		return nil, err
	}
	return motion.Flip(ctx, &r.checked, k)
}
