package engine_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"strut/engine"
	"strut/engine/internal/catalogue"
	"strut/sketch"
)

// drawn reads a sketch written tersely, as items between semicolons:
// "A 0 0" a point, "AB" a line, "circle c A 5", "arc a C A B", "var x 2" an unknown,
// "ellipse e C M 5" with any ends, "spline s ABCD" with any flags, "plane f ABC",
// "equation e x=1", or a constraint: its kind, its operands, and any "=value" and "#id".
func drawn(t testing.TB, text string) *sketch.Sketch {
	var lists [9][]string
	space := 2
	for item := range strings.SplitSeq(text, ";") {
		switch w := strings.Fields(item); {
		case len(w) == 1:
			lists[1] = append(lists[1], fmt.Sprintf(`{"id":%q,"start":%q,"end":%q}`, w[0], w[0][:1], w[0][1:]))
		case len(w[0]) == 1 && len(w) == 4:
			space, lists[0] = 3, append(lists[0], fmt.Sprintf(`{"id":%q,"x":%s,"y":%s,"z":%s}`, w[0], w[1], w[2], w[3]))
		case w[0] == "ellipse" && len(w) == 5:
			lists[6] = append(lists[6], fmt.Sprintf(`{"id":%q,"center":%q,"major":%q,"minor":%s}`, w[1], w[2], w[3], w[4]))
		case w[0] == "ellipse":
			lists[6] = append(lists[6], fmt.Sprintf(`{"id":%q,"center":%q,"major":%q,"minor":%s,"start":%q,"end":%q}`, w[1], w[2], w[3], w[4], w[5], w[6]))
		case w[0] == "spline" || w[0] == "plane":
			item := fmt.Sprintf(`{"id":%q,"points":["%s"]`, w[1], strings.Join(strings.Split(w[2], ""), `","`))
			for _, flag := range w[3:] {
				item += fmt.Sprintf(`,%q:true`, flag)
			}
			list := map[string]int{"spline": 7, "plane": 8}[w[0]]
			lists[list] = append(lists[list], item+"}")
		case len(w[0]) == 1:
			lists[0] = append(lists[0], fmt.Sprintf(`{"id":%q,"x":%s,"y":%s}`, w[0], w[1], w[2]))
		case w[0] == "circle":
			lists[2] = append(lists[2], fmt.Sprintf(`{"id":%q,"center":%q,"radius":%s}`, w[1], w[2], w[3]))
		case w[0] == "arc":
			lists[3] = append(lists[3], fmt.Sprintf(`{"id":%q,"center":%q,"start":%q,"end":%q}`, w[1], w[2], w[3], w[4]))
		case w[0] == "var":
			lists[4] = append(lists[4], fmt.Sprintf(`{"id":%q,"value":%s,"unknown":true}`, w[1], w[2]))
		case w[0] == "equation":
			lists[5] = append(lists[5], fmt.Sprintf(`{"id":%q,"kind":"equation","expr":%q}`, w[1], w[2]))
		default:
			id, more, on := fmt.Sprint("k", len(lists[5])+1), "", []string{}
			for _, word := range w[1:] {
				switch word[0] {
				case '#':
					id = word[1:]
				case '=':
					more += fmt.Sprintf(`,"value":%q`, word[1:])
				case '?':
					more += `,"reference":true`
				default:
					on = append(on, fmt.Sprintf("%q", word))
				}
			}
			lists[5] = append(lists[5], fmt.Sprintf(`{"id":%q,"kind":%q,"on":[%s]%s}`, id, w[0], strings.Join(on, ","), more))
		}
	}
	file := fmt.Sprintf(`{"strut":2,"unit":"mm","space":%d`, space)
	for i, name := range []string{"points", "lines", "circles", "arcs", "variables", "constraints", "ellipses", "splines", "planes"} {
		file += fmt.Sprintf(`,%q:[%s]`, name, strings.Join(lists[i], ","))
	}
	return catalogue.Parse(t, file+"}")
}

