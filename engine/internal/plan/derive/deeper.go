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

// deeperLoci are the rules that give a point a locus when those of its own facts are too few.
var deeperLoci = []func(b *builder, f *program.Frame, p facts.Object) []locus{
	(*builder).bisectPoints,
	(*builder).bisectRails,
	(*builder).inscribeAngle,
	(*builder).shiftBySide,
	(*builder).shiftBySubfigure,
	(*builder).scaleByMiddle,
}

// bisectPoints: a point as far from one placed point as from another lies on their perpendicular bisector.
func (b *builder) bisectPoints(f *program.Frame, p facts.Object) (found []locus) {
	first := map[facts.Object]*facts.Fact{}
	for t := range b.FactsOf(p, facts.Apart) {
		if !b.knows(f, t.Other(p)) || b.knows(f, t.On[2]) {
			continue
		} else if first[t.On[2]] == nil {
			first[t.On[2]] = t
			continue
		}
		in := b.slotsOf(f, first[t.On[2]].Other(p), t.Other(p))
		found = append(found, locus{in: in, facts: []*facts.Fact{first[t.On[2]], t}, derived: true,
			curve: func(v program.Values) plane.Curve {
				along := (v[in[1]] - v[in[0]]) * 1i
				return plane.LineWhere(along, plane.Cross(along, (v[in[0]]+v[in[1]])*0.5))
			},
			say: func(w program.Words) string {
				return fmt.Sprintf("the perpendicular bisector of %s and %s", w.Name(in[0]), w.Name(in[1]))
			}})
	}
	return found
}

// bisectRails: a point as far from one known rail as from another lies on a bisector of theirs.
func (b *builder) bisectRails(f *program.Frame, p facts.Object) (found []locus) {
	type offset struct {
		*facts.Fact
		from facts.Object
	}
	first := map[facts.Object]offset{}
	for on := range b.FactsOf(p, facts.Lies) {
		for t := range b.FactsOf(on.On[1], facts.Gap) {
			second := offset{t, t.Other(on.On[1])}
			if !b.knows(f, second.from) || b.knows(f, t.On[2]) || !f.Admits(t) {
				continue
			} else if first[t.On[2]].Fact == nil {
				first[t.On[2]] = second
				continue
			}
			one := first[t.On[2]]
			found = append(found, b.bisector(f, p, one.from, second.from, one.Fact, t))
		}
	}
	return found
}

func (b *builder) bisector(f *program.Frame, p, first, second facts.Object, stated ...*facts.Fact) locus {
	one, other := b.Element(first).Bearing, b.Element(second).Bearing
	off := func(r facts.Object, along facts.Bearing) float64 {
		return plane.Cross(b.Drawn(along.Direction)*along.Quarter(), b.Drawn(p)) - real(b.Drawn(r))
	}
	in := append(b.slotsOf(f, first, one.Direction, second, other.Direction), b.choose(f, math.Copysign(1, off(first, one)*off(second, other)), 1, -1))
	return locus{in: in, facts: stated, derived: true,
		curve: func(v program.Values) plane.Curve {
			return plane.LineWhere(v[in[1]]*one.Quarter()-v[in[4]]*v[in[3]]*other.Quarter(), real(v[in[0]]-v[in[4]]*v[in[2]]))
		},
		say: func(w program.Words) string {
			return fmt.Sprintf("a bisector of %s and %s", w.Name(in[0]), w.Name(in[2]))
		}}
}

// inscribeAngle: a point that sees two placed points under a known angle lies on a circle through them.
func (b *builder) inscribeAngle(f *program.Frame, p facts.Object) (found []locus) {
	var arms []*facts.Fact
	for t := range b.FactsOf(p, facts.Lies) {
		if !b.knows(f, t.On[2]) && b.anchor(f, t.On[1], p) != 0 && len(arms) < mostLoci {
			arms = append(arms, t)
		}
	}
	for _, one := range arms {
		for _, other := range arms {
			from, to := b.anchor(f, one.On[1], p), b.anchor(f, other.On[1], p)
			in, twist, stated := b.slotsOf(f, from, to), other.Twist/one.Twist, []*facts.Fact{one, other}
			if t := b.Linking(facts.Turn, one.On[2], other.On[2]); t != nil && t.On[0] == one.On[2] && t.On[0] != t.On[1] && b.knows(f, t.On[2]) {
				in, twist, stated = append(in, b.SlotOf(f, t.On[2])), twist/t.Twist, append(stated, t)
			} else if one.On[2] != other.On[2] || twist != 1i {
				continue
			}
			found = append(found, inscribed(in, twist, stated))
		}
	}
	return found
}

