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
	return (*Report)(nil).Recheck(ctx, s)
}

// Recheck gives the same verdict as [Check], but redoes only the pieces in which
// s differs from the report's figure. The report may be nil.
func (r *Report) Recheck(ctx context.Context, s *sketch.Sketch) (next *Report, err error) {
	defer guard(ctx, &err)
	if r == nil {
		return check(ctx, nil, s, new(memories), nil)
	}
	return check(ctx, r, s, r.memories, nil)
}

// edited checks the report's figure after an edit.
func (r *Report) edited(ctx context.Context, edit func(d *sketch.Draft)) (*Report, error) {
	return r.checkEdit(ctx, edit, nil)
}

// trial marks a check whose report has no problems and no status, only its counts.
type trial struct{ diagnose.GivenUp }

// tried is edited for a change on trial.
func (r *Report) tried(ctx context.Context, edit func(d *sketch.Draft)) (*Report, error) {
	return r.checkEdit(ctx, edit, new(trial))
}

func (r *Report) checkEdit(ctx context.Context, edit func(d *sketch.Draft), on *trial) (*Report, error) {
	d := r.Figure.Edit()
	edit(d)
	s, err := d.Done()
	if err != nil {
		return nil, err
	}
	return check(ctx, r, s, nil, on)
}

func check(ctx context.Context, last *Report, s *sketch.Sketch, kept *memories, on *trial) (*Report, error) {
	began := time.Now()
	if last != nil && last.Figure.Space() != s.Space() {
		last = nil
	}
	r := &Report{Input: s}
	if last != nil {
		r.verdicts = last.verdicts
	}
	stale, fresh := divide(last, s)
	r.memories = cmp.Or(kept, r.memories)
	kept.lend(stale, fresh)
	diagnoseAll(ctx, s, fresh, on)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	kept.takeBack(fresh)
	r.replace(stale, fresh)
	var err error
	if r.Figure, err = solvedFigure(s, fresh); err != nil {
		return nil, err
	}
	if r.total(); on == nil {
		r.listProblems()
	}
	r.Elapsed = time.Since(began)
	return r, nil
}

// diagnoseAll diagnoses the pieces, on every core if there are enough of them.
func diagnoseAll(ctx context.Context, s *sketch.Sketch, jobs []*job, on *trial) {
	const minShared = 64
	var next atomic.Int64
	work := func() {
		scratch, depth := new(diagnose.Memory), diagnose.Full
		if on != nil {
			scratch.GivenUp, depth = on.GivenUp, diagnose.Brief
		}
		for i := next.Add(1); int(i) <= len(jobs) && ctx.Err() == nil; i = next.Add(1) {
			j := jobs[i-1]
			scratch.Clear()
			j.Result = diagnose.Diagnose(ctx, j.equations(s), cmp.Or(j.memory, scratch), depth)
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
