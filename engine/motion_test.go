package engine_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/engine"
	"strut/engine/internal/catalogue"
	"strut/engine/internal/effort"
	"strut/sketch"
)

const (
	rectangle     = "A 0 0; B 40 0; C 40 30; D 0 30; AB; BC; CD; DA; horizontal AB; vertical BC; horizontal CD; vertical DA"
	parallelogram = "A 0 0; B 6 8; C 36 8; D 30 0; AB; BC; CD; fix A; fix D; length AB =10; length BC =30; length CD =10"
	doubleRocker  = "A 0 0; B 18 24; C 38 24; D 56 0; AB; BC; CD; fix A; fix D; length AB =30; length BC =20; length CD =30"
)

func TestMotionNamesAndGroups(t *testing.T) {
	for text, want := range map[string]string{
		rectangle + "; length AB =40; length BC =30":                               "[whole sketch slides in X: x of A] [whole sketch slides in Y: y of A] translations",
		rectangle + "; fix A; equal AB BC":                                         "[whole sketch scales: length of AB] similarities",
		rectangle + "; fix A; length AB =40":                                       "[CD slides in Y: length of BC] ",
		"A 0 0; B 9 0; AB; fix A; length AB =9":                                    "[whole sketch turns about A: angle of AB] rotations",
		"A 3 3; circle hole A 2; fix A":                                            "[radius of hole: radius of hole] ",
		"A 0 0; B 9 9; C 3 3; AB; fix A; fix B; on C AB":                           "[C slides along AB: x of C] ",
		"A 0 0; B 9 0; C 0 5; AB; circle c A 5; fix A; fix B; radius c =5; on C c": "[C swings about A: x of C] ",
		"A 0 0; B 9 0; C 5 5; AB; horizontal AB; length AB =9":                     "[whole sketch slides in X: x of A] [whole sketch slides in Y: y of A] [C slides in X: x of C] [C slides in Y: y of C] translations",
	} {
		details := detailsOn(t, drawn(t, text))
		got := ""
		for _, m := range details.Motions {
			got += fmt.Sprintf("[%s: %s] ", m.Description, m.Parameter.Name)
		}
		if got += string(details.Pieces[0].Group); got != want {
			t.Errorf("%s:\ngot  %s\nwant %s", text, got, want)
		}
	}
}

func TestMotionsKeepTheirOrderAcrossEdits(t *testing.T) {
	names := func(s *sketch.Sketch) (all []string) {
		for _, m := range detailsOn(t, s).Motions {
			all = append(all, m.Parameter.Name)
		}
		return all
	}
	s := drawn(t, "A 0 0; B 9 2; C 14 9; D 25 7; E 30 20; AB; BC; CD; DE; fix A; length AB =9; length BC #arm =9; length CD =11; length DE =14; circle hole E 2")
	details, before := detailsOn(t, s), names(s)
	if got := names(withValue(details.Report.Figure, "arm", 20)); !slices.Equal(got, before) {
		t.Errorf("after a new value: %q, want %q", got, before)
	}
	for i, m := range details.Motions[1:] {
		if got, want := names(need(details.Report.Lock(m, details.Report.Figure))), slices.Delete(slices.Clone(before), i+1, i+2); !slices.Equal(got, want) {
			t.Errorf("after locking %q: %q, want %q", m.Description, got, want)
		}
	}
}

func TestColourGoesByEntity(t *testing.T) {
	s := drawn(t, rectangle+"; fix A; length BC =30")
	r := verdictOn(t, s)
	for id, want := range map[sketch.ID]bool{"A": false, "B": true, "AB": false, "BC": true, "CD": false, "DA": false} {
		if r.Movable(s.Ref(id)) != want {
			t.Errorf("%s movable: %v", id, !want)
		}
	}
	s = catalogue.Case(t, "three-cranks")
	if r = verdictOn(t, s); !r.Movable(s.Ref("D")) || r.Free(s.Ref("D")) || r.Movable(s.Ref("A")) {
		t.Error("a figure that moves only at these values must show as movable")
	}
}

