package engine_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/engine"
	"strut/engine/internal/catalogue"
	"strut/sketch"
	"strut/sketch/geom"
)

// gearRim draws one closed outline about a fixed centre: for each tooth a flank, a tip arc, a flank and a root arc.
func gearRim(d *sketch.Draft, teeth int) (center sketch.Ref, corners, curves []sketch.Ref) {
	const pitch, depth = 6.0, 4.0
	center = d.AddPoint(r2.Vec{})
	d.Relate(sketch.Coincident, center, sketch.Origin)
	root := pitch * float64(teeth) / (2 * math.Pi)
	for tooth := range teeth {
		for _, corner := range [...]struct{ along, radius float64 }{{0, root}, {0.2, root + depth}, {0.45, root + depth}, {0.65, root}} {
			sin, cos := math.Sincos(2 * math.Pi * (float64(tooth) + corner.along) / float64(teeth))
			corners = append(corners, d.AddPoint(r2.Vec{X: corner.radius * cos, Y: corner.radius * sin}))
		}
	}
	for i, from := range corners {
		switch to := corners[(i+1)%len(corners)]; {
		case i%2 == 0:
			curves = append(curves, d.AddLine(from, to))
		default:
			curves = append(curves, d.AddArc(center, from, to))
		}
	}
	return center, corners, curves
}

// equalGear has equal flanks and equal tip radii, as inference finds them. Each tooth keeps some freedom.
func equalGear(teeth int) (s *sketch.Sketch, corners []sketch.Ref) {
	return after(sketch.New(sketch.Millimetre), func(d *sketch.Draft) {
		var curves []sketch.Ref
		_, corners, curves = gearRim(d, teeth)
		for i := 4; i < len(curves); i++ {
			if i%4 != 3 || i < len(curves)-1 {
				d.Relate(sketch.Equal, curves[i%4], curves[i])
			}
		}
	}), corners
}

// patternedGear ties each tooth to the ones before as the editor's circular pattern does:
// by spokes that mirror, and for one end of each arc by its length. Only the first tooth is free.
func patternedGear(teeth int) (s *sketch.Sketch, corners []sketch.Ref) {
	return after(sketch.New(sketch.Millimetre), func(d *sketch.Draft) {
		center, all, curves := gearRim(d, teeth)
		corners = all
		var lead []sketch.Ref
		for _, first := range []int{1, 3} {
			var spokes []sketch.Ref
			for i := first; i < len(corners); i += 4 {
				spokes = append(spokes, d.Add(sketch.Entity{Shape: sketch.Line, Start: center, End: corners[i], Construction: true}))
				if i > first {
					d.Relate(sketch.EqualLength, curves[first], curves[i])
				}
				if i >= first+8 {
					d.Relate(sketch.Symmetric, corners[i-8], corners[i], spokes[len(spokes)-2])
				}
			}
			if d.Relate(sketch.Equal, spokes[:2]...); lead == nil {
				lead = spokes[:2]
				d.Dimension(sketch.Angle, 360/float64(teeth), lead...)
			} else {
				d.Relate(sketch.EqualAngle, slices.Concat(lead, spokes[:2])...)
			}
		}
	}), corners
}

// turningGear is a patterned gear whose tooth is dimensioned, so that it can only turn.
func turningGear(teeth int) (s *sketch.Sketch, corners []sketch.Ref) {
	s, corners = patternedGear(teeth)
	return after(s, func(d *sketch.Draft) {
		for _, on := range [][]sketch.Ref{{sketch.Origin, corners[0]}, {sketch.Origin, corners[1]}, corners[0:2], corners[1:3], corners[2:4]} {
			d.Dimension(sketch.Distance, d.Measure(sketch.Constraint{Kind: sketch.Distance, On: on}), on...)
		}
	}), corners
}

// looseMesh is the catalogue's mesh without so many of its lengths, and the points that can then move.
func looseMesh(tb testing.TB, points, loose int) (s *sketch.Sketch, movable []sketch.Ref) {
	s = catalogue.Mesh.Make(points).Sketch
	lengths := dimensionsOf(s)
	s = after(s, func(d *sketch.Draft) {
		for _, i := range rand.New(rand.NewPCG(1, 1)).Perm(len(lengths))[:loose] {
			d.Unconstrain(d.Key(lengths[i].ID))
		}
	})
	r := verdictOn(tb, s)
	return s, slices.DeleteFunc(ofShape(s, sketch.Point), func(p sketch.Ref) bool { return !r.Movable(p) })
}

