package scene

// Geometry on the screen. There y runs down, but angles run counter-clockwise as seen.

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
)

const turn = 2 * math.Pi

func polar(angle float64) r2.Vec {
	sin, cos := math.Sincos(angle)
	return r2.Vec{X: cos, Y: -sin}
}

func angleOf(v r2.Vec) float64 { return math.Atan2(-v.Y, v.X) }

// wrapped brings an angle into [0, 2π).
func wrapped(angle float64) float64 { return angle - turn*math.Floor(angle/turn) }

// left turns a vector a quarter counter-clockwise.
func left(v r2.Vec) r2.Vec { return r2.Vec{X: v.Y, Y: -v.X} }

func length(v r2.Vec) float64 { return math.Sqrt(v.X*v.X + v.Y*v.Y) }

func distance(a, b r2.Vec) float64 { return length(r2.Sub(b, a)) }

// unit points right if the vector has no direction.
func unit(v r2.Vec) r2.Vec {
	if n := length(v); n > 1e-9 && n <= math.MaxFloat64 {
		return r2.Scale(1/n, v)
	}
	return r2.Vec{X: 1}
}

func along(from, direction r2.Vec, by float64) r2.Vec {
	return r2.Vec{X: from.X + by*direction.X, Y: from.Y + by*direction.Y}
}

func between(a, b r2.Vec, t float64) r2.Vec { return along(a, r2.Sub(b, a), t) }

func clamp(x, low, high float64) float64 {
	if x < low {
		return low
	} else if x > high {
		return high
	}
	return x
}

// ordered is cheaper than min and max, which also look for NaN.
func ordered(a, b float64) (low, high float64) {
	if a > b {
		return b, a
	}
	return a, b
}

// noBox holds nothing, and is neutral in a union. Unlike gonum's, our boxes may have no area.
var noBox = r2.Box{Min: r2.Vec{X: math.Inf(1), Y: math.Inf(1)}, Max: r2.Vec{X: math.Inf(-1), Y: math.Inf(-1)}}

func boxOf(a, b r2.Vec) (box r2.Box) {
	box.Min.X, box.Max.X = ordered(a.X, b.X)
	box.Min.Y, box.Max.Y = ordered(a.Y, b.Y)
	return box
}

func boxAt(center, half r2.Vec) r2.Box {
	return r2.Box{Min: r2.Sub(center, half), Max: r2.Add(center, half)}
}

func grown(b r2.Box, by float64) r2.Box {
	return r2.Box{Min: r2.Vec{X: b.Min.X - by, Y: b.Min.Y - by}, Max: r2.Vec{X: b.Max.X + by, Y: b.Max.Y + by}}
}

func union(a, b r2.Box) r2.Box {
	a.Min.X, _ = ordered(a.Min.X, b.Min.X)
	a.Min.Y, _ = ordered(a.Min.Y, b.Min.Y)
	_, a.Max.X = ordered(a.Max.X, b.Max.X)
	_, a.Max.Y = ordered(a.Max.Y, b.Max.Y)
	return a
}

func meets(a, b r2.Box) bool {
	return a.Min.X <= b.Max.X && b.Min.X <= a.Max.X && a.Min.Y <= b.Max.Y && b.Min.Y <= a.Max.Y
}

func holds(b r2.Box, p r2.Vec) bool {
	return p.X >= b.Min.X && p.X <= b.Max.X && p.Y >= b.Min.Y && p.Y <= b.Max.Y
}

func middle(b r2.Box) r2.Vec { return between(b.Min, b.Max, 0.5) }

// reach is how far a box of that half-size extends from its centre along a unit vector.
func reach(half, direction r2.Vec) float64 {
	return half.X*math.Abs(direction.X) + half.Y*math.Abs(direction.Y)
}

// stretch is a straight piece.
type stretch struct{ a, b r2.Vec }

func (s stretch) direction() r2.Vec   { return unit(r2.Sub(s.b, s.a)) }
func (s stretch) length() float64     { return distance(s.a, s.b) }
func (s stretch) at(t float64) r2.Vec { return between(s.a, s.b, t) }

// shifted moves the piece to its left.
func (s stretch) shifted(by float64) stretch {
	side := left(s.direction())
	return stretch{along(s.a, side, by), along(s.b, side, by)}
}

// foot is the nearest point to p on the unbounded line.
func (s stretch) foot(p r2.Vec) r2.Vec {
	u := s.direction()
	return along(s.a, u, r2.Dot(r2.Sub(p, s.a), u))
}

// nearest is the nearest point to p between the ends.
func (s stretch) nearest(p r2.Vec) r2.Vec {
	u := s.direction()
	return along(s.a, u, clamp(r2.Dot(r2.Sub(p, s.a), u), 0, s.length()))
}

