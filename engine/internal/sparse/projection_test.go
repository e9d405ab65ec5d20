package sparse

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestAHubLeavesTheSaddleSparse(t *testing.T) {
	const spokes = 600
	m := Matrix{Pattern: &Pattern{Cols: spokes + 1, Start: []int32{0}}}
	for i := range int32(spokes) {
		m.Index, m.Value = append(m.Index, i, spokes), append(m.Value, 0.01, 1)
		m.Start = append(m.Start, int32(len(m.Index)))
	}
	var s Saddle
	s.Update(m, nil, 0)
	x, near := make([]float64, m.Cols), make([]float64, m.Cols)
	near[0] = 1
	if s.Solve(x, near, nil); len(s.upper.index) > 10*spokes || math.Abs(m.Dot(0, x)) > 1e-12 || x[0] == 0 {
		t.Errorf("%d entries in the factor, and a residual of %g at %g", len(s.upper.index), m.Dot(0, x), x[0])
	}
}

func TestASlackProjectionIsNearAndInTheKernel(t *testing.T) {
	const cols, nullity, slack = 800, 30, 1e-3
	random := rand.New(rand.NewPCG(1, 1))
	m := Matrix{Pattern: &Pattern{Cols: cols, Start: []int32{0}}}
	for i := int32(nullity); i < cols; i++ {
		m.Index = append(m.Index, i, i-1-random.Int32N(nullity/2), i-1-nullity/2-random.Int32N(nullity/2))
		m.Value, m.Start = append(m.Value, 1, -0.5, -0.5), append(m.Start, int32(len(m.Index)))
	}
	exact, loose := new(Solver), &Solver{Slack: slack}
	for range 5 {
		for i := range m.Value {
			m.Value[i] *= 1 + 1e-3*random.NormFloat64()
		}
		want := make([]float64, cols)
		for i := range want {
			want[i] = random.NormFloat64()
		}
		got, across := append([]float64(nil), want...), append([]float64(nil), want...)
		exact.Update(m, Selection{Tolerance: 1e-9})
		loose.Update(m, Selection{Tolerance: 1e-9})
		exact.Project(want)
		loose.Project(got)
		if off := floats.Distance(got, want, 2) / floats.Norm(want, 2); off > 10*slack || math.Abs(m.Dot(cols/2, got)) > 1e-12 {
			t.Errorf("off by %g, with a residual of %g", off, m.Dot(cols/2, got))
		}
		floats.Sub(across, want)
		if loose.Project(across); loose.method != byIteration {
			t.Fatal("a vector across the kernel made the iteration stall")
		}
	}
	if loose.Spent >= exact.Spent {
		t.Errorf("twice as many slack projections spent %d, and the exact ones %d", loose.Spent, exact.Spent)
	}
}
