package derive

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strings"

	"strut/engine/internal/plan/facts"
	"strut/engine/internal/plan/plane"
	"strut/engine/internal/plan/program"
)

// locus is a line or circle on which a point must lie.
type locus struct {
	in    []program.Slot
	curve func(v program.Values) plane.Curve
	say   func(w program.Words) string
	facts []*facts.Fact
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
func (b *builder) loci(f *program.Frame, p facts.Object) (found []locus) {
	b.spend(visitCost * len(b.Element(p).Facts))
	for _, t := range b.Element(p).Facts {
		if len(found) == mostLoci {
			break
		}
		switch {
		case t.Kind == facts.Lies && b.knows(f, t.On[1]):
			found = append(found, railLocus(t, b.slotsOf(f, t.On[1], t.On[2])))
		case t.Kind == facts.Apart && b.knows(f, t.Other(p)) && b.knows(f, t.On[2]) && b.usable(f, t):
			found = append(found, circleLocus(t, b.slotsOf(f, t.Other(p), t.On[2])))
		case t.Kind == facts.Gauge && t.Meter == facts.SweepMeter && t.On[0] != p:
			found = append(found, b.rayLocus(f, t, p)...)
		}
	}
	return found
}

func railLocus(t *facts.Fact, in []program.Slot) locus {
	return locus{in: in, facts: []*facts.Fact{t},
		curve: func(v program.Values) plane.Curve { return plane.LineAt(v[in[1]]*t.Twist, real(v[in[0]])) },
		say:   func(w program.Words) string { return w.Name(in[0]) }}
}

func circleLocus(t *facts.Fact, in []program.Slot) locus {
	return locus{in: in, facts: []*facts.Fact{t},
		curve: func(v program.Values) plane.Curve { return plane.Curve{At: v[in[0]], Radius: real(v[in[1]])} },
		say:   func(w program.Words) string { return w.Circle(in[0], in[1]) }}
}

// rayLocus is the radius that ends an arc of known sweep.
func (b *builder) rayLocus(f *program.Frame, t *facts.Fact, p facts.Object) []locus {
	from, sense := t.On[1], 1.0
	if from == p {
		from, sense = t.On[3], -1
	}
	in := b.slotsOf(f, t.On[0], from, t.On[4])
	if in == nil {
		return nil
	}
	return []locus{{in: in, facts: []*facts.Fact{t}, derived: true,
		curve: func(v program.Values) plane.Curve {
			return plane.Curve{At: v[in[0]], Along: plane.Unit(v[in[1]]-v[in[0]]) * cmplx.Rect(1, sense*real(v[in[2]]))}
		},
		say: func(w program.Words) string {
			return fmt.Sprintf("the line through %s at %s from %s", w.Name(in[0]), w.Size(in[2]), w.Name(in[1]))
		}}}
}

// meetDrawnRails places a point where two rails cross that need no further step.
func (b *builder) meetDrawnRails(f *program.Frame, t *facts.Fact) {
	if p := t.On[0]; !b.knows(f, p) && b.has(f, t.On[1]) {
		b.meet(f, p, slices.DeleteFunc(b.loci(f, p), func(l locus) bool { return l.facts[0].Kind != facts.Lies || !b.allReady(l.in) }), grazing)
	}
}

// layOff places a point at a known distance from a placed one, along a rail of known direction that holds both.
func (b *builder) layOff(f *program.Frame, trigger *facts.Fact) {
	for _, p := range trigger.On[:2] {
		if !b.Is(p, facts.Point) {
			continue
		}
		for t := range b.FactsOf(p, facts.Apart) {
			if b.knows(f, p) {
				break
			} else if on := b.CommonRail(p, t.Other(p)); on != nil && b.usable(f, t) {
				if in := b.slotsOf(f, t.Other(p), t.On[2], on.On[1], on.On[2]); in != nil {
					b.place(b.layOffOp(f, p, t, on, in), p)
				}
			}
		}
	}
}

func (b *builder) layOffOp(f *program.Frame, p facts.Object, distance, on *facts.Fact, in []program.Slot) *program.Op {
	from, across := distance.Other(p), b.Element(on.On[1]).Across()
	forward := plane.Scaled(on.Twist, math.Copysign(1, plane.Dot(b.Drawn(on.On[2])*on.Twist, b.Drawn(p)-b.Drawn(from))))
	o := &program.Op{Frame: f, In: in, Ways: 2, TwoSided: true, Method: program.Locus, Facts: []*facts.Fact{distance}, Ensures: true,
		Curves: []func(program.Values) plane.Curve{circleLocus(distance, in).curve, railLocus(on, in[2:]).curve}}
	if t := b.Linking(facts.Gap, b.RailAt(p, across), b.RailAt(from, across)); t != nil && t.Side != 0 && !t.Upright {
		o.Ways, o.TwoSided = 1, false
	}
	o.Eval = func(v program.Values, out []complex128) []complex128 {
		step := v[in[3]] * forward * v[in[1]]
		return appendNew(out, []complex128{v[in[0]] + step, v[in[0]] - step}[:o.Ways]...)
	}
	o.Say = func(w program.Words) string {
		rail, _ := strings.CutSuffix(w.Name(in[2]), " through "+w.Name(in[0]))
		return fmt.Sprintf("Place %s along %s, %s from %s", w.Name(o.Out[0]), rail, w.Size(in[1]), w.Name(in[0]))
	}
	return o
}

func (b *builder) meetByRuler(f *program.Frame, t *facts.Fact) {
	if p := t.On[0]; !b.knows(f, p) && b.knows(f, t.On[1]) {
		b.meet(f, p, slices.DeleteFunc(b.loci(f, p), func(l locus) bool { return l.curve(b.AsDrawn).Round() }), grazing)
	}
}

func (b *builder) meetByCompass(f *program.Frame, t *facts.Fact) {
	for _, p := range t.On {
		if b.Is(p, facts.Point) && !b.knows(f, p) && b.meet(f, p, b.loci(f, p), grazing) {
			return
		}
	}
}

// meetDeeper tries the deeper loci, and loci that only graze, on every point that a fact can bear on.
func (b *builder) meetDeeper(f *program.Frame, t *facts.Fact) {
	var points []facts.Object
	for _, o := range t.On {
		if b.Is(o, facts.Point) {
			points = append(points, o)
		} else if b.Is(o, facts.Rail) && !b.knows(f, o) && len(b.Element(o).Facts) <= busy {
			for on := range b.FactsOf(o, facts.Lies) {
				points = append(points, on.On[0])
			}
		}
	}
	for _, p := range points {
		if b.knows(f, p) || b.unplaced[pointIn{f, p}] || b.stopped() {
			continue
		}
		b.spend(visitCost * len(deeperLoci) * len(b.Element(p).Facts))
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
	frame *program.Frame
	point facts.Object
}

// meet places a point on the best two of its loci that cross at a sine of at least the given one.
func (b *builder) meet(f *program.Frame, p facts.Object, loci []locus, least float64) bool {
	b.spend(tryCost*len(loci) + visitCost*len(loci)*len(loci))
	var curves [mostDeeperLoci]plane.Curve
	var best [2]int
	bestMerit, drawn := 0.0, b.Drawn(p)
	for i, one := range loci {
		c := one.curve(b.AsDrawn)
		curves[i] = c
		for j, d := range curves[:i] {
			sine := math.Abs(plane.Cross(c.Tangent(drawn), d.Tangent(drawn)))
			merit := 1 + sine + b.merit(one, c) + b.merit(loci[j], d)
			if sine < grazing {
				merit /= 100
			}
			var found [2]complex128
			if sine >= least && merit > bestMerit && includes(plane.Meet(d, c, found[:0]), drawn) {
				best, bestMerit = [2]int{j, i}, merit
			}
		}
	}
	if bestMerit > 0 {
		b.place(meeting(f, loci[best[0]], loci[best[1]], curves[best[0]].Round() || curves[best[1]].Round()), p)
	}
	return bestMerit > 0
}

// merit prefers loci that bring no choice and need no further step.
func (b *builder) merit(l locus, c plane.Curve) (merit float64) {
	if !c.Round() {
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

func meeting(f *program.Frame, one, other locus, round bool) *program.Op {
	o := &program.Op{Frame: f, In: slices.Concat(one.in, other.in), Ways: 1, Method: program.Locus,
		Facts: slices.Concat(one.facts, other.facts), Ensures: !one.derived && !other.derived,
		Curves: []func(program.Values) plane.Curve{one.curve, other.curve},
		Eval: func(v program.Values, out []complex128) []complex128 {
			return plane.Meet(one.curve(v), other.curve(v), out)
		}}
	if round {
		o.Ways = 2
	}
	by := ""
	if name := max(one.rule, other.rule); name != "" {
		o.Method, by = program.Rule, " ("+name+")"
	}
	o.Say = func(w program.Words) string {
		return fmt.Sprintf("Place %s where %s meets %s%s", w.Name(o.Out[0]), one.say(w), other.say(w), by)
	}
	o.Why = func(w program.Words) string {
		if c, d := one.curve(w.Values()), other.curve(w.Values()); o.Ensures && c.Round() && d.Round() {
			return fmt.Sprintf("the circles about %s and %s do not meet: their radii are %s and %s, and their centres are %s apart",
				w.Name(one.in[0]), w.Name(other.in[0]), w.Length(c.Radius), w.Length(d.Radius), w.Length(plane.Length(c.At-d.At)))
		}
		return fmt.Sprintf("%s and %s do not meet", one.say(w), other.say(w))
	}
	return o
}
