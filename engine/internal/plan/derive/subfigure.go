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

func newFrame() *program.Frame {
	f := &program.Frame{Slots: map[facts.Object]program.Slot{}, Checked: map[*facts.Fact]bool{}}
	f.Alone = []*program.Frame{f}
	return f
}

// learn records that a frame holds an object, and with whom it now shares one.
func (b *builder) learn(f *program.Frame, o facts.Object, s program.Slot) {
	enter(b, f.Slots, o, s)
	if f == b.Numbers {
		return
	}
	list := &f.Known[b.Element(o).Sort]
	assign(b, list, append(*list, o))
	enter(b, b.owners, o, append(b.owners[o], f))
	b.markStale(f)
	if b.queueAssemblies(f, o); b.Is(o, facts.Point) && len(*list) == 3 {
		b.queueAllAssemblies(f)
	}
}

// partners lists the other frames that hold an object. Of the many that share the horizontal, the whole figure stands for all.
func (b *builder) partners(f *program.Frame, o facts.Object) (others []*program.Frame) {
	owners := b.owners[o]
	if len(owners) > facts.Crowded && f != b.Root && b.Is(o, facts.Direction) && b.knows(b.Root, o) {
		return b.Root.Alone
	}
	for _, g := range owners {
		if g != f && g.Into == nil {
			others = append(others, g)
		}
	}
	return others
}

func (b *builder) queueAssemblies(f *program.Frame, o facts.Object) {
	for _, g := range b.partners(f, o) {
		if b.markStale(g); !b.Is(o, facts.Rail) {
			b.assemblies = append(b.assemblies, [2]*program.Frame{f, g})
		}
	}
}

func (b *builder) queueAllAssemblies(f *program.Frame) {
	for _, p := range f.Known[facts.Point] {
		b.queueAssemblies(f, p)
	}
}

func (b *builder) markStale(f *program.Frame) {
	if f != b.Root && !slices.Contains(b.stale, f) {
		b.stale = append(b.stale, f)
	}
}

// substantial reports whether a subfigure says more than one constraint does.
func (b *builder) substantial(f *program.Frame) bool {
	points := f.Known[facts.Point]
	if len(points) != 2 {
		return len(points) > 2
	}
	t := b.Linking(facts.Apart, points[0], points[1])
	if t == nil || !b.knows(f, t.On[2]) {
		return true
	}
	maker := b.Registers[b.SlotOf(f, t.On[2])].Maker
	return maker != nil && maker.Frame == f
}

// queueSeeds queues the references that a fact offers for a new subfigure.
func (b *builder) queueSeeds(t *facts.Fact) {
	switch t.Kind {
	case facts.Apart, facts.Lies:
		b.seeds = append(b.seeds, t)
	case facts.Gap:
		for on := range b.FactsOf(t.On[0], facts.Lies) {
			b.seeds = append(b.seeds, on)
			break
		}
	}
}

// startSubfigure builds the next subfigure that the rules allow, and reports whether there was one.
func (b *builder) startSubfigure() bool {
	for b.nextSeed < len(b.seeds) && !b.stopped() {
		t := b.seeds[b.nextSeed]
		b.nextSeed++
		if b.offersReference(t) && b.attempt(func() bool {
			f := b.seed(t)
			b.propagate()
			return b.keep(f)
		}) {
			return true
		}
	}
	return false
}

// keep accepts a new subfigure if it is substantial. The first of a floating figure becomes the whole.
func (b *builder) keep(f *program.Frame) bool {
	if f.Into != nil {
		return true
	} else if !b.substantial(f) {
		return false
	}
	if f.Settled = len(b.Ops); len(b.Root.Known[facts.Point]) == 0 {
		b.Root = f
	}
	b.queueAllAssemblies(f)
	for _, p := range f.Known[facts.Point] {
		for _, t := range b.Element(p).Facts {
			b.queueSeeds(t)
		}
	}
	return true
}

// offersReference reports whether a fact gives a reference that no subfigure has yet.
func (b *builder) offersReference(t *facts.Fact) bool {
	second := t.On[2]
	if t.Kind == facts.Apart {
		if second = t.On[1]; !b.knows(b.Numbers, t.On[2]) || !b.Separate(t.On[0], second) {
			return false
		}
	}
	return !slices.ContainsFunc(b.owners[t.On[0]], func(f *program.Frame) bool { return f.Into == nil && b.knows(f, second) })
}

