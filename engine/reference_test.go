package engine_test

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch"
)

// This file is a plain dense solver and rank, written from the format alone and
// sharing nothing with the engine, which must agree with it.

// errorsOf gives a constraint's equations on a figure, each as a length; an angle counts at radius size.
func errorsOf(s *sketch.Sketch, c sketch.Constraint, size float64) []float64 {
	on := c.On
	parts := func(v r3.Vec) []float64 { return []float64{v.X, v.Y, v.Z}[:s.Space()] }
	span := func(refs []sketch.Ref) (r3.Vec, r3.Vec) {
		if len(refs) == 1 {
			return s.Ends3(refs[0])
		}
		return s.At3(refs[0]), s.At3(refs[1])
	}
	along := func(line sketch.Ref) r3.Vec {
		a, b := s.Ends3(line)
		return r3.Unit(r3.Sub(b, a))
	}
	square := func(v r3.Vec) []float64 {
		if s.Space() == 2 {
			return []float64{v.Z}
		}
		return parts(v)
	}
	off := func(p r3.Vec, line sketch.Ref) []float64 {
		a, _ := s.Ends3(line)
		return square(r3.Cross(along(line), r3.Sub(p, a)))
	}
	switch c.Kind {
	case sketch.Coincident:
		return parts(r3.Sub(span(on)))
	case sketch.Concentric:
		return parts(r3.Sub(s.At3(s.Entity(on[0]).Center), s.At3(s.Entity(on[1]).Center)))
	case sketch.Fix:
		return parts(r3.Sub(s.At3(on[0]), *c.At))
	case sketch.Horizontal:
		return []float64{r3.Sub(span(on)).Y}
	case sketch.Vertical:
		return []float64{r3.Sub(span(on)).X}
	case sketch.On:
		if s.Shape(on[1]) == sketch.Line {
			return off(s.At3(on[0]), on[1])
		}
		center, radius := s.Round(on[1])
		return []float64{r2.Norm(r2.Sub(s.At(on[0]), center)) - radius}
	case sketch.Midpoint:
		return parts(r3.Sub(s.At3(on[0]), r3.Scale(0.5, r3.Add(span(on[1:])))))
	case sketch.Parallel:
		return square(r3.Scale(size, r3.Cross(along(on[0]), along(on[1]))))
	case sketch.Perpendicular:
		return []float64{size * r3.Dot(along(on[0]), along(on[1]))}
	case sketch.Collinear:
		a, b := s.Ends3(on[1])
		return append(off(a, on[0]), off(b, on[0])...)
	case sketch.Equal:
		if s.Shape(on[0]).Round() {
			return []float64{radiusOf(s, on[0]) - radiusOf(s, on[1])}
		}
		return []float64{s.Length(on[0]) - s.Length(on[1])}
	case sketch.Tangent:
		return []float64{s.Measure(sketch.Constraint{Kind: sketch.Gap, On: on})}
	case sketch.Symmetric:
		return append(off(r3.Scale(0.5, r3.Add(span(on[:2]))), on[2]), r3.Dot(r3.Sub(span(on[:2])), along(on[2])))
	case sketch.Angle:
		return []float64{size * (s.Measure(c) - s.Target(c)) * math.Pi / 180}
	}
	return []float64{s.Measure(c) - s.Target(c)}
}

func radiusOf(s *sketch.Sketch, round sketch.Ref) float64 {
	_, radius := s.Round(round)
	return radius
}

// allErrors leaves out equations, and the constraints given.
func allErrors(s *sketch.Sketch, size float64, except ...sketch.Key) []float64 {
	var all []float64
	for r, e := range s.Entities() {
		if e.Shape == sketch.Arc {
			all = append(all, r2.Norm(r2.Sub(s.At(e.End), s.At(e.Center)))-radiusOf(s, r))
		}
	}
	for k, c := range s.Constraints() {
		if !c.Reference && c.Kind != sketch.Equation && !slices.Contains(except, k) {
			all = append(all, errorsOf(s, c, size)...)
		}
	}
	return all
}

// worstError is the largest error as a share of size.
func worstError(s *sketch.Sketch, size float64, except ...sketch.Key) (worst float64) {
	for _, e := range allErrors(s, size, except...) {
		worst = math.Max(worst, math.Abs(e)/size)
	}
	return worst
}

// denseModel sees a sketch without tangencies or variables as a function of one vector.
type denseModel struct {
	*sketch.Sketch
	size float64
}

func (m denseModel) vector() []float64 {
	var x []float64
	for _, p := range ofShape(m.Sketch, sketch.Point) {
		x = append(x, []float64{m.At3(p).X, m.At3(p).Y, m.At3(p).Z}[:m.Space()]...)
	}
	for _, circle := range ofShape(m.Sketch, sketch.Circle) {
		x = append(x, m.Scalar(circle))
	}
	return x
}

func (m denseModel) at(x []float64) *sketch.Sketch {
	return after(m.Sketch, func(d *sketch.Draft) {
		for _, p := range ofShape(m.Sketch, sketch.Point) {
			d.Move3(p, r3.Vec{X: x[0], Y: x[1], Z: x[m.Space()-1]})
			x = x[m.Space():]
		}
		for i, circle := range ofShape(m.Sketch, sketch.Circle) {
			d.SetScalar(circle, x[i])
		}
	})
}

func (m denseModel) factorise(x []float64) *mat.SVD {
	jacobian := mat.NewDense(len(allErrors(m.Sketch, m.size)), len(x), nil)
	fd.Jacobian(jacobian, func(y, x []float64) { copy(y, allErrors(m.at(x), m.size)) }, x, &fd.JacobianSettings{Formula: fd.Central, Step: 1e-6 * m.size})
	var svd mat.SVD
	svd.Factorize(jacobian, mat.SVDThin)
	return &svd
}

// denseDOF is the unknowns less the rank at the figure, which must be generic.
func denseDOF(s *sketch.Sketch) int {
	m := denseModel{s, s.Size()}
	return len(m.vector()) - m.factorise(m.vector()).Rank(1e-8)
}

// denseSolve is Newton's method with the pseudo-inverse.
func denseSolve(s *sketch.Sketch) *sketch.Sketch {
	m := denseModel{s, s.Size()}
	x := mat.NewVecDense(len(m.vector()), m.vector())
	for range 8 {
		var step mat.VecDense
		errors, svd := allErrors(m.at(x.RawVector().Data), m.size), m.factorise(x.RawVector().Data)
		svd.SolveVecTo(&step, mat.NewVecDense(len(errors), errors), svd.Rank(1e-8))
		x.SubVec(x, &step)
	}
	return m.at(x.RawVector().Data)
}
