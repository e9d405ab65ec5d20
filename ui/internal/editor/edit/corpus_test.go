package edit

import (
	"errors"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/engine"
	"strut/sketch"
	"strut/sketch/files"
	"strut/sketch/geom"
)

// trial is one edit of a sketch, on curves chosen at random.
type trial struct {
	*Plan
	*rand.Rand
	curves []sketch.Ref
}

func (t trial) some() sketch.Ref { return t.curves[t.IntN(len(t.curves))] }

var trials = []struct {
	name string
	// freedom is the DOF that the edit adds; -1 where that depends on the sketch.
	freedom int
	edit    func(trial) error
}{
	{"trim", -1, func(t trial) error {
		r := t.some()
		return t.Trim(SectionAt(t.Base, r, t.Curve(r).At(t.Float64()), slices.DeleteFunc(slices.Clone(t.curves), func(o sketch.Ref) bool { return o == r })))
	}},
	{"split", -1, func(t trial) error {
		r := t.some()
		return t.Split(r, Cut{At: t.Curve(r).At(0.37)}, false)
	}},
	{"fillet", -1, func(t trial) error {
		corners := Corners(t.Base, Chain(t.Base, t.some()))
		if len(corners) == 0 {
			return errors.New("no corner")
		}
		return t.Fillet(corners, Exactly(EasyRadius(t.Base, corners)))
	}},
	{"mirror", 0, func(t trial) error {
		far := t.Base.Bounds().Max
		a, b := t.AddPoint(r2.Vec{X: far.X + t.Base.Size()}), t.AddPoint(r2.Vec{X: far.X + 1.2*t.Base.Size(), Y: t.Base.Size()})
		t.Relate(sketch.Fix, a)
		t.Relate(sketch.Fix, b)
		return t.Mirror(Chain(t.Base, t.some()), t.Guide(a, b))
	}},
	{"row", 2, func(t trial) error {
		_, err := t.Row(Chain(t.Base, t.some()), geom.Along(r2.Vec{}, geom.Polar(1), t.Base.Size()), 3)
		return err
	}},
	{"ring", 2, func(t trial) error {
		far := t.Base.Bounds().Max
		return t.Ring(Chain(t.Base, t.some()), t.AddPoint(r2.Vec{X: far.X + t.Base.Size()/3, Y: far.Y + t.Base.Size()/7}), Exactly(72), 3)
	}},
	{"offset", -1, func(t trial) error {
		return t.Offset(Paths(t.Base, Chain(t.Base, t.some())), Exactly(t.Base.Size()/100), t.IntN(2) == 0)
	}},
	{"paste", -1, func(t trial) error {
		t.Paste(Copy(t.Base, t.curves, PointsOf(t.Base, t.curves)[0]), t.Base.Bounds().Max)
		return nil
	}},
	{"delete", -1, func(t trial) error {
		t.Delete([]sketch.Ref{t.some()})
		return nil
	}},
}

// Sketches that people drew join their curves by coincidences, and constrain them in every way.
func TestEditsOfRealSketchesMoveNothingAndAddNoExcess(t *testing.T) {
	paths, _ := filepath.Glob("../../../../../shared/corpus/*.strut")
	if len(paths) == 0 {
		t.Skip("../shared/corpus is absent")
	}
	done := map[string]int{}
	for i, path := range paths {
		opened, err := files.Open(path)
		if err != nil {
			t.Fatal(err)
		}
		before, err := engine.Check(t.Context(), opened.Sketch)
		if err != nil {
			t.Fatal(err)
		}
		curves := append(curvesLike(before.Figure, false), curvesLike(before.Figure, true)...)
		if before.Status != engine.Solved || before.Excess > 0 || len(curves) == 0 {
			continue
		}
		for _, c := range trials {
			tr := trial{Start(before.Figure), rand.New(rand.NewPCG(uint64(i), 0)), curves}
			if c.edit(tr) != nil {
				continue
			}
			done[c.name]++
			after, moved := outcome(t, tr.Plan)
			if after.Status != engine.Solved || after.Excess > 0 || moved > 1e-5*before.Figure.Size() || c.freedom >= 0 && after.DOF != before.DOF+c.freedom {
				t.Errorf("%s of %s: %s, excess %d, DOF %d to %d, moved %g", c.name, filepath.Base(path), after.Status, after.Excess, before.DOF, after.DOF, moved)
			}
		}
	}
	for _, c := range trials {
		if done[c.name] < 20 {
			t.Errorf("%s applied to only %d sketches", c.name, done[c.name])
		}
	}
	t.Log(done)
}

// outcome solves a plan with its wishes, and says how far that moved anything.
func outcome(t *testing.T, p *Plan) (after *engine.Report, moved float64) {
	drawn, err := p.Done()
	s := drawn
	if err == nil {
		s, _, err = engine.Admit(t.Context(), drawn, p.Wishes)
	}
	if err == nil {
		after, err = engine.Check(t.Context(), s)
	}
	if err != nil {
		t.Fatal(err)
	}
	for _, r := range sketch.Diff(drawn, after.Figure).Moved {
		moved = max(moved, r3.Norm(r3.Sub(drawn.At3(r), after.Figure.At3(r))))
	}
	return after, moved
}
