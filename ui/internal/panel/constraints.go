package panel

import (
	"fmt"
	"image/color"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"strut/engine"
	"strut/sketch"
	"strut/ui/internal/board"
	"strut/ui/internal/editor"
	"strut/ui/internal/playback"
	"strut/ui/internal/scene"
	"strut/ui/internal/words"
)

const rowHeight = 28

// constraints is the list of constraints, narrowed by a filter and by the selected geometry.
type constraints struct {
	*Panel
	filter *board.Field
	listed []sketch.Key
	stale  bool // listed must be worked out again
	reveal bool // the selection changed, and should be scrolled into view
}

func (l *constraints) init(p *Panel) {
	*l = constraints{Panel: p, filter: board.NewField("Filter by kind, name, value or “conflict”"), stale: true}
	l.filter.OnChanged = func(string) {
		l.stale = true
		p.host.Changed()
	}
	l.filter.OnSubmitted = func(string) { p.host.Focus(p.host.Boards.Keys) }
	l.filter.OnEscape = func() {
		l.filter.SetText("")
		p.host.Focus(p.host.Boards.Keys)
	}
}

func (l *constraints) update() {
	if l.stale {
		l.listed, l.stale = matching(l.editor.Sketch(), l.editor.Report(), l.editor.Selected().Entities, l.filter.Text), false
	}
}

// matching returns the constraints on any of the entities, if there are some, that have every word of the filter.
func matching(s *sketch.Sketch, report *engine.Report, entities []sketch.Ref, filter string) []sketch.Key {
	names := words.Of(s)
	wanted, touched := strings.Fields(strings.ToLower(filter)), playback.Touched(s, entities)
	var keys []sketch.Key
	for key, c := range s.Constraints() {
		if len(entities) > 0 && !slices.ContainsFunc(c.On, touched) {
			continue
		}
		if len(wanted) > 0 {
			text := strings.ToLower(strings.Join([]string{string(c.ID), c.Kind.String(), s.Describe(c), names.Heading(c), valueText(s, c), roleWord(report, key)}, " "))
			if slices.ContainsFunc(wanted, func(word string) bool { return !strings.Contains(text, word) }) {
				continue
			}
		}
		keys = append(keys, key)
	}
	return keys
}

func roleWord(report *engine.Report, key sketch.Key) string {
	if report == nil {
		return ""
	}
	return [...]string{engine.Sound: "", engine.Repeated: "redundant", engine.Opposed: "conflict", engine.Unmet: "conflict unmet"}[report.Role(key)]
}

// valueText writes a dimension's value; a reference's in brackets, as on a drawing.
func valueText(s *sketch.Sketch, c sketch.Constraint) string {
	if !c.Kind.IsDimension() {
		return ""
	}
	text := s.Unit().Format(s.Target(c), c.Kind.Quantity())
	if c.Reference {
		return "(" + text + ")"
	}
	return text + c.ToleranceText()
}

func (l *constraints) head(c *board.Column) {
	l.update()
	c.Gap(10)
	c.Widget(c.Take(board.FieldHeight), l.filter)
	row, total := c.Take(board.ButtonHeight), l.editor.Sketch().ConstraintCount()
	text := count(total, "constraint", "constraints")
	if len(l.listed) < total {
		text = fmt.Sprintf("%d of %s", len(l.listed), text)
	}
	if len(l.editor.Selected().Entities) > 0 {
		all := board.Button{Label: "Show all", Look: board.Link, Tap: func() { l.editor.Select(scene.Set{}) }}
		c.Button(row.CutRight(all.Width()).Inset(0, 2), all)
		text += ", on the selection"
	}
	c.Text(row, text, c.Small())
}

func (l *constraints) body(c *board.Column) {
	l.update()
	if l.editor.Sketch().ConstraintCount() == 0 {
		c.Note("Dimensions and relations are listed here as you add them. Press D to add a dimension.")
	}
	c.Y = 0
	c.Rows(len(l.listed), rowHeight, func(i int, r board.Rect) { l.row(c.Pen, r.Inset(-4, 0), l.listed[i]) })
	if selected := l.editor.Selected().Constraints; l.reveal && len(selected) > 0 {
		if i := slices.Index(l.listed, selected[len(selected)-1]); i >= 0 {
			c.Reveal(board.Rect{Y: float32(i) * rowHeight, H: rowHeight})
		}
	}
	l.reveal = false
}

