package expr

// Node is an expression as a tree: a step with its operands. It is immutable once it has a parent.
type Node struct {
	Step
	A, B *Node // nil where the step takes no such operand
	// Index lets whoever builds a Name stand it for a numbered operand.
	Index int

	bare, numeric bool
}

// NewNode applies a step to its operands.
func NewNode(s Step, a, b *Node) *Node {
	n := &Node{Step: s, A: a, B: b, bare: s.Op == Number, numeric: s.Op == Number}
	if a != nil && s.Op != LengthUnit {
		n.bare = a.bare && (b == nil || b.bare)
		n.numeric = (a.numeric || s.Op == Then) && (b == nil || b.numeric)
	}
	return n
}

// Constant returns the tree of a number.
func Constant(x float64) *Node { return NewNode(Step{Op: Number, Number: x}, nil, nil) }

// Of returns the tree that applies an arithmetic step to one operand or two.
func (op Op) Of(a, b *Node) *Node { return NewNode(Step{Op: op}, a, b) }

// Tree returns the expression as a tree.
func (e *Expr) Tree() *Node { return reduce(e.steps, NewNode) }

// Bare reports whether the tree is made of numbers alone, with no name and no unit of length.
func (n *Node) Bare() bool { return n.bare }

// Numeric is Bare but for the conditions of ifs, which choose a number and give it no unit.
func (n *Node) Numeric() bool { return n.numeric }

// With returns the node with other operands; itself if they are the same.
func (n *Node) With(a, b *Node) *Node {
	if a == n.A && b == n.B {
		return n
	}
	return NewNode(n.Step, a, b)
}

// Value computes a tree that has no unit of length. Unlike [Expr.Eval] it lets a fault through as NaN or an infinity.
func (n *Node) Value(name func(*Node) float64) float64 {
	switch {
	case n == nil:
		return 0
	case n.Op == Number:
		return n.Number
	case n.Op == Name:
		return name(n)
	case n.Op == AngleUnit:
		return n.Number * n.A.Value(name)
	}
	value, _, _ := n.Op.Apply(n.A.Value(name), n.B.Value(name))
	return value
}

// Lower translates an expression into another form, operands first. Units become factors, with
// lengths in units of unit millimetres. A step of one operand gets the zero T as its second.
func Lower[T any](e *Expr, unit float64, number func(float64) T, name func(string) T, apply func(op Op, a, b T) T) T {
	return reduce(e.steps, func(s Step, a, b T) T {
		switch s.Op {
		case Number:
			return number(s.Number)
		case Name:
			return name(s.Name)
		case LengthUnit:
			return apply(Multiply, a, number(s.Number/unit))
		case AngleUnit:
			return apply(Multiply, a, number(s.Number))
		}
		return apply(s.Op, a, b)
	})
}

// reduce runs steps in postfix order on a stack. An operand that a step does not take is the zero T.
func reduce[T any](steps []Step, apply func(s Step, a, b T) T) T {
	var none T
	stack := make([]T, 0, 8)
	for _, s := range steps {
		switch top := len(stack) - 1; {
		case s.Op == Number || s.Op == Name:
			stack = append(stack, apply(s, none, none))
		case s.Op.Binary():
			stack = append(stack[:top-1], apply(s, stack[top-1], stack[top]))
		default:
			stack[top] = apply(s, stack[top], none)
		}
	}
	return stack[0]
}
