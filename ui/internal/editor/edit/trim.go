package edit

import (
	"errors"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/geom"
)

// Cut is a place on a curve, and the curve that crosses there, if any.
type Cut struct {
	At r2.Vec
	By sketch.Ref
}

// Section is the part of a curve between two cuts. A missing cut is the curve's own end.
type Section struct {
	geom.Curve
	of        sketch.Ref
	low, high *Cut
}

// SectionAt returns the section of a curve that is at a place, between its crossings with the others.
func SectionAt(s *sketch.Sketch, curve sketch.Ref, at r2.Vec, others []sketch.Ref) Section {
	const margin = geom.Coincidence // of the parameter: a crossing at an end cuts nothing
	c := s.Curve(curve)
	here := min(max(c.Param(at), margin), 1-margin)
	section, low, high := Section{of: curve}, margin, 1-margin
	if c.Endless() {
		low, high = here-1, here+1
	}
	for _, other := range others {
		for _, p := range geom.Intersect(c, s.Curve(other)) {
			for _, t := range [...]float64{c.Param(p) - 1, c.Param(p), c.Param(p) + 1} {
				if !c.Endless() && t != c.Param(p) {
					continue
				}
				if t > low && t <= here {
					low, section.low = t, &Cut{p, other}
				} else if t > here && t < high {
					high, section.high = t, &Cut{p, other}
				}
			}
		}
	}
	if c.Endless() && high-low > 1-margin {
		return Section{Curve: c, of: curve}
	}
	section.Curve = c.Part(low, high)
	return section
}

// Trim removes a section of a curve. The new ends stay on the curves that cut them.
func (p *Plan) Trim(section Section) error {
	r, old := section.of, p.Entity(section.of)
	switch {
	case section.low == nil && section.high == nil:
		before := p.dimensionCount()
		p.Delete([]sketch.Ref{r})
		p.Dropped += before - p.dimensionCount()
	case old.Shape.FreeForm():
		p.trimFreeForm(section)
	case p.Curve(r).Endless():
		p.respan(p.open(r, p.cutPoint(r, *section.high), p.cutPoint(r, *section.low)), old, false)
	case section.low == nil:
		p.shorten(r, p.cutPoint(r, *section.high), old.End, old.Start)
	case section.high == nil:
		p.shorten(r, old.Start, p.cutPoint(r, *section.low), old.End)
	default:
		end, start := p.cutPoint(r, *section.low), p.cutPoint(r, *section.high)
		second := p.divide(r, end, start)
		if !geom.Straight(section.Curve) {
			p.Wish(sketch.Equal, r, second)
			break
		}
		p.Wish(sketch.Collinear, r, second)
		p.Wish(sketch.On, old.End, r)
		p.Wish(sketch.On, start, r)
	}
	return nil
}

// Split makes two curves of one, which go on as one. A closed curve is
// also cut on its far side. If even, the halves of a line stay equal.
func (p *Plan) Split(curve sketch.Ref, cut Cut, even bool) error {
	c := p.Curve(curve)
	if t := c.Param(cut.At); !c.Endless() && min(t, 1-t) < geom.Coincidence {
		return errors.New("a curve cannot be split at its end")
	} else if p.Shape(curve).FreeForm() {
		p.splitFreeForm(curve, cut)
		return nil
	}
	point := p.cutPoint(curve, cut)
	if c.Endless() {
		far := p.cutPoint(curve, Cut{At: c.At(c.Param(cut.At) + 0.5)})
		first := p.open(curve, point, far)
		// With the same centre as well as the same ends, the second arc's own equation would be surplus.
		second := p.Entity(first)
		second.ID, second.Center, second.Start, second.End = "", p.AddPoint(p.At(second.Center)), far, point
		other := p.Add(second)
		p.Relate(sketch.Tangent, first, other)
		p.prolong(p.pathsAlong(first), other)
		return nil
	}
	second := p.divide(curve, point, point)
	if geom.Straight(c) {
		p.Wish(sketch.Parallel, curve, second)
		if even {
			p.Wish(sketch.Equal, curve, second)
		}
	}
	return nil
}

// cutPoint returns the point that is to end a curve at a cut: one that already
// lies on the curve there, or else a new one, held by the cutting curve.
func (p *Plan) cutPoint(curve sketch.Ref, cut Cut) sketch.Ref {
	here := func(point sketch.Ref) bool {
		return point != 0 && geom.Distance(p.At(point), cut.At) <= geom.Slack(p.Curve(curve))
	}
	for _, k := range p.constraintsOn(curve) {
		if c := p.Constraint(k); c.Kind == sketch.On && here(c.On[0]) {
			p.Unconstrain(k)
			return c.On[0]
		}
	}
	cutter := p.Entity(cut.By)
	if net := p.Entity(curve).Net; net != nil && net.Through {
		if i := slices.IndexFunc(net.Points, here); i >= 0 {
			if !cutter.Has(net.Points[i]) {
				p.Wish(sketch.On, net.Points[i], cut.By)
			}
			return net.Points[i]
		}
	}
	point := p.AddPoint(cut.At)
	for _, end := range [...]sketch.Ref{cutter.Start, cutter.End} {
		if here(end) {
			p.Wish(sketch.Coincident, point, end)
		}
	}
	p.Wish(sketch.On, point, cut.By)
	return point
}

