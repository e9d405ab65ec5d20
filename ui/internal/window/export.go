package window

import (
	"context"
	"os"
	"path/filepath"
	"strings"

	"strut/ui/internal/cutting"
	"strut/ui/internal/editor"
	"strut/ui/internal/export"
	"strut/ui/internal/scene/compose"
	"strut/ui/internal/task"
)

// exportUse is what an export is for.
type exportUse string

const (
	forCutting exportUse = "For cutting"
	asDrawing  exportUse = "As a drawing"
	asItIs     exportUse = "As it is"
)

// exportChoice is what the Export dialog asks. The window remembers the last one.
type exportChoice struct {
	use                   exportUse
	extension             string
	kerf                  string
	page                  compose.Page
	dimensions, diagnosis bool
}

var firstExportChoice = exportChoice{use: forCutting, extension: ".dxf", page: compose.Page{Paper: "a4"}, dimensions: true}

// exportOptions returns the function that prepares an export of the sketch as it is now. It may run on any goroutine.
func (w *window) exportOptions(choice exportChoice) func() (export.Options, error) {
	figure, view := w.editor.Sketch(), w.editor.View()
	options := export.Options{Dimensions: choice.dimensions, Yaw: view.Yaw, Pitch: view.Pitch}
	if survey := w.motion.Survey(); survey != nil && survey.Report.Figure == figure {
		options.Traces = survey.Traces
	}
	if choice.diagnosis {
		options.Diagnosis = w.editor.Report()
	}
	if choice.use == asDrawing {
		options.Page = export.Titled(choice.page, w.document.name)
	}
	return func() (_ export.Options, err error) {
		kerf := 0.0
		if text := strings.TrimSpace(choice.kerf); choice.use == forCutting && text != "" && text != "0" {
			kerf, err = editor.Length(figure, text)
		}
		if err == nil && choice.use == forCutting {
			options.Cut, err = cutting.Plan(figure, kerf)
		}
		return options, err
	}
}

// exportPath never suggests the very file that was imported.
func (w *window) exportPath(extension string) string {
	if path := w.suggestPath(extension); !strings.EqualFold(path, w.document.source) {
		return path
	}
	return w.suggestPath("-strut" + extension)
}

func (w *window) export(path string, choice exportChoice) {
	if sameFile(path, w.document.source) {
		w.dialogs.Tell("Could not export "+filepath.Base(path), "This is the file that was imported, and it may hold more than the sketch does. Choose another name.")
		return
	}
	figure, prepare := w.editor.Sketch(), w.exportOptions(choice)
	task.Run(w.document.exporting, "Exporting "+filepath.Base(path), func(ctx context.Context, _ *task.Task) (struct{}, error) {
		options, err := prepare()
		if err == nil {
			err = export.File(ctx, path, figure, options)
		}
		return struct{}{}, err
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
