package scene

import (
	"image/color"

	"strut/sketch/geom"
)

// Fog is the range of depths of a space frame; it is empty for a plane sketch.
type Fog struct{ far, near float64 }

// Present is false in the plane.
func (f Fog) Present() bool { return f.far < f.near }

// Nearness goes from 0 at the back to 1 at the front.
func (f Fog) Nearness(depth float64) float64 {
	if !f.Present() {
		return 1
	}
	return geom.Clamp((depth-f.far)/(f.near-f.far), 0, 1)
}

func (b *Context) measureFog() Fog {
	if b.Sketch.Space() == 2 || len(b.Points) == 0 {
		return Fog{}
	}
	first := b.Camera.Depth(b.Sketch.At3(b.Points[0]))
	f := Fog{first, first}
	for _, p := range b.Points {
		depth := b.Camera.Depth(b.Sketch.At3(p))
		f = Fog{min(f.far, depth), max(f.near, depth)}
	}
	if (f.near-f.far)*b.Camera.Zoom < 1 { // flat and seen squarely: all of it is near
		f.far = f.near - 1e3/b.Camera.Zoom
	}
	return f
}

// Fogged is a colour as it looks at a nearness.
func (b *Context) Fogged(c color.NRGBA, nearness float64) color.NRGBA {
	return Mixed(c, b.Theme.Background, 0.6*(1-nearness))
}
