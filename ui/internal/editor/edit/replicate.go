package edit

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/contour"
	"strut/sketch/geom"
)

// maxCopied bounds the entities of one pattern, so that a slip of the finger cannot exhaust memory.
const maxCopied = 20_000

// replica makes copies that follow their originals, and so have no freedom of their own.
type replica struct {
	*Plan
	subject  []sketch.Ref
	joints   contour.Joints
	slack    float64
	mirrored bool
	move     func(r2.Vec) r2.Vec
	// determine holds a point's copy by two equations.
	determine func(original, copied sketch.Ref)
	// hold keeps a point that is its own copy where that is so.
	hold   func(point sketch.Ref)
	copies map[sketch.Ref]sketch.Ref // by joint
}

// newReplica gets ready to copy some entities. The copies of a pattern count against maxCopied.
func (p *Plan) newReplica(refs []sketch.Ref, patternCopies int) (*replica, error) {
	r := &replica{Plan: p, subject: Drawn(p.Base, refs), joints: contour.NewJoints(p.Base, nil), hold: func(sketch.Ref) {}}
	// Arcs go first, while each still has a point that nothing else has determined.
	order := func(e sketch.Ref) sketch.Shape {
		if p.Shape(e) == sketch.Spline {
			return sketch.Line
		}
		return p.Shape(e)
	}
	slices.SortStableFunc(r.subject, func(a, b sketch.Ref) int {
		return cmp.Or(cmp.Compare(order(b), order(a)), cmp.Compare(p.Shape(a), p.Shape(b)), cmp.Compare(a, b))
	})
	copied := 0
	for _, e := range r.subject {
		if copied += max(1, p.Entity(e).PointCount()/3); !IsCurve(p.Base, e) {
			r.slack = max(r.slack, geom.Rounding*r2.Norm(p.At(e)))
		} else {
			r.slack = max(r.slack, geom.Slack(p.Curve(e)))
		}
	}
	if patternCopies*copied > maxCopied {
		return nil, fmt.Errorf("a pattern can add at most %d entities", maxCopied)
	}
	return r, nil
}

// add makes one copy of the subject.
func (r *replica) add(move func(r2.Vec) r2.Vec) {
	r.move, r.copies = move, map[sketch.Ref]sketch.Ref{}
	for _, original := range r.subject {
		e := r.Entity(original)
		e.ID, e.Extra = "", e.Extra.Style().Extra()
		switch c := r.Curve(original); {
		case c == nil:
			r.point(original)
		case r.ontoItself(c):
		case e.Shape == sketch.Line || e.Shape == sketch.Spline:
			r.Add(e.WithPoints(r.point))
		case e.Shape == sketch.Ellipse:
			r.ellipse(original, e)
		case c.Endless():
			circle := r.Add(e.WithPoints(r.point))
			r.SetScalar(circle, r.Scalar(original))
			r.Relate(sketch.Equal, original, circle)
		default:
			r.Relate(sketch.EqualLength, original, r.arc(e))
		}
	}
}

func (r *replica) ontoItself(c geom.Curve) bool {
	return !slices.ContainsFunc([]float64{0, 0.3, 0.6, 1}, func(t float64) bool { return geom.Gap(c, r.move(c.At(t))) > r.slack })
}

func (r *replica) stays(point sketch.Ref) bool {
	return geom.Distance(r.At(point), r.move(r.At(point))) <= r.slack
}

// point returns the copy of a point, making and determining it if need be.
func (r *replica) point(original sketch.Ref) sketch.Ref {
	joint := r.joints.Of(original)
	switch {
	case r.copies[joint] != 0:
	case r.stays(original):
		r.copies[joint] = original
		r.hold(original)
	default:
		r.copies[joint] = r.AddPoint(r.move(r.At(original)))
		r.determine(original, r.copies[joint])
	}
	return r.copies[joint]
}

// arc copies an arc and leaves one of its points free, because the arc's own
// equation and its length determine that one. The radius would not do for the
// length: it says nothing about the centre of a half circle.
func (r *replica) arc(e sketch.Entity) sketch.Ref {
	points := []*sketch.Ref{&e.Center, &e.End, &e.Start}
	free := slices.IndexFunc(points, func(p *sketch.Ref) bool { return r.copies[r.joints.Of(*p)] == 0 && !r.stays(*p) })
	loose := points[max(free, 0)]
	copied := r.AddPoint(r.move(r.At(*loose)))
	if free >= 0 {
		r.copies[r.joints.Of(*loose)] = copied
	}
	for _, p := range points {
		if p != loose {
			*p = r.point(*p)
		}
	}
	if *loose = copied; r.mirrored {
		e.Start, e.End = e.End, e.Start
	}
	return r.Add(e)
}

