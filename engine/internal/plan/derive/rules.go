package derive

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"strut/engine/internal/plan/facts"
	"strut/engine/internal/plan/plane"
	"strut/engine/internal/plan/program"
)

// rule is a local method. It is tried on each fact of the given kinds that has gained a known operand.
type rule struct {
	kinds []facts.Kind
	try   func(b *builder, f *program.Frame, t *facts.Fact)
}

// rules are the local methods by priority. A new rule is one entry here, or one in [deeperLoci].
var rules []rule

// The rules refer to their own table through the agenda, so it cannot have an initialiser.
func init() {
	rules = []rule{
		{[]facts.Kind{facts.Formula}, (*builder).solveFormula},
		{[]facts.Kind{facts.Apart, facts.Gap, facts.Turn, facts.Gauge}, (*builder).measure},
		{[]facts.Kind{facts.Lies}, (*builder).lineUp},
		{[]facts.Kind{facts.Pin}, (*builder).pinDown},
		{[]facts.Kind{facts.Middle}, (*builder).halveOrMirror},
		{[]facts.Kind{facts.Turn}, (*builder).turnDirection},
		{[]facts.Kind{facts.Gap}, (*builder).drawParallel},
		{[]facts.Kind{facts.Touch}, (*builder).addOrSubtract},
		{[]facts.Kind{facts.Opening}, (*builder).signAngle},
		{[]facts.Kind{facts.Lies}, (*builder).meetDrawnRails},
		{[]facts.Kind{facts.Lies, facts.Apart}, (*builder).layOff},
		{[]facts.Kind{facts.Lies}, (*builder).meetByRuler},
		{[]facts.Kind{facts.Lies, facts.Apart, facts.Gauge}, (*builder).meetByCompass},
		{[]facts.Kind{facts.Lies, facts.Gap}, (*builder).drawTangent},
		{[]facts.Kind{facts.Lies, facts.Apart, facts.Gap, facts.Middle, facts.Gauge}, (*builder).meetDeeper},
	}
}

