package engine_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/engine"
	"strut/sketch"
	"strut/sketch/files"
)

// deadPlate draws a plate with two rounded corners, a counterbored hole and a roller on top, as
// separate curves. It is turned by an angle, and each point is off by up to noise.
func deadPlate(turn, noise float64, random *rand.Rand) *sketch.Sketch {
	d := sketch.New(sketch.Millimetre).Edit()
	p := func(x, y float64) sketch.Ref {
		return d.AddPoint(r2.Rotate(r2.Vec{X: x + noise*random.Float64(), Y: y + noise*random.Float64()}, turn, r2.Vec{}))
	}
	d.AddLine(p(0, 0), p(90, 0))
	d.AddArc(p(90, 10), p(90, 0), p(100, 10))
	d.AddLine(p(100, 10), p(100, 50))
	d.AddArc(p(90, 50), p(100, 50), p(90, 60))
	d.AddLine(p(90, 60), p(0, 60))
	d.AddLine(p(0, 60), p(0, 0))
	d.AddCircle(p(30, 25), 4)
	d.AddCircle(p(30, 25), 7)
	d.AddCircle(p(50, 63), 3)
	d.AddCircle(p(120, 65), 5) // it grazes only the top's extension
	return &d.Sketch
}

// inferChecked checks what holds for every drawing: solved, no excess, and nothing moved far.
func inferChecked(t *testing.T, s *sketch.Sketch, farthest float64) (*engine.Inference, *engine.Report) {
	t.Helper()
	inference, err := engine.Infer(t.Context(), s, engine.Tolerance{})
	if err != nil {
		t.Fatal(err)
	}
	r, err := engine.Check(t.Context(), inference.Sketch)
	if err != nil {
		t.Fatal(err)
	}
	if r.Status != engine.Solved || r.Excess != 0 {
		t.Errorf("%s with excess %d. %s", r.Status, r.Excess, inference.Summary())
	}
	for ref, e := range s.Entities() {
		if moved := r3.Norm(r3.Sub(s.At3(ref), r.Figure.At3(ref))); moved > farthest {
			t.Fatalf("%s moved by %g, in a drawing of size %g", e.ID, moved, s.Size())
		}
	}
	return inference, r
}

func TestInferPlate(t *testing.T) {
	random := rand.New(rand.NewPCG(8, 1))
	for i := range 20 {
		noise, turn, dof := 1e-4*float64(i%2), 0.0, 14
		want := "Added 17 relations: 6 coincident, 2 horizontal, 2 vertical, 1 concentric, 1 equal, 5 tangent."
		if i >= 4 {
			turn, dof = 0.1+float64(i%4)*math.Pi/2+random.Float64(), 15
			want = "Added 16 relations: 6 coincident, 2 parallel, 1 perpendicular, 1 concentric, 1 equal, 5 tangent."
		}
		inference, r := inferChecked(t, deadPlate(turn, noise, random), 1e-9+10*noise)
		if inference.Summary() != want || r.DOF != dof {
			t.Errorf("turn %v, noise %v: %d DOF, want %d. %s", turn, noise, r.DOF, dof, inference.Summary())
		}
		if again, _ := inferChecked(t, inference.Sketch, 1e-9); len(again.Added) != 0 {
			t.Errorf("a second pass: %s", again.Summary())
		}
	}
}

// Each relation of this trapezium holds within the tolerance, but only a rhombus meets them all, and that is far off.
func TestInferDoesNotDistort(t *testing.T) {
	d := sketch.New(sketch.Millimetre).Edit()
	corners := []r2.Vec{{}, {X: 100}, {X: 100.2, Y: 100}, {X: 0.2, Y: 99.4}}
	for i, corner := range corners {
		d.AddLine(d.AddPoint(corner), d.AddPoint(corners[(i+1)%4]))
	}
	if inference, _ := inferChecked(t, &d.Sketch, 0.01); inference.Summary() != "Added 6 relations: 4 coincident, 1 horizontal, 1 parallel." {
		t.Error(inference.Summary())
	}
}

func TestInferOnlyJoinsAFlattenedCurve(t *testing.T) {
	d := sketch.New(sketch.Millimetre).Edit()
	corner := func(i int) sketch.Ref { return d.AddPoint(r2.Rotate(r2.Vec{X: 100}, float64(i)*math.Pi/200, r2.Vec{})) }
	for i := range 400 {
		d.AddLine(corner(i), corner(i+1))
	}
	if inference, _ := inferChecked(t, &d.Sketch, 1e-9); inference.Summary() != "Added 400 relations: 400 coincident." {
		t.Error(inference.Summary())
	}
}

