package sketch

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch/geom"
)

// Ends returns the ends of a line or arc; for an axis, the origin and the point one unit along it.
func (s *Sketch) Ends(r Ref) (start, end r2.Vec) {
	a, b := s.Ends3(r)
	return geom.Flat(a), geom.Flat(b)
}

// Ends3 is [Sketch.Ends] in space.
func (s *Sketch) Ends3(r Ref) (start, end r3.Vec) {
	switch r {
	case XAxis:
		return r3.Vec{}, r3.Vec{X: 1}
	case YAxis:
		return r3.Vec{}, r3.Vec{Y: 1}
	}
	e := s.Entity(r)
	return s.At3(e.Start), s.At3(e.End)
}

// Round returns the centre and radius of a circle or arc. An arc's radius is taken at its start.
func (s *Sketch) Round(r Ref) (center r2.Vec, radius float64) {
	e := s.Entity(r)
	if e.Shape == Circle {
		return s.At(e.Center), s.Scalar(r)
	}
	return s.At(e.Center), r2.Norm(r2.Sub(s.At(e.Start), s.At(e.Center)))
}

// Sweep returns the direction of an arc's start from its centre, and the angle that it
// covers counter-clockwise, in radians. Ends that meet make a full turn, as does a circle.
func (s *Sketch) Sweep(r Ref) (from, sweep float64) {
	arc, _ := geom.AsCircle(s.Curve(r))
	return arc.From, arc.Sweep
}

// Length is the length of a curve.
func (s *Sketch) Length(r Ref) float64 {
	if s.Shape(r).Curved() {
		return s.Curve(r).Length()
	}
	a, b := s.Ends3(r)
	return r3.Norm(r3.Sub(b, a))
}

// Bounds is the smallest box around the points and curves; the zero box if there are none.
func (s *Sketch) Bounds() r3.Box {
	var box r3.Box
	first := true
	cover := func(p r3.Vec) {
		if first {
			box, first = r3.Box{Min: p, Max: p}, false
		}
		box.Min = r3.Vec{X: min(box.Min.X, p.X), Y: min(box.Min.Y, p.Y), Z: min(box.Min.Z, p.Z)}
		box.Max = r3.Vec{X: max(box.Max.X, p.X), Y: max(box.Max.Y, p.Y), Z: max(box.Max.Z, p.Z)}
	}
	for r, e := range s.Entities() {
		if e.Shape == Point {
			cover(s.At3(r))
		} else if e.Center == Origin || e.Start == Origin || e.End == Origin || e.Shape > Variable && e.Has(Origin) {
			cover(r3.Vec{})
		}
		if e.Shape.Curved() {
			bounds := s.Curve(r).Bounds()
			cover(geom.Lift(bounds.Min))
			cover(geom.Lift(bounds.Max))
		}
	}
	return box
}

// Size is the diagonal of [Sketch.Bounds].
func (s *Sketch) Size() float64 { return r3.Norm(s.Bounds().Size()) }

// direction is a plane's normal, or a line's unit vector; along X if it has no length.
func (s *Sketch) direction(line Ref) r3.Vec {
	if s.Shape(line) == Plane {
		return s.Normal(line)
	}
	a, b := s.Ends3(line)
	if r3.Norm(r3.Sub(b, a)) < geom.Vanishing {
		return r3.Vec{X: 1}
	}
	return r3.Unit(r3.Sub(b, a))
}

func (s *Sketch) distanceToLine(p r3.Vec, line Ref) float64 {
	a, _ := s.Ends3(line)
	return r3.Norm(r3.Cross(s.direction(line), r3.Sub(p, a)))
}

// Measure returns what a dimension measures on the figure as it stands, and zero
// for other kinds. The constraint need not be in the sketch, but its operands
// must be in the order of [Sketch.Fit]. In the plane an angle is given in the
// turn nearest its value; a reference from 0° to 360°, plus its [Sketch.Turns].
func (s *Sketch) Measure(c Constraint) float64 {
	if measure := kinds[c.Kind].measure; measure != nil {
		return measure(s, c)
	}
	return 0
}

// between is the vector from the first of some points to the second.
func (s *Sketch) between(on []Ref) r3.Vec { return r3.Sub(s.At3(on[1]), s.At3(on[0])) }

func (s *Sketch) radius(round Ref) float64 {
	_, radius := s.Round(round)
	return radius
}

func (s *Sketch) measureLength(c Constraint) float64 { return s.Length(c.On[0]) }

func (s *Sketch) measurePath(c Constraint) (total float64) {
	for _, r := range c.On {
		total += s.Length(r)
	}
	return total
}

// majorRadius is the half-axis of an ellipse that ends at a point, whether or not it is the longer.
func (s *Sketch) majorRadius(ellipse Ref) float64 {
	e := s.Entity(ellipse)
	return geom.Distance(s.At(e.Center), s.At(e.Major))
}

func (s *Sketch) measureDistance(c Constraint) float64 {
	from, to := c.On[0], c.On[1]
	if s.Shape(to) == Point {
		return r3.Norm(s.between(c.On))
	} else if s.Shape(to) == Plane {
		if s.Shape(from) == Plane {
			from, to = to, from
		}
		return math.Abs(s.Height(s.Middle(from), to))
	} else if s.Shape(from) == Point {
		return s.distanceToLine(s.At3(from), to)
	} else if to.BuiltIn() {
		from, to = to, from
	}
	return s.distanceToLine(r3.Scale(0.5, r3.Add(s.Ends3(to))), from)
}

func (s *Sketch) measureAngle(c Constraint) float64 {
	u, v := s.direction(c.On[0]), s.direction(c.On[1])
	if c.Flip {
		v = r3.Scale(-1, v)
	}
	if s.Shape(c.On[0]) != s.Shape(c.On[1]) { // a line and a plane
		return math.Atan2(math.Abs(r3.Dot(u, v)), r3.Norm(r3.Cross(u, v))) * 180 / math.Pi
	} else if s.space == 3 {
		return math.Atan2(r3.Norm(r3.Cross(u, v)), r3.Dot(u, v)) * 180 / math.Pi
	}
	degrees := math.Atan2(r3.Cross(u, v).Z, r3.Dot(u, v)) * 180 / math.Pi
	near := c.Value.Number
	if reading, wound := s.winding(c); wound && c.Reference {
		near = reading
	} else if c.Reference || c.Value.Live {
		near = 180 - 1e-9
	}
	return degrees + 360*math.Round((near-degrees)/360)
}

func (s *Sketch) measureGap(c Constraint) float64 {
	from := c.On[0]
	center, radius := s.Round(c.On[1])
	switch s.Shape(from) {
	case Point:
		return math.Abs(r2.Norm(r2.Sub(s.At(from), center)) - radius)
	case Line:
		return math.Abs(s.distanceToLine(r3.Vec{X: center.X, Y: center.Y}, from) - radius)
	}
	other, otherRadius := s.Round(from)
	apart := r2.Norm(r2.Sub(other, center))
	return min(math.Abs(apart-radius-otherRadius), math.Abs(math.Abs(radius-otherRadius)-apart))
}
