package engine_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/engine"
	"strut/engine/internal/catalogue"
	"strut/sketch"
	"strut/sketch/expr"
)

func eachKnown(t *testing.T, all []catalogue.Known, test func(t *testing.T, known catalogue.Known)) {
	for _, known := range all {
		t.Run(known.Name, func(t *testing.T) { test(t, known) })
	}
}

func wantAnswers(t *testing.T, s *sketch.Sketch, want catalogue.Answers) {
	details := detailsOn(t, s)
	r := details.Report
	got := want
	answer := func(field **int, value int) {
		if *field != nil {
			*field = &value
		}
	}
	list := func(field *[]sketch.ID, ids []sketch.ID) {
		if *field != nil {
			*field = ids
		}
	}
	answer(&got.DOF, r.DOF)
	answer(&got.Excess, r.Excess)
	answer(&got.Placement, details.Placement)
	list(&got.Dependent, keyIDs(s, details.Dependent))
	list(&got.Removable, keyIDs(s, details.Removable))
	list(&got.Free, freeIDs(r, sketch.Point))
	list(&got.FreeVariables, freeIDs(r, sketch.Variable))
	if got.Status = (*string)(&r.Status); got.Special != nil {
		got.Special = (*string)(&r.Special)
	}
	if got.RigidParts != nil {
		got.RigidParts = partIDs(details)
	}
	if diff := cmp.Diff(want, got, cmpopts.SortSlices(func(a, b sketch.ID) bool { return a < b })); diff != "" {
		t.Errorf("-want +got:\n%s", diff)
	}
	var named []sketch.Key
	for _, problem := range r.Problems {
		if named = append(named, problem.Constraints...); problem.Kind == engine.Unreachable {
			return
		}
	}
	if r.Excess > 0 && len(named) == 0 || len(r.Problems) > r.Excess {
		t.Errorf("%d problems for an excess of %d", len(r.Problems), r.Excess)
	}
}

func TestCasesGiveTheirAnswers(t *testing.T) {
	eachKnown(t, catalogue.Cases(t), func(t *testing.T, known catalogue.Known) { wantAnswers(t, known.Sketch, known.Check) })
}

func TestCorpusGivesItsAnswers(t *testing.T) {
	eachKnown(t, catalogue.Corpus(t), func(t *testing.T, known catalogue.Known) {
		wantAnswers(t, known.Sketch, known.Check)
		figure := verdictOn(t, known.Sketch).Figure
		if again := verdictOn(t, figure); again.Figure != figure {
			t.Errorf("solving again moved it by %g", farthestMove(figure, again.Figure))
		}
	})
}

func shortest(s *sketch.Sketch) float64 {
	least := s.Size()
	for r, e := range s.Entities() {
		if e.Shape == sketch.Line {
			least = min(least, s.Length(r))
		} else if e.Shape.Round() {
			least = min(least, radiusOf(s, r))
		}
	}
	return least
}

func shaken(s *sketch.Sketch, by float64, random *rand.Rand) *sketch.Sketch {
	shake := func() float64 { return by * (2*random.Float64() - 1) }
	return after(s, func(d *sketch.Draft) {
		for _, p := range ofShape(s, sketch.Point) {
			d.Move3(p, r3.Add(s.At3(p), r3.Vec{X: shake(), Y: shake(), Z: shake()}))
		}
		for _, circle := range ofShape(s, sketch.Circle) {
			d.SetScalar(circle, s.Scalar(circle)+shake())
		}
	})
}

func TestCorpusSolvesFromAShakenStart(t *testing.T) {
	eachKnown(t, catalogue.Corpus(t), func(t *testing.T, known catalogue.Known) {
		by := 0.05 * shortest(known.Sketch)
		for seed := range uint64(10) {
			r := verdictOn(t, shaken(known.Sketch, by, rand.New(rand.NewPCG(seed, 7))))
			if r.Status != engine.Solved || r.DOF != *known.Check.DOF || r.Excess != *known.Check.Excess {
				t.Fatalf("seed %d: %s", seed, verdictText(r))
			}
			if worst := worstError(r.Figure, r.Figure.Size()); worst > 1e-9 {
				t.Errorf("seed %d: an error of %g is left", seed, worst)
			}
			// One sketch is stored with an angle half a turn off, and has farther to go.
			if moved := farthestMove(known.Sketch, r.Figure); moved > 10*by && worstError(known.Sketch, known.Sketch.Size()) < 1e-9 {
				t.Errorf("seed %d: it ends %g away after a shake of %g", seed, moved, by)
			}
		}
	})
}

