package scene

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/ui/internal/scene/typeface"
)

// Sheet builds a scene for paper: nothing is thinned out, and the view is cut to
// what is drawn. Of in.View only the camera counts, and its Scale, which is zero
// for a drawing that is not made of pixels. Text keeps a readable proportion to
// the figure: about 3.5 mm high on parts that fit an ordinary page.
func Sheet(in Input) *Scene {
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
	least := clamp(150*math.Sqrt(dimensions), 520, 4000)
	side := clamp(s.Size()*s.Unit().Millimetres()*pixelsAMillimetre, least, max(least, 1200))
	if in.View.Scale == 0 {
		in.View.Scale = 1000
	}
	in.View.Size = r2.Vec{X: side, Y: side}
	in.View = in.View.FitWithin(r2.Vec{}, in.Show.Dimensions, s)
	in.View.Size = r2.Vec{X: side + 2*surround, Y: side + 2*surround}

	scene := (&Builder{thorough: true}).Build(in)
	ink := noBox
	for i := range scene.Items {
		ink = union(ink, scene.Items[i].Bounds())
	}
	if ink == noBox {
		ink = grown(boxOf(r2.Scale(0.5, in.View.Size), r2.Scale(0.5, in.View.Size)), 100)
	}
	scene.crop(grown(ink, border))
	return scene
}

// crop makes a box, widened to whole pixels, the whole view.
func (s *Scene) crop(box r2.Box) {
	corner := r2.Vec{X: math.Floor(box.Min.X), Y: math.Floor(box.Min.Y)}
	size := r2.Vec{X: math.Ceil(box.Max.X) - corner.X, Y: math.Ceil(box.Max.Y) - corner.Y}
	s.View.Center, s.View.Size = s.View.Unproject(along(corner, size, 0.5), s.View.Center), size
	for i := range s.Items {
		it := &s.Items[i]
		it.A, it.B = r2.Sub(it.A, corner), r2.Sub(it.B, corner)
	}
	for _, region := range s.Regions {
		for i, p := range region.Points {
			region.Points[i] = r2.Sub(p, corner)
		}
	}
	for i, t := range s.targets {
		s.targets[i].box = r2.Box{Min: r2.Sub(t.box.Min, corner), Max: r2.Sub(t.box.Max, corner)}
	}
}

// Annotations is the dimensions of a plane sketch in world coordinates, for a DXF file.
type Annotations struct {
	Lines      [][2]r2.Vec
	Arcs       []Arc // counter-clockwise
	Arrowheads [][3]r2.Vec
	Texts      []Caption
}

// Caption is a line of text.
type Caption struct {
	Text   string
	Center r2.Vec
	Height float64 // of a capital letter
	Angle  float64 // counter-clockwise, in radians
}

// Annotate lays out the dimensions as a picture of the sketch has them. A space frame has none.
func Annotate(s *sketch.Sketch) (a Annotations) {
	if s.Space() != 2 {
		return a
	}
	scene := Sheet(Input{Sketch: s, Show: Options{Dimensions: true}})
	world, zoom := scene.View.ToWorld, scene.View.Zoom
	for _, it := range scene.Items {
		if it.Layer != LayerDimensions {
			continue
		}
		switch it.Form {
		case FormLine:
			a.Lines = append(a.Lines, [2]r2.Vec{world(it.A), world(it.B)})
		case FormArc:
			a.Arcs = append(a.Arcs, Arc{Center: world(it.A), Radius: it.Radius / zoom, From: it.From, Sweep: it.Sweep})
		case FormArrowhead:
			c := it.Corners()
			a.Arrowheads = append(a.Arrowheads, [3]r2.Vec{world(c[0]), world(c[1]), world(c[2])})
		case FormText:
			height := typeface.CapHeight * it.Radius
			center := r2.Vec{X: it.A.X + it.Text.Width*it.Radius/2, Y: it.A.Y - height/2}
			a.Texts = append(a.Texts, Caption{Text: it.Text.Text, Center: world(center), Height: height / zoom})
		}
	}
	return a
}
