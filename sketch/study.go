package sketch

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/spatial/r3"
)

// Load is a force on a point, in newtons. Its ID is unique among the loads.
type Load struct {
	ID    ID
	Point Ref
	Force r3.Vec
	Extra *Extra
}

// SweptRange is a dimension that drives a study, and the values between which it runs.
type SweptRange struct {
	Dimension Key
	From, To  float64
}

// study is what a sketch holds for its studies. It has no bearing on solving, and is replaced whole when it changes.
type study struct {
	loads  []Load
	traced []Ref // ascending
	swept  SweptRange
}

func (s *Sketch) studied() study {
	if s.study == nil {
		return study{}
	}
	return *s.study
}

func (d *Draft) changeStudy(change func(*study)) {
	changed := d.studied()
	change(&changed)
	d.study = &changed
}

// Loads lists the loads. The caller must not change the list.
func (s *Sketch) Loads() []Load { return slices.Clip(s.studied().loads) }

// SetLoads replaces the loads, and gives a fresh ID to each that has none.
func (d *Draft) SetLoads(loads []Load) {
	loads, taken := slices.Clone(loads), map[ID]bool{}
	for _, l := range loads {
		if err := d.checkLoad(l); d.fail(l.ID, err) {
			return
		} else if l.ID != "" && taken[l.ID] {
			d.fail(l.ID, errors.New("duplicate id: another load has it"))
			return
		}
		taken[l.ID] = true
	}
	number := 0
	for i := range loads {
		for loads[i].ID == "" {
			if number++; !taken[ID("F"+strconv.Itoa(number))] {
				loads[i].ID = ID("F" + strconv.Itoa(number))
			}
		}
	}
	d.changeStudy(func(s *study) { s.loads = loads })
}

func (s *Sketch) checkLoad(l Load) error {
	switch {
	case s.Shape(l.Point) != Point:
		return fmt.Errorf("a load acts on a point, not on %s", s.mention(l.Point))
	case !inRange(l.Force.X) || !inRange(l.Force.Y) || !inRange(l.Force.Z):
		return errOutOfRange
	case s.space == 2 && l.Force.Z != 0:
		return errors.New("a load in a plane sketch has no z")
	}
	return nil
}

// Spanned returns the points that a length, or a distance between two, keeps apart as a bar would.
func (s *Sketch) Spanned(c Constraint) (from, to Ref, isBar bool) {
	if c.Kind == Length {
		return s.Entity(c.On[0]).Start, s.Entity(c.On[0]).End, true
	} else if c.Kind == Distance && s.Shape(c.On[1]) == Point {
		return c.On[0], c.On[1], true
	}
	return 0, 0, false
}

// Supports reports whether a constraint ties its points to the ground, and not only to each other.
func (c Constraint) Supports() bool {
	return c.Kind.Is(Grounded) || slices.ContainsFunc(c.On, Ref.BuiltIn)
}

// IsCoordinate reports whether a constraint is a point's x, y or z: a distance from the origin along an axis.
func (c Constraint) IsCoordinate() bool {
	return c.Kind.IsDimension() && c.Kind.Is(Grounded) && c.On[0] == Origin
}

// Traced lists the points that leave a trace, oldest first. The caller must not change the list.
func (s *Sketch) Traced() []Ref { return slices.Clip(s.studied().traced) }

// SetTraced replaces that list.
func (d *Draft) SetTraced(points []Ref) {
	for _, r := range points {
		if d.Shape(r) != Point || r.BuiltIn() {
			d.fail(d.Entity(r).ID, errors.New("only a drawn point can be traced"))
			return
		}
	}
	d.changeStudy(func(s *study) { s.traced = slices.Compact(slices.Sorted(slices.Values(points))) })
}

// Swept returns the sweep that the sketch is studied over, if it has one and that dimension still constrains.
func (s *Sketch) Swept() (over SweptRange, found bool) {
	over = s.studied().swept
	c := s.Constraint(over.Dimension)
	return over, c.Kind.IsDimension() && !c.Reference
}

// SetSwept replaces that sweep. The zero range is none.
func (d *Draft) SetSwept(over SweptRange) {
	switch c := d.Constraint(over.Dimension); {
	case over == SweptRange{}:
	case !c.Kind.IsDimension():
		d.fail(c.ID, errors.New("only a dimension can be swept"))
		return
	case !inRange(over.From) || !inRange(over.To) || over.From == over.To:
		d.fail(c.ID, errors.New("a sweep needs two different, finite ends"))
		return
	}
	d.changeStudy(func(s *study) { s.swept = over })
}

// pruneStudy drops the loads and traces of points that are gone.
func (d *Draft) pruneStudy() {
	gone := func(r Ref) bool { return d.Shape(r) == 0 }
	d.changeStudy(func(s *study) {
		s.loads = slices.DeleteFunc(slices.Clone(s.loads), func(l Load) bool { return gone(l.Point) })
		s.traced = slices.DeleteFunc(slices.Clone(s.traced), gone)
	})
}

// The fields of a file that hold a study's input. One that cannot be read stays in an [Extra], since it may be another program's.
const (
	LoadsField     = "loads"
	ToleranceField = "tolerance"
)

// Has reports whether there is a field of that name.
func (e *Extra) Has(name string) bool {
	return e != nil && slices.ContainsFunc(e.Fields, func(f Field) bool { return f.Name == name })
}
