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
	"strut/sketch/geom"
)

const (
	fixedEllipse = "O 0 0; M 30 0; ellipse e O M 10; fix e; "
	fixedBezier  = "A 0 0; B 10 30; C 50 30; D 60 0; spline s ABCD; fix s; "
	fixedArc     = "O 0 0; S 20 0; E -20 0; arc a O S E; fix a; "
)

// wantVerdict checks a sketch's status, counts and problems, and that what is met is truly met.
func wantVerdict(t *testing.T, s *sketch.Sketch, want string) *engine.Report {
	t.Helper()
	r := verdictOn(t, s)
	var problems []string
	for _, p := range r.Problems {
		problems = append(problems, fmt.Sprint(p.Kind, keyIDs(s, p.Constraints)))
	}
	if got := fmt.Sprint(r.Status, " dof ", r.DOF, " excess ", r.Excess, " ", problems); got != want {
		t.Fatalf("got %s, want %s", got, want)
	}
	if worst := worstError(r.Figure, r.Figure.Size(), unmetKeys(r)...); worst > 1e-9 {
		t.Errorf("an error of %g is left", worst)
	}
	return r
}

func TestALineTouchesAnEllipseAtTheClosedFormIntercept(t *testing.T) {
	for _, slope := range []float64{0, 0.5, -2, 7} {
		for _, side := range []float64{1, -1} {
			near := side * (3 + 28*math.Abs(slope))
			text := fmt.Sprintf("P 0 %g; Q 10 %g; PQ; on P y-axis; distance_x P Q =10; distance_y P Q =%g; tangent PQ e", near, near+10*slope, 10*slope)
			r := wantVerdict(t, drawn(t, fixedEllipse+text), "solved dof 0 excess 0 []")
			wantAt(t, r.Figure, "P", 0, side*math.Hypot(30*slope, 10), 1e-9)
			flipped := need(engine.Flip(t.Context(), r.Figure, r.Figure.Key("k5")))
			wantAt(t, flipped, "P", 0, -side*math.Hypot(30*slope, 10), 1e-9)
		}
	}
}

func TestAPointOnABezierCurve(t *testing.T) {
	r := wantVerdict(t, drawn(t, fixedBezier+"P 15 5; on P s; distance_x A P =12.1875"), "solved dof 0 excess 0 []")
	wantAt(t, r.Figure, "P", 12.1875, 16.875, 1e-9) // a quarter of the way
}

func TestAPointStaysBetweenTheEndsOfASpline(t *testing.T) {
	r := wantVerdict(t, drawn(t, fixedBezier+"P 65 -15; on P s"), "solved dof 1 excess 0 []")
	wantAt(t, r.Figure, "P", 60, 0, 1e-6)
	if got := detailsOn(t, r.Figure).Motions[0].Description; !strings.Contains(got, "slides along s") {
		t.Errorf("its motion is %q", got)
	}
	s := verdictOn(t, drawn(t, fixedBezier+"P 30 22; on P s")).Figure
	wantAt(t, pulled(t, s, []sketch.ID{"P"}, s.At(s.Ref("P")), xy(70, -30)), "P", 60, 0, 1e-3)
	wantAt(t, pulled(t, s, []sketch.ID{"P"}, s.At(s.Ref("P")), xy(70, -30), xy(30, 40)), "P", 30, 22.5, 1e-3)

	s = verdictOn(t, drawn(t, fixedBezier+"P 30 22; on P s; distance_x A P =30 #x")).Figure
	wantAt(t, solvedWith(t, s, "x", 60), "P", 60, 0, 1e-6)
	problems := detailsOn(t, withValue(s, "x", 70)).Problems
	if len(problems) != 1 || problems[0].Range == nil || math.Abs(problems[0].Range.Min) > 1e-3 || math.Abs(problems[0].Range.Max-60) > 1e-3 {
		t.Errorf("past the end the problems are %+v", problems)
	}
}

