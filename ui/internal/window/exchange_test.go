package window

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"strut/sketch"
)

const twoLayers = `<svg xmlns:i="i" width="40mm" height="20mm" viewBox="0 0 40 20">
<g i:groupmode="layer" i:label="Plate"><rect width="40" height="20"/></g><g i:groupmode="layer" i:label="Logo"><circle cx="9" cy="9" r="4" stroke="red"/></g></svg>`

func TestADrawingIsResizedRecolouredAndCut(t *testing.T) {
	u := newUser(t, "")
	u.drop(u.writeFile("sign.svg", twoLayers))
	u.tap("cm")
	u.tap("Geometry only")
	u.menu("View", "Layers")
	u.tap("Plate Blue")
	u.tap("Logo")
	u.tap("Done")
	if s := u.editor.Sketch(); s.Unit() != sketch.Centimetre || s.Count(sketch.Circle) != 1 || s.Shown().Count(sketch.Circle) != 0 {
		t.Fatalf("it is in %s, with the layers %v", s.Unit(), s.Layers())
	}
	u.menu("File", "Export")
	u.tap("SVG")
	u.enter("2 mm")
	u.enter("cut")
	cut, err := os.ReadFile(filepath.Join(u.folder, "cut.svg"))
	if text := string(cut); err != nil || strings.Count(text, "<path") != 1 || !strings.Contains(text, `width="404mm"`) || !strings.Contains(text, "#0000ff") {
		t.Errorf("%v: %s", err, cut)
	}
}

func TestAFileWithNothingLeftIsRefused(t *testing.T) {
	u := newUser(t, "")
	u.drop(u.writeFile("words.svg", "<svg><text>Hello</text></svg>"))
	u.wantDialog("Could not open")
}

func TestOneOfSeveralSketchesIsChosen(t *testing.T) {
	model := "SolveSpaceREVa\n"
	for _, group := range []string{"2", "3"} {
		model += strings.ReplaceAll("Group.h.v=#\nGroup.name=side#\nAddGroup\nRequest.h.v=#\nRequest.type=400\nRequest.workplane.v=10000\nRequest.group.v=#\nAddRequest\n"+
			"Param.h.v.=#0040\nParam.val=#\nAddParam\n", "#", group)
	}
	u := newUser(t, "")
	u.drop(u.writeFile("part.slvs", model))
	u.wantDialog("Which sketch")
	u.tap("g003-side3")
	if s := u.editor.Sketch(); s.Count(sketch.Circle) != 1 || s.Scalar(s.Ref("c1")) != 3 {
		t.Errorf("it has %d circles, the first of radius %g", s.Count(sketch.Circle), s.Scalar(s.Ref("c1")))
	}
}
