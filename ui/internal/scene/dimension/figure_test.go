package dimension

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/files"
	"strut/sketch/geom"
	"strut/ui/internal/scene/camera"
	"strut/ui/internal/scene/screen"
)

func TestArrowheadsSpanWhatIsMeasured(t *testing.T) {
	opened, err := files.Open("../testdata/dimensions.strut")
	if err != nil {
		t.Fatal(err)
	}
	s := opened.Sketch
	c := camera.View{Size: r2.Vec{X: 1100, Y: 760}, Zoom: 700 / s.Size(), Center: s.Bounds().Center()}.Camera()
	for _, d := range s.Constraints() {
		f := New(&c, s, d)
		for _, at := range sketch.Polyline(90, 80, 600, 300, 1000, 700, 300, 520) {
			var w Linework
			f.Draw(&w, geom.BoxAt(at, r2.Vec{X: 20, Y: 8}))
			var got float64
			switch f := f.(type) {
			case linear:
				got = geom.Distance(w.Arrows[0].Tip, w.Arrows[1].Tip) / c.Zoom
			case radial:
				if got = geom.Distance(w.Arrows[0].Tip, f.Center) / c.Zoom; f.diameter {
					got *= 2
				}
			case angular:
				got = geom.Positive(screen.Angle(r2.Sub(w.Arrows[1].Tip, f.vertex)) - screen.Angle(r2.Sub(w.Arrows[0].Tip, f.vertex)))
				if f.rim > 0 {
					got *= f.rim / c.Zoom
				} else {
					got *= 180 / math.Pi
				}
			default:
				continue
			}
			if want := math.Abs(s.Measure(d)); math.Abs(got-want) > 1e-6 {
				t.Errorf("%s with its label at %v spans %g, want %g", s.Describe(d), at, got, want)
			}
		}
	}
}
