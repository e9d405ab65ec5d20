package panel

import (
	"context"
	"slices"

	"strut/engine"
	"strut/sketch"
	"strut/ui/internal/board"
	"strut/ui/internal/dialogs"
	"strut/ui/internal/scene"
	"strut/ui/internal/task"
)

func (p *problems) choose(report *engine.Report, card int, member sketch.Key) {
	if p.card == card && p.member == member {
		p.asking.Drop()
		p.member = 0
		return
	}
	p.card, p.member, p.repairs, p.failure = card, member, nil, nil
	task.Run(p.asking, "Looking for repairs", func(ctx context.Context, _ *task.Task) ([]engine.Repair, error) {
		return report.RepairsOf(ctx, report.Problems[card], member)
	}, func(repairs []engine.Repair, err error) {
		if p.repairs, p.failure = repairs, err; task.Cancelled(err) {
			p.member = 0
		}
		p.host.Changed()
	})
}

// byIntent parts repairs into those that keep a problem's culprit and those that change it. In each,
// the ones that leave no redundancy behind come first: a value that is set to agree still says what the others say.
func byIntent(e engine.Explanation, repairs []engine.Repair) (keeping, changing []engine.Repair) {
	type act struct {
		engine.Action
		sketch.Key
		with sketch.Kind
	}
	seen := map[act]bool{}
	for _, r := range repairs {
		if a := (act{r.Action, r.Constraint, r.With.Kind}); seen[a] {
			continue
		} else if seen[a] = true; r.Constraint == e.Culprit {
			changing = append(changing, r)
		} else {
			keeping = append(keeping, r)
		}
	}
	rank := func(r engine.Repair) int {
		if (r.Action == engine.Set) == (e.Kind == engine.Conflicting) {
			return 1
		}
		return 0
	}
	for _, group := range [...][]engine.Repair{keeping, changing} {
		slices.SortStableFunc(group, func(a, b engine.Repair) int { return rank(a) - rank(b) })
	}
	return keeping, changing
}

// seekOthers proves the repairs of the dimensions that have to give least, for one card at a time.
func (p *problems) seekOthers(report *engine.Report, card int, e engine.Explanation) {
	const most = 2
	if _, asked := p.others[card]; asked || p.seeking.Task() != nil {
		return
	}
	var members []sketch.Key
	for _, r := range e.Repairs {
		if r.Action == engine.Set && r.Constraint != e.Culprit && len(members) < most {
			members = append(members, r.Constraint)
		}
	}
	if p.others[card] = nil; members == nil || e.Kind != engine.Conflicting {
		return
	}
	task.Run(p.seeking, "", func(ctx context.Context, _ *task.Task) (found []engine.Repair, _ error) {
		for _, member := range members {
			repairs, _ := report.RepairsOf(ctx, e.Problem, member) // the card has its own without them
			found = append(found, slices.DeleteFunc(repairs, func(r engine.Repair) bool { return r.Action != engine.MakeReference })...)
		}
		return found, nil
	}, func(found []engine.Repair, _ error) {
		p.others[card] = found
		p.host.Changed()
	})
}

func (p *problems) composeRepairs(c *board.Column, report *engine.Report, card int, e engine.Explanation, name string) {
	waiting, none := p.editor.Details() == nil && p.editor.Busy(), "Click a constraint above for its repairs."
	if p.editor.Details() != nil {
		p.seekOthers(report, card, e)
	}
	repairs := slices.Concat(p.others[card], e.Repairs)
	if p.member != 0 && p.card == card {
		repairs, waiting, none = p.repairs, p.asking.Task() != nil, "Changing this one alone does not end the problem."
		if p.failure != nil {
			none = dialogs.Capital(p.failure.Error())
		}
	}
	if waiting {
		none = "Looking for repairs…"
	}
	if len(repairs) == 0 {
		c.Note(none)
	}
	headings, keeping := [2]string{"Keep what I added", "Keep the sketch as it was"}, 0
	if report.Figure.Constraint(e.Culprit).Kind.IsDimension() {
		headings[0] = "Keep what I typed"
	}
	if e.Range != nil { // the nearest value that works comes first
		headings[1] = "Change what I typed"
	}
	if e.Kind.Blocks() {
		first, second := byIntent(e, repairs)
		repairs, keeping = slices.Concat(first, second), len(first)
	}
	for i, label := range p.names(report).Repairs(repairs) {
		repair := repairs[i]
		if e.Kind.Blocks() && (i == 0 || i == keeping) {
			c.Gap(4)
			c.Paragraph(headings[min(1, max(0, i-keeping+1))], board.Font{Color: c.Muted, Size: 12, Bold: true})
		}
		b := board.Button{
			Name: name + ": " + label, Label: label,
			Point: p.point(scene.Set{Constraints: []sketch.Key{repair.Constraint}}, repair.Result),
			Tap:   func() { p.editor.Commit(label, report.Figure, repair.Result) },
		}
		if i == 0 && e.Kind.Blocks() {
			b.Look = board.Primary
		}
		c.Gap(4)
		c.Buttons(b)
	}
}
