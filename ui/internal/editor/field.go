package editor

import (
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch"
	"strut/sketch/expr"
	"strut/ui/internal/editor/edit"
)

// Field is a small box on the canvas: a text to type, a question to answer, or both.
// The editor holds the text. Either send keys to Type and Key and draw Text, or show an
// entry, report its changes by SetFieldText and forward Enter, Esc and Tab to Key.
type Field struct {
	Serial   int    // changes whenever the editor opens another field: then load Text anew and take the focus
	At       r2.Vec // the middle of the text, in logical pixels
	Label    string // "Length"
	Editable bool   // false for a question alone, which should not take the focus
	Text     string
	Selected bool   // the whole text is selected: typing replaces it
	Unit     string // of a bare number: "mm", "°" or none
	Error    string // why Enter changed nothing
	Question string
	Choices  []string // buttons that answer Question, for Choose
}

// field is the open field, with what its keys do.
type field struct {
	Field
	anchor  r3.Vec // in the world, so that it follows the view
	status  string // replaces the tool's
	covers  sketch.Key
	answers []func() error // one for each of Choices
	// enter takes the text. Unless it fails, the field closes.
	enter func(text string) error
	// These may be nil. A field that is part of a tool stays open when the canvas is clicked.
	tab        func(text string) error
	edited     func(text string)
	escaped    func()
	partOfTool bool

	doubt *expr.AmbiguousError
	retry func() error // what the doubt held up
}

// open shows a field at a screen position.
func (e *Editor) open(f *field, at r2.Vec) {
	e.fields++
	f.Serial, f.anchor = e.fields, e.pointer.view.Unproject(at, e.pointer.view.Center)
	e.field = f
}

// besidePointer is a place for a field that leaves the cursor free.
func (e *Editor) besidePointer() r2.Vec { return r2.Add(e.pointer.at, r2.Vec{X: 110, Y: 60}) }

// Field returns the open field, if there is one.
func (e *Editor) Field() (Field, bool) {
	if e.field == nil {
		return Field{}, false
	}
	f := e.field.Field
	at := e.view.Project(e.field.anchor)
	f.At = r2.Vec{X: min(max(at.X, 0), e.view.Size.X), Y: min(max(at.Y, 0), e.view.Size.Y)}
	if doubt := e.field.doubt; doubt != nil {
		f.Question, f.Choices = fmt.Sprintf("Which does %s mean?", doubt.Number), []string{doubt.Decimal, doubt.Thousands}
	}
	return f, true
}

// SetFieldText replaces the field's text.
func (e *Editor) SetFieldText(text string) {
	e.enqueue(false, func() {
		if e.field != nil && e.field.Editable && text != e.field.Text {
			e.setText(text)
		}
	})
}

func (e *Editor) setText(text string) {
	f := e.field
	f.Text, f.Selected, f.Error, f.doubt = text, false, "", nil
	if e.changes |= Controls | Canvas; f.edited != nil {
		f.edited(text)
	}
}

func (e *Editor) insert(r rune) {
	if e.field.Selected {
		e.field.Text = ""
	}
	e.setText(e.field.Text + string(r))
}

// Choose answers the field's question with Choices[i].
func (e *Editor) Choose(i int) {
	e.act(func() {
		switch f := e.field; {
		case f == nil || i < 0:
		case f.doubt != nil && i < 2:
			e.setText([...]string{f.doubt.Decimal, f.doubt.Thousands}[i])
			e.fields++
			f.Serial = e.fields
			e.try(f.retry)
		case f.doubt == nil && i < len(f.answers):
			e.try(f.answers[i])
		}
	})
}

// try runs one of the field's actions and closes it, or shows beside it why not.
func (e *Editor) try(action func() error) bool {
	f := e.field
	e.field, e.trying = nil, f
	e.changes |= Controls
	err := action()
	if e.trying = nil; err == nil {
		return true
	}
	if e.field, f.retry, f.Error, f.doubt = f, action, "", nil; !errors.As(err, &f.doubt) {
		f.Error = sentence(err.Error())
	}
	return false
}

// reopen shows a field again, with its text, when work that its Enter began has failed.
func (e *Editor) reopen(f *field, err error) {
	if err != nil {
		e.fields++
		e.field, f.Serial, f.Error = f, e.fields, sentence(err.Error())
	}
}

func (e *Editor) enterField() bool {
	f := e.field
	return e.try(func() error { return f.enter(f.Text) })
}

// leaveField deals with the field when the canvas is pressed, and reports whether the press
// is left for the tool. A typed text is taken, never dropped.
func (e *Editor) leaveField() bool {
	switch f := e.field; {
	case f == nil || f.partOfTool:
	case !f.Editable:
		e.field = nil
	default:
		// The second half of a double click must not close what the first half opened.
		if !e.pointer.double {
			e.enterField()
		}
		return false
	}
	return true
}

// fieldKey gives a key to the field, and reports whether it took it.
func (e *Editor) fieldKey(k Key) bool {
	switch f := e.field; {
	case k == KeyEscape:
		if e.field = nil; f.escaped != nil {
			f.escaped()
		}
	case !f.Editable:
		e.field = nil
		return k == KeyEnter
	case k == KeyEnter:
		e.enterField()
	case k == KeyTab && f.tab != nil:
		e.try(func() error { return f.tab(f.Text) })
	case f.Selected && (k == KeyBackspace || k == KeyDelete):
		e.setText("")
	case k == KeyBackspace:
		_, size := utf8.DecodeLastRuneInString(f.Text)
		e.setText(f.Text[:len(f.Text)-size])
	}
	return true
}

// startsValue reports whether a character typed on the canvas begins a value. An = begins a formula.
func startsValue(r rune) bool { return strings.ContainsRune("0123456789.,-(=", r) }

// Amount reads a quantity that is typed where there is no dimension to hold it.
func Amount(s *sketch.Sketch, text string, of expr.Quantity) (edit.Amount, error) {
	value, err := ParseValue(text)
	if err == nil && value.Expr != nil {
		err = value.Expr.CheckUnits(of)
	}
	if err != nil {
		return edit.Amount{}, err
	}
	var trial sketch.Ref
	if s, err = edited(s, func(d *sketch.Draft) { trial = d.Add(sketch.Entity{Shape: sketch.Variable, Value: value}) }); err != nil {
		return edit.Amount{}, edit.Cause(err)
	}
	return edit.Amount{Value: value, Number: s.Scalar(trial), Given: true}, nil
}

// evaluate is Amount for a size.
func evaluate(s *sketch.Sketch, text string, of expr.Quantity) (edit.Amount, error) {
	amount, err := Amount(s, text, of)
	if err == nil && of == expr.Length && !(amount.Number > 0) {
		return edit.Amount{}, fmt.Errorf("a length must be positive, not %s", sketch.FormatNumber(amount.Number))
	}
	return amount, err
}

// Length reads a positive length as it is typed into a sketch.
func Length(s *sketch.Sketch, text string) (float64, error) {
	amount, err := evaluate(s, text, expr.Length)
	return amount.Number, err
}
