package label

import (
	"cmp"
	"math"
	"slices"

	"strut/sketch"
	"strut/sketch/geom"
	"strut/ui/internal/scene"
	"strut/ui/internal/scene/dimension"
	"strut/ui/internal/scene/display"
)

// What a dimension pays for each cell that its parts lie on.
var (
	labelCosts     = costsOf(map[use]float32{byGeometry: 22, byLabel: 120, byLine: 16, byExtension: 12, byAxis: 0.4, byShading: 0.25})
	lineCosts      = costsOf(map[use]float32{byGeometry: 9, byLabel: 25, byLine: 4, byExtension: 3, byAxis: 0.6, byShading: 0.45, byMargin: 0.8})
	besideCosts    = costsOf(map[use]float32{byGeometry: 0.5})
	extensionCosts = costsOf(map[use]float32{byGeometry: 0.7, byLabel: 18, byLine: 3})
	// Unlike a length, an angle is at home inside the part.
	angleCosts, arcCosts = labelCosts.without(byShading), lineCosts.without(byShading)
)

// placeLabels places the user's own labels, then the rest from the smallest
// outward, which nests dimensions as on a drawing.
func (l *Layout) placeLabels() {
	candidates := l.declutter(&l.dimensions, l.Dimensions, l.smallestDimension(), 4200, func(d *scene.ConstraintInfo) bool {
		return l.Show.Dimensions && !l.SizesBar[d.Key]
	})
	for _, e := range candidates {
		if one, ok := l.newLabel(l.Sketch.Constraint(e.Key), e); ok {
			l.labels = append(l.labels, one)
		}
	}
	slices.SortStableFunc(l.labels, func(p, q label) int {
		return cmp.Or(cmp.Compare(p.rank, q.rank), cmp.Compare(p.measure, q.measure))
	})
	kept := l.labels[:0]
	for _, one := range l.labels {
		if l.placeLabel(&one) {
			kept = append(kept, one)
		} else {
			l.blame(one.candidate)
		}
	}
	l.labels = kept
}

func (l *Layout) smallestDimension() float64 {
	if l.Paper {
		return geom.Coincidence
	}
	return 3
}

// placeLabel reports whether the label is to be shown.
func (l *Layout) placeLabel(one *label) bool {
	if one.stored != nil {
		one.box = geom.BoxAt(dimension.LabelAt(&l.Camera, one.figure, *one.stored), one.half)
	} else {
		chosen, known := l.labelSpots[one.Key]
		if known = known && chosen.kind == one.Kind; !known || !l.held {
			chosen = l.chooseSpot(one, chosen.place, known && chosen.shown)
			l.labelSpots[one.Key] = chosen
		}
		if !chosen.shown && one.priority == ordinary && !l.Paper {
			return false
		}
		one.box = geom.BoxAt(one.figure.Place(chosen.place, one.half), one.half)
	}
	l.occupy(one)
	return true
}

// chooseSpot finds the cheapest place, with a discount on the old one so that labels do not jump for a trifle.
func (l *Layout) chooseSpot(one *label, old dimension.Spot, hasOld bool) choice[dimension.Spot] {
	const hysteresis = 12
	best, least := old, math.Inf(1)
	l.spots = one.figure.Spots(l.spots[:0], one.half)
	for _, s := range l.spots {
		if hasOld && s.Along == old.Along && s.Away == old.Away && s.Opposite == old.Opposite {
			best, least = s, l.spotCost(one, s, true, least)-hysteresis
		}
	}
	for _, s := range l.spots {
		if s.Cost < least {
			if cost := l.spotCost(one, s, false, least); cost < least {
				best, least = s, cost
			}
		}
	}
	cost, covered := l.occupancy().boxCost(geom.BoxAt(one.figure.Place(best, one.half), one.half), labelCosts)
	const illegible = 500
	return choice[dimension.Spot]{best, covered&byLabel == 0 && cost < illegible, one.Kind}
}

// spotCost stops adding once the cost reaches a limit.
func (l *Layout) spotCost(one *label, s dimension.Spot, old bool, limit float64) float64 {
	o, center := l.occupancy(), one.figure.Place(s, one.half)
	box := geom.BoxAt(center, one.half)
	under := labelCosts
	if one.Kind == sketch.Angle {
		under = angleCosts
	}
	cost, _ := o.boxCost(geom.Grown(box, 1.5), under)
	anchor, _ := one.figure.Anchor()
	if cost += s.Cost; geom.Holds(l.Screen, anchor) && l.cutOff(box, old) {
		cost += 600
	}
	if heart := l.Bounds.Center(); geom.Distance(center, heart) < geom.Distance(anchor, heart) {
		cost += 3
	}
	if cost >= limit {
		return cost
	}
	w := &l.work
	w.Reset()
	one.figure.Draw(w, box)
	for _, a := range w.Arrows {
		if geom.Holds(box, a.Tip) || geom.Holds(box, geom.Along(a.Tip, a.Direction, -display.ArrowLength)) {
			cost += 80
		}
	}
	for _, line := range w.Lines {
		if cost += o.lineCost(line, lineCosts); cost >= limit {
			return cost
		}
		for _, by := range [...]float64{-12, -9, -6, 6, 9, 12} {
			cost += o.lineCost(line.Offset(by), besideCosts)
		}
	}
	for _, arc := range w.Arcs {
		cost += o.arcCost(arc, arcCosts)
	}
	for _, line := range w.Extensions {
		if cost >= limit {
			break
		}
		cost += o.lineCost(line, extensionCosts) + 0.04*line.Length()
	}
	return cost
}

// occupy marks a placed dimension on the map.
func (l *Layout) occupy(one *label) {
	o, w := l.occupancy(), &l.work
	w.Reset()
	one.figure.Draw(w, one.box)
	o.markBox(one.box, byLabel)
	for _, line := range w.Lines {
		o.markLine(line, byLine)
		for _, by := range [...]float64{-9, -6, -3, 3, 6, 9} {
			o.markLine(line.Offset(by), byMargin)
		}
	}
	for _, arc := range w.Arcs {
		o.markArc(arc, byLine)
	}
	for _, line := range w.Extensions {
		o.markLine(line, byExtension)
	}
	for _, a := range w.Arrows {
		o.markBox(geom.Grown(geom.BoxOf(a.Tip, geom.Along(a.Tip, a.Direction, -display.ArrowLength)), 1.5), byLine)
	}
}
