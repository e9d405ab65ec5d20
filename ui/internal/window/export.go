package window

import (
	"context"
	"os"
	"path/filepath"
	"strings"

	"strut/ui/internal/board"
	"strut/ui/internal/dialogs"
	"strut/ui/internal/editor"
	"strut/ui/internal/export"
	"strut/ui/internal/task"
)

var exportFormats = []struct{ extension, use string }{
	{".dxf", "For a laser cutter or another CAD program: true arcs, units and layers."},
	{".svg", "A drawing at true scale, for the web or an illustration program."},
	{".pdf", "A drawing at true scale, to print."},
	{".png", "A picture."},
}

func (w *window) askExport() {
	format, dimensions, diagnosis := 0, true, false
	w.dialogs.Show(&dialogs.Dialog{
		Title: "Export " + w.document.name,
		Body: func(c *board.Column) {
			var formats []board.Button
			for i, f := range exportFormats {
				formats = append(formats, board.Button{Label: strings.ToUpper(f.extension[1:]), Tap: func() { format = i }}.On(i == format))
			}
			c.Buttons(formats...)
			c.Gap(6)
			c.Note(exportFormats[format].use)
			c.Gap(8)
			c.Check(c.Take(26), "Dimensions", dimensions, func() { dimensions = !dimensions })
			c.Check(c.Take(26), "Diagnosis colours", diagnosis, func() { diagnosis = !diagnosis })
		},
		Choices: []dialogs.Choice{{Label: "Export…", Do: func() {
			w.dialogs.ChooseSave("Export the sketch", w.exportPath(exportFormats[format].extension), func(path string) {
				w.whenSettled(func() { w.export(path, dimensions, diagnosis) })
			})
		}}, dialogs.Cancel},
	})
}

// exportPath never suggests the very file that was imported.
func (w *window) exportPath(extension string) string {
	if path := w.suggestPath(extension); !strings.EqualFold(path, w.document.source) {
		return path
	}
	return w.suggestPath("-strut" + extension)
}

func (w *window) export(path string, dimensions, diagnosis bool) {
	if sameFile(path, w.document.source) {
		w.dialogs.Tell("Could not export "+filepath.Base(path), "This is the file that was imported, and it may hold more than the sketch does. Choose another name.")
		return
	}
	figure, view := w.editor.Sketch(), w.editor.View()
	options := export.Options{Dimensions: dimensions, Yaw: view.Yaw, Pitch: view.Pitch}
	if diagnosis {
		options.Diagnosis = w.editor.Report()
	}
	task.Run(w.document.exporting, "Exporting "+filepath.Base(path), func(ctx context.Context, _ *task.Task) (struct{}, error) {
		return struct{}{}, export.File(ctx, path, figure, options)
	}, func(_ struct{}, err error) {
		if err == nil {
			w.notify(editor.Notice{Text: "Exported " + shortPath(path)})
		} else if !task.Cancelled(err) {
			w.dialogs.Fail("Could not export "+filepath.Base(path), err)
		}
	})
}

func sameFile(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(first, second)
}
