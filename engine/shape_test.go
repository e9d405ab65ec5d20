package engine_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/engine"
	"strut/engine/internal/catalogue"
	"strut/sketch"
)

// solvedWith returns the figure after a new value, which must have one.
func solvedWith(t *testing.T, s *sketch.Sketch, id sketch.ID, value float64) *sketch.Sketch {
	t.Helper()
	r := verdictOn(t, withValue(s, id, value))
	if r.Status != engine.Solved {
		t.Fatalf("%s=%g gives %s", id, value, verdictText(r))
	}
	return r.Figure
}

func TestAValuePastASignIsRefusedWithItsRange(t *testing.T) {
	for _, test := range []struct {
		fault      string
		id         sketch.ID
		value, end float64
		note       string
	}{
		{"fillet-inside-out", "W", 6, 8, "would shrink to nothing"},
		{"fillet-inside-out", "R", 11, 10, "would shrink to nothing"},
		{"nema", "d10", 25, 21.15, "would shrink to nothing"},
		{"arc-slot-inside-out", "R", 3, 4, "The radius of inner"},
		{"belt-idler-wrap", "y", -29, -28, "come back as a loop"},
		{"rocker", "d20", 12, 10, "The radius of a8"},
		{"no-range", "c21", 11.55, 11.5, "do not meet"},
	} {
		t.Run(test.fault, func(t *testing.T) {
			s := catalogue.Fault(t, test.fault)
			details := detailsOn(t, withValue(s, test.id, test.value))
			e := details.Problems[0]
			if details.Report.Status != engine.Unsolvable || e.Range == nil || !strings.Contains(e.Note, test.note) {
				t.Fatalf("%s: %s. %s", details.Report.Status, e.Sentence, e.Note)
			}
			wantNear(t, "the end of the range", min(max(test.value, e.Range.Min), e.Range.Max), test.end, 1e-5)
			wantNear(t, "the move of the last good figure", farthestMove(s, details.Report.Figure), 0, 1e-6)
			if repair := e.Repairs[0]; repair.Action != engine.Set || math.Abs(repair.Value-test.end) > 0.11*math.Abs(test.end) || cusp(s, repair.Result) != "" {
				t.Errorf("the first repair is %q", repair.Label)
			}
		})
	}
}

func TestAValueAtASignsZeroIsACollapseWithARange(t *testing.T) {
	e := detailsOn(t, withValue(catalogue.Fault(t, "fillet-inside-out"), "W", 8)).Problems[0]
	if e.Kind != engine.Conflicting || e.Range == nil || e.Repairs[0].Label != "Set W to 8.1 mm" {
		t.Errorf("%s, range %v, first repair %q", e.Sentence, e.Range, e.Repairs[0].Label)
	}
}

func TestAFreeLengthGivesWayBeforeASignDoes(t *testing.T) {
	wide := after(catalogue.Fault(t, "fillet-inside-out"), func(d *sketch.Draft) { d.Unconstrain(d.Key("R")) })
	if narrow := solvedWith(t, wide, "W", 2); cusp(wide, narrow) != "" || !(radiusOf(narrow, narrow.Ref("a0")) < 1) {
		t.Errorf("the corners have radius %g", radiusOf(narrow, narrow.Ref("a0")))
	}
	long := solvedWith(t, catalogue.Fault(t, "arc-length-free"), "L", 1000)
	wantNear(t, "the arc's length", long.Length(long.Ref("a")), 1000, 1e-6)
}

func TestALimitWithLooseGeometryHasItsRange(t *testing.T) {
	// P lies on a circle of radius 5 whose centre is 1 from O, and on an arc about O.
	s := drawn(t, "O 0 0; C 0 1; P 5 1; E 0 -5.0990195135927845; circle c C 5; arc a O E P; fix O; fix C; radius c =5; on P c; radius a #r =5.0990195135927845")
	if e := detailsOn(t, withValue(s, "r", 6.05)).Problems[0]; !strings.HasSuffix(e.Sentence, "between 4 mm and 6 mm") {
		t.Error(e.Sentence)
	}
}

