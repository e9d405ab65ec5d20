package engine_test

import (
	"fmt"
	"testing"
)

func TestEquationsWithFunctionsAreSolvedAndPlanned(t *testing.T) {
	for equation, want := range map[string]float64{
		"hypot(x; 3) = 5":                          4,
		"atan2(x; 2) = pi/4 rad":                   2,
		"min(x; 10; 2*x) + max(x, 1) = 7":          3.5,
		"mod(x; 2) = 0.75":                         2.75,
		"x + floor(x) + ceil(x) + round(x) = 10.9": 2.9,
		"if(x > 0; x^2; sqrt(-x)) = 9":             3,
		"if(x < 0; 1/(x - x); 2*x) = 1-1/2 in":     19.05,
	} {
		t.Run(equation, func(t *testing.T) {
			s := planSketch(t, "A 0 0", fmt.Sprintf(`"variables":[{"id":"x","value":2.6,"unknown":true}],
				"constraints":[{"kind":"fix","on":["A"]},{"kind":"equation","expr":%q}]`, equation))
			r := verdictOn(t, s)
			if got := verdictText(r); got != "solved dof 0 excess 0 none free [] []\n" {
				t.Errorf("the verdict is %s", got)
			}
			wantNear(t, "x", r.Figure.Scalar(s.Ref("x")), want, 1e-8)
			wantSoundPlan(t, planOf(t, s))
		})
	}
}

func TestLiveFormulaFollowsItsBranch(t *testing.T) {
	for drop, want := range map[float64]float64{30: 50, 5: 12} {
		s := planSketch(t, "A 0 0 B 20 0 C 0 -20", fmt.Sprintf(`"lines":[%s],"constraints":[
			{"kind":"fix","on":["A"]},{"kind":"horizontal","on":["AB"]},{"kind":"vertical","on":["AC"]},
			{"kind":"distance_y","on":["C","A"],"value":%v},{"id":"h","kind":"length","on":["AC"],"reference":true},
			{"kind":"length","on":["AB"],"value":"if(h > 1 cm; hypot(h; 40); max(h; 12))"}]`, planLines("AB", "AC"), drop))
		wantAt(t, verdictOn(t, s).Figure, "B", want, 0, 1e-8)
		wantSoundPlan(t, planOf(t, s))
	}
}
