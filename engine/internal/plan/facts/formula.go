package facts

import (
	"math"
	"slices"

	"strut/engine/internal/plan/plane"
	"strut/sketch"
	"strut/sketch/expr"
	"strut/sketch/geom"
)

// evaluate computes a formula over the operands of a fact. A Name stands for the operand at its Index, times its Number.
func evaluate(t *expr.Node, at []complex128) float64 {
	return t.Value(func(name *expr.Node) float64 { return real(at[name.Index]) * name.Number })
}

// magnitude is the size of the summands of a formula, against which its rounding is judged.
func magnitude(t *expr.Node, at []complex128) float64 {
	switch t.Op {
	case expr.Add, expr.Subtract:
		return max(magnitude(t.A, at), magnitude(t.B, at))
	case expr.Name:
		return max(t.Number, math.Abs(evaluate(t, at)))
	}
	return math.Abs(evaluate(t, at))
}

// Degree is 0 for a formula without unknown operands, 1 for one linear in them, and else 2.
func Degree(t *expr.Node, unknown func(operand int) bool) int {
	switch {
	case t == nil, t.Op == expr.Number, t.Op == expr.Name && !unknown(t.Index):
		return 0
	case t.Op == expr.Name:
		return 1
	}
	a, b := Degree(t.A, unknown), Degree(t.B, unknown)
	switch {
	case t.Op == expr.Add, t.Op == expr.Subtract, t.Op == expr.Negate:
		return max(a, b)
	case t.Op == expr.Multiply, t.Op == expr.Divide && b == 0:
		return min(2, a+b)
	}
	return min(2, 2*(a+b))
}

// paths lists the ways from each use of an operand up to t.
func paths(t *expr.Node, operand int) (found [][]*expr.Node) {
	switch {
	case t == nil:
		return nil
	case t.Op == expr.Name && t.Index == operand:
		return [][]*expr.Node{{t}}
	}
	found = append(paths(t.A, operand), paths(t.B, operand)...)
	found = found[:min(len(found), 2)] // two show that it cannot be isolated
	for i := range found {
		found[i] = append(found[i], t)
	}
	return found
}

// Isolate returns the path to an operand that inverse functions can free, and how
// many roots that gives at most. It returns no path through a function that
// is periodic, or flat or broken in places, as min, floor and if are.
func Isolate(t *expr.Node, operand int) (path []*expr.Node, roots int) {
	uses := paths(t, operand)
	if len(uses) != 1 {
		return nil, 0
	}
	const maxRoots = 256 // the count only ranks steps, and must not overflow
	roots = 1
	for _, node := range uses[0] {
		switch node.Op {
		case expr.Name, expr.Add, expr.Subtract, expr.Multiply, expr.Divide, expr.Negate, expr.Sqrt, expr.Asin, expr.Acos, expr.Atan:
		case expr.Abs, expr.Power, expr.Hypot:
			roots = min(2*roots, maxRoots)
		default:
			return nil, 0
		}
	}
	return uses[0], roots
}

// Unwind appends the values of the operand at the foot of a path for which its head has the given value.
func Unwind(path []*expr.Node, value float64, at, out []complex128) []complex128 {
	top := len(path) - 1
	if math.IsInf(value, 0) || math.IsNaN(value) {
		return out
	} else if top == 0 {
		return append(out, plane.Number(value/path[0].Number))
	}
	root, mirrored := inverse(path[top], path[top-1], value, at)
	out = Unwind(path[:top], root, at, out)
	if mirrored && root > 0 {
		out = Unwind(path[:top], -root, at, out)
	}
	return out
}

// inverse returns the value of one child that gives t a value, and whether its negative does too.
func inverse(t *expr.Node, child *expr.Node, value float64, at []complex128) (root float64, mirrored bool) {
	first, sibling := child == t.A, t.A
	if first {
		sibling = t.B
	}
	switch other := evaluate(sibling, at); {
	case t.Op == expr.Add:
		return value - other, false
	case t.Op == expr.Multiply:
		return value / other, false
	case t.Op == expr.Subtract && first:
		return value + other, false
	case t.Op == expr.Subtract:
		return other - value, false
	case t.Op == expr.Divide && first:
		return value * other, false
	case t.Op == expr.Divide:
		return other / value, false
	case t.Op == expr.Power && !first:
		return math.Log(value) / math.Log(other), false
	case t.Op == expr.Power && math.Abs(math.Mod(other, 2)) == 1:
		return math.Copysign(math.Pow(math.Abs(value), 1/other), value), false
	case t.Op == expr.Power:
		return math.Pow(value, 1/other), math.Mod(other, 2) == 0
	case t.Op == expr.Abs:
		return value, true
	case t.Op == expr.Hypot && value < 0:
		return math.NaN(), false
	case t.Op == expr.Hypot:
		return math.Sqrt((value - other) * (value + other)), true
	case t.Op == expr.Sqrt:
		return value * value, false
	}
	undo := map[expr.Op]expr.Op{expr.Negate: expr.Negate, expr.Asin: expr.Sin, expr.Acos: expr.Cos, expr.Atan: expr.Tan}
	root, _, _ = undo[t.Op].Apply(value, 0)
	return root, false
}

// draftFormula collects the operands of a formula while its terms are written.
type draftFormula struct {
	*lowering
	fact *Fact
}

func (l *lowering) newFormula(keys []sketch.Key) draftFormula {
	return draftFormula{l, &Fact{Kind: Formula, Keys: keys}}
}

func (f draftFormula) of(o Object) *expr.Node {
	i := slices.Index(f.fact.On, o)
	if i < 0 {
		i, f.fact.On = len(f.fact.On), append(f.fact.On, o)
	}
	return &expr.Node{Step: expr.Step{Op: expr.Name, Number: f.Element(o).Unit}, Index: i}
}

func (f draftFormula) equate(left, right *expr.Node) {
	t := f.fact
	t.Tree = expr.Subtract.Of(left, right)
	if t.scale = magnitude(t.Tree, f.DrawnAt(t.On)); !(t.scale > geom.Rounding) {
		t.scale = 1
	}
	if len(t.On) > 0 {
		f.State(t)
	}
}

func (f draftFormula) parse(e *expr.Expr) *expr.Node {
	return expr.Lower(e, f.Sketch.Unit().Millimetres(), expr.Constant, f.name, expr.Op.Of)
}

func (f draftFormula) name(name string) *expr.Node {
	id := sketch.ID(name)
	if e := f.Sketch.Entity(f.Sketch.Ref(id)); e.Shape == sketch.Variable && !e.Unknown && !e.Value.Live {
		return expr.Constant(e.Value.Number)
	}
	return f.of(f.valueOf(id))
}
