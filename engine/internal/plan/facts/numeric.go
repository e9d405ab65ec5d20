package facts

import (
	"slices"

	"strut/engine/internal/equations"
	"strut/sketch"
)

// numerically states a constraint that no rule knows, by the solver's own equations or, for
// a dimension with its value, by what it measures. Only a numeric step can meet such a fact.
func (l *lowering) numerically(c keyed, value Object) {
	refs := slices.Clone(c.On)
	for _, r := range c.On {
		refs = slices.AppendSeq(refs, l.Sketch.Entity(r).Points())
	}
	refs = slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(refs))), sketch.Ref.BuiltIn)
	var unknowns []sketch.Ref
	var on []Object
	for _, r := range refs {
		if l.isPoint(r) {
			unknowns, on = append(unknowns, r), append(on, l.Points[r])
		} else if l.Sketch.Shape(r).Scalar() != "" {
			unknowns, on = append(unknowns, r), append(on, l.radius(r))
		}
	}
	m, grounded := l.Model, Grounded(c.Constraint)
	if grounded {
		on = append(on, l.Points[sketch.Origin]) // a subfigure has it elsewhere
	}
	figureAt := func(at []complex128) *sketch.Sketch {
		d, shift := m.Sketch.Edit(), complex128(0)
		if grounded {
			shift = m.Drawn(m.Points[sketch.Origin]) - at[len(unknowns)]
		}
		for i, r := range unknowns {
			if m.Sketch.Shape(r) == sketch.Point {
				d.Move(r, m.Outside(at[i]+shift))
			} else {
				d.SetScalar(r, max(0, real(at[i])*m.Size))
			}
		}
		return &d.Sketch
	}
	state := func(residual func(at []complex128) float64) {
		l.State(&Fact{Kind: opaque, On: on, Keys: []sketch.Key{c.key}, Upright: grounded, opaque: residual})
	}
	if value != 0 {
		on = append(on, value)
		state(func(at []complex128) float64 {
			return figureAt(at).Measure(c.Constraint)/m.Element(value).Unit - real(at[len(at)-1])
		})
		return
	}
	// Each figure chooses its own side, as the list of solutions has them all.
	from, to := equations.Compile(l.Sketch, refs, []sketch.Key{c.key}).RowsOf(c.key)
	for row := from; row < to; row++ {
		state(func(at []complex128) float64 {
			v := equations.Compile(figureAt(at), refs, []sketch.Key{c.key}).NewValues()
			v.Evaluate(v.Stored)
			return v.Residual[row] * v.Scale / m.Size
		})
	}
}
