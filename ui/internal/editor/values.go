package editor

import (
	"errors"
	"math"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/expr"
	"strut/ui/internal/editor/constrain"
	"strut/ui/internal/editor/edit"
	"strut/ui/internal/scene"
	"strut/ui/internal/words"
)

// valueField is a field for a dimension, showing its formula or its number.
func valueField(s *sketch.Sketch, c sketch.Constraint) *field {
	const longest = 10 // characters of a number that someone typed
	text := c.Value.String()
	if c.Reference || c.Value.Expr == nil && len(text) > longest {
		text = sketch.FormatNumber(s.Target(c))
	}
	return &field{
		Field:  Field{Label: words.Capitalised(c.Kind.Noun()), Editable: true, Text: text + c.ToleranceText(), Selected: true, Unit: words.UnitOf(s.Unit(), c.Kind.Quantity())},
		status: "Type a number, a formula, name = value, or 40 +-0.1; Enter to accept, Esc to cancel",
	}
}

// withText returns a dimension with a typed value, and with a new name if the text is "name = value".
func withText(s *sketch.Sketch, c sketch.Constraint, text string) (sketch.Constraint, error) {
	name, value, named := strings.Cut(text, "=")
	if name = strings.TrimSpace(name); named && expr.IsName(name) {
		c.ID = sketch.ID(name)
	} else {
		value = text
	}
	c, err := Retyped(s, c, value)
	if doubt := new(expr.AmbiguousError); errors.As(err, &doubt) && value != text {
		doubt.Decimal, doubt.Thousands = name+" = "+doubt.Decimal, name+" = "+doubt.Thousands
	}
	return c, err
}

// askValue opens the field for a new dimension. Nothing lands until it is answered.
func (e *Editor) askValue(p proposal, at r2.Vec, done func()) {
	f := valueField(p.base, p.Constraint)
	add := func(reference bool) (err error) {
		c := p.Constraint
		if !f.Selected && !reference {
			c, err = withText(p.base, c, f.Text)
		}
		if c.Reference = reference; err != nil {
			return err
		}
		return e.addDimension(p, c, func(err error) {
			if e.reopen(f, err); err == nil {
				done()
			}
		})
	}
	// A typed value is never dropped: if it disagrees, it lands as a conflict with its repairs.
	f.enter = func(string) error { return add(p.surplus && f.Selected) }
	if f.escaped = done; p.surplus {
		f.Question = "The other constraints already determine this."
		f.Choices = []string{"Make it a reference", "Keep it"}
		f.answers = []func() error{func() error { return add(true) }, func() error { return add(false) }}
		f.status = "Enter makes it a reference; type a value to keep it and see what disagrees"
	}
	e.open(f, at)
}

// addDimension commits a dimension. The first that gives the sketch a size scales all of it.
// Unless the dimension is not valid, done hears how that went, which for a negative value takes the engine's time.
func (e *Editor) addDimension(p proposal, c sketch.Constraint, done func(error)) error {
	var k sketch.Key
	c, otherSide := unsigned(p.base, c)
	s, err := edited(p.base, func(d *sketch.Draft) { k = d.Constrain(c) })
	if err != nil {
		return edit.Cause(err)
	}
	s, scaling, scaled := p.scaledTo(s, s.Constraint(k))
	landed := func(err error) {
		switch {
		case err != nil:
		case scaled:
			e.rescaled(scaling)
			e.remark("%s", strings.TrimSpace(e.notice.Text+" The first dimension scaled the whole sketch, and the view with it."))
		case c.Reference:
			e.remark("Added as a reference: it measures without constraining.")
		}
		done(err)
	}
	if otherSide {
		e.crossOver("Dimension", s, k, landed)
	} else {
		e.commit("Dimension", s)
		landed(nil)
	}
	return nil
}

