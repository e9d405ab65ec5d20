// Package files opens and saves sketches.
//
// [Open] reads Strut's own format, DXF, SVG, FreeCAD and SolveSpace models and frame
// listings, and tells them apart by their content. [Save] and [WriteAtomic] either replace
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
	MaxBytes      = 256 << 20 // also of all that is unpacked from an archive
	MaxEntities   = 500_000   // after expanding blocks; a curve counts as one with its points
	MaxBlockDepth = 64
	MaxXMLDepth   = 256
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
	FreeCAD    Format = "FreeCAD"
	SVG        Format = "SVG"
)

// Extensions lists the file name extensions that [Open] knows, with their dots.
func Extensions() []string {
	return []string{".strut", ".dxf", ".slvs", ".txt", ".fcstd", ".svg", ".svgz"}
}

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
	// Choices lists the sketches of a FreeCAD or SolveSpace file, and Chosen names this one. It is empty for several together.
	Choices []Choice
	Chosen  string
	// Unit is what the numbers of a DXF or SVG were taken as, if it is one of [DrawingUnits].
	Unit DrawingUnit

	again reader
}

// reader makes a sketch of content that is in memory.
type reader func(Options) (*Opened, error)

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
func Open(path string) (*Opened, error) { return OpenWith(path, Options{}) }

// OpenWith is [Open] with options.
func OpenWith(path string, options Options) (*Opened, error) {
	data, err := readLimited(path)
	if err != nil {
		return nil, inFile(path, err)
	}
	return DecodeWith(path, data, options)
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
func Decode(name string, data []byte) (*Opened, error) { return DecodeWith(name, data, Options{}) }

// DecodeWith is [Decode] with options.
func DecodeWith(name string, data []byte, options Options) (*Opened, error) {
	format, read, err := parse(name, data)
	if err != nil {
		return nil, inFile(name, err)
	}
	stamp := stampOf(data)
	var again reader
	again = func(options Options) (*Opened, error) {
		if err := options.check(format); err != nil {
			return nil, inFile(name, err)
		}
		o, err := read(options)
		if err != nil {
			return nil, inFile(name, err)
		}
		o.Stamp, o.again = stamp, again
		return o, nil
	}
	return again(options)
}

// parse tells the format, and does what no option bears on.
func parse(name string, data []byte) (_ Format, _ reader, err error) {
	switch {
	case len(data) > MaxBytes:
		return "", nil, errTooLarge
	case bytes.HasPrefix(data, []byte(zipMark)):
		model, err := parseFreeCAD(data)
		return FreeCAD, model.read, err
	case bytes.HasPrefix(data, []byte(gzipMark)):
		if data, err = gunzip(data); err != nil {
			return "", nil, err
		}
	}
	text, err := unicodeText(data)
	if err != nil {
		return "", nil, err
	}
	switch format := cmp.Or(sniff(text), formatByExtension[Ext(name)]); format {
	case Strut:
		return format, func(Options) (*Opened, error) { return readStrut(text) }, nil
	case Frame:
		return format, func(Options) (*Opened, error) { return readFrame(string(text)) }, nil
	case DXF:
		drawing, err := parseDXF(string(text))
		return format, drawing.read, err
	case SolveSpace:
		model, err := parseSolveSpace(string(text))
		return format, model.read, err
	case SVG:
		drawing, err := parseSVG(text)
		return format, drawing.read, err
	case FreeCAD:
		return "", nil, errors.New("this is not a FreeCAD document: it is no zip archive")
	}
	if bytes.HasPrefix(text, []byte("AC10")) {
		return "", nil, errors.New("this is a DWG drawing; export it as DXF")
	}
	return "", nil, errors.New("this is not a format that Strut opens (.strut, .dxf, .svg, .FCStd, .slvs or a #!VERTICES listing)")
}
