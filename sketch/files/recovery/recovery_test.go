package recovery_test

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/files"
	"strut/sketch/files/recovery"
)

func work(name string, points int) recovery.Work {
	d := sketch.New(sketch.Inch).Edit()
	for i := range points {
		d.AddPoint(r2.Vec{X: float64(i) / 3})
	}
	return recovery.Work{Sketch: &d.Sketch, Name: name, Path: filepath.Join(os.TempDir(), name), Stamp: 1<<63 + 1}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func start(t *testing.T, dir string) *recovery.Autosaver {
	t.Helper()
	a, err := recovery.Start(dir, nil)
	must(t, err)
	return a
}

// find checks that exactly this work is orphaned, and returns the orphans.
func find(t *testing.T, dir string, want ...recovery.Work) []*recovery.Orphan {
	t.Helper()
	orphans, err := recovery.Find(dir)
	if err != nil || len(orphans) != len(want) {
		t.Fatalf("found %d orphans, want %d; error %v", len(orphans), len(want), err)
	}
	for i, o := range orphans {
		if w := want[i]; o.Name != w.Name || o.Path != w.Path || o.Stamp != w.Stamp || !bytes.Equal(files.Encode(o.Sketch), files.Encode(w.Sketch)) {
			t.Fatalf("found %+v, want %+v", o.Work, w)
		}
	}
	return orphans
}

func awaitAutosaves(t *testing.T, dir string, count int) {
	t.Helper()
	for range 3000 {
		if found, _ := filepath.Glob(filepath.Join(dir, "*.autosave")); len(found) == count {
			return
		}
		time.Sleep(10 * time.Millisecond)
	}
	t.Fatal("nothing was autosaved")
}

func TestKilledAfterAnEditWithTwoWindowsOpen(t *testing.T) {
	const variable = "STRUT_TEST_CHILD_DIR"
	if dir := os.Getenv(variable); dir != "" {
		a, w := start(t, dir), work("pièce.strut", 50)
		for range 6000 { // edits that never pause must not put off the autosave
			a.Keep(w)
			time.Sleep(10 * time.Millisecond)
		}
		return
	}
	dir := t.TempDir()
	survivor := start(t, dir)
	survivor.Keep(work("open.strut", 2))
	child := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
	child.Env = append(os.Environ(), variable+"="+dir)
	must(t, child.Start())
	defer child.Process.Kill()
	awaitAutosaves(t, dir, 2)
	find(t, dir)
	must(t, child.Process.Kill())
	_ = child.Wait() // it was killed

	orphan := find(t, dir, work("pièce.strut", 50))[0]
	find(t, dir) // a second window is not offered the same work
	orphan.Release()
	next := start(t, dir)
	must(t, next.Adopt(find(t, dir, work("pièce.strut", 50))[0]))
	find(t, dir)
	must(t, next.Close())
	must(t, find(t, dir, work("pièce.strut", 50))[0].Discard())
	survivor.Clear()
	must(t, survivor.Close())
	if left, _ := filepath.Glob(filepath.Join(dir, "[^.]*")); left != nil {
		t.Errorf("left behind: %v", left)
	}
}

func TestCloseKeepsTheNewestUnclearedWork(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "not", "there")
	find(t, dir)
	a := start(t, dir)
	a.Keep(work("a", 1))
	a.Clear()
	a.Keep(work("a", 3))
	must(t, a.Close())
	find(t, dir, work("a", 3))[0].Release()
}

func TestDamagedAutosaveIsReportedAndKept(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "X.autosave")
	must(t, os.WriteFile(path, []byte("{}\n{\"strut\": 1, \"poi"), 0o600))
	if orphans, err := recovery.Find(dir); orphans != nil || err == nil || !strings.Contains(err.Error(), path) {
		t.Errorf("got %v, %v", orphans, err)
	}
	_, err := os.Stat(path)
	must(t, err)
}

func TestFailingAutosaveIsReported(t *testing.T) {
	dir, failures := filepath.Join(t.TempDir(), "gone"), make(chan error, 1)
	a, err := recovery.Start(dir, func(err error) { failures <- err })
	must(t, err)
	if os.RemoveAll(dir) != nil {
		t.Skip("this system does not remove open files")
	}
	a.Keep(work("a", 1))
	if err := <-failures; !strings.Contains(err.Error(), "folder does not exist") {
		t.Errorf("got %v", err)
	}
	must(t, os.Mkdir(dir, 0o700))
	must(t, a.Close())
	find(t, dir, work("a", 1))[0].Release()
}

func TestARelativeStateFolderIsIgnored(t *testing.T) {
	t.Setenv("HOME", t.TempDir())
	t.Setenv("XDG_STATE_HOME", "state")
	if dir, err := recovery.DefaultDir(); err != nil || !filepath.IsAbs(dir) {
		t.Errorf("the folder is %q: %v", dir, err)
	}
}
