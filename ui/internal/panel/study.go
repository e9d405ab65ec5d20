package panel

import (
	"slices"

	"strut/sketch"
	"strut/ui/internal/board"
	"strut/ui/internal/editor"
	"strut/ui/internal/scene"
)

// studyPage is one of the three questions of the Study tab.
type studyPage uint8

const (
	plotPage studyPage = iota
	forcesPage
	tolerancesPage
)

var studyPages = [...]struct{ title, command string }{{"Motion", "Plot a motion"}, {"Forces", "Show the forces"}, {"Tolerances", "Stack up tolerances"}}

// studyTab works on the page that shows, and on no other.
type studyTab struct {
	*Panel
	page       studyPage
	plot       plotting
	forces     forces
	tolerances tolerances
}

func (t *studyTab) init(p *Panel) {
	t.Panel = p
	t.plot = plotting{Panel: p, exporting: p.host.Tasks.Slot()}
	t.forces = forces{Panel: p, balancing: p.host.Tasks.Slot()}
	t.tolerances = tolerances{Panel: p, stacking: p.host.Tasks.Slot()}
}

// start readies the tab for another document, at the page that it has the input for.
func (t *studyTab) start() {
	t.forces.balancing.Drop()
	t.tolerances.stacking.Drop()
	t.plot = plotting{Panel: t.Panel, exporting: t.plot.exporting}
	t.forces = forces{Panel: t.Panel, balancing: t.forces.balancing}
	t.tolerances = tolerances{Panel: t.Panel, stacking: t.tolerances.stacking}
	t.page, _ = pageFor(t.editor.Sketch())
}

func pageFor(s *sketch.Sketch) (page studyPage, prepared bool) {
	if _, swept := s.Swept(); swept {
		return plotPage, true
	} else if len(s.Loads()) > 0 {
		return forcesPage, true
	}
	for _, c := range s.Constraints() {
		if c.Tolerance != 0 {
			return tolerancesPage, true
		}
	}
	return plotPage, false
}

func (t *studyTab) shows(page studyPage) bool { return t.tab == studyIndex && t.page == page }

func (t *studyTab) turnTo(page studyPage) {
	t.page = page
	t.show(studyIndex)
}

func (t *studyTab) follow(change editor.Change) {
	t.plot.follow(t.shows(plotPage), change)
	t.forces.follow(t.shows(forcesPage))
	t.tolerances.follow(t.shows(tolerancesPage), change)
}

func (t *studyTab) decorate(in *scene.Input) {
	if t.shows(forcesPage) {
		t.forces.decorate(in)
	} else if t.shows(tolerancesPage) && len(t.tolerances.references) > 0 {
		// A clearance is often too small to have a label otherwise.
		in.Lit.Constraints = append(slices.Clip(in.Lit.Constraints), t.tolerances.chosen)
	}
}

func (t *studyTab) head(c *board.Column) {
	c.Gap(10)
	row := c.Take(board.ButtonHeight)
	c.Box(row, board.Fill{Color: c.Card, Edge: c.Outline, Radius: 6})
	width := row.W / float32(len(studyPages))
	for page, p := range studyPages {
		b := board.Button{Label: p.title, Name: p.title + " study", Look: board.Flat, Tap: func() { t.turnTo(studyPage(page)) }}
		c.Button(row.CutLeft(width).Inset(2, 2), b.On(t.page == studyPage(page)))
	}
}

func (t *studyTab) body(c *board.Column) {
	[...]func(*board.Column){t.plot.compose, t.forces.compose, t.tolerances.compose}[t.page](c)
}

// StudyButtons go to the pages of the Study tab.
func (p *Panel) StudyButtons() (buttons []board.Button) {
	for page, named := range studyPages {
		buttons = append(buttons, board.Button{Label: named.command, Tap: func() { p.study.turnTo(studyPage(page)) }})
	}
	return buttons
}

// ShowAnyStudy goes to the study that the sketch has a sweep, loads or tolerances for, if there is one.
func (p *Panel) ShowAnyStudy() {
	if page, prepared := pageFor(p.editor.Sketch()); prepared {
		p.study.turnTo(page)
	}
}

// Studying reports whether traces or a study are being worked out.
func (p *Panel) Studying() bool {
	return p.host.Motion.Surveying() || p.study.forces.balancing.Task() != nil || p.study.tolerances.stacking.Task() != nil
}

// refuse says why a study has no answer.
func (p *Panel) refuse(c *board.Column, sentence string) {
	c.Paragraph(sentence, board.Font{Color: c.Warning})
	c.Gap(8)
}

// mostChoices bounds a row of choices. Selecting a thing brings it into the row.
const mostChoices = 12

// valueRow draws a line of a table that lights its subject on the canvas.
func (p *Panel) valueRow(pen *board.Pen, r board.Rect, target board.Target, lit scene.Set, name, value string, font board.Font) {
	target.Point = p.point(lit, nil)
	pen.Row(r.Inset(-4, 0), target, false)
	pen.Readout(&r, value, font)
	r.CutRight(8)
	pen.Text(r, name, pen.Body())
}
