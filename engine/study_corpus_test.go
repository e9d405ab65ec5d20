package engine_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"strut/engine"
	"strut/engine/internal/catalogue"
	"strut/sketch"
)

// On real sketches, locked where they are loose, a sweep, a stack-up and a balance of forces must all find the rate that solving shows.
func TestTheThreeStudiesAgreeWithSolving(t *testing.T) {
	random, compared := rand.New(rand.NewPCG(4, 4)), 0
	for _, known := range slices.Concat(catalogue.Cases(t), catalogue.Corpus(t)) {
		r := verdictOn(t, known.Sketch)
		if r.Status != engine.Solved || r.Special != engine.Ordinary || r.Figure.Count(sketch.Point) < 2 {
			continue
		}
		s := need(r.Complete(t.Context()))
		var dimensions []sketch.Key
		for k, c := range s.Constraints() {
			if c.Kind.IsDimension() && !c.Reference && !c.Value.Live && math.Abs(s.Target(c)) > 1e-3 {
				dimensions = append(dimensions, k)
			}
		}
		if dimensions == nil {
			continue
		}
		k, points := dimensions[random.IntN(len(dimensions))], ofShape(s, sketch.Point)
		c, point := s.Constraint(k), points[random.IntN(len(points))]
		value, h := s.Target(c), 1e-5*math.Abs(s.Target(c))
		s = after(loaded(s, s.Entity(point).ID, r3.Vec{X: 1}), func(d *sketch.Draft) {
			c.Tolerance = h
			d.SetConstraint(k, c)
			d.Constrain(sketch.Constraint{ID: "result", Kind: sketch.DistanceX, On: []sketch.Ref{sketch.Origin, point}, Reference: true})
		})
		r = verdictOn(t, s)
		below, above := verdictOn(t, withValue(r.Figure, c.ID, value-h)), verdictOn(t, withValue(r.Figure, c.ID, value+h))
		stack, err := r.StackUp(t.Context(), s.Key("result"))
		if _, refused := errors.AsType[*engine.UndeterminedError](err); below.Status != engine.Solved || above.Status != engine.Solved {
			if !refused && (err != nil || len(stack.Contributions) > 0 && stack.NoFigure == nil) {
				t.Errorf("%s: %s cannot change, and yet: %+v, %v", known.Name, c.ID, stack, err)
			}
			continue
		} else if err != nil {
			t.Errorf("%s: %s: %v", known.Name, c.ID, err)
			continue
		}
		want, rates := (above.Figure.At3(point).X-below.Figure.At3(point).X)/(2*h), map[string]float64{"stack-up": 0}
		for _, part := range stack.Contributions {
			rates["stack-up"] = part.Sensitivity
		}
		sweep := need(r.Sweep(k, engine.Range{Min: value - h, Max: value + h}))
		rates["sweep"] = need(sweep.Plot(t.Context(), []engine.Station{{Pose: r.Figure, Value: value}}, false, []engine.Channel{{Dimension: s.Key("result")}})).Series[0].Orders[1][0]
		if _, _, isBar := s.Spanned(c); !isBar && !s.Cited()[c.ID] {
			if rates["forces"] = efforts(s, need(r.Forces(t.Context())).Statics)[c.ID]; c.Kind.Quantity() == sketch.Angle.Quantity() {
				rates["forces"] *= degree
			}
		}
		for study, got := range rates {
			if compared++; !(math.Abs(got-want) <= 1e-4*(1+math.Abs(want))) {
				t.Errorf("%s: by %s the %s gives %v, and solving %v", known.Name, c.ID, study, got, want)
			}
		}
	}
	if compared < 200 {
		t.Errorf("only %d rates were compared", compared)
	}
}

func TestEveryMotionCanBeSurveyedAndPlotted(t *testing.T) {
	const mostMotions = 2
	for _, known := range slices.Concat(catalogue.Cases(t), catalogue.Corpus(t)) {
		d := detailsOn(t, known.Sketch)
		for _, m := range d.Motions[max(0, len(d.Motions)-mostMotions):] {
			if d.Report.Status != engine.Solved || len(m.Points) == 0 {
				continue
			}
			plot := surveyed(t, need(d.Report.Play(m)), 60, engine.Channel{Reading: engine.XReading, Point: m.Points[0]})
			series, stretches := plot.Series[0], 0
			for n, next := range plot.Stations[1:] {
				width, rise := next.Value-plot.Stations[n].Value, series.Orders[0][n+1]-series.Orders[0][n]
				// The trapezoid rule with its end correction.
				want := width*(series.Orders[1][n]+series.Orders[1][n+1])/2 - width*width*(series.Orders[2][n+1]-series.Orders[2][n])/12
				if math.Abs(want-rise) <= 1e-2*math.Abs(rise)+1e-6*d.Report.Figure.Size() {
					stretches++
				}
			}
			if series.Undetermined || stretches < (len(plot.Stations)-1)*3/4 {
				t.Errorf("%s, %s: the derivatives fit %d of %d stretches", known.Name, m.Description, stretches, len(plot.Stations)-1)
			}
		}
	}
}
