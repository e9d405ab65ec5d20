package plan

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strings"
)

// locus is a line or circle on which a point must lie.
type locus struct {
	in    []slot
	curve func(v values) curve
	say   func(w *wording) string
	facts []*fact
	// derived marks one that does not by itself make its facts hold.
	derived bool
	rule    string // the name of the deeper rule that gives it, if any
}

const (
	mostLoci = 8    // of one point that are compared
	grazing  = 1e-4 // the sine below which two loci touch more than they cross
)

// deeperLoci are the rules that give a point a locus when those of its own facts are too few.
var deeperLoci = []func(b *builder, f *frame, p object) []locus{
	(*builder).bisectPoints,
	(*builder).bisectRails,
	(*builder).inscribeAngle,
	(*builder).shiftBySide,
	(*builder).shiftBySubfigure,
	(*builder).scaleByMiddle,
}

// loci lists those that a point's own facts give it.
func (b *builder) loci(f *frame, p object) (found []locus) {
	for _, t := range b.thing(p).facts {
		if len(found) == mostLoci {
			break
		}
		switch {
		case t.kind == lies && b.knows(f, t.on[1]):
			found = append(found, railLocus(t, b.slotsOf(f, t.on[1], t.on[2])))
		case t.kind == apart && b.knows(f, t.other(p)) && b.knows(f, t.on[2]) && b.usable(f, t):
			found = append(found, circleLocus(t, b.slotsOf(f, t.other(p), t.on[2])))
		case t.kind == gauge && t.meter == sweepMeter && t.on[0] != p:
			found = append(found, b.rayLocus(f, t, p)...)
		}
	}
	return found
}

func railLocus(t *fact, in []slot) locus {
	return locus{in: in, facts: []*fact{t},
		curve: func(v values) curve { return lineAt(v[in[1]]*t.twist, real(v[in[0]])) },
		say:   func(w *wording) string { return w.name(in[0]) }}
}

func circleLocus(t *fact, in []slot) locus {
	return locus{in: in, facts: []*fact{t},
		curve: func(v values) curve { return curve{at: v[in[0]], radius: real(v[in[1]])} },
		say:   func(w *wording) string { return w.circle(in[0], in[1]) }}
}

// rayLocus is the radius that ends an arc of known sweep.
func (b *builder) rayLocus(f *frame, t *fact, p object) []locus {
	from, sense := t.on[1], 1.0
	if from == p {
		from, sense = t.on[3], -1
	}
	in := b.slotsOf(f, t.on[0], from, t.on[4])
	if in == nil {
		return nil
	}
	return []locus{{in: in, facts: []*fact{t}, derived: true,
		curve: func(v values) curve {
			return curve{at: v[in[0]], along: unit(v[in[1]]-v[in[0]]) * cmplx.Rect(1, sense*real(v[in[2]]))}
		},
		say: func(w *wording) string {
			return fmt.Sprintf("the line through %s at %s from %s", w.name(in[0]), w.size(in[2]), w.name(in[1]))
		}}}
}

// meetDrawnRails places a point where two rails cross that need no further step.
func (b *builder) meetDrawnRails(f *frame, t *fact) {
	if p := t.on[0]; !b.knows(f, p) && b.has(f, t.on[1]) {
		b.meet(f, p, slices.DeleteFunc(b.loci(f, p), func(l locus) bool { return l.facts[0].kind != lies || !b.allReady(l.in) }), grazing)
	}
}

// layOff places a point at a known distance from a placed one, along a rail of known direction that holds both.
func (b *builder) layOff(f *frame, trigger *fact) {
	for _, p := range trigger.on[:2] {
		if !b.is(p, point) {
			continue
		}
		for t := range b.factsOf(p, apart) {
			if b.knows(f, p) {
				break
			} else if on := b.commonRail(p, t.other(p)); on != nil && b.usable(f, t) {
				if in := b.slotsOf(f, t.other(p), t.on[2], on.on[1], on.on[2]); in != nil {
					b.place(b.layOffOp(f, p, t, on, in), p)
				}
			}
		}
	}
}

