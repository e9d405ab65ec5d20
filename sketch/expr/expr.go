// Package expr reads and evaluates the values that people type: arithmetic,
// units, fractions, decimal commas, names and trigonometry in degrees.
package expr

import (
	"errors"
	"fmt"
	"math"
	"strings"
)

// MaxDepth is how deeply brackets, signs and powers may nest.
const MaxDepth = 200

// Op is one step of an expression in postfix order.
type Op uint8

// The steps. Number and Name push a value; Add to Power take two; the rest take one.
const (
	Number Op = iota
	Name
	Add
	Subtract
	Multiply
	Divide
	Power
	Negate
	LengthUnit // the operand counts lengths of Step.Number millimetres
	AngleUnit  // the operand counts angles of Step.Number degrees
	Sqrt
	Abs
	Sin
	Cos
	Tan
	Asin
	Acos
	Atan
)

// Binary reports whether the step takes two operands.
func (op Op) Binary() bool { return op >= Add && op <= Power }

// Step is an Op with its argument.
type Step struct {
	Op     Op
	Number float64
	Name   string
	offset int // of Name in the text
}

// Expr is a parsed, immutable expression. An equation is held as left minus right.
type Expr struct {
	text     string
	steps    []Step
	equation bool
}

// String returns the text as it was typed.
func (e *Expr) String() string { return e.text }

// Steps returns the expression in postfix order. The caller must not change it.
func (e *Expr) Steps() []Step { return e.steps }

// IsEquation reports whether the text has the form "left = right".
func (e *Expr) IsEquation() bool { return e.equation }

// Literal returns the value of an expression that is a bare number.
func (e *Expr) Literal() (float64, bool) {
	switch s := e.steps; {
	case s[0].Op != Number || s[0].Name != "":
	case len(s) == 1:
		return s[0].Number, true
	case len(s) == 2 && s[1].Op == Negate:
		return -s[0].Number, true
	}
	return 0, false
}

// Names returns the names used, in order, with repeats.
func (e *Expr) Names() []string {
	var names []string
	for _, s := range e.steps {
		if s.Op == Name {
			names = append(names, s.Name)
		}
	}
	return names
}

// Rewrite returns the expression with each name replaced by the text that replace gives for it.
func (e *Expr) Rewrite(replace func(name string) string) (*Expr, error) {
	var text strings.Builder
	done := 0
	for _, s := range e.steps {
		if s.Op == Name {
			text.WriteString(e.text[done:s.offset])
			text.WriteString(replace(s.Name))
			done = s.offset + len(s.Name)
		}
	}
	text.WriteString(e.text[done:])
	return parse(text.String(), e.equation)
}

// Apply evaluates one arithmetic step, and returns its derivatives by each operand.
func (op Op) Apply(a, b float64) (value, byA, byB float64) {
	const degree = math.Pi / 180
	switch op {
	case Add:
		return a + b, 1, 1
	case Subtract:
		return a - b, 1, -1
	case Multiply:
		return a * b, b, a
	case Divide:
		return a / b, 1 / b, -a / (b * b)
	case Power:
		value = math.Pow(a, b)
		if a > 0 {
			byB = value * math.Log(a)
		}
		return value, b * math.Pow(a, b-1), byB
	case Negate:
		return -a, -1, 0
	case Sqrt:
		return math.Sqrt(a), 0.5 / math.Sqrt(a), 0
	case Abs:
		return math.Abs(a), math.Copysign(1, a), 0
	case Sin:
		sin, cos := sincos(a)
		return sin, degree * cos, 0
	case Cos:
		sin, cos := sincos(a)
		return cos, -degree * sin, 0
	case Tan:
		sin, cos := sincos(a)
		return sin / cos, degree / (cos * cos), 0
	case Asin:
		return math.Asin(a) / degree, 1 / (degree * math.Sqrt(1-a*a)), 0
	case Acos:
		return math.Acos(a) / degree, -1 / (degree * math.Sqrt(1-a*a)), 0
	case Atan:
		return math.Atan(a) / degree, 1 / (degree * (1 + a*a)), 0
	}
	return a, 1, 0
}

// sincos is exact at right angles, so that tan(90) is an error and not 1.6e16.
func sincos(degrees float64) (sin, cos float64) {
	sin, cos = math.Sincos(math.Mod(degrees, 360) * math.Pi / 180)
	if math.Mod(degrees, 90) == 0 {
		return math.Round(sin), math.Round(cos)
	}
	return sin, cos
}

// Eval computes the value, with lengths in units of unit millimetres and angles in degrees.
func (e *Expr) Eval(unit float64, lookup func(name string) (float64, error)) (float64, error) {
	stack := make([]float64, 0, 8)
	for _, s := range e.steps {
		top := len(stack) - 1
		switch {
		case s.Op == Number:
			stack = append(stack, s.Number)
		case s.Op == Name:
			v, err := lookup(s.Name)
			if err != nil {
				return 0, err
			}
			stack = append(stack, v)
		case s.Op == LengthUnit:
			if s.Number != unit {
				stack[top] = stack[top] * s.Number / unit
			}
		case s.Op == AngleUnit:
			stack[top] *= s.Number
		case s.Op == Divide && stack[top] == 0:
			return 0, errors.New("division by zero")
		case s.Op == Sqrt && stack[top] < 0:
			return 0, fmt.Errorf("square root of a negative number (%g)", stack[top])
		case s.Op.Binary():
			stack[top-1], _, _ = s.Op.Apply(stack[top-1], stack[top])
			stack = stack[:top]
		default:
			stack[top], _, _ = s.Op.Apply(stack[top], 0)
		}
		if v := stack[len(stack)-1]; math.IsNaN(v) || math.IsInf(v, 0) {
			return 0, errors.New("the result is not a finite number")
		}
	}
	return stack[0], nil
}