func TestCurveVerdicts(t *testing.T) {
	const (
		ellipse = "O 0 0; M 30 0; ellipse e O M 10; "
		spline  = "A 0 0; B 10 30; C 50 30; D 60 0; spline s ABCD; "
		loop    = "A 0 0; B 30 -5; C 40 20; D 10 30; spline s ABCD through closed; "
		arc     = "O 0 0; S 20 0; E 0 20; arc a O S E; "
	)
	for name, test := range map[string]struct{ sketch, want string }{
		"ellipse":             {ellipse + "P 0 50", "solved dof 7 excess 0 []"},
		"elliptic arc":        {"O 0 0; M 30 0; S 20 8; E -20 8; ellipse e O M 10 S E", "solved dof 7 excess 0 []"},
		"arc from its major":  {"O 0 0; M 30 0; E -20 8; ellipse e O M 10 M E", "solved dof 6 excess 0 []"},
		"both axes":           {ellipse + "major_radius e =25; minor_radius e =40", "solved dof 3 excess 0 []"},
		"a circle":            {ellipse + "fix O; horizontal O M; distance O M =10; minor_radius e =10; P 5 9; on P e; Q 20 3; R 5 12; QR; tangent QR e", "solved dof 4 excess 0 []"},
		"two minors":          {ellipse + "minor_radius e =10; minor_radius e =12", "conflict dof 4 excess 1 [conflict[k1 k2]]"},
		"on twice":            {ellipse + "P 5 9; on P e; on P e", "solved dof 6 excess 1 [redundant[k1 k2]]"},
		"equal crosswise":     {ellipse + "P 70 0; Q 81 0; ellipse f P Q 29; equal e f; concentric e f", "solved dof 6 excess 0 []"},
		"circle outside":      {fixedEllipse + "P 10 20; circle c P 6; tangent c e", "solved dof 2 excess 0 []"},
		"circle around":       {fixedEllipse + "P 2 1; circle c P 33; tangent c e", "solved dof 2 excess 0 []"},
		"two ellipses":        {fixedEllipse + "P 10 25; Q 20 30; ellipse f P Q 6; tangent e f", "solved dof 4 excess 0 []"},
		"tangent at a point":  {fixedEllipse + "P 10 9; Q 40 8; PQ; on P e; tangent PQ e", "solved dof 2 excess 0 []"},
		"tangent at major":    {fixedEllipse + "Q 33 20; MQ; tangent MQ e", "solved dof 1 excess 0 []"},
		"no tangent inside":   {fixedEllipse + "P 5 2; Q 40 20; PQ; fix P; tangent PQ e", "unsolvable dof 1 excess 0 [unsolvable[k1 k2 k3]]"},
		"tangent to a spline": {fixedBezier + "P 0 30; Q 60 26; PQ; horizontal PQ; tangent PQ s", "solved dof 2 excess 0 []"},
		"no such slope":       {fixedBezier + "P 70 30; Q 70 0; PQ; vertical PQ; tangent PQ s", "unsolvable dof 2 excess 0 [unsolvable[k1 k2 k3]]"},
		"slope by bending":    {spline + "P 70 30; Q 70 0; PQ; vertical PQ; tangent PQ s", "solved dof 10 excess 0 []"},
		"away from an end":    {spline + "P 90 -40; DP; on P s", "solved dof 9 excess 0 []"},
		"end tangent":         {spline + "P 90 -10; DP; tangent DP s", "solved dof 9 excess 0 []"},
		"both end tangents":   {spline + "P 100 -20; Q -20 -40; spline u DPQA; tangent s u; tangent s u", "solved dof 10 excess 0 []"},
		"at a fit point":      {loop + "P 70 -3; BP; tangent BP s", "solved dof 9 excess 0 []"},
		"curvature to a line": {spline + "P 90 -50; DP; curvature DP s", "solved dof 8 excess 0 []"},
		"curvature to an arc": {spline + "O 40 -8; E 40 -29; arc a O E D; curvature a s", "solved dof 9 excess 0 []"},
		"curvature, tangent":  {spline + "P 70 -20; Q 90 -30; R 120 0; spline u DPQR through; tangent s u; curvature s u", "solved dof 12 excess 1 [redundant[k1 k2]]"},
		"spline and ellipse":  {loop + "O 60 10; M 75 10; ellipse e O M 8; tangent s e", "solved dof 12 excess 0 []"},
		"fixed arc":           {arc + "fix a", "solved dof 0 excess 0 []"},
		"fixed elliptic arc":  {"O 0 0; M 30 0; S 0 10; E -30 0; ellipse e O M 10 S E; fix e", "solved dof 0 excess 0 []"},
		"fixed outline":       {arc + "OS; OE; fix OS; fix a; circle c O 3; fix c; P 9 9; spline s SPE through; fix s", "solved dof 0 excess 0 []"},
		"fixed twice":         {arc + "fix a; fix a", "solved dof 0 excess 5 [redundant[k1 k2]]"},
		"fixed and sized":     {arc + "fix a; radius a =25", "conflict dof 0 excess 1 [conflict[k1 k2]]"},
		"middle of an arc":    {arc + "P -9 -12; midpoint P a", "solved dof 5 excess 0 []"},
		"sweep":               {arc + "sweep a =300", "solved dof 4 excess 0 []"},
		"path":                {arc + "SE; P 30 30; spline s SPE through; circle c O 3; M 9 0; ellipse e O M 4; path_length a SE s c e =220", "solved dof 10 excess 0 []"},
	} {
		t.Run(name, func(t *testing.T) {
			s := drawn(t, test.sketch)
			r := wantVerdict(t, s, test.want)
			details := detailsOn(t, s)
			for _, p := range details.Problems {
				if len(p.Repairs) == 0 {
					t.Errorf("%q has no repair", p.Sentence)
				}
			}
			if r.Status != engine.Solved {
				return
			}
			if r.Special != engine.Ordinary || len(details.Motions) != r.DOF {
				t.Errorf("it is %v, with %d motions", r.Special, len(details.Motions))
			}
			if again := verdictOn(t, catalogue.Reopened(t, r.Figure)); farthestMove(again.Figure, again.Input) > 0 {
				t.Error("it moves when it is opened again")
			}
			wantVerdict(t, catalogue.Transformed(s, 1e-3, 0, r2.Vec{}), test.want)
			complete := verdictOn(t, need(r.Complete(t.Context())))
			if p := planOf(t, complete.Figure); complete.DOF != 0 || complete.Excess != r.Excess || len(p.Given) > 0 {
				t.Errorf("fully constrained it is %s, and its plan is given %q", verdictText(complete), p.Given)
			}
		})
	}
}

