package engine

import (
	"context"
	"sync"

	"strut/sketch"
)

// Worker checks and explains the newest snapshot in the background, and cancels
// stale work. Details are worked out on a goroutine of their own, so they never delay the next verdict.
type Worker struct {
	deliver    func(Update)
	delivering sync.Mutex
	wake       chan struct{}

	mu      sync.Mutex
	pending *sketch.Sketch
	ctx     context.Context
	cancel  context.CancelFunc
	closed  bool
}

// NewWorker starts a worker. deliver is called on the worker's goroutines, one call at a time, and must not block.
func NewWorker(deliver func(Update)) *Worker {
	w := &Worker{deliver: deliver, wake: make(chan struct{}, 1), cancel: func() {}}
	go w.run()
	return w
}

// Submit replaces the work in hand, and never blocks. A document that was
// amended to the report's Figure need not be submitted again.
func (w *Worker) Submit(s *sketch.Sketch) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.closed {
		return
	}
	w.cancel()
	w.pending = s
	w.ctx, w.cancel = context.WithCancel(context.Background())
	select {
	case w.wake <- struct{}{}:
	default:
	}
}

// Cancel abandons the work in hand.
func (w *Worker) Cancel() {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.cancel()
}

// Close stops the worker for good.
func (w *Worker) Close() {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.cancel(); !w.closed {
		w.closed = true
		close(w.wake)
	}
}

func (w *Worker) run() {
	var last *Report
	for range w.wake {
		w.mu.Lock()
		s, ctx := w.pending, w.ctx
		w.pending = nil
		w.mu.Unlock()
		if s == nil || ctx.Err() != nil {
			continue
		}
		r, err := last.Recheck(ctx, s)
		if w.send(ctx, Update{Input: s, Report: r, Err: err}); err == nil {
			last = r
			go w.explain(ctx, r)
		}
	}
}

func (w *Worker) explain(ctx context.Context, r *Report) {
	details, err := r.Explain(ctx)
	if err != nil {
		details = nil
	}
	w.send(ctx, Update{Input: r.Input, Report: r, Details: details, Err: err})
}

func (w *Worker) send(ctx context.Context, u Update) {
	w.delivering.Lock()
	defer w.delivering.Unlock()
	if ctx.Err() == nil {
		w.deliver(u)
	}
}