func (l *constraints) row(p *board.Pen, r board.Rect, key sketch.Key) {
	s, only := l.editor.Sketch(), scene.Set{Constraints: []sketch.Key{key}}
	c, selected := s.Constraint(key), l.editor.Selected()
	name := "constraint " + string(c.ID)
	choose := func() {
		// Keeping the geometry selected would send it to Delete too.
		l.editor.Select(only)
	}
	hover := p.Row(r, board.Target{Name: name, Point: l.point(only, nil), Tap: choose, Menu: func(at fyne.Position) {
		choose()
		l.host.ShowMenu(at)
	}}, slices.Contains(selected.Constraints, key))
	r = r.Inset(4, 0)
	if !hover {
		l.constraintLine(p, r, l.editor.Names(), key, string(c.ID))
		return
	}
	r.W += 2
	l.rowButton(p, &r, name, "delete", "Remove", func() { l.remove(key) })
	l.rowButton(p, &r, name, "rename", "Rename "+string(c.ID)+" (F2)", func() {
		choose()
		l.editor.Key(editor.KeyF2, 0)
	})
	if c.Kind.IsDimension() {
		l.rowButton(p, &r, name, "dimension", "Change the value", func() { l.editor.EditValue(key) })
	}
	r.CutRight(4)
	l.constraintLine(p, r, l.editor.Names(), key, "")
}

func (p *Panel) rowButton(pen *board.Pen, row *board.Rect, name, icon, tip string, tap func()) {
	pen.Button(row.CutRight(24).Centered(24, 24), board.Button{Name: name + ": " + icon, Icon: icon, Tip: tip, Look: board.Flat, Tap: tap})
}

func (p *Panel) remove(key sketch.Key) {
	p.apply("Remove constraint", func(d *sketch.Draft) { d.Unconstrain(key) })
}

// hovers reports whether the pointer on the canvas is on a constraint, or on one of its operands.
func (p *Panel) hovers(key sketch.Key) bool {
	hovered := p.editor.Hovered()
	return slices.Contains(hovered.Constraints, key) ||
		len(hovered.Entities) > 0 && slices.Contains(p.editor.Sketch().Constraint(key).On, hovered.Entities[0])
}

// roleInk is the colour of a constraint's symbol: that of its worst problem.
func (p *Panel) roleInk(palette *board.Palette, key sketch.Key) (ink color.NRGBA, unmet bool) {
	report := p.editor.Report()
	switch {
	case report == nil || report.Role(key) == engine.Sound:
		return palette.Muted, false
	case report.Role(key) == engine.Repeated:
		return palette.Warning, false
	}
	return palette.Alarm, report.Role(key) == engine.Unmet
}

// constraintLine draws a constraint's symbol, its description, an aside and its value.
func (p *Panel) constraintLine(pen *board.Pen, r board.Rect, names *words.Names, key sketch.Key, aside string) {
	c := names.Constraint(key)
	p.line(pen, r, c.Kind, key, names.Heading(c), valueText(names.Sketch, c), aside)
}

func (p *Panel) line(pen *board.Pen, r board.Rect, kind sketch.Kind, key sketch.Key, text, amount, aside string) {
	font := pen.Body()
	if p.hovers(key) {
		pen.Box(r.Inset(-4, 1), board.Fill{Color: board.Fade(p.host.Theme().Lit, 0.2), Radius: 6})
	}
	ink, unmet := p.roleInk(pen.Palette, key)
	pen.Icon(r.CutLeft(16), kind.String(), 16, ink)
	r.CutLeft(8)
	value := font
	if unmet {
		value.Color, value.Bold = ink, true
		aside = strings.TrimPrefix(aside+" · not met", " · ")
	}
	pen.TextRight(&r, amount, value)
	r.CutRight(8)
	r.CutLeft(pen.Text(r, text, font) + 8)
	if r.W > 24 {
		pen.Text(r, aside, pen.Small())
	}
}