func TestPlaneVerdicts(t *testing.T) {
	const (
		floor = "A 0 0 0; B 40 0 0; C 0 40 0; plane f ABC; "
		two   = floor + "D 0 0 20; E 40 0 24; F 0 40 18; plane g DEF; "
		bar   = floor + "fix f; P 10 10 5; Q 20 14 30; PQ; "
	)
	for name, test := range map[string]struct{ sketch, want string }{
		"on":                   {bar + "on P f", "solved dof 5 excess 0 []"},
		"distance":             {bar + "distance P f =12; distance Q f =12; parallel PQ f", "solved dof 4 excess 1 [redundant[k2 k3 k4]]"},
		"square to it":         {bar + "perpendicular PQ f", "solved dof 4 excess 0 []"},
		"at an angle":          {bar + "angle PQ f =30", "solved dof 5 excess 0 []"},
		"parallel, apart":      {two + "parallel f g; distance f g =25", "solved dof 15 excess 0 []"},
		"parallel, by a point": {two + "parallel f g; distance D f =25; distance B g =26", "conflict dof 15 excess 1 [conflict[k1 k2 k3]]"},
		"square":               {two + "perpendicular f g", "solved dof 17 excess 0 []"},
		"dihedral":             {two + "angle f g =120", "solved dof 17 excess 0 []"},
		"own points in line":   {floor + "AB; on C AB", "conflict dof 7 excess 0 [conflict[k1]]"},
	} {
		t.Run(name, func(t *testing.T) {
			r := wantVerdict(t, drawn(t, test.sketch), test.want)
			catalogue.Reopened(t, r.Figure)
			if details := detailsOn(t, r.Figure); r.Status == engine.Solved && len(details.Motions) != r.DOF {
				t.Errorf("it has %d motions", len(details.Motions))
			}
		})
	}
}

