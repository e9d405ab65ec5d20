package files

import (
	"fmt"
	"math"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch"
	"strut/sketch/geom"
)

const (
	defaultLayer      = "0"
	constructionLayer = "CONSTRUCTION"
)

// dxfUnits are the values of $INSUNITS.
var dxfUnits = map[int]measure{
	1: {"inches", sketch.Inch, 1}, 2: {"feet", sketch.Foot, 1}, 3: {"miles", sketch.Foot, 5280},
	4: {"millimetres", sketch.Millimetre, 1}, 5: {"centimetres", sketch.Centimetre, 1}, 6: {"metres", sketch.Metre, 1},
	7: {"kilometres", sketch.Metre, 1000}, 8: {"microinches", sketch.Inch, 1e-6}, 9: {"mils", sketch.Inch, 1e-3},
	10: {"yards", sketch.Foot, 3}, 11: {"ångströms", sketch.Millimetre, 1e-7}, 12: {"nanometres", sketch.Millimetre, 1e-6},
	13: {"micrometres", sketch.Millimetre, 1e-3}, 14: {"decimetres", sketch.Centimetre, 10}, 15: {"decametres", sketch.Metre, 10},
	16: {"hectometres", sketch.Metre, 100}, 21: {"US survey feet", sketch.Foot, 1 / 0.999998},
}

// dxfImport expands a drawing's model space into a sketch, seen from above.
type dxfImport struct {
	*dxfDrawing
	drawer
	names         map[string]string // decoded
	negativeRadii int
}

func (d *dxfDrawing) read(options Options) (*Opened, error) {
	opened := &Opened{Format: DXF}
	unit, known := dxfUnits[d.units]
	if options.Unit != "" {
		unit = measures[options.Unit]
	} else if !known {
		unit = dxfUnits[4]
		opened.Notes = append(opened.Notes, "The file names no known unit, so millimetres are assumed.")
	}
	if unit.factor != 1 {
		opened.Notes = append(opened.Notes, fmt.Sprintf("The file is in %s; its lengths were converted to %s.", unit.name, unit.unit))
	}
	for name, m := range measures {
		if m == unit {
			opened.Unit = name
		}
	}
	m := dxfImport{dxfDrawing: d, drawer: newDrawer(unit.unit), names: map[string]string{}}
	scaled := affine{x: r3.Vec{X: unit.factor}, y: r3.Vec{Y: unit.factor}, z: r3.Vec{Z: unit.factor}}
	if err := m.expand(&d.model, scaled, dxfLook{layer: defaultLayer}); err != nil {
		return nil, err
	}
	m.keepTables(unit.factor)
	if m.high-m.low > geom.Rounding*m.draft.Size() {
		opened.Notes = append(opened.Notes, "The drawing is not flat; it was projected on the XY plane.")
	}
	if m.negativeRadii > 0 {
		opened.Notes = append(opened.Notes, fmt.Sprintf("%d × negative radius: its size was taken.", m.negativeRadii))
	}
	var err error
	opened.LeftOut = m.leftOut.omissions()
	opened.Sketch, err = m.draft.Done()
	return opened, err
}

// expand adds a block's entities, given the look of their insert.
func (m *dxfImport) expand(b *dxfBlock, frame affine, insert dxfLook) error {
	for _, e := range b.entities {
		look := e.within(insert)
		if inner := m.target(e); inner != nil {
			if err := m.insert(e, inner, frame.nest(objectSystem(e.normal)), m.ofInsert(look)); err != nil {
				return err
			}
			continue
		}
		m.useLook(look)
		if m.draw(e, frame); m.draft.Err() != nil {
			return lineError(e.line, "%s lies out of range: a coordinate must be finite and no larger than %g", e.kind, sketch.MaxMagnitude)
		}
	}
	return nil
}

func (m *dxfImport) insert(e *dxfEntity, b *dxfBlock, frame affine, look dxfLook) error {
	along := heading(e.angles[0])
	turned := frame.nest(affine{along, r3.Vec{X: -along.Y, Y: along.X}, world.z, e.at})
	scaled := affine{x: r3.Vec{X: e.reals[1]}, y: r3.Vec{Y: e.reals[2]}, z: r3.Vec{Z: e.reals[3]}}
	base := scaled.vector(b.base)
	columns, rows := e.copies()
	for i := range columns * rows {
		scaled.origin = r3.Sub(r3.Vec{X: float64(i%columns) * e.reals[4], Y: float64(i/columns) * e.reals[5]}, base)
		if err := m.expand(b, turned.nest(scaled), look); err != nil {
			return err
		}
	}
	return nil
}

// objectSystem is DXF's "arbitrary axis" system for an extrusion direction.
func objectSystem(normal r3.Vec) affine {
	if r3.Norm(normal) < geom.Rounding || normal == world.z {
		return world
	}
	normal = r3.Unit(normal)
	up := world.z
	if math.Abs(normal.X) < 1.0/64 && math.Abs(normal.Y) < 1.0/64 {
		up = world.y
	}
	x := r3.Unit(r3.Cross(up, normal))
	return affine{x: x, y: r3.Cross(normal, x), z: normal}
}