// pull is one of the ways to take a drag step.
type pull func(ctx context.Context, d *engine.Drag, cursor r3.Vec) (*sketch.Sketch, error)

func wholeStep(ctx context.Context, d *engine.Drag, cursor r3.Vec) (*sketch.Sketch, error) {
	return d.To(ctx, cursor)
}

func oneFrame(ctx context.Context, d *engine.Drag, cursor r3.Vec) (*sketch.Sketch, error) {
	pose, _, err := d.Toward(ctx, cursor)
	return pose, err
}

// circling drags each of four points round a circle, a millimetre a step. It reports the median
// and the slowest step, and the mean miss of the cursor: what a frame adds to that is its lag.
func circling(b *testing.B, s *sketch.Sketch, points []sketch.Ref) {
	const grips, steps, radius = 4, 32, 5.0
	r := verdictOn(b, s)
	if r.Status != engine.Solved || r.Excess != 0 {
		b.Fatal(verdictText(r))
	}
	measure := func(b *testing.B, step pull) {
		times, miss := make([]time.Duration, grips*steps), 0.0
		for b.Loop() {
			for g := range grips {
				point := points[g*(len(points)-1)/(grips-1)]
				at := r.Figure.At3(point)
				drag := need(r.Drag(engine.Grip{Entities: []sketch.Ref{point}, At: at}))
				for i := range steps {
					sin, cos := math.Sincos(float64(i+1) / radius)
					cursor, began := r3.Add(at, r3.Vec{X: radius * sin, Y: radius - radius*cos}), time.Now()
					pose := need(step(b.Context(), drag, cursor))
					times[g*steps+i] += time.Since(began)
					miss += r3.Norm(r3.Sub(pose.At3(point), cursor))
				}
			}
		}
		slices.Sort(times)
		b.ReportMetric(times[len(times)/2].Seconds()*1e3/float64(b.N), "median-ms")
		b.ReportMetric(times[len(times)-1].Seconds()*1e3/float64(b.N), "slowest-ms")
		b.ReportMetric(miss/float64(len(times)*b.N), "miss-mm")
	}
	b.Run("whole", func(b *testing.B) { measure(b, wholeStep) })
	b.Run("frame", func(b *testing.B) { measure(b, oneFrame) })
}

func BenchmarkDragGear(b *testing.B) {
	for _, gear := range []struct {
		name string
		draw func(teeth int) (*sketch.Sketch, []sketch.Ref)
	}{{"patterned", patternedGear}, {"turning", turningGear}, {"equal", equalGear}} {
		b.Run(gear.name, func(b *testing.B) {
			s, corners := gear.draw(400)
			circling(b, s, corners)
		})
	}
}

func BenchmarkDragLooseMesh(b *testing.B) {
	for _, points := range []int{1000, 2500, 10000} {
		b.Run(fmt.Sprint(points), func(b *testing.B) {
			s, movable := looseMesh(b, points, 30)
			circling(b, s, movable)
		})
	}
}

// lobedLoop is a closed spline of 200 points, with ten lines tangent to it and ten points on it. Each of those is held so that the spline must answer.
func lobedLoop(through bool) (s *sketch.Sketch, grips []sketch.Ref) {
	const points, contacts = 200, 20
	s = after(sketch.New(sketch.Millimetre), func(d *sketch.Draft) {
		net := sketch.Net{Through: through, Closed: true}
		for i := range points {
			angle := geom.Turn * float64(i) / points
			net.Points = append(net.Points, d.AddPoint(r2.Scale(300+8*math.Sin(5*angle), geom.Polar(angle))))
		}
		spline := d.AddSpline(net)
		for i, curve := 0, d.Curve(spline); i < contacts; i++ {
			t := (float64(i) + 0.03) / contacts
			at, along := curve.At(t), geom.HeadingAt(curve, t)
			held := d.AddPoint(geom.Along(at, along, -40*float64(i%2)))
			if d.Relate(sketch.Fix, held); i%2 == 0 {
				d.Relate(sketch.On, held, spline)
			} else {
				d.Relate(sketch.Tangent, d.AddLine(held, d.AddPoint(geom.Along(at, along, 40))), spline)
			}
		}
		grips = []sketch.Ref{net.Points[1], net.Points[12], net.Points[55], net.Points[132]}
	})
	return s, grips
}

func BenchmarkDragSpline(b *testing.B) {
	for name, through := range map[string]bool{"through": true, "control": false} {
		b.Run(name, func(b *testing.B) {
			s, grips := lobedLoop(through)
			circling(b, s, grips)
		})
	}
}
