package sparse

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// randomMatrix has small whole entries, and some rows that are sums of earlier ones.
func randomMatrix(random *rand.Rand) (Matrix, *mat.Dense) {
	rows, cols := 1+random.IntN(40), 1+random.IntN(60)
	dense := mat.NewDense(rows, cols, nil)
	m := Matrix{Pattern: &Pattern{Cols: cols, Start: []int32{0}}}
	for i := range rows {
		if i > 2 && random.IntN(5) == 0 {
			floats.AddTo(dense.RawRowView(i), dense.RawRowView(random.IntN(i)), dense.RawRowView(random.IntN(i)))
		} else {
			for range 4 {
				dense.Set(i, random.IntN(cols), float64(random.IntN(7)-3))
			}
		}
		for c, v := range dense.RawRowView(i) {
			if v != 0 || random.IntN(40) == 0 {
				m.Index, m.Value = append(m.Index, int32(c)), append(m.Value, v)
			}
		}
		m.Start = append(m.Start, int32(len(m.Index)))
	}
	return m, dense
}

func randomVector(random *rand.Rand, n int) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = random.NormFloat64()
	}
	return v
}

func TestSolverAgreesWithSVD(t *testing.T) {
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 1))
		m, dense := randomMatrix(random)
		var s Solver
		for pass := range 2 { // the second pass replays the first's order on other values
			var svd mat.SVD
			svd.Factorize(dense, mat.SVDThin)
			rank := svd.Rank(1e-11)
			if s.Update(m, Selection{Tolerance: 1e-9}); s.Rank() != rank {
				t.Fatalf("seed %d, pass %d: rank %d, want %d", seed, pass, s.Rank(), rank)
			}
			if rank == 0 {
				break
			}
			v := randomVector(random, m.Cols)
			var b, want mat.VecDense
			b.MulVec(dense, mat.NewVecDense(m.Cols, v))
			svd.SolveVecTo(&want, &b, rank)
			x := make([]float64, m.Cols)
			if s.LeastNorm(x, b.RawVector().Data); !floats.EqualApprox(x, want.RawVector().Data, 1e-6) {
				t.Fatalf("seed %d, pass %d: not the least-norm solution", seed, pass)
			}
			floats.SubTo(x, v, x)
			if s.Project(v); !floats.EqualApprox(v, x, 1e-6) {
				t.Fatalf("seed %d, pass %d: not the projection on the kernel", seed, pass)
			}
			for i := range s.Dependent() {
				sum := make([]float64, m.Cols)
				for _, e := range s.Dependency(i, 1e-12) {
					floats.AddScaled(sum, e.Value, dense.RawRowView(int(e.Index)))
				}
				if MaxAbs(sum) > 1e-8 {
					t.Fatalf("seed %d: a dependency leaves %g", seed, MaxAbs(sum))
				}
			}
			for at, c := range m.Index {
				m.Value[at] *= 1 + float64(c%3)/4
			}
			dense.Apply(func(_, c int, v float64) float64 { return v * (1 + float64(c%3)/4) }, dense)
		}
	}
}

func TestIterationAgreesWithTheSaddle(t *testing.T) {
	const cols, rows = 600, 560
	random := rand.New(rand.NewPCG(6, 6))
	m := Matrix{Pattern: &Pattern{Cols: cols, Start: []int32{0}}}
	for i := range rows {
		first := int32(i * (cols - 3) / rows)
		m.Index, m.Value = append(m.Index, first, first+1, first+3), append(m.Value, 1, random.Float64()-0.5, random.Float64()-0.5)
		m.Start = append(m.Start, int32(len(m.Index)))
	}
	var s Solver
	s.Update(m, Selection{Tolerance: 1e-9})
	b, got, want := randomVector(random, rows), make([]float64, cols), make([]float64, cols)
	if s.LeastNorm(got, b); s.method != byIteration {
		t.Fatal("it did not iterate")
	}
	s.useSaddle()
	if s.LeastNorm(want, b); !floats.EqualApprox(got, want, 1e-8) {
		t.Errorf("they differ by %g", floats.Distance(got, want, 2))
	}
}

func TestResponsesAgreeWithSolve(t *testing.T) {
	for seed := range uint64(100) {
		m, _ := randomMatrix(rand.New(rand.NewPCG(seed, 4)))
		var f LU
		f.Factor(m, Selection{Tolerance: 1e-9})
		responses := f.Responses(m.Rows())
		for row := range m.Rows() {
			x, b := make([]float64, m.Cols), make([]float64, m.Rows())
			b[row] = 1
			f.Solve(x, b)
			for _, e := range responses.To(row) {
				x[e.Index] -= e.Value
			}
			if MaxAbs(x) > 1e-9 {
				t.Fatalf("seed %d: the response to row %d is off by %g", seed, row, MaxAbs(x))
			}
		}
	}
}