func TestANearCollapseIsAConflict(t *testing.T) {
	details := detailsOn(t, catalogue.Fault(t, "near-collapse"))
	if r := details.Report; r.Status != engine.Conflict || !strings.Contains(details.Problems[0].Sentence, "shrinks to nothing") || r.Figure.Length(r.Figure.Ref("AB")) < 1 {
		t.Errorf("AB is %g long: %s", r.Figure.Length(r.Figure.Ref("AB")), verdictText(r))
	}
	const step = "A 0 0; B 10 0; C 22 0; AB; BC; fix A; horizontal AB; horizontal BC; length AB =10; distance_x A C #w =22"
	if r := verdictOn(t, withValue(drawn(t, step), "w", 10.0005)); r.Status != engine.Conflict {
		t.Errorf("a line of 12 shrunk to 0.0005 gives %s", verdictText(r))
	}
	solvedWith(t, drawn(t, "A 0 0; B 12 0; AB; length AB #l =12"), "l", 1e-5)
}

func TestAFlatTetrahedronStandsUp(t *testing.T) {
	flat := catalogue.Fault(t, "tetra-flat")
	bars := ofShape(flat, sketch.Line)
	wantRegular := func(t *testing.T, r *engine.Report) {
		for _, bar := range bars {
			if length := r.Figure.Length(bar); r.Status != engine.Solved || length < 40 || length > 100 || math.Abs(length-r.Figure.Length(bars[0])) > 1e-6 {
				t.Fatalf("a bar is %g long: %s", length, verdictText(r))
			}
		}
	}
	eachSeed(t, 12, func(t *testing.T, random *rand.Rand) {
		order := random.Perm(len(bars))
		together, inTurn := flat, verdictOn(t, flat)
		for i := 1; i < len(order); i++ {
			equal := func(d *sketch.Draft) { d.Relate(sketch.Equal, bars[order[random.IntN(i)]], bars[order[i]]) }
			together, inTurn = after(together, equal), verdictOn(t, after(inTurn.Figure, equal))
		}
		wantRegular(t, verdictOn(t, together))
		wantRegular(t, inTurn)
	})
}

func TestADimensionIsJudgedAtAWitness(t *testing.T) {
	piston := drawn(t, "O 0 0; A 25 0; B 105 0; OA; AB; fix O; length OA =25; length AB =80; on B x-axis")
	flat := after(catalogue.Parse(t, `{"strut":1,"space":3,"points":[{"id":"A","x":0,"y":0,"z":0},{"id":"B","x":50,"y":0,"z":0},
		{"id":"C","x":20,"y":40,"z":0},{"id":"D","x":30,"y":-30,"z":0}]}`), func(d *sketch.Draft) {
		for _, pair := range []string{"AB", "AC", "AD", "BC", "BD"} {
			c := sketch.Constraint{Kind: sketch.Distance, On: []sketch.Ref{d.Ref(sketch.ID(pair[:1])), d.Ref(sketch.ID(pair[1:]))}}
			d.Dimension(c.Kind, d.Measure(c), c.On...)
		}
	})
	for name, test := range map[string]struct {
		sketch   *sketch.Sketch
		from, to sketch.ID
		free     bool
	}{"a piston at dead centre": {piston, "O", "B", true}, "the sixth bar": {flat, "C", "D", true}, "a crank twice": {piston, "O", "A", false}} {
		c := sketch.Constraint{Kind: sketch.Distance, On: []sketch.Ref{test.sketch.Ref(test.from), test.sketch.Ref(test.to)}}
		c.Value = sketch.Number(test.sketch.Measure(c))
		if _, added, err := engine.Admit(t.Context(), test.sketch, []sketch.Constraint{c}); err != nil || (len(added) == 1) != test.free {
			t.Errorf("%s: added %v, %v", name, added, err)
		}
	}
}

