package words

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"strut/sketch"
	"strut/sketch/expr"
	"strut/sketch/geom"
)

// Tidy drops what is only the rounding of a solve.
func Tidy(value float64) float64 {
	const noise = 1e-6
	if math.Abs(value) < noise {
		return 0
	}
	return value
}

// Amount writes a value of a dimension with its unit.
func (n *Names) Amount(c sketch.Constraint, value float64) string {
	return n.Unit().Format(Tidy(value), c.Kind.Quantity())
}

// Rule names a constraint: "the 42.3 mm width", "the Ø3.2 hole", "the tangency of the top edge and the arc".
// A dimension names its operands only if the user has named them, or another would read the same.
func (n *Names) Rule(c sketch.Constraint) string {
	if !c.Kind.IsDimension() {
		return n.relation(c)
	} else if c.ID != "" && !Automatic(c.ID) {
		return string(c.ID)
	}
	if n.alike == nil {
		n.alike = map[string]int{}
		for _, other := range n.Constraints() {
			if other.Kind.IsDimension() {
				n.alike[n.dimension(other)]++
			}
		}
	}
	switch short := n.dimension(c); {
	case n.alike[short] <= 1 && slices.ContainsFunc(c.On, func(r sketch.Ref) bool { return r.BuiltIn() || Automatic(n.Entity(r).ID) }):
		return short
	case c.Kind == sketch.Radius || c.Kind == sketch.Diameter:
		return fmt.Sprintf("the %s of %s", c.Kind.Spell(n.value(c)), n.Thing(c.On[0]))
	default:
		return short + " " + n.Where(c)
	}
}

func (n *Names) value(c sketch.Constraint) float64 {
	if c.Reference {
		return Tidy(math.Abs(n.Measure(c)))
	}
	return Tidy(math.Abs(n.Target(c)))
}

func (n *Names) dimension(c sketch.Constraint) string {
	if c.Kind == sketch.Radius || c.Kind == sketch.Diameter {
		if n.nouns == nil {
			n.findRoles()
		}
		return "the " + c.Kind.Spell(n.value(c)) + " " + n.nouns[c.On[0]]
	}
	return "the " + n.Amount(c, n.value(c)) + " " + n.Measures(c)
}

// Measures says what a dimension is: a length that lies level is a width.
func (n *Names) Measures(c sketch.Constraint) string {
	if between := c.Kind == sketch.Distance && n.Shape(c.On[1]) == sketch.Point; (between || c.Kind == sketch.Length) && n.Space() == 2 {
		span := geom.Join(n.At(c.On[0]), n.At(c.On[len(c.On)-1]))
		if !between {
			span = geom.Join(n.Ends(c.On[0]))
		}
		switch way := span.Direction(); {
		case math.Abs(way.Y) < geom.Coincidence:
			return "width"
		case math.Abs(way.X) < geom.Coincidence:
			return "height"
		}
	}
	return c.Kind.Noun()
}

// Where names a constraint's operands, with their preposition.
func (n *Names) Where(c sketch.Constraint) string {
	const most = 4
	var things []string
	for _, r := range c.On[:min(len(c.On), most)] {
		things = append(things, n.Thing(r))
	}
	if things = slices.Compact(things); len(c.On) > most {
		things = append(things, fmt.Sprint(len(c.On)-most, " more"))
	}
	switch last := len(things) - 1; {
	case last < 0:
		return ""
	case last == 0 && n.Shape(c.On[0]) == sketch.Point:
		return "at " + things[0]
	case last == 0:
		return "of " + things[0]
	case last == 1 && c.Kind.Quantity() == expr.Length && c.Kind != sketch.PathLength:
		return "from " + things[0] + " to " + things[1]
	case c.Kind == sketch.On:
		return "of " + things[0] + " with " + things[1]
	default:
		return "of " + strings.Join(things[:last], ", ") + " and " + things[last]
	}
}

func (n *Names) relation(c sketch.Constraint) string {
	if p := c.Extra.Pattern(); p.Count > 0 {
		return fmt.Sprint("the pattern of ", p.Count)
	} else if p.Kind != "" {
		return "the " + string(p.Kind)
	}
	switch c.Kind {
	case sketch.Equation:
		return "the equation " + c.Value.String()
	case sketch.Fix:
		return "the anchor " + n.Where(c)
	case sketch.Horizontal, sketch.Vertical, sketch.Parallel:
		return "the " + c.Kind.Noun() + " relation " + n.Where(c)
	}
	return "the " + c.Kind.Noun() + " " + n.Where(c)
}

// Heading is a constraint in a list that shows its value apart: "Width of the top edge".
func (n *Names) Heading(c sketch.Constraint) string {
	if c.Kind == sketch.Equation {
		return c.Value.String()
	}
	what := n.Measures(c)
	if c.Kind == sketch.Fix {
		what = "anchor"
	}
	text := Capitalised(what) + " " + strings.ReplaceAll(n.Where(c), " the ", " ")
	if c.Kind.IsDimension() && !Automatic(c.ID) {
		return string(c.ID) + ": " + text
	}
	return text
}

// Subject names a dimension without its value, which a study varies: "lift", "length of the top edge".
func (n *Names) Subject(c sketch.Constraint) string {
	if !Automatic(c.ID) {
		return string(c.ID)
	}
	return c.Kind.Noun() + " " + n.Where(c)
}
