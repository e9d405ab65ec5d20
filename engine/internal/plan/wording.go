package plan

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"strut/sketch"
	"strut/sketch/expr"
)

// wording puts operations into words, at some values of the registers.
type wording struct {
	*Plan
	v       values
	guides  map[slot]int
	ordinal map[*frame]int // of each subfigure, in order of mention; the whole figure is 0
}

func (p *Plan) newWording(v values) *wording {
	return &wording{Plan: p, v: v, guides: map[slot]int{}, ordinal: map[*frame]int{p.root: 0}}
}

func (w *wording) index(f *frame) int {
	if _, found := w.ordinal[f]; !found && f.known[point] != nil {
		w.ordinal[f] = len(w.ordinal)
	}
	return w.ordinal[f]
}

func (w *wording) frame(f *frame) string {
	if w.index(f) == 0 {
		return "the figure"
	}
	return fmt.Sprint("subfigure ", w.index(f))
}

func (w *wording) id(r sketch.Ref) string { return string(w.sketch.Entity(r).ID) }

// name is what a sentence calls the object in a slot.
func (w *wording) name(s slot) string {
	r := w.registers[s]
	t := w.thing(r.object)
	switch {
	case t.sort == direction:
		return "the direction of " + w.bearing(bearing{r.object, t.square})
	case t.sort != rail:
		return t.name
	case t.refs != nil && t.refs[0].BuiltIn():
		return "the " + w.id(t.refs[0])
	case r.maker.say == nil && (t.refs == nil || t.direction == w.horizontal):
		return w.parallel(t.bearing) + " through " + w.name(r.maker.in[0])
	case t.refs != nil:
		return "line " + w.id(t.refs[0])
	case w.guides[s] == 0:
		w.guides[s] = len(w.guides) + 1
	}
	return fmt.Sprint("guide ", w.guides[s])
}

// parallel is what a sentence calls some rail of a bearing.
func (w *wording) parallel(b bearing) string {
	if d := w.thing(b.direction); b.direction != w.horizontal && d.refs != nil && d.square == b.square {
		return "the parallel to " + w.bearing(b)
	}
	return w.bearing(b)
}

func (w *wording) bearing(b bearing) string {
	d := w.thing(b.direction)
	name := d.name
	switch {
	case b.direction == w.horizontal && b.square:
		return "the vertical"
	case b.direction == w.horizontal:
		return name
	case d.refs != nil:
		name = w.id(d.refs[0])
	case name == "":
		name = "the line of centres"
	}
	if d.square != b.square {
		return "the perpendicular to " + name
	}
	return name
}

func (w *wording) length(value float64) string {
	return w.sketch.Unit().Format(value*w.model.size, expr.Length)
}

// size is the value of a scalar without its sign, and the subfigure that it is a border of.
func (w *wording) size(s slot) string {
	r := w.registers[s]
	t := w.thing(r.object)
	text := w.sketch.Unit().Format(math.Abs(real(w.v[s]))*t.unit, t.quantity)
	if r.maker != nil && len(r.maker.facts) == 1 && r.maker.facts[0].border != nil {
		text += " as in " + w.frame(r.maker.frame)
	}
	return text
}

func (w *wording) position(s slot) string {
	p := w.outside(w.v[s])
	return fmt.Sprintf("(%s, %s)", sketch.FormatNumber(p.X), sketch.FormatNumber(p.Y))
}

func (w *wording) circle(center, radius slot) string {
	return fmt.Sprintf("the circle about %s (radius %s)", w.name(center), w.size(radius))
}

