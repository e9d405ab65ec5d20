package derive

import (
	"context"
	"slices"

	"strut/engine/internal/effort"
	"strut/engine/internal/plan/facts"
	"strut/engine/internal/plan/plane"
	"strut/engine/internal/plan/program"
)

// builder writes the program.
type builder struct {
	*program.Program
	ctx   context.Context // ends with the budget too
	meter *effort.Meter

	owners map[facts.Object][]*program.Frame

	agenda     [][]task // by rule
	assemblies [][2]*program.Frame
	stale      []*program.Frame // those whose borders are not all stated
	// unplaced are the points on which the deeper loci have failed with all that is now known.
	// That rule comes last, so nothing changes until it succeeds or the agenda is empty.
	unplaced map[pointIn]bool
	seeds    []*facts.Fact
	nextSeed int
	nextGoal int

	trials int // how many attempts are open
	trail  []func()
}

// attempt runs try, and takes back all that it did unless it succeeds. The agenda must be empty.
func (b *builder) attempt(try func() bool) bool {
	elements, stated, slots, ops := len(b.Elements), len(b.Facts), len(b.Registers), len(b.Ops)
	seeds, trail, root := len(b.seeds), len(b.trail), b.Root
	b.trials++
	succeeded := try()
	if b.trials--; succeeded {
		if b.trials == 0 {
			b.trail = nil
		}
		return true
	}
	for _, undo := range slices.Backward(b.trail[trail:]) {
		undo()
	}
	b.Retract(elements, stated)
	b.Registers, b.AsDrawn, b.Ops = b.Registers[:slots], b.AsDrawn[:slots], b.Ops[:ops]
	b.seeds, b.trail, b.Root = b.seeds[:seeds], b.trail[:trail], root
	for i := range b.agenda {
		b.agenda[i] = nil
	}
	b.assemblies, b.stale, b.unplaced = nil, nil, nil
	return false
}

// assign sets a variable in a way that a failed attempt takes back.
func assign[T any](b *builder, variable *T, value T) {
	if old := *variable; b.trials > 0 {
		b.trail = append(b.trail, func() { *variable = old })
	}
	*variable = value
}

// enter is assign for an entry of a map.
func enter[K comparable, V any](b *builder, m map[K]V, key K, value V) {
	if old := m[key]; b.trials > 0 {
		b.trail = append(b.trail, func() { m[key] = old })
	}
	m[key] = value
}

func (b *builder) setRegister(s program.Slot, r program.Register) {
	if old := b.Registers[s]; b.trials > 0 {
		b.trail = append(b.trail, func() { b.Registers[s] = old })
	}
	b.Registers[s] = r
}

func (b *builder) newSlot(r program.Register, shown complex128) program.Slot {
	b.Registers, b.AsDrawn = append(b.Registers, r), append(b.AsDrawn, shown)
	return program.Slot(len(b.Registers) - 1)
}

func (b *builder) knows(f *program.Frame, o facts.Object) bool { return b.SlotOf(f, o) != 0 }

func (b *builder) has(f *program.Frame, o facts.Object) bool {
	return b.Registers[b.SlotOf(f, o)].Ready
}

// slotsOf returns the slots of some objects, or nil unless the frame knows them all.
func (b *builder) slotsOf(f *program.Frame, objects ...facts.Object) []program.Slot {
	for _, o := range objects {
		if !b.knows(f, o) {
			return nil
		}
	}
	slots := make([]program.Slot, len(objects))
	for i, o := range objects {
		slots[i] = b.SlotOf(f, o)
	}
	return slots
}

func (b *builder) allReady(slots []program.Slot) bool {
	return !slices.ContainsFunc(slots, func(s program.Slot) bool { return !b.Registers[s].Ready })
}

// bind makes an object the next output of an operation, in place of any promise.
func (b *builder) bind(o *program.Op, target facts.Object) {
	f := o.Frame
	if b.Is(target, facts.Scalar) {
		f = b.Numbers
	}
	r, s := program.Register{Object: target, Frame: f, Maker: o}, f.Slots[target]
	if s != 0 {
		b.setRegister(s, r)
	} else {
		s = b.newSlot(r, b.Drawn(target))
		b.learn(f, target, s)
	}
	o.Out = append(o.Out, s)
}

