package sketch

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"strut/sketch/expr"
)

// CutTolerance parts "40 ±0.1", or "40 +/-0.1", into its value and its tolerance.
func CutTolerance(text string) (value, tolerance string, found bool) {
	value, tolerance, found = strings.Cut(strings.Replace(text, "+/-", "±", 1), "±")
	return strings.TrimSpace(value), strings.TrimSpace(tolerance), found
}

// ParseTolerance reads that of a dimension: a number, which may carry a unit but name nothing.
func (u Unit) ParseTolerance(text string, of expr.Quantity) (float64, error) {
	if value, rest, marked := CutTolerance(text); marked && value == "" {
		text = rest
	}
	if strings.TrimSpace(text) == "" {
		return 0, errors.New("a number must follow ±")
	}
	e, err := expr.Parse(text)
	if doubt, ambiguous := errors.AsType[*expr.AmbiguousError](err); ambiguous {
		e, err = expr.Parse(doubt.Decimal) // no tolerance runs into thousands
	}
	if err == nil {
		err = e.CheckUnits(of)
	}
	if err != nil {
		return 0, fmt.Errorf("the tolerance: %w", err)
	}
	size, err := e.Eval(u.Millimetres(), func(name string) (float64, error) {
		return 0, fmt.Errorf("it is a number, and cannot use %.80q", name)
	})
	if err != nil {
		return 0, fmt.Errorf("the tolerance: %w", err)
	}
	return size, checkTolerance(size)
}

func checkTolerance(size float64) error {
	if !inRange(size) {
		return errOutOfRange
	} else if size < 0 {
		return fmt.Errorf("a tolerance cannot be negative (%g)", size)
	}
	return nil
}

// Retyped returns a dimension that constrains to a typed value, such as "w/2" or "40 ±0.1". A tolerance alone keeps
// the value. A new value alone keeps the tolerance; the same value alone removes it, as it was then deleted from the text.
func (s *Sketch) Retyped(c Constraint, text string) (Constraint, error) {
	value, tolerance, toleranced := CutTolerance(text)
	var err error
	if toleranced {
		if c.Tolerance, err = s.unit.ParseTolerance(tolerance, c.Kind.Quantity()); err != nil {
			return c, err
		}
	} else if value == c.Value.String() && !c.Reference {
		c.Tolerance = 0
	}
	if value != "" || !toleranced {
		c.Value, err = ParseValue(value)
	} else if c.Reference {
		c.Value = Number(s.Measure(c))
	}
	if doubt, ambiguous := errors.AsType[*expr.AmbiguousError](err); ambiguous && toleranced {
		doubt.Decimal, doubt.Thousands = doubt.Decimal+" ±"+tolerance, doubt.Thousands+" ±"+tolerance
	}
	c.Reference = false
	return c, err
}

// ToleranceText is what follows a dimension's value as it is typed and shown: " ±0.1", or nothing.
func (c Constraint) ToleranceText() string {
	if c.Tolerance == 0 || c.Reference {
		return ""
	}
	const digits = 4
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(c.Tolerance, 'g', digits, 64), 64)
	return " ±" + Number(rounded).String()
}
