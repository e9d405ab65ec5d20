// Package constrain says which constraints a choice of entities stands for.
package constrain

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch"
	"strut/sketch/geom"
	"strut/ui/internal/editor/edit"
)

// choice is some entities sorted by shape, each sort in the order they were picked.
type choice struct {
	s                          *sketch.Sketch
	all, points, lines, rounds []sketch.Ref
	others                     []sketch.Ref // ellipses, splines and planes
	found                      []sketch.Constraint
	misfit                     bool
	sampling                   bool // only the first that is found is kept
}

func sorted(s *sketch.Sketch, refs []sketch.Ref) *choice {
	c := &choice{s: s, all: refs}
	for _, r := range refs {
		switch shape := s.Shape(r); {
		case shape == sketch.Point:
			c.points = append(c.points, r)
		case shape == sketch.Line:
			c.lines = append(c.lines, r)
		case shape.Round():
			c.rounds = append(c.rounds, r)
		case shape.FreeForm() || shape == sketch.Plane:
			c.others = append(c.others, r)
		default:
			c.misfit = true
		}
	}
	return c
}

func (c *choice) has(points, lines, rounds int) bool {
	return len(c.points) == points && len(c.lines) == lines && len(c.rounds) == rounds && len(c.others) == 0
}

func (c *choice) add(kind sketch.Kind, on ...sketch.Ref) {
	if c.misfit {
		return
	}
	ordered, fits := c.s.Fit(kind, on)
	if c.misfit = !fits || !movable(on) || ownsPoint(c.s, on); !c.misfit && (!c.sampling || c.found == nil) {
		c.found = append(c.found, sketch.Constraint{Kind: kind, On: ordered})
	}
}

func movable(on []sketch.Ref) bool {
	return slices.ContainsFunc(on, func(r sketch.Ref) bool { return !r.BuiltIn() })
}

// ownsPoint reports whether a pair is a curve and one of its own points, between which nothing can be said.
func ownsPoint(s *sketch.Sketch, on []sketch.Ref) bool {
	return len(on) == 2 && (s.Entity(on[0]).Has(on[1]) || s.Entity(on[1]).Has(on[0]))
}

// star relates one entity to each of the others.
func (c *choice) star(kind sketch.Kind, hub sketch.Ref) {
	for _, r := range c.all {
		if r != hub {
			c.add(kind, hub, r)
		}
	}
}

// Relations returns the constraints that apply a relation to any number of entities; none if it does not fit them.
func Relations(s *sketch.Sketch, kind sketch.Kind, refs []sketch.Ref) []sketch.Constraint {
	return sorted(s, refs).relations(kind)
}

// Applies reports whether [Relations] would return any. It keeps none, because a window asks it of every kind at once.
func Applies(s *sketch.Sketch, kind sketch.Kind, refs []sketch.Ref) bool {
	c := sorted(s, refs)
	c.sampling = true
	return c.relations(kind) != nil
}

func (c *choice) relations(kind sketch.Kind) []sketch.Constraint {
	s, refs := c.s, c.all
	if len(refs) == 0 || c.misfit {
		return nil
	}
	switch kind {
	case sketch.Horizontal, sketch.Vertical:
		c.level(kind)
	case sketch.Fix:
		for _, r := range slices.Concat(edit.PointsOf(s, slices.Concat(c.points, c.lines)), c.rounds, c.others) {
			c.add(kind, r)
		}
	case sketch.Coincident:
		if len(c.points) == len(refs) {
			c.star(kind, refs[0])
		} else {
			c.incident()
		}
	case sketch.On:
		c.incident()
	case sketch.Midpoint:
		c.midpoint()
	case sketch.Equal:
		c.equal()
	case sketch.Tangent:
		c.tangent()
	case sketch.Symmetric:
		c.symmetric()
	default:
		if _, whole := s.Fit(kind, refs); whole {
			c.add(kind, refs...)
		} else {
			c.star(kind, refs[0])
		}
	}
	if c.misfit {
		return nil
	}
	return c.found
}

func (c *choice) level(kind sketch.Kind) {
	if len(c.points) == len(c.all) {
		c.star(kind, c.all[0])
		return
	}
	for _, r := range c.all {
		c.add(kind, r)
	}
}

