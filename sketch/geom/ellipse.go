package geom

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
)

// Ellipse is the [Curve] that runs counter-clockwise over the angles θ of
// Center + Major·cos θ + Minor·sin θ, with Minor taken to the left of Major. Either may be the longer.
type Ellipse struct {
	Center, Major      r2.Vec // Major runs from the centre to the end of one axis
	Minor, From, Sweep float64
	endless            bool
}

// EllipseAbout is a whole ellipse, with its parameter starting at the point major.
func EllipseAbout(center, major r2.Vec, minor float64) Ellipse {
	return Ellipse{center, r2.Sub(major, center), minor, 0, Turn, true}
}

// Between is the arc from the spoke through one point to that through another.
func (e Ellipse) Between(start, end r2.Vec) Ellipse {
	from := e.AngleOf(start)
	return Ellipse{e.Center, e.Major, e.Minor, from, Sweep(math.Remainder(e.AngleOf(end)-from, Turn)), false}
}

// Across runs from the centre to the end of the other axis.
func (e Ellipse) Across() r2.Vec { return r2.Scale(e.Minor, Left(Direction(r2.Vec{}, e.Major))) }

// local gives a point along the two axes.
func (e Ellipse) local(p r2.Vec) (x, y float64) {
	axis, spoke := Direction(r2.Vec{}, e.Major), r2.Sub(p, e.Center)
	return r2.Dot(axis, spoke), r2.Cross(axis, spoke)
}

// AngleOf is θ on the spoke through a point.
func (e Ellipse) AngleOf(p r2.Vec) float64 {
	x, y := e.local(p)
	return math.Atan2(y*r2.Norm(e.Major), x*e.Minor)
}

// Jet is that of [Smooth].
func (e Ellipse) Jet(t float64) Jet {
	turn, across := Polar(e.From+t*e.Sweep), e.Across()
	spoke := Along(r2.Scale(turn.X, e.Major), across, turn.Y)
	return Jet{r2.Add(e.Center, spoke), r2.Scale(e.Sweep, Along(r2.Scale(turn.X, across), e.Major, -turn.Y)), r2.Scale(-e.Sweep*e.Sweep, spoke)}
}

func (e Ellipse) At(t float64) r2.Vec    { return e.Jet(t)[0] }
func (e Ellipse) Length() float64        { return Integrate(e, nil) }
func (e Ellipse) Whole() Curve           { return Ellipse{e.Center, e.Major, e.Minor, e.From, Turn, true} }
func (e Ellipse) Endless() bool          { return e.endless }
func (e Ellipse) Stride(float64) float64 { return Turn / 32 / e.Sweep }

func (e Ellipse) Derivatives(t float64) (first, second r2.Vec) {
	jet := e.Jet(t)
	return jet[1], jet[2]
}

// footAngle is θ at the point of the whole ellipse that is nearest to p. That lies in the quadrant of p, which has no other foot.
func (e Ellipse) footAngle(p r2.Vec) float64 {
	x, y := e.local(p)
	a, b := r2.Norm(e.Major), e.Minor
	offAxis := 1e-15 * max(a, b) // on an axis its end is a foot too, but need not be the nearest
	along, across := a*max(math.Abs(x), offAxis), b*max(math.Abs(y), offAxis)
	angle, found := Zero(func(angle float64) float64 {
		sin, cos := math.Sincos(angle)
		return (b*b-a*a)*sin*cos + along*sin - across*cos
	}, 0, Turn/4)
	if !found {
		return e.AngleOf(p)
	}
	sin, cos := math.Sincos(angle)
	return math.Atan2(math.Copysign(sin, y), math.Copysign(cos, x))
}

// Param gives each half of the missing part of the ellipse to the nearer end.
func (e Ellipse) Param(p r2.Vec) float64 {
	angle := Positive(e.footAngle(p) - e.From)
	if angle > (e.Sweep+Turn)/2 {
		angle -= Turn
	}
	return angle / e.Sweep
}

func (e Ellipse) Nearest(p r2.Vec) r2.Vec {
	if t := e.Param(p); t >= 0 && t <= 1 {
		return e.At(t)
	}
	return e.At(nearestParam(e, p))
}

func (e Ellipse) Part(from, to float64) Curve {
	return Ellipse{e.Center, e.Major, e.Minor, e.From + from*e.Sweep, (to - from) * e.Sweep, false}
}

func (e Ellipse) Bounds() r2.Box { return e.boundsBetween(0, 1) }

func (e Ellipse) boundsBetween(from, to float64) r2.Box {
	box, across := BoxOf(e.At(from), e.At(to)), e.Across()
	for _, extreme := range [...]float64{math.Atan2(across.X, e.Major.X), math.Atan2(across.Y, e.Major.Y)} {
		for _, angle := range [...]float64{extreme, extreme + Turn/2} {
			if t := from + Positive(angle-e.From-from*e.Sweep)/e.Sweep; t <= to {
				box = Cover(box, e.At(t))
			}
		}
	}
	return box
}

// Pieces is that of [Smooth].
func (e Ellipse) Pieces() []Piece {
	pieces := make([]Piece, max(1, int(math.Ceil(e.Sweep/(Turn/8)-Rounding))))
	for i := range pieces {
		from, to := float64(i)/float64(len(pieces)), float64(i+1)/float64(len(pieces))
		pieces[i] = Piece{from, to, e.boundsBetween(from, to)}
	}
	return pieces
}

// Cubics squeezes those of a circle, which leaves them no farther from the curve.
func (e Ellipse) Cubics(tolerance float64) []Cubic {
	across := e.Across()
	cubics := Arc{Radius: 1, From: e.From, Sweep: e.Sweep}.Cubics(tolerance / max(r2.Norm(e.Major), e.Minor, Vanishing))
	for i := range cubics {
		for j, p := range cubics[i] {
			cubics[i][j] = Along(Along(e.Center, e.Major, p.X), across, p.Y)
		}
	}
	return cubics
}
