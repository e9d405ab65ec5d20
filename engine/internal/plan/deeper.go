package plan

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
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
	in := append(b.slotsOf(f, first, one.direction, second, other.direction), b.choose(f, math.Copysign(1, off(first, one)*off(second, other)), 1, -1))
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
		side := b.choose(f, math.Copysign(1, dot(vector(b.shown), b.drawn(p)-b.drawn(q))), 1, -1)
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
			if b.spend(visitCost); len(found) >= mostDeeperLoci {
				return found
			} else if d != 0 && q != p && !b.knows(f, q) {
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
