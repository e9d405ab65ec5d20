package cli

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"strut/sketch"
	"strut/sketch/expr"
	plans "strut/ui/internal/editor/edit"
)

// edit is one use of --set, --remove or --reference.
type edit struct {
	editFlag
	argument string
}

// editFlag gathers its uses in one list with the other edits, so that they apply in the order typed.
type editFlag struct {
	name  string
	apply func(d *sketch.Draft, argument string) error
	list  *[]edit
}

func (f editFlag) String() string { return "" }
func (f editFlag) Type() string   { return "" }

func (f editFlag) Set(argument string) error {
	*f.list = append(*f.list, edit{f, argument})
	return nil
}

func applyEdits(s *sketch.Sketch, edits []edit) (*sketch.Sketch, error) {
	if edits == nil {
		return s, nil
	}
	d := s.Edit()
	for _, e := range edits {
		err := e.apply(d, e.argument)
		if err == nil {
			err = d.Err()
		}
		if err != nil {
			return nil, fmt.Errorf("--%s %s: %w", e.name, e.argument, err)
		}
	}
	s, err := d.Done()
	if err == nil {
		s, _, err = plans.FollowCounts(s)
	}
	return s, err
}

// idIn returns an id as typed if the sketch has it, and otherwise without the spaces around it.
func idIn(s *sketch.Sketch, text string) sketch.ID {
	if id := sketch.ID(text); s.Ref(id) != 0 || s.Key(id) != 0 {
		return id
	}
	return sketch.ID(strings.TrimSpace(text))
}

func setValue(d *sketch.Draft, argument string) error {
	name, text, found := strings.Cut(argument, "=")
	if !found {
		return errors.New("write it as ID=VALUE")
	}
	id := idIn(&d.Sketch, name)
	c := d.Constraint(d.Key(id))
	var err error
	switch _, _, toleranced := sketch.CutTolerance(text); {
	case toleranced && c.Kind.IsDimension():
		if c, err = d.Retyped(c, text); err == nil {
			d.SetConstraint(d.Key(id), c)
		}
	case c.Kind == sketch.Equation:
		if c.Value, err = sketch.ParseEquation(text); err == nil {
			d.SetConstraint(d.Key(id), c)
		}
	case d.Entity(d.Ref(id)).Unknown:
		if c.Value.Number, err = evaluate(&d.Sketch, text, expr.Any); err == nil {
			d.SetValue(id, c.Value)
		}
	default:
		if c.Value, err = sketch.ParseValue(strings.TrimSpace(text)); err == nil {
			d.SetValue(id, c.Value)
		}
	}
	return err
}

func remove(d *sketch.Draft, argument string) error {
	switch id := idIn(&d.Sketch, argument); {
	case d.Key(id) != 0:
		d.Unconstrain(d.Key(id))
	case d.Ref(id) != 0 && !d.Ref(id).BuiltIn():
		d.Remove(d.Ref(id))
	default:
		return errors.New("there is no constraint or drawn entity with this id")
	}
	return nil
}

func makeReference(d *sketch.Draft, argument string) error {
	k, err := dimensionNamed(&d.Sketch, argument)
	if err == nil {
		c := d.Constraint(k)
		c.Reference = true
		d.SetConstraint(k, c)
	}
	return err
}

func dimensionNamed(s *sketch.Sketch, name string) (sketch.Key, error) {
	k := s.Key(idIn(s, name))
	if !s.Constraint(k).Kind.IsDimension() {
		return 0, fmt.Errorf("there is no dimension called %q", name)
	}
	return k, nil
}

func pointNamed(s *sketch.Sketch, name string) (sketch.Ref, error) {
	r := s.Ref(idIn(s, name))
	if s.Shape(r) != sketch.Point {
		return 0, fmt.Errorf("there is no point called %q", name)
	}
	return r, nil
}

// lookUp resolves the ids of a repeatable flag, each use of which may list several with commas.
func lookUp[H any](s *sketch.Sketch, uses []string, find func(*sketch.Sketch, string) (H, error)) ([]H, error) {
	var found []H
	for _, use := range uses {
		names := []string{use}
		if _, err := find(s, use); err != nil {
			names = strings.Split(use, ",")
		}
		for _, name := range names {
			handle, err := find(s, name)
			if err != nil {
				return nil, err
			}
			found = append(found, handle)
		}
	}
	return found, nil
}

// evaluate reads a value as people type it, with the sketch's variables and dimensions as they stand.
func evaluate(s *sketch.Sketch, text string, of expr.Quantity) (float64, error) {
	e, err := expr.Parse(text)
	if err != nil {
		return 0, err
	}
	if err := e.CheckUnits(of); err != nil {
		return 0, err
	}
	value, err := e.Eval(s.Unit().Millimetres(), func(name string) (float64, error) {
		if r := s.Ref(sketch.ID(name)); s.Shape(r) == sketch.Variable {
			return s.Scalar(r), nil
		}
		k, err := dimensionNamed(s, name)
		if err != nil {
			return 0, fmt.Errorf("%q is not a number, a variable or a dimension", name)
		}
		return s.Target(s.Constraint(k)), nil
	})
	if value > sketch.MaxMagnitude || value < -sketch.MaxMagnitude {
		return 0, fmt.Errorf("a number must be no larger than %g", sketch.MaxMagnitude)
	}
	return value, err
}

// parseRepair reads "P.N", or "N" for a repair of the first problem.
func parseRepair(text string) (problem, repair int, err error) {
	first, second, both := strings.Cut(strings.TrimSpace(text), ".")
	if !both {
		first, second = "1", first
	}
	problem, errProblem := strconv.Atoi(first)
	repair, errRepair := strconv.Atoi(second)
	if errProblem != nil || errRepair != nil || problem < 1 || repair < 1 {
		return 0, 0, errors.New("give the number that 'strut check' prints beside the repair, such as 1.2")
	}
	return problem, repair, nil
}
