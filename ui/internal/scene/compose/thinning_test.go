package compose

import (
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/ui/internal/scene"
	"strut/ui/internal/scene/camera"
	"strut/ui/internal/scene/display"
)

func TestOnlyASolidFanOfGuidesIsThinned(t *testing.T) {
	for spokes, thinned := range map[int]bool{100: false, 10000: true} {
		d := sketch.New(sketch.Millimetre).Edit()
		guide := func(from sketch.Ref, to r2.Vec) sketch.Ref {
			return d.Add(sketch.Entity{Shape: sketch.Line, Start: from, End: d.AddPoint(to), Construction: true})
		}
		for i := range spokes {
			guide(sketch.Origin, r2.Vec{X: 100, Y: 100 * float64(i) / float64(spokes)})
		}
		lone := guide(sketch.Origin, r2.Vec{X: -50, Y: 100})
		s, err := d.Done()
		if err != nil {
			t.Fatal(err)
		}
		drawn := map[sketch.Ref]bool{}
		for _, it := range new(Builder).Build(scene.Input{Sketch: s, View: scene.Fit(camera.NewView(1200, 900), s)}).Items {
			if it.Form == display.FormLine && it.Entity != 0 {
				drawn[it.Entity] = true
			}
		}
		if !drawn[lone] || len(drawn) <= spokes != thinned {
			t.Errorf("of %d spokes %d are drawn; the lone one: %v", spokes, len(drawn), drawn[lone])
		}
	}
}
