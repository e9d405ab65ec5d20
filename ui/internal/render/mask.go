package render

import (
	"image"
	"math"

	"github.com/go-text/typesetting/font/opentype"
	"golang.org/x/image/vector"
	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch/geom"
	"strut/ui/internal/scene/display"
	"strut/ui/internal/scene/typeface"
)

// phases is how many positions within a pixel a mask is kept for, each way.
const phases = 4

// maskKey is all that decides the look of a dot, a symbol or a glyph, in device pixels.
type maskKey struct {
	glyph          *typeface.Glyph
	size, half     float32
	form           display.Form
	symbol         display.Symbol
	phaseX, phaseY uint8
}

// mask is the coverage of a small shape, placed relative to the pixel that holds its origin.
type mask = image.Alpha

// mostMasks bounds a band's cache.
const mostMasks = 8192

// stamp paints a cached shape with its origin at a place.
func (b *band) stamp(key maskKey, at r2.Vec, p paint) {
	if extent := 2*float64(key.size+key.half) + 2; at.Y+extent < float64(b.top) || at.Y-extent > float64(b.bottom) {
		return
	}
	x, y := int(math.Floor(at.X*phases+0.5)), int(math.Floor(at.Y*phases+0.5))
	key.phaseX, key.phaseY = uint8(x&(phases-1)), uint8(y&(phases-1))
	m := b.masks[key]
	if m == nil {
		if b.masks == nil || len(b.masks) >= mostMasks {
			b.masks = map[maskKey]*mask{}
		}
		m = key.render()
		b.masks[key] = m
	}
	origin := image.Pt((x-int(key.phaseX))/phases, (y-int(key.phaseY))/phases)
	area := m.Rect.Add(origin).Intersect(image.Rect(0, b.top, b.width, b.bottom))
	for y := area.Min.Y; y < area.Max.Y; y++ {
		run := b.row(y)[area.Min.X:area.Max.X]
		for i, alpha := range m.Pix[m.PixOffset(area.Min.X-origin.X, y-origin.Y):][:len(run)] {
			if alpha != 0 {
				run[i] = p.over(run[i], (uint32(alpha)+uint32(alpha)>>7)*p.opacity>>8)
			}
		}
	}
}

// text paints glyphs on a baseline of whole pixels, which keeps them sharp.
func (b *band) text(at r2.Vec, it *display.Item, p paint) {
	em := it.Radius * b.scale
	for _, g := range it.Text.Glyphs {
		b.stamp(maskKey{form: display.FormText, glyph: g.Glyph, size: float32(em)}, r2.Vec{X: at.X + g.X*em, Y: math.Round(at.Y - g.Y*em)}, p)
	}
}

func (k maskKey) render() *mask {
	origin := r2.Vec{X: float64(k.phaseX) / phases, Y: float64(k.phaseY) / phases}
	if k.form == display.FormText {
		return glyphMask(k.glyph, k.size, float32(origin.X))
	}
	size, half := float64(k.size), float64(k.half)
	n := int(size*1.1+half) + 2
	m := image.NewAlpha(image.Rect(-n, -n, n+1, n+1))
	for y := -n; y <= n; y++ {
		for x := -n; x <= n; x++ {
			at := r2.Sub(r2.Vec{X: float64(x) + 0.5, Y: float64(y) + 0.5}, origin)
			outside := r2.Norm(at) - size
			if k.form == display.FormSymbol {
				outside = size*strokeDistance(k.symbol.Strokes(), r2.Scale(1/size, at)) - half
			} else if half > 0 {
				outside = math.Abs(outside) - half
			}
			m.Pix[m.PixOffset(x, y)] = uint8(255 * max(0, min(1, 0.5-outside)))
		}
	}
	return m
}

func strokeDistance(strokes [][]r2.Vec, p r2.Vec) float64 {
	least := math.Inf(1)
	for _, stroke := range strokes {
		for i, a := range stroke[:len(stroke)-1] {
			least = min(least, geom.Distance(p, geom.Join(a, stroke[i+1]).Nearest(p)))
		}
	}
	return least
}

func glyphMask(g *typeface.Glyph, em, shift float32) *mask {
	var bounds image.Rectangle
	for i := range g.Outline {
		for _, p := range g.Outline[i].ArgsSlice() {
			x, y := int(p.X*em+shift), int(-p.Y*em)
			bounds = bounds.Union(image.Rect(x-1, y-1, x+2, y+2))
		}
	}
	m := image.NewAlpha(bounds)
	if bounds.Empty() {
		return m
	}
	r := vector.NewRasterizer(bounds.Dx(), bounds.Dy())
	for n, s := range g.Outline {
		var x, y [3]float32
		for i, p := range s.Args {
			x[i], y[i] = p.X*em+shift-float32(bounds.Min.X), -p.Y*em-float32(bounds.Min.Y)
		}
		switch s.Op {
		case opentype.SegmentOpMoveTo:
			if n > 0 {
				r.ClosePath()
			}
			r.MoveTo(x[0], y[0])
		case opentype.SegmentOpLineTo:
			r.LineTo(x[0], y[0])
		case opentype.SegmentOpQuadTo:
			r.QuadTo(x[0], y[0], x[1], y[1])
		case opentype.SegmentOpCubeTo:
			r.CubeTo(x[0], y[0], x[1], y[1], x[2], y[2])
		}
	}
	r.ClosePath()
	r.Draw(m, bounds, image.Opaque, image.Point{})
	// Unhinted stems straddle pixels and look pale; this gives them back their weight.
	for i, alpha := range m.Pix {
		m.Pix[i] = uint8(255*math.Pow(float64(alpha)/255, 0.8) + 0.5)
	}
	return m
}
