package panel

import (
	"errors"
	"fmt"
	"strings"

	"strut/sketch"
	"strut/sketch/expr"
	"strut/ui/internal/editor"
)

// formula is a line of the table: a variable, a dimension or an equation; none of them for a new line.
type formula struct {
	variable            sketch.Ref
	dimension, equation sketch.Key
}

// formulas lists the variables, the dimensions that were given a name of their own, and the equations.
func formulas(s *sketch.Sketch) []formula {
	var all []formula
	for r, e := range s.Entities() {
		if e.Shape == sketch.Variable {
			all = append(all, formula{variable: r})
		}
	}
	var equations []formula
	for key, c := range s.Constraints() {
		if c.Kind == sketch.Equation {
			equations = append(equations, formula{equation: key})
		} else if c.Kind.IsDimension() && !c.Reference && !numbered(c.ID) && expr.IsName(string(c.ID)) {
			all = append(all, formula{dimension: key})
		}
	}
	return append(all, equations...)
}

// numbered reports whether a name is one letter and a number, as those that programs give.
func numbered(id sketch.ID) bool {
	return len(id) > 1 && strings.Trim(string(id[1:]), "0123456789") == ""
}

// text is the line as it would be typed.
func (f formula) text(s *sketch.Sketch) string {
	if f.equation != 0 {
		return s.Constraint(f.equation).Value.String()
	}
	if c := s.Constraint(f.dimension); f.dimension != 0 {
		return string(c.ID) + " = " + c.Value.String() + c.ToleranceText()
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
	case (f.variable != 0 || f.dimension != 0) && !expr.IsName(left):
		return "", nil, fmt.Errorf("a formula could not use the name %q", left)
	case f.dimension != 0:
		return editDimension(s, f.dimension, id, right)
	case f.variable != 0:
	case f.equation != 0 || !expr.IsName(left) || named.Unknown && right != "?":
		return f.editEquation(line)
	case s.Constraint(s.Key(id)).Kind.IsDimension():
		return editDimension(s, s.Key(id), id, right)
	case named.Shape == sketch.Variable:
		f.variable = s.Ref(id)
	}
	return f.editVariable(s, id, right)
}

func editDimension(s *sketch.Sketch, key sketch.Key, id sketch.ID, right string) (string, func(*sketch.Draft), error) {
	typed, err := editor.Retyped(s, s.Constraint(key), right)
	return "Change " + string(id), func(d *sketch.Draft) {
		c := d.Constraint(key)
		c.ID, c.Value, c.Tolerance, c.Reference = id, typed.Value, typed.Tolerance, false
		d.SetConstraint(key, c)
	}, err
}

func (f formula) editVariable(s *sketch.Sketch, id sketch.ID, right string) (string, func(*sketch.Draft), error) {
	e := s.Entity(f.variable)
	e.ID, e.Shape, e.Unknown = id, sketch.Variable, right == "?"
	var err error
	switch {
	case !e.Unknown:
		e.Value, err = editor.ParseValue(right)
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
	// A value may hold an = of its own, in a condition.
	if left, _, _ := strings.Cut(line, "="); strings.Count(both[0], "=") < strings.Count(line, "=") {
		for i := range both {
			both[i] = strings.TrimSpace(left) + " = " + both[i]
		}
	}
	return both
}
