package engine_test

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch"
	"strut/sketch/geom"
)

// This file is a plain dense solver and rank, written from the format alone and
// sharing nothing with the engine, which must agree with it.

// errorsOf gives a constraint's equations on a figure, each as a length; an angle counts at radius size.
func errorsOf(s *sketch.Sketch, c sketch.Constraint, size float64) []float64 {
	if errors, handled := curveErrors(s, c, size); handled {
		return errors
	}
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

// curveErrors is errorsOf for the relations of ellipses, splines, planes and whole curves, taken from their geometry.
func curveErrors(s *sketch.Sketch, c sketch.Constraint, size float64) (errors []float64, handled bool) {
	on := c.On
	shape := s.Shape(on[len(on)-1])
	measure := func(kind sketch.Kind, on ...sketch.Ref) float64 {
		return s.Measure(sketch.Constraint{Kind: kind, On: on})
	}
	kink := func() float64 {
		if _, sine, found := geom.Touch(s.Curve(on[0]), s.Curve(on[1])); found {
			return size * sine * sine // a touch is found only to the root of the gap
		}
		return size
	}
	switch {
	case c.Held != nil:
		for _, p := range s.FixedPoints(c) {
			errors = append(errors, r3.Norm(r3.Sub(s.At3(p), c.Held.Places[p])))
		}
		return append(errors, s.Scalar(on[0])-c.Held.Scalar), true
	case c.Kind == sketch.Midpoint && shape == sketch.Arc:
		off := r2.Sub(s.At(on[0]), s.Curve(on[1]).At(0.5))
		return []float64{off.X, off.Y}, true
	case c.Kind == sketch.On && shape.FreeForm():
		return []float64{geom.Gap(s.Curve(on[1]).Whole(), s.At(on[0]))}, true
	case c.Kind == sketch.On && shape == sketch.Plane:
		return []float64{measure(sketch.Distance, on...)}, true
	case c.Kind == sketch.Parallel && shape == sketch.Plane:
		return []float64{size * math.Sin(measure(sketch.Angle, on...)*geom.Degree)}, true
	case c.Kind == sketch.Perpendicular && shape == sketch.Plane:
		return []float64{size * math.Cos(measure(sketch.Angle, on...)*geom.Degree)}, true
	case c.Kind == sketch.Tangent && shape.FreeForm():
		return []float64{kink()}, true
	case c.Kind == sketch.Equal && shape == sketch.Ellipse:
		a, b := geom.Ordered(measure(sketch.MajorRadius, on[0]), s.Scalar(on[0]))
		u, v := geom.Ordered(measure(sketch.MajorRadius, on[1]), s.Scalar(on[1]))
		return []float64{a - u, b - v}, true
	case c.Kind == sketch.Curvature:
		first, second, least := s.Curve(on[0]), s.Curve(on[1]), math.Inf(1)
		for _, ends := range [][2]float64{{0, 0}, {0, 1}, {1, 0}, {1, 1}} {
			u, v := 2*ends[0]-1, 2*ends[1]-1
			least = min(least, geom.Distance(first.At(ends[0]), second.At(ends[1]))+
				size*r2.Norm(geom.Along(r2.Scale(u, geom.HeadingAt(first, ends[0])), geom.HeadingAt(second, ends[1]), v))+
				size*math.Abs(u*geom.Curvature(first, ends[0])+v*geom.Curvature(second, ends[1])))
		}
		return []float64{least}, true
	}
	return nil, false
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
		} else if e.Shape == sketch.Ellipse && e.Start != 0 {
			all = append(all, geom.Leftward(s.Curve(r).Whole(), s.At(e.Start)), geom.Leftward(s.Curve(r).Whole(), s.At(e.End)))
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
