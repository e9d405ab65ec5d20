package files

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"strut/sketch"
	"strut/sketch/expr"
)

// object reads the fields of one JSON object. It keeps the first fault, and
// knows which fields nobody asked for.
type object struct {
	members []member
	unit    sketch.Unit
	upgrade *upgrade // set in a version 1 file
	err     error
}

type member struct {
	name  string
	value node
	taken bool
}

func (o *object) load(n node) {
	o.members, o.err = o.members[:0], nil
	if !n.isObject() {
		o.fail("expected an object in { }, not %.40s", n.raw)
		return
	}
	named := false
	for child := range n.children() {
		if named = !named; named {
			o.members = append(o.members, member{name: child.text()})
		} else {
			o.members[len(o.members)-1].value = child
		}
	}
}

func (o *object) fail(format string, args ...any) {
	if o.err == nil {
		o.err = fmt.Errorf(format, args...)
	}
}

func (o *object) peek(name string) node {
	for _, m := range o.members {
		if m.name == name {
			return m.value
		}
	}
	return node{}
}

func (o *object) take(name string) (value node) {
	for i := range o.members {
		if m := &o.members[i]; m.name == name {
			if value.raw != "" {
				o.fail("%q is given twice", name)
			}
			value, m.taken = m.value, true
		}
	}
	return value
}

func (o *object) need(name string) node {
	value := o.take(name)
	if value.absent() {
		o.fail("%q is missing", name)
	}
	return value
}

// word reads a string; a number counts as its digits.
func (o *object) word(name string, n node) string {
	if !n.isString() && !n.isNumber() {
		o.fail("%q must be text in quotes, not %.40s", name, n.raw)
	}
	return n.text()
}

// keyword reads a word of the format, whatever its case and padding.
func (o *object) keyword(name string, n node) string {
	return strings.ToLower(strings.TrimSpace(o.word(name, n)))
}

func (o *object) flag(name string) bool {
	n := o.take(name)
	if n.absent() {
		return false
	}
	set, err := strconv.ParseBool(strings.TrimSpace(n.text()))
	if err != nil {
		o.fail("%q must be true or false, not %.40s", name, n.raw)
	}
	return set
}

// value reads a number or an expression.
func (o *object) value(name string, n node, want expr.Quantity) sketch.Value {
	if n.isNumber() {
		number, err := strconv.ParseFloat(n.raw, 64)
		if err != nil {
			o.fail("%q: %.40s is not a finite number", name, n.raw)
		}
		return sketch.Number(number)
	}
	if !n.isString() {
		o.fail("%q must be a number, not %.40s", name, n.raw)
		return sketch.Value{}
	}
	return o.expression(name, n.text(), expr.Place{Want: want})
}

// expression reads the text of a value or an equation.
func (o *object) expression(name, text string, at expr.Place) sketch.Value {
	if at.Unit = o.unit.Millimetres(); o.upgrade != nil {
		text = o.upgrade.text(o.peek("id").text(), text, at)
	}
	parse := sketch.ParseValue
	if at.Equation {
		parse = sketch.ParseEquation
	}
	v, err := parse(strings.Clone(text))
	if err != nil {
		o.fail("%q: %w", name, err)
	}
	return v
}

// number reads a number, which may stand in quotes and carry a unit of length.
func (o *object) number(name string, n node) float64 {
	v := o.value(name, n, expr.Length)
	if v.Expr == nil {
		return v.Number
	}
	number, err := v.Expr.Eval(o.unit.Millimetres(), func(string) (float64, error) { return 0, errors.ErrUnsupported })
	if err != nil || v.Expr.CheckUnits(expr.Length) != nil {
		o.fail("%q must be a finite number, not %.40s", name, n.raw)
	}
	return number
}

// coordinates reads a list of exactly count numbers.
func (o *object) coordinates(name string, n node, count int) (xyz [3]float64) {
	found := 0
	if n.isList() {
		for item := range n.children() {
			xyz[found%3] = o.number(name, item)
			found++
		}
	}
	if found != count {
		o.fail("%q must be a list of %d numbers, not %.40s", name, count, n.raw)
	}
	return xyz
}

// rest returns the fields that were not taken, each on one line.
func (o *object) rest() *sketch.Extra {
	var fields []sketch.Field
	for _, m := range o.members {
		if !m.taken {
			var compact bytes.Buffer
			_ = json.Compact(&compact, []byte(m.value.raw)) // the syntax has been checked
			fields = append(fields, sketch.Field{Name: strings.Clone(m.name), JSON: compact.String()})
		}
	}
	if fields == nil {
		return nil
	}
	return &sketch.Extra{Fields: fields}
}