func TestSpecialPositions(t *testing.T) {
	for text, want := range map[string]engine.Special{
		"A 0 0; B 10 0; C 40 0; D 30 0; AB; BC; CD; fix A; fix D; length AB =10; length BC =30; length CD =10": engine.Shaky,
		"A 0 0; B 10 0; C 20 0; D 15 9; fix A; fix C; distance A B =10; distance B C =10; BD":                  engine.Shaky,
		"A 0 0; B 0 0; C 6 8; fix A; fix B; distance A C =10; distance B C =10":                                engine.Ordinary,
	} {
		if r := verdictOn(t, drawn(t, text)); r.Special != want {
			t.Errorf("%s: %s", text, verdictText(r))
		}
	}
	// A rocker at its dead point stands still for an instant, and is free all the same.
	s := drawn(t, "A 0 0; B 6 8; C 30 40; D 60 0; AB; BC; CD; fix A; fix D; length AB =10; length BC =40; length CD =50")
	if details := detailsOn(t, s); !details.Report.Free(s.Ref("C")) || len(details.Motions[0].Points) != 2 {
		t.Error(verdictText(details.Report), details.Motions[0].Points)
	}
}

func playing(t *testing.T, s *sketch.Sketch, motion int) *engine.Player {
	details := detailsOn(t, s)
	return need(details.Report.Play(details.Motions[motion]))
}

func TestCrankComesRound(t *testing.T) {
	s := verdictOn(t, catalogue.Case(t, "four-bar")).Figure
	player := playing(t, s, 0)
	start := player.Value()
	if reach := need(player.Range(t.Context())); math.Abs(reach.Max-reach.Min-360) > 1e-9 {
		t.Errorf("the crank reaches %v", reach)
	}
	for before := s; player.Value() < start+355; {
		frame := need(player.Step(t.Context(), 0.5))
		wantNear(t, "the fastest point's step", farthestMove(before, frame), 0.5, 0.02)
		before = frame
	}
	wantNear(t, "the distance from the start", farthestMove(s, need(player.Seek(t.Context(), start+360))), 0, 1e-9)
}

func TestRockerTurnsBackAtItsLimits(t *testing.T) {
	player := playing(t, drawn(t, doubleRocker), 0)
	limit := math.Acos((30*30+56*56-50*50)/(2.0*30*56)) * 180 / math.Pi
	reach := need(player.Range(t.Context()))
	wantNear(t, "the upper limit", reach.Max, limit, 1e-4)
	wantNear(t, "the lower limit", reach.Min, -limit, 1e-4)
	turns, rising := 0, true
	for range 2000 {
		before := player.Value()
		if need(player.Step(t.Context(), 0.5)); (player.Value() > before) != rising {
			turns, rising = turns+1, !rising
			wantNear(t, "the turning point", math.Abs(player.Value()), limit, 0.1)
		}
	}
	if turns < 4 {
		t.Errorf("it turned back %d times", turns)
	}
}

func TestParallelogramStaysOne(t *testing.T) {
	for _, step := range []float64{0.05, 0.37, 1, math.Pi * 10 / 36, 25} {
		s := drawn(t, parallelogram)
		player := playing(t, s, 0)
		for covered := 0.0; covered < 400; covered += step {
			frame := need(player.Step(t.Context(), step))
			if start, end := frame.Ends(s.Ref("BC")); math.Abs(end.Y-start.Y) > 1e-5 {
				t.Fatalf("in steps of %g it crossed over at %g°", step, player.Value())
			}
		}
		if player.Value() < 2000 {
			t.Errorf("in steps of %g it got only to %g°", step, player.Value())
		}
	}
	// Stopped exactly flat, it still goes on as it came.
	player := playing(t, drawn(t, parallelogram), 0)
	need(player.Seek(t.Context(), 180))
	wantAt(t, need(player.Seek(t.Context(), 270)), "C", 30, -10, 1e-7)
}

