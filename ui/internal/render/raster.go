// Package render turns scenes into pixels, SVG, PDF and animated GIF.
package render

import (
	"encoding/binary"
	"image"
	"image/color"
	"math"
	"runtime"
	"slices"
	"sync"
	"unsafe"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/ui/internal/scene/display"
)

// Raster draws scenes into one reused image. The zero Raster is ready. It serves one goroutine at a time.
type Raster struct {
	image *image.RGBA
	bands []*band
}

// Draw returns the scene at device resolution (View.Pixels), valid until the next call.
func (r *Raster) Draw(s *display.List) *image.RGBA {
	const mostBands, leastRows = 4, 200
	width, height := s.View.Pixels()
	if r.image == nil || r.image.Rect.Dx() != width || r.image.Rect.Dy() != height {
		var old []byte
		if r.image != nil {
			old = r.image.Pix[:0]
		}
		n := 4 * width * height
		r.image = &image.RGBA{Pix: slices.Grow(old, n)[:n], Stride: 4 * width, Rect: image.Rect(0, 0, width, height)}
	}
	pixels := unsafe.Slice((*pixel)(unsafe.Pointer(&r.image.Pix[0])), width*height)

	count := max(1, min(runtime.GOMAXPROCS(0), mostBands, height/leastRows))
	for len(r.bands) < count {
		r.bands = append(r.bands, new(band))
	}
	var others sync.WaitGroup
	for i, b := range r.bands[:count] {
		b.pixels, b.width, b.scale = pixels, width, s.View.Scale
		b.top, b.bottom = height*i/count, height*(i+1)/count
		if i < count-1 {
			others.Go(func() { b.draw(s) })
		} else {
			b.draw(s)
		}
	}
	others.Wait()
	return r.image
}

// pixel is the four bytes of an opaque colour, as they lie in an image.
type pixel uint32

// paint is a colour with an opacity from 0 to 256.
type paint struct {
	pixel
	opacity uint32
}

func paintOf(c color.NRGBA) paint {
	return paint{pixel(binary.NativeEndian.Uint32([]byte{c.R, c.G, c.B, 255})), uint32(c.A) + uint32(c.A)>>7}
}

// over blends two channels at a time; alpha is from 0 to 256.
func (p pixel) over(under pixel, alpha uint32) pixel {
	const lanes = 0x00ff00ff
	even := (uint32(p)&lanes*alpha + uint32(under)&lanes*(256-alpha)) >> 8 & lanes
	odd := (uint32(p)>>8&lanes*alpha + uint32(under)>>8&lanes*(256-alpha)) &^ lanes
	return pixel(even | odd)
}

// cover paints a pixel of which a fraction is covered.
func (p paint) cover(at *pixel, fraction float64) {
	if fraction >= 1 {
		*at = p.over(*at, p.opacity)
	} else if fraction > 0 {
		*at = p.over(*at, uint32(fraction*float64(p.opacity)))
	}
}

// fill paints a run of pixels, most of which are usually alike.
func (p paint) fill(run []pixel) {
	if p.opacity == 256 {
		for i := range run {
			run[i] = p.pixel
		}
		return
	}
	var was, becomes pixel
	for i, under := range run {
		if under != was {
			was, becomes = under, p.over(under, p.opacity)
		}
		run[i] = becomes
	}
}

// band draws some rows of the image. Bands share nothing else, so they run side by side.
type band struct {
	pixels             []pixel
	width, top, bottom int
	scale              float64

	masks   map[maskKey]*mask
	scanner display.Scanner
}

func (b *band) row(y int) []pixel { return b.pixels[y*b.width : (y+1)*b.width] }

// cut returns the pixels, from first up to end and within limits, whose centres are between two coordinates.
func cut(low, high float64, least, most int) (first, end int) {
	first, end = least, most
	if low > float64(least) {
		if low > float64(most) {
			return most, most
		}
		first = int(low + 0.5)
	}
	if high < float64(most) {
		if high < float64(least) {
			return first, first
		}
		end = max(first, int(high+0.5))
	}
	return first, end
}

func (b *band) rows(low, high float64) (first, end int)    { return cut(low, high, b.top, b.bottom) }
func (b *band) columns(low, high float64) (first, end int) { return cut(low, high, 0, b.width) }

func (b *band) draw(s *display.List) {
	paintOf(s.Background).fill(b.row(b.top))
	for y := b.top + 1; y < b.bottom; y++ {
		copy(b.row(y), b.row(b.top))
	}
	for i := range s.Items {
		it := &s.Items[i]
		p, at, half := paintOf(it.Color), r2.Scale(b.scale, it.A), it.Width*b.scale/2
		switch it.Form {
		case display.FormLine:
			b.line(at, r2.Scale(b.scale, it.B), half, it.Dashed, p)
		case display.FormArc:
			b.arc(at, it, p)
		case display.FormCubic:
			b.cubic(s.Cubics[it.Index], it, p)
		case display.FormDot:
			b.stamp(maskKey{form: it.Form, size: float32(math.Round(it.Radius*b.scale*8) / 8), half: float32(half)}, at, p)
		case display.FormSymbol:
			b.stamp(maskKey{form: it.Form, symbol: it.Symbol, size: float32(it.Radius * b.scale), half: float32(half)}, at, p)
		case display.FormText:
			b.text(at, it, p)
		case display.FormBox:
			b.box(at, r2.Scale(b.scale, it.B), it.Radius*b.scale, half, p)
		case display.FormArrowhead:
			b.triangle(it.Corners(), p)
		case display.FormRegion:
			// Strokes lie over the edges of regions, which therefore need no smoothing.
			b.scanner.Scan(&s.Regions[it.Index], b.scale, b.width, b.top, b.bottom, func(y, x0, x1 int) { p.fill(b.row(y)[x0:x1]) })
		}
	}
}
