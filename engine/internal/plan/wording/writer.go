package wording

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"strut/engine/internal/plan/facts"
	"strut/engine/internal/plan/program"
	"strut/sketch"
	"strut/sketch/expr"
)

// Writer puts operations into words, at some values of the registers.
type Writer struct {
	*program.Program
	v       program.Values
	guides  map[program.Slot]int
	ordinal map[*program.Frame]int // of each subfigure, in order of mention; the whole figure is 0
}

// NewWriter starts with no subfigure or guide mentioned.
func NewWriter(p *program.Program, v program.Values) *Writer {
	return &Writer{Program: p, v: v, guides: map[program.Slot]int{}, ordinal: map[*program.Frame]int{p.Root: 0}}
}

// Values are those of the registers.
func (w *Writer) Values() program.Values { return w.v }

func (w *Writer) index(f *program.Frame) int {
	if _, found := w.ordinal[f]; !found && f.Known[facts.Point] != nil {
		w.ordinal[f] = len(w.ordinal)
	}
	return w.ordinal[f]
}

// Frame names a subfigure, and numbers it at its first mention.
func (w *Writer) Frame(f *program.Frame) string {
	if w.index(f) == 0 {
		return "the figure"
	}
	return fmt.Sprint("subfigure ", w.index(f))
}

func (w *Writer) id(r sketch.Ref) string { return string(w.Sketch.Entity(r).ID) }

// Name is what a sentence calls the object in a slot.
func (w *Writer) Name(s program.Slot) string {
	r := w.Registers[s]
	t := w.Element(r.Object)
	switch {
	case t.Sort == facts.Direction:
		return "the direction of " + w.Bearing(w.BearingOf(r.Object))
	case t.Sort != facts.Rail:
		return t.Name
	case t.Refs != nil && t.Refs[0].BuiltIn():
		return "the " + w.id(t.Refs[0])
	case r.Maker.Say == nil && (t.Refs == nil || t.Direction == w.Horizontal):
		return w.parallel(t.Bearing) + " through " + w.Name(r.Maker.In[0])
	case t.Refs != nil:
		return "line " + w.id(t.Refs[0])
	case w.guides[s] == 0:
		w.guides[s] = len(w.guides) + 1
	}
	return fmt.Sprint("guide ", w.guides[s])
}

// parallel is what a sentence calls some rail of a bearing.
func (w *Writer) parallel(b facts.Bearing) string {
	if d := w.Element(b.Direction); b.Direction != w.Horizontal && d.Refs != nil && d.Square == b.Square {
		return "the parallel to " + w.Bearing(b)
	}
	return w.Bearing(b)
}

// Bearing names a direction by a line that has it.
func (w *Writer) Bearing(b facts.Bearing) string {
	d := w.Element(b.Direction)
	name := d.Name
	switch {
	case b.Direction == w.Horizontal && b.Square:
		return "the vertical"
	case b.Direction == w.Horizontal:
		return name
	case d.Refs != nil:
		name = w.id(d.Refs[0])
	case name == "":
		name = "the line of centres"
	}
	if d.Square != b.Square {
		return "the perpendicular to " + name
	}
	return name
}

// Length writes a length in the document's unit.
func (w *Writer) Length(value float64) string {
	return w.Sketch.Unit().Format(value*w.Model.Size, expr.Length)
}

// Size is the value of a scalar without its sign, and the subfigure that it is a border of.
func (w *Writer) Size(s program.Slot) string {
	r := w.Registers[s]
	t := w.Element(r.Object)
	text := w.Sketch.Unit().Format(math.Abs(real(w.v[s]))*t.Unit, t.Quantity)
	if r.Maker != nil && len(r.Maker.Facts) == 1 && r.Maker.Facts[0].Border {
		text += " as in " + w.Frame(r.Maker.Frame)
	}
	return text
}

// Position writes the coordinates of a point.
func (w *Writer) Position(s program.Slot) string {
	p := w.Outside(w.v[s])
	return fmt.Sprintf("(%s, %s)", sketch.FormatNumber(p.X), sketch.FormatNumber(p.Y))
}

// Circle names a helper circle.
func (w *Writer) Circle(center, radius program.Slot) string {
	return fmt.Sprintf("the circle about %s (radius %s)", w.Name(center), w.Size(radius))
}