func TestTheFlowTestKnowsThatParallelPlanesAreNotOverRigid(t *testing.T) {
	const three = "A 0 0 0; B 40 0 0; C 0 40 0; plane f ABC; D 0 0 20; E 40 0 20; F 0 40 20; plane g DEF; G 0 0 50; H 40 0 50; I 0 40 50; plane h GHI; "
	// Parallel planes have only three displacements, so three freedoms are enough for them.
	stack := detailsOn(t, drawn(t, three+"parallel f g; parallel g h; parallel f h"))
	if p := stack.Problems; len(p) != 1 || p[0].Cause == engine.Count {
		t.Errorf("a third parallel gives %+v", p)
	}
	s := drawn(t, three+"parallel f g; distance f g =20; distance g f =20")
	if p := detailsOn(t, s).Problems; len(p) != 1 || p[0].Cause != engine.Count || fmt.Sprint(refIDs(s, p[0].OverRigid)) != "[f g]" {
		t.Errorf("a second distance gives %+v", p)
	}
}

func TestPascalsTheoremIsOneRedundancy(t *testing.T) {
	s := catalogue.Example(t, "pascal")
	for _, s := range []*sketch.Sketch{s, catalogue.Transformed(s, 1e-3, 0, r2.Vec{}), catalogue.Shuffled(s, rand.New(rand.NewPCG(1, 1)))} {
		if p := detailsOn(t, s).Problems; len(p) != 1 || p[0].Kind != engine.Redundant || p[0].Cause != engine.Theorem || verdictOn(t, s).Excess != 1 {
			t.Errorf("its problems are %+v", p)
		}
	}
}

func TestTheCamLiftsItsFollowerThroughAWholeTurn(t *testing.T) {
	s := catalogue.Example(t, "cam")
	wantVerdict(t, s, "solved dof 1 excess 0 []")
	low, high, turned := math.Inf(1), 0.0, 0.0
	last := s
	if err := playing(t, s, 0).Cycle(t.Context(), 72, func(frame *sketch.Sketch) error {
		center, radius := frame.Round(s.Ref("roller"))
		if gap := geom.Gap(frame.Curve(s.Ref("cam")), center); math.Abs(gap-radius) > 1e-8 {
			t.Errorf("the roller of radius %g is %g from the cam", radius, gap)
		}
		turned += geom.Angle(last.At(s.Ref("nose")), frame.At(s.Ref("nose")))
		low, high, last = min(low, center.Y), max(high, center.Y), frame
		return nil
	}); err != nil || math.Abs(turned) < 6 || high-low < 15 {
		t.Errorf("it turns by %g and lifts by %g: %v", turned, high-low, err)
	}
}

func TestANewContactLandsOnTheDrawnPart(t *testing.T) {
	const elliptic = "O 0 0; M 30 0; S 30 0; E -30 0; ellipse a O M 10 S E; fix a; "
	for name, text := range map[string]string{
		"free point":       fixedArc + "P 5 -30; on P a",
		"point on a rail":  fixedArc + "P 0 -30; on P y-axis; on P a",
		"free line":        fixedArc + "P -10 -30; Q 30 -25; PQ; tangent PQ a",
		"level line":       fixedArc + "P -10 -30; Q 30 -30; PQ; horizontal PQ; tangent PQ a",
		"circle":           fixedArc + "P 5 -35; circle c P 6; tangent c a",
		"elliptic, point":  elliptic + "P 0 -30; on P y-axis; on P a",
		"elliptic, line":   elliptic + "P -10 -30; Q 30 -30; PQ; horizontal PQ; tangent PQ a",
		"arc that is free": "O 0 0; S 20 0; E -20 0; arc a O S E; P 5 -30; fix P; on P a",
	} {
		t.Run(name, func(t *testing.T) {
			r := verdictOn(t, drawn(t, text))
			s, c := r.Figure, r.Figure.Constraint(sketch.Key(r.Figure.KeyLimit()-1))
			at := s.At(c.On[0])
			if c.Kind == sketch.Tangent {
				at, _, _ = geom.Touch(s.Curve(c.On[0]), s.Curve(c.On[1]))
			}
			if r.Status != engine.Solved || worstError(s, 50) > 1e-9 || geom.Gap(s.Curve(s.Ref("a")), at) > 1e-6 {
				t.Errorf("%s, with the contact at %v", verdictText(r), at)
			}
		})
	}
	// Where it cannot, the whole circle serves.
	wantAt(t, wantVerdict(t, drawn(t, fixedArc+"P 25 -12; distance_y O P =-12; on P a"), "solved dof 0 excess 0 []").Figure, "P", 16, -12, 1e-9)
}

