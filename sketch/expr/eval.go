package expr

import (
	"cmp"
	"errors"
	"fmt"
	"math"
)

// outcome is a value or the reason that there is none. A fault travels with the
// value, so that the branch of an if that is not taken can drop it.
type outcome struct {
	value float64
	err   error
}

// Eval computes the value, with lengths in units of unit millimetres and angles in degrees.
// Every name is looked up, even in a branch that is not taken.
func (e *Expr) Eval(unit float64, lookup func(name string) (float64, error)) (float64, error) {
	var failed error
	result := reduce(e.steps, func(s Step, a, b outcome) outcome {
		if s.Op == Number || failed != nil {
			return outcome{value: s.Number}
		} else if s.Op != Name {
			return e.compute(s, a, b, unit)
		}
		a.value, failed = lookup(s.Name)
		return finite(a.value)
	})
	if failed != nil {
		return 0, failed
	}
	return result.value, result.err
}

func (e *Expr) compute(s Step, a, b outcome, unit float64) outcome {
	value, byA, byB := s.Op.Apply(a.value, b.value)
	switch {
	case s.Op == Then && a.err == nil && byB == 0:
		return outcome{value: value}
	case s.Op == Else && byA != 0:
		return a
	case a.err != nil || b.err != nil:
		return outcome{err: cmp.Or(a.err, b.err)}
	case s.Op == LengthUnit && s.Number != unit:
		value = value * s.Number / unit
	case s.Op == AngleUnit:
		value *= s.Number
	case s.Op == Divide && b.value == 0:
		return outcome{err: errors.New("division by zero")}
	case s.Op == Sqrt && a.value < 0:
		return outcome{err: fmt.Errorf("square root of a negative number (%g)", a.value)}
	case s.Op == Mod && b.value == 0:
		return outcome{err: e.faultAt(s, errors.New("is a division by zero"))}
	case s.Op == Atan2 && a.value == 0 && b.value == 0:
		return outcome{err: e.faultAt(s, errors.New("has no direction: both arguments are zero"))}
	case (s.Op == Asin || s.Op == Acos) && math.Abs(a.value) > 1:
		return outcome{err: e.faultAt(s, fmt.Errorf("takes a number from -1 to 1, not %g", a.value))}
	}
	return finite(value)
}

func finite(value float64) outcome {
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return outcome{err: errors.New("the result is not a finite number")}
	}
	return outcome{value: value}
}
