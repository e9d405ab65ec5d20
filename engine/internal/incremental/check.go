package incremental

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

// Check solves and diagnoses the pieces in which s differs from the figure of the last report, which may be nil.
func Check(ctx context.Context, last *Report, s *sketch.Sketch) (*Report, error) {
	if last == nil {
		return check(ctx, nil, s, new(caches), nil)
	}
	return check(ctx, last, s, last.caches, nil)
}

// Edited checks the report's figure after an edit.
func (r *Report) Edited(ctx context.Context, edit func(d *sketch.Draft)) (*Report, error) {
	return r.checkEdit(ctx, edit, nil)
}

// Tried is Edited for a change on trial. It does not retry what was given up, and its report has counts but no problems.
func (r *Report) Tried(ctx context.Context, givenUp diagnose.GivenUp, edit func(d *sketch.Draft)) (*Report, error) {
	return r.checkEdit(ctx, edit, &givenUp)
}

func (r *Report) checkEdit(ctx context.Context, edit func(d *sketch.Draft), trial *diagnose.GivenUp) (*Report, error) {
	d := r.Figure.Edit()
	edit(d)
	s, err := d.Done()
	if err != nil {
		return nil, err
	}
	return check(ctx, r, s, nil, trial)
}

func check(ctx context.Context, last *Report, s *sketch.Sketch, kept *caches, trial *diagnose.GivenUp) (*Report, error) {
	began := time.Now()
	if last != nil && last.Figure.Space() != s.Space() {
		last = nil
	}
	r := new(Report)
	if last != nil {
		*r = *last // the tables are shared, so that an edit costs what its own pieces cost
	}
	r.Input, r.Problems = s, nil
	stale, fresh := divide(last, s)
	r.caches = cmp.Or(kept, r.caches)
	kept.lend(stale, fresh)
	diagnoseAll(ctx, s, fresh, trial)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	kept.takeBack(fresh)
	r.replace(stale, fresh)
	var err error
	if r.Figure, err = solvedFigure(s, fresh); err != nil {
		return nil, err
	}
	for r.Special = diagnose.Moves; r.Special > diagnose.Ordinary && r.specials[r.Special] == 0; {
		r.Special--
	}
	if trial == nil {
		r.listProblems()
	}
	r.Elapsed = time.Since(began)
	return r, nil
}

// diagnoseAll diagnoses the pieces, on every core if there are enough of them.
func diagnoseAll(ctx context.Context, s *sketch.Sketch, pieces []*pending, trial *diagnose.GivenUp) {
	const minShared = 64
	var next atomic.Int64
	work := func() {
		scratch, depth := new(diagnose.Cache), diagnose.Full
		if trial != nil {
			scratch.GivenUp, depth = *trial, diagnose.Brief
		}
		for i := next.Add(1); int(i) <= len(pieces) && ctx.Err() == nil; i = next.Add(1) {
			todo := pieces[i-1]
			scratch.Clear()
			todo.Result = diagnose.Diagnose(ctx, todo.equations(s), cmp.Or(todo.cache, scratch), depth)
		}
	}
	if len(pieces) < minShared {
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

func solvedFigure(s *sketch.Sketch, pieces []*pending) (*sketch.Sketch, error) {
	if !slices.ContainsFunc(pieces, func(todo *pending) bool { return todo.Moved }) {
		return s, nil
	}
	d := s.Edit()
	for _, todo := range pieces {
		if todo.Moved {
			todo.Write(d, todo.Pose)
		}
	}
	return d.Done()
}
