// Package effort bounds optional work by counting operations, so that where it
// stops does not depend on the machine or its load. A unit is about a nanosecond.
package effort

import (
	"context"
	"sync/atomic"
)

// Meter counts work against a limit. A nil Meter has none.
type Meter struct {
	left   atomic.Int64
	cancel context.CancelFunc
	outer  *Meter
}

type key struct{}

// Limit returns a context that is cancelled once so many units are spent under it.
func Limit(ctx context.Context, units int64) (context.Context, context.CancelFunc) {
	m := &Meter{outer: Of(ctx)}
	m.left.Store(units)
	ctx, m.cancel = context.WithCancel(ctx)
	return context.WithValue(ctx, key{}, m), m.cancel
}

// Of returns the innermost meter of a context, or nil.
func Of(ctx context.Context) *Meter {
	m, _ := ctx.Value(key{}).(*Meter)
	return m
}

// Spend counts work on this meter and those around it.
func (m *Meter) Spend(units int) {
	for ; m != nil; m = m.outer {
		if m.left.Add(-int64(units)) < 0 {
			m.cancel()
		}
	}
}

// Left is what a meter that is not nil still allows.
func (m *Meter) Left() int64 { return m.left.Load() }