// open turns a circle into an arc, which takes over its name and its constraints.
func (p *Plan) open(circle, start, end sketch.Ref) sketch.Ref {
	e := p.Entity(circle)
	name := e.ID
	e.ID, e.Shape, e.Start, e.End = "", sketch.Arc, start, end
	arc := p.Add(e)
	for _, k := range p.constraintsOn(circle) {
		p.retarget(k, circle, arc)
	}
	p.Remove(circle)
	e.ID = name
	p.SetEntity(arc, e)
	return arc
}

func (p *Plan) setEnds(curve, start, end sketch.Ref) {
	e := p.Entity(curve)
	e.Start, e.End = start, end
	p.SetEntity(curve, e)
}

// shorten gives a curve new ends. The end that it loses stays in line with it if other curves use that point.
func (p *Plan) shorten(curve, start, end, lost sketch.Ref) {
	old := p.Entity(curve)
	p.setEnds(curve, start, end)
	stays := len(p.unused(lost)) == 0
	p.respan(curve, old, stays)
	if stays {
		p.Wish(sketch.On, lost, curve)
	} else {
		before := p.dimensionCount()
		p.prune(lost)
		p.Dropped += before - p.dimensionCount()
	}
}

func (p *Plan) dimensionCount() (count int) {
	for _, c := range p.Constraints() {
		if c.Kind.IsDimension() {
			count++
		}
	}
	return count
}

// divide ends a curve early and adds a second that runs from start to its old end.
func (p *Plan) divide(curve, end, start sketch.Ref) sketch.Ref {
	old := p.Entity(curve)
	rest := old
	rest.ID, rest.Start, rest.Extra = "", start, old.Extra.Style().Extra()
	second := p.Add(rest)
	p.setEnds(curve, old.Start, end)
	for _, k := range p.constraintsOn(curve) {
		if p.Constraint(k).Kind == sketch.Fix {
			p.refix(k, second)
		}
	}
	var paths []sketch.Key
	if end == start {
		paths = p.pathsAlong(curve)
		p.prolong(paths, second)
	}
	p.respan(curve, old, true, paths...)
	for _, k := range p.constraintsOn(curve) {
		if at, found := p.contact(p.Constraint(k)); found && geom.Gap(p.Curve(second), at) < geom.Gap(p.Curve(curve), at) {
			p.retarget(k, curve, second)
		}
	}
	return second
}

// contact is where the operands of an incidence or a tangency meet.
func (p *Plan) contact(c sketch.Constraint) (r2.Vec, bool) {
	switch c.Kind {
	case sketch.On:
		return p.At(c.On[0]), true
	case sketch.Tangent, sketch.Curvature:
		at, _, found := geom.Touch(p.Curve(c.On[0]), p.Curve(c.On[1]))
		return at, found
	}
	return r2.Vec{}, false
}

// stillJoined reports whether the joint of a curvature is at an end that a curve has kept, or at one that it has handed on.
func (p *Plan) stillJoined(c sketch.Constraint, old sketch.Entity) bool {
	at, found := p.contact(c)
	for _, end := range [...]sketch.Ref{old.Start, old.End} {
		if found && geom.Distance(p.At(end), at) <= geom.Slack(p.Curve(c.On[1])) {
			return p.Entity(p.Ref(old.ID)).Has(end) || p.Entity(sketch.Ref(p.RefLimit()-1)).Has(end)
		}
	}
	return false
}

// respan makes the constraints on a shortened line's extent refer to its old
// ends, if those stay. Otherwise, and for an arc, they are dropped.
func (p *Plan) respan(curve sketch.Ref, old sketch.Entity, endsStay bool, except ...sketch.Key) {
	var whole sketch.Ref
	for _, k := range p.constraintsOn(curve) {
		switch c := p.Constraint(k); {
		case !p.UsesEnds(c, curve) || c.Kind == sketch.Fix || c.Kind == sketch.Curvature && p.stillJoined(c, old) || slices.Contains(except, k):
		case !endsStay || old.Shape != sketch.Line || c.Kind == sketch.Curvature:
			p.Unconstrain(k)
			p.Dropped++
		case c.Kind == sketch.Length:
			c.Kind, c.On = sketch.Distance, []sketch.Ref{old.Start, old.End}
			p.restate(k, c)
		case c.Kind == sketch.Midpoint:
			c.On = []sketch.Ref{c.On[0], old.Start, old.End}
			p.restate(k, c)
		default:
			if whole == 0 {
				whole = p.Guide(old.Start, old.End)
			}
			p.retarget(k, curve, whole)
		}
	}
}
