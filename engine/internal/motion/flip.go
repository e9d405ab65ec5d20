package motion

import (
	"context"
	"errors"
	"slices"

	"strut/engine/internal/equations"
	"strut/engine/internal/incremental"
	"strut/engine/internal/solve"
	"strut/sketch"
)

var errNoOtherSide = errors.New("the other constraints leave no figure on the other side")

// Flip returns the figure with a constraint on its other side.
func Flip(ctx context.Context, r *incremental.Report, k sketch.Key) (flipped *sketch.Sketch, err error) {
	after, checkErr := r.Edited(ctx, func(d *sketch.Draft) {
		if !r.Figure.Constraint(k).Kind.Signed() {
			err = crossOver(ctx, r, d, k)
		} else if err = negate(d, k); err == nil {
			_ = crossOver(ctx, r, d, k) // if this finds no figure, the diagnosis still may
		}
	})
	if err = errors.Join(err, checkErr); err != nil {
		return nil, err
	}
	if after.Waiting > r.Waiting {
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

// crossOver moves the figure to where it has the constraint's other side, or for a signed
// one its new value. That is asked for, so it may take signs along if nothing else will do.
func crossOver(ctx context.Context, r *incremental.Report, d *sketch.Draft, k sketch.Key) error {
	p := r.PieceWith(k)
	negated, err := d.Done()
	if err != nil {
		return err
	}
	system := equations.Compile(negated, p.Refs, p.Keys)
	row, _ := system.RowsOf(k)
	c := negated.Constraint(k)
	if !c.Kind.Signed() {
		system = system.Extend(system.Stored, func(b *equations.Builder) { b.Opposite(c) })
	}
	for _, signs := range [][]equations.Sign{system.Signs, nil} {
		s, x := solve.New(ctx, system.Watching(signs), nil).Skipping(p.Unmet), slices.Clone(system.Stored)
		if s.Skip[row] = !c.Kind.Signed(); s.Reach(x) == solve.Reached {
			system.Write(d, x)
			return nil
		}
	}
	return errNoOtherSide
}
