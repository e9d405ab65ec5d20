package sparse

import "slices"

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
	const zero = 1e-30 // far below any damping: no rank is decided here
	s.LU.Update(s.matrix, Selection{Tolerance: zero, Symmetric: true})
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
