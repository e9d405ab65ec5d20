package editor

import (
	"context"

	"strut/engine"
	"strut/sketch"
	"strut/ui/internal/editor/constrain"
	"strut/ui/internal/editor/edit"
)

const otherSideRemark = "Moved to the other side; the value is kept as its size."

// unsigned takes the sign off a negative value that means "the other side", and reports whether it did.
func unsigned(s *sketch.Sketch, c sketch.Constraint) (sketch.Constraint, bool) {
	size, negative := constrain.Size(s, c.Value)
	if negative = negative && !c.Reference && constrain.Sided(s, c); negative {
		c.Value = size
	}
	return c, negative
}

// crossOver commits sized, with the figure on the other side of its dimension k, and tells done how that went.
func (e *Editor) crossOver(name string, sized *sketch.Sketch, k sketch.Key, done func(error)) {
	withReport(e, func(ctx context.Context, r *engine.Report) (*sketch.Sketch, error) {
		return constrain.OtherSide(ctx, r, sized, k)
	}, func(s *sketch.Sketch, err error) {
		if err == nil {
			e.commit(name, s)
			e.remark(otherSideRemark)
		}
		done(err)
	})
}

// changeSide replaces the dimension k, and puts the solved figure on its other side.
func (e *Editor) changeSide(k sketch.Key, c sketch.Constraint, done func(error)) {
	e.afterVerdict(func(err error) {
		var sized *sketch.Sketch
		if err == nil {
			sized, err = edited(e.Sketch(), func(d *sketch.Draft) { d.SetConstraint(k, c) })
		}
		if err != nil {
			done(edit.Cause(err))
			return
		}
		e.crossOver("Change "+e.Names().Rule(e.Sketch().Constraint(k)), sized, k, done)
	})
}

// SetOtherSide takes "name = value" for a dimension if the value is negative and so means its other side,
// and reports whether it is. The change is one undo step; done hears later whether it could be made.
func (e *Editor) SetOtherSide(k sketch.Key, line string, done func(error)) bool {
	c, err := withText(e.Sketch(), e.Sketch().Constraint(k), line)
	if err != nil || !c.Kind.IsDimension() {
		return false
	}
	c, negative := unsigned(e.Sketch(), c)
	if negative {
		e.act(func() {
			e.interrupt()
			e.changeSide(k, c, done)
		})
	}
	return negative
}
