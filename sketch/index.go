package sketch

import (
	"hash/maphash"
	"slices"

	"strut/sketch/table"
)

// handle is what an ID names: an entity or a constraint.
type handle struct {
	ref Ref
	key Key
}

type entry struct {
	id ID
	handle
}

// index is a hash table from IDs to handles whose versions share their buckets.
type index struct {
	buckets     table.Table[[]entry]
	width, size int
}

var indexSeed = maphash.MakeSeed()

func (x *index) bucket(id ID) int {
	return int(maphash.String(indexSeed, string(id)) & uint64(x.width-1))
}

func (x *index) get(id ID) handle {
	for _, e := range x.buckets.Get(x.bucket(id)) {
		if e.id == id {
			return e.handle
		}
	}
	return handle{}
}

func (x *index) put(owner *table.Owner, id ID, h handle) {
	if x.size >= 2*x.width {
		old := *x
		*x = index{width: max(32, 4*old.width)}
		for b := range old.width {
			for _, e := range old.buckets.Get(b) {
				x.put(owner, e.id, e.handle)
			}
		}
	}
	b := x.bucket(id)
	x.buckets.Set(owner, b, append(slices.Clip(x.buckets.Get(b)), entry{id, h}))
	x.size++
}

func (x *index) remove(owner *table.Owner, id ID) {
	b := x.bucket(id)
	x.buckets.Set(owner, b, slices.DeleteFunc(slices.Clone(x.buckets.Get(b)), func(e entry) bool { return e.id == id }))
	x.size--
}
