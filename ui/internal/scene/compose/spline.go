package compose

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/geom"
	"strut/ui/internal/scene"
	"strut/ui/internal/scene/display"
)

// splineGuides draws what explains a spline: its handles always, its control polygon while
// it or one of its points is picked out, and its curvature comb while it is selected.
func (b *Builder) splineGuides() {
	const mostCombs = 16
	if b.Sketch.Count(sketch.Spline) == 0 || b.Paper {
		return
	}
	b.Layer = display.LayerOverlay
	guide, combs := display.Ink{Color: scene.Faded(b.Theme.Guide, 0.8), Width: 1, Dashed: true}, 0
	for _, i := range b.InView {
		r := b.Curves[i].Ref
		if b.Sketch.Shape(r) != sketch.Spline || b.Entities[r]&(scene.Hidden|scene.Dimmed) != 0 {
			continue
		}
		e := b.Sketch.Entity(r)
		pickedOut := func(r sketch.Ref) bool { return b.Entities[r]&(scene.Selected|scene.Lit) != 0 }
		for end, point := range [...]sketch.Ref{e.Start, e.End} {
			if handle := e.Net.Handles[end]; handle != 0 && b.Show.Points {
				b.Line(geom.Join(b.At[point], b.At[handle]), display.Hairline(scene.Faded(b.Theme.Guide, 0.45)))
			}
		}
		if points := e.Net.Points; !e.Net.Through && (pickedOut(r) || e.HasAny(pickedOut)) {
			for j := range points {
				if j > 0 || e.Net.Closed {
					b.Line(geom.Join(b.At[points[(j+len(points)-1)%len(points)]], b.At[points[j]]), guide)
				}
			}
		}
		if b.Entities[r]&scene.Selected != 0 && combs < mostCombs {
			combs++
			b.comb(b.Shapes[r].(geom.Smooth))
		}
	}
}

// comb draws teeth on the outside of a curve, each as long as the curve bends there, and joins their tips.
func (b *Builder) comb(c geom.Smooth) {
	const pitch, longest, mostTeeth = 9.0, 60.0, 1500 // pixels
	// A circle's teeth are the same share of its radius at any size, and splines of about one length compare.
	length := c.Length()
	scale, pieces := min(length*b.Camera.Zoom/24, longest/2)*length/geom.Turn, c.Pieces()
	k := display.Hairline(scene.Faded(b.Theme.Trace, 0.45))
	var last r2.Vec
	for i, piece := range pieces {
		span := geom.Distance(c.At(piece.From), c.At(piece.Sample(geom.Samples/2))) + geom.Distance(c.At(piece.Sample(geom.Samples/2)), c.At(piece.To))
		teeth := int(geom.Clamp(span*b.Camera.Zoom/pitch, 1, float64(1+mostTeeth/len(pieces))))
		for j := min(i, 1); j <= teeth; j++ {
			t := piece.From + (piece.To-piece.From)*float64(j)/float64(teeth)
			// Long teeth are eased toward a limit, so that a tight bend does not fill the view.
			reach := 2 * longest * math.Tanh(scale*geom.Curvature(c, t)/(2*longest))
			root, tip := b.Camera.ToScreen(c.At(t)), b.Camera.ToScreen(geom.Along(c.At(t), geom.Left(geom.HeadingAt(c, t)), -reach/b.Camera.Zoom))
			if b.Line(geom.Join(root, tip), k); i+j > 0 {
				b.Line(geom.Join(last, tip), k)
			}
			last = tip
		}
	}
}
