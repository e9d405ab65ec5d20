package window

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"os"

	"fyne.io/fyne/v2"

	"strut/sketch"
	"strut/ui/internal/board"
)

// probeVariable names a file to which the window appends its state, as a line of JSON, whenever
// that changes. It lets a test drive the real program by what is on the screen, and count its frames.
const probeVariable = "STRUT_PROBE"

// spot is a position in the window, in device pixels.
type spot struct{ X, Y int }

// screenState is one line of the probe.
type screenState struct {
	Repaints        int // grows with every frame that Fyne draws, and only then
	Busy            bool
	Title           string
	Verdict, Status string
	Notice          string
	Dialog          string
	Focus           string // the target that the keyboard is on
	Typing          bool   // the value field is open
	Playing         bool
	Constraints     int
	Canvas          [2]spot // corners
	Targets         map[string]spot
	Points          map[sketch.ID]spot // the first hundred, as they are shown
	Patterns        []spot             // their symbols
}

// probe writes the lines. A nil probe does nothing.
type probe struct {
	window   *window
	file     *os.File
	repaints int
	last     []byte
}

func openProbe(w *window) *probe {
	path := os.Getenv(probeVariable)
	if path == "" {
		return nil
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600)
	if err != nil {
		fmt.Fprintln(os.Stderr, "strut:", err)
		return nil
	}
	return &probe{window: w, file: file}
}

func (p *probe) repaint() {
	if p != nil {
		p.repaints++
		go p.window.tasks.Post(p.report)
	}
}

func (p *probe) report() {
	if p == nil {
		return
	}
	state := p.window.screenState()
	state.Repaints = p.repaints
	if line, err := json.Marshal(state); err == nil && !bytes.Equal(line, p.last) {
		p.last = line
		fmt.Fprintf(p.file, "%s\n", line)
	}
}

func (w *window) screenState() screenState {
	pixel := func(at fyne.Position) spot {
		x, y := w.frame.Canvas().PixelCoordinateForPosition(at)
		return spot{x, y}
	}
	s, view := cmp.Or(w.motion.Pose(), w.editor.Sketch()), w.editor.View()
	corner := w.root.Position().Add(w.canvas.Position())
	state := screenState{
		Busy:  w.editor.Busy() || w.syncing || w.saver.busy || w.tasks.Awaited() != nil || w.panel.Studying(),
		Title: w.frame.Title(), Verdict: w.panel.Verdict().Headline, Status: w.statusText(),
		Notice: cmp.Or(w.notice, w.editor.Notice()).Text, Typing: w.field.editable(), Playing: w.motion.Active(),
		Constraints: s.ConstraintCount(), Canvas: [2]spot{pixel(corner), pixel(corner.Add(w.canvas.Size()))},
		Targets: map[string]spot{}, Points: map[sketch.ID]spot{},
	}
	state.Dialog, _ = w.dialogs.Top()
	for _, b := range w.reachableBoards() {
		origin := b.Position() // Fyne cannot tell the absolute position of what it has not drawn yet
		if state.Dialog == "" {
			origin = origin.Add(w.root.Position())
		}
		state.Focus = cmp.Or(state.Focus, b.Focused())
		for _, t := range b.Targets() {
			if t.Tap != nil || t.Slide != nil || t.Point != nil {
				state.Targets[t.Name] = pixel(origin.AddXY(t.Area.X+t.Area.W/2, t.Area.Y+t.Area.H/2))
			}
		}
	}
	for r, e := range s.Entities() {
		if e.Shape == sketch.Point && len(state.Points) < 100 {
			at := view.Project(s.At3(r))
			state.Points[e.ID] = pixel(corner.AddXY(float32(at.X), float32(at.Y)))
		}
	}
	for _, label := range w.canvas.builder.List.Targets {
		if at := label.Box.Center(); s.Constraint(label.Key).Extra.Pattern().Kind != "" {
			state.Patterns = append(state.Patterns, pixel(corner.AddXY(float32(at.X), float32(at.Y))))
		}
	}
	return state
}

// reachableBoards returns the boards that a click can reach.
func (w *window) reachableBoards() []*board.Board {
	if _, top := w.dialogs.Top(); top != nil {
		return []*board.Board{top}
	}
	var boards []*board.Board
	for _, object := range w.root.Objects {
		if b, ok := object.(*board.Board); ok && b.Visible() {
			boards = append(boards, b)
		}
	}
	return boards
}
