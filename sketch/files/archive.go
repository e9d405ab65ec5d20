package files

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"sync"
)

const (
	zipMark  = "PK\x03\x04"
	gzipMark = "\x1f\x8b"
)

var errUnpacksTooLarge = fmt.Errorf("unpacked, it is larger than the limit of %d MB", MaxBytes>>20)

func gunzip(data []byte) ([]byte, error) {
	// A first pass that keeps nothing refuses a bomb without the memory for it.
	var unpacked bytes.Buffer
	for _, to := range []io.Writer{io.Discard, &unpacked} {
		r, err := gzip.NewReader(bytes.NewReader(data))
		var size int64
		if err == nil {
			size, err = io.Copy(to, io.LimitReader(r, MaxBytes+1))
		}
		if err != nil {
			return nil, fmt.Errorf("the compressed file is damaged: %w", err)
		} else if size > MaxBytes {
			return nil, errUnpacksTooLarge
		}
	}
	return unpacked.Bytes(), nil
}

// archive unpacks members of a zip file into memory, up to [MaxBytes] in all. It is safe for concurrent use.
type archive struct {
	members  map[string]*zip.File
	mutex    sync.Mutex
	unpacked uint64
}

var errNoMember = errors.New("the archive lacks it")

func openArchive(data []byte) (*archive, error) {
	r, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // nothing is written under its names
		return nil, fmt.Errorf("the archive is damaged or cut off: %w", err)
	}
	a := &archive{members: map[string]*zip.File{}}
	for _, f := range r.File {
		a.members[f.Name] = f
	}
	return a, nil
}

// read goes by the size that the archive states: the zip package refuses a member that has more.
func (a *archive) read(name string) ([]byte, error) {
	f := a.members[name]
	if f == nil {
		return nil, fmt.Errorf("%.80s: %w", name, errNoMember)
	}
	a.mutex.Lock()
	a.unpacked += min(f.UncompressedSize64, MaxBytes+1)
	over := a.unpacked > MaxBytes
	a.mutex.Unlock()
	if over {
		return nil, errUnpacksTooLarge
	}
	r, err := f.Open()
	var data []byte
	if err == nil {
		defer r.Close()
		data, err = io.ReadAll(r)
	}
	if err != nil {
		return nil, fmt.Errorf("%.80s is damaged: %w", name, err)
	}
	return data, nil
}
