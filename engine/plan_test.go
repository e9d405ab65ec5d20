package engine_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/spatial/r2"

	"strut/engine"
	"strut/engine/internal/catalogue"
	"strut/sketch"
)

func planOf(t testing.TB, s *sketch.Sketch) *engine.Plan {
	t.Helper()
	p, err := verdictOn(t, s).Plan(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func stepsBy(p *engine.Plan, method engine.Method) []engine.Step {
	return slices.DeleteFunc(slices.Clone(p.Steps), func(s engine.Step) bool { return s.Method != method })
}

func planText(p *engine.Plan) string {
	var text strings.Builder
	for _, s := range p.Steps {
		fmt.Fprintf(&text, "%d %s: %s\n", s.Subfigure, s.Method, s.Text)
	}
	return text.String()
}

func subsystemIDs(p *engine.Plan) (all []string) {
	for _, refs := range p.RigidSubsystems {
		all = append(all, strings.Trim(fmt.Sprint(refIDs(p.Figure, refs)), "[]"))
	}
	return all
}

// wantSoundPlan checks what holds of every plan: it reproduces its figure, places everything,
// uses every constraint, and draws helpers that pass through what they place.
func wantSoundPlan(t *testing.T, p *engine.Plan) {
	t.Helper()
	s, size := p.Figure, max(p.Figure.Size(), 1e-9)
	replayed := need(p.Replay(t.Context()))
	if replayed == nil {
		t.Fatalf("the plan gives no figure:\n%s", planText(p))
	} else if moved := farthestMove(s, replayed.Figure); moved > 1e-6*max(size, 1) {
		t.Fatalf("the plan misses its figure by %g:\n%s", moved, planText(p))
	}
	placed, used := map[sketch.Ref]bool{}, map[sketch.Key]bool{}
	for _, step := range p.Steps {
		for _, r := range step.Places {
			placed[r] = true
		}
		for _, k := range step.Uses {
			if used[k] = true; s.Constraint(k).Kind == 0 {
				t.Errorf("%q uses a constraint that the sketch lacks", step.Text)
			}
		}
		if step.Text == "" || strings.Contains(step.Text, "  ") || step.Subfigure >= len(p.Subfigures) {
			t.Errorf("malformed step %+v", step)
		}
		if strings.HasPrefix(step.Text, "Place") && len(step.Places) > 0 {
			wantHelpersThrough(t, step, s.At(step.Places[0]), 1e-5*size)
		}
	}
	for r, e := range s.Entities() {
		if !placed[r] && (e.Shape != sketch.Variable || e.Unknown) {
			t.Errorf("no step places %s:\n%s", e.ID, planText(p))
		}
	}
	for k, c := range s.Constraints() {
		if !used[k] && !c.Reference {
			t.Errorf("no step uses %s", c.ID)
		}
	}
}

func wantHelpersThrough(t *testing.T, step engine.Step, at r2.Vec, tolerance float64) {
	t.Helper()
	for _, c := range step.Circles {
		wantNear(t, step.Text+": the helper's radius", c.Radius, r2.Norm(r2.Sub(at, c.Center)), tolerance)
	}
	for _, l := range step.Lines {
		wantNear(t, step.Text+": the distance to the helper", r2.Cross(l.Direction, r2.Sub(at, l.Through)), 0, tolerance)
	}
}

func TestLeverIsThreeSubfiguresAssembled(t *testing.T) {
	p := planOf(t, catalogue.Case(t, "lever"))
	if !p.Exact() || len(p.Subfigures) != 3 || len(stepsBy(p, engine.ByAssembly)) != 2 || len(p.Given) != 0 {
		t.Errorf("%d subfigures, given %v:\n%s", len(p.Subfigures), p.Given, planText(p))
	}
}

func TestParallelogramRuleNeedsNoNumericStep(t *testing.T) {
	p := planOf(t, catalogue.Case(t, "parallelogram-rule"))
	if rules := stepsBy(p, engine.ByRule); !p.Exact() || len(rules) != 1 || !strings.Contains(rules[0].Text, "parallelogram") {
		t.Errorf("got\n%s", planText(p))
	}
}

func TestRigidSubsystemsAreThoseOfThePapers(t *testing.T) {
	for name, want := range map[string][]string{
		"two-k33":                   {"A B C D E F", "G H I J K L", "A B C D E F G H I J K L"},
		"two-triangles-two-circles": {"alpha", "C D E", "A B C alpha", "C D E c2", "A B C alpha c1", "A B C D E alpha c1 c2"},
	} {
		if diff := cmp.Diff(want, subsystemIDs(planOf(t, catalogue.Case(t, name)))); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
	}
}

func TestEveryCaseHasASoundPlanOrSaysWhyNot(t *testing.T) {
	eachKnown(t, catalogue.Cases(t), func(t *testing.T, known catalogue.Known) {
		r := verdictOn(t, known.Sketch)
		p, err := r.Plan(t.Context())
		var blocked *engine.BlockedError
		switch {
		case known.Sketch.Space() == 3:
			if !errors.Is(err, engine.ErrPlanInSpace) {
				t.Errorf("got %v", err)
			}
		case r.Status != engine.Solved:
			if !errors.As(err, &blocked) || !strings.Contains(err.Error(), string(r.Figure.Constraint(blocked.Problem.Culprit).ID)) {
				t.Errorf("%v does not point to the problem", err)
			}
		case err != nil:
			t.Fatal(err)
		default:
			wantSoundPlan(t, p)
		}
	})
}

func TestCorpusPlansReproduceTheirFigures(t *testing.T) {
	corpus, exact := catalogue.Corpus(t), 0
	eachKnown(t, corpus, func(t *testing.T, known catalogue.Known) {
		p := planOf(t, known.Sketch)
		if wantSoundPlan(t, p); p.Exact() {
			exact++
		}
		solutionsOf(t, p, 4)
	})
	if t.Logf("%d of %d plans have no numeric step", exact, len(corpus)); 10*exact < 9*len(corpus) {
		t.Error("that is under 90%")
	}
}

// In each, two subfigures are rigid together by the lines that they share, and have no point in common.
var sharedRails = []string{"plan-shared-rails", "plan-hangs", "plan-hangs-rigid"}

func TestARigidPartIsNotTriedWithoutEnd(t *testing.T) {
	for _, name := range sharedRails {
		t.Run(name, func(t *testing.T) {
			p := planOf(t, catalogue.Fault(t, name))
			wantSoundPlan(t, p)
			if solutionsOf(t, p, 4); strings.Contains(planText(p), "reached its limit") {
				t.Error(planText(p))
			}
		})
	}
}

// loosenedCorpus returns each sketch of the corpus without a tenth of its constraints, the same on every call.
func loosenedCorpus(t testing.TB) []catalogue.Known {
	all, random := catalogue.Corpus(t), rand.New(rand.NewPCG(1, 10))
	for i, known := range all {
		all[i].Sketch = after(known.Sketch, func(d *sketch.Draft) {
			for k := range known.Sketch.Constraints() {
				if random.IntN(10) == 0 {
					d.Unconstrain(k)
				}
			}
		})
	}
	return all
}

func TestLoosenedCorpusHasSoundPlans(t *testing.T) {
	eachKnown(t, loosenedCorpus(t), func(t *testing.T, known catalogue.Known) { wantSoundPlan(t, planOf(t, known.Sketch)) })
}

func BenchmarkPlanFaults(b *testing.B) {
	for _, name := range sharedRails {
		b.Run(name, func(b *testing.B) {
			for s := catalogue.Fault(b, name); b.Loop(); {
				planOf(b, s)
			}
		})
	}
}

// BenchmarkPlanCorpus times the plan and its first ten figures, or else the reason that there is none.
func BenchmarkPlanCorpus(b *testing.B) {
	corpus := catalogue.Corpus(b)
	for name, all := range map[string][]catalogue.Known{"drawn": corpus, "loosened": loosenedCorpus(b), "hurried": catalogue.HurriedCorpus(corpus, 1, 1)} {
		b.Run(name, func(b *testing.B) {
			var figures []*sketch.Sketch
			reports := map[*sketch.Sketch]*engine.Report{}
			for _, known := range all {
				figures, reports[known.Sketch] = append(figures, known.Sketch), verdictOn(b, known.Sketch)
			}
			reportMedian(b, figures, func(s *sketch.Sketch) {
				if p, err := reports[s].Plan(b.Context()); err == nil {
					list := p.Solutions()
					for range 10 {
						need(list.Next(b.Context()))
					}
				}
			})
		})
	}
}

func TestFreeMotionsAreGiven(t *testing.T) {
	p := planOf(t, catalogue.Case(t, "four-bar"))
	if len(p.Given) != 1 || !strings.Contains(p.Given[0], "angle") || !p.Exact() {
		t.Errorf("given %v:\n%s", p.Given, planText(p))
	}
}

// Each sketch needs the rule named, and has so many figures.
func TestRules(t *testing.T) {
	for _, c := range []struct {
		phrase, points, rest string
		figures              int
	}{
		{"perpendicular bisector", "A 0 0 B 6 0 C 1 5 O 3 2", `"circles":[{"id":"c","center":"O","radius":3.6}],"constraints":[
			{"kind":"fix","on":["A"]},{"kind":"fix","on":["B"]},{"kind":"fix","on":["C"]},
			{"kind":"on","on":["A","c"]},{"kind":"on","on":["B","c"]},{"kind":"on","on":["C","c"]}]`, 1},
		{"a bisector of", "A 0 0 B 4 0 C 0 3 O 1 1", `"lines":[` + planLines("AB", "BC", "CA") + `],"circles":[{"id":"c","center":"O","radius":1}],"constraints":[
			{"kind":"fix","on":["A"]},{"kind":"fix","on":["B"]},{"kind":"fix","on":["C"]},
			{"kind":"tangent","on":["AB","c"]},{"kind":"tangent","on":["BC","c"]},{"kind":"tangent","on":["CA","c"]}]`, 4},
		{"inscribed angle", "A 0 0 B 10 0 C 2 4", `"lines":[` + planLines("CA", "CB") + `],"constraints":[
			{"kind":"fix","on":["A"]},{"kind":"fix","on":["B"]},{"kind":"perpendicular","on":["CA","CB"]},{"kind":"distance_y","on":["A","C"],"value":4}]`, 2},
		{"midpoint rule", "A 0 0 B 8 0 M 4 1 P 1 3 Q 7 -1", `"constraints":[
			{"kind":"fix","on":["A"]},{"kind":"fix","on":["B"]},{"kind":"fix","on":["M"]},{"kind":"midpoint","on":["M","P","Q"]},
			{"kind":"distance","on":["A","P"],"value":3},{"kind":"distance","on":["B","Q"],"value":1.5}]`, 2},
		{"tangent common to", "O 0 0 U 10 0 A 0 2 B 10 1", `"lines":[` + planLines("AB") + `],"circles":[{"id":"c","center":"O","radius":2},{"id":"e","center":"U","radius":1}],"constraints":[
			{"kind":"fix","on":["O"]},{"kind":"fix","on":["U"]},{"kind":"radius","on":["c"],"value":2},{"kind":"radius","on":["e"],"value":1},
			{"kind":"on","on":["A","c"]},{"kind":"on","on":["B","e"]},{"kind":"tangent","on":["AB","c"]},{"kind":"tangent","on":["AB","e"]}]`, 4},
		{"elimination", "A 0 0 B 3 0 C 7 0 D 9 0", `"lines":[` + planLines("AB", "BC", "CD") + `],"constraints":[
			{"kind":"fix","on":["A"]},{"kind":"fix","on":["D"]},{"kind":"horizontal","on":["AB"]},{"kind":"horizontal","on":["BC"]},{"kind":"horizontal","on":["CD"]},
			{"kind":"equal","on":["AB","BC"]},{"kind":"equal","on":["BC","CD"]}]`, 4},
		{"quadratic", "O 0 5 P 8 2 T 8 0", `"circles":[{"id":"c","center":"O","radius":3},{"id":"e","center":"P","radius":4}],"constraints":[
			{"kind":"fix","on":["O"]},{"kind":"fix","on":["T"]},{"kind":"radius","on":["c"],"value":3},
			{"kind":"vertical","on":["T","P"]},{"kind":"tangent","on":["x-axis","e"]},{"kind":"tangent","on":["c","e"]}]`, 2},
	} {
		t.Run(c.phrase, func(t *testing.T) {
			p := planOf(t, planSketch(t, c.points, c.rest))
			wantSoundPlan(t, p)
			if figures, complete := solutionsOf(t, p, 100); !strings.Contains(planText(p), c.phrase) || !p.Exact() || len(figures) != c.figures || !complete {
				t.Errorf("%d figures, complete %v:\n%s", len(figures), complete, planText(p))
			}
		})
	}
}

func planLines(ids ...string) string {
	for i, id := range ids {
		ids[i] = fmt.Sprintf(`{"id":%q,"start":%q,"end":%q}`, id, id[:1], id[1:])
	}
	return strings.Join(ids, ",")
}

// planSketch reads points as "A 0 0 B 1 2" and the other lists as JSON, whose constraints it numbers.
func planSketch(t *testing.T, points, rest string) *sketch.Sketch {
	var listed []string
	for p := range slices.Chunk(strings.Fields(points), 3) {
		listed = append(listed, fmt.Sprintf(`{"id":%q,"x":%s,"y":%s}`, p[0], p[1], p[2]))
	}
	for i := 1; strings.Contains(rest, `{"kind"`); i++ {
		rest = strings.Replace(rest, `{"kind"`, fmt.Sprintf(`{"id":"k%d","kind"`, i), 1)
	}
	return catalogue.Parse(t, `{"strut":1,"unit":"mm","points":[`+strings.Join(listed, ",")+`],`+rest+`}`)
}

func TestNewtonTakesWhatNoFewParametersConstruct(t *testing.T) {
	p := planOf(t, planSketch(t, "", `"variables":[{"id":"a","value":1,"unknown":true},{"id":"b","value":2,"unknown":true},
		{"id":"c","value":3,"unknown":true},{"id":"d","value":4,"unknown":true}],"constraints":[
		{"kind":"equation","expr":"a*a+b*b+c*c+d*d = 30"},{"kind":"equation","expr":"a*a+2*b*b+c*c+d*d = 34"},
		{"kind":"equation","expr":"a*a+b*b+2*c*c+d*d = 39"},{"kind":"equation","expr":"a*a+b*b+c*c+2*d*d = 46"}]`))
	wantSoundPlan(t, p)
	if figures, complete := solutionsOf(t, p, 100); len(stepsBy(p, engine.ByNewton)) != 1 || len(figures) < 8 || len(figures) > 16 || complete {
		t.Errorf("%d figures, complete %v:\n%s", len(figures), complete, planText(p))
	}
}

func TestAFailingStepSaysWhy(t *testing.T) {
	for _, c := range []struct {
		s    *sketch.Sketch
		want string
	}{
		{catalogue.Case(t, "too-long"), "the circles about B and A do not meet"},
		{withValue(catalogue.Case(t, "two-triangles-fit"), "k4", 20), "the horizontal through A and the circle about B (radius 20 mm) do not meet"},
		{withValue(catalogue.Case(t, "lever"), "k7", 3000), "do not meet"},
	} {
		r := verdictOn(t, c.s)
		if why := engine.WhyNoFigure(t.Context(), r.Figure, r.Problems[0]); !strings.Contains(why, c.want) {
			t.Errorf("got %q, want %q", why, c.want)
		}
	}
}

func TestPlansDoNotDependOnPlaceOrScale(t *testing.T) {
	for _, name := range []string{"lever", "parallelogram-rule", "k33"} {
		s := catalogue.Case(t, name)
		want, _ := solutionsOf(t, planOf(t, s), 100)
		for _, factor := range []float64{1e-6, 1e6} {
			moved := after(s, func(d *sketch.Draft) {
				for _, p := range ofShape(s, sketch.Point) {
					d.Move(p, r2.Scale(factor, r2.Add(r2.Rotate(s.At(p), math.E, r2.Vec{}), r2.Vec{X: 5e4})))
				}
				for _, c := range s.Constraints() {
					if c.Kind == sketch.Length || c.Kind == sketch.Distance {
						d.SetValue(c.ID, sketch.Number(factor*c.Value.Number))
					}
				}
			})
			if got, _ := solutionsOf(t, planOf(t, moved), 100); len(got) != len(want) {
				t.Errorf("%s at %g: %d figures, want %d", name, factor, len(got), len(want))
			}
		}
	}
}

func TestPlanOfAnEmptySketchHasNoSteps(t *testing.T) {
	p := planOf(t, sketch.New(sketch.Millimetre))
	if figures, complete := solutionsOf(t, p, 10); len(p.Steps) != 0 || len(figures) != 1 || !complete {
		t.Errorf("%d steps, %d figures, complete %v", len(p.Steps), len(figures), complete)
	}
}

func TestPlanningCanBeCancelled(t *testing.T) {
	r := verdictOn(t, catalogue.Case(t, "two-k33"))
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := r.Plan(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
