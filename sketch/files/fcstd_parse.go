package files

import (
	"cmp"
	"errors"
	"fmt"
	"sync"

	"gonum.org/v1/gonum/num/quat"
	"gonum.org/v1/gonum/spatial/r3"
)

const (
	fcDocument   = "Document.xml"
	fcSketchType = "Sketcher::SketchObject"
)

// fcObject is an object of a FreeCAD document: a sketch, a solid, a spreadsheet.
type fcObject struct {
	name, kind, label string
	properties        map[string]*element
	shape             func() (*brep, error) // reads its shape file, once
}

type fcModel struct {
	byName, byLabel map[string]*fcObject
	sketches        []Choice
}

func parseFreeCAD(data []byte) (*fcModel, error) {
	zipped, err := openArchive(data)
	if err != nil {
		return nil, err
	}
	text, err := zipped.read(fcDocument)
	if errors.Is(err, errNoMember) {
		return nil, errors.New("this zip archive is not a FreeCAD document: it has no " + fcDocument)
	} else if err != nil {
		return nil, err
	}
	var root *element
	if text, err = unicodeText(text); err == nil {
		root, err = parseXML(text)
	}
	if err != nil {
		return nil, inDocument(err)
	}
	m, kinds := &fcModel{byName: map[string]*fcObject{}, byLabel: map[string]*fcObject{}}, map[string]string{}
	for _, e := range root.child("Objects").all("Object") {
		kinds[e.attr("name")] = e.attr("type")
	}
	for _, e := range root.child("ObjectData").all("Object") {
		o := &fcObject{name: e.attr("name"), kind: kinds[e.attr("name")], properties: map[string]*element{}}
		for _, property := range e.child("Properties").all("Property") {
			o.properties[property.attr("name")] = property
		}
		o.label = cmp.Or(o.properties["Label"].child("String").attr("value"), o.name)
		o.shape = sync.OnceValues(func() (*brep, error) {
			text, err := zipped.read(o.properties["Shape"].child("Part").attr("file"))
			if err != nil {
				return nil, err
			}
			return parseBrep(string(text))
		})
		if m.byName[o.name] == nil && (o.kind == fcSketchType || o.kind == fcSketchType+"Python") {
			m.sketches = append(m.sketches, Choice{o.name, o.label, len(o.geometry("Geometry"))})
		}
		m.byName[o.name], m.byLabel[o.label] = cmp.Or(m.byName[o.name], o), o
	}
	return m, nil
}

// inDocument says that an error's line is one of the archive's document.
func inDocument(err error) error {
	if placed, has := errors.AsType[*Error](err); has {
		return fmt.Errorf("%s, line %d: %w", fcDocument, placed.Line, placed.Cause)
	}
	return fmt.Errorf("%s: %w", fcDocument, err)
}

func (o *fcObject) geometry(property string) []*element {
	return o.properties[property].child("GeometryList").all("Geometry")
}

func (o *fcObject) constraints() []*element {
	return o.properties["Constraints"].child("ConstraintList").all("Constrain")
}

// fcNumbers reads attributes, and keeps the first fault.
type fcNumbers struct{ err error }

// number is zero for an attribute that is absent.
func (n *fcNumbers) number(e *element, name string) float64 {
	if e.attr(name) == "" {
		return 0
	}
	number, err := parseReal(e.attr(name), e.line)
	if err != nil && n.err == nil {
		n.err = e.fault("%s: %v", name, errors.Unwrap(err))
	}
	return number
}

func (n *fcNumbers) place(e *element, prefix string) r3.Vec {
	return r3.Vec{X: n.number(e, prefix+"X"), Y: n.number(e, prefix+"Y")}
}

func (n *fcNumbers) placement(o *fcObject) affine {
	e := o.properties["Placement"].child("PropertyPlacement")
	frame := turned(quat.Number{Imag: n.number(e, "Q0"), Jmag: n.number(e, "Q1"), Kmag: n.number(e, "Q2"), Real: n.number(e, "Q3")})
	frame.origin = r3.Vec{X: n.number(e, "Px"), Y: n.number(e, "Py"), Z: n.number(e, "Pz")}
	return frame
}
