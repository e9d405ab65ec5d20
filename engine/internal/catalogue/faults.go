package catalogue

import (
	"path/filepath"
	"testing"

	"strut/sketch"
)

// Fault returns one sketch of testdata/faults.
func Fault(t testing.TB, name string) *sketch.Sketch {
	return open(t, filepath.Join(root(), "testdata", "faults", name+".strut"))
}
