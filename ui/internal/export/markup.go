package export

import (
	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/files"
	"strut/ui/internal/scene"
	"strut/ui/internal/scene/compose"
	"strut/ui/internal/scene/display"
	"strut/ui/internal/scene/typeface"
)

// markup lays out the dimensions as a picture of the sketch has them. A space frame has none.
func markup(s *sketch.Sketch) (m files.Markup) {
	if s.Space() != 2 {
		return m
	}
	list := compose.Sheet(scene.Input{Sketch: s, Show: scene.Options{Dimensions: true}})
	world, zoom := list.View.ToWorld, list.View.Zoom
	for _, it := range list.Items {
		if it.Layer != display.LayerDimensions {
			continue
		}
		switch it.Form {
		case display.FormLine:
			m.Lines = append(m.Lines, [2]r2.Vec{world(it.A), world(it.B)})
		case display.FormArc:
			m.Arcs = append(m.Arcs, files.MarkupArc{Center: world(it.A), Radius: it.Radius / zoom, From: it.From, Sweep: it.Sweep})
		case display.FormArrowhead:
			c := it.Corners()
			m.Arrowheads = append(m.Arrowheads, [3]r2.Vec{world(c[0]), world(c[1]), world(c[2])})
		case display.FormText:
			height := typeface.CapHeight * it.Radius
			center := r2.Vec{X: it.A.X + it.Text.Width*it.Radius/2, Y: it.A.Y - height/2}
			m.Texts = append(m.Texts, files.MarkupText{Text: it.Text.Text, Center: world(center), Height: height / zoom})
		}
	}
	return m
}
