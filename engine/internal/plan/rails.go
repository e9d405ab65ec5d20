package plan

import (
	"slices"

	"strut/engine/internal/structure"
	"strut/sketch"
	"strut/sketch/expr"
)

const (
	// closureRounds bounds the search for rails that are one. A rail left in two is merely harder to plan.
	closureRounds = 6
	// crowded is the number of rails through a point beyond which their pairs are not compared.
	crowded = 12
)

// heading is a bearing while classes are still being merged. h^1 is perpendicular to h, and 0 is horizontal.
type heading int32

// tie says that two points line up along a heading.
type tie struct {
	heading
	from, to object
}

// station is a point on the rail of a heading.
type station struct {
	heading
	point object
}

// layout gathers which points line up, and which lines are parallel or perpendicular.
type layout struct {
	parallel structure.Classes[heading]
	count    heading
	lines    map[sketch.Ref]heading
	ties     []tie
	tangents []keyed // those whose point of contact is not known
	bearings map[heading]bearing
}

func (l *lowering) startLayout() {
	l.layout = layout{parallel: structure.Classes[heading]{}, count: 2, lines: map[sketch.Ref]heading{}, bearings: map[heading]bearing{}}
}

func (l *lowering) newHeading() heading {
	l.count += 2
	return l.count - 2
}

// headingOf gives a line a rail. A line that no constraint aligns needs none.
func (l *lowering) headingOf(line sketch.Ref) heading {
	h, found := l.lines[line]
	if !found {
		from, to := l.ends(line)
		if line.BuiltIn() {
			h, to = heading(line-sketch.XAxis), from
		} else {
			h = l.newHeading()
		}
		l.lines[line], l.ties = h, append(l.ties, tie{h, from, to})
	}
	return h
}

func (l *lowering) makeParallel(a, b heading) bool {
	a, b = l.parallel.Leader(a), l.parallel.Leader(b)
	if a|1 == b|1 {
		return false
	} else if a > b {
		a, b = b, a
	}
	l.parallel.Join(a, b)
	l.parallel.Join(a^1, b^1)
	return true
}

func (l *lowering) putOnLine(p object, line sketch.Ref) {
	h := l.headingOf(line)
	start, _ := l.ends(line)
	l.ties = append(l.ties, tie{h, start, p})
}

// align notes what a constraint says of headings and rails.
func (l *lowering) align(c keyed) {
	switch on := c.On; c.Kind {
	case sketch.Horizontal, sketch.Vertical:
		if h := heading(c.Kind - sketch.Horizontal); len(on) == 1 {
			l.makeParallel(h, l.headingOf(on[0]))
		} else {
			l.ties = append(l.ties, tie{h, l.points[on[0]], l.points[on[1]]})
		}
	case sketch.Parallel:
		l.makeParallel(l.headingOf(on[0]), l.headingOf(on[1]))
	case sketch.Perpendicular:
		l.makeParallel(l.headingOf(on[0]), l.headingOf(on[1])^1)
	case sketch.Collinear:
		l.makeParallel(l.headingOf(on[0]), l.headingOf(on[1]))
		start, _ := l.ends(on[1])
		l.putOnLine(start, on[0])
	case sketch.On:
		if !l.isRound(on[1]) {
			l.putOnLine(l.points[on[0]], on[1])
		}
	case sketch.Symmetric:
		from, to := l.ends(on[:2]...)
		l.putOnLine(l.halfway(from, to), on[2])
		l.ties = append(l.ties, tie{l.headingOf(on[2]) ^ 1, from, to})
	case sketch.Tangent:
		l.tangents = append(l.tangents, c)
		l.needRails(on)
	case sketch.Distance:
		l.distance(on)
		l.needRails(on)
	case sketch.Angle, sketch.EqualAngle, sketch.EqualDistance, sketch.Gap, sketch.Projection:
		l.needRails(on)
	}
}

func (l *lowering) needRails(on []sketch.Ref) {
	for _, r := range on {
		if l.sketch.Shape(r) == sketch.Line {
			l.headingOf(r)
		}
	}
}

// railOf returns the rail of a line. One that only a reference dimension needs is added here.
func (l *lowering) railOf(line sketch.Ref) object {
	if _, found := l.lines[line]; !found {
		l.headingOf(line)
		l.layTie(l.ties[len(l.ties)-1], nil)
	}
	start, _ := l.ends(line)
	return l.railThrough(start, l.bearings[l.parallel.Leader(l.lines[line])])
}

