package files

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/ianaindex"
)

// dxfTag is a group code with its value. Numbers of a binary file are held as text too.
type dxfTag struct {
	code  int
	value string
	line  int // of the value; zero in a binary file
}

// dxfScanner yields the tags of an ASCII or binary file, then [io.EOF].
type dxfScanner struct {
	rest              string
	size, line        int
	binary, wideCodes bool
}

var errCutOff = errors.New("the file ends too soon; it may have been cut off")

func newDXFScanner(text string) *dxfScanner {
	rest, isBinary := strings.CutPrefix(text, binaryDXFMark)
	// The first code is 0: one byte up to R12, and two since.
	return &dxfScanner{rest: rest, size: len(text), binary: isBinary, wideCodes: strings.HasPrefix(rest, "\x00\x00")}
}

func (s *dxfScanner) next() (dxfTag, error) {
	if s.binary {
		return s.nextBinary()
	}
	var code string
	for code == "" {
		if s.rest == "" {
			return dxfTag{}, io.EOF
		}
		code = s.nextLine()
	}
	number, err := strconv.Atoi(code)
	if err != nil {
		return dxfTag{}, lineError(s.line, "expected a DXF group code, not %.40q", code)
	}
	if s.rest == "" {
		return dxfTag{}, io.EOF
	}
	value := s.nextLine()
	return dxfTag{number, value, s.line}, nil
}

func (s *dxfScanner) nextLine() (line string) {
	line, s.rest, _ = strings.Cut(s.rest, "\n")
	s.line++
	return strings.TrimSpace(line)
}

// take returns the next bytes; past the end, zeros and false.
func (s *dxfScanner) take(count int) (bytes [8]byte, whole bool) {
	whole = count <= len(s.rest)
	count = min(count, len(s.rest))
	copy(bytes[:], s.rest[:count])
	s.rest = s.rest[count:]
	return bytes, whole
}

func (s *dxfScanner) nextBinary() (dxfTag, error) {
	var code [8]byte
	if !s.wideCodes {
		code, _ = s.take(1)
	}
	if s.wideCodes || code[0] == 255 {
		code, _ = s.take(2)
	}
	tag := dxfTag{code: int(binary.LittleEndian.Uint16(code[:]))}
	var whole bool
	switch width, isReal := binaryWidth(tag.code); {
	case tag.code > 1071:
		return tag, fmt.Errorf("byte %d: %d is not a DXF group code", s.size-len(s.rest), tag.code)
	case tag.code >= 310 && tag.code <= 319 || tag.code == 1004:
		length, _ := s.take(1)
		_, whole = s.take(int(length[0]))
	case width == 0:
		tag.value, s.rest, whole = strings.Cut(s.rest, "\x00")
	default:
		var bytes [8]byte
		bytes, whole = s.take(width)
		bits, spare := binary.LittleEndian.Uint64(bytes[:]), 64-8*width
		if tag.value = strconv.FormatInt(int64(bits)<<spare>>spare, 10); isReal {
			tag.value = strconv.FormatFloat(math.Float64frombits(bits), 'g', -1, 64)
		}
	}
	if !whole {
		return tag, io.EOF
	}
	return tag, nil
}

// binaryWidth is the size of a group's number in a binary file, or zero for text.
func binaryWidth(code int) (width int, isReal bool) {
	in := func(from, to int) bool { return code >= from && code <= to }
	switch {
	case in(10, 59), in(110, 149), in(210, 239), in(460, 469), in(1010, 1059):
		return 8, true
	case in(160, 169):
		return 8, false
	case in(90, 99), in(420, 429), in(440, 459), code == 1071:
		return 4, false
	case in(60, 79), in(170, 179), in(270, 289), in(370, 389), in(400, 409), in(1060, 1070):
		return 2, false
	case in(290, 299):
		return 1, false
	}
	return 0, false
}

// codePage returns the encoding that $DWGCODEPAGE names, or the format's default.
func codePage(name string) encoding.Encoding {
	name = strings.ToUpper(name)
	if known, found := map[string]string{"932": "Shift_JIS", "936": "GBK", "949": "EUC-KR", "950": "Big5"}[strings.TrimLeft(name, "ANSI_DO")]; found {
		name = known
	}
	name = strings.NewReplacer("ANSI_", "windows-", "DOS", "IBM", "ISO8859", "ISO-8859").Replace(name)
	if page, err := ianaindex.IANA.Encoding(name); err == nil && page != nil {
		return page
	}
	return charmap.Windows1252
}

var unicodeEscapes = regexp.MustCompile(`(\\U\+[0-9A-Fa-f]{4})+`)

// dxfCharset is what the header says of the encoding.
type dxfCharset struct {
	release string
	page    encoding.Encoding
}

// decode converts a name to UTF-8. Files since 2007 are in UTF-8 whatever page
// they name, and so are many older ones; but a double-byte page may look like it by chance.
func (c dxfCharset) decode(text string) string {
	paged, _ := c.page.NewDecoder().String(text) // a bad byte becomes U+FFFD
	_, singleByte := c.page.(*charmap.Charmap)
	if !utf8.ValidString(text) || c.release < "AC1021" && !singleByte && !strings.ContainsRune(paged, utf8.RuneError) {
		text = strings.ToValidUTF8(paged, "?")
	}
	return unicodeEscapes.ReplaceAllStringFunc(text, func(escapes string) string {
		var units []uint16
		for digits := range strings.SplitSeq(escapes[3:], `\U+`) {
			unit, _ := strconv.ParseUint(digits, 16, 16) // the pattern has checked it
			units = append(units, uint16(unit))
		}
		return string(utf16.Decode(units))
	})
}
