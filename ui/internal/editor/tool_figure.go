package editor

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	"strut/sketch"
	"strut/sketch/geom"
	"strut/ui/internal/editor/draw"
	"strut/ui/internal/editor/edit"
	"strut/ui/internal/editor/snap"
	"strut/ui/internal/scene"
	"strut/ui/internal/words"
)

// figureTool draws a figure, click by click.
type figureTool struct {
	plainTool
	figure  draw.Figure
	subject []sketch.Ref // what the figure copies or moves, or the plane that it is drawn on
	once    bool
	chained bool // a line or a tangent arc, which goes on from its end
	clicks  []draw.Click
	next    draw.Click // the cursor, and what has been typed for it
	texts   [2]string
	began   *pointer // the press of the first click, while the button is down
	overlay scene.Overlay
	problem error // why a click here would fail
}

func (t *figureTool) step() draw.Step {
	return t.figure.Steps[min(len(t.clicks), len(t.figure.Steps)-1)]
}
func (t *figureTool) looking() bool   { return false }
func (t *figureTool) takes(item) bool { return false }
func (t *figureTool) engaged() bool   { return len(t.clicks) > 0 }

func (t *figureTool) reset() bool {
	t.clicks, t.began = nil, nil
	if t.forget(); t.toolID == LineTool {
		t.figure = t.lineFigure()
	}
	return !t.once
}

// forget drops what was typed.
func (t *figureTool) forget() { t.next, t.texts, t.field = draw.Click{}, [2]string{}, nil }

func (e *Editor) lineFigure() draw.Figure {
	if e.Sketch().Space() == 3 {
		return draw.Bar
	}
	return draw.Line
}

func (t *figureTool) status() string {
	name := t.figure.Name
	if t.settings[Construction] && !t.once {
		name += " (construction)"
	}
	if t.problem != nil && !errors.Is(t.problem, draw.ErrTooSmall) {
		return name + ": " + t.problem.Error()
	}
	if t.step().Repeats {
		return name + ": " + t.step().Prompt
	}
	return name + ": " + t.step().Prompt + ", Esc to finish"
}

// aim snaps the cursor, as the next click.
func (t *figureTool) aim() {
	step, x := t.step(), t.picker()
	q := snap.Query{Cursor: t.pointer.at, Aiming: step.Aiming, Grid: t.settings[SnapToGrid], Free: step.Free || t.pointer.mods&Ctrl != 0, Loose: t.placedByValue()}
	if len(t.subject) == 1 && x.Sketch.Shape(t.subject[0]) == sketch.Plane {
		q.Plane = t.subject[0]
	}
	for i, c := range t.clicks {
		if c.Point != 0 { // the solver may have moved it
			t.clicks[i].At, t.clicks[i].Z = x.Sketch.At(c.Point), x.Sketch.At3(c.Point).Z
		}
		q.From = &t.clicks[i].Target
	}
	t.next.Target = t.finder.Find(x, q)
	if len(t.clicks) >= 2 {
		round := geom.Bearing(t.clicks[0].At, t.next.At) - geom.Bearing(t.clicks[0].At, t.clicks[len(t.clicks)-1].At)
		t.next.Turn = math.Mod(t.next.Turn+math.Remainder(round-t.next.Turn, geom.Turn), geom.Turn)
	}
}

// placedByValue reports whether a size has been typed for the next click.
func (t *figureTool) placedByValue() bool {
	for i, ask := range t.step().Asks {
		if t.next.Typed[i].Given && ask.Least == 0 && len(t.clicks) > 0 {
			return true
		}
	}
	return false
}

// drawing returns the function that draws the figure as far as the cursor. It may run on any goroutine.
func (t *figureTool) drawing(trial bool) func() (*draw.Pen, error) {
	return t.drawingOf(append(slices.Clone(t.clicks), t.next), trial)
}

