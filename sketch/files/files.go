// Package files opens and saves sketches.
//
// [Open] reads Strut's own format, DXF, SolveSpace models and frame listings,
// and tells them apart by their content. [Save] and [WriteAtomic] either replace
// a file whole or leave it as it was.
package files

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"strut/sketch"
)

// The limits on a file. Above them it is refused with the reason.
const (
	MaxBytes      = 256 << 20
	MaxEntities   = 500_000 // after expanding blocks; a curve counts as one with its points
	MaxBlockDepth = 64
)

// maxRecords bounds what an import holds before it can count entities: vertices, unused blocks, constraints.
const maxRecords = 4 * MaxEntities

var (
	errTooLarge = fmt.Errorf("the file is larger than the limit of %d MB", MaxBytes>>20)
	errTooMany  = errors.New("the drawing has more than the limit of 500,000 entities")
)

// Format is a file format that Strut opens.
type Format string

// The formats. Only Strut is saved; the others are imported.
const (
	Strut      Format = "Strut"
	DXF        Format = "DXF"
	SolveSpace Format = "SolveSpace"
	Frame      Format = "frame listing" // the #!VERTICES text of Moinet et al.
)

// Extensions lists the file name extensions that [Open] knows, with their dots.
func Extensions() []string { return []string{".strut", ".dxf", ".slvs", ".txt"} }

// Ext returns the extension of a path in lower case, with its dot.
func Ext(path string) string { return strings.ToLower(filepath.Ext(path)) }

// Opened is a sketch with what is known of its file.
type Opened struct {
	Sketch *sketch.Sketch
	Format Format
	// LeftOut lists what the file holds and the sketch does not, most frequent first.
	LeftOut []Omission
	// Notes are sentences on what was assumed, such as a missing unit.
	Notes []string
	// Stamp identifies the content that was read.
	Stamp Stamp
}

// Omission is one kind of thing that an import left out.
type Omission struct {
	Kind  string `json:"kind"` // "SPLINE", "text"
	Count int    `json:"count"`
}

// Remarks returns the notes and the omissions as sentences to show after opening; nil if there are none.
func (o *Opened) Remarks() []string {
	if len(o.LeftOut) == 0 {
		return o.Notes
	}
	items := make([]string, len(o.LeftOut))
	for i, omission := range o.LeftOut {
		items[i] = fmt.Sprintf("%d × %s", omission.Count, omission.Kind)
	}
	return slices.Concat([]string{"Left out: " + strings.Join(items, ", ") + "."}, o.Notes)
}

// tally counts what an import leaves out, by kind.
type tally map[string]int

func (t tally) omissions() []Omission {
	var all []Omission
	for kind, count := range t {
		all = append(all, Omission{kind, count})
	}
	slices.SortFunc(all, func(a, b Omission) int { return cmp.Or(b.Count-a.Count, cmp.Compare(a.Kind, b.Kind)) })
	return all
}

// Error is a fault in a file, or in reaching it.
type Error struct {
	File  string
	Line  int // from 1; zero if the fault has no line
	Cause error
}

func (e *Error) Error() string {
	if e.Line > 0 {
		return fmt.Sprintf("%s: line %d: %v", e.File, e.Line, e.Cause)
	}
	return fmt.Sprintf("%s: %v", e.File, e.Cause)
}

func (e *Error) Unwrap() error { return e.Cause }

func lineError(line int, format string, args ...any) error {
	return &Error{Line: line, Cause: fmt.Errorf(format, args...)}
}

// inFile names the file in an error, once.
func inFile(name string, err error) error {
	switch e := err.(type) {
	case nil:
		return nil
	case *Error:
		return &Error{name, e.Line, e.Cause}
	case *fs.PathError:
		err = e.Err
	case *os.LinkError:
		err = e.Err
	}
	return &Error{File: name, Cause: err}
}

// Open reads a sketch in any format. The error is an [*Error]; for a file that
// does not exist it matches [fs.ErrNotExist].
func Open(path string) (*Opened, error) {
	data, err := readLimited(path)
	if err != nil {
		return nil, inFile(path, err)
	}
	return Decode(path, data)
}

func readLimited(path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	info, err := f.Stat()
	switch {
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, errors.New("this is a folder, not a file")
	case info.Size() > MaxBytes:
		return nil, errTooLarge
	}
	data := bytes.NewBuffer(make([]byte, 0, info.Size()+bytes.MinRead))
	_, err = data.ReadFrom(io.LimitReader(f, MaxBytes+1))
	return data.Bytes(), err
}

// Decode is [Open] for content in memory. The name appears in errors, and its
// extension decides the format only where the content does not.
func Decode(name string, data []byte) (*Opened, error) {
	o, err := decode(name, data)
	if err != nil {
		return nil, inFile(name, err)
	}
	o.Stamp = stampOf(data)
	return o, nil
}

func decode(name string, data []byte) (*Opened, error) {
	if len(data) > MaxBytes {
		return nil, errTooLarge
	}
	text, err := unicodeText(data)
	if err != nil {
		return nil, err
	}
	switch cmp.Or(sniff(text), formatByExtension[Ext(name)]) {
	case Strut:
		return readStrut(text)
	case DXF:
		return readDXF(string(text))
	case SolveSpace:
		return readSolveSpace(string(text))
	case Frame:
		return readFrame(string(text))
	}
	if bytes.HasPrefix(text, []byte("AC10")) {
		return nil, errors.New("this is a DWG drawing; export it as DXF")
	}
	return nil, errors.New("this is not a format that Strut opens (.strut, .dxf, .slvs or a #!VERTICES listing)")
}
