package diagnose

import (
	"math"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/engine/internal/equations"
	"strut/engine/internal/solve"
	"strut/sketch"
)

// Axes are the directions of the three coordinates.
var Axes = [3]r3.Vec{{X: 1}, {Y: 1}, {Z: 1}}

// Displacements is the number of independent displacements of the plane, or of space.
func Displacements(space int) int { return space * (space + 1) / 2 }

// Rates is how fast a quantity changes under slides along X, Y and Z, and under turns about them.
type Rates [6]float64

// displacementsOf lists the places in Rates that apply.
func displacementsOf(space int) []int {
	if space == 2 {
		return []int{0, 1, 5}
	}
	return []int{0, 1, 2, 3, 4, 5}
}

// Displaces reports whether some displacement changes the quantity.
func (r Rates) Displaces(space int) bool {
	for _, i := range displacementsOf(space) {
		if math.Abs(r[i]) > Still {
			return true
		}
	}
	return false
}

// Frame is the centre of the turns, and the radius at which they have speed one, in the row groups of one Pose.
type Frame struct {
	Center r3.Vec
	Radius float64
	axis   []int8 // by column: which coordinate it is, or −1
}

// NewFrame returns a frame centred on the first point of a pose.
func NewFrame(system *equations.System, x equations.Pose) Frame {
	f := Frame{Radius: 1, axis: make([]int8, 0, system.Cols)}
	found := false
	for _, r := range system.Refs {
		if width := system.Width(r); width == 1 {
			f.axis = append(f.axis, -1)
		} else if width > 1 {
			if f.axis = append(f.axis, []int8{0, 1, 2}[:width]...); !found {
				f.Center, found = system.Point(x, system.At(r)), true
			}
		}
	}
	for len(f.axis) < system.Cols {
		f.axis = append(f.axis, -1)
	}
	return f
}

// Along gives the rates of the point p in one direction.
func (f Frame) Along(p, direction r3.Vec) Rates {
	moment := r3.Scale(1/f.Radius, r3.Cross(r3.Sub(p, f.Center), direction))
	return Rates{direction.X, direction.Y, direction.Z, moment.X, moment.Y, moment.Z}
}

// AddPoint adds the rates of each coordinate of p to a span.
func (f Frame) AddPoint(span *Span, p r3.Vec, space int) {
	for _, axis := range Axes[:space] {
		span.Add(f.Along(p, axis))
	}
}

// Rates gives the rates of one row, evaluated at x.
func (f Frame) Rates(v *equations.Values, x equations.Pose, row int) (sum Rates) {
	for at := v.Start[row]; at < v.Start[row+1]; at++ {
		if axis := f.axis[v.Index[at]]; axis >= 0 {
			for i, rate := range f.Along(v.Point(x, equations.Fixed+v.Index[at]-int32(axis)), Axes[axis]) {
				sum[i] += rate * v.Jacobian.Value[at]
			}
		}
	}
	return sum
}

// Span accumulates Rates as the triangular factor of their matrix, by Givens rotations.
type Span [6]Rates

// Add adds one row.
func (s *Span) Add(r Rates) {
	for i := range r {
		if math.Abs(r[i]) < solve.Tiny {
			continue
		}
		length := math.Sqrt(s[i][i]*s[i][i] + r[i]*r[i])
		cos, sin := s[i][i]/length, r[i]/length
		for j := i; j < len(r); j++ {
			s[i][j], r[j] = cos*s[i][j]+sin*r[j], cos*r[j]-sin*s[i][j]
		}
	}
}

// Resists reports whether some row changes under the displacement with these parts.
func (s *Span) Resists(displacement Rates) bool {
	for _, row := range s {
		sum := 0.0
		for i, rate := range row {
			sum += rate * displacement[i]
		}
		if math.Abs(sum) > 10*Still {
			return true
		}
	}
	return false
}

// Rank is the number of independent displacements that change some row.
func (s *Span) Rank(space int) (rank int) {
	places := displacementsOf(space)
	m := mat.NewDense(len(s), len(places), nil)
	m.Apply(func(i, j int, _ float64) float64 { return s[i][places[j]] }, m)
	var svd mat.SVD
	if svd.Factorize(m, mat.SVDNone) {
		for _, value := range svd.Values(nil) {
			if value > 10*Still {
				rank++
			}
		}
	}
	return rank
}

// Placement counts the displacements that move a whole sketch and change no constraint.
type Placement struct {
	// Center and Radius are the Frame for all pieces, in document units.
	Center          r3.Vec
	Radius          float64
	moved, resisted Span
}

// Add adds a piece, evaluated at its witness.
func (p *Placement) Add(v *equations.Values, witness equations.Pose) {
	frame := NewFrame(v.System, witness)
	frame.Center, frame.Radius = r3.Scale(1/v.Scale, p.Center), p.Radius/v.Scale
	for _, r := range v.Refs {
		if v.Sketch.Shape(r) == sketch.Point {
			frame.AddPoint(&p.moved, v.Point(witness, v.At(r)), v.Space)
		}
	}
	for i := range v.Row {
		p.resisted.Add(frame.Rates(v, witness, i))
	}
}

// Count is the number of such displacements.
func (p *Placement) Count(space int) int { return max(0, p.moved.Rank(space)-p.resisted.Rank(space)) }
