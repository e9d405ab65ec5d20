//go:build unix

package files_test

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"strut/sketch/files"
)

func TestSaveKeepsPermissionsAndLinks(t *testing.T) {
	dir := t.TempDir()
	target, link, outer := filepath.Join(dir, "real", "a.strut"), filepath.Join(dir, "link.strut"), filepath.Join(dir, "outer.strut")
	if err := errors.Join(os.Mkdir(filepath.Dir(target), 0o755), os.Symlink("real/a.strut", link), os.Symlink(link, outer)); err != nil {
		t.Fatal(err)
	}
	save(t, outer, truss(3)) // through links whose target is not there yet
	for _, mode := range []fs.FileMode{0o600, 0o666} {
		if err := os.Chmod(target, mode); err != nil {
			t.Fatal(err)
		}
		save(t, outer, truss(4))
		if info, _ := os.Stat(target); info.Mode() != mode {
			t.Errorf("mode %v became %v", mode, info.Mode())
		}
	}
	if to, _ := os.Readlink(link); to != "real/a.strut" {
		t.Errorf("the link leads to %q", to)
	}
	wantAlone(t, target, string(files.Encode(truss(4))))
}

// failsInChild checks the error of a save that follows prepare, in a process of its own, and that the old file is whole.
func failsInChild(t *testing.T, want string, prepare func(path string) error) {
	if path := os.Getenv(childPath); path != "" {
		if err := prepare(path); err != nil {
			t.Fatal(err)
		}
		_, err := files.Save(path, truss(1000))
		fmt.Println(err)
		return
	}
	dir := t.TempDir()
	t.Cleanup(func() { _ = os.Chmod(dir, 0o755) })
	path := filepath.Join(dir, "a.strut")
	write(t, path, "old")
	child, out := startChild(t, path)
	if out.Scan(); !strings.HasPrefix(out.Text(), path+": ") || !strings.Contains(out.Text(), want) {
		t.Errorf("got %q, want the path and %q", out.Text(), want)
	}
	for out.Scan() {
	}
	_ = child.Wait() // it has said all that matters
	wantAlone(t, path, "old")
}

func TestSaveOnAFullDisk(t *testing.T) {
	failsInChild(t, "too large", func(string) error {
		signal.Ignore(syscall.SIGXFSZ)
		return syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 4096, Max: 4096})
	})
}

// withModes sets the permissions of a file and its folder, and gives up the power to ignore them.
func withModes(file, folder fs.FileMode) func(string) error {
	return func(path string) error {
		dir := filepath.Dir(path)
		err := errors.Join(os.Chmod(path, file), os.Chmod(dir, folder), os.Chmod(filepath.Dir(dir), 0o755))
		if os.Getuid() == 0 {
			const nobody = 65534
			err = errors.Join(err, syscall.Setuid(nobody))
		}
		return err
	}
}

func TestSaveInAReadOnlyFolder(t *testing.T) {
	failsInChild(t, "permission denied", withModes(0o666, 0o555))
}

func TestSaveOverAReadOnlyFile(t *testing.T) {
	failsInChild(t, "permission denied", withModes(0o444, 0o777))
}