func TestASideSurvivesZeroAndSaving(t *testing.T) {
	const base = "A 0 0; B 10 0; AB; fix A; fix B; "
	for name, s := range map[string]*sketch.Sketch{
		"right of a line":  catalogue.Fault(t, "zero-and-back"),
		"left of a line":   drawn(t, base+"P 4 3; distance_x A P =4; distance P AB #d =3"),
		"between lines":    drawn(t, base+"P 0 -3; Q 10 -3; PQ; vertical A P; vertical B Q; parallel AB PQ; distance AB PQ #d =3"),
		"inside a rim":     drawn(t, base+"P 0 5; circle c A 8; radius c =8; vertical A P; gap P c #d =3"),
		"circles that cut": drawn(t, base+"P 0 11; circle c A 8; circle e P 6; radius c =8; radius e =6; vertical A P; gap c e #d =3"),
		"left of a point":  drawn(t, base+"P 7 0; horizontal B P; distance B P #d =3"),
		"below the origin": drawn(t, "P 0 -3; on P y-axis; distance P origin #d =3"),
	} {
		t.Run(name, func(t *testing.T) {
			closed := solvedWith(t, s, "d", 0)
			for _, closed := range []*sketch.Sketch{closed, catalogue.Reopened(t, closed)} {
				opened := solvedWith(t, closed, "d", 3)
				wantAt(t, opened, "P", s.At(s.Ref("P")).X, s.At(s.Ref("P")).Y, 1e-6)
				if side := opened.Side(opened.Key("d")); side != (r3.Vec{}) {
					t.Errorf("it still remembers the side %v", side)
				}
			}
		})
	}
}

func TestALineThatReversesKeepsItsSides(t *testing.T) {
	const step = "A 0 0; B 0 12; C 10 12; D 10 9; E 30 9; AB; BC; CD; DE; fix A; length AB #h =12; distance_y A D =9; distance_x A E =30; distance A CD =10; "
	for _, held := range []string{"vertical AB; horizontal BC; vertical CD; horizontal DE", "horizontal DE; perpendicular AB BC; parallel AB CD; perpendicular CD DE"} {
		low := solvedWith(t, drawn(t, step+held), "h", 3)
		wantAt(t, low, "C", 10, 3, 1e-6)
		wantAt(t, solvedWith(t, low, "h", 12), "C", 10, 12, 1e-6)
	}
}

func TestFlipStillChangesASignOnPurpose(t *testing.T) {
	s := catalogue.Fault(t, "cusp-drag")
	if flipped := need(engine.Flip(t.Context(), s, s.Key("k1"))); cusp(s, flipped) != "k1" || verdictOn(t, flipped).Figure != flipped {
		t.Errorf("the joint is as it was: %s", verdictText(verdictOn(t, flipped)))
	}
}

func TestAnglesInEquationsWind(t *testing.T) {
	wantAt(t, solvedWith(t, catalogue.Fault(t, "angle-equation"), "t", 200), "B", 21.2061, -6.8404, 0.002)
	const gears = "O 0 0; A 10 0; Q 40 0; B 60 0; OA; QB; fix O; fix Q; length OA =10; length QB =20; angle x-axis OA #t =0; angle x-axis QB #u ?; equation e u=t*"
	for _, ratio := range []float64{2, 1.0 / 7, -3.5} {
		s := drawn(t, fmt.Sprint(gears, "(", ratio, ")"))
		for _, angle := range []float64{210, 250, 1000, -725, 360, 36010, 10} {
			s = catalogue.Reopened(t, solvedWith(t, s, "t", angle))
			wantNear(t, fmt.Sprintf("u at t=%g", angle), s.Measure(s.Constraint(s.Key("u"))), ratio*angle, 1e-6)
			if again := verdictOn(t, s); again.Status != engine.Solved || again.Figure != s {
				t.Errorf("t=%g opens as %s", angle, verdictText(again))
			}
		}
		loose := after(solvedWith(t, s, "t", 1000), func(d *sketch.Draft) { d.Unconstrain(d.Key("e")) })
		if u := loose.Measure(loose.Constraint(loose.Key("u"))); u < 0 || u >= 360 {
			t.Errorf("with no equation u still reads %g", u)
		}
	}
	saved := catalogue.Reopened(t, solvedWith(t, catalogue.Fault(t, "angle-equation-past-360"), "t", 210))
	wantAt(t, solvedWith(t, saved, "t", 250), "B", 40+20*math.Cos(500*math.Pi/180), 20*math.Sin(500*math.Pi/180), 1e-6)
}

