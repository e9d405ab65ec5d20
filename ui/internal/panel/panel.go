// Package panel is the side of the window that explains the sketch: the verdict, the problems
// and their repairs, the motions, the constraints, the variables, the construction and the studies.
package panel

import (
	"cmp"
	"context"

	"fyne.io/fyne/v2"

	"strut/engine"
	"strut/sketch"
	"strut/ui/internal/board"
	"strut/ui/internal/construction"
	"strut/ui/internal/dialogs"
	"strut/ui/internal/editor"
	"strut/ui/internal/motion"
	"strut/ui/internal/scene"
	"strut/ui/internal/task"
	"strut/ui/internal/words"
)

// Width is the width of the panel.
const Width = 372

const margin = 12

// The places of the tabs that work only while they show.
const (
	constructionIndex = 3
	studyIndex        = 4
)

// Host is what the panel needs of its window.
type Host struct {
	Boards   *board.Host
	Editor   *editor.Editor
	Motion   *motion.Controls
	Tasks    *task.Group
	Dialogs  *dialogs.Stack
	Suggest  func(extension string) string // a path to export to
	Theme    func() *scene.Theme
	Changed  func() // what the panel shows, or adds to the canvas
	Notify   func(editor.Notice)
	Focus    func(fyne.Focusable)
	Copy     func(text string)
	ShowMenu func(at fyne.Position) // of the selection
}

// tab is one page of the panel: a head that stays and a body that scrolls.
type tab struct {
	title      string
	head, body func(*board.Column)
}

// preview is what pointing at the panel adds to the canvas.
type preview struct {
	ghost  *sketch.Sketch
	arrows []scene.Arrow
}

// Panel belongs to the UI goroutine.
type Panel struct {
	Head, Body *board.Board
	// TintParts is whether the canvas tints each rigid part.
	TintParts bool

	host    Host
	editor  *editor.Editor
	tabs    []tab
	tab     int
	preview preview
	working *task.Slot // on a preview
	named   *words.Names

	problems     problems
	warnings     warnings
	motions      motions
	constraints  constraints
	variables    variables
	construction constructionTab
	study        studyTab
	driver       driverField
}

// New returns the panel of an editor.
func New(host Host) *Panel {
	p := &Panel{host: host, editor: host.Editor, working: host.Tasks.Slot()}
	p.problems = problems{Panel: p, asking: host.Tasks.Slot(), seeking: host.Tasks.Slot(), cards: map[sketch.Key]*cardState{}}
	p.warnings = warnings{Panel: p}
	p.motions = motions{Panel: p, ranging: host.Tasks.Slot()}
	p.constraints.init(p)
	p.variables.init(p)
	p.study.init(p)
	p.driver.init(p)
	p.construction = constructionTab{Panel: p, browser: construction.NewBrowser(host.Tasks, host.Changed)}
	p.tabs = []tab{
		{"Diagnosis", func(*board.Column) {}, p.diagnosis},
		{"Constraints", p.constraints.head, p.constraints.body},
		{"Variables", p.variables.head, p.variables.body},
		{"Construction", p.construction.head, p.construction.body},
		{"Study", p.study.head, p.study.body},
	}
	p.Head = board.New(host.Boards, p.composeHead)
	p.Body = board.New(host.Boards, func(pen *board.Pen) {
		c := pen.Column(margin)
		c.Y = 8
		p.tabs[p.tab].body(c)
		c.Gap(margin)
	})
	p.Head.OnLeave, p.Body.OnLeave = p.leave, p.leave
	return p
}

// Follow forgets what a change of the editor has made stale.
func (p *Panel) Follow(change editor.Change) {
	if change&editor.Document != 0 {
		p.working.Drop()
		p.preview = preview{}
		p.driver.close()
	}
	if change&(editor.Document|editor.Diagnosis) != 0 {
		p.problems.follow()
		p.warnings.follow()
		p.construction.follow()
	}
	if change&(editor.Document|editor.Diagnosis|editor.Selection) != 0 {
		p.motions.follow()
		p.study.follow(change)
		p.constraints.stale, p.variables.stale = true, true
	}
	if change&editor.Selection != 0 {
		p.constraints.reveal = true
	}
}

// Start readies the panel for another document.
func (p *Panel) Start() {
	clear(p.problems.cards)
	p.problems.quietOpen = false
	p.warnings = warnings{Panel: p}
	p.warnings.follow()
	p.constraints.filter.SetText("")
	p.variables.close()
	p.study.start()
	p.show(0)
}

// Decorate adds what the panel is pointing at to a scene.
func (p *Panel) Decorate(in *scene.Input) {
	in.Ghost, in.Arrows = cmp.Or(p.preview.ghost, in.Ghost), p.preview.arrows
	if details := p.editor.Details(); p.TintParts && details != nil {
		in.Parts = details.RigidParts
	}
	p.study.decorate(in)
	if replay := p.construction.replay; replay != nil && !in.Moving {
		replay.Decorate(in)
	}
}

func (p *Panel) show(tab int) {
	p.tab = tab
	p.driver.close()
	p.construction.follow()
	p.study.follow(0)
	p.Body.ScrollTo(0)
	p.host.Changed()
}

