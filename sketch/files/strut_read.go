package files

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strings"

	"golang.org/x/text/unicode/norm"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch"
	"strut/sketch/expr"
)

// newestVersion is the highest "strut" number that this program reads and writes.
const newestVersion = 2

// listOf names the list in which a file has the entities of a shape.
func listOf(shape sketch.Shape) string { return shape.String() + "s" }

type strutReader struct {
	text     string
	top      object
	item     object
	draft    *sketch.Draft
	operands []sketch.Ref
	formulas map[sketch.ID]int // offsets of the items that only Draft.Done can judge
	upgrade  *upgrade
	tracing  []sketch.Ref
}

func readStrut(data []byte) (*Opened, error) {
	var corrected upgrade
	opened, err := readStrutWith(data, &corrected)
	if err != nil && corrected.misread {
		// The sketch may rest on a misreading: corrected, a length can turn negative.
		if opened, err := readStrutWith(data, &upgrade{keepNumbers: true}); err == nil {
			return opened, nil
		}
	}
	if err != nil && corrected.newLists {
		if opened, err := readStrutWith(data, &upgrade{foreignLists: true}); err == nil {
			return opened, nil
		}
	}
	return opened, err
}

func readStrutWith(data []byte, u *upgrade) (*Opened, error) {
	r := strutReader{text: string(data), formulas: map[sketch.ID]int{}, upgrade: u}
	if err := requireUTF8(r.text); err != nil {
		return nil, err
	}
	root, err := parseJSON(data, r.text)
	if err != nil {
		return nil, err
	}
	if err := r.header(root); err != nil {
		return nil, err
	}
	if err := r.checkCount(); err != nil {
		return nil, err
	}
	for _, shape := range sketch.Shapes() {
		if shape > sketch.Variable && r.item.upgrade != nil && !r.top.peek(listOf(shape)).absent() {
			if u.newLists = true; u.foreignLists {
				u.note("%q was kept as a field of another program, since this is a version 1 file and that is no valid list of them.", listOf(shape))
				continue
			}
		}
		if err := r.list(listOf(shape), func(id sketch.ID) bool { return r.entity(id, shape) }); err != nil {
			return nil, err
		}
	}
	if err := r.list("constraints", r.constraint); err != nil {
		return nil, err
	}
	if r.tracing != nil {
		r.draft.SetTraced(r.tracing)
	}
	r.loads()
	r.draft.SetExtra(r.top.rest())
	s, err := r.draft.Done()
	if fault, placed := errors.AsType[*sketch.Error](err); placed {
		return nil, r.errorAt(r.formulas[fault.ID], err)
	}
	return &Opened{Sketch: s, Format: Strut, Notes: u.summary()}, err
}

func (r *strutReader) errorAt(offset int, err error) error {
	if err == nil {
		return nil
	}
	return &Error{Line: lineAt(r.text, offset), Cause: err}
}

func (r *strutReader) header(root node) error {
	top := &r.top
	top.load(root)
	n := top.take("strut")
	if n.absent() {
		return r.errorAt(root.offset, errors.New(`this is not a Strut sketch: it has no "strut" number`))
	}
	if number := top.number("strut", n); number > newestVersion {
		top.fail("this file is in format %v, from a newer Strut; this one reads up to format %d", number, newestVersion)
	} else if number == 1 {
		r.item.upgrade = r.upgrade
	} else if number != newestVersion {
		top.fail(`"strut" must be 1 or %d, not %.40s`, newestVersion, n.raw)
	}
	if top.err != nil {
		return r.errorAt(n.offset, top.err)
	}
	r.draft = sketch.New(sketch.Millimetre).Edit()
	if n = top.take("space"); !n.absent() {
		if space := top.number("space", n); space == 3 {
			r.draft = sketch.NewSpace(sketch.Millimetre).Edit()
		} else if space != 2 {
			top.fail(`"space" must be 2 or 3, not %.40s`, n.raw)
		}
	}
	if top.err != nil {
		return r.errorAt(n.offset, top.err)
	}
	if n = top.take("unit"); !n.absent() {
		r.draft.SetUnit(sketch.Unit(strings.Clone(top.keyword("unit", n))))
	}
	r.item.unit = r.draft.Unit()
	return r.errorAt(n.offset, cmp.Or(top.err, r.draft.Err()))
}

// checkCount refuses too many entities before any is built. Curves bring their
// points, as in DXF, so that whatever was imported can be saved and opened again.
func (r *strutReader) checkCount() error {
	if strings.Count(r.text, "{") <= MaxEntities {
		return nil
	}
	others, lonePoints := 0, 0
	for _, shape := range sketch.Shapes() {
		if items := r.top.peek(listOf(shape)); items.isList() {
			for range items.children() {
				if shape == sketch.Point {
					lonePoints++
				} else if others, lonePoints = others+1, lonePoints-len(shape.Roles()); shape.MayEnd() {
					lonePoints -= 2
				}
			}
		}
	}
	if others+max(0, lonePoints) > MaxEntities {
		return errTooMany
	}
	return nil
}

// list hands each item of a list to add, which reports whether the item holds a formula.
func (r *strutReader) list(name string, add func(id sketch.ID) bool) error {
	items := r.top.take(name)
	if !items.absent() && !items.isList() {
		r.top.fail("%q must be a list in [ ]", name)
	}
	if r.top.err != nil || items.absent() {
		return r.errorAt(items.offset, r.top.err)
	}
	for n := range items.children() {
		r.item.load(n)
		id := sketch.ID(strings.Clone(r.item.word("id", r.item.need("id"))))
		if id == "" {
			r.item.fail(`"id" cannot be empty`)
		}
		if r.item.err != nil {
			return r.errorAt(n.offset, fmt.Errorf("in %q: %w", name, r.item.err))
		}
		if add(id) {
			r.formulas[id] = n.offset
		}
		if r.item.err != nil {
			return r.errorAt(n.offset, &sketch.Error{ID: id, Cause: r.item.err})
		}
		if err := r.draft.Err(); err != nil {
			return r.errorAt(n.offset, err)
		}
	}
	return nil
}

