package engine

import (
	"cmp"
	"iter"
	"slices"

	"strut/engine/internal/diagnose"
	"strut/engine/internal/motion"
	"strut/sketch"
	"strut/sketch/table"
)

// verdicts holds the pieces of a report. Its tables are shared with the report
// before, so that an edit costs what its own pieces cost.
type verdicts struct {
	pieces         table.Table[*piece] // by slot
	refSlots       table.Table[slot]
	keySlots       table.Table[slot]
	freedoms       table.Table[freedom] // by Ref
	roles          table.Table[Role]    // by Key
	troubled, live []*piece
	dof, excess    int
	waiting        int // constraints that are unmet
	memories       *memories
	specials       [diagnose.Moves + 1]int
}

type freedom struct{ free, movable bool }

func put[T comparable, I ~int32](t *table.Table[T], owner *table.Owner, i I, value T) {
	if t.Get(int(i)) != value {
		t.Set(owner, int(i), value)
	}
}

func (v *verdicts) count(p *piece, sign int) {
	v.waiting += sign * p.Waiting
	v.dof += sign * p.DOF()
	v.excess += sign * (len(p.Row) - p.Rank)
	v.specials[p.Special] += sign
}

func (v *verdicts) replace(stale []*piece, fresh []*job) {
	owner := new(table.Owner)
	var leaving []*piece
	kept, before := map[slot]bool{}, v.pieces
	for _, j := range fresh {
		if j.touch < members {
			kept[j.slot] = true
		}
	}
	for _, p := range stale {
		v.count(p, -1)
		put(&v.pieces, owner, p.slot, nil)
		for _, problem := range p.Problems {
			for _, k := range problem.Keys {
				put(&v.roles, owner, k, Sound)
			}
		}
		if !kept[p.slot] {
			leaving = append(leaving, p)
		}
	}
	gone := func(p *piece) bool { return v.pieces.Get(int(p.slot)) != p }
	v.troubled, v.live = slices.DeleteFunc(slices.Clone(v.troubled), gone), slices.DeleteFunc(slices.Clone(v.live), gone)
	for _, j := range fresh {
		p := j.piece
		old := before.Get(int(p.slot))
		if j.touch != values || old.Special != p.Special || !slices.Equal(old.Loose, p.Loose) || len(p.refs) < minRemembered {
			v.noteFreedoms(owner, &p)
		}
		v.enrol(owner, j)
		v.admit(owner, &p)
	}
	for _, p := range leaving {
		v.release(owner, p)
	}
}

func (v *verdicts) noteFreedoms(owner *table.Owner, p *piece) {
	for _, r := range p.refs {
		put(&v.freedoms, owner, r, freedom{p.Marks(p.Free, r), p.Movable(r)})
	}
}

// enrol notes which piece each member is in.
func (v *verdicts) enrol(owner *table.Owner, j *job) {
	if j.touch < members {
		for _, k := range j.changed {
			if _, member := slices.BinarySearch(j.keys, k); member {
				put(&v.keySlots, owner, k, j.slot)
			} else {
				put(&v.keySlots, owner, k, 0)
			}
		}
		return
	}
	for _, r := range j.refs {
		put(&v.refSlots, owner, r, j.slot)
	}
	for _, k := range j.keys {
		put(&v.keySlots, owner, k, j.slot)
	}
}

func (v *verdicts) admit(owner *table.Owner, p *piece) {
	v.count(p, 1)
	v.pieces.Set(owner, int(p.slot), p)
	for _, problem := range p.Problems {
		for _, k := range problem.Keys {
			role := Repeated
			if (k == problem.Culprit || p.Waiting > 1) && p.waits(k) {
				role = Unmet
			} else if problem.Kind != diagnose.Redundant {
				role = Opposed
			}
			put(&v.roles, owner, k, max(role, v.roles.Get(int(k))))
		}
	}
	if len(p.Problems) > 0 {
		v.troubled = append(v.troubled, p)
	}
	if p.live {
		v.live = append(v.live, p)
	}
}

