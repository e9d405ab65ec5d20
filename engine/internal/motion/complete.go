package motion

import (
	"context"
	"errors"
	"fmt"

	"strut/engine/internal/incremental"
	"strut/sketch"
)

// Complete returns the figure with constraints added at their present values, so that no DOF is left.
func Complete(ctx context.Context, r *incremental.Report) (*sketch.Sketch, error) {
	if r.DOF == 0 {
		return r.Figure, nil
	}
	if !r.Solved() {
		return nil, errors.New("repair the sketch's problems before constraining it fully")
	}
	// Relations can bring a theorem into play, so they stand only if the diagnosis agrees.
	for _, relations := range []bool{true, false} {
		var added []sketch.Constraint
		for p := range r.AllPieces() {
			if p.DOF() > 0 && ctx.Err() == nil {
				more, err := Mechanism{Verdict: p.Result, Figure: r.Figure}.Completion(ctx, relations)
				if added = append(added, more...); err != nil {
					return nil, err
				}
			}
		}
		after, err := r.Edited(ctx, func(d *sketch.Draft) {
			for _, c := range added {
				d.Constrain(c)
			}
		})
		if err != nil {
			return nil, err
		}
		if after.DOF == 0 && after.Excess == r.Excess && after.Solved() && (after.Special == r.Special || !relations) {
			return after.Figure, nil
		}
	}
	return nil, fmt.Errorf("no set of %d dimensions fixes this figure, which is in a special position; drag it a little and try again", r.DOF)
}
