package construction

import (
	"context"
	"image"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/engine"
	"strut/sketch"
	"strut/ui/internal/task"
	"strut/ui/internal/task/tasktest"
)

// strip returns the report on n points in a strip of triangles.
func strip(t *testing.T, n int) *engine.Report {
	d := sketch.New(sketch.Millimetre).Edit()
	var points []sketch.Ref
	for i := range n {
		point := d.AddPoint(r2.Vec{X: float64(7*i + i*i), Y: float64(11 * (i % 2))})
		for _, earlier := range points[max(0, i-2):] {
			line := d.AddLine(earlier, point)
			d.Dimension(sketch.Length, d.Length(line), line)
		}
		points = append(points, point)
	}
	s, err := d.Done()
	if err != nil {
		t.Fatal(err)
	}
	report, err := engine.Check(context.Background(), s)
	if err != nil {
		t.Fatal(err)
	}
	return report
}

func TestHaltingTheSearchLosesNoSolution(t *testing.T) {
	loop := tasktest.NewLoop(t)
	b := NewBrowser(&task.Group{Post: loop.Post}, func() {})
	b.Show(strip(t, 5))
	loop.Until("the plan", func() bool { return b.Plan != nil })
	noPicture := func(*sketch.Sketch) *image.RGBA { return nil }
	for !b.Ended {
		b.FindNext(noPicture)
		b.Halt()
		if b.FindNext(noPicture); b.Searching() || !task.Cancelled(b.Halted) {
			t.Fatal("the search went on after Halt")
		}
		b.Resume()
		b.FindNext(noPicture)
		loop.Until("a solution", func() bool { return !b.Searching() })
	}
	if len(b.Found) != 8 || !b.Complete {
		t.Errorf("%d figures, complete %v; want all 8", len(b.Found), b.Complete)
	}
}

func TestThePlanOfAnOlderSketchIsDropped(t *testing.T) {
	loop := tasktest.NewLoop(t)
	b := NewBrowser(&task.Group{Post: loop.Post}, func() {})
	b.Show(strip(t, 3))
	newer := strip(t, 6)
	b.Show(newer)
	loop.Until("a plan", func() bool { return b.Plan != nil })
	if b.Plan.Figure != newer.Figure {
		t.Error("the plan is that of the older sketch")
	}
}
