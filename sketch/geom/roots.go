package geom

import (
	"iter"
	"math"
)

// Zero finds a root between two parameters at which a function has opposite signs.
func Zero(f func(float64) float64, a, b float64) (t float64, found bool) {
	fa, fb := f(a), f(b)
	if fa < 0 == (fb < 0) {
		return 0, false
	}
	return bracketed(f, a, b, fa, fb), true
}

// bracketed is the Illinois method. It bisects now and then, which also ends the search at a jump.
func bracketed(f func(float64) float64, a, b, fa, fb float64) float64 {
	const resolution, maxSteps = 2e-16, 160
	for step := 1; step <= maxSteps && fb != 0; step++ {
		t := b - fb*(b-a)/(fb-fa)
		if math.Abs(t-b) <= resolution {
			break
		} else if step > 8 && step%2 == 0 || !((t-a)*(t-b) <= 0) {
			t = (a + b) / 2
		}
		ft := f(t)
		if ft < 0 == (fb < 0) {
			fa /= 2
		} else {
			a, fa = b, fb
		}
		b, fb = t, ft
	}
	return b
}

// knot is a function's value and slope at a parameter.
type knot struct{ t, value, slope float64 }

// rootFinder halves a stretch until the function is clearly monotonic on it, or clearly away from zero.
type rootFinder struct {
	f        func(float64) float64
	piece    Piece
	halvings int // that are left; noise about zero would have no end of them
	yield    func(float64, bool) bool
}

func (r *rootFinder) at(t float64) knot {
	// The difference is taken toward the middle, since there may be a corner at either end.
	step := math.Copysign(1e-7*(r.piece.To-r.piece.From), (r.piece.From+r.piece.To)/2-t)
	value := r.f(t)
	return knot{t, value, (r.f(t+2*step) - r.f(t+step)) / step}
}

func (r *rootFinder) search(a, b knot, depth int) bool {
	const deepest = 22
	width, crosses := b.t-a.t, a.value < 0 != (b.value < 0)
	secant := (b.value - a.value) / width
	steady := func(slope float64) bool { return slope/secant > 0 && slope/secant < 3 }
	switch {
	case !crosses && !(math.Abs(a.value+b.value) < 2*width*(math.Abs(a.slope)+math.Abs(b.slope))):
		return true
	case depth < deepest && r.halvings > 0 && !(steady(a.slope) && steady(b.slope)):
		r.halvings--
		middle := r.at(a.t + width/2)
		return r.search(a, middle, depth+1) && r.search(middle, b, depth+1)
	case crosses:
		return r.yield(bracketed(r.f, a.t, b.t, a.value, b.value), a.value < 0)
	}
	return depth < deepest || r.yield(a.t+width/2, true)
}

// Roots yields in order where a function on a piece is zero, and whether it rises there. Roots
// that lie close together are told apart. One at which the sign does not change may come more than once.
func (p Piece) Roots(f func(t float64) float64) iter.Seq2[float64, bool] {
	return func(yield func(float64, bool) bool) {
		r := rootFinder{f, p, 80, yield}
		before := r.at(p.From)
		for i := 2; i <= Samples; i += 2 {
			after := r.at(p.Sample(i))
			if !r.search(before, after, 0) {
				return
			}
			before = after
		}
	}
}
