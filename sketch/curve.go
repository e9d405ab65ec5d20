package sketch

import "strut/sketch/geom"

// Curve evaluates an entity to its curve in the plane; nil for a point or a variable.
func (s *Sketch) Curve(r Ref) geom.Curve {
	switch s.Shape(r) {
	case Line:
		if r.BuiltIn() {
			return geom.Join(s.Ends(r)).Whole()
		}
		return geom.Join(s.Ends(r))
	case Circle:
		return geom.CircleAbout(s.Round(r))
	case Arc:
		e := s.Entity(r)
		return geom.ArcAbout(s.At(e.Center), s.At(e.Start), s.At(e.End))
	}
	return nil
}

// Curved reports whether a shape is a curve other than a line. Only lines can leave the plane.
func (s Shape) Curved() bool { return s != Line && s.IsCurve() }
