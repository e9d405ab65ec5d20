package geom

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
)

// Arc is the circular [Curve] that runs counter-clockwise from one angle over another, of up to a turn.
type Arc struct {
	Center              r2.Vec
	Radius, From, Sweep float64
}

// Sweep is the angle that an arc covers, given the [Angle] between the spokes to its ends.
// Ends that meet within rounding make a full turn, never an arc of no length.
func Sweep(angle float64) float64 {
	if angle <= Rounding {
		return min(Turn, angle+Turn)
	}
	return angle
}

// ArcAbout is the arc from start to the spoke through end.
func ArcAbout(center, start, end r2.Vec) Arc {
	u, v := r2.Sub(start, center), r2.Sub(end, center)
	return Arc{center, r2.Norm(u), Bearing(center, start), Sweep(Angle(u, v))}
}

// Full reports whether the arc goes all the way round.
func (a Arc) Full() bool { return a.Sweep >= Turn-Rounding }

// Covers reports whether the arc passes an angle.
func (a Arc) Covers(angle float64) bool { return Positive(angle-a.From) <= a.Sweep }

func (a Arc) At(t float64) r2.Vec     { return Along(a.Center, Polar(a.From+t*a.Sweep), a.Radius) }
func (a Arc) Nearest(p r2.Vec) r2.Vec { return a.At(Clamp(a.Param(p), 0, 1)) }
func (a Arc) Length() float64         { return a.Radius * a.Sweep }
func (a Arc) Whole() Curve            { return Circle{Arc{a.Center, a.Radius, a.From, Turn}} }
func (a Arc) Endless() bool           { return false }

func (a Arc) Derivatives(t float64) (first, second r2.Vec) {
	spoke := r2.Scale(a.Radius, Polar(a.From+t*a.Sweep))
	return r2.Scale(a.Sweep, Left(spoke)), r2.Scale(-a.Sweep*a.Sweep, spoke)
}

// Param gives each half of the missing part of the circle to the nearer end.
func (a Arc) Param(p r2.Vec) float64 {
	angle := Positive(Bearing(a.Center, p) - a.From)
	if angle > (a.Sweep+Turn)/2 {
		angle -= Turn
	}
	return angle / a.Sweep
}

func (a Arc) Part(from, to float64) Curve {
	return Arc{a.Center, a.Radius, a.From + from*a.Sweep, (to - from) * a.Sweep}
}

func (a Arc) Bounds() r2.Box {
	if a.Full() {
		return Square(a.Center, a.Radius)
	}
	box := BoxOf(a.At(0), a.At(1))
	for quarter, d := range [...]r2.Vec{{X: 1}, {Y: 1}, {X: -1}, {Y: -1}} {
		if a.Covers(float64(quarter) * Turn / 4) {
			box = Cover(box, Along(a.Center, d, a.Radius))
		}
	}
	return box
}

func (a Arc) Cubics(tolerance float64) []Cubic {
	const misfit = 1.85e-5 // of a cubic over one radian of the unit circle; it grows as the sixth power
	const finest = 1e-16   // the precision of a float64
	widest := min(Turn/4, math.Pow(max(finest, tolerance/max(a.Radius, Vanishing))/misfit, 1.0/6))
	cubics := make([]Cubic, max(1, int(math.Ceil(a.Sweep/widest-Rounding))))
	step := a.Sweep / float64(len(cubics))
	handle := a.Radius * 4 / 3 * math.Tan(step/4)
	for i := range cubics {
		u, v := Polar(a.From+step*float64(i)), Polar(a.From+step*float64(i+1))
		start, end := Along(a.Center, u, a.Radius), Along(a.Center, v, a.Radius)
		cubics[i] = Cubic{start, Along(start, Left(u), handle), Along(end, Left(v), -handle), end}
	}
	return cubics
}

// Circle is a whole circle. Unlike a full arc, it has no ends.
type Circle struct{ Arc }

// CircleAbout is the circle of a radius, with its parameter starting on the right.
func CircleAbout(center r2.Vec, radius float64) Circle { return Circle{Arc{center, radius, 0, Turn}} }

func (c Circle) Endless() bool { return true }
