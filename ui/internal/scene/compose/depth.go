package compose

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch/geom"
	"strut/ui/internal/scene"
	"strut/ui/internal/scene/display"
)

func (b *Builder) barDepth(c *scene.CurveInfo) float64 {
	return b.Camera.Depth(r3.Scale(0.5, r3.Add(b.Sketch.At3(c.Start), b.Sketch.At3(c.End))))
}

func (b *Builder) sortByDepth() {
	depths := make([]float64, len(b.Curves))
	for _, i := range b.InView {
		depths[i] = b.barDepth(&b.Curves[i])
	}
	slices.SortFunc(b.InView, func(i, j int32) int { return cmp.Or(cmp.Compare(depths[i], depths[j]), cmp.Compare(i, j)) })
}

// inDepth makes a far bar pale and thin, and breaks the bars that pass behind a near one.
func (b *Builder) inDepth(c *scene.CurveInfo, k display.Ink) display.Ink {
	nearness := b.Fog.Nearness(b.barDepth(c))
	k.Color, k.Width = b.Fogged(k.Color, nearness), k.Width*(0.75+0.85*nearness)
	const clearOfJoints = 22
	bar := b.Chord(c)
	if n := bar.Length(); n > 3*clearOfJoints && !b.Paper && !k.Dashed && b.Entities[c.Ref]&scene.Lit == 0 && len(b.Parts) == 0 {
		b.Line(geom.Join(bar.At(clearOfJoints/n), bar.At(1-clearOfJoints/n)), display.Stroke(b.Theme.Background, k.Width+4))
	}
	return k
}
