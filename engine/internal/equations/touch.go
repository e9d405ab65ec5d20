package equations

import (
	"iter"
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/geom"
)

// contact is where a probe comes nearest to touching a curve: a point, a circle, or another ellipse or spline.
type contact struct {
	foot, along float64 // the parameters on the curve, and on a probe that has any
	// sense is 1 where the distance between them is least, and −1 where it is greatest, as round an ellipse inside a circle.
	sense float64
	side  float64 // of a circle's centre: 1 to the left of the curve, −1 to the right
}

const (
	// touching is the gap, as a share of the piece, at which a contact counts as made.
	touching = 1e-9
	// astray is the gap from which a search may have started at the wrong place, as the pose has jumped.
	astray = 1e-4
)

// search returns the curve along which a contact is looked for, the slope that vanishes at one, and the contact at a parameter.
func (t *tracer) search(c *curveTerm, from contact) (along geom.Smooth, slope func(float64) float64, at func(float64) contact) {
	if !c.probe.shape.FreeForm() {
		along = t.curve(c.curve)
		return along, geom.Approach(along, flat(t.x, c.probe.points[0])), func(foot float64) contact {
			from.foot = foot
			return from
		}
	}
	along = t.curve(c.probe)
	at = func(u float64) contact {
		from.along, from.foot = u, t.foot(c.curve, along.At(u), from.foot)
		return from
	}
	return along, func(u float64) float64 {
		foot := at(u).foot
		return r2.Cross(t.heading(c.curve, foot, t.jet(c.curve, foot)), along.Jet(u)[1])
	}, at
}

// foot is the parameter of the point of a curve that faces p. On a spline it is the first from a parameter, or the nearest if that is NaN.
func (t *tracer) foot(c *carrier, p r2.Vec, from float64) float64 {
	switch {
	case c.shape == sketch.Line:
		return t.line(c).Param(p)
	case c.shape == sketch.Ellipse || math.IsNaN(from):
		return t.curve(c).Param(p)
	}
	return geom.Downhill(t.curve(c), geom.Approach(t.curve(c), p), from)
}

// track follows a contact from where it was at a pose nearby, so that it slides and does not hop to another bulge.
func (t *tracer) track(c *curveTerm, from contact) contact {
	const fewPieces = 24
	if c.probe.shape == sketch.Point && c.curve.shape == sketch.Ellipse {
		from.foot = t.foot(c.curve, flat(t.x, c.probe.points[0]), 0)
		return from
	}
	along, slope, at := t.search(c, from)
	if t.anywhere && len(along.Pieces()) <= fewPieces {
		return t.best(c, func(contact) float64 { return 0 })
	}
	next := at(geom.Downhill(along, func(u float64) float64 { return from.sense * slope(u) }, from.on(c)))
	if math.Abs(t.gap(c, next, false)) > astray {
		for other := range t.contacts(c, true) {
			if other.side == from.side && other.sense == from.sense && math.Abs(t.gap(c, other, false)) <= touching {
				return other
			}
		}
	}
	return next
}

// on is the parameter of the curve that is searched.
func (at contact) on(c *curveTerm) float64 {
	if c.probe.shape.FreeForm() {
		return at.along
	}
	return at.foot
}

// contacts yields every place where the probe would touch if it were nearer. If made is set, it may leave out those where it does not.
func (t *tracer) contacts(c *curveTerm, made bool) iter.Seq[contact] {
	return func(yield func(contact) bool) {
		along, _, _ := t.search(c, contact{})
		mayTouch := t.mayTouch(c)
		for _, piece := range along.Pieces() {
			if made && !mayTouch(geom.Grown(piece.Box, touching)) {
				continue
			}
			_, slope, at := t.search(c, contact{foot: math.NaN()})
			seamless := func(u float64) float64 {
				if u == 1 && along.Endless() {
					u = 0 // one number at the seam, so that a root there shows on one side of it
				}
				return slope(u)
			}
			for u, rising := range piece.Roots(seamless) {
				// The slope also changes its sign, by a jump, where the foot on the other curve does.
				jumps := c.probe.shape.FreeForm() && math.Abs(slope(u)) > geom.Coincidence*r2.Norm(along.Jet(u)[1])
				sense := -1.0
				if rising {
					sense = 1
				}
				if !jumps && !yield(t.sided(c, at(u), sense)) {
					return
				}
			}
		}
		for end := 0.0; end <= 1 && !along.Endless(); end++ {
			_, slope, at := t.search(c, contact{foot: math.NaN()})
			// Just inside, the slope has a sign even where the end itself touches.
			inward := 1 - 2*end
			if !yield(t.sided(c, at(end), math.Copysign(1, inward*slope(end+inward*along.Stride(end)/geom.Samples)))) {
				return
			}
		}
	}
}

// mayTouch returns a quick test of a box round a piece of the curve that is searched.
func (t *tracer) mayTouch(c *curveTerm) func(r2.Box) bool {
	var other geom.Curve
	switch {
	case !c.probe.shape.FreeForm():
		other = geom.CircleAbout(flat(t.x, c.probe.points[0]), t.radius(c.probe))
	case c.curve.shape == sketch.Line:
		other = t.line(c.curve).Whole()
	default:
		return func(box r2.Box) bool {
			for _, piece := range t.curve(c.curve).Pieces() {
				if geom.Meets(box, piece.Box) {
					return true
				}
			}
			return false
		}
	}
	return func(box r2.Box) bool { return geom.MayPass(other, box) }
}

func (t *tracer) sided(c *curveTerm, at contact, sense float64) contact {
	if at.sense = sense; c.probe.shape == sketch.Point {
		at.sense = 1
	} else if c.probe.shape.Round() {
		jet := t.jet(c.curve, at.foot)
		at.side = math.Copysign(1, r2.Cross(jet[1], r2.Sub(flat(t.x, c.probe.points[0]), jet[0])))
	}
	return at
}

// best returns the contact that is nearest to being made, counting a handicap of each as a further gap.
// One that is made already beats any other, unless its handicap is infinite.
func (t *tracer) best(c *curveTerm, handicap func(contact) float64) contact {
	best, least := contact{sense: 1}, math.Inf(1)
	for _, made := range [...]bool{true, false} {
		for at := range t.contacts(c, made) {
			gap := math.Abs(t.gap(c, at, false))
			if gap < least && (gap <= touching || !made) {
				if cost := gap + handicap(at); cost < least {
					best, least = at, cost
				}
			}
		}
		if least < math.Inf(1) {
			break
		}
	}
	return best
}

// bend is how sharply the probe curves at its stored contact.
func (t *tracer) bend(c *curveTerm) float64 {
	return math.Abs(geom.Curvature(t.curve(c.probe), c.stored.along))
}

// SharpestContact is the least radius of curvature that a spline has where something touches it, at the pose evaluated last; or infinity.
func (v *Values) SharpestContact() float64 {
	most := 0.0
	for i, c := range v.curveTerms {
		if c.measure != curveGap || c.probe.shape == sketch.Point {
			continue
		}
		if c.curve.shape == sketch.Spline {
			most = max(most, math.Abs(geom.Curvature(v.tracer.curve(c.curve), v.tracer.found[i].foot)))
		}
		if c.probe.shape == sketch.Spline {
			most = max(most, math.Abs(geom.Curvature(v.tracer.curve(c.probe), v.tracer.found[i].along)))
		}
	}
	return 1 / most
}
