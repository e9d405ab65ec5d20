package sketch

import (
	"math"
	"strconv"
	"strings"

	"strut/sketch/expr"
)

// MaxMagnitude bounds every coordinate and value, which keeps their products finite.
const MaxMagnitude = 1e15

// Unit is a unit of length.
type Unit string

// The units of a document.
const (
	Millimetre Unit = "mm"
	Centimetre Unit = "cm"
	Metre      Unit = "m"
	Inch       Unit = "in"
	Foot       Unit = "ft"
)

// Units lists the units of a document.
func Units() []Unit { return []Unit{Millimetre, Centimetre, Metre, Inch, Foot} }

// Millimetres is the size of the unit, or zero if it is none of [Units].
func (u Unit) Millimetres() float64 {
	switch u {
	case Millimetre:
		return 1
	case Centimetre:
		return 10
	case Metre:
		return 1000
	case Inch:
		return 25.4
	case Foot:
		return 304.8
	}
	return 0
}

// Format writes a value for people to read, rounded, with its unit: "12.5 mm", "30°".
func (u Unit) Format(value float64, of expr.Quantity) string {
	switch of {
	case expr.Length:
		return FormatNumber(value) + " " + string(u)
	case expr.Angle:
		return FormatNumber(value) + "°"
	}
	return FormatNumber(value)
}

// FormatNumber rounds to three decimals, or to three digits if that would hide the number.
func FormatNumber(value float64) string {
	if size := math.Abs(value); size < 1e-12 {
		return "0"
	} else if size < 0.1 {
		return strconv.FormatFloat(value, 'g', 3, 64)
	}
	return strings.TrimSuffix(strings.TrimRight(strconv.FormatFloat(value, 'f', 3, 64), "0"), ".")
}

// Value is a number or an expression.
type Value struct {
	// Number is in the document's unit, or degrees. [Draft.Done] computes it from Expr.
	Number float64
	// Expr is nil for a bare number.
	Expr *expr.Expr
	// Live marks an expression that depends on the figure, through an unknown
	// variable or a reference dimension. Its Number is not used.
	Live bool
}

// Number returns a bare number as a Value.
func Number(n float64) Value { return Value{Number: n} }

// ParseValue reads a value as people type it. For a text such as "1,234" the
// error is an [*expr.AmbiguousError]. Names and units are checked by [Draft.Done].
func ParseValue(text string) (Value, error) {
	e, err := expr.Parse(text)
	if err != nil {
		return Value{}, err
	}
	if n, bare := e.Literal(); bare {
		return Number(n), nil
	}
	return Value{Expr: e}, nil
}

// ParseEquation reads "left = right" as the Value of an [Equation].
func ParseEquation(text string) (Value, error) {
	e, err := expr.ParseEquation(text)
	return Value{Expr: e}, err
}

// String returns text that [ParseValue] reads back exactly.
func (v Value) String() string {
	if v.Expr != nil {
		return v.Expr.String()
	}
	return strconv.FormatFloat(v.Number, 'f', -1, 64)
}
