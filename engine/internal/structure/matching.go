// Package structure studies which equation involves which unknown, with no
// numbers: maximum matchings, the Dulmage–Mendelsohn decomposition, and the flow
// test for over-rigid parts.
package structure

import (
	"slices"

	"strut/engine/internal/sparse"
)

const unmatched = -1

// Matching pairs as many rows with columns of their own as can be.
type Matching struct {
	pattern      *sparse.Pattern
	colOf, rowOf []int32
}

// Match finds a maximum matching by augmenting paths, in phases that share
// their marks and look one step ahead (Pothen and Fan).
func Match(p *sparse.Pattern) *Matching { return MatchFrom(p, nil, nil) }

// MatchFrom is Match that starts from those of some pairs, such as the pivots of an LU, that are in the pattern.
func MatchFrom(p *sparse.Pattern, rows, cols []int32) *Matching {
	m := &Matching{p, slices.Repeat([]int32{unmatched}, p.Rows()), slices.Repeat([]int32{unmatched}, p.Cols)}
	for k, row := range rows {
		if slices.Contains(p.Columns(int(row)), cols[k]) {
			m.colOf[row], m.rowOf[cols[k]] = cols[k], row
		}
	}
	var waiting []int32
	for i, col := range m.colOf {
		if col == unmatched {
			waiting = append(waiting, int32(i))
		}
	}
	seen := make([]int32, p.Cols)
	for phase, progress := int32(1), true; progress; phase++ {
		left := waiting[:0]
		for _, row := range waiting {
			if !m.augment(row, seen, phase) {
				left = append(left, row)
			}
		}
		waiting, progress = left, len(left) < len(waiting)
	}
	return m
}

func (m *Matching) augment(row int32, seen []int32, phase int32) bool {
	cols := m.pattern.Columns(int(row))
	for _, c := range cols {
		if m.rowOf[c] == unmatched {
			m.colOf[row], m.rowOf[c] = c, row
			return true
		}
	}
	for i, c := range cols {
		if phase%2 == 0 { // alternating the direction keeps paths short
			c = cols[len(cols)-1-i]
		}
		if seen[c] != phase {
			if seen[c] = phase; m.augment(m.rowOf[c], seen, phase) {
				m.colOf[row], m.rowOf[c] = c, row
				return true
			}
		}
	}
	return false
}

// Underdetermined marks the columns that some maximum matching leaves out.
// Independent rows fix every other column.
func (m *Matching) Underdetermined() []bool {
	byColumn := m.pattern.Transposed()
	return spread(m.rowOf, m.colOf, func(c int32) []int32 { return byColumn.Columns(int(c)) })
}

// spread marks the vertices of one side that alternating paths reach from its unmatched ones.
func spread(mate, mateBack []int32, neighbours func(int32) []int32) []bool {
	marked := make([]bool, len(mate))
	var pending []int32
	for v, partner := range mate {
		if partner == unmatched {
			marked[v], pending = true, append(pending, int32(v))
		}
	}
	for len(pending) > 0 {
		v := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		for _, across := range neighbours(v) {
			if next := mateBack[across]; !marked[next] {
				marked[next], pending = true, append(pending, next)
			}
		}
	}
	return marked
}

// Decomposition divides the rows as Dulmage and Mendelsohn do.
type Decomposition struct {
	Over, Under []int32
	// Blocks are the irreducible square blocks of the rest, each after those that it needs.
	Blocks [][]int32
}

// Decompose returns the decomposition, which is the same for every maximum matching.
func (m *Matching) Decompose() Decomposition {
	over := spread(m.colOf, m.rowOf, func(row int32) []int32 { return m.pattern.Columns(int(row)) })
	under := m.Underdetermined()
	t := tarjan{Matching: m, low: make([]int32, len(m.colOf))}
	var d Decomposition
	for row, col := range m.colOf {
		if over[row] {
			d.Over, t.low[row] = append(d.Over, int32(row)), placed
		} else if under[col] {
			d.Under, t.low[row] = append(d.Under, int32(row)), placed
		}
	}
	for row := range t.low {
		if t.low[row] == 0 {
			t.visit(int32(row))
		}
	}
	d.Blocks = t.blocks
	return d
}

const placed = 1<<31 - 1

// tarjan finds strong components in a repeatable order, which gonum's map-based graphs do not give.
type tarjan struct {
	*Matching
	low, stack []int32
	blocks     [][]int32
}

func (t *tarjan) visit(row int32) {
	t.stack = append(t.stack, row)
	depth := int32(len(t.stack))
	t.low[row] = depth
	for _, c := range t.pattern.Columns(int(row)) {
		next := t.rowOf[c]
		if t.low[next] == 0 {
			t.visit(next)
		}
		t.low[row] = min(t.low[row], t.low[next])
	}
	if t.low[row] == depth {
		block := append([]int32(nil), t.stack[depth-1:]...)
		for _, member := range block {
			t.low[member] = placed
		}
		t.stack, t.blocks = t.stack[:depth-1], append(t.blocks, block)
	}
}
