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
	*diagnose.Cache
	of *diagnose.Result // the verdict that left it
}

// lend hands each large piece the cache of the piece that it replaces.
func (m *caches) lend(stale []*Piece, fresh []*pending) {
	if m == nil {
		return
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	for _, todo := range fresh {
		if len(todo.refs) < minCached {
			continue
		}
		kept := m.bySlot[todo.slot]
		if todo.cache = kept.Cache; kept.Cache == nil {
			todo.cache = new(diagnose.Cache)
		} else if delete(m.bySlot, todo.slot); todo.touch != values || kept.of != todo.Result {
			todo.cache.Forget()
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
	for _, todo := range done {
		if todo.cache != nil {
			if m.bySlot == nil {
				m.bySlot = map[slot]cacheEntry{}
			}
			m.bySlot[todo.slot] = cacheEntry{todo.cache, todo.Result}
		}
	}
}
