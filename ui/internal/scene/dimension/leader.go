package dimension

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch/geom"
	"strut/ui/internal/scene/display"
	"strut/ui/internal/scene/screen"
)

// tag is a value written on a bar of a space frame, where dimension lines would
// be taken for more bars. It interrupts the bar, which leaves no doubt whose it
// is. A spot's along is a fraction of the bar from its middle.
type tag struct{ bar geom.Segment }

func (f tag) Anchor() (anchor, axis r2.Vec) { return f.bar.At(0.5), f.bar.Direction() }

func (f tag) Spots(to []Spot, _ r2.Vec) []Spot {
	for _, slide := range [...]float64{0, -0.08, 0.08, -0.16, 0.16, -0.24, 0.24, -0.32, 0.32} {
		to = append(to, Spot{Along: slide, Cost: 60 * math.Abs(slide)})
	}
	return to
}

func (f tag) Place(at Spot, _ r2.Vec) r2.Vec { return f.bar.At(0.5 + at.Along) }

func (f tag) Draw(w *Linework, label r2.Box) {
	center := label.Center()
	if foot := f.bar.Nearest(center); geom.Distance(foot, center) > r2.Norm(r2.Sub(label.Max, center))+display.ArrowLength {
		w.leader(label, foot)
	}
}

// callout is a value with a leader to each of two places. A spot's along is a
// direction from the line between them, and its away a distance from their middle.
type callout struct{ first, second r2.Vec }

func (f callout) Anchor() (anchor, axis r2.Vec) {
	return geom.Middle(f.first, f.second), screen.Toward(f.first, f.second)
}

func (f callout) Spots(to []Spot, _ r2.Vec) []Spot {
	if geom.Distance(f.first, f.second) > 4*firstRow {
		to = append(to, Spot{})
	}
	for ring := range 5 {
		for _, eighth := range [...]float64{2, 6, 1, 3, 5, 7, 0, 4} {
			to = append(to, Spot{Along: eighth * geom.Turn / 8, Away: firstRow + rowPitch*float64(ring), Cost: 4 + 7*float64(ring)})
		}
	}
	return to
}

func (f callout) Place(at Spot, half r2.Vec) r2.Vec {
	anchor, axis := f.Anchor()
	if at.Away == 0 {
		return anchor
	}
	u := screen.Polar(screen.Angle(axis) + at.Along)
	return geom.Along(anchor, u, at.Away+screen.Reach(half, u))
}

func (f callout) Draw(w *Linework, label r2.Box) {
	w.leader(label, f.first)
	w.leader(label, f.second)
}
