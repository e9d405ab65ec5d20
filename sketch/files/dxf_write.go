package files

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch"
	"strut/sketch/geom"
)

const (
	dimensionLayer = "DIMENSIONS"
	sheetLayer     = "SHEET"
	traceLayer     = "TRACES"
	// annotationMark tags the strokes of dimensions, so that they are not read back as geometry.
	annotationMark = "STRUT_DIMENSION"
)

type dxfWriter struct {
	bytes.Buffer
	handles    int
	owner      string // the handle of the block that is being written
	layers     []sketch.Layer
	byName     map[string]string // layers by their upper-case name
	pens       map[*sketch.Extra]dxfPen
	lineTypes  []sketch.LineType
	blocks     []dxfDimensionBlock
	textHeight float64
	trueColors bool
}

// dxfPen is a style with its names as DXF allows them.
type dxfPen struct {
	layer, lineType string
	color           sketch.Color
	hairline        bool
}

func newDXFWriter(layers []sketch.Layer, types []sketch.LineType) *dxfWriter {
	w := &dxfWriter{handles: firstFreeHandle, owner: modelSpaceHandle, byName: map[string]string{}, pens: map[*sketch.Extra]dxfPen{}}
	for _, t := range types {
		if t.Name = symbolName(t.Name); t.Name != "" && w.lineType(t.Name) == "" && !strings.EqualFold(t.Name, byLayer) && !strings.EqualFold(t.Name, byBlock) {
			w.lineTypes = append(w.lineTypes, t)
		}
	}
	for _, l := range layers {
		if count := len(w.layers); strings.TrimSpace(l.Name) != "" && w.layer(l.Name) != "" && len(w.layers) > count {
			l.Name = w.layers[count].Name
			w.layers[count] = l
		}
	}
	w.layer(defaultLayer)
	return w
}

// Polyline is lines and arcs that follow one another.
type Polyline struct {
	Vertices []Vertex
	Closed   bool
	Style    sketch.Style
}

// Vertex has the tangent of a quarter of the sweep of the arc that leaves it, positive counter-clockwise.
type Vertex struct {
	At    r2.Vec
	Bulge float64
}

// EncodePolylines returns a DXF file of nothing but solid hairlines, with the unit of a sketch and the colours of its layers.
func EncodePolylines(s *sketch.Sketch, polylines []Polyline) []byte {
	used := map[string]bool{}
	for _, p := range polylines {
		used[strings.ToUpper(p.Style.Layer)] = true
	}
	w := newDXFWriter(slices.DeleteFunc(s.Layers(), func(l sketch.Layer) bool { return !used[strings.ToUpper(l.Name)] }), nil)
	for _, p := range polylines {
		pen := w.pen(p.Style)
		pen.hairline = true
		w.polyline(p, pen)
	}
	return w.document(s)
}

func (w *dxfWriter) polyline(p Polyline, pen dxfPen) {
	flags := 0
	if p.Closed {
		flags = polylineClosed
	}
	w.begin("LWPOLYLINE", "AcDbPolyline", pen)
	w.tags(90, len(p.Vertices), 70, flags)
	for _, v := range p.Vertices {
		if w.tags(10, v.At.X, 20, v.At.Y); v.Bulge != 0 {
			w.tags(42, v.Bulge)
		}
	}
}

// EncodeDXF returns the sketch as an ASCII DXF file with true curves, its unit, and its layers, colours and line types.
// Curves go on their own layer, or else on GEOMETRY; construction geometry
// goes on CONSTRUCTION, the markup on DIMENSIONS, its traces on TRACES and its sheet on SHEET.
func EncodeDXF(s *sketch.Sketch, markup Markup) []byte {
	entities := newDXFWriter(s.Layers(), s.LineTypes())
	onCurve := make([]bool, s.RefLimit())
	for _, e := range s.Entities() {
		for p := range e.Points() {
			onCurve[p] = onCurve[p] || e.Shape.IsCurve()
		}
	}
	for r, e := range s.Entities() {
		if !onCurve[r] && e.Shape != sketch.Variable && e.Shape != sketch.Plane {
			entities.geometry(s, r, markup.Colors[r])
		}
	}
	entities.markup(markup, dimensionLayer)
	return entities.document(s)
}

// tags writes group codes and their values, given in turn. A vector takes three groups.
func (w *dxfWriter) tags(pairs ...any) {
	for i := 0; i < len(pairs); i += 2 {
		switch code := pairs[i].(int); value := pairs[i+1].(type) {
		case r3.Vec:
			w.tags(code, value.X, code+10, value.Y, code+20, value.Z)
		case r2.Vec:
			w.tags(code, geom.Lift(value))
		case float64:
			fmt.Fprintf(w, "%3d\r\n%s\r\n", code, strconv.FormatFloat(value, 'f', -1, 64))
		default:
			fmt.Fprintf(w, "%3d\r\n%v\r\n", code, value)
		}
	}
}