// tracks groups the stations that lie on one rail.
type tracks struct {
	structure.Classes[station]
	headings map[object][]heading
}

func (l *lowering) tracks() tracks {
	t := tracks{structure.Classes[station]{}, map[object][]heading{}}
	seen := map[station]bool{}
	for _, r := range l.ties {
		h := l.parallel.Leader(r.heading)
		t.Join(station{h, r.from}, station{h, r.to})
		for _, at := range [...]station{{h, r.from}, {h, r.to}} {
			if !seen[at] {
				seen[at], t.headings[at.point] = true, append(t.headings[at.point], h)
			}
		}
	}
	return t
}

func (t tracks) together(h heading, p, q object) bool {
	return t.Leader(station{h, p}) == t.Leader(station{h, q})
}

// layRails closes the layout under what follows from it, and adds its directions and rails to the model.
func (l *lowering) layRails() {
	t := l.tracks()
	for range closureRounds {
		ties := len(l.ties)
		l.alignMiddles(t)
		l.alignTangents(t)
		if !l.mergeTracks(t) && len(l.ties) == ties {
			break
		}
		t = l.tracks()
	}
	l.bearings[0], l.bearings[1] = bearing{l.horizontal, false}, bearing{l.horizontal, true}
	// The longest tie of a class shows its direction best.
	longest := map[heading]tie{}
	reach := func(r tie) float64 { return length(l.drawn(r.to) - l.drawn(r.from)) }
	for _, r := range l.ties {
		if class := l.parallel.Leader(r.heading) | 1; reach(r) >= reach(longest[class]) {
			longest[class] = r
		}
	}
	for _, r := range l.ties {
		l.addBearing(longest[l.parallel.Leader(r.heading)|1])
		l.layTie(r, t.Classes)
	}
	for line := range sketch.Ref(l.sketch.RefLimit()) {
		if _, found := l.lines[line]; found {
			r := l.thing(l.railOf(line))
			r.refs = append(r.refs, line)
			if d := l.thing(r.direction); d.refs == nil {
				d.refs = []sketch.Ref{line}
				d.square = r.square
			}
		}
	}
}

func (l *lowering) addBearing(r tie) bearing {
	h := l.parallel.Leader(r.heading)
	if _, found := l.bearings[h]; !found {
		d := l.add(thing{sort: direction, drawn: unit(l.drawn(r.to) - l.drawn(r.from))})
		l.bearings[h], l.bearings[h^1] = bearing{d, false}, bearing{d, true}
	}
	return l.bearings[h]
}

func (l *lowering) layTie(r tie, tracks structure.Classes[station]) {
	first := tracks.Leader(station{l.parallel.Leader(r.heading), r.from}).point
	track := l.railThrough(first, l.addBearing(r))
	l.putOn(r.from, track)
	l.putOn(r.to, track)
}

// alignMiddles puts a middle and its two ends on every rail that holds two of them.
func (l *lowering) alignMiddles(t tracks) {
	for _, f := range l.facts {
		for i, p := range f.on {
			next, last := f.on[(i+1)%3], f.on[(i+2)%3]
			for _, h := range t.headings[p] {
				if p != next && t.together(h, p, next) && !t.together(h, p, last) {
					l.ties = append(l.ties, tie{h, p, last})
				}
			}
		}
	}
}

// alignTangents lines up the centres with the point of contact, where the curves share a point.
func (l *lowering) alignTangents(t tracks) {
	l.tangents = slices.DeleteFunc(l.tangents, func(c keyed) bool {
		curve, center := c.On[0], l.centerOf(c.On[1])
		for _, p := range l.onRim[c.On[1]] {
			if !l.isRound(curve) {
				h := l.parallel.Leader(l.lines[curve])
				if start, _ := l.ends(curve); t.together(h, start, p) {
					l.ties = append(l.ties, tie{h ^ 1, center, p})
					return true
				}
			} else if slices.Contains(l.onRim[curve], p) && l.separate(center, l.centerOf(curve)) {
				h := l.newHeading()
				l.ties = append(l.ties, tie{h, center, p}, tie{h, p, l.centerOf(curve)})
				return true
			}
		}
		return false
	})
}

