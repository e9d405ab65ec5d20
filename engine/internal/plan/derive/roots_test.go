package derive

import (
	"math"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
)

func TestAScanFindsAwkwardRoots(t *testing.T) {
	for name, c := range map[string]struct {
		f    scanner
		want []float64
	}{
		"between two samples": {func(x float64) float64 { return (x - 1) * (x - 1.001) }, []float64{1, 1.001}},
		"double":              {func(x float64) float64 { return (x - 2) * (x - 2) }, []float64{2}},
		"at the domain's end": {func(x float64) float64 { return math.Sqrt(x-0.5) - 0.01 }, []float64{0.5001}},
		"a jump is none":      {func(x float64) float64 { return math.Copysign(1, x-0.3) }, nil},
	} {
		got, flat := c.f.roots()
		if slices.Sort(got); flat || !cmp.Equal(got, c.want, cmpopts.EquateApprox(0, 1e-6), cmpopts.EquateEmpty()) {
			t.Errorf("%s: got %v, flat %v; want %v", name, got, flat, c.want)
		}
	}
}
