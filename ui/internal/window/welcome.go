package window

import (
	"path/filepath"
	"slices"

	"strut/assets"
	"strut/ui/internal/board"
	"strut/ui/internal/editor"
	"strut/ui/internal/panel"
)

const (
	welcomeWidth = 600
	hintPadding  = 76
)

// The examples that the first screen leads with.
const (
	conflictExample = "repair"
	linkageExample  = "four-bar"
)

func exampleNamed(name string) assets.Example {
	examples := assets.Examples()
	return examples[slices.IndexFunc(examples, func(e assets.Example) bool { return e.Name == name })]
}

// underWay says whether the first screen is over. A frame may be drawn before the next sync has noted that.
func (w *window) underWay() bool {
	return w.welcomed || !panel.Blank(w.editor.Sketch()) || !w.editor.Active(editor.SelectTool)
}

// composeWelcome is the first screen.
func (w *window) composeWelcome(p *board.Pen) {
	p.Box(p.Bounds(), board.Fill{Color: p.Panel, Edge: p.Rule, Radius: 12})
	c := p.Column(24)
	c.Paragraph("Welcome to Strut", board.Font{Color: p.Ink, Size: 22, Bold: true})
	c.Paragraph("Draw a part or a linkage. Strut tells you what disagrees, and shows you what still moves.", board.Font{Color: p.Muted})
	c.Gap(16)
	row := c.Take(112).Inset(-5, 0)
	width := row.W / 3
	invite(p, row.CutLeft(width), "line", "Start drawing", "Click out a shape, then press D to dimension it.", func() { w.run(editor.LineTool) })
	invite(p, row.CutLeft(width), "complete", "Repair a conflict", "See what disagrees, and mend it in one click.", func() {
		w.openExample(exampleNamed(conflictExample))
	})
	invite(p, row.CutLeft(width), "play", "Watch a linkage", "A four-bar turns and draws its coupler curve.", func() {
		w.openExample(exampleNamed(linkageExample))
		w.motion.Toggle()
	})
	c.Gap(16)
	c.Heading("More examples")
	var examples []board.Button
	for _, e := range assets.Examples() {
		if e.Name != conflictExample && e.Name != linkageExample {
			examples = append(examples, board.Button{Label: e.Title, Tip: e.Blurb, Tap: func() { w.openExample(e) }})
		}
	}
	c.Buttons(examples...)
	c.Gap(12)
	c.Heading("Your files")
	own := []board.Button{{Label: "Open…", Icon: board.Folder, Tip: "A Strut sketch, a DXF or SVG drawing, or a FreeCAD or SolveSpace model", Tap: w.askOpen}}
	recent := w.settings.recent()
	for _, path := range recent[:min(4, len(recent))] {
		own = append(own, board.Button{Label: filepath.Base(path), Tip: path, Look: board.Link, Tap: func() { w.open(path) }})
	}
	c.Buttons(own...)
	c.Gap(24)
}

func invite(p *board.Pen, r board.Rect, icon, title, text string, tap func()) {
	r = r.Inset(5, 0)
	fill := board.Fill{Color: p.Card, Edge: p.Outline, Radius: 8}
	if p.Target(r, board.Target{Name: title, Tap: tap}) {
		fill.Color, fill.Edge = board.Mix(p.Card, p.Accent, 0.06), p.Accent
	}
	p.Box(r, fill)
	c := &board.Column{Pen: p, X: r.X + 12, Y: r.Y + 12, W: r.W - 22}
	top := c.Take(30)
	p.Icon(top.CutLeft(26), icon, 26, p.Accent)
	c.Gap(2)
	c.Paragraph(title, board.Font{Color: p.Ink, Size: 14, Bold: true})
	c.Note(text)
}

// composeHint says what to try with an example.
func (w *window) composeHint(p *board.Pen) {
	p.Box(p.Bounds(), board.Fill{Color: p.Panel, Edge: p.Rule, Radius: 16})
	row := p.Bounds().Inset(8, 4)
	p.Icon(row.CutLeft(20), board.Info, 16, p.Accent)
	p.Button(row.CutRight(24), board.Button{Name: "Dismiss", Icon: board.Cross, Look: board.Flat, Tap: func() {
		w.advice = ""
		w.invalidateBoards()
	}})
	p.Text(row.Inset(5, 0), w.advice, p.Body())
}
