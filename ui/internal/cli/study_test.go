package cli

import (
	"bytes"
	"encoding/csv"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"
)

const examples = "../../../assets/examples/"

// changed copies an example with some text replaced.
func changed(t *testing.T, name string, replace ...string) string {
	return created(t, name, strings.NewReplacer(replace...).Replace(string(read(t, examples+name))))
}

func columns(t *testing.T, path string) (header []string, byName map[string][]float64) {
	rows, err := csv.NewReader(bytes.NewReader(read(t, path))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	byName = map[string][]float64{}
	for _, row := range rows[1:] {
		for i, cell := range row {
			value, err := strconv.ParseFloat(cell, 64)
			if cell == "" {
				value = math.NaN()
			} else if err != nil {
				t.Fatal(err)
			}
			byName[rows[0][i]] = append(byName[rows[0][i]], value)
		}
	}
	return rows[0], byName
}

func TestAnimateWritesValuesAndDerivatives(t *testing.T) {
	out := scratch(t, "a.csv")
	driven := changed(t, "slider-crank.strut", `, "trace": true`, "", `{"id": "k4"`, `{"id": "turn", "kind": "angle", "on": ["x-axis", "crank"], "value": 55},
		{"id": "=x", "kind": "distance", "on": ["O", "B"], "reference": true}, {"id": "k4"`)
	strut(t, 0, "animate", driven, "--sweep", "turn=0:360", "--trace", "A", "--frames", "9", "-o", out)
	header, table := columns(t, out)
	if want := []string{"turn", "'=x", "A.x", "A.y", "A.speed", "'=x'", "'=x''", "A.x'"}; !slices.Equal(header[:len(want)], want) || len(table["turn"]) != 9 {
		t.Fatalf("%d rows under %q", len(table["turn"]), header)
	}
	const degree = math.Pi / 180
	for i, turn := range table["turn"] {
		sin, cos := math.Sincos(turn * degree)
		for name, want := range map[string]float64{"A.y": 25 * sin, "A.y'": 25 * cos * degree, "A.y''": -25 * sin * degree * degree, "'=x": 25*cos + math.Sqrt(6400-625*sin*sin)} {
			if !(math.Abs(table[name][i]-want) < 1e-9) {
				t.Errorf("at %v° %s is %v, want %v", turn, name, table[name][i], want)
			}
		}
	}
	strut(t, 0, "animate", examples+"toggle-clamp.strut", "-o", out)
	if _, table = columns(t, out); len(table["holding torque"]) != 60 || slices.Max(table["handle"]) < 39 {
		t.Errorf("the saved sweep gives %v", table["handle"])
	}
}

type forcesResult struct {
	Forces        map[string]float64
	Reactions     map[string][]float64
	Undetermined  []string
	Indeterminacy int
	SelfStresses  []struct{ Bars map[string]float64 } `json:"self_stresses"`
}

func TestForcesGivesWhatStaticsDecides(t *testing.T) {
	bridge := strutJSON[forcesResult](t, 0, "forces", examples+"bridge.strut")
	if len(bridge.Forces) != 21 || math.Abs(bridge.Forces["d10"]+72000) > 1e-6 || len(bridge.Reactions) != 1 || bridge.Reactions["k1"][0] != 0 || math.Abs(bridge.Reactions["k1"][1]-30000) > 1e-6 {
		t.Errorf("%+v", bridge)
	}
	pinned := changed(t, "bridge.strut", `"on", "on": ["G", "x-axis"]`, `"fix", "on": ["G"]`)
	got := strutJSON[forcesResult](t, 0, "forces", pinned)
	if len(got.Forces) != 15 || len(got.Reactions) != 0 || len(got.Undetermined) != 8 || got.Indeterminacy != 1 || len(got.SelfStresses[0].Bars) != 6 {
		t.Errorf("on two pins: %+v", got)
	}
	picture := scratch(t, "forces.svg")
	text, _ := strut(t, 0, "forces", pinned, "-o", picture)
	wantText(t, text, "d10: length of IJ bears −72 kN", "length of AB bears ?", "puts (?, 30 kN) on A", "indeterminate to degree 1")
	wantText(t, string(read(t, picture)), ">−72 kN<", ">?<", ">12 kN<")
}

func TestToleranceStacksUp(t *testing.T) {
	type result struct {
		Nominal, RSS  float64
		WorstCase     [2]*float64 `json:"worst_case"`
		Contributions []struct {
			Constraint         string
			Sensitivity, Share float64
		}
	}
	looser := scratch(t, "looser.strut")
	strut(t, 0, "solve", examples+"stack-up.strut", "--set", "housing=60.2 ±0.2", "-o", looser)
	got := strutJSON[result](t, 0, "tolerance", looser, "--of", "play")
	variance := 0.2*0.2 + 0.05*0.05 + 0.15*0.15 + 0.08*0.08
	first := got.Contributions[0]
	if miss := math.Abs(got.Nominal-0.5) + math.Abs(*got.WorstCase[0]-0.02) + math.Abs(*got.WorstCase[1]-0.98) + math.Abs(got.RSS-math.Sqrt(variance)) +
		math.Abs(first.Sensitivity-1) + math.Abs(first.Share-0.04/variance); miss > 1e-9 || first.Constraint != "housing" {
		t.Errorf("%+v", got)
	}
	if got = strutJSON[result](t, 1, "tolerance", changed(t, "stack-up.strut", "0.05", "16"), "--of", "play"); got.WorstCase[0] != nil {
		t.Errorf("a bearing of −1 gives a worst case of %v", *got.WorstCase[0])
	}
}

func TestAStudyWithNoAnswerSaysWhy(t *testing.T) {
	out := scratch(t, "a.csv")
	loose := changed(t, "toggle-clamp.strut", `{"id": "k1", "kind": "fix", "on": ["O"], "at": [-35, -75]},`, "")
	for _, test := range []struct {
		status int
		want   string
		args   []string
	}{
		{1, "drive a free motion", []string{"forces", loose}},
		{1, "is not determined", []string{"tolerance", loose, "--of", "drop"}},
		{1, "handle does not determine drop", []string{"animate", loose, "--sweep", "handle=0:20", "-o", out}},
		{1, "conflict", []string{"forces", examples + "repair.strut"}},
		{1, "no figure, so there is no worst case: bearing at -1 mm", []string{"tolerance", changed(t, "stack-up.strut", "0.05", "16"), "--of", "play"}},
		{2, `no dimension called "gap"`, []string{"tolerance", examples + "stack-up.strut", "--of", "gap"}},
		{2, "choose a reference", []string{"tolerance", examples + "stack-up.strut", "--of", "gear"}},
		{2, "--of ID", []string{"tolerance", examples + "stack-up.strut"}},
		{2, `"gear" on line`, []string{"tolerance", changed(t, "stack-up.strut", "0.08", `"h6"`), "--of", "play"}},
		{2, `names "Z"`, []string{"forces", changed(t, "bridge.strut", `"point": "C"`, `"point": "Z"`)}},
		{2, "--hold", []string{"animate", examples + "jansen.strut", "--hold", "A,B", "-o", out}},
	} {
		stdout, stderr := strut(t, test.status, test.args...)
		wantText(t, stdout+stderr, test.want)
	}
}

func TestTracesAreExportedButNotCut(t *testing.T) {
	drawing, cut, picture := scratch(t, "a.dxf"), scratch(t, "cut.dxf"), scratch(t, "a.svg")
	strut(t, 0, "convert", examples+"jansen.strut", "-o", drawing)
	strut(t, 0, "convert", examples+"jansen.strut", "--cut", "-o", cut)
	strut(t, 0, "convert", examples+"jansen.strut", "-o", picture)
	_, remarks := strut(t, 0, "check", drawing)
	wantText(t, remarks, "1 × trace of a point")
	if bytes.Contains(read(t, cut), []byte("TRACES")) || bytes.Count(read(t, picture), []byte("#c0269a")) < 50 {
		t.Error("the trace belongs in the picture, and not in the cut")
	}
}
