package geom

import (
	"math"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/spatial/r2"
)

// Jet is a curve's position at a parameter, and its first two derivatives.
type Jet [3]r2.Vec

// Smooth is a curve whose nearest points, crossings and length must be searched for: an [Ellipse] or a [Spline].
type Smooth interface {
	Curve
	Jet(t float64) Jet
	// Stride is a step from t over which the curve turns little.
	Stride(t float64) float64
	// Pieces covers the parameters from 0 to 1.
	Pieces() []Piece
}

// Piece is a stretch of a curve with no corner, in a box. It bends no more than a cubic can.
type Piece struct {
	From, To float64
	Box      r2.Box
}

// Samples is a number of steps over a [Piece] that shows its shape.
const Samples = 8

// Sample is the parameter after so many of the [Samples].
func (p Piece) Sample(i int) float64 {
	if i == Samples {
		return p.To
	}
	return p.From + (p.To-p.From)*float64(i)/Samples
}

// inside is a parameter of the piece, kept off its ends so that derivatives are the piece's own.
func (p Piece) inside(t float64) float64 {
	const hair = 1e-15
	return Clamp(t, min(p.From+hair, p.To), max(p.To-hair, p.From))
}

// Downhill follows a function on a curve, given by its slope, to the next minimum, or else to an end.
func Downhill(c Smooth, slope func(t float64) float64, from float64) float64 {
	const firstShare, growth, leastStep = 1.0 / 64, 8, 1e-9
	t, here, closed := from, slope(from), c.Endless()
	way, step := -math.Copysign(1, here), firstShare*c.Stride(from)
	for math.Abs(here) > 0 && math.Abs(t-from) <= 1 {
		next := t + way*max(step, leastStep)
		if !closed {
			if next = Clamp(next, 0, 1); next == t {
				break
			}
		}
		there := slope(next)
		if there*way >= 0 {
			t = bracketed(slope, t, next, here, there)
			break
		}
		t, here, step = next, there, min(growth*step, c.Stride(next))
	}
	if closed {
		t -= math.Floor(t)
	}
	return t
}

// Approach is the slope of half the squared distance from p to a curve.
func Approach(c Smooth, p r2.Vec) func(t float64) float64 {
	return func(t float64) float64 {
		jet := c.Jet(t)
		return r2.Dot(r2.Sub(jet[0], p), jet[1])
	}
}

// BoxGap is how far p is from a box.
func BoxGap(b r2.Box, p r2.Vec) float64 {
	return Distance(p, r2.Vec{X: Clamp(p.X, b.Min.X, b.Max.X), Y: Clamp(p.Y, b.Min.Y, b.Max.Y)})
}

// nearestParam is the parameter, from 0 to 1, of the point of a curve that is nearest to p.
func nearestParam(c Smooth, p r2.Vec) (best float64) {
	pieces, least, slope := c.Pieces(), Distance(c.At(0), p), Approach(c, p)
	try := func(t float64) {
		if gap := Distance(c.At(t), p); gap < least {
			best, least = t, gap
		}
	}
	search := func(piece Piece) {
		try(piece.From)
		try(piece.To)
		for t := range piece.Roots(func(t float64) float64 { return slope(piece.inside(t)) }) {
			try(t)
		}
	}
	first := 0
	for i, piece := range pieces {
		if BoxGap(piece.Box, p) < BoxGap(pieces[first].Box, p) {
			first = i
		}
	}
	search(pieces[first])
	for i, piece := range pieces {
		if i != first && BoxGap(piece.Box, p) < least {
			search(piece)
		}
	}
	return best
}

// gauss holds the nodes and weights of Gauss–Legendre quadrature from 0 to 1.
var gauss = func() (rule struct{ nodes, weights [8]float64 }) {
	quad.Legendre{}.FixedLocations(rule.nodes[:], rule.weights[:], 0, 1)
	return rule
}()

