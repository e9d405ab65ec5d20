package expr

import (
	"errors"
	"fmt"
	"math"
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
// A term with a name in it is open: the name may make up any power.
type powers struct {
	length, angle float64
	open          bool
}

func (p powers) bare() bool { return p.length == 0 && p.angle == 0 }

// CheckUnits reports written units that disagree with each other or with want.
func (e *Expr) CheckUnits(want Quantity) error {
	var stack []powers
	for i, s := range e.steps {
		if s.Op == Number || s.Op == Name {
			stack = append(stack, powers{open: s.Op == Name})
			continue
		}
		var b powers
		if s.Op.Binary() {
			b, stack = stack[len(stack)-1], stack[:len(stack)-1]
		}
		if err := stack[len(stack)-1].apply(s.Op, b, e.steps[i-1]); err != nil {
			return err
		}
	}
	switch got := stack[0]; {
	case want == Any || got.bare():
	case want != Length && got.length > 0 && got.angle == 0:
		return fmt.Errorf("this is a length, but %v is needed", want)
	case want != Angle && got.angle > 0 && got.length == 0:
		return fmt.Errorf("this is an angle, but %v is needed", want)
	case !got.open && got != (powers{length: 1}) && got != (powers{angle: 1}):
		return fmt.Errorf("the units do not make %v", want)
	}
	return nil
}

func (a *powers) apply(op Op, b powers, previous Step) error {
	open := a.open || b.open
	switch op {
	case Add, Subtract:
		if a.length*b.angle != 0 || a.angle*b.length != 0 {
			return errors.New("a length and an angle cannot be added")
		}
		if a.bare() {
			*a = b
		}
	case Multiply:
		a.length, a.angle = a.length+b.length, a.angle+b.angle
	case Divide:
		a.length, a.angle = a.length-b.length, a.angle-b.angle
	case Power:
		if !b.bare() {
			return errors.New("an exponent cannot have a unit")
		}
		a.length, a.angle = a.length*previous.Number, a.angle*previous.Number
	case LengthUnit:
		a.length++
	case AngleUnit:
		a.angle++
	case Sqrt:
		a.length, a.angle = a.length/2, a.angle/2
	case Sin, Cos, Tan, Asin, Acos, Atan:
		if a.length != 0 && !open {
			return errors.New("trigonometry takes an angle or a plain number, not a length")
		}
		*a = powers{}
	}
	a.open = open
	return nil
}

// units lists the spellings of each unit, in lower case.
var units = func() map[string]Step {
	all := map[string]Step{}
	add := func(op Op, size float64, names ...string) {
		for _, name := range names {
			all[name] = Step{Op: op, Number: size}
		}
	}
	add(LengthUnit, 1, "mm")
	add(LengthUnit, 10, "cm")
	add(LengthUnit, 1000, "m")
	add(LengthUnit, 25.4, "in", "inch", "inches", `"`, "″", "”")
	add(LengthUnit, 304.8, "ft", "foot", "feet", "'", "′", "’")
	add(AngleUnit, 1, "°", "º", "deg", "degree", "degrees")
	add(AngleUnit, 180/math.Pi, "rad")
	return all
}()
