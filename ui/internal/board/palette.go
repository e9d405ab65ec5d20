package board

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
)

// Palette holds the colours of everything around the canvas.
type Palette struct {
	Dark                 bool
	Panel, Card          color.NRGBA // backgrounds
	Rule, Outline        color.NRGBA // lines between areas, and around controls
	Ink, Muted, Faint    color.NRGBA // text: ordinary, secondary, disabled
	Accent, OnAccent     color.NRGBA
	Good, Warning, Alarm color.NRGBA
}

// NewPalette returns the light or the dark colours.
func NewPalette(dark bool) Palette {
	if dark {
		return Palette{
			Dark: true, Panel: rgb(0x22262d), Card: rgb(0x2b3038), Rule: rgb(0x383e48), Outline: rgb(0x4a515d),
			Ink: rgb(0xe4e7ec), Muted: rgb(0xa0a8b5), Faint: rgb(0x69717e), Accent: rgb(0x6aa9ff), OnAccent: rgb(0x0e1a2b),
			Good: rgb(0x5cc98a), Warning: rgb(0xf0b13e), Alarm: rgb(0xff7369),
		}
	}
	return Palette{
		Panel: rgb(0xf4f5f7), Card: rgb(0xffffff), Rule: rgb(0xdcdfe5), Outline: rgb(0xc8cdd6),
		Ink: rgb(0x1f242c), Muted: rgb(0x5f6876), Faint: rgb(0xadb4bf), Accent: rgb(0x1b66d6), OnAccent: rgb(0xffffff),
		Good: rgb(0x1c8549), Warning: rgb(0xb06f00), Alarm: rgb(0xd02f26),
	}
}

func rgb(hex uint32) color.NRGBA {
	return color.NRGBA{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: 0xff}
}

// Body is the font of ordinary text.
func (p *Palette) Body() Font { return Font{Color: p.Ink} }

// Small is the font of secondary text.
func (p *Palette) Small() Font { return Font{Color: p.Muted, Size: 12} }

// Mix returns the opaque colour a fraction of the way from a to b.
func Mix(a, b color.NRGBA, fraction float32) color.NRGBA {
	mix := func(x, y uint8) uint8 { return uint8(float32(x) + (float32(y)-float32(x))*fraction) }
	return color.NRGBA{R: mix(a.R, b.R), G: mix(a.G, b.G), B: mix(a.B, b.B), A: 0xff}
}

// Fade returns the colour with an opacity from 0 to 1.
func Fade(c color.NRGBA, opacity float32) color.NRGBA {
	c.A = uint8(255 * opacity)
	return c
}

// Theme dresses Fyne's own widgets (menus, text fields, the file chooser) in the palette.
func (p Palette) Theme() fyne.Theme { return paletteTheme{theme.DefaultTheme(), p} }

type paletteTheme struct {
	fyne.Theme
	palette Palette
}

func (t paletteTheme) Color(name fyne.ThemeColorName, _ fyne.ThemeVariant) color.Color {
	p := t.palette
	switch name {
	case theme.ColorNameBackground, theme.ColorNameOverlayBackground:
		return p.Panel
	case theme.ColorNameMenuBackground, theme.ColorNameInputBackground:
		return p.Card
	case theme.ColorNameButton, theme.ColorNameSeparator:
		return p.Rule
	case theme.ColorNameInputBorder:
		return p.Outline
	case theme.ColorNameForeground:
		// Menus draw their keys with the low byte of 0.95 times this alpha, which for 0xffff is all but invisible.
		r, g, b, _ := p.Ink.RGBA()
		return color.RGBA64{R: uint16(r), G: uint16(g), B: uint16(b), A: 65390}
	case theme.ColorNamePlaceHolder, theme.ColorNameDisabled:
		return Mix(p.Faint, p.Muted, 0.3)
	case theme.ColorNamePrimary, theme.ColorNameHyperlink:
		return p.Accent
	case theme.ColorNameForegroundOnPrimary:
		return p.OnAccent
	case theme.ColorNameSelection, theme.ColorNameFocus:
		return Fade(p.Accent, 0.25)
	}
	if p.Dark {
		return t.Theme.Color(name, theme.VariantDark)
	}
	return t.Theme.Color(name, theme.VariantLight)
}

func (t paletteTheme) Size(name fyne.ThemeSizeName) float32 {
	switch name {
	case theme.SizeNameText:
		return TextSize
	case theme.SizeNameInnerPadding:
		return 5
	case theme.SizeNamePadding:
		return 2
	case theme.SizeNameInlineIcon:
		return 18
	}
	return t.Theme.Size(name)
}
