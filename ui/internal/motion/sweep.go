package motion

import (
	"errors"
	"fmt"

	"strut/engine"
	"strut/sketch"
	"strut/sketch/expr"
	"strut/ui/internal/board"
	"strut/ui/internal/dialogs"
	"strut/ui/internal/playback"
)

// selectedDimension returns the one selected dimension that constrains, or zero.
func (c *Controls) selectedDimension() sketch.Key {
	if keys := c.editor.Selected().Constraints; len(keys) == 1 {
		if d := c.editor.Sketch().Constraint(keys[0]); d.Kind.IsDimension() && !d.Reference {
			return keys[0]
		}
	}
	return 0
}

// SweepButton asks for a range, and plays the selected dimension over it.
func (c *Controls) SweepButton() board.Button {
	return board.Button{
		Label: "Sweep…", Icon: "dimension", Tip: "Select a dimension, and watch the sketch as it runs over a range.",
		Tap: func() { c.askSweep(c.selectedDimension(), "Play", c.playSweep) },
	}.If(c.selectedDimension() != 0)
}

// StudySweepButton makes a sweep of the selected dimension the sketch's own, or changes the range of the one that is.
func (c *Controls) StudySweepButton() board.Button {
	key := c.selectedDimension()
	if saved, found := c.editor.Sketch().Swept(); found && key == 0 {
		key = saved.Dimension
	}
	return board.Button{
		Label: "Sweep…", Name: "Study a sweep", Icon: "dimension", Tip: "Select a dimension to drive the study. Its range is saved with the sketch.",
		Tap: func() { c.askSweep(key, "Plot", c.saveSweep) },
	}.If(key != 0)
}

func (c *Controls) playSweep(over sketch.SweptRange) {
	if report := c.editor.Report(); report != nil {
		c.Start(playback.Sweep(report, over))
	} else {
		c.fail(errors.New("the sketch is not solved yet"))
	}
}

func (c *Controls) saveSweep(over sketch.SweptRange) {
	c.surveying.chosen = choice{}
	if err := c.editor.Apply("Sweep", func(d *sketch.Draft) { d.SetSwept(over) }); err != nil {
		c.fail(err)
	}
}

func (c *Controls) askSweep(key sketch.Key, verb string, chosen func(sketch.SweptRange)) {
	s := c.editor.Sketch()
	if key == 0 {
		return
	}
	d := s.Constraint(key)
	over := usualRange(s, d)
	from, to := board.NewField(""), board.NewField("")
	from.Load(sketch.FormatNumber(over.Min), true)
	to.Load(sketch.FormatNumber(over.Max), true)
	c.host.Dialogs.Show(&dialogs.Dialog{
		Title:  "Sweep " + c.editor.Names().Rule(d),
		Text:   "It is " + s.Unit().Format(s.Target(d), d.Kind.Quantity()) + " now. The sweep turns back early where no figure exists.",
		Fields: []*board.Field{from, to},
		Body: func(col *board.Column) {
			row := col.Take(board.FieldHeight)
			col.Text(row.CutLeft(44), "From", col.Body())
			col.Widget(row.CutLeft(140), from)
			col.TextCentered(row.CutLeft(40), "to", col.Body())
			col.Widget(row.CutLeft(140), to)
			col.Gap(6)
		},
		Check: func() (err error) {
			over, err = readRange(s, key, from.Text, to.Text)
			return err
		},
		Choices: []dialogs.Choice{{Label: verb, Do: func() { chosen(sketch.SweptRange{Dimension: key, From: over.Min, To: over.Max}) }}, dialogs.Cancel},
	})
}

func usualRange(s *sketch.Sketch, d sketch.Constraint) engine.Range {
	value := s.Target(d)
	switch saved, found := s.Swept(); {
	case found && saved.Dimension == s.Key(d.ID):
		return engine.Range{Min: saved.From, Max: saved.To}
	case d.Kind.Quantity() == expr.Angle:
		return engine.Range{Min: value - 30, Max: value + 30}
	case value == 0:
		return engine.Range{Max: s.Size() / 4}
	}
	return engine.Range{Min: min(0.75*value, 1.25*value), Max: max(0.75*value, 1.25*value)}
}

// readRange reads both ends as the dimension itself would take them: with units and names, and within its bounds.
func readRange(s *sketch.Sketch, key sketch.Key, from, to string) (engine.Range, error) {
	var ends [2]float64
	for i, text := range [...]string{from, to} {
		value, err := sketch.ParseValue(text)
		if err == nil {
			d := s.Edit()
			d.SetValue(s.Constraint(key).ID, value)
			var changed *sketch.Sketch
			if changed, err = d.Done(); err == nil {
				ends[i] = changed.Target(changed.Constraint(key))
			}
		}
		if placed := new(sketch.Error); errors.As(err, &placed) {
			err = placed.Cause
		}
		if err != nil {
			return engine.Range{}, fmt.Errorf("%s: %w", [...]string{"From", "To"}[i], err)
		}
	}
	if ends[0] == ends[1] {
		return engine.Range{}, errors.New("the two ends are the same")
	}
	return engine.Range{Min: min(ends[0], ends[1]), Max: max(ends[0], ends[1])}, nil
}
