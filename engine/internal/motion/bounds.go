package motion

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/engine/internal/equations"
)

// The sizes at which a drag holds a length, as shares of what it was when the gesture began.
const (
	readable = 0.15 // rather than go below this, a loose shape is pushed along
	thinnest = 0.01 // a sign stops here
	// leastSize, a share of the piece, keeps gesture after gesture from shrinking a sign out of sight.
	leastSize = 1e-3
	// atBound is how near to its bound a length counts as being there.
	atBound = 1.02
	// flattest is the least sweep of an arc, in radians. Its centre is then 10,000 chords away.
	flattest = 1e-4
)

// bounds is an active set: a drag stops where a sign would vanish, and slides along that limit.
type bounds struct {
	sizes   []float64        // of the signs when the gesture began, and at most the piece's
	tight   bool             // the signs may get thinner than is readable
	pressed bool             // some bound has stopped a step
	held    []equations.Pose // orthonormal motions that would change the lengths now held
}

func (d *Drag) findBounds() (b bounds) {
	for i := range d.Signs {
		b.sizes = append(b.sizes, min(d.Size(d.x, &d.Signs[i]), 1))
	}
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

// solveBoundedStep is solveStep that holds each length at its bound that would shrink further.
func (d *Drag) solveBoundedStep() {
	const maxHeld, negligible = 24, 1e-7
	d.held = d.held[:0]
	d.solveStep()
	var pressing []equations.Pose
	for i := range d.Signs {
		if d.Size(d.x, &d.Signs[i]) <= atBound*d.floor(i) && len(pressing) < 4*maxHeld {
			gradient := d.NewPose()
			d.AddGradient(gradient, d.x, &d.Signs[i])
			pressing = append(pressing, gradient)
		}
		if sign := &d.Signs[i]; sign.Kind == equations.Sweep && d.Angle(d.x, sign) <= atBound*flattest {
			inward := d.NewPose()
			d.SetPoint(inward, d.At(d.Sketch.Entity(sign.Of).Center), r3.Unit(r3.Scale(-1, d.spoke(d.x, sign.Of))))
			pressing = append(pressing, inward)
		}
	}
	for len(pressing) > 0 && len(d.held) < maxHeld {
		worst, rate := -1, -negligible*floats.Norm(d.step, 2)
		for i, gradient := range pressing {
			if change := floats.Dot(gradient, d.step); change < rate {
				worst, rate = i, change
			}
		}
		if worst < 0 {
			return
		}
		gradient := pressing[worst]
		pressing = slices.Delete(pressing, worst, worst+1)
		d.project(gradient)
		floats.Scale(1/floats.Norm(gradient, 2), gradient)
		d.held, d.pressed = append(d.held, gradient), true
		d.solveStep()
	}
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
		if sign := &d.Signs[i]; sign.Kind == equations.Sweep {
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
		if kept := d.Kept(d.x, d.trial, sign); kept <= 0 || kept < 1-1e-9 && kept < slack*min(d.floor(i)/d.Size(d.x, sign), 1) {
			return true
		}
		if sign.Kind == equations.Sweep && d.Angle(d.trial, sign) < slack*min(flattest, d.Angle(d.x, sign)) {
			return true
		}
	}
	return d.Shrunk(d.Stored, d.trial, collapse, 1)
}
