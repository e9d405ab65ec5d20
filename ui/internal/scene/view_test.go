package scene

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"
	"pgregory.net/rapid"

	"strut/sketch"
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
		if at := v.ZoomAt(cursor, number(0.01, 100)).Project(under); distance(at, cursor) > 1e-6 {
			t.Fatalf("zooming moved %v to %v", cursor, at)
		}
		if at := v.Pan(cursor).Project(p); distance(at, r2.Add(v.Project(p), cursor)) > 1e-6 {
			t.Fatal("the picture did not follow the pan")
		}
	})
}

func TestYPointsUp(t *testing.T) {
	if at := NewView(200, 100).ToScreen(vec(1, 2)); at != vec(104, 42) {
		t.Errorf("(1, 2) is at %v", at)
	}
}

func TestFitFillsTheViewAtAnyScale(t *testing.T) {
	for _, size := range []float64{1e-6, 1, 1e9} {
		s := draft(t, func(d *sketch.Draft) { d.AddCircle(d.AddPoint(vec(7*size, -3*size)), size) })
		c := NewView(800, 600).Fit(s).camera()
		if box := c.extent(s); math.Abs(box.Min.Y-44) > 0.01 || distance(middle(box), vec(400, 300)) > 0.01 {
			t.Errorf("size %g is fitted to %v", size, box)
		}
	}
}

func TestFitOfFiguresWithNoArea(t *testing.T) {
	for name, xy := range map[string][]float64{"empty": nil, "point": {5, 5}, "level": {0, 3, 90, 3}, "collapsed": {1e6, 1, 1e6, 1}} {
		s := draft(t, func(d *sketch.Draft) { chain(d, false, xy...) })
		v := NewView(800, 600).Fit(s)
		for _, p := range sketch.Polyline(xy...) {
			if !holds(r2.Box{Max: v.Size}, v.ToScreen(p)) {
				t.Errorf("%s: %v is out of view", name, p)
			}
		}
		if !(v.Zoom > 1 && v.Zoom < 100) {
			t.Errorf("%s: zoom %g", name, v.Zoom)
		}
	}
}

func TestGridStep(t *testing.T) {
	for zoom, want := range map[float64]float64{1: 20, 4: 5, 14: 1, 100: 0.2} {
		if got := (View{Zoom: zoom}).GridStep(); math.Abs(got-want) > 1e-12 {
			t.Errorf("zoom %g: step %g, want %g", zoom, got, want)
		}
	}
}
