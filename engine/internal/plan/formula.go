package plan

import (
	"math"

	"strut/sketch/expr"
)

// term is a node of a formula over the operands of a fact.
type term struct {
	op      expr.Op
	number  float64 // a Number's value, or a Name's unit
	operand int     // of a Name
	a, b    *term
}

func literal(x float64) *term { return &term{op: expr.Number, number: x} }

func apply(op expr.Op, a, b *term) *term { return &term{op: op, a: a, b: b} }

func (t *term) value(at []complex128) float64 {
	switch {
	case t == nil:
		return 0
	case t.op == expr.Number:
		return t.number
	case t.op == expr.Name:
		return real(at[t.operand]) * t.number
	}
	value, _, _ := t.op.Apply(t.a.value(at), t.b.value(at))
	return value
}

// magnitude is the size of the summands of a term, against which its rounding is judged.
func (t *term) magnitude(at []complex128) float64 {
	switch t.op {
	case expr.Add, expr.Subtract:
		return max(t.a.magnitude(at), t.b.magnitude(at))
	case expr.Name:
		return max(t.number, math.Abs(t.value(at)))
	}
	return math.Abs(t.value(at))
}

// degree is 0 for a term without unknown operands, 1 for one linear in them, and else 2.
func (t *term) degree(unknown func(operand int) bool) int {
	switch {
	case t == nil, t.op == expr.Number, t.op == expr.Name && !unknown(t.operand):
		return 0
	case t.op == expr.Name:
		return 1
	}
	a, b := t.a.degree(unknown), t.b.degree(unknown)
	switch {
	case t.op == expr.Add, t.op == expr.Subtract, t.op == expr.Negate:
		return max(a, b)
	case t.op == expr.Multiply, t.op == expr.Divide && b == 0:
		return min(2, a+b)
	}
	return min(2, 2*(a+b))
}

// paths lists the ways from each use of an operand up to t.
func (t *term) paths(operand int) (found [][]*term) {
	switch {
	case t == nil:
		return nil
	case t.op == expr.Name && t.operand == operand:
		return [][]*term{{t}}
	}
	found = append(t.a.paths(operand), t.b.paths(operand)...)
	found = found[:min(len(found), 2)] // two show that it cannot be isolated
	for i := range found {
		found[i] = append(found[i], t)
	}
	return found
}

// isolate returns the path to an operand that inverse functions can free, and how
// many roots that gives at most. It returns no path through a function that
// is periodic, or flat or broken in places, as min, floor and if are.
func (t *term) isolate(operand int) (path []*term, roots int) {
	paths := t.paths(operand)
	if len(paths) != 1 {
		return nil, 0
	}
	roots = 1
	for _, node := range paths[0] {
		switch node.op {
		case expr.Name, expr.Add, expr.Subtract, expr.Multiply, expr.Divide, expr.Negate, expr.Sqrt, expr.Asin, expr.Acos, expr.Atan:
		case expr.Abs, expr.Power, expr.Hypot:
			roots = min(2*roots, maxBranches)
		default:
			return nil, 0
		}
	}
	return paths[0], roots
}

// unwind appends the values of the operand at the foot of a path for which its head has the given value.
func unwind(path []*term, value float64, at, out []complex128) []complex128 {
	top := len(path) - 1
	if math.IsInf(value, 0) || math.IsNaN(value) {
		return out
	} else if top == 0 {
		return append(out, number(value/path[0].number))
	}
	root, mirrored := path[top].inverse(path[top-1], value, at)
	out = unwind(path[:top], root, at, out)
	if mirrored && root > 0 {
		out = unwind(path[:top], -root, at, out)
	}
	return out
}

// inverse returns the value of one child that gives t a value, and whether its negative does too.
func (t *term) inverse(child *term, value float64, at []complex128) (root float64, mirrored bool) {
	first, sibling := child == t.a, t.a
	if first {
		sibling = t.b
	}
	switch other := sibling.value(at); {
	case t.op == expr.Add:
		return value - other, false
	case t.op == expr.Multiply:
		return value / other, false
	case t.op == expr.Subtract && first:
		return value + other, false
	case t.op == expr.Subtract:
		return other - value, false
	case t.op == expr.Divide && first:
		return value * other, false
	case t.op == expr.Divide:
		return other / value, false
	case t.op == expr.Power && !first:
		return math.Log(value) / math.Log(other), false
	case t.op == expr.Power && math.Abs(math.Mod(other, 2)) == 1:
		return math.Copysign(math.Pow(math.Abs(value), 1/other), value), false
	case t.op == expr.Power:
		return math.Pow(value, 1/other), math.Mod(other, 2) == 0
	case t.op == expr.Abs:
		return value, true
	case t.op == expr.Hypot && value < 0:
		return math.NaN(), false
	case t.op == expr.Hypot:
		return math.Sqrt((value - other) * (value + other)), true
	case t.op == expr.Sqrt:
		return value * value, false
	}
	undo := map[expr.Op]expr.Op{expr.Negate: expr.Negate, expr.Asin: expr.Sin, expr.Acos: expr.Cos, expr.Atan: expr.Tan}
	root, _, _ = undo[t.op].Apply(value, 0)
	return root, false
}
