package sketch

import (
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch/expr"
)

// Constraint is a relation, a dimension or an equation.
type Constraint struct {
	ID        ID
	Kind      Kind
	Reference bool    // a dimension that measures without constraining
	Flip      bool    // an angle is taken to the reverse of its last line
	On        []Ref   // shared between snapshots: replace it, never change it
	Value     Value   // of a dimension or an equation
	At        *r3.Vec // of a fix; left nil, it becomes the point's position
	Label     *r2.Vec // where the user put the label, from the dimension's anchor; nil for automatic
	Extra     *Extra
}

// Kind is the type of a constraint. Zero marks one that does not exist.
type Kind uint8

// The relations, then the dimensions, then Equation. docs/format.md defines each.
const (
	Coincident Kind = iota + 1
	Fix
	Horizontal
	Vertical
	On
	Midpoint
	Parallel
	Perpendicular
	Collinear
	Concentric
	Equal
	Tangent
	Symmetric
	EqualLength   // a line or arc is as long as an arc
	EqualAngle    // the angles from the first line to the second and from the third to the fourth, unsigned
	EqualDistance // a line's length, or a point's distance from a line, equals a point's distance from a line
	Length
	Distance // between two lines, from the middle of the second to the first
	DistanceX
	DistanceY
	Radius
	Diameter
	Angle
	ArcLength
	Gap        // from a circle's rim to a point, a line or another rim
	Ratio      // the first's length over the second's
	Difference // the first's length minus the second's
	Projection // from the first point to the second along the line, signed
	DistanceZ  // in space only
	Equation
)

type bound uint8

const (
	signed bound = iota
	notNegative
	positive
)

// kindInfo says what a kind applies to. Each word of plane and space is one
// form, a letter an operand: P point, L line or axis, S line with ends,
// C circle or arc, A arc, M line with ends or arc.
type kindInfo struct {
	name, noun   string
	plane, space string
	quantity     expr.Quantity
	bound        bound
}

var kinds = [...]kindInfo{
	Coincident:    {name: "coincident", noun: "coincidence", plane: "PP", space: "PP"},
	Fix:           {name: "fix", noun: "fixed point", plane: "P", space: "P"},
	Horizontal:    {name: "horizontal", noun: "horizontal", plane: "L PP"},
	Vertical:      {name: "vertical", noun: "vertical", plane: "L PP"},
	On:            {name: "on", noun: "contact", plane: "PL PC", space: "PL"},
	Midpoint:      {name: "midpoint", noun: "midpoint", plane: "PS PPP", space: "PS PPP"},
	Parallel:      {name: "parallel", noun: "parallel", plane: "LL", space: "LL"},
	Perpendicular: {name: "perpendicular", noun: "right angle", plane: "LL", space: "LL"},
	Collinear:     {name: "collinear", noun: "alignment", plane: "LL"},
	Concentric:    {name: "concentric", noun: "shared centre", plane: "CC"},
	Equal:         {name: "equal", noun: "equality", plane: "SS CC", space: "SS"},
	Tangent:       {name: "tangent", noun: "tangency", plane: "LC CC"},
	Symmetric:     {name: "symmetric", noun: "symmetry", plane: "PPL"},
	EqualLength:   {name: "equal_length", noun: "equal length", plane: "MA"},
	EqualAngle:    {name: "equal_angle", noun: "equal angle", plane: "LLLL"},
	EqualDistance: {name: "equal_distance", noun: "equal distance", plane: "SPL PLPL"},
	Length:        {"length", "length", "S", "S", expr.Length, positive},
	Distance:      {"distance", "distance", "PP PL LL", "PP PL", expr.Length, notNegative},
	DistanceX:     {"distance_x", "horizontal distance", "PP", "PP", expr.Length, signed},
	DistanceY:     {"distance_y", "vertical distance", "PP", "PP", expr.Length, signed},
	Radius:        {"radius", "radius", "C", "", expr.Length, positive},
	Diameter:      {"diameter", "diameter", "C", "", expr.Length, positive},
	Angle:         {"angle", "angle", "LL", "LL", expr.Angle, signed},
	ArcLength:     {"arc_length", "arc length", "A", "", expr.Length, positive},
	Gap:           {"gap", "gap", "PC LC CC", "", expr.Length, notNegative},
	Ratio:         {"ratio", "ratio", "MM", "", expr.Ratio, positive},
	Difference:    {"difference", "difference", "MM", "", expr.Length, signed},
	Projection:    {"projection", "projected distance", "PPL", "", expr.Length, signed},
	DistanceZ:     {"distance_z", "distance in Z", "", "PP", expr.Length, signed},
	Equation:      {name: "equation", noun: "equation"},
}

