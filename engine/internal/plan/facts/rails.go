package facts

import (
	"slices"

	"strut/engine/internal/plan/plane"
	"strut/engine/internal/structure"
	"strut/sketch"
	"strut/sketch/expr"
)

const (
	// closureRounds bounds the search for rails that are one. A rail left in two is merely harder to plan.
	closureRounds = 6
	// Crowded is the number of rails through a point beyond which their pairs are not compared.
	Crowded = 12
)

// heading is a bearing while classes are still being merged. h^1 is perpendicular to h, and 0 is horizontal.
type heading int32

// tie says that two points line up along a heading.
type tie struct {
	heading
	from, to Object
}

// station is a point on the rail of a heading.
type station struct {
	heading
	point Object
}

// layout gathers which points line up, and which lines are parallel or perpendicular.
type layout struct {
	parallel structure.Classes[heading]
	count    heading
	lines    map[sketch.Ref]heading
	ties     []tie
	tangents []keyed // those whose point of contact is not known
	bearings map[heading]Bearing
}

func (l *lowering) startLayout() {
	l.layout = layout{parallel: structure.Classes[heading]{}, count: 2, lines: map[sketch.Ref]heading{}, bearings: map[heading]Bearing{}}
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

func (l *lowering) putOnLine(p Object, line sketch.Ref) {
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
			l.ties = append(l.ties, tie{h, l.Points[on[0]], l.Points[on[1]]})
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
			l.putOnLine(l.Points[on[0]], on[1])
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
		if l.Sketch.Shape(r) == sketch.Line {
			l.headingOf(r)
		}
	}
}

// railOf returns the rail of a line. One that only a reference dimension needs is added here.
func (l *lowering) railOf(line sketch.Ref) Object {
	if _, found := l.lines[line]; !found {
		l.headingOf(line)
		l.layTie(l.ties[len(l.ties)-1], nil)
	}
	start, _ := l.ends(line)
	return l.RailThrough(start, l.bearings[l.parallel.Leader(l.lines[line])])
}

// tracks groups the stations that lie on one rail.
type tracks struct {
	structure.Classes[station]
	headings map[Object][]heading
}

