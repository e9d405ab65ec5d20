package engine

import (
	"context"
	"errors"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"strut/engine/internal/incremental"
	"strut/engine/internal/motion"
	"strut/sketch"
)

// Drag is one gesture in progress.
type Drag struct {
	figure *sketch.Sketch
	pulls  []*motion.Drag
}

// Drag takes hold of geometry on the report's figure.
func (r *Report) Drag(grip Grip) (d *Drag, err error) {
	ctx := context.Background()
	defer guard(ctx, &err)
	d = &Drag{figure: r.Figure}
	gives := func(ref sketch.Ref) bool {
		e := r.Figure.Entity(ref)
		return r.Movable(ref) || len(grip.Entities) > 1 && (r.Movable(e.Start) || r.Movable(e.End)) || r.Movable(e.Start) && r.Movable(e.End)
	}
	r.checked.ByPiece(grip.Entities, func(p *incremental.Piece, own []sketch.Ref) {
		if slices.ContainsFunc(own, gives) {
			d.pulls = append(d.pulls, r.moving(p).Drag(ctx, own, grip.At, len(grip.Entities) == 1))
		}
	})
	return d, nil
}

// To pulls the grip along a straight path to the cursor, and returns the pose:
// under the cursor where that can be reached, else the nearest.
func (d *Drag) To(ctx context.Context, cursor r3.Vec) (pose *sketch.Sketch, err error) {
	return d.move(ctx, cursor, (*motion.Drag).To)
}

// Toward is To for a display. In a large piece it pauses after about a frame's work, at a sound pose
// on the way, and reports that there is more to do. Repeated with one cursor, it soon reports no more.
func (d *Drag) Toward(ctx context.Context, cursor r3.Vec) (pose *sketch.Sketch, more bool, err error) {
	pose, err = d.move(ctx, cursor, func(pull *motion.Drag, ctx context.Context, cursor r3.Vec, draft *sketch.Draft) {
		more = pull.Toward(ctx, cursor, draft) || more
	})
	return pose, more && err == nil, err
}

// CutShort reports that the last pull gave up at the limit on its work. Its pose
// is sound but may not be the nearest, and the next pull goes on from there.
func (d *Drag) CutShort() bool { return slices.ContainsFunc(d.pulls, (*motion.Drag).CutShort) }

func (d *Drag) move(ctx context.Context, cursor r3.Vec, step func(*motion.Drag, context.Context, r3.Vec, *sketch.Draft)) (pose *sketch.Sketch, err error) {
	defer guard(ctx, &err)
	if !(r3.Norm(cursor) <= sketch.MaxMagnitude) {
		return nil, errors.New("a drag needs a finite place to go to")
	}
	if d.Stuck() {
		return d.figure, nil
	}
	if d.figure.Space() == 2 {
		cursor.Z = 0
	}
	draft := d.figure.Edit()
	for _, pull := range d.pulls {
		step(pull, ctx, cursor, draft)
	}
	return draft.Done()
}

// Stuck reports that the grip is determined and cannot budge; [Report.Holders] says why.
func (d *Drag) Stuck() bool { return len(d.pulls) == 0 }

// Holders returns the constraints that keep the entities from moving.
func (r *Report) Holders(ctx context.Context, entities []sketch.Ref) (keys []sketch.Key, err error) {
	defer guard(ctx, &err)
	r.checked.ByPiece(entities, func(p *incremental.Piece, own []sketch.Ref) { keys = append(keys, r.moving(p).Holders(ctx, own)...) })
	slices.Sort(keys)
	return keys, nil
}
