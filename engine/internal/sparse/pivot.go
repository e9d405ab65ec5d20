package sparse

import (
	"math"
	"slices"
)

const (
	// pivotThreshold is the least share of its row's largest entry that a pivot may have.
	pivotThreshold = 0.2
	// Rows smaller than a falling floor wait for the others. A small pivot taken
	// early would magnify rounding until a dependent row looked independent.
	firstFloor = 0.03
)

// search picks the next pivot among a few of the sparsest columns and rows. One
// that offers none is set aside until an elimination touches it.
func (e *elimination) search() (row, col int32) {
	const candidates = 3
	row, col = none, none
	best, seen := math.MaxInt, 0
	for count := 1; count <= maxBucket && e.rowsBy.size > 0; count++ {
		for c := e.colsBy.head[count]; c != none && !e.symmetric; {
			next := e.colsBy.links[c].next
			if i, cost := e.bestInColumn(c); i == none {
				e.colsBy.file(c, 0)
			} else if seen++; cost < best {
				row, col, best = i, c, cost
			}
			if c = next; seen >= candidates || best <= (count-1)*(count-1) {
				return row, col
			}
		}
		for i := e.rowsBy.head[count]; i != none; {
			next := e.rowsBy.links[i].next
			if c, cost := e.bestInRow(i); c == none {
				e.rowsBy.file(i, 0)
			} else if seen++; cost < best {
				row, col, best = i, c, cost
			}
			if i = next; seen >= candidates || best <= count*(count-1) {
				return row, col
			}
		}
		if best <= count*count {
			break
		}
	}
	return row, col
}

// bestInColumn returns the shortest row in which column c makes a sound pivot.
func (e *elimination) bestInColumn(c int32) (row int32, cost int) {
	// Among long rows only a few are tried; the search by rows finds what this misses.
	// The rows that close a long ring run through every column, and would be measured for each.
	const tries, overlong = 3, 512
	rows, shortest := e.liveRows(c), int32(0)
	for range tries {
		length := int32(overlong)
		for _, i := range rows {
			if l := e.rows[i].length; l > shortest && l < length && i < e.queuedFrom {
				length = l
			}
		}
		bestShare, tried := 0.0, 0
		for _, i := range rows {
			if e.rows[i].length == length && length < overlong && i < e.queuedFrom && tried < tries {
				if share := e.share(i, c); share > bestShare {
					row, bestShare = i, share
				}
				tried++
			}
		}
		if bestShare >= pivotThreshold {
			return row, int(length-1) * int(e.colCount[c]-1)
		} else if shortest = length; tried == 0 {
			break
		}
	}
	return none, 0
}

// share is the size of an entry against the largest in its row; zero if the row must wait.
func (e *elimination) share(i, c int32) float64 {
	cols, values := e.row(i)
	most, size := 0.0, 0.0
	for j, v := range values {
		if v = math.Abs(v); v > most {
			most = v
		}
		if cols[j] == c {
			size = v
		}
	}
	if most <= e.floor {
		return 0
	}
	return size / most
}

func (e *elimination) bestInRow(i int32) (col int32, cost int) {
	cols, values := e.row(i)
	most := e.size(i)
	if !(most > e.floor) || math.IsInf(most, 1) {
		return none, 0
	} else if e.symmetric {
		return i, 0
	}
	col = none
	bestSize := 0.0
	for j, c := range cols {
		size := math.Abs(values[j])
		if size >= pivotThreshold*most && (col == none || e.colCount[c] < e.colCount[col] || e.colCount[c] == e.colCount[col] && size > bestSize) {
			col, bestSize = c, size
		}
	}
	return col, (len(cols) - 1) * int(e.colCount[col]-1)
}

// size is the largest pivot that a row offers.
func (e *elimination) size(i int32) float64 {
	cols, values := e.row(i)
	most := MaxAbs(values)
	if !e.symmetric {
		return most
	}
	// A diagonal pivot adds at most most²/pivot to any entry, so a row that is small all over need not wait.
	pivot := MaxAbs(values[slices.Index(cols, i):][:1])
	if pivot > e.tolerance && most < 1 {
		return pivot / (most * most)
	}
	return pivot
}

// noteGrowth lowers the floor when many small rows swell while they wait. They are
// then small by nature, as in a lift that is nearly shut, and would fill the matrix.
func (e *elimination) noteGrowth(i int32) {
	const long, many = 16, 32
	if e.symmetric || i >= e.queuedFrom || e.rows[i].length < long {
		return
	}
	if size := e.size(i); size <= e.floor && size > 2*e.tolerance {
		if e.swollen++; e.swollen >= many {
			e.floor, e.swollen = size/2, 0
			e.reopen()
		}
	}
}

// reopen files the rows that were set aside, and returns their largest entry.
func (e *elimination) reopen() (most float64) {
	for i := range e.queuedFrom {
		if !e.done[i] {
			if size := e.size(i); !math.IsInf(size, 1) {
				most = max(most, size)
				e.fileRow(i)
			}
		}
	}
	return most
}