// release forgets the members of a stale piece that no new piece took over.
func (v *verdicts) release(owner *table.Owner, p *piece) {
	var heir piece
	if next := v.pieces.Get(int(p.slot)); next != nil {
		heir = *next
	}
	for r := range missing(p.refs, heir.refs) {
		if v.refSlots.Get(int(r)) == p.slot {
			put(&v.refSlots, owner, r, 0)
			put(&v.freedoms, owner, r, freedom{})
		}
	}
	for k := range missing(p.keys, heir.keys) {
		if v.keySlots.Get(int(k)) == p.slot {
			put(&v.keySlots, owner, k, 0)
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

func (r *Report) total() {
	r.DOF, r.Excess, r.Special = r.dof, r.excess, Ordinary
	if r.specials[diagnose.Moves] > 0 {
		r.Special = Moves
	} else if r.specials[diagnose.Shaky] > 0 {
		r.Special = Shaky
	}
}

func (r *Report) listProblems() {
	r.Status = Solved
	for _, p := range r.troubled {
		for i := range p.Problems {
			problem := p.publish(i)
			if problem.Kind == Conflicting {
				r.Status = Conflict
			} else if problem.Kind == Unreachable && r.Status == Solved {
				r.Status = Unsolvable
			}
			r.Problems = append(r.Problems, problem)
		}
	}
	order := map[ProblemKind]int{Unreachable: 1, Redundant: 2, Partial: 3}
	slices.SortStableFunc(r.Problems, func(a, b Problem) int {
		return cmp.Or(cmp.Compare(order[a.Kind], order[b.Kind]), cmp.Compare(a.Culprit, b.Culprit),
			slices.Compare(a.Constraints, b.Constraints), cmp.Compare(a.slot, b.slot))
	})
}

func (p *piece) publish(i int) Problem {
	found := p.Problems[i]
	problem := Problem{Kind: Conflicting, Constraints: found.Keys, Culprit: found.Culprit, slot: p.slot, index: i}
	switch {
	case found.Kind == diagnose.Unreachable:
		problem.Kind = Unreachable
	case found.Kind == diagnose.Redundant && p.removable(found.Culprit):
		problem.Kind = Redundant
	case found.Kind == diagnose.Redundant:
		problem.Kind = Partial
	}
	return problem
}

func (p *piece) waits(k sketch.Key) bool {
	if p.Unmet == nil {
		return false
	}
	from, _ := p.RowsOf(k)
	return p.Unmet[from]
}

func (p *piece) removable(k sketch.Key) bool {
	_, found := slices.BinarySearch(p.Removable, k)
	return found
}

// allPieces yields the pieces, the one with the oldest entity first.
func (r *Report) allPieces() iter.Seq[*piece] {
	return func(yield func(*piece) bool) {
		for at := range r.pieces.Len() {
			if p := r.pieces.Get(at); p != nil && !yield(p) {
				return
			}
		}
	}
}

func (r *Report) pieceOf(ref sketch.Ref) *piece { return r.pieces.Get(int(r.refSlots.Get(int(ref)))) }

func (r *Report) pieceWith(k sketch.Key) *piece { return r.pieces.Get(int(r.keySlots.Get(int(k)))) }

func (r *Report) moving(p *piece) motion.Piece {
	return motion.Piece{Verdict: p.Result, Figure: r.Figure}
}

// Free reports whether a point, a circle's radius or an unknown variable can change at generic values.
func (r *Report) Free(ref sketch.Ref) bool { return r.freedoms.Get(int(ref)).free }

// Movable reports whether an entity is to be shown as movable: a point that can be
// dragged, also where Special is Moves; a line that can leave its unbounded line;
// a circle or arc that can shift or grow.
func (r *Report) Movable(ref sketch.Ref) bool { return r.freedoms.Get(int(ref)).movable }

// Role is the worst part that a constraint plays in any problem.
func (r *Report) Role(k sketch.Key) Role { return r.roles.Get(int(k)) }
