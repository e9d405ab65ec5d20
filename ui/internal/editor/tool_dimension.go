package editor

import (
	"context"
	"fmt"
	"slices"

	"strut/engine"
	"strut/sketch"
	"strut/ui/internal/editor/constrain"
	"strut/ui/internal/scene"
)

// dimensionTool adds dimensions: click the geometry, click where the label goes, type the value.
type dimensionTool struct {
	plainTool
	name    string
	kind    sketch.Kind // zero to infer it
	picks   []sketch.Ref
	skipped int                // readings passed over by Tab
	reading *sketch.Constraint // the one at the cursor, or in the field
	once    bool               // it was started on a selection, and ends with that one dimension
	others  bool               // there are readings besides it
}

// dimensionCommand is that of a kind, or for zero that of the tool which infers the kind.
func dimensionCommand(kind sketch.Kind) sketch.Command {
	if kind == 0 {
		return sketch.Command{Picks: "PP PL PO LL LO OO PF LF FF", Wants: "a line, a curve or a point"}
	}
	return kind.Command()
}

func (e *Editor) startDimension(c Command, kind sketch.Kind) {
	picks := e.takeSelection()
	t := &dimensionTool{plainTool: plainTool{e}, name: c.Name, kind: kind}
	if t.fits(picks) {
		t.picks, t.once = picks, len(picks) > 0
	}
	e.take(c.ID, t)
}

// readings lists the dimensions of the tool's kind that some entities have.
func (t *dimensionTool) readings(refs []sketch.Ref) []sketch.Constraint {
	return constrain.DimensionsOf(t.Sketch(), t.kind, refs, t.pointer.world())
}

func (t *dimensionTool) fits(refs []sketch.Ref) bool {
	return len(t.readings(refs)) > 0 || t.Sketch().Awaits(dimensionCommand(t.kind).Picks, refs)
}

func (t *dimensionTool) engaged() bool { return len(t.picks) > 0 }
func (t *dimensionTool) looking() bool { return t.field == nil }

func (t *dimensionTool) reset() bool {
	t.picks, t.skipped, t.reading = nil, 0, nil
	return !t.once
}

func (t *dimensionTool) takes(i item) bool {
	if i.key != 0 {
		return !t.engaged() && t.Sketch().Constraint(i.key).Kind.IsDimension()
	}
	return !slices.Contains(t.picks, i.ref) && t.fits(toggled(t.picks, i.ref))
}

func (t *dimensionTool) status() string {
	switch under := t.hovered(); {
	case under.key != 0:
		return t.name + ": click to change " + under.describe(t.Names())
	case !t.engaged():
		return fmt.Sprintf("%s: click %s, Esc to finish", t.name, dimensionCommand(t.kind).Wants)
	case under.ref != 0:
		return t.name + ": click to measure to " + under.describe(t.Names())
	case t.reading == nil:
		return t.name + ": click what to measure to"
	}
	status := fmt.Sprintf("%s: click where the label of the %s goes", t.name, t.reading.Kind.Noun())
	if len(t.picks) == 1 && t.kind == 0 {
		status += ", or a second entity"
	}
	if t.others {
		status += " (Tab for another kind)"
	}
	return status
}

func (t *dimensionTool) track() {
	if t.field != nil {
		return
	}
	readings := t.readings(t.picks)
	if t.reading, t.others = nil, len(readings) > 1; len(readings) > 0 {
		t.reading = &readings[t.skipped%len(readings)]
		t.reading.Label = new(scene.LabelOffset(t.Sketch(), *t.reading, t.pointer.view, t.pointer.at))
	}
}

func (t *dimensionTool) show(in *scene.Input) {
	in.Selected.Entities, in.Overlay.Dimension = t.picks, t.reading
}

func (t *dimensionTool) press() {
	switch under := t.hovered(); {
	case under.key != 0:
		t.editValue(under.key)
	case under.ref != 0:
		t.picks, t.skipped = append(slices.Clip(t.picks), under.ref), 0
	case len(t.readings(t.picks)) == 0:
		t.interrupt()
	default:
		t.place("")
	}
}

func (t *dimensionTool) key(k Key) bool {
	switch t.track(); {
	case t.reading == nil:
		return false
	case k == KeyTab && t.hovered() == item{}:
		t.skipped++
	case k == KeyEnter:
		t.place("")
	default:
		return false
	}
	return true
}

// typed lets a value be typed with no click for the label, which then finds its own place.
func (t *dimensionTool) typed(r rune) bool {
	if t.track(); t.reading == nil || !startsValue(r) {
		return false
	}
	t.place(string(r))
	return true
}

// place tests the dimension at the cursor on the solved figure, and then asks for its value.
func (t *dimensionTool) place(begun string) {
	t.afterVerdict(func(error) {
		if t.track(); t.reading == nil {
			return
		}
		p := proposal{last: t.colours, Constraint: *t.reading, base: t.Sketch()}
		if begun != "" {
			p.Label = nil
		}
		background(t.Editor, p.test, func(tested proposal, err error) {
			if err != nil {
				tested = p
			}
			t.askValue(tested, t.pointer.at, t.interrupt)
			if begun != "" {
				t.setText(begun)
			}
		})
	})
}

// proposal is a dimension that is about to be added.
type proposal struct {
	sketch.Constraint
	base    *sketch.Sketch // the document, with any relation that the dimension presumes
	last    *engine.Report // the latest report, or nil
	surplus bool           // the other constraints determine it already
}

func (p proposal) test(ctx context.Context) (proposal, error) {
	if presumed := constrain.Presumes(p.base, p.Constraint); presumed != nil {
		base, _, err := admit(ctx, p.last, p.base, presumed...)
		if err != nil {
			return p, err
		}
		p.base, p.Value = base, sketch.Number(base.Measure(p.Constraint))
	}
	_, added, err := admit(ctx, p.last, p.base, p.Constraint)
	p.surplus = len(added) == 0
	return p, err
}
