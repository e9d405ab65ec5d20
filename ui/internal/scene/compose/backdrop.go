package compose

import (
	"image/color"
	"math"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch"
	"strut/sketch/geom"
	"strut/ui/internal/scene/camera"
	"strut/ui/internal/scene/display"
	"strut/ui/internal/scene/label"
	"strut/ui/internal/scene/screen"
	"strut/ui/internal/scene/typeface"
)

func (b *Builder) backdrop() {
	space := b.Sketch.Space() == 3
	if b.Show.Grid && space {
		b.floor()
	} else if b.Show.Grid {
		b.grid()
	}
	if !b.Show.Axes {
		return
	}
	k, origin := display.Hairline(b.Theme.Axis), b.At[sketch.Origin]
	if space {
		b.triad()
	} else {
		b.Rule(geom.Join(r2.Vec{Y: origin.Y}, r2.Vec{X: b.Screen.Max.X, Y: origin.Y}), k)
		b.Rule(geom.Join(r2.Vec{X: origin.X}, r2.Vec{X: origin.X, Y: b.Screen.Max.Y}), k)
	}
	b.Dot(origin, 5, display.Stroke(b.Theme.Muted, 1))
	b.Dot(origin, 1.5, display.Fill(b.Theme.Muted))
}

// grid draws a line at every step, and a stronger one at every next power of ten.
func (b *Builder) grid() {
	v := b.View
	step := v.GridStep()
	every := math.Round(math.Pow(10, math.Ceil(math.Log10(step*4))) / step)
	corner, pitch := v.ToWorld(r2.Vec{Y: v.Size.Y}), step*v.Zoom
	for _, major := range [...]bool{false, true} {
		k := display.Hairline(b.Theme.Grid)
		if major {
			k.Color = b.Theme.GridMajor
		}
		lines := func(start, pixels float64, at func(offset float64) geom.Segment) {
			first := math.Ceil(start / step)
			for i := 0.0; i <= pixels/pitch; i++ {
				if (math.Mod(first+i, every) == 0) == major {
					b.Rule(at((first-start/step+i)*pitch), k)
				}
			}
		}
		lines(corner.X, v.Size.X, func(x float64) geom.Segment { return geom.Join(r2.Vec{X: x}, r2.Vec{X: x, Y: v.Size.Y}) })
		lines(corner.Y, v.Size.Y, func(y float64) geom.Segment {
			return geom.Join(r2.Vec{Y: v.Size.Y - y}, r2.Vec{X: v.Size.X, Y: v.Size.Y - y})
		})
	}
}

// floor draws a patch of grid on the plane y = 0, under the middle of the view.
func (b *Builder) floor() {
	v := b.View
	half := 0.36 * min(v.Size.X, v.Size.Y) / v.Zoom
	step := camera.RoundUp(half / 9)
	n := math.Round(half / step)
	x, z := math.Round(v.Center.X/step), math.Round(v.Center.Z/step)
	at := func(i, j float64) r2.Vec { return b.Camera.Project(r3.Vec{X: (x + i) * step, Z: (z + j) * step}) }
	shade := func(index float64) display.Ink {
		if index == 0 {
			return display.Hairline(b.Theme.Axis)
		}
		return display.Hairline(b.Theme.GridMajor)
	}
	for i := -n; i <= n; i++ {
		b.Line(geom.Join(at(i, -n), at(i, n)), shade(x+i))
		b.Line(geom.Join(at(-n, i), at(n, i)), shade(z+i))
	}
}

// triad shows in a corner which way the axes of a space frame point.
func (b *Builder) triad() {
	const arm = 28
	hub, c := r2.Vec{X: 2 * arm, Y: b.Screen.Max.Y - 2*arm}, &b.Camera
	for _, axis := range [...]struct {
		name  string
		seen  r2.Vec
		color color.NRGBA
	}{
		{"x", r2.Vec{X: c.Right.X, Y: -c.Up.X}, b.Theme.Parts[3]},
		{"y", r2.Vec{X: c.Right.Y, Y: -c.Up.Y}, b.Theme.Parts[1]},
		{"z", r2.Vec{X: c.Right.Z, Y: -c.Up.Z}, b.Theme.Parts[4]},
	} {
		tip := geom.Along(hub, axis.seen, arm)
		b.Line(geom.Join(hub, tip), display.Stroke(axis.color, 1.6))
		b.Text(typeface.Set(axis.name), geom.Along(tip, screen.Toward(r2.Vec{}, axis.seen), 9), label.TextSize, b.Theme.Muted)
	}
}
