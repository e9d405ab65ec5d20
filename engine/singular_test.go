package engine_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/engine"
	"strut/engine/internal/catalogue"
	"strut/sketch"
)

// dragged pulls one point through some places, in one gesture of so many moves between each and the next.
func dragged(t *testing.T, s *sketch.Sketch, id sketch.ID, moves int, places ...r2.Vec) *sketch.Sketch {
	path := []r2.Vec{s.At(s.Ref(id))}
	for _, to := range places {
		from := path[len(path)-1]
		for move := 1; move <= moves; move++ {
			path = append(path, r2.Add(from, r2.Scale(float64(move)/float64(moves), r2.Sub(to, from))))
		}
	}
	return pulled(t, s, []sketch.ID{id}, path...)
}

func eachPace(t *testing.T, test func(t *testing.T, moves int)) {
	for _, moves := range []int{1, 7, 100} {
		t.Run(fmt.Sprint(moves, "-moves"), func(t *testing.T) { test(t, moves) })
	}
}

func TestADragKeepsAJointSmooth(t *testing.T) {
	eachPace(t, func(t *testing.T, moves int) {
		s := catalogue.Fault(t, "cusp-drag")
		pose := dragged(t, s, "J", moves, xy(0, 12))
		if wantAt(t, pose, "J", 0, 12, 1e-6); cusp(s, pose) != "" || radiusOf(pose, s.Ref("a")) < 0.5 {
			t.Errorf("the joint has a cusp, or a radius of %g", radiusOf(pose, s.Ref("a")))
		}
	})
}

func TestADragStopsAtASignAndSlidesAlongIt(t *testing.T) {
	without := func(ids ...sketch.ID) *sketch.Sketch {
		return after(catalogue.Fault(t, "fillet-inside-out"), func(d *sketch.Draft) {
			for _, id := range ids {
				d.Unconstrain(d.Key(id))
			}
		})
	}
	eachPace(t, func(t *testing.T, moves int) {
		held := dragged(t, without("W", "H"), "c1", moves, xy(-30, 16), xy(-30, 50))
		wantAt(t, held, "c1", 4.2, 50, 0.2)
		wantAt(t, dragged(t, without("W", "H"), "c1", moves, xy(-30, -30), xy(20, 25)), "c1", 20, 25, 1e-6)
		loose := dragged(t, without("W", "H", "k19", "k20"), "c1", moves, xy(-30, 16))
		if wantAt(t, loose, "c1", -30, 16, 1e-6); loose.At(loose.Ref("c2")).X > -33 {
			t.Errorf("the loose shape's far corner is at %v", loose.At(loose.Ref("c2")))
		}
	})
}

func TestAnArcGoesThroughFlatAndBack(t *testing.T) {
	eachPace(t, func(t *testing.T, moves int) {
		s := catalogue.Fault(t, "arc-flat-drag")
		bent := dragged(t, s, "M", moves, xy(0, -10))
		if wantAt(t, bent, "C", 0, 120, 0.002); verdictOn(t, bent).DOF != 2 || bent.Length(s.Ref("a")) > 110 {
			t.Errorf("the arc is %g long: %s", bent.Length(s.Ref("a")), verdictText(verdictOn(t, bent)))
		}
		for _, back := range []*sketch.Sketch{dragged(t, bent, "M", moves, xy(0, 10)), dragged(t, s, "M", moves, xy(0, -10), xy(20, 0), xy(-9, -40), xy(0, 10))} {
			if wantAt(t, back, "C", 0, -120, 0.002); back.Entity(s.Ref("a")) != s.Entity(s.Ref("a")) {
				t.Error("the arc's ends have not changed back")
			}
		}
		for _, rise := range []float64{0.1, -0.1, 0.01, 0} {
			nearly := dragged(t, s, "M", moves, xy(0, rise))
			wantAt(t, nearly, "M", 0, rise, 0.002)
			wantAt(t, dragged(t, catalogue.Reopened(t, nearly), "M", moves, xy(0, -10)), "C", 0, 120, 0.002)
		}

		hook := drawn(t, "A -20 0; J 0 0; C 0 10; E 10 10; AJ; arc a C J E; fix A; fix J; tangent AJ a")
		down := dragged(t, hook, "E", moves, xy(10, -10))
		if wantAt(t, down, "C", 0, -10, 0.002); cusp(hook, down) != "" {
			t.Error("the joint has a cusp")
		}
	})
}