func TestGearsPlayAndDragThroughManyTurns(t *testing.T) {
	s := drawn(t, "O 0 0; A 10 0; Q 40 0; B 60 0; OA; QB; fix O; fix Q; length OA =10; length QB =20; angle x-axis OA #t ?; angle x-axis QB #u ?; equation e u=t/3")
	var path []r2.Vec
	for quarter := range 7 {
		path = append(path, r2.Rotate(xy(10, 0), float64(quarter)*math.Pi/2, r2.Vec{}))
	}
	turned := catalogue.Reopened(t, pulled(t, s, []sketch.ID{"A"}, path...))
	wantAt(t, verdictOn(t, turned).Figure, "B", 20, 0, 1e-6)
	details, leftmost := detailsOn(t, s), 60.0
	if err := need(details.Report.Play(details.Motions[0])).Cycle(t.Context(), 60, func(frame *sketch.Sketch) error {
		leftmost = min(leftmost, frame.At(frame.Ref("B")).X)
		return nil
	}); err != nil || details.Report.DOF != 1 || leftmost > 20.1 {
		t.Errorf("with %d DOF the slow wheel gets no farther than x = %g (%v)", details.Report.DOF, leftmost, err)
	}
}

func TestAnAngleGoesTheLongWayRoundIfItMust(t *testing.T) {
	// B stays within 25 of Q, so OA cannot point within 36.87° of −X.
	s := drawn(t, "O 0 0; A 0 10; Q 16 0; B 12 13; OA; AB; QB; fix O; fix Q; length OA =10; length AB =12.369316876852982; length QB =12; angle x-axis OA #t =90")
	s = solvedWith(t, s, "t", 120)
	wantAt(t, solvedWith(t, s, "t", -120), "A", -5, -10*math.Sqrt(3)/2, 1e-6)
	limits := detailsOn(t, withValue(s, "t", 175)).Problems[0].Range
	end := math.Acos((100+256-math.Pow(24.369316876852982, 2))/320) * 180 / math.Pi
	wantNear(t, "the least angle", limits.Min, -end, 1e-3)
	wantNear(t, "the greatest angle", limits.Max, end, 1e-3)
}

func TestAVeryFlatArcGetsItsDiagnosis(t *testing.T) {
	for _, rise := range []float64{1, 0.1, 0.01, 0.001} {
		radius := (2500 + rise*rise) / (2 * rise)
		arc := fmt.Sprintf("A -50 0; B 50 0; C 0 %v; M 0 %v; arc a C B A; on M a; ", rise-radius, rise)
		held := arc + "fix A; fix B; "
		for text, want := range map[string]string{
			arc + "distance A B =100": "solved dof 5 excess 0 none",
			held + "on M y-axis":      "solved dof 1 excess 0 none",
			held + "fix M":            "solved dof 0 excess 0 none",
			held + fmt.Sprint("on M y-axis; radius a =", radius):       "solved dof 0 excess 0 none",
			held + fmt.Sprint("on M y-axis; distance_y A M =", 2*rise): "solved dof 0 excess 0 none",
			held + "fix M; on C y-axis":                                "solved dof 0 excess 1 none",
			held + fmt.Sprint("fix M; radius a =", radius):             "solved dof 0 excess 1 none",
			held + fmt.Sprint("fix M; radius a =", 2*radius):           "conflict dof 0 excess 1 none",
			held + fmt.Sprint("on M y-axis; distance_y A M =", 20):     "solved dof 0 excess 0 none",
			held + "on M y-axis; AB; midpoint origin AB; fix origin":   "solved dof 1 excess 4 none",
		} {
			s := drawn(t, text)
			r := detailsOn(t, s).Report
			if !strings.HasPrefix(verdictText(r), want) || r.Status == engine.Solved && worstError(r.Figure, 100) > 1e-9 {
				t.Errorf("%s:\n%swant %s", text, verdictText(r), want)
			}
			if r.DOF > 0 && !slices.Contains(freeIDs(r, sketch.Point), "M") {
				t.Errorf("%s: M is not free", text)
			}
		}
	}
}

func TestOnlyThePartThatFollowsIsSaidTo(t *testing.T) {
	s := catalogue.Fault(t, "untrue-sentence")
	for _, e := range detailsOn(t, s).Problems {
		if partly := slices.Contains(e.Constraints, s.Key("k2")); strings.HasPrefix(e.Sentence, "Part of this coincidence") != partly {
			t.Errorf("%v: %s", keyIDs(s, e.Constraints), e.Sentence)
		}
	}
}

func TestAWeakRowIsNotTakenForDependent(t *testing.T) {
	s := catalogue.Fault(t, "false-conflict")
	wantAt(t, solvedWith(t, s, "c191", 183.7), "g1s", 35, 183.7, 1e-6)
}
