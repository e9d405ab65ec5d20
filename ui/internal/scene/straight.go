package scene

// The figures of dimensions that are drawn with straight lines.

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
)

// Distances that dimensions keep, in logical pixels.
const (
	firstRow  = 24.0 // from the geometry to the nearest dimension line
	rowPitch  = 22.0 // from one dimension line to the next
	arrowTail = 2 * arrowLength
)

// linear measures between two features along a direction. A spot's along is the
// label's place from -1 to 1 between the arrows, or ±2 outside them. Its away is the
// distance beyond the features, to the left if positive; zero is between them.
type linear struct {
	first, second stretch
	way           r2.Vec
	free          bool    // nothing need be drawn from one feature to the other
	snug          bool    // it is a gap, which is best shown right where it is
	witness       stretch // in space, from the point that is measured to the second feature
}

// span returns how far each feature is along the way from the anchor.
func (f linear) span() (low, high float64) {
	anchor, _ := f.frame()
	return ordered(r2.Dot(r2.Sub(f.first.a, anchor), f.way), r2.Dot(r2.Sub(f.second.a, anchor), f.way))
}

// frame is halfway along the measure and level with the first feature.
func (f linear) frame() (anchor, axis r2.Vec) {
	from := f.first.at(0.5)
	return along(from, f.way, r2.Dot(r2.Sub(f.second.a, from), f.way)/2), f.way
}

// sides returns the offsets from the anchor at which a dimension line starts to clear the features.
func (f linear) sides() (right, leftward float64) {
	anchor, _ := f.frame()
	offset := func(p r2.Vec) float64 { return r2.Dot(r2.Sub(p, anchor), left(f.way)) }
	right, leftward = ordered(offset(f.first.a), offset(f.first.b))
	if f.second.a == f.second.b {
		right, leftward = min(right, offset(f.second.a)), max(leftward, offset(f.second.a))
	}
	return right, leftward
}

func (f linear) spots(to []spot, half r2.Vec) []spot {
	low, high := f.span()
	slides := []spot{{}, {along: -0.55, cost: 9}, {along: 0.55, cost: 9}, {along: 2, cost: 70}, {along: -2, cost: 70}}
	if high-low < 2*reach(half, f.way)+6 {
		slides = []spot{{along: 2}, {along: -2}}
	} else if high-low < 2*(reach(half, f.way)+arrowTail) {
		slides = []spot{{cost: 3}, {along: 2, cost: 8}, {along: -2, cost: 8}}
	}
	right, leftward := f.sides()
	for _, slide := range slides {
		if f.free || leftward-right > firstRow || f.second.a != f.second.b {
			to = append(to, spot{along: slide.along, cost: slide.cost + 14})
		}
	}
	start, perRow := 0.0, 7.0
	if f.snug {
		start = 45
	}
	if math.Abs(f.way.X*f.way.Y) > 1e-3 { // a slanting dimension far from its bar is hard to trace back
		perRow = 28
	}
	for row := range 14 {
		away := firstRow + rowPitch*float64(row)
		for _, slide := range slides {
			cost := slide.cost + start + perRow*float64(row)
			to = append(to, spot{along: slide.along, away: away, cost: cost}, spot{along: slide.along, away: -away, cost: cost + 0.5})
		}
	}
	return to
}

func (f linear) place(at spot, half r2.Vec) r2.Vec {
	anchor, _ := f.frame()
	_, high := f.span()
	slide := at.along * max(0, high-reach(half, f.way)-arrowLength)
	if math.Abs(at.along) > 1 {
		slide = math.Copysign(high+arrowTail+reach(half, f.way), at.along)
	}
	// A wide label on an upright line needs more room, but in whole rows, so that chains line up.
	extra := rowPitch / 2 * math.Ceil(max(0, reach(half, left(f.way))-18)/(rowPitch/2))
	if math.Abs(f.way.X*f.way.Y) > 1e-6 {
		extra = max(0, reach(half, left(f.way))-14)
	}
	right, leftward := f.sides()
	offset := (right + leftward) / 2
	if at.away > 0 {
		offset = leftward + at.away + extra
	} else if at.away < 0 {
		offset = right + at.away - extra
	}
	return along(along(anchor, f.way, slide), left(f.way), offset)
}

