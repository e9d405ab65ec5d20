package cli

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
)

type expectation struct {
	Check map[string]any
	Runs  []struct {
		Args   []string
		Points map[sketch.ID][2]float64
	}
	MinLength map[sketch.ID]float64 `json:"min_length"`
	Solutions int
}

func TestCases(t *testing.T) { meetExpectations(t, cases) }

func TestCorpus(t *testing.T) {
	if _, err := os.Stat(shared + "corpus"); err != nil {
		t.Skip("../shared/corpus is absent")
	}
	meetExpectations(t, shared+"corpus")
}

func meetExpectations(t *testing.T, dir string) {
	var expected map[string]expectation
	if err := json.Unmarshal(read(t, filepath.Join(dir, "expected.json")), &expected); err != nil {
		t.Fatal(err)
	}
	for name, want := range expected {
		path := filepath.Join(dir, name)
		t.Run(name+"/check", func(t *testing.T) { want.check(t, path) })
		if want.Runs != nil || want.MinLength != nil {
			t.Run(name+"/runs", func(t *testing.T) { want.run(t, path) })
		}
		if want.Solutions > 0 {
			t.Run(name+"/solutions", func(t *testing.T) {
				out := scratch(t, "figures.jsonl")
				result := strutJSON[solutionsJSON](t, 0, "solutions", path, "-o", out)
				if got := len(sketches(t, out)); got != want.Solutions || result.Count != got {
					t.Errorf("%d figures, counted as %d, want %d", got, result.Count, want.Solutions)
				}
			})
		}
	}
}

// asSet spells a value so that the order within lists does not matter.
func asSet(value any) string {
	if list, isList := value.([]any); isList {
		return fmt.Sprint(slices.Sorted(slices.Values(each(list, asSet))))
	}
	return fmt.Sprint(value)
}

func (want expectation) check(t *testing.T, path string) {
	status := statusUnsolved
	if want.Check["status"] == "solved" {
		status = statusSolved
	}
	got := strutJSON[map[string]any](t, status, "check", path)
	for field, value := range want.Check {
		if asSet(got[field]) != asSet(value) {
			t.Errorf("%s = %s, want %s", field, asSet(got[field]), asSet(value))
		}
	}
	for _, field := range []string{"status", "dof", "placement", "excess", "dependent", "removable", "free", "free_variables", "special", "rigid_parts", "problems", "motions", "values", "ms"} {
		if got[field] == nil {
			t.Fatalf("%s is missing or null", field)
		}
	}
	if motions := len(got["motions"].([]any)); float64(motions) != got["dof"] {
		t.Errorf("%d motions for %v DOF", motions, got["dof"])
	}
}

func (want expectation) run(t *testing.T, path string) {
	out := scratch(t, "out.strut")
	for _, run := range want.Runs {
		strut(t, 0, slices.Concat(run.Args[:1], []string{path}, run.Args[1:], []string{"-o", out})...)
		s, tolerance := sketches(t, out)[0], map[string]float64{"drag": 1e-3, "solve": 1e-5}[run.Args[0]]
		for id, at := range run.Points {
			if got := s.At(s.Ref(id)); r2.Norm(r2.Sub(got, r2.Vec{X: at[0], Y: at[1]})) > tolerance {
				t.Errorf("%v: %s is at %v, want %v", run.Args, id, got, at)
			}
		}
	}
	for id, least := range want.MinLength {
		strut(t, 0, "solve", path, "-o", out)
		if s := sketches(t, out)[0]; s.Length(s.Ref(id)) < least {
			t.Errorf("%s is %v long, want %v or more", id, s.Length(s.Ref(id)), least)
		}
	}
}

func wantNear[N ~float64](t *testing.T, what string, got N, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(float64(got)-want) <= tolerance) {
		t.Errorf("%s = %v, want %v", what, got, want)
	}
}
