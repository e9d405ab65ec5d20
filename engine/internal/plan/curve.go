package plan

import (
	"math"
	"math/cmplx"
)

// anywhere is the result of an operation that has infinitely many.
var anywhere = cmplx.NaN()

func number(x float64) complex128 { return complex(x, 0) }

func dot(a, b complex128) float64 { return real(a)*real(b) + imag(a)*imag(b) }

func cross(a, b complex128) float64 { return real(a)*imag(b) - imag(a)*real(b) }

func length(a complex128) float64 { return math.Sqrt(dot(a, a)) }

func scaled(a complex128, by float64) complex128 { return complex(real(a)*by, imag(a)*by) }

// unit is the direction of a vector; along X if it has no length.
func unit(a complex128) complex128 {
	if size := length(a); size > 0 {
		return scaled(a, 1/size)
	}
	return 1
}

// like returns the one of d and −d that is nearer to model.
func like(model, d complex128) complex128 {
	if dot(model, d) < 0 {
		return -d
	}
	return d
}

// curve is a line through at, or a circle about it if along is zero.
type curve struct {
	at, along complex128
	radius    float64
}

// nowhere is a curve that no other meets, and everywhere one that any point lies on.
var (
	nowhere    = curve{at: cmplx.Inf(), along: 1}
	everywhere = curve{at: anywhere, along: 1}
)

func lineAt(along complex128, offset float64) curve {
	return curve{at: scaled(along*1i, offset), along: along}
}

// lineWhere is the line of the points p with cross(u, p) = offset, for a u of any length.
func lineWhere(u complex128, offset float64) curve {
	switch size := length(u); {
	case size > holds:
		return lineAt(unit(u), offset/size)
	case math.Abs(offset) < holds:
		return everywhere
	}
	return nowhere
}

func (c curve) round() bool { return c.along == 0 }

func (c curve) sound() bool { return !cmplx.IsNaN(c.at) && !cmplx.IsInf(c.at) }

// tangent is the curve's direction where it passes p.
func (c curve) tangent(p complex128) complex128 {
	if c.round() {
		return unit(p-c.at) * 1i
	}
	return c.along
}

// moved returns the image of the curve under p → factor·p + shift.
func (c curve) moved(factor float64, shift complex128) curve {
	return curve{scaled(c.at, factor) + shift, c.along, c.radius * math.Abs(factor)}
}

// slide returns a point of the curve. As the angle covers a turn the point covers
// the whole curve, and at zero it is the one nearest to start.
func (c curve) slide(start complex128, angle float64) complex128 {
	if c.round() {
		return c.at + unit(start-c.at)*cmplx.Rect(c.radius, angle)
	}
	return c.at + scaled(c.along, dot(c.along, start-c.at)+stretch(angle))
}

// stretch spreads a turn over all numbers, most finely over those below one.
func stretch(angle float64) float64 { return math.Tan(angle/2) / 2 }

// meet appends the points that two curves have in common.
func meet(a, b curve, out []complex128) []complex128 {
	switch {
	case cmplx.IsInf(a.at) || cmplx.IsInf(b.at):
		return out
	case !a.sound() || !b.sound():
		return append(out, anywhere)
	case a.round() && b.round():
		return meetCircles(a, b, out)
	case a.round():
		a, b = b, a
	}
	if b.round() {
		off := cross(a.along, b.at-a.at)
		return chord(b.at-scaled(a.along*1i, off), a.along, (b.radius-off)*(b.radius+off), b.radius, out)
	}
	if sine := cross(a.along, b.along); math.Abs(sine) > 1e-9 {
		return append(out, a.at+scaled(a.along, cross(b.at-a.at, b.along)/sine))
	} else if math.Abs(cross(a.along, b.at-a.at)) < holds {
		return append(out, anywhere)
	}
	return out
}

func meetCircles(a, b curve, out []complex128) []complex128 {
	distance := length(b.at - a.at)
	if distance < holds {
		if math.Abs(a.radius-b.radius) < holds {
			out = append(out, anywhere)
		}
		return out
	}
	along := scaled(b.at-a.at, 1/distance)
	foot := (distance + (a.radius-b.radius)*(a.radius+b.radius)/distance) / 2
	return chord(a.at+scaled(along, foot), along*1i, (a.radius-foot)*(a.radius+foot), min(a.radius, b.radius), out)
}

// chord appends the ends of a chord from its middle and the square of its half.
// A curve that grazes a circle within rounding meets it once.
func chord(mid, along complex128, square, radius float64, out []complex128) []complex128 {
	switch {
	case square < -holds*radius/4-1e-18:
		return out
	case square < 2e-11*radius+1e-18:
		return append(out, mid)
	}
	half := scaled(along, math.Sqrt(square))
	return append(out, mid+half, mid-half)
}
