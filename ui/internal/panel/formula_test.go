package panel

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/expr"
)

func enter(s *sketch.Sketch, f formula, line string) (*sketch.Sketch, error) {
	_, change, err := f.edit(s, line)
	if err != nil {
		return nil, err
	}
	d := s.Edit()
	change(d)
	return d.Done()
}

// table is a line AB with the length k1, after the lines have been typed in the table.
func table(t *testing.T, lines ...string) *sketch.Sketch {
	t.Helper()
	d := sketch.New(sketch.Millimetre).Edit()
	line := d.Add(sketch.Entity{ID: "AB", Shape: sketch.Line, Start: d.AddPoint(r2.Vec{}), End: d.AddPoint(r2.Vec{X: 10})})
	d.Constrain(sketch.Constraint{ID: "k1", Kind: sketch.Length, On: []sketch.Ref{line}, Value: sketch.Number(10)})
	s, err := d.Done()
	for _, line := range lines {
		if err == nil {
			s, err = enter(s, formula{}, line)
		}
	}
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestTypedLinesBecomeVariablesAndEquations(t *testing.T) {
	s := table(t, "w = 1", " w=2 cm ", "r = ?", "r = w/4", "2*r = k1", "k1 = w/2")
	var got []string
	for _, f := range formulas(s) {
		got = append(got, f.text(s))
	}
	if want := []string{"w = 2 cm", "r = ?", "r = w/4", "2*r = k1"}; !slices.Equal(got, want) {
		t.Errorf("the table is %q, want %q", got, want)
	}
	if k1 := s.Constraint(s.Key("k1")); k1.Value.String() != "w/2" || s.Target(k1) != 10 {
		t.Errorf("k1 is %v = %v", k1.Value, s.Target(k1))
	}
}

func TestChangingALineRenamesItInFormulas(t *testing.T) {
	s := table(t, "w = 40", "k1 = w/2")
	s, err := enter(s, formula{variable: s.Ref("w")}, "width = 50")
	if err != nil {
		t.Fatal(err)
	}
	if k1 := s.Constraint(s.Key("k1")); k1.Value.String() != "width/2" || s.Target(k1) != 25 {
		t.Errorf("k1 is %v = %v", k1.Value, s.Target(k1))
	}
}

func TestANamedDimensionIsInTheTable(t *testing.T) {
	s := table(t)
	if listed := formulas(s); len(listed) != 0 {
		t.Errorf("k1 is listed: %v", listed)
	}
	s, err := enter(s, formula{dimension: s.Key("k1")}, "span = 1 in")
	if listed := formulas(s); err != nil || len(listed) != 1 || listed[0].text(s) != "span = 1 in" {
		t.Errorf("listed %v, error %v", listed, err)
	}
}

func TestBadLinesSayWhy(t *testing.T) {
	for line, cause := range map[string]string{
		"40": "such as w = 40", "w = w + 1": "cyclic", "h = 1/0": "zero", "h = q": `"q"`, "AB = 3": "AB", "k1 = -4": "positive",
	} {
		if _, err := enter(table(t, "w = 40"), formula{}, line); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%q: error %v, want one with %q", line, err, cause)
		}
	}
}

func TestAnAmbiguousCommaHasTwoReadings(t *testing.T) {
	s := table(t, "r = ?")
	for _, line := range []string{"w = 1,234", "2*r = 1,234", "w = if(r >= 1,234; 1; 2)"} {
		_, err := enter(s, formula{}, line)
		ambiguous := new(expr.AmbiguousError)
		if !errors.As(err, &ambiguous) {
			t.Fatalf("%q: error %v", line, err)
		}
		want := [2]string{strings.Replace(line, ",", ".", 1), strings.Replace(line, ",", "", 1)}
		if got := readings(line, ambiguous); got != want {
			t.Errorf("%q reads as %q, want %q", line, got, want)
		}
	}
}

func TestAConditionDoesNotSplitTheLine(t *testing.T) {
	s := table(t, "min = 3", "w = if(min >= 3; max(min, 7); 1)", "r = ?", "if(w == 7; r; 0) = 2")
	s, err := enter(s, formula{variable: s.Ref("min")}, "least = 2")
	if err != nil {
		t.Fatal(err)
	}
	listed := formulas(s)
	if w := listed[1].text(s); w != "w = if(least >= 3; max(least, 7); 1)" || s.Scalar(s.Ref("w")) != 1 {
		t.Errorf("%s is %v", w, s.Scalar(s.Ref("w")))
	}
	if last := listed[len(listed)-1]; last.equation == 0 || last.text(s) != "if(w == 7; r; 0) = 2" {
		t.Errorf("the last line is %s", last.text(s))
	}
}
