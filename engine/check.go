package engine

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"strut/engine/internal/diagnose"
	"strut/sketch"
)

// guard turns a panic into an error, and a cancelled context into its own. Every exported entry defers it.
func guard(ctx context.Context, err *error) {
	fault := recover()
	if ctx.Err() != nil {
		*err = ctx.Err()
	} else if fault != nil {
		*err = fmt.Errorf("the engine hit a fault and left the sketch as it was: %v", fault)
	}
}

// Check solves a snapshot with least movement and gives the verdict.
func Check(ctx context.Context, s *sketch.Sketch) (*Report, error) {
	return new(Session).Check(ctx, s)
}

// Session checks a run of snapshots, redoing only the pieces that changed. The zero Session is ready.
type Session struct {
	last     *Report
	memories map[slot]*diagnose.Memory
}

// Check is the package's [Check], and gives the same verdict.
func (session *Session) Check(ctx context.Context, s *sketch.Sketch) (r *Report, err error) {
	defer func() {
		if err != nil {
			// The memories may now describe a figure that nobody has.
			r, session.memories = nil, nil
		} else {
			session.last = r
		}
	}()
	defer guard(ctx, &err)
	if session.memories == nil {
		session.memories = map[slot]*diagnose.Memory{}
	}
	return check(ctx, session.last, s, session.memories)
}

// recheck checks a snapshot derived from the report's figure.
func (r *Report) recheck(ctx context.Context, s *sketch.Sketch) (*Report, error) {
	return check(ctx, r, s, nil)
}

// edited checks the report's figure after an edit.
func (r *Report) edited(ctx context.Context, edit func(d *sketch.Draft)) (*Report, error) {
	d := r.Figure.Edit()
	edit(d)
	s, err := d.Done()
	if err != nil {
		return nil, err
	}
	return r.recheck(ctx, s)
}

func check(ctx context.Context, last *Report, s *sketch.Sketch, memories map[slot]*diagnose.Memory) (*Report, error) {
	began := time.Now()
	if last != nil && last.Figure.Space() != s.Space() {
		last = nil
		clear(memories)
	}
	r := &Report{Input: s}
	if last != nil {
		r.verdicts = last.verdicts
	}
	stale, fresh := divide(last, s)
	recall(memories, stale, fresh)
	diagnoseAll(ctx, s, fresh)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	r.replace(stale, fresh)
	var err error
	if r.Figure, err = solvedFigure(s, fresh); err != nil {
		return nil, err
	}
	r.summarise()
	r.Elapsed = time.Since(began)
	return r, nil
}

// minRemembered is the number of entities from which a piece is worth keeping work for.
const minRemembered = 100

// recall hands each large piece the factors of the piece that it replaces.
func recall(memories map[slot]*diagnose.Memory, stale []*piece, fresh []*job) {
	for _, j := range fresh {
		if j.memory = memories[j.slot]; j.memory != nil && !j.onlyValues {
			j.memory.Forget()
		}
	}
	for _, p := range stale {
		delete(memories, p.slot)
	}
	for _, j := range fresh {
		if memories != nil && len(j.refs) >= minRemembered {
			j.memory = cmp.Or(j.memory, new(diagnose.Memory))
			memories[j.slot] = j.memory
		}
	}
}

// diagnoseAll diagnoses the pieces, on every core if there are enough of them.
func diagnoseAll(ctx context.Context, s *sketch.Sketch, jobs []*job) {
	const minShared = 64
	var next atomic.Int64
	work := func() {
		scratch := new(diagnose.Memory)
		for i := next.Add(1); int(i) <= len(jobs) && ctx.Err() == nil; i = next.Add(1) {
			j := jobs[i-1]
			scratch.Clear()
			j.Result = diagnose.Diagnose(ctx, j.equations(s), cmp.Or(j.memory, scratch))
		}
	}
	if len(jobs) < minShared {
		work()
		return
	}
	var helpers sync.WaitGroup
	var fault atomic.Pointer[error]
	for range runtime.GOMAXPROCS(0) {
		helpers.Go(func() {
			defer func() {
				if cause := recover(); cause != nil {
					err := fmt.Errorf("%v", cause)
					fault.Store(&err)
				}
			}()
			work()
		})
	}
	if helpers.Wait(); fault.Load() != nil {
		panic(*fault.Load())
	}
}

func solvedFigure(s *sketch.Sketch, jobs []*job) (*sketch.Sketch, error) {
	if !slices.ContainsFunc(jobs, func(j *job) bool { return j.Moved }) {
		return s, nil
	}
	d := s.Edit()
	for _, j := range jobs {
		if j.Moved {
			j.Write(d, j.Pose)
		}
	}
	return d.Done()
}