func (r *strutReader) ref(field string, n node) sketch.Ref {
	id := r.item.word(field, n)
	if ref := r.draft.Ref(sketch.ID(id)); ref != 0 || r.item.err != nil {
		return ref
	}
	// An accented letter has two spellings that look the same, and systems differ in which they type.
	if ref := cmp.Or(r.draft.Ref(sketch.ID(norm.NFC.String(id))), r.draft.Ref(sketch.ID(norm.NFD.String(id)))); ref != 0 {
		return ref
	}
	switch {
	case r.draft.Key(sketch.ID(id)) != 0:
		r.item.fail("%q names %.80q, which is a constraint and not an entity", field, id)
	case field == "on":
		r.item.fail("%q names %.80q, which does not exist%s", field, id, r.nearMiss(id))
	default:
		r.item.fail("%q names %.80q, but no such point exists%s", field, id, r.nearMiss(id))
	}
	return 0
}

// nearMiss suggests an id that differs only in case or padding.
func (r *strutReader) nearMiss(id string) string {
	id = strings.TrimSpace(norm.NFKC.String(id))
	for _, e := range r.draft.Entities() {
		if strings.EqualFold(strings.TrimSpace(string(e.ID)), id) {
			return fmt.Sprintf("; did you mean %.80q?", e.ID)
		}
	}
	return ""
}

func (r *strutReader) entity(id sketch.ID, shape sketch.Shape) (hasFormula bool) {
	o, e := &r.item, sketch.Entity{ID: id, Shape: shape}
	var place r3.Vec
	if shape.MayEnd() && !(o.peek(string(sketch.Start)).absent() && o.peek(string(sketch.End)).absent()) {
		e.Start = sketch.Origin // so that both are asked for
	}
	for _, role := range e.Roles() {
		*e.Slot(role) = r.ref(string(role), o.need(string(role)))
	}
	if shape.HasNet() {
		e.Net = r.net(shape)
	}
	switch scalar := shape.Scalar(); {
	case shape == sketch.Point:
		place = r.position()
	case scalar != "":
		place.X = o.number(scalar, o.need(scalar))
	case shape == sketch.Variable:
		if e.Unknown = o.flag("unknown"); !e.Unknown {
			e.Value = o.value("value", o.need("value"), expr.Any)
		} else if start := o.take("value"); !start.absent() {
			e.Value = sketch.Number(o.number("value", start))
		}
	}
	e.Construction = o.flag("construction")
	traced := shape == sketch.Point && r.traced()
	e.Extra = o.rest()
	if ref := r.draft.Add(e); shape == sketch.Point {
		if r.draft.Move3(ref, place); traced {
			r.tracing = append(r.tracing, ref)
		}
	} else if shape.Scalar() != "" {
		r.draft.SetScalar(ref, place.X)
	}
	return e.Value.Expr != nil
}

func (r *strutReader) position() r3.Vec {
	o := &r.item
	at := r3.Vec{X: o.number("x", o.need("x")), Y: o.number("y", o.need("y"))}
	if r.draft.Space() == 3 {
		at.Z = o.number("z", o.need("z"))
	} else if z := o.peek("z"); z.isNumber() && o.number("z", z) != 0 {
		o.fail(`it has a "z", but the file lacks "space": 3`)
	}
	return at
}

func (r *strutReader) constraint(id sketch.ID) (hasFormula bool) {
	o := &r.item
	kind := o.keyword("kind", o.need("kind"))
	c := sketch.Constraint{ID: id, Kind: sketch.KindNamed(kind), Reference: o.flag("reference"), Flip: o.flag("flip")}
	if c.Kind == 0 {
		o.fail("unknown kind of constraint %.80q", kind)
	}
	c.On = r.on(o.take("on"))
	if c.Kind == sketch.Equation {
		c.Value = o.expression("expr", o.word("expr", o.need("expr")), expr.Place{Equation: true})
	} else if n := o.take("value"); !n.absent() {
		c.Value = o.value("value", n, c.Kind.Quantity())
	} else if c.Kind.IsDimension() && !c.Reference {
		o.fail(`"value" is missing`)
	}
	if c.Kind == sketch.Fix {
		r.fix(&c)
	}
	c.Label, c.Tolerance = r.label(), r.tolerance(c)
	branch := r.branch(c)
	over, swept := r.sweep(c)
	if c.Extra = o.rest(); o.err == nil {
		over.Dimension = r.draft.Constrain(c)
		if branch.store(r.draft, over.Dimension); swept {
			r.draft.SetSwept(over)
		}
	}
	return c.Value.Expr != nil
}

func (r *strutReader) on(list node) []sketch.Ref {
	r.operands = r.operands[:0]
	if list.isList() {
		for n := range list.children() {
			r.operands = append(r.operands, r.ref("on", n))
		}
	} else if !list.absent() {
		r.operands = append(r.operands, r.ref("on", list))
	}
	return r.operands
}

// label reads a label's position. A "label" of any other form is another program's field, and is kept.
func (r *strutReader) label() *r2.Vec {
	n := r.item.peek("label")
	if !n.isList() {
		return nil
	}
	trial := object{unit: r.item.unit}
	at := trial.coordinates("label", n, 2)
	if trial.err != nil || max(math.Abs(at[0]), math.Abs(at[1])) > sketch.MaxMagnitude {
		return nil
	}
	r.item.take("label")
	return &r2.Vec{X: at[0], Y: at[1]}
}
