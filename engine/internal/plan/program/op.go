package program

import (
	"math"
	"slices"

	"strut/engine/internal/plan/facts"
	"strut/engine/internal/plan/plane"
)

// Method is the way in which a step finds what it places.
type Method string

// The methods.
const (
	Locus    Method = "locus"
	Rule     Method = "rule"
	Assembly Method = "assembly"
	Numeric  Method = "numeric"
	Search   Method = "search"
)

// Op is one operation of the program: a check, or else a construction.
type Op struct {
	Frame   *Frame
	In, Out []Slot

	Check *facts.Fact // must hold on In

	// Eval appends every result, each as one value for each slot of Out.
	Eval func(v Values, results []complex128) []complex128
	Ways int // the most results that it has; zero if only a search can tell
	// TwoSided marks a choice of side, which gives only the drawn one once Ways is 1.
	TwoSided bool
	Effort   int // its cost beyond that of a simple operation

	Method   Method
	Facts    []*facts.Fact
	Ensures  bool                         // its results meet the facts without a check
	Say      func(w Words) string         // nil if it is too small to be a step
	Why      func(w Words) string         // why it has no result
	Curves   []func(v Values) plane.Curve // its helper circles and lines
	Absorbed *Frame                       // of an assembly
}

// Miss is the residual of a check. It uses scratch if that has room.
func (o *Op) Miss(v Values, scratch []complex128) complex128 {
	at := Gather(v, o.In, scratch[:0])
	return o.Check.Residual(at, o.Check.SideAt(at))
}

// Gather appends the values of some slots.
func Gather(v Values, slots []Slot, into []complex128) []complex128 {
	for _, s := range slots {
		into = append(into, v[s])
	}
	return into
}

// Store writes result i to the outputs.
func (o *Op) Store(v Values, results []complex128, i int) {
	for j, s := range o.Out {
		v[s] = results[i*len(o.Out)+j]
	}
}

// Departure is the squared distance of a result from the values in from.
func (o *Op) Departure(from Values, results []complex128, i int) (sum float64) {
	for j, s := range o.Out {
		d := results[i*len(o.Out)+j] - from[s]
		sum += plane.Dot(d, d)
	}
	return sum
}

// Follow runs the operation on v, and keeps the result nearest to the values in from.
// It returns how many values the results had, and whether one of them was a number.
func (o *Op) Follow(v, from Values) (found int, stored bool) {
	results, best, least := o.Eval(v, nil), -1, math.Inf(1)
	for i := range len(results) / len(o.Out) {
		if d := o.Departure(from, results, i); d < least {
			best, least = i, d
		}
	}
	if best >= 0 {
		o.Store(v, results, best)
	}
	return len(results), best >= 0
}

// Ancestors marks the operations that some slots depend on.
func Ancestors(ops []*Op, slots ...Slot) map[*Op]bool {
	needed, marked := map[Slot]bool{}, map[*Op]bool{}
	for _, s := range slots {
		needed[s] = true
	}
	for _, o := range slices.Backward(ops) {
		if slices.ContainsFunc(o.Out, func(s Slot) bool { return needed[s] }) {
			marked[o] = true
			for _, s := range o.In {
				needed[s] = true
			}
		}
	}
	return marked
}