// planted adds a second, wrong length to the first line that has one; nil if none has.
func planted(s *sketch.Sketch) *sketch.Sketch {
	for _, c := range s.Constraints() {
		if c.Kind == sketch.Length {
			return plant(s, sketch.Length, c.On...)
		}
	}
	return nil
}

func plant(s *sketch.Sketch, kind sketch.Kind, on ...sketch.Ref) *sketch.Sketch {
	c := sketch.Constraint{ID: "planted", Kind: kind, On: on}
	c.Value = sketch.Number(1.02 * s.Measure(c))
	return after(s, func(d *sketch.Draft) { d.Constrain(c) })
}

func wantOneRepairableConflict(t *testing.T, s *sketch.Sketch, dof int) {
	t.Helper()
	details := detailsOn(t, s)
	conflicts := slices.DeleteFunc(details.Problems, func(e engine.Explanation) bool { return !e.Kind.Blocks() })
	if len(conflicts) != 1 || conflicts[0].Kind != engine.Conflicting || conflicts[0].Culprit != s.Key("planted") || len(conflicts[0].Repairs) < 3 {
		t.Fatalf("want one conflict with repairs, got %s", verdictText(details.Report))
	}
	for _, repair := range conflicts[0].Repairs {
		if r := verdictOn(t, repair.Result); r.Status != engine.Solved || r.DOF != dof || r.Figure != repair.Result {
			t.Errorf("%s gives %s", repair.Label, verdictText(r))
		}
	}
}

func TestPlantedDimensionIsOneConflict(t *testing.T) {
	eachKnown(t, catalogue.Corpus(t), func(t *testing.T, known catalogue.Known) {
		s, random := known.Sketch, rand.New(rand.NewPCG(1, 8))
		if twice := planted(s); twice != nil {
			wantOneRepairableConflict(t, twice, *known.Check.DOF)
		}
		// Any distance within a rigid part is implied by the others too.
		for _, part := range detailsOn(t, s).RigidParts {
			if a, b := part[random.IntN(len(part))], part[random.IntN(len(part))]; r2.Norm(r2.Sub(s.At(a), s.At(b))) > 1e-6*s.Size() {
				wantOneRepairableConflict(t, plant(s, sketch.Distance, a, b), *known.Check.DOF)
			}
		}
	})
}

func TestRedundanciesCanBeRepairedAndRemoved(t *testing.T) {
	eachKnown(t, catalogue.Corpus(t), func(t *testing.T, known catalogue.Known) {
		details := detailsOn(t, known.Sketch)
		r := details.Report
		for _, e := range details.Problems {
			if len(e.Repairs) == 0 || e.Sentence == "" || e.Cause == "" {
				t.Errorf("%v %v: %d repairs, cause %q", e.Kind, keyIDs(r.Figure, e.Constraints), len(e.Repairs), e.Cause)
			}
			for _, repair := range e.Repairs {
				if fixed := verdictOn(t, repair.Result); fixed.Excess >= r.Excess || e.Kind == engine.Redundant && fixed.DOF != r.DOF {
					t.Errorf("%s gives %s", repair.Label, verdictText(fixed))
				}
			}
		}
		if lean := verdictOn(t, need(r.RemoveRedundant(t.Context()))); lean.DOF != r.DOF || lean.Excess != 0 {
			t.Errorf("removing all redundancy gives %s", verdictText(lean))
		}
	})
}

func TestScalingEveryLengthGivesTheSimilarFigure(t *testing.T) {
	eachKnown(t, catalogue.Corpus(t), func(t *testing.T, known catalogue.Known) {
		s := known.Sketch
		for _, c := range s.Constraints() {
			if c.Kind == sketch.Fix || *known.Check.DOF > 0 {
				return
			}
		}
		for _, factor := range []float64{20, 1.0 / 20} {
			r := verdictOn(t, after(s, func(d *sketch.Draft) {
				for _, c := range s.Constraints() {
					if c.Kind.Quantity() == expr.Length {
						d.SetValue(c.ID, sketch.Number(factor*c.Value.Number))
					}
				}
			}))
			for _, p := range ofShape(s, sketch.Point) {
				wantAt(t, r.Figure, s.Entity(p).ID, factor*s.At(p).X, factor*s.At(p).Y, 1e-7*factor*s.Size())
			}
		}
	})
}