func (b *builder) layOffOp(f *frame, p object, distance, on *fact, in []slot) *op {
	from, across := distance.other(p), b.thing(on.on[1]).across()
	forward := scaled(on.twist, math.Copysign(1, dot(b.drawn(on.on[2])*on.twist, b.drawn(p)-b.drawn(from))))
	o := &op{frame: f, in: in, ways: 2, twoSided: true, method: Locus, facts: []*fact{distance}, ensures: true,
		curves: []func(values) curve{circleLocus(distance, in).curve, railLocus(on, in[2:]).curve}}
	if t := b.linking(gap, b.rails[railKey{across, p}], b.rails[railKey{across, from}]); t != nil && t.side != 0 && !t.upright {
		o.ways, o.twoSided = 1, false
	}
	o.eval = func(v values, out []complex128) []complex128 {
		step := v[in[3]] * forward * v[in[1]]
		return appendNew(out, []complex128{v[in[0]] + step, v[in[0]] - step}[:o.ways]...)
	}
	o.say = func(w *wording) string {
		rail, _ := strings.CutSuffix(w.name(in[2]), " through "+w.name(in[0]))
		return fmt.Sprintf("Place %s along %s, %s from %s", w.name(o.out[0]), rail, w.size(in[1]), w.name(in[0]))
	}
	return o
}

func (b *builder) meetByRuler(f *frame, t *fact) {
	if p := t.on[0]; !b.knows(f, p) && b.knows(f, t.on[1]) {
		b.meet(f, p, slices.DeleteFunc(b.loci(f, p), func(l locus) bool { return l.curve(b.shown).round() }), grazing)
	}
}

func (b *builder) meetByCompass(f *frame, t *fact) {
	for _, p := range t.on {
		if b.is(p, point) && !b.knows(f, p) {
			b.meet(f, p, b.loci(f, p), grazing)
		}
	}
}

// meetDeeper tries the deeper loci, and loci that only graze, on every point that a fact can bear on.
func (b *builder) meetDeeper(f *frame, t *fact) {
	var points []object
	for _, o := range t.on {
		if b.is(o, point) {
			points = append(points, o)
		} else if b.is(o, rail) && !b.knows(f, o) && len(b.thing(o).facts) <= busy {
			for on := range b.factsOf(o, lies) {
				points = append(points, on.on[0])
			}
		}
	}
	for _, p := range points {
		if b.knows(f, p) {
			continue
		}
		loci := b.loci(f, p)
		for _, find := range deeperLoci {
			loci = append(loci, find(b, f, p)...)
		}
		if b.meet(f, p, loci[:min(len(loci), 2*mostLoci)], 0) {
			b.schedule(f, t) // the simpler rules come first for the other points
			return
		}
	}
}

// meet places a point on the best two of its loci that cross at a sine of at least the given one.
func (b *builder) meet(f *frame, p object, loci []locus, least float64) bool {
	var best *op
	var bestMerit float64
	for i, one := range loci {
		for _, other := range loci[:i] {
			c, d := one.curve(b.shown), other.curve(b.shown)
			sine := math.Abs(cross(c.tangent(b.drawn(p)), d.tangent(b.drawn(p))))
			merit := 1 + sine + b.merit(one, c) + b.merit(other, d)
			if sine < grazing {
				merit /= 100
			}
			if sine >= least && merit > bestMerit {
				if o := meeting(f, other, one, c.round() || d.round()); b.reproduces(o, b.drawn(p)) {
					best, bestMerit = o, merit
				}
			}
		}
	}
	if best != nil {
		b.place(best, p)
	}
	return best != nil
}

// merit prefers loci that bring no choice and need no further step.
func (b *builder) merit(l locus, c curve) (merit float64) {
	if !c.round() {
		merit += 0.5
	}
	if b.allReady(l.in) {
		merit += 0.6
	}
	if !l.derived {
		merit += 0.3
	}
	return merit
}

func meeting(f *frame, one, other locus, round bool) *op {
	o := &op{frame: f, in: slices.Concat(one.in, other.in), ways: 1, method: Locus,
		facts: slices.Concat(one.facts, other.facts), ensures: !one.derived && !other.derived,
		curves: []func(values) curve{one.curve, other.curve},
		eval:   func(v values, out []complex128) []complex128 { return meet(one.curve(v), other.curve(v), out) }}
	if round {
		o.ways = 2
	}
	by := ""
	if name := max(one.rule, other.rule); name != "" {
		o.method, by = Rule, " ("+name+")"
	}
	o.say = func(w *wording) string {
		return fmt.Sprintf("Place %s where %s meets %s%s", w.name(o.out[0]), one.say(w), other.say(w), by)
	}
	o.why = func(w *wording) string {
		if c, d := one.curve(w.v), other.curve(w.v); o.ensures && c.round() && d.round() {
			return fmt.Sprintf("the circles about %s and %s do not meet: their radii are %s and %s, and their centres are %s apart",
				w.name(one.in[0]), w.name(other.in[0]), w.length(c.radius), w.length(d.radius), w.length(length(c.at-d.at)))
		}
		return fmt.Sprintf("%s and %s do not meet", one.say(w), other.say(w))
	}
	return o
}

