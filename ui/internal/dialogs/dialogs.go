// Package dialogs asks the window's questions: boxes with a few buttons, and the file chooser.
package dialogs

import (
	"image/color"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"strut/ui/internal/board"
)

// Choice is a button that closes a dialog, and then does something if Do is not nil.
type Choice struct {
	Label string
	Do    func()
}

// Cancel is the choice that does nothing.
var Cancel = Choice{Label: "Cancel"}

// Dialog is a modal box. Enter takes the first choice and Esc the last; Tab goes through its fields and buttons.
type Dialog struct {
	Title, Text string
	Body        func(*board.Column) // follows the text; may be nil
	// Fields are those that Body places. The first gets the focus.
	Fields []*board.Field
	// Check, if not nil, must pass before the first choice is taken. Its error is shown.
	Check   func() error
	Choices []Choice
	Width   float32 // zero for the usual
	// List, if not nil, is one that Body shows. The wheel turns it.
	List *List

	stack   *Stack
	board   *board.Board
	problem string
}

// Stack is the dialogs of one window.
type Stack struct {
	window fyne.Window
	host   *board.Host
	post   func(func()) // to the UI goroutine
	open   []*Dialog
}

// NewStack returns an empty stack.
func NewStack(window fyne.Window, host *board.Host, post func(func())) *Stack {
	return &Stack{window: window, host: host, post: post}
}

// Open reports whether a dialog is waiting for an answer.
func (s *Stack) Open() bool { return len(s.open) > 0 }

// Top returns the title and the board of the foremost dialog; nil if there is none.
func (s *Stack) Top() (string, *board.Board) {
	if len(s.open) == 0 {
		return "", nil
	}
	d := s.open[len(s.open)-1]
	return d.Title, d.board
}

// Show opens a dialog over the window.
func (s *Stack) Show(d *Dialog) {
	d.stack, d.board = s, board.New(s.host, d.compose)
	if s.open = append(s.open, d); d.List != nil {
		d.board.OnScroll = d.List.scroll
	}
	c := s.window.Canvas()
	c.Overlays().Add(d.board)
	d.board.Resize(c.Size())
	for i, field := range d.Fields {
		field.OnSubmitted = func(string) { d.choose(0) }
		field.OnEscape = func() { d.choose(len(d.Choices) - 1) }
		field.OnTab = func() { d.focus(i + 1) }
	}
	if c.Focus(d.board); len(d.Fields) > 0 {
		c.Focus(d.Fields[0])
	}
}

// focus gives the keyboard to a field, or after the last to the first button.
func (d *Dialog) focus(field int) {
	if c := d.stack.window.Canvas(); field < len(d.Fields) {
		c.Focus(d.Fields[field])
	} else {
		c.Focus(d.board)
		d.board.Step(1)
	}
}

// Tell shows a message.
func (s *Stack) Tell(title, text string) {
	s.Show(&Dialog{Title: title, Text: text, Choices: []Choice{{Label: "OK"}}})
}

// Fail shows an error.
func (s *Stack) Fail(title string, err error) { s.Tell(title, err.Error()) }

// Key gives a key to the foremost dialog.
func (s *Stack) Key(key fyne.KeyName, shift bool) {
	switch d, step := s.open[len(s.open)-1], board.StepFor(key, shift); {
	case d.board.Work(key):
	case key == fyne.KeyReturn || key == fyne.KeyEnter:
		d.choose(0)
	case key == fyne.KeyEscape:
		d.choose(len(d.Choices) - 1)
	case step == 0 || d.board.Step(step):
	case len(d.Fields) > 0:
		d.focus(0)
	default:
		d.board.Step(step)
	}
}

// Update shows a change that no tap has made.
func (d *Dialog) Update() { d.board.Update() }

// Close takes the dialog away without a choice.
func (d *Dialog) Close() {
	d.stack.open = slices.DeleteFunc(d.stack.open, func(other *Dialog) bool { return other == d })
	d.stack.window.Canvas().Overlays().Remove(d.board)
}

func (d *Dialog) choose(i int) {
	if i == 0 && d.Check != nil {
		if err := d.Check(); err != nil {
			d.problem = Capital(err.Error())
			d.board.Update()
			return
		}
	}
	d.Close()
	if do := d.Choices[i].Do; do != nil {
		do()
	}
}

func (d *Dialog) compose(p *board.Pen) {
	const padding, margin = 22, 16
	width := min(max(d.Width, 460), p.Size.Width-2*margin)
	top := p.Size.Height / 5
	if d.Width > 0 {
		top = 2 * margin // a wide dialog is also a tall one
	}
	p.Box(p.Bounds(), board.Fill{Color: color.NRGBA{A: 110}})
	card := p.Behind()
	c := &board.Column{Pen: p, X: (p.Size.Width-width)/2 + padding, Y: top + padding, W: width - 2*padding}
	c.Paragraph(d.Title, board.Font{Color: p.Ink, Size: 16, Bold: true})
	c.Gap(8)
	c.Paragraph(d.Text, p.Body())
	if d.Body != nil {
		c.Gap(8)
		d.Body(c)
	}
	c.Paragraph(d.problem, board.Font{Color: p.Alarm})
	c.Gap(16)
	row := c.Take(32)
	for i, choice := range d.Choices {
		b := board.Button{Label: choice.Label, Tap: func() { d.choose(i) }}
		if i == 0 {
			b.Look = board.Primary
		}
		p.Button(row.CutRight(max(84, b.Width()+8)), b)
		row.CutRight(8)
	}
	c.Gap(padding)
	card(board.Rect{X: c.X - padding, Y: top, W: width, H: c.Y - top}, board.Fill{Color: p.Panel, Edge: p.Outline, Radius: 10})
	c.Gap(margin)
}

// Capital begins a sentence in upper case, unless it begins with a name such as "k1:", whose case matters.
func Capital(text string) string {
	word, _, _ := strings.Cut(text, " ")
	if word == "" || strings.Trim(word, "abcdefghijklmnopqrstuvwxyz") != "" {
		return text
	}
	return strings.ToUpper(text[:1]) + text[1:]
}
