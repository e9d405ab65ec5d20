// Package motion holds the commands that play, keep, lock and export motions. The menu, the
// panel and the bar over the canvas all offer the same ones, as buttons.
package motion

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"strut/engine"
	"strut/sketch"
	"strut/ui/internal/board"
	"strut/ui/internal/dialogs"
	"strut/ui/internal/editor"
	"strut/ui/internal/playback"
	"strut/ui/internal/scene"
	"strut/ui/internal/task"
	"strut/ui/internal/words"
)

// Host is what the controls need of their window.
type Host struct {
	Editor  *editor.Editor
	Tasks   *task.Group
	Dialogs *dialogs.Stack
	Changed func()                        // the pose, or what the controls show
	Notify  func(editor.Notice)           // for the status line
	Suggest func(extension string) string // a path to export to
}

// Controls drives the playback of an editor's document. It belongs to the UI goroutine.
type Controls struct {
	*playback.Playback
	host            Host
	editor          *editor.Editor
	framing, export *task.Slot
	shown           shown
	surveying       surveying
	wanted          bool // Play was asked for before the motions were known
}

// New returns the controls, with nothing playing.
func New(host Host) *Controls {
	c := &Controls{host: host, editor: host.Editor, framing: host.Tasks.Slot(), export: host.Tasks.Slot(), surveying: surveying{slot: host.Tasks.Slot()}}
	c.Playback = playback.New(playback.Host{
		Tasks:   host.Tasks,
		Zoom:    func() float64 { return host.Editor.View().Zoom },
		Changed: host.Changed,
		Failed:  c.fail,
	})
	return c
}

func (c *Controls) fail(err error) {
	c.host.Notify(editor.Notice{Text: dialogs.Capital(err.Error()), Problem: true})
}

// Follow keeps up with the editor: a pose never outlives the document that it was made from.
func (c *Controls) Follow(change editor.Change) {
	if change&editor.Document != 0 {
		c.framing.Drop()
		c.Reset(c.editor.Sketch())
	}
	c.frameEdit()
	if change&(editor.Document|editor.Diagnosis) != 0 {
		c.resurvey()
	}
	if c.Active() && !c.editor.Active(editor.SelectTool) {
		c.Stop()
	}
	if c.wanted && (c.editor.Details() != nil || !c.editor.Busy()) {
		c.wanted = false
		c.Toggle()
	}
}

// Decorate puts the pose and the traces into a scene of the document.
func (c *Controls) Decorate(in *scene.Input) {
	if in.Traces = c.trailed(c.editor.Dragged()); c.Survey() != nil {
		in.Traces = slices.Concat(c.Survey().Traces, in.Traces)
	}
	if pose := c.Pose(); pose != nil {
		in.Sketch, in.Moving, in.Playing = pose, true, c.Active()
		in.Hovered, in.Overlay = scene.Set{}, scene.Overlay{}
	}
}

// Shown is the pose on the canvas: one that is played or dragged, or else the document.
func (c *Controls) Shown() *sketch.Sketch {
	return cmp.Or(c.Pose(), c.editor.Dragged(), c.editor.Sketch())
}

// favourite returns the most telling motion of the selection, or else what is studied.
func (c *Controls) favourite() (playback.Source, bool) {
	details, selected := c.editor.Details(), c.editor.Selected().Entities
	if details != nil && len(selected) > 0 && len(playback.Moving(details, selected)) > 0 {
		i, _ := playback.Favourite(details, selected)
		return playback.Motion(details, i), true
	}
	return c.Studied()
}

// Toggle is the space bar: it stops what is playing, or plays the favourite.
func (c *Controls) Toggle() {
	details := c.editor.Details()
	switch {
	case c.Active():
		c.Stop()
	case details == nil:
		c.wanted = c.editor.Busy()
	default:
		if source, found := c.favourite(); found {
			c.Start(source)
		} else {
			c.host.Notify(editor.Notice{Text: "Nothing is free to move. To animate a dimension, select it and choose Motion > Sweep."})
		}
	}
}

// Start plays a source.
func (c *Controls) Start(source playback.Source) {
	c.host.Notify(editor.Notice{})
	c.editor.Run(editor.SelectTool)
	c.Choose(source)
	c.Play(source)
	c.frameMotion(source)
}

// Keep makes a pose of a source the document, as one undo step.
func (c *Controls) Keep(name string, source playback.Source, pose *sketch.Sketch) {
	if c.Stop(); pose != nil {
		c.editor.Commit(name, source.Report.Figure, pose)
	}
}

