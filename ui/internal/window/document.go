package window

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"strut/sketch"
	"strut/sketch/files"
	"strut/sketch/files/recovery"
	"strut/ui/internal/dialogs"
	"strut/ui/internal/editor"
	"strut/ui/internal/task"
)

const untitled = "Untitled"

// document is what the window knows about the file behind the sketch.
type document struct {
	name   string // for the title bar
	path   string // where Save writes; empty if it must ask
	source string // the file that was imported, beside which saves and exports are suggested
	stamp  files.Stamp

	autosaver          *recovery.Autosaver // nil if it could not start
	loading, exporting *task.Slot
	previewing         *task.Slot // for the pictures of a dialog
	exported           exportChoice
}

// forget drops the autosave, for work that is saved or given up.
func (d *document) forget() {
	if d.autosaver != nil {
		d.autosaver.Clear()
	}
}

func (d *document) close() {
	if d.autosaver == nil {
		return
	}
	if err := d.autosaver.Close(); err != nil {
		fmt.Fprintln(os.Stderr, "strut: autosave:", err)
	}
}

// origin is where a sketch that replaces the document comes from.
type origin struct {
	name, path, source string
	stamp              files.Stamp
	unsaved            bool // no file holds it as it is
}

// load replaces the document.
func (w *window) load(s *sketch.Sketch, from origin) {
	d := &w.document
	d.loading.Drop()
	d.name, d.path, d.source, d.stamp = from.name, from.path, from.source, from.stamp
	w.welcomed, w.advice = true, ""
	w.motion.Forget()
	w.editor.Open(s)
	if from.unsaved {
		w.editor.History().MarkUnsaved()
	}
	w.autosave()
	w.panel.Start()
	w.frame.Canvas().Focus(w.canvas)
}

func (w *window) startNew(empty func(sketch.Unit) *sketch.Sketch) {
	w.unlessUnsaved(func() { w.load(empty(w.settings.unit()), origin{name: untitled}) })
}

func (w *window) syncTitle() {
	title := w.document.name + " - Strut"
	if w.editor.History().Modified() {
		title = "*" + title
	}
	if title != w.frame.Title() {
		w.frame.SetTitle(title)
	}
}

// unlessUnsaved goes on at once if nothing would be lost, and otherwise asks. It first waits for any save.
func (w *window) unlessUnsaved(proceed func()) {
	if w.saver.busy {
		w.saver.leaving = func() { w.unlessUnsaved(proceed) }
		return
	}
	if !w.editor.History().Modified() && !w.editor.Waiting() {
		proceed()
		return
	}
	w.dialogs.Show(&dialogs.Dialog{
		Title: "Save the changes to " + w.document.name + "?", Text: "They are lost otherwise.",
		Choices: []dialogs.Choice{{Label: "Save", Do: func() { w.save(proceed) }}, {Label: "Don't save", Do: proceed}, dialogs.Cancel},
	})
}

// suggestPath names a file of this document with another extension.
func (w *window) suggestPath(extension string) string {
	d := w.document
	if beside := cmp.Or(d.path, d.source); beside != "" {
		return strings.TrimSuffix(beside, filepath.Ext(beside)) + extension
	}
	return filepath.Join(w.folder(), d.name+extension)
}

// folder is where the file chooser starts: beside this document, or the last one, or at home.
func (w *window) folder() string {
	for _, path := range append([]string{w.document.path, w.document.source}, w.settings.recent()...) {
		if info, err := os.Stat(filepath.Dir(path)); path != "" && err == nil && info.IsDir() {
			return filepath.Dir(path)
		}
	}
	home, _ := os.UserHomeDir()
	return home
}

// shortPath writes a path for a menu: from the home folder, and cut at the front if it is long.
func shortPath(path string) string {
	const longest = 60
	if home, err := os.UserHomeDir(); err == nil && strings.HasPrefix(path, home+string(filepath.Separator)) {
		path = "~" + path[len(home):]
	}
	if chars := []rune(path); len(chars) > longest {
		return "…" + string(chars[len(chars)-longest:])
	}
	return path
}

func (w *window) startAutosave() {
	failed := func(err error) {
		w.tasks.Post(func() {
			w.notify(editor.Notice{Text: "Autosave is not working, so save often: " + err.Error(), Problem: true})
		})
	}
	dir, err := recovery.DefaultDir()
	if err == nil {
		w.document.autosaver, err = recovery.Start(dir, failed)
	}
	if err != nil {
		failed(err)
	}
}

func (w *window) autosave() {
	if d := w.document; !w.editor.History().Modified() {
		d.forget()
	} else if d.autosaver != nil {
		d.autosaver.Keep(recovery.Work{Sketch: w.editor.Sketch(), Name: d.name, Path: d.path, Stamp: d.stamp})
	}
}
