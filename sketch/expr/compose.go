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
	c := composer{steps: steps, starts: make([]int, len(steps))}
	for i, s := range steps {
		switch {
		case s.Op == Number || s.Op == Name:
			c.starts[i] = i
		case s.Op.Binary():
			c.starts[i] = c.starts[c.left(i)]
		default:
			c.starts[i] = c.starts[i-1]
		}
	}
	if root := len(steps) - 1; equation {
		c.infix(root, summed, " = ", summed)
	} else {
		c.write(root, summed)
	}
	return parse(c.text.String(), equation)
}

type composer struct {
	steps  []Step
	starts []int // the first step of the term that each step completes
	text   strings.Builder
}

// left returns the step that completes the first operand of a binary one.
func (c *composer) left(i int) int { return c.starts[i-1] - 1 }

// write adds the term that step i completes, in brackets if it binds less tightly than its place needs.
func (c *composer) write(i, needed int) {
	s := c.steps[i]
	operator, isOperator := operators[s.Op]
	if isOperator && operator.binding < needed {
		c.text.WriteByte('(')
		defer c.text.WriteByte(')')
	}
	switch {
	case s.Name != "":
		c.text.WriteString(s.Name)
	case s.Op == Number:
		c.text.WriteString(strconv.FormatFloat(s.Number, 'f', -1, 64))
	case s.isUnit():
		c.write(i-1, tightest)
		c.unit(s)
	case s.Op == Negate:
		c.text.WriteString(operator.text)
		c.write(i-1, negated)
	case s.Op == Power:
		c.infix(i, tightest, operator.text, tightest)
	case s.Op == Divide:
		// Without brackets, 1 / 2 mm would read as half a millimetre.
		c.infix(i, multiplied, operator.text, tightest)
	case isOperator:
		c.infix(i, max(operator.binding, summed), operator.text, operator.binding+1)
	default:
		c.text.WriteString(s.Op.function() + "(")
		c.arguments(i)
		c.text.WriteByte(')')
	}
}

func (c *composer) infix(i, leftNeeds int, sign string, rightNeeds int) {
	c.write(c.left(i), leftNeeds)
	c.text.WriteString(sign)
	c.write(i-1, rightNeeds)
}

func (c *composer) arguments(i int) {
	if op := c.steps[i].Op; op.Binary() {
		if left := c.left(i); op == Else || c.steps[left].Op == op && (op == Min || op == Max || op == Hypot) {
			c.arguments(left)
		} else {
			c.write(left, compared)
		}
		c.text.WriteString("; ")
	}
	c.write(i-1, compared)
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
