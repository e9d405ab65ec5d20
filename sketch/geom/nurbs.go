package geom

import (
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/spatial/r2"
)

// NURBS is an open spline as files give it, with as many knots as control points and degree together, and one.
type NURBS struct {
	Degree  int
	Knots   []float64
	Control []r2.Vec
	Weights []float64 // nil if all are one
}

// NURBS returns the same curve with the same parameters, clamped to its first and last control points.
func (s Spline) NURBS() NURBS {
	n := s.Unwrapped()
	if s.to <= 1+Rounding {
		return n.between(s.from, s.to)
	}
	// A part through the start of a closed spline is two parts, which share a control point.
	first, second := n.between(s.from, 1), n.between(0, s.to-1)
	share, last := (1-s.from)/(s.to-s.from), len(first.Control)-1
	for i := range first.Knots {
		first.Knots[i] *= share
	}
	first.Knots = first.Knots[:len(first.Knots)-1]
	for _, knot := range second.Knots[s.degree+1:] {
		first.Knots = append(first.Knots, 1-(1-knot)*(1-share))
	}
	if first.Control = append(first.Control, second.Control[1:]...); s.weights != nil {
		first.Weights = append(first.Weights[:last], second.Weights...)
	}
	return first
}

// between returns the part between two parameters, with its knots from 0 to 1.
func (n NURBS) between(from, to float64) NURBS {
	for _, t := range [...]*float64{&from, &to} {
		// A cut next to a knot would leave a span with no digits.
		if i := slices.IndexFunc(n.Knots, func(knot float64) bool { return math.Abs(knot-*t) < Rounding*(to-from) }); i >= 0 {
			*t = n.Knots[i]
		}
		for n.after(*t)-sort.SearchFloat64s(n.Knots, *t) < n.Degree {
			n, _ = n.Insert(*t)
		}
	}
	first, last := n.after(from)-1-n.Degree, sort.SearchFloat64s(n.Knots, to)-1
	part := NURBS{n.Degree, slices.Clone(n.Knots[first : last+n.Degree+2]), slices.Clone(n.Control[first : last+1]), nil}
	if part.Knots[0], part.Knots[len(part.Knots)-1] = from, to; n.Weights != nil {
		part.Weights = slices.Clone(n.Weights[first : last+1])
	}
	normalise(part.Knots, from, to)
	return part
}

// after is the index of the first knot above t.
func (n NURBS) after(t float64) int {
	return sort.Search(len(n.Knots), func(i int) bool { return n.Knots[i] > t })
}

// Insert returns the same curve with one more knot and control point, by Boehm's
// method. The Degree control points from first on take the place of one fewer.
func (n NURBS) Insert(t float64) (_ NURBS, first int) {
	span := min(n.after(t), len(n.Control)) - 1
	first = span - n.Degree + 1
	weight := func(i int) float64 {
		if n.Weights == nil {
			return 1
		}
		return n.Weights[i]
	}
	control, weights := make([]r2.Vec, n.Degree), make([]float64, n.Degree)
	for j := range control {
		i := first + j
		share := (t - n.Knots[i]) / (n.Knots[i+n.Degree] - n.Knots[i])
		weights[j] = weight(i-1) + share*(weight(i)-weight(i-1))
		control[j] = Along(n.Control[i-1], r2.Sub(n.Control[i], n.Control[i-1]), share*weight(i)/weights[j])
	}
	finer := NURBS{n.Degree, slices.Concat(n.Knots[:span+1], []float64{t}, n.Knots[span+1:]), slices.Concat(n.Control[:first], control, n.Control[span:]), nil}
	if n.Weights != nil {
		finer.Weights = slices.Concat(n.Weights[:first], weights, n.Weights[span:])
	}
	return finer, first
}

// Unwrapped returns the whole spline as it is, with the control points that a closed one uses twice written out.
func (s Spline) Unwrapped() NURBS {
	return NURBS{s.degree, slices.Clone(s.knots), slices.Clone(s.control), slices.Clone(s.weights)}
}
