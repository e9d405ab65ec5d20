package plan

import (
	"math/cmplx"
	"slices"
)

// publish states the borders of one subfigure that has changed, and reports whether there was one.
// A border is what a subfigure fixes between something that it shares and the rest of it.
func (b *builder) publish() bool {
	if len(b.stale) == 0 {
		return false
	}
	f := b.stale[0]
	b.stale = b.stale[1:]
	if f.into != nil || f == b.root || !b.substantial(f) {
		return true
	}
	shared := func(o object) bool { return len(b.partners(f, o)) > 0 }
	points := slices.DeleteFunc(slices.Clone(f.known[point]), func(p object) bool { return !shared(p) && !b.exposed(f, p) })
	rails := slices.DeleteFunc(slices.Clone(f.known[rail]), func(r object) bool { return !b.carries(r) || !shared(r) && !b.exposed(f, r) })
	b.spend(tryCost * len(f.slots))
	for _, p := range points {
		if b.spend(visitCost * len(rails)); b.stopped() {
			return true
		}
		for _, q := range points {
			if !shared(p) {
				break
			}
			b.borderDistance(f, p, q)
		}
		for _, r := range rails {
			if shared(p) || shared(r) {
				b.borderOffset(f, p, r)
			}
		}
	}
	for _, d := range f.known[direction] {
		if b.spend(visitCost * len(f.known[direction])); b.stopped() {
			return true
		}
		for _, other := range f.known[direction] {
			if d != other && shared(d) && b.linking(turn, d, other) == nil {
				angle := b.addAngle("the angle that the subfigure fixes", cmplx.Phase(b.drawn(other)/b.drawn(d)))
				b.stateBorder(f, &fact{kind: turn, on: []object{d, other, angle}, twist: 1})
			}
		}
	}
	for _, p := range points {
		for _, g := range append(b.partners(f, p), b.root) {
			b.schedule(g, b.thing(p).facts...)
		}
	}
	return true
}

// exposed reports whether a fact ties a point or rail of a frame to something outside it.
func (b *builder) exposed(f *frame, o object) bool {
	return slices.ContainsFunc(b.thing(o).facts, func(t *fact) bool {
		if t.kind == lies && t.on[0] == o {
			return !b.knows(f, t.on[1]) || b.exposed(f, t.on[1])
		}
		return t.kind != distinct && (!f.admits(t) || slices.ContainsFunc(t.on, func(o object) bool { return !b.knows(f, o) }))
	})
}

// carries reports whether a rail is more than a helper of borders.
func (b *builder) carries(r object) bool {
	facts := b.thing(r).facts
	return slices.ContainsFunc(facts[1:], func(t *fact) bool { return t.border == nil })
}

func (b *builder) borderDistance(f *frame, p, q object) {
	if b.spend(tryCost); p != q && b.linking(apart, p, q) == nil {
		name := "the distance from " + b.thing(p).name + " to " + b.thing(q).name
		b.stateBorder(f, &fact{kind: apart, on: []object{p, q, b.addLength(name, length(b.drawn(p)-b.drawn(q)))}})
	}
}

func (b *builder) borderOffset(f *frame, p, r object) {
	b.spend(tryCost)
	facts := len(b.facts)
	through := b.railThrough(p, b.thing(r).bearing)
	for _, t := range b.facts[facts:] {
		for _, g := range append(b.partners(f, p), f) {
			b.schedule(g, t)
		}
	}
	if through != r && b.linking(gap, through, r) == nil {
		size := b.addLength("the offset of "+b.thing(p).name, length(b.drawn(through)-b.drawn(r)))
		b.stateBorder(f, &fact{kind: gap, on: []object{r, through, size}})
	}
}

func (b *builder) stateBorder(f *frame, t *fact) {
	b.spend(poseCost)
	t.border = f
	b.schedule(f, b.state(t))
}

// borrow tries subfigures that hinge on the whole figure and use its border.
func (b *builder) borrow(open *part) bool {
	near := open.facts[:min(len(open.facts), nearby)]
	var placed []object
	for _, t := range near {
		for _, o := range t.on {
			if b.is(o, point) && b.knows(b.root, o) && !slices.Contains(placed, o) && len(placed) < crowded {
				placed = append(placed, o)
			}
		}
	}
	for _, t := range near {
		if t.kind != apart || !b.fertile(t) {
			continue
		}
		hinge := slices.IndexFunc(placed, func(p object) bool { return p == t.on[0] || p == t.on[1] })
		if hinge >= 0 && b.attempt(func() bool {
			for _, p := range placed {
				b.lend(placed[hinge], p)
			}
			f := b.seed(t)
			b.propagate()
			return f.into == b.root
		}) {
			return true
		}
	}
	return false
}

// lend lets a subfigure use the distance of two points of the whole figure.
func (b *builder) lend(p, q object) {
	if t := b.linking(apart, p, q); t == nil {
		b.borderDistance(b.root, p, q)
	} else if t.border == nil {
		b.state(&fact{kind: apart, on: t.on, border: b.root})
	}
}
