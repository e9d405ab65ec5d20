package cli

import (
	"math"
	"strings"
	"testing"
)

const faults = "../../../testdata/faults/"

func TestADragHasReachedOnlyOnArrival(t *testing.T) {
	flat := scratch(t, "flat.strut")
	for _, test := range []struct {
		file, point, to string
		reached         bool
	}{
		{faults + "arc-flat-drag.strut", "M", "0,0.01", true},
		{flat, "A", "-50,0.1", false}, // the far centre makes the figure 125 m across
		{faults + "cusp-drag.strut", "J", "0,12", true},
		{faults + "stuck-peaucellier.strut", "P", "34.142136,14.142136", true},
		{faults + "stuck-folded-elbow.strut", "B", "0,20.001", false},
	} {
		if got := strutJSON[struct{ Drag dragJSON }](t, 0, "drag", test.file, "--point", test.point, "--to", test.to, "-o", flat).Drag; got.Reached != test.reached {
			t.Errorf("%s to %s: %+v", test.point, test.to, got)
		}
	}
}

func TestTheReportGivesTheRangeOfASign(t *testing.T) {
	type report struct {
		Problems []struct{ Range struct{ Min, Max *float64 } }
	}
	limits := strutJSON[report](t, 1, "solve", faults+"fillet-inside-out.strut", "--set", "W=6").Problems[0].Range
	if limits.Min == nil || math.Abs(*limits.Min-8) > 1e-6 || limits.Max != nil {
		t.Errorf("the range is %+v", limits)
	}
}

func TestShakySaysWhere(t *testing.T) {
	if shaky := strutJSON[struct{ Shaky shakyJSON }](t, 0, "check", faults+"hoeken.strut").Shaky; len(shaky.Points) != 1 || shaky.Points[0] != "p3" || len(shaky.Constraints) != 3 {
		t.Errorf("got %+v", shaky)
	}
	if text, _ := strut(t, 0, "check", faults+"hoeken.strut"); !strings.Contains(text, "shaky at p3") || strings.Contains(text, "cannot move") {
		t.Error(text)
	}
}
