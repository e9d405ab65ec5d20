package window

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"

	"strut/ui/internal/board"
	"strut/ui/internal/motion"
	"strut/ui/internal/panel"
)

const (
	statusHeight = 28
	floatMargin  = 14 // between the canvas's edge and what floats over it
)

// arrange makes the window's content. The window is its own layout.
func (w *window) arrange() fyne.CanvasObject {
	w.toolbar = board.New(&w.boards, w.composeToolbar)
	w.status = board.New(&w.boards, w.composeStatus)
	w.welcome = board.New(&w.boards, w.composeWelcome)
	w.hint = board.New(&w.boards, w.composeHint)
	w.bar = board.New(&w.boards, w.motion.Bar)
	w.divider = board.New(&w.boards, func(p *board.Pen) { p.Box(p.Bounds(), board.Fill{Color: p.Rule}) })
	w.overflow = board.NewTips(&w.palette, w.tasks.After)
	w.root = container.New(w,
		w.canvas, w.welcome, w.hint, w.bar, w.field.board,
		w.toolbar, w.divider, w.panel.Head, w.panel.Body, w.status, w.overflow.Layer, w.boards.Tips.Layer)
	return w.root
}

// MinSize implements [fyne.Layout]. Fyne asks for it before every frame.
func (w *window) MinSize([]fyne.CanvasObject) fyne.Size {
	w.probe.repaint()
	return fyne.NewSize(860, 420)
}

// Layout implements [fyne.Layout].
func (w *window) Layout(_ []fyne.CanvasObject, size fyne.Size) {
	if size.Width <= panel.Width {
		return
	}
	top := w.toolbar.HeightFor(size.Width)
	middle := board.Rect{Y: top, W: size.Width, H: size.Height - top - statusHeight}
	side := middle.CutRight(panel.Width)
	head := w.panel.Head.HeightFor(side.W)
	w.place(w.overflow.Layer, board.Rect{W: size.Width, H: size.Height}, true)
	w.place(w.toolbar, board.Rect{W: size.Width, H: top}, true)
	w.place(w.status, board.Rect{Y: size.Height - statusHeight, W: size.Width, H: statusHeight}, true)
	w.place(w.panel.Head, board.Rect{X: side.X, Y: side.Y, W: side.W, H: head}, true)
	w.place(w.panel.Body, board.Rect{X: side.X, Y: side.Y + head, W: side.W, H: side.H - head}, true)
	w.place(w.divider, middle.CutRight(1), true)
	w.place(w.canvas, middle, true)
	w.place(w.boards.Tips.Layer, board.Rect{W: size.Width, H: size.Height}, true)
	w.float(middle.Inset(floatMargin, floatMargin))
}

// float places what lies over the canvas.
func (w *window) float(room board.Rect) {
	if !w.welcomed {
		width := min(welcomeWidth, room.W)
		w.place(w.welcome, room.Centered(width, min(room.H, w.welcome.HeightFor(width))), true)
	} else {
		w.place(w.welcome, board.Rect{}, false)
	}
	width := min(room.W, w.palette.Body().Width(w.advice)+hintPadding)
	w.place(w.hint, board.Rect{X: room.X + (room.W-width)/2, Y: room.Y - 4, W: width, H: 32}, w.advice != "")
	width = min(room.W, motion.BarWidth)
	bar := board.Rect{X: room.X + (room.W-width)/2, Y: room.Y + room.H - motion.BarHeight, W: width, H: motion.BarHeight}
	w.place(w.bar, bar, w.motion.Active())
}

// place puts an object on whole pixels, or hides it. It asks for a frame only if that changes anything.
func (w *window) place(object fyne.CanvasObject, r board.Rect, visible bool) {
	if visible {
		at := fyne.NewPos(float32(int(r.X)), float32(int(r.Y)))
		if at != object.Position() {
			object.Move(at)
		}
		if size := fyne.NewSize(float32(int(r.W)), float32(int(r.H))); size != object.Size() {
			object.Resize(size)
		}
	}
	if visible == object.Visible() {
		return
	}
	if visible {
		object.Show()
	} else {
		object.Hide()
	}
	canvas.Refresh(w.divider) // Fyne does not know the window of an object that it has never drawn
}
