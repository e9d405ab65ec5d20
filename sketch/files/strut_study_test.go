package files_test

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch"
	"strut/sketch/files"
)

const studied = `{
  "strut": 1,
  "unit": "mm",
  "points": [
    {"id": "A", "x": 0, "y": 0},
    {"id": "B", "x": 40, "y": 0, "trace": true}
  ],
  "constraints": [
    {"id": "span", "kind": "distance", "on": ["A", "B"], "value": 40, "tolerance": 0.254, "sweep": [25.4, 50.8]}
  ],
  "loads": [
    {"id": "weight", "point": "B", "force": [0, -1500], "case": "dead"}
  ]
}
`

func TestTheInputOfAStudyReadsAsPeopleTypeIt(t *testing.T) {
	for _, change := range [][2]string{
		{"", ""}, {"0.254", `"0,254"`}, {"0.254", `"±0.254"`}, {"0.254", `"+/- 0.254 mm"`}, {"0.254", `"0.01in"`},
		{"[0, -1500]", `["0", "-1.5 kN"]`}, {"[0, -1500]", `[0, "-1500N", 0]`}, {"[0, -1500]", "[0e0, -1.5E3]"}, {"true", `"TRUE"`},
	} {
		opened := decode(t, "a.strut", strings.Replace(studied, change[0], change[1], 1))
		if got := string(files.Encode(opened.Sketch)); got != studied || opened.Notes != nil {
			t.Errorf("with %s: %v\n%s", change[1], opened.Notes, got)
		}
	}
}

func TestAStudyThatDoesNotReadIsKeptAndNamed(t *testing.T) {
	for _, test := range []struct{ old, new, note string }{
		{"0.254", `"H7"`, `"span" on line 9`}, {"0.254", "-1", "negative"}, {"0.254", "[0,0.1]", "one number"}, {"0.254", `"1°"`, "angle"},
		{`"point": "B"`, `"point":"b"`, `did you mean "B"`}, {"[0, -1500]", "[0,1,2]", "list of 2"}, {"[0, -1500]", `[0,"3mm"]`, "newtons"},
		{"[0, -1500]", "[0,1e300]", "finite"}, {`"dead"}`, `"dead"},{"id":"weight","point":"A","force":[1,0]}`, "duplicate"},
	} {
		opened := decode(t, "a.strut", strings.Replace(studied, test.old, test.new, 1))
		if len(opened.Notes) != 1 || !strings.Contains(opened.Notes[0], test.note) || !strings.Contains(string(files.Encode(opened.Sketch)), test.new) {
			t.Errorf("with %s: %v\n%s", test.new, opened.Notes, files.Encode(opened.Sketch))
		}
	}
	d := decode(t, "a.strut", strings.Replace(studied, `"point": "B"`, `"point": "gone"`, 1)).Sketch.Edit()
	d.SetLoads([]sketch.Load{{Point: d.Ref("A"), Force: r3.Vec{X: 1}}})
	if again := decode(t, "a.strut", string(files.Encode(&d.Sketch))).Sketch; len(again.Loads()) != 1 || again.Loads()[0].ID != "F1" || !again.Extra().Has("loads_unread") {
		t.Errorf("new loads beside unread ones:\n%s", files.Encode(again))
	}
}

func TestAStudyFollowsEdits(t *testing.T) {
	s := decode(t, "a.strut", studied).Sketch
	inches, err := s.Convert(sketch.Inch)
	if over, _ := inches.Swept(); err != nil || over.From != 1 || over.To != 2 || math.Abs(inches.Constraint(over.Dimension).Tolerance-0.01) > 1e-15 {
		t.Errorf("in inches: %v\n%s", err, files.Encode(inches))
	}
	d := s.Edit()
	d.SetEntity(s.Ref("B"), sketch.Entity{ID: "tip", Shape: sketch.Point})
	if got := string(files.Encode(&d.Sketch)); got != strings.ReplaceAll(studied, `"B"`, `"tip"`) {
		t.Errorf("renamed:\n%s", got)
	}
	d.Remove(s.Ref("B"))
	if _, swept := d.Swept(); swept || len(d.Loads())+len(d.Traced()) > 0 || len(s.Loads()) != 1 {
		t.Errorf("without the point:\n%s", files.Encode(&d.Sketch))
	}
}

func TestATypedValueKeepsOrChangesItsTolerance(t *testing.T) {
	s := decode(t, "a.strut", studied).Sketch
	for text, want := range map[string][2]float64{"45 ±0.1": {45, 0.1}, "45+/-50um": {45, 0.05}, "±1": {40, 1}, "45": {45, 0.254}, "40": {40, 0}, "45 ±0": {45, 0}} {
		c, err := s.Retyped(s.Constraint(s.Key("span")), text)
		if err != nil || c.Value.Number != want[0] || math.Abs(c.Tolerance-want[1]) > 1e-15 {
			t.Errorf("%s gives %v ±%v, %v", text, c.Value, c.Tolerance, err)
		}
	}
	for _, text := range []string{"40 ±", "40 ±w", "40 ±-1", "40 ±1 ±2", "40 ±1°", ""} {
		if _, err := s.Retyped(s.Constraint(s.Key("span")), text); err == nil {
			t.Errorf("%q was taken", text)
		}
	}
}
