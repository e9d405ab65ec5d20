package engine_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"strut/engine"
	"strut/engine/internal/catalogue"
	"strut/sketch"
)

// mutated makes another sketch of a solved one: it loses some constraints, and
// gains some relations that happen to hold and dimensions at what they measure.
func mutated(s *sketch.Sketch, random *rand.Rand) *sketch.Sketch {
	kinds := []sketch.Kind{sketch.Coincident, sketch.Horizontal, sketch.Vertical, sketch.On, sketch.Midpoint, sketch.Parallel, sketch.Perpendicular, sketch.Collinear,
		sketch.Concentric, sketch.Equal, sketch.Symmetric, sketch.Length, sketch.Distance, sketch.DistanceX, sketch.Radius, sketch.Angle}
	return after(s, func(d *sketch.Draft) {
		for k, c := range s.Constraints() {
			// A tangency whose shared point is implied but not stated is a singular equation.
			if random.IntN(12) == 0 && (s.Count(sketch.Arc) == 0 || c.Kind != sketch.Coincident && c.Kind != sketch.On) {
				d.Unconstrain(k)
			}
		}
		for added, tries := 0, 0; added < 3 && tries < 3000; tries++ {
			c := sketch.Constraint{Kind: kinds[random.IntN(len(kinds))]}
			for _, r := range random.Perm(s.RefLimit() - 1)[:1+random.IntN(3)] {
				c.On = append(c.On, sketch.Ref(r+1))
			}
			var fits bool
			if c.On, fits = s.Fit(c.Kind, c.On); !fits || slices.Max(c.On).BuiltIn() || c.Kind.IsDimension() && random.IntN(6) > 0 {
				continue
			}
			if c.Value.Number = s.Measure(c); c.Kind.IsDimension() && math.Abs(c.Value.Number) < 1e-6 {
				continue
			}
			if !slices.ContainsFunc(errorsOf(s, c, s.Size()), func(e float64) bool { return !(math.Abs(e) < 1e-12*s.Size()) }) {
				d.Constrain(c)
				added++
			}
		}
	})
}

func eachMutation(t *testing.T, test func(t *testing.T, s *sketch.Sketch, random *rand.Rand)) {
	eachKnown(t, catalogue.Corpus(t), func(t *testing.T, known catalogue.Known) {
		if figure := verdictOn(t, known.Sketch).Figure; figure.Count(sketch.Point) < 40 && figure.Size() > 0 {
			eachSeed(t, mutations, func(t *testing.T, random *rand.Rand) { test(t, mutated(figure, random), random) })
		}
	})
}

const mutations = 3

func TestMutatedCorpusStaysConsistent(t *testing.T) {
	eachMutation(t, func(t *testing.T, s *sketch.Sketch, random *rand.Rand) {
		details := detailsOn(t, s)
		r := details.Report
		if r.Status != engine.Solved || farthestMove(s, r.Figure) > 1e-9*s.Size() {
			t.Fatalf("it moved by %g: %s", farthestMove(s, r.Figure), verdictText(r))
		}
		if rough := verdictOn(t, shaken(s, 0.03*shortest(s), random)); r.Special == engine.Ordinary && (rough.Status != r.Status || rough.DOF != r.DOF) {
			t.Errorf("shaken: %swant %s", verdictText(rough), verdictText(r))
		}
		for _, e := range details.Problems {
			if len(e.Repairs) == 0 && len(e.Constraints) > 0 {
				t.Errorf("no repair for %v %v", e.Kind, keyIDs(s, e.Constraints))
			}
		}
		if r.Special == engine.Ordinary {
			if fixed := verdictOn(t, need(r.Complete(t.Context()))); len(details.Motions) != r.DOF || fixed.DOF != 0 || fixed.Excess != r.Excess {
				t.Errorf("%d motions for %d DOF, and completing gives %s", len(details.Motions), r.DOF, verdictText(fixed))
			}
		}
	})
}

func TestAnyEditIsMetOrExplained(t *testing.T) {
	eachMutation(t, func(t *testing.T, s *sketch.Sketch, random *rand.Rand) {
		all := dimensionsOf(s)
		if len(all) == 0 {
			return
		}
		c := all[random.IntN(len(all))]
		r := wantMistakesExplained(t, withValue(s, c.ID, c.Value.Number*math.Exp(random.NormFloat64())))
		if again := verdictOn(t, r.Figure); again.Status != r.Status || farthestMove(r.Figure, again.Figure) > 1e-7*r.Figure.Size() {
			t.Errorf("%s checked again moves by %g: %swas %s", c.ID, farthestMove(r.Figure, again.Figure), verdictText(again), verdictText(r))
		}
	})
}