// Large enough for the old order to be reused, and for the elimination to end dense.
func TestUpdateFollowsChangedRows(t *testing.T) {
	const size = 150
	random := rand.New(rand.NewPCG(5, 5))
	var rows [][]int
	var f LU
	for step := range 60 {
		if step%2 == 1 {
			i := random.IntN(len(rows))
			rows = slices.Delete(rows, i, i+1+random.IntN(2)*min(1, len(rows)-i-1))
		}
		for len(rows) < size-3 || step%3 == 0 && len(rows) < size+step%4 {
			rows = append(rows, random.Perm(size)[:8])
		}
		m, dense := Matrix{Pattern: &Pattern{Cols: size, Start: []int32{0}}}, mat.NewDense(len(rows), size, nil)
		for i, cols := range rows {
			for _, c := range cols {
				dense.Set(i, c, math.Sin(float64(c*c+7*cols[0]*c+step/4)))
				m.Index, m.Value = append(m.Index, int32(c)), append(m.Value, dense.At(i, c))
			}
			m.Start = append(m.Start, int32(len(m.Index)))
		}
		var svd mat.SVD
		var b, got mat.VecDense
		svd.Factorize(dense, mat.SVDNone)
		b.MulVec(dense, mat.NewVecDense(size, randomVector(random, size)))
		x := make([]float64, size)
		f.Update(m, Selection{Tolerance: 1e-9})
		f.Solve(x, b.RawVector().Data)
		if got.MulVec(dense, mat.NewVecDense(size, x)); f.Rank() != svd.Rank(1e-11) || !mat.EqualApprox(&got, &b, 1e-6) {
			t.Fatalf("step %d: rank %d, want %d", step, f.Rank(), svd.Rank(1e-11))
		}
	}
}

func TestQueuedRowsAreTakenGreedily(t *testing.T) {
	for seed := range uint64(200) {
		m, dense := randomMatrix(rand.New(rand.NewPCG(seed, 2)))
		rankOf := func(rows int) int {
			var svd mat.SVD
			svd.Factorize(dense.Slice(0, rows, 0, m.Cols), mat.SVDNone)
			return svd.Rank(1e-11)
		}
		var f LU
		f.Factor(m, Selection{Tolerance: 1e-9, Queued: m.Rows() / 2, Margin: 1e-9})
		for i := m.Rows() - m.Rows()/2; i < m.Rows(); i++ {
			if got, want := slices.Contains(f.Independent(), int32(i)), rankOf(i+1) > rankOf(i); got != want {
				t.Fatalf("seed %d: row %d taken: %v, want %v", seed, i, got, want)
			}
		}
	}
}

func TestExactAgreesWithFloatingPoint(t *testing.T) {
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 3))
		m, _ := randomMatrix(random)
		values := make([]Residue, len(m.Value))
		for at, v := range m.Value {
			values[at], _ = ResidueOf(v)
		}
		x := NewExact(m.Cols, m.Rows())
		for i := range m.Rows() {
			x.Add(int32(i), m.Columns(i), values[m.Start[i]:], none, int32(m.Cols))
		}
		var f LU
		if f.Factor(m, Selection{Tolerance: 1e-9}); x.Rank() != f.Rank() || len(x.Dependencies()) != len(f.Dependent()) {
			t.Fatalf("seed %d: exact rank %d, floating %d", seed, x.Rank(), f.Rank())
		}
		kernel := x.RandomKernel(random)
		sums := make([]Residue, m.Rows())
		for i := range m.Rows() {
			for at := m.Start[i]; at < m.Start[i+1]; at++ {
				sums[i] = sums[i].Add(values[at].Mul(kernel[m.Index[at]]))
			}
		}
		for _, v := range x.Dependencies() {
			byCol := make([]Residue, m.Cols)
			for _, e := range v {
				for at := m.Start[e.Index]; at < m.Start[e.Index+1]; at++ {
					byCol[m.Index[at]] = byCol[m.Index[at]].Add(values[at].Mul(e.Value))
				}
			}
			sums = append(sums, byCol...)
		}
		if slices.Max(sums) != 0 {
			t.Fatalf("seed %d: a kernel vector or a dependency does not vanish", seed)
		}
	}
}

func TestResiduesFollowDecimals(t *testing.T) {
	tenth, _ := ResidueOf(-0.1)
	if want, typed := ResidueOf(-0.3); tenth.Mul(3) != want || !typed {
		t.Error("3 × −0.1 is not −0.3")
	}
	if _, typed := ResidueOf(math.Sqrt2); typed {
		t.Error("a rounded root counts as typed")
	}
}
