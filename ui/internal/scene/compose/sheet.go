package compose

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch/geom"
	"strut/ui/internal/scene"
	"strut/ui/internal/scene/display"
)

// Sheet builds a scene for paper: nothing is thinned out, and the view is cut to
// what is drawn. Of in.View only the camera counts, and its Scale, which is zero
// for a drawing that is not made of pixels. Text keeps a readable proportion to the figure.
func Sheet(in scene.Input) *display.List {
	const (
		pixelsAMillimetre = 96 / 25.4
		surround          = 420.0 // room for labels
		border            = 14.0
	)
	s := in.Sketch
	dimensions := 0.0
	for _, c := range s.Constraints() {
		if in.Show.Dimensions && c.Kind.IsDimension() {
			dimensions++
		}
	}
	least := geom.Clamp(150*math.Sqrt(dimensions), 520, 4000)
	side := geom.Clamp(s.Size()*s.Unit().Millimetres()*pixelsAMillimetre, least, max(least, 1200))
	if in.View.Scale == 0 {
		in.View.Scale = 1000
	}
	in.View.Size = r2.Vec{X: side, Y: side}
	in.View = scene.FitWithin(in.View, r2.Vec{}, in.Show.Dimensions, s, scene.Around(s, in.Traces))
	in.View.Size = r2.Vec{X: side + 2*surround, Y: side + 2*surround}

	list := (&Builder{Context: scene.Context{Paper: true}}).Build(in)
	list.Crop(geom.Grown(inkOf(list), border))
	return list
}

// inkOf is the box of what is drawn; of an empty list, a square in the middle.
func inkOf(list *display.List) r2.Box {
	ink := geom.NoBox
	for i := range list.Items {
		ink = geom.Union(ink, list.Items[i].Bounds())
	}
	if ink == geom.NoBox {
		return geom.Square(r2.Scale(0.5, list.View.Size), 100)
	}
	return ink
}