// promise returns a slot of no object, which an operation fills if it is ever read.
func (b *builder) promise(o *program.Op, shown complex128) program.Slot {
	o.Out = append(o.Out, b.newSlot(program.Register{Frame: o.Frame, Maker: o}, shown))
	return o.Out[len(o.Out)-1]
}

// choose promises a choice among some numbers.
func (b *builder) choose(f *program.Frame, shown float64, among ...complex128) program.Slot {
	return b.promise(&program.Op{Frame: f, Ways: len(among), Eval: func(_ program.Values, out []complex128) []complex128 { return append(out, among...) }}, plane.Number(shown))
}

// derive determines a direction, rail or scalar. What brings a step or a choice is only
// promised, and gives way to a later derivation that brings neither.
func (b *builder) derive(target facts.Object, o *program.Op) {
	now := o.Ways == 1 && o.Say == nil && b.allReady(o.In)
	if b.has(o.Frame, target) || !now && b.knows(o.Frame, target) || !b.reproduces(o, b.Drawn(target)) {
		return
	}
	if b.bind(o, target); now {
		b.emit(o)
	} else {
		b.scheduleAround(o.Frame, target)
	}
}

// place adds an operation that determines objects at once.
func (b *builder) place(o *program.Op, targets ...facts.Object) {
	b.require(o.In...)
	for _, target := range targets {
		b.bind(o, target)
	}
	b.emit(o)
}

// reproduces reports whether an operation with one output finds the drawn value, as it does unless it is degenerate.
func (b *builder) reproduces(o *program.Op, drawn complex128) bool {
	return includes(o.Eval(b.AsDrawn, nil), drawn)
}

func includes(results []complex128, drawn complex128) bool {
	return slices.ContainsFunc(results, func(z complex128) bool { return plane.Length(z-drawn) < plane.SameFigure })
}

func (b *builder) require(slots ...program.Slot) {
	for _, s := range slots {
		if !b.Registers[s].Ready {
			b.emit(b.Registers[s].Maker)
		}
	}
}

// emit appends an operation to the program, after the promises that it reads and before the checks that it allows.
func (b *builder) emit(o *program.Op) {
	b.require(o.In...)
	b.Ops = append(b.Ops, o)
	sided := func(t *facts.Fact) bool { return t.Side != 0 }
	if o.Frame.Symmetric && (o.Ways != 1 || len(o.Frame.Known[facts.Point]) > 1 || slices.ContainsFunc(o.Facts, sided)) {
		// A first choice of side in a subfigure that is still symmetric would only turn it round.
		assign(b, &o.Frame.Symmetric, false)
		if o.TwoSided && len(o.Frame.Known[facts.Point]) <= 2 {
			assign(b, &o.Ways, 1)
		}
	}
	for _, s := range o.Out {
		r := b.Registers[s]
		r.Ready = true
		b.setRegister(s, r)
	}
	if o.Ensures {
		for _, t := range o.Facts {
			enter(b, o.Frame.Checked, t, true)
		}
	}
	for _, s := range o.Out {
		if r := b.Registers[s]; r.Object != 0 && r.Frame.Into == nil {
			b.verify(r.Frame, r.Object)
			b.scheduleAround(r.Frame, r.Object)
		}
	}
}

// verify checks every fact that an object completes.
func (b *builder) verify(f *program.Frame, o facts.Object) {
	b.spend(tryCost + visitCost*len(b.Element(o).Facts))
	for _, t := range b.Element(o).Facts {
		for _, g := range b.framesFor(f, t) {
			missing := slices.ContainsFunc(t.On, func(o facts.Object) bool { return !b.has(g, o) })
			if !missing && !g.Checked[t] && g.Admits(t) {
				enter(b, g.Checked, t, true)
				b.Ops = append(b.Ops, &program.Op{Frame: g, Check: t, In: b.slotsOf(g, t.On...)})
			}
		}
	}
}

// framesFor lists the frames in which a fact gains from something that f has found.
func (b *builder) framesFor(f *program.Frame, t *facts.Fact) []*program.Frame {
	if f != b.Numbers || b.Is(t.On[0], facts.Scalar) {
		return f.Alone
	}
	frames := b.Root.Alone
	for _, o := range t.On[:2] {
		for _, g := range b.owners[o] {
			if g.Into == nil && !slices.Contains(frames, g) {
				frames = append(slices.Clip(frames), g)
			}
		}
	}
	return frames
}
