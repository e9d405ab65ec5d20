package label

import (
	"cmp"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/engine"
	"strut/sketch"
	"strut/sketch/geom"
	"strut/ui/internal/scene"
	"strut/ui/internal/scene/camera"
	"strut/ui/internal/scene/display"
	"strut/ui/internal/scene/screen"
	"strut/ui/internal/scene/typeface"
)

// The half-sides of a relation's badge and of the symbol on it.
const (
	BadgeHalf  = 7.5
	SymbolHalf = 4.6
)

// sites returns where a relation's badges go: at the place that it is about, or else beside each operand.
func (l *Layout) sites(to []camera.Site, t *scene.ConstraintInfo) []camera.Site {
	s, c := l.Sketch, &l.Camera
	on := t.On()
	if t.Pattern != "" {
		return append(to, c.Site(s, on[min(1, len(on)-1)]))
	}
	switch t.Kind {
	case sketch.Fix, sketch.On, sketch.Midpoint:
		on = on[:1]
	case sketch.Symmetric:
		on = on[:2]
	case sketch.Coincident:
		if geom.Distance(l.At[on[0]], l.At[on[1]]) < 1 {
			on = on[:1]
		}
	case sketch.Perpendicular:
		if corner, meet := screen.Meeting(c.Line(s, on[0]), c.Line(s, on[1])); meet && s.Shape(on[1]) == sketch.Line {
			return append(to, camera.Site{At: corner})
		}
	case sketch.Tangent, sketch.Curvature:
		if touch, found := l.touch(on[0], on[1]); found && geom.Holds(geom.Grown(l.Boxes[on[1]], 1), touch) {
			return append(to, camera.Site{At: touch})
		}
	}
	for _, r := range on {
		if r != sketch.XAxis && r != sketch.YAxis && (r != sketch.Origin || len(on) == 1) {
			to = append(to, c.Site(s, r))
		}
	}
	return to
}

// touch is where two curves are tangent. The second is no line.
func (l *Layout) touch(curve, circle sketch.Ref) (_ r2.Vec, found bool) {
	if l.Sketch.Shape(curve).FreeForm() || l.Sketch.Shape(circle).FreeForm() {
		return l.freeTouch(curve, circle)
	}
	rim, found := l.Camera.Arc(l.Sketch.Curve(circle))
	if !l.Sketch.Shape(curve).Curved() {
		return l.Camera.Line(l.Sketch, curve).Foot(rim.Center), found
	}
	other, round := l.Camera.Arc(l.Sketch.Curve(curve))
	if other.Radius > rim.Radius {
		rim, other = other, rim
	}
	return geom.Along(rim.Center, screen.Toward(rim.Center, other.Center), rim.Radius), found && round
}

// freeTouch looks first at a joint that is the only one of two curves, which spares a search.
func (l *Layout) freeTouch(first, second sketch.Ref) (_ r2.Vec, found bool) {
	const askew = 0.01
	a, b := l.Sketch.Entity(first), l.Sketch.Entity(second)
	var joints []sketch.Ref
	for _, end := range [...]sketch.Ref{a.Start, a.End} {
		if end != 0 && b.Start != 0 && (l.Joints.Of(end) == l.Joints.Of(b.Start) || l.Joints.Of(end) == l.Joints.Of(b.End)) {
			joints = append(joints, end)
		}
	}
	if len(joints) == 1 {
		return l.At[joints[0]], true
	}
	at, sine, found := geom.Touch(l.Sketch.Curve(first), l.Sketch.Curve(second))
	return l.Camera.ToScreen(at), found && sine < askew
}

var patternSymbols = map[sketch.PatternKind]sketch.Kind{sketch.MirrorPattern: sketch.Symmetric, sketch.OffsetPattern: sketch.EqualDistance}

// badge is a relation's symbol in its place.
type badge struct {
	*scene.ConstraintInfo
	box r2.Box
}

// badgeKey names one of a relation's badges.
type badgeKey struct {
	key  sketch.Key
	site int
}

// quiet says whether a relation's badge would only state the obvious: two ends
// that meet, and are neither in a conflict nor the surplus of a redundancy.
func (l *Layout) quiet(t *scene.ConstraintInfo) bool {
	if t.Kind != sketch.Coincident || t.On()[0] == sketch.Origin || t.On()[1] == sketch.Origin {
		return false
	}
	role := l.Role(t.Key)
	return role == engine.Sound || role == engine.Repeated && !l.Culprits[t.Key]
}