func TestAwkwardSketches(t *testing.T) {
	const line = "A 0 0; B 30 0; AB; "
	for name, test := range map[string]struct{ sketch, want string }{
		"ends made coincident":     {line + "coincident A B", "conflict dof 2 excess 0 [conflict[k1]]"},
		"length against joining":   {line + "length AB =30; coincident A B", "conflict dof 2 excess 1 [conflict[k1 k2]]"},
		"level then joined":        {line + "horizontal AB; coincident A B", "conflict dof 2 excess 1 [conflict[k2] redundant[k1 k2]]"},
		"parallel and square":      {line + "C 0 9; D 30 9; CD; parallel AB CD; perpendicular AB CD", "conflict dof 7 excess 1 [conflict[k1 k2]]"},
		"fixed twice apart":        {"A 0 0; B 3 4; fix A; fix B; coincident A B", "conflict dof 0 excess 2 [conflict[k1 k2 k3]]"},
		"coincident twice":         {"A 1 0; B 1 0; coincident A B; coincident B A", "solved dof 2 excess 2 [redundant[k1 k2]]"},
		"joined where level":       {"A 0 0; B 5 0; horizontal A B; coincident A B", "solved dof 2 excess 1 [redundant[k1 k2]]"},
		"short cut":                {line + "C 0 9; D 30 9; CD; horizontal AB; horizontal CD; parallel AB CD; parallel CD AB", "solved dof 6 excess 2 [redundant[k1 k2 k3] redundant[k3 k4]]"},
		"no length yet":            {"A 1 1; B 1 1; AB; length AB =10; vertical AB", "solved dof 2 excess 0 []"},
		"all in one spot":          {"A 0 0; B 0 0; C 0 0; AB; BC; CA; length AB =3; length BC =4; length CA =5", "solved dof 3 excess 0 []"},
		"stored collapsed":         {"A 1 1; B 1 1; AB; C 5 5; AC; parallel AB AC; on C AB", "solved"},
		"concentric tangent":       {"A 0 0; B 0 0; circle c A 5; circle d B 3; radius c =5; radius d =3; tangent c d", "solved dof 3 excess 0 []"},
		"flat elbow bent":          {"A 0 0; B 10 0; C 20 0; AB; BC; fix A; length AB =10; length BC =10; distance A C =15", "solved dof 1 excess 0 []"},
		"exactly flat":             {"A 0 0; B 30 0; C 30 40; AB; BC; CA; length AB =30; length BC =40; length CA =70", "solved dof 3 excess 0 []"},
		"zero distance":            {"A 0 0; B 3 4; distance A B =0", "solved dof 3 excess 0 []"},
		"no radius left":           {"A 0 0; B 4 0; circle c A 4; on B c; coincident A B", "conflict"},
		"two halves":               {"C 0 0; A 5 0; B -5 0; arc p C A B; arc q C B A", "solved dof 5 excess 1 [partial[]]"},
		"only built-ins":           {"horizontal y-axis; on origin x-axis", "conflict dof 0 excess 2 [conflict[k1] redundant[k2]]"},
		"a negative distance":      {line + "C 9 5; var x 5; distance C AB =x; equation e x=-3", "unsolvable"},
		"a side reversed by force": {"A 0 0; B 30 0; C 30 10; D 5 10; AB; fix A; horizontal AB; horizontal C D; distance_y B C =10; distance_x A B =-20; distance D AB =10", "solved dof 2 excess 1"},
		"no real root":             {"var x 1; equation e x^2=-1", "unsolvable dof 0 excess 0 [unsolvable[e]]"},
		"root from zero":           {"var x 0; equation e x^2=4", "solved dof 0 excess 0 []"},
		"undefined at the start":   {"var x 0; equation e 1/x=4", "solved dof 0 excess 0 []"},
		"decimals are exact":       {"var x 0; var y 0; equation e 0.1*x+0.2*y=1; equation f 0.3*x+0.6*y=3", "solved dof 1 excess 1 [redundant[e f]]"},
		"trigonometry":             {"var x 10; var y 20; equation e sin(x)=y/100; equation f 2*sin(x)=y/50", "solved dof 1 excess 1 [redundant[e f]]"},
		"equation on references":   {line + "C 0 9; AC; length AB #w ?; length AC #h ?; equation e w=2*h", "solved dof 5 excess 0 []"},
		"equation on dimensions":   {line + "C 0 9; AC; length AB #w =30; length AC #h =9; equation e w=2*h", "conflict dof 4 excess 1 [conflict[e h w]]"},
		"older value too long":     {"A 0 0; B 30 0; C 30 40; AB; BC; CA; length AB =30; length BC =40; length CA =80; length CA =50", "conflict dof 3 excess 1 [conflict[k3 k4]]"},
		"six typed decimals":       {"A 0 0; B 10 0; C 10 10; AB; BC; length AB =10; length BC =10; perpendicular AB BC; distance A C =14.142136", "solved dof 3 excess 1"},
		"three typed decimals":     {"A 0 0; B 10 0; C 10 10; AB; BC; length AB =10; length BC =10; perpendicular AB BC; distance A C =14.142", "conflict dof 3 excess 1"},
		"out of reach, locally":    {"A 0 0; B 30 0; C 30 40; D 60 40; AB; BC; CA; CD; fix A; length CD =30; length AB =30; length BC =40; length CA =5", "unsolvable dof 2 excess 0 [unsolvable[k3 k4 k5]]"},
	} {
		t.Run(name, func(t *testing.T) {
			details := detailsOn(t, drawn(t, test.sketch))
			r := details.Report
			var problems []string
			var unmet []sketch.Key
			for _, e := range details.Problems {
				if problems = append(problems, fmt.Sprint(e.Kind, keyIDs(r.Figure, e.Constraints))); e.Kind.Blocks() {
					unmet = append(unmet, e.Culprit)
				}
				if e.Sentence == "" || strings.Contains(e.Sentence, "NaN") || len(e.Repairs) == 0 && len(e.Constraints) > 0 && e.Kind.Blocks() {
					t.Errorf("%q has %d repairs", e.Sentence, len(e.Repairs))
				}
			}
			if got := fmt.Sprint(r.Status, " dof ", r.DOF, " excess ", r.Excess, " ", problems); !strings.HasPrefix(got, test.want) {
				t.Errorf("got %s, want %s", got, test.want)
			}
			if worst := worstError(r.Figure, max(r.Figure.Size(), 1), unmet...); worst > 1e-7 {
				t.Errorf("the rest is off by %g", worst)
			}
			if len(details.Motions) < r.DOF {
				t.Errorf("%d motions for %d DOF", len(details.Motions), r.DOF)
			}
		})
	}
}