func TestGoingThroughFlatKeepsLaterEditsOfTheArc(t *testing.T) {
	r := verdictOn(t, catalogue.Fault(t, "arc-flat-drag"))
	arc, point := r.Figure.Ref("a"), r.Figure.Ref("M")
	r = need(r.Recheck(t.Context(), after(r.Figure, func(d *sketch.Draft) {
		e := d.Entity(arc)
		e.ID, e.Construction = "brow", true
		d.SetEntity(arc, e)
	})))
	if e := need(need(r.Drag(gripOn(r.Figure, point))).To(t.Context(), r3.Vec{Y: -10})).Entity(arc); e.ID != "brow" || !e.Construction || e.Start != r.Figure.Ref("A") {
		t.Errorf("the arc is now %+v", e)
	}
}

func TestAnArcGoesThroughFlatByItsRim(t *testing.T) {
	const rim = "A -50 0; B 50 0; C 0 -120; arc a C B A; fix A; "
	for _, held := range []string{"fix B", "fix B; on C y-axis", "fix B; D 0 50; BD"} {
		path := []r2.Vec{xy(0, 10)}
		for y := 9.0; y >= -25; y-- {
			path = append(path, xy(0, y))
		}
		wantAt(t, pulled(t, drawn(t, rim+held), []sketch.ID{"a"}, path...), "C", 0, 37.5, 0.002)
	}
}

func TestASingularPoseLetsGo(t *testing.T) {
	eachPace(t, func(t *testing.T, moves int) {
		stuck := catalogue.Fault(t, "stuck-peaucellier")
		free := dragged(t, stuck, "P", moves, xy(34.142136, 14.142136))
		wantAt(t, free, "T", 67.5, 27.9594, 0.002)
		wantAt(t, dragged(t, free, "P", moves, xy(15, 25), xy(5, 22), xy(25, 24), xy(34.142136, 14.142136)), "T", 67.5, 27.9594, 0.002)
		atLimit := catalogue.Reopened(t, dragged(t, free, "P", moves, xy(15, 25)))
		wantAt(t, dragged(t, atLimit, "P", moves, xy(34.142136, 14.142136)), "T", 67.5, 27.9594, 0.002)

		wantAt(t, dragged(t, catalogue.Fault(t, "stuck-folded-elbow"), "B", moves, xy(0, 12)), "B", 0, 12, 1e-6)

		engine := catalogue.Example(t, "slider-crank")
		for _, past := range []r2.Vec{xy(140, 0), xy(130, 7), xy(20, -3)} {
			back := dragged(t, engine, "B", moves, past, xy(80, past.Y))
			if wantAt(t, back, "B", 80, 0, 1e-4); back.At(back.Ref("A")).Y < 0 {
				t.Errorf("from %v the crank comes back on the other side", past)
			}
			wantAt(t, dragged(t, dragged(t, engine, "B", moves, past), "B", moves, xy(80, 0)), "B", 80, 0, 1e-4)
		}

		flat := drawn(t, "A 0 0; B 10 0; C 40 0; D 30 0; AB; BC; CD; fix A; fix D; length AB =10; length BC =30; length CD =10")
		wantAt(t, dragged(t, flat, "B", moves, xy(6, 8)), "B", 6, 8, 1e-6)
	})
}