// scaledTo scales the sketch to meet the proposed dimension, if that is the first to give it a size.
func (p proposal) scaledTo(s *sketch.Sketch, c sketch.Constraint) (result *sketch.Sketch, by rescale, scaled bool) {
	about, scalable := constrain.Scalable(p.base)
	factor := c.Value.Number / s.Measure(c)
	scalable = scalable && !p.surplus && c.Kind.Quantity() == expr.Length && !c.Reference && !c.Value.Live && math.Abs(math.Log10(factor)) < 9
	if scalable && factor != 1 {
		if result, err := edited(s, func(d *sketch.Draft) { d.Scale(about, factor) }); err == nil {
			return result, rescale{about, factor}, true
		}
	}
	return s, rescale{}, false
}

// EditValue opens the field on a dimension, as a double click does.
func (e *Editor) EditValue(k sketch.Key) {
	e.act(func() {
		if e.Sketch().Constraint(k).Kind.IsDimension() {
			e.interrupt()
			e.editValue(k)
		}
	})
}

func (e *Editor) editValue(k sketch.Key) {
	c := e.Sketch().Constraint(k)
	if !c.Kind.IsDimension() {
		e.editPattern(k)
		return
	}
	f := valueField(e.Sketch(), c)
	if f.Label, f.covers = string(c.ID), k; words.Automatic(c.ID) {
		f.Label = words.Capitalised(e.Names().Measures(c))
	}
	f.enter = func(text string) error {
		if f.Selected {
			return nil
		}
		changed, err := withText(e.Sketch(), c, text)
		if err != nil {
			return err
		}
		if sized, otherSide := unsigned(e.Sketch(), changed); otherSide {
			e.changeSide(k, sized, func(err error) { e.reopen(f, err) })
			return nil
		}
		return edit.Cause(e.change("Change "+e.Names().Rule(c), func(d *sketch.Draft) { d.SetConstraint(k, changed) }))
	}
	e.open(f, e.labelAt(k))
}

// labelAt is the middle of a dimension's label on the screen.
func (e *Editor) labelAt(k sketch.Key) r2.Vec {
	if e.drawn != nil {
		if box, drawn := e.drawn.Label(k); drawn {
			return box.Center()
		}
	}
	return scene.LabelPlace(e.Sketch(), e.Sketch().Constraint(k), e.pointer.view)
}

// only is the selection's single item, or nothing.
func (e *Editor) only() item {
	switch set := e.selected; {
	case len(set.Entities)+len(set.Constraints) != 1:
		return item{}
	case len(set.Entities) == 1:
		return item{ref: set.Entities[0]}
	default:
		return item{key: set.Constraints[0]}
	}
}

func (e *Editor) rename() {
	s, named := e.Sketch(), e.only()
	entity, c := s.Entity(named.ref), s.Constraint(named.key)
	old := entity.ID + c.ID
	f := &field{Field: Field{Label: "Name", Editable: true, Text: string(old), Selected: true}, status: "Type the new name; Enter to accept, Esc to cancel"}
	f.enter = func(text string) error {
		if entity.ID = sketch.ID(strings.TrimSpace(text)); entity.ID == old {
			return nil
		}
		return edit.Cause(e.change("Rename "+string(old), func(d *sketch.Draft) {
			if c.ID = entity.ID; named.key != 0 {
				d.SetConstraint(named.key, c)
			} else {
				d.SetEntity(named.ref, entity)
			}
		}))
	}
	e.open(f, e.placeOf(named))
}

// placeOf is where an item is on the screen.
func (e *Editor) placeOf(i item) r2.Vec {
	s, view := e.Sketch(), e.pointer.view
	refs := []sketch.Ref{i.ref}
	if c := s.Constraint(i.key); c.Kind.IsDimension() {
		return e.labelAt(i.key)
	} else if c.Kind != 0 {
		refs = c.On
	}
	points := edit.PointsOf(s, refs)
	if len(points) == 0 {
		return r2.Scale(0.5, view.Size)
	}
	var sum r2.Vec
	for _, point := range points {
		sum = r2.Add(sum, view.Project(s.At3(point)))
	}
	return r2.Scale(1/float64(len(points)), sum)
}