// lacking returns the one operand that is unknown, or else the one that is only promised; −1 if there is no such one.
func (b *builder) lacking(f *program.Frame, t *facts.Fact) int {
	for _, known := range []func(*program.Frame, facts.Object) bool{b.knows, b.has} {
		found := -1
		for i, o := range t.On {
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
func (b *builder) solveFor(f *program.Frame, t *facts.Fact) (o *program.Op, i int) {
	if i = b.lacking(f, t); i < 0 {
		return nil, i
	}
	in := b.slotsOf(f, slices.Delete(slices.Clone(t.On), i, i+1)...)
	return &program.Op{Frame: f, In: in, Ways: 1, Method: program.Locus, Facts: []*facts.Fact{t}}, i
}

// appendNew appends the candidates that differ, as they do but for special values.
func appendNew(out []complex128, candidates ...complex128) []complex128 {
	first := len(out)
	for _, z := range candidates {
		if !slices.ContainsFunc(out[first:], func(old complex128) bool { return plane.Length(z-old) < plane.Holds/100 }) {
			out = append(out, z)
		}
	}
	return out
}

func (b *builder) solveFormula(f *program.Frame, t *facts.Fact) {
	o, i := b.solveFor(f, t)
	if o == nil {
		return
	}
	path, roots := facts.Isolate(t.Tree, i)
	if path == nil {
		return
	}
	target := *b.Element(t.On[i])
	o.Ways, o.Method = roots, program.Rule
	o.Eval = func(v program.Values, out []complex128) []complex128 {
		at := slices.Insert(program.Gather(v, o.In, make([]complex128, 0, len(t.On))), i, 0)
		roots := slices.DeleteFunc(facts.Unwind(path, 0, at, nil), func(z complex128) bool { return !target.Signed && real(z) < -plane.Holds })
		return appendNew(out, roots...)
	}
	o.Why = func(w program.Words) string {
		return fmt.Sprintf("no value of %s meets %s", target.Name, w.Constraints(t))
	}
	if len(t.Keys) == 1 && b.IsGiven(t.Keys[0]) && b.IsVariable(t.On[i]) {
		o.Say = func(w program.Words) string { return fmt.Sprintf("Take %s as given", target.Name) }
	} else if roots > 1 || b.IsVariable(t.On[i]) {
		o.Say = func(w program.Words) string { return fmt.Sprintf("Find %s from %s", target.Name, w.Constraints(t)) }
	}
	b.derive(t.On[i], o)
}

// addOrSubtract finds the third of two radii and the distance between the centres of circles that touch.
func (b *builder) addOrSubtract(f *program.Frame, t *facts.Fact) {
	o, i := b.solveFor(f, t)
	if o == nil {
		return
	}
	o.Ways = 2
	o.Eval = func(v program.Values, out []complex128) []complex128 {
		x, y := real(v[o.In[0]]), real(v[o.In[1]])
		return appendNew(out, plane.Number(x+y), plane.Number(math.Abs(x-y)))
	}
	o.Say = func(w program.Words) string {
		return fmt.Sprintf("Take %s as the sum or the difference of %s and %s, so that the circles touch", b.Element(t.On[i]).Name, w.Name(o.In[0]), w.Name(o.In[1]))
	}
	b.derive(t.On[i], o)
}

// signAngle turns an angle without a sign either way.
func (b *builder) signAngle(f *program.Frame, t *facts.Fact) {
	o, i := b.solveFor(f, t)
	if o == nil || i != 0 {
		return
	}
	o.Ways = 2
	o.Eval = func(v program.Values, out []complex128) []complex128 { return appendNew(out, v[o.In[0]], -v[o.In[0]]) }
	b.derive(t.On[0], o)
}

// measure reads a scalar off the geometry.
func (b *builder) measure(f *program.Frame, t *facts.Fact) {
	last := len(t.On) - 1
	if b.has(f, t.On[last]) || t.Kind == facts.Turn && !t.Border {
		return
	}
	in, near := b.slotsOf(f, t.On[:last]...), real(b.Drawn(t.On[last]))
	if in == nil {
		return
	}
	b.derive(t.On[last], &program.Op{Frame: f, In: in, Ways: 1, Facts: []*facts.Fact{t}, Ensures: t.Side == 0, Eval: func(v program.Values, out []complex128) []complex128 {
		at := append(program.Gather(v, in, out), plane.Number(near))[len(out):]
		value := near + real(t.Residual(at, 1))
		if t.Kind == facts.Gap {
			value = real(at[1]-at[0]) * t.SideAt(at)
		}
		return append(out, plane.Number(value))
	}})
}

// lineUp draws a rail through a point, or finds its direction from two.
func (b *builder) lineUp(f *program.Frame, t *facts.Fact) {
	p, r, d := t.On[0], t.On[1], t.On[2]
	if !b.has(f, p) {
		return
	}
	if q := b.anchor(f, r, p); q != 0 && !b.has(f, d) {
		in, drawn := b.slotsOf(f, p, q), b.Drawn(d)
		b.derive(d, &program.Op{Frame: f, In: in, Ways: 1, Eval: func(v program.Values, out []complex128) []complex128 {
			if plane.Length(v[in[1]]-v[in[0]]) < plane.Holds {
				return append(out, plane.Anywhere)
			}
			return append(out, plane.Nearer(drawn, plane.Unit(v[in[1]]-v[in[0]])*cmplx.Conj(t.Twist)))
		}})
	}
	if !b.has(f, r) && b.knows(f, d) {
		in := b.slotsOf(f, p, d)
		b.derive(r, &program.Op{Frame: f, In: in, Ways: 1, Facts: []*facts.Fact{t}, Ensures: true, Eval: func(v program.Values, out []complex128) []complex128 {
			return append(out, plane.Number(plane.Cross(v[in[1]]*t.Twist, v[in[0]])))
		}})
	}
}

// anchor returns a placed point of a rail whose direction is not ready, away from the given one if there is one.
func (b *builder) anchor(f *program.Frame, r, awayFrom facts.Object) facts.Object {
	if b.has(f, b.Element(r).Direction) {
		return 0
	}
	for t := range b.FactsOf(r, facts.Lies) {
		if b.has(f, t.On[0]) && (awayFrom == 0 || b.Separate(t.On[0], awayFrom)) {
			return t.On[0]
		}
	}
	return 0
}

func (b *builder) pinDown(f *program.Frame, t *facts.Fact) {
	if o, i := b.solveFor(f, t); i == 0 {
		o.Ensures = true
		o.Eval = func(v program.Values, out []complex128) []complex128 { return append(out, v[o.In[0]]) }
		o.Say = func(w program.Words) string {
			return fmt.Sprintf("Place %s where it is fixed, at %s", w.Name(o.Out[0]), w.Position(o.In[0]))
		}
		b.place(o, t.On[0])
	}
}

// halveOrMirror finds the third of a middle and its two ends, be they points or rails.
func (b *builder) halveOrMirror(f *program.Frame, t *facts.Fact) {
	o, i := b.solveFor(f, t)
	if o == nil {
		return
	}
	target, first, second := t.On[i], 2.0, -1.0
	if i == 0 {
		first, second = 0.5, 0.5
	}
	o.Ensures = true
	o.Eval = func(v program.Values, out []complex128) []complex128 {
		return append(out, plane.Scaled(v[o.In[0]], first)+plane.Scaled(v[o.In[1]], second))
	}
	o.Say = func(w program.Words) string {
		verb := map[facts.Sort]string{facts.Point: "Place", facts.Rail: "Draw"}[b.Element(target).Sort]
		if i == 0 {
			return fmt.Sprintf("%s %s halfway between %s and %s", verb, w.Name(o.Out[0]), w.Name(o.In[0]), w.Name(o.In[1]))
		}
		return fmt.Sprintf("%s %s as the mirror image of %s in %s", verb, w.Name(o.Out[0]), w.Name(o.In[1]), w.Name(o.In[0]))
	}
	if b.Is(target, facts.Rail) {
		b.derive(target, o)
		return
	}
	if i == 0 && b.Element(target).Refs == nil {
		o.Say = nil
	}
	b.place(o, target)
}

func (b *builder) turnDirection(f *program.Frame, t *facts.Fact) {
	o, i := b.solveFor(f, t)
	if o == nil || i == 2 {
		return
	}
	drawn := b.Drawn(t.On[i])
	o.Ensures = true
	o.Eval = func(v program.Values, out []complex128) []complex128 {
		rotation := cmplx.Rect(1, real(v[o.In[1]])) * cmplx.Conj(t.Twist)
		if i == 0 {
			rotation = cmplx.Conj(rotation)
		}
		return append(out, plane.Nearer(drawn, v[o.In[0]]*rotation))
	}
	o.Say = func(w program.Words) string { return w.Turned(t, i, o.In[1]) }
	b.derive(t.On[i], o)
}

func (b *builder) drawParallel(f *program.Frame, t *facts.Fact) {
	o, i := b.solveFor(f, t)
	if o == nil || i == 2 {
		return
	}
	side, toward := t.Side, float64(2*i-1)
	if side == 0 {
		side, o.Ways, o.TwoSided = t.SideAt(b.DrawnAt(t.On)), 2, true
	}
	o.Ensures = true
	o.Eval = func(v program.Values, out []complex128) []complex128 {
		from, by := v[o.In[0]], plane.Scaled(v[o.In[1]], side*toward)
		if o.Ways == 1 {
			return append(out, from+by)
		}
		return appendNew(out, from+by, from-by)
	}
	o.Say = func(w program.Words) string { return w.Offset(o.Out[0], o.In[0], o.In[1]) }
	b.derive(t.On[i], o)
}
