package constrain

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch"
	"strut/sketch/expr"
	"strut/sketch/geom"
)

// Dimensions returns what can be measured on one or two entities, the likeliest
// first given where the label is. Each has the value that it measures.
func Dimensions(s *sketch.Sketch, refs []sketch.Ref, label r2.Vec) []sketch.Constraint {
	if len(refs) > 2 {
		return nil
	}
	c := sorted(s, refs)
	switch {
	case c.has(0, 1, 0):
		c.measure(sketch.Length, refs...)
		c.spans(s.Entity(refs[0]).Start, s.Entity(refs[0]).End, label)
	case c.has(2, 0, 0):
		c.measure(sketch.Distance, refs...)
		c.spans(refs[0], refs[1], label)
	case c.has(1, 1, 0):
		c.measure(sketch.Distance, refs...)
	case c.has(0, 2, 0):
		c.betweenLines(refs[0], refs[1], label)
	case c.has(0, 0, 1):
		c.measure(sketch.Radius, refs...)
		c.measure(sketch.Diameter, refs...)
		if c.measure(sketch.ArcLength, refs...); s.Shape(refs[0]) == sketch.Circle {
			slices.Reverse(c.found)
		}
		c.measure(sketch.Sweep, refs...)
	case len(refs) == 1:
		c.axes(refs[0], label)
		c.measure(sketch.PathLength, refs...)
	case len(c.others) > 0 && s.Shape(c.others[0]) == sketch.Plane:
		c.toPlane()
	case c.has(1, 0, 1) && ownsPoint(s, refs):
		c.measure(sketch.ArcLength, c.rounds...)
	case len(refs) == 2:
		c.measure(sketch.Gap, refs...)
		c.measure(sketch.Distance, c.middle(refs[0]), c.middle(refs[1]))
	}
	return c.found
}

// DimensionsOf is [Dimensions] of one kind, unless that is zero. A kind that is never inferred takes the entities as they are.
func DimensionsOf(s *sketch.Sketch, kind sketch.Kind, refs []sketch.Ref, label r2.Vec) []sketch.Constraint {
	c := &choice{s: s, found: slices.DeleteFunc(Dimensions(s, refs, label), func(c sketch.Constraint) bool { return kind != 0 && c.Kind != kind })}
	if len(c.found) == 0 {
		c.measure(kind, refs...)
	}
	return c.found
}

// axes adds the half-axes of an ellipse, first the one that the label lies more nearly along.
func (c *choice) axes(r sketch.Ref, label r2.Vec) {
	ellipse, isEllipse := c.s.Curve(r).(geom.Ellipse)
	if !isEllipse {
		return
	}
	c.measure(sketch.MajorRadius, r)
	if c.measure(sketch.MinorRadius, r); math.Abs(math.Tan(ellipse.AngleOf(label))) > 1 {
		slices.Reverse(c.found)
	}
}

// toPlane adds the angle and the distance to a plane: the distance first if they are drawn parallel.
func (c *choice) toPlane() {
	const parallel = 1 // degree
	angle := sketch.Constraint{Kind: sketch.Angle, On: c.all}
	if on, fits := c.s.Fit(angle.Kind, angle.On); fits {
		angle.On = on
		angle.Flip = c.s.Measure(angle) > 90
		c.measured(angle)
	}
	if c.measure(sketch.Distance, c.all...); len(c.found) == 2 && c.found[0].Value.Number < parallel {
		slices.Reverse(c.found)
	}
}

// middle is the centre of a circle, arc or ellipse, and any other entity itself.
func (c *choice) middle(r sketch.Ref) sketch.Ref {
	if c.s.Entity(r).Center != 0 {
		return c.s.Entity(r).Center
	}
	return r
}

// measure adds a dimension if it fits.
func (c *choice) measure(kind sketch.Kind, on ...sketch.Ref) {
	c.measured(sketch.Constraint{Kind: kind, On: on})
}

