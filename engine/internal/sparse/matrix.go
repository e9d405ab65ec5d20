// Package sparse holds the linear algebra that gonum lacks: a rank-revealing
// sparse LU, least-norm solutions built on it, and exact elimination modulo a prime.
package sparse

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Pattern says where a matrix has entries: row i has the columns
// Index[Start[i]:Start[i+1]], each at most once.
type Pattern struct {
	Cols  int
	Start []int32
	Index []int32
}

// Rows is the number of rows.
func (p *Pattern) Rows() int { return len(p.Start) - 1 }

// Columns returns the columns of row i.
func (p *Pattern) Columns(i int) []int32 { return p.Index[p.Start[i]:p.Start[i+1]] }

// Equal reports whether two patterns are the same.
func (p *Pattern) Equal(q *Pattern) bool {
	return p.Cols == q.Cols && slices.Equal(p.Start, q.Start) && slices.Equal(p.Index, q.Index)
}

// Transposed returns the pattern that lists the rows of each column.
func (p *Pattern) Transposed() *Pattern {
	start, rows := make([]int32, p.Cols+2), make([]int32, len(p.Index))
	for _, c := range p.Index {
		start[c+2]++
	}
	for c := range p.Cols {
		start[c+2] += start[c+1]
	}
	for i := range p.Rows() {
		for _, c := range p.Columns(i) {
			rows[start[c+1]] = int32(i)
			start[c+1]++
		}
	}
	return &Pattern{p.Rows(), start[:p.Cols+1], rows}
}

// Matrix is a pattern with values. An entry may be zero.
type Matrix struct {
	*Pattern
	Value []float64
}

// Dot is the product of row i and x.
func (m Matrix) Dot(i int, x []float64) (sum float64) {
	for at := m.Start[i]; at < m.Start[i+1]; at++ {
		sum += m.Value[at] * x[m.Index[at]]
	}
	return sum
}

// MaxAbs is the largest magnitude in v; infinite if v holds a NaN.
func MaxAbs(v []float64) (most float64) {
	for _, x := range v {
		if x = math.Abs(x); x > most {
			most = x
		} else if x != x {
			return math.Inf(1)
		}
	}
	return most
}

// Orthogonalise takes from v its parts along some orthonormal vectors.
func Orthogonalise[V ~[]float64](v V, basis []V) {
	for _, b := range basis {
		floats.AddScaled(v, -floats.Dot(v, b), b)
	}
}

// resize returns a slice of n items with arbitrary contents, reusing s if it can.
func resize[T any](s []T, n int) []T {
	if cap(s) < n {
		return make([]T, n, n+n/16)
	}
	return s[:n]
}

func zeroed[T any](s []T, n int) []T {
	s = resize(s, n)
	clear(s)
	return s
}

// grow makes room for n more items, doubling so that large pools are seldom copied.
func grow[T any](s []T, n int) []T {
	if cap(s)-len(s) >= n {
		return s
	}
	return append(make([]T, 0, max(2*len(s), len(s)+n)), s...)
}