// Offset describes drawing a rail at a distance from another, or from the point that the other only stands for.
func (w *Writer) Offset(drawn, from, distance program.Slot) string {
	t, source := w.Element(w.Registers[drawn].Object), w.Registers[from]
	if source.Maker.Say != nil || w.Element(source.Object).Refs != nil {
		return fmt.Sprintf("Draw %s parallel to %s, %s away", w.Name(drawn), w.Name(from), w.Size(distance))
	}
	d, way := w.Element(t.Direction), "parallel to "+w.Bearing(t.Bearing)
	switch {
	case t.Direction == w.Horizontal:
		way = strings.TrimPrefix(w.Bearing(t.Bearing), "the ") + "ly"
	case d.Square != t.Square:
		way = strings.TrimPrefix(w.Bearing(t.Bearing), "the ")
	case d.Refs != nil && slices.Contains(t.Refs, d.Refs[0]):
		way = "in its direction"
	}
	return fmt.Sprintf("Draw %s %s, %s from %s", w.Name(drawn), way, w.Size(distance), w.Name(source.Maker.In[0]))
}

// Turned describes finding operand i of a turn from the other.
func (w *Writer) Turned(t *facts.Fact, i int, angle program.Slot) string {
	var names [2]string
	for j, d := range t.On[:2] {
		if names[j] = w.Bearing(w.BearingOf(d)); t.Keys != nil {
			names[j] = w.id(w.Sketch.Constraint(t.Keys[0]).On[j])
		}
	}
	return fmt.Sprintf("Take the direction of %s at %s from %s", names[i], w.Size(angle), names[1-i])
}

// Assembly describes moving a subfigure by a shared point, and a second point or a direction.
func (w *Writer) Assembly(o *program.Op, first, second facts.Object) string {
	reference := w.Element(second).Name
	if w.Is(second, facts.Direction) {
		reference = "the direction of " + w.Bearing(w.BearingOf(second))
	}
	text := fmt.Sprintf("Move %s onto %s by %s and %s", w.Frame(o.Absorbed), w.Frame(o.Frame), w.Element(first).Name, reference)
	if placed := w.names(o, facts.Point); placed != nil {
		text += ", which places " + w.List(placed)
	}
	return text
}

func (w *Writer) names(o *program.Op, sorts ...facts.Sort) (names []string) {
	for _, s := range o.Out {
		if slices.Contains(sorts, w.Element(w.Registers[s].Object).Sort) {
			names = append(names, w.Name(s))
		}
	}
	return names
}

// Outputs lists what an operation finds: its points and variables, or whatever else if it has none.
func (w *Writer) Outputs(o *program.Op) string {
	names := w.names(o, facts.Point)
	for _, s := range o.Out {
		if w.IsVariable(w.Registers[s].Object) {
			names = append(names, w.Name(s))
		}
	}
	for _, rest := range []facts.Sort{facts.Rail, facts.Direction, facts.Scalar} {
		if names == nil {
			names = w.names(o, rest)
		}
	}
	return w.List(names)
}

// Constraints names those that some facts come from.
func (w *Writer) Constraints(stated ...*facts.Fact) string {
	var names []string
	for _, t := range stated {
		for _, k := range t.Keys {
			if name := w.Sketch.Describe(w.Sketch.Constraint(k)); !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
	}
	if names == nil {
		return "the constraints"
	}
	return w.List(names)
}

// Claims says what the checks that close a search ask for.
func (w *Writer) Claims(checks []*program.Op) string {
	var names []string
	for _, c := range checks {
		switch t := c.Check; {
		case t.Keys != nil:
			names = append(names, w.Constraints(t))
		case t.Kind == facts.Apart:
			names = append(names, fmt.Sprintf("the distance from %s to %s", w.Name(c.In[0]), w.Name(c.In[1])))
		case t.Kind == facts.Gap:
			names = append(names, fmt.Sprintf("the distance between %s and %s", w.Name(c.In[0]), w.Name(c.In[1])))
		case t.Kind == facts.Lies:
			names = append(names, fmt.Sprintf("%s on %s", w.Name(c.In[0]), w.Name(c.In[1])))
		default:
			var operands []string
			for _, s := range c.In {
				operands = append(operands, w.Name(s))
			}
			names = append(names, "the relation of "+w.List(slices.DeleteFunc(operands, func(name string) bool { return name == "" })))
		}
	}
	return w.List(names)
}

// List joins names as a sentence does, and cuts a long list short.
func (*Writer) List(names []string) string {
	const most = 8
	if len(names) > most {
		names = append(names[:most-1:most-1], fmt.Sprintf("%d more", len(names)-most+1))
	}
	if last := len(names) - 1; last > 0 {
		return strings.Join(names[:last], ", ") + " and " + names[last]
	}
	return strings.Join(names, "")
}
