package engine_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"strut/engine"
	"strut/sketch"
	"strut/sketch/files"
)

func gramCase(t *testing.T, name string) *sketch.Sketch {
	t.Helper()
	opened, err := files.Open("../testdata/cases/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return opened.Sketch
}

func gramStart(s *sketch.Sketch, shake float64, random *rand.Rand) *sketch.Sketch {
	d := s.Edit()
	for r, e := range s.Entities() {
		if e.Shape == sketch.Point {
			d.Move3(r, r3.Add(s.At3(r), r3.Scale(2*shake, r3.Vec{X: random.Float64() - 0.5, Y: random.Float64() - 0.5, Z: random.Float64() - 0.5})))
		}
	}
	return &d.Sketch
}

// byBothSolvers returns the figures of the Gram solver and of the main one.
func byBothSolvers(t *testing.T, s *sketch.Sketch) [2]*sketch.Sketch {
	t.Helper()
	figure, err := engine.SolveGram(t.Context(), s)
	if err != nil {
		t.Fatalf("%v:\n%s", err, files.Encode(s))
	}
	r, err := engine.Check(t.Context(), s)
	if err != nil || r.Status != engine.Solved {
		t.Fatalf("the main solver: %v, %+v", err, r)
	}
	return [2]*sketch.Sketch{figure, r.Figure}
}

func TestGramAgreesOnTheDoubleBanana(t *testing.T) {
	banana, random := gramCase(t, "double-banana.txt"), rand.New(rand.NewPCG(9, 1))
	for id, want := range map[sketch.ID]float64{"l18": 27.622761, "l9": 45.528160} {
		d, released := banana.Edit(), banana.Constraint(banana.Key(id))
		released.Reference = true
		d.SetConstraint(banana.Key(id), released)
		for i := range 10 {
			for solver, figure := range byBothSolvers(t, gramStart(&d.Sketch, 0.15*float64(i), random)) {
				if got := figure.Measure(released); math.Abs(got-want) > 1e-6 {
					t.Errorf("solver %d, start %d: %s measures %v, want %v", solver, i, id, got, want)
				}
			}
		}
	}
}

// helixOfBars is rigid, in the plane or in space. Some joints are held by an angle instead of a bar.
func helixOfBars(s *sketch.Sketch, joints int, scale float64, random *rand.Rand) *sketch.Sketch {
	d := s.Edit()
	var points []sketch.Ref
	for i := range joints {
		at := r3.Vec{X: 0.5 * float64(i), Y: float64(i % 2)}
		if turn := 2.3 * float64(i); s.Space() == 3 {
			at = r3.Vec{X: 0.32 * float64(i), Y: 0.52 * math.Cos(turn), Z: 0.52 * math.Sin(turn)}
		}
		points = append(points, d.AddPoint3(r3.Scale(scale, at)))
		var bars []sketch.Ref
		for _, earlier := range points[max(0, i-s.Space()):i] {
			bar := d.AddLine(earlier, points[i])
			c := sketch.Constraint{Kind: sketch.Length, On: []sketch.Ref{bar}}
			if bars = append(bars, bar); len(bars) == 2 && random.IntN(3) == 0 {
				c = sketch.Constraint{Kind: sketch.Angle, On: bars, Flip: random.IntN(2) == 0}
			}
			c.Value.Number = d.Measure(c)
			d.Constrain(c)
		}
	}
	if random.IntN(2) == 0 {
		d.Relate(sketch.Fix, points[0])
	}
	return &d.Sketch
}

func TestGramAgreesOnRigidFrames(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 2))
	for i := range 40 {
		scale := math.Pow(10, float64(random.IntN(9)-4))
		s := helixOfBars([]*sketch.Sketch{sketch.New("mm"), sketch.NewSpace("mm")}[i%2], 4+random.IntN(8), scale, random)
		for solver, figure := range byBothSolvers(t, gramStart(s, 0.05*scale, random)) {
			for a := range s.Entities() {
				for b := range s.Entities() {
					apart := sketch.Constraint{Kind: sketch.Distance, On: []sketch.Ref{a, b}}
					if s.Shape(a) == sketch.Point && s.Shape(b) == sketch.Point && math.Abs(figure.Measure(apart)-s.Measure(apart)) > 1e-7*scale {
						t.Fatalf("solver %d, frame %d: %s is %v, want %v", solver, i, s.Describe(apart), figure.Measure(apart), s.Measure(apart))
					}
				}
			}
		}
	}
}

func TestGramRefusesAndFails(t *testing.T) {
	for _, name := range []string{"double-banana.txt", "too-long.strut", "three-angles-conflict.strut"} {
		if _, err := engine.SolveGram(t.Context(), gramCase(t, name)); !errors.Is(err, engine.ErrGramNotMet) {
			t.Errorf("%s: got %v", name, err)
		}
	}
	large := helixOfBars(sketch.NewSpace("mm"), engine.MaxGramSize/2, 1, rand.New(rand.NewPCG(9, 3)))
	for want, s := range map[string]*sketch.Sketch{"no more than 300": large, "no arcs": gramCase(t, "oval.strut"), "only lengths and angles": gramCase(t, "pappus.strut")} {
		if _, err := engine.SolveGram(t.Context(), s); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "newton") {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
