// Package gram solves for lengths and angles without coordinates, by the method
// of Moinet et al.
//
// A figure is the Gram matrix G of its edge vectors. With C the incidence matrix
// of edges and vertices, moving the vertices by X times the edge vectors turns G
// into (I+CX) G (I+CX)ᵀ. Each step linearises the specifications in X and takes
// the X of least norm. The rank of G cannot rise, so the figure stays in its space.
package gram

import (
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// ErrNotMet is the error when the iteration ends with specifications unmet.
var ErrNotMet = errors.New("the Gram iteration found no figure with these values")

const (
	maxSteps  = 200
	tolerance = 1e-13
	// accepted is the error that will do once rounding stops further progress.
	accepted = 1e-10
	// maxChange bounds a step's relative change, which keeps the figure on its branch.
	maxChange = 0.25
	// negligible is the relative eigenvalue below which equations count as dependent.
	negligible = 1e-13
)

// Edge is a vector from one vertex to another.
type Edge struct{ From, To int }

// Spec asks for the length of edge A if B is the same edge, and otherwise for the cosine between them.
type Spec struct {
	A, B  int
	Value float64
}

// Problem is a skeleton with its specifications.
type Problem struct {
	Vertices *mat.Dense // a row of coordinates for each: the starting figure
	Fixed    []bool     // by vertex
	Edges    []Edge     // none may have zero length
	Specs    []Spec
}

// Solve moves p.Vertices until the specifications hold. Coordinates only follow
// the steps: they are read once, for the first Gram matrix.
func Solve(ctx context.Context, p Problem) error {
	const stalled = 1e-9 // the relative gain of a step that gets nowhere
	if len(p.Specs) == 0 {
		return nil
	}
	all, movable := p.incidence()
	var vectors, g mat.Dense
	vectors.Mul(all, p.Vertices)
	g.Mul(&vectors, vectors.T())
	previous := math.Inf(1)
	for range maxSteps {
		if err := ctx.Err(); err != nil {
			return err
		}
		rows, gaps := linearise(&g, p.Specs)
		worst := floats.Norm(gaps, math.Inf(1))
		if worst < tolerance || worst < accepted && worst > previous/2 {
			return nil
		}
		if floats.HasNaN(gaps) || math.IsInf(worst, 0) || math.Abs(worst-previous) < stalled*worst {
			break
		}
		previous = worst
		floats.Scale(min(1, maxChange/worst), gaps)
		x, solved := leastNorm(rows, gaps, movable, &g)
		if !solved {
			break
		}
		var t, half, moves mat.Dense
		t.Mul(movable, x)
		for i := range p.Edges {
			t.Set(i, i, t.At(i, i)+1)
		}
		half.Mul(&t, &g)
		g.Mul(&half, t.T())
		moves.Mul(x, &vectors)
		p.Vertices.Add(p.Vertices, &moves)
		vectors.Mul(all, p.Vertices)
	}
	return ErrNotMet
}

// incidence returns C, and C without the entries of fixed vertices.
func (p Problem) incidence() (all, movable *mat.Dense) {
	all = mat.NewDense(len(p.Edges), len(p.Fixed), nil)
	for i, e := range p.Edges {
		all.Set(i, e.From, -1)
		all.Set(i, e.To, 1)
	}
	movable = mat.DenseCopyOf(all)
	for vertex, fixed := range p.Fixed {
		if fixed {
			movable.SetCol(vertex, make([]float64, len(p.Edges)))
		}
	}
	return all, movable
}

// entry is a weight on the entry (moved, along) of CXG: the change of one edge vector, dotted with another.
type entry struct {
	moved, along int
	weight       float64
}

// linearise returns each specification's first-order change and its gap, both without a unit.
func linearise(g *mat.Dense, specs []Spec) (rows [][]entry, gaps []float64) {
	for _, s := range specs {
		aa, bb := g.At(s.A, s.A), g.At(s.B, s.B)
		if s.A == s.B {
			rows = append(rows, []entry{{s.A, s.A, 1 / (math.Sqrt(aa) * s.Value)}})
			gaps = append(gaps, 1-math.Sqrt(aa)/s.Value)
			continue
		}
		product := math.Sqrt(aa * bb)
		cos := g.At(s.A, s.B) / product
		rows = append(rows, []entry{{s.A, s.B, 1 / product}, {s.B, s.A, 1 / product}, {s.A, s.A, -cos / aa}, {s.B, s.B, -cos / bb}})
		gaps = append(gaps, s.Value-cos)
	}
	return rows, gaps
}

// leastNorm returns X = pinv(A) b as Aᵀ pinv(AAᵀ) b. A has a column for every entry
// of X and is never formed: a term's row is a row of C times a row of G.
func leastNorm(rows [][]entry, gaps []float64, c, g *mat.Dense) (x *mat.Dense, solved bool) {
	var cc, gg mat.Dense
	cc.Mul(c, c.T())
	gg.Mul(g, g)
	normal := mat.NewSymDense(len(rows), nil)
	for i, row := range rows {
		for j, other := range rows[:i+1] {
			sum := 0.0
			for _, s := range row {
				for _, t := range other {
					sum += s.weight * t.weight * cc.At(s.moved, t.moved) * gg.At(s.along, t.along)
				}
			}
			normal.SetSym(i, j, sum)
		}
	}
	var svd mat.SVD
	if !svd.Factorize(normal, mat.SVDThin) || svd.Rank(negligible) == 0 {
		return nil, false
	}
	var multipliers mat.VecDense
	svd.SolveVecTo(&multipliers, mat.NewVecDense(len(gaps), gaps), svd.Rank(negligible))
	edges, _ := g.Dims()
	weights := mat.NewDense(edges, edges, nil)
	for i, row := range rows {
		for _, t := range row {
			weights.Set(t.moved, t.along, weights.At(t.moved, t.along)+t.weight*multipliers.AtVec(i))
		}
	}
	x = new(mat.Dense)
	x.Product(c.T(), weights, g)
	return x, true
}
