package engine_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/engine"
	"strut/engine/internal/catalogue"
	"strut/sketch"
)

func eachSeed(t *testing.T, seeds uint64, test func(t *testing.T, random *rand.Rand)) {
	for seed := range seeds {
		t.Run(fmt.Sprint("seed-", seed), func(t *testing.T) { test(t, rand.New(rand.NewPCG(seed, 11))) })
	}
}

func dimensionsOf(s *sketch.Sketch) []sketch.Constraint {
	var all []sketch.Constraint
	for _, c := range s.Constraints() {
		if c.Kind.IsDimension() {
			all = append(all, c)
		}
	}
	return all
}

// spoiled changes one dimension a little, which makes a conflict if it is dependent.
func spoiled(s *sketch.Sketch, random *rand.Rand) *sketch.Sketch {
	all := dimensionsOf(s)
	if len(all) == 0 {
		return s
	}
	c := all[random.IntN(len(all))]
	if c.Kind == sketch.Angle {
		return withValue(s, c.ID, c.Value.Number+0.02)
	}
	return withValue(s, c.ID, 1.0003*c.Value.Number)
}

func reportText(t *testing.T, s *sketch.Sketch) string {
	details := detailsOn(t, s)
	var causes []string
	for _, e := range details.Problems {
		causes = append(causes, fmt.Sprint(keyIDs(s, e.Constraints), e.Cause))
	}
	slices.Sort(causes)
	return fmt.Sprint(verdictText(details.Report), details.Placement, keyIDs(s, details.Dependent), keyIDs(s, details.Removable), partIDs(details), causes)
}

func TestReportsIgnorePlaceAndScale(t *testing.T) {
	eachSeed(t, 120, func(t *testing.T, random *rand.Rand) {
		s := catalogue.Random(random)
		if random.IntN(2) == 0 {
			s = spoiled(s, random)
		}
		want := reportText(t, s)
		for _, scale := range []float64{1e-6, 0.37, 1e6} {
			moved := catalogue.Transformed(s, scale, 7*random.Float64(), r2.Vec{X: 1e4 * random.Float64(), Y: -300})
			if got := reportText(t, moved); got != want {
				t.Fatalf("at scale %g:\n%s\nwant\n%s", scale, got, want)
			}
		}
	})
}

func TestCorpusReportsIgnoreScaleAndOrder(t *testing.T) {
	eachKnown(t, catalogue.Corpus(t), func(t *testing.T, known catalogue.Known) {
		want := reportText(t, known.Sketch)
		for how, s := range map[string]*sketch.Sketch{
			"shrunk":   catalogue.Transformed(known.Sketch, 1e-6, 0, r2.Vec{}),
			"enlarged": catalogue.Transformed(known.Sketch, 1e6, 0, r2.Vec{}),
			"shuffled": catalogue.Shuffled(known.Sketch, rand.New(rand.NewPCG(1, 1))),
		} {
			if got := reportText(t, s); got != want {
				t.Errorf("%s:\n%s\nwant\n%s", how, got, want)
			}
		}
	})
}

func TestReportsIgnoreOrder(t *testing.T) {
	eachSeed(t, 200, func(t *testing.T, random *rand.Rand) {
		s := catalogue.Random(random)
		if random.IntN(2) == 0 {
			s = spoiled(s, random)
		}
		if got, want := reportText(t, catalogue.Shuffled(s, random)), reportText(t, s); got != want {
			t.Errorf("shuffled:\n%s\nwant\n%s", got, want)
		}
	})
}

// denseExcess is the excess of some constraints alone, at a generic figure on which each has one equation.
func denseExcess(s *sketch.Sketch, keys []sketch.Key) int {
	if len(keys) == 0 {
		return 0
	}
	s = after(s, func(d *sketch.Draft) {
		for k := range s.Constraints() {
			if !slices.Contains(keys, k) {
				d.Unconstrain(k)
			}
		}
	})
	return s.ConstraintCount() - (2*s.Count(sketch.Point) + s.Count(sketch.Circle) - denseDOF(s))
}

