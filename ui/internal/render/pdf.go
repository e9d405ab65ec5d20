package render

import (
	"bytes"
	"fmt"
	"image/color"
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"

	"codeberg.org/go-pdf/fpdf"
	"github.com/go-text/typesetting/font/opentype"
	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch/geom"
	"strut/ui/internal/scene"
	"strut/ui/internal/scene/display"
	"strut/ui/internal/scene/screen"
	"strut/ui/internal/scene/typeface"
)

// page writes a scene's items. fpdf keeps the file's structure and the font;
// paths are written directly, because it would round them to hundredths.
type page struct {
	*fpdf.Fpdf
	height  float64 // in points
	opacity uint8
	hasFont bool
	// userUnit is the size of a point, in real ones. Above 1 it keeps a large page within what readers open.
	userUnit float64
}

// newPage starts a document of one page, whose size is in units of so many millimetres. Its coordinates are in those, with y down.
func newPage(size r2.Vec, millimetres float64) *page {
	const pointsAMillimetre, smallestPage, largestPage = 72 / 25.4, 3, 14_400
	k := millimetres * pointsAMillimetre
	userUnit := max(1, math.Ceil(k*max(size.X, size.Y)/largestPage))
	k /= userUnit
	points := fpdf.SizeType{Wd: max(smallestPage, size.X*k), Ht: max(smallestPage, size.Y*k)}
	g := &page{Fpdf: fpdf.NewCustom(&fpdf.InitType{OrientationStr: "P", UnitStr: "pt", Size: points}), height: points.Ht, opacity: 255, userUnit: userUnit}
	g.SetCreator("Strut", false)
	g.SetAutoPageBreak(false, 0)
	if userUnit > 1 {
		g.SetPageBox("art", 0, 0, points.Wd, points.Ht)
	}
	g.AddPage()
	g.RawWriteStr(fmt.Sprintf("%s 0 0 %s 0 %s cm 1 J 1 j", strconv.FormatFloat(k, 'f', -1, 64), strconv.FormatFloat(-k, 'f', -1, 64), number(points.Ht)))
	return g
}

var artBox, pdfVersion = regexp.MustCompile(`/ArtBox \[[-\d. ]*\]`), regexp.MustCompile(`^%PDF-1\.\d`)

// write ends the document. fpdf cannot state a user unit, so that takes the place of an art box, and no offset changes.
func (g *page) write(w io.Writer) error {
	if g.userUnit == 1 {
		return g.Output(w)
	}
	var whole bytes.Buffer
	if err := g.Output(&whole); err != nil {
		return err
	}
	text := pdfVersion.ReplaceAllLiteral(whole.Bytes(), []byte("%PDF-1.6"))
	if box := artBox.Find(text); box != nil {
		copy(box, fmt.Sprintf("%-*s", len(box), "/UserUnit "+number(g.userUnit)))
	}
	_, err := w.Write(text)
	return err
}

// PDF writes the picture on its sheet, or else at true scale on a page cut to fit.
func PDF(w io.Writer, p Picture) error {
	s, millimetres, err := p.Layout()
	if err != nil {
		return err
	}
	g := newPage(s.View.Size, millimetres)
	if s.Background != scene.Light().Background {
		g.item(s, &display.Item{Form: display.FormBox, B: s.View.Size, Color: s.Background})
	}
	for i := range s.Items {
		g.item(s, &s.Items[i])
	}
	return g.write(w)
}

func pdfColor(c color.NRGBA) string {
	return fmt.Sprintf("%.3f %.3f %.3f", float64(c.R)/255, float64(c.G)/255, float64(c.B)/255)
}

func (g *page) item(s *display.List, it *display.Item) {
	if it.Color.A != g.opacity {
		g.opacity = it.Color.A
		g.SetAlpha(float64(g.opacity)/255, "Normal")
	}
	switch {
	case it.Form == display.FormText:
		g.text(it)
	case it.Width == 0:
		g.RawWriteStr(pdfColor(it.Color) + " rg " + pdfPath(s, it) + "f*")
	case it.Dashed:
		g.RawWriteStr(fmt.Sprintf("%s RG %s w [%s] %s d %sS [] 0 d", pdfColor(it.Color), number(it.Width), dashPattern(it), number(dashPhase(it)), pdfPath(s, it)))
	default:
		g.RawWriteStr(fmt.Sprintf("%s RG %s w %sS", pdfColor(it.Color), number(it.Width), pdfPath(s, it)))
	}
}

