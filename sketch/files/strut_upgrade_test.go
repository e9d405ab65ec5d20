package files_test

import (
	"bytes"
	"fmt"
	"math"
	"strings"
	"testing"

	"strut/sketch"
	"strut/sketch/files"
)

// valued is a sketch in inches with w = 40, and a value for the length d.
func valued(version int, value string) string {
	return strings.NewReplacer(`"strut": 1`, fmt.Sprintf(`"strut": %d`, version), `"mm"`, `"in"`, `"value": 12.5`, fmt.Sprintf(`"value": %q`, value)).Replace(small)
}

func writtenVersion(s *sketch.Sketch) (version int) {
	_, _ = fmt.Sscanf(string(files.EncodeLine(s)), `{"strut": %d`, &version) // zero fails the caller's check
	return version
}

func TestVersion2IsWrittenOnlyWhenNeeded(t *testing.T) {
	for value, want := range map[string]int{
		"12": 1, "w/2 + 1 mm": 1, `5' 6"`: 1, `5' - 6"`: 1, `1 1/2"`: 1, `w/2-1/4"`: 1, "w * sin((pi/4) rad)": 1, "w * sin(360/w°)": 1, "100/w in": 1,
		`5'-6"`: 2, `2-3/4"`: 2, "w * sin(pi/4 rad)": 2, "w * sin(30°15')": 2, "3 thou": 2, "max(w; 1)": 2, "round(w)": 2, "if(w > 1; 2; 3)": 2,
		"100/w mm": 2, "1.5/2 in": 2,
	} {
		opened := decode(t, "a.strut", valued(2, value))
		if got := writtenVersion(opened.Sketch); got != want || opened.Notes != nil {
			t.Errorf("%s is written as version %d, want %d; notes %q", value, got, want, opened.Notes)
		}
		data := files.Encode(opened.Sketch)
		if again := decode(t, "a.strut", string(data)); again.Notes != nil || !bytes.Equal(files.Encode(again.Sketch), data) {
			t.Errorf("%s does not survive saving; notes %q", value, again.Notes)
		}
	}
	for _, change := range [][2]string{
		{`"value": 40`, `"value": "1 yd"`},
		{`"value": 12.5`, `"value": "1 yd", "reference": true`},
		{`"value": 12.5}`, `"value": 12.5}, {"id": "e", "kind": "equation", "expr": "d = min(w; 3)"}`},
	} {
		if got := writtenVersion(decode(t, "a.strut", strings.Replace(small, change[0], change[1], 1)).Sketch); got != 2 {
			t.Errorf("%s is written as version %d", change[1], got)
		}
	}
}

func TestVersion1ValuesAreUpgraded(t *testing.T) {
	for _, c := range []struct {
		value, text string
		want        float64
		note        string
		version     int
	}{
		{`5'-6"`, `5'-6"`, 66, `misread 5'-6" as 5 ft - 6 in. It is now read as written`, 2},
		{`2-3/4"`, `2-3/4"`, 2.75, "misread", 2},
		{"w*sin(pi/6 rad)", "w*sin(pi/6 rad)", 20, "misread w*sin(pi/6 rad) as w * sin(pi / (6 * 57.29", 2},
		{`70" - (5'-11")`, "70 in - (5 ft - 11 in)", 21, "That was kept", 1},
		{"asin(0.5°)", "asin(0.5)", 30, "takes a plain number, not an angle", 1},
		{"asin(0.5°) + 1 ft", "asin(0.5) + 1 * 304.8 / 25.4", 42, "not an angle", 1},
		{"sin(w - 10 in) * 2 in", "sin(w - 10) * 2", 1, "not a length", 1},
		{"10-3/2 in", "10 - (3 / 2) in", 8.5, "ambiguous", 1},
		{"5'-6", "5 ft - 6", 54, "ambiguous", 1},
		{"w/2 rad", "w / (2 rad)", math.Pi / 9, "ambiguous", 1},
	} {
		opened := decode(t, "a.strut", valued(1, c.value))
		s := opened.Sketch
		if got := s.Constraint(s.Key("d")).Value; got.String() != c.text || math.Abs(got.Number-c.want) > 1e-12 {
			t.Errorf("%s opens as %v = %v, want %s = %v", c.value, got, got.Number, c.text, c.want)
		}
		if len(opened.Notes) != 1 || !strings.HasPrefix(opened.Notes[0], `"d": `) || !strings.Contains(opened.Notes[0], c.note) {
			t.Errorf("%s has the notes %q, want %q", c.value, opened.Notes, c.note)
		}
		if again := decode(t, "a.strut", string(files.Encode(s))); again.Notes != nil || writtenVersion(s) != c.version {
			t.Errorf("%s is saved as version %d, and opens with the notes %q", c.value, writtenVersion(s), again.Notes)
		}
	}
}

func TestEveryPlaceOfAVersion1ValueIsUpgraded(t *testing.T) {
	opened := decode(t, "a.strut", strings.NewReplacer(
		`"x": 12.5`, `"x": "1-1/2 in"`, `"value": 40`, `"value": "acos(0.5°)"`,
		`"value": 12.5}`, `"value": "5'-6", "reference": true}, {"id": "e", "kind": "equation", "expr": "d = atan(1°)"}`).Replace(small))
	s := opened.Sketch
	if x, w := s.At(s.Ref("B")).X, s.Scalar(s.Ref("w")); math.Abs(x-38.1) > 1e-12 || math.Abs(w-60) > 1e-12 || len(opened.Notes) != 4 {
		t.Errorf("x = %v, w = %v, notes %q", x, w, opened.Notes)
	}
	if got := s.Constraint(s.Key("e")).Value.String(); got != "d = atan(1)" {
		t.Errorf("the equation is %s", got)
	}
}

func TestUpgradeNotesAreCapped(t *testing.T) {
	var variables strings.Builder
	for i := range 25 {
		fmt.Fprintf(&variables, `{"id": "v%d", "value": "1-1/2 in"}, `, i)
	}
	notes := decode(t, "a.strut", strings.Replace(small, `{"id": "w"`, variables.String()+`{"id": "w"`, 1)).Notes
	if len(notes) != 11 || !strings.HasSuffix(notes[10], ": 15.") {
		t.Errorf("notes %q", notes)
	}
}

func TestOnlyWhatVersion1AcceptedIsForgiven(t *testing.T) {
	wantError(t, "a.strut", valued(2, "asin(0.5°)"), `line 8: "d": asin at character 1 takes a plain number, not an angle`)
	wantError(t, "a.strut", valued(2, "5'-6"), "ambiguous")
	wantError(t, "a.strut", valued(1, "sin(2 mm)"), "not a length")
	wantError(t, "a.strut", valued(1, "min(1 mm; 3°)"), "one kind")
	wantError(t, "a.strut", valued(1, `1" - 5'-6"`), "must be positive")
}
