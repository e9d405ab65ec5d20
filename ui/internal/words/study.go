package words

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"strut/engine"
	"strut/sketch"
	"strut/sketch/expr"
)

// Rounded writes a number to four digits, which is all that the eye can follow, with a true minus; "?" if it has no value.
func Rounded(value float64) string {
	const digits = 4
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return "?"
	} else if value == 0 {
		return "0"
	}
	text := strconv.FormatFloat(value, 'g', digits, 64)
	if size := math.Abs(value); size >= 1e3 && size < 1e9 {
		text = strconv.FormatFloat(value, 'f', 0, 64)
	}
	return strings.ReplaceAll(strings.NewReplacer("e-0", "e-", "e+0", "e", "e+", "e").Replace(text), "-", "−")
}

// WithUnit is [Rounded] followed by a unit, if there is a value.
func WithUnit(value float64, unit string) string {
	if text := Rounded(value); text == "?" || unit == "" {
		return text
	} else if strings.HasPrefix(unit, "°") {
		return text + unit
	}
	return Rounded(value) + " " + unit
}

// Force writes one in newtons, or in kilonewtons.
func Force(newtons float64) string {
	if math.Abs(newtons) >= 999.95 { // which would round to 1000
		return WithUnit(newtons/1e3, "kN")
	}
	return WithUnit(newtons, "N")
}

// Vector writes a force by its parts: "(0, −12 kN)".
func Vector(force r3.Vec, space int) string {
	var parts []string
	for _, part := range []float64{force.X, force.Y, force.Z}[:space] {
		if parts = append(parts, "0"); part != 0 {
			parts[len(parts)-1] = Force(part)
		}
	}
	return "(" + strings.Join(parts, ", ") + ")"
}

// UnitOf is that of a quantity: "mm", "°", or nothing.
func UnitOf(u sketch.Unit, of expr.Quantity) string {
	return strings.TrimSpace(strings.TrimPrefix(u.Format(0, of), "0"))
}

// EffortUnit is that of what holds a quantity: newtons for a length, and else those of a torque.
func EffortUnit(u sketch.Unit, of expr.Quantity) string {
	if of == expr.Length {
		return "N"
	}
	return "N·" + string(u)
}

// Effort writes what a dimension bears.
func Effort(s *sketch.Sketch, e engine.Effort) string {
	if of := s.Constraint(e.Dimension).Kind.Quantity(); of != expr.Length {
		return WithUnit(e.Value, EffortUnit(s.Unit(), of))
	}
	return Force(e.Value)
}

// Corner describes one of the tolerances, naming each dimension by a function.
func Corner(s *sketch.Sketch, corner []engine.Deviation, name func(sketch.Constraint) string) string {
	const most = 6
	var parts []string
	for _, off := range corner[:min(len(corner), most)] {
		c := s.Constraint(off.Dimension)
		parts = append(parts, fmt.Sprintf("%s at %s", name(c), s.Unit().Format(s.Target(c)+off.By, c.Kind.Quantity())))
	}
	if len(corner) > most {
		parts = append(parts, fmt.Sprint(len(corner)-most, " more at their limits"))
	}
	if last := len(parts) - 1; last > 0 {
		return strings.Join(parts[:last], ", ") + " and " + parts[last]
	}
	return strings.Join(parts, "")
}

// Refusal is the sentence for a study that has no answer.
func (n *Names) Refusal(err error) string {
	text := err.Error()
	if open, undetermined := errors.AsType[*engine.UndeterminedError](err); undetermined {
		text = n.Plain(open.Sentence, open.Constraints...)
		if len(open.Constraints) > 0 && strings.HasPrefix(text, string(n.Constraint(open.Constraints[0]).ID)) {
			return text + "." // the case of a name matters
		}
	}
	return Capitalised(text) + "."
}

// Fine writes a value with its unit, and with the decimals that show four digits of its spread.
func Fine(u sketch.Unit, value float64, of expr.Quantity, spread float64) string {
	const mostDecimals = 9
	if !(spread > 0) {
		return u.Format(Tidy(value), of)
	}
	text := strconv.FormatFloat(value, 'f', min(mostDecimals, max(1, 3-int(math.Floor(math.Log10(spread))))), 64)
	if text = strings.TrimSuffix(strings.TrimRight(text, "0"), "."); text == "-0" {
		text = "0"
	}
	return strings.Replace(text, "-", "−", 1) + strings.TrimPrefix(u.Format(0, of), "0")
}
