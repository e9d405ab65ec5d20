package plan

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
)

// rule is a local method. It is tried on each fact of the given kinds that has gained a known operand.
type rule struct {
	kinds []factKind
	try   func(b *builder, f *frame, t *fact)
}

// rules are the local methods by priority. A new rule is one entry here, or one in [deeperLoci].
var rules []rule

// The rules refer to their own table through the agenda, so it cannot have an initialiser.
func init() {
	rules = []rule{
		{[]factKind{formula}, (*builder).solveFormula},
		{[]factKind{apart, gap, turn, gauge}, (*builder).measure},
		{[]factKind{lies}, (*builder).lineUp},
		{[]factKind{pin}, (*builder).pinDown},
		{[]factKind{middle}, (*builder).halveOrMirror},
		{[]factKind{turn}, (*builder).turnDirection},
		{[]factKind{gap}, (*builder).drawParallel},
		{[]factKind{touch}, (*builder).addOrSubtract},
		{[]factKind{opening}, (*builder).signAngle},
		{[]factKind{lies}, (*builder).meetDrawnRails},
		{[]factKind{lies, apart}, (*builder).layOff},
		{[]factKind{lies}, (*builder).meetByRuler},
		{[]factKind{lies, apart, gauge}, (*builder).meetByCompass},
		{[]factKind{lies, gap}, (*builder).drawTangent},
		{[]factKind{lies, apart, gap, middle, gauge}, (*builder).meetDeeper},
	}
}

// lacking returns the one operand that is unknown, or else the one that is only promised; −1 if there is no such one.
func (b *builder) lacking(f *frame, t *fact) int {
	for _, known := range []func(*frame, object) bool{b.knows, b.has} {
		found := -1
		for i, o := range t.on {
			if known(f, o) {
				continue
			} else if found >= 0 {
				return -1
			}
			found = i
		}
		if found >= 0 {
			return found
		}
	}
	return -1
}

// solveFor starts an operation that finds the operand a fact lacks. Its inputs are the others, in order.
func (b *builder) solveFor(f *frame, t *fact) (o *op, i int) {
	if i = b.lacking(f, t); i < 0 {
		return nil, i
	}
	in := b.slotsOf(f, slices.Delete(slices.Clone(t.on), i, i+1)...)
	return &op{frame: f, in: in, ways: 1, method: Locus, facts: []*fact{t}}, i
}

// appendNew appends the candidates that differ, as they do but for special values.
func appendNew(out []complex128, candidates ...complex128) []complex128 {
	first := len(out)
	for _, z := range candidates {
		if !slices.ContainsFunc(out[first:], func(old complex128) bool { return length(z-old) < holds/100 }) {
			out = append(out, z)
		}
	}
	return out
}

func (b *builder) solveFormula(f *frame, t *fact) {
	o, i := b.solveFor(f, t)
	if o == nil {
		return
	}
	path, roots := isolate(t.tree, i)
	if path == nil {
		return
	}
	target := *b.thing(t.on[i])
	o.ways, o.method = roots, Rule
	o.eval = func(v values, out []complex128) []complex128 {
		at := slices.Insert(gather(v, o.in, make([]complex128, 0, len(t.on))), i, 0)
		roots := slices.DeleteFunc(unwind(path, 0, at, nil), func(z complex128) bool { return !target.signed && real(z) < -holds })
		return appendNew(out, roots...)
	}
	o.why = func(w *wording) string { return fmt.Sprintf("no value of %s meets %s", target.name, w.constraints(t)) }
	if len(t.keys) == 1 && b.options.given(t.keys[0]) && b.isVariable(t.on[i]) {
		o.say = func(w *wording) string { return fmt.Sprintf("Take %s as given", target.name) }
	} else if roots > 1 || b.isVariable(t.on[i]) {
		o.say = func(w *wording) string { return fmt.Sprintf("Find %s from %s", target.name, w.constraints(t)) }
	}
	b.derive(t.on[i], o)
}

// addOrSubtract finds the third of two radii and the distance between the centres of circles that touch.
func (b *builder) addOrSubtract(f *frame, t *fact) {
	o, i := b.solveFor(f, t)
	if o == nil {
		return
	}
	o.ways = 2
	o.eval = func(v values, out []complex128) []complex128 {
		x, y := real(v[o.in[0]]), real(v[o.in[1]])
		return appendNew(out, number(x+y), number(math.Abs(x-y)))
	}
	o.say = func(w *wording) string {
		return fmt.Sprintf("Take %s as the sum or the difference of %s and %s, so that the circles touch", w.thing(t.on[i]).name, w.name(o.in[0]), w.name(o.in[1]))
	}
	b.derive(t.on[i], o)
}

// signAngle turns an angle without a sign either way.
func (b *builder) signAngle(f *frame, t *fact) {
	o, i := b.solveFor(f, t)
	if o == nil || i != 0 {
		return
	}
	o.ways = 2
	o.eval = func(v values, out []complex128) []complex128 { return appendNew(out, v[o.in[0]], -v[o.in[0]]) }
	b.derive(t.on[0], o)
}

