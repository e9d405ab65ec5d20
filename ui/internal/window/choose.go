package window

import (
	"context"
	"image"
	"path/filepath"
	"slices"

	"strut/engine"
	"strut/sketch/files"
	"strut/ui/internal/board"
	"strut/ui/internal/dialogs"
	"strut/ui/internal/panel"
	"strut/ui/internal/render"
	"strut/ui/internal/task"
)

const choiceWidth, choicePicture, choiceHeight = 170, 104, 156

// sketchCard is one of the sketches of a file, as far as it has been read.
type sketchCard struct {
	files.Choice
	picture *image.RGBA
	verdict panel.Verdict
}

// sketchChooser asks which of a file's sketches to open.
type sketchChooser struct {
	*window
	dialogs.Dialog
	path  string
	file  *files.Opened
	cards []sketchCard
}

func (w *window) askWhichSketch(path string, file *files.Opened) {
	d := &sketchChooser{window: w, path: path, file: file}
	if file.Chosen == "" {
		d.cards = append(d.cards, sketchCard{Choice: files.Choice{Label: "All in the main plane"}})
	}
	for _, choice := range file.Choices {
		d.cards = append(d.cards, sketchCard{Choice: choice})
	}
	usual := d.cards[slices.IndexFunc(d.cards, func(c sketchCard) bool { return c.Name == file.Chosen })]
	d.Dialog = dialogs.Dialog{
		Title: "Which sketch of " + filepath.Base(path) + "?", Width: 760, Body: d.compose,
		Choices: []dialogs.Choice{{Label: "Open the largest", Do: func() { d.open(usual.Choice) }}, {Label: "Cancel", Do: w.document.previewing.Drop}},
	}
	w.dialogs.Show(&d.Dialog)
	d.fill(0)
}

// fill reads and checks the cards in turn, from one on.
func (d *sketchChooser) fill(i int) {
	if i == len(d.cards) {
		return
	}
	card, theme, scale := d.cards[i], d.theme(), d.editor.View().Scale
	task.Run(d.document.previewing, "", func(ctx context.Context, _ *task.Task) (sketchCard, error) {
		opened, err := d.file.With(files.Options{Sketch: card.Name})
		if err != nil {
			return card, err
		}
		card.picture = render.Thumbnail(opened.Sketch, theme, int(choiceWidth*scale), int(choicePicture*scale))
		report, err := engine.Check(ctx, opened.Sketch)
		if card.verdict = (panel.Verdict{Headline: "Empty"}); err == nil && !panel.Blank(opened.Sketch) {
			card.verdict = panel.VerdictOn(report, nil)
		}
		return card, err
	}, func(card sketchCard, err error) {
		if d.cards[i] = card; err != nil {
			d.cards[i].verdict = panel.Verdict{Headline: "Cannot be read", Tone: panel.Broken}
		}
		d.Update()
		d.fill(i + 1)
	})
}

func (d *sketchChooser) compose(c *board.Column) {
	columns := max(1, int(c.W/(choiceWidth+8)))
	c.Rows((len(d.cards)+columns-1)/columns, choiceHeight, func(line int, row board.Rect) {
		width := row.W / float32(columns)
		for _, card := range d.cards[line*columns : min(len(d.cards), (line+1)*columns)] {
			r, fill := row.CutLeft(width).Inset(3, 3), board.Fill{Color: d.theme().Background, Edge: c.Outline, Radius: 6}
			if c.Target(r, board.Target{Name: card.String(), Tap: func() { d.Close(); d.open(card.Choice) }}) {
				fill.Edge = c.Accent
			}
			if c.Box(r, fill); card.picture != nil {
				c.Picture(board.Rect{X: r.X + (r.W-choiceWidth)/2, Y: r.Y + 4, W: choiceWidth, H: choicePicture}, card.picture)
			}
			caption, small := board.Rect{X: r.X, Y: r.Y + choicePicture + 6, W: r.W, H: 20}, c.Small()
			c.TextCentered(caption, c.Body().Fit(card.Label, r.W-12), c.Body())
			_, small.Color = card.verdict.Tone.Look(c.Palette)
			c.TextCentered(caption.Shift(0, 19), small.Fit(card.verdict.Headline, r.W-12), small)
		}
	})
}

func (d *sketchChooser) open(choice files.Choice) {
	d.document.previewing.Drop()
	task.Run(d.document.loading, "Opening "+choice.Label, func(context.Context, *task.Task) (*files.Opened, error) {
		return d.file.With(files.Options{Sketch: choice.Name})
	}, func(opened *files.Opened, err error) {
		if err == nil {
			d.adopt(d.path, opened, "")
		} else if !task.Cancelled(err) {
			d.dialogs.Fail("Could not open "+choice.Label, err)
		}
	})
}
