package incremental

import (
	"sync"

	"strut/engine/internal/diagnose"
)

// minCached is the number of entities from which a piece is worth keeping work for.
const minCached = 100

// caches keeps the factors of a document's large pieces from one check to the
// next. Each is lent to one check at a time; a nil set lends nothing.
type caches struct {
	mu     sync.Mutex
	bySlot map[slot]cacheEntry
}

type cacheEntry struct {
	*diagnose.Memory
	of *diagnose.Result // the verdict that left it
}

// lend hands each large piece the memory of the piece that it replaces.
func (m *caches) lend(stale []*Piece, fresh []*pending) {
	if m == nil {
		return
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	for _, j := range fresh {
		if len(j.refs) < minCached {
			continue
		}
		kept := m.bySlot[j.slot]
		if j.memory = kept.Memory; kept.Memory == nil {
			j.memory = new(diagnose.Memory)
		} else if delete(m.bySlot, j.slot); j.touch != values || kept.of != j.Result {
			j.memory.Forget()
		}
	}
	for _, p := range stale {
		delete(m.bySlot, p.slot)
	}
}

func (m *caches) takeBack(done []*pending) {
	if m == nil {
		return
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	for _, j := range done {
		if j.memory != nil {
			if m.bySlot == nil {
				m.bySlot = map[slot]cacheEntry{}
			}
			m.bySlot[j.slot] = cacheEntry{j.memory, j.Result}
		}
	}
}
