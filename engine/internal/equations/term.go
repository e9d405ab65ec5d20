package equations

import (
	"math"

	"strut/sketch/geom"

	"gonum.org/v1/gonum/spatial/r3"
)

// degenerate is the length, as a share of the piece's size, below which a vector has no direction.
const degenerate = 1e-11

// op is a geometric quantity. Its operands are points a, b, c, d, unless it says otherwise.
type op uint8

const (
	coordinate  op = iota // coordinate `axis` of a
	scalar                // the single unknown a
	exponential           // e to the power of the single unknown a
	distance              // from a to b
	heading               // the direction of ab, in radians
	leftOf                // how far c lies to the left of ab
	along                 // the part of cd along ab
	angle                 // from ab to cd: counter-clockwise in the plane, unsigned in space
	openAngle             // between ab and cd, unsigned
	sweptLength           // of the arc about a from b to d; c is a again
	across                // in space: part `axis` of c's offset from ab
	skew                  // in space: part `axis` of cd's direction square to ab
	offLine               // the distance of c from ab, unsigned
	sweep                 // as angle, from just above zero to a full turn
	traced                // one of System.curveTerms; each operand is a single unknown
	above                 // how far d lies above the plane abc
	normalAngle           // from the normal of abc to the line de, or to the normal of def
	elevation             // a right angle less that
	normalSkew            // as skew, from that normal
)

// turningPairs counts the leading pairs of operands whose direction an op depends on.
var turningPairs = [...]int8{distance: 1, heading: 1, leftOf: 1, along: 1, angle: 2, openAngle: 2, sweptLength: 2, across: 1, skew: 2, offLine: 1,
	sweep: 2, above: 1, normalAngle: 1, elevation: 1, normalSkew: 1}

// operand is where a point or a single unknown stands in a Pose, and where the derivatives by it go among the Jacobian's values.
type operand struct{ at, slot int32 }

// term is a multiple of an op, on any number of operands.
type term struct {
	op       op
	axis     uint8
	from, to int32 // its operands, in a list that all terms share
	guide    int32 // of a leftOf: one more than its index in System.guides; of a traced, in System.curveTerms
	factor   float64
}

func (t *term) of(operands []operand) []operand { return operands[t.from:t.to] }

// add adds weight times the term's gradient to jacobian. It returns the term's
// value and the size of its gradient before any cancellation.
func (t *term) add(s *System, operands []operand, x Pose, jacobian []float64, weight float64) (value, size float64) {
	on := t.of(operands)
	weight *= t.factor
	switch {
	case t.op <= scalar:
		jacobian[on[0].slot] += weight
		value, size = x[on[0].at+int32(t.axis)], 1
	case t.op == exponential:
		value = math.Exp(x[on[0].at])
		jacobian[on[0].slot] += weight * value
		size = value
	case s.Space == 2 && t.op == distance: // by far the commonest
		var ux, uy float64
		ux, uy, value = unit2(x, on[0].at, on[1].at)
		from, to := jacobian[on[0].slot:][:2], jacobian[on[1].slot:][:2]
		from[0], from[1] = from[0]-weight*ux, from[1]-weight*uy
		to[0], to[1], size = to[0]+weight*ux, to[1]+weight*uy, 1
	case t.op >= traced:
		value, size = t.ofCurveOrPlane(s, on, x, jacobian, weight)
	case s.Space == 2:
		value, size = t.inPlane(s, on, x, jacobian, weight)
	default:
		value, size = t.inSpace(s, on, x, jacobian, weight)
	}
	return t.factor * value, math.Abs(t.factor) * size
}

func (t *term) ofCurveOrPlane(s *System, on []operand, x Pose, jacobian []float64, weight float64) (value, size float64) {
	if t.op != traced {
		return t.withPlane(s, on, x, jacobian, weight)
	}
	once := tracer{x: x}
	if weight != 0 {
		once.gradient = make(Pose, len(x))
	}
	return once.add(s, t, on, jacobian, weight)
}

// unit2 returns the direction and length of the vector from a to b. A vector of
// no length points along X, so that Newton's method can pull it apart.
func unit2(x Pose, a, b int32) (ux, uy, length float64) {
	ux, uy = x[b]-x[a], x[b+1]-x[a+1]
	if length = math.Sqrt(ux*ux + uy*uy); length < degenerate {
		return 1, 0, length
	}
	return ux / length, uy / length, length
}

// perLength is the rate at which a sideways move of one end turns a vector; a vector of no length does not turn.
func perLength(length float64) float64 {
	if length < degenerate {
		return 0
	}
	return 1 / length
}

