package constrain

import (
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/engine"
	"strut/sketch"
	"strut/sketch/files"
)

func checked(t testing.TB, s *sketch.Sketch) *engine.Report {
	t.Helper()
	r, err := engine.Check(t.Context(), s)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func vetted(t testing.TB, r *engine.Report, relations []sketch.Constraint) Vetting {
	t.Helper()
	v, err := Vet(t.Context(), r, relations)
	if err != nil {
		t.Fatal(err)
	}
	return v
}

// oneByOne is what Vet stands for.
func oneByOne(t testing.TB, r *engine.Report, relations []sketch.Constraint) Vetting {
	all := Vetting{Report: r}
	for _, c := range relations {
		v := vetted(t, all.Report, []sketch.Constraint{c})
		all = Vetting{v.Report, append(all.LeftOut, v.LeftOut...), append(all.Replaced, v.Replaced...), all.checks + v.checks}
	}
	return all
}

// outcome counts what was left out: where a figure is singular, either of two relations may stand for the other.
func (v Vetting) outcome() string {
	return fmt.Sprint(v.Report.Status, ", ", v.Report.DOF, " DOF, excess ", v.Report.Excess, ", ", len(v.Replaced), " replaced, ", len(v.LeftOut), " left out")
}

// comb draws upright teeth of different lengths on a back, and calls tie for each but the first.
func comb(t testing.TB, count int, tie func(d *sketch.Draft, i int, teeth []sketch.Ref)) (*engine.Report, []sketch.Constraint) {
	d := sketch.New(sketch.Millimetre).Edit()
	var teeth []sketch.Ref
	foot := d.AddPoint(r2.Vec{})
	for i := range count {
		next := d.AddPoint(r2.Vec{X: float64(5 * (i + 1))})
		d.Relate(sketch.Horizontal, d.AddLine(foot, next))
		foot, teeth = next, append(teeth, d.AddLine(next, d.AddPoint(r2.Vec{X: float64(5 * (i + 1)), Y: 20 + float64(i)/100})))
		if d.Relate(sketch.Vertical, teeth[i]); i == 0 {
			d.Dimension(sketch.Length, 20, teeth[0])
		} else {
			tie(d, i, teeth)
		}
	}
	s, err := d.Done()
	if err != nil {
		t.Fatal(err)
	}
	return checked(t, s), Relations(s, sketch.Equal, teeth)
}

var combs = []struct {
	name       string
	mostChecks int
	tie        func(d *sketch.Draft, i int, teeth []sketch.Ref)
}{
	{"independent", 1, func(*sketch.Draft, int, []sketch.Ref) {}},
	{"redundant", 2, func(d *sketch.Draft, i int, teeth []sketch.Ref) {
		if i%3 == 0 {
			d.Relate(sketch.Equal, teeth[i-1], teeth[i])
		}
	}},
	{"conflicting", 1, func(d *sketch.Draft, i int, teeth []sketch.Ref) {
		if i%5 == 0 {
			d.Dimension(sketch.Length, d.Length(teeth[i]), teeth[i])
		}
	}},
}

func TestVettingManyRelationsTakesFewChecks(t *testing.T) {
	for _, test := range combs {
		r, relations := comb(t, 60, test.tie)
		got, want := vetted(t, r, relations), oneByOne(t, r, relations)
		if got.outcome() != want.outcome() || !reflect.DeepEqual(got.LeftOut, want.LeftOut) || got.checks > test.mostChecks {
			t.Errorf("%s: %d checks give\n%s\nwant at most %d, and\n%s", test.name, got.checks, got.outcome(), test.mostChecks, want.outcome())
		}
	}
}

// hexagon meets such relations by collapsing, in a way that depends on the path taken.
const hexagon = "../../../../assets/examples/pascal.strut"

func TestRelationsThatAreLeftOutHold(t *testing.T) {
	opened, err := files.Open(hexagon)
	if err != nil {
		t.Fatal(err)
	}
	r := checked(t, opened.Sketch)
	var sides []sketch.Ref
	for _, id := range []sketch.ID{"BC", "FE", "ED", "CF", "DA"} {
		sides = append(sides, r.Figure.Ref(id))
	}
	v := vetted(t, r, Relations(r.Figure, sketch.Equal, sides))
	for _, c := range v.LeftOut {
		if s := v.Report.Figure; math.Abs(s.Length(c.On[0])-s.Length(c.On[1])) > 1e-6 {
			t.Errorf("%s is left out, and does not hold", s.Describe(c))
		}
	}
}

// cured reports whether going one by one passes through a conflict and ends without it. Solving is local, and
// has then missed a figure on the way; so it has kept a relation that a batch rightly leaves out.
func cured(t testing.TB, r *engine.Report, relations []sketch.Constraint, end Vetting) bool {
	if end.Report.Status != engine.Solved || end.Report.Excess == r.Excess {
		return false
	}
	for _, c := range relations {
		if r = vetted(t, r, []sketch.Constraint{c}).Report; r.Status != engine.Solved {
			return true
		}
	}
	return false
}

func TestVettingInBatchesAgreesWithOneByOne(t *testing.T) {
	examples, _ := filepath.Glob("../../../../assets/examples/*.strut")
	examples = slices.DeleteFunc(examples, func(path string) bool { return path == hexagon })
	corpus, _ := filepath.Glob("../../../../../shared/corpus/*.strut")
	kinds := []sketch.Kind{sketch.Horizontal, sketch.Parallel, sketch.Perpendicular, sketch.Equal, sketch.Collinear, sketch.Fix}
	random := rand.New(rand.NewPCG(1, 1))
	var trials, checks, singles int
	for _, path := range slices.Concat(examples, corpus[:len(corpus)/4]) {
		opened, err := files.Open(path)
		if err != nil {
			t.Fatal(err)
		}
		r := checked(t, opened.Sketch)
		var lines []sketch.Ref
		for ref, e := range r.Figure.Entities() {
			if e.Shape == sketch.Line {
				lines = append(lines, ref)
			}
		}
		for _, kind := range kinds {
			random.Shuffle(len(lines), func(i, j int) { lines[i], lines[j] = lines[j], lines[i] })
			relations := Relations(r.Figure, kind, lines[:min(len(lines), 5)])
			got := vetted(t, r, relations)
			if len(relations) < 2 || got.checks == 1 && len(got.LeftOut) == 0 && got.Report.Excess == r.Excess {
				continue // they bring no excess, and are solved together
			}
			want := oneByOne(t, r, relations)
			trials, checks, singles = trials+1, checks+got.checks, singles+want.checks
			if cured(t, r, relations, want) {
				if got.Report.Status != engine.Solved || got.Report.DOF != want.Report.DOF || got.Report.Excess > want.Report.Excess {
					t.Errorf("%s, %v:\n%s\nis worse than\n%s", filepath.Base(path), kind, got.outcome(), want.outcome())
				}
			} else if got.outcome() != want.outcome() {
				t.Errorf("%s, %v: %d\n%s\nwant\n%s", filepath.Base(path), kind, got.checks, got.outcome(), want.outcome())
			}
		}
	}
	t.Logf("%d trials took %d checks, and one by one %d", trials, checks, singles)
}

func BenchmarkVet(b *testing.B) {
	for _, test := range combs {
		r, relations := comb(b, 200, test.tie)
		for name, vet := range map[string]func(testing.TB, *engine.Report, []sketch.Constraint) Vetting{"batched": vetted, "one-by-one": oneByOne} {
			b.Run(test.name+"/"+name, func(b *testing.B) {
				var v Vetting
				for b.Loop() {
					v = vet(b, r, relations)
				}
				b.ReportMetric(float64(v.checks), "checks")
			})
		}
	}
}
