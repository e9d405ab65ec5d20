package incremental

import (
	"cmp"
	"iter"
	"slices"

	"strut/engine/internal/diagnose"
	"strut/sketch/table"
)

type freedom struct{ free, movable bool }

func put[T comparable, I ~int32](t *table.Table[T], owner *table.Owner, i I, value T) {
	if t.Get(int(i)) != value {
		t.Set(owner, int(i), value)
	}
}

func (r *Report) count(p *Piece, sign int) {
	r.Waiting += sign * p.Waiting
	r.DOF += sign * p.DOF()
	r.Excess += sign * (len(p.Row) - p.Rank)
	r.specials[p.Special] += sign
}

func (r *Report) replace(stale []*Piece, fresh []*pending) {
	owner := new(table.Owner)
	var leaving []*Piece
	kept, before := map[slot]bool{}, r.pieces
	for _, todo := range fresh {
		if todo.touch < members {
			kept[todo.slot] = true
		}
	}
	for _, p := range stale {
		r.count(p, -1)
		put(&r.pieces, owner, p.slot, nil)
		for _, problem := range p.Problems {
			for _, k := range problem.Keys {
				put(&r.roles, owner, k, Sound)
			}
		}
		if !kept[p.slot] {
			leaving = append(leaving, p)
		}
	}
	gone := func(p *Piece) bool { return r.pieces.Get(int(p.slot)) != p }
	r.withProblems, r.live = slices.DeleteFunc(slices.Clone(r.withProblems), gone), slices.DeleteFunc(slices.Clone(r.live), gone)
	for _, todo := range fresh {
		p := todo.Piece
		old := before.Get(int(p.slot))
		if todo.touch != values || old.Special != p.Special || !slices.Equal(old.Loose, p.Loose) || len(p.refs) < minCached {
			r.noteFreedoms(owner, &p)
		}
		r.noteMembers(owner, todo)
		r.enter(owner, &p)
	}
	for _, p := range leaving {
		r.release(owner, p)
	}
}

func (r *Report) noteFreedoms(owner *table.Owner, p *Piece) {
	for _, ref := range p.refs {
		put(&r.freedoms, owner, ref, freedom{p.Marks(p.Free, ref), p.Movable(ref)})
	}
}

// noteMembers notes which piece each member is in.
func (r *Report) noteMembers(owner *table.Owner, todo *pending) {
	if todo.touch < members {
		for _, k := range todo.changed {
			if _, member := slices.BinarySearch(todo.keys, k); member {
				put(&r.keySlots, owner, k, todo.slot)
			} else {
				put(&r.keySlots, owner, k, 0)
			}
		}
		return
	}
	for _, ref := range todo.refs {
		put(&r.refSlots, owner, ref, todo.slot)
	}
	for _, k := range todo.keys {
		put(&r.keySlots, owner, k, todo.slot)
	}
}

func (r *Report) enter(owner *table.Owner, p *Piece) {
	r.count(p, 1)
	r.pieces.Set(owner, int(p.slot), p)
	for _, problem := range p.Problems {
		for _, k := range problem.Keys {
			role := Repeated
			if (k == problem.Culprit || p.Waiting > 1) && p.Waits(k) {
				role = Unmet
			} else if problem.Kind != diagnose.Redundant {
				role = Opposed
			}
			put(&r.roles, owner, k, max(role, r.roles.Get(int(k))))
		}
	}
	if len(p.Problems) > 0 {
		r.withProblems = append(r.withProblems, p)
	}
	if p.live {
		r.live = append(r.live, p)
	}
}

// release forgets the members of a stale piece that no new piece took over.
func (r *Report) release(owner *table.Owner, p *Piece) {
	heir := cmp.Or(r.pieces.Get(int(p.slot)), new(Piece))
	for ref := range missing(p.refs, heir.refs) {
		if r.refSlots.Get(int(ref)) == p.slot {
			put(&r.refSlots, owner, ref, 0)
			put(&r.freedoms, owner, ref, freedom{})
		}
	}
	for k := range missing(p.keys, heir.keys) {
		if r.keySlots.Get(int(k)) == p.slot {
			put(&r.keySlots, owner, k, 0)
		}
	}
}

// missing yields the items of one ascending list that another lacks.
func missing[T cmp.Ordered](all, others []T) iter.Seq[T] {
	return func(yield func(T) bool) {
		for _, item := range all {
			for len(others) > 0 && others[0] < item {
				others = others[1:]
			}
			if (len(others) == 0 || others[0] != item) && !yield(item) {
				return
			}
		}
	}
}
