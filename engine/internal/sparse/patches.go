package sparse

import "slices"

// LocalDependencies finds dependencies among rows that lie close together, in wider patches for as
// long as more than a few of those wanted are missing. Each ends in another row, which it
// marks in last: so they are independent, and the matrix keeps its rank without the marked rows.
//
// An elimination of the whole matrix ties each dependent row to the same basis, and in a plate
// that is braced all over each of those dependencies runs through thousands of rows.
func LocalDependencies(p *Pattern, values []Residue, wanted, few int) (found []Vector[Residue], last []bool) {
	patch, exact := newPatch(p), NewExact(p.Cols, 0)
	last = make([]bool, p.Rows())
	for _, radius := range []int{1, 3, 9} {
		covered := make([]bool, p.Cols)
		for c := 0; c < p.Cols && len(found) < wanted; c++ {
			// The coordinates of one point have the same rows.
			if covered[c] || c > 0 && slices.Equal(patch.byColumn.Columns(c), patch.byColumn.Columns(c-1)) {
				continue
			}
			exact.clear()
			for _, row := range patch.around(int32(c), radius, covered) {
				if !exact.Add(row, p.Columns(int(row)), values[p.Start[row]:], none, int32(p.Cols)) && !last[row] {
					last[row], found = true, append(found, exact.dependency(int32(len(exact.steps)-1)))
				}
			}
		}
		if wanted-len(found) <= few {
			break
		}
	}
	return found, last
}

// patch gathers the rows near a column.
type patch struct {
	*Pattern
	byColumn *Pattern
	// byRarest lists each row under the column of it that has fewest rows, so that a hub's are not searched again and again.
	byRarest   *Pattern
	inside     []bool
	cols, rows []int32
}

func newPatch(p *Pattern) *patch {
	byColumn, rarest := p.Transposed(), Pattern{Cols: p.Cols, Start: make([]int32, 1, p.Rows()+1)}
	for i := range p.Rows() {
		if cols := p.Columns(i); len(cols) > 0 {
			rarest.Index = append(rarest.Index, slices.MinFunc(cols, func(a, b int32) int { return len(byColumn.Columns(int(a))) - len(byColumn.Columns(int(b))) }))
		}
		rarest.Start = append(rarest.Start, int32(len(rarest.Index)))
	}
	return &patch{Pattern: p, byColumn: byColumn, byRarest: rarest.Transposed(), inside: make([]bool, p.Cols)}
}

// around lists, ascending, the rows whose columns all lie within so many rows of a centre. It marks the inner half as covered.
func (p *patch) around(center int32, radius int, covered []bool) []int32 {
	// A column with more rows than a joint of a lattice has is a hub, from which a patch would spread everywhere.
	const hub, columnsPerRing = 32, 100
	room := columnsPerRing * radius
	p.cols, p.rows, p.inside[center] = append(p.cols[:0], center), p.rows[:0], true
	for ring, from := 1, 0; ring <= radius; ring++ {
		to := len(p.cols)
		for _, c := range p.cols[from:to] {
			if rows := p.byColumn.Columns(int(c)); len(rows) <= hub && len(p.cols) < room {
				p.spread(rows)
			}
		}
		for _, c := range p.cols[to:] {
			covered[c] = covered[c] || ring <= radius/2
		}
		from = to
	}
	for _, c := range p.cols {
		for _, row := range p.byRarest.Columns(int(c)) {
			if !slices.ContainsFunc(p.Columns(int(row)), func(c int32) bool { return !p.inside[c] }) {
				p.rows = append(p.rows, row)
			}
		}
	}
	for _, c := range p.cols {
		p.inside[c] = false
	}
	slices.Sort(p.rows)
	return p.rows
}

func (p *patch) spread(rows []int32) {
	for _, row := range rows {
		for _, c := range p.Columns(int(row)) {
			if !p.inside[c] {
				p.inside[c], p.cols = true, append(p.cols, c)
			}
		}
	}
}
