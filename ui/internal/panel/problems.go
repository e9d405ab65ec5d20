package panel

import (
	"context"
	"fmt"
	"image/color"
	"slices"
	"strings"

	"strut/engine"
	"strut/sketch"
	"strut/ui/internal/board"
	"strut/ui/internal/scene"
	"strut/ui/internal/task"
	"strut/ui/internal/words"
)

const fewMembers = 4 // that a card lists until it is asked for all

// problems draws a card for each problem.
type problems struct {
	*Panel
	report    *engine.Report
	cards     map[sketch.Key]*cardState // by culprit, so that they outlast edits
	quietOpen bool                      // the harmless redundancies are listed
	pages     int                       // beyond the first

	// The member that the user chose in one card, and its repairs.
	card    int
	member  sketch.Key
	repairs []engine.Repair
	failure error
	asking  *task.Slot

	// others has, by card, more repairs that spare its culprit than the engine lists unasked.
	others  map[int][]engine.Repair
	seeking *task.Slot
}

// cardState is what the user has opened and locked in a card.
type cardState struct {
	allMembers, relations, trading bool
	locked                         []sketch.Key
}

func (p *problems) follow() {
	if report := p.editor.Report(); report != p.report {
		p.asking.Drop()
		p.seeking.Drop()
		p.report, p.member, p.pages, p.others = report, 0, 0, map[int][]engine.Repair{}
	}
}

func (p *problems) compose(c *board.Column, report *engine.Report) {
	all := report.Problems
	blocking := slices.IndexFunc(all, func(problem engine.Problem) bool { return !problem.Kind.Blocks() })
	if blocking < 0 {
		blocking = len(all)
	}
	p.list(c, report, 0, blocking)
	p.warnings.compose(c)
	if blocking == len(all) {
		return
	}
	p.quiet(c, report, all[blocking:])
	if p.quietOpen {
		p.list(c, report, blocking, len(all))
	}
}

func (p *problems) list(c *board.Column, report *engine.Report, from, to int) {
	p.paged(c, from, to, &p.pages, func(i int) { p.composeCard(c, report, i) })
}

// quiet sums up the redundancy, which does no harm and so gets no card until it is asked for.
func (p *problems) quiet(c *board.Column, report *engine.Report, harmless []engine.Problem) {
	var lit scene.Set
	for _, problem := range harmless {
		lit.Constraints = append(lit.Constraints, problem.Culprit)
	}
	fill := board.Fill{Color: c.Palette.Panel, Edge: c.Rule, Radius: 8}
	if !p.quietOpen && slices.ContainsFunc(harmless, p.pointedAt) {
		fill.Edge = c.Warning
	}
	c.Boxed(board.Target{Name: "redundancy", Point: p.point(lit, nil)}, fill, fill, func(c *board.Column) {
		row := c.Take(20)
		c.Icon(row.CutLeft(16), board.Info, 16, c.Warning)
		c.Text(row.Inset(6, 0), count(len(harmless), "redundancy, which does no harm", "redundancies, which do no harm"), c.Body())
		c.Gap(6)
		toggle := board.Button{Label: "Explain", Look: board.Link, Tap: p.do(func() { p.quietOpen = !p.quietOpen })}
		if p.quietOpen {
			toggle.Label = "Hide"
		}
		c.Buttons(p.removeRedundant(report, lit), toggle)
	})
	c.Gap(10)
}

// RemoveRedundantButton is for a menu: it is enabled unless the sketch is known to have no excess.
func (p *Panel) RemoveRedundantButton() board.Button {
	report := p.editor.Report()
	return p.removeRedundant(report, scene.Set{}).If(report == nil || report.Excess > 0)
}

func (p *Panel) removeRedundant(report *engine.Report, lit scene.Set) board.Button {
	return p.reworkButton("Remove all redundant", report, lit, func(ctx context.Context, r *engine.Report) (*sketch.Sketch, error) {
		return r.RemoveRedundant(ctx)
	})
}

// pointedAt reports whether the pointer is on a member of the problem on the canvas, or on what a member holds.
func (p *problems) pointedAt(problem engine.Problem) bool {
	hovered := p.editor.Hovered()
	return len(hovered.Constraints)+len(hovered.Entities) > 0 && slices.ContainsFunc(problem.Constraints, p.hovers)
}

