package compose

import (
	"context"
	"math"
	"path/filepath"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/engine"
	"strut/sketch"
	"strut/sketch/files"
	"strut/ui/internal/scene"
	"strut/ui/internal/scene/camera"
	"strut/ui/internal/scene/display"
)

func vec(x, y float64) r2.Vec { return r2.Vec{X: x, Y: y} }

func open(t testing.TB, path string) *sketch.Sketch {
	t.Helper()
	opened, err := files.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	return opened.Sketch
}

func example(t testing.TB, name string) *sketch.Sketch {
	return open(t, "../../../../assets/examples/"+name+".strut")
}

// corpus lists the sketches that people drew, or skips the test.
func corpus(t *testing.T) []string {
	paths, _ := filepath.Glob("../../../../../shared/corpus/*.strut")
	if len(paths) == 0 {
		t.Skip("../shared/corpus is absent")
	}
	return paths
}

func edit(t testing.TB, s *sketch.Sketch, change func(*sketch.Draft)) *sketch.Sketch {
	t.Helper()
	d := s.Edit()
	change(d)
	s, err := d.Done()
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func draft(t testing.TB, build func(*sketch.Draft)) *sketch.Sketch {
	t.Helper()
	return edit(t, sketch.New(sketch.Millimetre), build)
}

func check(t testing.TB, s *sketch.Sketch) *engine.Report {
	t.Helper()
	r, err := engine.Check(context.Background(), s)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// chain adds lines through points given as x, y pairs, and returns the points and lines.
func chain(d *sketch.Draft, closed bool, xy ...float64) (points, lines []sketch.Ref) {
	for i, p := range sketch.Polyline(xy...) {
		if points = append(points, d.AddPoint(p)); i > 0 {
			lines = append(lines, d.AddLine(points[i-1], points[i]))
		}
	}
	if closed {
		lines = append(lines, d.AddLine(points[len(points)-1], points[0]))
	}
	return points, lines
}

func fitted(s *sketch.Sketch) scene.Input {
	return scene.Input{Sketch: s, View: scene.Fit(camera.NewView(1100, 760), s), Show: scene.Everything()}
}

func build(in scene.Input) *display.List { return new(Builder).Build(in) }

func items(s *display.List, layer display.Layer, form display.Form) (found []display.Item) {
	for _, it := range s.Items {
		if it.Layer == layer && it.Form == form {
			found = append(found, it)
		}
	}
	return found
}

func texts(s *display.List, layer display.Layer) (found []string) {
	for _, it := range items(s, layer, display.FormText) {
		found = append(found, it.Text.Text)
	}
	return found
}

// strokeOf returns the item that stands for an entity.
func strokeOf(t *testing.T, s *display.List, r sketch.Ref) display.Item {
	t.Helper()
	for _, it := range s.Items {
		if it.Entity == r {
			return it
		}
	}
	t.Fatalf("entity %d is not drawn", r)
	return display.Item{}
}

func finite(numbers ...float64) bool {
	for _, x := range numbers {
		if math.IsNaN(x) || math.IsInf(x, 0) {
			return false
		}
	}
	return true
}
