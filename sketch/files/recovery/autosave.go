// Package recovery keeps unsaved work on disk, and finds it again after a crash.
//
// Each window has an [Autosaver] with a file of its own, and holds a lock on it
// that the system releases when the process ends, however it ends. A file that
// nobody has locked is an [Orphan]. So several windows can share one folder.
package recovery

import (
	"crypto/rand"
	"encoding/json"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"time"

	"strut/sketch"
	"strut/sketch/files"
)

// delay gathers a run of edits into one write, well within two seconds of the first.
const delay = 500 * time.Millisecond

const (
	workExtension = ".autosave"
	lockExtension = ".lock"
)

// Work is an unsaved document.
type Work struct {
	Sketch *sketch.Sketch `json:"-"`
	Name   string         `json:"name"`  // what the title bar calls it
	Path   string         `json:"path"`  // where Save writes; empty if it has no file yet
	Stamp  files.Stamp    `json:"stamp"` // of the file at Path when it was last opened or saved
}

// DefaultDir returns the user's folder for autosaves: strut/recovery under
// $XDG_STATE_HOME if that is an absolute path, and otherwise under the configuration folder.
func DefaultDir() (string, error) {
	base := os.Getenv("XDG_STATE_HOME")
	if !filepath.IsAbs(base) {
		var err error
		if base, err = os.UserConfigDir(); err != nil {
			return "", err
		}
	}
	return filepath.Join(base, "strut", "recovery"), nil
}

// Autosaver keeps one window's unsaved work. Its methods may be called from any goroutine.
type Autosaver struct {
	slot    slot
	onError func(error)

	writing sync.Mutex // orders writes; taken before mu
	closed  bool
	failing bool

	mu      sync.Mutex
	pending *Work // with no Sketch, asks for removal
	timer   *time.Timer
}

// Start opens an autosaver in dir, which it creates if need be. onError, if not
// nil, is called from another goroutine when autosaving begins to fail.
func Start(dir string, onError func(error)) (*Autosaver, error) {
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return nil, err
	}
	s, err := claim(filepath.Join(dir, rand.Text()))
	if err != nil {
		return nil, err
	}
	return &Autosaver{slot: s, onError: onError}, nil
}

// Keep notes the newest state of the document, and never waits for the disk.
// Call it after every edit, undo and redo that leaves the document modified.
func (a *Autosaver) Keep(w Work) {
	if absolute, err := filepath.Abs(w.Path); err == nil && w.Path != "" {
		w.Path = absolute
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.pending = &w; a.timer == nil {
		a.timer = time.AfterFunc(delay, a.flushLater)
	}
}

// Clear forgets the work, because it was saved or given up on purpose. It never waits for the disk.
func (a *Autosaver) Clear() { a.Keep(Work{}) }

func (a *Autosaver) flushLater() {
	if first, err := a.flush(); first && a.onError != nil {
		a.onError(err)
	}
}

// flush writes what is pending, and reports whether an error is the first in a row.
func (a *Autosaver) flush() (first bool, err error) {
	a.writing.Lock()
	defer a.writing.Unlock()
	a.mu.Lock()
	w := a.pending
	if a.timer != nil {
		a.timer.Stop()
	}
	a.pending, a.timer = nil, nil
	a.mu.Unlock()
	if w == nil || a.closed {
		return false, nil
	}
	if err = a.slot.store(*w); err != nil {
		a.mu.Lock()
		if a.pending == nil {
			a.pending = w // for Close to try again
		}
		a.mu.Unlock()
	}
	first, a.failing = err != nil && !a.failing, err != nil
	return first, err
}

// Adopt makes recovered work this window's own, and only then deletes the orphan.
func (a *Autosaver) Adopt(o *Orphan) error {
	a.Keep(o.Work)
	return a.Supersede(o)
}

// Supersede is the part of Adopt that waits for the disk. Call it once the orphan's work, or a later state of it, has been kept.
func (a *Autosaver) Supersede(o *Orphan) error {
	_, err := a.flush()
	a.writing.Lock()
	failing := a.failing // also of the last write of an autosaver that has closed meanwhile
	a.writing.Unlock()
	if err != nil || failing {
		o.Release()
		return err
	}
	return o.Discard()
}

// Close writes what is pending and ends the autosaver. Work that was not
// cleared stays, and is offered at the next start.
func (a *Autosaver) Close() error {
	_, err := a.flush()
	a.writing.Lock()
	defer a.writing.Unlock()
	if !a.closed {
		a.closed = true
		a.slot.release()
	}
	return err
}

// slot is a locked place for one document: a header line, then a .strut file.
type slot struct {
	base string
	lock *os.File
}

func claim(base string) (slot, error) {
	f, err := os.OpenFile(base+lockExtension, os.O_RDWR|os.O_CREATE, 0o600)
	if err != nil {
		return slot{}, err
	}
	if err := tryLock(f); err != nil {
		f.Close()
		return slot{}, err
	}
	return slot{base, f}, nil
}

func (s slot) store(w Work) error {
	if w.Sketch == nil {
		if err := os.Remove(s.base + workExtension); !errors.Is(err, fs.ErrNotExist) {
			return err
		}
		return nil
	}
	return files.WriteAtomic(s.base+workExtension, func(out io.Writer) error {
		if err := json.NewEncoder(out).Encode(w); err != nil {
			return err
		}
		_, err := out.Write(files.Encode(w.Sketch))
		return err
	})
}

// release unlocks the slot. Its lock file stays as long as it holds work, so that all who claim it lock the same file.
func (s slot) release() {
	_, err := os.Stat(s.base + workExtension)
	if s.lock.Close() == nil && errors.Is(err, fs.ErrNotExist) {
		_ = os.Remove(s.base + lockExtension) // a leftover is cleared by Find
	}
}
