package compose

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/geom"
	"strut/ui/internal/scene"
	"strut/ui/internal/scene/display"
	"strut/ui/internal/scene/label"
	"strut/ui/internal/scene/typeface"
)

// PaperPixel is the size of a logical pixel on a standard sheet, in millimetres: that which makes a dimension's text 3.5 mm.
const PaperPixel = 3.5 / label.TextSize

// Paper is one of [Papers].
type Paper string

// Papers lists the standard sheets.
func Papers() []Paper { return []Paper{"a4", "a3", "letter"} }

var paperSizes = map[Paper]r2.Vec{"a4": {X: 297, Y: 210}, "a3": {X: 420, Y: 297}, "letter": {X: 279.4, Y: 215.9}}

// Title is the name as it is printed.
func (p Paper) Title() string { return strings.ToUpper(string(p[:1])) + string(p[1:]) }

// Scale is the size on paper over the true size.
type Scale float64

// ParseScale reads "1:2", "5:1" or "1/2".
func ParseScale(text string) (Scale, error) {
	const most = 1e6
	parts := strings.FieldsFunc(strings.ReplaceAll(text, ",", "."), func(c rune) bool { return c == ':' || c == '/' })
	var terms []float64
	for _, part := range parts {
		if term, err := strconv.ParseFloat(strings.TrimSpace(part), 64); err == nil && term >= 1/most && term <= most {
			terms = append(terms, term)
		}
	}
	if len(parts) != 2 || len(terms) != 2 {
		return 0, errors.New("a scale is two positive numbers, such as 1:2 or 5:1")
	}
	return Scale(terms[0] / terms[1]), nil
}

func (s Scale) String() string {
	if s < 1 {
		return "1:" + sketch.FormatNumber(float64(1/s))
	}
	return sketch.FormatNumber(float64(s)) + ":1"
}

// standardScale is the largest of ISO 5455, 1, 2 or 5 times a power of ten, that is at most a given one.
func standardScale(most Scale) Scale {
	decade := math.Pow(10, math.Floor(math.Log10(float64(most))+geom.Rounding))
	for _, step := range [...]float64{5, 2} {
		if step*decade <= float64(most)*(1+geom.Rounding) {
			return Scale(step * decade)
		}
	}
	return Scale(decade)
}

// Page says how to put a drawing on a standard sheet.
type Page struct {
	Paper       Paper
	Scale       Scale // zero for the largest standard one that fits
	Title, Date string
}

// In logical pixels.
const (
	paperBorder = 10 / PaperPixel
	blockRow    = 8 / PaperPixel
	blockWidth  = 130 / PaperPixel
)

// OnPage builds a scene that fills a sheet, landscape or upright, with a frame and a title block. It returns the scale too.
func OnPage(in scene.Input, page Page) (*display.List, Scale, error) {
	sheet, known := paperSizes[page.Paper]
	if !known {
		return nil, 0, fmt.Errorf("unknown paper %.40q; use a4, a3 or letter", page.Paper)
	}
	const padding, tries, largest = 3 / PaperPixel, 12, 1000
	sheet = r2.Scale(1/PaperPixel, sheet)
	in.View.Size, in.View.Scale = sheet, 1000
	in.View = scene.FitWithin(in.View, r2.Vec{}, false, in.Sketch)
	camera, trueZoom := in.View.Camera(), in.Sketch.Unit().Millimetres()/PaperPixel
	extent, fitted := camera.Extent(in.Sketch.Shown()), in.View.Zoom
	scale := page.Scale
	if scale == 0 {
		if scale = 1; extent != geom.NoBox && geom.Diagonal(extent) > 0 {
			scale = standardScale(Scale(min(largest, sheet.X/max(extent.Size().X, extent.Size().Y)*fitted/trueZoom)))
		}
	}
	for range tries {
		in.View.Zoom, in.View.Size = float64(scale)*trueZoom, r2.Vec{X: 3 * sheet.X, Y: 3 * sheet.X}
		b := &Builder{Context: scene.Context{Paper: true}}
		ink := inkOf(b.Build(in))
		if extent != geom.NoBox {
			ink = geom.Union(ink, geom.BoxAt(r2.Scale(0.5, in.View.Size), r2.Scale(in.View.Zoom/fitted/2, extent.Size()))) // more than the view holds
		}
		for _, size := range [...]r2.Vec{sheet, {X: sheet.Y, Y: sheet.X}} {
			room := r2.Box{Min: r2.Vec{X: paperBorder, Y: paperBorder}, Max: r2.Sub(size, r2.Vec{X: paperBorder, Y: paperBorder + 2*blockRow})}
			if spare := r2.Sub(room.Size(), ink.Size()); min(spare.X, spare.Y) >= 2*padding {
				b.List.Frame(r2.Sub(ink.Center(), room.Center()), size)
				page.Scale = scale
				b.titleBlock(page, size)
				return &b.List, scale, nil
			}
		}
		if page.Scale != 0 {
			page.Scale = 0
			_, fits, _ := OnPage(in, page)
			return nil, 0, fmt.Errorf("at %v the drawing does not fit on %s; the largest standard scale that does is %v", scale, page.Paper.Title(), fits)
		}
		scale = standardScale(scale * 0.9)
	}
	return nil, 0, fmt.Errorf("the labels do not fit on %s at any scale; take larger paper, or leave out the dimensions", page.Paper.Title())
}

func (b *Builder) titleBlock(page Page, size r2.Vec) {
	const inset = 2 / PaperPixel
	b.Layer, b.Pen.Frame = display.LayerSheet, r2.Box{Max: size}
	frame, thin := geom.Grown(b.Pen.Frame, -paperBorder), display.Hairline(b.Theme.Ink)
	b.Outline(thin, frame.Vertices()...)
	corner := r2.Sub(frame.Max, r2.Vec{X: blockWidth, Y: 2 * blockRow})
	cell := func(row, from, to float64, text string) {
		box := r2.Box{Min: r2.Add(corner, r2.Vec{X: from * blockWidth, Y: row * blockRow}), Max: r2.Add(corner, r2.Vec{X: to * blockWidth, Y: (row + 1) * blockRow})}
		b.Outline(thin, box.Vertices()...)
		line := typeface.Set(text)
		for chars := []rune(text); line.Width*label.TextSize > box.Size().X-2*inset && len(chars) > 0; line = typeface.Set(string(chars) + "…") {
			chars = chars[:len(chars)-1]
		}
		if text != "" {
			b.Text(line, r2.Vec{X: box.Min.X + inset + line.Width*label.TextSize/2, Y: box.Center().Y}, label.TextSize, b.Theme.Ink)
		}
	}
	cell(0, 0, 1, page.Title)
	cell(1, 0, 0.32, "Scale "+page.Scale.String())
	cell(1, 0.32, 0.56, "Unit: "+string(b.Sketch.Unit()))
	cell(1, 0.56, 0.74, page.Paper.Title())
	cell(1, 0.74, 1, page.Date)
}