// curveScene has every sort of curve, some of them joined.
func curveScene(random *rand.Rand) *sketch.Sketch {
	return after(sketch.New(sketch.Millimetre), func(d *sketch.Draft) {
		near := func(x, y float64) sketch.Ref { return d.AddPoint(xy(x+8*random.Float64(), y+8*random.Float64())) }
		e := geom.EllipseAbout(xy(60, 60), xy(85, 66), 8+10*random.Float64())
		arc := sketch.Entity{Shape: sketch.Ellipse, Center: d.AddPoint(e.Center), Major: d.AddPoint(e.At(0)), Start: d.AddPoint(e.At(0.1)), End: d.AddPoint(e.At(0.55))}
		d.SetScalar(d.Add(arc), e.Minor)
		corner := near(0, 0)
		d.AddSpline(sketch.Net{Points: []sketch.Ref{arc.End, near(20, 40), near(20, 15), corner}, Through: random.IntN(2) == 0})
		d.AddLine(corner, near(-30, -10))
		d.AddSpline(sketch.Net{Points: []sketch.Ref{near(60, -10), near(90, -5), near(100, 25), near(75, 20), near(50, 20)}, Closed: true, Through: random.IntN(2) == 0})
		d.AddEllipse(near(-20, 50), near(-5, 65), 10)
		d.AddLine(near(30, -30), near(110, -25))
		d.AddCircle(near(120, 50), 12)
		near(40, 90)
	})
}

// carelessly adds relations at random, each on the figure that the last has left.
func carelessly(t *testing.T, s *sketch.Sketch, count int, random *rand.Rand) *engine.Report {
	kinds := []sketch.Kind{sketch.On, sketch.On, sketch.Tangent, sketch.Tangent, sketch.Curvature, sketch.Equal, sketch.Concentric, sketch.Fix, sketch.MinorRadius, sketch.PathLength}
	r := verdictOn(t, s)
	for count > 0 {
		c, fits := sketch.Constraint{Kind: kinds[random.IntN(len(kinds))]}, false
		for _, i := range random.Perm(s.RefLimit() - 4)[:1+random.IntN(2)] {
			c.On = append(c.On, sketch.Ref(4+i))
		}
		if c.On, fits = s.Fit(c.Kind, c.On); !fits || len(c.On) == 2 && s.Entity(c.On[1]).Has(c.On[0]) {
			continue
		}
		if c.Kind.IsDimension() {
			c.Value = sketch.Number(r.Figure.Measure(c) * (0.7 + 0.6*random.Float64()))
		}
		r, count = verdictOn(t, after(r.Figure, func(d *sketch.Draft) { d.Constrain(c) })), count-1
		if worst := worstError(r.Figure, r.Figure.Size(), unmetKeys(r)...); worst > 1e-7 {
			t.Fatalf("after %s an error of %g is left: %s", s.Describe(c), worst, verdictText(r))
		}
	}
	return r
}

func TestCarelessRelationsOnCurvesAreMetOrExplained(t *testing.T) {
	eachSeed(t, 120, func(t *testing.T, random *rand.Rand) {
		r := carelessly(t, curveScene(random), 5, random)
		for _, p := range need(r.Explain(t.Context())).Problems {
			if len(p.Repairs) == 0 {
				t.Errorf("%q has no repair", p.Sentence)
			}
		}
		if r.Status != engine.Solved {
			return
		}
		if again := verdictOn(t, catalogue.Reopened(t, r.Figure)); again.DOF != r.DOF || again.Excess != r.Excess || farthestMove(again.Figure, again.Input) > 1e-9 {
			t.Errorf("%s is opened again as %s", verdictText(r), verdictText(again))
		}
		// A double root through a contact with such a curve stays singular, and its rank is in doubt.
		if far := verdictOn(t, catalogue.Transformed(r.Figure, 1e3, 1, xy(4e6, -1e6))); far.Status != r.Status || far.DOF != r.DOF && r.Special == engine.Ordinary {
			t.Errorf("%s is %s far away", verdictText(r), verdictText(far))
		}
		for range 3 {
			held := sketch.Ref(4 + random.IntN(r.Figure.RefLimit()-4))
			grip := engine.Grip{Entities: []sketch.Ref{held}, At: r.Figure.At3(held)}
			if c := r.Figure.Curve(held); c != nil {
				grip.At = geom.Lift(c.At(0.3))
			}
			pose := need(need(r.Drag(grip)).To(t.Context(), r3.Add(grip.At, geom.Lift(r2.Scale(40, geom.Polar(7*random.Float64()))))))
			if r = verdictOn(t, pose); worstError(pose, pose.Size()) > 1e-7 || r.Status != engine.Solved || farthestMove(r.Figure, pose) > 1e-6 {
				t.Fatalf("a drag of %s leaves an error of %g: %s", pose.Entity(held).ID, worstError(pose, pose.Size()), verdictText(r))
			}
		}
	})
}

