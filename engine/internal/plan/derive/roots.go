package derive

import (
	"math"
	"slices"

	"strut/engine/internal/plan/plane"
)

const (
	nudge   = 1e-7 // the step of a finite difference
	samples = 180  // of a scan, on each side of the drawn parameter
)

// appendRoot appends a result of several values, unless it is among the results from first on.
func appendRoot(out []complex128, first int, root []complex128) []complex128 {
	for old := range slices.Chunk(out[first:], len(root)) {
		if slices.EqualFunc(old, root, func(a, b complex128) bool { return plane.Length(a-b) < 10*plane.SamePlace }) {
			return out
		}
	}
	return append(out, root...)
}

// sample is a function's value at one place; NaN where it has none.
type sample struct{ at, value float64 }

func (s sample) defined() bool { return !math.IsNaN(s.value) }

// scanner finds the roots of a function of an angle, which need not be defined everywhere.
type scanner func(angle float64) float64

func (f scanner) sample(at float64) sample { return sample{at, f(at)} }

// roots returns every change of sign and every touch of zero that the samples show,
// zero first if it is one. It reports flat where the function vanishes on a whole stretch.
func (f scanner) roots() (roots []float64, flat bool) {
	all := f.survey()
	roots = []float64{0}
	for i := 1; i < len(all); i++ {
		a, b := all[i-1], all[i]
		switch {
		case max(math.Abs(a.value), math.Abs(b.value)) < plane.Noise && b.at-a.at > 1.0/samples:
			flat = true
		case a.value*b.value <= 0:
			roots = append(roots, f.crossing(a, b))
		case !a.defined() && b.defined():
			roots = append(roots, b.at)
		case a.defined() && !b.defined():
			roots = append(roots, a.at)
		case i+1 < len(all) && b.value*all[i+1].value > 0 && math.Abs(b.value) < min(math.Abs(a.value), math.Abs(all[i+1].value)):
			roots = append(roots, f.dip(a, all[i+1])...)
		}
	}
	return slices.DeleteFunc(roots, func(at float64) bool { return !(math.Abs(f(at)) < plane.Holds/4) }), flat
}

// survey samples a little more than a turn, and closely at the edges of the domain, where square roots make the function steep.
func (f scanner) survey() (all []sample) {
	const pitch = math.Pi / (samples + 0.5)
	for i := -samples - 1; i <= samples+1; i++ {
		next := f.sample(float64(i) * pitch)
		if len(all) > 0 && all[len(all)-1].defined() != next.defined() {
			inside, outside := all[len(all)-1], next
			if next.defined() {
				inside, outside = outside, inside
			}
			edge := f.bisect(inside, outside, sample.defined)
			for share := 0.5; share > 1e-3; share /= 4 {
				all = append(all, f.sample(edge+share*(inside.at-edge)))
			}
			all = append(all, f.sample(edge))
		}
		all = append(all, next)
	}
	slices.SortStableFunc(all, func(a, b sample) int { return int(math.Copysign(1, a.at-b.at)) })
	return all
}

// bisect returns the last place, from a toward b, where a condition that holds at a does so.
func (f scanner) bisect(a, b sample, condition func(sample) bool) float64 {
	for range 48 {
		if mid := f.sample((a.at + b.at) / 2); condition(mid) {
			a = mid
		} else {
			b = mid
		}
	}
	return a.at
}

func (f scanner) crossing(a, b sample) float64 {
	return f.bisect(a, b, func(s sample) bool { return s.value*a.value > 0 })
}

// dip looks between two samples of one sign for a pair of close roots, or a double one.
func (f scanner) dip(a, b sample) []float64 {
	low, high := a.at, b.at
	for range 40 {
		left, right := f.sample(low+(high-low)*0.4), f.sample(low+(high-low)*0.6)
		if math.Abs(left.value) > math.Abs(right.value) && left.value*a.value > 0 || right.value*a.value < 0 {
			low, left = left.at, right
		} else {
			high = right.at
		}
		if left.value*a.value < -plane.Noise*math.Abs(a.value) {
			return []float64{f.crossing(a, left), f.crossing(b, left)}
		}
	}
	return []float64{(low + high) / 2}
}
