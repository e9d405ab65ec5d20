// Package board is the widget that the toolbar, the panel and the dialogs are made of.
//
// A [Board] keeps no state of its own: a function declares its content afresh with a [Pen],
// and only what is in view becomes canvas objects. So the panel cannot disagree with the
// document, a list of thousands costs what a screenful does, and a button that vanishes
// under the pointer leaves no preview behind.
package board

import (
	"math"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"
)

// Host is what boards share: the window's colours, tooltip and keyboard.
type Host struct {
	Palette *Palette
	Tips    *Tips
	// Keys gets the keys that are typed while a board has the focus, and the focus itself after a click.
	Keys fyne.Focusable
}

// Target is an area that answers the pointer. Where targets nest, the smallest wins.
type Target struct {
	// Name tells the target from the others on its board, from one composition to the next.
	Name string
	Tip  string
	Tap  func()
	// Menu answers the right button, at a position in the window.
	Menu func(at fyne.Position)
	// Point is called when the pointer arrives, and Board.OnLeave when it goes.
	Point func()
	// Slide follows a press and the drag after it, at a position in the board's content.
	Slide func(at fyne.Position)
	// Drop is called when a slide ends.
	Drop func()
	// Nudge moves a slider by a share of its length, for the arrow keys.
	Nudge func(share float64)
	Area  Rect
}

// Board shows what its compose function declares, and scrolls if that is too tall.
type Board struct {
	widget.BaseWidget
	// OnLeave is called when the pointer leaves a target that has a Point function.
	OnLeave func()
	// OnScroll, if set, gets the wheel while the board has nothing to scroll: 1 for down, -1 for up.
	OnScroll func(step int)

	host    *Host
	compose func(*Pen)
	stage   stage
	targets []Target
	height  float32 // of the content
	offset  float32

	pointer  fyne.Position
	inside   bool
	hovered  []string
	pointed  string
	pressed  *Target
	updating bool
	focused  string // the target that the keyboard is on
}

// New returns a board that is composed by the given function.
func New(host *Host, compose func(*Pen)) *Board {
	b := &Board{host: host, compose: compose}
	b.ExtendBaseWidget(b)
	return b
}

// Update composes the board again, and draws a frame only if it looks different.
func (b *Board) Update() {
	if b.updating || b.Size().IsZero() {
		return
	}
	b.updating = true
	defer func() { b.updating = false }()
	p := b.record(b.Size())
	if offset := min(p.scroll, max(0, p.bottom-b.Size().Height)); offset != b.offset {
		b.offset = offset
		p = b.record(b.Size())
	}
	b.height = p.bottom
	b.scrollBar(p)
	b.targets = p.targets
	b.focusRing(p)
	b.stage.show(b, p.marks)
}

func (b *Board) record(size fyne.Size) *Pen {
	p := &Pen{Palette: b.host.Palette, Size: size, top: b.offset, scroll: b.offset, pointer: b.pointer.AddXY(0, b.offset), inside: b.inside}
	b.compose(p)
	return p
}

// HeightFor is the height of the content at a width.
func (b *Board) HeightFor(width float32) float32 { return b.record(fyne.NewSize(width, 0)).bottom }

// Targets returns the targets in view, with their areas measured from the board's corner.
func (b *Board) Targets() []Target {
	targets := slices.Clone(b.targets)
	for i := range targets {
		targets[i].Area = targets[i].Area.Shift(0, -b.offset)
	}
	return targets
}

// ScrollTo brings the content at height y to the top.
func (b *Board) ScrollTo(y float32) {
	b.offset = max(0, y)
	b.Update()
}

func (b *Board) scrollBar(p *Pen) {
	view := b.Size().Height
	if b.height <= view {
		return
	}
	thumb := max(28, view*view/b.height)
	track := Rect{p.Size.Width - 10, b.offset, 10, view}
	width := float32(4)
	if p.Target(track, Target{Name: "scroll bar", Slide: func(at fyne.Position) {
		b.ScrollTo((at.Y - b.offset - thumb/2) / (view - thumb) * (b.height - view))
	}}) {
		width = 7
	}
	y := b.offset + b.offset/(b.height-view)*(view-thumb)
	p.Box(Rect{p.Size.Width - width - 2, y + 2, width, thumb - 4}, Fill{Color: p.Faint, Radius: width / 2})
}

// find returns the smallest target at a position of the board that passes the test.
func (b *Board) find(at fyne.Position, has func(*Target) bool) *Target {
	var best *Target
	for i := range b.targets {
		t := &b.targets[i]
		if has(t) && t.Area.Contains(at.AddXY(0, b.offset)) && (best == nil || t.Area.W*t.Area.H <= best.Area.W*best.Area.H) {
			best = t
		}
	}
	return best
}

