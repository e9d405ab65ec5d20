package plan

import "slices"

type task struct {
	frame *frame
	fact  *fact
}

// busy is the number of facts about one object beyond which a small subfigure looks only at some,
// and at those of its other objects. Else each attempt on a long rail would cost the whole sketch.
const busy = 64

// wake puts the facts about an object that has become known on the agenda.
func (b *builder) wake(f *frame, o object) {
	t := b.thing(o)
	if t.sort == scalar {
		for _, fact := range t.facts {
			for _, g := range b.framesFor(b.numbers, fact) {
				b.schedule(g, fact)
			}
			b.sow(fact)
		}
		return
	}
	if f == b.root || len(t.facts)+len(t.lying) <= busy+len(f.slots) {
		b.schedule(f, t.facts...)
		b.schedule(f, t.lying...)
		return
	}
	for _, own := range slices.Concat(f.known[:]...) {
		b.schedule(f, b.thing(own).facts[:min(len(b.thing(own).facts), busy/4)]...)
	}
}

func (b *builder) schedule(f *frame, facts ...*fact) {
	b.spend(visitCost * len(facts))
	for _, t := range facts {
		for i := range rules {
			if !f.checked[t] && slices.Contains(rules[i].kinds, t.kind) {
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
	if len(b.meetings) > 0 {
		pair := b.meetings[0]
		b.meetings = b.meetings[1:]
		b.assemble(pair[0], pair[1])
		return true
	}
	for i, tasks := range b.agenda {
		if len(tasks) > 0 {
			b.agenda[i] = tasks[1:]
			if next := tasks[0]; next.frame.into == nil && b.usable(next.frame, next.fact) {
				rules[i].try(b, next.frame, next.fact)
			}
			return true
		}
	}
	b.unplaced = nil
	return b.publish()
}

// propagate applies the rules until they stall.
func (b *builder) propagate() {
	for b.step() {
	}
}

// usable keeps a subfigure from building again what the whole figure already holds.
func (b *builder) usable(f *frame, t *fact) bool {
	if f != b.root && t.border == nil && (t.kind == apart || t.kind == gap) && b.knows(b.root, t.on[0]) && b.knows(b.root, t.on[1]) {
		return false
	}
	return f.admits(t)
}