// ellipse copies one. The ends of an arc slide on it, so each takes one equation and must be a point of its own.
func (r *replica) ellipse(original sketch.Ref, e sketch.Entity) {
	e.Center, e.Major = r.point(e.Center), r.point(e.Major)
	for _, end := range [...]*sketch.Ref{&e.Start, &e.End} {
		if point := *end; point != 0 {
			if *end = r.AddPoint(r.move(r.At(point))); r.stays(point) {
				r.hold(point)
			} else if joint := r.joints.Of(point); r.copies[joint] == 0 {
				r.copies[joint] = *end
			}
		}
	}
	if r.mirrored {
		e.Start, e.End = e.End, e.Start
	}
	copied := r.Add(e)
	r.SetScalar(copied, r.Scalar(original))
	if r.Relate(sketch.EqualMinor, original, copied); e.Start != 0 {
		r.Constrain(sketch.Constraint{Kind: sketch.EqualEnds, On: []sketch.Ref{original, copied}, Flip: r.mirrored})
	}
}

// made returns the error if the plan has added nothing.
func (p *Plan) made(otherwise string) error {
	if p.RefLimit() == p.Base.RefLimit() {
		return errors.New(otherwise)
	}
	return nil
}

// Mirror adds the image of entities in a line. Points on the line are shared.
func (p *Plan) Mirror(refs []sketch.Ref, axis sketch.Ref) error {
	line := p.Curve(axis).Whole()
	if line.Length() == 0 {
		return errors.New("a line of no length cannot be a mirror")
	}
	r, err := p.newReplica(refs, 0)
	if err != nil {
		return err
	}
	r.mirrored = true
	r.determine = func(original, copied sketch.Ref) { p.Relate(sketch.Symmetric, original, copied, axis) }
	r.hold = func(point sketch.Ref) { p.Wish(sketch.On, point, axis) }
	r.add(func(at r2.Vec) r2.Vec { return geom.Along(at, r2.Sub(line.Nearest(at), at), 2) })
	return p.made("the selection is its own mirror image in this line")
}

// Row repeats entities at even steps, count in all. It returns the construction
// line whose length and direction are the step.
func (p *Plan) Row(refs []sketch.Ref, step r2.Vec, count int) (sketch.Ref, error) {
	r, err := p.newReplica(refs, count-1)
	if err != nil {
		return 0, err
	}
	var lead sketch.Ref
	last := map[sketch.Ref][2]sketch.Ref{}
	r.determine = func(original, copied sketch.Ref) {
		before, known := last[original]
		switch {
		case known:
			p.Relate(sketch.Midpoint, before[1], before[0], copied)
			last[original] = [2]sketch.Ref{before[1], copied}
			return
		case lead == 0:
			lead = p.Guide(original, copied)
		default:
			guide := p.Guide(original, copied)
			p.Relate(sketch.Parallel, lead, guide)
			p.Relate(sketch.Equal, lead, guide)
		}
		last[original] = [2]sketch.Ref{original, copied}
	}
	for i := 1; i < count; i++ {
		r.add(func(at r2.Vec) r2.Vec { return geom.Along(at, step, float64(i)) })
	}
	return lead, p.made("the copies would lie on the original")
}

// Ring repeats entities about a point, count in all, at steps of so many degrees, which one dimension holds.
func (p *Plan) Ring(refs []sketch.Ref, center sketch.Ref, step Amount, count int) error {
	r, err := p.newReplica(refs, count-1)
	if err != nil {
		return err
	}
	limit := p.RefLimit()
	type trail struct{ before, last, spoke sketch.Ref }
	var lead []sketch.Ref
	trails := map[sketch.Ref]trail{}
	r.hold = func(point sketch.Ref) { p.Wish(sketch.Coincident, point, center) }
	r.determine = func(original, copied sketch.Ref) {
		if math.Abs(step.Number) == 180 {
			p.Relate(sketch.Midpoint, center, original, copied)
			return
		}
		spoke := p.Guide(center, copied)
		if t, known := trails[original]; known {
			p.Relate(sketch.Symmetric, t.before, copied, t.spoke)
			trails[original] = trail{t.last, copied, spoke}
			return
		}
		trails[original] = trail{original, copied, spoke}
		spokes := []sketch.Ref{p.Guide(center, original), spoke}
		if p.Relate(sketch.Equal, spokes...); lead == nil {
			lead = spokes
			p.Size(sketch.Angle, step.Value, spokes...)
		} else {
			p.Relate(sketch.EqualAngle, slices.Concat(lead, spokes)...)
		}
	}
	for i := 1; i < count; i++ {
		r.add(r2.NewRotation(float64(i)*step.Number*geom.Degree, p.At(center)).Rotate)
		r.hold = func(sketch.Ref) {}
	}
	if p.RefLimit() == limit {
		return errors.New("the copies would lie on the original")
	}
	return nil
}
