package editor

import (
	"context"
	"slices"

	"strut/engine"
	"strut/sketch"
	"strut/ui/internal/editor/draw"
	"strut/ui/internal/editor/edit"
	"strut/ui/internal/editor/snap"
	"strut/ui/internal/scene"
)

func (e *Editor) hasSubject() bool {
	return slices.ContainsFunc(e.selected.Entities, func(r sketch.Ref) bool { return !r.BuiltIn() && e.Sketch().Shape(r) != sketch.Variable })
}

func (e *Editor) selectedCurves() []sketch.Ref {
	return slices.DeleteFunc(e.subject(), func(r sketch.Ref) bool { return !edit.IsCurve(e.Sketch(), r) })
}

func (e *Editor) selectedDimensions() []sketch.Key {
	return kept(e.selected.Constraints, func(k sketch.Key) bool { return e.Sketch().Constraint(k).Kind.IsDimension() })
}

func (e *Editor) remove(name string) {
	p, doomed := edit.Start(e.Sketch()), e.selected
	e.prepare(name, func() (*edit.Plan, error) {
		for _, k := range doomed.Constraints { // a pattern's symbol stands for its copies
			doomed.Entities = slices.Concat(doomed.Entities, edit.GroupOf(p.Base, k).Made)
		}
		if p.Unconstrain(doomed.Constraints...); len(doomed.Entities) > 0 {
			p.Delete(doomed.Entities)
		}
		return p, nil
	}, func(*edit.Plan) { e.setSelection(scene.Set{}) })
}

func (e *Editor) copy() {
	s, subject := e.Sketch(), e.subject()
	e.clip = new(edit.Copy(s, subject, draw.Handle(s, subject, e.pointer.world())))
	delete(e.readinesses, Paste)
	e.remark("Copied, with the constraints among it.")
}

func (e *Editor) cut() {
	e.copy()
	e.remove("Cut")
}

func (e *Editor) paste() {
	clip, err := e.clip.For(e.Sketch())
	if e.complain(err); err == nil {
		e.takeSelection()
		e.take(Paste, &figureTool{plainTool: plainTool{e}, figure: draw.Paste(clip), once: true})
	}
}

// startFigure puts a drawing tool in hand.
func (e *Editor) startFigure(id ID, figure draw.Figure) {
	t := &figureTool{plainTool: plainTool{e}, figure: figure, chained: id == LineTool || id == TangentArcTool}
	if selected := e.takeSelection(); len(selected) == 1 && e.Sketch().Shape(selected[0]) == sketch.Plane {
		t.subject = selected
	}
	e.take(id, t)
}

// startCopies starts a figure made from the selection. One of two clicks is measured from a point of that.
func (e *Editor) startCopies(c Command, figure func(*sketch.Sketch, []sketch.Ref) draw.Figure) {
	e.withSubject(c, func(subject []sketch.Ref) {
		t := &figureTool{plainTool: plainTool{e}, figure: figure(e.Sketch(), subject), subject: subject, once: true}
		if len(t.figure.Steps) > 1 {
			t.clicks = []draw.Click{{Target: snap.AtPoint(e.picker(), draw.Handle(e.Sketch(), subject, e.pointer.world()))}}
		}
		e.take(c.ID, t)
	})
}

// startMoving starts a figure that transforms the selection.
func (e *Editor) startMoving(c Command, figure func(*sketch.Sketch, []sketch.Ref) draw.Figure) {
	e.withSubject(c, func(subject []sketch.Ref) {
		e.take(c.ID, &figureTool{plainTool: plainTool{e}, figure: figure(e.Sketch(), subject), subject: subject, once: true})
	})
}

func (e *Editor) startMirror(c Command) {
	e.withSubject(c, func(subject []sketch.Ref) { e.take(c.ID, &mirrorTool{plainTool: plainTool{e}, subject: subject}) })
}

// toggleConstruction switches the selected curves; with none, what is drawn next.
func (e *Editor) toggleConstruction() {
	curves := e.selectedCurves()
	if len(curves) == 0 {
		e.toggle(Construction)
		return
	}
	p := edit.Start(e.Sketch())
	construction := slices.ContainsFunc(curves, func(r sketch.Ref) bool { return !p.Entity(r).Construction })
	for _, r := range curves {
		p.SetConstruction(r, construction)
	}
	e.complain(e.land("Construction", p, func() { e.takeSelection() }))
}

func (e *Editor) toggle(setting ID) {
	e.settings[setting] = !e.settings[setting]
	e.changes |= Controls
}

// toggleReference makes the selected dimensions references, or if they all are, makes them constrain at what they measure.
func (e *Editor) toggleReference() {
	s, keys := e.Sketch(), e.selectedDimensions()
	reference := slices.ContainsFunc(keys, func(k sketch.Key) bool { return !s.Constraint(k).Reference })
	e.complain(e.change("Reference", func(d *sketch.Draft) {
		for _, k := range keys {
			c := s.Constraint(k)
			c.Value, c.Reference = sketch.Number(s.Measure(c)), reference
			d.SetConstraint(k, c)
		}
	}))
}

func (e *Editor) flip() {
	k := e.only().key
	e.compute("Flip", func(ctx context.Context, r *engine.Report) (*sketch.Sketch, error) {
		return engine.Flip(ctx, r.Figure, k)
	})
}
