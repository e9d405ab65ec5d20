package plan

import (
	"context"
	"math"
	"slices"

	"strut/engine/internal/effort"
)

// slot is a register of the program: the value of an object in one reference. Zero is none.
type slot int32

// values holds a value for each slot.
type values = []complex128

type register struct {
	object object // none for a side or a parameter
	frame  *frame
	maker  *op
	// ready is false while the maker is only promised: it joins the program when
	// the slot is first read, which keeps each choice next to the step that needs it.
	ready bool
}

// op is one operation of the program: a check, or else a construction.
type op struct {
	frame   *frame
	in, out []slot

	check *fact // must hold on in

	// eval appends every result, each as one value for each slot of out.
	eval func(v values, results []complex128) []complex128
	ways int // the most results that it has; zero if only a search can tell
	// twoSided marks a choice of side, which gives only the drawn one once ways is 1.
	twoSided bool
	effort   int // its cost beyond that of a simple operation

	method   Method
	facts    []*fact
	ensures  bool                    // its results meet the facts without a check
	say      func(w *wording) string // nil if it is too small to be a step
	why      func(w *wording) string // why it has no result
	curves   []func(v values) curve  // its helper circles and lines
	inner    []*op                   // of a search
	absorbed *frame                  // of an assembly
}

// miss is the residual of a check. It uses scratch if that has room.
func (o *op) miss(v values, scratch []complex128) complex128 {
	at := gather(v, o.in, scratch[:0])
	return o.check.residual(at, o.check.sideAt(at))
}

func gather(v values, slots []slot, into []complex128) []complex128 {
	for _, s := range slots {
		into = append(into, v[s])
	}
	return into
}

func (o *op) store(v values, results []complex128, i int) {
	for j, s := range o.out {
		v[s] = results[i*len(o.out)+j]
	}
}

// departure is the squared distance of a result from the values in from.
func (o *op) departure(from values, results []complex128, i int) (sum float64) {
	for j, s := range o.out {
		d := results[i*len(o.out)+j] - from[s]
		sum += dot(d, d)
	}
	return sum
}

// nearest returns the index of the result nearest to the values in from, or −1 if there is none.
func (o *op) nearest(from values, results []complex128) (best int) {
	best, least := -1, math.Inf(1)
	for i := range len(results) / len(o.out) {
		if d := o.departure(from, results, i); d < least {
			best, least = i, d
		}
	}
	return best
}

// builder writes the program.
type builder struct {
	*model
	ctx       context.Context // ends with the allowance too
	meter     *effort.Meter
	options   Options
	registers []register
	shown     values // each slot's value in the drawn figure
	ops       []*op

	root    *frame
	numbers *frame // holds the scalars
	frames  []*frame
	owners  map[object][]*frame
	held    []func(*wording) string // what stays as drawn for want of a constraint

	agenda   [][]task // by rule
	meetings [][2]*frame
	stale    []*frame // those whose borders are not all stated
	// unplaced are the points on which the deeper loci have failed with all that is now known.
	// That rule comes last, so nothing changes until it succeeds or the agenda is empty.
	unplaced map[pointIn]bool
	seeds    []*fact
	nextSeed int
	nextGoal int

	incident *incidence

	trials int // how many attempts are open
	trail  []func()
}

