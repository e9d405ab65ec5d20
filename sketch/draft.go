package sketch

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch/expr"
	"strut/sketch/table"
)

// Error is a fault in a sketch, with the entity or constraint that has it.
type Error struct {
	ID    ID
	Cause error
}

func (e *Error) Error() string { return fmt.Sprintf("%.80q: %v", e.ID, e.Cause) }

func (e *Error) Unwrap() error { return e.Cause }

// Draft is a sketch being edited. It reads like the Sketch it will become. A
// change that is not valid is skipped, and [Draft.Done] reports the first one.
type Draft struct {
	Sketch
	owner *table.Owner
	err   error
	stale bool // formulas need evaluating again
}

// Edit starts a draft from the snapshot, which stays as it is.
func (s *Sketch) Edit() *Draft { return &Draft{Sketch: *s, owner: new(table.Owner)} }

// Done returns the new snapshot, or the first fault as an [*Error]. The draft may be edited further.
func (d *Draft) Done() (*Sketch, error) {
	if d.err == nil && d.stale && d.formulas > 0 {
		d.evaluate()
	}
	if d.err != nil {
		return nil, d.err
	}
	if d.stale {
		d.unwindUnnamed()
	}
	s := d.Sketch
	d.owner, d.stale = new(table.Owner), false
	return &s, nil
}

// Err returns the first fault so far. Faults in formulas are found only by [Draft.Done].
func (d *Draft) Err() error { return d.err }

func (d *Draft) fail(id ID, cause error) bool {
	if cause != nil && d.err == nil {
		d.err = &Error{id, cause}
	}
	return cause != nil
}

// FreshID returns an unused ID: the prefix and a number, from the given one upward.
func (s *Sketch) FreshID(prefix string, from int) ID {
	for n, stride := from, 1; ; n, stride = n+stride, stride+stride/2+1 {
		if id := ID(prefix + strconv.Itoa(n)); s.names.get(id) == (handle{}) {
			return id
		}
	}
}

func (d *Draft) claim(id ID, h handle) bool {
	switch taken := d.names.get(id); {
	case strings.TrimSpace(string(id)) == "":
		return !d.fail(id, fmt.Errorf("a name cannot be empty"))
	case taken.ref.BuiltIn():
		return !d.fail(id, fmt.Errorf("this id is reserved"))
	case taken != handle{}:
		return !d.fail(id, fmt.Errorf("duplicate id: it is already in use"))
	}
	d.names.put(d.owner, id, h)
	return true
}

func (d *Draft) countFormula(old, now Value) {
	if old.Expr != nil {
		d.formulas--
	}
	if now.Expr != nil {
		d.formulas++
	}
	d.stale = true
}

// Add adds an entity, with a fresh ID if it has none. A point starts at the
// origin and a circle with no radius: see [Draft.Move] and [Draft.SetScalar].
func (d *Draft) Add(e Entity) Ref {
	r := Ref(d.entities.Len())
	if e.ID == "" && e.Shape != 0 {
		e.ID = d.FreshID(e.Shape.String()[:1], d.counts[e.Shape]+1)
	}
	if d.fail(e.ID, d.settleEntity(&e)) || d.fail(e.ID, d.checkSize(e)) || !d.claim(e.ID, handle{ref: r}) {
		return 0
	}
	d.counts[e.Shape]++
	d.storeEntity(r, e)
	return r
}

func (d *Draft) storeEntity(r Ref, e Entity) {
	if old := d.Entity(r); e.Shape == Variable {
		d.countFormula(old.Value, e.Value)
		if e.Unknown && (!old.Unknown || old.Value != e.Value) {
			d.places.Set(d.owner, int(r), r3.Vec{X: e.Value.Number})
		}
	}
	d.entities.Set(d.owner, int(r), &e)
}

// AddPoint adds a point in the plane.
func (d *Draft) AddPoint(at r2.Vec) Ref { return d.AddPoint3(r3.Vec{X: at.X, Y: at.Y}) }

// AddPoint3 adds a point in space.
func (d *Draft) AddPoint3(at r3.Vec) Ref {
	r := d.Add(Entity{Shape: Point})
	d.Move3(r, at)
	return r
}

// AddLine adds a line between two points.
func (d *Draft) AddLine(start, end Ref) Ref {
	return d.Add(Entity{Shape: Line, Start: start, End: end})
}

// AddCircle adds a circle.
func (d *Draft) AddCircle(center Ref, radius float64) Ref {
	r := d.Add(Entity{Shape: Circle, Center: center})
	d.SetScalar(r, radius)
	return r
}

// AddArc adds an arc that runs counter-clockwise from start to end.
func (d *Draft) AddArc(center, start, end Ref) Ref {
	return d.Add(Entity{Shape: Arc, Center: center, Start: start, End: end})
}

// AddEllipse adds a whole ellipse. The point major ends one axis, and minor is half of the other.
func (d *Draft) AddEllipse(center, major Ref, minor float64) Ref {
	r := d.Add(Entity{Shape: Ellipse, Center: center, Major: major})
	d.SetScalar(r, minor)
	return r
}

// AddSpline adds a spline.
func (d *Draft) AddSpline(net Net) Ref { return d.Add(Entity{Shape: Spline, Net: &net}) }

// AddPlane adds the plane through three points.
func (d *Draft) AddPlane(a, b, c Ref) Ref {
	return d.Add(Entity{Shape: Plane, Net: &Net{Points: []Ref{a, b, c}}})
}