func (p *problems) composeCard(c *board.Column, report *engine.Report, i int) {
	e := engine.Explanation{Problem: report.Problems[i]}
	if details := p.editor.Details(); details != nil && i < len(details.Problems) {
		e = details.Problems[i]
	}
	if p.cards[e.Culprit] == nil {
		p.cards[e.Culprit] = &cardState{}
	}
	state, name := p.cards[e.Culprit], fmt.Sprint("problem ", i)
	title, icon, ink := problemLook(e.Kind, c.Palette)
	target := board.Target{Name: name, Point: p.point(scene.Set{Constraints: e.Constraints}, nil)}
	card(c, target, title, icon, ink, p.pointedAt(e.Problem), func(c *board.Column) {
		sentence, note := p.names(report).Problem(e)
		c.Paragraph(sentence, board.Font{Color: c.Ink, Bold: true})
		c.Note(note)
		c.Gap(6)
		if state.trading && len(e.Bearings) > 1 {
			p.tradeOffs(c, report, e, state, name)
			return
		}
		p.members(c, report, i, state, name)
		p.composeRepairs(c, report, i, e, name)
		links := []board.Button{{Name: name + ": Copy", Label: "Copy", Look: board.Link, Tip: "Copy the text of this card.", Tap: func() { p.host.Copy(p.cardText(report, title, e)) }}}
		if len(e.Bearings) > 1 {
			links = slices.Insert(links, 0, board.Button{
				Name: name + ": Trade-offs", Label: "Share the gap instead…", Look: board.Link, Tap: p.do(func() { state.trading = true }),
				Tip: "See how strongly each dimension bears on the conflict, lock those that matter, and let the others give.",
			})
		}
		c.Gap(6)
		c.Buttons(links...)
	})
}

func problemLook(kind engine.ProblemKind, p *board.Palette) (title, icon string, ink color.NRGBA) {
	switch kind {
	case engine.Conflicting:
		return "Conflict", board.Alarm, p.Alarm
	case engine.Unreachable:
		return "No figure has these values", board.Alarm, p.Alarm
	case engine.Partial:
		return "Partly redundant", board.Info, p.Warning
	}
	return "Redundant", board.Info, p.Warning
}

// cardText is a card as lines of text.
func (p *problems) cardText(report *engine.Report, title string, e engine.Explanation) string {
	names := p.names(report)
	sentence, note := names.Problem(e)
	lines := slices.DeleteFunc([]string{title, sentence, note}, func(line string) bool { return line == "" })
	for _, key := range slices.Backward(e.Constraints) {
		lines = append(lines, "- "+words.Sentence(names.Rule(report.Figure.Constraint(key))))
	}
	return strings.Join(slices.Concat(lines, names.Repairs(e.Repairs)), "\n") + "\n"
}

// members lists the dimensions of a problem, newest first, and folds its relations into one line. Choosing one asks for its own repairs.
func (p *problems) members(c *board.Column, report *engine.Report, card int, state *cardState, name string) {
	problem := report.Problems[card]
	var listed, folded []sketch.Key
	for _, key := range slices.Backward(problem.Constraints) {
		if key == problem.Culprit || !report.Figure.Constraint(key).Kind.IsRelation() {
			listed = append(listed, key)
		} else {
			folded = append(folded, key)
		}
	}
	row := func(key sketch.Key, r board.Rect) {
		r = r.Inset(-4, 0)
		member := report.Figure.Constraint(key)
		c.Row(r, board.Target{
			Name: name + ": member " + string(member.ID), Tip: words.Sentence(p.names(report).Rule(member)) + ". Click for the repairs that change this one.",
			Point: p.point(scene.Set{Constraints: []sketch.Key{key}}, nil),
			Tap:   p.do(func() { p.choose(report, card, key) }),
		}, p.card == card && p.member == key)
		if r = r.Inset(4, 0); member.Kind.IsDimension() && words.Automatic(member.ID) {
			p.line(c.Pen, r, member.Kind, key, words.Sentence(p.names(report).Rule(member)), "", "")
		} else {
			p.constraintLine(c.Pen, r, p.names(report), key, "")
		}
	}
	if len(folded) == 1 {
		listed, folded = append(listed, folded...), nil
	}
	p.some(c, len(listed), 24, state, name, func(i int, r board.Rect) { row(listed[i], r) })
	if len(folded) > 0 {
		c.Buttons(board.Button{
			Name: name + ": Relations", Label: fmt.Sprintf("Tied by %d relations", len(folded)), Look: board.Link, Tip: "Click to list them.",
			Point: p.point(scene.Set{Constraints: folded}, nil), Tap: p.do(func() { state.relations = !state.relations }),
		})
	}
	if state.relations {
		c.Rows(len(folded), 24, func(i int, r board.Rect) { row(folded[i], r) })
	}
	c.Gap(6)
}

// some draws the first few of a card's rows, and all of them on request.
func (p *problems) some(c *board.Column, total int, height float32, state *cardState, name string, draw func(int, board.Rect)) {
	if total <= fewMembers+1 {
		c.Rows(total, height, draw)
		return
	}
	shown, label := fewMembers, fmt.Sprintf("Show all %d", total)
	if state.allMembers {
		shown, label = total, "Show fewer"
	}
	c.Rows(shown, height, draw)
	c.Buttons(board.Button{Name: name + ": " + label, Label: label, Look: board.Link, Tap: p.do(func() { state.allMembers = !state.allMembers })})
}