// wantToPlay checks that the first motion of a sketch moves a point so far, and keeps the constraints.
func wantToPlay(t *testing.T, s *sketch.Sketch, id sketch.ID, far float64) {
	t.Helper()
	details, most := detailsOn(t, s), 0.0
	if err := need(details.Report.Play(details.Motions[0])).Cycle(t.Context(), 72, func(frame *sketch.Sketch) error {
		if most = max(most, r3.Norm(r3.Sub(frame.At3(s.Ref(id)), s.At3(s.Ref(id))))); worstError(frame, s.Size()) > 1e-8 {
			return fmt.Errorf("a frame has an error of %g", worstError(frame, s.Size()))
		}
		return nil
	}); err != nil || most < far || len(details.Motions[0].Points) == 0 {
		t.Errorf("%q moves %d points, and %s by %g, want %g (%v)", details.Motions[0].Description, len(details.Motions[0].Points), id, most, far, err)
	}
}

func TestALinkagePlaysFromASingularPose(t *testing.T) {
	wantToPlay(t, catalogue.Fault(t, "stuck-peaucellier"), "T", 100)
	wantToPlay(t, drawn(t, "A 0 0; B 10 0; C 40 0; D 30 0; AB; BC; CD; fix A; fix D; length AB =10; length BC =30; length CD =10"), "B", 19.9)
}

func TestALinkageKeepsItsBranchNearAChangePoint(t *testing.T) {
	wantAt(t, solvedWith(t, catalogue.Fault(t, "near-change-point-fourbar"), "t", -30), "B", 117.4051, 36.1258, 0.002)
	bend := func(s *sketch.Sketch, joint sketch.ID) float64 {
		at := s.At(s.Ref(joint))
		return r2.Cross(r2.Sub(at, s.At(s.Ref("A"))), r2.Sub(s.At(s.Ref("Q")), at))
	}
	eachSeed(t, 30, func(t *testing.T, random *rand.Rand) {
		// Two couplers alike pass their change points together, so the whole determinant would not change sign.
		crank, margin := 10+50*random.Float64(), 100*math.Pow(10, -4+2*random.Float64())
		s := verdictOn(t, drawn(t, fmt.Sprintf("O 0 0; Q 100 0; A 0 %[1]v; B 100 %[1]v; C 100 %[1]v; OA; AB; QB; AC; QC; fix O; fix Q; length OA =%[1]v; "+
			"length AB =100; length QB =%[2]v; length AC =100; length QC =%[2]v; angle x-axis OA #t =90", crank, crank+margin))).Figure
		wantBent := func(how string, pose *sketch.Sketch) {
			if bend(pose, "B") >= 0 || bend(pose, "C") >= 0 {
				t.Fatalf("%s jumps the branch, with a margin of %g", how, margin)
			}
		}
		wantBent("an edit", solvedWith(t, s, "t", -80*random.Float64()))
		wantBent("an edit past 180°", solvedWith(t, s, "t", 180+80*random.Float64()))
		loose := after(s, func(d *sketch.Draft) { d.Unconstrain(d.Key("t")) })
		wantBent("a drag", dragged(t, loose, "A", 1+random.IntN(9), xy(crank, 0), xy(0, -crank), xy(-crank, 0), xy(0, crank)))
		details := detailsOn(t, loose)
		for _, player := range []*engine.Player{need(details.Report.Play(details.Motions[0])), need(verdictOn(t, s).Sweep(s.Key("t"), engine.Range{Min: -100, Max: 260}))} {
			if err := player.Cycle(t.Context(), 17, func(frame *sketch.Sketch) error { wantBent("playing", frame); return nil }); err != nil {
				t.Fatal(err)
			}
		}
	})
}

