package export

import (
	"cmp"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/files"
	"strut/ui/internal/scene/camera"
	"strut/ui/internal/scene/dimension"
	"strut/ui/internal/scene/display"
	"strut/ui/internal/scene/typeface"
)

// markup takes the dimensions and the title block from a scene of the sketch. A space frame has none.
func markup(s *sketch.Sketch, list *display.List) (m files.Markup) {
	if s.Space() != 2 {
		return m
	}
	camera, places := list.View.Camera(), map[sketch.Key]int{}
	for _, label := range list.Targets {
		if d := dimension.Define(dimension.New(&camera, s, s.Constraint(label.Key)), label.Box.Center(), list.View.ToWorld); d.Kind != 0 {
			places[label.Key], m.Dimensions = len(m.Dimensions), append(m.Dimensions, d)
		}
	}
	for _, it := range list.Items {
		switch i, defined := places[it.Key]; {
		case it.Layer == display.LayerSheet:
			m.Sheet = cmp.Or(m.Sheet, new(files.Markup))
			mark(m.Sheet, it, list.View)
		case it.Layer != display.LayerDimensions:
		case defined:
			mark(&m.Dimensions[i].Strokes, it, list.View)
		default:
			mark(&m, it, list.View)
		}
	}
	return m
}

func mark(m *files.Markup, it display.Item, view camera.View) {
	world, zoom := view.ToWorld, view.Zoom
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