// seed starts a frame from two points a known distance apart, or from a point and the direction of its rail.
func (b *builder) seed(t *facts.Fact) *program.Frame {
	f, at := newFrame(), b.Drawn(t.On[0])
	o := &program.Op{Frame: f, Ways: 1, Method: program.Locus}
	if t.Kind == facts.Lies {
		along, d := b.Element(t.On[1]).Bearing, b.Drawn(t.On[2])
		f.Upright = t.On[2] == b.Horizontal
		f.Symmetric = !f.Upright
		o.Eval = func(_ program.Values, out []complex128) []complex128 { return append(out, at, d) }
		o.Say = func(w program.Words) string {
			if f.Upright {
				return fmt.Sprintf("Start %s from %s, upright", w.Frame(f), w.Name(o.Out[0]))
			}
			return fmt.Sprintf("Start %s from %s and the direction of %s", w.Frame(f), w.Name(o.Out[0]), w.Bearing(along))
		}
		b.place(o, t.On[0], t.On[2])
		return f
	}
	along := plane.Unit(b.Drawn(t.On[1]) - at)
	o.In, o.Facts, o.Ensures = b.slotsOf(f, t.On[2]), []*facts.Fact{t}, true
	o.Eval = func(v program.Values, out []complex128) []complex128 { return append(out, at, at+along*v[o.In[0]]) }
	o.Say = func(w program.Words) string {
		return fmt.Sprintf("Start %s from %s and %s, %s apart", w.Frame(f), w.Name(o.Out[0]), w.Name(o.Out[1]), w.Size(o.In[0]))
	}
	b.place(o, t.On[0], t.On[1])
	return f
}

// sharedDirection returns a direction that both frames know, or zero.
func (b *builder) sharedDirection(small, large *program.Frame) facts.Object {
	if small.Upright && large.Upright {
		return b.Horizontal
	}
	for _, d := range small.Known[facts.Direction] {
		if b.knows(large, d) {
			return d
		}
	}
	return 0
}

// assemble moves one frame onto another if they share a reference: two points, or a point and a direction.
func (b *builder) assemble(f, g *program.Frame) {
	if g == b.Root || f != b.Root && (g.Upright && !f.Upright || g.Upright == f.Upright && len(g.Known[facts.Point]) > len(f.Known[facts.Point])) {
		f, g = g, f
	}
	if f.Into != nil || g.Into != nil || !b.substantial(g) {
		return
	}
	shared := slices.DeleteFunc(slices.Clone(g.Known[facts.Point]), func(p facts.Object) bool { return !b.knows(f, p) })
	if len(shared) == 0 {
		return
	}
	reach := func(p facts.Object) float64 { return plane.Length(b.Drawn(p) - b.Drawn(shared[0])) }
	second := slices.MaxFunc(shared, func(p, q facts.Object) int { return int(math.Copysign(1, reach(p)-reach(q))) })
	if !b.Separate(shared[0], second) {
		if second = b.sharedDirection(g, f); second == 0 {
			return
		}
	}
	b.displace(f, g, shared, second)
}

// displace brings all that g holds into f, by the first shared point and a second point or direction.
func (b *builder) displace(f, g *program.Frame, shared []facts.Object, second facts.Object) {
	from, to := b.slotsOf(g, shared[0], second), b.slotsOf(f, shared[0], second)
	b.require(slices.Concat(from, to)...)
	moved := slices.DeleteFunc(slices.Concat(g.Known[facts.Direction], g.Known[facts.Point]), func(o facts.Object) bool { return b.knows(f, o) || !b.has(g, o) })
	sources := b.slotsOf(g, slices.Concat(shared, moved)...)
	o := &program.Op{Frame: f, In: slices.Concat(from, to, sources), Ways: 1, Method: program.Assembly, Absorbed: g, Effort: len(sources)}
	byPoints := b.Is(second, facts.Point)
	if !byPoints && !(f.Upright && g.Upright) {
		o.Ways = 2
	}
	turning := make([]bool, len(sources))
	for i, s := range sources {
		turning[i] = b.Is(b.Registers[s].Object, facts.Direction)
	}
	drawn := program.Gather(b.AsDrawn, sources, nil)
	o.Eval = func(v program.Values, out []complex128) []complex128 {
		old, now := v[from[1]], v[to[1]]
		if byPoints {
			old, now = old-v[from[0]], now-v[to[0]]
		}
		rotation := plane.Unit(now) * cmplx.Conj(plane.Unit(old))
		for range o.Ways {
			for i, s := range sources {
				if turning[i] {
					out = append(out, plane.Nearer(drawn[i], v[s]*rotation))
				} else {
					out = append(out, v[to[0]]+(v[s]-v[from[0]])*rotation)
				}
			}
			rotation = -rotation
		}
		return out
	}
	o.Say = func(w program.Words) string { return w.Assembly(o, shared[0], second) }
	var checks []*program.Op
	for _, p := range shared {
		checks = append(checks, &program.Op{Frame: f, Check: &facts.Fact{Kind: facts.Pin}, In: []program.Slot{b.promise(o, b.Drawn(p)), b.SlotOf(f, p)}})
	}
	if g.Settled == 0 {
		assign(b, &g.Settled, len(b.Ops))
	}
	assign(b, &g.Into, f)
	b.place(o, moved...)
	b.Ops = append(b.Ops, checks[1:]...)
}
