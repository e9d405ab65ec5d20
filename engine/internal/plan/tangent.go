package plan

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
)

// drawTangent finds a direction from two placed points whose rails are one or two
// known gaps apart: a tangent from a point to a circle, or a common tangent of two.
func (b *builder) drawTangent(f *frame, t *fact) {
	r := t.on[1]
	if b.knows(f, b.thing(r).direction) {
		return
	}
	starts := []object{r}
	for link := range b.factsOf(r, gap) {
		starts = append(starts, link.other(r))
	}
	// A tangent reads best from a point of the drawn line.
	slices.SortStableFunc(starts, func(a, c object) int { return len(b.thing(c).refs) - len(b.thing(a).refs) })
	for _, start := range starts {
		if p := b.anchor(f, start, 0); p != 0 {
			b.tangentFrom(f, p, start, nil)
		}
	}
}

func (b *builder) tangentFrom(f *frame, p, r object, path []*fact) {
	for link := range b.factsOf(r, gap) {
		if b.knows(f, b.thing(r).direction) || !b.knows(f, link.on[2]) || slices.Contains(path, link) || !b.usable(f, link) {
			continue
		}
		next, path := link.other(r), append(slices.Clip(path), link)
		if q := b.anchor(f, next, p); q != 0 {
			b.derive(b.thing(r).direction, b.tangent(f, p, q, path))
		} else if len(path) < 2 {
			b.tangentFrom(f, p, next, path)
		}
	}
}

func (b *builder) tangent(f *frame, p, q object, path []*fact) *op {
	along := b.thing(path[0].on[0]).bearing
	drawn, in := b.drawn(along.direction), b.slotsOf(f, p, q)
	o := &op{frame: f, ways: 2 * len(path), method: Locus, facts: path}
	for i, link := range path {
		in = append(in, b.slotOf(f, link.on[2]))
		o.curves = append(o.curves, func(v values) curve { return curve{at: v[in[i+2-len(path)]], radius: math.Abs(real(v[in[i+2]]))} })
	}
	o.in = in
	o.eval = func(v values, out []complex128) []complex128 {
		w, offsets := v[in[1]]-v[in[0]], []complex128{v[in[2]]}
		if len(path) == 2 {
			offsets = []complex128{v[in[2]] + v[in[3]], v[in[2]] - v[in[3]]}
		}
		var found []complex128
		for _, offset := range offsets {
			sine := real(offset) / max(length(w), holds)
			found = chord(scaled(unit(w)*-1i, sine), unit(w), (1-sine)*(1+sine), 1, found)
		}
		for i, u := range found {
			found[i] = like(drawn, unit(u)*cmplx.Conj(along.quarter()))
		}
		return appendNew(out, found...)
	}
	circles := func(w *wording) string {
		last := w.circle(in[1], in[len(in)-1])
		if len(path) == 1 {
			return fmt.Sprintf("from %s to %s", w.name(in[0]), last)
		}
		return fmt.Sprintf("common to %s and %s", w.circle(in[0], in[2]), last)
	}
	o.say = func(w *wording) string {
		return fmt.Sprintf("Take the direction of %s from a tangent %s", w.bearing(along), circles(w))
	}
	o.why = func(w *wording) string { return "there is no tangent " + circles(w) }
	return o
}