func (m *dxfImport) draw(e *dxfEntity, frame affine) {
	own := frame.nest(objectSystem(e.normal))
	switch radius := math.Abs(e.reals[0]); {
	case e.hidden != "":
		m.leftOut[e.hidden]++
	case e.kind == "POINT":
		m.draft.Move(m.add(sketch.Point, 0, 0, 0), geom.Flat(frame.point(e.at)))
	case e.kind == "LINE" && geom.Flat(frame.point(e.at)) == geom.Flat(frame.point(e.other)):
		m.leftOut["LINE of no length"]++
	case e.kind == "LINE":
		m.add(sketch.Line, 0, m.point(frame.point(e.at)), m.point(frame.point(e.other)))
	case e.kind == "CIRCLE" || e.kind == "ARC":
		if e.reals[0] < 0 {
			m.negativeRadii++
		}
		m.round(e.kind, affine{r3.Scale(radius, own.x), r3.Scale(radius, own.y), own.z, own.point(e.at)}, e.angles[0], e.angles[1])
	case e.kind == "ELLIPSE":
		minor := r3.Scale(e.reals[0], r3.Cross(objectSystem(e.normal).z, e.other))
		m.round(e.kind, frame.nest(affine{x: e.other, y: minor, origin: e.at}), e.reals[1]*180/math.Pi, e.reals[2]*180/math.Pi)
	case e.kind == "SPLINE":
		m.spline(e, frame)
	case e.kind == "POLYLINE" && e.flags&polylineMesh != 0:
		m.leftOut["MESH"]++
	case e.kind == "POLYLINE" && e.flags&polylineInWCS != 0:
		m.polyline(e, frame)
	case e.kind == "POLYLINE" || e.kind == "LWPOLYLINE":
		own.origin = own.point(r3.Vec{Z: e.at.Z})
		own.z = r3.Vec{}
		m.polyline(e, own)
	case e.kind == "INSERT":
		m.leftOut["INSERT of a block that is not in the file"]++
	default:
		m.leftOut[strings.ToValidUTF8(fmt.Sprintf("%.40s", e.kind), "?")]++
	}
}

// round adds the unit circle of a system, or the part of it between two angles.
func (m *dxfImport) round(kind string, frame affine, from, to float64) {
	keeps, mirrors := keepsCircles(frame, geom.Rounding)
	radius := r2.Norm(geom.Flat(frame.x))
	closes := math.Abs(math.Remainder(to-from, 360))*geom.Degree < geom.Rounding
	if kind == "ELLIPSE" { // its angles are in radians, and many files round a full turn
		closes = closes || math.Abs(to-from-360)*geom.Degree < 10*geom.Coincidence
	}
	switch {
	case keeps && radius == 0 || kind == "ARC" && math.Abs(to-from)*geom.Degree < geom.Rounding:
		m.leftOut[kind+" of no size"]++
	case !keeps:
		m.ellipse(frame, from, to, kind == "CIRCLE" || closes)
	case kind == "CIRCLE" || kind == "ELLIPSE" && closes:
		m.draft.SetScalar(m.add(sketch.Circle, m.point(frame.origin), 0, 0), radius)
	default:
		if mirrors {
			from, to = to, from
		}
		m.add(sketch.Arc, m.point(frame.origin), m.point(frame.point(heading(from))), m.point(frame.point(heading(to))))
	}
}

// polyline adds lines and arcs that share their vertices.
func (m *dxfImport) polyline(e *dxfEntity, frame affine) {
	e, repeats := e.withoutRepeats()
	if repeats > 0 {
		m.leftOut["LINE of no length"] += repeats
	}
	count := e.segments()
	if count == 0 {
		m.leftOut["POLYLINE of no size"]++
		return
	}
	keeps, mirrors := keepsCircles(frame, geom.Rounding)
	points := make([]sketch.Ref, len(e.vertices))
	point := func(i int) sketch.Ref {
		if points[i] == 0 {
			points[i] = m.point(frame.point(e.vertices[i].at))
		}
		return points[i]
	}
	for i := range count {
		next := (i + 1) % len(points)
		a, b, bulge := e.vertices[i].at, e.vertices[next].at, e.vertices[i].bulge
		switch {
		case math.Abs(bulge) < geom.Grazing:
			m.add(sketch.Line, 0, point(i), point(next))
		default:
			// The bulge is the tangent of a quarter of the sweep, positive counter-clockwise.
			left := r3.Vec{X: a.Y - b.Y, Y: b.X - a.X}
			center := r3.Add(r3.Scale(0.5, r3.Add(a, b)), r3.Scale((1/bulge-bulge)/4, left))
			if radius := r3.Norm(r3.Sub(a, center)); !keeps {
				rim := frame.nest(affine{x: r3.Vec{X: radius}, y: r3.Vec{Y: math.Copysign(radius, bulge)}, origin: center})
				m.ellipseBetween(rim, func() (start, end sketch.Ref) { return point(i), point(next) })
				continue
			}
			start, end := point(i), point(next)
			if (bulge < 0) != mirrors {
				start, end = end, start
			}
			m.add(sketch.Arc, m.point(frame.point(center)), start, end)
		}
	}
}

// withoutRepeats returns a polyline less the vertices that lie on the next, and counts them.
func (e *dxfEntity) withoutRepeats() (_ *dxfEntity, repeats int) {
	kept := *e
	kept.vertices = nil
	for i, v := range e.vertices {
		if i+1 == len(e.vertices) || geom.Flat(v.at) != geom.Flat(e.vertices[i+1].at) {
			kept.vertices = append(kept.vertices, v)
		}
	}
	if last := len(kept.vertices) - 1; last > 0 && e.flags&polylineClosed != 0 && geom.Flat(kept.vertices[last].at) == geom.Flat(kept.vertices[0].at) {
		kept.vertices = kept.vertices[:last]
	}
	return &kept, len(e.vertices) - len(kept.vertices)
}
