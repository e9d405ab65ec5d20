package diagnose

import (
	"cmp"
	"maps"
	"slices"

	"strut/engine/internal/sparse"
)

// reducer turns overlapping dependencies into small sets that are minimal by
// constraint. It numbers the rows by the names of their constraints, opposed
// rows last, so that the outcome does not depend on the order in the file.
type reducer[T any] struct {
	field   sparse.Field[T]
	owner   []int32 // by index: the constraint, numbered in the same order; always for an arc's own row
	reduced []sparse.Vector[T]
	opposed int32 // the first opposed index
}

const always = -1

func (d *dependencies[T]) minimalCircuits(cluster []sparse.Vector[T], opposed []bool) []sparse.Vector[T] {
	rows, t := d.canonicalOrder(cluster, opposed)
	index := make(map[int32]int32, len(rows))
	for i, row := range rows {
		index[row] = int32(i)
	}
	t.reduce(d.byPriority(cluster, func(row int32) int32 { return index[row] }))
	var found, helpers []sparse.Vector[T]
	for from, to := 0, 0; from < len(t.reduced); from = to {
		for to = from + 1; to < len(t.reduced) && t.siblings(last(t.reduced[from]), last(t.reduced[to])); {
			to++
		}
		sets := t.minimalSets(from, to, helpers)
		if found = append(found, sets...); last(t.reduced[from]) < t.opposed {
			helpers = append(helpers, sets...)
		}
	}
	for i, v := range found {
		found[i] = renumber(v, func(i int32) int32 { return rows[i] })
	}
	return found
}

func (d *dependencies[T]) canonicalOrder(cluster []sparse.Vector[T], opposed []bool) ([]int32, *reducer[T]) {
	var rows []int32
	for _, v := range cluster {
		for _, e := range v {
			rows = append(rows, e.Index)
		}
	}
	slices.Sort(rows)
	rows = slices.Compact(rows)
	name := func(row int32) string { return string(d.system.Sketch.Constraint(d.system.Row[row].Key).ID) }
	slices.SortStableFunc(rows, func(a, b int32) int {
		return cmp.Or(cmp.Compare(len(name(a)), len(name(b))), cmp.Compare(name(a), name(b)))
	})
	owners, count := map[int32]int32{}, int32(0)
	var met, unmet []int32
	for i, row := range rows {
		if i > 0 && d.system.Row[row].Key != d.system.Row[rows[i-1]].Key {
			count++
		}
		if owners[row] = count; d.system.Row[row].Key == 0 {
			owners[row] = always
		}
		if opposed != nil && opposed[row] {
			unmet = append(unmet, row)
		} else {
			met = append(met, row)
		}
	}
	t := &reducer[T]{field: d.field, opposed: int32(len(met))}
	rows = append(met, unmet...)
	for _, row := range rows {
		t.owner = append(t.owner, owners[row])
	}
	return rows, t
}

func (t *reducer[T]) siblings(a, b int32) bool {
	return t.owner[a] == t.owner[b] && t.owner[a] != always && (a < t.opposed) == (b < t.opposed)
}

// reduce brings the basis to reduced echelon form: no vector holds another's last index.
func (t *reducer[T]) reduce(basis triangle[T]) {
	for _, end := range slices.Sorted(maps.Keys(basis)) {
		v := basis[end]
		for _, earlier := range t.reduced {
			v = sparse.Cancel(t.field, v, earlier, last(earlier))
		}
		t.reduced = append(t.reduced, v)
	}
}

// minimalSets finds sets that account for the vectors from..to, which end in one constraint.
func (t *reducer[T]) minimalSets(from, to int, helpers []sparse.Vector[T]) []sparse.Vector[T] {
	own := t.reduced[from:to]
	accounted := triangle[T]{}
	ends := func(v sparse.Vector[T]) (part sparse.Vector[T]) {
		for _, w := range own {
			if value, found := v.At(last(w)); found {
				part = append(part, sparse.Entry[T]{Index: last(w), Value: value})
			}
		}
		return part
	}
	isNew := func(v sparse.Vector[T]) bool { return len(accounted.reduce(t.field, ends(v))) > 0 }
	usable := slices.Concat(own, slices.DeleteFunc(slices.Clone(t.reduced[:from]), func(v sparse.Vector[T]) bool { return last(v) >= t.opposed }))
	var sets []sparse.Vector[T]
	for _, v := range own {
		// Each round accounts for one more dimension.
		for round := 0; round < len(own) && isNew(v); round++ {
			set := t.minimise(t.shorten(v, helpers), usable, isNew)
			accounted.add(t.field, ends(set))
			sets = append(sets, set)
		}
	}
	return sets
}

// shorten trades a long way round for a short cut that an earlier dependency offers.
func (t *reducer[T]) shorten(v sparse.Vector[T], helpers []sparse.Vector[T]) sparse.Vector[T] {
	const tries = 6
	for improved := true; improved; {
		improved = false
		for _, w := range helpers {
			var shared []int32
			for _, e := range w {
				if _, found := v.At(e.Index); found {
					shared = append(shared, e.Index)
				}
			}
			for i := 0; i < len(shared) && 2*len(shared) > len(w); i += 1 + len(shared)/tries {
				if shorter := sparse.Cancel(t.field, v, w, shared[i]); len(shorter) < len(v) {
					v, improved = shorter, true
					break
				}
			}
		}
	}
	return v
}

// minimise returns a wanted dependency among v's constraints from which none can be left out.
func (t *reducer[T]) minimise(v sparse.Vector[T], usable []sparse.Vector[T], wanted func(sparse.Vector[T]) bool) sparse.Vector[T] {
	members := map[int32]bool{always: true}
	for _, e := range v {
		members[t.owner[e.Index]] = true
	}
	within := slices.DeleteFunc(slices.Clone(usable), func(w sparse.Vector[T]) bool { return !members[t.owner[last(w)]] })
	within = t.without(within, func(owner int32) bool { return !members[owner] })
	for _, member := range slices.Backward(slices.Sorted(maps.Keys(members))) {
		if len(within) > 1 && member != always {
			if rest := t.without(within, func(owner int32) bool { return owner == member }); slices.ContainsFunc(rest, wanted) {
				within = rest
			}
		}
	}
	if i := slices.IndexFunc(within, wanted); i >= 0 {
		return within[i]
	}
	return v
}

// without returns a basis of the combinations that use no row of the banned constraints.
func (t *reducer[T]) without(basis []sparse.Vector[T], banned func(owner int32) bool) []sparse.Vector[T] {
	var kept []sparse.Vector[T]
	for basis = slices.Clone(basis); len(basis) > 0; basis = basis[1:] {
		v, pivot, size := basis[0], int32(-1), 0.0
		for _, e := range v {
			if banned(t.owner[e.Index]) && t.field.Size(e.Value) > size {
				pivot, size = e.Index, t.field.Size(e.Value)
			}
		}
		if pivot < 0 {
			kept = append(kept, v)
			continue
		}
		for i := 1; i < len(basis); i++ {
			basis[i] = sparse.Cancel(t.field, basis[i], v, pivot)
		}
	}
	return kept
}
