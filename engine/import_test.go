package engine_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

	"strut/engine"
	"strut/sketch/files"
)

const realFiles = "../../shared/real/"

func realPaths(t testing.TB, pattern string) []string {
	paths, _ := filepath.Glob(realFiles + pattern)
	if len(paths) == 0 {
		t.Skipf("%s is absent", realFiles+pattern)
	}
	return paths
}

func TestFreeCADSketchesOpenSolvedAndUnmoved(t *testing.T) {
	var expected map[string]map[string]struct {
		DOF       *int
		HasCurves bool `json:"has_curves"`
	}
	if err := json.Unmarshal(need(os.ReadFile(realPaths(t, "fcstd/expected.json")[0])), &expected); err != nil {
		t.Fatal(err)
	}
	sketches, compared, farthest := 0, 0, 0.0
	for file, wanted := range expected {
		first := need(files.Open(realFiles + "fcstd/" + file))
		for name, want := range wanted {
			opened, err := first.With(files.Options{Sketch: name})
			if err != nil {
				t.Errorf("%s: %v", name, err)
				continue
			}
			r := need(engine.Check(t.Context(), opened.Sketch))
			if len(opened.Remarks()) > 0 {
				t.Log(file, name, opened.Remarks())
			}
			sketches, farthest = sketches+1, max(farthest, farthestMove(r.Input, r.Figure))
			if r.Status != engine.Solved || farthestMove(r.Input, r.Figure) > 0.001 {
				t.Errorf("%s, %s: %s, moved by %g", file, name, r.Status, farthestMove(r.Input, r.Figure))
			}
			if want.DOF != nil && !want.HasCurves {
				if compared++; r.DOF != *want.DOF {
					t.Errorf("%s, %s: %d DOF, and %d in FreeCAD", file, name, r.DOF, *want.DOF)
				}
			}
		}
	}
	t.Logf("%d sketches, moved by %.2g mm at most; %d compared by their DOF", sketches, farthest, compared)
}

func TestEverySolveSpaceSketchOpensWithNoExcess(t *testing.T) {
	sketches := 0
	for _, path := range realPaths(t, "slvs/*.slvs") {
		whole := need(files.Open(path))
		for _, choice := range append(whole.Choices, files.Choice{}) {
			r := need(engine.Check(t.Context(), need(whole.With(files.Options{Sketch: choice.Name})).Sketch))
			if r.Status != engine.Solved || r.Excess > 0 || farthestMove(r.Input, r.Figure) > 0.001 {
				t.Errorf("%s, %s: %s with excess %d, moved by %g", filepath.Base(path), choice, r.Status, r.Excess, farthestMove(r.Input, r.Figure))
			}
		}
		sketches += len(whole.Choices)
	}
	t.Logf("%d sketches", sketches)
}