func TestCurvesFollowADragAndKeepTheirShape(t *testing.T) {
	s := drawn(t, "O 0 0; M 30 0; ellipse e O M 10")
	if wider := pulled(t, s, []sketch.ID{"e"}, xy(0, 10), xy(0, 18)); math.Abs(wider.Scalar(s.Ref("e"))-18) > 1e-6 || farthestMove(s, wider) > 8+1e-6 {
		t.Errorf("the rim gives a minor radius of %g", wider.Scalar(s.Ref("e")))
	}
	if thin := pulled(t, s, []sketch.ID{"e"}, xy(0, 10), xy(0, -18)); !(thin.Scalar(s.Ref("e")) > 0.05) {
		t.Errorf("through its centre the minor radius becomes %g", thin.Scalar(s.Ref("e")))
	}
	s = verdictOn(t, drawn(t, "A 0 0; B 10 30; C 50 30; D 60 0; spline s ABCD; fix A; fix D")).Figure
	if got := pulled(t, s, []sketch.ID{"s"}, xy(30, 22.5), xy(30, 40)); geom.Gap(got.Curve(s.Ref("s")), xy(30, 40)) > 1e-6 {
		t.Error("a spline with fixed ends does not pass under the cursor")
	}
	s = verdictOn(t, drawn(t, "A 0 0; B 10 0; C 50 30; D 60 0; spline s ABCD; P -20 0; PA; fix PA; tangent PA s")).Figure
	if got := pulled(t, s, []sketch.ID{"B"}, xy(10, 0), xy(-15, 0)); !(got.At(s.Ref("B")).X > 0) {
		t.Error("a handle has made a cusp of its joint")
	}
}

func TestSplinesThatAreLinesOrArcsBecomeThem(t *testing.T) {
	const bulge = "5.52285"
	s := drawn(t, "A 0 0; B 3 0; C 8 0; D 10 0; spline straight ABCD; E 10 0; F 1"+bulge+" 0; G 20 4.47715; H 20 10; spline bend EFGH; "+
		"I 20 10; J 20 20; K 0 15; L 0 30; spline wave IJKL; P 50 0; Q 60 10; R 70 0; S 60 -10; spline blob PQRS through closed")
	inferred := need(engine.Infer(t.Context(), s, engine.Tolerance{}))
	var shapes []sketch.Shape
	for _, id := range []sketch.ID{"straight", "bend", "wave", "blob"} {
		shapes = append(shapes, inferred.Sketch.Shape(inferred.Sketch.Ref(id)))
	}
	if !slices.Equal(shapes, []sketch.Shape{sketch.Line, sketch.Arc, sketch.Spline, sketch.Spline}) || inferred.Simplified != 2 || inferred.Added[sketch.Tangent] != 2 {
		t.Errorf("they are %v: %s", shapes, inferred.Summary())
	}
}

func TestASplineWithCornersBecomesItsSides(t *testing.T) {
	d := drawn(t, "A 0 0; B 50 0; C 50 30").Edit()
	a, b, c := d.Ref("A"), d.Ref("B"), d.Ref("C")
	d.AddSpline(sketch.Net{Points: []sketch.Ref{a, a, b, b, b, c, c}, Knots: []float64{0, 0, 0, 0, 1, 1, 1, 2, 2, 2, 2}})
	inferred := need(engine.Infer(t.Context(), need(d.Done()), engine.Tolerance{}))
	if s := inferred.Sketch; s.Count(sketch.Line) != 2 || s.Count(sketch.Point) != 3 || inferred.Added[sketch.Horizontal] != 1 || inferred.Added[sketch.Vertical] != 1 {
		t.Errorf("%d lines on %d points: %s", s.Count(sketch.Line), s.Count(sketch.Point), inferred.Summary())
	}
}
