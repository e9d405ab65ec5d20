package compose

import (
	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/geom"
	"strut/ui/internal/scene"
	"strut/ui/internal/scene/display"
	"strut/ui/internal/scene/label"
	"strut/ui/internal/scene/typeface"
)

// markWarnings rings each place of a warning and leaves the crossing itself in view.
// An exclamation mark beside the ring says the same without colour.
func (b *Builder) markWarnings() {
	const (
		radius    = 10.0
		tagRadius = 6.5
		tagOffset = 11.0
	)
	d := b.Details
	if d == nil || len(d.Warnings) == 0 || !b.Show.Diagnosis || b.Obscured {
		return
	}
	// The places hold for the solved figure only, not for a dragged or played pose of it.
	if d.Report.Figure != b.Sketch && len(sketch.Diff(d.Report.Figure, b.Sketch).Moved) > 0 {
		return
	}
	amber, taken := b.Theme.Redundant, map[[2]int]bool{}
	for _, w := range d.Warnings {
		for _, place := range w.Places {
			at := b.Camera.ToScreen(place)
			cell := [2]int{int(at.X / (2 * radius)), int(at.Y / (2 * radius))}
			if !geom.Holds(b.Frame, at) || taken[cell] {
				continue
			}
			taken[cell] = true
			tag := r2.Add(at, r2.Vec{X: tagOffset, Y: -tagOffset})
			b.Dot(at, radius, display.Fill(scene.Faded(amber, 0.14)))
			b.Dot(at, radius, display.Stroke(amber, 1.5))
			b.List.Hints = append(b.List.Hints, display.Hint{At: at, Text: w.Sentence}, display.Hint{At: tag, Text: w.Sentence})
			b.Dot(tag, tagRadius, display.Fill(amber))
			b.Text(typeface.Set("!"), tag, label.TextSize, b.Theme.Background)
		}
	}
}
