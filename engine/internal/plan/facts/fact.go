package facts

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/floats"

	"strut/engine/internal/plan/plane"
	"strut/sketch"
	"strut/sketch/expr"
	"strut/sketch/geom"
)

// Kind is the type of a fact.
type Kind uint8

// The kinds, each with its operands.
const (
	Apart    Kind = iota // two points, their distance
	Lies                 // a point, its rail, the rail's direction
	Gap                  // two parallel rails, their distance
	Middle               // a point or rail, the two that it lies halfway between
	Turn                 // two directions, the angle between them up to a half turn
	Pin                  // a point, the point of the ground where it is fixed
	Formula              // scalars
	Touch                // three scalars, of which one is the sum of the others
	Opening              // an angle, the same from none to a half turn
	Gauge                // points, a scalar measured on them
	opaque               // points and scalars, of which only a residual is known
	Distinct             // two points that must not meet, or a radius that must not vanish
)

// Fact is one relation in the base that all rules share.
type Fact struct {
	Kind Kind
	On   []Object
	Keys []sketch.Key // the constraints that it comes from

	Side    float64                       // of a gap: ±1, or zero if either side will do
	Upright bool                          // it holds only where the axes point as they do in the sketch
	Border  bool                          // it states what a subfigure fixes, and comes from no constraint
	Twist   complex128                    // of lies and turn: the quarter turns from direction to rail
	Tree    *expr.Node                    // of a formula: what must vanish
	scale   float64                       // of a formula: the size of its terms
	Meter   meter                         // of a gauge
	opaque  func(at []complex128) float64 // the residual of an opaque fact
}

// meter is what a gauge measures.
type meter uint8

const (
	angleMeter meter = iota // from the vector of the first two points to that of the last two
	openMeter               // the same without its sign
	SweepMeter              // the same from 0 to a full turn
	reachMeter              // the second vector along the first
)

// read measures on the points of a gauge. Of equal angles it gives the one closest to near.
func (m meter) read(at []complex128, near float64) float64 {
	u, v := at[1]-at[0], at[3]-at[2]
	angle := cmplx.Phase(v * cmplx.Conj(u))
	switch m {
	case angleMeter:
		return near + math.Remainder(angle-near, 2*math.Pi)
	case openMeter:
		return math.Abs(angle)
	case SweepMeter:
		return geom.Sweep(angle)
	}
	return plane.Dot(plane.Unit(u), v)
}

// Sides lists the linear equations of which a fact asks for any one: for a gap
// its sign, and for a touch the place, from 1, of the operand that is the sum.
func (t *Fact) Sides() []complex128 {
	switch {
	case t.Kind == Touch:
		return []complex128{1, 2, 3}
	case t.Kind == Gap && t.Side == 0:
		return []complex128{1, -1}
	}
	return nil
}

// SideAt is the side that a fact takes at these values of its operands.
func (t *Fact) SideAt(at []complex128) float64 {
	switch {
	case t.Kind == Touch:
		return float64(1 + floats.MaxIdx([]float64{real(at[0]), real(at[1]), real(at[2])}))
	case t.Kind == Gap && t.Side == 0:
		return math.Copysign(1, real(at[1]-at[0]))
	}
	return t.Side
}

// Residual vanishes where the fact holds. Only the two rows of a point need the imaginary part.
func (t *Fact) Residual(at []complex128, side float64) complex128 {
	switch t.Kind {
	case Apart:
		return plane.Number(plane.Length(at[1]-at[0])) - at[2]
	case Lies:
		return plane.Number(plane.Cross(at[2]*t.Twist, at[0])) - at[1]
	case Gap:
		return at[1] - at[0] - plane.Number(side)*at[2]
	case Middle:
		return at[0] - (at[1]+at[2])*0.5
	case Turn:
		return plane.Number(math.Remainder(cmplx.Phase(at[1]*t.Twist*cmplx.Conj(at[0]))-real(at[2]), math.Pi))
	case Pin:
		return at[0] - at[1]
	case Formula:
		return plane.Number(evaluate(t.Tree, at) / t.scale)
	case Touch:
		return 2*at[int(side)-1] - at[0] - at[1] - at[2]
	case Opening:
		return plane.Number(math.Abs(math.Remainder(real(at[0]), 2*math.Pi))) - at[1]
	case opaque:
		return plane.Number(t.opaque(at))
	case Gauge:
		return plane.Number(t.Meter.read(at, real(at[4]))) - at[4]
	}
	if len(at) == 1 && real(at[0]) < plane.Holds || len(at) == 2 && plane.Length(at[1]-at[0]) < plane.Holds {
		return 1
	}
	return 0
}

// Other returns the one of the first two operands that is not o.
func (t *Fact) Other(o Object) Object {
	if t.On[0] == o {
		return t.On[1]
	}
	return t.On[0]
}