func wantMotionsToPlay(t *testing.T, known catalogue.Known) {
	details := detailsOn(t, known.Sketch)
	r := details.Report
	size := r.Figure.Size()
	if size == 0 || r.Status != engine.Solved {
		return
	}
	if count := len(slices.DeleteFunc(slices.Clone(details.Motions), func(m engine.Motion) bool { return m.Special })); count != r.DOF {
		t.Fatalf("%d motions for %d DOF", count, r.DOF)
	}
	locked := r.Figure
	for _, m := range details.Motions {
		moved, worst := 0.0, 0.0
		err := need(r.Play(m)).Cycle(t.Context(), 12, func(frame *sketch.Sketch) error {
			moved, worst = max(moved, farthestMove(r.Figure, frame)), math.Max(worst, worstError(frame, size))
			return nil
		})
		if err != nil || moved < 0.01*size || !(worst < 1e-8) {
			t.Errorf("%q moves by %.2g of the size, with errors of %.2g (%v)", m.Description, moved/size, worst, err)
		}
		if !m.Special {
			locked = need(r.Lock(m, locked))
		}
	}
	for how, s := range map[string]*sketch.Sketch{"locking each motion": locked, "completing": need(r.Complete(t.Context()))} {
		if fixed := verdictOn(t, s); fixed.DOF != 0 || fixed.Excess != r.Excess || farthestMove(r.Figure, fixed.Figure) > 1e-9*size {
			t.Errorf("%s moves it by %g and gives %s", how, farthestMove(r.Figure, fixed.Figure), verdictText(fixed))
		}
	}
}

func TestEveryMotionPlaysAndLocks(t *testing.T) {
	eachKnown(t, catalogue.Cases(t), wantMotionsToPlay)
	eachKnown(t, catalogue.Corpus(t), wantMotionsToPlay)
}

func TestCasesSolveFromARoughDrawing(t *testing.T) {
	eachKnown(t, catalogue.Cases(t), func(t *testing.T, known catalogue.Known) {
		want := verdictOn(t, known.Sketch)
		for seed := range uint64(20) {
			r := verdictOn(t, shaken(known.Sketch, 0.05*shortest(known.Sketch), rand.New(rand.NewPCG(seed, 9))))
			if r.Status != want.Status || r.DOF != want.DOF || r.Excess != want.Excess || r.Special != want.Special {
				t.Fatalf("seed %d: %swant %s", seed, verdictText(r), verdictText(want))
			}
		}
	})
}

// A row of rectangles about their centres, each redundant by a theorem, is one large piece.
func TestLargeRedundantPieceSolvesFromARoughDrawing(t *testing.T) {
	const count = 150
	s := after(sketch.New(sketch.Millimetre), func(d *sketch.Draft) {
		previous := sketch.Origin
		for i := range count {
			x := 50 * float64(i+1)
			center := d.AddPoint(xy(x, 0))
			corners := []sketch.Ref{d.AddPoint(xy(x-20, -9)), d.AddPoint(xy(x+20, -9)), d.AddPoint(xy(x+20, 9)), d.AddPoint(xy(x-20, 9))}
			var sides [4]sketch.Ref
			for j := range sides {
				sides[j] = d.AddLine(corners[j], corners[(j+1)%4])
			}
			d.Relate(sketch.Perpendicular, sides[0], sides[1])
			for j := range 2 {
				d.Relate(sketch.Parallel, sides[j], sides[j+2])
				d.Relate(sketch.Midpoint, center, corners[j], corners[j+2])
			}
			d.Dimension(sketch.Length, 40, sides[0])
			d.Dimension(sketch.Distance, 50, previous, center)
			previous = center
		}
	})
	r := verdictOn(t, shaken(s, 0.5, rand.New(rand.NewPCG(1, 1))))
	if r.Status != engine.Solved || r.DOF != 3*count || r.Excess != 2*count || farthestMove(s, r.Figure) > 3 {
		t.Errorf("%v, %d DOF, excess %d, %g away", r.Status, r.DOF, r.Excess, farthestMove(s, r.Figure))
	}
}