// bisectPoints: a point as far from one placed point as from another lies on their perpendicular bisector.
func (b *builder) bisectPoints(f *frame, p object) (found []locus) {
	first := map[object]*fact{}
	for t := range b.factsOf(p, apart) {
		if !b.knows(f, t.other(p)) || b.knows(f, t.on[2]) {
			continue
		} else if first[t.on[2]] == nil {
			first[t.on[2]] = t
			continue
		}
		in := b.slotsOf(f, first[t.on[2]].other(p), t.other(p))
		found = append(found, locus{in: in, facts: []*fact{first[t.on[2]], t}, derived: true,
			curve: func(v values) curve {
				along := (v[in[1]] - v[in[0]]) * 1i
				return lineWhere(along, cross(along, (v[in[0]]+v[in[1]])*0.5))
			},
			say: func(w *wording) string {
				return fmt.Sprintf("the perpendicular bisector of %s and %s", w.name(in[0]), w.name(in[1]))
			}})
	}
	return found
}

// bisectRails: a point as far from one known rail as from another lies on a bisector of theirs.
func (b *builder) bisectRails(f *frame, p object) (found []locus) {
	type offset struct {
		*fact
		from object
	}
	first := map[object]offset{}
	for on := range b.factsOf(p, lies) {
		for t := range b.factsOf(on.on[1], gap) {
			second := offset{t, t.other(on.on[1])}
			if !b.knows(f, second.from) || b.knows(f, t.on[2]) || !f.admits(t) {
				continue
			} else if first[t.on[2]].fact == nil {
				first[t.on[2]] = second
				continue
			}
			one := first[t.on[2]]
			found = append(found, b.bisector(f, p, one.from, second.from, one.fact, t))
		}
	}
	return found
}

func (b *builder) bisector(f *frame, p, first, second object, facts ...*fact) locus {
	one, other := b.thing(first).bearing, b.thing(second).bearing
	off := func(r object, along bearing) float64 {
		return cross(b.drawn(along.direction)*along.quarter(), b.drawn(p)) - real(b.drawn(r))
	}
	in := append(b.slotsOf(f, first, one.direction, second, other.direction), b.eitherSide(f, math.Copysign(1, off(first, one)*off(second, other))))
	return locus{in: in, facts: facts, derived: true,
		curve: func(v values) curve {
			return lineWhere(v[in[1]]*one.quarter()-v[in[4]]*v[in[3]]*other.quarter(), real(v[in[0]]-v[in[4]]*v[in[2]]))
		},
		say: func(w *wording) string { return fmt.Sprintf("a bisector of %s and %s", w.name(in[0]), w.name(in[2])) }}
}

// inscribeAngle: a point that sees two placed points under a known angle lies on a circle through them.
func (b *builder) inscribeAngle(f *frame, p object) (found []locus) {
	var arms []*fact
	for t := range b.factsOf(p, lies) {
		if !b.knows(f, t.on[2]) && b.anchor(f, t.on[1], p) != 0 && len(arms) < mostLoci {
			arms = append(arms, t)
		}
	}
	for _, one := range arms {
		for _, other := range arms {
			from, to := b.anchor(f, one.on[1], p), b.anchor(f, other.on[1], p)
			in, twist, facts := b.slotsOf(f, from, to), other.twist/one.twist, []*fact{one, other}
			if t := b.linking(turn, one.on[2], other.on[2]); t != nil && t.on[0] == one.on[2] && t.on[0] != t.on[1] && b.knows(f, t.on[2]) {
				in, twist, facts = append(in, b.slotOf(f, t.on[2])), twist/t.twist, append(facts, t)
			} else if one.on[2] != other.on[2] || twist != 1i {
				continue
			}
			found = append(found, inscribed(in, twist, facts))
		}
	}
	return found
}

func inscribed(in []slot, twist complex128, facts []*fact) locus {
	return locus{in: in, facts: facts, derived: true, rule: "the inscribed angle rule",
		curve: func(v values) curve {
			from, half, angle := v[in[0]], (v[in[1]]-v[in[0]])*0.5, twist
			if len(in) == 3 {
				angle *= cmplx.Rect(1, real(v[in[2]]))
			}
			if math.Abs(imag(angle)) < holds {
				return curve{at: from, along: unit(half)}
			}
			radius := half + scaled(half*1i, real(angle)/imag(angle))
			return curve{at: from + radius, radius: length(radius)}
		},
		say: func(w *wording) string {
			if len(in) == 2 {
				return fmt.Sprintf("the circle on the diameter from %s to %s", w.name(in[0]), w.name(in[1]))
			}
			return fmt.Sprintf("the circle that sees %s and %s under %s", w.name(in[0]), w.name(in[1]), w.size(in[2]))
		}}
}