// measure reads a scalar off the geometry.
func (b *builder) measure(f *frame, t *fact) {
	last := len(t.on) - 1
	if b.has(f, t.on[last]) || t.kind == turn && t.border == nil {
		return
	}
	in, near := b.slotsOf(f, t.on[:last]...), real(b.drawn(t.on[last]))
	if in == nil {
		return
	}
	b.derive(t.on[last], &op{frame: f, in: in, ways: 1, facts: []*fact{t}, ensures: t.side == 0, eval: func(v values, out []complex128) []complex128 {
		at := append(gather(v, in, out), number(near))[len(out):]
		value := near + real(t.residual(at, 1))
		if t.kind == gap {
			value = real(at[1]-at[0]) * t.sideAt(at)
		}
		return append(out, number(value))
	}})
}

// lineUp draws a rail through a point, or finds its direction from two.
func (b *builder) lineUp(f *frame, t *fact) {
	p, r, d := t.on[0], t.on[1], t.on[2]
	if !b.has(f, p) {
		return
	}
	if q := b.anchor(f, r, p); q != 0 && !b.has(f, d) {
		in, drawn := b.slotsOf(f, p, q), b.drawn(d)
		b.derive(d, &op{frame: f, in: in, ways: 1, eval: func(v values, out []complex128) []complex128 {
			if length(v[in[1]]-v[in[0]]) < holds {
				return append(out, anywhere)
			}
			return append(out, like(drawn, unit(v[in[1]]-v[in[0]])*cmplx.Conj(t.twist)))
		}})
	}
	if !b.has(f, r) && b.knows(f, d) {
		in := b.slotsOf(f, p, d)
		b.derive(r, &op{frame: f, in: in, ways: 1, facts: []*fact{t}, ensures: true, eval: func(v values, out []complex128) []complex128 {
			return append(out, number(cross(v[in[1]]*t.twist, v[in[0]])))
		}})
	}
}

// anchor returns a placed point of a rail whose direction is not ready, away from the given one if there is one.
func (b *builder) anchor(f *frame, r, awayFrom object) object {
	if b.has(f, b.thing(r).direction) {
		return 0
	}
	for t := range b.factsOf(r, lies) {
		if b.has(f, t.on[0]) && (awayFrom == 0 || b.separate(t.on[0], awayFrom)) {
			return t.on[0]
		}
	}
	return 0
}

func (b *builder) pinDown(f *frame, t *fact) {
	if o, i := b.solveFor(f, t); i == 0 {
		o.ensures = true
		o.eval = func(v values, out []complex128) []complex128 { return append(out, v[o.in[0]]) }
		o.say = func(w *wording) string {
			return fmt.Sprintf("Place %s where it is fixed, at %s", w.name(o.out[0]), w.position(o.in[0]))
		}
		b.place(o, t.on[0])
	}
}

// halveOrMirror finds the third of a middle and its two ends, be they points or rails.
func (b *builder) halveOrMirror(f *frame, t *fact) {
	o, i := b.solveFor(f, t)
	if o == nil {
		return
	}
	target, first, second := t.on[i], 2.0, -1.0
	if i == 0 {
		first, second = 0.5, 0.5
	}
	o.ensures = true
	o.eval = func(v values, out []complex128) []complex128 {
		return append(out, scaled(v[o.in[0]], first)+scaled(v[o.in[1]], second))
	}
	o.say = func(w *wording) string {
		verb := map[sort]string{point: "Place", rail: "Draw"}[w.thing(target).sort]
		if i == 0 {
			return fmt.Sprintf("%s %s halfway between %s and %s", verb, w.name(o.out[0]), w.name(o.in[0]), w.name(o.in[1]))
		}
		return fmt.Sprintf("%s %s as the mirror image of %s in %s", verb, w.name(o.out[0]), w.name(o.in[1]), w.name(o.in[0]))
	}
	if b.is(target, rail) {
		b.derive(target, o)
		return
	}
	if i == 0 && b.thing(target).refs == nil {
		o.say = nil
	}
	b.place(o, target)
}

func (b *builder) turnDirection(f *frame, t *fact) {
	o, i := b.solveFor(f, t)
	if o == nil || i == 2 {
		return
	}
	drawn := b.drawn(t.on[i])
	o.ensures = true
	o.eval = func(v values, out []complex128) []complex128 {
		rotation := cmplx.Rect(1, real(v[o.in[1]])) * cmplx.Conj(t.twist)
		if i == 0 {
			rotation = cmplx.Conj(rotation)
		}
		return append(out, like(drawn, v[o.in[0]]*rotation))
	}
	o.say = func(w *wording) string { return w.turned(t, i, o.in[1]) }
	b.derive(t.on[i], o)
}

func (b *builder) drawParallel(f *frame, t *fact) {
	o, i := b.solveFor(f, t)
	if o == nil || i == 2 {
		return
	}
	side, toward := t.side, float64(2*i-1)
	if side == 0 {
		side, o.ways, o.twoSided = t.sideAt(b.drawnAt(t)), 2, true
	}
	o.ensures = true
	o.eval = func(v values, out []complex128) []complex128 {
		from, by := v[o.in[0]], scaled(v[o.in[1]], side*toward)
		if o.ways == 1 {
			return append(out, from+by)
		}
		return appendNew(out, from+by, from-by)
	}
	o.say = func(w *wording) string { return w.offset(o.out[0], o.in[0], o.in[1]) }
	b.derive(t.on[i], o)
}