func TestUnboundedMotionStopsShortOfCollapse(t *testing.T) {
	s := drawn(t, rectangle+"; fix A; length AB =40")
	player := playing(t, s, 0)
	least, most := 30.0, 30.0
	for range 200 {
		height := need(player.Step(t.Context(), 1)).Length(s.Ref("BC"))
		least, most = min(least, height), max(most, height)
	}
	if least < 5 || least > 25 || most < 35 || most > 80 {
		t.Errorf("the height swings from %g to %g", least, most)
	}
}

func TestSweepAndHold(t *testing.T) {
	s := drawn(t, "A 0 0; B 30 0; C 30 40; AB; BC; CA; fix A; horizontal AB; length AB =30; length BC =40; length CA #c =50")
	player := need(verdictOn(t, s).Sweep(s.Key("c"), engine.Range{Min: 20, Max: 90}))
	reach := need(player.Range(t.Context()))
	wantNear(t, "the low end", reach.Min, 20, 0)
	wantNear(t, "the high end", reach.Max, 70, 0.01)
	err := player.Cycle(t.Context(), 20, func(frame *sketch.Sketch) error {
		if held := engine.Hold(frame, s, s.Ref("B"), s.Ref("C")); frame.At(s.Ref("C")).Y < 0 || worstError(frame, 50) > 1e-10 || r2.Norm(r2.Sub(held.At(s.Ref("C")), s.At(s.Ref("C")))) > 1e-9 {
			return fmt.Errorf("a bad frame at %g", player.Value())
		}
		return nil
	})
	if err != nil {
		t.Error(err)
	}
}

// pulled drags entities from one place through others.
func pulled(t *testing.T, s *sketch.Sketch, ids []sketch.ID, path ...r2.Vec) *sketch.Sketch {
	grip := engine.Grip{At: r3.Vec{X: path[0].X, Y: path[0].Y}}
	for _, id := range ids {
		grip.Entities = append(grip.Entities, s.Ref(id))
	}
	drag := need(verdictOn(t, s).Drag(grip))
	for _, to := range path[1:] {
		s = need(drag.To(t.Context(), r3.Vec{X: to.X, Y: to.Y}))
	}
	if worst := worstError(s, s.Size()); worst > 1e-9 {
		t.Errorf("the drag leaves an error of %g", worst)
	}
	return s
}

func xy(x, y float64) r2.Vec { return r2.Vec{X: x, Y: y} }

