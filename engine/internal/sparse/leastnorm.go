package sparse

import (
	"slices"

	"gonum.org/v1/gonum/floats"
)

// maxDenseKernel is the largest kernel kept as a dense orthonormal basis.
// Beyond it, a second sparse factorisation is cheaper.
const maxDenseKernel = 16

// Solver finds least-norm solutions and projects on the kernel. The zero Solver is ready for [Solver.Update].
type Solver struct {
	LU
	matrix   Matrix
	prepared bool
	basis    []float64
	saddle   Saddle
	inBasis  []bool
	rest     []float64
	step     []float64
}

// Update factorises m. The Solver keeps no reference to its values.
func (s *Solver) Update(m Matrix, rows Selection) {
	s.LU.Update(m, rows)
	s.prepared = false
	if s.Nullity() > maxDenseKernel {
		s.matrix = Matrix{m.Pattern, append(s.matrix.Value[:0], m.Value...)}
	}
}

func (s *Solver) prepare(cols int) {
	if s.prepared {
		return
	}
	s.prepared = true
	if s.Nullity() > maxDenseKernel {
		skip := resize(s.inBasis, s.matrix.Rows())
		for i := range skip {
			skip[i] = true
		}
		for _, i := range s.Independent() {
			skip[i] = false
		}
		s.inBasis, s.saddle.Stop = skip, s.Stop
		s.saddle.Update(s.matrix, skip, 0)
		return
	}
	s.basis = resize(s.basis, cols*s.Nullity())
	for i := range s.Nullity() {
		v := s.basis[i*cols : (i+1)*cols]
		s.Kernel(v, i)
		// Twice, because a basis read off the factors can be nearly parallel.
		for range min(i, 2) {
			s.removeKernel(v, i)
		}
		floats.Scale(1/floats.Norm(v, 2), v)
	}
}

func (s *Solver) removeKernel(x []float64, vectors int) {
	for i := range vectors {
		v := s.basis[i*len(x) : (i+1)*len(x)]
		floats.AddScaled(x, -floats.Dot(x, v), v)
	}
}

// LeastNorm finds the shortest x with Ax = b on the independent rows.
func (s *Solver) LeastNorm(x, b []float64) {
	s.prepare(len(x))
	if s.Nullity() <= maxDenseKernel {
		s.Solve(x, b)
		s.removeKernel(x, s.Nullity())
		return
	}
	s.saddle.Solve(x, nil, b)
	s.refine(x, b)
}

// refine meets the rows again through the plain factors, whose conditioning is not squared.
func (s *Solver) refine(x, b []float64) {
	s.rest, s.step = zeroed(s.rest, s.matrix.Rows()), resize(s.step, len(x))
	copy(s.rest, b)
	for _, i := range s.Independent() {
		s.rest[i] -= s.matrix.Dot(int(i), x)
	}
	s.Solve(s.step, s.rest)
	// A poorly chosen basis can magnify rounding instead; then x is the better answer.
	if MaxAbs(s.step) <= 1e-3*MaxAbs(x) {
		floats.Add(x, s.step)
	}
}

// Project replaces v by the nearest vector in the kernel.
func (s *Solver) Project(v []float64) {
	s.prepare(len(v))
	if s.Nullity() > maxDenseKernel {
		s.saddle.Solve(v, v, nil)
		return
	}
	var along [maxDenseKernel]float64
	for i := range s.Nullity() {
		along[i] = floats.Dot(v, s.basis[i*len(v):(i+1)*len(v)])
	}
	clear(v)
	for i := range s.Nullity() {
		floats.AddScaled(v, along[i], s.basis[i*len(v):(i+1)*len(v)])
	}
}

// Saddle factorises [I Aᵀ; A −μI], which gives damped least-squares steps
// without forming AAᵀ and without deciding on a rank.
type Saddle struct {
	LU
	source   *Pattern
	skip     []bool
	kept     []int32 // the rows of A
	matrix   Matrix
	mirror   []int32 // where each entry of A stands in Aᵀ
	rhs, sol []float64
}

// Update factorises the system for the rows of m not marked in skip, with damping μ.
func (s *Saddle) Update(m Matrix, skip []bool, damping float64) {
	if s.source != m.Pattern || !slices.Equal(s.skip, skip) {
		s.lay(m.Pattern, skip)
	}
	for k, i := range s.kept {
		to := s.matrix.Start[m.Cols+k]
		s.matrix.Value[to] = -damping
		for at := m.Start[i]; at < m.Start[i+1]; at++ {
			to++
			s.matrix.Value[to], s.matrix.Value[s.mirror[at]] = m.Value[at], m.Value[at]
		}
	}
	s.LU.Update(s.matrix, Selection{Tolerance: 1e-30})
}

func (s *Saddle) lay(p *Pattern, skip []bool) {
	s.source, s.skip, s.kept = p, append(s.skip[:0], skip...), s.kept[:0]
	start := make([]int32, p.Cols+1, p.Cols+p.Rows()+1)
	for i := range p.Rows() {
		if skip == nil || !skip[i] {
			s.kept, start = append(s.kept, int32(i)), append(start, p.Start[i+1]-p.Start[i])
			for _, c := range p.Columns(i) {
				start[c+1]++
			}
		}
	}
	size := len(start) - 1
	next := make([]int32, size)
	for i := range size {
		start[i+1] += start[i] + 1
		next[i] = start[i] + 1
	}
	s.matrix = Matrix{&Pattern{size, start, make([]int32, start[size])}, resize(s.matrix.Value, int(start[size]))}
	s.mirror, s.rhs, s.sol = resize(s.mirror, len(p.Index)), resize(s.rhs, size), resize(s.sol, size)
	for i := range size {
		s.matrix.Index[start[i]], s.matrix.Value[start[i]] = int32(i), 1
	}
	for k, i := range s.kept {
		copy(s.matrix.Index[next[p.Cols+k]:], p.Columns(int(i)))
		for at := p.Start[i]; at < p.Start[i+1]; at++ {
			c := p.Index[at]
			s.matrix.Index[next[c]], s.mirror[at] = int32(p.Cols+k), next[c]
			next[c]++
		}
	}
}

// Solve finds the x that minimises μ|x − near|² + |Ax − b|². A nil vector is zero.
func (s *Saddle) Solve(x, near, b []float64) {
	clear(s.rhs)
	copy(s.rhs, near)
	for k := 0; k < len(s.kept) && b != nil; k++ {
		s.rhs[len(x)+k] = b[s.kept[k]]
	}
	s.LU.Solve(s.sol, s.rhs)
	copy(x, s.sol)
}
