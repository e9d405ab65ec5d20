package plan

import (
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"strut/engine/internal/solve"
	"strut/engine/internal/sparse"
)

// The limits of quasi-decomposition, beyond which Newton's method takes the block.
const (
	maxParameters = 3
	maxCandidates = 8   // choices of first parameter that are compared
	maxTrialOps   = 500 // operations built in the hope that a fact closes
	maxBranches   = 256 // ways through the construction, for one parameter
)

// quasi is a construction that swaps some facts for as many parameters. The
// parameters are angles, zero in the drawn figure; see [curve.slide].
type quasi struct {
	start, seen int // indices in the program: where it begins, and how far it has been probed
	parameters  []slot
	varied      []*op
	probes      []probe
	closers     []closer
	slopes      [][]float64 // of the closers by the parameters, made orthonormal
	inner       []*op
	branches    int
}

// probe runs the construction with one parameter a little off; v is nil once that fails.
type probe struct {
	parameter int
	v         values
}

// closer is a row of a check that holds only at some values of the parameters.
type closer struct {
	*op
	row int
}

func (c closer) value(v values, scratch []complex128) float64 {
	miss := c.miss(v, scratch)
	return [2]float64{real(miss), imag(miss)}[c.row]
}

// variable reports whether an unknown can be given by one parameter.
func (b *builder) variable(f *frame, o object) bool {
	return !b.knows(f, o) && !b.is(o, rail) && (!b.is(o, point) || len(b.loci(f, o)) > 0)
}

// vary returns the operation that gives an unknown by a parameter. Its text says what varies.
func (b *builder) vary(f *frame, target object, parameter slot) *op {
	t := *b.thing(target)
	o := &op{frame: f, in: []slot{parameter}, ways: 1, method: Locus}
	at := func(_ values, angle float64) complex128 { return t.drawn + number(stretch(angle)) }
	o.say = func(*wording) string { return t.name }
	switch t.sort {
	case direction:
		at = func(_ values, angle float64) complex128 { return t.drawn * cmplx.Rect(1, angle/2) }
		o.say = func(w *wording) string { return "the direction of " + w.bearing(bearing{target, t.square}) }
	case point:
		l := b.loci(f, target)[0]
		o.in, o.facts, o.curves = append(o.in, l.in...), l.facts, []func(values) curve{l.curve}
		at = func(v values, angle float64) complex128 { return l.curve(v).slide(t.drawn, angle) }
		o.say = func(w *wording) string { return "the place of " + t.name + " on " + l.say(w) }
	}
	o.eval = func(v values, out []complex128) []complex128 {
		z := at(v, real(v[parameter]))
		if t.sort == scalar && !t.signed && real(z) < 0 {
			return out
		}
		return append(out, z)
	}
	return o
}

// search quasi-decomposes around some unknowns with at most so many parameters, and reports whether it could.
func (b *builder) search(f *frame, unknowns []object, most int) bool {
	unknowns = slices.Clone(unknowns)
	slices.SortStableFunc(unknowns, func(p, q object) int { return int(b.thing(p).sort) - int(b.thing(q).sort) })
	var best object
	least, tried := math.MaxInt, 0
	for _, first := range unknowns {
		if tried == maxCandidates || b.stopped() {
			break
		} else if !b.variable(f, first) {
			continue
		}
		tried++
		b.attempt(func() bool {
			if q := b.loosen(f, first, unknowns, most); q != nil && q.effort() < least {
				best, least = first, q.effort()
			}
			return false
		})
	}
	return best != 0 && b.attempt(func() bool {
		q := b.loosen(f, best, unknowns, most)
		if q != nil { // else the planner had to stop
			b.enclose(f, q)
		}
		return q != nil
	})
}

// loosen varies unknowns and applies the rules until as many facts close as there are parameters.
func (b *builder) loosen(f *frame, target object, unknowns []object, most int) *quasi {
	q := &quasi{start: len(b.ops), seen: len(b.ops)}
	for {
		parameter := b.newSlot(register{frame: f, ready: true}, 0)
		for _, off := range []float64{1e-3, -1e-3} {
			b.spend(len(b.shown))
			p := probe{len(q.parameters), slices.Clone(b.shown)}
			p.v[parameter], q.probes = number(off), append(q.probes, p)
		}
		q.parameters, q.varied = append(q.parameters, parameter), append(q.varied, b.vary(f, target, parameter))
		b.place(q.varied[len(q.varied)-1], target)
		for more := true; more; more = b.step() {
			if b.probe(q); len(q.closers) == len(q.parameters) {
				return q.slice(b.ops[q.start:])
			} else if len(b.ops) > q.start+maxTrialOps {
				return nil
			}
		}
		next := slices.IndexFunc(unknowns, func(o object) bool { return b.variable(f, o) })
		if next < 0 || len(q.parameters) == most || f.into != nil || b.stopped() {
			return nil
		}
		target = unknowns[next]
	}
}