func TestAFlatTriangleServesAsABar(t *testing.T) {
	eachSeed(t, 6, func(t *testing.T, random *rand.Rand) {
		s := verdictOn(t, shaken(catalogue.Fault(t, "hoeken"), float64(random.IntN(2))*0.3, random)).Figure
		if shaky := detailsOn(t, s).Shaky; shaky.Place(s) != " at p3" || fmt.Sprint(keyIDs(s, shaky.Constraints)) != "[d3 d5 d7]" {
			t.Errorf("it is shaky%s, by %v", shaky.Place(s), keyIDs(s, shaky.Constraints))
		}
		wantToPlay(t, s, "p2", 39.9)
		wantAt(t, dragged(t, s, "p2", 5, xy(0, -20), xy(20, 0), xy(0, 20)), "p2", 0, 20, 1e-6)
		edited := solvedWith(t, solvedWith(t, s, "d1", 10+12*random.Float64()), "d6", 45)
		if r := verdictOn(t, catalogue.Reopened(t, edited)); r.Status != engine.Solved || r.DOF != 1 || r.Special != engine.Shaky {
			t.Errorf("edited, it opens as %s", verdictText(r))
		}
		wantToPlay(t, edited, "p2", 19.9)
		if r := verdictOn(t, withValue(s, "d5", 99)); r.Status != engine.Solved || r.Special != engine.Ordinary {
			t.Errorf("no longer flat, it gives %s", verdictText(r))
		}
	})
}

func TestASideThatIsUprightOnlyByItsLengthHasItsTrueFreedom(t *testing.T) {
	s := drawn(t, "A 0 0; B 40 0; C 40 30; D 0 30; AB; BC; CD; DA; fix A; horizontal AB; horizontal CD; vertical DA; equal BC DA")
	if details := detailsOn(t, s); details.Report.DOF != 2 || details.Report.Excess != 0 || len(details.Motions) != 2 {
		t.Errorf("%d motions: %s", len(details.Motions), verdictText(details.Report))
	}
	wantAt(t, dragged(t, s, "C", 3, xy(70, 10)), "B", 70, 0, 1e-6)
	wantAt(t, verdictOn(t, plant(s, sketch.Length, s.Ref("AB"))).Figure, "C", 40.8, 30, 1e-6)
}

func TestAPointWhereCirclesTouchHasItsTrueFreedom(t *testing.T) {
	// P lies on c and d, which touch only because d touches e, a twin of c.
	const touching = "A 0 0; B 15 0; P 10 0; Q 0 10; circle c A 10; circle d B 5; circle e A 10; fix A; radius c #r =10; radius d =5; " +
		"equal c e; on Q c; vertical A Q; tangent e d; on P c; on P d"
	s := drawn(t, touching)
	if r := verdictOn(t, s); r.DOF != 1 || r.Excess != 0 || r.Special != engine.Shaky || r.Figure != s {
		t.Errorf("got %s", verdictText(r))
	}
	wantToPlay(t, s, "P", 19.9)
	wantAt(t, dragged(t, s, "B", 3, xy(0, 15), xy(-15, 0)), "P", -10, 0, 1e-6)
	held := drawn(t, touching+"; horizontal A B")
	wantAt(t, solvedWith(t, held, "r", 31), "P", 31, 0, 1e-6)
	if r := verdictOn(t, plant(held, sketch.DistanceX, held.Ref("Q"), held.Ref("P"))); r.Status != engine.Conflict || r.DOF != 0 {
		t.Errorf("with a wrong dimension: %s", verdictText(r))
	}
	eachSeed(t, 10, func(t *testing.T, random *rand.Rand) {
		if r := verdictOn(t, shaken(held, 0.3, random)); r.Status != engine.Solved || r.DOF != 0 || r.Excess != 0 {
			t.Errorf("from a rough drawing: %s", verdictText(r))
		}
	})
	for name, dof := range map[string]int{"touching-circles": 0, "touching-circles-small": 11} {
		t.Run(name, func(t *testing.T) {
			s := catalogue.Fault(t, name)
			for _, figure := range []*sketch.Sketch{s, catalogue.Reopened(t, solvedWith(t, s, "c62", 33))} {
				if r := verdictOn(t, figure); r.Status != engine.Solved || r.DOF != dof || r.Excess != 0 {
					t.Errorf("got %s", verdictText(r))
				}
			}
		})
	}
}

