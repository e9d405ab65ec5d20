package structure

import (
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"strut/engine/internal/sparse"
)

// With random values a matrix has the rank of its maximum matching, which gives an independent check.
func TestDecompositionAgreesWithARandomMatrix(t *testing.T) {
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 1))
		rows, cols := 1+random.IntN(14), 3+random.IntN(12)
		p, dense := &sparse.Pattern{Cols: cols, Start: []int32{0}}, mat.NewDense(rows, cols, nil)
		for i := range rows {
			for _, c := range random.Perm(cols)[:1+random.IntN(3)] {
				p.Index = append(p.Index, int32(c))
				dense.Set(i, c, 1+random.Float64())
			}
			p.Start = append(p.Start, int32(len(p.Index)))
		}
		var svd mat.SVD
		var left, right mat.Dense
		svd.Factorize(dense, mat.SVDFull)
		svd.UTo(&left)
		svd.VTo(&right)
		inKernel := func(vectors *mat.Dense, i int) bool {
			return sparse.MaxAbs(vectors.RawRowView(i)[svd.Rank(1e-10):]) > 1e-9
		}
		m := Match(p)
		d := m.Decompose()
		for c, under := range m.Underdetermined() {
			if under != inKernel(&right, c) {
				t.Fatalf("seed %d: column %d underdetermined: %v", seed, c, under)
			}
		}
		for i := range rows {
			if over := slices.Contains(d.Over, int32(i)); over != inKernel(&left, i) {
				t.Fatalf("seed %d: row %d overdetermined: %v", seed, i, over)
			}
		}
		known := map[int32]bool{}
		learn := func(rows []int32) (fresh int) {
			for _, i := range rows {
				for _, c := range p.Columns(int(i)) {
					if !known[c] {
						known[c], fresh = true, fresh+1
					}
				}
			}
			return fresh
		}
		learn(d.Over)
		for _, block := range d.Blocks {
			if fresh := learn(block); fresh != len(block) {
				t.Fatalf("seed %d: a block of %d rows brings %d unknowns", seed, len(block), fresh)
			}
		}
	}
}
