package engine_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"strut/engine"
	"strut/engine/internal/catalogue"
	"strut/sketch"
)

// slowFaults are sketches on which failing solves, or proofs of repairs, can run away.
var slowFaults = []string{"hurried-1", "hurried-2", "hurried-3", "many-tangents", "grille-slow-small", "grille-slow-8x10"}

func unmetKeys(r *engine.Report) (unmet []sketch.Key) {
	for k := range r.Figure.Constraints() {
		if r.Role(k) == engine.Unmet {
			unmet = append(unmet, k)
		}
	}
	return unmet
}

// wantMistakesExplained checks that whatever is not said to be unmet holds, and that each conflict has a repair that ends it.
func wantMistakesExplained(t *testing.T, s *sketch.Sketch) *engine.Report {
	const rechecked = 6 // each costs a verdict from cold
	details := detailsOn(t, s)
	r, unmet := details.Report, unmetKeys(details.Report)
	if worst := worstError(r.Figure, r.Figure.Size(), unmet...); !(worst < 1e-7) || (r.Status == engine.Solved) != (unmet == nil) {
		t.Errorf("an error of %g is left: %s", worst, verdictText(r))
	}
	for i, e := range details.Problems {
		if !e.Kind.Blocks() {
			continue
		}
		if len(e.Repairs) == 0 {
			t.Errorf("no repair for %q: %s", e.Sentence, verdictText(r))
			continue
		}
		if i >= rechecked {
			continue
		}
		repaired := verdictOn(t, e.Repairs[0].Result)
		same := func(p engine.Problem) bool { return p.Kind.Blocks() && slices.Equal(p.Constraints, e.Constraints) }
		if slices.ContainsFunc(repaired.Problems, same) {
			t.Errorf("%q leaves %s", e.Repairs[0].Label, verdictText(repaired))
		}
	}
	return r
}

func TestCarelessRelationsAreMetOrExplained(t *testing.T) {
	for _, relations := range []int{1, 4} {
		t.Run(fmt.Sprint(relations), func(t *testing.T) {
			eachKnown(t, catalogue.HurriedCorpus(catalogue.Corpus(t), relations, 0), func(t *testing.T, known catalogue.Known) {
				wantMistakesExplained(t, known.Sketch)
			})
		})
	}
}

func TestSketchesFullOfMistakesAreExplained(t *testing.T) {
	for _, name := range slowFaults {
		t.Run(name, func(t *testing.T) { wantMistakesExplained(t, catalogue.Fault(t, name)) })
	}
}

func TestAnUnsolvableSetHasNoMemberToSpare(t *testing.T) {
	var sets int
	var slack []string
	for _, known := range catalogue.HurriedCorpus(catalogue.Corpus(t), 1, 0) {
		r := verdictOn(t, known.Sketch)
		// A dependent set is minimal by its rank, which other tests check.
		if len(r.Problems) == 0 || !r.Problems[0].Kind.Blocks() || slices.Contains(need(r.Explain(t.Context())).Dependent, r.Problems[0].Culprit) {
			continue
		}
		set := r.Problems[0].Constraints
		alone := only(r.Figure, set)
		if sets++; verdictOn(t, alone).Status == engine.Solved {
			t.Errorf("%s: %v can be met", known.Name, keyIDs(r.Figure, set))
		}
		if slices.ContainsFunc(set, func(k sketch.Key) bool {
			return verdictOn(t, after(alone, func(d *sketch.Draft) { d.Unconstrain(k) })).Status != engine.Solved
		}) {
			slack = append(slack, known.Name)
		}
	}
	// A solve is local, so from a symmetric figure a subset can fail where the set itself happened to find a way.
	if sets < 10 || len(slack) > 1 {
		t.Errorf("of %d sets, those of %v still fail without some member", sets, slack)
	}
}

func TestATangencyDoesNotRestOnAContactThatWaits(t *testing.T) {
	for _, text := range []string{
		"O 0 0; P 0 0; circle c O 4; circle d P 3; radius c =4; coincident P O; radius d =3; on P c; tangent c d; on O d; tangent d c",
		"O 0 0; A 3 4; B 9 4; AB; circle c O 4; radius c =4; tangent AB c; distance O A =5; on A c",
	} {
		wantMistakesExplained(t, drawn(t, text))
	}
}