func TestCausesAndSentences(t *testing.T) {
	for name, want := range map[string]struct {
		cause    engine.Cause
		sentence string
		repair   string
	}{
		"braced-and-loose":      {engine.Count, "This length already follows from the other five", "Make dAE a reference"},
		"three-angles-conflict": {engine.Identity, "These 3 angles add up to 170°, not 180°", "Set angle AC to BC to 100°"},
		"thales":                {engine.Theorem, "This right angle already follows from the other two", "Remove perpendicular AC, CB"},
		"pappus":                {engine.Theorem, "That Y lies on XZ already follows from the other eight", "Remove Y on XZ"},
		"chain-sum":             {engine.Count, "These 3 lengths disagree by 5 mm: the others make ac 30 mm, not 35 mm", "Set ac to 30 mm"},
		"pinned-arc":            {engine.Count, "Part of this fixed point already follows from the other two, but the rest of it is needed", "Replace fix E by horizontal distance origin to E"},
		"too-long":              {"", "No figure has CA at 80 mm together with the other two: it can be between 10 mm and 70 mm", "Set CA to 69 mm"},
		"space-three-spheres":   {engine.Count, "These 5 lengths disagree by 2.402 mm: the others put distance E to F at 44.598 mm, not 47 mm", "Set distance E to F to 44.598 mm"},
		"double-banana.txt":     {engine.Identity, "These 18 lengths disagree by 4.377 mm: the others make l18 27.623 mm, not 32 mm", "Set l18 to 27.623 mm"},
	} {
		e := detailsOn(t, catalogue.Case(t, name)).Problems[0]
		if e.Cause != want.cause || e.Sentence != want.sentence || e.Repairs[0].Label != want.repair {
			t.Errorf("%s: %v, %q, %q", name, e.Cause, e.Sentence, e.Repairs[0].Label)
		}
	}
}

