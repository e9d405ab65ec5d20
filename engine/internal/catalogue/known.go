// Package catalogue supplies the sketches that the engine is tested and timed
// on: those with known answers, families of any size, and random ones.
package catalogue

import (
	"encoding/json"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"testing"

	"strut/sketch"
	"strut/sketch/files"
)

// Known is a sketch with the answers expected of it.
type Known struct {
	Name   string
	Sketch *sketch.Sketch
	Check  Answers
}

// Answers are fields of a report; a nil one is not judged.
type Answers struct {
	Status, Special            *string
	DOF, Placement, Excess     *int
	Dependent, Removable, Free []sketch.ID
	FreeVariables              []sketch.ID   `json:"free_variables"`
	RigidParts                 [][]sketch.ID `json:"rigid_parts"`
}

func root() string {
	_, file, _, _ := runtime.Caller(0)
	return filepath.Join(filepath.Dir(file), "..", "..", "..")
}

// Cases returns the small sketches in testdata/cases.
func Cases(t testing.TB) []Known { return load(t, filepath.Join(root(), "testdata", "cases")) }

// Corpus returns the sketches that people drew, and skips the test if they are not beside the checkout.
func Corpus(t testing.TB) []Known {
	folder := filepath.Join(root(), "..", "shared", "corpus")
	if _, err := os.Stat(folder); err != nil {
		t.Skip("../shared/corpus is absent")
	}
	return load(t, folder)
}

// Case returns one sketch of testdata/cases.
func Case(t testing.TB, name string) *sketch.Sketch {
	if filepath.Ext(name) == "" {
		name += ".strut"
	}
	return open(t, filepath.Join(root(), "testdata", "cases", name))
}

// Fault returns a sketch of testdata/faults, or else one of other people's
// from beside the checkout, and skips the test if that is absent.
func Fault(t testing.TB, name string) *sketch.Sketch {
	for _, folder := range []string{filepath.Join(root(), "testdata"), filepath.Join(root(), "..", "shared")} {
		path := filepath.Join(folder, "faults", name+".strut")
		if _, err := os.Stat(path); err == nil {
			return open(t, path)
		}
	}
	t.Skip("../shared/faults is absent")
	return nil
}

// Example returns one of the sketches in the Examples menu.
func Example(t testing.TB, name string) *sketch.Sketch {
	return open(t, filepath.Join(root(), "assets", "examples", name+".strut"))
}

// Reopened returns the sketch as it is after saving and opening.
func Reopened(t testing.TB, s *sketch.Sketch) *sketch.Sketch {
	return Parse(t, string(files.Encode(s)))
}

// Parse reads a sketch from the text of a .strut file.
func Parse(t testing.TB, text string) *sketch.Sketch {
	opened, err := files.Decode("test.strut", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return opened.Sketch
}

func open(t testing.TB, path string) *sketch.Sketch {
	opened, err := files.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	return opened.Sketch
}

func load(t testing.TB, folder string) []Known {
	var expected map[string]Known
	text, err := os.ReadFile(filepath.Join(folder, "expected.json"))
	if err == nil {
		err = json.Unmarshal(text, &expected)
	}
	if err != nil {
		t.Fatal(err)
	}
	var all []Known
	for _, name := range slices.Sorted(maps.Keys(expected)) {
		all = append(all, Known{name, open(t, filepath.Join(folder, name)), expected[name].Check})
	}
	return all
}
