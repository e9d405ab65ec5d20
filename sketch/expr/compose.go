package expr

import (
	"strconv"
	"strings"
)

// How tightly the parts of an expression bind.
const (
	compared = iota
	summed
	multiplied
	negated
	raised
	measured
	tightest
)

var operators = map[Op]struct {
	text    string
	binding int
}{
	Less: {" < ", compared}, LessOrEqual: {" <= ", compared}, Greater: {" > ", compared}, GreaterOrEqual: {" >= ", compared},
	Equal: {" == ", compared}, Unequal: {" != ", compared},
	Add: {" + ", summed}, Subtract: {" - ", summed}, Multiply: {" * ", multiplied}, Divide: {" / ", multiplied},
	Negate: {"-", negated}, Power: {"^", raised}, LengthUnit: {"", measured}, AngleUnit: {"", measured},
}

// Compose returns the expression with the given steps, in a text that has no other reading.
// The steps must be in the form of [Expr.Steps], those of an equation ending in Subtract.
func Compose(steps []Step, equation bool) (*Expr, error) {
	return reduce(steps, NewNode).Compose(equation)
}

// Compose returns the expression of a tree, in a text that has no other reading. The root of an equation is Subtract.
func (n *Node) Compose(equation bool) (*Expr, error) {
	var c composer
	if equation {
		c.infix(n, summed, " = ", summed)
	} else {
		c.write(n, summed)
	}
	return parse(c.text.String(), equation)
}

type composer struct{ text strings.Builder }

// write adds a tree, in brackets if it binds less tightly than its place needs.
func (c *composer) write(n *Node, needed int) {
	operator, isOperator := operators[n.Op]
	if isOperator && operator.binding < needed {
		c.text.WriteByte('(')
		defer c.text.WriteByte(')')
	}
	switch {
	case n.Name != "":
		c.text.WriteString(n.Name)
	case n.Op == Number:
		c.text.WriteString(strconv.FormatFloat(n.Number, 'f', -1, 64))
	case n.isUnit():
		c.write(n.A, tightest)
		c.unit(n.Step)
	case n.Op == Negate:
		c.text.WriteString(operator.text)
		c.write(n.A, negated)
	case n.Op == Power:
		c.infix(n, tightest, operator.text, tightest)
	case n.Op == Divide:
		// Without brackets, 1 / 2 mm would read as half a millimetre.
		c.infix(n, multiplied, operator.text, tightest)
	case isOperator:
		c.infix(n, max(operator.binding, summed), operator.text, operator.binding+1)
	default:
		c.text.WriteString(n.Op.function() + "(")
		c.arguments(n)
		c.text.WriteByte(')')
	}
}

func (c *composer) infix(n *Node, leftNeeds int, sign string, rightNeeds int) {
	c.write(n.A, leftNeeds)
	c.text.WriteString(sign)
	c.write(n.B, rightNeeds)
}

func (c *composer) arguments(n *Node) {
	if op := n.Op; op == Else || n.A.Op == op && (op == Min || op == Max || op == Hypot) {
		c.arguments(n.A)
	} else {
		c.write(n.A, compared)
	}
	if n.B != nil {
		c.text.WriteString("; ")
		c.write(n.B, compared)
	}
}

func (c *composer) unit(s Step) {
	if s != degree {
		c.text.WriteByte(' ')
	}
	for _, u := range units {
		if u.step == s {
			c.text.WriteString(u.spellings[0])
		}
	}
}
