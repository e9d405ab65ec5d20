package files

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch"
	"strut/sketch/geom"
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
	Dimensions []MarkupDimension
	Traces     [][]r3.Vec
	Sheet      *Markup // a frame and a title block
}

// DimensionKind says what a [MarkupDimension] measures.
type DimensionKind int

// The kinds.
const (
	Linear    DimensionKind = iota + 1 // From to To along the Angle, on a line that goes Through a point
	Radial                             // From the centre To the rim
	Diametric                          // From rim To rim
	Angular                            // about the Vertex, counter-clockwise, on an arc that goes Through a point
)

// MarkupDimension is one that other programs can edit. Its Strokes are what they show until they do.
type MarkupDimension struct {
	Kind                      DimensionKind
	From, To, Through, Vertex r2.Vec
	Angle, Value              float64 // angles are in radians
	Strokes                   Markup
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

// textEscapes keeps a text from being read as DXF's control sequences, and paragraphEscapes from those of a dimension.
var (
	textEscapes      = strings.NewReplacer("^", "^ ", "%%", "%%%%%%", `\U+`, `\U+005CU+`, `\M+`, `\U+005CM+`)
	paragraphEscapes = strings.NewReplacer("^", "^ ", "%%", "%%%%%%", `\`, `\\`, "{", `\{`, "}", `\}`, "<>", "< >")
)

func oneLine(text string) string {
	return strings.Join(strings.FieldsFunc(fmt.Sprintf("%.250s", text), unicode.IsControl), " ")
}

func (w *dxfWriter) markup(m Markup, layer string) {
	pen := func() dxfPen { return dxfPen{layer: w.layer(layer)} }
	for _, line := range m.Lines {
		w.begin("LINE", "AcDbLine", pen())
		w.tags(10, line[0], 11, line[1], 1001, annotationMark, 1070, 1)
	}
	for _, a := range m.Arcs {
		w.arc(geom.Arc(a), pen())
		w.tags(1001, annotationMark, 1070, 1)
	}
	for _, corners := range m.Arrowheads {
		w.begin("SOLID", "AcDbTrace", pen())
		w.tags(10, corners[0], 11, corners[1], 12, corners[2], 13, corners[2], 1001, annotationMark, 1070, 1)
	}
	for _, t := range m.Texts {
		w.begin("TEXT", "AcDbText", pen())
		w.tags(10, t.Center, 40, t.Height, 1, textEscapes.Replace(oneLine(t.Text)), 50, t.Angle*180/math.Pi, 72, 1, 11, t.Center, 100, "AcDbText", 73, 2, 1001, annotationMark, 1070, 1)
	}
	for _, d := range m.Dimensions {
		w.dimension(d, pen())
	}
	for _, trace := range m.Traces {
		w.trace(trace)
	}
	if m.Sheet != nil {
		w.markup(*m.Sheet, sheetLayer)
	}
}

// trace writes the path of a point: as one polyline, or in space as lines.
func (w *dxfWriter) trace(path []r3.Vec) {
	pen := dxfPen{layer: w.layer(traceLayer)}
	if slices.ContainsFunc(path, func(p r3.Vec) bool { return p.Z != 0 }) {
		for i, to := range path[1:] {
			w.begin("LINE", "AcDbLine", pen)
			w.tags(10, path[i], 11, to, 1001, annotationMark, 1070, 1)
		}
		return
	} else if len(path) < 2 {
		return
	}
	flat := Polyline{Closed: path[0] == path[len(path)-1]}
	if flat.Closed {
		path = path[:len(path)-1]
	}
	for _, p := range path {
		flat.Vertices = append(flat.Vertices, Vertex{At: geom.Flat(p)})
	}
	w.polyline(flat, pen)
	w.tags(1001, annotationMark, 1070, 1)
}

// dxfDimensionBlock is the strokes of a dimension.
type dxfDimensionBlock struct {
	name, handle string
	strokes      Markup
}

var plainValue = regexp.MustCompile(`^[RØ]?[\d.]+°?$`)

func (w *dxfWriter) dimension(d MarkupDimension, pen dxfPen) {
	const ownBlock, placedText, centred = 32, 128, 5
	block := dxfDimensionBlock{fmt.Sprint("*D", len(w.blocks)+1), w.handle(), d.Strokes}
	w.blocks = append(w.blocks, block)
	var label MarkupText
	if len(d.Strokes.Texts) > 0 {
		label, w.textHeight = d.Strokes.Texts[0], d.Strokes.Texts[0].Height
	}
	if plainValue.MatchString(label.Text) {
		label.Text = "" // the reader writes what it measures
	}
	head := func(kind int, at r2.Vec) {
		w.begin("DIMENSION", "AcDbDimension", pen)
		w.tags(2, block.name, 10, at, 11, label.Center, 70, kind|ownBlock|placedText, 71, centred, 42, d.Value, 1, paragraphEscapes.Replace(oneLine(label.Text)), 3, "Standard")
	}
	switch d.Kind {
	case Linear:
		head(0, d.Through)
		w.tags(100, "AcDbAlignedDimension", 13, d.From, 14, d.To, 50, d.Angle/geom.Degree, 100, "AcDbRotatedDimension")
	case Diametric:
		head(3, d.From)
		w.tags(100, "AcDbDiametricDimension", 15, d.To, 40, 0.0)
	case Radial:
		head(4, d.From)
		w.tags(100, "AcDbRadialDimension", 15, d.To, 40, 0.0)
	default:
		head(5, d.Through)
		w.tags(100, "AcDb3PointAngularDimension", 13, d.From, 14, d.To, 15, d.Vertex)
	}
}
