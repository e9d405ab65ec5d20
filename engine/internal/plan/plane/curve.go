// Package plane is the planner's geometry. Points are complex numbers, measured from
// the middle of the drawn figure in units of its size.
//
// Unlike those of package geom, its intersections allocate nothing, since a search takes
// millions, and they tell curves that coincide from curves that miss.
package plane

import (
	"math"
	"math/cmplx"

	"strut/sketch/geom"
)

// Anywhere is the result of an operation that has infinitely many.
var Anywhere = cmplx.NaN()

// Number holds a scalar where a point could stand.
func Number(x float64) complex128 { return complex(x, 0) }

// Dot is the scalar product.
func Dot(a, b complex128) float64 { return real(a)*real(b) + imag(a)*imag(b) }

// Cross is positive where b points to the left of a.
func Cross(a, b complex128) float64 { return real(a)*imag(b) - imag(a)*real(b) }

// Length is that of a vector. Values are near one, and need no guard against overflow.
func Length(a complex128) float64 { return math.Sqrt(Dot(a, a)) }

// Scaled multiplies by a real number.
func Scaled(a complex128, by float64) complex128 { return complex(real(a)*by, imag(a)*by) }

// Unit is the direction of a vector; along X if it has no length.
func Unit(a complex128) complex128 {
	if size := Length(a); size > 0 {
		return Scaled(a, 1/size)
	}
	return 1
}

// Nearer returns the one of d and −d that is nearer to model.
func Nearer(model, d complex128) complex128 {
	if Dot(model, d) < 0 {
		return -d
	}
	return d
}

// Curve is a line through at, or a circle about it if along is zero.
type Curve struct {
	At, Along complex128
	Radius    float64
}

// nowhere is a curve that no other meets, and everywhere one that any point lies on.
var (
	nowhere    = Curve{At: cmplx.Inf(), Along: 1}
	everywhere = Curve{At: Anywhere, Along: 1}
)

// LineAt is the line of a unit direction that lies so far to the left of zero.
func LineAt(along complex128, offset float64) Curve {
	return Curve{At: Scaled(along*1i, offset), Along: along}
}

// LineWhere is the line of the points p with cross(u, p) = offset, for a u of any length.
func LineWhere(u complex128, offset float64) Curve {
	switch size := Length(u); {
	case size > Holds:
		return LineAt(Unit(u), offset/size)
	case math.Abs(offset) < Holds:
		return everywhere
	}
	return nowhere
}

// Round reports whether the curve is a circle.
func (c Curve) Round() bool { return c.Along == 0 }

// Sound reports whether the curve is one definite line or circle.
func (c Curve) Sound() bool { return !cmplx.IsNaN(c.At) && !cmplx.IsInf(c.At) }

// Tangent is the curve's direction where it passes p.
func (c Curve) Tangent(p complex128) complex128 {
	if c.Round() {
		return Unit(p-c.At) * 1i
	}
	return c.Along
}

// Moved returns the image of the curve under p → factor·p + shift.
func (c Curve) Moved(factor float64, shift complex128) Curve {
	return Curve{Scaled(c.At, factor) + shift, c.Along, c.Radius * math.Abs(factor)}
}

// Slide returns a point of the curve. As the angle covers a turn the point covers
// the whole curve, and at zero it is the one nearest to start.
func (c Curve) Slide(start complex128, angle float64) complex128 {
	if c.Round() {
		return c.At + Unit(start-c.At)*cmplx.Rect(c.Radius, angle)
	}
	return c.At + Scaled(c.Along, Dot(c.Along, start-c.At)+Stretch(angle))
}

// Stretch spreads a turn over all numbers, most finely over those below one.
func Stretch(angle float64) float64 { return math.Tan(angle/2) / 2 }

// Meet appends the points that two curves have in common.
func Meet(a, b Curve, out []complex128) []complex128 {
	switch {
	case cmplx.IsInf(a.At) || cmplx.IsInf(b.At):
		return out
	case !a.Sound() || !b.Sound():
		return append(out, Anywhere)
	case a.Round() && b.Round():
		return meetCircles(a, b, out)
	case a.Round():
		a, b = b, a
	}
	if b.Round() {
		off := Cross(a.Along, b.At-a.At)
		return Chord(b.At-Scaled(a.Along*1i, off), a.Along, (b.Radius-off)*(b.Radius+off), b.Radius, out)
	}
	if sine := Cross(a.Along, b.Along); math.Abs(sine) > geom.Rounding {
		return append(out, a.At+Scaled(a.Along, Cross(b.At-a.At, b.Along)/sine))
	} else if math.Abs(Cross(a.Along, b.At-a.At)) < Holds {
		return append(out, Anywhere)
	}
	return out
}

func meetCircles(a, b Curve, out []complex128) []complex128 {
	distance := Length(b.At - a.At)
	if distance < Holds {
		if math.Abs(a.Radius-b.Radius) < Holds {
			out = append(out, Anywhere)
		}
		return out
	}
	along := Scaled(b.At-a.At, 1/distance)
	foot := (distance + (a.Radius-b.Radius)*(a.Radius+b.Radius)/distance) / 2
	return Chord(a.At+Scaled(along, foot), along*1i, (a.Radius-foot)*(a.Radius+foot), min(a.Radius, b.Radius), out)
}

// Chord appends the ends of a chord from its middle and the square of its half.
// A curve that grazes a circle within rounding meets it once.
func Chord(mid, along complex128, square, radius float64, out []complex128) []complex128 {
	const touching, leastSquare = 2e-11, 1e-18 // the square of a half chord that is only rounding: by the radius, and in any case
	switch {
	case square < -Holds*radius/4-leastSquare:
		return out
	case square < touching*radius+leastSquare:
		return append(out, mid)
	}
	half := Scaled(along, math.Sqrt(square))
	return append(out, mid+half, mid-half)
}