func TestDragging(t *testing.T) {
	elbow := catalogue.Case(t, "elbow")
	for name, test := range map[string]struct {
		sketch *sketch.Sketch
		ids    []sketch.ID
		path   []r2.Vec
		want   map[sketch.ID]r2.Vec
	}{
		"far, on the same side":   {elbow, []sketch.ID{"C"}, []r2.Vec{xy(12, 0), xy(0, 12)}, map[sketch.ID]r2.Vec{"B": xy(-8, 6), "C": xy(0, 12)}},
		"out of reach":            {elbow, []sketch.ID{"C"}, []r2.Vec{xy(12, 0), xy(40, 30)}, map[sketch.ID]r2.Vec{"C": xy(16, 12)}},
		"out and back":            {elbow, []sketch.ID{"C"}, []r2.Vec{xy(12, 0), xy(40, 0), xy(40, -9), xy(30, 5), xy(12, 0)}, map[sketch.ID]r2.Vec{"B": xy(6, 8)}},
		"a straight limb, end on": {drawn(t, "A 0 0; B 10 0; C 20 0; AB; BC; fix A; length AB =10; length BC =10"), []sketch.ID{"C"}, []r2.Vec{xy(20, 0), xy(12, 0)}, map[sketch.ID]r2.Vec{"C": xy(12, 0)}},
		"at special values":       {catalogue.Case(t, "three-cranks"), []sketch.ID{"D"}, []r2.Vec{xy(12, 16), xy(0, 20)}, map[sketch.ID]r2.Vec{"F": xy(70, 20)}},
		"through flat":            {drawn(t, parallelogram), []sketch.ID{"B"}, []r2.Vec{xy(6, 8), xy(10, 0), xy(6, -8)}, map[sketch.ID]r2.Vec{"C": xy(36, -8)}},
		"a corner, alone":         {drawn(t, rectangle), []sketch.ID{"C"}, []r2.Vec{xy(40, 30), xy(500, -20)}, map[sketch.ID]r2.Vec{"A": xy(0, 0), "B": xy(500, 0), "C": xy(500, -20)}},
		"a side":                  {drawn(t, rectangle+"; fix A; length BC =30"), []sketch.ID{"BC"}, []r2.Vec{xy(40, 9), xy(55, 20)}, map[sketch.ID]r2.Vec{"C": xy(55, 30)}},
		"a free line":             {drawn(t, "A 0 0; B 10 0; AB"), []sketch.ID{"AB"}, []r2.Vec{xy(9, 0.1), xy(12, 4.1)}, map[sketch.ID]r2.Vec{"A": xy(3, 4), "B": xy(13, 4)}},
		"a link by its middle":    {drawn(t, "A 0 0; B 10 0; AB; fix A; length AB =10"), []sketch.ID{"AB"}, []r2.Vec{xy(5, 0), xy(0, 5)}, map[sketch.ID]r2.Vec{"B": xy(0, 10)}},
		"a sized circle's rim":    {drawn(t, "A 0 0; circle c A 5; radius c =5"), []sketch.ID{"c"}, []r2.Vec{xy(5, 0), xy(8, 4)}, map[sketch.ID]r2.Vec{"A": xy(3, 4)}},
		"a free circle's rim":     {drawn(t, "A 0 0; B 0 5; circle c A 5; on B c; vertical A B"), []sketch.ID{"c"}, []r2.Vec{xy(5, 0), xy(6, 8)}, map[sketch.ID]r2.Vec{"A": xy(0, 0), "B": xy(0, 10)}},
		"a selection":             {drawn(t, "A 0 0; B 10 0; C 5 5; D 7 7; AB; length AB =10; fix D"), []sketch.ID{"AB", "C", "D"}, []r2.Vec{xy(0, 0), xy(1, 2)}, map[sketch.ID]r2.Vec{"B": xy(11, 2), "C": xy(6, 7), "D": xy(7, 7)}},
		"a shaky point":           {catalogue.Case(t, "grazing"), []sketch.ID{"P"}, []r2.Vec{xy(0, 5), xy(3, 5)}, map[sketch.ID]r2.Vec{"P": xy(0, 5)}},
	} {
		t.Run(name, func(t *testing.T) {
			s := pulled(t, test.sketch, test.ids, test.path...)
			for id, at := range test.want {
				wantAt(t, s, id, at.X, at.Y, 1e-4)
			}
		})
	}
}

func TestDraggingAnyCorpusPointKeepsItsConstraints(t *testing.T) {
	eachKnown(t, catalogue.Corpus(t), func(t *testing.T, known catalogue.Known) {
		r, random := verdictOn(t, known.Sketch), rand.New(rand.NewPCG(1, 9))
		free := freeIDs(r, sketch.Point)
		for i := 0; i < 3 && len(free) > 0; i++ {
			id := free[random.IntN(len(free))]
			from := r.Figure.At(r.Figure.Ref(id))
			to := r2.Add(from, r2.Scale(0.2*r.Figure.Size(), xy(random.NormFloat64(), random.NormFloat64())))
			s := pulled(t, r.Figure, []sketch.ID{id}, from, to)
			if s.At(s.Ref(id)) == from { // at a dead point it can only go the other way
				to = r2.Sub(r2.Scale(2, from), to)
				s = pulled(t, r.Figure, []sketch.ID{id}, from, to)
			}
			if left := r2.Norm(r2.Sub(s.At(s.Ref(id)), to)); left >= r2.Norm(r2.Sub(from, to)) && from != to {
				t.Errorf("%s came no nearer", id)
			}
			if moved := verdictOn(t, s); moved.Status != engine.Solved || moved.DOF != r.DOF || moved.Figure != s {
				t.Errorf("dragging %s gives %s", id, verdictText(moved))
			}
		}
	})
}

