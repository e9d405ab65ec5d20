package sketch

import (
	"cmp"
	"encoding/json"
	"slices"
	"strings"
)

// What a drawing program keeps besides geometry has no bearing on solving. It lies in fields of an [Extra],
// which every version of Strut writes back, and one that does not read as described counts as absent.
const (
	layerField     = "layer"
	colorField     = "color"
	lineTypeField  = "line_type"
	layersField    = "layers"
	lineTypesField = "line_types"
	externalField  = "external"
)

// DefaultLayer holds what names no layer.
const DefaultLayer = "GEOMETRY"

// Style is how an entity is drawn. What it leaves zero is taken from its layer.
type Style struct {
	Layer    string
	Color    Color
	LineType string
}

// Layer is the state of one. Names match in any case.
type Layer struct {
	Name     string `json:"name"`
	Color    Color  `json:"color,omitempty"`
	LineType string `json:"line_type,omitempty"`
	Off      bool   `json:"off,omitempty"`
	Frozen   bool   `json:"frozen,omitempty"`
	Locked   bool   `json:"locked,omitempty"`
	NoPlot   bool   `json:"no_plot,omitempty"`
}

// Hidden reports whether the layer is off or frozen.
func (l Layer) Hidden() bool { return l.Off || l.Frozen }

// LineType is a pattern of dashes (positive), gaps (negative) and dots (zero), in the sketch's unit.
type LineType struct {
	Name    string    `json:"name"`
	Pattern []float64 `json:"pattern,omitempty"`
}

// Scaled returns the line type with its lengths multiplied.
func (t LineType) Scaled(factor float64) LineType {
	scaled := LineType{Name: t.Name}
	for _, length := range t.Pattern {
		scaled.Pattern = append(scaled.Pattern, length*factor)
	}
	return scaled
}

func field[T any](e *Extra, name string) (value T) {
	if e == nil {
		return value
	}
	for _, f := range e.Fields {
		if f.Name == name && json.Unmarshal([]byte(f.JSON), &value) != nil {
			return *new(T)
		}
	}
	return value
}

// withField returns a copy in which a field has a value, or is absent if that is empty.
func withField[T any](e *Extra, name string, value T, empty bool) *Extra {
	var fields []Field
	if e != nil {
		fields = slices.DeleteFunc(slices.Clone(e.Fields), func(f Field) bool { return f.Name == name })
	}
	if !empty {
		text, _ := json.Marshal(value) // these types always encode
		fields = append(fields, Field{name, string(text)})
	}
	if len(fields) == 0 {
		return nil
	}
	return &Extra{fields}
}

// Style returns the one among an entity's fields.
func (e *Extra) Style() Style {
	return Style{strings.TrimSpace(field[string](e, layerField)), field[Color](e, colorField), field[string](e, lineTypeField)}
}

// WithStyle returns an entity's fields with another style.
func (e *Extra) WithStyle(s Style) *Extra {
	e = withField(e, layerField, s.Layer, s.Layer == "")
	return withField(withField(e, colorField, s.Color, s.Color == 0), lineTypeField, s.LineType, s.LineType == "")
}

// Extra returns the fields of an entity that has this style and nothing more.
func (s Style) Extra() *Extra { return (*Extra)(nil).WithStyle(s) }

// Layers lists those that have a state. Others exist by being named in a [Style].
func (s *Sketch) Layers() []Layer { return field[[]Layer](s.extra, layersField) }

// SetLayers replaces that list.
func (d *Draft) SetLayers(layers []Layer) {
	d.extra = withField(d.extra, layersField, layers, len(layers) == 0)
}

// LineTypes lists the patterns that styles and layers may name.
func (s *Sketch) LineTypes() []LineType { return field[[]LineType](s.extra, lineTypesField) }

// SetLineTypes replaces that list.
func (d *Draft) SetLineTypes(types []LineType) {
	d.extra = withField(d.extra, lineTypesField, types, len(types) == 0)
}

// External reports whether the constraint holds geometry that belongs to another part of a model. No repair changes it.
func (c Constraint) External() bool { return field[bool](c.Extra, externalField) }

