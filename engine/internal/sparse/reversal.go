package sparse

import "math"

// Reverses compares the factorised matrix with earlier values of it, under the same
// pivots. Where a block's determinant has changed sign between them, what is left of
// some row at its step points the other way. Unlike the sign of the whole determinant,
// this also sees two blocks that change together.
//
// A remainder can also reverse by way of infinity, after a pivot that suits only one of
// the two. Those that have travelled farther than within are passed over.
func (f *LU) Reverses(earlier Matrix, within float64) bool {
	const signless = 1e-7 // a remainder that starts at zero has no sign to keep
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
		if agreement < 0 && before > signless*signless && math.Sqrt(before)+math.Sqrt(now) < within {
			return true
		}
	}
	return false
}