func TestProblemsAreMinimalAndAccountForTheExcess(t *testing.T) {
	eachSeed(t, 150, func(t *testing.T, random *rand.Rand) {
		s := catalogue.Random(random)
		r := verdictOn(t, spoiled(s, random))
		var named []sketch.Key
		for _, problem := range r.Problems {
			if named = append(named, problem.Constraints...); problem.Kind == engine.Unreachable {
				return
			}
			if excess := denseExcess(s, problem.Constraints); excess != 1 {
				t.Fatalf("%v has an excess of %d", keyIDs(s, problem.Constraints), excess)
			}
			for i, k := range problem.Constraints {
				if denseExcess(s, slices.Delete(slices.Clone(problem.Constraints), i, i+1)) != 0 {
					t.Fatalf("%v is still dependent without %s", keyIDs(s, problem.Constraints), s.Constraint(k).ID)
				}
			}
		}
		if excess := denseExcess(s, named); excess != r.Excess || len(r.Problems) != r.Excess {
			t.Errorf("%d problems account for %d of an excess of %d", len(r.Problems), excess, r.Excess)
		}
	})
}

func TestRankAgreesWithTheDenseReference(t *testing.T) {
	eachSeed(t, 150, func(t *testing.T, random *rand.Rand) {
		for _, s := range []*sketch.Sketch{catalogue.Random(random), catalogue.Bars(random, 2+random.IntN(2), 7, 5+random.IntN(14))} {
			if got, want := verdictOn(t, s).DOF, denseDOF(s); got != want {
				t.Errorf("%d DOF, want %d", got, want)
			}
		}
	})
}

func TestFamiliesAgreeWithTheDenseReference(t *testing.T) {
	for _, family := range catalogue.Families() {
		s := family.Make(36).Edited(1.01)
		r := verdictOn(t, s)
		// Least movement along a path and in Newton's jumps differ at second order.
		tolerance := 1e-8 + 1e-2*float64(family.DOF())
		if moved := farthestMove(r.Figure, denseSolve(s)); moved > tolerance || r.DOF != denseDOF(r.Figure) {
			t.Errorf("%s: %g from the dense solution, with %s", family, moved, verdictText(r))
		}
	}
}

func TestLargeFamiliesStayExact(t *testing.T) {
	for _, family := range catalogue.Families() {
		t.Run(string(family), func(t *testing.T) {
			s := family.Make(10000)
			r := verdictOn(t, s.Edited(1.01))
			if r.Status != engine.Solved || r.DOF != family.DOF() || r.Excess != 0 || r.Special != engine.Ordinary || worstError(r.Figure, 50) > 1e-9 {
				t.Errorf("edited: %v, %d DOF, excess %d, %v, error %g", r.Status, r.DOF, r.Excess, r.Special, worstError(r.Figure, 50))
			}
			conflicting := s.InConflict()
			r = verdictOn(t, conflicting)
			if r.Status != engine.Conflict || r.DOF != family.DOF() || r.Excess != 1 || len(r.Problems) != 1 || r.Problems[0].Culprit != conflicting.Key("extra") {
				t.Fatalf("in conflict: %v, %d DOF, excess %d, %d problems", r.Status, r.DOF, r.Excess, len(r.Problems))
			}
			// Every bar of a strip bears on the distance between its ends.
			if blamed := len(r.Problems[0].Constraints); family == catalogue.Truss && blamed != 2*10000-2 {
				t.Errorf("%d constraints blamed", blamed)
			}
		})
	}
}