// attempt runs try, and takes back all that it did unless it succeeds. The agenda must be empty.
func (b *builder) attempt(try func() bool) bool {
	things, facts, slots, ops := len(b.things), len(b.facts), len(b.registers), len(b.ops)
	frames, seeds, trail, root := len(b.frames), len(b.seeds), len(b.trail), b.root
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
	b.retract(things, facts)
	b.registers, b.shown, b.ops = b.registers[:slots], b.shown[:slots], b.ops[:ops]
	b.frames, b.seeds, b.trail, b.root = b.frames[:frames], b.seeds[:seeds], b.trail[:trail], root
	for i := range b.agenda {
		b.agenda[i] = nil
	}
	b.meetings, b.stale, b.unplaced = nil, nil, nil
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

func (b *builder) setRegister(s slot, r register) {
	if old := b.registers[s]; b.trials > 0 {
		b.trail = append(b.trail, func() { b.registers[s] = old })
	}
	b.registers[s] = r
}

func (b *builder) newSlot(r register, shown complex128) slot {
	b.registers, b.shown = append(b.registers, r), append(b.shown, shown)
	return slot(len(b.registers) - 1)
}

// slotOf returns where a frame holds an object, ready or promised; zero if it does not know it.
func (b *builder) slotOf(f *frame, o object) slot {
	if b.is(o, scalar) {
		f = b.numbers
	}
	return f.slots[o]
}

func (b *builder) knows(f *frame, o object) bool { return b.slotOf(f, o) != 0 }

func (b *builder) has(f *frame, o object) bool { return b.registers[b.slotOf(f, o)].ready }

// slotsOf returns the slots of some objects, or nil unless the frame knows them all.
func (b *builder) slotsOf(f *frame, objects ...object) []slot {
	for _, o := range objects {
		if !b.knows(f, o) {
			return nil
		}
	}
	slots := make([]slot, len(objects))
	for i, o := range objects {
		slots[i] = b.slotOf(f, o)
	}
	return slots
}

func (b *builder) allReady(slots []slot) bool {
	return !slices.ContainsFunc(slots, func(s slot) bool { return !b.registers[s].ready })
}

// bind makes an object the next output of an operation, in place of any promise.
func (b *builder) bind(o *op, target object) {
	f := o.frame
	if b.is(target, scalar) {
		f = b.numbers
	}
	r, s := register{object: target, frame: f, maker: o}, f.slots[target]
	if s != 0 {
		b.setRegister(s, r)
	} else {
		s = b.newSlot(r, b.drawn(target))
		b.learn(f, target, s)
	}
	o.out = append(o.out, s)
}

// promise returns a slot of no object, which an operation fills if it is ever read.
func (b *builder) promise(o *op, shown complex128) slot {
	o.out = append(o.out, b.newSlot(register{frame: o.frame, maker: o}, shown))
	return o.out[len(o.out)-1]
}

// choose promises a choice among some numbers.
func (b *builder) choose(f *frame, shown float64, among ...complex128) slot {
	return b.promise(&op{frame: f, ways: len(among), eval: func(_ values, out []complex128) []complex128 { return append(out, among...) }}, number(shown))
}

// derive determines a direction, rail or scalar. What brings a step or a choice is only
// promised, and gives way to a later derivation that brings neither.
func (b *builder) derive(target object, o *op) {
	now := o.ways == 1 && o.say == nil && b.allReady(o.in)
	if b.has(o.frame, target) || !now && b.knows(o.frame, target) || !b.reproduces(o, b.drawn(target)) {
		return
	}
	if b.bind(o, target); now {
		b.emit(o)
	} else {
		b.wake(o.frame, target)
	}
}

// place adds an operation that determines objects at once.
func (b *builder) place(o *op, targets ...object) {
	b.require(o.in...)
	for _, target := range targets {
		b.bind(o, target)
	}
	b.emit(o)
}

// reproduces reports whether an operation with one output finds the drawn value, as it does unless it is degenerate.
func (b *builder) reproduces(o *op, drawn complex128) bool {
	return includes(o.eval(b.shown, nil), drawn)
}

func includes(results []complex128, drawn complex128) bool {
	return slices.ContainsFunc(results, func(z complex128) bool { return length(z-drawn) < sameFigure })
}

func (b *builder) require(slots ...slot) {
	for _, s := range slots {
		if !b.registers[s].ready {
			b.emit(b.registers[s].maker)
		}
	}
}

// emit appends an operation to the program, after the promises that it reads and before the checks that it allows.
func (b *builder) emit(o *op) {
	b.require(o.in...)
	b.ops = append(b.ops, o)
	sided := func(t *fact) bool { return t.side != 0 }
	if o.frame.symmetric && (o.ways != 1 || len(o.frame.known[point]) > 1 || slices.ContainsFunc(o.facts, sided)) {
		// A first choice of side in a subfigure that is still symmetric would only turn it round.
		assign(b, &o.frame.symmetric, false)
		if o.twoSided && len(o.frame.known[point]) <= 2 {
			assign(b, &o.ways, 1)
		}
	}
	for _, s := range o.out {
		r := b.registers[s]
		r.ready = true
		b.setRegister(s, r)
	}
	if o.ensures {
		for _, t := range o.facts {
			enter(b, o.frame.checked, t, true)
		}
	}
	for _, s := range o.out {
		if r := b.registers[s]; r.object != 0 && r.frame.into == nil {
			b.verify(r.frame, r.object)
			b.wake(r.frame, r.object)
		}
	}
}

// verify checks every fact that an object completes.
func (b *builder) verify(f *frame, o object) {
	b.spend(tryCost + visitCost*len(b.thing(o).facts))
	for _, t := range b.thing(o).facts {
		for _, g := range b.framesFor(f, t) {
			missing := slices.ContainsFunc(t.on, func(o object) bool { return !b.has(g, o) })
			if !missing && !g.checked[t] && g.admits(t) {
				enter(b, g.checked, t, true)
				b.ops = append(b.ops, &op{frame: g, check: t, in: b.slotsOf(g, t.on...)})
			}
		}
	}
}

// framesFor lists the frames in which a fact gains from something that f has found.
func (b *builder) framesFor(f *frame, t *fact) []*frame {
	if f != b.numbers || b.is(t.on[0], scalar) {
		return f.alone
	}
	frames := b.root.alone
	for _, o := range t.on[:2] {
		for _, g := range b.owners[o] {
			if g.into == nil && !slices.Contains(frames, g) {
				frames = append(slices.Clip(frames), g)
			}
		}
	}
	return frames
}
