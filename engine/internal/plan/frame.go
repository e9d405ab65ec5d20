package plan

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
)

// frame is a subfigure with its own reference. The reference lies where the
// subfigure is drawn, so that every helper appears in the figure's coordinates.
type frame struct {
	slots   map[object]slot
	known   [scalar + 1][]object // by sort
	checked map[*fact]bool
	alone   []*frame // itself

	upright   bool   // its axes point as the sketch's do
	symmetric bool   // a half turn about its one point would change nothing yet
	settled   int    // the length of the program when it was found rigid
	into      *frame // the one that it was assembled into
}

func (f *frame) admits(t *fact) bool { return f.upright || !t.upright }

func (b *builder) newFrame() *frame {
	f := &frame{slots: map[object]slot{}, checked: map[*fact]bool{}}
	f.alone, b.frames = []*frame{f}, append(b.frames, f)
	return f
}

// learn records that a frame holds an object, and with whom it now shares one.
func (b *builder) learn(f *frame, o object, s slot) {
	enter(b, f.slots, o, s)
	if f == b.numbers {
		return
	}
	list := &f.known[b.thing(o).sort]
	assign(b, list, append(*list, o))
	enter(b, b.owners, o, append(b.owners[o], f))
	b.touchUp(f)
	if b.introduce(f, o); b.is(o, point) && len(*list) == 3 {
		b.introduceAll(f)
	}
}

// partners lists the other frames that hold an object. Of the many that share the horizontal, the whole figure stands for all.
func (b *builder) partners(f *frame, o object) (others []*frame) {
	owners := b.owners[o]
	if len(owners) > crowded && f != b.root && b.is(o, direction) && b.knows(b.root, o) {
		return b.root.alone
	}
	for _, g := range owners {
		if g != f && g.into == nil {
			others = append(others, g)
		}
	}
	return others
}

func (b *builder) introduce(f *frame, o object) {
	for _, g := range b.partners(f, o) {
		if b.touchUp(g); !b.is(o, rail) {
			b.meetings = append(b.meetings, [2]*frame{f, g})
		}
	}
}

func (b *builder) introduceAll(f *frame) {
	for _, p := range f.known[point] {
		b.introduce(f, p)
	}
}

func (b *builder) touchUp(f *frame) {
	if f != b.root && !slices.Contains(b.stale, f) {
		b.stale = append(b.stale, f)
	}
}

// substantial reports whether a subfigure says more than one constraint does.
func (b *builder) substantial(f *frame) bool {
	points := f.known[point]
	if len(points) != 2 {
		return len(points) > 2
	}
	t := b.linking(apart, points[0], points[1])
	if t == nil || !b.knows(f, t.on[2]) {
		return true
	}
	maker := b.registers[b.slotOf(f, t.on[2])].maker
	return maker != nil && maker.frame == f
}

