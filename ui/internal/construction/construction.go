// Package construction is the state of the Construction tab: the plan of the figure, its
// replay, and the other solutions that have been found so far.
package construction

import (
	"context"
	"image"
	"sync"
	"sync/atomic"

	"strut/engine"
	"strut/sketch"
	"strut/ui/internal/task"
)

// Solution is another figure, with its picture.
type Solution struct {
	engine.Solution
	Thumbnail *image.RGBA
}

// Browser works out only what is asked for. It belongs to the UI goroutine.
type Browser struct {
	// Plan is nil until it is ready, and Err says why if it never will be.
	Plan *engine.Plan
	Err  error
	// Step is the step that is replayed, or -1.
	Step int
	// Found has the present figure first, then the others, nearest first.
	Found []Solution
	// Ended says that there are no more to find, and Complete that none was missed.
	Ended, Complete bool
	// Halted says why the search stopped before its end: the user, or a fault.
	Halted error

	report           *engine.Report
	planning, search *task.Slot
	changed          func()
	finder           *finder
}

// finder remembers what it found, so that a result which arrives just after a cancellation is not lost.
type finder struct {
	mutex     sync.Mutex // a cancelled search may still be returning when the next begins
	solutions *engine.Solutions
	found     []*engine.Solution
	complete  atomic.Bool
}

// get returns the i-th solution, or nil if there are fewer.
func (f *finder) get(ctx context.Context, i int) (*engine.Solution, error) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	for i >= len(f.found) {
		next, err := f.solutions.Next(ctx)
		if next == nil {
			f.complete.Store(f.solutions.Complete())
			return nil, err
		}
		f.found = append(f.found, next)
	}
	return f.found[i], nil
}

// NewBrowser returns a browser that calls changed after each result.
func NewBrowser(tasks *task.Group, changed func()) *Browser {
	return &Browser{Step: -1, planning: tasks.Slot(), search: tasks.Slot(), changed: changed}
}

// Reset forgets everything, and abandons the work in hand.
func (b *Browser) Reset() {
	b.planning.Drop()
	b.search.Drop()
	*b = Browser{Step: -1, planning: b.planning, search: b.search, changed: b.changed}
}

// Show starts on the plan of a report, unless that is the one in hand.
func (b *Browser) Show(r *engine.Report) {
	if r == b.report {
		return
	}
	b.Reset()
	if b.report = r; r == nil {
		return
	}
	task.Run(b.planning, "Working out the construction", func(ctx context.Context, _ *task.Task) (*engine.Plan, error) {
		return r.Plan(ctx)
	}, func(plan *engine.Plan, err error) {
		if b.Plan, b.Err = plan, err; err == nil {
			b.finder = &finder{solutions: plan.Solutions()}
		}
		b.changed()
	})
}

// Searching reports whether another solution is being looked for.
func (b *Browser) Searching() bool { return b.search.Task() != nil }

// Halt stops the search until [Browser.Resume].
func (b *Browser) Halt() {
	if t := b.search.Task(); t != nil {
		t.Cancel()
	}
}

// Resume allows the search to go on.
func (b *Browser) Resume() { b.Halted = nil }

// FindNext looks for one more solution, if the search can go on. thumbnail is called away from the UI goroutine.
func (b *Browser) FindNext(thumbnail func(*sketch.Sketch) *image.RGBA) {
	if b.Plan == nil || b.Ended || b.Halted != nil || b.Searching() {
		return
	}
	finder, index := b.finder, len(b.Found)
	task.Run(b.search, "Looking for other solutions", func(ctx context.Context, _ *task.Task) (Solution, error) {
		next, err := finder.get(ctx, index)
		if next == nil {
			return Solution{}, err
		}
		return Solution{*next, thumbnail(next.Figure)}, nil
	}, func(found Solution, err error) {
		switch {
		case err != nil:
			b.Halted = err
		case found.Figure == nil:
			b.Ended, b.Complete = true, finder.complete.Load()
		default:
			b.Found = append(b.Found, found)
		}
		b.changed()
	})
}