// mergeTracks makes one of any two rails that share two points, and reports whether there were any.
func (l *lowering) mergeTracks(t tracks) (merged bool) {
	crossings := map[[2]station]object{}
	for p := range object(len(l.things)) {
		headings := t.headings[p]
		if len(headings) > crowded {
			continue
		}
		for i, a := range headings {
			for _, b := range headings[:i] {
				pair := [2]station{t.Leader(station{min(a, b), p}), t.Leader(station{max(a, b), p})}
				if q := crossings[pair]; q == 0 {
					crossings[pair] = p
				} else if l.separate(p, q) && l.makeParallel(a, b) {
					merged = true
				}
			}
		}
	}
	return merged
}

// deduce adds what follows for rails from the facts about points.
func (l *lowering) deduce() {
	var middles []*fact
	for _, t := range l.facts {
		if t.kind == middle {
			middles = append(middles, t)
			l.halve(t, apart)
		}
	}
	for _, t := range l.facts {
		if t.kind == apart && t.on[0] != t.on[1] {
			l.measureAlongRail(t)
		}
	}
	for m, kept := range l.kept {
		if kept && m.curve != 0 {
			line := l.railOf(m.curve)
			l.keepSide(l.linking(gap, line, l.railThrough(m.from, l.thing(line).bearing)))
		}
	}
	done := map[[3]object]bool{}
	for range closureRounds / 2 {
		for _, t := range middles {
			l.middleRails(t, done)
		}
	}
}

func (l *lowering) keepSide(t *fact) { t.side = t.sideAt(l.drawnAt(t)) }

// measureAlongRail restates the distance of two points on a rail as a gap between the rails across it.
func (l *lowering) measureAlongRail(t *fact) {
	on := l.commonRail(t.on[0], t.on[1])
	if on == nil {
		return
	}
	across := l.thing(on.on[1]).across()
	derived := l.addGap(&fact{kind: gap, on: []object{l.railThrough(t.on[0], across), l.railThrough(t.on[1], across), t.on[2]}})
	if l.kept[span(t.on[0], t.on[1])] {
		l.keepSide(derived)
	}
}

func (l *lowering) addGap(t *fact) *fact {
	if old := l.linking(gap, t.on[0], t.on[1]); old != nil && old.on[2] == t.on[2] {
		return old
	}
	return l.state(t)
}

// middleRails states a middle for each bearing in which two of its points have rails.
func (l *lowering) middleRails(t *fact, done map[[3]object]bool) {
	for i, p := range t.on {
		for on := range l.factsOf(p, lies) {
			b := l.thing(on.on[1]).bearing
			if next := l.rails[railKey{b, t.on[(i+1)%3]}]; next == 0 || next == on.on[1] {
				continue
			}
			rails := [3]object{l.railThrough(t.on[0], b), l.railThrough(t.on[1], b), l.railThrough(t.on[2], b)}
			if key := [3]object{rails[0], min(rails[1], rails[2]), max(rails[1], rails[2])}; !done[key] {
				done[key] = true
				l.halve(l.state(&fact{kind: middle, on: rails[:], keys: t.keys}), gap)
			}
		}
	}
}

// halve states that a middle is half as far from each end as they are from one another.
func (l *lowering) halve(mid *fact, kind factKind) {
	whole := l.linking(kind, mid.on[1], mid.on[2])
	if whole == nil {
		return
	}
	size := whole.on[2]
	if l.halves[size] == 0 {
		half := *l.thing(size)
		half.name, half.drawn, half.constant, half.refs, half.facts = "half of "+half.name, half.drawn*0.5, false, nil, nil
		l.halves[size] = l.add(half)
		f := l.newFormula(nil)
		f.equate(f.of(size), expr.Multiply.Of(expr.Constant(2), f.of(l.halves[size])))
	}
	for _, ends := range [][2]object{{whole.on[0], mid.on[0]}, {mid.on[0], whole.on[1]}} {
		if old := l.linking(kind, ends[0], ends[1]); old == nil || old.on[2] != l.halves[size] {
			l.state(&fact{kind: kind, on: []object{ends[0], ends[1], l.halves[size]}, side: whole.side, upright: whole.upright, keys: slices.Concat(whole.keys, mid.keys)})
		}
	}
}
