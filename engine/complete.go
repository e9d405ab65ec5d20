package engine

import (
	"context"
	"errors"
	"fmt"

	"strut/sketch"
)

// Complete adds constraints at the present values until no DOF is left, moving
// nothing and adding no excess. It prefers relations that already hold, then
// lengths, radii and angles, and takes bare coordinates last.
func (r *Report) Complete(ctx context.Context) (s *sketch.Sketch, err error) {
	defer guard(ctx, &err)
	if r.DOF == 0 {
		return r.Figure, nil
	}
	if r.Status != Solved {
		return nil, errors.New("repair the sketch's problems before constraining it fully")
	}
	// Relations can bring a theorem into play, so they stand only if the diagnosis agrees.
	for _, relations := range []bool{true, false} {
		var added []sketch.Constraint
		for p := range r.allPieces() {
			if p.DOF() > 0 && ctx.Err() == nil {
				more, err := r.moving(p).Completion(ctx, relations)
				if added = append(added, more...); err != nil {
					return nil, err
				}
			}
		}
		after, err := r.edited(ctx, func(d *sketch.Draft) {
			for _, c := range added {
				d.Constrain(c)
			}
		})
		if err != nil {
			return nil, err
		}
		if after.DOF == 0 && after.Excess == r.Excess && after.Status == Solved && (after.Special == r.Special || !relations) {
			return after.Figure, nil
		}
	}
	return nil, fmt.Errorf("no set of %d dimensions fixes this figure, which is in a special position; drag it a little and try again", r.DOF)
}
