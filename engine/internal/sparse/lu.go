package sparse

import (
	"math"
	"slices"
)

// Selection says which rows of a matrix to factorise, and how.
type Selection struct {
	// Skip marks rows to leave out; nil leaves out none.
	Skip []bool
	// A row is dependent when nothing above Tolerance is left of it. Rows are
	// expected to be scaled to about one.
	Tolerance float64
	// The last Queued rows are taken after all the others and strictly in order,
	// each only if more than Margin is left of it: a greedy independent set.
	Queued int
	Margin float64
	// Symmetric takes pivots from the diagonal only, which keeps a symmetric matrix
	// far sparser. The matrix must be quasi-definite.
	Symmetric bool
}

// LU is a rank-revealing factorisation of a rectangular matrix by Gaussian
// elimination. The zero LU is ready for [LU.Factor].
type LU struct {
	// Stop, once closed, makes Factor return early with a meaningless result.
	Stop <-chan struct{}

	pattern *Pattern
	values  []float64 // of the matrix
	skip    []bool
	rank    int
	// Step k eliminates column pivotCol[k] with row order[k]; the dependent rows follow in order.
	order              []int32
	pivotCol           []int32
	pivot              []float64
	upper              rowStore // what is left of each row at its step, without the pivot
	lower              rowStore // the earlier steps subtracted from each row, ascending
	free               []int32
	work               int // products that the factors took
	searchedWork       int // the same when the order was last searched for
	leastWork, updates int // the least work since the pattern changed, and the number of updates
	byCol              []float64
	byStep             []float64
	remembered         Matrix
	earlier            []float64 // room for Compare
}

type rowStore struct {
	start []int32
	index []int32
	value []float64
}

func (s *rowStore) row(k int) ([]int32, []float64) {
	from, to := s.start[k], s.start[k+1]
	return s.index[from:to], s.value[from:to]
}

// Rank is the number of independent rows.
func (f *LU) Rank() int { return f.rank }

// Independent lists the rows that were given a pivot, in the order of elimination.
func (f *LU) Independent() []int32 { return f.order[:f.rank] }

// PivotColumns lists the pivot of each independent row.
func (f *LU) PivotColumns() []int32 { return f.pivotCol }

// Pivots lists the value of each pivot.
func (f *LU) Pivots() []float64 { return f.pivot }

// Dependent lists the rows that follow from the independent ones.
func (f *LU) Dependent() []int32 { return f.order[f.rank:] }

// Nullity is the dimension of the kernel.
func (f *LU) Nullity() int { return len(f.free) }

// SmallestPivot shows by what margin the independent rows are independent.
func (f *LU) SmallestPivot() float64 {
	least := math.Inf(1)
	for _, p := range f.pivot {
		if p = math.Abs(p); p < least {
			least = p
		}
	}
	return least
}

// LargestRemainder shows by what margin the dependent rows are dependent.
func (f *LU) LargestRemainder() float64 { return MaxAbs(f.upper.value[f.upper.start[f.rank]:]) }

// Effort is about how many nanoseconds the factors take to renew.
func (f *LU) Effort() int {
	return 2*f.work + 15*(len(f.upper.index)+len(f.lower.index)) + 100*len(f.order)
}

// Costly reports whether factorising takes many times longer than solving.
func (f *LU) Costly() bool { return f.work > 4*(len(f.upper.index)+len(f.lower.index)+f.rank) }

// Matches reports whether the factors were made for this pattern and these rows.
func (f *LU) Matches(p *Pattern, skip []bool) bool {
	if f.pattern != p && (f.pattern == nil || !f.pattern.Equal(p)) {
		return false
	}
	f.pattern = p
	if len(skip) == 0 || len(f.skip) == 0 {
		return !slices.Contains(skip, true) && !slices.Contains(f.skip, true)
	}
	return slices.Equal(f.skip, skip)
}

