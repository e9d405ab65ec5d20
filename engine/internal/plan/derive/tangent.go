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

// drawTangent finds a direction from two placed points whose rails are one or two
// known gaps apart: a tangent from a point to a circle, or a common tangent of two.
func (b *builder) drawTangent(f *program.Frame, t *facts.Fact) {
	r := t.On[1]
	if b.knows(f, b.Element(r).Direction) {
		return
	}
	starts := []facts.Object{r}
	for link := range b.FactsOf(r, facts.Gap) {
		starts = append(starts, link.Other(r))
	}
	// A tangent reads best from a point of the drawn line.
	slices.SortStableFunc(starts, func(a, c facts.Object) int { return len(b.Element(c).Refs) - len(b.Element(a).Refs) })
	for _, start := range starts {
		if p := b.anchor(f, start, 0); p != 0 {
			b.tangentFrom(f, p, start, nil)
		}
	}
}

func (b *builder) tangentFrom(f *program.Frame, p, r facts.Object, path []*facts.Fact) {
	for link := range b.FactsOf(r, facts.Gap) {
		if b.knows(f, b.Element(r).Direction) || !b.knows(f, link.On[2]) || slices.Contains(path, link) || !b.usable(f, link) {
			continue
		}
		next, path := link.Other(r), append(slices.Clip(path), link)
		if q := b.anchor(f, next, p); q != 0 {
			b.derive(b.Element(r).Direction, b.tangent(f, p, q, path))
		} else if len(path) < 2 {
			b.tangentFrom(f, p, next, path)
		}
	}
}

func (b *builder) tangent(f *program.Frame, p, q facts.Object, path []*facts.Fact) *program.Op {
	along := b.Element(path[0].On[0]).Bearing
	drawn, in := b.Drawn(along.Direction), b.slotsOf(f, p, q)
	o := &program.Op{Frame: f, Ways: 2 * len(path), Method: program.Locus, Facts: path}
	for i, link := range path {
		in = append(in, b.SlotOf(f, link.On[2]))
		o.Curves = append(o.Curves, func(v program.Values) plane.Curve {
			return plane.Curve{At: v[in[i+2-len(path)]], Radius: math.Abs(real(v[in[i+2]]))}
		})
	}
	o.In = in
	o.Eval = func(v program.Values, out []complex128) []complex128 {
		w, offsets := v[in[1]]-v[in[0]], []complex128{v[in[2]]}
		if len(path) == 2 {
			offsets = []complex128{v[in[2]] + v[in[3]], v[in[2]] - v[in[3]]}
		}
		var found []complex128
		for _, offset := range offsets {
			sine := real(offset) / max(plane.Length(w), plane.Holds)
			found = plane.Chord(plane.Scaled(plane.Unit(w)*-1i, sine), plane.Unit(w), (1-sine)*(1+sine), 1, found)
		}
		for i, u := range found {
			found[i] = plane.Nearer(drawn, plane.Unit(u)*cmplx.Conj(along.Quarter()))
		}
		return appendNew(out, found...)
	}
	circles := func(w program.Words) string {
		last := w.Circle(in[1], in[len(in)-1])
		if len(path) == 1 {
			return fmt.Sprintf("from %s to %s", w.Name(in[0]), last)
		}
		return fmt.Sprintf("common to %s and %s", w.Circle(in[0], in[2]), last)
	}
	o.Say = func(w program.Words) string {
		return fmt.Sprintf("Take the direction of %s from a tangent %s", w.Bearing(along), circles(w))
	}
	o.Why = func(w program.Words) string { return "there is no tangent " + circles(w) }
	return o
}
