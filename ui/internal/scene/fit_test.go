package scene

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/geom"
	"strut/ui/internal/scene/camera"
)

func TestFitFillsTheViewAtAnyScale(t *testing.T) {
	for _, size := range []float64{1e-6, 1, 1e9} {
		s := draft(t, func(d *sketch.Draft) { d.AddCircle(d.AddPoint(vec(7*size, -3*size)), size) })
		c := Fit(camera.NewView(800, 600), s).Camera()
		if box := c.Extent(s); math.Abs(box.Min.Y-44) > 0.01 || geom.Distance(box.Center(), vec(400, 300)) > 0.01 {
			t.Errorf("size %g is fitted to %v", size, box)
		}
	}
}

func TestFitOfFiguresWithNoArea(t *testing.T) {
	for name, xy := range map[string][]float64{"empty": nil, "point": {5, 5}, "level": {0, 3, 90, 3}, "collapsed": {1e6, 1, 1e6, 1}} {
		s := draft(t, func(d *sketch.Draft) {
			for i, p := range sketch.Polyline(xy...) {
				if end := d.AddPoint(p); i > 0 {
					d.AddLine(end-1, end)
				}
			}
		})
		v := Fit(camera.NewView(800, 600), s)
		for _, p := range sketch.Polyline(xy...) {
			if !geom.Holds(r2.Box{Max: v.Size}, v.ToScreen(p)) {
				t.Errorf("%s: %v is out of view", name, p)
			}
		}
		if !(v.Zoom > 1 && v.Zoom < 100) {
			t.Errorf("%s: zoom %g", name, v.Zoom)
		}
	}
}

func vec(x, y float64) r2.Vec { return r2.Vec{X: x, Y: y} }

func draft(t *testing.T, build func(*sketch.Draft)) *sketch.Sketch {
	t.Helper()
	d := sketch.New(sketch.Millimetre).Edit()
	build(d)
	s, err := d.Done()
	if err != nil {
		t.Fatal(err)
	}
	return s
}
