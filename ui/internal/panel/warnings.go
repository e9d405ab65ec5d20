package panel

import (
	"fmt"
	"slices"

	"strut/engine"
	"strut/sketch"
	"strut/ui/internal/board"
	"strut/ui/internal/scene"
)

// warnings draws a card for each warning.
type warnings struct {
	*Panel
	standing bool // the latest details had some, so a verdict without the next would be too cheerful
	pages    int  // beyond the first
}

func (w *warnings) follow() {
	if details := w.editor.Details(); details != nil {
		w.standing = len(details.Warnings) > 0
	}
}

func (w *warnings) compose(c *board.Column) {
	if details := w.editor.Details(); details != nil {
		w.paged(c, 0, len(details.Warnings), &w.pages, func(i int) { w.composeCard(c, i, details.Warnings[i]) })
	}
}

func (w *warnings) composeCard(c *board.Column, i int, warning engine.Warning) {
	pointedAt := slices.ContainsFunc(w.editor.Hovered().Entities, func(r sketch.Ref) bool { return slices.Contains(warning.Entities, r) })
	target := board.Target{Name: fmt.Sprint("warning ", i), Point: w.point(scene.Set{Entities: warning.Entities}, nil)}
	card(c, target, "Warning", board.Warning, c.Warning, pointedAt, func(c *board.Column) {
		c.Paragraph(warning.Sentence, board.Font{Color: c.Ink, Bold: true})
		c.Note("Such a shape cannot be cut out. If it is not meant, undo, change a value or drag it apart.")
	})
}

// warned adds to a verdict that there are warnings. Constraints that are not met still come first.
func (v Verdict) warned(warnings []engine.Warning) Verdict {
	if len(warnings) == 0 {
		return v
	}
	if v.Headline += " · " + count(len(warnings), "warning", "warnings"); v.Tone != Broken {
		v.Detail, v.Tone = count(len(warnings), "outline crosses or overlaps itself.", "outlines cross or overlap themselves."), Wary
	}
	return v
}
