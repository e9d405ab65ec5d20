package sparse

import (
	"cmp"
	"slices"
	"sync"
)

// span locates one row or column in a pool.
type span struct{ at, length, room int32 }

type multiple struct {
	row, step int32
	value     float64
}

// elimination is the shrinking matrix of a right-looking LU with Markowitz's
// pivot order. Zeros keep their places, so that the fill suits any later values.
type elimination struct {
	rows, cols []span
	rowCols    []int32
	rowValues  []float64
	colRows    []int32 // may still list rows that are done
	colCount   []int32
	done       []bool
	rowsBy     buckets
	colsBy     buckets
	where      []int32 // by column: one more than its place in the pivot row
	met        []bool  // by place in the pivot row
	multiples  []multiple
	stepOf     []int32
	queuedFrom int32
	rowsLeft   int
	symmetric  bool
	tolerance  float64
	swollen    int // times that a waiting row has grown since the floor last fell
	floor      float64
}

var eliminations = sync.Pool{New: func() any { return new(elimination) }}

// Factor factorises the selected rows of m, choosing pivots for sparsity and size.
func (f *LU) Factor(m Matrix, rows Selection) {
	e := eliminations.Get().(*elimination)
	defer eliminations.Put(e)
	e.load(m, rows)
	f.begin(m, rows, 0)
	for e.floor = max(firstFloor, rows.Tolerance); !f.stopped(); {
		if row, col := e.search(); row != none && rows.Queued == 0 && !rows.Symmetric && e.dense(row, col) {
			e.handOver(f, m, rows.Tolerance)
			return
		} else if row != none && e.putsOffHub(row) {
			continue
		} else if row != none {
			e.eliminate(f, row, col)
		} else if most := e.reopen(); most > rows.Tolerance {
			e.floor = max(most/32, rows.Tolerance)
		} else {
			break
		}
	}
	e.floor = rows.Margin
	for row := e.queuedFrom; int(row) < m.Rows() && !f.stopped(); row++ {
		if e.done[row] {
			continue
		}
		if col, _ := e.bestInRow(row); col != none {
			e.eliminate(f, row, col)
		} else {
			e.retire(row)
		}
	}
	for i := range e.queuedFrom {
		if !e.done[i] {
			f.record(e, i)
		}
	}
	e.sortMultiples(f)
	f.close()
	if f.searchedWork = f.work; rows.Queued > 0 {
		f.pattern = nil
	}
}

// dense reports whether even the best pivot's column fills half of what is left, so that the order no longer matters.
func (e *elimination) dense(row, col int32) bool {
	const minLength = 16
	return e.colCount[col] >= minLength && e.rows[row].length >= minLength && 2*int(e.colCount[col]) > e.rowsLeft
}

// handOver eliminates the remaining rows one at a time, shortest first.
func (e *elimination) handOver(f *LU, m Matrix, tolerance float64) {
	e.sortMultiples(f)
	w := rowwises.Get().(*rowwise)
	defer w.release()
	w.start(f, m)
	for i, done := range e.done {
		if !done {
			w.postponed = append(w.postponed, int32(i))
		}
	}
	slices.SortStableFunc(w.postponed, func(a, b int32) int { return cmp.Compare(e.rows[a].length, e.rows[b].length) })
	w.finish(tolerance)
	f.searchedWork = f.work
}

func (e *elimination) load(m Matrix, rows Selection) {
	entries := len(m.Index)
	e.rows, e.cols = resize(e.rows, m.Rows()), resize(e.cols, m.Cols)
	e.rowCols = append(grow(e.rowCols[:0], entries*3/2), m.Index...)
	e.rowValues = append(grow(e.rowValues[:0], entries*3/2), m.Value[:entries]...)
	e.colCount, e.where, e.done = zeroed(e.colCount, m.Cols), zeroed(e.where, m.Cols), zeroed(e.done, m.Rows())
	e.multiples, e.queuedFrom = grow(e.multiples[:0], entries/2), int32(m.Rows()-rows.Queued)
	copy(e.done, rows.Skip)
	e.rowsLeft, e.swollen, e.symmetric, e.tolerance = 0, 0, rows.Symmetric, rows.Tolerance
	e.rowsBy.reset(m.Rows())
	e.colsBy.reset(m.Cols)
	for i := range e.rows {
		length := m.Start[i+1] - m.Start[i]
		if e.rows[i] = (span{m.Start[i], length, length}); !e.done[i] {
			e.rowsLeft++
			e.fileRow(int32(i))
			for _, c := range m.Columns(i) {
				e.colCount[c]++
			}
		}
	}
	used := int32(0)
	for c, count := range e.colCount {
		e.cols[c] = span{used, 0, count + 1}
		used += count + 1
		e.colsBy.file(int32(c), count)
	}
	e.colRows = grow(e.colRows[:0], int(used)*3/2)[:used]
	for i := range e.rows {
		if !e.done[i] {
			for _, c := range m.Columns(i) {
				col := &e.cols[c]
				e.colRows[col.at+col.length] = int32(i)
				col.length++
			}
		}
	}
}

func (e *elimination) row(i int32) ([]int32, []float64) {
	r := e.rows[i]
	return e.rowCols[r.at : r.at+r.length], e.rowValues[r.at : r.at+r.length]
}

