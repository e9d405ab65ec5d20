package files

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"strut/sketch"
)

const (
	byBlock        = "BYBLOCK"
	byLayer        = "BYLAYER"
	continuous     = "Continuous"
	colorByBlock   = sketch.Color(-1)
	layerFrozen    = 1
	layerLocked    = 4
	codeTrueColor  = 420
	codeColorIndex = 62
)

// dxfLook is an entity's layer, colour and line type, with names still in the file's code page. Zero is by layer.
type dxfLook struct {
	layer, lineType string
	color           sketch.Color
}

type dxfTables struct {
	layers     []sketch.Layer
	layerNamed map[string]int // by upper-case name
	lineTypes  []sketch.LineType
	dashScale  float64
}

// looseNumber is zero for a faulty one: no drawing is refused for its colours.
func looseNumber(tag dxfTag) float64 {
	number, _ := parseReal(tag.value, tag.line)
	return number
}

// readLook reports whether a group is one of a look.
func (l *dxfLook) readLook(tag dxfTag) bool {
	switch tag.code {
	case 8:
		l.layer = tag.value
	case 6:
		if !strings.EqualFold(tag.value, byLayer) {
			l.lineType = tag.value
		}
	case codeTrueColor:
		rgb := int64(looseNumber(tag))
		l.color = sketch.RGB(uint8(rgb>>16), uint8(rgb>>8), uint8(rgb))
	case codeColorIndex:
		if index := math.Abs(looseNumber(tag)); index == 0 && l.color == 0 {
			l.color = colorByBlock
		} else if index < 256 && l.color == 0 {
			l.color = sketch.Color(index)
		}
	default:
		return false
	}
	return true
}

func (p *dxfParser) tableRecord(kind string) {
	var look dxfLook
	var layer sketch.Layer
	var pattern []float64
	for _, tag := range p.tags {
		switch look.readLook(tag); tag.code {
		case 2:
			layer.Name = p.charset.decode(tag.value)
		case codeColorIndex:
			layer.Off = looseNumber(tag) < 0
		case 70:
			flags := int64(looseNumber(tag))
			layer.Frozen, layer.Locked = flags&layerFrozen != 0, flags&layerLocked != 0
		case 290:
			layer.NoPlot = looseNumber(tag) == 0
		case 49:
			pattern = append(pattern, looseNumber(tag))
		}
	}
	if kind == "LTYPE" && pattern != nil {
		p.lineTypes = append(p.lineTypes, sketch.LineType{Name: layer.Name, Pattern: pattern})
	} else if kind == "LAYER" && layer.Name != "" {
		if look.color > 0 && look.color != sketch.Ink {
			layer.Color = look.color
		}
		if !strings.EqualFold(look.lineType, continuous) {
			layer.LineType = p.charset.decode(look.lineType)
		}
		p.layerNamed[strings.ToUpper(layer.Name)], p.layers = len(p.layers), append(p.layers, layer)
	}
}

// within completes a look from that of the insert: its layer for layer 0, and whatever is by block.
func (l dxfLook) within(insert dxfLook) dxfLook {
	if l.layer == "" || l.layer == defaultLayer {
		l.layer = insert.layer
	}
	if l.color == colorByBlock {
		l.color = insert.color
	}
	if strings.EqualFold(l.lineType, byBlock) {
		l.lineType = insert.lineType
	}
	return l
}

// ofInsert completes an insert's look from its own layer, which need not be that of its content.
func (m *dxfImport) ofInsert(l dxfLook) dxfLook {
	if i, listed := m.layerNamed[strings.ToUpper(m.name(l.layer))]; listed {
		l.color, l.lineType = cmp.Or(l.color, m.layers[i].Color), cmp.Or(l.lineType, m.layers[i].LineType)
	}
	return l
}

func (m *dxfImport) name(encoded string) string {
	if _, known := m.names[encoded]; !known {
		m.names[encoded] = m.charset.decode(encoded)
	}
	return m.names[encoded]
}

func (m *dxfImport) useLook(l dxfLook) {
	style := sketch.Style{Layer: m.name(l.layer), Color: l.color, LineType: m.name(l.lineType)}
	i, listed := m.layerNamed[strings.ToUpper(style.Layer)]
	if strings.EqualFold(style.LineType, continuous) && (!listed || m.layers[i].LineType == "") {
		style.LineType = ""
	}
	construction := strings.EqualFold(style.Layer, constructionLayer)
	if construction || style.Layer == defaultLayer && (!listed || m.layers[i] == sketch.Layer{Name: defaultLayer}) {
		style.Layer = ""
	}
	m.use(style, construction)
}

// keepTables gives the sketch the layers that have a state, and the line types that are used.
func (m *dxfImport) keepTables(factor float64) {
	used := map[string]bool{}
	for style := range m.extras {
		used[strings.ToUpper(style.LineType)], used["layer "+strings.ToUpper(cmp.Or(style.Layer, sketch.DefaultLayer))] = true, true
	}
	layers := slices.DeleteFunc(slices.Clone(m.layers), func(l sketch.Layer) bool {
		own := slices.Contains([]string{constructionLayer, dimensionLayer, sheetLayer, "DEFPOINTS"}, strings.ToUpper(l.Name))
		return l == sketch.Layer{Name: l.Name} || own && !used["layer "+strings.ToUpper(l.Name)]
	})
	for _, l := range layers {
		used[strings.ToUpper(l.LineType)] = true
	}
	var types []sketch.LineType
	for _, t := range m.lineTypes {
		if used[strings.ToUpper(t.Name)] {
			types = append(types, t.Scaled(factor*m.dashScale))
		}
	}
	m.draft.SetLayers(layers)
	m.draft.SetLineTypes(types)
}