// Update factorises m, reusing the last pivot order, and the fill too, as far as they stay sound.
func (f *LU) Update(m Matrix, rows Selection) {
	// An order found at a singular pose can be far worse than need be, and is tried again now and then.
	f.updates++
	bloated := f.updates%8 == 0 && f.work > 4*f.leastWork+8*len(m.Index)
	if rows.Queued > 0 || bloated || !(f.Matches(m.Pattern, rows.Skip) && f.replay(m, rows)) && !f.refit(m, rows) {
		f.Factor(m, rows)
	}
}

// Forget makes the next Update search afresh.
func (f *LU) Forget() { f.pattern = nil }

// replay repeats the recorded elimination on new values, without searching or allocating.
func (f *LU) replay(m Matrix, rows Selection) bool {
	if f.rank == len(f.order) && slices.Equal(f.values, m.Value) && f.SmallestPivot() > rows.Tolerance {
		return true
	}
	// Looser than a fresh choice, so that small moves do not cause a new search.
	slack, tolerance := pivotThreshold/8, rows.Tolerance
	if rows.Symmetric {
		slack = 0
	}
	work := f.byCol
	clear(work)
	f.values = f.values[:0] // a replay that fails leaves no step as it was
	for k, row := range f.order {
		for at := m.Start[row]; at < m.Start[row+1]; at++ {
			work[m.Index[at]] = m.Value[at]
		}
		steps, multipliers := f.lower.row(k)
		for i, step := range steps {
			col := f.pivotCol[step]
			multiplier := work[col] / f.pivot[step]
			work[col], multipliers[i] = 0, multiplier
			if multiplier != 0 {
				cols, values := f.upper.row(int(step))
				for j, c := range cols {
					work[c] -= multiplier * values[j]
				}
			}
		}
		most := 0.0
		cols, values := f.upper.row(k)
		for j, c := range cols {
			values[j], work[c] = work[c], 0
			if size := math.Abs(values[j]); size > most {
				most = size
			}
		}
		if k >= f.rank {
			if most > tolerance {
				return false
			}
			continue
		}
		pivot := work[f.pivotCol[k]]
		size := math.Abs(pivot)
		// A pivot that has dwindled should wait for the others. One that damping alone holds up already does.
		dwindled := size < firstFloor/32 && size < 0.01*math.Abs(f.pivot[k]) && !(rows.Symmetric && math.Abs(f.pivot[k]) < firstFloor/32)
		if !(size > tolerance && size >= slack*most) || dwindled {
			return false
		}
		f.pivot[k], work[f.pivotCol[k]] = pivot, 0
	}
	f.values = append(f.values, m.Value...)
	return true
}

// Solve finds an x with Ax = b on the independent rows; columns without a pivot get zero.
func (f *LU) Solve(x, b []float64) {
	y := f.byStep
	start, index, value := f.lower.start, f.lower.index, f.lower.value
	for k, row := range f.order[:f.rank] {
		sum := b[row]
		for at := start[k]; at < start[k+1]; at++ {
			sum -= value[at] * y[index[at]]
		}
		y[k] = sum
	}
	for _, c := range f.free {
		x[c] = 0
	}
	f.substitute(x)
}

func (f *LU) substitute(x []float64) {
	start, index, value := f.upper.start, f.upper.index, f.upper.value
	for k := f.rank - 1; k >= 0; k-- {
		sum := f.byStep[k]
		for at := start[k]; at < start[k+1]; at++ {
			sum -= value[at] * x[index[at]]
		}
		x[f.pivotCol[k]] = sum / f.pivot[k]
	}
}

// Kernel writes vector i of a basis of the kernel to x.
func (f *LU) Kernel(x []float64, i int) {
	clear(x)
	clear(f.byStep)
	x[f.free[i]] = 1
	f.substitute(x)
}

// extend writes to x the vector of the kernel that has these values in the free columns.
func (f *LU) extend(x, values []float64) {
	clear(f.byStep)
	for i, c := range f.free {
		x[c] = values[i]
	}
	f.substitute(x)
}

