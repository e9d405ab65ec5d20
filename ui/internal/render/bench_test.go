package render

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/engine"
	"strut/sketch"
	"strut/ui/internal/scene"
	"strut/ui/internal/scene/camera"
	"strut/ui/internal/scene/compose"
)

func bar(d *sketch.Draft, a, b sketch.Ref) sketch.Ref {
	line := d.AddLine(a, b)
	d.Dimension(sketch.Length, d.Length(line), line)
	return line
}

// plates is dimensioned rectangles with a hole, each placed from the one before.
func plates(d *sketch.Draft, points int) {
	random, before := rand.New(rand.NewPCG(1, 2)), sketch.Origin
	columns := int(math.Sqrt(float64(points) / 5))
	for i := range points / 5 {
		x, y, w, h := float64(10+60*(i%columns)), float64(10+50*(i/columns)), 30+20*random.Float64(), 20+20*random.Float64()
		var p, l [4]sketch.Ref
		for j, at := range [...]r2.Vec{{X: x, Y: y}, {X: x + w, Y: y}, {X: x + w, Y: y + h}, {X: x, Y: y + h}} {
			p[j] = d.AddPoint(at)
		}
		l = [...]sketch.Ref{bar(d, p[0], p[1]), bar(d, p[1], p[2]), d.AddLine(p[2], p[3]), d.AddLine(p[3], p[0])}
		d.Relate(sketch.Horizontal, l[0])
		d.Relate(sketch.Perpendicular, l[0], l[1])
		d.Relate(sketch.Parallel, l[0], l[2])
		d.Relate(sketch.Parallel, l[1], l[3])
		center := d.AddPoint(r2.Vec{X: x + 9, Y: y + 8})
		d.Dimension(sketch.Diameter, 8, d.AddCircle(center, 4))
		d.Dimension(sketch.Distance, 9, center, l[3])
		d.Dimension(sketch.Distance, 8, center, l[0])
		d.Dimension(sketch.DistanceX, x-d.At(before).X, before, p[0])
		d.Dimension(sketch.DistanceY, y-d.At(before).Y, before, p[0])
		before = p[0]
	}
}

// mesh is a slightly uneven square net of bars, braced along its diagonal.
func mesh(d *sketch.Draft, points int) {
	random, n := rand.New(rand.NewPCG(3, 4)), int(math.Round(math.Sqrt(float64(points))))
	var p []sketch.Ref
	for i := range n * n {
		x, y := i%n, i/n
		p = append(p, d.AddPoint(r2.Vec{X: 20*float64(x) + 2*random.Float64(), Y: 20*float64(y) + 2*random.Float64()}))
		if x > 0 {
			bar(d, p[i-1], p[i])
		}
		if y > 0 {
			bar(d, p[i-n], p[i])
		}
		if y > 0 && (x == y || x == y+1) {
			bar(d, p[i-n-1], p[i])
		}
	}
}

// truss is a triangulated strip of bars.
func truss(d *sketch.Draft, points int) {
	var p []sketch.Ref
	for i := range points {
		p = append(p, d.AddPoint(r2.Vec{X: 10 * float64(i), Y: 15 * float64(i%2)}))
		for _, earlier := range p[max(0, i-2):i] {
			bar(d, earlier, p[i])
		}
	}
}

// scissor is a scissor lift.
func scissor(d *sketch.Draft, points int) {
	a, b := d.AddPoint(r2.Vec{}), d.AddPoint(r2.Vec{X: 40})
	for i := 1.0; i <= float64(points-2)/3; i++ {
		c, e, pin := d.AddPoint(r2.Vec{Y: 30 * i}), d.AddPoint(r2.Vec{X: 40, Y: 30 * i}), d.AddPoint(r2.Vec{X: 20, Y: 30*i - 15})
		d.Relate(sketch.Midpoint, pin, bar(d, a, e))
		d.Relate(sketch.Midpoint, pin, bar(d, b, c))
		a, b = c, e
	}
}

var families = []struct {
	name  string
	build func(*sketch.Draft, int)
}{{"plate", plates}, {"mesh", mesh}, {"truss", truss}, {"scissor", scissor}}

// window is the input of a 1400×900 canvas with every layer on, fitted to a family's sketch.
func window(b *testing.B, build func(*sketch.Draft, int), points int) scene.Input {
	s := edit(b, sketch.New(sketch.Millimetre), func(d *sketch.Draft) { build(d, points) })
	report, err := engine.Check(context.Background(), s)
	if err != nil {
		b.Fatal(err)
	}
	return scene.Input{Sketch: report.Figure, Report: report, View: scene.Fit(camera.NewView(1400, 900), s), Show: scene.Everything()}
}

// swaying returns poses in which every point has moved.
func swaying(b *testing.B, s *sketch.Sketch) (poses []*sketch.Sketch) {
	for i := range 8 {
		poses = append(poses, edit(b, s, func(d *sketch.Draft) {
			for r, e := range s.Entities() {
				if e.Shape == sketch.Point {
					d.Move(r, r2.Rotate(s.At(r), 0.002*float64(i+1), r2.Vec{X: -1}))
				}
			}
		}))
	}
	return poses
}

// frames times scene building and rasterising together.
func frames(b *testing.B, in scene.Input, next func(in *scene.Input, frame int)) {
	var builder compose.Builder
	var raster Raster
	raster.Draw(builder.Build(in))
	b.ReportAllocs()
	for frame := 0; b.Loop(); frame++ {
		next(&in, frame)
		raster.Draw(builder.Build(in))
	}
}

func animate(b *testing.B, in scene.Input) {
	poses := swaying(b, in.Sketch)
	frames(b, in, func(in *scene.Input, frame int) { in.Sketch, in.Moving = poses[frame%len(poses)], true })
}

// BenchmarkFrameMoving2000Segments is a frame in which 2,000 visible segments all move.
func BenchmarkFrameMoving2000Segments(b *testing.B) {
	b.Run("mesh", func(b *testing.B) { animate(b, window(b, mesh, 1024)) })
	b.Run("plate", func(b *testing.B) { animate(b, window(b, plates, 2500)) })
}

// BenchmarkFrame10000Points is a frame with a whole large sketch in view.
func BenchmarkFrame10000Points(b *testing.B) {
	for _, family := range families {
		in := window(b, family.build, 10000)
		b.Run(family.name+"/zoom", func(b *testing.B) {
			frames(b, in, func(now *scene.Input, frame int) { now.View.Zoom = in.View.Zoom * (1 - 0.01*float64(frame%8)) })
		})
		b.Run(family.name+"/moving", func(b *testing.B) { animate(b, in) })
		b.Run(family.name+"/edit", func(b *testing.B) {
			edited := [...]*sketch.Sketch{edit(b, in.Sketch, func(d *sketch.Draft) { d.AddPoint(r2.Vec{X: 1}) }), in.Sketch}
			frames(b, in, func(now *scene.Input, frame int) { now.Sketch = edited[frame%2] })
		})
	}
}

// BenchmarkFrameLabelled is a frame so close that the view is full of labels, all placed anew by a zoom.
func BenchmarkFrameLabelled(b *testing.B) {
	in := window(b, plates, 1000)
	frames(b, in, func(now *scene.Input, frame int) { now.View.Zoom = 3.6 + 0.05*float64(frame%8) })
}
