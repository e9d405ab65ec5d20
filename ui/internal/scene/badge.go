package scene

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/engine"
	"strut/sketch"
)

// The half-sides of a relation's badge and of the symbol on it.
const (
	badgeHalf  = 7.5
	symbolHalf = 4.6
)

// site is where a mark belongs: at a point, or beside a curve that runs along way.
type site struct {
	at, way r2.Vec
	span    float64 // how far the mark may slide along the curve; zero at a point
	bend    float64 // the curve's curvature to the left
	owner   sketch.Ref
}

func (c *camera) site(s *sketch.Sketch, r sketch.Ref) site {
	switch s.Shape(r) {
	case sketch.Point:
		return site{at: c.project(s.At3(r)), owner: r}
	case sketch.Line:
		line := c.stretch(s, r)
		return site{at: line.at(0.5), way: line.direction(), span: line.length() / 2, owner: r}
	}
	rim := c.round(s, r)
	angle := rim.from + rim.sweep/2
	if rim.whole() {
		angle = turn * 5 / 16
	}
	return site{rim.at(angle), left(polar(angle)), rim.radius * rim.sweep / 2, 1 / max(1, rim.radius), r}
}

// slots is how many places a mark has round a site.
func (s site) slots() int {
	if s.span < 2*badgeHalf {
		return 24
	}
	return 2 + 4*int(min(5, s.span/(2*badgeHalf+2)))
}

// slot is the box of a mark of that half-size in one of its places.
func (s site) slot(n int, half r2.Vec) r2.Box {
	const clearance = 5.0
	if s.span < 2*badgeHalf {
		eighths := [...]float64{1, 3, 7, 5, 2, 0, 4, 6}
		layer := float64(n / 8 % 3)
		u := polar((eighths[n%8] + 0.5*float64(n/8%2)) * turn / 8)
		return boxAt(along(s.at, u, exit(r2.Add(half, r2.Vec{X: clearance + 1, Y: clearance + 1}), u)+9*layer), half)
	}
	slide := float64((n+2)/4) * (2*badgeHalf + 2)
	if n/2%2 == 0 {
		slide = -slide
	}
	slide = clamp(slide, -s.span, s.span)
	at, side := along(s.at, s.way, slide), left(s.way)
	if s.bend > 0 {
		center := along(s.at, side, 1/s.bend)
		side = polar(angleOf(side) + slide*s.bend)
		at = along(center, side, -1/s.bend)
	}
	if n%2 == 0 {
		side = r2.Scale(-1, side)
	}
	return boxAt(along(at, side, reach(half, side)+clearance), half)
}

// sites returns where a relation's badges go: at the place that it is about, or else beside each operand.
func (b *Builder) sites(to []site, t *tie) []site {
	s, c := b.sketch, &b.camera
	on := t.operands()
	switch t.kind {
	case sketch.Fix, sketch.On, sketch.Midpoint:
		on = on[:1]
	case sketch.Symmetric:
		on = on[:2]
	case sketch.Coincident:
		if distance(b.at[on[0]], b.at[on[1]]) < 1 {
			on = on[:1]
		}
	case sketch.Perpendicular:
		if corner, meet := meeting(c.stretch(s, on[0]), c.stretch(s, on[1])); meet {
			return append(to, site{at: corner})
		}
	case sketch.Tangent:
		if touch := b.touch(on[0], on[1]); holds(grown(b.boxes[on[1]], 1), touch) {
			return append(to, site{at: touch})
		}
	}
	for _, r := range on {
		if r != sketch.XAxis && r != sketch.YAxis && (r != sketch.Origin || len(on) == 1) {
			to = append(to, c.site(s, r))
		}
	}
	return to
}

// touch is where a line or circle is tangent to a circle.
func (b *Builder) touch(curve, circle sketch.Ref) r2.Vec {
	rim := b.camera.round(b.sketch, circle)
	if b.sketch.Shape(curve) == sketch.Line {
		return b.camera.stretch(b.sketch, curve).foot(rim.center)
	}
	other := b.camera.round(b.sketch, curve)
	if other.radius > rim.radius {
		rim, other = other, rim
	}
	return along(rim.center, unit(r2.Sub(other.center, rim.center)), rim.radius)
}

