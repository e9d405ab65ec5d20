package export

import (
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/geom"
)

func TestMarkupIsInTheWorld(t *testing.T) {
	d := sketch.New(sketch.Millimetre).Edit()
	line := d.AddLine(d.AddPoint(r2.Vec{X: 100, Y: 50}), d.AddPoint(r2.Vec{X: 140, Y: 50}))
	d.Constrain(sketch.Constraint{Kind: sketch.Length, On: []sketch.Ref{line}, Value: sketch.Number(40), Label: &r2.Vec{Y: 7}})
	s, err := d.Done()
	if err != nil {
		t.Fatal(err)
	}
	a := markup(s)
	if len(a.Texts) != 1 || a.Texts[0].Text != "40" || geom.Distance(a.Texts[0].Center, r2.Vec{X: 120, Y: 57}) > 1e-3 {
		t.Errorf("texts: %+v", a.Texts)
	}
	if len(a.Arrowheads) != 2 || geom.Distance(a.Arrowheads[0][0], r2.Vec{X: 100, Y: 57}) > 1e-3 || geom.Distance(a.Arrowheads[1][0], r2.Vec{X: 140, Y: 57}) > 1e-3 {
		t.Errorf("arrowheads: %v", a.Arrowheads)
	}
}