// crossing is where two unbounded lines meet, unless they are nearly parallel.
func (s stretch) crossing(t stretch) (r2.Vec, bool) {
	u, v := s.direction(), t.direction()
	sine := r2.Cross(u, v)
	if math.Abs(sine) < 1e-4 {
		return r2.Vec{}, false
	}
	return along(s.a, u, r2.Cross(r2.Sub(t.a, s.a), v)/sine), true
}

// within returns the interval of the piece, as fractions, that lies in a box.
func (s stretch) within(box r2.Box) (from, to float64, ok bool) {
	from, to = 0, 1
	for _, axis := range [...][4]float64{{s.a.X, s.b.X, box.Min.X, box.Max.X}, {s.a.Y, s.b.Y, box.Min.Y, box.Max.Y}} {
		start, run := axis[0], axis[1]-axis[0]
		if run == 0 {
			if start < axis[2] || start > axis[3] {
				return 0, 0, false
			}
			continue
		}
		enter, leave := ordered((axis[2]-start)/run, (axis[3]-start)/run)
		from, to = max(from, enter), min(to, leave)
	}
	return from, to, from <= to
}

// clipped returns the part of the piece in a box. It is not ok if a number is not finite.
func (s stretch) clipped(box r2.Box) (stretch, bool) {
	if holds(box, s.a) && holds(box, s.b) {
		return s, true
	}
	from, to, ok := s.within(box)
	part, loose := stretch{s.at(from), s.at(to)}, grown(box, 8) // far ends leave rounding errors
	return part, ok && holds(loose, part.a) && holds(loose, part.b)
}

// round is a circle or an arc.
type round struct {
	center      r2.Vec
	radius      float64
	from, sweep float64
}

func (r round) at(angle float64) r2.Vec   { return along(r.center, polar(angle), r.radius) }
func (r round) covers(angle float64) bool { return wrapped(angle-r.from) <= r.sweep }
func (r round) whole() bool               { return r.sweep >= turn-1e-9 }

func (r round) bounds() r2.Box {
	if r.whole() {
		return boxAt(r.center, r2.Vec{X: r.radius, Y: r.radius})
	}
	box := boxOf(r.at(r.from), r.at(r.from+r.sweep))
	for quarter, d := range [...]r2.Vec{{X: 1}, {Y: -1}, {X: -1}, {Y: 1}} {
		if r.covers(float64(quarter) * turn / 4) {
			p := along(r.center, d, r.radius)
			box = union(box, boxOf(p, p))
		}
	}
	return box
}

// clipped returns the parts of the arc near a box. However large the radius, they are short.
func (r round) clipped(box r2.Box) (parts [2]round, n int) {
	center, near := middle(box), distance(box.Min, box.Max)/2
	apart := distance(r.center, center)
	if !(math.Abs(apart-r.radius) <= near) || !(r.sweep >= 0) || math.IsNaN(r.from-r.from) {
		return parts, 0
	}
	if apart <= near*1.5 || r.radius <= near {
		return [2]round{r}, 1
	}
	half := math.Asin(near / apart)
	start := wrapped(angleOf(r2.Sub(center, r.center)) - half - r.from)
	for _, start := range [...]float64{start, start - turn} {
		if from, to := max(start, 0), min(start+2*half, r.sweep); from < to {
			parts[n] = round{r.center, r.radius, r.from + from, to - from}
			n++
		}
	}
	return parts, n
}

// flatten appends the points after the start of a polygon that follows the arc,
// closely where it is in a box. The sweep may be negative.
func (r round) flatten(points []r2.Vec, box r2.Box) []r2.Vec {
	pieces := max(1, math.Ceil(math.Abs(r.sweep)/(turn/4)-1e-9))
	step := r.sweep / pieces
	sag, a := r.radius*step*step/8, r.at(r.from)
	for i := 1.0; i <= pieces; i++ {
		b := r.at(r.from + i*step)
		points, a = r.bisect(points, a, b, sag, box), b
	}
	return points
}

func (r round) bisect(points []r2.Vec, a, b r2.Vec, sag float64, box r2.Box) []r2.Vec {
	if !(sag > 0.4) || r.radius > coarseRadius || !meets(grown(boxOf(a, b), sag), box) {
		return append(points, b)
	}
	mid := along(r.center, unit(r2.Sub(between(a, b, 0.5), r.center)), r.radius)
	return r.bisect(r.bisect(points, a, mid, sag/4, box), mid, b, sag/4, box)
}

const (
	hugeRadius   = 1e8  // beyond it an arc across any screen is straight to the eye
	coarseRadius = 2e15 // beyond it rounding errors are as large as pixels
)
