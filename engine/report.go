// Package engine solves sketches, diagnoses them, and moves what is still free.
//
// [Check] gives the verdict on one snapshot, and [Report.Recheck] does so quickly for
// the next. [Report.Explain] then adds sentences, repairs and motions.
// A [Worker] does both in the background. Reports and details are immutable and
// safe to share; a [Drag] or [Player] serves one goroutine at a time.
// No function panics: a fault inside the engine is returned as an error.
package engine

import (
	"context"
	"fmt"
	"time"

	"strut/engine/internal/diagnose"
	"strut/engine/internal/incremental"
	"strut/sketch"
)

// Report is the verdict on one snapshot.
type Report struct {
	Input   *sketch.Sketch // the snapshot that was checked
	Figure  *sketch.Sketch // the same with solved positions; Input itself if nothing moved
	Status  Status
	DOF     int
	Excess  int
	Special Special
	// Problems has those that block first.
	Problems []Problem
	Elapsed  time.Duration

	checked incremental.Report
}

func publish(r *incremental.Report, err error) (*Report, error) {
	if err != nil {
		return nil, err
	}
	status, special := Solved, [...]Special{diagnose.Ordinary: Ordinary, diagnose.Shaky: Shaky, diagnose.Moves: Moves}[r.Special]
	if !r.Solved() {
		status = Status(r.Problems[0].Kind) // the two kinds that block are spelt as their statuses
	}
	return &Report{r.Input, r.Figure, status, r.DOF, r.Excess, special, each(r.Problems, publishProblem), r.Elapsed, *r}, nil
}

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
		return publish(incremental.Check(ctx, nil, s))
	}
	return publish(incremental.Check(ctx, &r.checked, s))
}

// Free reports whether a point, a circle's radius or an unknown variable can change at generic values.
func (r *Report) Free(ref sketch.Ref) bool { return r.checked.Free(ref) }

// Movable reports whether an entity is to be shown as movable: a point that can be
// dragged, also where Special is Moves; a line that can leave its unbounded line;
// a circle or arc that can shift or grow.
func (r *Report) Movable(ref sketch.Ref) bool { return r.checked.Movable(ref) }

// Role is the worst part that a constraint plays in any problem.
func (r *Report) Role(k sketch.Key) Role { return Role(r.checked.Role(k)) }
