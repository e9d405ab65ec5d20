package export

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/files"
	"strut/sketch/geom"
	"strut/ui/internal/render"
)

func TestMarkupIsInTheWorld(t *testing.T) {
	d := sketch.New(sketch.Millimetre).Edit()
	line := d.AddLine(d.AddPoint(r2.Vec{X: 100, Y: 50}), d.AddPoint(r2.Vec{X: 140, Y: 50}))
	d.Constrain(sketch.Constraint{Kind: sketch.Length, On: []sketch.Ref{line}, Value: sketch.Number(40), Label: &r2.Vec{Y: 7}})
	s, err := d.Done()
	if err != nil {
		t.Fatal(err)
	}
	list, _, _ := render.Picture{Sketch: s, Dimensions: true}.Layout()
	length := markup(s, list).Dimensions[0]
	if length.Kind != files.Linear || math.Abs(length.Value-40) > 1e-9 || geom.Distance(length.Through, r2.Vec{X: 140, Y: 57}) > 1e-3 {
		t.Errorf("it is defined as %+v", length)
	}
	a := length.Strokes
	if len(a.Texts) != 1 || a.Texts[0].Text != "40" || geom.Distance(a.Texts[0].Center, r2.Vec{X: 120, Y: 57}) > 1e-3 {
		t.Errorf("texts: %+v", a.Texts)
	}
	if len(a.Arrowheads) != 2 || geom.Distance(a.Arrowheads[0][0], r2.Vec{X: 100, Y: 57}) > 1e-3 || geom.Distance(a.Arrowheads[1][0], r2.Vec{X: 140, Y: 57}) > 1e-3 {
		t.Errorf("arrowheads: %v", a.Arrowheads)
	}
}