// track brings the hover, the tooltip and the pointed target up to date.
func (b *Board) track(at fyne.Position, inside bool) {
	b.pointer, b.inside = at, inside
	var hovered []string
	for _, t := range b.targets {
		if inside && t.Area.Contains(at.AddXY(0, b.offset)) {
			hovered = append(hovered, t.Name)
		}
	}
	if slices.Equal(hovered, b.hovered) {
		return
	}
	b.hovered = hovered
	b.host.Tips.Hide()
	b.Update()
	if t := b.find(at, func(t *Target) bool { return inside && t.Tip != "" }); t != nil {
		origin := fyne.CurrentApp().Driver().AbsolutePositionForObject(b)
		b.host.Tips.Offer(t.Tip, t.Area.Shift(origin.X, origin.Y-b.offset))
	}
	b.point(b.find(at, func(t *Target) bool { return inside && t.Point != nil }))
}

func (b *Board) point(t *Target) {
	if t != nil && t.Name == b.pointed {
		return
	}
	if b.pointed != "" && b.OnLeave != nil {
		b.OnLeave()
	}
	if b.pointed = ""; t != nil {
		b.pointed = t.Name
		t.Point()
	}
}

// MouseIn implements [desktop.Hoverable].
func (b *Board) MouseIn(e *desktop.MouseEvent) { b.track(e.Position, true) }

// MouseMoved implements [desktop.Hoverable].
func (b *Board) MouseMoved(e *desktop.MouseEvent) { b.track(e.Position, true) }

// MouseOut implements [desktop.Hoverable].
func (b *Board) MouseOut() { b.track(b.pointer, false) }

// MouseDown implements [desktop.Mouseable].
func (b *Board) MouseDown(e *desktop.MouseEvent) {
	b.host.Tips.Hide()
	b.pointer, b.focused = e.Position, ""
	if c := fyne.CurrentApp().Driver().CanvasForObject(b); c != nil && c.Overlays().Top() == nil {
		c.Focus(b.host.Keys)
	}
	if e.Button == desktop.MouseButtonPrimary {
		b.pressed = b.find(e.Position, func(t *Target) bool { return t.Tap != nil || t.Slide != nil })
		b.slide()
	}
}

// Dragged implements [fyne.Draggable].
func (b *Board) Dragged(e *fyne.DragEvent) {
	b.pointer = e.Position
	b.slide()
}

func (b *Board) slide() {
	if b.pressed != nil && b.pressed.Slide != nil {
		b.pressed.Slide(b.pointer.AddXY(0, b.offset))
	}
}

// MouseUp implements [desktop.Mouseable]. It is too early to act: Fyne would take the focus from a dialog opened now.
func (b *Board) MouseUp(*desktop.MouseEvent) {}

// TappedSecondary implements [fyne.SecondaryTappable].
func (b *Board) TappedSecondary(e *fyne.PointEvent) {
	b.Update()
	if t := b.find(e.Position, func(t *Target) bool { return t.Menu != nil }); t != nil {
		t.Menu(e.AbsolutePosition)
	}
}

// Tapped implements [fyne.Tappable]. Two pixels of jitter turn a tap into a drag, so both end alike.
func (b *Board) Tapped(*fyne.PointEvent) { b.DragEnd() }

// DragEnd implements [fyne.Draggable]. The tap goes to the target as it is composed now, not as it was pressed.
func (b *Board) DragEnd() {
	pressed := b.pressed
	if b.pressed = nil; pressed == nil {
		return
	}
	if b.Update(); pressed.Drop != nil {
		pressed.Drop()
	} else if t := b.find(b.pointer, func(t *Target) bool { return t.Name == pressed.Name && t.Tap != nil }); t != nil {
		tap := t.Tap
		b.point(nil)
		tap()
		b.Update()
	}
}

// Scrolled implements [fyne.Scrollable], which also has Fyne clip the board.
func (b *Board) Scrolled(e *fyne.ScrollEvent) {
	if b.OnScroll == nil || b.height > b.Size().Height {
		b.ScrollTo(b.offset - 2*e.Scrolled.DY)
	} else if e.Scrolled.DY != 0 {
		b.OnScroll(-int(math.Copysign(1, float64(e.Scrolled.DY))))
		b.Update()
	}
	b.track(e.Position, true)
}

// FocusGained implements [fyne.Focusable]. A click on anything that cannot take the focus would clear it.
func (b *Board) FocusGained() {}

// FocusLost implements [fyne.Focusable].
func (b *Board) FocusLost() {}

// TypedRune implements [fyne.Focusable].
func (b *Board) TypedRune(r rune) { b.host.Keys.TypedRune(r) }

// TypedKey implements [fyne.Focusable].
func (b *Board) TypedKey(e *fyne.KeyEvent) { b.host.Keys.TypedKey(e) }

// CreateRenderer implements [fyne.Widget].
func (b *Board) CreateRenderer() fyne.WidgetRenderer { return renderer{b} }

type renderer struct{ board *Board }

func (r renderer) Destroy()                     {}
func (r renderer) Layout(fyne.Size)             { r.board.Update() }
func (r renderer) MinSize() fyne.Size           { return fyne.Size{} }
func (r renderer) Objects() []fyne.CanvasObject { return r.board.stage.objects }
func (r renderer) Refresh()                     { r.board.Update() }
