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
	mostLoci       = 8            // of one point that are compared
	mostDeeperLoci = 2 * mostLoci // the same with those of the deeper rules
	grazing        = 1e-4         // the sine below which two loci touch more than they cross
)

// loci lists those that a point's own facts give it.
func (b *builder) loci(f *frame, p object) (found []locus) {
	b.spend(visitCost * len(b.thing(p).facts))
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
		if b.is(p, point) && !b.knows(f, p) && b.meet(f, p, b.loci(f, p), grazing) {
			return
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
		if b.knows(f, p) || b.unplaced[pointIn{f, p}] || b.stopped() {
			continue
		}
		b.spend(visitCost * len(deeperLoci) * len(b.thing(p).facts))
		loci := b.loci(f, p)
		for _, find := range deeperLoci {
			if len(loci) < mostDeeperLoci {
				loci = append(loci, find(b, f, p)...)
			}
		}
		if b.meet(f, p, loci[:min(len(loci), mostDeeperLoci)], 0) {
			b.unplaced = nil
			b.schedule(f, t) // the simpler rules come first for the other points
			return
		}
		if b.unplaced == nil {
			b.unplaced = map[pointIn]bool{}
		}
		b.unplaced[pointIn{f, p}] = true
	}
}

type pointIn struct {
	frame *frame
	point object
}

// meet places a point on the best two of its loci that cross at a sine of at least the given one.
func (b *builder) meet(f *frame, p object, loci []locus, least float64) bool {
	b.spend(tryCost*len(loci) + visitCost*len(loci)*len(loci))
	var curves [mostDeeperLoci]curve
	var best [2]int
	bestMerit, drawn := 0.0, b.drawn(p)
	for i, one := range loci {
		c := one.curve(b.shown)
		curves[i] = c
		for j, d := range curves[:i] {
			sine := math.Abs(cross(c.tangent(drawn), d.tangent(drawn)))
			merit := 1 + sine + b.merit(one, c) + b.merit(loci[j], d)
			if sine < grazing {
				merit /= 100
			}
			var found [2]complex128
			if sine >= least && merit > bestMerit && includes(meet(d, c, found[:0]), drawn) {
				best, bestMerit = [2]int{j, i}, merit
			}
		}
	}
	if bestMerit > 0 {
		b.place(meeting(f, loci[best[0]], loci[best[1]], curves[best[0]].round() || curves[best[1]].round()), p)
	}
	return bestMerit > 0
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
