package sketch

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch/expr"
)

// Kind is the type of a constraint. Zero marks one that does not exist.
type Kind uint8

// The kinds, which docs/format.md defines. A new one goes last, so that the others keep their numbers.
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
	MinorRadius
	MajorRadius
	Curvature // two curves go on from one another with the same direction and curvature
	PathLength
	Sweep
	EqualMinor
	EqualEnds // two elliptic arcs end at the same angles from their major points; with Flip, as mirror images
	kindLimit
)

// kindInfo is all that is said of a kind, apart from its residual in engine/internal/equations.
type kindInfo struct {
	kind         Kind
	name, noun   string
	plane, space Forms
	traits       Trait
	command      Command
	// Of a dimension: what it measures, and how its label shows the number.
	quantity       expr.Quantity
	bound          bound
	measure        func(s *Sketch, c Constraint) float64
	prefix, suffix string
	// Of a relation: its symbol, and the constraints of one equation that say part of what it says.
	symbol Strokes
	weaker func(s *Sketch, c Constraint) []Constraint
}

type bound uint8

const (
	signed bound = iota
	notNegative
	positive
)

// kindTable is in the order of the menu.
var kindTable = []kindInfo{{
	kind: Horizontal, name: "horizontal", noun: "horizontal", plane: "L PP", traits: Grounded | Directional,
	symbol:  Strokes{Polyline(-0.9, 0, 0.9, 0)},
	command: Command{Title: "Horizontal", Keys: "H", Toolbar: true, Help: "Make lines, or points, level.", Wants: "a line or two points"},
}, {
	kind: Vertical, name: "vertical", noun: "vertical", plane: "L PP", traits: Grounded | Directional,
	symbol:  Strokes{Polyline(0, -0.9, 0, 0.9)},
	command: Command{Title: "Vertical", Keys: "V", Toolbar: true, Help: "Make lines, or points, upright.", Wants: "a line or two points"},
}, {
	kind: Coincident, name: "coincident", noun: "coincidence", plane: "PP", space: "PP",
	symbol: Strokes{dot(0, -0.35), Polyline(-1, 0.75, 0, -0.35, 1, 0.75)},
	weaker: func(_ *Sketch, c Constraint) []Constraint { return levelOrUpright(c.On...) },
	command: Command{Title: "Coincident", Keys: "O", Toolbar: true, Help: "Join points, or put them on a curve.",
		Picks: "PP PL PC PN PF", Wants: "two points, or a point and a curve"},
}, {
	kind: On, name: "on", noun: "contact", plane: "PL PC PN", space: "PL PF",
	symbol:  Strokes{Polyline(-0.9, 0.9, 0.9, -0.9), dot(0, 0)},
	command: Command{Title: "On curve", Keys: "Shift+O", Help: "Put points on a curve, or on a plane.", Wants: "a point and a curve"},
}, {
	kind: Midpoint, name: "midpoint", noun: "midpoint", plane: "PS PPP PA", space: "PS PPP",
	symbol:  Strokes{Polyline(-1, 0, 1, 0), Polyline(-1, -0.45, -1, 0.45), Polyline(1, -0.45, 1, 0.45), dot(0, 0)},
	weaker:  func(_ *Sketch, c Constraint) []Constraint { return []Constraint{{Kind: On, On: c.On}} },
	command: Command{Title: "Midpoint", Keys: "M", Toolbar: true, Help: "Put a point in the middle of a line, an arc or two points.", Wants: "a point and a line or arc, or three points"},
}, {
	kind: Parallel, name: "parallel", noun: "parallel", plane: "LL", space: "LL LF FF", traits: Directional | TwoSided,
	symbol:  Strokes{Polyline(-0.85, 0.85, -0.05, -0.85), Polyline(0.05, 0.85, 0.85, -0.85)},
	command: Command{Title: "Parallel", Keys: "Shift+L", Toolbar: true, Help: "Make lines, or planes, parallel.", Wants: "two lines", Picks: "LL LF FF"},
}, {
	kind: Perpendicular, name: "perpendicular", noun: "right angle", plane: "LL", space: "LL LF FF", traits: Directional | TwoSided,
	symbol:  Strokes{Polyline(-0.9, 0.8, 0.9, 0.8), Polyline(0, 0.8, 0, -0.9)},
	command: Command{Title: "Perpendicular", Keys: "Shift+P", Toolbar: true, Help: "Put lines, or planes, at right angles to the first.", Wants: "two lines", Picks: "LL LF FF"},
}, {
	kind: Collinear, name: "collinear", noun: "alignment", plane: "LL",
	symbol: Strokes{Polyline(-0.95, 0.95, -0.28, 0.28), Polyline(0.28, -0.28, 0.95, -0.95)},
	weaker: func(s *Sketch, c Constraint) []Constraint {
		second := s.Entity(c.On[1])
		return []Constraint{{Kind: Parallel, On: c.On}, {Kind: On, On: []Ref{second.Start, c.On[0]}}, {Kind: On, On: []Ref{second.End, c.On[0]}}}
	},
	command: Command{Title: "Collinear", Keys: "I", Help: "Put lines on one line.", Wants: "two lines"},
}, {
	kind: Tangent, name: "tangent", noun: "tangency", plane: "LC CC LN CN NN", traits: TwoSided,
	symbol:  Strokes{ring(0.3, 0.3, 0.72), Polyline(-1.1, 0.55, 0.55, -1.1)},
	command: Command{Title: "Tangent", Keys: "T", Toolbar: true, Help: "Make curves touch lines, or each other.", Wants: "a curve, and a line or another curve"},
}, {
	kind: Curvature, name: "curvature", noun: "equal curvature", plane: "TK",
	symbol:  Strokes{bow(0, 1.3, 1.3, 35, 145), Polyline(0, 0, 0, -0.95), Polyline(-0.62, 0.16, -0.98, -0.55), Polyline(0.62, 0.16, 0.98, -0.55)},
	weaker:  func(_ *Sketch, c Constraint) []Constraint { return []Constraint{{Kind: Tangent, On: c.On}} },
	command: Command{Title: "Equal curvature", Keys: "Shift+U", Help: "Make two curves that meet go on with the same direction and curvature.", Wants: "two curves that meet at an end"},
}, {
	kind: Concentric, name: "concentric", noun: "shared centre", plane: "OO",
	symbol: Strokes{ring(0, 0, 1), ring(0, 0, 0.42)},
	weaker: func(s *Sketch, c Constraint) []Constraint {
		return levelOrUpright(s.Entity(c.On[0]).Center, s.Entity(c.On[1]).Center)
	},
	command: Command{Title: "Concentric", Keys: "Shift+C", Toolbar: true, Help: "Give circles, arcs and ellipses one centre.", Wants: "two circles, arcs or ellipses"},
}, {
	kind: Equal, name: "equal", noun: "equality", plane: "SS CC EE", space: "SS",
	symbol: Strokes{Polyline(-0.8, -0.4, 0.8, -0.4), Polyline(-0.8, 0.4, 0.8, 0.4)},
	weaker: func(_ *Sketch, c Constraint) []Constraint { return []Constraint{{Kind: EqualMinor, On: c.On}} },
	command: Command{Title: "Equal", Keys: "E", Toolbar: true, Help: "Give lines one length, circles and arcs one radius, or ellipses the same axes.",
		Picks: "SS CC SA EE", Wants: "two lines, two circles or arcs, or two ellipses"},
}, {
	kind: EqualAngle, name: "equal_angle", noun: "equal angle", plane: "LLLL", traits: Directional,
	symbol:  Strokes{Polyline(0.1, -1, -1, 0.8, 1, 0.8), Polyline(0.2, -0.2, 1, -0.2), Polyline(0.2, 0.25, 1, 0.25)},
	command: Command{Title: "Equal angles", Keys: "Shift+E", Help: "Give two pairs of lines the same angle.", Wants: "two pairs of lines"},
}, {
	kind: Symmetric, name: "symmetric", noun: "symmetry", plane: "PPL",
	symbol: Strokes{Polyline(0, -1, 0, 1), Polyline(-1.05, -0.5, -0.5, 0, -1.05, 0.5), Polyline(1.05, -0.5, 0.5, 0, 1.05, 0.5)},
	weaker: func(_ *Sketch, c Constraint) []Constraint {
		return []Constraint{{Kind: EqualDistance, On: []Ref{c.On[0], c.On[2], c.On[1], c.On[2]}}, {Kind: Projection, On: c.On}}
	},
	command: Command{Title: "Symmetric", Keys: "Y", Toolbar: true, Help: "Make two points or two like curves mirror each other in a line.",
		Picks: "PPL LLL CCL NNL", Wants: "two points or like curves, and the mirror line"},
}, {
	kind: Fix, name: "fix", noun: "fixed point", plane: "P X", space: "P S F", traits: Grounded,
	symbol: Strokes{Polyline(-0.55, 0.3, 0, -0.9, 0.55, 0.3), Polyline(-1, 0.3, 1, 0.3),
		Polyline(-0.5, 0.3, -0.9, 0.9), Polyline(0.15, 0.3, -0.25, 0.9), Polyline(0.8, 0.3, 0.4, 0.9)},
	weaker: func(_ *Sketch, c Constraint) []Constraint {
		on := []Ref{Origin, c.On[0]} // which fit no distance if it is a curve
		return []Constraint{{Kind: DistanceX, On: on, Value: Number(c.At.X)}, {Kind: DistanceY, On: on, Value: Number(c.At.Y)}}
	},
	command: Command{Title: "Fix", Keys: "K", Toolbar: true, Help: "Keep points and whole curves where they are.", Picks: "P L X F", Wants: "a point or a curve"},
}, {
	kind: DistanceX, name: "distance_x", noun: "horizontal distance", plane: "PP", space: "PP", traits: Grounded, quantity: expr.Length,
	measure: func(s *Sketch, c Constraint) float64 { return s.between(c.On).X },
	command: Command{Title: "Horizontal distance", Keys: "Shift+H", Help: "Dimension along the x axis.", Picks: "L PP", Wants: "a line or two points"},
}, {
	kind: DistanceY, name: "distance_y", noun: "vertical distance", plane: "PP", space: "PP", traits: Grounded, quantity: expr.Length,
	measure: func(s *Sketch, c Constraint) float64 { return s.between(c.On).Y },
	command: Command{Title: "Vertical distance", Keys: "Shift+V", Help: "Dimension along the y axis.", Picks: "L PP", Wants: "a line or two points"},
}, {
	kind: DistanceZ, name: "distance_z", noun: "distance in Z", space: "PP", traits: Grounded, quantity: expr.Length,
	measure: func(s *Sketch, c Constraint) float64 { return s.between(c.On).Z },
	command: Command{Title: "Distance in depth", Help: "Dimension along the z axis of a space frame.", Picks: "L PP", Wants: "a bar or two joints of a space frame"},
}, {
	kind: Radius, name: "radius", noun: "radius", plane: "C", quantity: expr.Length, bound: positive, prefix: "R",
	measure: func(s *Sketch, c Constraint) float64 { return s.radius(c.On[0]) },
	command: Command{Title: "Radius", Help: "Dimension a radius.", Wants: "a circle or an arc"},
}, {
	kind: Diameter, name: "diameter", noun: "diameter", plane: "C", quantity: expr.Length, bound: positive, prefix: "Ø",
	measure: func(s *Sketch, c Constraint) float64 { return 2 * s.radius(c.On[0]) },
	command: Command{Title: "Diameter", Help: "Dimension a diameter.", Wants: "a circle or an arc"},
}, {
	kind: MajorRadius, name: "major_radius", noun: "major radius", plane: "E", quantity: expr.Length, bound: positive,
	measure: func(s *Sketch, c Constraint) float64 { return s.majorRadius(c.On[0]) },
	command: Command{Title: "Major radius", Help: "Dimension the half-axis of an ellipse that ends at a point.", Wants: "an ellipse"},
}, {
	kind: MinorRadius, name: "minor_radius", noun: "minor radius", plane: "E", quantity: expr.Length, bound: positive,
	measure: func(s *Sketch, c Constraint) float64 { return s.Scalar(c.On[0]) },
	command: Command{Title: "Minor radius", Help: "Dimension the other half-axis of an ellipse.", Wants: "an ellipse"},
}, {
	kind: Angle, name: "angle", noun: "angle", plane: "LL", space: "LL LF FF", traits: Directional, quantity: expr.Angle, suffix: "°",
	measure: (*Sketch).measureAngle,
	command: Command{Title: "Angle", Help: "Dimension the angle between two lines, or planes.", Wants: "two lines", Picks: "LL LF FF"},
}, {
	kind: Sweep, name: "sweep", noun: "sweep", plane: "A", quantity: expr.Angle, bound: positive, suffix: "°",
	measure: func(s *Sketch, c Constraint) float64 {
		_, sweep := s.Sweep(c.On[0])
		return sweep * 180 / math.Pi
	},
	command: Command{Title: "Sweep", Help: "Dimension the angle that an arc covers.", Wants: "an arc"},
}, {
	kind: ArcLength, name: "arc_length", noun: "arc length", plane: "A", quantity: expr.Length, bound: positive,
	measure: (*Sketch).measureLength,
	command: Command{Title: "Arc length", Help: "Dimension the length along an arc.", Wants: "an arc"},
}, {
	kind: PathLength, name: "path_length", noun: "path length", plane: "X+", space: "S+", quantity: expr.Length, bound: positive, prefix: "L ",
	measure: (*Sketch).measurePath,
	command: Command{Title: "Path length", Help: "Dimension the length of any curves together, as of a belt.", Wants: "the curves of a path"},
}, {
	kind: Gap, name: "gap", noun: "gap", plane: "PC LC CC", traits: TwoSided | RemembersSide, quantity: expr.Length, bound: notNegative,
	measure: (*Sketch).measureGap,
	command: Command{Title: "Gap", Help: "Dimension the clearance from a rim to a point, a line or another rim.", Wants: "a circle or arc, and a point or another curve"},
}, {
	kind: Length, name: "length", noun: "length", plane: "S", space: "S", quantity: expr.Length, bound: positive,
	measure: (*Sketch).measureLength,
}, {
	kind: Distance, name: "distance", noun: "distance", plane: "PP PL LL", space: "PP PL PF LF FF", traits: TwoSided | RemembersSide, quantity: expr.Length, bound: notNegative,
	measure: (*Sketch).measureDistance,
}, {
	kind: Ratio, name: "ratio", noun: "ratio", plane: "MM", quantity: expr.Ratio, bound: positive, suffix: " : 1",
	measure: func(s *Sketch, c Constraint) float64 {
		if ratio := s.Length(c.On[0]) / s.Length(c.On[1]); math.Abs(ratio) < math.MaxFloat64 {
			return ratio
		}
		return 0
	},
}, {
	kind: Difference, name: "difference", noun: "difference", plane: "MM", quantity: expr.Length, prefix: "Δ ",
	measure: func(s *Sketch, c Constraint) float64 { return s.Length(c.On[0]) - s.Length(c.On[1]) },
}, {
	kind: Projection, name: "projection", noun: "projected distance", plane: "PPL", traits: Directional, quantity: expr.Length,
	measure: func(s *Sketch, c Constraint) float64 { return r3.Dot(s.between(c.On), s.direction(c.On[2])) },
}, {
	kind: EqualLength, name: "equal_length", noun: "equal length", plane: "MA",
	symbol: Strokes{bow(0, 0.2, 1.1, 35, 145), Polyline(-0.8, 0.2, 0.8, 0.2), Polyline(-0.8, 0.8, 0.8, 0.8)},
}, {
	kind: EqualDistance, name: "equal_distance", noun: "equal distance", plane: "SPL PLPL",
	symbol: Strokes{Polyline(-1, -0.9, -1, 0.9), Polyline(1, -0.9, 1, 0.9), Polyline(-0.45, -0.3, 0.45, -0.3), Polyline(-0.45, 0.3, 0.45, 0.3)},
}, {
	kind: EqualMinor, name: "equal_minor", noun: "equal minor radius", plane: "EE",
	symbol: Strokes{Polyline(-0.4, -0.9, -0.4, 0.9), Polyline(0.4, -0.9, 0.4, 0.9)},
}, {
	kind: EqualEnds, name: "equal_ends", noun: "equal ends", plane: "HH",
	symbol: Strokes{bow(0, 0.6, 1, 20, 160), Polyline(-0.95, 0.25, 0, 0.9, 0.95, 0.25)},
}, {
	kind: Equation, name: "equation", noun: "equation",
}}

// kinds is kindTable by Kind. Measuring refers back to it, so it cannot have a plain initialiser.
var kinds [kindLimit]kindInfo

func init() {
	for _, info := range kindTable {
		kinds[info.kind] = info
	}
}

func levelOrUpright(points ...Ref) []Constraint {
	return []Constraint{{Kind: Horizontal, On: points}, {Kind: Vertical, On: points}}
}
