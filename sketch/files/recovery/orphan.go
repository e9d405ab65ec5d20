package recovery

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"strut/sketch/files"
)

// Orphan is work whose window ended without saving it. No other window finds it
// until it is released, or this process ends.
type Orphan struct {
	Work
	Time time.Time // of the last autosave
	slot slot
}

// Find claims the orphans in dir, newest first. End each with [Autosaver.Adopt],
// [Orphan.Discard] or [Orphan.Release]. Autosaves that cannot be read stay on
// disk and are named in the error, which may come together with orphans.
func Find(dir string) ([]*Orphan, error) {
	entries, err := os.ReadDir(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	var orphans []*Orphan
	faults := []error{err}
	for _, entry := range entries {
		extension := filepath.Ext(entry.Name())
		if extension != workExtension && !(extension == lockExtension && isOld(entry)) {
			continue
		}
		s, err := claim(filepath.Join(dir, strings.TrimSuffix(entry.Name(), extension)))
		if err != nil {
			continue // its window is open
		}
		o, err := s.load()
		if err == nil {
			orphans = append(orphans, o)
			continue
		}
		if s.release(); extension == workExtension && !errors.Is(err, fs.ErrNotExist) {
			faults = append(faults, err)
		}
	}
	slices.SortFunc(orphans, func(a, b *Orphan) int { return b.Time.Compare(a.Time) })
	return orphans, errors.Join(faults...)
}

// isOld tells a leftover lock file from one that a starting window is about to lock.
func isOld(entry fs.DirEntry) bool {
	info, err := entry.Info()
	return err == nil && time.Since(info.ModTime()) > time.Minute
}

func (s slot) load() (*Orphan, error) {
	path := s.base + workExtension
	info, err := os.Stat(path)
	if err != nil {
		return nil, err
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	o := &Orphan{Time: info.ModTime(), slot: s}
	header, body, _ := bytes.Cut(data, []byte("\n"))
	if err := json.Unmarshal(header, &o.Work); err != nil {
		return nil, fmt.Errorf("%s: the autosave is damaged: %w", path, err)
	}
	opened, err := files.Decode(path, body)
	if err != nil {
		return nil, err
	}
	o.Sketch = opened.Sketch
	return o, nil
}

// Discard deletes the work for good.
func (o *Orphan) Discard() error {
	defer o.Release()
	return o.slot.store(Work{})
}

// Release leaves the work for a later start or another window.
func (o *Orphan) Release() { o.slot.release() }
