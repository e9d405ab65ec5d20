package files

import (
	"bytes"
	"errors"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"strut/sketch"
)

const (
	byteOrderMark = "\uFEFF"
	endOfFileMark = "\x1a" // DOS programs end a text with it
	binaryDXFMark = "AutoCAD Binary DXF\r\n\x1a\x00"
	sniffLength   = 1 << 16
)

var formatByExtension = map[string]Format{".strut": Strut, ".json": Strut, ".dxf": DXF, ".slvs": SolveSpace, ".svg": SVG, ".fcstd": FreeCAD}

var (
	dxfOpening   = regexp.MustCompile(`(?i)^(\s*999[ \t]*\r?\n.*\n)*\s*0\s+SECTION\s`)
	svgOpening   = regexp.MustCompile(`<(\w+:|!DOCTYPE\s+)?svg[\s>]`)
	frameHeading = regexp.MustCompile(`(?im)^\s*#\s*!\s*(VERTICES|EDGES)`)
)

// sniff tells the format from the start of a text, or returns "".
func sniff(text []byte) Format {
	head := text[:min(len(text), sniffLength)]
	switch {
	case bytes.HasPrefix(bytes.TrimSpace(head), []byte("{")):
		return Strut
	case bytes.HasPrefix(head, []byte(binaryDXFMark)) || dxfOpening.Match(head):
		return DXF
	case bytes.Contains(head[:min(len(head), 64)], []byte("SolveSpaceREV")):
		return SolveSpace
	case bytes.HasPrefix(bytes.TrimSpace(head), []byte("<")) && svgOpening.Match(head):
		return SVG
	case frameHeading.Match(head):
		return Frame
	}
	return ""
}

// unicodeText undoes what editors do to a text: a byte-order mark, UTF-16 or
// UTF-32, lines that end in CR alone. Other bytes are left for the format to judge.
func unicodeText(data []byte) ([]byte, error) {
	if bytes.HasPrefix(data, []byte(binaryDXFMark)) {
		return data, nil
	}
	if wide := wideEncoding(data); wide != nil {
		var err error
		if data, err = wide.NewDecoder().Bytes(data); err != nil {
			return nil, err
		}
	}
	data = bytes.TrimRight(bytes.TrimLeft(data, byteOrderMark), endOfFileMark+"\x00")
	if len(bytes.TrimSpace(data)) == 0 {
		return nil, errors.New("the file is empty")
	}
	if bytes.IndexByte(data, '\n') < 0 {
		data = bytes.ReplaceAll(data, []byte("\r"), []byte("\n"))
	}
	return data, nil
}

// wideEncoding recognises UTF-16 and UTF-32 by their mark, or by the zero bytes of their first characters.
func wideEncoding(data []byte) encoding.Encoding {
	if len(data) < 4 {
		return nil
	}
	switch head := string(data[:4]); {
	case head == "\xff\xfe\x00\x00":
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case head == "\x00\x00\xfe\xff":
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case head[:2] == "\xff\xfe" || head[0] != 0 && head[1] == 0 && head[3] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case head[:2] == "\xfe\xff" || head[0] == 0 && head[1] != 0 && head[2] == 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// requireUTF8 refuses a legacy code page: nothing in the file says which one it is.
func requireUTF8(text string) error {
	if utf8.ValidString(text) {
		return nil
	}
	line := 1
	for content := range strings.Lines(text) {
		if !utf8.ValidString(content) {
			break
		}
		line++
	}
	return lineError(line, "the text is in an old code page, which cannot be told from the file; save it as UTF-8")
}

func lineAt(text string, offset int) int { return 1 + strings.Count(text[:offset], "\n") }

// parseReal reads a number from a format that never groups digits, so that a comma is a decimal mark.
func parseReal(text string, line int) (float64, error) {
	number, err := strconv.ParseFloat(text, 64)
	if err != nil {
		number, err = strconv.ParseFloat(numberSpellings.Replace(strings.Trim(strings.TrimSpace(text), `"'`)), 64)
	}
	switch {
	case errors.Is(err, strconv.ErrSyntax):
		return 0, lineError(line, "expected a number, not %.40q", text)
	case !(math.Abs(number) <= sketch.MaxMagnitude):
		return 0, lineError(line, "%.40s is not a finite number up to %g", text, sketch.MaxMagnitude)
	}
	return number, nil
}

var numberSpellings = strings.NewReplacer(",", ".", "−", "-")