// names returns those in a report's figure.
func (p *Panel) names(report *engine.Report) *words.Names {
	if report.Figure == p.editor.Sketch() {
		p.named = p.editor.Names()
	}
	p.named = p.named.In(report.Figure)
	return p.named
}

// do returns a tap that changes the panel's own state.
func (p *Panel) do(change func()) func() {
	return func() {
		change()
		p.host.Changed()
	}
}

// point returns a function that lights things on the canvas and previews a result, which may be nil.
func (p *Panel) point(lit scene.Set, ghost *sketch.Sketch) func() {
	return func() {
		p.preview.ghost = ghost
		p.editor.Light(lit)
		p.host.Changed()
	}
}

// rework makes another sketch from a report.
type rework func(context.Context, *engine.Report) (*sketch.Sketch, error)

// reworkButton returns a button that previews the result of some work, and commits it on a click.
func (p *Panel) reworkButton(label string, report *engine.Report, lit scene.Set, work rework) board.Button {
	return board.Button{
		Label: label,
		Tap:   func() { p.editor.Compute(label, work) },
		Point: func() {
			p.editor.Light(lit)
			task.Run(p.working, "", func(ctx context.Context, _ *task.Task) (*sketch.Sketch, error) {
				return work(ctx, report)
			}, func(result *sketch.Sketch, _ error) { p.point(lit, result)() })
		},
	}
}

// apply edits the document, and says in the status line why if it cannot.
func (p *Panel) apply(name string, edit func(*sketch.Draft)) {
	if err := p.editor.Apply(name, edit); err != nil {
		p.host.Notify(editor.Notice{Text: dialogs.Capital(err.Error()), Problem: true})
	}
}

// Restyle follows a change of theme, also in the pictures and fields that are not showing.
func (p *Panel) Restyle() {
	p.constraints.filter.Refresh()
	p.variables.field.Refresh()
	p.driver.field.Refresh()
	p.construction.browser.Reset()
	p.construction.follow()
}

func (p *Panel) leave() {
	p.working.Drop()
	p.host.Motion.EndWiggle()
	p.preview = preview{}
	p.editor.Light(scene.Set{})
	p.host.Changed()
}

func (p *Panel) composeHead(pen *board.Pen) {
	c := pen.Column(margin)
	v := p.Verdict()
	icon, ink := v.Tone.Look(pen.Palette)
	row := c.Take(24)
	pen.Icon(row.CutLeft(20), icon, 20, ink)
	pen.Text(row.Inset(8, 0), v.Headline, board.Font{Color: ink, Size: 16, Bold: true})
	pen.Text(c.Take(20), v.Detail, pen.Small())
	c.Gap(4)
	p.tabBar(pen, c.Take(32))
	p.tabs[p.tab].head(c)
}

func (p *Panel) tabBar(pen *board.Pen, row board.Rect) {
	pen.Box(board.Rect{Y: row.Y + row.H - 1, W: pen.Size.Width, H: 1}, board.Fill{Color: pen.Rule})
	row = row.Inset(-8, 0)
	spare := row.W
	for _, t := range p.tabs {
		spare -= pen.Body().Width(t.title)
	}
	for i, t := range p.tabs {
		font := board.Font{Color: pen.Muted}
		r := row.CutLeft(font.Width(t.title) + spare/float32(len(p.tabs)))
		if pen.Target(r, board.Target{Name: t.title + " tab", Tap: func() { p.show(i) }}) {
			font.Color = pen.Ink
		}
		if i == p.tab {
			font.Color = pen.Accent
			pen.Box(board.Rect{X: r.X + 6, Y: r.Y + r.H - 2, W: r.W - 12, H: 2}, board.Fill{Color: pen.Accent})
		}
		pen.TextCentered(r, t.title, font)
	}
}

func (p *Panel) diagnosis(c *board.Column) {
	report := p.editor.Report()
	if err := p.editor.Fault(); err != nil {
		c.Paragraph("The check did not finish: "+err.Error(), board.Font{Color: c.Alarm})
		c.Note("The sketch is unharmed: you can edit it, undo and save.")
		c.Gap(6)
		c.Buttons(board.Button{Label: "Check again", Tap: p.editor.Recheck})
		c.Gap(margin)
	}
	switch {
	case Blank(p.editor.Sketch()):
		c.Note("As you draw, this panel tells you which constraints disagree, how to repair them, and what can still move.")
		legend(c, p.host.Theme())
	case report != nil:
		p.problems.compose(c, report)
		p.motions.compose(c, report)
	}
}

func legend(c *board.Column, theme *scene.Theme) {
	c.Gap(margin)
	for _, entry := range []struct {
		fill board.Fill
		text string
	}{
		{board.Fill{Color: theme.Ink}, "Held in place"},
		{board.Fill{Color: theme.Movable}, "Can still move: drag it, or press Space"},
		{board.Fill{Color: theme.Redundant}, "Says the same as other constraints"},
		{board.Fill{Color: theme.Conflict}, "Disagrees with other constraints"},
	} {
		row := c.Take(24)
		c.Box(row.CutLeft(22).Centered(22, 3), entry.fill)
		c.Text(row.Inset(10, 0), entry.text, c.Small())
	}
}
