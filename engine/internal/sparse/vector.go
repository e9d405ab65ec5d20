package sparse

import (
	"cmp"
	"math"
	"slices"
)

// Entry is one nonzero of a Vector.
type Entry[T any] struct {
	Index int32
	Value T
}

// Vector is a sparse vector, sorted by index.
type Vector[T any] []Entry[T]

// Sorted puts the entries in order, in place.
func (v Vector[T]) Sorted() Vector[T] {
	slices.SortFunc(v, func(a, b Entry[T]) int { return cmp.Compare(a.Index, b.Index) })
	return v
}

// At returns the entry at an index, and whether there is one.
func (v Vector[T]) At(index int32) (value T, found bool) {
	low, high := 0, len(v)
	for low < high {
		if middle := (low + high) / 2; v[middle].Index < index {
			low = middle + 1
		} else {
			high = middle
		}
	}
	if low < len(v) && v[low].Index == index {
		return v[low].Value, true
	}
	return value, false
}

// Field is the arithmetic in which dependencies are combined: [Reals] or [Residues].
type Field[T any] interface {
	// MulSub returns a − m·b, and whether that is other than zero.
	MulSub(a, m, b T) (T, bool)
	Div(a, b T) T
	// Size orders values by how safely one can divide by them.
	Size(a T) float64
}

// Reals is floating point in which near-total cancellation gives zero.
type Reals struct{}

// MulSub implements [Field].
func (Reals) MulSub(a, m, b float64) (float64, bool) {
	const cancelled = 1e-7 // the entries come from a witness, and have about half their digits
	difference := a - m*b
	return difference, math.Abs(difference) > cancelled*math.Abs(a)
}

// Div implements [Field].
func (Reals) Div(a, b float64) float64 { return a / b }

// Size implements [Field].
func (Reals) Size(a float64) float64 { return math.Abs(a) }

// Cancel returns v less the multiple of w that clears the given index, which w must hold.
func Cancel[T any](field Field[T], v, w Vector[T], index int32) Vector[T] {
	a, found := v.At(index)
	if !found {
		return v
	}
	b, _ := w.At(index)
	multiplier := field.Div(a, b)
	result := make(Vector[T], 0, len(v)+len(w)-2)
	for _, e := range w {
		for len(v) > 0 && v[0].Index < e.Index {
			result, v = append(result, v[0]), v[1:]
		}
		var from T
		if len(v) > 0 && v[0].Index == e.Index {
			from, v = v[0].Value, v[1:]
		}
		if value, nonzero := field.MulSub(from, multiplier, e.Value); nonzero && e.Index != index {
			result = append(result, Entry[T]{e.Index, value})
		}
	}
	return append(result, v...)
}
