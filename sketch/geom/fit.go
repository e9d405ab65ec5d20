package geom

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
)

// Ending is how a spline through points behaves at an end.
type Ending uint8

// The endings.
const (
	// RunOut makes the last span a parabola, which leaves the curvature at the end free to be constrained.
	RunOut Ending = iota
	// Natural has no curvature at the end.
	Natural
	// Handled takes one more point: the next control point of the last span as a Bézier curve.
	Handled
)

// fit finds the velocities at the points that make a cubic spline's curvature continuous.
// They solve a symmetric tridiagonal system, with two corners more if the spline is closed.
type fit struct {
	params   []float64
	sources  []source  // of the right-hand side
	pivots   []float64 // of its LDLᵀ factors
	lower    []float64
	corner   float64
	response []r2.Vec // in X, the solution for the corners, which Sherman and Morrison's formula takes out
}

// source adds a multiple of the vector between two points to a row.
type source struct {
	row, from, to int
	times         float64
}

// FitBasis is that of the cubic spline through so many points, at these parameters: one for each, and one
// more for the return of a closed spline. Nil ones are even. The points of handled endings follow the others.
func FitBasis(points int, params []float64, closed bool, endings [2]Ending) *Basis {
	f, spans := &fit{params: slices.Clone(params), pivots: make([]float64, points), lower: make([]float64, points)}, points-1
	if closed {
		spans++
	} else if points == 2 && endings == [2]Ending{} {
		endings[0] = Natural // any parabola would do
	}
	if params == nil {
		f.params = even(spans + 1)
	}
	normalise(f.params, f.params[0], f.params[spans])
	b := &Basis{degree: 3, closed: closed, points: points, fit: f, knots: []float64{0, 0}}
	for _, t := range f.params {
		b.knots = append(b.knots, t, t)
	}
	b.knots = append(b.knots, 1, 1)
	for i := range spans {
		next, over := (i+1)%points, 1/f.step(i)
		f.pivots[i], f.pivots[next], f.lower[i] = f.pivots[i]+2*over, f.pivots[next]+2*over, over
		f.sources = append(f.sources, source{i, i, next, 3 * over * over}, source{next, i, next, 3 * over * over})
	}
	for end := 0; end < 2 && !closed; end++ {
		if f.end(end, endings, b.points); endings[end] == Handled {
			b.points++
		}
	}
	f.factorise(closed)
	return b
}

func (f *fit) step(span int) float64 { return f.params[span+1] - f.params[span] }

// end rewrites the row of the first or the last point, which stands as for a natural ending.
func (f *fit) end(end int, endings [2]Ending, handle int) {
	last := len(f.pivots) - 1
	row, span, neighbour := end*last, end*(last-1), 1+end*(last-2)
	over := 1 / f.step(span)
	switch endings[end] {
	case RunOut:
		f.pivots[row], f.sources = over, append(f.sources, source{row, span, span + 1, -over * over})
	case Handled:
		velocity := 3 * over * float64(1-2*end)
		f.sources = slices.DeleteFunc(f.sources, func(s source) bool { return s.row == row })
		f.pivots[row], f.lower[span], f.sources = 1, 0, append(f.sources, source{row, row, handle, velocity})
		if last > 1 || endings[1-end] != Handled {
			f.sources = append(f.sources, source{neighbour, row, handle, -over * velocity})
		}
	}
}

func (f *fit) factorise(closed bool) {
	last := len(f.pivots) - 1
	if closed {
		f.corner = f.lower[last]
		f.pivots[0], f.pivots[last] = f.pivots[0]-f.corner, f.pivots[last]-f.corner
	}
	for i := range last {
		coupling := f.lower[i]
		f.lower[i] = coupling / f.pivots[i]
		f.pivots[i+1] -= coupling * f.lower[i]
	}
	if closed {
		response := make([]r2.Vec, last+1)
		response[0].X, response[last].X = 1, 1
		f.solve(response)
		f.response = response
	}
}

// solve replaces a right-hand side by its solution.
func (f *fit) solve(v []r2.Vec) {
	last := len(v) - 1
	for i := range last {
		v[i+1] = flush(Along(v[i+1], v[i], -f.lower[i]))
	}
	v[last] = r2.Scale(1/f.pivots[last], v[last])
	for i := last - 1; i >= 0; i-- {
		v[i] = flush(Along(r2.Scale(1/f.pivots[i], v[i]), v[i+1], -f.lower[i]))
	}
	if f.response != nil {
		share := r2.Scale(f.corner/(1+f.corner*(f.response[0].X+f.response[last].X)), r2.Add(v[0], v[last]))
		for i := range v {
			v[i] = Along(v[i], share, -f.response[i].X)
		}
	}
}

// flush drops what has died away along a long spline, before it becomes a denormal number and slows every sum.
func flush(v r2.Vec) r2.Vec {
	if math.Abs(v.X)+math.Abs(v.Y) < Vanishing {
		return r2.Vec{}
	}
	return v
}

// place fills in the control points: the two ends, and two for each span.
func (f *fit) place(control, points []r2.Vec) {
	count := len(f.pivots)
	velocities := make([]r2.Vec, count)
	for _, s := range f.sources {
		velocities[s.row] = Along(velocities[s.row], r2.Sub(points[s.to], points[s.from]), s.times)
	}
	f.solve(velocities)
	spans := len(f.params) - 1
	control[0], control[2*spans+1] = points[0], points[spans%count]
	for i := range spans {
		next, third := (i+1)%count, f.step(i)/3
		control[2*i+1], control[2*i+2] = Along(points[i], velocities[i], third), Along(points[next], velocities[next], -third)
	}
}

// gather is the transpose of place.
func (f *fit) gather(byPoint, byControl []r2.Vec) {
	count, spans := len(f.pivots), len(f.params)-1
	byVelocity := make([]r2.Vec, count)
	byPoint[0] = byControl[0]
	byPoint[spans%count] = r2.Add(byPoint[spans%count], byControl[2*spans+1])
	for i := range spans {
		next, third, leaving, arriving := i+1, f.step(i)/3, byControl[2*i+1], byControl[2*i+2]
		if next == count {
			next = 0
		}
		byPoint[i], byVelocity[i] = r2.Add(byPoint[i], leaving), Along(byVelocity[i], leaving, third)
		byPoint[next], byVelocity[next] = r2.Add(byPoint[next], arriving), Along(byVelocity[next], arriving, -third)
	}
	f.solve(byVelocity)
	for _, s := range f.sources {
		byPoint[s.to] = Along(byPoint[s.to], byVelocity[s.row], s.times)
		byPoint[s.from] = Along(byPoint[s.from], byVelocity[s.row], -s.times)
	}
}

// Spacing returns parameters for a spline through points, which step by a power of the distances between
// them. With a half, the spline makes no loop where near and far points alternate; one suits an even spacing best.
func Spacing(points []r2.Vec, closed bool, power float64) []float64 {
	const leastShare = 1e-6 // of the whole, for points in one place
	if closed {
		points = append(slices.Clip(points), points[0])
	}
	params, total := make([]float64, len(points)), 0.0
	for i := 1; i < len(points); i++ {
		params[i] = math.Pow(Distance(points[i-1], points[i]), power)
		total += params[i]
	}
	for i := 1; i < len(points); i++ {
		params[i] = params[i-1] + max(params[i]/max(total, Vanishing), leastShare)
	}
	return params
}