// carried returns the loci of the unplaced point q, each under the map z → factor·z + shift.
func (b *builder) carried(f *frame, q object, factor float64, by locus, shift func(values) complex128) []locus {
	loci := b.loci(f, q)
	for i, l := range loci {
		loci[i] = locus{in: slices.Concat(l.in, by.in), facts: slices.Concat(l.facts, by.facts), derived: true, rule: by.rule,
			curve: func(v values) curve { return l.curve(v).moved(factor, shift(v)) },
			say:   func(w *wording) string { return l.say(w) + " " + by.say(w) }}
	}
	return loci
}

// shifted is the parallelogram rule: where the vector from q to p is known, a locus of q, shifted by it, is one of p.
func (b *builder) shifted(f *frame, p, q object, in []slot, facts []*fact, vector func(values) complex128, eitherWay bool) []locus {
	if len(b.loci(f, q)) == 0 {
		return nil
	}
	shift := vector
	if eitherWay {
		side := b.eitherSide(f, math.Copysign(1, dot(vector(b.shown), b.drawn(p)-b.drawn(q))))
		in, shift = append(in, side), func(v values) complex128 { return v[side] * vector(v) }
	}
	say := func(w *wording) string {
		return fmt.Sprintf("shifted by the side from %s to %s", w.thing(q).name, w.thing(p).name)
	}
	return b.carried(f, q, 1, locus{in: in, facts: facts, say: say, rule: "the parallelogram rule"}, shift)
}

// shiftBySide applies the parallelogram rule to a side of known length and direction.
func (b *builder) shiftBySide(f *frame, p object) (found []locus) {
	for t := range b.factsOf(p, apart) {
		q := t.other(p)
		if on := b.commonRail(p, q); on != nil && p != q && !b.knows(f, q) {
			if in := b.slotsOf(f, on.on[2], t.on[2]); in != nil {
				vector := func(v values) complex128 { return v[in[0]] * on.twist * v[in[1]] }
				found = append(found, b.shifted(f, p, q, in, []*fact{t}, vector, true)...)
			}
		}
	}
	return found
}

// shiftBySubfigure applies the parallelogram rule to a subfigure that can only slide.
func (b *builder) shiftBySubfigure(f *frame, p object) (found []locus) {
	for _, g := range b.owners[p] {
		if g == b.root || g.into != nil {
			continue
		}
		d := b.sharedDirection(g, f)
		for _, q := range g.known[point][:min(busy, len(g.known[point]))] {
			if d != 0 && q != p && !b.knows(f, q) {
				in := append(b.slotsOf(g, p, q, d), b.slotOf(f, d))
				vector := func(v values) complex128 { return (v[in[0]] - v[in[1]]) * v[in[3]] * cmplx.Conj(v[in[2]]) }
				found = append(found, b.shifted(f, p, q, in, nil, vector, !f.upright || !g.upright)...)
			}
		}
	}
	return found
}

// scaleByMiddle: of a middle and its ends, with one placed, a locus of the second gives one of the third.
func (b *builder) scaleByMiddle(f *frame, p object) (found []locus) {
	for t := range b.factsOf(p, middle) {
		weights := [3]float64{2, -1, -1} // the three points, so weighted, add up to nothing
		i := slices.Index(t.on, p)
		placed, free := (i+1)%3, (i+2)%3
		if b.knows(f, t.on[free]) {
			placed, free = free, placed
		}
		in, factor := b.slotsOf(f, t.on[placed]), -weights[free]/weights[i]
		if in == nil || b.knows(f, t.on[free]) || t.on[free] == p {
			continue
		}
		verb := map[float64]string{-1: "mirrored in", 0.5: "halved toward", 2: "doubled from"}[factor]
		by := locus{in: in, facts: []*fact{t}, rule: "the midpoint rule", say: func(w *wording) string { return verb + " " + w.name(in[0]) }}
		found = append(found, b.carried(f, t.on[free], factor, by, func(v values) complex128 { return scaled(v[in[0]], 1-factor) })...)
	}
	return found
}
