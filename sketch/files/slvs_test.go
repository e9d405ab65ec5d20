package files_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"strut/sketch"
)

func TestSolveSpaceHook(t *testing.T) {
	opened := open(t, "testdata/hook.slvs")
	s := opened.Sketch
	var got []string
	for _, c := range s.Constraints() {
		got = append(got, strings.TrimSuffix(s.Describe(c)+" "+sketch.FormatNumber(c.Value.Number), " 0"))
		if math.Abs(s.Measure(c)-c.Value.Number) > 1e-12 || c.Reference != (c.Kind == sketch.Ratio) {
			t.Errorf("%s measures %v; reference: %v", s.Describe(c), s.Measure(c), c.Reference)
		}
	}
	want := []string{
		"coincident p1, origin", "coincident p2, p4", "horizontal l1", "length of l1 20", "tangent l1, a1",
		"perpendicular l3, l2", // the second tangency has no contact, so a construction radius carries it
		"radius of c1 3", "p9 on y-axis", "distance p9 to l1 6", "angle l1 to l2 90", "projected distance p8 to p9 to l1 -5", "ratio a1 to l1 0.785",
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
	shapes := "[line 0,0 20,0 arc 20,10 20,0 30,10 line 35,10 35,40 circle 5,15 r3 spline 40,1 45,8 50,-6 55,2 line 20,10 30,10] [{comment 1}]"
	if got := fmt.Sprint(outline(s), opened.LeftOut); got != shapes || !s.Entity(s.Ref("l3")).Construction {
		t.Errorf("read as %s", got)
	}
}

func TestSolveSpaceGroupOptions(t *testing.T) {
	with := func(option string) *sketch.Sketch {
		return decode(t, "a.slvs", strings.Replace(string(read(t, "testdata/hook.slvs")), "Group.type=5001\n", "Group.type=5001\nGroup."+option+"=1\n", 1)).Sketch
	}
	if got := with("relaxConstraints").ConstraintCount(); got != 2 {
		t.Errorf("a relaxed group kept %d constraints, want its 2 coincidences", got)
	}
	for _, c := range with("allDimsReference").Constraints() {
		if c.Reference != c.Kind.IsDimension() {
			t.Errorf("%s: reference is %v", c.ID, c.Reference)
		}
	}
}

func TestBadSolveSpaceFiles(t *testing.T) {
	text := string(read(t, "testdata/hook.slvs"))
	wantError(t, "a.slvs", text[:len(text)-14], "cut off")
	wantError(t, "a.slvs", strings.Replace(text, "Group.h.v=00000002", "Group.h.v=two", 1), "line 5: expected a handle")
	wantError(t, "a.slvs", strings.Replace(text, "Param.val=0", "Param.val=nan", 1), "line 9: nan is not a finite number")
	wantError(t, "a.slvs", "solid cube\n", "not a SolveSpace 2 or 3 model")
}
