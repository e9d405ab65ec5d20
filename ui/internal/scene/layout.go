package scene

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/engine"
	"strut/sketch"
)

// layout is where the labels, symbols and names are, and were in earlier scenes.
type layout struct {
	held  bool // what has a place keeps it in this scene, and what had none stays out
	stale bool // places were chosen for another figure or zoom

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

// urgency is how badly a constraint needs showing.
type urgency uint8

const (
	ordinary urgency = iota
	troubled         // in a problem
	wanted           // selected, pointed at or unmet: shown however small or crowded
)

// entry is a constraint that is to be shown if there is room.
type entry struct {
	*tie
	size    float64 // of its operands on the screen
	urgency urgency
}

// sieve thins out constraints: the smaller the figure on the screen, the fewer
// are shown, and the small ones go first.
type sieve struct {
	least   float64 // the size from which they are shown
	entries []entry
}

// mostWanted bounds the constraints that are shown on demand, as a problem may have thousands.
const mostWanted = 60

// budget is how many marks, each needing an area, the figure has room for on the screen.
func (b *Builder) budget(area float64) int {
	if b.thorough {
		return 5000
	}
	near := grown(b.bounds, 60)
	width := min(near.Max.X, b.screen.Max.X) - max(near.Min.X, 0)
	height := min(near.Max.Y, b.screen.Max.Y) - max(near.Min.Y, 0)
	return int(clamp(max(0, width)*max(0, height)/area, 4, 600))
}

// sift returns the constraints to show, of those for which shown is true or that are wanted.
func (b *Builder) sift(s *sieve, ties []tie, smallest, area float64, shown func(*tie) bool) []entry {
	const classesAnOctave = 2
	var counts [64]int
	s.entries = s.entries[:0]
	demands := 0
	for i := range ties {
		e, inView := b.enter(&ties[i])
		if !inView {
			continue
		}
		if e.urgency == wanted {
			if demands++; demands > mostWanted && b.verdict.role(e.key) != engine.Unmet || demands > 4*mostWanted {
				e.urgency = troubled
			}
		}
		if e.urgency < wanted && (e.size < smallest || !shown(e.tie)) {
			b.blame(e)
			continue
		}
		fraction, octave := math.Frexp(e.size / smallest)
		counts[max(0, min(len(counts)-1, classesAnOctave*(octave-1)+int(fraction*4)-2))]++
		s.entries = append(s.entries, e)
	}
	if !b.layout.held || len(s.entries) > 0 && !b.in.Moving {
		class, budget := len(counts), b.budget(area)
		for ; class > 0 && counts[class-1] <= budget; class-- {
			budget -= counts[class-1]
		}
		s.least = smallest * math.Ldexp(1+float64(class%classesAnOctave)/2, class/classesAnOctave)
	}
	s.entries = slices.DeleteFunc(s.entries, func(e entry) bool {
		out := e.urgency < wanted && e.size < s.least
		if out {
			b.blame(e)
		}
		return out
	})
	return s.entries
}

// enter sizes up a constraint. One on points alone is as large as the curves that meet there.
func (b *Builder) enter(t *tie) (e entry, inView bool) {
	box, room := noBox, 0.0
	for _, r := range t.operands() {
		if b.entities[r]&(dimmed|hidden) != 0 {
			return e, false
		}
		if box = union(box, b.boxes[r]); b.room[r] > room {
			room = b.room[r]
		} else if b.room[r] == lone {
			room = max(room, 40)
		}
	}
	const furthestLabel = 360
	if !t.labelled && !meets(grown(box, furthestLabel), b.screen) || box.Min.X > box.Max.X {
		return e, false
	}
	e = entry{tie: t, size: distance(box.Min, box.Max)}
	if e.size < room && (e.size < 1 || !t.kind.IsDimension()) {
		e.size = room
	}
	if role := b.verdict.role(t.key); b.constraints[t.key] != 0 || t.key == b.in.Editing || role == engine.Unmet {
		e.urgency = wanted
	} else if role == engine.Opposed {
		e.urgency = troubled
	}
	return e, e.urgency == wanted || meets(box, b.frame) || t.kind.IsDimension() && len(b.inView) < 400
}

// blame colours the curve of a conflicting constraint that cannot be shown itself.
func (b *Builder) blame(e entry) {
	if e.count == 1 && b.verdict.role(e.key) >= engine.Opposed {
		b.entities[e.on[0]] |= blamed
	}
}

// What a dimension pays for each cell that its parts lie on.
var (
	labelTariff     = tariffOf(map[use]float32{byGeometry: 22, byLabel: 120, byLine: 16, byExtension: 12, byAxis: 1.5, byShading: 0.25})
	lineTariff      = tariffOf(map[use]float32{byGeometry: 5, byLabel: 25, byLine: 4, byExtension: 3, byAxis: 0.6, byShading: 0.12, byMargin: 0.8})
	extensionTariff = tariffOf(map[use]float32{byGeometry: 0.7, byLabel: 18, byLine: 3})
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
			best, least = s, b.spotCost(one, s, least)-loyalty
		}
	}
	for _, s := range b.layout.spots {
		if s.cost < least {
			if cost := b.spotCost(one, s, least); cost < least {
				best, least = s, cost
			}
		}
	}
	cost, covered := b.occupancy().boxCost(boxAt(one.figure.place(best, one.half), one.half), labelTariff)
	const illegible = 500
	return choice[spot]{best, covered&byLabel == 0 && cost < illegible, one.kind}
}

// spotCost stops adding once the cost reaches a limit.
func (b *Builder) spotCost(one *label, s spot, limit float64) float64 {
	o, center := b.occupancy(), one.figure.place(s, one.half)
	box := boxAt(center, one.half)
	cost, _ := o.boxCost(grown(box, 1.5), labelTariff)
	anchor, _ := one.figure.frame()
	if cost += s.cost; holds(b.screen, anchor) && !(holds(b.screen, box.Min) && holds(b.screen, box.Max)) {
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
	for _, line := range w.lines {
		cost += o.lineCost(line, lineTariff)
	}
	for _, arc := range w.arcs {
		cost += o.arcCost(arc, lineTariff)
	}
	for _, line := range w.extensions {
		if cost >= limit {
			break
		}
		cost += o.lineCost(line, extensionTariff) + 0.06*line.length()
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
		side := left(line.direction())
		for _, by := range [...]float64{-9, -6, -3, 3, 6, 9} {
			o.markLine(stretch{along(line.a, side, by), along(line.b, side, by)}, byMargin)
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
// the earlier the better. It is shown if that covers no more than a thin line.
func (b *Builder) chooseSlot(old choice[int], slots int, box func(slot int) r2.Box) choice[int] {
	const slotCost, loyalty = 1.5, 8
	o := b.occupancy()
	best, least := choice[int]{}, math.Inf(1)
	try := func(slot int, bias float64) {
		at := box(slot)
		cost, covered := o.boxCost(at, smallTariff)
		if !holds(b.screen, at.Min) || !holds(b.screen, at.Max) {
			cost += 25
		}
		if cost+bias < least {
			best, least = choice[int]{place: slot, shown: covered&(byLabel|byGeometry) == 0 && cost < 60}, cost+bias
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
