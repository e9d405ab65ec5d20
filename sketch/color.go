package sketch

import (
	"encoding/json"
	"fmt"
	"image/color"
	"math"
	"strconv"
	"strings"
)

// Color is an index from 1 to 255 in the palette of CAD programs, or a true colour from [RGB]. Zero is none.
// Cutters go by the index, so one is never turned into the other.
type Color int32

// Ink is the index that is black on white and white on black.
const Ink Color = 7

const trueColor Color = 1 << 24

// RGB returns a true colour.
func RGB(red, green, blue uint8) Color {
	return trueColor | Color(red)<<16 | Color(green)<<8 | Color(blue)
}

// IsTrue reports whether the colour is given by its components.
func (c Color) IsTrue() bool { return c&trueColor != 0 }

var firstColors = [...]Color{0, 0xff0000, 0xffff00, 0x00ff00, 0x00ffff, 0x0000ff, 0xff00ff, 0, 0x808080, 0xc0c0c0}

// OnPaper returns the colour as it is printed on white.
func (c Color) OnPaper() color.NRGBA {
	const firstGrey = 250
	switch {
	case c.IsTrue():
	case int(c) < len(firstColors):
		c = firstColors[c]
	case c >= firstGrey:
		c = 0x010101 * [...]Color{0x33, 0x50, 0x69, 0x82, 0xbe, 0xff}[c-firstGrey]
	default: // 24 hues, each in five shades, each full and pale
		hue, shade, depth := float64(c/10-1)/4, [...]float64{255, 204, 153, 127, 76}[c%10/2], 1-float64(c%2)/2
		component := func(offset float64) uint8 {
			k := math.Mod(offset+hue, 6)
			return uint8(shade * (1 - depth*max(0, min(k, 4-k, 1))))
		}
		c = RGB(component(5), component(3), component(1))
	}
	return color.NRGBA{R: uint8(c >> 16), G: uint8(c >> 8), B: uint8(c), A: 255}
}

// Index returns the colour itself if it is an index, and otherwise the nearest one.
func (c Color) Index() Color {
	if !c.IsTrue() {
		return c
	}
	want, best, least := c.OnPaper(), Ink, math.Inf(1)
	for index := Color(1); index < 256; index++ {
		p := index.OnPaper()
		if gap := math.Hypot(math.Hypot(float64(p.R)-float64(want.R), float64(p.G)-float64(want.G)), float64(p.B)-float64(want.B)); gap < least {
			best, least = index, gap
		}
	}
	return best
}

// Hex writes the colour on paper as #rrggbb.
func (c Color) Hex() string {
	p := c.OnPaper()
	return fmt.Sprintf("#%02x%02x%02x", p.R, p.G, p.B)
}

// MarshalJSON writes an index as a number, and a true colour as "#rrggbb".
func (c Color) MarshalJSON() ([]byte, error) {
	if c.IsTrue() {
		return json.Marshal(c.Hex())
	}
	return json.Marshal(int(c))
}

// UnmarshalJSON reads either, and takes anything else as no colour.
func (c *Color) UnmarshalJSON(data []byte) error {
	text := strings.Trim(string(data), `"`)
	digits, isHex := strings.CutPrefix(text, "#")
	if components, err := strconv.ParseUint(digits, 16, 24); isHex && len(digits) == 6 && err == nil {
		*c = trueColor | Color(components)
	} else if index, err := strconv.ParseUint(text, 10, 8); err == nil {
		*c = Color(index)
	}
	return nil
}
