package plan

import (
	"testing"

	"strut/engine/internal/catalogue"
	"strut/engine/internal/plan/facts"
	"strut/engine/internal/plan/wording"
	"strut/sketch"
)

// The drawn figure has the old values, so only a formal plan can meet the new ones.
func TestAPlanHoldsForOtherValues(t *testing.T) {
	for name, changes := range map[string]map[sketch.ID]float64{
		"lever":              {"k4": 210, "k6": 35, "k7": 320, "k12": 60},
		"parallelogram-rule": {"k1": 215, "k6": 203, "k10": 2.5, "k13": 117},
		"two-k33":            {"dAD": 82.2, "dHK": 81.9, "dCL": 47.3},
		"two-triangles-fit":  {"k4": 32, "k5": 29},
	} {
		d := catalogue.Case(t, name).Edit()
		for id, value := range changes {
			d.SetValue(id, sketch.Number(value))
		}
		s, err := d.Done()
		if err != nil {
			t.Fatal(err)
		}
		p, err := Derive(t.Context(), s, facts.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if f, _ := p.Replay(t.Context()); f == nil || f.Distance == 0 || f.Distance > s.Size()/10 || !f.MeetsAll() {
			t.Errorf("%s: got %+v", name, f)
		}
	}
}

func TestWhatNothingFixesIsHeldAsDrawn(t *testing.T) {
	for name, want := range map[string]int{"four-bar": 1, "pappus": 7, "three-cranks": 1} {
		p, err := Derive(t.Context(), catalogue.Case(t, name), facts.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if f, _ := p.Replay(t.Context()); f == nil || f.Distance > 1e-9 || len(wording.Describe(p.Program).Held) != want || p.Exhaustive() {
			t.Errorf("%s: got %+v, holding %q", name, f, wording.Describe(p.Program).Held)
		}
	}
}
