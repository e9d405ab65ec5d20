package board

import (
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
)

const (
	tipDelay = 450 * time.Millisecond
	tipWidth = 300
)

// Tips shows tooltips. Its layer lies over the window's content and, unlike a pop-up, takes no input.
type Tips struct {
	Layer   *fyne.Container
	palette *Palette
	shown   mark
	after   func(time.Duration, func())
	offer   int // counts offers, so that a late timer finds its own withdrawn
}

// NewTips returns an empty layer of tooltips. after calls a function on the UI goroutine after a delay.
func NewTips(palette *Palette, after func(time.Duration, func())) *Tips {
	return &Tips{Layer: container.NewWithoutLayout(), palette: palette, after: after}
}

// Offer shows a tip beside an area of the window, if the pointer rests there.
func (t *Tips) Offer(text string, beside Rect) {
	t.Hide()
	offer := t.offer
	t.after(tipDelay, func() {
		if offer == t.offer {
			t.Show(text, beside)
		}
	})
}

// Hide withdraws the tip.
func (t *Tips) Hide() {
	if t.offer++; len(t.Layer.Objects) > 0 {
		t.Layer.Objects, t.shown = nil, mark{}
		canvas.Refresh(t.Layer)
	}
}

// Show shows a tip at once.
func (t *Tips) Show(text string, beside Rect) {
	font := Font{Color: t.palette.Panel, Size: 12}
	shown := mark{text: text, area: beside, font: font}
	if shown == t.shown {
		return
	}
	t.shown = shown
	lines := font.Wrap(text, max(tipWidth, min(beside.W, 2*tipWidth)))
	size := fyne.NewSize(0, float32(len(lines))*font.LineHeight()+12)
	for _, line := range lines {
		size.Width = max(size.Width, float32(int(font.Width(line)+17)))
	}
	origin, room := fyne.CurrentApp().Driver().AbsolutePositionForObject(t.Layer), t.Layer.Size()
	beside = beside.Shift(-origin.X, -origin.Y)
	at := fyne.NewPos(max(4, min(beside.X, room.Width-size.Width-4)), beside.Y+beside.H+6)
	if at.Y+size.Height > room.Height {
		at.Y = beside.Y - size.Height - 6
	}
	box := &canvas.Rectangle{FillColor: t.palette.Ink, CornerRadius: 5}
	box.Move(at)
	box.Resize(size)
	t.Layer.Objects = []fyne.CanvasObject{box}
	for i, line := range lines {
		label := &canvas.Text{Text: line, Color: font.Color, TextSize: font.Size}
		label.Move(at.AddXY(8, 6+float32(i)*font.LineHeight()))
		t.Layer.Objects = append(t.Layer.Objects, label)
	}
	canvas.Refresh(t.Layer)
}
