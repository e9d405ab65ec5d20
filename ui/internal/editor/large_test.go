package editor

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/geom"
)

// zigzag draws an outline of so many dimensioned sides about the origin, and returns its first corner.
func zigzag(t testing.TB, corners int) (*sketch.Sketch, sketch.Ref) {
	d := sketch.New(sketch.Millimetre).Edit()
	points := make([]sketch.Ref, corners)
	for i := range points {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(corners))
		points[i] = d.AddPoint(r2.Scale(float64(2*corners+6*(i%2)), r2.Vec{X: cos, Y: sin}))
	}
	for i, point := range points {
		line := d.AddLine(point, points[(i+1)%corners])
		d.Dimension(sketch.Length, d.Length(line), line)
	}
	s, err := d.Done()
	if err != nil {
		t.Fatal(err)
	}
	return s, points[0]
}

func TestALaggingDragCatchesUp(t *testing.T) {
	s, corner := zigzag(t, 2500)
	for _, rests := range []bool{true, false} {
		u := sit(t, s)
		view := u.View()
		view.Zoom, view.Center = 4, s.At3(corner)
		u.SetView(view)
		goal := r2.Add(s.At(corner), r2.Vec{X: 60, Y: 20})
		u.Press(view.ToScreen(s.At(corner)), Left, 0)
		u.Move(view.ToScreen(goal), 0)
		shown := func() *sketch.Sketch { return u.Scene().Sketch }
		if !rests {
			u.Release(view.ToScreen(goal), Left, 0)
			shown = u.Sketch
		}
		u.wait()
		u.near("the miss", geom.Distance(shown().At(corner), goal), 0)
	}
}

func TestAFilletThatFailsBeyondItsPreviewSaysWhy(t *testing.T) {
	s, _ := zigzag(t, 2500)
	u := sit(t, s)
	u.draw("r", 0, 0, 200, 200)
	u.complain(u.Apply("Shrink", func(d *sketch.Draft) {
		for r := sketch.Ref(s.RefLimit()); int(r) < d.RefLimit(); r++ {
			if d.Shape(r) == sketch.Point {
				d.Move(r, r2.Scale(1e-3, d.At(r)))
			}
		}
	}))
	u.run(SelectAll)
	u.run(Fillet)
	before := u.Sketch()
	u.keys("1\n")
	if f, open := u.Field(); !open || f.Error == "" || f.Text != "1" || u.Sketch() != before {
		t.Errorf("the field is %+v", f)
	}
}

func TestALargeOffsetIsPreviewedAtTheCursor(t *testing.T) {
	s, corner := zigzag(t, 2500)
	u := sit(t, s)
	u.run(SelectAll)
	u.run(Offset)
	u.hover(s.At(corner).X+100, 0)
	u.keys("1")
	shown, before, after := u.Scene().Overlay.Segments, false, false
	for _, segment := range shown {
		if segment.From.X > 0 && math.Abs(segment.From.Y) < 50 {
			before, after = before || segment.From.Y < 0, after || segment.From.Y > 0
		}
	}
	if len(shown) >= 2500 || !before || !after {
		t.Errorf("%d segments; below the cursor: %v, above it: %v", len(shown), before, after)
	}
}