func randomEdit(s *sketch.Sketch, random *rand.Rand) *sketch.Sketch {
	points, dimensions := ofShape(s, sketch.Point), dimensionsOf(s)
	a, b := points[random.IntN(len(points))], points[random.IntN(len(points))]
	d := s.Edit()
	switch choice := random.IntN(8); {
	case choice == 0:
		d.AddLine(a, d.AddPoint(r2.Vec{X: 100 * random.Float64(), Y: 100 * random.Float64()}))
	case choice == 1:
		d.AddCircle(d.AddPoint(r2.Vec{X: 100 * random.Float64()}), 5)
	case choice == 2 && len(points) > 4:
		d.Remove(a)
	case choice == 3:
		d.Move(a, r2.Add(s.At(a), r2.Vec{X: 0.01}))
	case choice < 6 && a != b || len(dimensions) == 0:
		c := sketch.Constraint{Kind: sketch.Distance, On: []sketch.Ref{a, b}, Reference: a == b}
		d.Constrain(sketch.Constraint{Kind: c.Kind, On: c.On, Reference: c.Reference, Value: sketch.Number(s.Measure(c))})
	case choice == 6:
		d.Unconstrain(sketch.Key(random.IntN(s.KeyLimit())), s.Key(dimensions[random.IntN(len(dimensions))].ID))
	default:
		return spoiled(s, random)
	}
	if edited, err := d.Done(); err == nil {
		return edited
	}
	return s
}

func TestRecheckAgreesWithAFreshCheck(t *testing.T) {
	eachSeed(t, 30, func(t *testing.T, random *rand.Rand) {
		var warm *engine.Report
		pieces := func(r *engine.Report) int { return len(need(r.Explain(t.Context())).Pieces) }
		history := []*sketch.Sketch{catalogue.Random(random)}
		if random.IntN(2) == 0 {
			history[0] = catalogue.Families()[random.IntN(5)].Make(80).Sketch
		}
		for step := range 25 {
			s := history[max(0, len(history)-1-random.IntN(8)/7)] // now and then an undo
			s = randomEdit(s, random)
			cold := verdictOn(t, s)
			warm = need(warm.Recheck(t.Context(), s))
			if verdictText(warm) != verdictText(cold) || farthestMove(warm.Figure, cold.Figure) > 1e-4*s.Size() {
				t.Fatalf("step %d, %g apart:\n%swant\n%s", step, farthestMove(warm.Figure, cold.Figure), verdictText(warm), verdictText(cold))
			}
			if step%6 == 0 && pieces(warm) != pieces(cold) {
				t.Fatalf("step %d: %d pieces can move, want %d", step, pieces(warm), pieces(cold))
			}
			for k := range sketch.Key(s.KeyLimit()) {
				if warm.Role(k) != cold.Role(k) {
					t.Fatalf("step %d: the role of %s is stale", step, s.Constraint(k).ID)
				}
			}
			history = append(history, warm.Figure)
		}
	})
}

func TestLargeEditsKeepEveryElbow(t *testing.T) {
	turns := func(s *sketch.Sketch) (signs []bool) {
		points := ofShape(s, sketch.Point)
		for i := 2; i < len(points); i++ {
			signs = append(signs, r2.Cross(r2.Sub(s.At(points[i-1]), s.At(points[i-2])), r2.Sub(s.At(points[i]), s.At(points[i-2]))) > 0)
		}
		return signs
	}
	eachSeed(t, 60, func(t *testing.T, random *rand.Rand) {
		s := catalogue.Truss.Make(12).Sketch
		want := turns(s)
		for range 6 {
			c := dimensionsOf(s)[random.IntN(21)]
			r := verdictOn(t, withValue(s, c.ID, c.Value.Number*math.Exp(random.NormFloat64())))
			if !slices.Equal(turns(r.Figure), want) {
				t.Fatalf("a triangle flipped: %s", verdictText(r))
			}
			if r.Status == engine.Solved {
				s = r.Figure
			} else if r.Figure != r.Input || len(r.Problems[0].Constraints) != 3 {
				t.Fatalf("an unreachable value moved the figure by %g: %s", farthestMove(r.Figure, r.Input), verdictText(r))
			}
		}
	})
}
