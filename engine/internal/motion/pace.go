package motion

import (
	"context"

	"gonum.org/v1/gonum/spatial/r3"

	"strut/engine/internal/effort"
	"strut/sketch"
)

// frameEffort is the work after which a paced drag takes no further step: with the
// step in hand and the writing of the pose, that fills a frame of 16 ms.
const frameEffort = 9e6

// pace spreads a hard pull over several frames.
type pace struct {
	aim     r3.Vec // the cursor of the last frame
	budget  int64  // of this frame; zero if the pull is not paced
	meter   *effort.Meter
	pauseAt int64 // what is left on the meter when the budget is spent
	paused  bool
}

// Toward is To that pauses after about a frame's work, and reports whether it did. While the cursor
// rests, each frame may take twice the last, so the pull ends even if it must start each goal afresh.
func (d *Drag) Toward(ctx context.Context, cursor r3.Vec, draft *sketch.Draft) (paused bool) {
	budget := int64(frameEffort)
	if d.Cols <= maxSearchedPoses {
		budget = 0 // its steps are cheap, and the ways that it compares must each be followed to the end
	} else if d.paused && cursor == d.aim {
		budget = 2 * d.budget
	}
	d.pace = pace{aim: cursor, budget: budget}
	d.pull(ctx, cursor, draft)
	return d.paused
}

func (d *Drag) startFrame(meter *effort.Meter) {
	d.meter, d.pauseAt, d.Linear.Spent = meter, meter.Left()-d.budget, 0
}

// pauses counts one more step, and reports whether the frame's budget is spent.
func (d *Drag) pauses() bool {
	// What the solver does not count: the tests of turns and signs, and the lengths held.
	d.pauseAt += int64(150*len(d.Signs) + len(d.held)*(len(d.held)+8)*d.Cols/4)
	d.paused = d.budget > 0 && d.meter.Left()-int64(d.Linear.Spent) < d.pauseAt
	return d.paused
}