// gather is the transpose of extend. It leaves in byStep the multiples of the upper rows that it took from b.
func (f *LU) gather(values, b []float64) {
	rest := f.byCol
	copy(rest, b)
	start, index, value := f.upper.start, f.upper.index, f.upper.value
	for k, c := range f.pivotCol {
		if f.byStep[k] = rest[c] / f.pivot[k]; rest[c] != 0 {
			for at, by := start[k], f.byStep[k]; at < start[k+1]; at++ {
				rest[index[at]] -= by * value[at]
			}
		}
	}
	for i := range values {
		values[i] = rest[f.free[i]]
	}
}

// Dependency returns the combination of rows that vanishes and holds dependent
// row i once. Coefficients below noise times the largest are left out.
func (f *LU) Dependency(i int, noise float64) Vector[float64] {
	weight := f.byStep
	clear(weight)
	weight[f.rank+i] = 1
	f.undoSteps(f.rank + i + 1)
	floor := noise * MaxAbs(weight)
	var v Vector[float64]
	for k, w := range weight {
		if math.Abs(w) > floor || k == f.rank+i {
			v = append(v, Entry[float64]{f.order[k], w})
		}
	}
	return v.Sorted()
}

// Express writes b as a combination of the independent rows, as far as its pivot columns go.
func (f *LU) Express(weights, b []float64) {
	f.gather(nil, b)
	f.undoSteps(f.rank)
	clear(weights)
	for k, row := range f.Independent() {
		weights[row] = f.byStep[k]
	}
}

// Combination writes the weights, by row, of the combination that vanishes and holds each dependent row so many times.
func (f *LU) Combination(weights, times []float64) {
	clear(f.byStep)
	copy(f.byStep[f.rank:], times)
	f.undoSteps(len(f.order))
	clear(weights)
	for k, row := range f.order {
		weights[row] = f.byStep[k]
	}
}

// undoSteps turns the first weights in byStep from those of the eliminated rows into those of the matrix's own.
func (f *LU) undoSteps(count int) {
	weight := f.byStep
	for k := count - 1; k >= 0; k-- {
		if w := weight[k]; w != 0 {
			steps, multipliers := f.lower.row(k)
			for j, step := range steps {
				weight[step] -= multipliers[j] * w
			}
		}
	}
}

func (f *LU) stopped() bool {
	if f.Stop == nil {
		return false
	}
	select {
	case <-f.Stop:
		return true
	default:
		return false
	}
}

// begin starts new factors of m from so many steps of the old ones.
func (f *LU) begin(m Matrix, rows Selection, steps int) {
	if !f.Matches(m.Pattern, rows.Skip) {
		f.leastWork = math.MaxInt32
	}
	f.pattern, f.skip, f.rank, f.work = m.Pattern, append(f.skip[:0], rows.Skip...), steps, 0
	f.values = append(f.values[:0], m.Value...)
	room := m.Rows() - steps
	f.order, f.pivotCol, f.pivot = grow(f.order[:steps], room), grow(f.pivotCol[:steps], room), grow(f.pivot[:steps], room)
	f.lower.truncate(steps, room+3, 0)
	f.upper.truncate(steps, room+1, len(m.Index)-int(m.Start[steps]))
	for _, step := range f.lower.index {
		f.work += int(f.upper.start[step+1] - f.upper.start[step])
	}
}

// truncate keeps the first rows, and makes room for more.
func (s *rowStore) truncate(rows, moreRows, moreEntries int) {
	if rows == 0 {
		s.start = append(s.start[:0], 0)
	}
	end := s.start[rows]
	s.start, s.index, s.value = grow(s.start[:rows+1], moreRows), grow(s.index[:end], moreEntries), grow(s.value[:end], moreEntries)
}

// close lists the columns that got no pivot. Factors cut short are not used again.
func (f *LU) close() {
	f.byCol, f.byStep, f.free = zeroed(f.byCol, f.pattern.Cols), resize(f.byStep, len(f.order)), f.free[:0]
	for _, c := range f.pivotCol {
		f.byCol[c] = 1
	}
	for c, pivoted := range f.byCol {
		if pivoted == 0 {
			f.free = append(f.free, int32(c))
		}
	}
	if f.leastWork = min(f.leastWork, f.work); f.stopped() {
		f.pattern = nil
	}
}
