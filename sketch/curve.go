package sketch

import "strut/sketch/geom"

// Curve is the curve of a line, axis, circle or arc.
func (s *Sketch) Curve(r Ref) geom.Curve {
	if s.Shape(r) == Line {
		a, b := s.Ends(r)
		return geom.Curve{A: a, B: b, Endless: r.BuiltIn()}
	}
	c := geom.Circle(s.Round(r))
	c.From, c.Sweep = s.Sweep(r)
	c.Endless = s.Shape(r) == Circle
	return c
}
