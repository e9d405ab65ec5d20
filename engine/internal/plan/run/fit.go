package run

import (
	"math/cmplx"

	"strut/engine/internal/plan/plane"
)

// fit sums what is needed to compare some points p with their drawn places q.
type fit struct {
	weight, moves, squares float64    // of 1, |p − q|², and |p|² + |q|²
	p, q, pq               complex128 // of p, q, and conj(p)·q
}

func (f *fit) add(p, q complex128, weight float64) {
	f.weight, f.moves, f.squares = f.weight+weight, f.moves+weight*plane.Dot(p-q, p-q), f.squares+weight*(plane.Dot(p, p)+plane.Dot(q, q))
	f.p, f.q, f.pq = f.p+plane.Scaled(p, weight), f.q+plane.Scaled(q, weight), f.pq+plane.Scaled(cmplx.Conj(p)*q, weight)
}

func (f *fit) covariance() complex128 { return f.pq - plane.Scaled(cmplx.Conj(f.p)*f.q, 1/f.weight) }

// least is the sum of the squared moves after the displacement that makes it least. More points can only raise it.
func (f *fit) least() float64 {
	return f.squares - (plane.Dot(f.p, f.p)+plane.Dot(f.q, f.q))/f.weight - 2*plane.Length(f.covariance())
}

// align applies that displacement.
func (f *fit) align(p complex128) complex128 {
	return (p-plane.Scaled(f.p, 1/f.weight))*plane.Unit(f.covariance()) + plane.Scaled(f.q, 1/f.weight)
}
