package window

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2"

	"strut/assets"
	"strut/engine"
	"strut/sketch"
	"strut/sketch/files"
	"strut/ui/internal/board"
	"strut/ui/internal/dialogs"
	"strut/ui/internal/editor"
	"strut/ui/internal/task"
)

func (w *window) askOpen() { w.dialogs.ChooseOpen(w.folder(), files.Extensions(), w.open) }

func (w *window) dropped(_ fyne.Position, dropped []fyne.URI) {
	if len(dropped) > 0 && !w.dialogs.Open() {
		w.open(dropped[0].Path())
	}
}

// openAtStart takes a file that does not exist yet as a new sketch to be saved there.
func (w *window) openAtStart(path string) {
	defer w.offerRecovery()
	if whole, err := filepath.Abs(path); err == nil {
		path = whole
	}
	if _, err := os.Stat(path); !errors.Is(err, fs.ErrNotExist) {
		w.open(path)
		return
	}
	w.load(sketch.New(w.settings.unit()), origin{name: filepath.Base(path), path: path})
	w.notify(editor.Notice{Text: "A new sketch: Ctrl+S saves it as " + filepath.Base(path) + "."})
}

// open reads a file, and only then asks about unsaved work: a bad file leaves the document alone.
func (w *window) open(path string) {
	name := filepath.Base(path)
	task.Run(w.document.loading, "Opening "+name, func(context.Context, *task.Task) (*files.Opened, error) {
		return files.Open(path)
	}, func(opened *files.Opened, err error) {
		if errors.Is(err, fs.ErrNotExist) {
			w.settings.forget(path)
		}
		switch {
		case task.Cancelled(err):
		case err != nil:
			w.dialogs.Fail("Could not open "+name, err)
		case len(opened.Choices) > 1:
			w.askWhichSketch(path, opened)
		case opened.NothingLeft() != nil:
			w.adopt(path, opened, "")
		case opened.Format.IsDrawing():
			w.askInference(path, opened)
		default:
			w.adopt(path, opened, "")
		}
	})
}

func (w *window) askInference(path string, opened *files.Opened) {
	var dialog *dialogs.Dialog
	size := drawingSize(opened.Sketch)
	readIn := func(unit files.DrawingUnit) {
		task.Run(w.document.loading, "Changing the unit", func(context.Context, *task.Task) (*files.Opened, error) {
			return opened.With(files.Options{Unit: unit})
		}, func(again *files.Opened, err error) {
			if err != nil {
				size = dialogs.Capital(err.Error())
			} else {
				opened, size = again, drawingSize(again.Sketch)
			}
			dialog.Update()
		})
	}
	dialog = &dialogs.Dialog{
		Title: "Add relations to " + filepath.Base(path) + "?",
		Body: func(c *board.Column) {
			var units []board.Button
			for _, unit := range []files.DrawingUnit{"mm", "cm", "m", "in", "ft", "pt", "px"} {
				units = append(units, board.Button{Label: string(unit), Tap: func() { readIn(unit) }}.On(unit == opened.Unit))
			}
			c.Paragraph(size+" If that is wrong, say what the file's numbers mean:", c.Body())
			c.Gap(6)
			c.Buttons(units...)
		},
		Text: "This drawing has no constraints. Strut can join the ends that meet, and add the horizontal, vertical, " +
			"parallel, perpendicular, tangent, concentric and equal relations that the drawing shows.",
		Choices: []dialogs.Choice{
			{Label: "Add relations", Do: func() { w.infer(path, opened) }},
			{Label: "Geometry only", Do: func() { w.adopt(path, opened, "") }},
			dialogs.Cancel,
		},
	}
	w.dialogs.Show(dialog)
}

func drawingSize(s *sketch.Sketch) string {
	size := s.Bounds().Size()
	return fmt.Sprintf("It measures %s × %s %s.", sketch.FormatNumber(size.X), sketch.FormatNumber(size.Y), s.Unit())
}

func (w *window) infer(path string, opened *files.Opened) {
	task.Run(w.document.loading, "Finding relations", func(ctx context.Context, _ *task.Task) (*engine.Inference, error) {
		return engine.Infer(ctx, opened.Sketch, engine.Tolerance{})
	}, func(inference *engine.Inference, err error) {
		switch {
		case task.Cancelled(err):
		case err != nil:
			w.adopt(path, opened, "No relations were added: "+err.Error())
		default:
			opened.Sketch = inference.Sketch
			w.adopt(path, opened, inference.Summary())
		}
	})
}

// adopt makes an opened file the document. An import gets no path, so that Save cannot overwrite it.
func (w *window) adopt(path string, opened *files.Opened, summary string) {
	from := origin{name: filepath.Base(path), path: path, stamp: opened.Stamp}
	if err := opened.NothingLeft(); err != nil {
		w.dialogs.Tell("Could not open "+from.name, dialogs.Capital(err.Error())+".\n\n"+strings.Join(opened.Remarks(), "\n\n"))
		return
	} else if opened.Format != files.Strut {
		from = origin{name: from.name, source: path}
	}
	w.unlessUnsaved(func() {
		if path == w.document.path && opened.Stamp != w.document.stamp && !w.document.stamp.Changed(path) {
			w.notify(editor.Notice{Text: from.name + " is already open."}) // and was saved just now, after it was read
			return
		}
		w.load(opened.Sketch, from)
		w.settings.remember(path)
		if remarks := opened.Remarks(); len(remarks) > 0 {
			w.dialogs.Tell("Opened "+from.name, strings.TrimSpace(strings.Join(append(remarks, summary), "\n\n")))
		} else {
			w.notify(editor.Notice{Text: summary})
		}
	})
}

func (w *window) openExample(e assets.Example) {
	opened, err := files.Decode(e.Name+".strut", e.Data())
	if err != nil {
		w.dialogs.Fail("Could not open "+e.Title, err)
		return
	}
	w.unlessUnsaved(func() {
		w.load(opened.Sketch, origin{name: e.Title})
		w.panel.ShowAnyStudy()
		w.advice = e.Blurb
	})
}
