package plan

import (
	"cmp"
	"context"
	"slices"

	"strut/engine/internal/effort"
	"strut/sketch"
)

// Options adjusts a derivation.
type Options struct {
	// FirstGiven is the first of the constraints that only stand for motion parameters, or zero.
	// They keep their side in every figure.
	FirstGiven sketch.Key
	// Avoid is a point from which a floating figure's reference keeps away, or zero.
	Avoid sketch.Ref
}

func (o Options) given(k sketch.Key) bool { return o.FirstGiven != 0 && k >= o.FirstGiven }

// Plan is a program that constructs a sketch. It is immutable.
type Plan struct {
	*builder
	stages    []stage
	goalSlots []slot
	start     values // the registers before a run
}

// Derive plans a solved plane sketch. What its constraints leave free is held as drawn.
// What is not constructed within a limit of work is left to a numeric step.
func Derive(ctx context.Context, s *sketch.Sketch, options Options) (*Plan, error) {
	return forPlan.derive(ctx, lower(s, options, nil), options)
}

func (a allowance) derive(ctx context.Context, m *model, options Options) (*Plan, error) {
	limited, release := a.limit(ctx, m)
	defer release()
	b := newBuilder(limited, m, options)
	for b.applyRules(); !b.stopped(); b.applyRules() {
		goal := b.openGoal()
		if goal == 0 {
			break
		}
		b.unblock(b.openPart(b.root, goal, nil))
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	b.solveRest()
	for _, goal := range b.goals {
		b.require(b.slotOf(b.root, goal))
		b.propagate()
	}
	return b.finish(), ctx.Err()
}

func newBuilder(ctx context.Context, m *model, options Options) *builder {
	b := &builder{model: m, ctx: ctx, meter: effort.Of(ctx), options: options, owners: map[object][]*frame{}, agenda: make([][]task, len(rules))}
	b.newSlot(register{}, 0)
	b.numbers, b.root = b.newFrame(), b.newFrame()
	for o := range object(len(m.things)) {
		if m.thing(o).constant {
			b.learn(b.numbers, o, b.newSlot(register{object: o, frame: b.numbers, ready: true}, m.drawn(o)))
		}
	}
	for _, t := range m.facts {
		if t.kind == formula {
			b.schedule(b.numbers, t)
		}
	}
	if m.ground != nil {
		b.layGround()
	}
	b.propagate()
	b.orderSeeds()
	return b
}

// layGround gives the whole figure the sketch's own reference.
func (b *builder) layGround() {
	drawn := b.drawnAt(&fact{on: b.ground})
	o := &op{frame: b.root, ways: 1, method: Locus, eval: func(_ values, out []complex128) []complex128 { return append(out, drawn...) }}
	if origin := b.thing(b.ground[0]); origin.refs != nil {
		name := origin.name
		o.say = func(*wording) string { return "Place " + name + " at the origin" }
	}
	b.root.upright = true
	b.place(o, b.ground...)
}

// orderSeeds puts first the references that let a subfigure use the most facts.
func (b *builder) orderSeeds() {
	rank := func(t *fact) float64 {
		switch {
		case t.kind == lies && t.on[2] == b.horizontal:
			return 0
		case t.kind == lies:
			return 9
		case b.options.Avoid == 0:
			return 1
		}
		avoid := b.drawn(b.points[b.options.Avoid])
		return 8 - min(length(b.drawn(t.on[0])-avoid), length(b.drawn(t.on[1])-avoid))
	}
	b.seeds = slices.DeleteFunc(slices.Clone(b.facts), func(t *fact) bool { return t.kind != apart && t.kind != lies })
	slices.SortStableFunc(b.seeds, func(s, t *fact) int { return cmp.Compare(rank(s), rank(t)) })
}

// applyRules goes as far as rules and subfigures do.
func (b *builder) applyRules() {
	for b.propagate(); b.openGoal() != 0 && b.startSubfigure(); {
		b.propagate()
	}
}

// openGoal returns something that the whole figure still lacks, or zero.
func (b *builder) openGoal() object {
	for ; b.nextGoal < len(b.goals); b.nextGoal++ {
		if goal := b.goals[b.nextGoal]; !b.knows(b.root, goal) {
			return goal
		}
	}
	return 0
}

// unblock makes progress on a part where the rules have stalled, by the simplest method that can.
func (b *builder) unblock(open *part) {
	f := b.root
	if b.eliminate(f, open) {
		return
	}
	if len(f.known[point]) > 0 {
		if !b.borrow(open) && !b.eliminateToQuadratic(f, open) && !b.decompose(open) && !b.solveBlock(f, open) && !b.search(f, open.unknowns, 1) && !b.stopped() {
			b.hold(f, open)
		}
		return
	}
	// A floating figure has no reference yet, so a block can hold only variables.
	if b.solveBlock(f, open) || b.decompose(open) {
		return
	}
	if points := b.pointsAmong(open.unknowns); len(points) > 0 {
		b.root = b.anchorAmong(points, nil)
	} else if !b.search(f, open.unknowns, 1) && !b.stopped() {
		b.hold(f, open)
	}
}

func (m *model) pointsAmong(objects []object) []object {
	return slices.DeleteFunc(slices.Clone(objects), func(o object) bool { return !m.is(o, point) })
}

// solveBlock takes the smallest irreducible block by quasi-decomposition, or else by Newton's method.
func (b *builder) solveBlock(f *frame, open *part) bool {
	block := b.smallestBlock(f, open.facts)
	if block == nil {
		return false
	}
	if unknowns := block.objects[:len(block.drawn)]; !b.search(f, unknowns, 1) && !b.search(f, unknowns, maxParameters) {
		b.iterate(f, block)
	}
	return true
}

// finish freezes the program, and lets go of what only planning needs.
func (b *builder) finish() *Plan {
	b.incidence()
	b.ctx, b.meter, b.agenda, b.seeds = nil, nil, nil, nil
	p := &Plan{builder: b, start: slices.Clone(b.shown)}
	for s, r := range b.registers {
		if t := b.thing(r.object); t.constant {
			p.start[s] = number(t.target)
		}
	}
	p.goalSlots = b.slotsOf(b.root, b.goals...)
	last := map[*frame]int{}
	for i, o := range b.ops {
		next := stage{op: o, previous: -1}
		for _, s := range o.out {
			if r := b.registers[s]; r.frame == o.frame && b.is(r.object, point) && b.thing(r.object).refs != nil {
				next.points = append(next.points, weighted{s, float64(len(b.thing(r.object).refs))})
			}
		}
		if next.points != nil {
			next.previous, last[o.frame] = last[o.frame]-1, i+1
		}
		p.stages = append(p.stages, next)
	}
	return p
}

// Floats reports whether the figure has no fixed place, so that its reference is the planner's choice.
func (p *Plan) Floats() bool { return p.ground == nil }

// Exhaustive reports whether a run of the program meets every figure, degenerate ones aside.
func (p *Plan) Exhaustive() bool {
	return p.held == nil && !slices.ContainsFunc(p.ops, func(o *op) bool { return o.method == Numeric || o.method == Search })
}

// Why follows the drawn figure's own choices with values that it does not meet, and returns the
// reason of the first step that fails on some of the given constraints; "" if ruler and compass
// see none within a limit of work.
func Why(ctx context.Context, s *sketch.Sketch, keys []sketch.Key) string {
	const small = 2000 // constraints; a larger sketch is cut down to the problem
	if s.Space() != 2 {
		return ""
	}
	defer func() { _ = recover() }() // the caller's message stands without a reason
	var keep func(sketch.Key) bool
	if s.ConstraintCount() > small {
		keep = func(k sketch.Key) bool {
			_, found := slices.BinarySearch(keys, k)
			return found || s.Constraint(k).Kind == sketch.Coincident
		}
	}
	m := lower(s, Options{}, keep)
	limited, release := forReason.limit(ctx, m)
	defer release()
	b := newBuilder(limited, m, Options{})
	b.applyRules()
	p := b.finish()
	w := p.newWording(slices.Clone(p.start))
	for _, o := range p.ops {
		if o.check != nil {
			continue
		}
		results := o.eval(w.v, nil)
		if best := o.nearest(p.shown, results); best >= 0 {
			o.store(w.v, results, best)
		} else if o.why != nil && len(results) == 0 && p.rests(o, keys) && ctx.Err() == nil {
			return o.why(w)
		} else {
			break
		}
	}
	return ""
}

// rests reports whether an operation depends on any of some constraints, which are ascending.
func (p *Plan) rests(o *op, keys []sketch.Key) bool {
	used := ancestors(p.ops, o.out...)
	for o := range used {
		for _, t := range o.facts {
			if slices.ContainsFunc(t.keys, func(k sketch.Key) bool { _, found := slices.BinarySearch(keys, k); return found }) {
				return true
			}
		}
	}
	return false
}
