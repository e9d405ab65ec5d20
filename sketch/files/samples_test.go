package files_test

import (
	"bytes"
	"encoding/json"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"strut/sketch"
)

func TestDXFSamples(t *testing.T) {
	index := sharedFiles(t, "samples/dxf/expected.json")[0]
	var expected map[string]struct {
		Units      int `json:"insunits"`
		Entities   map[string]int
		LineLength float64 `json:"line_length"`
	}
	if err := json.Unmarshal(read(t, index), &expected); err != nil {
		t.Fatal(err)
	}
	units := map[int]sketch.Unit{0: "mm", 1: "in", 4: "mm", 6: "m"}
	for name, want := range expected {
		opened := open(t, filepath.Join(filepath.Dir(index), name))
		if !bytes.Contains(read(t, filepath.Join(filepath.Dir(index), name)), []byte("$INSUNITS")) {
			want.Units = 0 // for a file with no header, the index holds ezdxf's own default of metres
		}
		s, got, length := opened.Sketch, map[string]int{}, 0.0
		used := map[sketch.Ref]bool{}
		for r, e := range s.Entities() {
			for p := range e.Points() {
				used[p] = true
			}
			if e.Shape == sketch.Line {
				length += s.Length(r)
			}
		}
		for r, e := range s.Entities() {
			if !used[r] {
				got[strings.ToUpper(e.Shape.String())]++
			}
		}
		for _, omission := range opened.LeftOut {
			if omission.Kind != "paper space entity" {
				got[strings.TrimSuffix(omission.Kind, " of no length")] += omission.Count
			}
		}
		if diff := cmp.Diff(want.Entities, got); diff != "" {
			t.Errorf("%s (-want +got):\n%s", name, diff)
		}
		if math.Abs(length-want.LineLength) > 1e-5 || s.Unit() != units[want.Units] {
			t.Errorf("%s: lines of %f %s, want %f %s", name, length, s.Unit(), want.LineLength, units[want.Units])
		}
	}
}

func TestSolveSpaceDimensionsHold(t *testing.T) {
	for _, path := range sharedFiles(t, "samples/slvs/*.slvs") {
		s := open(t, path).Sketch
		for _, c := range s.Constraints() {
			if got := s.Measure(c); c.Kind.IsDimension() && math.Abs(got-c.Value.Number) > 1e-5 {
				t.Errorf("%s: %s measures %v, and its value is %v", filepath.Base(path), s.Describe(c), got, c.Value.Number)
			}
		}
	}
}