func (e *elimination) fileRow(i int32) {
	if i < e.queuedFrom {
		e.rowsBy.file(i, e.rows[i].length)
	}
}

// liveRows drops the finished rows from a column, and returns the rest.
func (e *elimination) liveRows(c int32) []int32 {
	col := &e.cols[c]
	rows := e.colRows[col.at : col.at+col.length]
	if col.length != e.colCount[c] {
		kept := rows[:0]
		for _, i := range rows {
			if !e.done[i] {
				kept = append(kept, i)
			}
		}
		rows, col.length = kept, int32(len(kept))
	}
	return rows
}

func (e *elimination) retire(i int32) {
	e.done[i] = true
	e.rowsLeft--
	e.rowsBy.file(i, 0)
	cols, _ := e.row(i)
	for _, c := range cols {
		e.colCount[c]--
	}
}

// take removes column c from row i, and returns its value.
func (e *elimination) take(i, c int32) float64 {
	cols, values := e.row(i)
	j, last := 0, len(cols)-1
	for cols[j] != c {
		j++
	}
	value := values[j]
	cols[j], values[j] = cols[last], values[last]
	e.rows[i].length--
	return value
}

func (e *elimination) eliminate(f *LU, row, col int32) {
	e.retire(row)
	pivot := e.take(row, col)
	f.record(e, row)
	f.pivotCol, f.pivot = append(f.pivotCol, col), append(f.pivot, pivot)
	cols, values := f.upper.row(f.rank)
	if below := e.liveRows(col); len(below) > 0 {
		for j, c := range cols {
			e.where[c] = int32(j + 1)
		}
		e.met = zeroed(e.met, len(cols))
		e.multiples = grow(e.multiples, len(below))
		for _, i := range below {
			multiplier := e.take(i, col) / pivot
			e.multiples = append(e.multiples, multiple{i, int32(f.rank), multiplier})
			room := e.rows[i].room
			if e.subtract(i, multiplier, cols, values); e.rows[i].room > room {
				e.noteGrowth(i)
			}
			e.fileRow(i)
		}
		f.work += len(below) * len(cols)
	}
	e.colCount[col], e.cols[col].length = 0, 0
	e.colsBy.file(col, 0)
	for _, c := range cols {
		e.where[c] = 0
		e.colsBy.file(c, e.colCount[c])
	}
	f.rank++
}

func (f *LU) record(e *elimination, row int32) {
	cols, values := e.row(row)
	f.order = append(f.order, row)
	f.upper.index = append(grow(f.upper.index, len(cols)), cols...)
	f.upper.value = append(grow(f.upper.value, len(cols)), values...)
	f.upper.start = append(f.upper.start, int32(len(f.upper.index)))
}

// subtract takes a multiple of the pivot row from row i.
func (e *elimination) subtract(i int32, multiplier float64, pivotCols []int32, pivotValues []float64) {
	cols, values := e.row(i)
	fill := int32(len(pivotCols))
	where, met := e.where, e.met
	for j, c := range cols {
		if at := where[c]; at != 0 {
			values[j] -= multiplier * pivotValues[at-1]
			met[at-1] = true
			fill--
		}
	}
	if fill > 0 {
		r := &e.rows[i]
		if r.length+fill > r.room {
			r.at, r.room = int32(len(e.rowCols)), (r.length+fill)*3/2+2
			e.rowCols = append(grow(e.rowCols, int(r.room)), cols...)[:r.at+r.room]
			e.rowValues = append(grow(e.rowValues, int(r.room)), values...)[:r.at+r.room]
		}
		for j, c := range pivotCols {
			if !met[j] {
				e.rowCols[r.at+r.length], e.rowValues[r.at+r.length] = c, -multiplier*pivotValues[j]
				r.length++
				e.addToColumn(c, i)
			}
		}
	}
	clear(met)
}

func (e *elimination) addToColumn(c, row int32) {
	col := &e.cols[c]
	if col.length == col.room {
		if rows := e.liveRows(c); 4*col.length > 3*col.room {
			col.at, col.room = int32(len(e.colRows)), 2*col.room
			e.colRows = append(grow(e.colRows, int(col.room)), rows...)[:col.at+col.room]
		}
	}
	e.colRows[col.at+col.length] = row
	col.length++
	e.colCount[c]++
}

// sortMultiples stores the multipliers of the recorded rows, by row.
func (e *elimination) sortMultiples(f *LU) {
	steps := len(f.order)
	e.stepOf = resize(e.stepOf, len(e.rows))
	for i := range e.stepOf {
		e.stepOf[i] = int32(steps) // the other rows go to a step that nothing reads
	}
	for k, row := range f.order {
		e.stepOf[row] = int32(k)
	}
	start := zeroed(f.lower.start, steps+3)
	for _, m := range e.multiples {
		start[e.stepOf[m.row]+2]++
	}
	for k := 2; k < len(start); k++ {
		start[k] += start[k-1]
	}
	f.lower = rowStore{start, resize(f.lower.index, len(e.multiples)), resize(f.lower.value, len(e.multiples))}
	for _, m := range e.multiples {
		at := &start[e.stepOf[m.row]+1]
		f.lower.index[*at], f.lower.value[*at] = m.step, m.value
		*at++
	}
	f.lower = rowStore{start[:steps+1], f.lower.index[:start[steps]], f.lower.value[:start[steps]]}
}
