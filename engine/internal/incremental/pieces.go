package incremental

import (
	"cmp"
	"slices"

	"strut/engine/internal/diagnose"
	"strut/engine/internal/equations"
	"strut/engine/internal/structure"
	"strut/sketch"
)

// slot identifies a piece across edits: twice its oldest entity, or for a
// constraint that binds nothing, twice its key plus one.
type slot int32

// Piece is a part of the sketch that no curve or constraint ties to the rest, with its verdict.
type Piece struct {
	*diagnose.Result
	slot slot
	refs []sketch.Ref
	keys []sketch.Key
	live bool // some value is a formula over the figure
}

// extent is how much of a piece an edit changed.
type extent uint8

const (
	values    extent = iota + 1 // the numbers of some dimensions
	rows                        // some constraints, among the same entities
	positions                   // the figure too
	members                     // the entities, or how they fall into pieces
)

// pending is a piece that awaits its verdict. Short of new members, it starts as a copy of the piece that it replaces.
type pending struct {
	Piece
	touch   extent
	changed []sketch.Key
	cache   *diagnose.Cache
}

// equations compiles the piece, or where little changed, keeps its rows.
func (todo *pending) equations(s *sketch.Sketch) *equations.System {
	var system *equations.System
	kept := false
	if todo.touch == values {
		system, kept = todo.Revalued(s, todo.Pose, todo.changed)
	} else if todo.touch == rows && len(todo.refs) >= minCached {
		system, kept = todo.Spliced(s, todo.Pose, todo.changed, todo.keys)
	}
	if kept {
		return system
	}
	return equations.Compile(s, todo.refs, todo.keys)
}

// solvedFor reports whether an entity belongs to a piece.
func solvedFor(e sketch.Entity) bool {
	return e.Shape != 0 && (e.Shape != sketch.Variable || e.Unknown)
}

func constrains(c sketch.Constraint) bool { return c.Kind != 0 && !c.Reference }

// division works out which pieces an edit leaves stale.
type division struct {
	last    *Report
	s       *sketch.Sketch
	touched map[slot]extent
	changed map[slot][]sketch.Key // ascending
	refs    []sketch.Ref          // to be sorted into new pieces
	keys    []sketch.Key
}

// divide returns the pieces of the last report that s changes, and the pieces that replace them.
func divide(last *Report, s *sketch.Sketch) (stale []*Piece, fresh []*pending) {
	d := division{last: last, s: s, touched: map[slot]extent{}, changed: map[slot][]sketch.Key{}}
	if last == nil {
		d.refs, d.keys = make([]sketch.Ref, 0, s.RefLimit()), make([]sketch.Key, 0, s.ConstraintCount())
		for r, e := range s.Entities() {
			if solvedFor(e) {
				d.refs = append(d.refs, r)
			}
		}
		for k, c := range s.Constraints() {
			if constrains(c) {
				d.keys = append(d.keys, k)
			}
		}
		return nil, d.group()
	}
	d.compare()
	for at, how := range d.touched {
		p := last.pieces.Get(int(at))
		if stale = append(stale, p); how == members || how > values && !d.holdsTogether(p) {
			d.refs, d.keys = append(d.refs, p.refs...), append(append(d.keys, p.keys...), d.changed[at]...)
			continue
		}
		todo := &pending{Piece: *p, touch: how, changed: d.changed[at]}
		if fresh = append(fresh, todo); how > values && len(todo.changed) > 0 {
			todo.keys = slices.AppendSeq(make([]sketch.Key, 0, len(p.keys)+len(todo.changed)), missing(p.keys, todo.changed))
			todo.keys = append(todo.keys, slices.DeleteFunc(slices.Clone(todo.changed), func(k sketch.Key) bool { return !constrains(s.Constraint(k)) })...)
			slices.Sort(todo.keys)
		}
	}
	d.refs = ascending(d.refs, func(r sketch.Ref) bool { return solvedFor(s.Entity(r)) })
	d.keys = ascending(d.keys, func(k sketch.Key) bool { return constrains(s.Constraint(k)) })
	return stale, append(fresh, d.group()...)
}

func ascending[H cmp.Ordered](handles []H, keep func(H) bool) []H {
	slices.Sort(handles)
	return slices.DeleteFunc(slices.Compact(handles), func(h H) bool { return !keep(h) })
}

func (d *division) touch(at slot, how extent) {
	if at != 0 && d.touched[at] < how {
		d.touched[at] = how
	}
}

func (d *division) rejoin(r sketch.Ref) { d.touch(d.last.refSlots.Get(int(r)), members) }

func (d *division) compare() {
	before, changes := d.last.Figure, sketch.Diff(d.last.Figure, d.s)
	var added []sketch.Ref
	for _, r := range changes.Entities {
		old, now := before.Entity(r), d.s.Entity(r)
		if !old.SameStructure(now) {
			added = append(added, r)
			d.rejoin(r)
			for p := range now.Points() {
				d.rejoin(p)
			}
		}
	}
	for _, r := range changes.Moved {
		d.touch(d.last.refSlots.Get(int(r)), positions)
	}
	for _, k := range changes.Constraints {
		d.compareConstraint(k, before.Constraint(k), d.s.Constraint(k))
	}
	// A live formula can reach anything through the names in it.
	if len(changes.Entities)+len(changes.Constraints) > 0 || before.Unit() != d.s.Unit() {
		for _, p := range d.last.live {
			d.touch(p.slot, members)
			for _, k := range p.keys {
				equations.Mentions(d.s, d.s.Constraint(k), d.rejoin)
			}
		}
	}
	d.refs = added
}

