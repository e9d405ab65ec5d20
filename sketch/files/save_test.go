package files_test

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"strut/sketch"
	"strut/sketch/files"
)

func save(t testing.TB, path string, s *sketch.Sketch) files.Stamp {
	t.Helper()
	stamp, err := files.Save(path, s)
	if err != nil {
		t.Fatal(err)
	}
	return stamp
}

// wantAlone checks that a file has this content, and that nothing else was left in its folder.
func wantAlone(t *testing.T, path, content string) {
	t.Helper()
	if entries, _ := os.ReadDir(filepath.Dir(path)); len(entries) != 1 || string(read(t, path)) != content {
		t.Errorf("the folder holds %v, and the file %.80q", entries, read(t, path))
	}
}

func TestStampSeesOnlyRealChanges(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.strut")
	if files.Stamp(0).Changed(path) {
		t.Error("a file that is not there has changed")
	}
	stamp := save(t, path, truss(3))
	if err := os.Chtimes(path, time.Time{}, time.Unix(1e9, 0)); err != nil {
		t.Fatal(err)
	}
	if stamp.Changed(path) || open(t, path).Stamp != stamp || !files.Stamp(0).Changed(path) {
		t.Error("the stamp does not identify the saved file")
	}
	write(t, path, string(bytes.Replace(read(t, path), []byte("mm"), []byte("cm"), 1)))
	if !stamp.Changed(path) {
		t.Error("a change of the same size went unseen")
	}
}

func TestSaveNeverOverwritesAnImport(t *testing.T) {
	drawing := string(read(t, "testdata/bracket.dxf"))
	for _, name := range []string{"part.DXF", "part.bak"} {
		path := filepath.Join(t.TempDir(), name)
		write(t, path, drawing)
		if _, err := files.Save(path, truss(3)); !errors.Is(err, files.ErrOtherFormat) {
			t.Errorf("%s: got %v", name, err)
		}
		wantAlone(t, path, drawing)
	}
	for from, want := range map[string]string{"part.DXF": "part.strut", "v1.2": "v1.2.strut", "a.STRUT": "a.STRUT"} {
		if got := files.SaveName(from); got != want {
			t.Errorf("SaveName(%q) = %q, want %q", from, got, want)
		}
	}
}

func TestFailedWriteLeavesTheOldFile(t *testing.T) {
	path, failure := filepath.Join(t.TempDir(), "a.svg"), errors.New("cancelled")
	write(t, path, "old")
	err := files.WriteAtomic(path, func(w io.Writer) error {
		_, _ = w.Write(make([]byte, 1<<20))
		return failure
	})
	if err != failure {
		t.Errorf("got %v", err)
	}
	wantAlone(t, path, "old")
}

// startChild runs one test of this binary in a process of its own, with a path in its environment.
func startChild(t *testing.T, path string) (*exec.Cmd, *bufio.Scanner) {
	child := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
	child.Env = append(os.Environ(), childPath+"="+path)
	out, err := child.StdoutPipe()
	if err != nil {
		t.Fatal(err)
	}
	if err := child.Start(); err != nil {
		t.Fatal(err)
	}
	return child, bufio.NewScanner(out)
}

const childPath = "STRUT_TEST_CHILD_PATH"

func kill(t *testing.T, child *exec.Cmd) {
	if err := child.Process.Kill(); err != nil {
		t.Fatal(err)
	}
	if child.Wait() == nil {
		t.Fatal("the process ended before it was killed")
	}
}

func TestKilledHalfwayThroughAWrite(t *testing.T) {
	if path := os.Getenv(childPath); path != "" {
		t.Fatal(files.WriteAtomic(path, func(w io.Writer) error {
			_, err := w.Write(make([]byte, 1<<20))
			fmt.Println("halfway")
			time.Sleep(time.Minute)
			return err
		}))
	}
	path := filepath.Join(t.TempDir(), "a.strut")
	save(t, path, truss(3))
	child, out := startChild(t, path)
	out.Scan()
	kill(t, child)
	if !bytes.Equal(read(t, path), files.Encode(truss(3))) {
		t.Error("the old file is damaged")
	}
	leftovers, _ := filepath.Glob(filepath.Join(filepath.Dir(path), ".*"))
	if len(leftovers) != 1 || os.Chtimes(leftovers[0], time.Time{}, time.Unix(1e9, 0)) != nil {
		t.Fatalf("leftovers: %v", leftovers)
	}
	save(t, path, truss(4))
	wantAlone(t, path, string(files.Encode(truss(4))))
}

func TestKilledAtAnyMomentOfSaving(t *testing.T) {
	versions := []*sketch.Sketch{truss(1000), truss(1500)}
	if path := os.Getenv(childPath); path != "" {
		for i := range 10_000 {
			save(t, path, versions[i%2])
			fmt.Println("saved")
		}
		return
	}
	path := filepath.Join(t.TempDir(), "a.strut")
	for wait := range 8 {
		child, out := startChild(t, path)
		out.Scan()
		time.Sleep(time.Duration(wait) * 700 * time.Microsecond)
		kill(t, child)
		if got := read(t, path); !bytes.Equal(got, files.Encode(versions[0])) && !bytes.Equal(got, files.Encode(versions[1])) {
			t.Fatalf("the file has %d bytes, and is neither version", len(got))
		}
	}
}
