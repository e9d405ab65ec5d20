package window

import (
	"context"
	"errors"
	"path/filepath"

	"strut/sketch"
	"strut/sketch/files"
	"strut/ui/internal/dialogs"
	"strut/ui/internal/editor"
	"strut/ui/internal/task"
)

// saver runs one save at a time, away from the UI goroutine, while the user works on.
type saver struct {
	store   func(path string, s *sketch.Sketch) (files.Stamp, error) // files.Save
	busy    bool
	written chan struct{} // closed when the latest write has ended; nil before the first
	queue   []func()      // saves that were asked for meanwhile
	leaving func()        // what would replace or close the document, once all are done
}

// wait blocks until the file that is being written is whole.
func (s *saver) wait() {
	if s.written != nil {
		<-s.written
	}
}

// resume goes on with what had to wait for a save.
func (s *saver) resume() {
	for !s.busy && len(s.queue) > 0 {
		next := s.queue[0]
		s.queue = s.queue[1:]
		next()
	}
	if leaving := s.leaving; !s.busy && leaving != nil {
		s.leaving = nil
		leaving()
	}
}

var errChangedOnDisk = errors.New("the file has changed on disk")

// save writes the document to its file, and goes on with then, if that is not nil, once it is safe there.
func (w *window) save(then func()) {
	switch d := &w.document; {
	case w.saver.busy: // which may yet change the path and the stamp
		w.saver.queue = append(w.saver.queue, func() { w.save(then) })
	case d.path == "":
		w.saveAs(then)
	default:
		w.write(d.path, new(d.stamp), then)
	}
}

func (w *window) saveAs(then func()) {
	w.dialogs.ChooseSave("Save the sketch", w.suggestPath(".strut"), func(path string) { w.write(path, nil, then) })
}

// write saves the document as it stands once the edits in hand have landed. It asks first
// if the file no longer has the expected stamp; with none it overwrites whatever is there.
func (w *window) write(path string, expected *files.Stamp, then func()) {
	s := &w.saver
	if s.busy {
		s.queue = append(s.queue, func() { w.write(path, expected, then) })
		return
	}
	s.busy = true
	history := w.editor.History()
	w.whenSettled(func() {
		snapshot, revision, store, written := history.Current(), history.Revision(), s.store, make(chan struct{})
		s.written = written
		task.Complete(w.tasks.Slot(), "Saving "+filepath.Base(path), func(context.Context, *task.Task) (files.Stamp, error) {
			defer close(written)
			if expected != nil && expected.Changed(path) {
				return 0, errChangedOnDisk
			}
			return store(path, snapshot)
		}, func(stamp files.Stamp, err error) {
			defer s.resume()
			if s.busy = false; err != nil {
				s.leaving = nil // the user has to see this
				w.explainUnsaved(path, err, then)
				return
			}
			if w.settings.remember(path); history != w.editor.History() {
				return // another document was opened during the wait
			}
			history.MarkSavedAt(revision)
			if w.saved(path, stamp); then != nil {
				w.unlessUnsaved(then) // there may have been edits meanwhile
			}
		})
	})
}

func (w *window) saved(path string, stamp files.Stamp) {
	d := &w.document
	d.name, d.path, d.stamp = filepath.Base(path), path, stamp
	w.autosave()
	text := "Saved " + shortPath(path)
	if w.editor.History().Modified() || w.editor.Waiting() {
		text += ", without the changes made meanwhile."
	}
	w.notify(editor.Notice{Text: text})
}

func (w *window) explainUnsaved(path string, err error, then func()) {
	name, elsewhere := filepath.Base(path), func() { w.saveAs(then) }
	if errors.Is(err, errChangedOnDisk) {
		w.dialogs.Show(&dialogs.Dialog{
			Title:   name + " has changed on disk",
			Text:    "Something else has written to it since you opened or saved it. Overwriting it loses those changes.",
			Choices: []dialogs.Choice{{Label: "Save as…", Do: elsewhere}, {Label: "Overwrite", Do: func() { w.write(path, nil, then) }}, dialogs.Cancel},
		})
		return
	}
	w.dialogs.Show(&dialogs.Dialog{
		Title: "Could not save " + name, Text: err.Error() + "\n\nThe sketch is still open, and the file is as it was.",
		Choices: []dialogs.Choice{{Label: "Save elsewhere…", Do: elsewhere}, dialogs.Cancel},
	})
}
