package window

import (
	"fmt"

	"strut/sketch"
	"strut/ui/internal/board"
	"strut/ui/internal/dialogs"
)

// layerColors are those of the CAD palette that cutters are set up for.
var layerColors = []struct {
	name  string
	color sketch.Color
}{{"Plain", 0}, {"Red", 1}, {"Orange", 30}, {"Yellow", 2}, {"Green", 3}, {"Cyan", 4}, {"Blue", 5}, {"Magenta", 6}, {"Grey", 8}}

// showLayers lets the user hide and recolour the layers of the sketch. Each change is an undo step.
func (w *window) showLayers() {
	var listed *sketch.Sketch
	var layers []sketch.Layer
	var counts []int
	w.dialogs.Show(&dialogs.Dialog{
		Title: "Layers", Width: 560, Choices: []dialogs.Choice{{Label: "Done"}},
		Text: "A hidden layer is kept and solved, but not shown or cut.",
		Body: func(c *board.Column) {
			if s := w.editor.Sketch(); s != listed {
				listed = s
				layers, counts = s.UsedLayers()
			}
			c.Rows(len(layers), 30, func(i int, row board.Rect) { w.layerRow(c.Pen, row, layers[i], counts[i]) })
		},
	})
}

func (w *window) layerRow(p *board.Pen, row board.Rect, layer sketch.Layer, count int) {
	const swatch = 26
	apply := func(name string, edit func(*sketch.Draft)) {
		_ = w.editor.Apply(name, edit) // no state of a layer is invalid
	}
	swatches := row.CutRight(swatch * float32(len(layerColors)))
	for _, choice := range layerColors {
		r := swatches.CutLeft(swatch).Centered(swatch-2, swatch-2)
		hover := p.Target(r, board.Target{Name: layer.Name + " " + choice.name, Tip: choice.name, Tap: func() {
			apply("Recolour layer", func(d *sketch.Draft) { recolor(d, layer, choice.color) })
		}})
		if hover || choice.color == layer.Color {
			p.Box(r, board.Fill{Edge: p.Accent, Radius: 5})
		}
		p.Box(r.Inset(4, 4), board.Fill{Color: w.theme().Legible(choice.color), Radius: 3})
	}
	row.CutRight(10)
	p.TextRight(&row, fmt.Sprint(count), p.Small())
	p.Check(row, p.Body().Fit(layer.Name, row.W-40), !layer.Hidden(), func() {
		layer.Off, layer.Frozen = !layer.Hidden(), false
		apply("Show or hide layer", func(d *sketch.Draft) { d.SetLayer(layer) })
	})
}

// recolor gives a layer a colour, and takes their own from what is on it.
func recolor(d *sketch.Draft, layer sketch.Layer, color sketch.Color) {
	layer.Color = color
	d.SetLayer(layer)
	looks := d.Looks()
	for r, e := range d.Entities() {
		if look := looks.Of(e); look.Layer.Name == layer.Name && look.Color != color {
			style := e.Extra.Style()
			style.Color = 0
			e.Extra = e.Extra.WithStyle(style)
			d.SetEntity(r, e)
		}
	}
}
