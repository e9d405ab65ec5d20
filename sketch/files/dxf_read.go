package files

import (
	"encoding/json"
	"fmt"
	"math"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch"
	"strut/sketch/geom"
)

const (
	layerField        = "layer" // the field of a curve that keeps its DXF layer
	defaultLayer      = "0"
	constructionLayer = "CONSTRUCTION"
)

// dxfUnit is a value of $INSUNITS, and how many of a document's unit it makes.
type dxfUnit struct {
	name   string
	unit   sketch.Unit
	factor float64
}

var dxfUnits = map[int]dxfUnit{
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
	draft     *sketch.Draft
	leftOut   tally
	styles    map[string]sketch.Entity // by layer
	style     sketch.Entity            // of the entity in hand
	low, high float64                  // heights met
}

func readDXF(text string) (*Opened, error) {
	drawing, err := parseDXF(text)
	if err != nil {
		return nil, err
	}
	if err := drawing.measure(&drawing.model, 0); err != nil {
		return nil, err
	}
	opened := &Opened{Format: DXF}
	unit, known := dxfUnits[drawing.units]
	if !known {
		unit = dxfUnits[4]
		opened.Notes = append(opened.Notes, "The file names no known unit, so millimetres are assumed.")
	} else if unit.factor != 1 {
		opened.Notes = append(opened.Notes, fmt.Sprintf("The file is in %s; its lengths were converted to %s.", unit.name, unit.unit))
	}
	m := dxfImport{drawing, sketch.New(unit.unit).Edit(), tally{}, map[string]sketch.Entity{}, sketch.Entity{}, math.Inf(1), math.Inf(-1)}
	scaled := affine{x: r3.Vec{X: unit.factor}, y: r3.Vec{Y: unit.factor}, z: r3.Vec{Z: unit.factor}}
	if err := m.expand(&drawing.model, scaled, defaultLayer); err != nil {
		return nil, err
	}
	if m.high-m.low > geom.Rounding*m.draft.Size() {
		opened.Notes = append(opened.Notes, "The drawing is not flat; it was projected on the XY plane.")
	}
	opened.LeftOut = m.leftOut.omissions()
	opened.Sketch, err = m.draft.Done()
	return opened, err
}

// expand adds a block's entities. Those on layer 0 take the layer of their insert.
func (m *dxfImport) expand(b *dxfBlock, frame affine, inherited string) error {
	for _, e := range b.entities {
		layer := e.layer
		if layer == "" || layer == defaultLayer {
			layer = inherited
		}
		if inner := m.target(e); inner != nil {
			if err := m.insert(e, inner, frame.nest(objectSystem(e.normal)), layer); err != nil {
				return err
			}
			continue
		}
		if (e.kind == "CIRCLE" || e.kind == "ARC") && e.reals[0] < 0 && e.hidden == "" {
			return lineError(e.line, "%s: a radius cannot be negative (%g)", e.kind, e.reals[0])
		}
		m.style = m.styleOf(layer)
		if m.draw(e, frame); m.draft.Err() != nil {
			return lineError(e.line, "%s lies out of range: a coordinate must be finite and no larger than %g", e.kind, sketch.MaxMagnitude)
		}
	}
	return nil
}

func (m *dxfImport) insert(e *dxfEntity, b *dxfBlock, frame affine, layer string) error {
	along := heading(e.angles[0])
	turned := frame.nest(affine{along, r3.Vec{X: -along.Y, Y: along.X}, world.z, e.at})
	scaled := affine{x: r3.Vec{X: e.reals[1]}, y: r3.Vec{Y: e.reals[2]}, z: r3.Vec{Z: e.reals[3]}}
	base := scaled.vector(b.base)
	columns, rows := e.copies()
	for i := range columns * rows {
		scaled.origin = r3.Sub(r3.Vec{X: float64(i%columns) * e.reals[4], Y: float64(i/columns) * e.reals[5]}, base)
		if err := m.expand(b, turned.nest(scaled), layer); err != nil {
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

func (m *dxfImport) styleOf(layer string) sketch.Entity {
	style, known := m.styles[layer]
	if known {
		return style
	}
	if name := m.charset.decode(layer); strings.EqualFold(name, constructionLayer) {
		style.Construction = true
	} else if name != defaultLayer {
		quoted, _ := json.Marshal(name) // a string always encodes
		style.Extra = &sketch.Extra{Fields: []sketch.Field{{Name: layerField, JSON: string(quoted)}}}
	}
	m.styles[layer] = style
	return style
}

func (m *dxfImport) draw(e *dxfEntity, frame affine) {
	own := frame.nest(objectSystem(e.normal))
	switch radius := e.reals[0]; {
	case e.hidden != "":
		m.leftOut[e.hidden]++
	case e.kind == "POINT":
		m.draft.Move(m.add(sketch.Point, 0, 0, 0), geom.Flat(frame.point(e.at)))
	case e.kind == "LINE":
		m.add(sketch.Line, 0, m.point(frame.point(e.at)), m.point(frame.point(e.other)))
	case e.kind == "CIRCLE" || e.kind == "ARC":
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

func (m *dxfImport) add(shape sketch.Shape, center, start, end sketch.Ref) sketch.Ref {
	e := m.style
	e.Shape, e.Center, e.Start, e.End = shape, center, start, end
	return m.draft.Add(e)
}

func (m *dxfImport) point(at r3.Vec) sketch.Ref {
	m.low, m.high = min(m.low, at.Z), max(m.high, at.Z)
	return m.draft.AddPoint(geom.Flat(at))
}

// keepsCircles reports whether a system's circles are circles from above, and whether it mirrors them.
func keepsCircles(frame affine) (keeps, mirrors bool) {
	x, y := geom.Flat(frame.x), geom.Flat(frame.y)
	size := r2.Norm2(x)
	return math.Abs(r2.Norm2(y)-size) <= geom.Rounding*size && math.Abs(r2.Dot(x, y)) <= geom.Rounding*size, r2.Cross(x, y) < 0
}

// round adds the unit circle of a system, or the part of it between two angles.
func (m *dxfImport) round(kind string, frame affine, from, to float64) {
	keeps, mirrors := keepsCircles(frame)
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
	count := e.segments()
	if count == 0 {
		m.leftOut["POLYLINE of no size"]++
		return
	}
	keeps, mirrors := keepsCircles(frame)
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
		case math.Abs(bulge) < geom.Grazing || geom.Flat(a) == geom.Flat(b):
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
