package cli

import "testing"

func TestSetTakesDrawingNotationAndFunctions(t *testing.T) {
	bar := created(t, "bar.strut", `{"strut": 1, "unit": "in", "points": [{"id": "A", "x": 3, "y": 0}],
		"constraints": [{"id": "d", "kind": "distance", "on": ["origin", "A"], "value": 3}]}`)
	for value, want := range map[string]float64{`5'-6"`: 66, "max(1, 2,5)": 2.5, "if(2 >= 1; 1 yd; 1/0)": 36} {
		wantNear(t, value, strutJSON[reportJSON](t, 0, "solve", bar, "--set", "d="+value).Values["d"], want, 1e-9)
	}
	_, stderr := strut(t, 2, "solve", bar, "--set", "d=max(1,2)")
	wantText(t, stderr, "part arguments with ;")
}
