package editor

import (
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/engine"
	"strut/sketch"
	"strut/ui/internal/scene"
	"strut/ui/internal/scene/camera"
	"strut/ui/internal/scene/display"
	"strut/ui/internal/words"
)

// Change is a set of things that changed.
type Change uint8

// The things that change.
const (
	Canvas      Change = 1 << iota // Scene or View
	Document                       // Sketch, or the history's step
	Diagnosis                      // Report, Details or Fault
	Selection                      // Selected
	Hover                          // Hovered
	Controls                       // Status, Notice, Field, Enabled, Active or Busy
	MenuRequest                    // a right click asks for ContextMenu at Pointer
	Position                       // Cursor
)

// state is what the host was last told, in the groups of a [Change].
type state struct {
	view     camera.View
	document struct {
		sketch   *sketch.Sketch
		revision sketch.Revision
	}
	diagnosis struct {
		report  *engine.Report
		details *engine.Details
		faulty  bool
	}
	hovered  item
	controls struct {
		status string
		notice Notice
		tool   ID
		busy   bool
		field  int
		place  r2.Vec
	}
	pointer r2.Vec
}

func (e *Editor) state() state {
	s := state{view: e.view, hovered: e.hovered(), pointer: e.mouse.at}
	s.document.sketch, s.document.revision = e.Sketch(), e.history.Revision()
	s.diagnosis.report, s.diagnosis.details, s.diagnosis.faulty = e.report, e.details, e.fault != nil
	s.controls.status, s.controls.notice, s.controls.tool, s.controls.busy = e.Status(), e.notice, e.toolID, e.Busy()
	if f, open := e.Field(); open {
		s.controls.field, s.controls.place = f.Serial, f.At
	}
	return s
}

// publish tells the host what has changed since it was last told.
func (e *Editor) publish() {
	was, now, changes := e.told, e.state(), e.changes
	for _, group := range [...]struct {
		differs bool
		change  Change
	}{
		{now.view != was.view, Canvas | Position},
		{now.document != was.document, Document | Controls | Canvas},
		{now.diagnosis != was.diagnosis, Diagnosis},
		{now.hovered != was.hovered, Hover | Canvas},
		{now.controls != was.controls, Controls},
		{now.pointer != was.pointer, Position},
	} {
		if group.differs {
			changes |= group.change
		}
	}
	if e.told, e.changes = now, 0; changes != 0 && e.host.Changed != nil {
		e.host.Changed(changes)
	}
}

// Names is how to speak of what is in the sketch.
func (e *Editor) Names() *words.Names {
	e.names = e.names.In(e.Sketch())
	return e.names
}

// Scene is what to draw. The caller sets Theme and Show, and adds ghosts, traces and the like.
func (e *Editor) Scene() scene.Input {
	in := scene.Input{Sketch: e.Sketch(), Report: e.colours, Details: e.details, View: e.view, Selected: e.selected, Hovered: e.Hovered(), Lit: e.lit}
	if len(e.holders.Constraints) > 0 {
		in.Lit.Constraints = slices.Concat(e.lit.Constraints, e.holders.Constraints)
	}
	if e.tool.show(&in); e.field != nil {
		in.Editing = e.field.covers
	}
	return in
}

// Drawn tells the editor which scene is on the screen, so that labels and symbols can be picked.
// Call it on the UI goroutine after each Builder.Build.
func (e *Editor) Drawn(s *display.List) { e.drawn = s }

// Pointer is where the pointer last was, in logical pixels.
func (e *Editor) Pointer() r2.Vec { return e.mouse.at }

// Cursor is the pointer's place in the document, for the status line: "x 12  y 30 mm".
func (e *Editor) Cursor() string {
	p := e.view.Unproject(e.mouse.at, e.view.Center)
	decimals := 0
	for perUnit := 1.0; perUnit < e.view.Zoom; perUnit *= 10 {
		decimals++
	}
	text := fmt.Sprintf("x %.*f  y %.*f", decimals, p.X, decimals, p.Y)
	if e.Sketch().Space() == 3 {
		text += fmt.Sprintf("  z %.*f", decimals, p.Z)
	}
	return text + " " + string(e.Sketch().Unit())
}

// Status says what the next click does.
func (e *Editor) Status() string {
	if e.field != nil && e.field.status != "" {
		return e.field.status
	}
	return e.tool.status()
}

// Notice is a remark on the last action; it lasts until the next one.
type Notice struct {
	Text    string
	Problem bool // the action could not be done
}

// Notice returns the remark; its Text is empty if there is none.
func (e *Editor) Notice() Notice { return e.notice }

func (e *Editor) remark(format string, args ...any) {
	e.notice = Notice{Text: fmt.Sprintf(format, args...)}
}

// complain makes an error, if there is one, the notice.
func (e *Editor) complain(err error) {
	if err != nil {
		e.notice = Notice{sentence(err.Error()), true}
	}
}

func sentence(text string) string { return words.Capitalised(strings.TrimSuffix(text, ".") + ".") }

// describeAll names the first few of some constraints.
func describeAll(s *sketch.Sketch, constraints []sketch.Constraint) string {
	const most = 3
	var names []string
	plain := words.Of(s)
	for _, c := range constraints[:min(len(constraints), most)] {
		names = append(names, plain.Rule(c))
	}
	if len(constraints) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(names, ", "), len(constraints)-most)
	}
	return strings.Join(names, ", ")
}
