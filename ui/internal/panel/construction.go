package panel

import (
	"fmt"
	"image"
	"strings"

	"fyne.io/fyne/v2"

	"strut/sketch"
	"strut/ui/internal/board"
	"strut/ui/internal/construction"
	"strut/ui/internal/dialogs"
	"strut/ui/internal/render"
	"strut/ui/internal/scene"
	"strut/ui/internal/task"
)

const (
	stepHeight  = 44
	fewSteps    = 40
	thumbColumn = 3
	thumbWidth  = 96
	thumbHeight = 80
	cellHeight  = thumbHeight + 32
)

// constructionTab shows how the figure is built, and its other solutions.
type constructionTab struct {
	*Panel
	browser   *construction.Browser
	replay    *construction.Replay
	solutions bool // rather than the steps
	reveal    bool // the step changed, and should be scrolled into view
}

// follow works out a plan only while the tab is showing.
func (t *constructionTab) follow() {
	if t.tab == constructionIndex {
		t.browser.Show(t.editor.Report())
	} else {
		t.browser.Reset()
	}
	if t.browser.Step < 0 {
		t.replay = nil
	}
}

func (t *constructionTab) goTo(step int) {
	t.browser.Step, t.replay, t.reveal = step, nil, true
	if step >= 0 {
		t.replay = construction.NewReplay(t.browser.Plan, step)
	}
	t.host.Changed()
}

func (t *constructionTab) head(c *board.Column) {
	c.Gap(10)
	row := c.Take(board.ButtonHeight)
	for i, label := range [...]string{"Steps", "Other solutions"} {
		b := board.Button{Label: label, Look: board.Flat, Tap: func() {
			t.solutions = i == 1
			t.goTo(-1)
			t.Body.ScrollTo(0)
		}}.On(t.solutions == (i == 1))
		c.Button(row.CutLeft(b.Width()), b)
		row.CutLeft(4)
	}
	plan, step := t.browser.Plan, t.browser.Step
	if plan == nil || t.solutions || len(plan.Steps) == 0 {
		return
	}
	if step < 0 {
		replay := board.Button{Label: "Replay", Icon: "play", Tip: "Go through the steps on the canvas.", Tap: func() { t.goTo(0) }}
		c.Button(row.CutRight(replay.Width()), replay)
		return
	}
	for _, b := range []board.Button{
		board.Button{Name: "Next step", Icon: board.Next, Tip: "Next step", Tap: func() { t.goTo(step + 1) }}.If(step+1 < len(plan.Steps)),
		board.Button{Name: "Previous step", Icon: board.Previous, Tip: "Previous step", Tap: func() { t.goTo(step - 1) }}.If(step > 0),
		{Name: "End the replay", Icon: "stop", Tip: "End the replay", Tap: func() { t.goTo(-1) }},
	} {
		c.Button(row.CutRight(32), b)
		row.CutRight(4)
	}
}

func (t *constructionTab) body(c *board.Column) {
	b := t.browser
	switch {
	case Blank(t.editor.Sketch()):
		c.Note("Once there is a sketch, this tab shows how to build it with ruler and compass, and which other figures meet the same constraints.")
	case task.Cancelled(b.Err):
		c.Note("The construction was cancelled.")
		c.Gap(6)
		c.Buttons(board.Button{Label: "Try again", Tap: t.do(func() {
			b.Reset()
			t.follow()
		})})
	case b.Err != nil:
		c.Paragraph(t.editor.Names().Plain(dialogs.Capital(b.Err.Error()))+".", c.Body())
		if report := t.editor.Report(); report != nil && report.Figure.Space() == 2 {
			c.Gap(8)
			c.Buttons(board.Button{Label: "See the diagnosis", Tap: func() { t.show(0) }})
		}
	case b.Plan == nil && t.editor.Report() == nil && !t.editor.Busy():
		c.Note("There is no construction until the sketch is checked.")
	case b.Plan == nil:
		c.Note("Working out the construction…")
	case t.solutions:
		t.gallery(c)
	default:
		t.steps(c)
	}
}

func (t *constructionTab) steps(c *board.Column) {
	plan, current := t.browser.Plan, t.browser.Step
	summary := count(len(plan.Steps), "step", "steps") + ", with no numeric search."
	if !plan.Exact() {
		summary = count(len(plan.Steps), "step", "steps") + ", some of them solved numerically."
	}
	c.Note(t.editor.Names().Plain(summary + givenSentence(plan.Given)))
	c.Gap(6)
	// A short plan and the replayed step are written out in full; the rest get equal rows, so that thousands stay quick.
	rows := func(from, to int) {
		c.Rows(to-from, stepHeight, func(i int, r board.Rect) { t.step(c.Pen, r, from+i) })
	}
	switch {
	case len(plan.Steps) <= fewSteps:
		for i := range plan.Steps {
			t.wholeStep(c, i)
		}
	case current < 0:
		rows(0, len(plan.Steps))
	default:
		rows(0, current)
		t.wholeStep(c, current)
		rows(current+1, len(plan.Steps))
	}
}

// wholeStep gives a step as many lines as it needs.
func (t *constructionTab) wholeStep(c *board.Column, i int) {
	lines := c.Small().Wrap(t.stepText(i), c.W-stepIndent)
	r := c.Take(float32(len(lines))*c.Small().LineHeight() + 14)
	t.step(c.Pen, r, i)
	if t.reveal && i == t.browser.Step {
		c.Reveal(r)
		t.reveal = false
	}
}

func givenSentence(given []string) string {
	const few = 3
	switch {
	case len(given) == 0:
		return ""
	case len(given) > few:
		return fmt.Sprintf(" Taken as they are: %s and %d more.", strings.Join(given[:few], ", "), len(given)-few)
	}
	return " Taken as they are: " + strings.Join(given, ", ") + "."
}

