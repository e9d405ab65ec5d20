package derive

import (
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"

	"strut/engine/internal/plan/facts"
	"strut/engine/internal/plan/plane"
	"strut/engine/internal/plan/program"
	"strut/engine/internal/solve"
	"strut/engine/internal/sparse"
	"strut/engine/internal/structure"
)

// nearby is the number of open facts, nearest to what is known, among which a block is looked for first.
const nearby = 96

// part is a connected set of facts that a frame has not settled, nearest to what it knows first.
type part struct {
	facts    []*facts.Fact
	unknowns []facts.Object
}

// openPart gathers the part around an unknown. If within is not nil, it leaves out the drawn points that are not in it.
func (b *builder) openPart(f *program.Frame, start facts.Object, within map[facts.Object]bool) *part {
	outside := func(o facts.Object) bool {
		return within != nil && b.Is(o, facts.Point) && b.Element(o).Refs != nil && !within[o]
	}
	spread := func(p *part) *part {
		taken, met := map[*facts.Fact]bool{}, map[facts.Object]bool{}
		take := func(t *facts.Fact) {
			taken[t] = true
			b.spend(poseCost)
			for _, o := range t.On {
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
			for _, t := range slices.Concat(b.Element(p.unknowns[i]).Facts, b.Element(p.unknowns[i]).Lying) {
				if !taken[t] && b.Rows(t) > 0 && b.usable(f, t) && !slices.ContainsFunc(t.On, outside) && (t.Kind != facts.Pin || f == b.Root) {
					p.facts = append(p.facts, t)
					take(t)
				}
			}
		}
		return p
	}
	whole := spread(&part{unknowns: []facts.Object{start}})
	frontier := slices.DeleteFunc(slices.Clone(whole.facts), func(t *facts.Fact) bool {
		return !slices.ContainsFunc(t.On, func(o facts.Object) bool { return (b.Is(o, facts.Point) || b.Is(o, facts.Rail)) && b.knows(f, o) })
	})
	if len(frontier) == 0 {
		return whole
	}
	return spread(&part{facts: frontier})
}

// system is some facts as equations in their unknown operands. It is immutable.
type system struct {
	sparse.Pattern
	facts    []*facts.Fact
	height   []int          // of each fact, in rows
	operands [][]int        // of each fact, as indices in objects
	objects  []facts.Object // the unknowns, then the rest
	sorts    []facts.Sort   // of the unknowns
	column   []int32        // the first of each unknown
	drawn    program.Values // of the unknowns
}

func (b *builder) newSystem(f *program.Frame, stated []*facts.Fact) *system {
	s, index := &system{facts: stated, Pattern: sparse.Pattern{Start: []int32{0}}}, map[facts.Object]int{}
	for _, known := range []bool{false, true} {
		for _, t := range stated {
			for _, o := range t.On {
				if _, listed := index[o]; listed || b.knows(f, o) != known {
					continue
				}
				if index[o], s.objects = len(s.objects), append(s.objects, o); !known {
					s.sorts, s.column, s.drawn = append(s.sorts, b.Element(o).Sort), append(s.column, int32(s.Cols)), append(s.drawn, b.Drawn(o))
					s.Cols += s.width(index[o])
				}
			}
		}
	}
	for _, t := range stated {
		var operands []int
		var columns []int32
		for _, o := range t.On {
			if i := index[o]; i < len(s.sorts) && !slices.Contains(operands, i) {
				for axis := range s.width(i) {
					columns = append(columns, s.column[i]+int32(axis))
				}
			}
			operands = append(operands, index[o])
		}
		s.operands, s.height = append(s.operands, operands), append(s.height, b.Rows(t))
		for range b.Rows(t) {
			s.Index = append(s.Index, columns...)
			s.Start = append(s.Start, int32(len(s.Index)))
		}
	}
	return s
}

func (s *system) width(unknown int) int {
	if s.sorts[unknown] == facts.Point {
		return 2
	}
	return 1
}

// shift moves an unknown along one of its columns.
func (s *system) shift(unknown int, from complex128, axis int, by float64) complex128 {
	switch {
	case s.sorts[unknown] == facts.Direction:
		return from * cmplx.Rect(1, by)
	case axis == 1:
		return from + complex(0, by)
	}
	return from + plane.Number(by)
}

// posed is a system at some values of its objects. Its variables are the moves of the unknowns from where they are drawn.
type posed struct {
	*system
	at    program.Values
	sides []float64 // of each fact; zero leaves a gap its nearer side
	args  program.Values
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
		side = p.facts[i].SideAt(p.args)
	}
	return p.facts[i].Residual(p.args, side), side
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

func (s *system) pose(known program.Values) *posed {
	return &posed{system: s, at: slices.Concat(s.drawn, known), sides: make([]float64, len(s.facts))}
}

// smallestBlock returns the smallest irreducible block that needs no other, or nil if the facts determine nothing.
func (b *builder) smallestBlock(f *program.Frame, stated []*facts.Fact) *system {
	for limit := nearby; !b.stopped(); limit *= 8 {
		if block := b.blockAmong(f, stated[:min(limit, len(stated))]); block != nil || limit >= len(stated) {
			return block
		}
	}
	return nil
}

func (b *builder) blockAmong(f *program.Frame, stated []*facts.Fact) *system {
	s := b.newSystem(f, stated)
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
	var chosen []*facts.Fact
	for _, row := range slices.Sorted(slices.Values(best)) {
		chosen = append(chosen, factOf[row])
	}
	return b.newSystem(f, slices.Compact(chosen))
}

// independentRows picks rows that are independent at the drawn figure, since many facts restate others.
func (b *builder) independentRows(s *system) (*sparse.Pattern, []*facts.Fact) {
	m := sparse.Matrix{Pattern: &s.Pattern, Value: make([]float64, len(s.Index))}
	s.pose(b.DrawnAt(s.objects[len(s.drawn):])).Jacobian(make([]float64, s.Cols), m.Value)
	const clearPivot = 10 * solve.DifferenceTolerance
	lu, rows := sparse.LU{Stop: b.ctx.Done()}, sparse.Selection{Tolerance: clearPivot, Margin: clearPivot}
	if len(s.facts) <= 8*nearby {
		rows.Queued = s.Rows() // in order, which favours small blocks but costs fill
	}
	pattern := &sparse.Pattern{Cols: s.Cols, Start: []int32{0}}
	lu.Factor(m, rows)
	if b.spend(lu.Effort() + 2*poseCost*len(s.facts)); b.stopped() {
		return pattern, nil
	}
	var all, factOf []*facts.Fact
	for i, t := range s.facts {
		all = append(all, slices.Repeat([]*facts.Fact{t}, s.height[i])...)
	}
	for _, row := range slices.Sorted(slices.Values(lu.Independent())) {
		pattern.Index = append(pattern.Index, s.Columns(int(row))...)
		pattern.Start, factOf = append(pattern.Start, int32(len(pattern.Index))), append(factOf, all[row])
	}
	return pattern, factOf
}

func (b *builder) blockOp(f *program.Frame, s *system, method program.Method) *program.Op {
	o := &program.Op{Frame: f, In: b.slotsOf(f, s.objects[len(s.drawn):]...), Method: method, Facts: s.facts, Effort: 20 * len(s.Index)}
	o.Why = func(w program.Words) string { return "no figure meets " + w.Constraints(s.facts...) }
	return o
}

// solveFrom appends the root that Newton's method finds from x, unless it is among the results from first on.
func (p *posed) solveFrom(x []float64, out []complex128, first int) []complex128 {
	solved, regular := solve.FindRoot(&p.Pattern, p, x, plane.Holds/10)
	if !solved {
		return out
	}
	p.move(x)
	if !regular && sparse.MaxAbs(x) > plane.SameFigure {
		p.at[0] = plane.Anywhere
	}
	return appendRoot(out, first, p.at[:len(p.drawn)])
}

// iterate adds Newton's method on a block: from the drawn figure, and from random ones for its other roots.
func (b *builder) iterate(f *program.Frame, s *system) *program.Op {
	o := b.blockOp(f, s, program.Numeric)
	starts := min(32*s.Cols, 200, 4000/s.Cols)
	o.Effort *= 1 + 4*starts
	o.Eval = func(v program.Values, out []complex128) []complex128 {
		p, first, x := s.pose(program.Gather(v, o.In, nil)), len(out), make([]float64, s.Cols)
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
	o.Say = func(w program.Words) string {
		return fmt.Sprintf("Find %s by Newton's method on a block of %d equations", w.Outputs(o), s.Cols)
	}
	b.place(o, s.objects[:len(s.drawn)]...)
	return o
}
