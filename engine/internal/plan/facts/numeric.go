package facts

import (
	"slices"
	"sync"

	"gonum.org/v1/gonum/spatial/r3"

	"strut/engine/internal/equations"
	"strut/sketch"
	"strut/sketch/geom"
)

// hasNoRule reports whether ruler and compass know nothing of a relation between these entities.
func (l *lowering) hasNoRule(c keyed) bool {
	switch c.Kind {
	case sketch.On, sketch.Tangent, sketch.Equal:
		return l.Sketch.Shape(c.On[1]).FreeForm()
	case sketch.Midpoint:
		return l.isRound(c.On[1])
	}
	return false
}

// operandsOf returns the objects of some points and scalars. A fact that is tied to the axes also gets the origin, which a subfigure has elsewhere.
func (l *lowering) operandsOf(unknowns []sketch.Ref, grounded bool) (on []Object) {
	for _, r := range unknowns {
		if l.isPoint(r) {
			on = append(on, l.Points[r])
		} else {
			on = append(on, l.radius(r))
		}
	}
	if grounded {
		on = append(on, l.Points[sketch.Origin])
	}
	return on
}

// shift takes the values of a fact's operands to the sketch's own reference.
func (m *Model) shift(at []complex128, unknowns int, grounded bool) complex128 {
	if !grounded {
		return 0
	}
	return m.Drawn(m.Points[sketch.Origin]) - at[unknowns]
}

// measuredNumerically states a dimension that no rule knows, by what it measures. Only a numeric step can meet such a fact.
func (l *lowering) measuredNumerically(c keyed, value Object) {
	refs := slices.Clone(c.On)
	for _, r := range c.On {
		refs = slices.AppendSeq(refs, l.Sketch.Entity(r).Points())
	}
	unknowns := slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(refs))), func(r sketch.Ref) bool {
		return r.BuiltIn() || !l.isPoint(r) && l.Sketch.Shape(r).Scalar() == ""
	})
	m, grounded := l.Model, Grounded(c.Constraint) || slices.Contains(refs, sketch.Origin)
	l.State(&Fact{Kind: opaque, On: append(l.operandsOf(unknowns, grounded), value), Keys: []sketch.Key{c.key}, Upright: grounded, opaque: func(at []complex128) float64 {
		d, shift := m.Sketch.Edit(), m.shift(at, len(unknowns), grounded)
		for i, r := range unknowns {
			if m.Sketch.Shape(r) == sketch.Point {
				d.Move(r, m.Outside(at[i]+shift))
			} else {
				d.SetScalar(r, max(geom.Vanishing, real(at[i])*m.Size))
			}
		}
		return d.Measure(c.Constraint)/m.Element(value).Unit - real(at[len(at)-1])
	}})
}

// solver is the equations of all the relations, from which those that have no rule are taken.
type solver struct {
	*equations.System
	owners []sketch.Ref
	poses  sync.Pool // a row reads only what its fact has just written
}

// equations compiles them together, because how curves are joined decides the form of a tangency.
func (l *lowering) equations() *solver {
	if l.solver == nil {
		var refs []sketch.Ref
		var keys []sketch.Key
		for r, e := range l.Sketch.Entities() {
			if e.Shape != sketch.Variable {
				refs = append(refs, r)
			}
		}
		for _, c := range l.active {
			if c.Kind.IsRelation() {
				keys = append(keys, c.key)
			}
		}
		system := equations.Compile(l.Sketch, refs, keys)
		l.solver = &solver{System: system, owners: system.Owners(), poses: sync.Pool{New: func() any { return new(slices.Clone(system.Stored)) }}}
	}
	return l.solver
}

// numerically states a relation that no rule knows, by the solver's own equations.
func (l *lowering) numerically(c keyed) {
	grounded := Grounded(c.Constraint) || slices.ContainsFunc(c.On, func(r sketch.Ref) bool { return l.Sketch.Entity(r).Has(sketch.Origin) })
	from, to := l.equations().RowsOf(c.key)
	for row := from; row < to; row++ {
		l.stateRow(row, []sketch.Key{c.key}, grounded)
	}
}

// stateEllipticEnds states that the ends of elliptic arcs lie on them.
func (l *lowering) stateEllipticEnds() {
	if l.Sketch.Count(sketch.Ellipse) == 0 {
		return
	}
	s := l.equations()
	for row := 0; row < len(s.Row) && s.Row[row].Key == 0; row++ {
		for _, col := range s.Columns(row) {
			if e := l.Sketch.Entity(s.owners[col]); e.Shape == sketch.Ellipse {
				l.stateRow(row, nil, e.Has(sketch.Origin))
			}
		}
	}
}

func (l *lowering) stateRow(row int, keys []sketch.Key, grounded bool) {
	m, s := l.Model, l.equations()
	var unknowns []sketch.Ref
	for _, col := range s.Columns(row) {
		unknowns = append(unknowns, s.owners[col])
	}
	unknowns = slices.Compact(slices.Sorted(slices.Values(unknowns)))
	l.State(&Fact{Kind: opaque, On: l.operandsOf(unknowns, grounded), Keys: keys, Upright: grounded, opaque: func(at []complex128) float64 {
		x, shift := s.poses.Get().(*equations.Pose), m.shift(at, len(unknowns), grounded)
		defer s.poses.Put(x)
		for i, r := range unknowns {
			if s.Width(r) == 1 {
				(*x)[s.At(r)] = real(at[i]) * m.Size / s.Scale
			} else {
				s.SetPoint(*x, s.At(r), r3.Scale(1/s.Scale, geom.Lift(m.Outside(at[i]+shift))))
			}
		}
		return s.Miss(row, *x) * s.Scale / m.Size
	}})
}
