package sparse

import (
	"math/rand/v2"
	"slices"
)

// Exact is Gaussian elimination modulo the prime, a row at a time. It needs no
// threshold. Rows are combined without division, because an inverse costs a
// hundred products.
type Exact struct {
	stepOf   []int32 // by column: one more than the step that eliminates it
	steps    []exactStep
	upper    []Entry[Residue] // by column
	lower    []Entry[Residue] // by step
	work     []Residue
	touched  []int32
	listed   []bool
	pending  stepHeap
	rank     int
	inverted int
	// Room for a dependency, by step.
	weight      []Residue
	queued      []bool
	combination Vector[Residue]
}

// exactStep says that upper = scale·row − Σ lower·(upper of that step), pivot included.
type exactStep struct {
	row, col              int32
	upperEnd, lowerEnd    int32
	pivot, scale, inverse Residue
}

// NewExact starts an elimination, with room for about so many rows.
func NewExact(cols, rows int) *Exact {
	return &Exact{
		stepOf: make([]int32, cols), work: make([]Residue, cols), listed: make([]bool, cols),
		steps: make([]exactStep, 1, rows+1), upper: make([]Entry[Residue], 0, 3*rows), lower: make([]Entry[Residue], 0, 2*rows),
	}
}

// Rank is the number of independent rows so far.
func (x *Exact) Rank() int { return x.rank }

func (x *Exact) upperOf(step int32) []Entry[Residue] {
	return x.upper[x.steps[step-1].upperEnd:x.steps[step].upperEnd]
}

func (x *Exact) lowerOf(step int32) []Entry[Residue] {
	return x.lower[x.steps[step-1].lowerEnd:x.steps[step].lowerEnd]
}

func (x *Exact) touch(c int32) {
	if !x.listed[c] {
		x.listed[c], x.touched = true, append(x.touched, c)
		if step := x.stepOf[c]; step != 0 {
			x.pending.push(step)
		}
	}
}

// Add eliminates a row, and reports whether it is independent of the earlier
// ones. The pivot is the preferred column if that can be; it is never one from limit on.
func (x *Exact) Add(row int32, cols []int32, values []Residue, preferred, limit int32) bool {
	// Beyond this many entries, rescaling a row at each step costs more than an inverse.
	const longRow = 24
	for j, c := range cols {
		if x.work[c] = values[j]; values[j] != 0 {
			x.touch(c)
		}
	}
	step, firstLower := exactStep{row: row, col: none, scale: 1}, len(x.lower)
	for len(x.pending) > 0 {
		k := x.pending.pop()
		by := &x.steps[k]
		multiplier := x.work[by.col]
		if x.work[by.col] = 0; multiplier == 0 {
			continue
		}
		if by.inverse == 0 && len(x.touched) > longRow {
			x.invertPivots()
		}
		if by.inverse != 0 {
			multiplier = multiplier.Mul(by.inverse)
		} else {
			step.scale = step.scale.Mul(by.pivot)
			for _, c := range x.touched {
				x.work[c] = x.work[c].Mul(by.pivot)
			}
			for i := firstLower; i < len(x.lower); i++ {
				x.lower[i].Value = x.lower[i].Value.Mul(by.pivot)
			}
		}
		x.lower = append(grow(x.lower, 1), Entry[Residue]{k, multiplier})
		work, listed, negated := x.work, x.listed, Residue(0).Sub(multiplier)
		for _, e := range x.upperOf(k) {
			if work[e.Index] = negated.MulAdd(e.Value, work[e.Index]); !listed[e.Index] {
				x.touch(e.Index)
			}
		}
	}
	for _, c := range x.touched {
		if x.work[c] != 0 && c < limit && (step.col == none || c == preferred) {
			step.col, step.pivot = c, x.work[c]
		}
	}
	for _, c := range x.touched {
		if x.work[c] != 0 && c != step.col {
			x.upper = append(grow(x.upper, 1), Entry[Residue]{c, x.work[c]})
		}
		x.work[c], x.listed[c] = 0, false
	}
	step.upperEnd, step.lowerEnd, x.touched = int32(len(x.upper)), int32(len(x.lower)), x.touched[:0]
	if step.col != none {
		x.stepOf[step.col] = int32(len(x.steps))
		x.rank++
	}
	x.steps = append(x.steps, step)
	return step.col != none
}

// invertPivots inverts all new pivots for the price of one inverse (Montgomery's trick).
func (x *Exact) invertPivots() {
	fresh, product := x.steps[x.inverted:], Residue(1)
	for i := range fresh {
		if fresh[i].pivot != 0 {
			fresh[i].inverse, product = product, product.Mul(fresh[i].pivot)
		}
	}
	product = product.Inverse()
	for i := len(fresh) - 1; i >= 0; i-- {
		if fresh[i].pivot != 0 {
			fresh[i].inverse, product = fresh[i].inverse.Mul(product), product.Mul(fresh[i].pivot)
		}
	}
	x.inverted = len(x.steps)
}

// RandomKernel returns a random vector of the kernel.
func (x *Exact) RandomKernel(random *rand.Rand) []Residue {
	v := make([]Residue, len(x.stepOf))
	for c := range v {
		v[c] = RandomResidue(random)
	}
	x.Complete(v)
	return v
}

// Complete overwrites the pivot columns of v so that the independent rows vanish on it.
func (x *Exact) Complete(v []Residue) {
	x.invertPivots()
	for k := int32(len(x.steps)) - 1; k > 0; k-- {
		if step := x.steps[k]; step.col != none {
			var sum Residue
			for _, e := range x.upperOf(k) {
				sum = sum.Sub(e.Value.Mul(v[e.Index]))
			}
			v[step.col] = sum.Mul(step.inverse)
		}
	}
}

// clear starts again, in time that grows with the rows so far.
func (x *Exact) clear() {
	for _, step := range x.steps[1:] {
		if step.col != none {
			x.stepOf[step.col] = 0
		}
	}
	x.steps, x.upper, x.lower, x.rank, x.inverted = x.steps[:1], x.upper[:0], x.lower[:0], 0, 0
}

// Dependencies returns a basis of the combinations of rows that vanish.
func (x *Exact) Dependencies() (basis []Vector[Residue]) {
	for k := int32(1); int(k) < len(x.steps); k++ {
		if x.steps[k].col == none {
			basis = append(basis, x.dependency(k))
		}
	}
	return basis
}

// dependency returns the combination that vanishes and ends in a step without a pivot.
func (x *Exact) dependency(last int32) Vector[Residue] {
	if more := len(x.steps) - len(x.weight); more > 0 {
		x.weight, x.queued = append(x.weight, make([]Residue, more)...), append(x.queued, make([]bool, more)...)
	}
	weight, queued, v := x.weight, x.queued, x.combination[:0]
	weight[last] = 1
	for x.pending.push(-last); len(x.pending) > 0; {
		k := -x.pending.pop()
		w := weight[k]
		if weight[k], queued[k] = 0, false; w == 0 {
			continue
		}
		v = append(v, Entry[Residue]{x.steps[k].row, w.Mul(x.steps[k].scale)})
		for _, e := range x.lowerOf(k) {
			if weight[e.Index] = weight[e.Index].Sub(e.Value.Mul(w)); !queued[e.Index] {
				queued[e.Index] = true
				x.pending.push(-e.Index)
			}
		}
	}
	x.combination = v
	return slices.Clone(v).Sorted()
}
