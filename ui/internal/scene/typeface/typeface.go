// Package typeface sets lines of text as glyph outlines. The embedded Liberation
// Sans covers Latin, Greek and Cyrillic; other scripts are shaped with the
// system's fonts, which are only looked at when such a text first appears.
// All lengths are in ems, with y up. It is safe for concurrent use.
package typeface

import (
	"bytes"
	"io"
	"log"
	"os"
	"slices"
	"strings"
	"sync"
	"unicode"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"github.com/go-text/typesetting/di"
	"github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/fontscan"
	"github.com/go-text/typesetting/shaping"
	"golang.org/x/image/math/fixed"
)

// Family is the name of the embedded font.
const Family = "Liberation Sans"

// CapHeight is the height of capitals and digits.
const CapHeight = 0.69

// TTF returns the file of the embedded font.
func TTF() []byte { return liberationsansregular.TTF }

// Glyph is the outline of one glyph. Equal glyphs have the same address.
type Glyph struct{ Outline []font.Segment }

// Placed is a glyph at an offset from the start of the baseline.
type Placed struct {
	*Glyph
	X, Y float64
}

// Line is a text that has been set. It is shared, and must not be changed.
type Line struct {
	Text   string // with anything unprintable replaced
	Width  float64
	Glyphs []Placed
	// Plain says that each character is one glyph of the embedded font, left to right.
	Plain bool
}

type glyphKey struct {
	face *font.Face
	id   font.GID
}

// setter holds the fonts and what has been set with them.
type setter struct {
	sync.Mutex
	embedded *font.Face
	system   *fontscan.FontMap
	shaper   shaping.HarfbuzzShaper
	glyphs   map[glyphKey]*Glyph
	lines    map[string]*Line
}

var shared = sync.OnceValue(func() *setter {
	face, err := font.ParseTTF(bytes.NewReader(TTF()))
	if err != nil {
		panic("typeface: the embedded font is damaged: " + err.Error())
	}
	return &setter{embedded: face, glyphs: map[glyphKey]*Glyph{}, lines: map[string]*Line{}}
})

// mostLines bounds the cache, which values that change in every frame would fill.
const mostLines = 4096

// Set returns the glyphs of one line of text.
func Set(text string) *Line {
	s := shared()
	s.Lock()
	defer s.Unlock()
	if line := s.lines[text]; line != nil {
		return line
	}
	if len(s.lines) >= mostLines {
		clear(s.lines)
	}
	line := &Line{Text: Printable(text)}
	if line.Plain = !strings.ContainsFunc(line.Text, s.needsShaping); line.Plain {
		s.setPlain(line)
	} else {
		s.shape(line)
	}
	s.lines[text] = line
	return line
}

// Printable replaces control characters by spaces, and what is no character by U+FFFD.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case unicode.IsControl(r) || r == '\u2028' || r == '\u2029':
			return ' '
		case r == 0xfffe || r == 0xffff:
			return unicode.ReplacementChar
		}
		return r
	}, strings.ToValidUTF8(text, string(unicode.ReplacementChar)))
}

func (s *setter) needsShaping(r rune) bool {
	_, covered := s.embedded.NominalGlyph(r)
	return !covered || r > 0xffff || unicode.In(r, unicode.Mark, unicode.Cf, unicode.Hebrew)
}

func (s *setter) setPlain(line *Line) {
	for _, r := range line.Text {
		id, _ := s.embedded.NominalGlyph(r)
		line.Glyphs = append(line.Glyphs, Placed{Glyph: s.glyph(s.embedded, id), X: line.Width})
		line.Width += float64(s.embedded.HorizontalAdvance(id)) / float64(s.embedded.Upem())
	}
}

// ResolveFace gives the shaper the embedded font wherever it serves, else the system's choice.
func (s *setter) ResolveFace(r rune) *font.Face {
	if _, covered := s.embedded.NominalGlyph(r); covered {
		return s.embedded
	}
	if s.system == nil {
		s.system = fontscan.NewFontMap(log.New(io.Discard, "", 0))
		s.system.SetQuery(fontscan.Query{Families: []string{fontscan.SansSerif}})
		cache, err := os.UserCacheDir()
		if err != nil {
			cache = os.TempDir()
		}
		_ = s.system.UseSystemFonts(cache) // without them, the embedded font shows its box
	}
	if face := s.system.ResolveFace(r); face != nil {
		return face
	}
	return s.embedded
}

func (s *setter) shape(line *Line) {
	const em = 1000 << 6
	text := []rune(line.Text)
	runs := new(shaping.Segmenter).Split(shaping.Input{Text: text, RunEnd: len(text), Direction: di.DirectionLTR, Size: fixed.Int26_6(em)}, s)
	for _, run := range visualOrder(runs) {
		for _, g := range s.shaper.Shape(run).Glyphs {
			line.Glyphs = append(line.Glyphs, Placed{s.glyph(run.Face, g.GlyphID), line.Width + float64(g.XOffset)/em, float64(g.YOffset) / em})
			line.Width += float64(g.XAdvance) / em
		}
	}
}

// visualOrder reverses each stretch of right-to-left runs.
func visualOrder(runs []shaping.Input) []shaping.Input {
	for start := 0; start < len(runs); start++ {
		end := start
		for end < len(runs) && runs[end].Direction == di.DirectionRTL {
			end++
		}
		slices.Reverse(runs[start:end])
		start = end
	}
	return runs
}

func (s *setter) glyph(face *font.Face, id font.GID) *Glyph {
	key := glyphKey{face, id}
	if g := s.glyphs[key]; g != nil {
		return g
	}
	g := &Glyph{Outline: slices.Clone(outlineOf(face.GlyphData(id)))}
	for i := range g.Outline {
		for j := range g.Outline[i].Args {
			p := &g.Outline[i].Args[j]
			p.X, p.Y = p.X/float32(face.Upem()), p.Y/float32(face.Upem())
		}
	}
	s.glyphs[key] = g
	return g
}

func outlineOf(data font.GlyphData) []font.Segment {
	switch data := data.(type) {
	case font.GlyphOutline:
		return data.Segments
	case font.GlyphSVG:
		return data.Outline.Segments
	case font.GlyphBitmap:
		if data.Outline != nil {
			return data.Outline.Segments
		}
	}
	return nil
}
