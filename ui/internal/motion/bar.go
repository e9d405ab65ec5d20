package motion

import (
	"math"

	"strut/sketch"
	"strut/ui/internal/board"
)

// The size of the bar that floats over the canvas while something plays.
const (
	BarWidth  = 480
	BarHeight = 44
)

// The speed runs over so many doublings to either side of the usual.
const speedOctaves = 3

// Bar composes the bar.
func (c *Controls) Bar(p *board.Pen) {
	p.Box(p.Bounds(), board.Fill{Color: p.Panel, Edge: p.Outline, Radius: 10})
	row := p.Bounds().Inset(8, 8)
	for _, b := range []board.Button{c.PauseButton(), c.PlayButton()} {
		b.Name, b.Label, b.Look = b.Label, "", board.Flat
		p.Button(row.CutLeft(b.Width()), b)
		row.CutLeft(2)
	}
	for _, b := range []board.Button{c.GIFButton(), c.KeepButton()} {
		p.Button(row.CutRight(b.Width()), b)
		row.CutRight(6)
	}
	row.CutLeft(8)
	p.Text(row.CutLeft(42), "Speed", p.Small())
	p.Text(row.CutRight(42).Shift(4, 0), sketch.FormatNumber(math.Round(c.Speed*100)/100)+"×", p.Small())
	p.Slider(row, "Speed", (math.Log2(c.Speed)/speedOctaves+1)/2, func(fraction float64) {
		c.Speed = math.Exp2(math.Round((2*fraction-1)*speedOctaves*2) / 2)
		c.host.Changed()
	}, nil)
}
