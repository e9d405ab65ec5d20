package compose

import (
	"strut/sketch/geom"
	"strut/ui/internal/scene"
	"strut/ui/internal/scene/display"
)

// sheets draws each plane as a faint rectangle round its points.
func (b *Builder) sheets() {
	for _, r := range b.Planes {
		flags, corners := b.Entities[r], b.Camera.Sheet(b.Sketch, r)
		if flags&scene.Hidden != 0 || !geom.Meets(b.Boxes[r], b.Frame) {
			continue
		}
		k, _ := b.look(r)
		fill, edge := scene.Faded(k.Color, 0.07), display.Hairline(scene.Faded(k.Color, 0.45))
		if flags&scene.Selected != 0 {
			fill, edge = scene.Faded(k.Color, 0.14), display.Stroke(k.Color, movableWidth)
		}
		region := b.Region(fill)
		region.Points = append(region.Points, corners[:]...)
		region.Ends = append(region.Ends, len(region.Points))
		if edge.Dashed = b.Sketch.Entity(r).Construction; flags&scene.Lit != 0 {
			b.Outline(display.Stroke(b.Theme.Opaque(b.Theme.Lit), glowWidth), corners[:]...)
		}
		b.Outline(edge, corners[:]...)
	}
}
