package plan

import (
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"

	"strut/engine/internal/solve"
	"strut/engine/internal/sparse"
	"strut/engine/internal/structure"
)

// nearby is the number of open facts, nearest to what is known, among which a block is looked for first.
const nearby = 96

// part is a connected set of facts that a frame has not settled, nearest to what it knows first.
type part struct {
	facts    []*fact
	unknowns []object
}

// openPart gathers the part around an unknown. If within is not nil, it leaves out the drawn points that are not in it.
func (b *builder) openPart(f *frame, start object, within map[object]bool) *part {
	outside := func(o object) bool { return within != nil && b.is(o, point) && b.thing(o).refs != nil && !within[o] }
	spread := func(p *part) *part {
		taken, met := map[*fact]bool{}, map[object]bool{}
		take := func(t *fact) {
			taken[t] = true
			b.spend(poseCost)
			for _, o := range t.on {
				if !met[o] && !b.knows(f, o) {
					met[o], p.unknowns = true, append(p.unknowns, o)
				}
			}
		}
		for _, o := range p.unknowns {
			met[o] = true
		}
		for _, t := range p.facts {
			take(t)
		}
		for i := 0; i < len(p.unknowns); i++ {
			for _, t := range slices.Concat(b.thing(p.unknowns[i]).facts, b.thing(p.unknowns[i]).lying) {
				if !taken[t] && b.rows(t) > 0 && b.usable(f, t) && !slices.ContainsFunc(t.on, outside) && (t.kind != pin || f == b.root) {
					p.facts = append(p.facts, t)
					take(t)
				}
			}
		}
		return p
	}
	whole := spread(&part{unknowns: []object{start}})
	frontier := slices.DeleteFunc(slices.Clone(whole.facts), func(t *fact) bool {
		return !slices.ContainsFunc(t.on, func(o object) bool { return (b.is(o, point) || b.is(o, rail)) && b.knows(f, o) })
	})
	if len(frontier) == 0 {
		return whole
	}
	return spread(&part{facts: frontier})
}

// system is some facts as equations in their unknown operands. It is immutable.
type system struct {
	sparse.Pattern
	facts    []*fact
	height   []int    // of each fact, in rows
	operands [][]int  // of each fact, as indices in objects
	objects  []object // the unknowns, then the rest
	sorts    []sort   // of the unknowns
	column   []int32  // the first of each unknown
	drawn    values   // of the unknowns
}

func (b *builder) newSystem(f *frame, facts []*fact) *system {
	s, index := &system{facts: facts, Pattern: sparse.Pattern{Start: []int32{0}}}, map[object]int{}
	for _, known := range []bool{false, true} {
		for _, t := range facts {
			for _, o := range t.on {
				if _, listed := index[o]; listed || b.knows(f, o) != known {
					continue
				}
				if index[o], s.objects = len(s.objects), append(s.objects, o); !known {
					s.sorts, s.column, s.drawn = append(s.sorts, b.thing(o).sort), append(s.column, int32(s.Cols)), append(s.drawn, b.drawn(o))
					s.Cols += s.width(index[o])
				}
			}
		}
	}
	for _, t := range facts {
		var operands []int
		var columns []int32
		for _, o := range t.on {
			if i := index[o]; i < len(s.sorts) && !slices.Contains(operands, i) {
				for axis := range s.width(i) {
					columns = append(columns, s.column[i]+int32(axis))
				}
			}
			operands = append(operands, index[o])
		}
		s.operands, s.height = append(s.operands, operands), append(s.height, b.rows(t))
		for range b.rows(t) {
			s.Index = append(s.Index, columns...)
			s.Start = append(s.Start, int32(len(s.Index)))
		}
	}
	return s
}

func (s *system) width(unknown int) int {
	if s.sorts[unknown] == point {
		return 2
	}
	return 1
}

// shift moves an unknown along one of its columns.
func (s *system) shift(unknown int, from complex128, axis int, by float64) complex128 {
	switch {
	case s.sorts[unknown] == direction:
		return from * cmplx.Rect(1, by)
	case axis == 1:
		return from + complex(0, by)
	}
	return from + number(by)
}

// posed is a system at some values of its objects. Its variables are the moves of the unknowns from where they are drawn.
type posed struct {
	*system
	at    values
	sides []float64 // of each fact; zero leaves a gap its nearer side
	args  values
}

func (p *posed) move(x []float64) {
	for i, z := range p.drawn {
		for axis := range p.width(i) {
			z = p.shift(i, z, axis, x[int(p.column[i])+axis])
		}
		p.at[i] = z
	}
}

// miss is the residual of one fact, on the side given or else on the one that it returns.
func (p *posed) miss(i int, side float64) (complex128, float64) {
	p.args = p.args[:0]
	for _, o := range p.operands[i] {
		p.args = append(p.args, p.at[o])
	}
	if side == 0 {
		side = p.facts[i].sideAt(p.args)
	}
	return p.facts[i].residual(p.args, side), side
}

func (p *posed) Residuals(x, into []float64) bool {
	p.move(x)
	into = into[:0]
	for i, rows := range p.height {
		miss, _ := p.miss(i, p.sides[i])
		into = append(into, []float64{real(miss), imag(miss)}[:rows]...)
	}
	return !math.IsInf(sparse.MaxAbs(into), 0)
}

