// Package derive writes the program that constructs a base of facts.
//
// Rules add operations by priority. Where they stall come new subfigures,
// W-decomposition, quasi-decomposition and Newton's method, after Dufourd, Mathis
// and Schreck, and Thierry et al. The drawn figure serves only to tell which loci
// are independent: the program holds for any values.
package derive

import (
	"cmp"
	"context"
	"slices"

	"strut/engine/internal/effort"
	"strut/engine/internal/plan/facts"
	"strut/engine/internal/plan/plane"
	"strut/engine/internal/plan/program"
)

// Program plans the facts of a solved plane sketch. What its constraints leave free is held as drawn.
// What is not constructed within a limit of work is left to a numeric step.
func Program(ctx context.Context, m *facts.Model) (*program.Program, error) {
	return forPlan.derive(ctx, m)
}

func (a budget) derive(ctx context.Context, m *facts.Model) (*program.Program, error) {
	limited, release := a.limit(ctx, m)
	defer release()
	b := newBuilder(limited, m)
	for b.applyRules(); !b.stopped(); b.applyRules() {
		goal := b.openGoal()
		if goal == 0 {
			break
		}
		b.unblock(b.openPart(b.Root, goal, nil))
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	b.solveRest()
	for _, goal := range b.Goals {
		b.require(b.SlotOf(b.Root, goal))
		b.propagate()
	}
	return b.finish(), ctx.Err()
}

// ByRules goes as far as rules and subfigures do within about a frame's work, and leaves the rest unplanned.
func ByRules(ctx context.Context, m *facts.Model) *program.Program {
	limited, release := forReason.limit(ctx, m)
	defer release()
	b := newBuilder(limited, m)
	b.applyRules()
	return b.finish()
}

func newBuilder(ctx context.Context, m *facts.Model) *builder {
	b := &builder{Program: &program.Program{Model: m}, ctx: ctx, meter: effort.Of(ctx), owners: map[facts.Object][]*program.Frame{}, agenda: make([][]task, len(rules))}
	b.newSlot(program.Register{}, 0)
	b.Numbers, b.Root = newFrame(), newFrame()
	for o := range facts.Object(len(m.Elements)) {
		if m.Element(o).Constant {
			b.learn(b.Numbers, o, b.newSlot(program.Register{Object: o, Frame: b.Numbers, Ready: true}, m.Drawn(o)))
		}
	}
	for _, t := range m.Facts {
		if t.Kind == facts.Formula {
			b.schedule(b.Numbers, t)
		}
	}
	if m.Ground != nil {
		b.layGround()
	}
	b.propagate()
	b.orderSeeds()
	return b
}

// layGround gives the whole figure the sketch's own reference.
func (b *builder) layGround() {
	drawn := b.DrawnAt(b.Ground)
	o := &program.Op{Frame: b.Root, Ways: 1, Method: program.Locus, Eval: func(_ program.Values, out []complex128) []complex128 { return append(out, drawn...) }}
	if origin := b.Element(b.Ground[0]); origin.Refs != nil {
		name := origin.Name
		o.Say = func(program.Words) string { return "Place " + name + " at the origin" }
	}
	b.Root.Upright = true
	b.place(o, b.Ground...)
}

// orderSeeds puts first the references that let a subfigure use the most facts.
func (b *builder) orderSeeds() {
	rank := func(t *facts.Fact) float64 {
		switch {
		case t.Kind == facts.Lies && t.On[2] == b.Horizontal:
			return 0
		case t.Kind == facts.Lies:
			return 9
		case b.Avoid == 0:
			return 1
		}
		avoid := b.Drawn(b.Points[b.Avoid])
		return 8 - min(plane.Length(b.Drawn(t.On[0])-avoid), plane.Length(b.Drawn(t.On[1])-avoid))
	}
	b.seeds = slices.DeleteFunc(slices.Clone(b.Facts), func(t *facts.Fact) bool { return t.Kind != facts.Apart && t.Kind != facts.Lies })
	slices.SortStableFunc(b.seeds, func(s, t *facts.Fact) int { return cmp.Compare(rank(s), rank(t)) })
}

// applyRules goes as far as rules and subfigures do.
func (b *builder) applyRules() {
	for b.propagate(); b.openGoal() != 0 && b.startSubfigure(); {
		b.propagate()
	}
}

// openGoal returns something that the whole figure still lacks, or zero.
func (b *builder) openGoal() facts.Object {
	for ; b.nextGoal < len(b.Goals); b.nextGoal++ {
		if goal := b.Goals[b.nextGoal]; !b.knows(b.Root, goal) {
			return goal
		}
	}
	return 0
}

// unblock makes progress on a part where the rules have stalled, by the simplest method that can.
func (b *builder) unblock(open *part) {
	f := b.Root
	if b.eliminate(f, open) {
		return
	}
	if len(f.Known[facts.Point]) > 0 {
		if !b.tryRootBorder(open) && !b.eliminateToQuadratic(f, open) && !b.decompose(open) && !b.solveBlock(f, open) && !b.search(f, open.unknowns, 1) && !b.stopped() {
			b.hold(f, open)
		}
		return
	}
	// A floating figure has no reference yet, so a block can hold only variables.
	if b.solveBlock(f, open) || b.decompose(open) {
		return
	}
	if points := b.PointsAmong(open.unknowns); len(points) > 0 {
		b.Root = b.anchorAmong(points, nil)
	} else if !b.search(f, open.unknowns, 1) && !b.stopped() {
		b.hold(f, open)
	}
}

// solveBlock takes the smallest irreducible block by quasi-decomposition, or else by Newton's method.
func (b *builder) solveBlock(f *program.Frame, open *part) bool {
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
func (b *builder) finish() *program.Program {
	b.Incidence() // now, since readers may share the program
	b.ctx, b.meter, b.agenda, b.seeds, b.owners = nil, nil, nil, nil, nil
	p := b.Program
	p.Start = slices.Clone(b.AsDrawn)
	for s, r := range b.Registers {
		if t := b.Element(r.Object); t.Constant {
			p.Start[s] = plane.Number(t.Target)
		}
	}
	p.GoalSlots = b.slotsOf(b.Root, b.Goals...)
	return p
}
