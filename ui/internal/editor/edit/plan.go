// Package edit changes the geometry of a sketch and keeps its design intent:
// delete, trim, split, fillet, mirror, offset, patterns and paste.
package edit

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/geom"
)

// Plan is an edit in the making. Constraints that cannot be surplus go straight
// into its draft. The others are wishes, which the engine admits in order where
// they bring no excess; so a wish may be followed by a weaker one to fall back on.
type Plan struct {
	*sketch.Draft
	Base    *sketch.Sketch
	Wishes  []sketch.Constraint
	Dropped int // constraints that lost their meaning
	Held    int // dimensions that could not go along, since they are formulas

	// users has, for the constraints below indexed, at least those on each entity.
	users   map[sketch.Ref][]sketch.Key
	indexed sketch.Key
}

// Start begins a plan.
func Start(s *sketch.Sketch) *Plan {
	return &Plan{Draft: s.Edit(), Base: s, users: map[sketch.Ref][]sketch.Key{}}
}

// Wish asks for a relation.
func (p *Plan) Wish(kind sketch.Kind, on ...sketch.Ref) {
	if ordered, fits := p.Fit(kind, on); fits {
		p.Wishes = append(p.Wishes, sketch.Constraint{Kind: kind, On: ordered})
	}
}

// Pin asks for a point to stay on another. If it can only slide along a
// direction, the half of a coincidence that stops the sliding is enough.
func (p *Plan) Pin(point, to sketch.Ref, slides r2.Vec) {
	p.Wish(sketch.Coincident, point, to)
	if math.Abs(slides.X) > math.Abs(slides.Y) {
		p.Wish(sketch.Vertical, point, to)
	} else {
		p.Wish(sketch.Horizontal, point, to)
	}
}

// Guide adds a construction line.
func (p *Plan) Guide(start, end sketch.Ref) sketch.Ref {
	return p.Add(sketch.Entity{Shape: sketch.Line, Start: start, End: end, Construction: true})
}

// Size adds a dimension.
func (p *Plan) Size(kind sketch.Kind, value sketch.Value, on ...sketch.Ref) sketch.Key {
	return p.Constrain(sketch.Constraint{Kind: kind, On: on, Value: value})
}

// SetConstruction makes an entity construction geometry, or ordinary again.
func (p *Plan) SetConstruction(r sketch.Ref, construction bool) {
	if e := p.Entity(r); e.Construction != construction {
		e.Construction = construction
		p.SetEntity(r, e)
	}
}

// constraintsOn lists the constraints that have an entity among their operands.
func (p *Plan) constraintsOn(r sketch.Ref) []sketch.Key {
	for ; int(p.indexed) < p.KeyLimit(); p.indexed++ {
		p.index(p.indexed)
	}
	keys := slices.DeleteFunc(slices.Clone(p.users[r]), func(k sketch.Key) bool { return !slices.Contains(p.Constraint(k).On, r) })
	slices.Sort(keys)
	return slices.Compact(keys)
}

func (p *Plan) index(k sketch.Key) {
	for _, r := range p.Constraint(k).On {
		p.users[r] = append(p.users[r], k)
	}
}

// restate replaces a constraint by one on other operands.
func (p *Plan) restate(k sketch.Key, c sketch.Constraint) {
	p.SetConstraint(k, c)
	p.index(k)
}

// retarget moves a constraint from one operand to another.
func (p *Plan) retarget(k sketch.Key, from, to sketch.Ref) {
	c := p.Constraint(k)
	c.On = slices.Clone(c.On)
	for i, r := range c.On {
		if r == from {
			c.On[i] = to
		}
	}
	p.restate(k, c)
}

// Amount is a value as it was typed, with its present number.
type Amount struct {
	Value  sketch.Value
	Number float64
	Given  bool // false where nothing was typed
}

// Exactly is a bare number as an Amount.
func Exactly(number float64) Amount { return Amount{sketch.Number(number), number, true} }

// Cause strips from a draft's error the name of what has it, which for something new means nothing to the user.
func Cause(err error) error {
	if placed := new(sketch.Error); errors.As(err, &placed) {
		return placed.Cause
	}
	return err
}

// IsCurve reports whether r is a drawn curve.
func IsCurve(s *sketch.Sketch, r sketch.Ref) bool { return !r.BuiltIn() && s.Shape(r).IsCurve() }

// HasPoints reports whether r is a drawn curve or a plane.
func HasPoints(s *sketch.Sketch, r sketch.Ref) bool {
	return IsCurve(s, r) || s.Shape(r) == sketch.Plane
}

// needLineOrCircle refuses an operation, named by its participle, on any other curve.
func (p *Plan) needLineOrCircle(curve sketch.Ref, done string) error {
	if _, round := geom.AsCircle(p.Curve(curve)); round || geom.Straight(p.Curve(curve)) {
		return nil
	}
	return fmt.Errorf("ellipses and splines cannot be %s, and %s is one: only lines, circles and arcs can", done, p.Entity(curve).ID)
}

// Drawn returns those of the entities that are drawn points and curves.
func Drawn(s *sketch.Sketch, refs []sketch.Ref) []sketch.Ref {
	return slices.DeleteFunc(slices.Clone(refs), func(r sketch.Ref) bool {
		return r.BuiltIn() || s.Shape(r) == 0 || s.Shape(r) == sketch.Variable
	})
}

// PointsOf lists, each once, the points among the entities and those that define them.
func PointsOf(s *sketch.Sketch, refs []sketch.Ref) []sketch.Ref {
	var points []sketch.Ref
	for _, r := range refs {
		if s.Shape(r) == sketch.Point {
			points = append(points, r)
		}
		points = slices.AppendSeq(points, s.Entity(r).Points())
	}
	slices.Sort(points)
	return slices.Compact(points)
}

func setOf(refs []sketch.Ref) map[sketch.Ref]bool {
	set := make(map[sketch.Ref]bool, len(refs))
	for _, r := range refs {
		set[r] = true
	}
	return set
}
