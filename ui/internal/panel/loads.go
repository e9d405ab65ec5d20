package panel

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch"
	"strut/sketch/files"
	"strut/ui/internal/board"
	"strut/ui/internal/dialogs"
	"strut/ui/internal/editor/edit"
	"strut/ui/internal/playback"
	"strut/ui/internal/scene"
	"strut/ui/internal/words"
)

// LoadButton asks for a force, and puts it on each selected point.
func (p *Panel) LoadButton() board.Button {
	points := playback.Points(p.editor.Sketch(), p.editor.Selected().Entities)
	return board.Button{Label: "Add load…", Tip: "Select points, and put a force on each.", Tap: func() {
		title, usual := "Load on "+words.Counted(len(points), "point"), r3.Vec{Y: -100}
		if len(points) == 1 {
			title = "Load on " + p.editor.Names().Thing(points[0])
		}
		if loads := p.editor.Sketch().Loads(); len(loads) > 0 {
			usual = loads[len(loads)-1].Force
		}
		p.askForce(title, "Add", usual, func(force r3.Vec) {
			p.apply("Add load", func(d *sketch.Draft) {
				loads := d.Loads()
				for _, point := range points {
					loads = append(loads, sketch.Load{Point: point, Force: force})
				}
				d.SetLoads(loads)
			})
			p.study.turnTo(forcesPage)
		})
	}}.If(len(points) > 0)
}

// RollerButton supports each selected point from below.
func (p *Panel) RollerButton() board.Button {
	points := playback.Points(p.editor.Sketch(), p.editor.Selected().Entities)
	return board.Button{Label: "Add roller", Tip: "Select points, and keep them at their height. For a pinned support, press K.", Tap: func() {
		p.apply("Add roller", func(d *sketch.Draft) { edit.AddRollers(d, points) })
	}}.If(len(points) > 0)
}

func (p *Panel) askForce(title, verb string, force r3.Vec, chosen func(r3.Vec)) {
	const axes = "XYZ"
	parts := []*float64{&force.X, &force.Y, &force.Z}[:p.editor.Sketch().Space()]
	var fields []*board.Field
	for i, part := range parts {
		fields = append(fields, board.NewField("0"))
		fields[i].Load(sketch.Number(*part).String(), true)
	}
	p.host.Dialogs.Show(&dialogs.Dialog{
		Title: title, Text: "In newtons, or with kN. Y is up, so a weight is negative.", Fields: fields,
		Body: func(c *board.Column) {
			row := c.Take(board.FieldHeight)
			width := row.W / float32(len(fields))
			for i, field := range fields {
				cell := row.CutLeft(width)
				c.TextCentered(cell.CutLeft(26), axes[i:i+1], c.Body())
				c.Widget(cell, field)
			}
			c.Gap(6)
		},
		Check: func() (err error) {
			for i, field := range fields {
				if *parts[i] = 0; strings.TrimSpace(field.Text) == "" {
					continue
				} else if *parts[i], err = files.ParseForce(field.Text); err != nil {
					return fmt.Errorf("%c: %w", axes[i], err)
				}
			}
			if force == (r3.Vec{}) {
				return errors.New("the force is zero")
			}
			return nil
		},
		Choices: []dialogs.Choice{{Label: verb, Do: func() { chosen(force) }}, dialogs.Cancel},
	})
}

// loads lists them, to be changed or removed.
func (f *forces) loads(c *board.Column, names *words.Names) {
	const few = 6
	loads := names.Loads()
	if len(loads) == 0 {
		c.Note("Select points and add a load. Lengths then act as bars, and fixed points as supports.")
	}
	if len(loads) > few {
		// The forces must not be a long scroll away.
		selected := playback.Touched(names.Sketch, f.editor.Selected().Entities)
		c.Note(fmt.Sprintf("%d loads. Select their points to change them.", len(loads)))
		loads = slices.DeleteFunc(slices.Clone(loads), func(l sketch.Load) bool { return !selected(l.Point) })
	}
	c.Rows(len(loads), forceRow+2, func(i int, r board.Rect) {
		l := loads[i]
		name, place := "load "+string(l.ID), "On "+names.Thing(l.Point)
		amend := func(verb string, change func([]sketch.Load, int) []sketch.Load) {
			f.apply(verb+" load", func(d *sketch.Draft) {
				if at := slices.IndexFunc(d.Loads(), func(other sketch.Load) bool { return other.ID == l.ID }); at >= 0 {
					d.SetLoads(change(slices.Clone(d.Loads()), at))
				}
			})
		}
		f.rowButton(c.Pen, &r, name, "delete", "Remove the load.", func() {
			amend("Remove", func(all []sketch.Load, at int) []sketch.Load { return slices.Delete(all, at, at+1) })
		})
		r.CutRight(6)
		f.valueRow(c.Pen, r, board.Target{Name: name, Tip: "Click to change it.", Tap: func() {
			f.askForce("Load on "+names.Thing(l.Point), "Change", l.Force, func(force r3.Vec) {
				amend("Change", func(all []sketch.Load, at int) []sketch.Load {
					all[at].Force = force
					return all
				})
			})
		}}, scene.Set{Entities: []sketch.Ref{l.Point}}, place, words.Vector(l.Force, names.Space()), board.Font{Color: f.host.Theme().Load})
	})
}
