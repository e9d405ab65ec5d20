package panel

import (
	"strut/engine"
	"strut/ui/internal/board"
	"strut/ui/internal/dialogs"
	"strut/ui/internal/editor"
	"strut/ui/internal/playback"
	"strut/ui/internal/words"

	"strut/sketch"
)

// driverField shows the value of a motion's driver, and lets one be typed in its place.
type driverField struct {
	*Panel
	field  *board.Field
	open   string // the name of the readout that the field stands in for
	source playback.Source
}

func (f *driverField) init(p *Panel) {
	*f = driverField{Panel: p, field: board.NewField("")}
	f.field.OnSubmitted, f.field.OnEscape = f.submit, f.close
}

func (f *driverField) close() {
	if f.open != "" {
		f.open = ""
		f.host.Focus(f.host.Boards.Keys)
		f.host.Changed()
	}
}

func (f *driverField) compose(p *board.Pen, r board.Rect, name string, source playback.Source, value float64) {
	if f.open == name {
		p.Widget(r.Centered(r.W, board.FieldHeight), f.field)
		return
	}
	p.Row(r, board.Target{Name: name + ": Value", Tip: "Click to type a value", Tap: func() {
		f.open, f.source = name, source
		f.field.Load(sketch.FormatNumber(words.Tidy(value)), true)
		f.Body.Update() // Fyne focuses only what it has
		f.host.Focus(f.field)
	}}, false)
	r = r.Inset(4, 0)
	p.Readout(&r, source.Report.Figure.Unit().Format(rounded(value), source.Parameter.Quantity), board.Font{Color: p.Accent, Size: 12})
}

func (f *driverField) submit(text string) {
	amount, err := editor.Amount(f.editor.Sketch(), text, f.source.Parameter.Quantity)
	if err != nil {
		f.host.Notify(editor.Notice{Text: dialogs.Capital(err.Error()), Problem: true})
		return
	}
	f.close()
	f.host.Notify(editor.Notice{})
	if details := f.editor.Details(); details == nil || details.Report != f.source.Report {
		return
	} else if f.source.Motion < 0 {
		f.host.Motion.Scrub(f.source, engine.Station{}, amount.Number)
	} else {
		f.host.Motion.MoveTo(details, f.source.Motion, amount.Number)
	}
}