func (f linear) draw(w *linework, label r2.Box) {
	center := middle(label)
	offset := func(feature stretch) float64 { return r2.Dot(r2.Sub(feature.a, center), f.way) }
	w.extend(f.first, along(center, f.way, offset(f.first)))
	w.extend(f.second, along(center, f.way, offset(f.second)))
	if f.witness.length() > 1 {
		w.extensions = append(w.extensions, f.witness)
	}
	low, high := ordered(offset(f.first), offset(f.second))
	from, to, outward := arrowsBetween(low, high, reach(r2.Sub(label.Max, center), f.way))
	w.line(stretch{along(center, f.way, from), along(center, f.way, to)}, label)
	w.arrows = append(w.arrows, arrow{along(center, f.way, low), r2.Scale(-outward, f.way)}, arrow{along(center, f.way, high), r2.Scale(outward, f.way)})
}

// arrowsBetween lays out a dimension line from low to high whose label, of that
// half-width, is at zero. It returns the line's ends, and 1 if the arrowheads
// have room to point outward or -1 if they point in from outside.
func arrowsBetween(low, high, label float64) (from, to, outward float64) {
	needed := 2*arrowLength + 4
	if low < 0 && high > 0 {
		needed += 2 * label
	}
	if high-low < needed {
		return min(low-arrowTail, 0), max(high+arrowTail, 0), -1
	}
	return min(low, 0), max(high, 0), 1
}

// tag is a value written on a bar of a space frame, where dimension lines would
// be taken for more bars. It interrupts the bar, which leaves no doubt whose it
// is. A spot's along is a fraction of the bar from its middle.
type tag struct{ bar stretch }

func (f tag) frame() (anchor, axis r2.Vec) { return f.bar.at(0.5), f.bar.direction() }

func (f tag) spots(to []spot, _ r2.Vec) []spot {
	for _, slide := range [...]float64{0, -0.08, 0.08, -0.16, 0.16, -0.24, 0.24, -0.32, 0.32} {
		to = append(to, spot{along: slide, cost: 60 * math.Abs(slide)})
	}
	return to
}

func (f tag) place(at spot, _ r2.Vec) r2.Vec { return f.bar.at(0.5 + at.along) }

func (f tag) draw(w *linework, label r2.Box) {
	center := middle(label)
	if foot := f.bar.nearest(center); distance(foot, center) > length(r2.Sub(label.Max, center))+arrowLength {
		w.leader(label, foot)
	}
}

// leader adds an arrow from a label to a point.
func (w *linework) leader(label r2.Box, to r2.Vec) {
	s := stretch{middle(label), to}
	w.line(s, label)
	w.arrows = append(w.arrows, arrow{to, s.direction()})
}

// callout is a value with a leader to each of two places. A spot's along is a
// direction from the line between them, and its away a distance from their middle.
type callout struct{ first, second r2.Vec }

func (f callout) frame() (anchor, axis r2.Vec) {
	return between(f.first, f.second, 0.5), unit(r2.Sub(f.second, f.first))
}

func (f callout) spots(to []spot, _ r2.Vec) []spot {
	if distance(f.first, f.second) > 4*firstRow {
		to = append(to, spot{})
	}
	for ring := range 5 {
		for _, eighth := range [...]float64{2, 6, 1, 3, 5, 7, 0, 4} {
			to = append(to, spot{along: eighth * turn / 8, away: firstRow + rowPitch*float64(ring), cost: 4 + 7*float64(ring)})
		}
	}
	return to
}

func (f callout) place(at spot, half r2.Vec) r2.Vec {
	anchor, axis := f.frame()
	if at.away == 0 {
		return anchor
	}
	u := polar(angleOf(axis) + at.along)
	return along(anchor, u, at.away+reach(half, u))
}

func (f callout) draw(w *linework, label r2.Box) {
	w.leader(label, f.first)
	w.leader(label, f.second)
}
