package derive

import (
	"math/cmplx"
	"slices"

	"strut/engine/internal/plan/facts"
	"strut/engine/internal/plan/plane"
	"strut/engine/internal/plan/program"
)

// stateBorders states the borders of one subfigure that has changed, and reports whether there was one.
// A border is what a subfigure fixes between something that it shares and the rest of it.
func (b *builder) stateBorders() bool {
	if len(b.stale) == 0 {
		return false
	}
	f := b.stale[0]
	b.stale = b.stale[1:]
	if f.Into != nil || f == b.Root || !b.substantial(f) {
		return true
	}
	shared := func(o facts.Object) bool { return len(b.partners(f, o)) > 0 }
	points := slices.DeleteFunc(slices.Clone(f.Known[facts.Point]), func(p facts.Object) bool { return !shared(p) && !b.exposed(f, p) })
	rails := slices.DeleteFunc(slices.Clone(f.Known[facts.Rail]), func(r facts.Object) bool { return !b.carries(r) || !shared(r) && !b.exposed(f, r) })
	b.spend(tryCost * len(f.Slots))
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
	for _, d := range f.Known[facts.Direction] {
		if b.spend(visitCost * len(f.Known[facts.Direction])); b.stopped() {
			return true
		}
		for _, other := range f.Known[facts.Direction] {
			if d != other && shared(d) && b.Linking(facts.Turn, d, other) == nil {
				angle := b.AddAngle("the angle that the subfigure fixes", cmplx.Phase(b.Drawn(other)/b.Drawn(d)))
				b.stateBorder(f, &facts.Fact{Kind: facts.Turn, On: []facts.Object{d, other, angle}, Twist: 1})
			}
		}
	}
	for _, p := range points {
		for _, g := range append(b.partners(f, p), b.Root) {
			b.schedule(g, b.Element(p).Facts...)
		}
	}
	return true
}

// exposed reports whether a fact ties a point or rail of a frame to something outside it.
func (b *builder) exposed(f *program.Frame, o facts.Object) bool {
	return slices.ContainsFunc(b.Element(o).Facts, func(t *facts.Fact) bool {
		if t.Kind == facts.Lies && t.On[0] == o {
			return !b.knows(f, t.On[1]) || b.exposed(f, t.On[1])
		}
		return t.Kind != facts.Distinct && (!f.Admits(t) || slices.ContainsFunc(t.On, func(o facts.Object) bool { return !b.knows(f, o) }))
	})
}

// carries reports whether a rail is more than a helper of borders.
func (b *builder) carries(r facts.Object) bool {
	stated := b.Element(r).Facts
	return slices.ContainsFunc(stated[1:], func(t *facts.Fact) bool { return !t.Border })
}

func (b *builder) borderDistance(f *program.Frame, p, q facts.Object) {
	if b.spend(tryCost); p != q && b.Linking(facts.Apart, p, q) == nil {
		name := "the distance from " + b.Element(p).Name + " to " + b.Element(q).Name
		b.stateBorder(f, &facts.Fact{Kind: facts.Apart, On: []facts.Object{p, q, b.AddLength(name, plane.Length(b.Drawn(p)-b.Drawn(q)))}})
	}
}

func (b *builder) borderOffset(f *program.Frame, p, r facts.Object) {
	b.spend(tryCost)
	stated := len(b.Facts)
	through := b.RailThrough(p, b.Element(r).Bearing)
	for _, t := range b.Facts[stated:] {
		for _, g := range append(b.partners(f, p), f) {
			b.schedule(g, t)
		}
	}
	if through != r && b.Linking(facts.Gap, through, r) == nil {
		size := b.AddLength("the offset of "+b.Element(p).Name, plane.Length(b.Drawn(through)-b.Drawn(r)))
		b.stateBorder(f, &facts.Fact{Kind: facts.Gap, On: []facts.Object{r, through, size}})
	}
}

func (b *builder) stateBorder(f *program.Frame, t *facts.Fact) {
	b.spend(poseCost)
	t.Border = true
	b.schedule(f, b.State(t))
}

// tryRootBorder tries subfigures that hinge on the whole figure and use its border.
func (b *builder) tryRootBorder(open *part) bool {
	near := open.facts[:min(len(open.facts), nearby)]
	var placed []facts.Object
	for _, t := range near {
		for _, o := range t.On {
			if b.Is(o, facts.Point) && b.knows(b.Root, o) && !slices.Contains(placed, o) && len(placed) < facts.Crowded {
				placed = append(placed, o)
			}
		}
	}
	for _, t := range near {
		if t.Kind != facts.Apart || !b.offersReference(t) {
			continue
		}
		hinge := slices.IndexFunc(placed, func(p facts.Object) bool { return p == t.On[0] || p == t.On[1] })
		if hinge >= 0 && b.attempt(func() bool {
			for _, p := range placed {
				b.addRootBorder(placed[hinge], p)
			}
			f := b.seed(t)
			b.propagate()
			return f.Into == b.Root
		}) {
			return true
		}
	}
	return false
}

// addRootBorder lets a subfigure use the distance of two points of the whole figure.
func (b *builder) addRootBorder(p, q facts.Object) {
	if t := b.Linking(facts.Apart, p, q); t == nil {
		b.borderDistance(b.Root, p, q)
	} else if !t.Border {
		b.State(&facts.Fact{Kind: facts.Apart, On: t.On, Border: true})
	}
}