// Kinds lists every kind.
func Kinds() []Kind {
	all := make([]Kind, len(kinds)-1)
	for i := range all {
		all[i] = Kind(i + 1)
	}
	return all
}

// KindNamed returns the kind with that name in a file, or zero.
func KindNamed(name string) Kind {
	return Kind(max(0, slices.IndexFunc(kinds[:], func(k kindInfo) bool { return k.name == name })))
}

// String is the kind's name in a file.
func (k Kind) String() string { return kinds[k].name }

// Noun is what a sentence calls a constraint of this kind: "right angle".
func (k Kind) Noun() string { return kinds[k].noun }

// Quantity is what a dimension measures; [expr.Any] for other kinds.
func (k Kind) Quantity() expr.Quantity { return kinds[k].quantity }

// IsDimension reports whether the kind measures something and carries a value.
func (k Kind) IsDimension() bool { return kinds[k].quantity != expr.Any }

// IsRelation reports whether the kind is neither a dimension nor an equation.
func (k Kind) IsRelation() bool { return k != 0 && k != Equation && !k.IsDimension() }

func (s *Sketch) forms(k Kind) string {
	if s.space == 3 {
		return kinds[k].space
	}
	return kinds[k].plane
}

func (s *Sketch) matches(letter byte, r Ref) bool {
	switch shape := s.Shape(r); letter {
	case 'P':
		return shape == Point
	case 'L':
		return shape == Line
	case 'S':
		return shape == Line && !r.BuiltIn()
	case 'C':
		return shape.Round()
	case 'M':
		return shape == Arc || s.matches('S', r)
	default:
		return shape == Arc
	}
}

// Fit reports whether a kind applies to these entities, and returns them in the
// order that it takes. Entities of one shape keep their order.
func (s *Sketch) Fit(k Kind, on []Ref) ([]Ref, bool) {
	if k == Equation {
		return nil, len(on) == 0
	}
	for form := range strings.FieldsSeq(s.forms(k)) {
		if len(form) != len(on) {
			continue
		}
		var ordered [4]Ref
		taken, found := 0, 0
		for slot := range len(form) {
			for i, r := range on {
				if taken&(1<<i) == 0 && s.matches(form[slot], r) {
					ordered[slot], taken, found = r, taken|1<<i, found+1
					break
				}
			}
		}
		if found == len(on) {
			return slices.Clone(ordered[:found]), true
		}
	}
	if k == EqualLength && len(on) == 2 && s.Shape(on[0]) == Arc && s.matches('S', on[1]) {
		return []Ref{on[1], on[0]}, true
	}
	return nil, false
}

// Operands says in words what a kind applies to: "a line, or a point and a point".
func (s *Sketch) Operands(k Kind) string {
	words := map[rune]string{'P': "a point", 'L': "a line", 'S': "a line with ends", 'C': "a circle or arc", 'A': "an arc", 'M': "a line or arc"}
	var forms []string
	for form := range strings.FieldsSeq(s.forms(k)) {
		var operands []string
		for _, letter := range form {
			operands = append(operands, words[letter])
		}
		forms = append(forms, strings.Join(operands, " and "))
	}
	if forms == nil {
		return "nothing"
	}
	return strings.Join(forms, ", or ")
}

// Describe names a constraint by its kind and operands: "length of AB", "parallel AB, CD".
func (s *Sketch) Describe(c Constraint) string {
	ids := make([]string, len(c.On))
	for i, r := range c.On {
		ids[i] = string(s.Entity(r).ID)
	}
	switch {
	case c.Kind == Equation:
		return c.Value.String()
	case c.Kind == On:
		return ids[0] + " on " + ids[1]
	case s.space == 3 && (c.Kind == DistanceX || c.Kind == DistanceY || c.Kind == DistanceZ):
		return strings.TrimPrefix(c.Kind.String(), "distance_") + " from " + ids[0] + " to " + ids[1]
	case c.Kind.IsDimension() && len(ids) == 1:
		return c.Kind.Noun() + " of " + ids[0]
	case c.Kind.IsDimension():
		return c.Kind.Noun() + " " + strings.Join(ids, " to ")
	}
	return strings.ReplaceAll(c.Kind.String(), "_", " ") + " " + strings.Join(ids, ", ")
}

// Signed reports whether a dimension's value may be negative.
func (k Kind) Signed() bool { return k.IsDimension() && kinds[k].bound == signed }
