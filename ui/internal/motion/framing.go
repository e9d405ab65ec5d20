package motion

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch"
	"strut/ui/internal/editor"
	"strut/ui/internal/playback"
	"strut/ui/internal/scene"
	"strut/ui/internal/scene/camera"
	"strut/ui/internal/task"
)

// A figure that is wholly in view stays in view when it moves. If the user has zoomed in on a detail, the view is theirs.

// shown is what the canvas held at the last change.
type shown struct {
	history *sketch.History
	figure  *sketch.Sketch
	view    camera.View
}

// frameEdit fits the view again if an edit, such as adopting another solution, took the figure out of it.
func (c *Controls) frameEdit() {
	e, before := c.editor, c.shown
	c.shown = shown{e.History(), e.Sketch(), e.View()}
	if now := c.shown; now.history == before.history && now.figure != before.figure && e.Active(editor.SelectTool) &&
		overflows(now.view, now.figure) && !overflows(before.view, before.figure) {
		e.SetView(scene.Fit(now.view, now.figure))
	}
}

// frameMotion widens the view, if it must, to hold a whole cycle.
func (c *Controls) frameMotion(source playback.Source) {
	view, figure, held := c.editor.View(), source.Report.Figure, c.Held()
	if overflows(view, figure) {
		return
	}
	room := view // clear of the bar at the bottom, and as much at the top
	room.Size.Y -= 2 * (BarHeight + 16)
	task.Run(c.framing, "", func(ctx context.Context, _ *task.Task) (camera.View, error) {
		poses, _, err := source.Cycle(ctx, 24, held, func(float64) {})
		if err != nil || !slices.ContainsFunc(poses, func(pose *sketch.Sketch) bool { return overflows(room, pose) }) {
			return view, err
		}
		return scene.Fit(room, figure, poses...).Resize(view.Size.X, view.Size.Y, view.Scale), nil
	}, func(wider camera.View, err error) {
		if err == nil && wider != view && c.editor.View() == view && c.Source().Same(source) {
			c.editor.SetView(wider)
		}
	})
}

// frameTraces widens the view, if it must, to hold some traces.
func (c *Controls) frameTraces(traces [][]r3.Vec) {
	view, figure := c.editor.View(), c.editor.Sketch()
	if around := scene.Around(figure, traces); !overflows(view, figure) && overflows(view, around) && c.editor.Dragged() == nil {
		c.editor.SetView(scene.Fit(view, figure, around))
	}
}

func overflows(view camera.View, figure *sketch.Sketch) bool {
	c := view.Camera()
	for r, e := range figure.Entities() {
		if at := c.Project(figure.At3(r)); e.Shape == sketch.Point && (at.X < 0 || at.Y < 0 || at.X > view.Size.X || at.Y > view.Size.Y) {
			return true
		}
	}
	return false
}