func (c *choice) measured(d sketch.Constraint) {
	on, fits := c.s.Fit(d.Kind, d.On)
	if fits && movable(on) && !ownsPoint(c.s, on) && (len(on) == 1 || on[0] != on[1]) {
		d.On = on
		d.Value = sketch.Number(c.s.Measure(d))
		c.found = append(c.found, d)
	}
}

// spans adds the distances of two points along the axes. One goes
// first if the label is beside their box and not square to the middle of their line.
func (c *choice) spans(a, b sketch.Ref, label r2.Vec) {
	if len(c.found) == 0 {
		return
	}
	for _, kind := range [...]sketch.Kind{sketch.DistanceX, sketch.DistanceY, sketch.DistanceZ} {
		on := []sketch.Ref{a, b}
		if c.s.Measure(sketch.Constraint{Kind: kind, On: on}) < 0 {
			slices.Reverse(on)
		}
		c.measure(kind, on...)
	}
	p, q := c.s.At(a), c.s.At(b)
	line, direction := geom.Join(p, q), geom.Direction(p, q)
	if c.s.Space() == 3 || min(math.Abs(direction.X), math.Abs(direction.Y)) < 3*geom.Degree || math.Abs(line.Param(label)-0.5) < 0.3 {
		return
	}
	inX, inY := (label.X-p.X)*(label.X-q.X) < 0, (label.Y-p.Y)*(label.Y-q.Y) < 0
	if inX && !inY {
		c.found[0], c.found[1] = c.found[1], c.found[0]
	} else if inY && !inX {
		c.found[0], c.found[2] = c.found[2], c.found[0]
	}
}

func (c *choice) betweenLines(a, b sketch.Ref, label r2.Vec) {
	if c.s.Space() == 3 {
		first, second := c.s.Entity(a), c.s.Entity(b)
		c.measured(sketch.Constraint{Kind: sketch.Angle, On: c.all, Flip: first.End == second.Start || first.Start == second.End})
		return
	}
	first, second := c.s.Curve(a).Whole(), c.s.Curve(b).Whole()
	u, v := geom.Heading(first, label), geom.Heading(second, label)
	// The angle is that of the sector, between the two lines, that the label is in.
	flip := geom.Leftward(first, label)*geom.Leftward(second, label) > 0
	parallel := math.Abs(r2.Cross(u, v)) < geom.Degree
	if parallel {
		c.measure(sketch.Distance, a, b)
		flip = r2.Dot(u, v) < 0
	}
	if (r2.Cross(u, v) < 0) != flip {
		a, b = b, a
	}
	c.measured(sketch.Constraint{Kind: sketch.Angle, On: []sketch.Ref{a, b}, Flip: flip, Value: sketch.Number(90)})
	if !parallel {
		c.measure(sketch.Distance, a, b)
	}
}

// Presumes returns the relation without which a dimension would mean little: two lines or planes at a distance are parallel.
func Presumes(s *sketch.Sketch, d sketch.Constraint) []sketch.Constraint {
	if d.Kind == sketch.Distance && s.Shape(d.On[0]) != sketch.Point {
		return []sketch.Constraint{{Kind: sketch.Parallel, On: d.On}}
	}
	return nil
}

// Scalable reports whether nothing gives the sketch a size yet, and a point
// about which it can then be scaled without breaking any constraint.
func Scalable(s *sketch.Sketch) (about r3.Vec, scalable bool) {
	var anchors []r3.Vec
	for _, c := range s.Constraints() {
		switch {
		case c.Kind.Quantity() == expr.Length && !c.Reference, c.Kind == sketch.Equation, c.Held != nil:
			return about, false
		case c.Kind == sketch.Fix:
			anchors = append(anchors, *c.At)
		case slices.ContainsFunc(c.On, sketch.Ref.BuiltIn):
			anchors = append(anchors, r3.Vec{})
		}
	}
	if anchors = slices.Compact(anchors); len(anchors) == 1 {
		return anchors[0], true
	}
	return about, len(anchors) == 0
}
