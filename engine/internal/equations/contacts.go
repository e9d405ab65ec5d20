package equations

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/engine/internal/structure"
	"strut/sketch"
	"strut/sketch/geom"
)

// contacts records which points the relations put on which curves.
type contacts struct {
	same  structure.Classes[sketch.Ref] // coincident points, and collinear lines
	on    map[sketch.Ref][]sketch.Ref
	lines map[[2]int32]bool
}

func (c *contacts) find(r sketch.Ref) sketch.Ref { return c.same.Leader(r) }

// join keeps the least as the leader, so that the order of the constraints does not matter.
func (c *contacts) join(a, b sketch.Ref) {
	a, b = c.find(a), c.find(b)
	c.same.Join(min(a, b), max(a, b))
}

func (b *Builder) findContacts() *contacts {
	if b.contacts != nil {
		return b.contacts
	}
	s, c := b.Sketch, &contacts{same: structure.Classes[sketch.Ref]{}, on: map[sketch.Ref][]sketch.Ref{}}
	trusted := b.Keys
	if b.doubted != nil {
		trusted = slices.DeleteFunc(slices.Clone(trusted), func(k sketch.Key) bool { return slices.Contains(b.doubted, k) })
	}
	for _, k := range trusted {
		switch constraint := s.Constraint(k); constraint.Kind {
		case sketch.Coincident, sketch.Collinear:
			c.join(constraint.On[0], constraint.On[1])
		case sketch.Concentric:
			c.join(s.Entity(constraint.On[0]).Center, s.Entity(constraint.On[1]).Center)
		}
	}
	put := func(curve sketch.Ref, points ...sketch.Ref) {
		c.on[c.find(curve)] = append(c.on[c.find(curve)], points...)
	}
	put(sketch.XAxis, sketch.Origin)
	put(sketch.YAxis, sketch.Origin)
	for _, r := range b.Refs {
		e := s.Entity(r)
		if e.Start != 0 {
			put(r, e.Start, e.End)
		}
		if e.Major != 0 {
			put(r, e.Major)
		} else if e.Net != nil && e.Net.Through {
			put(r, e.Net.Points...)
		}
	}
	for _, k := range trusted {
		if constraint := s.Constraint(k); (constraint.Kind == sketch.On || constraint.Kind == sketch.Midpoint) && len(constraint.On) == 2 {
			put(constraint.On[1], constraint.On[0])
		}
	}
	b.contacts = c
	return c
}

// ReliesOn reports whether a constraint is taken to put a point on a curve, which may decide the form of a tangency.
func (s *System) ReliesOn(k sketch.Key) bool {
	switch s.Sketch.Constraint(k).Kind {
	case sketch.Coincident, sketch.Collinear, sketch.Concentric, sketch.On, sketch.Midpoint:
		return s.readsRelations && !slices.Contains(s.doubted, k)
	}
	return false
}

// sharedPoints returns the points of a curve that is no line which also lie on another.
func (b *Builder) sharedPoints(curve, round sketch.Ref) []sketch.Ref {
	c := b.findContacts()
	var shared []sketch.Ref
	for _, p := range c.on[round] {
		if slices.ContainsFunc(c.on[c.find(curve)], func(q sketch.Ref) bool { return c.find(q) == c.find(p) }) {
			shared = append(shared, p)
		}
	}
	return shared
}

// endsAt reports whether the relations put an end of a line at a point.
func (b *Builder) endsAt(line, point sketch.Ref) bool {
	c, e := b.findContacts(), b.Sketch.Entity(line)
	return c.find(e.Start) == c.find(point) || c.find(e.End) == c.find(point)
}

// joined reports whether a line runs between two points.
func (b *Builder) joined(p, q int32) bool {
	c := b.findContacts()
	if c.lines == nil {
		c.lines = map[[2]int32]bool{}
		for _, span := range b.Spans {
			c.lines[[2]int32{min(span.from, span.to), max(span.from, span.to)}] = true
		}
	}
	return c.lines[[2]int32{min(p, q), max(p, q)}]
}

// Face adds a row that takes a contact, now at a place on the whole curve of an arc, round to a share
// of the way along the arc. It turns a line, or swings a point or a centre about the arc's centre.
func (b *Builder) Face(c sketch.Constraint, arc sketch.Ref, at r2.Vec, share float64) {
	s, other := b.Sketch, c.On[0]+c.On[1]-arc
	e, curve := s.Entity(arc), s.Curve(arc)
	end, to := e.Start, curve.At(share)
	if share > 0.5 {
		end = e.End
	}
	from, toward, turn := b.At(e.Center), b.At(other), geom.Angle(r2.Sub(at, s.At(e.Center)), r2.Sub(to, s.At(e.Center)))
	switch partner := s.Entity(other); {
	case partner.Shape == sketch.Line:
		from, toward = b.Ends(other)
		turn = geom.Angle(geom.Heading(curve, at), geom.HeadingAt(curve, share))
	case partner.Center != 0:
		toward = b.At(partner.Center)
	case partner.Net != nil:
		toward = b.At(partner.Net.Points[len(partner.Net.Points)/2])
	}
	b.class = Dimension
	b.add(angle, 1, b.At(e.Center), b.At(end), from, toward)
	b.end(b.present(b.open)+turn, fullTurn)
}