// sow queues the references that a fact offers for a new subfigure.
func (b *builder) sow(t *fact) {
	switch t.kind {
	case apart, lies:
		b.seeds = append(b.seeds, t)
	case gap:
		for on := range b.factsOf(t.on[0], lies) {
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
		if b.fertile(t) && b.attempt(func() bool {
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
func (b *builder) keep(f *frame) bool {
	if f.into != nil {
		return true
	} else if !b.substantial(f) {
		return false
	}
	if f.settled = len(b.ops); len(b.root.known[point]) == 0 {
		b.root = f
	}
	b.introduceAll(f)
	for _, p := range f.known[point] {
		for _, t := range b.thing(p).facts {
			b.sow(t)
		}
	}
	return true
}

// fertile reports whether a fact gives a reference that no subfigure has yet.
func (b *builder) fertile(t *fact) bool {
	second := t.on[2]
	if t.kind == apart {
		if second = t.on[1]; !b.knows(b.numbers, t.on[2]) || !b.separate(t.on[0], second) {
			return false
		}
	}
	return !slices.ContainsFunc(b.owners[t.on[0]], func(f *frame) bool { return f.into == nil && b.knows(f, second) })
}

// seed starts a frame from two points a known distance apart, or from a point and the direction of its rail.
func (b *builder) seed(t *fact) *frame {
	f, at := b.newFrame(), b.drawn(t.on[0])
	o := &op{frame: f, ways: 1, method: Locus}
	if t.kind == lies {
		along, d := b.thing(t.on[1]).bearing, b.drawn(t.on[2])
		f.upright = t.on[2] == b.horizontal
		f.symmetric = !f.upright
		o.eval = func(_ values, out []complex128) []complex128 { return append(out, at, d) }
		o.say = func(w *wording) string {
			if f.upright {
				return fmt.Sprintf("Start %s from %s, upright", w.frame(f), w.name(o.out[0]))
			}
			return fmt.Sprintf("Start %s from %s and the direction of %s", w.frame(f), w.name(o.out[0]), w.bearing(along))
		}
		b.place(o, t.on[0], t.on[2])
		return f
	}
	along := unit(b.drawn(t.on[1]) - at)
	o.in, o.facts, o.ensures = b.slotsOf(f, t.on[2]), []*fact{t}, true
	o.eval = func(v values, out []complex128) []complex128 { return append(out, at, at+along*v[o.in[0]]) }
	o.say = func(w *wording) string {
		return fmt.Sprintf("Start %s from %s and %s, %s apart", w.frame(f), w.name(o.out[0]), w.name(o.out[1]), w.size(o.in[0]))
	}
	b.place(o, t.on[0], t.on[1])
	return f
}

// sharedDirection returns a direction that both frames know, or zero.
func (b *builder) sharedDirection(small, large *frame) object {
	if small.upright && large.upright {
		return b.horizontal
	}
	for _, d := range small.known[direction] {
		if b.knows(large, d) {
			return d
		}
	}
	return 0
}

// assemble moves one frame onto another if they share a reference: two points, or a point and a direction.
func (b *builder) assemble(f, g *frame) {
	if g == b.root || f != b.root && (g.upright && !f.upright || g.upright == f.upright && len(g.known[point]) > len(f.known[point])) {
		f, g = g, f
	}
	if f.into != nil || g.into != nil || !b.substantial(g) {
		return
	}
	shared := slices.DeleteFunc(slices.Clone(g.known[point]), func(p object) bool { return !b.knows(f, p) })
	if len(shared) == 0 {
		return
	}
	reach := func(p object) float64 { return length(b.drawn(p) - b.drawn(shared[0])) }
	second := slices.MaxFunc(shared, func(p, q object) int { return int(math.Copysign(1, reach(p)-reach(q))) })
	if !b.separate(shared[0], second) {
		if second = b.sharedDirection(g, f); second == 0 {
			return
		}
	}
	b.displace(f, g, shared, second)
}

// displace brings all that g holds into f, by the first shared point and a second point or direction.
func (b *builder) displace(f, g *frame, shared []object, second object) {
	from, to := b.slotsOf(g, shared[0], second), b.slotsOf(f, shared[0], second)
	b.require(slices.Concat(from, to)...)
	moved := slices.DeleteFunc(slices.Concat(g.known[direction], g.known[point]), func(o object) bool { return b.knows(f, o) || !b.has(g, o) })
	sources := b.slotsOf(g, slices.Concat(shared, moved)...)
	o := &op{frame: f, in: slices.Concat(from, to, sources), ways: 1, method: Assembly, absorbed: g, effort: len(sources)}
	byPoints := b.is(second, point)
	if !byPoints && !(f.upright && g.upright) {
		o.ways = 2
	}
	turning := make([]bool, len(sources))
	for i, s := range sources {
		turning[i] = b.is(b.registers[s].object, direction)
	}
	drawn := gather(b.shown, sources, nil)
	o.eval = func(v values, out []complex128) []complex128 {
		old, now := v[from[1]], v[to[1]]
		if byPoints {
			old, now = old-v[from[0]], now-v[to[0]]
		}
		rotation := unit(now) * cmplx.Conj(unit(old))
		for range o.ways {
			for i, s := range sources {
				if turning[i] {
					out = append(out, like(drawn[i], v[s]*rotation))
				} else {
					out = append(out, v[to[0]]+(v[s]-v[from[0]])*rotation)
				}
			}
			rotation = -rotation
		}
		return out
	}
	o.say = func(w *wording) string { return w.assembly(o, shared[0], second) }
	var checks []*op
	for _, p := range shared {
		checks = append(checks, &op{frame: f, check: &fact{kind: pin}, in: []slot{b.promise(o, b.drawn(p)), b.slotOf(f, p)}})
	}
	if g.settled == 0 {
		assign(b, &g.settled, len(b.ops))
	}
	assign(b, &g.into, f)
	b.place(o, moved...)
	b.ops = append(b.ops, checks[1:]...)
}
