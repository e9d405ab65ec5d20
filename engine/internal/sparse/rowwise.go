package sparse

import (
	"math"
	"slices"
	"sync"
)

// rowwise extends factors a row at a time, in an order that is given. With no
// search and a dense work vector it is several times faster than an elimination,
// so it takes over where the order is known or no longer matters.
type rowwise struct {
	*LU
	matrix    Matrix
	stepOf    []int32 // by column: one more than the step that eliminates it
	listed    []bool
	touched   []int32
	pending   stepHeap
	plan      []planned
	postponed []int32
}

// planned is a row and the pivot that it had before, or none.
type planned struct{ row, col int32 }

var rowwises = sync.Pool{New: func() any { return new(rowwise) }}

func (w *rowwise) start(f *LU, m Matrix) {
	w.LU, w.matrix, w.postponed = f, m, w.postponed[:0]
	w.stepOf, w.listed, f.byCol = zeroed(w.stepOf, m.Cols), zeroed(w.listed, m.Cols), zeroed(f.byCol, m.Cols)
	for k, c := range f.pivotCol {
		w.stepOf[c] = int32(k + 1)
	}
}

func (w *rowwise) release() {
	w.LU, w.matrix = nil, Matrix{}
	rowwises.Put(w)
}

// refit factorises a matrix that differs from the last by its values or a few
// rows, in the last order. It gives up if that order no longer keeps the fill low.
func (f *LU) refit(m Matrix, rows Selection) bool {
	const minRows = 100 // below this a fresh search costs as little
	if f.pattern == nil || rows.Symmetric || m.Rows() < minRows || m.Cols < f.pattern.Cols {
		return false
	}
	w := rowwises.Get().(*rowwise)
	defer w.release()
	unchanged, similar := w.replan(f, m, rows)
	if !similar {
		return false
	}
	limit := 2*f.searchedWork + 8*len(m.Index)
	f.begin(m, rows, unchanged)
	w.start(f, m)
	for k, p := range w.plan[:unchanged] {
		f.order[k] = p.row
	}
	for i, p := range w.plan[unchanged:] {
		if w.add(p, firstFloor, rows.Tolerance); f.work > limit || i%256 == 0 && f.stopped() {
			return false
		}
	}
	if len(w.postponed) > m.Rows()/20+8 {
		return false
	}
	w.finish(rows.Tolerance)
	return f.work <= limit
}

// replan carries the old order over to the rows that the two patterns begin and end with
// alike. It returns how many of the first steps stand as they are, and whether most rows have a place.
func (w *rowwise) replan(f *LU, m Matrix, rows Selection) (unchanged int, similar bool) {
	now := m.Pattern
	old, same := f.pattern, min(f.pattern.Rows(), now.Rows())
	head, tail := same, 0
	if old != now {
		for head = 0; head < same && slices.Equal(old.Columns(head), now.Columns(head)); {
			head++
		}
		for head+tail < same && slices.Equal(old.Columns(old.Rows()-1-tail), now.Columns(now.Rows()-1-tail)) {
			tail++
		}
	}
	w.plan, w.listed = grow(w.plan[:0], now.Rows()), zeroed(w.listed, now.Rows())
	copy(w.listed, rows.Skip)
	for k, row := range f.order {
		from, to := old.Start[row], old.Start[row+1]
		if int(row) >= old.Rows()-tail {
			row += int32(now.Rows() - old.Rows())
		} else if int(row) >= head {
			continue
		}
		if p := (planned{row, none}); !w.listed[row] {
			if k < f.rank {
				p.col = f.pivotCol[k]
				if unchanged == k && len(f.values) > 0 && math.Abs(f.pivot[k]) > firstFloor/8 && slices.Equal(f.values[from:to], m.Value[now.Start[row]:now.Start[row+1]]) {
					unchanged++
				}
			}
			w.plan, w.listed[row] = append(w.plan, p), true
		}
	}
	known := len(w.plan)
	for row, listed := range w.listed {
		if !listed {
			w.plan = append(w.plan, planned{int32(row), none})
		}
	}
	return unchanged, len(w.plan)-known <= known/20
}