// badge is a relation's symbol in its place.
type badge struct {
	*tie
	box r2.Box
}

// badgeKey names one of a relation's badges.
type badgeKey struct {
	key  sketch.Key
	site int
}

// quiet says whether a relation's badge would only state the obvious: two ends
// that meet, and are neither in a conflict nor the surplus of a redundancy.
func (b *Builder) quiet(t *tie) bool {
	if t.kind != sketch.Coincident || t.on[0] == sketch.Origin || t.on[1] == sketch.Origin {
		return false
	}
	role := b.verdict.role(t.key)
	return role == engine.Sound || role == engine.Repeated && !b.verdict.culprits[t.key]
}

func (b *Builder) placeBadges() {
	l := &b.layout
	entries := b.sift(&l.relations, b.structure.relations, 20, 2600, func(t *tie) bool {
		return b.in.Show.Symbols && (!b.quiet(t) || (b.entities[t.on[0]]|b.entities[t.on[1]])&selected != 0)
	})
	// What shows only while it is pointed at comes last, so that it moves nothing else.
	order := func(e entry) int {
		if b.quiet(e.tie) {
			return 1
		}
		return -int(b.verdict.role(e.key))
	}
	slices.SortStableFunc(entries, func(p, q entry) int { return cmp.Compare(order(p), order(q)) })
	type wearing struct {
		owner sketch.Ref
		kind  sketch.Kind
	}
	worn := map[wearing]bool{}
	var sites []site
	for _, e := range entries {
		sites = b.sites(sites[:0], e.tie)
		// A curve that is equal or parallel to many says so once.
		repeats := func(s site) bool { return s.owner != 0 && worn[wearing{s.owner, e.kind}] }
		spare := len(sites) - 1
		for i, s := range sites {
			if repeats(s) && spare > 0 && b.verdict.role(e.key) < engine.Opposed {
				spare--
			} else if b.placeBadge(e, i, s) {
				worn[wearing{s.owner, e.kind}] = true
			}
		}
	}
}

func (b *Builder) placeBadge(e entry, index int, s site) bool {
	if !holds(grown(b.frame, 100), s.at) {
		return false
	}
	l, key := &b.layout, badgeKey{e.key, index}
	box := func(slot int) r2.Box { return s.slot(slot, r2.Vec{X: badgeHalf, Y: badgeHalf}) }
	chosen, known := l.badgeSlots[key]
	if !known || !l.held {
		chosen = b.chooseSlot(chosen, s.slots(), 45, 0, box)
		l.badgeSlots[key] = chosen
	}
	if !chosen.shown && e.urgency == ordinary {
		return false
	}
	l.badges = append(l.badges, badge{e.tie, box(chosen.place)})
	b.occupancy().markBox(box(chosen.place), byLabel)
	return true
}

func (b *Builder) badges() {
	for _, one := range b.layout.badges {
		center := b.crisp(middle(one.box))
		box, role := boxAt(center, r2.Vec{X: badgeHalf, Y: badgeHalf}), b.verdict.role(one.key)
		c, ground := b.roleColor(one.key, role, b.theme.Dimension), b.theme.Badge
		if role != engine.Sound {
			ground = mixed(b.theme.Background, c, 0.14)
		}
		writing := b.plate(one.key, role, box, ground, c)
		if role == engine.Repeated { // a second sheet behind it: there is one too many
			corner, edge := r2.Vec{X: box.Max.X + 1.5, Y: box.Min.Y - 1.5}, hairline(mixed(c, b.theme.Background, 0.4))
			b.rule(stretch{corner, along(corner, r2.Vec{X: -1}, 11)}, edge)
			b.rule(stretch{corner, along(corner, r2.Vec{Y: 1}, 11)}, edge)
		}
		b.symbol(Symbol(one.kind), center, symbolHalf, writing)
		b.scene.targets = append(b.scene.targets, target{one.key, box})
	}
}
