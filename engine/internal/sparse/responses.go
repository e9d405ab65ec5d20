package sparse

import "slices"

// Responses solves for one row's right-hand side at a time, in time that grows
// with the answer and not with the matrix.
type Responses struct {
	*LU
	lowerBy, upperBy rowStore // the factors by column: of step k, and of the pivot of step k
	stepOf           []int32
	work             []float64
	queued           []bool
	pending          stepHeap
}

// Responses prepares to answer for the present factors.
func (f *LU) Responses(rows int) *Responses {
	r := &Responses{LU: f, stepOf: slices.Repeat([]int32{none}, rows), work: make([]float64, f.rank), queued: make([]bool, f.rank)}
	stepOfCol := slices.Repeat([]int32{none}, len(f.byCol))
	for k, row := range f.Independent() {
		r.stepOf[row], stepOfCol[f.pivotCol[k]] = int32(k), int32(k)
	}
	r.lowerBy = f.lower.transposed(f.rank, func(step int32) int32 { return step })
	r.upperBy = f.upper.transposed(f.rank, func(c int32) int32 { return stepOfCol[c] })
	return r
}

// transposed turns the first n rows into n columns, dropping zeros and what place maps to none.
func (s *rowStore) transposed(n int, place func(int32) int32) rowStore {
	t := rowStore{start: make([]int32, n+2)}
	each := func(visit func(k int, to int32, value float64)) {
		for k := range n {
			indices, values := s.row(k)
			for j, index := range indices {
				if to := place(index); to != none && values[j] != 0 {
					visit(k, to, values[j])
				}
			}
		}
	}
	each(func(_ int, to int32, _ float64) { t.start[to+2]++ })
	for i := range n {
		t.start[i+2] += t.start[i+1]
	}
	t.index, t.value = make([]int32, t.start[n+1]), make([]float64, t.start[n+1])
	each(func(k int, to int32, value float64) {
		t.index[t.start[to+1]], t.value[t.start[to+1]] = int32(k), value
		t.start[to+1]++
	})
	return t
}

// To returns what [LU.Solve] gives for a right-hand side of one in that row and zero elsewhere.
func (r *Responses) To(row int) Vector[float64] {
	// Rounding leaves a trail of negligible values, which would reach the whole matrix.
	const negligible = 1e-14
	first := r.stepOf[row]
	if first == none {
		return nil
	}
	spread := func(by *rowStore, k int32, value float64, sign int32) {
		steps, values := by.row(int(k))
		for j, step := range steps {
			if r.work[step] -= values[j] * value; !r.queued[step] {
				r.queued[step] = true
				r.pending.push(sign * step)
			}
		}
	}
	var reached []int32
	r.work[first], r.queued[first] = 1, true
	for r.pending.push(first); len(r.pending) > 0; {
		k := r.pending.pop()
		if reached = append(reached, k); r.work[k] > negligible || r.work[k] < -negligible {
			spread(&r.lowerBy, k, r.work[k], 1)
		}
	}
	for _, k := range reached {
		r.pending.push(-k)
	}
	var x Vector[float64]
	for len(r.pending) > 0 {
		k := -r.pending.pop()
		value := r.work[k] / r.pivot[k]
		if r.work[k], r.queued[k] = 0, false; value > negligible || value < -negligible {
			x = append(x, Entry[float64]{r.pivotCol[k], value})
			spread(&r.upperBy, k, value, -1)
		}
	}
	return x.Sorted()
}
