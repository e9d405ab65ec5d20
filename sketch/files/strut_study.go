package files

import (
	"errors"
	"fmt"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch"
	"strut/sketch/expr"
)

// Any released version keeps fields that it does not know, and may save a load whose point it has deleted.
// So the fields of a study never stop a file from opening: what does not read is kept as it is, with a note.

const (
	traceField = "trace"
	sweepField = "sweep"
)

// traced reads whether the point in hand leaves a trace.
func (r *strutReader) traced() bool {
	trial := object{members: []member{{name: traceField, value: r.item.peek(traceField)}}}
	return !r.item.peek(traceField).absent() && trial.flag(traceField) && trial.err == nil && r.item.flag(traceField)
}

func (r *strutReader) tolerance(c sketch.Constraint) float64 {
	n := r.item.peek(sketch.ToleranceField)
	if n.absent() || !c.Kind.IsDimension() {
		return 0
	}
	size, err := 0.0, fmt.Errorf("it must be one number, not %.40s", n.raw)
	if n.isNumber() || n.isString() {
		size, err = r.item.unit.ParseTolerance(n.text(), c.Kind.Quantity())
	}
	if err != nil {
		r.unread(n, fmt.Sprintf("The tolerance of %.80q", c.ID), err)
		return 0
	}
	r.item.take(sketch.ToleranceField)
	return size
}

// sweep reads the range of the constraint in hand, if it is the first to have one.
func (r *strutReader) sweep(c sketch.Constraint) (over sketch.SweptRange, found bool) {
	n, trial := r.item.peek(sweepField), object{unit: r.item.unit}
	if _, taken := r.draft.Swept(); taken || !n.isList() || !c.Kind.IsDimension() || c.Reference {
		return over, false
	}
	ends := trial.coordinates(sweepField, n, 2)
	if trial.err != nil || ends[0] == ends[1] || max(ends[0], -ends[0], ends[1], -ends[1]) > sketch.MaxMagnitude {
		return over, false
	}
	r.item.take(sweepField)
	return sketch.SweptRange{From: ends[0], To: ends[1]}, true
}

func (r *strutReader) loads() {
	list := r.top.peek(sketch.LoadsField)
	if list.absent() {
		return
	} else if !list.isList() {
		r.unread(list, "The loads", errors.New("they must be a list in [ ]"))
		return
	}
	var loads []sketch.Load
	for n := range list.children() {
		r.item.load(n)
		if loads = append(loads, r.load()); r.item.err != nil {
			r.unread(n, "The loads", r.item.err)
			return
		}
	}
	// A fault would stay with the draft, so a copy is tried first.
	trial := r.draft.Edit()
	if trial.SetLoads(loads); trial.Err() != nil {
		r.unread(list, "The loads", trial.Err())
		return
	}
	r.draft.SetLoads(loads)
	r.top.take(sketch.LoadsField)
}

func (r *strutReader) load() (l sketch.Load) {
	o := &r.item
	if n := o.take("id"); !n.absent() {
		l.ID = sketch.ID(strings.Clone(o.word("id", n)))
	}
	l.Point = r.ref("point", o.need("point"))
	force := o.need("force")
	var parts []float64
	if force.isList() {
		for n := range force.children() {
			part, err := ParseForce(o.word("force", n))
			if parts = append(parts, part); err != nil {
				o.fail(`"force": %w`, err)
			}
		}
	}
	if space := r.draft.Space(); len(parts) != space && (len(parts) != 3 || parts[2] != 0) {
		o.fail(`"force" must be a list of %d numbers, not %.40s`, space, force.raw)
		return l
	}
	parts = append(parts, 0)
	l.Force, l.Extra = r3.Vec{X: parts[0], Y: parts[1], Z: parts[2]}, o.rest()
	return l
}

// ParseForce reads one part of a force, in newtons unless it ends in kN: "-20*9.81", "1.5 kN".
func ParseForce(text string) (float64, error) {
	text, perUnit := strings.TrimSuffix(strings.TrimSpace(text), "N"), 1.0
	if rest, thousands := strings.CutSuffix(text, "k"); thousands {
		text, perUnit = rest, 1000
	}
	e, err := expr.Parse(text)
	if _, ambiguous := errors.AsType[*expr.AmbiguousError](err); ambiguous {
		return 0, err
	} else if err != nil || !e.Tree().Bare() {
		return 0, fmt.Errorf("a force is a number of newtons, or of kN, not %.40q; 1 kg weighs 9.81 N", strings.TrimSpace(text))
	}
	size, err := e.Eval(1, nil)
	return size * perUnit, err
}

func (r *strutReader) unread(at node, what string, cause error) {
	line := 0
	if len(r.upgrade.notes) < maxUpgradeNotes { // counting lines for each of thousands would take long
		line = lineAt(r.text, at.offset)
	}
	r.upgrade.note("%s on line %d could not be read, and will be saved unchanged: %v.", what, line, cause)
}

func (w *strutWriter) loads() {
	for _, l := range w.s.Loads() {
		w.openItem(sketch.LoadsField, l.ID)
		w.field("point").text(string(w.s.Entity(l.Point).ID))
		w.coordinates("force", l.Force, w.s.Space())
		w.closeItem(l.Extra)
	}
	w.closeList()
}

// study writes what a dimension holds for one.
func (w *strutWriter) study(k sketch.Key, c sketch.Constraint) {
	if c.Tolerance != 0 {
		w.field(sketch.ToleranceField).number(c.Tolerance)
	}
	if over, found := w.s.Swept(); found && over.Dimension == k {
		w.coordinates(sweepField, r3.Vec{X: over.From, Y: over.To}, 2)
	}
}
