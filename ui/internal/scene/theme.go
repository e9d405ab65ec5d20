package scene

import (
	"image/color"
	"math"

	"strut/sketch"
)

// Theme is the colours of the canvas.
type Theme struct {
	Background           color.NRGBA
	Grid, GridMajor      color.NRGBA
	Axis                 color.NRGBA
	Ink                  color.NRGBA // determined geometry
	Movable              color.NRGBA
	Redundant            color.NRGBA
	Conflict             color.NRGBA
	Dimension            color.NRGBA // dimensions and relation symbols
	Muted                color.NRGBA // references, names and geometry without a verdict yet
	Badge                color.NRGBA // behind a relation symbol
	Selected             color.NRGBA
	Lit                  color.NRGBA // the glow of what is hovered or pointed at
	Shade                color.NRGBA // closed regions
	Ghost                color.NRGBA
	Trace                color.NRGBA // traces and velocity arrows
	Load                 color.NRGBA
	Tension, Compression color.NRGBA
	Guide                color.NRGBA   // guides, snap marks, cues and helper curves
	Parts                []color.NRGBA // tints of rigid parts, used in turn
}

func rgb(hex uint32) color.NRGBA {
	return color.NRGBA{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: 255}
}

// Faded scales a colour's opacity.
func Faded(c color.NRGBA, opacity float64) color.NRGBA {
	c.A = uint8(float64(c.A) * opacity)
	return c
}

// Mixed goes from one colour a fraction of the way to another, and keeps the first's opacity.
func Mixed(from, to color.NRGBA, t float64) color.NRGBA {
	mix := func(a, b uint8) uint8 { return uint8(float64(a) + t*(float64(b)-float64(a)) + 0.5) }
	return color.NRGBA{R: mix(from.R, to.R), G: mix(from.G, to.G), B: mix(from.B, to.B), A: from.A}
}

// Opaque is a translucent colour as it looks on the background, so that overlaps do not darken.
func (t *Theme) Opaque(c color.NRGBA) color.NRGBA { return Mixed(t.Background, c, float64(c.A)/255) }

// Legible is a drawing's own colour, made to stand out from the background. Black, white and none are ink.
func (t *Theme) Legible(own sketch.Color) color.NRGBA {
	const leastContrast = 0.3
	lightness := func(c color.NRGBA) float64 { return (0.3*float64(c.R) + 0.59*float64(c.G) + 0.11*float64(c.B)) / 255 }
	c := own.OnPaper()
	if c == rgb(0) || c == rgb(0xffffff) {
		return t.Ink
	}
	return Mixed(c, t.Ink, max(0, leastContrast-math.Abs(lightness(c)-lightness(t.Background))))
}

// Light returns the theme of ink on white paper.
func Light() *Theme { return &light }

// Dark returns the theme of pale lines on slate.
func Dark() *Theme { return &dark }

var light = Theme{
	Background: rgb(0xffffff), Grid: rgb(0xf3f5f8), GridMajor: rgb(0xe6eaf0), Axis: rgb(0xbcc5d1),
	Ink: rgb(0x171c24), Movable: rgb(0x1668dc), Redundant: rgb(0xb26a00), Conflict: rgb(0xd4202c),
	Dimension: rgb(0x414b5a), Muted: rgb(0x6d7888), Badge: rgb(0xdfe4ec),
	Selected: rgb(0x00935c), Lit: Faded(rgb(0x19c2c9), 0.38), Shade: Faded(rgb(0x5d84b8), 0.11),
	Ghost: Faded(rgb(0x8a3ffc), 0.75), Trace: rgb(0xc0269a), Guide: rgb(0x0b8793),
	Load: rgb(0x6b3fd4), Tension: rgb(0x0072b2), Compression: rgb(0xd55e00),
	Parts: []color.NRGBA{rgb(0xf2a93b), rgb(0x36b37e), rgb(0xa06cf0), rgb(0xef6fa7), rgb(0x27b5d6), rgb(0xa3b81e)},
}

var dark = Theme{
	Background: rgb(0x171a20), Grid: rgb(0x1d2128), GridMajor: rgb(0x262b34), Axis: rgb(0x454e5c),
	Ink: rgb(0xe9edf3), Movable: rgb(0x58a6ff), Redundant: rgb(0xf0b03c), Conflict: rgb(0xff6369),
	Dimension: rgb(0xb7c0cd), Muted: rgb(0x8d98a8), Badge: rgb(0x323945),
	Selected: rgb(0x3ddc97), Lit: Faded(rgb(0x2fd5dc), 0.36), Shade: Faded(rgb(0x7fa7dd), 0.11),
	Ghost: Faded(rgb(0xbe95ff), 0.8), Trace: rgb(0xf472d0), Guide: rgb(0x3fcbd6),
	Load: rgb(0xb79bff), Tension: rgb(0x56b4e9), Compression: rgb(0xff9a52),
	Parts: light.Parts,
}
