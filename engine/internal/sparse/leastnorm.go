package sparse

import "gonum.org/v1/gonum/floats"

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
	matrix   Matrix
	mirror   []int32 // where each entry of A stands in Aᵀ
	skip     []bool
	rhs, sol []float64
}

// Update factorises the system for the rows of m not marked in skip, with damping μ.
func (s *Saddle) Update(m Matrix, skip []bool, damping float64) {
	if s.source != m.Pattern {
		s.lay(m.Pattern)
	}
	copy(s.skip[m.Cols:], skip)
	clear(s.skip[m.Cols+len(skip):])
	for i := range m.Rows() {
		to := s.matrix.Start[m.Cols+i]
		s.matrix.Value[to] = -damping
		for at := m.Start[i]; at < m.Start[i+1]; at++ {
			value := m.Value[at]
			if s.skip[m.Cols+i] {
				value = 0
			}
			to++
			s.matrix.Value[to], s.matrix.Value[s.mirror[at]] = value, value
		}
	}
	s.LU.Update(s.matrix, Selection{Skip: s.skip, Tolerance: 1e-30})
}

func (s *Saddle) lay(p *Pattern) {
	size, entries := p.Cols+p.Rows(), p.Cols+p.Rows()+2*len(p.Index)
	laid := &Pattern{size, make([]int32, size+1), make([]int32, entries)}
	s.source, s.matrix = p, Matrix{laid, resize(s.matrix.Value, entries)}
	s.mirror, s.skip = resize(s.mirror, len(p.Index)), zeroed(s.skip, size)
	s.rhs, s.sol = resize(s.rhs, size), resize(s.sol, size)
	for _, c := range p.Index {
		laid.Start[c+1]++
	}
	for i := range p.Rows() {
		laid.Start[p.Cols+i+1] = p.Start[i+1] - p.Start[i]
	}
	next := make([]int32, size)
	for i := range size {
		laid.Start[i+1] += laid.Start[i] + 1
		laid.Index[laid.Start[i]], s.matrix.Value[laid.Start[i]], next[i] = int32(i), 1, laid.Start[i]+1
	}
	for i := range p.Rows() {
		copy(laid.Index[next[p.Cols+i]:], p.Columns(i))
		for at := p.Start[i]; at < p.Start[i+1]; at++ {
			c := p.Index[at]
			laid.Index[next[c]], s.mirror[at] = int32(p.Cols+i), next[c]
			next[c]++
		}
	}
}

// Solve finds the x that minimises μ|x − near|² + |Ax − b|². A nil vector is zero.
func (s *Saddle) Solve(x, near, b []float64) {
	clear(s.rhs)
	copy(s.rhs, near)
	copy(s.rhs[len(x):], b)
	s.LU.Solve(s.sol, s.rhs)
	copy(x, s.sol)
}