func (c *choice) incident() {
	if len(c.others) == 1 && c.s.Shape(c.others[0]) == sketch.Plane && len(c.rounds) == 0 {
		for _, p := range edit.PointsOf(c.s, slices.Concat(c.points, c.lines)) { // a line lies in it by its ends
			if !c.s.Entity(c.others[0]).Has(p) {
				c.add(sketch.On, p, c.others[0])
			}
		}
	} else if curves := slices.Concat(c.lines, c.rounds, c.others); len(curves) == 1 {
		c.star(sketch.On, curves[0])
	} else if len(c.points) == 1 {
		c.star(sketch.On, c.points[0])
	}
}

// midpoint takes, of three points, the one nearest to their centre as the middle.
func (c *choice) midpoint() {
	if !c.has(3, 0, 0) {
		if len(c.points) == 1 {
			c.star(sketch.Midpoint, c.points[0])
		}
		return
	}
	sum := r3.Add(c.s.At3(c.all[0]), r3.Add(c.s.At3(c.all[1]), c.s.At3(c.all[2])))
	off := func(p sketch.Ref) float64 { return r3.Norm(r3.Sub(r3.Scale(3, c.s.At3(p)), sum)) }
	for i := 1; i < 3; i++ {
		if off(c.points[i]) < off(c.points[0]) {
			c.points[0], c.points[i] = c.points[i], c.points[0]
		}
	}
	c.add(sketch.Midpoint, c.points...)
}

func (c *choice) equal() {
	if len(c.lines) == 0 || len(c.rounds) == 0 {
		c.star(sketch.Equal, c.all[0])
		return
	}
	for _, r := range c.all {
		if c.s.Shape(r) != sketch.Line {
			c.add(sketch.EqualLength, c.lines[0], r)
		} else if r != c.lines[0] {
			c.add(sketch.Equal, c.lines[0], r)
		}
	}
}

func (c *choice) tangent() {
	if loop := c.s.Entity(c.all[0]); len(c.all) == 1 && loop.Shape == sketch.Spline && loop.Start != 0 && loop.Start == loop.End {
		c.add(sketch.Tangent, c.all[0], c.all[0])
		return
	} else if len(c.lines) == 0 {
		c.star(sketch.Tangent, c.all[0])
		return
	}
	// No figure has so many lines that each touch so many rims, and listing the pairs would hold up the window.
	const maxPairs = 10_000
	curves := slices.Concat(c.rounds, c.others)
	if min(len(c.lines), len(curves)) > 1 && len(c.lines)*len(curves) > maxPairs {
		c.misfit = true
		return
	}
	for _, line := range c.lines {
		for _, curve := range curves {
			c.add(sketch.Tangent, line, curve)
		}
	}
	c.misfit = c.misfit || len(c.points) > 0
}

func (c *choice) symmetric() {
	switch {
	case c.has(2, 0, 0):
		// With no line they mirror in the axis that lies more squarely between them.
		a, b := c.s.At(c.points[0]), c.s.At(c.points[1])
		if across := math.Abs(a.X-b.X) > math.Abs(a.Y-b.Y); across && a.X*b.X < 0 {
			c.add(sketch.Symmetric, c.points[0], c.points[1], sketch.YAxis)
		} else if !across && a.Y*b.Y < 0 {
			c.add(sketch.Symmetric, c.points[0], c.points[1], sketch.XAxis)
		}
	case c.has(2, 1, 0):
		c.add(sketch.Symmetric, c.all...)
	case c.has(0, 1, 2):
		c.mirror(c.s.Entity(c.rounds[0]).Center, c.s.Entity(c.rounds[1]).Center, c.lines[0])
		c.add(sketch.Equal, c.rounds...)
	case c.has(0, 3, 0):
		c.mirrorLines()
	case len(c.all) == 3 && len(c.lines) == 1 && len(c.others) == 2:
		c.mirrorCurves(c.others[0], c.others[1], c.lines[0])
	}
}