func TestARedundancyWithoutProvenRepairsHasThemOnDemand(t *testing.T) {
	details := detailsOn(t, catalogue.Fault(t, "grille-slow-8x10"))
	if len(details.Problems[0].Repairs) == 0 {
		t.Error("the first redundancy has no repair")
	}
	last := details.Problems[len(details.Problems)-1].Problem
	repairs := need(details.Report.RepairsOf(t.Context(), last, last.Culprit))
	if len(repairs) == 0 || verdictOn(t, repairs[0].Result).Excess >= details.Report.Excess {
		t.Errorf("the last redundancy has the repairs %v", repairs)
	}
}

func BenchmarkMistakes(b *testing.B) {
	for _, relations := range []int{1, 4} {
		var sketches []*sketch.Sketch
		for _, known := range catalogue.HurriedCorpus(catalogue.Corpus(b), relations, 0) {
			sketches = append(sketches, known.Sketch)
		}
		b.Run(fmt.Sprint("verdict-", relations), func(b *testing.B) { reportMedian(b, sketches, func(s *sketch.Sketch) { verdictOn(b, s) }) })
		b.Run(fmt.Sprint("report-", relations), func(b *testing.B) { reportMedian(b, sketches, func(s *sketch.Sketch) { detailsOn(b, s) }) })
	}
}

func BenchmarkSlowFaults(b *testing.B) {
	for _, name := range slowFaults {
		b.Run(name, func(b *testing.B) {
			for s := catalogue.Fault(b, name); b.Loop(); {
				detailsOn(b, s)
			}
		})
	}
}

func TestABracedGridIsExplainedJointByJoint(t *testing.T) {
	const side, wheel = 16, 12 // the bars around one joint: six spokes and a rim
	grid := catalogue.BracedGrid(side)
	for name, test := range map[string]struct {
		sketch  *sketch.Sketch
		excess  int
		culprit sketch.ID
	}{
		"sound":    {grid.Sketch, 0, ""},
		"edited":   {grid.Edited(1.01), 0, grid.Edit},
		"conflict": {grid.InConflict(), 1, "extra"},
	} {
		t.Run(name, func(t *testing.T) {
			r, wheels := wantMistakesExplained(t, test.sketch), 0
			for _, p := range r.Problems {
				if len(p.Constraints) == wheel {
					wheels++
				}
				if p.Kind.Blocks() != slices.Contains(keyIDs(r.Figure, p.Constraints), test.culprit) {
					t.Errorf("%v is %s", keyIDs(r.Figure, p.Constraints), p.Kind)
				}
			}
			if inner := (side - 2) * (side - 2); r.DOF != 0 || r.Excess != inner+test.excess || len(r.Problems) != r.Excess || wheels != inner {
				t.Errorf("%d DOF, %d in excess, %d problems, %d wheels", r.DOF, r.Excess, len(r.Problems), wheels)
			}
		})
	}
}

// With braces left out at random, some dependencies fit no patch.
func TestLocalDependenciesAreMinimalAndComplete(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	s := after(catalogue.BracedGrid(30).Sketch, func(d *sketch.Draft) {
		for range 400 {
			if k := sketch.Key(d.KeyLimit() - 1 - random.IntN(29*29)); d.Constraint(k).Kind != 0 {
				d.Unconstrain(k)
			}
		}
	})
	r := verdictOn(t, s)
	if len(r.Problems) != r.Excess || r.Excess < 400 {
		t.Fatalf("%d problems for an excess of %d", len(r.Problems), r.Excess)
	}
	for i := 0; i < len(r.Problems); i += 37 {
		set := r.Problems[i].Constraints
		alone := detailsOn(t, only(s, set))
		if alone.Report.Excess != 1 || !slices.Equal(alone.Dependent, set) {
			t.Errorf("%v alone has an excess of %d among %v", keyIDs(s, set), alone.Report.Excess, keyIDs(s, alone.Dependent))
		}
	}
}

// only removes every constraint but those of a set.
func only(s *sketch.Sketch, set []sketch.Key) *sketch.Sketch {
	return after(s, func(d *sketch.Draft) {
		for k := range s.Constraints() {
			if !slices.Contains(set, k) {
				d.Unconstrain(k)
			}
		}
	})
}
