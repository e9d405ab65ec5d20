package window

import (
	"context"
	"image"
	"slices"
	"strings"

	"strut/engine"
	"strut/ui/internal/board"
	"strut/ui/internal/dialogs"
	"strut/ui/internal/export"
	"strut/ui/internal/render"
	"strut/ui/internal/scene/compose"
	"strut/ui/internal/task"
)

const previewWidth, previewHeight = 420, 330

var exportUses = []struct {
	use        exportUse
	extensions []string
	note       string
}{
	{forCutting, export.CutExtensions(), "Joined contours at true size, in hairlines, holes first."},
	{asDrawing, []string{".pdf", ".svg", ".dxf", ".png"}, "On a standard sheet, with a title block."},
	{asItIs, []string{".dxf", ".svg", ".pdf", ".png"}, "Every curve at true size, for another program."},
}

// exportPreview is what an export would give.
type exportPreview struct {
	picture  *image.RGBA
	summary  string
	warnings []string
}

// exportDialog asks how to export, and shows the result.
type exportDialog struct {
	*window
	dialogs.Dialog
	choice  *exportChoice
	kerf    *board.Field
	preview exportPreview
	problem error
}

func (w *window) askExport() {
	d := &exportDialog{window: w, choice: &w.document.exported, kerf: board.NewField("none")}
	if w.editor.Sketch().Space() != 2 && d.choice.use == forCutting {
		d.choice.use = asItIs
	}
	d.kerf.Load(d.choice.kerf, true)
	d.kerf.OnChanged = func(text string) { d.set(func() { d.choice.kerf = text })() }
	d.Dialog = dialogs.Dialog{
		Title: "Export " + w.document.name, Width: 780, Body: d.compose, Fields: []*board.Field{d.kerf},
		Check: func() error { return d.problem },
		Choices: []dialogs.Choice{{Label: "Export…", Do: func() {
			w.dialogs.ChooseSave("Export the sketch", w.exportPath(d.choice.extension), func(path string) {
				w.whenSettled(func() { w.export(path, *d.choice) })
			})
		}}, dialogs.Cancel},
	}
	w.dialogs.Show(&d.Dialog)
	d.refresh()
}

// set returns the action that makes a change and previews it.
func (d *exportDialog) set(change func()) func() {
	return func() {
		change()
		d.refresh()
	}
}

func (d *exportDialog) refresh() {
	figure, prepare, scale := d.editor.Sketch(), d.exportOptions(*d.choice), d.editor.View().Scale
	width, height, unsolved := int(previewWidth*scale), int(previewHeight*scale), d.editor.Report() != nil && d.editor.Report().Status != engine.Solved
	d.problem = nil
	task.Run(d.document.previewing, "", func(context.Context, *task.Task) (p exportPreview, _ error) {
		if unsolved {
			p.warnings = []string{"The sketch has a conflict, so some of its dimensions are not met."}
		}
		options, err := prepare()
		if err != nil {
			return p, err
		} else if job := options.Cut; job != nil {
			return exportPreview{render.CutPreview(job, width, height, scale), job.Summary(), append(p.warnings, job.Warnings()...)}, nil
		}
		list, _, err := options.Picture(figure).Layout()
		if err == nil {
			p.picture = render.Reduced(list, width, height)
		}
		return p, err
	}, func(p exportPreview, err error) {
		d.preview, d.problem = p, err
		d.Update()
	})
}

func (d *exportDialog) compose(whole *board.Column) {
	const gap = 18
	frame := board.Rect{X: whole.X + whole.W - min(previewWidth, whole.W/1.7), Y: whole.Y, W: min(previewWidth, whole.W/1.7), H: previewHeight}
	whole.Box(frame, board.Fill{Color: whole.Card, Edge: whole.Outline, Radius: 4})
	if p := d.preview.picture; p != nil {
		fit := min(frame.W/float32(p.Rect.Dx()), frame.H/float32(p.Rect.Dy()))
		whole.Picture(frame.Centered(fit*float32(p.Rect.Dx()), fit*float32(p.Rect.Dy())), p)
	}
	c := &board.Column{Pen: whole.Pen, X: whole.X, Y: whole.Y, W: whole.W - frame.W - gap}
	d.choices(c)
	c.Gap(12)
	c.Paragraph(d.preview.summary, c.Body())
	for _, warning := range d.preview.warnings {
		c.Gap(6)
		c.Paragraph(warning, board.Font{Color: c.Warning})
	}
	if d.problem != nil {
		c.Paragraph(dialogs.Capital(d.problem.Error())+".", board.Font{Color: c.Alarm})
	}
	whole.Gap(max(c.Y-whole.Y, frame.H))
}

func (d *exportDialog) choices(c *board.Column) {
	choice := d.choice
	var uses, formats []board.Button
	note := ""
	for _, u := range exportUses {
		uses = append(uses, board.Button{Label: string(u.use), Tap: d.set(func() {
			if choice.use = u.use; u.use == asDrawing || !slices.Contains(u.extensions, choice.extension) {
				choice.extension = u.extensions[0]
			}
		})}.On(u.use == choice.use).If(u.use != forCutting || d.editor.Sketch().Space() == 2))
		for _, extension := range u.extensions {
			if u.use == choice.use {
				note = u.note
				formats = append(formats, board.Button{Label: strings.ToUpper(extension[1:]), Tap: func() { choice.extension = extension }}.On(extension == choice.extension))
			}
		}
	}
	c.Buttons(uses...)
	c.Gap(6)
	c.Note(note)
	c.Gap(10)
	c.Buttons(formats...)
	if c.Gap(10); choice.use == forCutting {
		row := c.Take(board.FieldHeight)
		c.Text(row.CutLeft(40), "Kerf", c.Body())
		c.Widget(row.CutLeft(100), d.kerf)
		c.Text(row.Inset(8, 0), string(d.editor.Sketch().Unit())+", the width of the cut", c.Small())
		return
	} else if choice.use == asDrawing {
		d.pageChoices(c)
	}
	c.Check(c.Take(26), "Dimensions", choice.dimensions, d.set(func() { choice.dimensions = !choice.dimensions }))
	c.Check(c.Take(26), "Diagnosis colours", choice.diagnosis, d.set(func() { choice.diagnosis = !choice.diagnosis }))
}

func (d *exportDialog) pageChoices(c *board.Column) {
	page := &d.choice.page
	var papers []board.Button
	for _, paper := range compose.Papers() {
		papers = append(papers, board.Button{Label: paper.Title(), Tap: d.set(func() { page.Paper = paper })}.On(paper == page.Paper))
	}
	scales := []board.Button{board.Button{Label: "Fit", Name: "Fit the sheet", Tap: d.set(func() { page.Scale = 0 })}.On(page.Scale == 0)}
	for _, scale := range []compose.Scale{2, 1, 0.5, 0.2, 0.1} {
		scales = append(scales, board.Button{Label: scale.String(), Tap: d.set(func() { page.Scale = scale })}.On(scale == page.Scale))
	}
	for _, row := range [...][]board.Button{papers, scales} {
		c.Buttons(row...)
		c.Gap(10)
	}
}