// Two small holes of 20 facets each lie in a polygon whose 15 sides turn by about as much.
func TestInferTellsASmallFlattenedCurveFromAPolygon(t *testing.T) {
	d := sketch.New(sketch.Millimetre).Edit()
	polygon := func(x, radius float64, sides int) {
		corner := func(i int) sketch.Ref {
			return d.AddPoint(r2.Add(r2.Vec{X: x}, r2.Rotate(r2.Vec{X: radius}, 0.1+2*math.Pi*float64(i)/float64(sides), r2.Vec{})))
		}
		for i := range sides {
			d.AddLine(corner(i), corner(i+1))
		}
	}
	polygon(-20, 1, 20)
	polygon(20, 1, 20)
	polygon(0, 100, 15)
	if inference, _ := inferChecked(t, &d.Sketch, 1e-9); inference.Summary() != "Added 69 relations: 55 coincident, 14 equal." {
		t.Error(inference.Summary())
	}
}

func TestInferKeepsToItsTolerance(t *testing.T) {
	d := sketch.New(sketch.Millimetre).Edit()
	d.AddLine(d.AddPoint(r2.Vec{}), d.AddPoint(r2.Vec{X: 50, Y: 0.1}))
	d.AddLine(d.AddPoint(r2.Vec{X: 50.1}), d.AddPoint(r2.Vec{X: 70, Y: 30}))
	d.AddLine(d.AddPoint(r2.Vec{}), d.AddPoint(r2.Vec{}))
	for within, want := range map[engine.Tolerance]string{
		{}:                        "The geometry shows no further relations.",
		{Length: 0.2}:             "Added 1 relation: 1 coincident.",
		{Length: 0.2, Angle: 0.5}: "Added 2 relations: 1 coincident, 1 horizontal.",
	} {
		if got, err := engine.Infer(t.Context(), &d.Sketch, within); err != nil || got.Summary() != want {
			t.Errorf("within %v: got %+v, %v", within, got, err)
		}
	}
}

const dxfSamples = "../../shared/samples/dxf/"

func TestInferSamples(t *testing.T) {
	paths, _ := filepath.Glob(dxfSamples + "*.dxf")
	if paths == nil {
		t.Skip("../shared/samples is absent")
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			opened, err := files.Open(path)
			if err != nil {
				t.Fatal(err)
			}
			inferChecked(t, opened.Sketch, 5e-4*opened.Sketch.Size())
		})
	}
}

func BenchmarkInferGrowth(b *testing.B) {
	for _, count := range []int{200, 2000} {
		d := sketch.New(sketch.Millimetre).Edit()
		for i := range count {
			p := func(x, y int) sketch.Ref { return d.AddPoint(r2.Vec{X: float64(i%50*30 + x), Y: float64(i/50*30 + y)}) }
			width, radius := 10+i%7, 3+i%4
			d.AddLine(p(0, 0), p(width, 0))
			d.AddArc(p(width, radius), p(width, 0), p(width, 2*radius))
			d.AddLine(p(width, 2*radius), p(0, 2*radius))
			d.AddLine(p(0, 2*radius), p(0, 0))
		}
		b.Run(fmt.Sprint(count, " tabs"), func(b *testing.B) {
			for b.Loop() {
				if _, err := engine.Infer(b.Context(), &d.Sketch, engine.Tolerance{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func BenchmarkReadAndInferFloorplan(b *testing.B) {
	for b.Loop() {
		opened, err := files.Open(dxfSamples + "floorplan.dxf")
		if err != nil {
			b.Skip(err)
		}
		if _, err := engine.Infer(b.Context(), opened.Sketch, engine.Tolerance{}); err != nil {
			b.Fatal(err)
		}
	}
}

// BenchmarkKeyboardOutline times three commands on a real drawing of 2,222 lines, most of them facets.
func BenchmarkKeyboardOutline(b *testing.B) {
	const path = "../../shared/real/dxf/crkbd-crkbd-edge-cuts.dxf"
	if _, err := os.Stat(path); err != nil {
		b.Skip("../shared/real is absent")
	}
	infer := func() *sketch.Sketch {
		return need(engine.Infer(b.Context(), need(files.Open(path)).Sketch, engine.Tolerance{})).Sketch
	}
	inferred := infer()
	b.Run("infer", func(b *testing.B) {
		for b.ReportAllocs(); b.Loop(); {
			infer()
		}
	})
	b.Run("check", func(b *testing.B) {
		for b.ReportAllocs(); b.Loop(); {
			detailsOn(b, inferred)
		}
	})
	b.Run("complete", func(b *testing.B) {
		for b.ReportAllocs(); b.Loop(); {
			need(verdictOn(b, inferred).Complete(b.Context()))
		}
	})
}
