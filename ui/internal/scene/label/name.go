package label

import (
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/geom"
	"strut/ui/internal/scene"
	"strut/ui/internal/scene/display"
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
func (l *Layout) placeNames(serial bool) {
	if !l.Show.Names {
		return
	}
	roomy := len(l.InView) <= l.budget(3000) && l.pointsInView() <= l.budget(3000)
	for _, p := range l.Points {
		if !geom.Holds(l.Screen, l.At[p]) || !roomy && l.Entities[p]&(scene.Lit|scene.Selected) == 0 {
			continue
		}
		id := l.Sketch.Entity(p).ID
		if chosen := chosenName(id); chosen != serial {
			// Of points that coincide, the oldest speaks for those with serial names.
			speaks := chosen || l.Joints.Of(p) == p && !l.Paper
			l.placeName(p, id, roomy && speaks && (l.Room[p] == scene.Lone || l.Room[p] >= 30 || l.Paper))
		}
	}
	for _, i := range l.InView {
		c := &l.Curves[i]
		if !roomy && l.Entities[c.Ref]&(scene.Lit|scene.Selected) == 0 {
			continue
		}
		id, box := l.Sketch.Entity(c.Ref).ID, l.Boxes[c.Ref]
		if chosen := chosenName(sketch.ID(strings.ToLower(string(id)))) && !l.namedAfterEnds(c, id); chosen != serial {
			l.placeName(c.Ref, id, roomy && chosen && (geom.Diagonal(box) >= 30 || l.Paper))
		}
	}
}

func (l *Layout) pointsInView() (n int) {
	for _, p := range l.Points {
		if l.Joints.Of(p) == p && geom.Holds(l.Screen, l.At[p]) {
			n++
		}
	}
	return n
}

func (l *Layout) namedAfterEnds(c *scene.CurveInfo, id sketch.ID) bool {
	start, end := l.Sketch.Entity(c.Start).ID, l.Sketch.Entity(c.End).ID
	return id == start+end || id == end+start || id == start+"-"+end
}

// placeName places a name that is always shown where there is room, or else is shown only on demand.
func (l *Layout) placeName(r sketch.Ref, id sketch.ID, always bool) {
	flags := l.Entities[r]
	few := len(l.Lit.Entities)+len(l.Lit.Constraints)+len(l.Selected.Entities) <= 12
	demanded := flags&(scene.Lit|scene.Selected) != 0 && few
	if flags&(scene.Hidden|scene.Dimmed) != 0 || !always && !demanded || !l.Show.Serials && !chosenName(id) {
		return
	}
	text, s := typeface.Set(shortened(string(id))), l.Camera.Site(l.Sketch, r)
	box := func(slot int) r2.Box { return slotBox(s, slot, r2.Vec{X: text.Width*nameSize/2 + 1, Y: 5.5}) }
	chosen, known := l.nameSlots[r]
	if !known || !l.held {
		tolerated := 10.0 // an axis may run through a serial name, and an extension line through a chosen one
		if chosenName(id) {
			tolerated = 60
		}
		const clearance = 4 // clear of a lit label's halo
		chosen = l.chooseSlot(chosen, min(16, slotCount(s)), tolerated, clearance, box)
		l.nameSlots[r] = chosen
	}
	if chosen.shown || demanded || l.Paper {
		l.names = append(l.names, name{text, box(chosen.place), demanded})
		l.occupancy().markBox(box(chosen.place), byLabel)
	}
}

// DrawNames draws the names of entities.
func (l *Layout) DrawNames() {
	for _, one := range l.names {
		c := l.Theme.Muted
		if one.lit {
			c = l.Theme.Ink
			l.Box(geom.Grown(one.box, 1), 2, display.Fill(scene.Faded(l.Theme.Background, 0.8)))
		}
		l.Text(one.text, one.box.Center(), nameSize, c)
	}
}
