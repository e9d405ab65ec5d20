package motion

import (
	"bytes"
	"context"
	"io"
	"path/filepath"

	"strut/sketch/files"
	"strut/ui/internal/board"
	"strut/ui/internal/editor"
	"strut/ui/internal/playback"
	"strut/ui/internal/render"
	"strut/ui/internal/task"
)

const gifFrames = 72

// GIFButton exports one cycle of what is playing, or else of what Space would play.
func (c *Controls) GIFButton() board.Button {
	_, swept := c.editor.Sketch().Swept()
	details := c.editor.Details()
	found := c.Active() || details != nil && (swept || len(details.Motions) > 0)
	idle := c.export.Task() == nil // a second export would drop the first
	return board.Button{Label: "Export GIF…", Tip: "Save one cycle of this motion as an animated GIF.", Tap: c.askGIF}.If(found && idle)
}

func (c *Controls) chosenSource() (playback.Source, bool) {
	if c.Active() {
		return c.Source(), true
	}
	return c.favourite()
}

func (c *Controls) askGIF() {
	source, found := c.chosenSource()
	if !found {
		return
	}
	if c.State() == playback.Playing {
		c.Pause()
	}
	c.host.Dialogs.ChooseSave("Export the motion as a GIF", c.host.Suggest(".gif"), func(path string) { c.writeGIF(source, path) })
}

func (c *Controls) writeGIF(source playback.Source, path string) {
	const posing = 0.2 // the share of the work that is not drawing
	view, held, name := c.editor.View(), c.Held(), filepath.Base(path)
	animation := render.Animation{
		Picture: render.Picture{Report: source.Report, Yaw: view.Yaw, Pitch: view.Pitch},
		Trace:   source.Report.Figure.Traced(),
	}
	task.Run(c.export, "Exporting "+name, func(ctx context.Context, t *task.Task) (whole bool, err error) {
		if animation.Poses, whole, err = source.Cycle(ctx, gifFrames, held, func(f float64) { t.SetProgress(posing * f) }); err != nil {
			return false, err
		}
		animation.Progress = func(done, total int) { t.SetProgress(posing + (1-posing)*float64(done)/float64(total)) }
		var encoded bytes.Buffer // so that quitting halfway leaves no temporary file
		if err := render.GIF(ctx, &encoded, animation); err != nil {
			return false, err
		}
		return whole, files.WriteAtomic(path, func(w io.Writer) error {
			_, err := encoded.WriteTo(w)
			return err
		})
	}, func(whole bool, err error) {
		switch {
		case err == nil && !whole:
			c.host.Notify(editor.Notice{Text: "Exported " + path + ". The motion is too long to follow to its end, so it shows only a part."})
		case err == nil:
			c.host.Notify(editor.Notice{Text: "Exported " + path})
		case task.Cancelled(err):
			c.host.Notify(editor.Notice{Text: "The export was cancelled."})
		default:
			c.host.Dialogs.Fail("Could not export "+name, err)
		}
	})
}
