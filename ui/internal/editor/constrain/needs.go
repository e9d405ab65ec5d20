package constrain

import (
	"strings"

	"strut/sketch"
)

// Need is what a command wants picked.
type Need struct {
	// forms has a word for each least choice, a letter an entity: P point, L line, C circle, A arc.
	forms string
	Words string
}

var needs = map[sketch.Kind]Need{
	0:                    {"PP PL PC PA LL LC LA CC CA AA", "a line, a circle, an arc or a point"},
	sketch.Horizontal:    {"L PP", "a line or two points"},
	sketch.Vertical:      {"L PP", "a line or two points"},
	sketch.Coincident:    {"PP PL PC PA", "two points, or a point and a curve"},
	sketch.On:            {"PL PC PA", "a point and a curve"},
	sketch.Fix:           {"P L", "a point or a line"},
	sketch.Midpoint:      {"PL PPP", "a point and a line, or three points"},
	sketch.Parallel:      {"LL", "two lines"},
	sketch.Perpendicular: {"LL", "two lines"},
	sketch.Collinear:     {"LL", "two lines"},
	sketch.Concentric:    {"CC CA AA", "two circles or arcs"},
	sketch.Equal:         {"LL CC CA AA LA", "two lines, or two circles or arcs"},
	sketch.Tangent:       {"LC LA CC CA AA", "a circle or arc, and another curve"},
	sketch.Symmetric:     {"PPL LLL CCL CAL AAL", "two points, lines or circles, and the mirror line"},
	sketch.EqualAngle:    {"LLLL", "two pairs of lines"},
	sketch.DistanceX:     {"L PP", "a line or two points"},
	sketch.DistanceY:     {"L PP", "a line or two points"},
	sketch.DistanceZ:     {"L PP", "a bar or two joints of a space frame"},
	sketch.Radius:        {"C A", "a circle or an arc"},
	sketch.Diameter:      {"C A", "a circle or an arc"},
	sketch.Angle:         {"LL", "two lines"},
	sketch.ArcLength:     {"A", "an arc"},
	sketch.Gap:           {"PC PA LC LA CC CA AA", "a circle or arc, and a point or another curve"},
}

// Needs returns what a kind wants picked; kind zero is any dimension.
func Needs(kind sketch.Kind) Need { return needs[kind] }

// Awaits reports whether picking more entities could meet the need.
func (n Need) Awaits(s *sketch.Sketch, refs []sketch.Ref) bool {
	for form := range strings.FieldsSeq(n.forms) {
		left := form
		for _, r := range refs[:min(len(refs), len(form))] {
			left = strings.Replace(left, strings.ToUpper(s.Shape(r).String()[:1]), "", 1)
		}
		if left != "" && len(left) == len(form)-len(refs) {
			return true
		}
	}
	return false
}
