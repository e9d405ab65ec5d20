// Package task runs work away from the UI goroutine, and drops the results that come too late.
package task

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync/atomic"
	"time"
)

// Patience is how long work may last before it has to show progress.
const Patience = 200 * time.Millisecond

// Group is the background work of one window. It and its slots belong to the UI goroutine.
type Group struct {
	// Post runs f on the UI goroutine, later. It is called from any goroutine.
	Post func(f func())
	// Changed, if not nil, is called when labelled work starts or ends.
	Changed func()

	running []*Task
}

// Task is one piece of work in progress.
type Task struct {
	Label   string // "Opening plan.dxf"; empty for work that the user does not wait for
	Started time.Time
	// Firm marks work that cannot be taken back once begun, and that Cancel leaves alone.
	Firm bool

	slot     *Slot
	cancel   context.CancelFunc
	done     func(error)
	progress atomic.Uint64
}

// SetProgress tells, from any goroutine, what fraction of the work is done.
func (t *Task) SetProgress(fraction float64) { t.progress.Store(math.Float64bits(fraction)) }

// Progress is the fraction that is done; zero if the work cannot tell.
func (t *Task) Progress() float64 { return math.Float64frombits(t.progress.Load()) }

// Cancel stops the work on the user's behalf: its done function gets [context.Canceled] at once.
func (t *Task) Cancel() {
	if t.slot.task == t && !t.Firm {
		t.slot.Drop()
		t.done(context.Canceled)
	}
}

// Cancelled reports whether an error only says that the user stopped the work.
func Cancelled(err error) bool { return errors.Is(err, context.Canceled) }

// Awaited returns the oldest labelled work, or nil.
func (g *Group) Awaited() *Task {
	if i := slices.IndexFunc(g.running, func(t *Task) bool { return t.Label != "" }); i >= 0 {
		return g.running[i]
	}
	return nil
}

// After calls f on the UI goroutine after a delay.
func (g *Group) After(delay time.Duration, f func()) {
	time.AfterFunc(delay, func() { g.Post(f) })
}

func (g *Group) changed(t *Task) {
	if t.Label != "" && g.Changed != nil {
		g.Changed()
	}
}

// Slot holds one task at a time: starting another drops the one before.
type Slot struct {
	group *Group
	task  *Task
}

// Slot returns a new, empty slot.
func (g *Group) Slot() *Slot { return &Slot{group: g} }

// Task returns the work in the slot, or nil.
func (s *Slot) Task() *Task { return s.task }

// Drop cancels the work in the slot, whose done function is then never called.
func (s *Slot) Drop() {
	t := s.task
	if t == nil {
		return
	}
	t.cancel()
	s.task = nil
	s.group.running = slices.DeleteFunc(s.group.running, func(other *Task) bool { return other == t })
	s.group.changed(t)
}

// Run starts work in a slot, and calls done with its result on the UI goroutine. A panic becomes an error.
func Run[T any](s *Slot, label string, work func(context.Context, *Task) (T, error), done func(T, error)) {
	s.Drop()
	ctx, cancel := context.WithCancel(context.Background())
	t := &Task{Label: label, Started: time.Now(), slot: s, cancel: cancel}
	t.done = func(err error) {
		var none T
		done(none, err)
	}
	s.task, s.group.running = t, append(s.group.running, t)
	s.group.changed(t)
	go func() {
		result, err := guard(ctx, t, work)
		s.group.Post(func() {
			if s.task == t {
				s.Drop()
				done(result, err)
			}
		})
	}()
}

// Complete is Run for work that the user cannot cancel, because its outcome has to be known.
func Complete[T any](s *Slot, label string, work func(context.Context, *Task) (T, error), done func(T, error)) {
	Run(s, label, work, done)
	s.task.Firm = true
}

func guard[T any](ctx context.Context, t *Task, work func(context.Context, *Task) (T, error)) (result T, err error) {
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("internal fault: %v", fault)
		}
	}()
	return work(ctx, t)
}
