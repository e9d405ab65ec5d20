package run

import (
	"cmp"
	"context"
	"math"
	"math/cmplx"
	"slices"

	"strut/engine/internal/plan/facts"
	"strut/engine/internal/plan/plane"
	"strut/engine/internal/plan/program"
)

// sameCost is the difference below which two figures are equally near, so that rounding decides no order.
const sameCost = plane.Noise / 10

// candidate is a figure as the values of the model's goals, with the sum of their squared moves.
type candidate struct {
	goals program.Values
	cost  float64
}

// pass is one pass over the tree of choices, depth first, that keeps the nearest figures. Branches
// that are already too far are cut, and its memory is the depth of the tree and the figures kept.
type pass struct {
	*Tree
	ctx     context.Context
	v       program.Values
	fits    []fit // by stage
	results []complex128
	aligned bool // the whole figure is displaced to where it moves least

	wanted int
	accept func(goals program.Values) bool
	kept   []candidate // nearest first
	leaf   program.Values

	work, nextLook int
	enough, limit  int  // the work after which it stops: with a figure in hand, and in any case
	stopped        bool // by those or by ctx
	cut            bool // it may have left out figures for their distance
	degenerate     bool // it met a step with infinitely many results

	relocation *relocation
}

// relocation confines a run to the figures in which one point is elsewhere.
type relocation struct {
	slot           program.Slot
	stage          int
	deciding       map[*program.Op]bool
	reached, moved int
}

func (p *Tree) newPass(ctx context.Context, wanted, enough, limit int) *pass {
	return &pass{Tree: p, ctx: ctx, v: slices.Clone(p.Start), fits: make([]fit, len(p.stages)), results: make([]complex128, 0, 256),
		aligned: p.Floats(), wanted: wanted, enough: enough, limit: limit}
}

func (r *pass) tooFar(bound float64) bool {
	far := len(r.kept) == r.wanted && bound >= r.kept[len(r.kept)-1].cost-sameCost
	r.cut = r.cut || far
	return far
}

func (r *pass) outOfWork() bool {
	if r.work >= r.nextLook {
		r.nextLook = r.work + 4096
		r.stopped = r.ctx.Err() != nil || r.work > r.limit || r.work > r.enough && len(r.kept) > 0
	}
	return r.stopped
}

// explore runs the program from a stage on. No figure below is nearer than bound.
func (r *pass) explore(i int, bound float64) {
	for ; i < len(r.stages) && !r.outOfWork(); i++ {
		s, base := &r.stages[i], len(r.results)
		if r.work += 1 + s.Effort; s.Check != nil {
			if !(plane.Length(s.Miss(r.v, r.results[base:])) < plane.Holds) {
				return
			}
			continue
		}
		r.results = s.Eval(r.v, r.results)
		results := r.results[base:]
		if len(results) != len(s.Out) || cmplx.IsNaN(results[0]) {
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
func (r *pass) take(i int, results []complex128, choice int) float64 {
	s := &r.stages[i]
	if s.Store(r.v, results, choice); s.points == nil {
		return 0
	}
	f := &r.fits[i]
	if *f = (fit{}); s.previous >= 0 {
		*f = r.fits[s.previous]
	}
	for _, p := range s.points {
		f.add(r.v[p.Slot], r.AsDrawn[p.Slot], p.weight)
	}
	if s.Frame == r.Root && !r.aligned {
		return f.moves
	}
	return f.least()
}

// branch explores each result of a stage, the nearest first.
func (r *pass) branch(i int, results []complex128, bound float64) {
	type option struct {
		choice          int
		cost, departure float64
	}
	s, options := &r.stages[i], make([]option, 0, 4)
	for choice := range len(results) / len(s.Out) {
		if cmplx.IsNaN(results[choice*len(s.Out)]) {
			r.degenerate = true
		} else {
			options = append(options, option{choice, r.take(i, results, choice), s.Departure(r.AsDrawn, results, choice)})
		}
	}
	slices.SortFunc(options, func(a, b option) int {
		if math.Abs(a.cost-b.cost) > sameCost {
			return cmp.Compare(a.cost, b.cost)
		}
		return cmp.Compare(a.departure, b.departure)
	})
	for _, o := range options {
		if r.stopped || r.tooFar(max(bound, o.cost)) {
			return
		}
		var before relocation
		if r.relocation != nil {
			before = *r.relocation
		}
		if r.take(i, results, o.choice); r.passes(i) {
			r.explore(i+1, max(bound, o.cost))
		}
		// Up to the point, earlier choices are kept once a later one has moved it.
		// If it stayed put, a choice that it does not depend on will not move it.
		if m := r.relocation; m != nil && i <= m.stage && (len(r.kept) > 0 || m.reached > before.reached && m.moved == before.moved && !m.deciding[s.Op]) {
			return
		}
	}
}

// passes reports whether the run may go on after a stage: not if that left the point to be moved where it was.
func (r *pass) passes(i int) bool {
	m := r.relocation
	if m == nil || m.stage != i {
		return true
	}
	if m.reached++; plane.Length(r.v[m.slot]-r.AsDrawn[m.slot]) < 10*plane.SamePlace {
		return false
	}
	m.moved++
	return true
}

// reach keeps the figure at a leaf if it is among the nearest.
func (r *pass) reach() {
	r.leaf, r.work = program.Gather(r.v, r.GoalSlots, r.leaf[:0]), r.work+len(r.Goals)/4
	var whole fit
	for i := 0; i < len(r.Goals) && r.aligned; i++ {
		if t := r.Element(r.Goals[i]); t.Sort == facts.Point {
			whole.add(r.leaf[i], t.Drawn, float64(len(t.Refs)))
		}
	}
	cost := 0.0
	for i, goal := range r.Goals {
		t := r.Element(goal)
		if t.Sort == facts.Point && r.aligned {
			r.leaf[i] = whole.align(r.leaf[i])
		}
		cost += float64(len(t.Refs)) * plane.Dot(r.leaf[i]-t.Drawn, r.leaf[i]-t.Drawn)
	}
	if r.tooFar(cost) || !r.accept(r.leaf) {
		return
	}
	at, _ := slices.BinarySearchFunc(r.kept, cost, func(c candidate, cost float64) int { return cmp.Compare(c.cost, cost) })
	if r.kept = slices.Insert(r.kept, at, candidate{slices.Clone(r.leaf), cost}); len(r.kept) > r.wanted {
		r.kept, r.cut = r.kept[:r.wanted], true
	}
}