// Jacobian takes central differences, fact by fact.
func (p *posed) Jacobian(x, into []float64) {
	p.move(x)
	row := 0
	for i, operands := range p.operands {
		_, side := p.miss(i, p.sides[i])
		entry := 0
		for j, o := range operands {
			if o >= len(p.sorts) || slices.Contains(operands[:j], o) {
				continue
			}
			for axis, old := 0, p.at[o]; axis < p.width(o); axis, entry = axis+1, entry+1 {
				p.at[o] = p.shift(o, old, axis, nudge)
				ahead, _ := p.miss(i, side)
				p.at[o] = p.shift(o, old, axis, -nudge)
				behind, _ := p.miss(i, side)
				p.at[o] = old
				for r, slope := range []float64{real(ahead - behind), imag(ahead - behind)}[:p.height[i]] {
					if into[int(p.Start[row+r])+entry] = 0; !math.IsNaN(slope) {
						into[int(p.Start[row+r])+entry] = slope / (2 * nudge)
					}
				}
			}
		}
		row += p.height[i]
	}
}

func (s *system) pose(known values) *posed {
	return &posed{system: s, at: slices.Concat(s.drawn, known), sides: make([]float64, len(s.facts))}
}

// smallestBlock returns the smallest irreducible block that needs no other, or nil if the facts determine nothing.
func (b *builder) smallestBlock(f *frame, facts []*fact) *system {
	for limit := nearby; !b.stopped(); limit *= 8 {
		if block := b.blockAmong(f, facts[:min(limit, len(facts))]); block != nil || limit >= len(facts) {
			return block
		}
	}
	return nil
}

func (b *builder) blockAmong(f *frame, facts []*fact) *system {
	s := b.newSystem(f, facts)
	if s.Rows() == 0 {
		return nil
	}
	pattern, factOf := b.independentRows(s)
	var best []int32
	for _, block := range structure.Match(pattern).Decompose().Blocks {
		columns := map[int32]bool{}
		for _, row := range block {
			for _, c := range pattern.Columns(int(row)) {
				columns[c] = true
			}
		}
		if len(columns) == len(block) && (best == nil || len(block) < len(best)) {
			best = block
		}
	}
	if best == nil || b.stopped() {
		return nil
	}
	var chosen []*fact
	for _, row := range slices.Sorted(slices.Values(best)) {
		chosen = append(chosen, factOf[row])
	}
	return b.newSystem(f, slices.Compact(chosen))
}

// independentRows picks rows that are independent at the drawn figure, since many facts restate others.
func (b *builder) independentRows(s *system) (*sparse.Pattern, []*fact) {
	m := sparse.Matrix{Pattern: &s.Pattern, Value: make([]float64, len(s.Index))}
	s.pose(b.drawnAt(&fact{on: s.objects[len(s.drawn):]})).Jacobian(make([]float64, s.Cols), m.Value)
	lu, rows := sparse.LU{Stop: b.ctx.Done()}, sparse.Selection{Tolerance: 1e-6, Margin: 1e-6}
	if len(s.facts) <= 8*nearby {
		rows.Queued = s.Rows() // in order, which favours small blocks but costs fill
	}
	pattern := &sparse.Pattern{Cols: s.Cols, Start: []int32{0}}
	lu.Factor(m, rows)
	if b.spend(lu.Effort() + 2*poseCost*len(s.facts)); b.stopped() {
		return pattern, nil
	}
	var all, factOf []*fact
	for i, t := range s.facts {
		all = append(all, slices.Repeat([]*fact{t}, s.height[i])...)
	}
	for _, row := range slices.Sorted(slices.Values(lu.Independent())) {
		pattern.Index = append(pattern.Index, s.Columns(int(row))...)
		pattern.Start, factOf = append(pattern.Start, int32(len(pattern.Index))), append(factOf, all[row])
	}
	return pattern, factOf
}

func (b *builder) blockOp(f *frame, s *system, method Method) *op {
	o := &op{frame: f, in: b.slotsOf(f, s.objects[len(s.drawn):]...), method: method, facts: s.facts, effort: 20 * len(s.Index)}
	o.why = func(w *wording) string { return "no figure meets " + w.constraints(s.facts...) }
	return o
}

// solveFrom appends the root that Newton's method finds from x, unless it is among the results from first on.
func (p *posed) solveFrom(x []float64, out []complex128, first int) []complex128 {
	solved, regular := solve.FindRoot(&p.Pattern, p, x, holds/10)
	if !solved {
		return out
	}
	p.move(x)
	if !regular && sparse.MaxAbs(x) > sameFigure {
		p.at[0] = anywhere
	}
	return appendRoot(out, first, p.at[:len(p.drawn)])
}

// iterate adds Newton's method on a block: from the drawn figure, and from random ones for its other roots.
func (b *builder) iterate(f *frame, s *system) *op {
	o := b.blockOp(f, s, Numeric)
	starts := min(32*s.Cols, 200, 4000/s.Cols)
	o.effort *= 1 + 4*starts
	o.eval = func(v values, out []complex128) []complex128 {
		p, first, x := s.pose(gather(v, o.in, nil)), len(out), make([]float64, s.Cols)
		random := rand.New(rand.NewPCG(1, 2))
		out = p.solveFrom(x, out, first)
		for range starts {
			spread := math.Pow(10, 0.6-1.4*random.Float64())
			for i := range x {
				x[i] = spread * random.NormFloat64()
			}
			out = p.solveFrom(x, out, first)
		}
		return out
	}
	o.say = func(w *wording) string {
		return fmt.Sprintf("Find %s by Newton's method on a block of %d equations", w.outputs(o), s.Cols)
	}
	b.place(o, s.objects[:len(s.drawn)]...)
	return o
}
