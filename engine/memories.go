package engine

import (
	"sync"

	"strut/engine/internal/diagnose"
)

// minRemembered is the number of entities from which a piece is worth keeping work for.
const minRemembered = 100

// memories keeps the factors of a document's large pieces from one check to the
// next. Each is lent to one check at a time; a nil set lends nothing.
type memories struct {
	mu     sync.Mutex
	bySlot map[slot]memory
}

type memory struct {
	*diagnose.Memory
	of *diagnose.Result // the verdict that left it
}

// lend hands each large job the memory of the piece that it replaces.
func (m *memories) lend(stale []*piece, fresh []*job) {
	if m == nil {
		return
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	for _, j := range fresh {
		if len(j.refs) < minRemembered {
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

func (m *memories) takeBack(done []*job) {
	if m == nil {
		return
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	for _, j := range done {
		if j.memory != nil {
			if m.bySlot == nil {
				m.bySlot = map[slot]memory{}
			}
			m.bySlot[j.slot] = memory{j.memory, j.Result}
		}
	}
}