func (w *rowwise) touch(c int32) {
	if w.listed[c] = true; w.stepOf[c] != 0 {
		w.pending.push(w.stepOf[c] - 1)
	} else {
		w.touched = append(w.touched, c)
	}
}

// reduce subtracts the steps so far from a row. It leaves the rest in byCol, at
// the touched columns, and the multipliers at the end of lower.
func (w *rowwise) reduce(row int32) (most float64) {
	m, work, listed := w.matrix, w.byCol, w.listed
	for at := m.Start[row]; at < m.Start[row+1]; at++ {
		work[m.Index[at]] = m.Value[at]
		w.touch(m.Index[at])
	}
	for len(w.pending) > 0 {
		step := w.pending.pop()
		col := w.pivotCol[step]
		multiplier := work[col] / w.pivot[step]
		work[col], listed[col] = 0, false
		w.lower.index, w.lower.value = append(grow(w.lower.index, 1), step), append(grow(w.lower.value, 1), multiplier)
		cols, values := w.upper.row(int(step))
		for j, c := range cols {
			if work[c] -= multiplier * values[j]; !listed[c] {
				w.touch(c)
			}
		}
		w.work += len(cols)
	}
	for _, c := range w.touched {
		if size := math.Abs(work[c]); size > most {
			most = size
		}
	}
	return most
}

// keep stores the reduced row as the next step, without its pivot column.
func (w *rowwise) keep(row, pivot int32) {
	w.upper.index, w.upper.value = grow(w.upper.index, len(w.touched)), grow(w.upper.value, len(w.touched))
	for _, c := range w.touched {
		if c != pivot {
			w.upper.index, w.upper.value = append(w.upper.index, c), append(w.upper.value, w.byCol[c])
		}
	}
	w.order = append(w.order, row)
	w.upper.start, w.lower.start = append(w.upper.start, int32(len(w.upper.index))), append(w.lower.start, int32(len(w.lower.index)))
	w.drop()
}

func (w *rowwise) drop() {
	for _, c := range w.touched {
		w.byCol[c], w.listed[c] = 0, false
	}
	kept := w.lower.start[len(w.lower.start)-1]
	w.touched, w.lower.index, w.lower.value = w.touched[:0], w.lower.index[:kept], w.lower.value[:kept]
}

// add gives a row its pivot, or postpones it if it is small, and returns its size.
func (w *rowwise) add(p planned, floor, tolerance float64) float64 {
	most := w.reduce(p.row)
	if !(most > max(floor, tolerance)) || math.IsInf(most, 1) {
		w.postponed = append(w.postponed, p.row)
		w.drop()
		return most
	}
	if p.col == none || math.Abs(w.byCol[p.col]) < pivotThreshold/2*most {
		p.col = w.touched[slices.IndexFunc(w.touched, func(c int32) bool { return math.Abs(w.byCol[c]) == most })]
	}
	w.pivotCol, w.pivot = append(w.pivotCol, p.col), append(w.pivot, w.byCol[p.col])
	w.rank++
	w.stepOf[p.col] = int32(w.rank)
	w.keep(p.row, p.col)
	return 0
}

// finish takes the postponed rows, larger ones first, and records those that are left as dependent.
func (w *rowwise) finish(tolerance float64) {
	for floor := firstFloor; len(w.postponed) > 0 && !w.stopped(); {
		rows, most, rank := w.postponed, 0.0, w.rank
		w.postponed = w.postponed[:0]
		for _, row := range rows {
			if size := w.add(planned{row, none}, floor, tolerance); size > most && !math.IsInf(size, 1) {
				most = size
			}
		}
		if most <= tolerance && rank == w.rank {
			break
		}
		floor = min(floor, most/32)
	}
	for _, row := range w.postponed {
		w.reduce(row)
		w.keep(row, none)
	}
	w.close()
}
