package expr

import (
	"errors"
	"slices"
)

// Place is where a value stands in a sketch.
type Place struct {
	Unit     float64 // of the document, in millimetres
	Want     Quantity
	Equation bool
}

// FitsVersion1 reports whether a reader of version 1 of the file format takes
// the expression and gives it the same value.
func (e *Expr) FitsVersion1(unit float64, want Quantity) bool {
	old := parseVersion1(e.text, Place{unit, want, e.equation})
	return old != nil && sameArithmetic(old.steps, e.steps, unit)
}

// Upgraded is a text from a version 1 file, read for use today.
type Upgraded struct {
	// Expr is nil if today's rules refuse the text, and Refusal then says why.
	Expr    *Expr
	Refusal error
	// Former is set if version 1 took the text, and today's rules refuse it or read it
	// otherwise. It has the value that version 1 gave, in a text that they accept.
	Former *Expr
}

// Upgrade reads a text from a version 1 file. That version had fewer units and functions,
// took every hyphen for a minus and a unit after a divisor for the divisor's, and checked
// only that trigonometry was not given a length.
func Upgrade(text string, at Place) Upgraded {
	var u Upgraded
	u.Expr, u.Refusal = parse(text, at.Equation)
	old := parseVersion1(text, at)
	if old == nil {
		return u
	}
	if u.Refusal == nil {
		u.Refusal = u.Expr.CheckUnits(at.Want)
	}
	if u.Refusal != nil {
		u.Expr = nil
	} else if sameArithmetic(old.steps, u.Expr.steps, at.Unit) {
		return u
	}
	// Compose fails only where its brackets pass MaxDepth, which leaves Former unset.
	if u.Former, _ = Compose(old.steps, at.Equation); u.Former == nil || u.Former.CheckUnits(at.Want) != nil {
		u.Former, _ = Compose(withoutUnits(old.steps, at.Unit), at.Equation)
	}
	return u
}

// parseVersion1 returns nil for a text that version 1 refuses.
func parseVersion1(text string, at Place) *Expr {
	e, err := (&parser{version1: true}).read(text, at.Equation)
	if err != nil || e.checkUnits(at.Want, (*powers).applyVersion1) != nil {
		return nil
	}
	return e
}

func (a *powers) applyVersion1(s Step, b powers, previous Step) error {
	if s.Op < Sin || s.Op > Atan {
		return a.apply(s, b, previous)
	}
	if a.length != 0 && !a.open {
		return errors.New("takes no length")
	}
	*a = powers{open: a.open}
	return nil
}

// sameArithmetic compares steps, but for units that change no number wherever they stand.
func sameArithmetic(a, b []Step, unit float64) bool {
	idle := func(s Step) bool { return s == degree || s.Op == LengthUnit && s.Number == unit }
	return sameSteps(a, b) || sameSteps(slices.DeleteFunc(slices.Clone(a), idle), slices.DeleteFunc(slices.Clone(b), idle))
}

// withoutUnits replaces each unit by the arithmetic that it stands for, which no check of units refuses.
func withoutUnits(steps []Step, unit float64) []Step {
	var plain []Step
	scale := func(op Op, by float64) {
		if by != 1 {
			plain = append(plain, Step{Op: Number, Number: by}, Step{Op: op})
		}
	}
	for _, s := range steps {
		switch {
		case !s.isUnit():
			plain = append(plain, s)
		case s.Op == AngleUnit:
			scale(Multiply, s.Number)
		case s.Number != unit:
			scale(Multiply, s.Number)
			scale(Divide, unit)
		}
	}
	return plain
}