// probe runs the new operations with each parameter a little off, to see which checks close.
func (b *builder) probe(q *quasi) {
	for ; q.seen < len(b.ops) && len(q.closers) < len(q.parameters); q.seen++ {
		o := b.ops[q.seen]
		b.spend(tryCost * len(q.probes))
		for i := range q.probes {
			p := &q.probes[i]
			if p.v == nil {
				continue
			}
			if p.v = append(p.v, b.shown[len(p.v):]...); o.check == nil {
				results := o.eval(p.v, nil)
				if best := o.nearest(b.shown, results); best >= 0 {
					o.store(p.v, results, best)
				} else {
					p.v = nil
				}
			}
		}
		for row := 0; o.check != nil && row < b.rows(o.check) && len(q.closers) < len(q.parameters); row++ {
			q.consider(closer{o, row}, b.shown)
		}
	}
}

// consider takes a row as a closer if it depends on the parameters in a new way.
func (q *quasi) consider(c closer, drawn values) {
	slope := make([]float64, maxParameters)
	for _, p := range q.probes {
		if p.v != nil && slope[p.parameter] == 0 {
			slope[p.parameter] = (c.value(p.v, nil) - c.value(drawn, nil)) / real(p.v[q.parameters[p.parameter]])
		}
	}
	size := floats.Norm(slope, 2)
	sparse.Orthogonalise(slope, q.slopes)
	if rest := floats.Norm(slope, 2); rest > 1e-5 && rest > size/50 {
		floats.Scale(1/rest, slope)
		q.slopes, q.closers = append(q.slopes, slope), append(q.closers, c)
	}
}

// ancestors marks the operations that some slots depend on.
func ancestors(ops []*op, slots ...slot) map[*op]bool {
	needed, marked := map[slot]bool{}, map[*op]bool{}
	for _, s := range slots {
		needed[s] = true
	}
	for _, o := range slices.Backward(ops) {
		if slices.ContainsFunc(o.out, func(s slot) bool { return needed[s] }) {
			marked[o] = true
			for _, s := range o.in {
				needed[s] = true
			}
		}
	}
	return marked
}

func (q *quasi) needs(ops []*op) map[*op]bool {
	var read []slot
	for _, c := range q.closers {
		read = append(read, c.in...)
	}
	return ancestors(ops, read...)
}

// slice keeps the operations between the parameters and the closers. It returns nil if they branch too much.
func (q *quasi) slice(ops []*op) *quasi {
	needed, varying := q.needs(ops), map[slot]bool{}
	for _, s := range q.parameters {
		varying[s] = true
	}
	q.branches = 1
	for _, o := range ops {
		if needed[o] && slices.ContainsFunc(o.in, func(s slot) bool { return varying[s] }) {
			for _, s := range o.out {
				varying[s] = true
			}
			if q.inner, q.branches = append(q.inner, o), q.branches*o.ways; q.branches*len(q.parameters)*len(q.parameters) > maxBranches {
				return nil
			}
		}
	}
	return q
}

func (q *quasi) effort() int {
	return q.branches * len(q.inner) * 3 * samples * len(q.parameters) * len(q.parameters)
}

// enclose replaces the inner operations of the program by one that searches their parameters.
func (b *builder) enclose(f *frame, q *quasi) {
	o := &op{frame: f, method: Search, inner: q.inner, effort: q.effort()}
	for _, inner := range q.inner {
		o.in, o.out = append(o.in, inner.in...), append(o.out, inner.out...)
		o.facts, o.curves = append(o.facts, inner.facts...), append(o.curves, inner.curves...)
	}
	var closing []*fact
	for _, c := range q.closers {
		o.in, closing = append(o.in, c.in...), append(closing, c.check)
	}
	o.facts, q.probes = append(o.facts, closing...), nil
	o.eval = func(v values, out []complex128) []complex128 { return q.solve(o, v, out) }
	varied := func(w *wording) string {
		var names []string
		for _, o := range q.varied {
			names = append(names, o.say(w))
		}
		return list(names)
	}
	o.say = func(w *wording) string {
		return fmt.Sprintf("Set aside %s; vary %s, constructing %s each time, and keep every position where it all fits", w.claims(q.closers), varied(w), w.outputs(o))
	}
	o.why = func(w *wording) string {
		return fmt.Sprintf("no choice of %s meets %s", varied(w), w.claims(q.closers))
	}
	needed := q.needs(b.ops[q.start:])
	rest := slices.DeleteFunc(slices.Clone(b.ops[q.start:]), func(o *op) bool { return slices.Contains(q.inner, o) })
	before := slices.DeleteFunc(slices.Clone(rest), func(o *op) bool { return !needed[o] })
	after := slices.DeleteFunc(rest, func(o *op) bool { return needed[o] })
	b.ops = append(b.ops[:q.start], slices.Concat(before, []*op{o}, after)...)
}

