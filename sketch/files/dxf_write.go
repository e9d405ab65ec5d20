package files

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch"
	"strut/sketch/geom"
)

const (
	geometryLayer  = "GEOMETRY"
	dimensionLayer = "DIMENSIONS"
	sheetLayer     = "SHEET"
	// annotationMark tags the strokes of dimensions, so that they are not read back as geometry.
	annotationMark = "STRUT_DIMENSION"
)

// Color is an index in DXF's palette.
type Color int

// The colours of a diagnosis. Plain takes the colour of the layer.
const (
	Plain Color = 0
	Red   Color = 1
	Blue  Color = 5
	Amber Color = 40
)

// Markup is what a DXF file shows besides the geometry, in the sketch's coordinates.
type Markup struct {
	Colors     map[sketch.Ref]Color
	Lines      [][2]r2.Vec
	Arcs       []MarkupArc
	Arrowheads [][3]r2.Vec
	Texts      []MarkupText
}

// MarkupArc runs counter-clockwise, in radians.
type MarkupArc struct {
	Center              r2.Vec
	Radius, From, Sweep float64
}

// MarkupText is a line of text, placed by its middle and turned by an angle in radians.
type MarkupText struct {
	Text          string
	Center        r2.Vec
	Height, Angle float64
}

type dxfWriter struct {
	bytes.Buffer
	handles int
	layers  []string
	byName  map[string]string // layers by their upper-case name
	byExtra map[*sketch.Extra]string
}

// EncodeDXF returns the sketch as an ASCII DXF file with true curves and its unit.
// Curves go on the layer they were imported from, or else on GEOMETRY;
// construction geometry goes on CONSTRUCTION and the markup on DIMENSIONS.
func EncodeDXF(s *sketch.Sketch, markup Markup) []byte {
	entities := dxfWriter{handles: firstFreeHandle, byName: map[string]string{}, byExtra: map[*sketch.Extra]string{}}
	entities.layer(defaultLayer)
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
	entities.markup(markup)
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

// layer declares a layer and returns its name as DXF allows it.
func (w *dxfWriter) layer(name string) string {
	name = strings.Map(func(c rune) rune {
		if unicode.IsControl(c) || strings.ContainsRune("<>/\\\":;?*|=,`", c) {
			return '_'
		}
		return c
	}, fmt.Sprintf("%.255s", name))
	key := strings.ToUpper(name)
	if w.byName[key] == "" {
		w.byName[key], w.layers = name, append(w.layers, name)
	}
	return w.byName[key]
}

func (w *dxfWriter) layerOf(e sketch.Entity) string {
	if e.Construction {
		return w.layer(constructionLayer)
	}
	if w.byExtra[e.Extra] == "" {
		name := geometryLayer
		for _, f := range fieldsOf(e.Extra) {
			var kept string
			if f.Name == "layer" && json.Unmarshal([]byte(f.JSON), &kept) == nil && strings.TrimSpace(kept) != "" {
				name = strings.TrimSpace(kept)
			}
		}
		w.byExtra[e.Extra] = w.layer(name)
	}
	return w.byExtra[e.Extra]
}

func (w *dxfWriter) begin(kind, class, layer string, color Color) {
	w.tags(0, kind, 5, w.handle(), 330, modelSpaceHandle, 100, "AcDbEntity", 8, layer)
	if color != Plain {
		w.tags(62, color)
	}
	w.tags(100, class)
}

func (w *dxfWriter) geometry(s *sketch.Sketch, r sketch.Ref, color Color) {
	layer, c := w.layerOf(s.Entity(r)), s.Curve(r)
	ellipse, isEllipse := c.(geom.Ellipse)
	spline, isSpline := c.(geom.Spline)
	switch arc, _ := geom.AsCircle(c); {
	case isEllipse:
		w.ellipse(ellipse, layer, color)
	case isSpline:
		w.spline(spline.NURBS(), c.Endless(), layer, color)
	case c == nil:
		w.begin("POINT", "AcDbPoint", layer, color)
		w.tags(10, s.At3(r))
	case geom.Straight(c):
		start, end := s.Ends3(r)
		w.begin("LINE", "AcDbLine", layer, color)
		w.tags(10, start, 11, end)
	case arc.Radius == 0: // DXF has no circle without a radius
		w.begin("POINT", "AcDbPoint", layer, color)
		w.tags(10, arc.Center)
	case c.Endless():
		w.begin("CIRCLE", "AcDbCircle", layer, color)
		w.tags(10, arc.Center, 40, arc.Radius)
	default:
		w.arc(arc, layer, color)
	}
}

func (w *dxfWriter) arc(a geom.Arc, layer string, color Color) {
	degrees := func(radians float64) float64 { return math.Mod(math.Mod(radians*180/math.Pi, 360)+360, 360) }
	from, to := degrees(a.From), degrees(a.From+a.Sweep)
	if a.Full() {
		to = from + 360
	}
	w.begin("ARC", "AcDbCircle", layer, color)
	w.tags(10, a.Center, 40, a.Radius, 100, "AcDbArc", 50, from, 51, to)
}

// textEscapes keeps a text from being read as DXF's control sequences.
var textEscapes = strings.NewReplacer("^", "^ ", "%%", "%%%%%%", `\U+`, `\U+005CU+`, `\M+`, `\U+005CM+`)

func (w *dxfWriter) markup(m Markup) {
	for _, line := range m.Lines {
		w.begin("LINE", "AcDbLine", w.layer(dimensionLayer), Plain)
		w.tags(10, line[0], 11, line[1], 1001, annotationMark, 1070, 1)
	}
	for _, a := range m.Arcs {
		w.arc(geom.Arc(a), w.layer(dimensionLayer), Plain)
		w.tags(1001, annotationMark, 1070, 1)
	}
	for _, corners := range m.Arrowheads {
		w.begin("SOLID", "AcDbTrace", w.layer(dimensionLayer), Plain)
		w.tags(10, corners[0], 11, corners[1], 12, corners[2], 13, corners[2], 1001, annotationMark, 1070, 1)
	}
	for _, t := range m.Texts {
		text := textEscapes.Replace(strings.Join(strings.FieldsFunc(fmt.Sprintf("%.250s", t.Text), unicode.IsControl), " "))
		w.begin("TEXT", "AcDbText", w.layer(dimensionLayer), Plain)
		w.tags(10, t.Center, 40, t.Height, 1, text, 50, t.Angle*180/math.Pi, 72, 1, 11, t.Center, 100, "AcDbText", 73, 2, 1001, annotationMark, 1070, 1)
	}
}
