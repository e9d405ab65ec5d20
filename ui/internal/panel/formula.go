package panel

import (
	"errors"
	"fmt"
	"strings"

	"strut/sketch"
	"strut/sketch/expr"
)

// formula is a line of the table: a variable, an equation, or neither for a new line.
type formula struct {
	variable sketch.Ref
	equation sketch.Key
}

// formulas lists the variables, then the equations.
func formulas(s *sketch.Sketch) []formula {
	var all []formula
	for r, e := range s.Entities() {
		if e.Shape == sketch.Variable {
			all = append(all, formula{variable: r})
		}
	}
	for key, c := range s.Constraints() {
		if c.Kind == sketch.Equation {
			all = append(all, formula{equation: key})
		}
	}
	return all
}

// text is the line as it would be typed.
func (f formula) text(s *sketch.Sketch) string {
	if f.equation != 0 {
		return s.Constraint(f.equation).Value.String()
	}
	e := s.Entity(f.variable)
	if e.Unknown {
		return string(e.ID) + " = ?"
	}
	return string(e.ID) + " = " + e.Value.String()
}

// edit reads a typed line into the change that it asks for. "w = 40" defines a variable, or gives a variable
// or a dimension a new value; "r = ?" makes an unknown; anything else with an equals sign is an equation.
func (f formula) edit(s *sketch.Sketch, line string) (name string, change func(*sketch.Draft), err error) {
	left, right, found := strings.Cut(line, "=")
	left, right = strings.TrimSpace(left), strings.TrimSpace(right)
	id := sketch.ID(left)
	named := s.Entity(s.Ref(id))
	switch {
	case !found:
		return "", nil, errors.New("write a name, = and a value, such as w = 40")
	case f.variable != 0 && !expr.IsName(left):
		return "", nil, fmt.Errorf("%q cannot be the name of a variable", left)
	case f.variable != 0:
	case f.equation != 0 || !expr.IsName(left) || named.Unknown && right != "?":
		return f.editEquation(line)
	case s.Constraint(s.Key(id)).Kind.IsDimension():
		value, err := sketch.ParseValue(right)
		return "Change " + left, func(d *sketch.Draft) { d.SetValue(id, value) }, err
	case named.Shape == sketch.Variable:
		f.variable = s.Ref(id)
	}
	return f.editVariable(s, id, right)
}

func (f formula) editVariable(s *sketch.Sketch, id sketch.ID, right string) (string, func(*sketch.Draft), error) {
	e := s.Entity(f.variable)
	e.ID, e.Shape, e.Unknown = id, sketch.Variable, right == "?"
	var err error
	switch {
	case !e.Unknown:
		e.Value, err = sketch.ParseValue(right)
	case f.variable != 0:
		e.Value = sketch.Number(s.Scalar(f.variable))
	default:
		e.Value = sketch.Number(1) // zero would be a poor start for a length or a divisor
	}
	if f.variable == 0 {
		return "Add " + string(id), func(d *sketch.Draft) { d.Add(e) }, err
	}
	return "Change " + string(id), func(d *sketch.Draft) { d.SetEntity(f.variable, e) }, err
}

func (f formula) editEquation(line string) (string, func(*sketch.Draft), error) {
	value, err := sketch.ParseEquation(strings.TrimSpace(line))
	if f.equation == 0 {
		return "Add equation", func(d *sketch.Draft) { d.Constrain(sketch.Constraint{Kind: sketch.Equation, Value: value}) }, err
	}
	return "Change equation", func(d *sketch.Draft) {
		c := d.Constraint(f.equation)
		c.Value = value
		d.SetConstraint(f.equation, c)
	}, err
}

// readings returns the two lines that one with an ambiguous number such as 1,234 may mean.
func readings(line string, ambiguous *expr.AmbiguousError) [2]string {
	both := [2]string{ambiguous.Decimal, ambiguous.Thousands}
	if left, _, _ := strings.Cut(line, "="); !strings.Contains(both[0], "=") {
		for i := range both {
			both[i] = strings.TrimSpace(left) + " = " + both[i]
		}
	}
	return both
}
