package motion

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/engine/internal/equations"
	"strut/sketch"
)

// The sizes at which a drag holds a length, as shares of what it was when the gesture began.
const (
	readable = 0.15 // rather than go below this, a loose shape is pushed along
	thinnest = 0.01 // a sign stops here
	// leastSize, a share of the piece, keeps gesture after gesture from shrinking a sign to nothing.
	leastSize = 1e-5
	// atBound is how near to its bound a length counts as being there.
	atBound = 1.02
	// flattest is the least sweep of an arc, in radians. Its centre is then 10,000 chords away.
	flattest = 1e-4
)

// bounds is an active set: a drag stops where a sign would vanish, and slides along that limit.
type bounds struct {
	sizes    []float64        // of the signs when the gesture began, and at most the piece's
	sharpest float64          // the radius below which a spline must not bend where it touches something: next it would be a spike
	tight    bool             // the signs may get thinner than is readable
	pressed  bool             // some bound has stopped a step
	held     []equations.Pose // orthonormal motions that would change the lengths now held
	// images has each residual's gradient, projected, so that holding one more length takes one projection and not several.
	images []equations.Pose
}

func (d *Drag) findBounds() (b bounds) {
	for i := range d.Signs {
		b.sizes = append(b.sizes, min(d.Size(d.x, &d.Signs[i]), 1))
	}
	const leastRadius = 1e-3 // of the piece
	b.sharpest = min(leastRadius, d.SharpestContact()*shrinks)
	return b
}

// floor is the size at which a sign is held.
func (b *bounds) floor(sign int) float64 {
	size, share := b.sizes[sign], readable
	if b.tight {
		share = thinnest
	}
	return max(share*size, min(size, leastSize))
}

// limit is a sign at its floor, or with a sense of −1 the radius of an arc at its flattest.
type limit struct {
	sign  *equations.Sign
	sense float64
}

func (d *Drag) limitsReached() (limits []limit) {
	for i := range d.Signs {
		sign := &d.Signs[i]
		if d.Size(d.x, sign) <= atBound*d.floor(i) {
			limits = append(limits, limit{sign, 1})
		}
		if sign.CanFlatten() && d.Angle(d.x, sign) <= atBound*flattest {
			limits = append(limits, limit{d.RadiusOf(sign.Of), -1})
		}
	}
	return limits
}

// solveBoundedStep is solveStep that holds each limit that the step would overrun, the fastest first.
func (d *Drag) solveBoundedStep() {
	const maxHeld, negligible = 24, 1e-7
	d.held, d.images = d.held[:0], d.images[:0]
	d.solveStep()
	for limits := d.limitsReached(); len(limits) > 0 && len(d.held) < maxHeld; {
		worst, fastest := -1, -negligible*floats.Norm(d.step, 2)
		for i, l := range limits {
			if rate := l.sense * d.Rate(d.x, d.step, l.sign); rate < fastest {
				worst, fastest = i, rate
			}
		}
		if worst < 0 {
			return
		}
		gradient := d.NewPose()
		d.AddGradient(gradient, d.x, limits[worst].sign, 1)
		d.project(gradient)
		floats.Scale(1/floats.Norm(gradient, 2), gradient)
		limits = slices.Delete(limits, worst, worst+1)
		d.hold(gradient)
		d.solveStep()
	}
}

// hold keeps the steps across a unit motion.
func (d *Drag) hold(motion equations.Pose) {
	const maxImages = 4 // a point or a line; for more residuals, conjugate gradients take fewer projections
	if len(d.held) == 0 && len(d.residuals) <= maxImages {
		d.Linear.Slack = imageSlack
		for _, e := range d.residuals {
			image := d.NewPose()
			e.spread(image, 1)
			d.project(image)
			d.images = append(d.images, image)
		}
		d.Linear.Slack = stepSlack
	}
	for _, image := range d.images {
		floats.AddScaled(image, -floats.Dot(image, motion), motion)
	}
	d.held, d.pressed = append(d.held, motion), true
}

// room is the share of the way to the trial pose that the bounds allow.
func (d *Drag) room() float64 {
	// A far centre comes in by stages: the arc bends ever faster as it nears.
	const leastKept = 0.3
	room := 1.0
	for i := range d.Signs {
		if kept := d.Kept(d.x, d.trial, &d.Signs[i]); kept < 1 {
			// At its bound a length is held, and shrinks only as it turns.
			allowed := d.floor(i) / d.Size(d.x, &d.Signs[i])
			if allowed*atBound >= 1 {
				allowed = 0.9
			}
			room = min(room, (1-max(allowed, leastKept))/(1-kept))
		}
		if sign := &d.Signs[i]; sign.CanFlatten() {
			// The radius grows evenly along the step, and the sweep falls as its inverse.
			before, after := d.Angle(d.x, sign), d.Angle(d.trial, sign)
			if after < flattest && before > atBound*flattest {
				room = min(room, (before/flattest-1)/(before/after-1))
			}
		}
	}
	return room
}

// breaksBounds reports whether the corrected trial pose has gone well past a bound.
func (d *Drag) breaksBounds() bool {
	const slack, collapse = 0.5, 1e-4
	for i := range d.Signs {
		sign := &d.Signs[i]
		if kept := d.Kept(d.x, d.trial, sign); kept <= 0 || kept < shrinks && kept < slack*min(d.floor(i)/d.Size(d.x, sign), 1) {
			return true
		}
		if sign.CanFlatten() && d.Angle(d.trial, sign) < slack*min(flattest, d.Angle(d.x, sign)) {
			return true
		}
	}
	return d.Shrunk(d.Stored, d.trial, collapse, 1) || d.runsAway() || d.SharpestContact() < d.sharpest
}

// runsAway reports whether the trial pose has sent a point much farther than the cursor,
// as where two lines near parallel. Out there the figure's details would drown in rounding.
func (d *Drag) runsAway() bool {
	const sizes, details = 100, 1e4
	far := max(1, min(sizes, details*d.Least)) + 2*r3.Norm(r3.Sub(d.cursor, r3.Scale(1/d.Scale, d.at)))
	most := sketch.MaxMagnitude / d.Scale
	for i, now := range d.trial {
		if now = math.Abs(now); !(now < most) || now > math.Abs(d.home[i])+far && now > math.Abs(d.x[i]) && !d.mayFly(int32(i)) {
			return true
		}
	}
	return false
}

// mayFly reports whether an unknown is no length, or the centre of a flat arc.
func (d *Drag) mayFly(at int32) bool {
	col := at - equations.Fixed
	return d.Unbounded(at) || slices.ContainsFunc(d.FlatCenters(), func(center int32) bool { return center == col || center+1 == col })
}
