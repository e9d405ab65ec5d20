package scene

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
)

// layout is where the labels, symbols and names are, and were in earlier scenes.
type layout struct {
	held  bool // what has a place keeps it in this scene, and what had none stays out
	stale bool // places were held while the figure or the view changed
	// panned says that only the view has slid, so that labels may slide off its edge with their geometry.
	panned bool

	occupancy occupancy
	mapped    bool // the occupancy is of this scene

	dimensions, relations sieve
	labels                []label
	badges                []badge
	names                 []name

	labelSpots map[sketch.Key]choice[spot]
	badgeSlots map[badgeKey]choice[int]
	nameSlots  map[sketch.Ref]choice[int]

	spots []spot
	work  linework
}

// choice is a place that was chosen, and whether it was good enough to show.
type choice[T any] struct {
	place T
	shown bool
	kind  sketch.Kind // of the constraint, as a key may come to mean another after an undo
}

// mostRemembered bounds each table of places, which panning a large sketch would fill.
const mostRemembered = 20000

func trimmed[K comparable, V any](m map[K]V) map[K]V {
	if m == nil || len(m) > mostRemembered {
		return map[K]V{}
	}
	return m
}

// review decides, from what has changed since the last scene, whether places are chosen again.
func (l *layout) review(was, now Input, changed change, recoloured bool) {
	slid := was.View
	slid.Center = now.View.Center
	disturbed := l.stale || changed != unchanged || recoloured || slid != now.View || was.Show != now.Show
	l.panned = !disturbed && was.View != now.View
	if now.Moving {
		l.held = changed != restructured && was.View.Zoom == now.View.Zoom && was.Show == now.Show
	} else {
		l.held = !disturbed && !l.panned
	}
	l.stale = now.Moving
}

// cutOff says whether a mark's box is partly off the screen, and ought not to be.
func (b *Builder) cutOff(box r2.Box, old bool) bool {
	return !(old && b.layout.panned) && !(holds(b.screen, box.Min) && holds(b.screen, box.Max))
}

func (b *Builder) layOut() {
	l := &b.layout
	l.mapped, l.labels, l.badges, l.names = false, l.labels[:0], l.badges[:0], l.names[:0]
	l.labelSpots, l.badgeSlots, l.nameSlots = trimmed(l.labelSpots), trimmed(l.badgeSlots), trimmed(l.nameSlots)
	b.placeLabels()
	b.placeNames(false)
	b.placeBadges()
	b.placeNames(true)
}

// occupancy maps the geometry when a scene first needs to place something.
func (b *Builder) occupancy() *occupancy {
	o := &b.layout.occupancy
	if b.layout.mapped {
		return o
	}
	b.layout.mapped = true
	o.reset(b.screen)
	for i := range b.shaded {
		o.markRegion(&b.scene.Regions[i], byShading)
	}
	if b.in.Show.Axes && b.sketch.Space() == 2 {
		o.markLine(b.unbounded(b.camera.stretch(b.sketch, sketch.XAxis)), byAxis)
		o.markLine(b.unbounded(b.camera.stretch(b.sketch, sketch.YAxis)), byAxis)
		o.markBox(grown(b.boxes[sketch.Origin], 5), byGeometry)
	}
	for _, i := range b.inView {
		if c := &b.structure.curves[i]; c.shape == sketch.Line {
			o.markLine(stretch{b.at[c.start], b.at[c.end]}, byGeometry)
		} else {
			o.markArc(b.camera.round(b.sketch, c.ref), byGeometry)
		}
	}
	for _, p := range b.structure.points {
		if b.room[p] == lone || b.room[p] > 16 {
			o.markBox(grown(b.boxes[p], pointRadius+1), byGeometry)
		}
	}
	return o
}

// What a dimension pays for each cell that its parts lie on.
var (
	labelTariff     = tariffOf(map[use]float32{byGeometry: 22, byLabel: 120, byLine: 16, byExtension: 12, byAxis: 0.4, byShading: 0.25})
	lineTariff      = tariffOf(map[use]float32{byGeometry: 9, byLabel: 25, byLine: 4, byExtension: 3, byAxis: 0.6, byShading: 0.45, byMargin: 0.8})
	besideTariff    = tariffOf(map[use]float32{byGeometry: 0.5})
	extensionTariff = tariffOf(map[use]float32{byGeometry: 0.7, byLabel: 18, byLine: 3})
	// Unlike a length, an angle is at home inside the part.
	angleTariff, arcTariff = labelTariff.without(byShading), lineTariff.without(byShading)
)

// placeLabels places the user's own labels, then the rest from the smallest
// outward, which nests dimensions as on a drawing.
func (b *Builder) placeLabels() {
	l := &b.layout
	entries := b.sift(&l.dimensions, b.structure.dimensions, b.smallestDimension(), 4200, func(*tie) bool { return b.in.Show.Dimensions })
	for _, e := range entries {
		if one, ok := b.newLabel(b.sketch.Constraint(e.key), e); ok {
			l.labels = append(l.labels, one)
		}
	}
	slices.SortStableFunc(l.labels, func(p, q label) int {
		return cmp.Or(cmp.Compare(p.rank, q.rank), cmp.Compare(p.measure, q.measure))
	})
	kept := l.labels[:0]
	for _, one := range l.labels {
		if b.placeLabel(&one) {
			kept = append(kept, one)
		} else {
			b.blame(one.entry)
		}
	}
	l.labels = kept
}

func (b *Builder) smallestDimension() float64 {
	if b.thorough {
		return 1e-6
	}
	return 3
}