func pdfPath(s *display.List, it *display.Item) string {
	var path strings.Builder
	switch it.Form {
	case display.FormArc:
		pdfArc(&path, "m", it.Arc())
	case display.FormCubic:
		pdfCubics(&path, "m", s.Cubics[it.Index])
	case display.FormDot:
		pdfArc(&path, "m", screen.NewArc(it.A, it.Radius, 0, geom.Turn))
	case display.FormBox:
		r, join := it.Radius, "m"
		for i, center := range [...]r2.Vec{{X: it.B.X - r, Y: it.A.Y + r}, {X: it.A.X + r, Y: it.A.Y + r}, {X: it.A.X + r, Y: it.B.Y - r}, {X: it.B.X - r, Y: it.B.Y - r}} {
			pdfArc(&path, join, screen.NewArc(center, r, float64(i)*geom.Turn/4, geom.Turn/4))
			join = "l"
		}
		path.WriteString("h ")
	default:
		lines, _ := polylines(s, it)
		for _, line := range lines {
			path.WriteString(pair(line[0]) + " m ")
			for _, p := range line[1:] {
				path.WriteString(pair(p) + " l ")
			}
		}
	}
	return path.String()
}

// pdfArc joins an arc to a path, as cubics of up to an eighth of a turn.
func pdfArc(path *strings.Builder, join string, arc screen.Arc) {
	const tolerance = 4.4e-6 // of the radius
	pdfCubics(path, join, arc.Cubics(tolerance*arc.Radius)...)
}

func pdfCubics(path *strings.Builder, join string, cubics ...geom.Cubic) {
	fmt.Fprintf(path, "%s %s ", pair(cubics[0][0]), join)
	for _, b := range cubics {
		fmt.Fprintf(path, "%s %s %s c ", pair(b[1]), pair(b[2]), pair(b[3]))
	}
}

// text writes real text. What the embedded font cannot set is drawn as outlines,
// over the same text made invisible, so that it can still be searched and copied.
func (g *page) text(it *display.Item) {
	if !g.hasFont {
		g.AddUTF8FontFromBytes("sans", "", append([]byte(nil), typeface.TTF()...))
		g.hasFont = true
	}
	g.SetFont("sans", "", it.Radius)
	g.RawWriteStr(fmt.Sprintf("q %s rg 1 0 0 -1 %s cm", pdfColor(it.Color), pair(it.A)))
	if it.Text.Plain {
		g.Text(0, g.height, it.Text.Text)
	} else {
		g.RawWriteStr(pdfOutlines(it.Text, it.Radius))
		g.hiddenText(it.Text.Text)
	}
	g.RawWriteStr("Q")
}

func (g *page) hiddenText(text string) {
	var units strings.Builder
	for _, unit := range utf16.Encode([]rune(text)) {
		fmt.Fprintf(&units, "%04X", unit)
	}
	g.RawWriteStr("3 Tr /Span <</ActualText <FEFF" + units.String() + ">>> BDC")
	g.Text(0, g.height, strings.Map(func(r rune) rune {
		if r > 0xffff { // beyond fpdf's tables
			return unicode.ReplacementChar
		}
		return r
	}, text))
	g.RawWriteStr("EMC")
}

func pdfOutlines(line *typeface.Line, em float64) string {
	var path strings.Builder
	for _, glyph := range line.Glyphs {
		var pen r2.Vec
		for _, s := range glyph.Outline {
			var p [3]r2.Vec
			for i, arg := range s.Args {
				p[i] = r2.Scale(em, r2.Vec{X: glyph.X + float64(arg.X), Y: glyph.Y + float64(arg.Y)})
			}
			switch s.Op {
			case opentype.SegmentOpMoveTo:
				path.WriteString(pair(p[0]) + " m ")
			case opentype.SegmentOpLineTo:
				path.WriteString(pair(p[0]) + " l ")
			case opentype.SegmentOpQuadTo:
				handle := func(end r2.Vec) string { return pair(r2.Scale(1.0/3, r2.Add(end, r2.Scale(2, p[0])))) }
				fmt.Fprintf(&path, "%s %s %s c ", handle(pen), handle(p[1]), pair(p[1]))
			case opentype.SegmentOpCubeTo:
				fmt.Fprintf(&path, "%s %s %s c ", pair(p[0]), pair(p[1]), pair(p[2]))
			}
			pen = p[len(s.ArgsSlice())-1]
		}
	}
	if path.Len() > 0 {
		path.WriteString("f")
	}
	return path.String()
}
