package editor

import (
	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/expr"
	"strut/ui/internal/editor/edit"
	"strut/ui/internal/words"
)

// editPattern opens the field on a pattern's count, or on the distance of an offset.
func (e *Editor) editPattern(head sketch.Key) {
	s := e.Sketch()
	g := edit.GroupOf(s, head)
	if g.Kind == sketch.OffsetPattern && g.Size(s) != 0 {
		e.editValue(g.Size(s))
		return
	} else if g.Count == 0 {
		e.remark("This copy follows its original: change that, or move the mirror line.")
		return
	}
	f := &field{Field: Field{Label: "Count", Editable: true, Selected: true, Text: sketch.FormatNumber(float64(g.Count))}}
	if g.Variable != 0 {
		f.Text = s.Entity(g.Variable).Value.String()
	}
	f.enter = func(text string) error {
		count, err := evaluate(e.Sketch(), text, expr.Ratio)
		if f.Selected || err != nil {
			return err
		}
		p := edit.Start(e.Sketch())
		e.prepare("Change count", func() (*edit.Plan, error) { return p, p.Recount(edit.GroupOf(p.Base, head), count) }, func(*edit.Plan) {})
		return nil
	}
	e.open(f, e.labelAt(head))
}

// followed completes an edit with what must change along: the counts of patterns, and the labels of radii.
func (e *Editor) followed(s *sketch.Sketch) *sketch.Sketch {
	s, dropped, err := edit.FollowCounts(s)
	e.complain(err)
	e.sayDropped(dropped)
	before, d := e.Sketch(), s.Edit()
	shifted := false
	for _, k := range sketch.Diff(before, s).Constraints {
		// Such a label is stored from the centre, and would be left behind by the rim.
		if old, c := before.Constraint(k), s.Constraint(k); (c.Kind == sketch.Radius || c.Kind == sketch.Diameter) && c.Kind == old.Kind && c.Label != nil && c.Label == old.Label {
			growth, reach := s.Target(c)-before.Target(old), r2.Norm(*c.Label)
			if c.Kind == sketch.Diameter {
				growth /= 2
			}
			if growth != 0 && reach > 0 {
				c.Label, shifted = new(r2.Scale(max(reach+growth, reach*s.Target(c)/before.Target(old)/2)/reach, *c.Label)), true
				d.SetConstraint(k, c)
			}
		}
	}
	if !shifted {
		return s
	} else if relabelled, err := d.Done(); err == nil {
		return relabelled
	}
	return s
}

func (e *Editor) sayDropped(count int) {
	if count > 0 {
		e.remark("Removed %s that no longer applied; Ctrl+Z takes it all back.", words.Counted(count, "constraint"))
	}
}
