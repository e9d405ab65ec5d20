package board

import (
	"cmp"
	"image/color"

	"fyne.io/fyne/v2"
)

// Sizes that controls share.
const (
	ButtonHeight = 28
	FieldHeight  = 28
	radius       = 6
	iconSize     = 16
)

// Look is how much a button stands out.
type Look uint8

// The looks, from a bare label to a filled button.
const (
	Plain    Look = iota // outlined
	Flat                 // no outline until the pointer arrives
	Link                 // flat, in the accent colour
	Selected             // switched on
	Primary              // the suggested choice
)

// Button is a label, an icon or both. Without a Tap it is disabled.
type Button struct {
	Label, Icon string
	// Name defaults to the label, or else the icon.
	Name, Tip  string
	Look       Look
	IconSize   float32
	Tap, Point func()
}

// If returns the button, disabled unless the condition holds.
func (b Button) If(enabled bool) Button {
	if !enabled {
		b.Tap = nil
	}
	return b
}

// On returns the button, looking switched on if the condition holds.
func (b Button) On(on bool) Button {
	if on {
		b.Look = Selected
	}
	return b
}

// Width is the room that the button needs.
func (b Button) Width() float32 {
	if b.Label == "" {
		return ButtonHeight
	}
	width := Font{}.Width(b.Label) + 20
	if b.Icon != "" {
		width += iconSize + 4
	}
	return float32(int(width + 1))
}

// lines is the label, wrapped if the button is narrower than it needs.
func (b Button) lines(width float32) []string {
	if b.Width() <= width {
		return []string{b.Label}
	}
	return Font{}.Wrap(b.Label, width-20)
}

// Button draws a button over an area.
func (p *Pen) Button(r Rect, b Button) {
	hover := p.Target(r, Target{Name: cmp.Or(b.Name, b.Label, b.Icon), Tip: b.Tip, Tap: b.Tap, Point: b.Point})
	fill, ink := p.buttonColors(b, hover && b.Tap != nil)
	if fill.Color.A > 0 || fill.Edge.A > 0 {
		p.Box(r, fill)
	}
	if b.Label == "" {
		p.Icon(r, b.Icon, cmp.Or(b.IconSize, iconSize), ink)
		return
	}
	font := Font{Color: ink}
	if lines := b.lines(r.W); len(lines) > 1 && r.H > ButtonHeight {
		for i, line := range lines {
			p.Text(Rect{r.X + 10, r.Y + float32(i)*font.LineHeight(), r.W - 20, ButtonHeight}, line, font)
		}
		return
	}
	r = r.Centered(min(r.W-8, b.Width()-20), r.H)
	if b.Icon != "" {
		p.Icon(r.CutLeft(iconSize+4).Shift(-3, 0), b.Icon, iconSize, ink)
	}
	p.Text(r, b.Label, font)
}

func (p *Pen) buttonColors(b Button, hover bool) (Fill, color.NRGBA) {
	fill, ink := Fill{Radius: radius}, p.Ink
	if b.Tap == nil && b.Look == Primary {
		b.Look = Plain
	}
	switch b.Look {
	case Plain:
		fill.Color, fill.Edge = p.Card, p.Outline
	case Link:
		ink = p.Accent
	case Selected:
		fill.Color, ink = Mix(p.Panel, p.Accent, 0.18), p.Accent
	case Primary:
		fill.Color, ink = p.Accent, p.OnAccent
	}
	if hover {
		fill.Color = Mix(cmp.Or(fill.Color, p.Panel), p.Ink, 0.09)
	}
	if b.Tap == nil {
		ink = p.Faint
	}
	return fill, ink
}

// Check draws a check box with its label.
func (p *Pen) Check(r Rect, label string, on bool, toggle func()) {
	r.W = min(r.W, 28+Font{}.Width(label))
	fill := Fill{Color: p.Card, Edge: p.Faint, Radius: 4}
	if p.Target(r, Target{Name: label, Tap: toggle}) {
		fill.Edge = p.Accent
	}
	box := r.CutLeft(16).Centered(16, 16)
	if on {
		p.Box(box, Fill{Color: p.Accent, Radius: 4})
		p.Icon(box, Tick, 14, p.OnAccent)
	} else {
		p.Box(box, fill)
	}
	r.CutLeft(8)
	p.Text(r, label, Font{Color: p.Ink})
}

// Slider draws a slider whose knob is at a fraction of its length.
func (p *Pen) Slider(r Rect, name string, fraction float64, slide func(fraction float64), drop func()) {
	const knob = 14
	track := r.Centered(r.W-knob, 4)
	hover := p.Target(r, Target{Name: name, Drop: drop, Nudge: func(share float64) { slide(min(1, max(0, fraction+share))) }, Slide: func(at fyne.Position) {
		slide(float64(min(1, max(0, (at.X-track.X)/track.W))))
	}})
	p.Meter(track, fraction, p.Accent)
	fill := Fill{Color: p.Card, Edge: p.Accent, Radius: knob / 2}
	if hover {
		fill.Color = p.Accent
	}
	p.Box(Rect{track.X + clamp(fraction)*track.W - knob/2, track.Y + 2 - knob/2, knob, knob}, fill)
}

// Meter draws a bar that is filled to a fraction of its length.
func (p *Pen) Meter(r Rect, fraction float64, ink color.NRGBA) {
	p.Box(r, Fill{Color: Fade(p.Ink, 0.14), Radius: r.H / 2})
	if r.W *= clamp(fraction); r.W >= 1 {
		p.Box(r, Fill{Color: ink, Radius: r.H / 2})
	}
}

// clamp keeps a fraction within 0 and 1, and takes NaN as 0.
func clamp(fraction float64) float32 {
	if fraction > 0 {
		return float32(min(1, fraction))
	}
	return 0
}

// Row makes a line of a list answer the pointer, and shades it when pointed at or chosen.
func (p *Pen) Row(r Rect, t Target, chosen bool) (hover bool) {
	hover = p.Target(r, t)
	if chosen {
		p.Box(r, Fill{Color: Fade(p.Accent, 0.16), Radius: radius})
	} else if hover {
		p.Box(r, Fill{Color: Fade(p.Ink, 0.07), Radius: radius})
	}
	return hover
}
