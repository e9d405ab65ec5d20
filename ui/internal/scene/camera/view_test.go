package camera

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"
	"pgregory.net/rapid"

	"strut/sketch/geom"
)

func TestViewProperties(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		number := func(low, high float64) float64 { return rapid.Float64Range(low, high).Draw(t, "number") }
		v := NewView(800, 600).Orbit(vec(number(-500, 500), number(-500, 500))).Pan(vec(number(-900, 900), number(-900, 900)))
		p, cursor := r3.Vec{X: number(-99, 99), Y: number(-99, 99), Z: number(-99, 99)}, vec(number(0, 800), number(0, 600))
		if back := v.Unproject(v.Project(p), p); r3.Norm(r3.Sub(back, p)) > 1e-9 {
			t.Fatalf("%v came back as %v", p, back)
		}
		under := v.Unproject(cursor, p)
		if math.Abs(v.Depth(under)-v.Depth(p)) > 1e-9 {
			t.Fatal("unprojecting changed the depth")
		}
		if at := v.ZoomAt(cursor, number(0.01, 100)).Project(under); geom.Distance(at, cursor) > 1e-6 {
			t.Fatalf("zooming moved %v to %v", cursor, at)
		}
		if at := v.Pan(cursor).Project(p); geom.Distance(at, r2.Add(v.Project(p), cursor)) > 1e-6 {
			t.Fatal("the picture did not follow the pan")
		}
	})
}

func TestYPointsUp(t *testing.T) {
	if at := NewView(200, 100).ToScreen(vec(1, 2)); at != vec(104, 42) {
		t.Errorf("(1, 2) is at %v", at)
	}
}

func TestGridStep(t *testing.T) {
	for zoom, want := range map[float64]float64{1: 20, 4: 5, 14: 1, 100: 0.2} {
		if got := (View{Zoom: zoom}).GridStep(); math.Abs(got-want) > 1e-12 {
			t.Errorf("zoom %g: step %g, want %g", zoom, got, want)
		}
	}
}

func vec(x, y float64) r2.Vec { return r2.Vec{X: x, Y: y} }