func (d *division) compareConstraint(k sketch.Key, old, now sketch.Constraint) {
	at, how := d.last.keySlots.Get(int(k)), rows
	switch {
	case !constrains(old) && !constrains(now):
		return
	case old.Value.Live || now.Value.Live:
		how = members
	case old.Kind != now.Kind || old.Reference != now.Reference || old.Flip != now.Flip || !slices.Equal(old.On, now.On) || now.At != nil && *old.At != *now.At || old.Held != now.Held:
	case old.ID != now.ID: // names break ties between problems
	case old.Value.Number != now.Value.Number:
		how = values
	default:
		return
	}
	for i := 0; i < len(now.On) && constrains(now); i++ {
		if home := d.last.refSlots.Get(int(now.On[i])); !now.On[i].BuiltIn() {
			if at = cmp.Or(at, home); home != at || home == 0 {
				how = members
			}
		}
	}
	if at%2 == 1 || at == 0 || constrains(now) && how != members && slices.Max(now.On).BuiltIn() {
		how = members
	}
	if d.touch(at, how); how < members {
		d.changed[at] = append(d.changed[at], k)
		return
	}
	d.keys = append(d.keys, k)
	for _, r := range now.On {
		d.rejoin(r)
	}
	equations.Mentions(d.s, now, d.rejoin)
}

// holdsTogether reports whether a piece surely stays one without its changed constraints.
func (d *division) holdsTogether(p *Piece) bool {
	ties := slices.DeleteFunc(slices.Clone(d.changed[p.slot]), func(k sketch.Key) bool { return len(d.last.Figure.Constraint(k).On) < 2 })
	return len(ties) == 0 || p.HoldsTogether(ties)
}

// group sorts the entities and constraints into connected pieces.
func (d *division) group() []*pending {
	sets := newForest(d.refs)
	for _, r := range d.refs {
		for p := range d.s.Entity(r).Points() {
			sets.join(r, p)
		}
	}
	anchors, live := make([]sketch.Ref, len(d.keys)), make([]bool, len(d.keys))
	for i, k := range d.keys {
		c := d.s.Constraint(k)
		for _, r := range c.On {
			anchors[i] = sets.join(anchors[i], r)
		}
		if live[i] = c.Value.Live; live[i] {
			equations.Mentions(d.s, c, func(r sketch.Ref) { anchors[i] = sets.join(anchors[i], r) })
		}
	}
	if sets.Count() == 1 && !slices.Contains(anchors, 0) {
		return []*pending{{touch: members, Piece: Piece{slot: slot(2 * d.refs[0]), refs: d.refs, keys: d.keys, live: slices.Contains(live, true)}}}
	}
	var pieces []*pending
	pieceOf := make([]int32, len(d.refs))
	for i, r := range d.refs {
		root := sets.Leader(int32(i))
		if int(root) == i {
			pieceOf[i], pieces = int32(len(pieces)), append(pieces, &pending{touch: members, Piece: Piece{slot: slot(2 * r)}})
		}
		todo := pieces[pieceOf[root]]
		todo.refs = append(todo.refs, r)
	}
	for i, k := range d.keys {
		if anchors[i] == 0 {
			pieces = append(pieces, &pending{touch: members, Piece: Piece{slot: slot(2*k + 1), keys: []sketch.Key{k}, live: live[i]}})
			continue
		}
		todo := pieces[pieceOf[sets.Leader(sets.index(anchors[i]))]]
		todo.keys, todo.live = append(todo.keys, k), todo.live || live[i]
	}
	return pieces
}

// forest is a union-find over ascending entities, in which the oldest leads each set.
type forest struct {
	*structure.Sets
	refs  []sketch.Ref
	dense []int32 // the index of each Ref from refs[0] on, where they are close together
}

func newForest(refs []sketch.Ref) *forest {
	f := &forest{Sets: structure.NewSets(len(refs)), refs: refs}
	if n := len(refs); n > 0 && int(refs[n-1]-refs[0]) < 8*n {
		f.dense = make([]int32, refs[n-1]-refs[0]+1)
		for i, r := range refs {
			f.dense[r-refs[0]] = int32(i)
		}
	}
	return f
}

func (f *forest) index(r sketch.Ref) int32 {
	if f.dense != nil {
		return f.dense[r-f.refs[0]]
	}
	i, _ := slices.BinarySearch(f.refs, r)
	return int32(i)
}

// join unites two entities, and returns one of them that is in a set. The built-in ones, and zero, tie nothing.
func (f *forest) join(a, b sketch.Ref) sketch.Ref {
	if b <= sketch.YAxis {
		return a
	}
	if a > sketch.YAxis {
		f.Join(f.index(a), f.index(b))
	}
	return b
}
