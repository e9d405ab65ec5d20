package engine_test

import (
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/engine/internal/catalogue"
	"strut/sketch"
)

func TestAFigureIsNotTurnedAwayFromWhatPlacesIt(t *testing.T) {
	// arm is a point 10 from a fixed one at (3, 4).
	arm := func(hold func(d *sketch.Draft, pivot, tip sketch.Ref)) *sketch.Sketch {
		return after(sketch.New(sketch.Millimetre), func(d *sketch.Draft) {
			pivot, tip := d.AddPoint(r2.Vec{X: 3, Y: 4}), d.AddPoint(r2.Vec{X: 13, Y: 5})
			d.Relate(sketch.Fix, pivot)
			d.Dimension(sketch.Distance, 10, pivot, tip)
			hold(d, pivot, tip)
		})
	}
	for name, want := range map[string]struct {
		sketch *sketch.Sketch
		count  int
	}{
		"on an axis":           {catalogue.Fault(t, "solutions-anchored"), 2},
		"away from an axis":    {arm(func(d *sketch.Draft, _, tip sketch.Ref) { d.Dimension(sketch.Distance, 5, tip, sketch.XAxis) }), 4},
		"away from the origin": {arm(func(d *sketch.Draft, _, tip sketch.Ref) { d.Dimension(sketch.Distance, 14, tip, sketch.Origin) }), 2},
		"above the origin":     {arm(func(d *sketch.Draft, _, tip sketch.Ref) { d.Dimension(sketch.DistanceY, 5, sketch.Origin, tip) }), 2},
		"only level":           {arm(func(d *sketch.Draft, pivot, tip sketch.Ref) { d.Relate(sketch.Horizontal, pivot, tip) }), 1},
		"a point from both axes": {after(sketch.New(sketch.Millimetre), func(d *sketch.Draft) {
			p := d.AddPoint(r2.Vec{X: 3, Y: 4})
			d.Dimension(sketch.Distance, 4, p, sketch.XAxis)
			d.Dimension(sketch.Distance, 3, p, sketch.YAxis)
		}), 4},
	} {
		if figures, complete := solutionsOf(t, planOf(t, want.sketch), 10); len(figures) != want.count || !complete {
			t.Errorf("%s: %d figures, complete %v; want %d", name, len(figures), complete, want.count)
		}
	}
}