// placeLabel reports whether the label is to be shown.
func (b *Builder) placeLabel(one *label) bool {
	if one.stored != nil {
		one.box = boxAt(b.camera.labelAt(one.figure, *one.stored), one.half)
	} else {
		chosen, known := b.layout.labelSpots[one.key]
		if known = known && chosen.kind == one.kind; !known || !b.layout.held {
			chosen = b.chooseSpot(one, chosen.place, known && chosen.shown)
			b.layout.labelSpots[one.key] = chosen
		}
		if !chosen.shown && one.urgency == ordinary && !b.thorough {
			return false
		}
		one.box = boxAt(one.figure.place(chosen.place, one.half), one.half)
	}
	b.claim(one)
	return true
}

// chooseSpot finds the cheapest place, with a discount on the old one so that labels do not jump for a trifle.
func (b *Builder) chooseSpot(one *label, old spot, hasOld bool) choice[spot] {
	const loyalty = 12
	best, least := old, math.Inf(1)
	b.layout.spots = one.figure.spots(b.layout.spots[:0], one.half)
	for _, s := range b.layout.spots {
		if hasOld && s.along == old.along && s.away == old.away && s.opposite == old.opposite {
			best, least = s, b.spotCost(one, s, true, least)-loyalty
		}
	}
	for _, s := range b.layout.spots {
		if s.cost < least {
			if cost := b.spotCost(one, s, false, least); cost < least {
				best, least = s, cost
			}
		}
	}
	cost, covered := b.occupancy().boxCost(boxAt(one.figure.place(best, one.half), one.half), labelTariff)
	const illegible = 500
	return choice[spot]{best, covered&byLabel == 0 && cost < illegible, one.kind}
}

// spotCost stops adding once the cost reaches a limit.
func (b *Builder) spotCost(one *label, s spot, old bool, limit float64) float64 {
	o, center := b.occupancy(), one.figure.place(s, one.half)
	box := boxAt(center, one.half)
	under := labelTariff
	if one.kind == sketch.Angle {
		under = angleTariff
	}
	cost, _ := o.boxCost(grown(box, 1.5), under)
	anchor, _ := one.figure.frame()
	if cost += s.cost; holds(b.screen, anchor) && b.cutOff(box, old) {
		cost += 600
	}
	if heart := middle(b.bounds); distance(center, heart) < distance(anchor, heart) {
		cost += 3
	}
	if cost >= limit {
		return cost
	}
	w := &b.layout.work
	w.reset()
	one.figure.draw(w, box)
	for _, a := range w.arrows {
		if holds(box, a.tip) || holds(box, along(a.tip, a.direction, -arrowLength)) {
			cost += 80
		}
	}
	for _, line := range w.lines {
		if cost += o.lineCost(line, lineTariff); cost >= limit {
			return cost
		}
		for _, by := range [...]float64{-12, -9, -6, 6, 9, 12} {
			cost += o.lineCost(line.shifted(by), besideTariff)
		}
	}
	for _, arc := range w.arcs {
		cost += o.arcCost(arc, arcTariff)
	}
	for _, line := range w.extensions {
		if cost >= limit {
			break
		}
		cost += o.lineCost(line, extensionTariff) + 0.04*line.length()
	}
	return cost
}

// claim marks a placed dimension on the map.
func (b *Builder) claim(one *label) {
	o, w := b.occupancy(), &b.layout.work
	w.reset()
	one.figure.draw(w, one.box)
	o.markBox(one.box, byLabel)
	for _, line := range w.lines {
		o.markLine(line, byLine)
		for _, by := range [...]float64{-9, -6, -3, 3, 6, 9} {
			o.markLine(line.shifted(by), byMargin)
		}
	}
	for _, arc := range w.arcs {
		o.markArc(arc, byLine)
	}
	for _, line := range w.extensions {
		o.markLine(line, byExtension)
	}
	for _, a := range w.arrows {
		o.markBox(grown(boxOf(a.tip, along(a.tip, a.direction, -arrowLength)), 1.5), byLine)
	}
}

// smallTariff is what a symbol or a name pays for each cell.
var smallTariff = tariffOf(map[use]float32{byGeometry: 30, byLabel: 200, byLine: 14, byExtension: 5, byAxis: 0.7})

// chooseSlot places a symbol or a name in the cheapest of some numbered places,
// the earlier the better. It is shown if that is clear but for thin lines of a tolerated cost.
// It keeps a berth from labels where it can.
func (b *Builder) chooseSlot(old choice[int], slots int, tolerated, berth float64, box func(slot int) r2.Box) choice[int] {
	const slotCost, loyalty = 1.5, 8
	o := b.occupancy()
	best, least := choice[int]{}, math.Inf(1)
	try := func(slot int, bias float64) {
		at := box(slot)
		cost, covered := o.boxCost(grown(at, 1), smallTariff)
		if b.cutOff(at, old.shown && slot == old.place) {
			bias += 25
		}
		if berth > 0 {
			if _, near := o.boxCost(grown(at, berth), smallTariff); near&byLabel != 0 {
				bias += 12
			}
		}
		if cost+bias < least {
			best, least = choice[int]{place: slot, shown: covered&(byLabel|byGeometry|byLine) == 0 && cost <= tolerated}, cost+bias
		}
	}
	if old.shown && old.place < slots {
		try(old.place, slotCost*float64(old.place)-loyalty)
	}
	for slot := 0; slot < slots && slotCost*float64(slot) < least; slot++ {
		try(slot, slotCost*float64(slot))
	}
	return best
}