func (t *figureTool) drawingOf(clicks []draw.Click, trial bool) func() (*draw.Pen, error) {
	p := &draw.Pen{Plan: edit.Start(t.Sketch()), Pixel: 1 / t.pointer.view.Zoom, Free: t.pointer.mods&Ctrl != 0, Trial: trial}
	figure, construction := t.figure, t.settings[Construction] && !t.once
	return func() (*draw.Pen, error) {
		if err := figure.Draw(p, clicks); err != nil {
			return p, err
		}
		for r := sketch.Ref(p.Base.RefLimit()); construction && int(r) < p.RefLimit(); r++ {
			if edit.IsCurve(&p.Sketch, r) {
				p.SetConstruction(r, true)
			}
		}
		return p, edit.Cause(p.Err())
	}
}

func (t *figureTool) move() {
	t.plainTool.move()
	t.aim()
}

func (t *figureTool) track() {
	if t.overlay, t.problem = (scene.Overlay{}), nil; !t.pointer.inside && t.field == nil {
		return
	}
	t.aim()
	p, err := t.drawing(true)()
	at, o := t.next.At3(), &t.overlay
	if t.problem = err; err == nil {
		*o = p.Overlay
		draw.Preview(o, p.Plan)
		if len(p.Readings) > 0 {
			o.Notes = append(o.Notes, scene.Note{At: at, Text: strings.Join(p.Readings, "   ")})
		}
	}
	for _, c := range append(slices.Clip(t.clicks), t.next) {
		o.Marks = append(o.Marks, scene.Mark{At: c.At3(), Snap: c.Mark})
	}
	for _, relation := range t.next.Relations {
		o.Cues = append(o.Cues, scene.Cue{At: at, Kind: relation.Kind})
	}
	for _, guide := range t.next.Guides {
		o.Add(guide, scene.Guide)
	}
	for i, ask := range t.step().Asks {
		if t.texts[i] != "" && (t.field == nil || t.field.Label != ask.Label) {
			o.Notes = append(o.Notes, scene.Note{At: at, Text: ask.Label + " " + t.texts[i], Active: true})
		}
	}
}

func (t *figureTool) show(in *scene.Input) {
	in.Overlay, in.Selected.Entities = t.overlay, t.subject
	for _, relation := range slices.Concat(t.next.Relations, t.next.Aims) {
		in.Hovered.Entities = append(in.Hovered.Entities, relation.With)
	}
}

func (t *figureTool) press() {
	if t.pointer.double && t.chained {
		t.reset()
		return
	} else if t.pointer.double && t.figure.Steps[len(t.figure.Steps)-1].Repeats {
		t.endSpline()
		return
	}
	if !t.engaged() && len(t.figure.Steps) > 1 {
		t.began = new(t.pointer)
	}
	if f := t.field; f == nil {
		t.complain(t.click())
	} else {
		t.try(func() error { return t.clickWith(t.asked(f), f.Text) })
	}
}

// release makes a drag from the first click into the second.
func (t *figureTool) release() {
	began := t.began
	if t.began = nil; began != nil && len(t.clicks) == 1 && geom.Distance(began.at, t.pointer.at) > 4*jitter {
		t.complain(t.click())
	}
}

// click takes the cursor as the next click, and after the last lands the figure.
func (t *figureTool) click() error {
	t.aim()
	drawing, last, typed := t.drawing(false), len(t.clicks)+1 == len(t.figure.Steps), t.placedByValue()
	arrived := func(p *edit.Plan, next sketch.Ref) {
		if t.landed(next); typed {
			t.reveal(edit.PointsOf(t.Sketch(), sketch.Diff(p.Base, t.Sketch()).Entities))
		}
	}
	if t.once && last { // a copy, of however much
		t.prepare(t.figure.Name, func() (*edit.Plan, error) {
			p, err := drawing()
			return p.Plan, err
		}, func(p *edit.Plan) { arrived(p, 0) })
		return nil
	}
	p, err := drawing()
	if err != nil {
		return err
	}
	if t.step().Repeats {
		last = p.Closed
	}
	if !last {
		t.clicks = append(t.clicks, t.next)
		t.forget()
		return nil
	}
	return t.land(t.figure.Name, p.Plan, func() { arrived(p.Plan, p.Next) })
}

