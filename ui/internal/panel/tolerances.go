package panel

import (
	"context"
	"fmt"
	"slices"

	"strut/engine"
	"strut/sketch"
	"strut/ui/internal/board"
	"strut/ui/internal/editor"
	"strut/ui/internal/scene"
	"strut/ui/internal/task"
	"strut/ui/internal/words"
)

// tolerances is the page that stacks them up for one reference dimension.
type tolerances struct {
	*Panel
	stacking   *task.Slot
	references []sketch.Key // on offer
	chosen     sketch.Key
	asked      stacked // without its answer
	latest     stacked
}

type stacked struct {
	*engine.StackUp
	report *engine.Report
	of     sketch.Key
	err    error
}

func (t *tolerances) follow(showing bool, change editor.Change) {
	if !showing {
		t.stacking.Drop()
		t.asked, t.latest = stacked{}, stacked{}
		return
	}
	s, report := t.editor.Sketch(), t.editor.Report()
	if keys := t.editor.Selected().Constraints; len(keys) == 1 && s.Constraint(keys[0]).Reference && (change&editor.Selection != 0 || change == 0 && t.asked.of == 0) {
		t.chosen = keys[0]
	}
	t.references = nil
	for k, c := range s.Constraints() {
		if c.Reference && (len(t.references) < mostChoices || k == t.chosen) {
			t.references = append(t.references, k)
		}
	}
	if len(t.references) > 0 && !slices.Contains(t.references, t.chosen) {
		t.chosen = t.references[0]
	}
	wanted := stacked{report: report, of: t.chosen}
	if report == nil || len(t.references) == 0 || wanted == t.asked {
		return
	}
	t.asked = wanted
	task.Run(t.stacking, "Solving the corners", func(ctx context.Context, _ *task.Task) (*engine.StackUp, error) {
		return report.StackUp(ctx, wanted.of)
	}, func(stack *engine.StackUp, err error) {
		t.latest = stacked{stack, report, wanted.of, err}
		t.host.Changed()
	})
}

func (t *tolerances) compose(c *board.Column) {
	c.Heading("Result")
	if len(t.references) == 0 {
		c.Note("Dimension the size that matters, such as a clearance, and make it a reference. Then give the others tolerances: double-click one and type 40 +-0.1.")
		return
	}
	var choices []board.Button
	for _, k := range t.references {
		title := t.editor.Names().Subject(t.editor.Sketch().Constraint(k))
		choices = append(choices, board.Button{Label: title, Name: "stack " + title, Point: t.point(scene.Set{Constraints: []sketch.Key{k}}, nil), Tap: t.do(func() {
			t.chosen = k
			t.follow(true, 0)
		})}.On(k == t.chosen))
	}
	c.Buttons(choices...)
	c.Gap(10)
	switch stack := t.latest; {
	case stack.of != t.chosen:
	case stack.err != nil:
		t.refuse(c, t.names(stack.report).Refusal(stack.err))
	default:
		t.result(c, stack, t.names(stack.report))
	}
}

func (t *tolerances) result(c *board.Column, stack stacked, names *words.Names) {
	amount := func(value float64) string {
		return words.Fine(names.Unit(), value, names.Constraint(stack.of).Kind.Quantity(), stack.RSS)
	}
	line := func(name, tip, value string) {
		t.valueRow(c.Pen, c.Take(forceRow), board.Target{Name: name, Tip: tip}, scene.Set{Constraints: []sketch.Key{stack.of}}, name, value, board.Font{Color: c.Ink, Bold: true})
	}
	if line("Nominal", "", amount(stack.Nominal)); len(stack.Contributions) == 0 {
		c.Gap(6)
		c.Note("No dimension with a tolerance bears on it. Double-click one and type 40 +-0.1.")
		return
	}
	if stack.NoFigure == nil {
		line("Worst case", "The least and the most within the tolerances, found by solving.", amount(stack.Least)+" to "+amount(stack.Most))
	}
	line("Root sum square", "The spread if the errors are independent, to first order.", "±"+amount(stack.RSS))
	c.Gap(10)
	if stack.NoFigure != nil {
		t.refuse(c, "A corner of the tolerances has no figure, so there is no worst case: "+words.Corner(names.Sketch, stack.NoFigure, names.Subject)+".")
	} else if !stack.EveryCorner {
		c.Note("There are too many corners to solve them all. The search set out from the two that the sensitivities point to, and may have missed one with no figure.")
		c.Gap(10)
	}
	c.Heading("Shares of the variance")
	c.Rows(len(stack.Contributions), 38, func(i int, r board.Rect) {
		part := stack.Contributions[i]
		d := names.Constraint(part.Dimension)
		c.Row(r.Inset(-4, 0), board.Target{
			Name: "share " + string(d.ID), Tip: "Sensitivity " + words.Rounded(part.Sensitivity) + ". Click to change the dimension.",
			Point: t.point(scene.Set{Constraints: []sketch.Key{part.Dimension}}, nil), Tap: func() { t.editor.EditValue(part.Dimension) },
		}, false)
		text := board.Rect{X: r.X, Y: r.Y + 4, W: r.W, H: 18}
		share := text.CutRight(44)
		c.TextRight(&share, fmt.Sprintf("%.0f%%", 100*part.Share), c.Body())
		c.TextRight(&text, d.Kind.Spell(words.Tidy(names.Target(d)))+d.ToleranceText(), c.Small())
		text.CutRight(8)
		c.Text(text, names.Subject(d), c.Body())
		c.Meter(board.Rect{X: r.X, Y: r.Y + 26, W: r.W, H: 6}, part.Share, c.Accent)
	})
}
