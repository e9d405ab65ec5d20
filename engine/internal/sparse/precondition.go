package sparse

import (
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack/lapack64"
)

// maxPreconditioned is the largest kernel whose dense Gram matrix costs less to factorise than to form.
const maxPreconditioned = 256

// preconditioner speeds up [Solver.iterate] by the Cholesky factor of the Gram matrix of the kernel's
// basis. That changes slowly along a path, so one factor serves many poses. It only steers the
// iteration, so neither its age nor its squared conditioning takes the result out of the kernel.
type preconditioner struct {
	free   []int32 // the columns whose basis it was made for; empty if there is no factor
	factor blas64.Triangular
	wasted int // iterations since then beyond those that a fresh factor needs
}

// apply writes to z the gradient divided by the Gram matrix, or the gradient itself if no factor fits.
func (p *preconditioner) apply(z, gradient []float64, free []int32) {
	if copy(z, gradient); slices.Equal(p.free, free) {
		v := blas64.Vector{N: len(z), Inc: 1, Data: z}
		blas64.Trsv(blas.Trans, p.factor, v)
		blas64.Trsv(blas.NoTrans, p.factor, v)
	}
}

// renewPreconditioner makes a new factor once the iterations wasted have cost as much as that does,
// and reports whether it did. It overwrites image.
func (s *Solver) renewPreconditioner(iteration int) bool {
	const (
		needed = 3     // iterations that even a recent factor takes
		shift  = 1e-12 // of the diagonal, so that rounding leaves the matrix definite
	)
	p, n := &s.preconditioner, s.Nullity()
	if s.Slack == 0 || n > maxPreconditioned {
		return false
	}
	if iteration >= needed {
		p.wasted++
	}
	if p.wasted < n && slices.Equal(p.free, s.free) {
		return false
	}
	gram := blas64.Symmetric{Uplo: blas.Upper, N: n, Stride: n, Data: resize(p.factor.Data, n*n)}
	for i := range n {
		s.Kernel(s.image, i)
		s.gather(gram.Data[i*n:(i+1)*n], s.image)
		gram.Data[i*n+i] *= 1 + shift
	}
	s.Spent += 2 * n * s.solveEffort()
	factor, definite := lapack64.Potrf(gram)
	if !definite {
		clear(factor.Data)
		for i := range n {
			factor.Data[i*n+i] = 1
		}
	}
	p.free, p.factor, p.wasted = append(p.free[:0], s.free...), factor, 0
	return true
}

// solveEffort is about how many nanoseconds one pass through the upper factor takes.
func (f *LU) solveEffort() int { return len(f.upper.index) + 6*f.rank }
