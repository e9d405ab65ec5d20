package window

import (
	"errors"
	"path/filepath"
	"strings"
	"testing"

	"strut/sketch"
	"strut/sketch/files"
	"strut/sketch/files/recovery"
)

// slowDisk holds each save until the test gives its outcome.
type slowDisk struct {
	*user
	outcome chan error
}

// onSlowDisk opens the four-bar with one point more, and starts to save it.
func onSlowDisk(t *testing.T) slowDisk {
	d := slowDisk{newUser(t, fourBar), make(chan error, 2)}
	t.Cleanup(func() { close(d.outcome) })
	d.saver.store = func(path string, s *sketch.Sketch) (files.Stamp, error) {
		if err := <-d.outcome; err != nil {
			return 0, err
		}
		return files.Save(path, s)
	}
	d.edit()
	d.save(nil)
	return d
}

func (d slowDisk) editMeanwhile() {
	if err := d.editor.Apply("Point", func(d *sketch.Draft) { d.Add(sketch.Entity{Shape: sketch.Point}) }); err != nil {
		d.t.Fatal(err)
	}
	d.loop.Until("the edit", func() bool { return !d.editor.Busy() })
}

func (d slowDisk) finish(outcomes ...error) {
	for _, err := range outcomes {
		d.outcome <- err
	}
	d.settle()
}

func TestAnEditDuringASaveStaysUnsavedAndRecoverable(t *testing.T) {
	d := onSlowDisk(t)
	d.editMeanwhile()
	d.tasks.Awaited().Cancel() // a save cannot be taken back
	d.finish(nil)
	d.wantPoints(d.readFile("four-bar.strut"), 6)
	if d.frame.Title() != "*four-bar.strut - Strut" || !strings.Contains(d.notice.Text, "without the changes") {
		t.Errorf("title %q, notice %q", d.frame.Title(), d.notice.Text)
	}
	d.shutDown()
	dir, _ := recovery.DefaultDir()
	orphans, err := recovery.Find(dir)
	if err != nil || len(orphans) != 1 || orphans[0].Stamp.Changed(d.document.path) {
		t.Fatalf("%d orphans, or one with an old stamp: %v", len(orphans), err)
	}
	defer orphans[0].Release()
	d.wantPoints(orphans[0].Sketch, 7)
}

func TestSavesFollowEachOther(t *testing.T) {
	d := onSlowDisk(t)
	d.editMeanwhile()
	d.save(nil)
	d.finish(nil, nil)
	d.wantDialog("")
	if d.wantPoints(d.readFile("four-bar.strut"), 7); d.editor.History().Modified() {
		t.Error("the second save did not count")
	}
}

func TestLeavingWaitsForASave(t *testing.T) {
	for name, test := range map[string]struct {
		edits   bool
		outcome error
		dialog  string
	}{
		"saved":  {},
		"edited": {edits: true, dialog: "Save the changes"},
		"failed": {outcome: errors.New("the disk is full"), dialog: "Could not save"},
	} {
		t.Run(name, func(t *testing.T) {
			d, closed := onSlowDisk(t), false
			d.frame.SetOnClosed(func() { closed = true })
			if d.quit(); test.edits {
				d.editMeanwhile()
			}
			if closed || d.dialogs.Open() {
				t.Fatal("quitting did not wait")
			}
			d.finish(test.outcome)
			if d.wantDialog(test.dialog); closed != (test.dialog == "") || closed == d.editor.History().Modified() {
				t.Errorf("closed: %v, modified: %v", closed, d.editor.History().Modified())
			}
		})
	}
}

func TestRecoveredWorkReplacesItsOrphan(t *testing.T) {
	u := newUser(t, "")
	leaveOrphan(t, zigzags(1, 10))
	u.offerRecovery()
	u.tap("Recover")
	u.shutDown()
	dir, _ := recovery.DefaultDir()
	if kept, _ := filepath.Glob(filepath.Join(dir, "*.autosave")); len(kept) != 1 || u.editor.Sketch().Count(sketch.Point) != 10 {
		t.Errorf("the autosaves are %v", kept)
	}
}
