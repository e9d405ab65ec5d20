package dimension

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch/geom"
	"strut/ui/internal/scene/display"
	"strut/ui/internal/scene/screen"
)

// Distances that dimensions keep, in logical pixels.
const (
	firstRow  = 24.0 // from the geometry to the nearest dimension line
	rowPitch  = 22.0 // from one dimension line to the next
	arrowTail = 2 * display.ArrowLength
)

// linear measures between two features along a direction. A spot's along is the
// label's place from -1 to 1 between the arrows, or ±2 outside them. Its away is the
// distance beyond the features, to the left if positive; zero is between them.
type linear struct {
	first, second geom.Segment
	way           r2.Vec
	free          bool         // nothing need be drawn from one feature to the other
	snug          bool         // it is a gap, which is best shown right where it is
	witness       geom.Segment // in space, from the point that is measured to the second feature
}

// span returns how far each feature is along the way from the anchor.
func (f linear) span() (low, high float64) {
	anchor, _ := f.Anchor()
	return geom.Ordered(r2.Dot(r2.Sub(f.first.A, anchor), f.way), r2.Dot(r2.Sub(f.second.A, anchor), f.way))
}

// Anchor is halfway along the measure and level with the first feature.
func (f linear) Anchor() (anchor, axis r2.Vec) {
	from := f.first.At(0.5)
	return geom.Along(from, f.way, r2.Dot(r2.Sub(f.second.A, from), f.way)/2), f.way
}

// sides returns the offsets from the anchor at which a dimension line starts to clear the features.
func (f linear) sides() (right, leftward float64) {
	anchor, _ := f.Anchor()
	offset := func(p r2.Vec) float64 { return r2.Dot(r2.Sub(p, anchor), screen.Left(f.way)) }
	right, leftward = geom.Ordered(offset(f.first.A), offset(f.first.B))
	if f.second.A == f.second.B {
		right, leftward = min(right, offset(f.second.A)), max(leftward, offset(f.second.A))
	}
	return right, leftward
}

func (f linear) Spots(to []Spot, half r2.Vec) []Spot {
	low, high := f.span()
	slides := []Spot{{}, {Along: -0.55, Cost: 9}, {Along: 0.55, Cost: 9}, {Along: 2, Cost: 70}, {Along: -2, Cost: 70}}
	if high-low < 2*screen.Reach(half, f.way)+6 {
		slides = []Spot{{Along: 2}, {Along: -2}}
	} else if high-low < 2*(screen.Reach(half, f.way)+arrowTail) {
		slides = []Spot{{Cost: 3}, {Along: 2, Cost: 8}, {Along: -2, Cost: 8}}
	}
	right, leftward := f.sides()
	for _, slide := range slides {
		if f.free || leftward-right > firstRow || f.second.A != f.second.B {
			to = append(to, Spot{Along: slide.Along, Cost: slide.Cost + 14})
		}
	}
	start, perRow := 0.0, 7.0
	if f.snug {
		start = 45
	}
	if math.Abs(f.way.X*f.way.Y) > slant { // a slanting dimension far from its bar is hard to trace back
		perRow = 28
	}
	for row := range 14 {
		away := firstRow + rowPitch*float64(row)
		for _, slide := range slides {
			cost := slide.Cost + start + perRow*float64(row)
			to = append(to, Spot{Along: slide.Along, Away: away, Cost: cost}, Spot{Along: slide.Along, Away: -away, Cost: cost + 0.5})
		}
	}
	return to
}

func (f linear) Place(at Spot, half r2.Vec) r2.Vec {
	anchor, _ := f.Anchor()
	_, high := f.span()
	slide := at.Along * max(0, high-screen.Reach(half, f.way)-display.ArrowLength)
	if math.Abs(at.Along) > 1 {
		slide = math.Copysign(high+arrowTail+screen.Reach(half, f.way), at.Along)
	}
	// A wide label on an upright line needs more room, but in whole rows, so that chains line up.
	extra := rowPitch / 2 * math.Ceil(max(0, screen.Reach(half, screen.Left(f.way))-18)/(rowPitch/2))
	if math.Abs(f.way.X*f.way.Y) > screen.Level {
		extra = max(0, screen.Reach(half, screen.Left(f.way))-14)
	}
	right, leftward := f.sides()
	offset := (right + leftward) / 2
	if at.Away > 0 {
		offset = leftward + at.Away + extra
	} else if at.Away < 0 {
		offset = right + at.Away - extra
	}
	return geom.Along(geom.Along(anchor, f.way, slide), screen.Left(f.way), offset)
}

func (f linear) Draw(w *Linework, label r2.Box) {
	center := label.Center()
	offset := func(feature geom.Segment) float64 { return r2.Dot(r2.Sub(feature.A, center), f.way) }
	w.extend(f.first, geom.Along(center, f.way, offset(f.first)))
	w.extend(f.second, geom.Along(center, f.way, offset(f.second)))
	if f.witness.Length() > 1 {
		w.Extensions = append(w.Extensions, f.witness)
	}
	low, high := geom.Ordered(offset(f.first), offset(f.second))
	from, to, outward := arrowsBetween(low, high, screen.Reach(r2.Sub(label.Max, center), f.way))
	w.line(geom.Join(geom.Along(center, f.way, from), geom.Along(center, f.way, to)), label)
	w.Arrows = append(w.Arrows, Arrow{geom.Along(center, f.way, low), r2.Scale(-outward, f.way)}, Arrow{geom.Along(center, f.way, high), r2.Scale(outward, f.way)})
}

// arrowsBetween lays out a dimension line from low to high whose label, of that
// half-width, is at zero. It returns the line's ends, and 1 if the arrowheads
// have room to point outward or -1 if they point in from outside.
func arrowsBetween(low, high, label float64) (from, to, outward float64) {
	needed := 2*display.ArrowLength + 4
	if low < 0 && high > 0 {
		needed += 2 * label
	}
	if high-low < needed {
		return min(low-arrowTail, 0), max(high+arrowTail, 0), -1
	}
	return min(low, 0), max(high, 0), 1
}