// Integrate returns the length of a curve. If visit is not nil, it is told each
// node of the quadrature that was used, with its weight and the velocity there.
func Integrate(c Smooth, visit func(t, weight float64, velocity r2.Vec)) (length float64) {
	const precision, maxDepth = 1e-13, 24 // a cusp needs the depth
	rule := func(from, to float64, visit func(t, weight float64, velocity r2.Vec)) (sum float64) {
		for i, node := range gauss.nodes {
			t, weight := from+node*(to-from), gauss.weights[i]*(to-from)
			velocity := c.Jet(t)[1]
			if sum += weight * math.Sqrt(r2.Norm2(velocity)); visit != nil {
				visit(t, weight, velocity)
			}
		}
		return sum
	}
	var refine func(from, to, rough, tolerance float64, depth int)
	refine = func(from, to, rough, tolerance float64, depth int) {
		middle := (from + to) / 2
		first, second := rule(from, middle, nil), rule(middle, to, nil)
		if depth < maxDepth && math.Abs(first+second-rough) > tolerance {
			refine(from, middle, first, tolerance, depth+1)
			refine(middle, to, second, tolerance, depth+1)
		} else if length += first + second; visit != nil {
			rule(from, to, visit)
		}
	}
	for _, piece := range c.Pieces() {
		rough := rule(piece.From, piece.To, nil)
		// The parameters of a short piece have few digits of their own.
		refine(piece.From, piece.To, rough, rough*max(precision, 1e-15/(piece.To-piece.From)), 0)
	}
	return length
}

// boundsOf widens the box of the pieces' ends by the extremes of those that may stick out of it.
func boundsOf(c Smooth) r2.Box {
	pieces, box := c.Pieces(), BoxOf(c.At(0), c.At(1))
	for _, piece := range pieces[1:] {
		box = Cover(box, c.At(piece.From))
	}
	for _, piece := range pieces {
		if Holds(box, piece.Box.Min) && Holds(box, piece.Box.Max) {
			continue
		}
		for _, axis := range [...]r2.Vec{{X: 1}, {Y: 1}} {
			slope := func(t float64) float64 { return r2.Dot(axis, c.Jet(piece.inside(t))[1]) }
			for t := range piece.Roots(slope) {
				box = Cover(box, c.At(t))
			}
		}
	}
	return box
}

// hermite is the cubic with a curve's positions and velocities at the ends of a piece.
func hermite(c Smooth, p Piece) Cubic {
	start, end, third := c.At(p.From), c.At(p.To), (p.To-p.From)/3
	return Cubic{start, Along(start, c.Jet(p.inside(p.From))[1], third), Along(end, c.Jet(p.inside(p.To))[1], -third), end}
}

// appendCubics halves a piece until cubics follow it within a tolerance.
func appendCubics(path []Cubic, c Smooth, p Piece, tolerance float64, depth int) []Cubic {
	const maxDepth = 10
	cubic := hermite(c, p)
	for i := 2; i < Samples && depth < maxDepth; i += 2 {
		// The error may be a little larger between the samples.
		if Distance(cubic.at(float64(i)/Samples), c.At(p.Sample(i))) > tolerance/2 {
			middle := p.Sample(Samples / 2)
			path = appendCubics(path, c, Piece{From: p.From, To: middle}, tolerance, depth+1)
			return appendCubics(path, c, Piece{From: middle, To: p.To}, tolerance, depth+1)
		}
	}
	return append(path, cubic)
}

// HeadingAt is a curve's unit direction at a parameter. Where it stands still, as at a doubled control point, that is the way it sets off.
func HeadingAt(c Curve, t float64) r2.Vec {
	const beside = 1e-6
	velocity, _ := c.Derivatives(t)
	if near, _ := c.Derivatives(t + math.Copysign(beside, 0.5-t)); r2.Norm2(velocity) < beside*r2.Norm2(near) {
		velocity = near
	}
	return Direction(r2.Vec{}, velocity)
}
