package expr

import (
	"errors"
	"fmt"
)

// Quantity is what a value measures.
type Quantity uint8

// The quantities. Any fits every other: bare numbers and names take the unit of their place.
const (
	Any Quantity = iota
	Length
	Angle
	Ratio
)

func (q Quantity) String() string {
	return [...]string{"a number", "a length", "an angle", "a plain number"}[q]
}

// powers are the exponents of length and angle that written units give a term.
type powers struct {
	length, angle float64
	// A term with a name in it is open: the name may make up any power.
	open bool
	// An open term is loose until a unit pins it down, as in w + 2 mm.
	loose bool
}

func (p powers) bare() bool { return p.length == 0 && p.angle == 0 }

func (p powers) is(length, angle float64) bool { return p.length == length && p.angle == angle }

func (p powers) String() string {
	switch {
	case p.is(1, 0):
		return Length.String()
	case p.is(2, 0):
		return "an area"
	case p.is(0, 1):
		return Angle.String()
	}
	return "a product or quotient of units"
}

// CheckUnits reports written units that disagree with each other, with a function or with want.
func (e *Expr) CheckUnits(want Quantity) error { return e.checkUnits(want, (*powers).apply) }

func (e *Expr) checkUnits(want Quantity, apply func(a *powers, s Step, b powers, previous Step) error) error {
	var stack []powers
	for i, s := range e.steps {
		if s.Op == Number || s.Op == Name {
			named := s.Op == Name
			stack = append(stack, powers{open: named, loose: named})
			continue
		}
		var b powers
		if s.Op.Binary() {
			b, stack = stack[len(stack)-1], stack[:len(stack)-1]
		}
		if err := apply(&stack[len(stack)-1], s, b, e.steps[i-1]); err != nil && s.Op > AngleUnit {
			return e.faultAt(s, err)
		} else if err != nil {
			return err
		}
	}
	switch got := stack[0]; {
	case want == Any || got.bare():
	case want != Length && got.length > 0 && got.angle == 0:
		return fmt.Errorf("this is a length, but %v is needed", want)
	case want != Angle && got.angle > 0 && got.length == 0:
		return fmt.Errorf("this is an angle, but %v is needed", want)
	case !got.open && !got.is(1, 0) && !got.is(0, 1):
		return fmt.Errorf("the units do not make %v", want)
	}
	return nil
}

// apply makes a the powers of a step's result, given those of its operands.
func (a *powers) apply(s Step, b powers, previous Step) error {
	open := a.open || b.open
	switch op := s.Op; op {
	case Add, Subtract:
		if a.clashes(b) {
			return errors.New("a length and an angle cannot be added")
		}
		a.join(b)
	case Min, Max, Mod, Hypot, Else, Atan2, Less, LessOrEqual, Greater, GreaterOrEqual, Equal, Unequal:
		if pinned := !a.bare() && !b.bare() && !a.loose && !b.loose; pinned && !a.is(b.length, b.angle) || !pinned && a.clashes(b) {
			return fmt.Errorf("needs values of one kind, not %v and %v", a, b)
		}
		if a.join(b); op == Atan2 || op.IsComparison() {
			*a = powers{}
		}
	case Then:
		*a = b
	case Multiply:
		a.multiply(b, 1)
	case Divide:
		a.multiply(b, -1)
	case Power:
		if !b.bare() {
			return errors.New("an exponent cannot have a unit")
		}
		a.loose = a.loose || previous.Op != Number && !a.bare() // the exponent is not worked out here
		a.raise(previous.Number)
	case Sqrt:
		a.raise(0.5)
	case LengthUnit:
		a.length++
	case AngleUnit:
		a.angle++
	case Sin, Cos, Tan:
		if !a.loose && !a.bare() && !a.is(0, 1) {
			return fmt.Errorf("takes an angle or a plain number, not %v", a)
		}
		*a = powers{}
	case Asin, Acos, Atan:
		if !a.loose && !a.bare() {
			return fmt.Errorf("takes a plain number, not %v", a)
		}
		*a = powers{} // people turn the angle into a plain number by hand, with pi/180
	}
	a.open = open
	return nil
}

// clashes reports whether one term has a length where the other has an angle.
func (a *powers) clashes(b powers) bool {
	return a.length*b.angle != 0 || a.angle*b.length != 0
}

// join makes a what two terms of one kind have in common. A bare one takes the other's unit.
func (a *powers) join(b powers) {
	if a.bare() && b.bare() {
		a.loose = a.loose || b.loose
	} else if a.bare() {
		*a = b
	}
}

func (a *powers) multiply(b powers, exponent float64) {
	a.length, a.angle, a.loose = a.length+exponent*b.length, a.angle+exponent*b.angle, a.loose || b.loose
}

func (a *powers) raise(exponent float64) { a.length, a.angle = a.length*exponent, a.angle*exponent }