func (l *lowering) tracks() tracks {
	t := tracks{structure.Classes[station]{}, map[Object][]heading{}}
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

func (t tracks) together(h heading, p, q Object) bool {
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
	l.bearings[0], l.bearings[1] = Bearing{l.Horizontal, false}, Bearing{l.Horizontal, true}
	// The longest tie of a class shows its direction best.
	longest := map[heading]tie{}
	reach := func(r tie) float64 { return plane.Length(l.Drawn(r.to) - l.Drawn(r.from)) }
	for _, r := range l.ties {
		if class := l.parallel.Leader(r.heading) | 1; reach(r) >= reach(longest[class]) {
			longest[class] = r
		}
	}
	for _, r := range l.ties {
		l.addBearing(longest[l.parallel.Leader(r.heading)|1])
		l.layTie(r, t.Classes)
	}
	for line := range sketch.Ref(l.Sketch.RefLimit()) {
		if _, found := l.lines[line]; found {
			r := l.Element(l.railOf(line))
			r.Refs = append(r.Refs, line)
			if d := l.Element(r.Direction); d.Refs == nil {
				d.Refs = []sketch.Ref{line}
				d.Square = r.Square
			}
		}
	}
}

func (l *lowering) addBearing(r tie) Bearing {
	h := l.parallel.Leader(r.heading)
	if _, found := l.bearings[h]; !found {
		d := l.Add(Element{Sort: Direction, Drawn: plane.Unit(l.Drawn(r.to) - l.Drawn(r.from))})
		l.bearings[h], l.bearings[h^1] = Bearing{d, false}, Bearing{d, true}
	}
	return l.bearings[h]
}

func (l *lowering) layTie(r tie, tracks structure.Classes[station]) {
	first := tracks.Leader(station{l.parallel.Leader(r.heading), r.from}).point
	track := l.RailThrough(first, l.addBearing(r))
	l.PutOn(r.from, track)
	l.PutOn(r.to, track)
}

// alignMiddles puts a middle and its two ends on every rail that holds two of them.
func (l *lowering) alignMiddles(t tracks) {
	for _, f := range l.Facts {
		for i, p := range f.On {
			next, last := f.On[(i+1)%3], f.On[(i+2)%3]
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
			} else if slices.Contains(l.onRim[curve], p) && l.Separate(center, l.centerOf(curve)) {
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
	crossings := map[[2]station]Object{}
	for p := range Object(len(l.Elements)) {
		headings := t.headings[p]
		if len(headings) > Crowded {
			continue
		}
		for i, a := range headings {
			for _, b := range headings[:i] {
				pair := [2]station{t.Leader(station{min(a, b), p}), t.Leader(station{max(a, b), p})}
				if q := crossings[pair]; q == 0 {
					crossings[pair] = p
				} else if l.Separate(p, q) && l.makeParallel(a, b) {
					merged = true
				}
			}
		}
	}
	return merged
}

// deduce adds what follows for rails from the facts about points.
func (l *lowering) deduce() {
	var middles []*Fact
	for _, t := range l.Facts {
		if t.Kind == Middle {
			middles = append(middles, t)
			l.halve(t, Apart)
		}
	}
	for _, t := range l.Facts {
		if t.Kind == Apart && t.On[0] != t.On[1] {
			l.measureAlongRail(t)
		}
	}
	for m, kept := range l.kept {
		if kept && m.curve != 0 {
			line := l.railOf(m.curve)
			l.keepSide(l.Linking(Gap, line, l.RailThrough(m.from, l.Element(line).Bearing)))
		}
	}
	done := map[[3]Object]bool{}
	for range closureRounds / 2 {
		for _, t := range middles {
			l.middleRails(t, done)
		}
	}
}

func (l *lowering) keepSide(t *Fact) { t.Side = t.SideAt(l.DrawnAt(t.On)) }

// measureAlongRail restates the distance of two points on a rail as a gap between the rails across it.
func (l *lowering) measureAlongRail(t *Fact) {
	on := l.CommonRail(t.On[0], t.On[1])
	if on == nil {
		return
	}
	across := l.Element(on.On[1]).Across()
	derived := l.addGap(&Fact{Kind: Gap, On: []Object{l.RailThrough(t.On[0], across), l.RailThrough(t.On[1], across), t.On[2]}})
	if l.kept[span(t.On[0], t.On[1])] {
		l.keepSide(derived)
	}
}

func (l *lowering) addGap(t *Fact) *Fact {
	if old := l.Linking(Gap, t.On[0], t.On[1]); old != nil && old.On[2] == t.On[2] {
		return old
	}
	return l.State(t)
}

// middleRails states a middle for each bearing in which two of its points have rails.
func (l *lowering) middleRails(t *Fact, done map[[3]Object]bool) {
	for i, p := range t.On {
		for on := range l.FactsOf(p, Lies) {
			b := l.Element(on.On[1]).Bearing
			if next := l.RailAt(t.On[(i+1)%3], b); next == 0 || next == on.On[1] {
				continue
			}
			rails := [3]Object{l.RailThrough(t.On[0], b), l.RailThrough(t.On[1], b), l.RailThrough(t.On[2], b)}
			if key := [3]Object{rails[0], min(rails[1], rails[2]), max(rails[1], rails[2])}; !done[key] {
				done[key] = true
				l.halve(l.State(&Fact{Kind: Middle, On: rails[:], Keys: t.Keys}), Gap)
			}
		}
	}
}

// halve states that a middle is half as far from each end as they are from one another.
func (l *lowering) halve(mid *Fact, kind Kind) {
	whole := l.Linking(kind, mid.On[1], mid.On[2])
	if whole == nil {
		return
	}
	size := whole.On[2]
	if l.halves[size] == 0 {
		half := *l.Element(size)
		half.Name, half.Drawn, half.Constant, half.Refs, half.Facts = "half of "+half.Name, half.Drawn*0.5, false, nil, nil
		l.halves[size] = l.Add(half)
		f := l.newFormula(nil)
		f.equate(f.of(size), expr.Multiply.Of(expr.Constant(2), f.of(l.halves[size])))
	}
	for _, ends := range [][2]Object{{whole.On[0], mid.On[0]}, {mid.On[0], whole.On[1]}} {
		if old := l.Linking(kind, ends[0], ends[1]); old == nil || old.On[2] != l.halves[size] {
			l.State(&Fact{Kind: kind, On: []Object{ends[0], ends[1], l.halves[size]}, Side: whole.Side, Upright: whole.Upright, Keys: slices.Concat(whole.Keys, mid.Keys)})
		}
	}
}