func (t *term) inPlane(s *System, on []operand, x Pose, jacobian []float64, weight float64) (value, size float64) {
	// pull adds a gradient by the vector from operand i to operand j.
	pull := func(i, j int, gx, gy float64) {
		gx, gy = gx*weight, gy*weight
		jacobian[on[i].slot] -= gx
		jacobian[on[i].slot+1] -= gy
		jacobian[on[j].slot] += gx
		jacobian[on[j].slot+1] += gy
	}
	ux, uy, length := unit2(x, on[0].at, on[1].at)
	rate := perLength(length)
	switch t.op {
	case heading:
		pull(0, 1, -uy*rate, ux*rate)
		return math.Atan2(uy, ux), rate
	case leftOf, offLine:
		wx, wy := x[on[2].at]-x[on[0].at], x[on[2].at+1]-x[on[0].at+1]
		share := (wx*ux + wy*uy) * rate
		if t.op == offLine && ux*wy < uy*wx || t.guide != 0 && !s.guides[t.guide-1].agrees(x, ux, uy) {
			ux, uy = -ux, -uy
		}
		pull(0, 2, -uy, ux)
		pull(0, 1, uy*share, -ux*share)
		return ux*wy - uy*wx, max(1, math.Abs(share))
	case along:
		wx, wy := x[on[3].at]-x[on[2].at], x[on[3].at+1]-x[on[2].at+1]
		share := (ux*wy - uy*wx) * rate
		pull(2, 3, ux, uy)
		pull(0, 1, -uy*share, ux*share)
		return wx*ux + wy*uy, max(1, math.Abs(share))
	}
	vx, vy, other := unit2(x, on[2].at, on[3].at)
	otherRate, turn := perLength(other), math.Atan2(ux*vy-uy*vx, ux*vx+uy*vy)
	value, size = turn, max(rate, otherRate)
	switch {
	case t.op == sweptLength:
		if turn <= geom.Rounding {
			turn += 2 * math.Pi
		}
		pull(0, 1, ux*turn, uy*turn)
		value, size, rate, otherRate = length*turn, max(1, turn), rate*length, otherRate*length
	case t.op == sweep:
		value = geom.Sweep(turn)
	case t.op == openAngle && turn < 0:
		value, rate, otherRate = -turn, -rate, -otherRate
	}
	pull(0, 1, uy*rate, -ux*rate)
	pull(2, 3, -vy*otherRate, vx*otherRate)
	return value, size
}

func unit3(v r3.Vec, fallback r3.Vec) (r3.Vec, float64) {
	length := norm(v)
	if length < degenerate {
		return fallback, length
	}
	return r3.Scale(1/length, v), length
}

// pole orients the two directions square to a line in space. It lies along
// nothing that people draw, because the frame is undefined there.
var pole = r3.Unit(r3.Vec{X: math.Sqrt2, Y: math.E, Z: math.Pi})

// frame returns two directions square to u, and the rate at which they twist as u tilts toward the second.
func frame(u r3.Vec) (sides [2]r3.Vec, twist float64) {
	first, length := unit3(r3.Sub(pole, r3.Scale(r3.Dot(pole, u), u)), r3.Unit(r3.Cross(pole, r3.Vec{X: 1})))
	return [2]r3.Vec{first, r3.Cross(u, first)}, -r3.Dot(pole, u) * perLength(length)
}

func (t *term) inSpace(s *System, on []operand, x Pose, jacobian []float64, weight float64) (value, size float64) {
	pull := func(i, j int, by float64, g r3.Vec) {
		for k, part := range [3]float64{g.X, g.Y, g.Z} {
			jacobian[on[i].slot+int32(k)] -= weight * by * part
			jacobian[on[j].slot+int32(k)] += weight * by * part
		}
	}
	vector := func(i, j int) r3.Vec { return r3.Sub(s.Point(x, on[j].at), s.Point(x, on[i].at)) }
	u, length := unit3(vector(0, 1), pole)
	if t.op == distance {
		pull(0, 1, 1, u)
		return length, 1
	}
	rate := perLength(length)
	sides, twist := frame(u)
	// tilt adds the gradient, by ab, of w's part along one side of the frame.
	tilt := func(w r3.Vec) {
		pull(0, 1, -r3.Dot(w, u)*rate, sides[t.axis])
		pull(0, 1, twist*rate*(1-2*float64(t.axis))*r3.Dot(w, sides[1-t.axis]), sides[1])
	}
	if t.op == across || t.op == offLine {
		w, side := vector(0, 2), sides[t.axis]
		if t.op == across {
			tilt(w)
		} else {
			side, _ = unit3(r3.Sub(w, r3.Scale(r3.Dot(w, u), u)), side)
			pull(0, 1, -r3.Dot(w, u)*rate, side)
		}
		pull(0, 2, 1, side)
		return r3.Dot(w, side), max(1, math.Abs(r3.Dot(w, u))*rate)
	}
	v, other := unit3(vector(2, 3), pole)
	if size = max(rate, perLength(other)); t.op == skew {
		value = r3.Dot(v, sides[t.axis])
		tilt(v)
		pull(2, 3, perLength(other), r3.Sub(sides[t.axis], r3.Scale(value, v)))
		return value, size
	}
	normal, sine := unit3(r3.Cross(u, v), sides[0])
	pull(0, 1, rate, r3.Cross(u, normal))
	pull(2, 3, perLength(other), r3.Cross(normal, v))
	return math.Atan2(sine, r3.Dot(u, v)), size
}
