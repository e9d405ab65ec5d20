package plan

import (
	"cmp"
	"context"
	"math"
	"math/cmplx"
	"slices"
)

// stage is an operation with what a run needs to bound the distance of its figures from the drawn one.
type stage struct {
	*op
	points   []weighted // the drawn points that it places
	previous int        // the last stage before it that placed some in its frame, or −1
}

type weighted struct {
	slot
	weight float64 // how many coincident points it stands for
}

// fit sums what is needed to compare some points p with their drawn places q.
type fit struct {
	weight, moves, squares float64    // of 1, |p − q|², and |p|² + |q|²
	p, q, pq               complex128 // of p, q, and conj(p)·q
}

func (f *fit) add(p, q complex128, weight float64) {
	f.weight, f.moves, f.squares = f.weight+weight, f.moves+weight*dot(p-q, p-q), f.squares+weight*(dot(p, p)+dot(q, q))
	f.p, f.q, f.pq = f.p+scaled(p, weight), f.q+scaled(q, weight), f.pq+scaled(cmplx.Conj(p)*q, weight)
}

func (f *fit) covariance() complex128 { return f.pq - scaled(cmplx.Conj(f.p)*f.q, 1/f.weight) }

// least is the sum of the squared moves after the displacement that makes it least. More points can only raise it.
func (f *fit) least() float64 {
	return f.squares - (dot(f.p, f.p)+dot(f.q, f.q))/f.weight - 2*length(f.covariance())
}

// align applies that displacement.
func (f *fit) align(p complex128) complex128 {
	return (p-scaled(f.p, 1/f.weight))*unit(f.covariance()) + scaled(f.q, 1/f.weight)
}

// candidate is a figure as the values of the model's goals, with the sum of their squared moves.
type candidate struct {
	goals values
	cost  float64
}

// run is one pass over the tree of choices, depth first, that keeps the nearest figures. Branches
// that are already too far are cut, and its memory is the depth of the tree and the figures kept.
type run struct {
	*Plan
	ctx     context.Context
	v       values
	fits    []fit // by stage
	results []complex128
	aligned bool // the whole figure is displaced to where it moves least

	wanted int
	accept func(goals values) bool
	kept   []candidate // nearest first
	leaf   values

	work, nextLook int
	enough, limit  int  // the work after which it stops: with a figure in hand, and in any case
	stopped        bool // by those or by ctx
	cut            bool // it may have left out figures for their distance
	degenerate     bool // it met a step with infinitely many results

	mover *mover
}

// mover confines a run to the figures in which one point is elsewhere.
type mover struct {
	slot           slot
	stage          int
	deciding       map[*op]bool
	reached, moved int
}

func (p *Plan) newRun(ctx context.Context, wanted, enough, limit int) *run {
	return &run{Plan: p, ctx: ctx, v: slices.Clone(p.start), fits: make([]fit, len(p.stages)), results: make([]complex128, 0, 256),
		aligned: p.Floats(), wanted: wanted, enough: enough, limit: limit}
}

func (r *run) tooFar(bound float64) bool {
	far := len(r.kept) == r.wanted && bound >= r.kept[len(r.kept)-1].cost-1e-13
	r.cut = r.cut || far
	return far
}

func (r *run) tired() bool {
	if r.work >= r.nextLook {
		r.nextLook = r.work + 4096
		r.stopped = r.ctx.Err() != nil || r.work > r.limit || r.work > r.enough && len(r.kept) > 0
	}
	return r.stopped
}

// explore runs the program from a stage on. No figure below is nearer than bound.
func (r *run) explore(i int, bound float64) {
	for ; i < len(r.stages) && !r.tired(); i++ {
		s, base := &r.stages[i], len(r.results)
		if r.work += 1 + s.effort; s.check != nil {
			if !(length(s.miss(r.v, r.results[base:])) < holds) {
				return
			}
			continue
		}
		r.results = s.eval(r.v, r.results)
		results := r.results[base:]
		if len(results) != len(s.out) || cmplx.IsNaN(results[0]) {
			r.branch(i, results, bound)
			r.results = r.results[:base]
			return
		}
		bound, r.results = max(bound, r.take(i, results, 0)), r.results[:base]
		if r.tooFar(bound) || !r.passes(i) {
			return
		}
	}
	if !r.stopped {
		r.reach()
	}
}