func (w *dxfWriter) handle() string {
	w.handles++
	return fmt.Sprintf("%X", w.handles)
}

// symbolName is a name as DXF allows it.
func symbolName(name string) string {
	return strings.Map(func(c rune) rune {
		if unicode.IsControl(c) || strings.ContainsRune("<>/\\\":;?*|=,`", c) {
			return '_'
		}
		return c
	}, fmt.Sprintf("%.255s", name))
}

// layer declares a layer and returns its name.
func (w *dxfWriter) layer(name string) string {
	name = symbolName(name)
	key := strings.ToUpper(name)
	if w.byName[key] == "" {
		w.byName[key], w.layers = name, append(w.layers, sketch.Layer{Name: name})
	}
	return w.byName[key]
}

// lineType returns the name of one that is declared, or "".
func (w *dxfWriter) lineType(name string) string {
	name = symbolName(name)
	if strings.EqualFold(name, continuous) {
		return continuous
	} else if i := slices.IndexFunc(w.lineTypes, func(t sketch.LineType) bool { return strings.EqualFold(t.Name, name) }); i >= 0 {
		return w.lineTypes[i].Name
	}
	return ""
}

func (w *dxfWriter) pen(style sketch.Style) dxfPen {
	return dxfPen{layer: w.layer(cmp.Or(style.Layer, sketch.DefaultLayer)), lineType: w.lineType(style.LineType), color: style.Color}
}

func (w *dxfWriter) penOf(e sketch.Entity) dxfPen {
	if e.Construction {
		return dxfPen{layer: w.layer(constructionLayer)}
	} else if _, known := w.pens[e.Extra]; !known {
		w.pens[e.Extra] = w.pen(e.Extra.Style())
	}
	return w.pens[e.Extra]
}

// colorTags gives an index, negative if a layer is off, and after it any true colour.
func (w *dxfWriter) colorTags(color sketch.Color, sign int) []any {
	tags := []any{codeColorIndex, sign * int(color.Index())}
	if rgb := color.OnPaper(); color.IsTrue() {
		tags, w.trueColors = append(tags, codeTrueColor, int(rgb.R)<<16|int(rgb.G)<<8|int(rgb.B)), true
	}
	return tags
}

func (w *dxfWriter) begin(kind, class string, pen dxfPen) {
	w.tags(0, kind, 5, w.handle(), 330, w.owner, 100, "AcDbEntity", 8, pen.layer)
	if pen.lineType != "" {
		w.tags(6, pen.lineType)
	}
	if pen.color != 0 {
		w.tags(w.colorTags(pen.color, 1)...)
	}
	if pen.hairline {
		w.tags(370, 0)
	}
	w.tags(100, class)
}

func (w *dxfWriter) geometry(s *sketch.Sketch, r sketch.Ref, diagnosis Color) {
	pen, c := w.penOf(s.Entity(r)), s.Curve(r)
	pen.color = cmp.Or(sketch.Color(diagnosis), pen.color)
	ellipse, isEllipse := c.(geom.Ellipse)
	spline, isSpline := c.(geom.Spline)
	switch arc, _ := geom.AsCircle(c); {
	case isEllipse:
		w.ellipse(ellipse, pen)
	case isSpline:
		w.spline(spline.NURBS(), c.Endless(), pen)
	case c == nil:
		w.begin("POINT", "AcDbPoint", pen)
		w.tags(10, s.At3(r))
	case geom.Straight(c):
		start, end := s.Ends3(r)
		w.begin("LINE", "AcDbLine", pen)
		w.tags(10, start, 11, end)
	case arc.Radius == 0: // DXF has no circle without a radius
		w.begin("POINT", "AcDbPoint", pen)
		w.tags(10, arc.Center)
	case c.Endless():
		w.begin("CIRCLE", "AcDbCircle", pen)
		w.tags(10, arc.Center, 40, arc.Radius)
	default:
		w.arc(arc, pen)
	}
}

func (w *dxfWriter) arc(a geom.Arc, pen dxfPen) {
	degrees := func(radians float64) float64 { return math.Mod(math.Mod(radians*180/math.Pi, 360)+360, 360) }
	from, to := degrees(a.From), degrees(a.From+a.Sweep)
	if a.Full() {
		to = from + 360
	}
	w.begin("ARC", "AcDbCircle", pen)
	w.tags(10, a.Center, 40, a.Radius, 100, "AcDbArc", 50, from, 51, to)
}
