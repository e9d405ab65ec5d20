package plan

import (
	"slices"

	"strut/engine/internal/equations"
	"strut/sketch"
)

// numerically states a constraint that no rule knows, by the solver's own equations or, for
// a dimension with its value, by what it measures. Only a numeric step can meet such a fact.
func (l *lowering) numerically(c keyed, value object) {
	refs := slices.Clone(c.On)
	for _, r := range c.On {
		refs = slices.AppendSeq(refs, l.sketch.Entity(r).Points())
	}
	refs = slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(refs))), sketch.Ref.BuiltIn)
	var unknowns []sketch.Ref
	var on []object
	for _, r := range refs {
		if l.isPoint(r) {
			unknowns, on = append(unknowns, r), append(on, l.points[r])
		} else if l.sketch.Shape(r).Scalar() != "" {
			unknowns, on = append(unknowns, r), append(on, l.radius(r))
		}
	}
	m, grounded := l.model, Grounded(c.Constraint)
	if grounded {
		on = append(on, l.points[sketch.Origin]) // a subfigure has it elsewhere
	}
	figureAt := func(at []complex128) *sketch.Sketch {
		d, shift := m.sketch.Edit(), complex128(0)
		if grounded {
			shift = m.drawn(m.points[sketch.Origin]) - at[len(unknowns)]
		}
		for i, r := range unknowns {
			if m.sketch.Shape(r) == sketch.Point {
				d.Move(r, m.outside(at[i]+shift))
			} else {
				d.SetScalar(r, max(0, real(at[i])*m.size))
			}
		}
		return &d.Sketch
	}
	state := func(residual func(at []complex128) float64) {
		l.state(&fact{kind: opaque, on: on, keys: []sketch.Key{c.key}, upright: grounded, opaque: residual})
	}
	if value != 0 {
		on = append(on, value)
		state(func(at []complex128) float64 {
			return figureAt(at).Measure(c.Constraint)/m.thing(value).unit - real(at[len(at)-1])
		})
		return
	}
	// Each figure chooses its own side, as the list of solutions has them all.
	from, to := equations.Compile(l.sketch, refs, []sketch.Key{c.key}).RowsOf(c.key)
	for row := from; row < to; row++ {
		state(func(at []complex128) float64 {
			v := equations.Compile(figureAt(at), refs, []sketch.Key{c.key}).NewValues()
			v.Evaluate(v.Stored)
			return v.Residual[row] * v.Scale / m.size
		})
	}
}
