package derive

import (
	"slices"

	"strut/engine/internal/plan/facts"
	"strut/engine/internal/plan/program"
)

type task struct {
	frame *program.Frame
	fact  *facts.Fact
}

// busy is the number of facts about one object beyond which a small subfigure looks only at some,
// and at those of its other objects. Else each attempt on a long rail would cost the whole sketch.
const busy = 64

// scheduleAround puts the facts about an object that has become known on the agenda.
func (b *builder) scheduleAround(f *program.Frame, o facts.Object) {
	t := b.Element(o)
	if t.Sort == facts.Scalar {
		for _, fact := range t.Facts {
			for _, g := range b.framesFor(b.Numbers, fact) {
				b.schedule(g, fact)
			}
			b.queueSeeds(fact)
		}
		return
	}
	if f == b.Root || len(t.Facts)+len(t.Lying) <= busy+len(f.Slots) {
		b.schedule(f, t.Facts...)
		b.schedule(f, t.Lying...)
		return
	}
	for _, own := range slices.Concat(f.Known[:]...) {
		b.schedule(f, b.Element(own).Facts[:min(len(b.Element(own).Facts), busy/4)]...)
	}
}

func (b *builder) schedule(f *program.Frame, stated ...*facts.Fact) {
	b.spend(visitCost * len(stated))
	for _, t := range stated {
		for i := range rules {
			if !f.Checked[t] && slices.Contains(rules[i].kinds, t.Kind) {
				b.agenda[i] = append(b.agenda[i], task{f, t})
			}
		}
	}
}

// step takes the most urgent piece of work: an assembly, a rule, or a border. It reports
// false if there is none, or the planner must stop.
func (b *builder) step() bool {
	if b.spend(tryCost); b.stopped() {
		return false
	}
	if len(b.assemblies) > 0 {
		pair := b.assemblies[0]
		b.assemblies = b.assemblies[1:]
		b.assemble(pair[0], pair[1])
		return true
	}
	for i, tasks := range b.agenda {
		if len(tasks) > 0 {
			b.agenda[i] = tasks[1:]
			if next := tasks[0]; next.frame.Into == nil && b.usable(next.frame, next.fact) {
				rules[i].try(b, next.frame, next.fact)
			}
			return true
		}
	}
	b.unplaced = nil
	return b.stateBorders()
}

// propagate applies the rules until they stall.
func (b *builder) propagate() {
	for b.step() {
	}
}

// usable keeps a subfigure from building again what the whole figure already holds.
func (b *builder) usable(f *program.Frame, t *facts.Fact) bool {
	if f != b.Root && !t.Border && (t.Kind == facts.Apart || t.Kind == facts.Gap) && b.knows(b.Root, t.On[0]) && b.knows(b.Root, t.On[1]) {
		return false
	}
	return f.Admits(t)
}
