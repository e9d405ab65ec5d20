package diagnose

import (
	"math/rand/v2"
	"slices"
	"testing"

	"strut/engine/internal/catalogue"
	"strut/engine/internal/equations"
	"strut/engine/internal/solve"
	"strut/sketch"
)

func whole(s *sketch.Sketch) (*equations.System, []sketch.Key) {
	var refs []sketch.Ref
	var keys []sketch.Key
	for r := range s.Entities() {
		refs = append(refs, r)
	}
	for k := range s.Constraints() {
		keys = append(keys, k)
	}
	return equations.Compile(s, refs, keys), keys
}

// flowRank is Jermann's Over-Rigid, a constraint at a time: it counts those that counting lets in.
func flowRank(system *equations.System, keys []sketch.Key) (rank int) {
	counter := NewCounter(system, system.Stored, nil)
	for _, k := range keys {
		if counter.OverRigid([]sketch.Key{k}) == nil {
			counter.Add(k)
			rank++
		}
	}
	return rank
}

func TestFlowModularAndWitnessRanksAgreeOnBars(t *testing.T) {
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 1))
		points := 3 + random.IntN(12)
		system, keys := whole(catalogue.Bars(random, 2, points, 1+random.IntN(3*points)))
		d := diagnosis{Solver: solve.New(t.Context(), system, nil), Result: &Result{System: system}, cache: new(Cache), random: newRandom()}
		exact, witness := d.exactly(system.Stored, false), d.atWitness(system.Stored)
		if flow := flowRank(system, keys); flow != exact.rank || exact.rank != witness.rank {
			t.Fatalf("seed %d: flow %d, modular %d, witness %d", seed, flow, exact.rank, witness.rank)
		}
		exactly, _ := exact.membership()
		if numerically, _ := witness.membership(); !slices.Equal(exactly, numerically) {
			t.Fatalf("seed %d: dependent %v exactly, %v at the witness", seed, exactly, numerically)
		}
	}
}

func TestCountingPassesWhatIsNotOverRigid(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	triangle := catalogue.Bars(random, 3, 3, 0).Edit()
	for i := range sketch.Ref(3) {
		triangle.Dimension(sketch.Distance, 50, sketch.YAxis+1+i, sketch.YAxis+1+(i+1)%3)
	}
	for name, s := range map[string]*sketch.Sketch{
		"parallel lines":      catalogue.Case(t, "three-parallels"),
		"a bar in space":      catalogue.Bars(random, 3, 2, 1),
		"a triangle in space": &triangle.Sketch,
		"the double banana":   catalogue.Case(t, "double-banana.txt"),
	} {
		if system, keys := whole(s); flowRank(system, keys) != len(keys) {
			t.Errorf("%s is called over-rigid", name)
		}
	}
	if system, keys := whole(catalogue.Bars(random, 3, 2, 2)); flowRank(system, keys) != 1 {
		t.Error("a doubled bar in space is not called over-rigid")
	}
}

func TestALoneDependencyProvenByCountingIsTheExactOne(t *testing.T) {
	random, counted := rand.New(rand.NewPCG(4, 4)), 0
	for _, family := range []catalogue.Family{catalogue.Truss, catalogue.Mesh, catalogue.Net} {
		specimen := family.Make(600)
		var points []sketch.Ref
		for r, e := range specimen.Entities() {
			if e.Shape == sketch.Point {
				points = append(points, r)
			}
		}
		for range 12 {
			pair := random.Perm(len(points))
			specimen.From, specimen.To = points[pair[0]], points[pair[1]]
			system, _ := whole(specimen.InConflict())
			d := diagnosis{Solver: solve.New(t.Context(), system, nil), Result: &Result{System: system}, cache: new(Cache), random: newRandom()}
			d.solveAtOnce(system.Stored)
			if g := d.byCounting(system.Stored); g != nil {
				counted++
				got, _ := g.membership()
				if want, _ := d.exactly(system.Stored, false).membership(); !slices.Equal(got, want) {
					t.Errorf("%s: %d constraints are dependent by counting, and %d exactly", family, len(got), len(want))
				}
			}
		}
	}
	if counted < 18 {
		t.Errorf("counting proved only %d of 36", counted)
	}
}