// FixExternal holds a point or curve as [Constraint.External] geometry.
func (d *Draft) FixExternal(r Ref) Key {
	return d.Constrain(Constraint{ID: d.FreshID("external", d.ConstraintCount()+1), Kind: Fix, On: []Ref{r}, Extra: withField(nil, externalField, true, false)})
}

// Look is an entity's style, completed from its layer.
type Look struct {
	Layer  Layer
	Color  Color // zero if neither has one
	Dashed bool
}

// Looks finds those of a sketch's entities. It is not safe for concurrent use.
type Looks struct {
	layers map[string]Layer
	dashed map[string]bool
	known  map[[3]string]Look // by the text of its fields
}

// Looks returns a finder for this snapshot.
func (s *Sketch) Looks() *Looks {
	l := &Looks{map[string]Layer{}, map[string]bool{}, map[[3]string]Look{}}
	for _, layer := range s.Layers() {
		l.layers[strings.ToUpper(layer.Name)] = layer
	}
	for _, t := range s.LineTypes() {
		l.dashed[strings.ToUpper(t.Name)] = len(t.Pattern) > 1
	}
	return l
}

// Of returns an entity's look.
func (l *Looks) Of(e Entity) Look {
	var texts [3]string
	if e.Extra != nil {
		for _, f := range e.Extra.Fields {
			if i := slices.Index([]string{layerField, colorField, lineTypeField}, f.Name); i >= 0 {
				texts[i] = f.JSON
			}
		}
	}
	look, known := l.known[texts]
	if known {
		return look
	}
	style := e.Extra.Style()
	name := cmp.Or(style.Layer, DefaultLayer)
	layer, listed := l.layers[strings.ToUpper(name)]
	if !listed {
		layer = Layer{Name: name}
		l.layers[strings.ToUpper(name)] = layer
	}
	look = Look{layer, cmp.Or(style.Color, layer.Color), l.dashed[strings.ToUpper(cmp.Or(style.LineType, layer.LineType))]}
	l.known[texts] = look
	return look
}

// Hidden marks, by Ref, what lies on hidden layers, and the points that nothing else uses. It is nil if no layer is hidden.
func (s *Sketch) Hidden() []bool {
	if !slices.ContainsFunc(s.Layers(), Layer.Hidden) {
		return nil
	}
	looks, hidden, used := s.Looks(), make([]bool, s.RefLimit()), make([]bool, s.RefLimit())
	for r, e := range s.Entities() {
		if e.Shape == Variable || used[r] {
			continue
		}
		hidden[r] = looks.Of(e).Layer.Hidden()
		for p := range e.Points() {
			hidden[p], used[p] = !p.BuiltIn() && hidden[r] && (hidden[p] || !used[p]), true
		}
	}
	return hidden
}

// Shown returns the sketch without what is [Sketch.Hidden]. All else keeps its Ref and Key.
func (s *Sketch) Shown() *Sketch {
	var gone []Ref
	for r, hidden := range s.Hidden() {
		if hidden {
			gone = append(gone, Ref(r))
		}
	}
	if gone == nil {
		return s
	}
	d := s.Edit()
	d.Remove(gone...)
	return &d.Sketch
}

// UsedLayers lists the layers that hold a curve or a lone point, with their counts, in the order of their first.
func (s *Sketch) UsedLayers() (layers []Layer, counts []int) {
	looks, places, used := s.Looks(), map[string]int{}, make([]bool, s.RefLimit())
	for _, e := range s.Entities() {
		for p := range e.Points() {
			used[p] = true
		}
	}
	for r, e := range s.Entities() {
		if layer := looks.Of(e).Layer; !used[r] && e.Shape != Variable {
			if _, listed := places[layer.Name]; !listed {
				places[layer.Name], layers, counts = len(layers), append(layers, layer), append(counts, 0)
			}
			counts[places[layer.Name]]++
		}
	}
	return layers, counts
}

// SetLayer replaces the state of one layer.
func (d *Draft) SetLayer(layer Layer) {
	layers := d.Layers()
	if i := slices.IndexFunc(layers, func(l Layer) bool { return strings.EqualFold(l.Name, layer.Name) }); i >= 0 {
		layers = slices.Replace(layers, i, i+1, layer)
	} else {
		layers = append(layers, layer)
	}
	d.SetLayers(layers)
}
