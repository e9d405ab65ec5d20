package motion

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/engine/internal/equations"
	"strut/engine/internal/solve"
	"strut/sketch"
)

// passThroughFlat goes on with the arcs that the pull has flattened bent the other way,
// if that comes nearer to the cursor. Their centres pass through infinity, which no
// step can follow; but their bulges are small, and mirroring those moves next to nothing.
func (d *Drag) passThroughFlat(cursor r3.Vec, precision accuracy) {
	const nearer = 1 - 1e-6 // a tie keeps the arcs as they are bent
	arcs := d.flattening()
	if len(arcs) == 0 {
		return
	}
	figure := d.mirrored(arcs)
	if figure == nil {
		return
	}
	verdict, held := *d.mechanism.Verdict, d.grip
	verdict.Moved, held.reversed = true, slices.Compact(slices.Sorted(slices.Values(slices.Concat(held.reversed, arcs))))
	other := Mechanism{&verdict, figure}.resume(d.Context(), held)
	other.cursor = r3.Scale(1/other.Scale, cursor)
	if other.strayed = !other.pursueAll(precision); other.miss() < nearer*d.miss() && d.Context().Err() == nil {
		// The goals are closures over the Drag that made them.
		*d = *other
		d.cursor = r3.Scale(1/d.Scale, d.at)
		d.goals, d.cursor = d.chooseGoals(), other.cursor
		copy(d.anchor, d.x)
	}
}

// spoke runs from an arc's start to its centre.
func (d *Drag) spoke(x equations.Pose, arc sketch.Ref) r3.Vec {
	e := d.Sketch.Entity(arc)
	return r3.Sub(d.Point(x, d.At(e.Center)), d.Point(x, d.At(e.Start)))
}

// flattening lists the flat arcs whose radius the pull would make larger still.
func (d *Drag) flattening() (arcs []sketch.Ref) {
	var flat []sketch.Ref
	for i := range d.Signs {
		if sign := &d.Signs[i]; d.isFlat(sign) {
			flat = append(flat, sign.Of)
		}
	}
	if flat == nil {
		return nil
	}
	// The radius of one of them stands for all that must grow with it.
	d.held = d.held[:0]
	residuals := d.goals[len(d.goals)-1](nil, d.x, d.cursor)
	for _, arc := range d.likeliest(flat, residuals) {
		v, gain := d.NewPose(), 0.0
		d.SetPoint(v, d.At(d.Sketch.Entity(arc).Center), d.spoke(d.x, arc))
		d.project(v)
		growth := func(arc sketch.Ref) float64 {
			return r3.Dot(d.spoke(v, arc), d.spoke(d.x, arc)) / r3.Norm2(d.spoke(d.x, arc))
		}
		for _, w := range residuals {
			gain += w.miss * w.change(v)
		}
		const noticeable, rounding = 1e-3, 1e-15
		if own := growth(arc); own > noticeable && gain > rounding*floats.Norm(v, 2)*math.Sqrt(squares(residuals)) {
			return slices.DeleteFunc(flat, func(other sketch.Ref) bool { return growth(other) < own/2 })
		}
	}
	return nil
}

// likeliest picks the few flat arcs that are worth a projection each: the flattest of those whose
// centre the pull draws outward. Every arc of a large gear counts as flat.
func (d *Drag) likeliest(flat []sketch.Ref, residuals []residual) []sketch.Ref {
	const maxTried = 8
	if len(flat) <= maxTried {
		return flat
	}
	pull := d.NewPose()
	for _, w := range residuals {
		w.spread(pull, w.miss)
	}
	d.project(pull)
	var sweeps []*equations.Sign
	for i := range d.Signs {
		sign := &d.Signs[i]
		if d.isFlat(sign) && r3.Dot(d.Point(pull, d.At(d.Sketch.Entity(sign.Of).Center)), d.spoke(d.x, sign.Of)) > 0 {
			sweeps = append(sweeps, sign)
		}
	}
	slices.SortStableFunc(sweeps, func(a, b *equations.Sign) int { return cmp.Compare(d.Angle(d.x, a), d.Angle(d.x, b)) })
	var arcs []sketch.Ref
	for _, sign := range sweeps[:min(len(sweeps), maxTried)] {
		arcs = append(arcs, sign.Of)
	}
	return arcs
}

func (d *Drag) isFlat(sign *equations.Sign) bool {
	return sign.CanFlatten() && d.Angle(d.x, sign) < equations.FlatSweep
}

// mirrored returns the solved figure with the arcs' centres across their chords; nil if
// there is none. An arc runs counter-clockwise, so its ends change places.
func (d *Drag) mirrored(arcs []sketch.Ref) *sketch.Sketch {
	draft := d.mechanism.Figure.Edit()
	d.Write(draft, d.x)
	before, err := draft.Done()
	if err != nil {
		return nil
	}
	for _, arc := range arcs {
		e := before.Entity(arc)
		draft.Move(e.Center, r2.Sub(r2.Add(before.Ends(arc)), before.At(e.Center)))
		e.Start, e.End = e.End, e.Start
		draft.SetEntity(arc, e)
	}
	rough, err := draft.Done()
	if err != nil {
		return nil
	}
	s := solve.New(d.Context(), d.Recompiled(rough), nil)
	x := slices.Clone(s.Stored)
	if s.Skip = d.mechanism.Verdict.Unmet; !s.Holds(x) && s.Settle(x) != solve.Reached && s.Follow(x, false) != solve.Reached {
		return nil
	}
	s.Write(draft, x)
	figure, _ := draft.Done()
	return figure
}
