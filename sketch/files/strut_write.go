package files

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"unicode/utf8"

	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch"
	"strut/sketch/expr"
)

// Encode returns the sketch as a .strut file: one entity a line, in a stable
// order, with numbers that read back exactly.
func Encode(s *sketch.Sketch) []byte { return encode(s, "\n  ", "\n    ", "\n") }

// EncodeLine is [Encode] on one line, which ends in a newline: a line of a .jsonl file.
func EncodeLine(s *sketch.Sketch) []byte { return encode(s, "", "", "") }

// versionFor returns 1 unless a reader of version 1 would refuse, drop or misread part of the sketch.
func versionFor(s *sketch.Sketch) int {
	fits := func(v sketch.Value, want expr.Quantity) bool {
		return v.Expr == nil || v.Expr.FitsVersion1(s.Unit().Millimetres(), want)
	}
	for _, e := range s.Entities() {
		if !fits(e.Value, expr.Any) || e.Shape > sketch.Variable {
			return 2
		}
	}
	for k, c := range s.Constraints() {
		if !fits(c.Value, c.Kind.Quantity()) || c.Reference && s.Turns(k) != 0 {
			return 2
		} else if c.Kind > sketch.Equation || c.Held != nil || c.Kind == sketch.Midpoint && s.Shape(c.On[1]) == sketch.Arc {
			return 2
		}
	}
	return 1
}

type strutWriter struct {
	s                     *sketch.Sketch
	out                   []byte
	fieldBreak, itemBreak string
	items                 int      // in the open list
	written               []string // fields of the open item
}

func encode(s *sketch.Sketch, fieldBreak, itemBreak, lastBreak string) []byte {
	w := strutWriter{s: s, fieldBreak: fieldBreak, itemBreak: itemBreak}
	w.out = make([]byte, 0, 64*(s.RefLimit()+s.KeyLimit()))
	version := versionFor(s)
	w.out = fmt.Appendf(w.out, `{%s"strut": %d`, fieldBreak, version)
	if s.Space() == 3 {
		w.topField("space").raw("3")
	}
	w.topField("unit").text(string(s.Unit()))
	for _, f := range fieldsOf(s.Extra()) {
		if version > 1 && slices.ContainsFunc(sketch.Shapes(), func(shape sketch.Shape) bool { return listOf(shape) == f.Name }) {
			f.Name += "_version1" // another program's field, under a name that is now taken
		}
		if f.Name == sketch.LoadsField && len(s.Loads()) > 0 {
			for f.Name += "_unread"; s.Extra().Has(f.Name); {
				f.Name += "_"
			}
		}
		w.topField(f.Name).raw(f.JSON)
	}
	for _, shape := range sketch.Shapes() {
		list := listOf(shape)
		for r, e := range s.Entities() {
			if e.Shape == shape {
				w.openItem(list, e.ID)
				w.entity(r, e)
			}
		}
		w.closeList()
	}
	for k, c := range s.Constraints() {
		w.openItem("constraints", c.ID)
		w.constraint(k, c)
	}
	w.closeList()
	w.loads()
	w.raw(lastBreak + "}\n")
	return w.out
}

func fieldsOf(extra *sketch.Extra) []sketch.Field {
	if extra == nil {
		return nil
	}
	return extra.Fields
}

func (w *strutWriter) raw(text string) *strutWriter {
	w.out = append(w.out, text...)
	return w
}

// text writes a JSON string, and leaves every script readable.
func (w *strutWriter) text(text string) *strutWriter {
	w.out = append(w.out, '"')
	for _, r := range text {
		switch {
		case r == '"' || r == '\\':
			w.out = append(w.out, '\\', byte(r))
		case r < ' ' || r == '\u0085' || r == '\u2028' || r == '\u2029':
			w.out = fmt.Appendf(w.out, `\u%04x`, r)
		default:
			w.out = utf8.AppendRune(w.out, r)
		}
	}
	return w.raw(`"`)
}

func (w *strutWriter) number(n float64) *strutWriter {
	format := byte('f')
	if n != 0 && math.Abs(n) < 1e-6 {
		format = 'e'
	}
	w.out = strconv.AppendFloat(w.out, n, format, -1, 64)
	return w
}

func (w *strutWriter) topField(name string) *strutWriter {
	return w.raw(",").raw(w.fieldBreak).text(name).raw(": ")
}

func (w *strutWriter) openItem(list string, id sketch.ID) {
	if w.items++; w.items == 1 {
		w.topField(list).raw("[")
	} else {
		w.raw(",")
	}
	w.raw(w.itemBreak).raw(`{"id": `).text(string(id))
	w.written = w.written[:0]
}

func (w *strutWriter) closeItem(extra *sketch.Extra) {
	own := w.written
	for _, f := range fieldsOf(extra) {
		if !slices.Contains(own, f.Name) {
			w.field(f.Name).raw(f.JSON)
		}
	}
	w.raw("}")
}

func (w *strutWriter) closeList() {
	if w.items > 0 {
		w.raw(w.fieldBreak).raw("]")
	}
	w.items = 0
}

func (w *strutWriter) field(name string) *strutWriter {
	w.written = append(w.written, name)
	return w.raw(", ").text(name).raw(": ")
}

func (w *strutWriter) flag(name string, set bool) {
	if set {
		w.field(name).raw("true")
	}
}

func (w *strutWriter) value(v sketch.Value) {
	if v.Expr != nil {
		w.field("value").text(v.Expr.String())
	} else {
		w.field("value").number(v.Number)
	}
}

func (w *strutWriter) coordinates(name string, at r3.Vec, count int) {
	w.field(name).place(at, count)
}

func (w *strutWriter) place(at r3.Vec, count int) {
	w.raw("[").number(at.X).raw(", ").number(at.Y)
	if count == 3 {
		w.raw(", ").number(at.Z)
	}
	w.raw("]")
}

func (w *strutWriter) entity(r sketch.Ref, e sketch.Entity) {
	for _, role := range e.Roles() {
		w.field(string(role)).text(string(w.s.Entity(*e.Slot(role)).ID))
	}
	switch {
	case e.Shape == sketch.Point:
		at := w.s.At3(r)
		w.field("x").number(at.X).field("y").number(at.Y)
		if w.s.Space() == 3 {
			w.field("z").number(at.Z)
		}
	case e.Net != nil:
		w.net(e.Net)
	case e.Shape.Scalar() != "":
		w.field(e.Shape.Scalar()).number(w.s.Scalar(r))
	case e.Unknown:
		w.field("value").number(w.s.Scalar(r))
	case e.Shape == sketch.Variable:
		w.value(e.Value)
	}
	w.flag("unknown", e.Unknown)
	w.flag("construction", e.Construction)
	_, traced := slices.BinarySearch(w.s.Traced(), r)
	w.flag(traceField, traced)
	w.closeItem(e.Extra)
}

func (w *strutWriter) constraint(k sketch.Key, c sketch.Constraint) {
	w.field("kind").text(c.Kind.String())
	if c.Kind == sketch.Equation {
		w.field("expr").text(c.Value.String())
	} else {
		w.ids("on", c.On)
	}
	if c.Kind.IsDimension() && !(c.Reference && c.Value == sketch.Value{}) {
		w.value(c.Value)
	}
	if w.study(k, c); c.Kind == sketch.Fix {
		w.fix(c)
	}
	w.flag("flip", c.Flip)
	w.flag("reference", c.Reference)
	w.branch(k, c)
	if c.Label != nil {
		w.coordinates("label", r3.Vec{X: c.Label.X, Y: c.Label.Y}, 2)
	}
	w.closeItem(c.Extra)
}
