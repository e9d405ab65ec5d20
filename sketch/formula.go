package sketch

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"strut/sketch/expr"
)

// maxChain is how many formulas may depend on one another in a row.
const maxChain = 100_000

// evaluator computes formulas, each once, and finds cycles among them.
type evaluator struct {
	sketch *Sketch
	done   map[string]Value
	open   map[string]bool
	path   []string
}

func (s *Sketch) newEvaluator() *evaluator {
	return &evaluator{sketch: s, done: map[string]Value{}, open: map[string]bool{}}
}

// current is a value's number on the figure as it stands.
func (s *Sketch) current(v Value) float64 {
	if v.Live {
		v, _ = s.newEvaluator().compute(v)
	}
	return v.Number
}

// Target is the value that a dimension asks for; for a reference, what it measures.
func (s *Sketch) Target(c Constraint) float64 {
	if c.Reference {
		return s.Measure(c)
	}
	return s.current(c.Value)
}

func (e *evaluator) lookup(name string) (float64, error) {
	v, err := e.resolve(name)
	return v.Number, err
}

func (e *evaluator) resolve(name string) (Value, error) {
	s := e.sketch
	h := s.names.get(ID(name))
	entity, constraint := s.Entity(h.ref), s.Constraint(h.key)
	v := entity.Value
	switch {
	case entity.Unknown:
		return Value{Number: s.Scalar(h.ref), Live: true}, nil
	case constraint.Reference:
		return Value{Number: s.Measure(constraint), Live: true}, nil
	case constraint.Kind.IsDimension():
		v = constraint.Value
	case h == handle{}:
		return v, fmt.Errorf("there is no variable or dimension called %.80q", name)
	case entity.Shape != Variable:
		return v, fmt.Errorf("%.80q is not a variable or a dimension", name)
	}
	if v.Expr == nil {
		return v, nil
	}
	if known, found := e.done[name]; found {
		return known, nil
	}
	if e.open[name] {
		cycle := slices.Concat(e.path[slices.Index(e.path, name):], []string{name})
		return v, fmt.Errorf("cyclic expression: %.200s", strings.Join(cycle, " → "))
	}
	if len(e.path) >= maxChain {
		return v, fmt.Errorf("more than %d formulas depend on one another in a row", maxChain)
	}
	e.open[name], e.path = true, append(e.path, name)
	v, err := e.compute(v)
	e.open[name], e.path = false, e.path[:len(e.path)-1]
	if err == nil {
		e.done[name] = v
	} else if placed := new(Error); !errors.As(err, &placed) {
		err = &Error{ID(name), err}
	}
	return v, err
}

func (e *evaluator) compute(v Value) (Value, error) {
	v.Live = false
	for _, name := range v.Expr.Names() {
		used, err := e.resolve(name)
		if err != nil {
			return v, err
		}
		v.Live = v.Live || used.Live
	}
	number, err := v.Expr.Eval(e.sketch.unit.Millimetres(), e.lookup)
	// A live formula may be undefined at the starting guess and sound at the solution.
	if v.Number = number; err != nil && !v.Live {
		return v, fmt.Errorf("%w in %.80q", err, v.Expr)
	}
	return v, nil
}

// evaluate brings the number of every formula up to date.
func (d *Draft) evaluate() {
	e := d.newEvaluator()
	refresh := func(c Constraint) (Value, bool) {
		v, err := c.Value, c.Value.Expr.CheckUnits(c.Kind.Quantity())
		if err == nil && c.Kind == Equation {
			v, err = e.compute(v)
			v.Live = true
		} else if err == nil {
			v, err = e.resolve(string(c.ID))
		}
		if err == nil && !v.Live {
			err = d.checkNumber(c, v.Number)
		}
		if placed := new(Error); errors.As(err, &placed) {
			c.ID, err = placed.ID, placed.Cause
		}
		if v.Live {
			v.Number = 0
		}
		return v, !d.fail(c.ID, err) && v != c.Value
	}
	for r, entity := range d.Entities() {
		if entity.Value.Expr != nil && d.err == nil {
			if v, changed := refresh(Constraint{ID: entity.ID, Value: entity.Value}); changed {
				updated := entity
				updated.Value = v
				d.entities.Set(d.owner, int(r), &updated)
			}
		}
	}
	for k, c := range d.Constraints() {
		if c.Value.Expr != nil && !c.Reference && d.err == nil {
			if v, changed := refresh(c); changed {
				updated := c
				updated.Value = v
				d.constraints.Set(d.owner, int(k), &updated)
			}
		}
	}
}

// Cited returns the names that formulas use.
func (s *Sketch) Cited() map[ID]bool {
	cited := map[ID]bool{}
	cite := func(v Value) {
		if v.Expr != nil {
			for _, name := range v.Expr.Names() {
				cited[ID(name)] = true
			}
		}
	}
	if s.formulas > 0 {
		for _, e := range s.Entities() {
			cite(e.Value)
		}
		for _, c := range s.Constraints() {
			cite(c.Value)
		}
	}
	return cited
}

// rewriteFormulas replaces names in every formula.
func (d *Draft) rewriteFormulas(replace func(name string) string) {
	if d.formulas == 0 {
		return
	}
	rewrite := func(id ID, e *expr.Expr) *expr.Expr {
		if e == nil || !slices.ContainsFunc(e.Names(), func(name string) bool { return replace(name) != name }) {
			return nil
		}
		rewritten, err := e.Rewrite(replace)
		d.fail(id, err)
		d.stale = true
		return rewritten
	}
	for r, entity := range d.Entities() {
		if e := rewrite(entity.ID, entity.Value.Expr); e != nil {
			updated := entity
			updated.Value.Expr = e
			d.entities.Set(d.owner, int(r), &updated)
		}
	}
	for k, c := range d.Constraints() {
		if e := rewrite(c.ID, c.Value.Expr); e != nil {
			updated := c
			updated.Value.Expr = e
			d.constraints.Set(d.owner, int(k), &updated)
		}
	}
}
