package derive

import (
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"strut/engine/internal/plan/facts"
	"strut/engine/internal/plan/plane"
	"strut/engine/internal/plan/program"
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

const (
	probeStep  = 1e-3 // long enough to show a dependence of second order
	leastSlope = 1e-5 // of a check that depends on a parameter
)

// quasi is a construction that swaps some facts for as many parameters. The
// parameters are angles, zero in the drawn figure; see [plane.Curve.Slide].
type quasi struct {
	start, seen int // indices in the program: where it begins, and how far it has been probed
	parameters  []program.Slot
	varied      []*program.Op
	probes      []probe
	closers     []closer
	slopes      [][]float64 // of the closers by the parameters, made orthonormal
	inner       []*program.Op
	branches    int
}

// probe runs the construction with one parameter a little off; v is nil once that fails.
type probe struct {
	parameter int
	v         program.Values
}

// closer is a row of a check that holds only at some values of the parameters.
type closer struct {
	*program.Op
	row int
}

func (c closer) value(v program.Values, scratch []complex128) float64 {
	miss := c.Miss(v, scratch)
	return [2]float64{real(miss), imag(miss)}[c.row]
}

// variable reports whether an unknown can be given by one parameter.
func (b *builder) variable(f *program.Frame, o facts.Object) bool {
	return !b.knows(f, o) && !b.Is(o, facts.Rail) && (!b.Is(o, facts.Point) || len(b.loci(f, o)) > 0)
}

// vary returns the operation that gives an unknown by a parameter. Its text says what varies.
func (b *builder) vary(f *program.Frame, target facts.Object, parameter program.Slot) *program.Op {
	t := *b.Element(target)
	o := &program.Op{Frame: f, In: []program.Slot{parameter}, Ways: 1, Method: program.Locus}
	at := func(_ program.Values, angle float64) complex128 { return t.Drawn + plane.Number(plane.Stretch(angle)) }
	o.Say = func(program.Words) string { return t.Name }
	switch t.Sort {
	case facts.Direction:
		at = func(_ program.Values, angle float64) complex128 { return t.Drawn * cmplx.Rect(1, angle/2) }
		o.Say = func(w program.Words) string { return "the direction of " + w.Bearing(b.BearingOf(target)) }
	case facts.Point:
		l := b.loci(f, target)[0]
		o.In, o.Facts, o.Curves = append(o.In, l.in...), l.facts, []func(program.Values) plane.Curve{l.curve}
		at = func(v program.Values, angle float64) complex128 { return l.curve(v).Slide(t.Drawn, angle) }
		o.Say = func(w program.Words) string { return "the place of " + t.Name + " on " + l.say(w) }
	}
	o.Eval = func(v program.Values, out []complex128) []complex128 {
		z := at(v, real(v[parameter]))
		if t.Sort == facts.Scalar && !t.Signed && real(z) < 0 {
			return out
		}
		return append(out, z)
	}
	return o
}

// search quasi-decomposes around some unknowns with at most so many parameters, and reports whether it could.
func (b *builder) search(f *program.Frame, unknowns []facts.Object, most int) bool {
	unknowns = slices.Clone(unknowns)
	slices.SortStableFunc(unknowns, func(p, q facts.Object) int { return int(b.Element(p).Sort) - int(b.Element(q).Sort) })
	var best facts.Object
	least, tried := math.MaxInt, 0
	for _, first := range unknowns {
		if tried == maxCandidates || b.stopped() {
			break
		} else if !b.variable(f, first) {
			continue
		}
		tried++
		b.attempt(func() bool {
			if q := b.parametrise(f, first, unknowns, most); q != nil && q.effort() < least {
				best, least = first, q.effort()
			}
			return false
		})
	}
	return best != 0 && b.attempt(func() bool {
		q := b.parametrise(f, best, unknowns, most)
		if q != nil { // else the planner had to stop
			b.enclose(f, q)
		}
		return q != nil
	})
}

// parametrise varies unknowns and applies the rules until as many facts close as there are parameters.
func (b *builder) parametrise(f *program.Frame, target facts.Object, unknowns []facts.Object, most int) *quasi {
	q := &quasi{start: len(b.Ops), seen: len(b.Ops)}
	for {
		parameter := b.newSlot(program.Register{Frame: f, Ready: true}, 0)
		for _, off := range []float64{probeStep, -probeStep} {
			b.spend(len(b.AsDrawn))
			p := probe{len(q.parameters), slices.Clone(b.AsDrawn)}
			p.v[parameter], q.probes = plane.Number(off), append(q.probes, p)
		}
		q.parameters, q.varied = append(q.parameters, parameter), append(q.varied, b.vary(f, target, parameter))
		b.place(q.varied[len(q.varied)-1], target)
		for more := true; more; more = b.step() {
			if b.probe(q); len(q.closers) == len(q.parameters) {
				return q.slice(b.Ops[q.start:])
			} else if len(b.Ops) > q.start+maxTrialOps {
				return nil
			}
		}
		next := slices.IndexFunc(unknowns, func(o facts.Object) bool { return b.variable(f, o) })
		if next < 0 || len(q.parameters) == most || f.Into != nil || b.stopped() {
			return nil
		}
		target = unknowns[next]
	}
}

// probe runs the new operations with each parameter a little off, to see which checks close.
func (b *builder) probe(q *quasi) {
	for ; q.seen < len(b.Ops) && len(q.closers) < len(q.parameters); q.seen++ {
		o := b.Ops[q.seen]
		b.spend(tryCost * len(q.probes))
		for i := range q.probes {
			p := &q.probes[i]
			if p.v == nil {
				continue
			}
			if p.v = append(p.v, b.AsDrawn[len(p.v):]...); o.Check == nil {
				if _, stored := o.Follow(p.v, b.AsDrawn); !stored {
					p.v = nil
				}
			}
		}
		for row := 0; o.Check != nil && row < b.Rows(o.Check) && len(q.closers) < len(q.parameters); row++ {
			q.consider(closer{o, row}, b.AsDrawn)
		}
	}
}

// consider takes a row as a closer if it depends on the parameters in a new way.
func (q *quasi) consider(c closer, drawn program.Values) {
	slope := make([]float64, maxParameters)
	for _, p := range q.probes {
		if p.v != nil && slope[p.parameter] == 0 {
			slope[p.parameter] = (c.value(p.v, nil) - c.value(drawn, nil)) / real(p.v[q.parameters[p.parameter]])
		}
	}
	size := floats.Norm(slope, 2)
	sparse.Orthogonalise(slope, q.slopes)
	if rest := floats.Norm(slope, 2); rest > leastSlope && rest > size/50 {
		floats.Scale(1/rest, slope)
		q.slopes, q.closers = append(q.slopes, slope), append(q.closers, c)
	}
}

func (q *quasi) needs(ops []*program.Op) map[*program.Op]bool {
	var read []program.Slot
	for _, c := range q.closers {
		read = append(read, c.In...)
	}
	return program.Ancestors(ops, read...)
}

// slice keeps the operations between the parameters and the closers. It returns nil if they branch too much.
func (q *quasi) slice(ops []*program.Op) *quasi {
	needed, varying := q.needs(ops), map[program.Slot]bool{}
	for _, s := range q.parameters {
		varying[s] = true
	}
	q.branches = 1
	for _, o := range ops {
		if needed[o] && slices.ContainsFunc(o.In, func(s program.Slot) bool { return varying[s] }) {
			for _, s := range o.Out {
				varying[s] = true
			}
			if q.inner, q.branches = append(q.inner, o), q.branches*o.Ways; q.branches*len(q.parameters)*len(q.parameters) > maxBranches {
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
func (b *builder) enclose(f *program.Frame, q *quasi) {
	o := &program.Op{Frame: f, Method: program.Search, Effort: q.effort()}
	for _, inner := range q.inner {
		o.In, o.Out = append(o.In, inner.In...), append(o.Out, inner.Out...)
		o.Facts, o.Curves = append(o.Facts, inner.Facts...), append(o.Curves, inner.Curves...)
	}
	var checks []*program.Op
	for _, c := range q.closers {
		o.In, o.Facts, checks = append(o.In, c.In...), append(o.Facts, c.Check), append(checks, c.Op)
	}
	q.probes = nil
	o.Eval = func(v program.Values, out []complex128) []complex128 { return q.solve(o, v, out) }
	varied := func(w program.Words) string {
		var names []string
		for _, o := range q.varied {
			names = append(names, o.Say(w))
		}
		return w.List(names)
	}
	o.Say = func(w program.Words) string {
		return fmt.Sprintf("Set aside %s; vary %s, constructing %s each time, and keep every position where it all fits", w.Claims(checks), varied(w), w.Outputs(o))
	}
	o.Why = func(w program.Words) string {
		return fmt.Sprintf("no choice of %s meets %s", varied(w), w.Claims(checks))
	}
	needed := q.needs(b.Ops[q.start:])
	rest := slices.DeleteFunc(slices.Clone(b.Ops[q.start:]), func(o *program.Op) bool { return slices.Contains(q.inner, o) })
	before := slices.DeleteFunc(slices.Clone(rest), func(o *program.Op) bool { return !needed[o] })
	after := slices.DeleteFunc(rest, func(o *program.Op) bool { return needed[o] })
	b.Ops = append(b.Ops[:q.start], slices.Concat(before, []*program.Op{o}, after)...)
}

// branch is one way through the construction, as equations in the parameters.
type branch struct {
	*quasi
	v       program.Values
	index   int
	scratch []complex128
}

func (r *branch) Residuals(x, into []float64) bool {
	for i, s := range r.parameters {
		r.v[s] = plane.Number(x[i])
	}
	choices := r.index
	for _, o := range r.inner {
		if r.scratch = o.Eval(r.v, r.scratch[:0]); len(r.scratch) == 0 || cmplx.IsNaN(r.scratch[0]) {
			return false
		}
		o.Store(r.v, r.scratch, min(choices%o.Ways, len(r.scratch)/len(o.Out)-1))
		choices /= o.Ways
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
func (q *quasi) solve(o *program.Op, v program.Values, out []complex128) []complex128 {
	first, miss := len(out), make([]float64, len(q.parameters))
	r := &branch{quasi: q, v: v, scratch: make([]complex128, 0, 16)}
	for r.index = range q.branches {
		roots, flat := r.roots()
		for _, x := range roots {
			if r.Residuals(x, miss) {
				out = appendRoot(out, first, program.Gather(v, o.Out, nil))
			}
		}
		if flat {
			out = append(out, slices.Repeat([]complex128{plane.Anywhere}, len(o.Out))...)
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
		if solved, _ := solve.FindRoot(pattern, r, x, plane.Holds/10); solved {
			roots = append(roots, x)
		}
	}
	return roots, false
}

// hold keeps one unknown of a part as it is drawn, where the facts leave it free.
func (b *builder) hold(f *program.Frame, open *part) {
	i := slices.IndexFunc(open.unknowns, func(o facts.Object) bool { return b.variable(f, o) })
	if i < 0 {
		i = slices.IndexFunc(open.unknowns, func(o facts.Object) bool { return b.Is(o, facts.Point) })
	}
	target := open.unknowns[i]
	name, drawn := b.Element(target).Name, b.Drawn(target)
	o := &program.Op{Frame: f, Ways: 1, Method: program.Locus,
		Eval: func(_ program.Values, out []complex128) []complex128 { return append(out, drawn) },
		Say:  func(program.Words) string { return "the place of " + name }}
	if b.variable(f, target) {
		o = b.vary(f, target, b.newSlot(program.Register{Frame: f, Ready: true}, 0))
	}
	what := o.Say
	o.Say = func(w program.Words) string { return "Keep " + what(w) + " as drawn: nothing fixes it" }
	b.Held = append(b.Held, what)
	b.place(o, target)
}
