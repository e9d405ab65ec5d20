package sparse

import "math"

// Reversal is how the pivots of two matrices differ in sign.
type Reversal uint8

// The reversals, from least to most telling.
const (
	NoReversal Reversal = iota
	// Some pivot has the other sign. That may only be the choice of its column.
	PivotReversed
	// All that is left of some row at its step has passed through zero.
	RowReversed
)

// Remember keeps the values of m, for [LU.Change] and [LU.Compare].
func (f *LU) Remember(m Matrix) {
	f.remembered = Matrix{m.Pattern, append(f.remembered.Value[:0], m.Value[:len(m.Index)]...)}
}

// Change is the most that an entry of m differs from the remembered one.
func (f *LU) Change(m Matrix) (most float64) {
	for i, old := range f.remembered.Value {
		if change := math.Abs(m.Value[i] - old); change > most {
			most = change
		}
	}
	return most
}

// Compare eliminates the remembered values of the factorised matrix with the same pivots. Where
// a block's determinant has changed sign since, so has a pivot. Unlike the sign of the
// whole determinant, this also sees two blocks that change together.
func (f *LU) Compare() (worst Reversal) {
	const (
		signless = 1e-7 // a pivot that starts at zero has no sign to keep
		// After a reversed pivot, a later row may reverse by way of infinity.
		throughZero = 1.5
	)
	earlier := f.remembered
	f.earlier = resize(f.earlier, len(f.upper.index))
	work, pivots := f.byCol, f.byStep
	clear(work)
	for k, row := range f.Independent() {
		for at := earlier.Start[row]; at < earlier.Start[row+1]; at++ {
			work[earlier.Index[at]] = earlier.Value[at]
		}
		steps, _ := f.lower.row(k)
		for _, step := range steps {
			col := f.pivotCol[step]
			if multiplier := work[col] / pivots[step]; work[col] != 0 {
				for at := f.upper.start[step]; at < f.upper.start[step+1]; at++ {
					work[f.upper.index[at]] -= multiplier * f.earlier[at]
				}
			}
			work[col] = 0
		}
		pivots[k], work[f.pivotCol[k]] = work[f.pivotCol[k]], 0
		before, now, agreement := pivots[k]*pivots[k], f.pivot[k]*f.pivot[k], pivots[k]*f.pivot[k]
		for at := f.upper.start[k]; at < f.upper.start[k+1]; at++ {
			old, value := work[f.upper.index[at]], f.upper.value[at]
			f.earlier[at], work[f.upper.index[at]] = old, 0
			before, now, agreement = before+old*old, now+value*value, agreement+old*value
		}
		if pivots[k]*f.pivot[k] < 0 && math.Abs(pivots[k]) > signless {
			if worst = PivotReversed; agreement < 0 && math.Sqrt(before)+math.Sqrt(now) < throughZero {
				return RowReversed
			}
		}
	}
	return worst
}
