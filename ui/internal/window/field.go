package window

import (
	"unicode/utf8"

	"strut/ui/internal/board"
	"strut/ui/internal/dialogs"
	"strut/ui/internal/editor"
)

const (
	fieldPadding = 6
	entryWidth   = 112
	messageWidth = 320
)

// valueField shows the editor's field on the canvas: a value to type, a question, or both.
type valueField struct {
	window *window
	board  *board.Board
	entry  *board.Field
	shown  editor.Field
	open   bool
}

func (f *valueField) init(w *window) {
	*f = valueField{window: w, entry: board.NewField("")}
	f.board = board.New(&w.boards, f.compose)
	f.board.Hide()
	key := func(k editor.Key) func() { return func() { w.editor.Key(k, 0) } }
	f.entry.OnEscape, f.entry.OnTab = key(editor.KeyEscape), key(editor.KeyTab)
	f.entry.OnSubmitted = func(string) { w.editor.Key(editor.KeyEnter, 0) }
	f.entry.OnChanged = func(text string) {
		if f.open && text != f.shown.Text {
			w.editor.SetFieldText(text)
		}
	}
}

func (f *valueField) editable() bool { return f.open && f.shown.Editable }

func (f *valueField) sync() {
	w, c := f.window, f.window.frame.Canvas()
	field, open := w.editor.Field()
	if !open && !f.open {
		return
	}
	fresh := !f.open || field.Serial != f.shown.Serial
	rewritten := field.Text != f.shown.Text && field.Text != f.entry.Text
	f.shown, f.open = field, open
	if f.editable() && (fresh || rewritten) {
		f.entry.Load(field.Text, field.Selected)
	}
	w.place(f.board, f.area(), open)
	f.board.Update()
	if f.editable() && (fresh || c.Focused() == w.canvas) {
		c.Focus(f.entry)
	} else if !f.editable() && c.Focused() == f.entry {
		c.Focus(w.canvas)
	}
}

func (f *valueField) labelWidth() float32 { return f.window.palette.Small().Width(f.shown.Label) + 10 }

func (f *valueField) textWidth() float32 {
	return min(240, max(entryWidth, 8*float32(utf8.RuneCountInString(f.shown.Text))))
}

// area puts the text over the label that it edits, and a lone question just below; both inside the canvas.
func (f *valueField) area() board.Rect {
	canvas := f.window.canvas
	r := board.Rect{W: f.labelWidth() + f.textWidth() + f.window.palette.Small().Width(f.shown.Unit) + 2*fieldPadding + 8}
	if f.shown.Error != "" || f.shown.Question != "" {
		choices := float32(2 * fieldPadding)
		for _, label := range f.shown.Choices {
			choices += board.Button{Label: label}.Width() + 6
		}
		r.W = max(r.W, messageWidth, min(choices, 420))
	}
	r.H = f.board.HeightFor(r.W)
	r.X, r.Y = float32(f.shown.At.X)-r.W/2, float32(f.shown.At.Y)+18
	if f.shown.Editable {
		r.X = float32(f.shown.At.X) - fieldPadding - f.labelWidth() - entryWidth/2
		r.Y = float32(f.shown.At.Y) - fieldPadding - board.FieldHeight/2
	}
	r.X = max(4, min(r.X, canvas.Size().Width-r.W-4))
	r.Y = max(4, min(r.Y, canvas.Size().Height-r.H-4))
	return r.Shift(canvas.Position().X, canvas.Position().Y)
}

func (f *valueField) compose(p *board.Pen) {
	p.Box(p.Bounds(), board.Fill{Color: p.Panel, Edge: p.Outline, Radius: 8})
	c := p.Column(fieldPadding)
	if f.shown.Editable {
		row := c.Take(board.FieldHeight)
		p.Text(row.CutLeft(f.labelWidth()).Shift(3, 0), f.shown.Label, p.Small())
		p.Widget(row.CutLeft(f.textWidth()), f.entry)
		p.Text(row.Shift(5, 0), f.shown.Unit, p.Small())
	}
	c.X, c.W = c.X+3, c.W-6
	if f.shown.Error != "" {
		c.Gap(4)
		c.Paragraph(dialogs.Capital(f.shown.Error), board.Font{Color: p.Alarm, Size: 12})
	}
	if f.shown.Question != "" {
		c.Gap(3)
		c.Paragraph(f.shown.Question, p.Body())
		c.Gap(6)
	}
	choices := make([]board.Button, len(f.shown.Choices))
	for i, label := range f.shown.Choices {
		choices[i] = board.Button{Label: label, Tap: func() { f.window.editor.Choose(i) }}
	}
	c.Buttons(choices...)
	c.Gap(fieldPadding + 3*float32(min(1, len(choices))))
}
