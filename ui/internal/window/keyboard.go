package window

import (
	"slices"

	"fyne.io/fyne/v2"

	"strut/ui/internal/board"
)

// keyBoards lists those that F6 and Tab go through, in order.
func (w *window) keyBoards() []*board.Board {
	return slices.DeleteFunc([]*board.Board{w.panel.Body, w.panel.Head, w.bar, w.welcome, w.status}, func(b *board.Board) bool { return !b.Visible() })
}

// keyboardOn returns the board that has the keyboard; nil if the canvas has it.
func (w *window) keyboardOn() *board.Board {
	for _, b := range w.keyBoards() {
		if b.Focused() != "" {
			return b
		}
	}
	return nil
}

func (w *window) blurBoards() {
	for _, b := range w.keyBoards() {
		b.Blur()
	}
}

// boardKey reports whether a key is for the buttons round the canvas.
func (w *window) boardKey(key fyne.KeyName, shift bool) bool {
	on, step := w.keyboardOn(), board.StepFor(key, shift)
	switch {
	case on == nil && key == fyne.KeyF6:
		w.stepFrom(0, 1)
	case on == nil:
		return false
	case key == fyne.KeyF6 || key == fyne.KeyEscape:
		w.blurBoards()
	case on.Work(key):
		if w.invalidate(); !slices.ContainsFunc(on.Targets(), func(t board.Target) bool { return t.Name == on.Focused() }) {
			on.Blur()
		}
	case step != 0:
		w.stepFrom(slices.Index(w.keyBoards(), on), step)
	default:
		w.blurBoards()
		return false
	}
	return true
}

func (w *window) stepFrom(i, step int) {
	boards := w.keyBoards()
	for range len(boards) + 1 {
		if boards[i].Step(step) {
			return
		}
		i = (i + step + len(boards)) % len(boards)
	}
}
