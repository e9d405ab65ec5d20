package board

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"
)

// Field is a one-line text field that also answers Esc and Tab.
type Field struct {
	widget.Entry
	OnEscape func()
	// OnTab, if set, gets Tab instead of the focus moving on.
	OnTab func()
	// OnArrow, if set, gets the keys up (-1) and down (1).
	OnArrow func(step int)
}

// NewField returns an empty field that shows a hint.
func NewField(hint string) *Field {
	f := &Field{}
	f.PlaceHolder = hint
	f.Wrapping, f.Scroll = fyne.TextWrap(fyne.TextTruncateClip), fyne.ScrollHorizontalOnly
	f.ExtendBaseWidget(f)
	return f
}

// Load sets the text, with the cursor at its end; if it is selected, typing replaces it.
func (f *Field) Load(text string, selected bool) {
	f.SetText(text)
	f.Entry.TypedKey(&fyne.KeyEvent{Name: fyne.KeyEnd})
	if selected {
		f.TypedShortcut(&fyne.ShortcutSelectAll{})
	}
}

// AcceptsTab implements [fyne.Tabbable].
func (f *Field) AcceptsTab() bool { return f.OnTab != nil }

// TypedKey implements [fyne.Focusable].
func (f *Field) TypedKey(e *fyne.KeyEvent) {
	switch {
	case e.Name == fyne.KeyEscape && f.OnEscape != nil:
		f.OnEscape()
	case e.Name == fyne.KeyTab && f.OnTab != nil:
		f.OnTab()
	case e.Name == fyne.KeyUp && f.OnArrow != nil:
		f.OnArrow(-1)
	case e.Name == fyne.KeyDown && f.OnArrow != nil:
		f.OnArrow(1)
	default:
		f.Entry.TypedKey(e)
	}
}