func TestWorkingRanges(t *testing.T) {
	for want, s := range map[string]*sketch.Sketch{
		"between -5 mm and 5 mm":     withValue(catalogue.Case(t, "grazing"), "k4", 6),
		"only 20 mm":                 withValue(catalogue.Case(t, "three-cranks"), "dBE", 21),
		"at least 25 mm":             drawn(t, "A 0 0; B 40 25; AB; fix A; distance_y A B =25; length AB =20"),
		"between -36.87° and 36.87°": withValue(catalogue.Case(t, "two-triangles-fit"), "k5", 50),
	} {
		if got := detailsOn(t, s).Problems[0].Sentence; !strings.HasSuffix(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestOverRigidParts(t *testing.T) {
	for name, want := range map[string]string{"braced-and-loose": "[A B D E]", "space-three-spheres": "[C D E F PQ]"} {
		s := catalogue.Case(t, name)
		if got := fmt.Sprint(refIDs(s, detailsOn(t, s).Problems[0].OverRigid)); got != want {
			t.Errorf("%s: the over-rigid part is %s, want %s", name, got, want)
		}
	}
}

func TestStructureOrdersTheBlocks(t *testing.T) {
	s := drawn(t, "A 0 0; B 9 0; C 4 5; D 9 9; E 20 0; fix A; fix B; distance A C =6; distance B C =7; distance C D =6; fix E; distance A E =20")
	structure := detailsOn(t, s).Structure
	got := fmt.Sprint(keyIDs(s, structure.Over), keyIDs(s, structure.Well), keyIDs(s, structure.Under), keyIDs(s, structure.Blocks[1]))
	if want := "[k1 k6 k7] [k2 k3 k4] [k5] [k3 k4]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestSharingAGap(t *testing.T) {
	s := catalogue.Case(t, "chain-sum")
	r := verdictOn(t, s)
	for locked, want := range map[sketch.ID][3]float64{"": {35.0 / 3, 65.0 / 3, 100.0 / 3}, "ac": {12.5, 22.5, 35}} {
		shared := need(r.Share(t.Context(), r.Problems, []sketch.Key{s.Key(locked)}))
		for i, id := range []sketch.ID{"ab", "bc", "ac"} {
			wantNear(t, string(id), shared.Constraint(s.Key(id)).Value.Number, want[i], 1e-9)
		}
	}
	if _, err := r.Share(t.Context(), r.Problems, r.Problems[0].Constraints); err == nil {
		t.Error("a gap was shared with everything locked")
	}
	// Far from first order, and against a relation.
	r = verdictOn(t, drawn(t, "A 0 0; B 30 0; C 30 20; AB; BC; CA; length AB =30; length BC =20; length CA =49; perpendicular AB BC"))
	if shared := verdictOn(t, need(r.Share(t.Context(), r.Problems, nil))); shared.Status != engine.Solved || worstError(shared.Figure, 50) > 1e-10 {
		t.Errorf("sharing gives %s", verdictText(shared))
	}
}

func TestDoubleBanana(t *testing.T) {
	// Table 2 of Moinet, Mandil and Serré (2014).
	gamma := []float64{8951, -8535, -13538, 6108, -6594, -12478, -20714, -8851, 39190, 22958, -3612, -8140, -6937, 27790, 10428, 8528, -3392, -6685}
	stored := catalogue.Case(t, "double-banana.txt")
	for _, s := range []*sketch.Sketch{stored, shaken(stored, 1.5, rand.New(rand.NewPCG(1, 1)))} {
		details := detailsOn(t, s)
		r, e := details.Report, details.Problems[0]
		if r.DOF != 7 || details.Placement != 6 || r.Excess != 1 || len(r.Problems) != 1 || len(e.Constraints) != 18 || len(e.Bearings) != 18 || len(details.RigidParts) != 2 {
			t.Fatal(verdictText(r), details.Placement, partIDs(details))
		}
		wantNear(t, "l18 released", r.Figure.Measure(s.Constraint(s.Key("l18"))), 27.622761, 1e-6)
		strongest := e.Bearings[0]
		for _, b := range e.Bearings {
			wantNear(t, string(s.Constraint(b.Dimension).ID), b.Coefficient/strongest.Coefficient*gamma[8], gamma[b.Dimension-1], 1)
		}
		wantNear(t, "the linear estimate of l9", strongest.Estimate, 45.746657, 5e-5) // the paper works from six decimals
		wantNear(t, "the exact l9", need(r.RepairsOf(t.Context(), e.Problem, s.Key("l9")))[0].Value, 45.528160, 1e-6)
		others := slices.DeleteFunc(slices.Clone(e.Constraints), func(k sketch.Key) bool { return k == s.Key("l9") })
		wantNear(t, "l9 with the rest locked", need(r.Share(t.Context(), r.Problems, others)).Constraint(s.Key("l9")).Value.Number, 45.528160, 1e-6)
		if got := details.Motions[6].Description; got != "Pt6, Pt7 and Pt8 swing about the axis through Pt2 and Pt5" {
			t.Error(got)
		}
	}
}

func TestSpaceRelations(t *testing.T) {
	const points = `{"strut":1,"unit":"mm","space":3,"points":[{"id":"A","x":0,"y":0,"z":0},{"id":"B","x":30,"y":2,"z":1},
		{"id":"C","x":3,"y":20,"z":9},{"id":"D","x":25,"y":28,"z":-6}],"lines":[{"id":"AB","start":"A","end":"B"},{"id":"CD","start":"C","end":"D"}],"constraints":[`
	for constraint, dof := range map[string]int{
		`"parallel","on":["AB","CD"]`: 10, `"perpendicular","on":["AB","CD"]`: 11, `"angle","on":["AB","CD"],"value":120`: 11, `"on","on":["C","AB"]`: 10,
		`"midpoint","on":["C","AB"]`: 9, `"equal","on":["AB","CD"]`: 11, `"coincident","on":["B","C"]`: 9, `"distance","on":["C","AB"],"value":4`: 11, `"fix","on":["A"],"at":[1,2,3]`: 9,
	} {
		s := catalogue.Parse(t, points+`{"id":"k","kind":`+constraint+`}]}`)
		if r := verdictOn(t, s); r.Status != engine.Solved || r.DOF != dof || !(worstError(r.Figure, 30) < 1e-10) {
			t.Errorf("%s: %s", constraint, verdictText(r))
		}
		wantMotionsToPlay(t, catalogue.Known{Sketch: s})
	}
}

func TestTowerIsRigidAndBlamed(t *testing.T) {
	tower := catalogue.Tower(1000)
	if details := detailsOn(t, tower.Sketch); details.Report.DOF != 6 || details.Placement != 6 || details.Report.Excess != 0 || len(details.RigidParts) != 1 {
		t.Errorf("%d DOF, placement %d, %d rigid parts", details.Report.DOF, details.Placement, len(details.RigidParts))
	}
	if r := verdictOn(t, tower.InConflict()); r.Status != engine.Conflict || r.DOF != 6 {
		t.Errorf("%v with %d DOF", r.Status, r.DOF)
	}
}

func TestEditsKeepTheShape(t *testing.T) {
	t.Run("a new relation turns a line at its length", func(t *testing.T) {
		s := verdictOn(t, catalogue.Case(t, "stand-it-up")).Figure
		wantNear(t, "AB", s.Length(s.Ref("AB")), 30, 0.3)
	})
	t.Run("a free side is not turned inside out", func(t *testing.T) {
		s := drawn(t, "A 0 0; B 100 0; C 100 20; D 70 20; E 70 50; F 0 50; AB; BC; CD; DE; EF; FA; fix A; horizontal AB; vertical BC; horizontal CD; vertical DE; horizontal EF; vertical FA; length AB =10")
		if s = verdictOn(t, s).Figure; !(s.At(s.Ref("D")).X > 0.5 && s.At(s.Ref("D")).X < 9.5) {
			t.Errorf("the step is at %v", s.At(s.Ref("D")))
		}
	})
	t.Run("a signed distance may reverse a line", func(t *testing.T) {
		wantAt(t, verdictOn(t, drawn(t, "A 0 0; B 10 0; AB; fix A; horizontal AB; distance_x A B =-25")).Figure, "B", -25, 0, 1e-9)
	})
	t.Run("a tangent stays inside", func(t *testing.T) {
		wantAt(t, verdictOn(t, drawn(t, "A 0 0; B 7 0; circle c A 10; circle d B 3; fix A; horizontal A B; radius c =1000; radius d =3; tangent c d")).Figure, "B", 997, 0, 1e-8)
	})
	t.Run("a gap inside a circle does not count past the centre", func(t *testing.T) {
		if r := verdictOn(t, drawn(t, "A -9 8; B 9 8; C 0 0; AB; circle c C 10; fix C; radius c =10; gap AB c =12")); r.Status != engine.Unsolvable {
			t.Error(verdictText(r))
		}
	})
	t.Run("any scale in one edit", func(t *testing.T) {
		for _, length := range []float64{1e-5, 1e7} {
			s := drawn(t, "A 0 0; B 30 0; C 15 9; AB; AC; BC; fix A; horizontal AB; angle AB AC =45; equal AC BC; length AB #w =30")
			wantAt(t, verdictOn(t, withValue(verdictOn(t, s).Figure, "w", length)).Figure, "C", length/2, length/2, 1e-6*length)
		}
	})
}

func TestFlip(t *testing.T) {
	for text, wantY := range map[string]float64{
		"distance C AB #k =5":                                    -5,
		"circle c C 5; radius c =5; tangent AB c #k":             -5,
		"circle c C 2; radius c =2; gap AB c #k =3":              -5,
		"distance_y A C #k =5":                                   -5,
		"AC; angle AB AC #k =45":                                 -5,
		"D 5 0; fix D; DC; length DC =5; perpendicular AB DC #k": -5,
	} {
		if !strings.Contains(text, "DC") {
			text += "; distance_x A C =5"
		}
		if strings.Contains(text, "angle") {
			text = strings.Replace(text, "distance_x A C =5", "length AC =sqrt(50)", 1)
		}
		s := drawn(t, "A 0 0; B 20 0; C 5 5; AB; fix A; fix B; "+text)
		flipped, err := engine.Flip(t.Context(), s, s.Key("k"))
		if err != nil {
			t.Fatalf("%s: %v", text, err)
		}
		wantAt(t, flipped, "C", 5, wantY, 1e-8)
	}
	s := drawn(t, "A 0 0; B 13 0; circle c A 10; circle d B 3; fix A; horizontal A B; radius c =10; radius d =3; tangent c d #k")
	wantAt(t, need(engine.Flip(t.Context(), s, s.Key("k"))), "B", 7, 0, 1e-8)
}

func TestAdmitLeavesNoExcess(t *testing.T) {
	s := drawn(t, "A 0 0; B 40 0; C 40 30; D 0 30.001; AB; BC; CD; DA; horizontal AB")
	relation := func(kind sketch.Kind, ids ...sketch.ID) sketch.Constraint {
		c := sketch.Constraint{Kind: kind}
		for _, id := range ids {
			c.On = append(c.On, s.Ref(id))
		}
		return c
	}
	admitted, added, err := engine.Admit(t.Context(), s, []sketch.Constraint{
		relation(sketch.Vertical, "BC"), relation(sketch.Perpendicular, "AB", "BC"), relation(sketch.Horizontal, "CD"), relation(sketch.Vertical, "DA"),
		relation(sketch.Equal, "AB", "CD"), relation(sketch.Vertical, "AB"), relation(sketch.Coincident, "A", "origin"),
	})
	if err != nil || !slices.Equal(added, []int{0, 2, 3, 6}) || verdictOn(t, admitted).Excess != 0 || math.Abs(admitted.At(s.Ref("D")).Y-30) > 0.001 {
		t.Errorf("added %v (%v)", added, err)
	}
}
