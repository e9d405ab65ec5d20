package scene

import (
	"image/color"
	"math"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch"
	"strut/ui/internal/scene/typeface"
)

func (b *Builder) backdrop() {
	space := b.sketch.Space() == 3
	if b.in.Show.Grid && space {
		b.floor()
	} else if b.in.Show.Grid {
		b.grid()
	}
	if !b.in.Show.Axes {
		return
	}
	k, origin := hairline(b.theme.Axis), b.at[sketch.Origin]
	if space {
		b.triad()
	} else {
		b.rule(stretch{r2.Vec{Y: origin.Y}, r2.Vec{X: b.screen.Max.X, Y: origin.Y}}, k)
		b.rule(stretch{r2.Vec{X: origin.X}, r2.Vec{X: origin.X, Y: b.screen.Max.Y}}, k)
	}
	b.dot(origin, 5, ink{color: b.theme.Muted, width: 1})
	b.dot(origin, 1.5, ink{color: b.theme.Muted})
}

// grid draws a line at every step, and a stronger one at every next power of ten.
func (b *Builder) grid() {
	v := b.in.View
	step := v.GridStep()
	every := math.Round(math.Pow(10, math.Ceil(math.Log10(step*4))) / step)
	corner, pitch := v.ToWorld(r2.Vec{Y: v.Size.Y}), step*v.Zoom
	for _, major := range [...]bool{false, true} {
		k := hairline(b.theme.Grid)
		if major {
			k.color = b.theme.GridMajor
		}
		lines := func(start, pixels float64, at func(offset float64) stretch) {
			first := math.Ceil(start / step)
			for i := 0.0; i <= pixels/pitch; i++ {
				if (math.Mod(first+i, every) == 0) == major {
					b.rule(at((first-start/step+i)*pitch), k)
				}
			}
		}
		lines(corner.X, v.Size.X, func(x float64) stretch { return stretch{r2.Vec{X: x}, r2.Vec{X: x, Y: v.Size.Y}} })
		lines(corner.Y, v.Size.Y, func(y float64) stretch {
			return stretch{r2.Vec{Y: v.Size.Y - y}, r2.Vec{X: v.Size.X, Y: v.Size.Y - y}}
		})
	}
}

// floor draws a patch of grid on the plane y = 0, under the middle of the view.
func (b *Builder) floor() {
	v := b.in.View
	half := 0.36 * min(v.Size.X, v.Size.Y) / v.Zoom
	step := roundUp(half / 9)
	n := math.Round(half / step)
	x, z := math.Round(v.Center.X/step), math.Round(v.Center.Z/step)
	at := func(i, j float64) r2.Vec { return b.camera.project(r3.Vec{X: (x + i) * step, Z: (z + j) * step}) }
	shade := func(index float64) ink {
		if index == 0 {
			return hairline(b.theme.Axis)
		}
		return hairline(b.theme.GridMajor)
	}
	for i := -n; i <= n; i++ {
		b.line(stretch{at(i, -n), at(i, n)}, shade(x+i))
		b.line(stretch{at(-n, i), at(n, i)}, shade(z+i))
	}
}

// triad shows in a corner which way the axes of a space frame point.
func (b *Builder) triad() {
	const arm = 28
	hub, c := r2.Vec{X: 2 * arm, Y: b.screen.Max.Y - 2*arm}, &b.camera
	for _, axis := range [...]struct {
		name  string
		seen  r2.Vec
		color color.NRGBA
	}{
		{"x", r2.Vec{X: c.right.X, Y: -c.up.X}, b.theme.Parts[3]},
		{"y", r2.Vec{X: c.right.Y, Y: -c.up.Y}, b.theme.Parts[1]},
		{"z", r2.Vec{X: c.right.Z, Y: -c.up.Z}, b.theme.Parts[4]},
	} {
		tip := along(hub, axis.seen, arm)
		b.line(stretch{hub, tip}, ink{color: axis.color, width: 1.6})
		b.text(typeface.Set(axis.name), along(tip, unit(axis.seen), 9), textSize, b.theme.Muted)
	}
}
