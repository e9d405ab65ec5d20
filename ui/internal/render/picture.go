package render

import (
	"errors"
	"image"
	"image/png"
	"io"
	"math"
	"strconv"
	"strings"

	"golang.org/x/image/draw"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/engine"
	"strut/sketch"
	"strut/ui/internal/scene"
	"strut/ui/internal/scene/camera"
	"strut/ui/internal/scene/compose"
	"strut/ui/internal/scene/display"
)

// Picture is a sketch to export.
type Picture struct {
	Sketch     *sketch.Sketch
	Report     *engine.Report // for diagnosis colours and relation symbols; nil for plain ink
	Dimensions bool           // and the names that people chose
	Theme      *scene.Theme   // nil for light
	Yaw, Pitch float64        // the camera on a space frame; both zero for the usual one
	Traces     [][]r3.Vec
	Forces     *engine.Statics
	Page       compose.Page // with no Paper, the picture is cut to what is drawn
}

var errNoSketch = errors.New("there is no sketch to draw")

func (p Picture) input() scene.Input {
	diagnosed := p.Report != nil
	return scene.Input{
		Sketch: p.Sketch, Report: p.Report, Theme: p.Theme, Traces: p.Traces, Forces: p.Forces,
		View: camera.View{Yaw: p.Yaw, Pitch: p.Pitch},
		Show: scene.Options{
			Dimensions: p.Dimensions, Names: p.Dimensions && p.Page.Paper == "",
			Serials: true, Diagnosis: diagnosed, Points: diagnosed, Symbols: diagnosed && p.Dimensions,
		},
	}
}

// Layout returns the scene for a vector format, and the millimetres to one of its pixels.
func (p Picture) Layout() (s *display.List, millimetres float64, err error) {
	if p.Sketch == nil {
		return nil, 0, errNoSketch
	} else if p.Page.Paper != "" {
		s, _, err = compose.OnPage(p.input(), p.Page)
		return s, compose.PaperPixel, err
	}
	s = compose.Sheet(p.input())
	return s, p.Sketch.Unit().Millimetres() / s.View.Zoom, nil
}

// PNG writes the picture, at two pixels to a logical one unless that would be very large.
func PNG(w io.Writer, p Picture) error {
	const mostPixels = 24e6
	if p.Sketch == nil || p.Page.Paper != "" {
		s, _, err := p.Layout()
		if err != nil {
			return err
		}
		s.View.Scale = 2
		return png.Encode(w, new(Raster).Draw(s))
	}
	in := p.input()
	in.View.Scale = 2
	s := compose.Sheet(in)
	if 4*s.View.Size.X*s.View.Size.Y > mostPixels {
		in.View.Scale = 1
		s = compose.Sheet(in)
	}
	return png.Encode(w, new(Raster).Draw(s))
}

// Reduced paints a scene as large as fits in so many device pixels.
func Reduced(s *display.List, width, height int) *image.RGBA {
	// Painted at once, its hairlines and text would be lost.
	const oversampling = 2
	fit := min(float64(width)/s.View.Size.X, float64(height)/s.View.Size.Y)
	large := *s
	large.View.Scale = oversampling * fit
	painted := new(Raster).Draw(&large)
	small := image.NewRGBA(image.Rect(0, 0, max(1, painted.Rect.Dx()/oversampling), max(1, painted.Rect.Dy()/oversampling)))
	draw.BiLinear.Scale(small, small.Rect, painted, painted.Rect, draw.Src, nil)
	return small
}

// Thumbnail returns a small new picture of a figure, of that many device pixels. It is safe on any goroutine.
func Thumbnail(s *sketch.Sketch, theme *scene.Theme, width, height int) *image.RGBA {
	scale := max(1, math.Floor(float64(min(width, height))/100))
	view := camera.NewView(0, 0).Resize(float64(width)/scale, float64(height)/scale, scale)
	in := scene.Input{Sketch: s, Theme: theme, View: scene.FitWithin(view, r2.Vec{X: 9, Y: 9}, false, s), Show: scene.Options{Points: true}}
	return new(Raster).Draw(new(compose.Builder).Build(in))
}

// number writes a coordinate of a scene without an exponent, which PDF does not allow.
func number(x float64) string {
	decimals := 5
	if size := math.Abs(x); size > 1e-12 && size < 1e-2 {
		decimals = 12
	}
	text := strings.TrimSuffix(strings.TrimRight(strconv.FormatFloat(x, 'f', decimals, 64), "0"), ".")
	if text == "-0" {
		return "0"
	}
	return text
}

func pair(p r2.Vec) string { return number(p.X) + " " + number(p.Y) }

// polylines returns the straight pieces of a line, arrowhead, symbol or region, and whether they are filled.
func polylines(s *display.List, it *display.Item) (lines [][]r2.Vec, filled bool) {
	switch it.Form {
	case display.FormLine:
		return [][]r2.Vec{{it.A, it.B}}, false
	case display.FormArrowhead:
		corners := it.Corners()
		return [][]r2.Vec{corners[:]}, true
	case display.FormRegion:
		for polygon := range s.Regions[it.Index].Polygons() {
			lines = append(lines, polygon)
		}
		return lines, true
	}
	for _, stroke := range it.Symbol.Strokes() {
		placed := make([]r2.Vec, len(stroke))
		for i, p := range stroke {
			placed[i] = r2.Add(it.A, r2.Scale(it.Radius, p))
		}
		lines = append(lines, placed)
	}
	return lines, false
}

// dashPattern is the dash and the gap of a stroke with round ends.
func dashPattern(it *display.Item) string {
	dash := max(0, display.DashLength-it.Width/2)
	return number(dash) + " " + number(display.DashPeriod-dash)
}

// dashPhase is how far into that pattern a stroke starts.
func dashPhase(it *display.Item) float64 {
	if it.Form != display.FormCubic {
		return 0
	}
	return it.From
}
