package editor

import (
	"context"
	"errors"

	"strut/engine"
	"strut/ui/internal/scene"
	"strut/ui/internal/scene/camera"
)

var errCancelled = errors.New("cancelled")

// input is an event that may have to wait. It keeps the view that the user saw,
// because panning and zooming do not wait.
type input struct {
	view   camera.View
	motion bool // only the latest of a run matters
	do     func()
}

// job is what the queue is waiting for.
type job struct {
	cancel     context.CancelFunc
	done       func(error)
	dragging   bool // Esc need not wait for it
	forVerdict bool // it ends with the worker's next update
}

func (e *Editor) enqueue(motion bool, do func()) {
	if last := len(e.queue) - 1; motion && last >= 0 && e.queue[last].motion {
		e.queue = e.queue[:last]
	}
	e.queue = append(e.queue, input{e.view, motion, do})
	e.drain()
}

// act queues something that the user did on purpose, which ends the remarks on the last such thing.
func (e *Editor) act(do func()) {
	e.enqueue(false, func() {
		e.notice, e.holders = Notice{}, scene.Set{}
		e.changes |= Canvas
		do()
	})
}

// drain handles the waiting input until something has to be waited for, and tells the host what changed.
func (e *Editor) drain() {
	if e.draining {
		return
	}
	e.draining = true
	for e.job == nil && len(e.queue) > 0 {
		next := e.queue[0]
		e.queue, e.pointer.view = e.queue[1:], next.view
		e.look()
		next.do()
	}
	if e.job == nil {
		e.pointer.view = e.view
		e.look()
		e.tool.track()
	}
	e.draining = false
	e.publish()
}

// finish ends the job.
func (e *Editor) finish(err error) {
	j := e.job
	e.job = nil
	j.cancel()
	e.changes |= Canvas
	j.done(err)
}

// abandon drops the job and the waiting input.
func (e *Editor) abandon() {
	if e.job != nil {
		e.job.cancel()
	}
	e.job, e.queue = nil, nil
}

// background runs work away from the UI goroutine, and then done on it. Input waits meanwhile.
func background[T any](e *Editor, work func(context.Context) (T, error), done func(T, error)) {
	ctx, cancel := context.WithCancel(context.Background())
	var outcome T
	j, post := &job{cancel: cancel, done: func(err error) { done(outcome, err) }}, e.host.Post
	e.job = j
	e.host.Go(func() {
		result, err := work(ctx)
		post(func() {
			if e.job == j {
				outcome = result
				e.finish(err)
				e.drain()
			}
		})
	})
}

// afterVerdict calls next once the document is solved, or the engine has failed on it. Input waits meanwhile.
func (e *Editor) afterVerdict(next func(error)) {
	if e.report != nil {
		next(nil)
		return
	}
	if e.submitted == nil {
		e.submit()
	}
	e.job = &job{cancel: func() {}, done: next, forVerdict: true}
}

// withReport is [background] for work on the document's report.
func withReport[T any](e *Editor, work func(context.Context, *engine.Report) (T, error), done func(T, error)) {
	e.afterVerdict(func(err error) {
		if report := e.report; report != nil {
			background(e, func(ctx context.Context) (T, error) { return work(ctx, report) }, done)
		} else {
			var none T
			done(none, err)
		}
	})
}

// Busy reports whether a verdict, its details or an edit is still being worked out.
func (e *Editor) Busy() bool { return e.submitted != nil || e.job != nil }

// Cancel abandons the work that Busy reports.
func (e *Editor) Cancel() {
	if e.job != nil {
		e.finish(errCancelled)
	}
	if e.submitted != nil {
		e.worker.Cancel()
		e.submitted, e.fault = nil, errCancelled
	}
	e.drain()
}

// Recheck has the document checked again, as after Cancel. It adds no undo step.
func (e *Editor) Recheck() { e.act(e.submit) }

// Waiting reports whether input has to wait, because an edit has yet to land.
func (e *Editor) Waiting() bool { return e.job != nil }
