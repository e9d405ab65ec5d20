package engine

import (
	"context"
	"errors"
	"slices"

	"strut/engine/internal/equations"
	"strut/engine/internal/solve"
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
		return c.Kind.Signed() || c.Kind == sketch.Gap || c.Kind == sketch.Tangent || c.Kind == sketch.Perpendicular || c.Kind == sketch.Parallel
	}
}

var errNoOtherSide = errors.New("the other constraints leave no figure on the other side")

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
	edit := func(d *sketch.Draft) { err = negate(d, k) }
	if c := s.Constraint(k); !c.Kind.Signed() {
		edit = func(d *sketch.Draft) { err = r.crossOver(ctx, d, k) }
	}
	after, checkErr := r.edited(ctx, edit)
	if err = errors.Join(err, checkErr); err != nil {
		return nil, err
	}
	if after.waiting > r.waiting {
		return nil, errNoOtherSide
	}
	return after.Figure, nil
}

// negate mirrors a signed dimension. An angle swaps its lines instead, which keeps its number.
func negate(d *sketch.Draft, k sketch.Key) (err error) {
	c := d.Constraint(k)
	switch {
	case c.Kind == sketch.Angle:
		c.On = []sketch.Ref{c.On[1], c.On[0]}
	case c.Value.Expr == nil:
		c.Value = sketch.Number(-c.Value.Number)
	default:
		c.Value, err = sketch.ParseValue("-(" + c.Value.String() + ")")
	}
	d.SetConstraint(k, c)
	return err
}

// crossOver moves the figure to where it chooses the constraint's other side.
func (r *Report) crossOver(ctx context.Context, d *sketch.Draft, k sketch.Key) error {
	p := r.pieceWith(k)
	system := r.moving(p).Equations()
	s := solve.New(ctx, system.Extend(system.Stored, func(b *equations.Builder) { b.Opposite(r.Figure.Constraint(k)) }), nil)
	s.Skip = make([]bool, len(s.Row))
	copy(s.Skip, p.Unmet)
	row, _ := system.RowsOf(k)
	s.Skip[row] = true
	x := slices.Clone(system.Stored)
	if s.Reach(x) != solve.Reached {
		return errNoOtherSide
	}
	system.Write(d, x)
	return nil
}