func inscribed(in []program.Slot, twist complex128, stated []*facts.Fact) locus {
	return locus{in: in, facts: stated, derived: true, rule: "the inscribed angle rule",
		curve: func(v program.Values) plane.Curve {
			from, half, angle := v[in[0]], (v[in[1]]-v[in[0]])*0.5, twist
			if len(in) == 3 {
				angle *= cmplx.Rect(1, real(v[in[2]]))
			}
			if math.Abs(imag(angle)) < plane.Holds {
				return plane.Curve{At: from, Along: plane.Unit(half)}
			}
			radius := half + plane.Scaled(half*1i, real(angle)/imag(angle))
			return plane.Curve{At: from + radius, Radius: plane.Length(radius)}
		},
		say: func(w program.Words) string {
			if len(in) == 2 {
				return fmt.Sprintf("the circle on the diameter from %s to %s", w.Name(in[0]), w.Name(in[1]))
			}
			return fmt.Sprintf("the circle that sees %s and %s under %s", w.Name(in[0]), w.Name(in[1]), w.Size(in[2]))
		}}
}

// carried returns the loci of the unplaced point q, each under the map z → factor·z + shift.
func (b *builder) carried(f *program.Frame, q facts.Object, factor float64, by locus, shift func(program.Values) complex128) []locus {
	loci := b.loci(f, q)
	for i, l := range loci {
		loci[i] = locus{in: slices.Concat(l.in, by.in), facts: slices.Concat(l.facts, by.facts), derived: true, rule: by.rule,
			curve: func(v program.Values) plane.Curve { return l.curve(v).Moved(factor, shift(v)) },
			say:   func(w program.Words) string { return l.say(w) + " " + by.say(w) }}
	}
	return loci
}

// shifted is the parallelogram rule: where the vector from q to p is known, a locus of q, shifted by it, is one of p.
func (b *builder) shifted(f *program.Frame, p, q facts.Object, in []program.Slot, stated []*facts.Fact, vector func(program.Values) complex128, eitherWay bool) []locus {
	if len(b.loci(f, q)) == 0 {
		return nil
	}
	shift := vector
	if eitherWay {
		side := b.choose(f, math.Copysign(1, plane.Dot(vector(b.AsDrawn), b.Drawn(p)-b.Drawn(q))), 1, -1)
		in, shift = append(in, side), func(v program.Values) complex128 { return v[side] * vector(v) }
	}
	say := func(w program.Words) string {
		return fmt.Sprintf("shifted by the side from %s to %s", b.Element(q).Name, b.Element(p).Name)
	}
	return b.carried(f, q, 1, locus{in: in, facts: stated, say: say, rule: "the parallelogram rule"}, shift)
}

// shiftBySide applies the parallelogram rule to a side of known length and direction.
func (b *builder) shiftBySide(f *program.Frame, p facts.Object) (found []locus) {
	for t := range b.FactsOf(p, facts.Apart) {
		q := t.Other(p)
		if on := b.CommonRail(p, q); on != nil && p != q && !b.knows(f, q) {
			if in := b.slotsOf(f, on.On[2], t.On[2]); in != nil {
				vector := func(v program.Values) complex128 { return v[in[0]] * on.Twist * v[in[1]] }
				found = append(found, b.shifted(f, p, q, in, []*facts.Fact{t}, vector, true)...)
			}
		}
	}
	return found
}

// shiftBySubfigure applies the parallelogram rule to a subfigure that can only slide.
func (b *builder) shiftBySubfigure(f *program.Frame, p facts.Object) (found []locus) {
	for _, g := range b.owners[p] {
		if g == b.Root || g.Into != nil {
			continue
		}
		d := b.sharedDirection(g, f)
		for _, q := range g.Known[facts.Point][:min(busy, len(g.Known[facts.Point]))] {
			if b.spend(visitCost); len(found) >= mostDeeperLoci {
				return found
			} else if d != 0 && q != p && !b.knows(f, q) {
				in := append(b.slotsOf(g, p, q, d), b.SlotOf(f, d))
				vector := func(v program.Values) complex128 { return (v[in[0]] - v[in[1]]) * v[in[3]] * cmplx.Conj(v[in[2]]) }
				found = append(found, b.shifted(f, p, q, in, nil, vector, !f.Upright || !g.Upright)...)
			}
		}
	}
	return found
}

// scaleByMiddle: of a middle and its ends, with one placed, a locus of the second gives one of the third.
func (b *builder) scaleByMiddle(f *program.Frame, p facts.Object) (found []locus) {
	for t := range b.FactsOf(p, facts.Middle) {
		weights := [3]float64{2, -1, -1} // the three points, so weighted, add up to nothing
		i := slices.Index(t.On, p)
		placed, free := (i+1)%3, (i+2)%3
		if b.knows(f, t.On[free]) {
			placed, free = free, placed
		}
		in, factor := b.slotsOf(f, t.On[placed]), -weights[free]/weights[i]
		if in == nil || b.knows(f, t.On[free]) || t.On[free] == p {
			continue
		}
		verb := map[float64]string{-1: "mirrored in", 0.5: "halved toward", 2: "doubled from"}[factor]
		by := locus{in: in, facts: []*facts.Fact{t}, rule: "the midpoint rule", say: func(w program.Words) string { return verb + " " + w.Name(in[0]) }}
		found = append(found, b.carried(f, t.On[free], factor, by, func(v program.Values) complex128 { return plane.Scaled(v[in[0]], 1-factor) })...)
	}
	return found
}