// offset describes drawing a rail at a distance from another, or from the point that the other only stands for.
func (w *wording) offset(drawn, from, distance slot) string {
	t, source := w.thing(w.registers[drawn].object), w.registers[from]
	if source.maker.say != nil || w.thing(source.object).refs != nil {
		return fmt.Sprintf("Draw %s parallel to %s, %s away", w.name(drawn), w.name(from), w.size(distance))
	}
	d, way := w.thing(t.direction), "parallel to "+w.bearing(t.bearing)
	switch {
	case t.direction == w.horizontal:
		way = strings.TrimPrefix(w.bearing(t.bearing), "the ") + "ly"
	case d.square != t.square:
		way = strings.TrimPrefix(w.bearing(t.bearing), "the ")
	case d.refs != nil && slices.Contains(t.refs, d.refs[0]):
		way = "in its direction"
	}
	return fmt.Sprintf("Draw %s %s, %s from %s", w.name(drawn), way, w.size(distance), w.name(source.maker.in[0]))
}

// turned describes finding operand i of a turn from the other.
func (w *wording) turned(t *fact, i int, angle slot) string {
	var names [2]string
	for j, d := range t.on[:2] {
		if names[j] = w.bearing(bearing{d, w.thing(d).square}); t.keys != nil {
			names[j] = w.id(w.sketch.Constraint(t.keys[0]).On[j])
		}
	}
	return fmt.Sprintf("Take the direction of %s at %s from %s", names[i], w.size(angle), names[1-i])
}

func (w *wording) assembly(o *op, first, second object) string {
	reference := w.thing(second).name
	if w.is(second, direction) {
		reference = "the direction of " + w.bearing(bearing{second, w.thing(second).square})
	}
	text := fmt.Sprintf("Move %s onto %s by %s and %s", w.frame(o.absorbed), w.frame(o.frame), w.thing(first).name, reference)
	if placed := w.names(o, point); placed != nil {
		text += ", which places " + list(placed)
	}
	return text
}

func (w *wording) names(o *op, sorts ...sort) (names []string) {
	for _, s := range o.out {
		if slices.Contains(sorts, w.thing(w.registers[s].object).sort) {
			names = append(names, w.name(s))
		}
	}
	return names
}

// outputs lists what an operation finds: its points and variables, or whatever else if it has none.
func (w *wording) outputs(o *op) string {
	names := w.names(o, point)
	for _, s := range o.out {
		if w.isVariable(w.registers[s].object) {
			names = append(names, w.name(s))
		}
	}
	for _, rest := range []sort{rail, direction, scalar} {
		if names == nil {
			names = w.names(o, rest)
		}
	}
	return list(names)
}

func (m *model) isVariable(o object) bool {
	t := m.thing(o)
	return t.sort == scalar && t.refs != nil && m.sketch.Shape(t.refs[0]) == sketch.Variable
}

// constraints names those that some facts come from.
func (w *wording) constraints(facts ...*fact) string {
	var names []string
	for _, t := range facts {
		for _, k := range t.keys {
			if name := w.sketch.Describe(w.sketch.Constraint(k)); !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
	}
	if names == nil {
		return "the constraints"
	}
	return list(names)
}

// claims says what the closers of a search ask for.
func (w *wording) claims(closers []closer) string {
	var names []string
	for _, c := range closers {
		switch t := c.check; {
		case t.keys != nil:
			names = append(names, w.constraints(t))
		case t.kind == apart:
			names = append(names, fmt.Sprintf("the distance from %s to %s", w.name(c.in[0]), w.name(c.in[1])))
		case t.kind == gap:
			names = append(names, fmt.Sprintf("the distance between %s and %s", w.name(c.in[0]), w.name(c.in[1])))
		case t.kind == lies:
			names = append(names, fmt.Sprintf("%s on %s", w.name(c.in[0]), w.name(c.in[1])))
		default:
			var operands []string
			for _, s := range c.in {
				operands = append(operands, w.name(s))
			}
			names = append(names, "the relation of "+list(slices.DeleteFunc(operands, func(name string) bool { return name == "" })))
		}
	}
	return list(names)
}

// list joins names as a sentence does, and cuts a long list short.
func list(names []string) string {
	const most = 8
	if len(names) > most {
		names = append(names[:most-1:most-1], fmt.Sprintf("%d more", len(names)-most+1))
	}
	if last := len(names) - 1; last > 0 {
		return strings.Join(names[:last], ", ") + " and " + names[last]
	}
	return strings.Join(names, "")
}
