package scene

import (
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/ui/internal/scene/typeface"
)

// name is an entity's ID in its place.
type name struct {
	text *typeface.Line
	box  r2.Box
	lit  bool
}

// placeNames places either the names that people chose, which come before the
// relations' badges, or the serial ones and those of what is lit, which come after.
func (b *Builder) placeNames(serial bool) {
	if !b.in.Show.Names {
		return
	}
	roomy := len(b.inView) <= b.budget(3000) && b.pointsInView() <= b.budget(3000)
	for _, p := range b.structure.points {
		if !holds(b.screen, b.at[p]) || !roomy && b.entities[p]&(lit|selected) == 0 {
			continue
		}
		id := b.sketch.Entity(p).ID
		if chosen := chosenName(id); chosen != serial {
			// Of points that coincide, the oldest speaks for those with serial names.
			speaks := chosen || b.structure.joints.Of(p) == p && !b.thorough
			b.placeName(p, id, roomy && speaks && (b.room[p] == lone || b.room[p] >= 30 || b.thorough))
		}
	}
	for _, i := range b.inView {
		c := &b.structure.curves[i]
		if !roomy && b.entities[c.ref]&(lit|selected) == 0 {
			continue
		}
		id, box := b.sketch.Entity(c.ref).ID, b.boxes[c.ref]
		if chosen := chosenName(sketch.ID(strings.ToLower(string(id)))) && !b.namedAfterEnds(c, id); chosen != serial {
			b.placeName(c.ref, id, roomy && chosen && (distance(box.Min, box.Max) >= 30 || b.thorough))
		}
	}
}

func (b *Builder) pointsInView() (n int) {
	for _, p := range b.structure.points {
		if b.structure.joints.Of(p) == p && holds(b.screen, b.at[p]) {
			n++
		}
	}
	return n
}

func (b *Builder) namedAfterEnds(c *curve, id sketch.ID) bool {
	start, end := b.sketch.Entity(c.start).ID, b.sketch.Entity(c.end).ID
	return id == start+end || id == end+start || id == start+"-"+end
}

// placeName places a name that is always shown where there is room, or else is shown only on demand.
func (b *Builder) placeName(r sketch.Ref, id sketch.ID, always bool) {
	l, flags := &b.layout, b.entities[r]
	few := len(b.in.Lit.Entities)+len(b.in.Lit.Constraints)+len(b.in.Selected.Entities) <= 12
	demanded := flags&(lit|selected) != 0 && few
	if flags&(hidden|dimmed) != 0 || !always && !demanded {
		return
	}
	text, s := typeface.Set(shortened(string(id))), b.camera.site(b.sketch, r)
	box := func(slot int) r2.Box { return s.slot(slot, r2.Vec{X: text.Width*nameSize/2 + 1, Y: 5.5}) }
	chosen, known := l.nameSlots[r]
	if !known || !l.held {
		tolerated := 10.0 // an axis may run through a serial name, and an extension line through a chosen one
		if chosenName(id) {
			tolerated = 60
		}
		const berth = 4 // clear of a lit label's halo
		chosen = b.chooseSlot(chosen, min(16, s.slots()), tolerated, berth, box)
		l.nameSlots[r] = chosen
	}
	if chosen.shown || demanded || b.thorough {
		l.names = append(l.names, name{text, box(chosen.place), demanded})
		b.occupancy().markBox(box(chosen.place), byLabel)
	}
}

func (b *Builder) names() {
	for _, one := range b.layout.names {
		c := b.theme.Muted
		if one.lit {
			c = b.theme.Ink
			b.box(grown(one.box, 1), 2, ink{color: faded(b.theme.Background, 0.8)})
		}
		b.text(one.text, middle(one.box), nameSize, c)
	}
}