func TestOtherDoubleRootsEditDragAndPlay(t *testing.T) {
	const crank = "O 0 0; A 10 0; fix O; OA; length OA #r =10; "
	for name, test := range map[string]struct {
		sketch string
		dof    int
	}{
		"a flat triangle that floats": {"O 0 0; A 10 0; P 30 0; OA; AP; OP; length OA #r =10; length AP =20; length OP =r+20", 3},
		"a flat quadrilateral":        {crank + "B 15 0; P 30 0; AB; BP; OP; length AB =5; length BP =15; length OP =r+20", 1},
		"two flat triangles":          {crank + "B -5 0; P 30 0; AP; OP; OB; AB; length AP =20; length OP =r+20; length OB =5; length AB =r+5", 1},
		"a twin circle's tangent":     {crank + "P 10 0; B 10 9; PB; circle c O 10; circle d O 10; on A c; coincident A P; equal c d; tangent PB d; length PB =9", 1},
		"circles that touch by size":  {crank + "P 4 0; circle c O 4; circle d A 6; radius c =4; radius d =r-4; on P c; on P d", 1},
		"a foot as far as its line":   {crank + "B 10 9; P 10 0; AB; perpendicular OA AB; length AB =9; on P AB; circle c O 10; on A c; on P c", 1},
	} {
		t.Run(name, func(t *testing.T) {
			s := drawn(t, test.sketch)
			for _, figure := range []*sketch.Sketch{s, catalogue.Reopened(t, solvedWith(t, solvedWith(t, s, "r", 25), "r", 10))} {
				details := detailsOn(t, figure)
				if r := details.Report; r.Status != engine.Solved || r.DOF != test.dof || r.Excess != 0 || r.Special != engine.Shaky || len(details.Shaky.Points) == 0 {
					t.Fatalf("shaky at %v: %s", details.Shaky.Points, verdictText(r))
				}
				wantToPlay(t, figure, "A", 5)
				turned := dragged(t, figure, "A", 4, xy(0, 10), xy(-10, 0), xy(0, -10))
				wantAt(t, turned, "A", 0, -10, 1e-6)
				if fixed := verdictOn(t, need(verdictOn(t, turned).Complete(t.Context()))); fixed.DOF != 0 || fixed.Status != engine.Solved {
					t.Errorf("completing gives %s", verdictText(fixed))
				}
			}
		})
	}
}

func TestBarsPulledStraightCannotMove(t *testing.T) {
	s := drawn(t, "A 0 0; B 10 0; C 30 0; D 45 0; AB; BC; CD; fix A; fix D; length AB #a =10; length BC =20; length CD =15")
	if details := detailsOn(t, s); verdictText(details.Report) != "solved dof 0 excess 0 shaky free [] []\n" || len(details.Motions) > 0 {
		t.Errorf("%d motions: %s", len(details.Motions), verdictText(details.Report))
	}
	if slack := verdictOn(t, withValue(s, "a", 11)); slack.Status != engine.Solved || slack.DOF != 1 {
		t.Errorf("with some slack: %s", verdictText(slack))
	}
}

func TestAFlatTriangleInSpaceMovesAsABar(t *testing.T) {
	s := after(sketch.NewSpace(sketch.Millimetre), func(d *sketch.Draft) {
		middle, tip := d.AddPoint3(r3.Vec{X: 10}), d.AddPoint3(r3.Vec{X: 30})
		d.Dimension(sketch.Distance, 10, sketch.Origin, middle)
		d.Dimension(sketch.Distance, 20, middle, tip)
		d.Dimension(sketch.Distance, 30, sketch.Origin, tip)
	})
	tip := s.Ref("p2")
	drag := need(verdictOn(t, s).Drag(engine.Grip{Entities: []sketch.Ref{tip}, At: s.At3(tip)}))
	if pose := need(drag.To(t.Context(), r3.Vec{Y: 18, Z: 24})); r3.Norm(r3.Sub(pose.At3(s.Ref("p1")), r3.Vec{Y: 6, Z: 8})) > 1e-6 {
		t.Errorf("the middle joint is at %v", pose.At3(s.Ref("p1")))
	}
}
