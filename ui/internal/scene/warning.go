package scene

import (
	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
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
	d := b.in.Details
	if d == nil || len(d.Warnings) == 0 || !b.in.Show.Diagnosis || b.veiled {
		return
	}
	// The places hold for the solved figure only, not for a dragged or played pose of it.
	if d.Report.Figure != b.sketch && len(sketch.Diff(d.Report.Figure, b.sketch).Moved) > 0 {
		return
	}
	amber, taken := b.theme.Redundant, map[[2]int]bool{}
	for _, w := range d.Warnings {
		for _, place := range w.Places {
			at := b.onScreen(place)
			cell := [2]int{int(at.X / (2 * radius)), int(at.Y / (2 * radius))}
			if !holds(b.frame, at) || taken[cell] {
				continue
			}
			taken[cell] = true
			tag := r2.Add(at, r2.Vec{X: tagOffset, Y: -tagOffset})
			b.dot(at, radius, ink{color: faded(amber, 0.14)})
			b.dot(at, radius, ink{color: amber, width: 1.5})
			b.dot(tag, tagRadius, ink{color: amber})
			b.text(typeface.Set("!"), tag, textSize, b.theme.Background)
		}
	}
}
