package geom

import (
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/spatial/r2"
)

// MaxDegree is the highest degree of a spline, as in the common CAD kernels.
const MaxDegree = 25

// Basis is how a spline follows its points, which it does linearly. It is immutable.
type Basis struct {
	degree  int
	knots   []float64 // scaled so that the curve runs from 0 to 1
	weights []float64 // by control point; nil if all are alike
	closed  bool
	points  int
	fit     *fit // of a spline through its points
}

// ControlBasis is that of a B-spline on so many control points. An open one has points+degree+1 knots.
// A closed one uses its first points again, and has the points+1 knots of one period. Nil knots are even,
// and clamp an open spline to its first and last points. The arguments must be valid.
func ControlBasis(points, degree int, knots, weights []float64, closed bool) *Basis {
	b := &Basis{degree: degree, knots: slices.Clone(knots), closed: closed, points: points}
	if closed {
		if knots == nil {
			knots = even(points + 1)
		}
		b.knots = make([]float64, points+2*degree+1)
		for i := range b.knots {
			turns := math.Floor(float64(i-degree) / float64(points))
			b.knots[i] = knots[i-degree-int(turns)*points] + turns*(knots[points]-knots[0])
		}
	} else if knots == nil {
		b.knots = slices.Concat(make([]float64, degree), even(points-degree+1), slices.Repeat([]float64{float64(points - degree)}, degree))
	}
	normalise(b.knots, b.knots[degree], b.knots[b.Controls()])
	for i := 0; i < b.Controls() && weights != nil; i++ {
		b.weights = append(b.weights, weights[i%points])
	}
	if weights != nil && slices.Min(weights) == slices.Max(weights) {
		b.weights = nil
	}
	return b
}

func even(count int) []float64 {
	knots := make([]float64, count)
	for i := range knots {
		knots[i] = float64(i)
	}
	return knots
}

func normalise(knots []float64, from, to float64) {
	for i := range knots {
		knots[i] = (knots[i] - from) / (to - from)
	}
}

// Controls is the number of control points that the curve is made of.
func (b *Basis) Controls() int { return len(b.knots) - b.degree - 1 }

// Clamped reports whether the curve runs from its first control point to its last.
func (b *Basis) Clamped() bool { return b.knots[1] == 0 && b.knots[len(b.knots)-2] == 1 }

// Knots returns them in the form that made the basis, scaled to the curve's parameter.
func (b *Basis) Knots() []float64 {
	switch {
	case b.fit != nil:
		return slices.Clone(b.fit.params)
	case b.closed:
		return slices.Clone(b.knots[b.degree : b.Controls()+1])
	}
	return slices.Clone(b.knots)
}

// wrap brings a parameter into the curve's range.
func (b *Basis) wrap(t float64) float64 {
	if b.closed && (t < 0 || t > 1) {
		return t - math.Floor(t)
	}
	return Clamp(t, 0, 1)
}

// span is the index of the last knot at or before t that starts a stretch of the curve.
func (b *Basis) span(t float64) int {
	inner := b.knots[b.degree+1 : b.Controls()]
	return b.degree + sort.Search(len(inner), func(i int) bool { return inner[i] > t || inner[i] >= 1 })
}

// shares is what each control point of a span adds to a [Jet].
type shares [MaxDegree + 1][3]float64

// sharesAt fills in those at t by the Cox–de Boor recursion, and returns the first control point that has one.
func (b *Basis) sharesAt(n *shares, t float64) (first int) {
	t = b.wrap(t)
	span := b.span(t)
	n[0] = [3]float64{1}
	for degree := 1; degree <= b.degree; degree++ {
		var carried [3]float64
		for i := range degree {
			low, high := b.knots[span+i+1-degree], b.knots[span+i+1]
			over := 1 / (high - low)
			value, slope, bend := n[i][0]*over, n[i][1]*over, n[i][2]*over
			n[i] = [3]float64{carried[0] + (high-t)*value, carried[1] + (high-t)*slope - value, carried[2] + (high-t)*bend - 2*slope}
			carried = [3]float64{(t - low) * value, (t-low)*slope + value, (t-low)*bend + 2*slope}
		}
		n[degree] = carried
	}
	if first = span - b.degree; b.weights != nil {
		n.weigh(b.weights[first : span+1])
	}
	return first
}

// weigh makes the shares rational, by the quotient rule.
func (n *shares) weigh(weights []float64) {
	var sum [3]float64
	for i, weight := range weights {
		for order := range sum {
			n[i][order] *= weight
			sum[order] += n[i][order]
		}
	}
	for i := range weights {
		n[i][0] /= sum[0]
		n[i][1] = (n[i][1] - n[i][0]*sum[1]) / sum[0]
		n[i][2] = (n[i][2] - 2*n[i][1]*sum[1] - n[i][0]*sum[2]) / sum[0]
	}
}

// Spline returns the curve on these points. It does not keep the slice.
func (b *Basis) Spline(points []r2.Vec) Spline {
	control := make([]r2.Vec, b.Controls())
	if b.fit != nil {
		b.fit.place(control, points)
	} else {
		for i := range control {
			control[i] = points[i%b.points]
		}
	}
	return Spline{net: &net{Basis: b, control: control}, to: 1, whole: true}
}

// Pull adds to a gradient by the control points that of the product of the [Jet] at t with another.
func (b *Basis) Pull(byControl []r2.Vec, t float64, times Jet) {
	var n shares
	first := b.sharesAt(&n, t)
	for i := range b.degree + 1 {
		for order, share := range n[i] {
			byControl[first+i] = Along(byControl[first+i], times[order], share)
		}
	}
}

// Gather turns a gradient by the control points into one by the spline's own points.
func (b *Basis) Gather(byPoint, byControl []r2.Vec) {
	if clear(byPoint); b.fit != nil {
		b.fit.gather(byPoint, byControl)
		return
	}
	for i, part := range byControl {
		byPoint[i%b.points] = r2.Add(byPoint[i%b.points], part)
	}
}