// take stores one result of a stage, and returns the least cost that its subfigure then has.
func (r *run) take(i int, results []complex128, choice int) float64 {
	s := &r.stages[i]
	if s.store(r.v, results, choice); s.points == nil {
		return 0
	}
	f := &r.fits[i]
	if *f = (fit{}); s.previous >= 0 {
		*f = r.fits[s.previous]
	}
	for _, p := range s.points {
		f.add(r.v[p.slot], r.shown[p.slot], p.weight)
	}
	if s.frame == r.root && !r.aligned {
		return f.moves
	}
	return f.least()
}

// branch explores each result of a stage, the nearest first.
func (r *run) branch(i int, results []complex128, bound float64) {
	type option struct {
		choice          int
		cost, departure float64
	}
	s, options := &r.stages[i], make([]option, 0, 4)
	for choice := range len(results) / len(s.out) {
		if cmplx.IsNaN(results[choice*len(s.out)]) {
			r.degenerate = true
		} else {
			options = append(options, option{choice, r.take(i, results, choice), s.departure(r.shown, results, choice)})
		}
	}
	slices.SortFunc(options, func(a, b option) int {
		if math.Abs(a.cost-b.cost) > 1e-13 {
			return cmp.Compare(a.cost, b.cost)
		}
		return cmp.Compare(a.departure, b.departure)
	})
	for _, o := range options {
		if r.stopped || r.tooFar(max(bound, o.cost)) {
			return
		}
		var before mover
		if r.mover != nil {
			before = *r.mover
		}
		if r.take(i, results, o.choice); r.passes(i) {
			r.explore(i+1, max(bound, o.cost))
		}
		// Up to the point, earlier choices are kept once a later one has moved it.
		// If it stayed put, a choice that it does not depend on will not move it.
		if m := r.mover; m != nil && i <= m.stage && (len(r.kept) > 0 || m.reached > before.reached && m.moved == before.moved && !m.deciding[s.op]) {
			return
		}
	}
}

// passes reports whether the run may go on after a stage: not if that left the point to be moved where it was.
func (r *run) passes(i int) bool {
	m := r.mover
	if m == nil || m.stage != i {
		return true
	}
	if m.reached++; length(r.v[m.slot]-r.shown[m.slot]) < 10*apartBy {
		return false
	}
	m.moved++
	return true
}

// reach keeps the figure at a leaf if it is among the nearest.
func (r *run) reach() {
	r.leaf, r.work = gather(r.v, r.goalSlots, r.leaf[:0]), r.work+len(r.goals)/4
	var whole fit
	for i := 0; i < len(r.goals) && r.aligned; i++ {
		if t := r.thing(r.goals[i]); t.sort == point {
			whole.add(r.leaf[i], t.drawn, float64(len(t.refs)))
		}
	}
	cost := 0.0
	for i, goal := range r.goals {
		t := r.thing(goal)
		if t.sort == point && r.aligned {
			r.leaf[i] = whole.align(r.leaf[i])
		}
		cost += float64(len(t.refs)) * dot(r.leaf[i]-t.drawn, r.leaf[i]-t.drawn)
	}
	if r.tooFar(cost) || !r.accept(r.leaf) {
		return
	}
	at, _ := slices.BinarySearchFunc(r.kept, cost, func(c candidate, cost float64) int { return cmp.Compare(c.cost, cost) })
	if r.kept = slices.Insert(r.kept, at, candidate{slices.Clone(r.leaf), cost}); len(r.kept) > r.wanted {
		r.kept, r.cut = r.kept[:r.wanted], true
	}
}