func TestDeterminedPartNamesItsHolders(t *testing.T) {
	s := drawn(t, rectangle+"; fix A; length AB =40")
	r, held := verdictOn(t, s), []sketch.Ref{s.Ref("B")}
	if got := fmt.Sprint(keyIDs(s, need(r.Holders(t.Context(), held)))); got != "[k1 k5 k6]" || !need(r.Drag(engine.Grip{Entities: held})).Stuck() {
		t.Errorf("B is held by %s", got)
	}
}

func TestCompleteChoosesNaturally(t *testing.T) {
	s := drawn(t, "A 0 0; B 40 0; C 40 30; D 0 30; E 9 8; AB; BC; CD; DA; circle c E 3")
	got := ""
	for _, c := range need(verdictOn(t, s).Complete(t.Context())).Constraints() {
		got += fmt.Sprint(c.Kind, " ")
	}
	if want := "coincident horizontal vertical horizontal vertical length length diameter distance_x distance_y "; got != want {
		t.Errorf("got %s", got)
	}
}

func TestWorkerDeliversTheNewestSnapshot(t *testing.T) {
	updates := make(chan engine.Update, 256)
	worker := engine.NewWorker(func(u engine.Update) { updates <- u })
	defer worker.Close()
	truss := catalogue.Truss.Make(300)
	var newest *sketch.Sketch
	for i := range 40 {
		newest = truss.Edited(1 + float64(i)/1000)
		worker.Submit(newest)
	}
	for u := range updates {
		if u.Err != nil || u.Report.Input != u.Input || u.Details != nil && u.Details.Report != u.Report {
			t.Fatalf("an update does not match its snapshot (%v)", u.Err)
		}
		if u.Input == newest && u.Details != nil {
			break
		}
	}
	worker.Submit(nil) // nothing to do, and no harm
	worker.Submit(truss.InConflict())
	if u := <-updates; u.Report.Status != engine.Conflict || u.Details != nil {
		t.Error("the verdict must come first, and alone")
	}
}

func TestFaultsAndCancellationBecomeErrors(t *testing.T) {
	if _, err := engine.Check(t.Context(), nil); err == nil {
		t.Error("a fault gave no error")
	}
	s := catalogue.Net.Make(400)
	last := verdictOn(t, s.Sketch)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := last.Recheck(ctx, s.Edited(1.01)); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled check gave %v", err)
	}
	if r := need(last.Recheck(t.Context(), s.Edited(1.01))); r.DOF != 0 || r.Status != engine.Solved {
		t.Error("the report did not survive a cancelled check")
	}
}

// The window explains a report, drags on it and checks the next snapshot all at once.
func TestReportsAreSafeToShare(t *testing.T) {
	s := catalogue.Scissor.Make(200)
	r := verdictOn(t, s.Sketch)
	var all sync.WaitGroup
	for i := range 4 {
		all.Go(func() {
			if next := need(r.Recheck(t.Context(), s.Edited(1+float64(i)/100))); next.Status != engine.Solved || next.DOF != 1 {
				t.Error(verdictText(next))
			}
			if next := need(r.Recheck(t.Context(), s.InConflict())); len(need(next.Explain(t.Context())).Problems) != 1 {
				t.Error(verdictText(next))
			}
			need(need(r.Play(need(r.Explain(t.Context())).Motions[0])).Step(t.Context(), 5))
		})
	}
	all.Wait()
}

// In a lift that is nearly shut every stage has a small pivot, which must not fill the factors.
func TestNearlyShutLiftStaysSparse(t *testing.T) {
	shut := need(playing(t, catalogue.Scissor.Make(2000).Sketch, 0).Seek(t.Context(), 89.8))
	ctx, stop := effort.Limit(t.Context(), 2e7)
	defer stop()
	if r, err := engine.Check(ctx, shut); err != nil || r.DOF != 1 {
		t.Errorf("it took more operations than a sparse factorisation does: %v", err)
	}
}
