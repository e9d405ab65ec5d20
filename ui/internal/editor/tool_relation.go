package editor

import (
	"context"
	"fmt"
	"slices"

	"strut/engine"
	"strut/sketch"
	"strut/ui/internal/editor/constrain"
	"strut/ui/internal/scene"
	"strut/ui/internal/words"
)

// relationTool adds a relation each time that enough has been clicked for it.
type relationTool struct {
	plainTool
	name  string
	kind  sketch.Kind
	picks []sketch.Ref
}

// startRelation applies a relation to the selection, or asks for the rest of its operands.
func (e *Editor) startRelation(c Command, kind sketch.Kind) {
	picks := e.takeSelection()
	if relations := constrain.Relations(e.Sketch(), kind, picks); relations != nil {
		e.takeSelect()
		e.relate(c.Name, relations)
		return
	}
	e.take(c.ID, &relationTool{plainTool{e}, c.Name, kind, picks})
}

func (t *relationTool) status() string {
	if len(t.picks) > 0 {
		return fmt.Sprintf("%s: click the next of %s", t.name, t.kind.Command().Wants)
	}
	return fmt.Sprintf("%s: click %s, Esc to finish", t.name, t.kind.Command().Wants)
}

func (t *relationTool) engaged() bool        { return len(t.picks) > 0 }
func (t *relationTool) show(in *scene.Input) { in.Selected.Entities = t.picks }

func (t *relationTool) reset() bool {
	t.picks = nil
	return true
}

func (t *relationTool) takes(i item) bool {
	return i.ref != 0 && (slices.Contains(t.picks, i.ref) || fitsRelation(t.Sketch(), t.kind, toggled(t.picks, i.ref)))
}

// fitsRelation reports whether a relation applies to some entities, or will with more of them.
func fitsRelation(s *sketch.Sketch, kind sketch.Kind, refs []sketch.Ref) bool {
	return s.Awaits(kind.Command().Picks, refs) || constrain.Applies(s, kind, refs)
}

func (t *relationTool) press() {
	if t.hovered().ref == 0 {
		t.reset()
		return
	}
	t.picks = toggled(t.picks, t.hovered().ref)
	if t.kind == sketch.Symmetric && len(t.picks) < 3 {
		return // two points fit it already, but the mirror line is to come
	}
	if relations := constrain.Relations(t.Sketch(), t.kind, t.picks); relations != nil {
		t.reset()
		t.relate(t.name, relations)
	}
}

// relate tests relations and lands those that change anything. The rest can still be insisted on.
func (e *Editor) relate(name string, relations []sketch.Constraint) {
	withReport(e, func(ctx context.Context, r *engine.Report) (constrain.Vetting, error) {
		return constrain.Vet(ctx, r, relations)
	}, func(v constrain.Vetting, err error) {
		switch {
		case err != nil:
			e.complain(err)
		case len(v.LeftOut) == len(relations):
			e.offerRedundant(name, relations)
		default:
			if e.commit(name, v.Report.Figure); len(v.LeftOut) > 0 {
				e.remark("Left out %s that the others already imply.", words.Counted(len(v.LeftOut), "relation"))
			} else if len(v.Replaced) > 0 {
				e.remark("It replaces %s, which it includes.", describeAll(e.Sketch(), v.Replaced))
			}
		}
	})
}

func (e *Editor) offerRedundant(name string, relations []sketch.Constraint) {
	f := &field{Field: Field{Label: name, Question: "This already follows from the other constraints.", Choices: []string{"Leave it out", "Add it anyway"}}}
	f.answers = []func() error{
		func() error { return nil },
		func() error {
			return e.change(name, func(d *sketch.Draft) {
				for _, c := range relations {
					d.Constrain(c)
				}
			})
		},
	}
	e.open(f, e.placeOf(item{ref: relations[0].On[0]}))
	e.remark("Not added: it already follows from the other constraints.")
}
