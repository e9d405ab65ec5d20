package chart

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/engine"
	"strut/sketch"
	"strut/sketch/files"
	"strut/sketch/geom"
	"strut/ui/internal/playback"
	"strut/ui/internal/render"
	"strut/ui/internal/scene"
	"strut/ui/internal/scene/display"
)

func need[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func example(t testing.TB, name string) *engine.Report {
	return need(engine.Check(t.Context(), need(files.Open("../../../assets/examples/"+name+".strut")).Sketch))
}

func withValue(r *engine.Report, id sketch.ID, value float64) *sketch.Sketch {
	d := r.Figure.Edit()
	d.SetValue(id, sketch.Number(value))
	return need(d.Done())
}

// plotted charts a reading of the first traced point, at the size of the panel's.
func plotted(t testing.TB, r *engine.Report, reading engine.Reading) *Chart {
	d := need(r.Explain(t.Context()))
	source, _ := playback.Studied(d)
	survey := source.Survey(t.Context(), d, [2]sketch.Ref{}, []engine.Channel{{Reading: reading, Point: r.Figure.Traced()[0]}})
	return New(need(survey.Plot, survey.Err), source.Parameter, "title", r2.Vec{X: 348, Y: 400})
}

func TestPickingTheCursorGivesBackItsPose(t *testing.T) {
	fourBar := example(t, "four-bar")
	for name, r := range map[string]*engine.Report{
		"a crank": fourBar, "a sweep": example(t, "toggle-clamp"), "a rocker": example(t, "peaucellier"),
		"two branches": need(fourBar.Recheck(t.Context(), withValue(fourBar, "d3", 40))),
	} {
		c := plotted(t, r, engine.YReading)
		for n := 5; n < len(c.Stations)-5; n += 7 {
			at := c.Stations[n]
			cursor, found := c.Cursor(at.Pose, at.Value)
			near, value := c.Pick(cursor.At[0])
			if point := r.Figure.Traced()[0]; !found || math.Abs(value-at.Value) > 1e-6 || math.Abs(near.Pose.At(point).Y-at.Pose.At(point).Y) > r.Figure.Size()/20 {
				t.Errorf("%s: the cursor at %v picks %v", name, at.Value, value)
			}
		}
		for _, item := range c.Draw(scene.Light(), scene.Light().Background, 1).Items {
			if box := item.Bounds(); item.Form != display.FormBox && !(geom.Holds(r2.Box{Max: c.size}, box.Min) && geom.Holds(r2.Box{Max: c.size}, box.Max)) {
				t.Errorf("%s: %+v runs off the chart", name, item.Text)
			}
		}
	}
}

func TestRoundingIsNotMagnified(t *testing.T) {
	c := plotted(t, example(t, "peaucellier"), engine.XReading)
	for order := range c.Strips {
		if got := c.Summary(order); got != "constant" {
			t.Errorf("derivative %d of the x of a straight line: %s", order, got)
		}
	}
}

func TestTicksAreRoundAndDistinct(t *testing.T) {
	for _, test := range []struct {
		low, high   float64
		degrees     bool
		first, last string
	}{{0, 360, true, "0", "360"}, {-0.031, 0.052, false, "−0.02", "0.04"}, {1000.01, 1000.07, false, "1000.02", "1000.06"}} {
		ticks := axis{test.low, test.high, 0, 250}.ticks(48, test.degrees)
		if ticks[0].text != test.first || ticks[len(ticks)-1].text != test.last {
			t.Errorf("from %v to %v: %v", test.low, test.high, ticks)
		}
	}
}

// BenchmarkJansen times all from a new length to the pixels of the plot: the verdict, the motions, the trace and its derivatives.
func BenchmarkJansen(b *testing.B) {
	b.ReportAllocs()
	r := example(b, "jansen")
	for edited := withValue(r, "d4", 50.5); b.Loop(); {
		c := plotted(b, need(r.Recheck(b.Context(), edited)), engine.YReading)
		new(render.Raster).Draw(c.Draw(scene.Light(), scene.Light().Background, 1))
	}
}