// faceMirror prepares a symmetry of two ellipses' major points. The second moves to whichever end of an axis is nearest
// to the image of the first, which leaves its ellipse as it is, where solving would turn both.
func faceMirror(d *sketch.Draft, c sketch.Constraint) {
	if c.Kind != sketch.Symmetric || d.Count(sketch.Ellipse) < 2 {
		return
	}
	var pair [2]sketch.Ref
	for r, e := range d.Entities() {
		if i := slices.Index(c.On[:2], e.Major); i >= 0 {
			pair[i] = r
		}
	}
	if pair[0] == 0 || pair[1] == 0 || c.On[1] == sketch.Origin {
		return
	}
	image := func(p sketch.Ref) r2.Vec {
		return r2.Sub(r2.Scale(2, d.Curve(c.On[2]).Whole().Nearest(d.At(p))), d.At(p))
	}
	wanted, center := r2.Sub(image(c.On[0]), image(d.Entity(pair[0]).Center)), d.At(d.Entity(pair[1]).Center)
	major := r2.Sub(d.At(c.On[1]), center)
	if across := r2.Scale(d.Scalar(pair[1])/r2.Norm(major), geom.Left(major)); math.Abs(r2.Cos(across, wanted)) > math.Abs(r2.Cos(major, wanted)) &&
		(r2.Norm(wanted) > d.Scalar(pair[0])) != (r2.Norm(major) > r2.Norm(across)) {
		d.SetScalar(pair[1], r2.Norm(major))
		major = across
	}
	d.Move(c.On[1], geom.Along(center, major, math.Copysign(1, r2.Dot(major, wanted))))
}

// mirrorCurves takes two ellipses, or two splines that are made alike, one of them perhaps the other way round.
func (c *choice) mirrorCurves(first, second, axis sketch.Ref) {
	a, b := c.s.Entity(first), c.s.Entity(second)
	if a.Shape == sketch.Ellipse && b.Shape == sketch.Ellipse {
		c.mirror(a.Center, b.Center, axis)
		c.mirror(a.Major, b.Major, axis)
		c.add(sketch.EqualMinor, first, second)
		return
	} else if a.Shape != sketch.Spline || b.Shape != sketch.Spline || len(a.Net.Points) != len(b.Net.Points) || a.PointCount() != b.PointCount() {
		return
	}
	line, count := c.s.Curve(axis).Whole(), len(a.Net.Points)
	var best []sketch.Ref
	least := math.Inf(1)
	for _, reversed := range [...]bool{false, true} {
		other := *b.Net
		if other.Points = slices.Clone(other.Points); reversed {
			slices.Reverse(other.Points)
			slices.Reverse(other.Handles[:])
		}
		for shift := 0; shift == 0 || b.Net.Closed && shift < count; shift++ {
			points, miss := slices.Concat(other.Points[shift:], other.Points[:shift], other.Handles[:]), 0.0
			for i, p := range a.Net.Points {
				miss += geom.Distance(line.Nearest(c.s.At(p)), geom.Middle(c.s.At(p), c.s.At(points[i])))
			}
			if miss < least && (other.Handles[0] == 0) == (a.Net.Handles[0] == 0) {
				best, least = points, miss
			}
		}
	}
	for i, p := range slices.Concat(a.Net.Points, a.Net.Handles[:]) {
		if best != nil && p != 0 {
			c.mirror(p, best[i], axis)
		}
	}
}

// mirrorLines takes as the mirror the last of three lines, unless only another is an axis or a construction line.
func (c *choice) mirrorLines() {
	helper := func(r sketch.Ref) bool { return r.BuiltIn() || c.s.Entity(r).Construction }
	if i := slices.IndexFunc(c.lines, helper); i >= 0 && !helper(c.lines[2]) {
		c.lines[i], c.lines[2] = c.lines[2], c.lines[i]
	}
	a, b, axis := c.s.Entity(c.lines[0]), c.s.Entity(c.lines[1]), c.s.Curve(c.lines[2]).Whole()
	// miss is how far the second point is from the image of the first.
	miss := func(p, q sketch.Ref) float64 {
		return geom.Distance(axis.Nearest(c.s.At(p)), geom.Middle(c.s.At(p), c.s.At(q)))
	}
	if miss(a.Start, b.End)+miss(a.End, b.Start) < miss(a.Start, b.Start)+miss(a.End, b.End) {
		b.Start, b.End = b.End, b.Start
	}
	c.mirror(a.Start, b.Start, c.lines[2])
	c.mirror(a.End, b.End, c.lines[2])
}

func (c *choice) mirror(a, b, axis sketch.Ref) {
	if a == b {
		c.add(sketch.On, a, axis)
	} else {
		c.add(sketch.Symmetric, a, b, axis)
	}
}