// landed gets ready for the next figure, or goes on with a chain.
func (t *figureTool) landed(next sketch.Ref) {
	var start sketch.Ref
	if t.chained {
		start = t.Sketch().Entity(sketch.Ref(t.Sketch().RefLimit() - 1)).Start
	}
	if !t.reset() {
		t.takeSelect()
	} else if t.chained && next != 0 {
		// The chain's corners are what its next points are lined up with.
		t.finder.Remember(t.Sketch(), start)
		t.clicks = []draw.Click{{Target: snap.AtPoint(t.picker(), next)}}
	}
}

// takeBack drops the last click.
func (t *figureTool) takeBack() { t.clicks = t.clicks[:len(t.clicks)-1] }

func (t *figureTool) key(k Key) bool {
	switch {
	case k == KeyTab && len(t.step().Asks) > 0:
		t.ask(len(t.step().Asks)-1, "")
	case k == KeyEnter && t.placedByValue():
		t.complain(t.click())
	case k == KeyEnter && t.pendingSpline() != nil:
		t.endSpline()
	case k == KeyBackspace && t.pendingSpline() != nil:
		t.takeBack()
	case k == KeyEnter && t.chained:
		t.reset()
	default:
		return false
	}
	return true
}

func (t *figureTool) typed(r rune) bool {
	switch {
	case startsValue(r) && len(t.step().Asks) > 0:
		t.ask(0, string(r))
	case unicode.ToUpper(r) == 'A' && t.chained && t.engaged() && t.Sketch().Space() == 2:
		if t.forget(); t.figure.Name == draw.Line.Name {
			t.figure = draw.TangentArc
		} else {
			t.figure = draw.Line
		}
	default:
		return false
	}
	return true
}

// asked is the index of the value that a field of this tool is for.
func (t *figureTool) asked(f *field) int {
	return slices.IndexFunc(t.step().Asks, func(ask draw.Ask) bool { return ask.Label == f.Label })
}

// ask opens the field for one of the step's values, with the character that began it.
func (t *figureTool) ask(i int, begun string) {
	ask := t.step().Asks[i]
	f := &field{Field: Field{Label: ask.Label, Editable: true, Unit: words.UnitOf(t.Sketch().Unit(), ask.Quantity), Text: t.texts[i], Selected: true}, partOfTool: true}
	// Half a formula is no fault yet: the preview just goes without it.
	f.edited = func(text string) { _ = t.note(i, text) }
	f.escaped = t.forget
	f.tab = func(text string) error {
		err := t.note(i, text)
		if err == nil {
			t.ask((i+1)%len(t.step().Asks), "")
		}
		return err
	}
	f.enter = func(text string) error {
		if err := t.note(i, text); err != nil || !t.placedByValue() && !(t.step().Free && t.next.Typed[i].Given) {
			return err
		}
		return t.click()
	}
	if t.open(f, t.besidePointer()); begun != "" {
		t.setText(begun)
	}
}

func (t *figureTool) clickWith(i int, text string) error {
	if err := t.note(i, text); err != nil {
		return err
	}
	return t.click()
}

// note takes the text of one of the step's values.
func (t *figureTool) note(i int, text string) error {
	t.texts[i], t.next.Typed[i] = strings.TrimSpace(text), edit.Amount{}
	if t.texts[i] == "" {
		return nil
	}
	ask := t.step().Asks[i]
	amount, err := evaluate(t.Sketch(), text, ask.Quantity)
	if n := amount.Number; err == nil && ask.Least > 0 && (n != math.Round(n) || n < float64(ask.Least) || n > edit.MostCopies) {
		err = fmt.Errorf("this must be a whole number from %d to %d", ask.Least, edit.MostCopies)
	}
	if err == nil {
		t.next.Typed[i] = amount
	}
	return err
}
