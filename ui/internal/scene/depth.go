package scene

import (
	"cmp"
	"image/color"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
)

// fog is the range of depths of a space frame; it is empty for a plane sketch.
type fog struct{ far, near float64 }

func (f fog) present() bool { return f.far < f.near }

func (f fog) nearness(depth float64) float64 {
	if !f.present() {
		return 1
	}
	return clamp((depth-f.far)/(f.near-f.far), 0, 1)
}

func (b *Builder) measureFog() fog {
	if b.sketch.Space() == 2 || len(b.structure.points) == 0 {
		return fog{}
	}
	first := b.camera.depth(b.sketch.At3(b.structure.points[0]))
	f := fog{first, first}
	for _, p := range b.structure.points {
		depth := b.camera.depth(b.sketch.At3(p))
		f = fog{min(f.far, depth), max(f.near, depth)}
	}
	if (f.near-f.far)*b.camera.Zoom < 1 { // flat and seen squarely: all of it is near
		f.far = f.near - 1e3/b.camera.Zoom
	}
	return f
}

func (b *Builder) fogged(c color.NRGBA, nearness float64) color.NRGBA {
	return mixed(c, b.theme.Background, 0.6*(1-nearness))
}

func (b *Builder) barDepth(c *curve) float64 {
	return b.camera.depth(r3.Scale(0.5, r3.Add(b.sketch.At3(c.start), b.sketch.At3(c.end))))
}

func (b *Builder) sortByDepth() {
	depths := make([]float64, len(b.structure.curves))
	for _, i := range b.inView {
		depths[i] = b.barDepth(&b.structure.curves[i])
	}
	slices.SortFunc(b.inView, func(i, j int32) int { return cmp.Or(cmp.Compare(depths[i], depths[j]), cmp.Compare(i, j)) })
}

// inDepth makes a far bar pale and thin, and breaks the bars that pass behind a near one.
func (b *Builder) inDepth(c *curve, k ink) ink {
	nearness := b.fog.nearness(b.barDepth(c))
	k.color, k.width = b.fogged(k.color, nearness), k.width*(0.75+0.85*nearness)
	const clearOfJoints = 22
	bar := stretch{b.at[c.start], b.at[c.end]}
	if n := bar.length(); n > 3*clearOfJoints && !b.thorough && !k.dashed && b.entities[c.ref]&lit == 0 && len(b.in.Parts) == 0 {
		b.line(stretch{bar.at(clearOfJoints / n), bar.at(1 - clearOfJoints/n)}, ink{color: b.theme.Background, width: k.width + 4})
	}
	return k
}