// askedFor reports whether a relation is on something that is selected or pointed at, or is in a conflict.
func (l *Layout) askedFor(t *scene.ConstraintInfo) bool {
	return !l.Paper && !l.Playing && (l.Role(t.Key) >= engine.Opposed || l.Role(t.Key) == engine.Repeated && l.Culprits[t.Key] || slices.ContainsFunc(t.On(), func(r sketch.Ref) bool {
		return !r.BuiltIn() && (l.Entities[r]&scene.Selected != 0 || slices.Contains(l.Hovered.Entities, r))
	}))
}

func (l *Layout) placeBadges() {
	candidates := l.declutter(&l.relations, l.Relations, 20, 2600, func(t *scene.ConstraintInfo) bool {
		if t.Pattern != "" || t.Member {
			return l.Show.Dimensions && !l.Paper && !l.Playing && !t.Member || l.Role(t.Key) >= engine.Opposed
		}
		return (l.Show.Symbols || l.askedFor(t)) && (!l.quiet(t) || (l.Entities[t.On()[0]]|l.Entities[t.On()[1]])&scene.Selected != 0)
	})
	// What shows only while it is pointed at comes last, so that it moves nothing else.
	order := func(e candidate) int {
		if l.quiet(e.ConstraintInfo) {
			return 1
		}
		return -int(l.Role(e.Key))
	}
	slices.SortStableFunc(candidates, func(p, q candidate) int { return cmp.Compare(order(p), order(q)) })
	type marking struct {
		owner sketch.Ref
		kind  sketch.Kind
	}
	marked := map[marking]bool{}
	var sites []camera.Site
	for _, e := range candidates {
		sites = l.sites(sites[:0], e.ConstraintInfo)
		// A curve that is equal or parallel to many says so once.
		repeats := func(s camera.Site) bool { return s.Owner != 0 && marked[marking{s.Owner, e.Kind}] }
		spare := len(sites) - 1
		for i, s := range sites {
			if repeats(s) && spare > 0 && l.Role(e.Key) < engine.Opposed {
				spare--
			} else if l.placeBadge(e, i, s) {
				marked[marking{s.Owner, e.Kind}] = true
			}
		}
	}
}

func (l *Layout) placeBadge(e candidate, index int, s camera.Site) bool {
	if !geom.Holds(geom.Grown(l.Frame, 100), s.At) {
		return false
	}
	key := badgeKey{e.Key, index}
	box := func(slot int) r2.Box { return slotBox(s, slot, r2.Vec{X: BadgeHalf, Y: BadgeHalf}) }
	chosen, known := l.badgeSlots[key]
	if !known || !l.held {
		chosen = l.chooseSlot(chosen, slotCount(s), 45, 0, box)
		l.badgeSlots[key] = chosen
	}
	if !chosen.shown && e.priority == ordinary {
		return false
	}
	l.badges = append(l.badges, badge{e.ConstraintInfo, box(chosen.place)})
	l.occupancy().markBox(box(chosen.place), byLabel)
	return true
}

// DrawBadges draws the symbols of relations.
func (l *Layout) DrawBadges() {
	for _, one := range l.badges {
		center := l.Crisp(one.box.Center())
		box, role := geom.Square(center, BadgeHalf), l.Role(one.Key)
		c, ground := l.roleColor(one.Key, role, l.Theme.Dimension), l.Theme.Badge
		if role != engine.Sound {
			ground = scene.Mixed(l.Theme.Background, c, 0.14)
		}
		writing := l.plate(one.Key, role, box, ground, c)
		if role == engine.Repeated { // a second sheet behind it: there is one too many
			corner, edge := r2.Vec{X: box.Max.X + 1.5, Y: box.Min.Y - 1.5}, display.Hairline(scene.Mixed(c, l.Theme.Background, 0.4))
			l.Rule(geom.Join(corner, geom.Along(corner, r2.Vec{X: -1}, 11)), edge)
			l.Rule(geom.Join(corner, geom.Along(corner, r2.Vec{Y: 1}, 11)), edge)
		}
		if one.Copies > 0 {
			count := typeface.Set(fmt.Sprint("×", one.Copies))
			l.Text(count, center, min(nameSize, (2*BadgeHalf-1)/count.Width), writing)
		} else {
			l.Symbol(display.Symbol(cmp.Or(patternSymbols[one.Pattern], one.Kind)), center, SymbolHalf, writing)
		}
		l.List.Targets = append(l.List.Targets, display.Target{Key: one.Key, Box: box})
	}
}