const stepIndent = 30

func (t *constructionTab) stepText(i int) string {
	step := t.browser.Plan.Steps[i]
	if step.Choices > 1 {
		return fmt.Sprintf("%s (%d\u00a0choices)", t.editor.Names().Plain(step.Text), step.Choices)
	}
	return t.editor.Names().Plain(step.Text)
}

func (t *constructionTab) step(p *board.Pen, r board.Rect, i int) {
	step, font := t.browser.Plan.Steps[i], board.Font{Color: p.Ink, Size: 12}
	if current := t.browser.Step; current >= 0 && i > current {
		font.Color = p.Muted
	}
	target := board.Target{
		Name: fmt.Sprint("step ", i+1), Tap: func() { t.goTo(i) },
		Point: t.point(scene.Set{Entities: step.Places, Constraints: step.Uses}, nil),
	}
	lines := font.Wrap(t.stepText(i), r.W-stepIndent)
	if room := int((r.H - 10) / font.LineHeight()); len(lines) > room {
		target.Tip = t.stepText(i)
		lines = append(lines[:room-1], strings.Join(lines[room-1:], " "))
	}
	p.Row(r.Inset(-4, 0), target, i == t.browser.Step)
	line := r.Centered(r.W, float32(len(lines))*font.LineHeight())
	line.H = font.LineHeight()
	p.Text(line.CutLeft(stepIndent), fmt.Sprint(i+1), board.Font{Color: p.Muted, Size: 12, Bold: true})
	for _, text := range lines {
		p.Text(line, text, font)
		line.Y += line.H
	}
}

// gallery shows the solutions, and looks for more only while its end is in view.
func (t *constructionTab) gallery(c *board.Column) {
	b := t.browser
	row := c.Take(board.ButtonHeight)
	if !b.Ended {
		button := board.Button{Label: "Stop", Tap: t.do(b.Halt)}.If(b.Searching())
		if b.Halted != nil {
			button = board.Button{Label: "Go on", Tap: t.do(b.Resume)}
		}
		c.Button(row.CutRight(64), button)
	}
	c.Text(row, t.searchStatus(), c.Body())
	switch {
	case b.Halted != nil && !task.Cancelled(b.Halted):
		c.Note(dialogs.Capital(b.Halted.Error()))
	case b.Ended && !b.Complete || !b.Ended && !b.Plan.Exact():
		c.Note("These come from a numeric search, which may miss some.")
	case len(b.Found) > 1:
		c.Note("Nearest first. Point to preview, and click to adopt.")
	}
	c.Gap(8)
	c.Rows((len(b.Found)+thumbColumn-1)/thumbColumn, cellHeight, func(line int, r board.Rect) {
		width := r.W / thumbColumn
		for i := line * thumbColumn; i < min(len(b.Found), (line+1)*thumbColumn); i++ {
			t.thumbnail(c.Pen, r.CutLeft(width).Inset(3, 3), i)
		}
	})
	if c.Sees(board.Rect{Y: c.Y - cellHeight, H: 2 * cellHeight}) {
		theme, scale := t.host.Theme(), t.editor.View().Scale
		b.FindNext(func(s *sketch.Sketch) *image.RGBA {
			return render.Thumbnail(s, theme, int(thumbWidth*scale), int(thumbHeight*scale))
		})
	}
}

func (t *constructionTab) searchStatus() string {
	b := t.browser
	figures := count(len(b.Found), "figure", "figures")
	switch {
	case b.Ended && b.Complete && len(b.Found) == 1:
		return "This is the only figure."
	case b.Ended && b.Complete:
		return figures + ": the complete list."
	case b.Ended:
		return "The search found " + figures + "."
	case b.Halted != nil:
		return "Stopped after " + figures + "."
	}
	return figures + " so far; scroll for more."
}

func (t *constructionTab) thumbnail(p *board.Pen, r board.Rect, i int) {
	solution, base := t.browser.Found[i], t.browser.Plan.Figure
	fill, caption := board.Fill{Color: t.host.Theme().Background, Edge: p.Outline, Radius: 6}, fmt.Sprint(i+1)
	target := board.Target{Name: fmt.Sprint("solution ", i+1)}
	if i == 0 {
		fill.Edge, caption = p.Accent, "As drawn"
	} else {
		target.Point = t.point(scene.Set{}, solution.Figure)
		target.Tap = func() { t.editor.Commit("Other solution", base, solution.Figure) }
	}
	if p.Target(r, target) && i > 0 {
		fill.Edge = t.host.Theme().Ghost
	}
	p.Box(r, fill)
	p.Picture(board.Rect{X: r.X + (r.W-thumbWidth)/2, Y: r.Y + 4, W: thumbWidth, H: thumbHeight}, solution.Thumbnail)
	p.TextCentered(board.Rect{X: r.X, Y: r.Y + thumbHeight + 4, W: r.W, H: 20}, caption, p.Small())
}

// Replaying reports whether the canvas shows a step of the construction.
func (p *Panel) Replaying() bool { return p.construction.replay != nil }

// ReplayKey steps through a replay with the arrow keys or ends it with Esc, and reports whether it took the key.
func (p *Panel) ReplayKey(key fyne.KeyName) bool {
	t := &p.construction
	switch {
	case t.replay == nil:
		return false
	case key == fyne.KeyEscape:
		t.goTo(-1)
	case key == fyne.KeyRight || key == fyne.KeyDown:
		t.goTo(min(t.browser.Step+1, len(t.browser.Plan.Steps)-1))
	case key == fyne.KeyLeft || key == fyne.KeyUp:
		t.goTo(max(t.browser.Step-1, 0))
	default:
		return false
	}
	return true
}
