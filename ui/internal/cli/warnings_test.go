package cli

import (
	"strings"
	"testing"
)

func TestAWarningIsReportedAndSavedWithoutChangingTheStatus(t *testing.T) {
	const plate, sentence = "../../../testdata/faults/notched-plate.strut", "An outline crosses itself at (20, 0) and (40, 0)"
	if stdout, _ := strut(t, 0, "check", plate, "--json"); !strings.Contains(stdout, `"warnings":[]`) {
		t.Errorf("a sound plate gave %s", stdout)
	}
	saved := scratch(t, "deep.strut")
	if stdout, _ := strut(t, 0, "solve", plate, "--set", "depth=40", "-o", saved); !strings.Contains(stdout, "1 warning\n\nWarning: "+sentence) {
		t.Errorf("the text is %s", stdout)
	}
	const want = `"warnings":[{"kind":"self_intersection","entities":["AB","DE","FG"],"sentence":"` + sentence + `"}]`
	if stdout, _ := strut(t, 0, "check", saved, "--json"); !strings.Contains(stdout, want) {
		t.Errorf("the saved file gave %s", stdout)
	}
	if _, stderr := strut(t, 2, "solve", plate, "--set", "notch=-5"); !strings.Contains(stderr, "cannot be negative") {
		t.Errorf("a negative distance gave %s", stderr)
	}
}