// branch is one way through the construction, as equations in the parameters.
type branch struct {
	*quasi
	v       values
	index   int
	scratch []complex128
}

func (r *branch) Residuals(x, into []float64) bool {
	for i, s := range r.parameters {
		r.v[s] = number(x[i])
	}
	choices := r.index
	for _, o := range r.inner {
		if r.scratch = o.eval(r.v, r.scratch[:0]); len(r.scratch) == 0 || cmplx.IsNaN(r.scratch[0]) {
			return false
		}
		o.store(r.v, r.scratch, min(choices%o.ways, len(r.scratch)/len(o.out)-1))
		choices /= o.ways
	}
	for i, c := range r.closers {
		into[i] = c.value(r.v, r.scratch)
	}
	return !floats.HasNaN(into)
}

func (r *branch) Jacobian(x, into []float64) {
	n := len(x)
	var here, ahead, moved [maxParameters]float64
	clear(into)
	r.Residuals(x, here[:n])
	for column := range n {
		copy(moved[:], x)
		if moved[column] += nudge; r.Residuals(moved[:n], ahead[:n]) {
			for row := range n {
				into[row*n+column] = (ahead[row] - here[row]) / nudge
			}
		}
	}
}

// solve appends the outputs of o at every root of every branch.
func (q *quasi) solve(o *op, v values, out []complex128) []complex128 {
	first, miss := len(out), make([]float64, len(q.parameters))
	r := &branch{quasi: q, v: v, scratch: make([]complex128, 0, 16)}
	for r.index = range q.branches {
		roots, flat := r.roots()
		for _, x := range roots {
			if r.Residuals(x, miss) {
				out = appendRoot(out, first, gather(v, o.out, nil))
			}
		}
		if flat {
			out = append(out, slices.Repeat([]complex128{anywhere}, len(o.out))...)
		}
	}
	return out
}

// roots scans one parameter, and tries several by Newton's method from many starts.
func (r *branch) roots() (roots [][]float64, flat bool) {
	n := len(r.parameters)
	if n == 1 {
		var x, miss [1]float64
		angles, flat := scanner(func(angle float64) float64 {
			if x[0] = angle; !r.Residuals(x[:], miss[:]) {
				return math.NaN()
			}
			return miss[0]
		}).roots()
		return slices.Collect(slices.Chunk(angles, 1)), flat
	}
	pattern := &sparse.Pattern{Cols: n, Start: []int32{0}}
	for i := range int32(n * n) {
		if pattern.Index = append(pattern.Index, i%int32(n)); len(pattern.Index)%n == 0 {
			pattern.Start = append(pattern.Start, i+1)
		}
	}
	random := rand.New(rand.NewPCG(1, 2))
	for start := range 40 * n {
		x := make([]float64, n)
		for i := 0; i < n && start > 0; i++ {
			x[i] = math.Pi * (2*random.Float64() - 1)
		}
		if solved, _ := solve.FindRoot(pattern, r, x, holds/10); solved {
			roots = append(roots, x)
		}
	}
	return roots, false
}

// hold keeps one unknown of a part as it is drawn, where the facts leave it free.
func (b *builder) hold(f *frame, open *part) {
	i := slices.IndexFunc(open.unknowns, func(o object) bool { return b.variable(f, o) })
	if i < 0 {
		i = slices.IndexFunc(open.unknowns, func(o object) bool { return b.is(o, point) })
	}
	target := open.unknowns[i]
	name, drawn := b.thing(target).name, b.drawn(target)
	o := &op{frame: f, ways: 1, method: Locus,
		eval: func(_ values, out []complex128) []complex128 { return append(out, drawn) },
		say:  func(*wording) string { return "the place of " + name }}
	if b.variable(f, target) {
		o = b.vary(f, target, b.newSlot(register{frame: f, ready: true}, 0))
	}
	what := o.say
	o.say = func(w *wording) string { return "Keep " + what(w) + " as drawn: nothing fixes it" }
	b.held = append(b.held, what)
	b.place(o, target)
}
