// Package sketch is Strut's document: entities, constraints, values and units.
//
// A [Sketch] is an immutable snapshot, safe to share between goroutines.
// [Sketch.Edit] starts a [Draft], and [Draft.Done] validates it into the next
// snapshot, which shares all that did not change. A [Ref] or [Key] means the
// same thing in every snapshot derived from the one that issued it.
package sketch

import (
	"iter"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch/table"
)

// ID is the name of an entity or constraint: case-sensitive and unique in a sketch.
type ID string

// Ref is a handle on an entity. Older entities have lower handles; zero is none.
type Ref int32

// Key is a handle on a constraint. Older constraints have lower handles; zero is none.
type Key int32

// The entities that every sketch has, and that never move.
const (
	Origin Ref = iota + 1
	XAxis
	YAxis
)

// BuiltIn reports whether r is the origin or an axis.
func (r Ref) BuiltIn() bool { return r >= Origin && r <= YAxis }

// Extra holds the fields of a file that this version does not know, so that saving keeps them.
type Extra struct{ Fields []Field }

// Field is a name and its value as JSON text.
type Field struct{ Name, JSON string }

// Sketch is an immutable snapshot of a document.
type Sketch struct {
	unit        Unit
	space       int
	extra       *Extra
	study       *study
	entities    table.Table[*Entity]
	places      table.Table[r3.Vec] // a point's position; in X, a circle's radius or an unknown's value
	constraints table.Table[*Constraint]
	branches    table.Table[branch] // by Key
	names       index
	counts      [shapeLimit]int // entities by shape; constraints at zero
	formulas    int             // values that are expressions
}

// New returns an empty plane sketch.
func New(unit Unit) *Sketch { return empty(unit, 2) }

// NewSpace returns an empty space frame.
func NewSpace(unit Unit) *Sketch { return empty(unit, 3) }

func empty(unit Unit, space int) *Sketch {
	s, owner := &Sketch{unit: unit, space: space}, new(table.Owner)
	for r, e := range map[Ref]Entity{Origin: {ID: "origin", Shape: Point}, XAxis: {ID: "x-axis", Shape: Line}, YAxis: {ID: "y-axis", Shape: Line}} {
		s.entities.Set(owner, int(r), &e)
		s.names.put(owner, e.ID, handle{ref: r})
	}
	s.constraints.Set(owner, 0, nil)
	return s
}

// Unit is the unit of every length.
func (s *Sketch) Unit() Unit { return s.unit }

// Space is the number of coordinates of a point: 2 or 3.
func (s *Sketch) Space() int { return s.space }

// Extra returns the unknown top-level fields of the file, or nil.
func (s *Sketch) Extra() *Extra { return s.extra }

// Entity returns the entity r, or the zero Entity if there is none.
func (s *Sketch) Entity(r Ref) Entity {
	if e := s.entities.Get(int(r)); e != nil {
		return *e
	}
	return Entity{}
}

// Shape returns the shape of r, or zero if there is no such entity.
func (s *Sketch) Shape(r Ref) Shape {
	if e := s.entities.Get(int(r)); e != nil {
		return e.Shape
	}
	return 0
}

// Constraint returns the constraint k, or the zero Constraint if there is none.
func (s *Sketch) Constraint(k Key) Constraint {
	if c := s.constraints.Get(int(k)); c != nil {
		return *c
	}
	return Constraint{}
}

// Entities yields the entities oldest first, without the built-in ones.
func (s *Sketch) Entities() iter.Seq2[Ref, Entity] { return present(&s.entities, YAxis+1) }

// Constraints yields the constraints oldest first.
func (s *Sketch) Constraints() iter.Seq2[Key, Constraint] { return present(&s.constraints, Key(1)) }

func present[H ~int32, T any](items *table.Table[*T], first H) iter.Seq2[H, T] {
	return func(yield func(H, T) bool) {
		for h := first; int(h) < items.Len(); h++ {
			if item := items.Get(int(h)); item != nil && !yield(h, *item) {
				return
			}
		}
	}
}

// Count is the number of entities of a shape, without the built-in ones.
func (s *Sketch) Count(shape Shape) int { return s.counts[shape] }

// ScalarCount is the number of curves that have a [Shape.Scalar].
func (s *Sketch) ScalarCount() (count int) {
	for shape, info := range shapes {
		if info.scalar != "" {
			count += s.counts[shape]
		}
	}
	return count
}

// ConstraintCount is the number of constraints.
func (s *Sketch) ConstraintCount() int { return s.counts[0] }

// RefLimit is above every Ref in the sketch: the length of a slice indexed by Ref.
func (s *Sketch) RefLimit() int { return s.entities.Len() }

// KeyLimit is above every Key in the sketch.
func (s *Sketch) KeyLimit() int { return s.constraints.Len() }

// Ref returns the entity called id, or zero.
func (s *Sketch) Ref(id ID) Ref { return s.names.get(id).ref }

// Key returns the constraint called id, or zero.
func (s *Sketch) Key(id ID) Key { return s.names.get(id).key }

// At is the position of a point in the plane.
func (s *Sketch) At(point Ref) r2.Vec {
	p := s.places.Get(int(point))
	return r2.Vec{X: p.X, Y: p.Y}
}

// At3 is the position of a point in space; Z is zero in a plane sketch.
func (s *Sketch) At3(point Ref) r3.Vec { return s.places.Get(int(point)) }

// Scalar is the radius of a circle, the minor half-axis of an ellipse, or the present value of a variable.
func (s *Sketch) Scalar(r Ref) float64 {
	if e := s.entities.Get(int(r)); e != nil && e.Shape == Variable && !e.Unknown {
		return s.current(e.Value)
	}
	return s.places.Get(int(r)).X
}

// Changes lists what was added, removed or altered between two snapshots.
type Changes struct {
	Entities    []Ref // structure, name or formula
	Moved       []Ref // position, radius or an unknown's value
	Constraints []Key
}

// Diff compares two snapshots. For snapshots of one document it takes time in
// proportion to their difference.
func Diff(a, b *Sketch) Changes {
	var c Changes
	for i := range table.Diff(&a.entities, &b.entities) {
		c.Entities = append(c.Entities, Ref(i))
	}
	for i := range table.Diff(&a.places, &b.places) {
		c.Moved = append(c.Moved, Ref(i))
	}
	for i := range table.Diff(&a.constraints, &b.constraints) {
		c.Constraints = append(c.Constraints, Key(i))
	}
	return c
}
