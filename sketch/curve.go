package sketch

import (
	"strut/sketch/geom"

	"gonum.org/v1/gonum/spatial/r2"
)

// Curve evaluates an entity to its curve in the plane; nil for a point, a plane or a variable.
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
	case Ellipse:
		e := s.Entity(r)
		whole := geom.EllipseAbout(s.At(e.Center), s.At(e.Major), s.Scalar(r))
		if e.Start == 0 {
			return whole
		}
		return whole.Between(s.At(e.Start), s.At(e.End))
	case Spline:
		net := s.Entity(r).Net
		places := make([]r2.Vec, len(net.all))
		for i, p := range net.all {
			places[i] = s.At(p)
		}
		return net.basis.Spline(places)
	}
	return nil
}

// Curved reports whether a shape is a curve other than a line. Only lines can leave the plane.
func (s Shape) Curved() bool { return s != Line && s.IsCurve() }
