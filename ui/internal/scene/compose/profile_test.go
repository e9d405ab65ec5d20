package compose

import (
	"math"
	"testing"

	"strut/sketch"
	"strut/ui/internal/scene/display"
)

// shadedArea counts the shaded pixels, in square units.
func shadedArea(s *display.List) float64 {
	pixels := 0
	for i := range s.Regions {
		new(display.Scanner).Scan(&s.Regions[i], 1, int(s.View.Size.X), 0, int(s.View.Size.Y), func(_, x0, x1 int) { pixels += x1 - x0 })
	}
	return float64(pixels) / (s.View.Zoom * s.View.Zoom)
}

func TestShadingAndOpenEnds(t *testing.T) {
	square := func(d *sketch.Draft) ([]sketch.Ref, []sketch.Ref) { return chain(d, true, 0, 0, 10, 0, 10, 10, 0, 10) }
	for _, test := range []struct {
		name  string
		build func(*sketch.Draft)
		area  float64
		open  int
	}{
		{"square", func(d *sketch.Draft) { square(d) }, 100, 0},
		{"hole", func(d *sketch.Draft) { square(d); d.AddCircle(d.AddPoint(vec(5, 5)), 3) }, 100 - 9*math.Pi, 0},
		{"island in a hole", func(d *sketch.Draft) {
			square(d)
			d.AddCircle(d.AddPoint(vec(5, 5)), 4)
			chain(d, true, 4, 4, 6, 4, 6, 6, 4, 6)
		}, 104 - 16*math.Pi, 0},
		{"gap", func(d *sketch.Draft) { chain(d, false, 0, 0, 10, 0, 10, 10, 0, 10, 0, 1) }, 0, 2},
		{"gap closed by a coincidence", func(d *sketch.Draft) {
			p, _ := chain(d, false, 0, 0, 10, 0, 10, 10, 0, 10, 0, 0.01)
			d.Relate(sketch.Coincident, p[0], p[4])
		}, 100, 0},
		{"ends that only touch", func(d *sketch.Draft) { chain(d, false, 0, 0, 10, 0, 10, 10); chain(d, false, 10, 10, 0, 0) }, 50, 0},
		{"diagonal and tail", func(d *sketch.Draft) {
			p, _ := square(d)
			d.AddLine(p[0], p[2])
			d.AddLine(p[1], d.AddPoint(vec(14, 0)))
		}, 100, 1},
		{"ends on a side", func(d *sketch.Draft) { square(d); chain(d, false, 10, 2, 14, 2, 14, 7, 10, 7) }, 120, 0},
		{"sides that overlap", func(d *sketch.Draft) { square(d); chain(d, true, 10, 0, 14, 0, 14, 5, 10, 5) }, 120, 0},
		{"bite", func(d *sketch.Draft) {
			p, _ := chain(d, false, 10, 10, 10, 0, 0, 0, 0, 10)
			d.AddArc(d.AddPoint(vec(5, 10)), p[3], p[0])
		}, 100 - 12.5*math.Pi, 0},
		{"tangents to a circle", func(d *sketch.Draft) {
			d.AddCircle(d.AddPoint(vec(0, 5)), 5)
			chain(d, false, 0, 0, 10, 0, 10, 10, 0, 10)
		}, 100 + 12.5*math.Pi, 0},
		{"construction side", func(d *sketch.Draft) {
			p, _ := chain(d, false, 0, 0, 10, 0, 10, 10)
			d.Add(sketch.Entity{Shape: sketch.Line, Start: p[0], End: p[2], Construction: true})
		}, 0, 2},
	} {
		list := build(fitted(draft(t, test.build)))
		if area := shadedArea(list); math.Abs(area-test.area) > 0.6 {
			t.Errorf("%s: %g is shaded, want %g", test.name, area, test.area)
		}
		if open := len(items(list, display.LayerOverlay, display.FormDot)); open != test.open {
			t.Errorf("%s: %d open ends, want %d", test.name, open, test.open)
		}
	}
}
