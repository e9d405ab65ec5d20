package files_test

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"strut/sketch"
	"strut/sketch/files"
)

const (
	testdata = "../../testdata"
	shared   = "../../../shared"
)

// sharedFiles lists material that lies beside the checkout, and skips the test without it.
func sharedFiles(t testing.TB, pattern string) []string {
	t.Helper()
	paths, _ := filepath.Glob(filepath.Join(shared, pattern))
	if len(paths) == 0 {
		t.Skipf("../shared/%s is absent", pattern)
	}
	return paths
}

func read(t testing.TB, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func open(t testing.TB, path string) *files.Opened {
	t.Helper()
	return decode(t, path, string(read(t, path)))
}

func decode(t testing.TB, name, text string) *files.Opened {
	t.Helper()
	opened, err := files.Decode(name, []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return opened
}

func all(s *sketch.Sketch, shape sketch.Shape) (refs []sketch.Ref) {
	for r, e := range s.Entities() {
		if e.Shape == shape {
			refs = append(refs, r)
		}
	}
	return refs
}

func wantError(t *testing.T, name, text, want string) {
	t.Helper()
	if _, err := files.Decode(name, []byte(text)); err == nil || !strings.HasPrefix(err.Error(), name+": ") || !strings.Contains(err.Error(), want) {
		t.Errorf("got error %v, want the file's name and %q", err, want)
	}
}

func TestOrdinaryFiles(t *testing.T) {
	through := func(e encoding.Encoding) func(string) string {
		return func(text string) string {
			encoded, _ := e.NewEncoder().String(text)
			return encoded
		}
	}
	changes := map[string]func(string) string{
		"byte-order mark": through(unicode.UTF8BOM),
		"UTF-16 LE":       through(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16 BE":       through(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
		"UTF-16 unmarked": through(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)),
		"UTF-32":          through(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)),
		"CRLF":            strings.NewReplacer("\n", "\r\n").Replace,
		"CR":              strings.NewReplacer("\n", "\r").Replace,
		"padding":         func(text string) string { return "\n" + strings.ReplaceAll(text, "\n", " \t\n") + "\n\x1a" },
		"no last newline": strings.TrimSpace,
	}
	for _, path := range []string{testdata + "/version1.strut", testdata + "/cases/double-banana.txt", "testdata/bracket.dxf", "testdata/hook.slvs"} {
		want := string(files.Encode(open(t, path).Sketch))
		for name, change := range changes {
			for _, extension := range []string{strings.ToUpper(filepath.Ext(path)), ".bak"} {
				changed := filepath.Join(t.TempDir(), "pièce 図"+extension)
				write(t, changed, change(strings.Replace(string(read(t, path)), "\xb1\xb2\xb3", "±²³", 1)))
				if string(files.Encode(open(t, changed).Sketch)) != want {
					t.Errorf("%s with %s reads differently", path, name)
				}
			}
		}
	}
}

func write(t testing.TB, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
}

func TestOpenErrors(t *testing.T) {
	dir := t.TempDir()
	if _, err := files.Open(filepath.Join(dir, "new.strut")); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a missing file gives %v", err)
	}
	huge := filepath.Join(dir, "huge.dxf")
	write(t, huge, "")
	if err := os.Truncate(huge, files.MaxBytes+1); err != nil {
		t.Fatal(err)
	}
	for path, want := range map[string]string{huge: "limit of 256 MB", dir: "a folder"} {
		if _, err := files.Open(path); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	wantError(t, "a.strut", " \n", "empty")
	wantError(t, "a.png", "\x89PNG", "not a format that Strut opens")
	wantError(t, "a.dwg", "AC1032\x00\x00\x00\x01", "export it as DXF")
}
