package label

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch/geom"
	"strut/ui/internal/scene/camera"
	"strut/ui/internal/scene/screen"
)

// slotCount is how many places a mark has round a site.
func slotCount(s camera.Site) int {
	if s.Span < 2*BadgeHalf {
		return 24
	}
	return 2 + 4*int(min(5, s.Span/(2*BadgeHalf+2)))
}

// slotBox is the box of a mark of that half-size in one of its places.
func slotBox(s camera.Site, n int, half r2.Vec) r2.Box {
	const clearance = 5.0
	if s.Span < 2*BadgeHalf {
		eighths := [...]float64{1, 3, 7, 5, 2, 0, 4, 6}
		layer := float64(n / 8 % 3)
		u := screen.Polar((eighths[n%8] + 0.5*float64(n/8%2)) * geom.Turn / 8)
		return geom.BoxAt(geom.Along(s.At, u, screen.Exit(r2.Add(half, r2.Vec{X: clearance + 1, Y: clearance + 1}), u)+9*layer), half)
	}
	slide := float64((n+2)/4) * (2*BadgeHalf + 2)
	if n/2%2 == 0 {
		slide = -slide
	}
	slide = geom.Clamp(slide, -s.Span, s.Span)
	at, side := geom.Along(s.At, s.Way, slide), screen.Left(s.Way)
	if s.Bend != 0 {
		center := geom.Along(s.At, side, 1/s.Bend)
		side = screen.Polar(screen.Angle(side) + slide*s.Bend)
		at = geom.Along(center, side, -1/s.Bend)
	}
	if n%2 == 0 {
		side = r2.Scale(-1, side)
	}
	return geom.BoxAt(geom.Along(at, side, screen.Reach(half, side)+clearance), half)
}

// smallCosts is what a symbol or a name pays for each cell.
var smallCosts = costsOf(map[use]float32{byGeometry: 30, byLabel: 200, byLine: 14, byExtension: 5, byAxis: 0.7})

// chooseSlot places a symbol or a name in the cheapest of some numbered places,
// the earlier the better. It is shown if that is clear but for thin lines of a tolerated cost.
// It keeps a clearance from labels where it can.
func (l *Layout) chooseSlot(old choice[int], slots int, tolerated, clearance float64, box func(slot int) r2.Box) choice[int] {
	const slotCost, hysteresis = 1.5, 8
	o := l.occupancy()
	best, least := choice[int]{}, math.Inf(1)
	try := func(slot int, bias float64) {
		at := box(slot)
		cost, covered := o.boxCost(geom.Grown(at, 1), smallCosts)
		if l.cutOff(at, old.shown && slot == old.place) {
			bias += 25
		}
		if clearance > 0 {
			if _, near := o.boxCost(geom.Grown(at, clearance), smallCosts); near&byLabel != 0 {
				bias += 12
			}
		}
		if cost+bias < least {
			best, least = choice[int]{place: slot, shown: covered&(byLabel|byGeometry|byLine) == 0 && cost <= tolerated}, cost+bias
		}
	}
	if old.shown && old.place < slots {
		try(old.place, slotCost*float64(old.place)-hysteresis)
	}
	for slot := 0; slot < slots && slotCost*float64(slot) < least; slot++ {
		try(slot, slotCost*float64(slot))
	}
	return best
}