// SetEntity replaces an entity by another of its shape. A new ID is followed in every formula.
func (d *Draft) SetEntity(r Ref, e Entity) {
	old := d.Entity(r)
	if r.BuiltIn() || old.Shape == 0 || old.Shape != e.Shape {
		d.fail(old.ID, fmt.Errorf("this entity cannot be replaced by a %v", e.Shape))
	} else if !d.fail(old.ID, d.settleEntity(&e)) && (e.ID == old.ID || d.claim(e.ID, handle{ref: r})) {
		d.storeEntity(r, e)
		d.renamed(old.ID, e.ID)
	}
}

// Move places a point in the plane.
func (d *Draft) Move(point Ref, to r2.Vec) { d.Move3(point, r3.Vec{X: to.X, Y: to.Y}) }

// Move3 places a point in space.
func (d *Draft) Move3(point Ref, to r3.Vec) {
	if d.space == 2 {
		to.Z = 0
	}
	switch {
	case d.Shape(point) != Point || point == Origin:
		d.fail(d.Entity(point).ID, fmt.Errorf("only a drawn point can be moved"))
	case !inRange(to.X) || !inRange(to.Y) || !inRange(to.Z):
		d.fail(d.Entity(point).ID, errOutOfRange)
	case d.places.Get(int(point)) != to:
		d.places.Set(d.owner, int(point), to)
	}
}

// SetScalar sets the radius of a circle, the minor half-axis of an ellipse, or the present value of an unknown variable.
func (d *Draft) SetScalar(r Ref, value float64) {
	switch e := d.Entity(r); {
	case e.Shape.Scalar() == "" && !e.Unknown:
		d.fail(e.ID, fmt.Errorf("only a circle, an ellipse or an unknown variable has a value to solve for"))
	case !inRange(value):
		d.fail(e.ID, errOutOfRange)
	case e.Shape == Ellipse && value <= 0:
		d.fail(e.ID, fmt.Errorf("its minor half-axis must be positive, not %g", value))
	case !e.Unknown && value < 0:
		d.fail(e.ID, fmt.Errorf("a %s cannot be negative (%g)", e.Shape.Scalar(), value))
	case d.places.Get(int(r)).X != value:
		d.places.Set(d.owner, int(r), r3.Vec{X: value})
	}
}

// Constrain adds a constraint as the newest, with a fresh ID if it has none,
// and its operands put in the order of [Sketch.Fit].
func (d *Draft) Constrain(c Constraint) Key {
	k := Key(d.constraints.Len())
	if c.ID == "" {
		prefix := "k"
		if c.Kind.IsDimension() {
			prefix = "d"
		}
		c.ID = d.FreshID(prefix, d.counts[0]+1)
	}
	if d.fail(c.ID, d.settle(&c)) || !d.claim(c.ID, handle{key: k}) {
		return 0
	}
	d.counts[0]++
	d.countFormula(Value{}, c.Value)
	d.constraints.Set(d.owner, int(k), &c)
	return k
}

// Relate adds a relation.
func (d *Draft) Relate(kind Kind, on ...Ref) Key { return d.Constrain(Constraint{Kind: kind, On: on}) }

// Dimension adds a dimension with a bare number.
func (d *Draft) Dimension(kind Kind, value float64, on ...Ref) Key {
	return d.Constrain(Constraint{Kind: kind, On: on, Value: Number(value)})
}

// SetConstraint replaces a constraint, keeping its age. A new ID is followed in every formula.
func (d *Draft) SetConstraint(k Key, c Constraint) {
	old := d.Constraint(k)
	if old.Kind == 0 {
		d.fail(c.ID, fmt.Errorf("there is no such constraint"))
	} else if !d.fail(old.ID, d.settle(&c)) && (c.ID == old.ID || d.claim(c.ID, handle{key: k})) {
		if c.Kind != old.Kind || c.Flip != old.Flip || !slices.Equal(c.On, old.On) {
			d.setBranch(k, branch{})
		} else if c.Kind == Angle && c.Reference && !old.Reference && d.formulas > 0 {
			d.Wind(k, d.Measure(old))
		}
		d.countFormula(old.Value, c.Value)
		d.constraints.Set(d.owner, int(k), &c)
		d.renamed(old.ID, c.ID)
	}
}

// SetValue gives the dimension or variable called id a new value. A reference dimension starts to constrain.
func (d *Draft) SetValue(id ID, value Value) {
	if c := d.Constraint(d.Key(id)); c.Kind.IsDimension() {
		c.Value, c.Reference = value, false
		d.SetConstraint(d.Key(id), c)
	} else if e := d.Entity(d.Ref(id)); e.Shape == Variable {
		if e.Value = value; e.Unknown && value.Expr == nil {
			d.SetScalar(d.Ref(id), value.Number)
		}
		d.SetEntity(d.Ref(id), e)
	} else {
		d.fail(id, fmt.Errorf("there is no dimension or variable with this id"))
	}
}

// SetUnit names the unit that the numbers are in. It converts nothing.
func (d *Draft) SetUnit(u Unit) {
	if u.Millimetres() == 0 {
		d.fail("unit", fmt.Errorf("unknown unit %.40q (use mm, cm, m, in or ft)", u))
		return
	}
	d.unit, d.stale = u, true
}

// SetExtra keeps the unknown top-level fields of a file.
func (d *Draft) SetExtra(extra *Extra) { d.extra = extra }

func (d *Draft) renamed(old, now ID) {
	if old == now {
		return
	}
	d.names.remove(d.owner, old)
	d.rewriteFormulas(func(name string) string {
		if name != string(old) {
			return name
		}
		if !expr.IsName(string(now)) {
			d.fail(old, fmt.Errorf("a formula uses this name, so it can hold only letters, digits and _"))
		}
		return string(now)
	})
}
