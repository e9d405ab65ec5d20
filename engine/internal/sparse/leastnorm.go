package sparse

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// maxDenseKernel is the largest kernel that is kept as a dense orthonormal basis.
const maxDenseKernel = 16

// method is a way to project on the kernel.
type method uint8

const (
	unchosen    method = iota
	byBasis            // a few motions
	byIteration        // more, in a large and mostly rigid figure, whose conditioning must not be squared
	bySaddle           // many, or a small figure
)

// Solver finds least-norm solutions and projects on the kernel. The zero Solver is ready for [Solver.Update].
type Solver struct {
	LU
	// Rough gives up least norm for speed: columns without a pivot stay as they are.
	Rough bool
	// Slack, if not zero, is the share by which an iterated projection may miss the nearest vector
	// of the kernel. It suits a path of many poses, along which a preconditioner pays.
	Slack float64
	// Spent adds up about how many nanoseconds the projections and least-norm solutions have taken.
	Spent int

	matrix Matrix
	method method
	basis  []float64
	saddle Saddle
	// stalled is the pattern on which iterating did not converge.
	stalled   *Pattern
	dependent []bool

	along, rest, image  []float64 // by column
	gradient, direction []float64 // by free column
	scaled              []float64 // the gradient, preconditioned
	preconditioner      preconditioner
}

// Update factorises m. The Solver keeps no reference to its values.
func (s *Solver) Update(m Matrix, rows Selection) {
	s.LU.Update(m, rows)
	s.method = unchosen
	if s.Nullity() > maxDenseKernel {
		s.matrix = Matrix{m.Pattern, append(s.matrix.Value[:0], m.Value...)}
	}
}

func (s *Solver) choose(cols int) {
	const minIterated = 500
	switch {
	case s.method != unchosen:
	case s.Nullity() <= maxDenseKernel:
		s.useBasis(cols)
	case cols >= minIterated && s.Nullity() <= cols/8 && s.stalled != s.matrix.Pattern:
		s.method = byIteration
	default:
		s.useSaddle()
	}
}

func (s *Solver) useBasis(cols int) {
	s.method, s.basis = byBasis, resize(s.basis, cols*s.Nullity())
	for i := range s.Nullity() {
		v := s.basis[i*cols : (i+1)*cols]
		s.Kernel(v, i)
		// Twice, because a basis read off the factors can be nearly parallel.
		for range min(i, 2) {
			s.removeBasis(v, i)
		}
		floats.Scale(1/math.Sqrt(floats.Dot(v, v)), v)
	}
}

func (s *Solver) removeBasis(x []float64, vectors int) {
	for i := range vectors {
		v := s.basis[i*len(x) : (i+1)*len(x)]
		floats.AddScaled(x, -floats.Dot(x, v), v)
	}
}

func (s *Solver) useSaddle() {
	s.method, s.dependent, s.saddle.Stop = bySaddle, resize(s.dependent, s.matrix.Rows()), s.Stop
	for i := range s.dependent {
		s.dependent[i] = true
	}
	for _, i := range s.Independent() {
		s.dependent[i] = false
	}
	s.saddle.Update(s.matrix, s.dependent, 0)
	s.Spent += s.saddle.Effort()
}

// iterate fits v by a vector of the kernel, left in along, by conjugate gradients
// over the free columns. If that is slow it turns to the saddle, and reports false.
func (s *Solver) iterate(v []float64) bool {
	s.along, s.rest, s.image = zeroed(s.along, len(v)), append(s.rest[:0], v...), resize(s.image, len(v))
	s.gradient, s.direction = resize(s.gradient, s.Nullity()), zeroed(s.direction, s.Nullity())
	s.scaled = resize(s.scaled, s.Nullity())
	// Squared shares: of the fit, for a gradient and a gain that no longer matter; and of v, for
	// the rounding that is all that is left of a vector across the kernel, and which no iteration fits.
	const leastGradient, leastGain, rounding = 1e-22, 1e-26, 1e-28
	last, fitted, noise := 1.0, 0.0, rounding*floats.Dot(v, v)
	for i := range min(2*s.Nullity()+20, 500) {
		if s.renewPreconditioner(i) {
			clear(s.direction)
		}
		s.Spent += 2 * s.solveEffort()
		s.gather(s.gradient, s.rest)
		s.preconditioner.apply(s.scaled, s.gradient, s.free)
		size := floats.Dot(s.gradient, s.scaled)
		if size <= max(leastGradient, s.Slack*s.Slack)*fitted || size <= noise || s.stopped() {
			return true
		}
		floats.AddScaledTo(s.direction, s.scaled, size/last, s.direction)
		s.extend(s.image, s.direction)
		step := size / floats.Dot(s.image, s.image)
		floats.AddScaled(s.along, step, s.image)
		floats.AddScaled(s.rest, -step, s.image)
		if last, fitted = size, fitted+step*size; step*size <= leastGain*fitted {
			return true
		}
	}
	s.stalled = s.matrix.Pattern
	s.useSaddle()
	return false
}

// LeastNorm finds the shortest x with Ax = b on the independent rows.
func (s *Solver) LeastNorm(x, b []float64) {
	if s.Rough {
		s.Solve(x, b)
		return
	}
	if s.choose(len(x)); s.method != bySaddle {
		if s.Solve(x, b); s.method == byBasis {
			s.removeBasis(x, s.Nullity())
			return
		} else if s.iterate(x) {
			floats.Sub(x, s.along)
			return
		}
	}
	s.Spent += 2 * s.saddle.solveEffort()
	s.saddle.Solve(x, nil, b)
}

// Project replaces v by the nearest vector in the kernel.
func (s *Solver) Project(v []float64) {
	if s.Rough {
		clear(s.byStep)
		s.substitute(v)
		return
	}
	s.choose(len(v))
	switch {
	case s.method == byBasis:
		var along [maxDenseKernel]float64
		for i := range s.Nullity() {
			along[i] = floats.Dot(v, s.basis[i*len(v):(i+1)*len(v)])
		}
		clear(v)
		for i := range s.Nullity() {
			floats.AddScaled(v, along[i], s.basis[i*len(v):(i+1)*len(v)])
		}
	case s.method == byIteration && s.iterate(v):
		copy(v, s.along)
	default:
		s.Spent += 2 * s.saddle.solveEffort()
		s.saddle.Solve(v, v, nil)
	}
}
