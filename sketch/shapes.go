package sketch

import (
	"iter"
	"slices"
)

// Shape is the type of an entity. Zero marks one that does not exist.
type Shape uint8

// The shapes. A variable has no geometry, but is named, and solved for, like the others.
// A new one goes last, so that the others keep their numbers.
const (
	Point Shape = iota + 1
	Line
	Circle
	Arc
	Variable
	Ellipse // or an arc of one, if it has ends
	Spline
	Plane
	shapeLimit
)

// shapeInfo is what the document knows of a shape; [Sketch.Curve] gives its geometry.
type shapeInfo struct {
	name    string
	roles   []Role // the points that define it
	mayEnd  bool   // it may also have a start and an end
	hasNet  bool   // its points are a list
	scalar  string // the length that it has besides those, by its name in a file
	sizedBy Kind   // the dimension that measures that length
	inSpace bool
	spatial bool // it exists only in space
}

var shapes = [shapeLimit]shapeInfo{
	0:        {name: "nothing"},
	Point:    {name: "point", inSpace: true},
	Line:     {name: "line", roles: []Role{Start, End}, inSpace: true},
	Circle:   {name: "circle", roles: []Role{Center}, scalar: "radius", sizedBy: Radius},
	Arc:      {name: "arc", roles: []Role{Center, Start, End}},
	Variable: {name: "variable", inSpace: true},
	Ellipse:  {name: "ellipse", roles: []Role{Center, Major}, mayEnd: true, scalar: "minor", sizedBy: MinorRadius},
	Spline:   {name: "spline", hasNet: true},
	Plane:    {name: "plane", hasNet: true, inSpace: true, spatial: true},
}

// Role is the part that a point plays in a curve, by its name in a file.
type Role string

// The roles.
const (
	Center Role = "center"
	Start  Role = "start"
	End    Role = "end"
	Major  Role = "major" // the end of one of an ellipse's axes
)

var roles = [...]Role{Center, Major, Start, End}

// Slot returns the field that holds the point with a role.
func (e *Entity) Slot(role Role) *Ref {
	return [len(roles)]*Ref{&e.Center, &e.Major, &e.Start, &e.End}[slices.Index(roles[:], role)]
}

// Shapes lists every shape, points first.
func Shapes() []Shape { return upTo(shapeLimit) }

func upTo[T ~uint8](limit T) (all []T) {
	for i := T(1); i < limit; i++ {
		all = append(all, i)
	}
	return all
}

func (s Shape) String() string { return shapes[s].name }

// Roles lists the points that every entity of a shape has, outside a [Net]. The caller must not change it.
func (s Shape) Roles() []Role { return shapes[s].roles }

// MayEnd reports whether an entity of the shape may have a start and an end besides.
func (s Shape) MayEnd() bool { return shapes[s].mayEnd }

// HasNet reports whether the shape's points are those of a [Net].
func (s Shape) HasNet() bool { return shapes[s].hasNet }

// Roles lists the points that the entity has, outside a [Net]. The caller must not change it.
func (e Entity) Roles() []Role {
	if e.Shape.MayEnd() && e.Start|e.End != 0 {
		return slices.Concat(e.Shape.Roles(), []Role{Start, End})
	}
	return e.Shape.Roles()
}

// Scalar names the length that a curve has besides its points, such as a circle's radius; "" if it has none.
func (s Shape) Scalar() string { return shapes[s].scalar }

// SizedBy is the dimension that measures the Scalar; zero if there is none.
func (s Shape) SizedBy() Kind { return shapes[s].sizedBy }

// IsCurve reports whether the shape is a line or a curve.
func (s Shape) IsCurve() bool { return shapes[s].roles != nil || s == Spline }

// FreeForm reports whether the shape is an ellipse or a spline, which ruler and compass cannot draw.
func (s Shape) FreeForm() bool { return s == Ellipse || s == Spline }

// Round reports whether the shape is a circle or an arc.
func (s Shape) Round() bool { return s == Circle || s == Arc }

// Entity is the structure of one point, curve or variable. Positions and radii
// are kept apart from it, because solving changes them and nothing else.
// It is comparable, so whatever has no fixed size lies behind a pointer.
type Entity struct {
	ID           ID
	Shape        Shape
	Construction bool
	Unknown      bool  // of a variable: the solver chooses its value
	Start, End   Ref   // of a curve that ends at points; none for an axis. A draft sets a spline's from its Net.
	Center       Ref   // of a circle, arc or ellipse
	Value        Value // of a variable; see Sketch.Scalar for its present number
	Extra        *Extra
	Major        Ref  // of an ellipse
	Net          *Net // of a spline or plane
}

func (e Entity) points() [len(roles)]Ref { return [...]Ref{e.Center, e.Major, e.Start, e.End} }

// Points yields the points that define the entity.
func (e Entity) Points() iter.Seq[Ref] {
	return func(yield func(Ref) bool) {
		named := e.points()
		for _, p := range e.Net.orElse(named[:]) {
			if p != 0 && !yield(p) {
				return
			}
		}
	}
}

// PointCount is the number of points that define the entity.
func (e Entity) PointCount() int { return len(e.Roles()) + len(e.Net.orElse(nil)) }

// Has reports whether a point is among those that define the entity.
func (e Entity) Has(point Ref) bool { return e.HasAny(func(p Ref) bool { return p == point }) }

// HasAny reports whether any point that defines the entity passes a test.
func (e Entity) HasAny(test func(point Ref) bool) bool {
	points := e.points()
	return slices.ContainsFunc(e.Net.orElse(points[:]), func(p Ref) bool { return p != 0 && test(p) })
}

// WithPoints returns the entity on other points, as for a copy.
func (e Entity) WithPoints(replace func(Ref) Ref) Entity {
	for _, role := range e.Roles() {
		*e.Slot(role) = replace(*e.Slot(role))
	}
	if e.Net != nil {
		e.Net = e.Net.withPoints(replace)
	}
	return e
}

// SameStructure reports whether two entities bring the same unknowns and equations.
func (e Entity) SameStructure(other Entity) bool {
	return e.Shape == other.Shape && e.Unknown == other.Unknown && e.points() == other.points() && e.Net.same(other.Net)
}
