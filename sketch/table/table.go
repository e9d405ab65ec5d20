// Package table provides a copy-on-write array. Versions share the chunks they
// have in common, so a copy costs nothing, a change costs one chunk, and two
// versions are compared in time proportional to their difference.
package table

import (
	"iter"
	"slices"
)

const (
	leafBits   = 5
	branchBits = 6
	leafSize   = 1 << leafBits
	branchSize = 1 << branchBits
)

// An Owner marks the chunks that one run of changes has copied and may
// therefore change in place. Drop the Owner before sharing the table.
type Owner struct{ _ byte }

type leaf[T any] struct {
	owner *Owner
	items [leafSize]T
}

type branch[T any] struct {
	owner  *Owner
	leaves [branchSize]*leaf[T]
}

// Table is an array that reads as the zero T wherever it was never set.
type Table[T any] struct {
	owner    *Owner
	branches []*branch[T]
	length   int
}

// Len is one more than the highest index set.
func (t *Table[T]) Len() int { return t.length }

func (t *Table[T]) leafAt(i int) *leaf[T] {
	b := uint(i) >> (leafBits + branchBits)
	if b >= uint(len(t.branches)) || t.branches[b] == nil {
		return nil
	}
	return t.branches[b].leaves[i>>leafBits&(branchSize-1)]
}

// Get returns item i.
func (t *Table[T]) Get(i int) (item T) {
	if l := t.leafAt(i); l != nil {
		return l.items[i&(leafSize-1)]
	}
	return item
}

// Set stores item i, first copying the chunks that owner does not hold yet.
func (t *Table[T]) Set(owner *Owner, i int, item T) {
	if t.owner != owner {
		t.owner, t.branches = owner, slices.Clone(t.branches)
	}
	for i>>(leafBits+branchBits) >= len(t.branches) {
		t.branches = append(t.branches, nil)
	}
	b := &t.branches[i>>(leafBits+branchBits)]
	if *b == nil {
		*b = &branch[T]{owner: owner}
	} else if (*b).owner != owner {
		*b = &branch[T]{owner, (*b).leaves}
	}
	l := &(*b).leaves[i>>leafBits&(branchSize-1)]
	if *l == nil {
		*l = &leaf[T]{owner: owner}
	} else if (*l).owner != owner {
		*l = &leaf[T]{owner, (*l).items}
	}
	(*l).items[i&(leafSize-1)] = item
	t.length = max(t.length, i+1)
}

// Diff yields, in order, the indices at which two tables differ.
func Diff[T comparable](a, b *Table[T]) iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, end := 0, max(a.length, b.length); i < end; i += leafSize {
			n := i >> (leafBits + branchBits)
			if n < len(a.branches) && n < len(b.branches) && a.branches[n] == b.branches[n] {
				i += leafSize * (branchSize - 1)
				continue
			}
			if a.leafAt(i) == b.leafAt(i) {
				continue
			}
			for j := i; j < i+leafSize; j++ {
				if a.Get(j) != b.Get(j) && !yield(j) {
					return
				}
			}
		}
	}
}
