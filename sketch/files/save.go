package files

import (
	"errors"
	"hash/crc32"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"strut/sketch"
)

// Stamp identifies the content of a file. The zero Stamp stands for no file.
type Stamp uint64

func stampOf(data []byte) Stamp { return Stamp(len(data)+1)<<32 | Stamp(crc32.ChecksumIEEE(data)) }

// Changed reports whether saving to path would overwrite something other than
// the stamped content. A file that was only touched, or is gone, has not changed.
func (stamp Stamp) Changed(path string) bool {
	data, err := readLimited(path)
	if err != nil {
		return !errors.Is(err, fs.ErrNotExist)
	}
	return stampOf(data) != stamp
}

// ErrOtherFormat is why [Save] refuses a path that belongs to another format.
var ErrOtherFormat = errors.New("saving would put a Strut sketch in a file of another format; use a name that ends in .strut")

var otherExtensions = []string{".dxf", ".dwg", ".slvs", ".txt", ".svg", ".pdf", ".png", ".gif", ".jsonl"}

// Save writes the sketch as a .strut file with [WriteAtomic], and returns its
// new stamp. It never overwrites an import: see [ErrOtherFormat] and [SaveName].
// Ask [Stamp.Changed] first, to warn of another program's changes.
func Save(path string, s *sketch.Sketch) (Stamp, error) {
	if slices.Contains(otherExtensions, Ext(path)) || holdsImport(path) {
		return 0, inFile(path, ErrOtherFormat)
	}
	data := Encode(s)
	return stampOf(data), WriteAtomic(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

// SaveName returns the path with the extension .strut: the name to suggest for saving an import.
func SaveName(path string) string {
	if Ext(path) == ".strut" {
		return path
	}
	if slices.Contains(otherExtensions, Ext(path)) {
		path = strings.TrimSuffix(path, filepath.Ext(path))
	}
	return path + ".strut"
}

func holdsImport(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	f, err := os.Open(path)
	if err != nil {
		return false
	}
	defer f.Close()
	head, _ := io.ReadAll(io.LimitReader(f, sniffLength)) // what cannot be read is no import
	text, _ := unicodeText(head)
	format := sniff(text)
	return format != "" && format != Strut
}