// MoveTo takes a motion to a typed value, as one undo step, and says so if it does not get there.
func (c *Controls) MoveTo(details *engine.Details, i int, value float64) {
	const arrived = 1e-7
	c.Stop()
	m, s := details.Motions[i], details.Report.Figure
	task.Run(c.framing, "Moving", func(ctx context.Context, _ *task.Task) (engine.Station, error) {
		return details.Report.MoveTo(ctx, m, value)
	}, func(at engine.Station, err error) {
		if err != nil {
			c.fail(err)
			return
		}
		if c.editor.Commit("Move", s, at.Pose); math.Abs(at.Value-value) > arrived*max(1, math.Abs(value)) {
			c.fail(fmt.Errorf("it goes no farther than %s", s.Unit().Format(words.Tidy(at.Value), m.Parameter.Quantity)))
		}
	})
}

// Lock makes a motion's parameter a constraint, at its value on the screen.
func (c *Controls) Lock(details *engine.Details, i int) {
	pose := details.Report.Figure
	if c.State() >= playback.Posing && c.Source().Same(playback.Motion(details, i)) && c.Pose() != nil {
		pose = c.Pose()
	}
	c.Stop()
	if details != c.editor.Details() {
		return
	}
	c.editor.Compute("Lock", func(_ context.Context, r *engine.Report) (*sketch.Sketch, error) {
		return r.Lock(details.Motions[i], pose)
	})
}

// PlayButton starts and stops.
func (c *Controls) PlayButton() board.Button {
	if c.Active() {
		return board.Button{Label: "Stop", Icon: "stop", Tip: "Stop (Space)\nThe sketch returns to its pose.", Tap: c.Toggle}
	}
	return board.Button{Label: "Play", Icon: "play", Tip: "Play (Space)\nAnimates what can still move.", Tap: c.Toggle}
}

// PauseButton holds the animation still, and lets it go on.
func (c *Controls) PauseButton() board.Button {
	if c.State() == playback.Paused {
		return board.Button{Label: "Resume", Icon: "play", Tip: "Resume", Tap: c.Pause}
	}
	return board.Button{Label: "Pause", Icon: "pause", Tip: "Pause", Tap: c.Pause}.If(c.Active())
}

// KeepButton adopts the pose on the screen.
func (c *Controls) KeepButton() board.Button {
	return board.Button{Label: "Keep this pose", Tip: "Stop, and leave the sketch as it is now.", Tap: func() {
		c.Keep("Keep pose", c.Source(), c.Pose())
	}}.If(c.Active())
}

// CompleteButton locks every motion.
func (c *Controls) CompleteButton() board.Button {
	report := c.editor.Report()
	return board.Button{
		Label: "Fully constrain", Icon: "complete", Tip: "Locks every motion with a natural constraint. Nothing moves.",
		Tap: func() {
			c.editor.Compute("Fully constrain", func(ctx context.Context, r *engine.Report) (*sketch.Sketch, error) {
				return r.Complete(ctx)
			})
		},
	}.If(report == nil || report.DOF > 0)
}

func (c *Controls) selectedPoints() []sketch.Ref {
	return playback.Points(c.editor.Sketch(), c.editor.Selected().Entities)
}

// TraceButton makes the selected points leave a trace, or stops the tracing.
func (c *Controls) TraceButton() board.Button {
	traced := len(c.editor.Sketch().Traced())
	return board.Button{
		Label: "Trace", Icon: "trace", Tip: "Select points to draw their whole paths. The traces follow every edit, and are saved.", Tap: c.toggleTrace,
	}.On(traced > 0).If(traced+len(c.selectedPoints()) > 0)
}

func (c *Controls) toggleTrace() {
	traced, points := c.editor.Sketch().Traced(), c.selectedPoints()
	name, chosen := "Trace", slices.Concat(traced, points)
	if !slices.ContainsFunc(points, func(r sketch.Ref) bool { return !slices.Contains(traced, r) }) {
		name, chosen = "End the trace", slices.DeleteFunc(slices.Clone(traced), func(r sketch.Ref) bool { return len(points) == 0 || slices.Contains(points, r) })
	}
	_, moves := c.Studied()
	if err := c.editor.Apply(name, func(d *sketch.Draft) { d.SetTraced(chosen) }); err != nil {
		c.fail(err)
	} else if !moves && len(chosen) > len(traced) {
		c.host.Notify(editor.Notice{Text: "Nothing is free to move. Sweep a dimension to draw the trace."})
	}
}

// HoldButton keeps the selected part still while the rest moves, or lets it go.
func (c *Controls) HoldButton() board.Button {
	_, holdable := playback.Holdable(c.editor.Sketch(), c.editor.Selected().Entities)
	holding := c.Held()[0] != 0
	return board.Button{
		Label: "Hold this part", Icon: "hold", Tip: "Select a line or two points. They stay still, and you see what moves relative to them.",
		Tap: func() {
			points, ok := playback.Holdable(c.editor.Sketch(), c.editor.Selected().Entities)
			if !ok || points == c.Held() {
				points = [2]sketch.Ref{}
			}
			c.Hold(points)
			c.resurvey()
		},
	}.On(holding).If(holdable || holding)
}
