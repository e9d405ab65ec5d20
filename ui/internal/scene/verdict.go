package scene

import (
	"strut/engine"
	"strut/sketch"
)

// verdict is the part of a report that gives colours, if the report is about the sketch.
type verdict struct {
	Diagnosed bool
	report    *engine.Report
	Movable   []bool
	Culprits  []bool
	roles     []engine.Role
}

// update reports whether the colours have changed.
func (v *verdict) update(in Input) bool {
	r, was := in.Report, v.Diagnosed
	if v.Diagnosed = in.Show.Diagnosis && describes(r, in.Sketch, in.Moving); !v.Diagnosed || r == v.report {
		return v.Diagnosed != was
	}
	v.report, v.Movable, v.roles = r, sized(v.Movable, r.Figure.RefLimit()), sized(v.roles, r.Figure.KeyLimit())
	for ref := sketch.YAxis + 1; int(ref) < len(v.Movable); ref++ {
		v.Movable[ref] = r.Figure.Shape(ref) != 0 && r.Movable(ref)
	}
	v.Culprits = sized(v.Culprits, len(v.roles))
	for _, p := range r.Problems {
		v.Culprits[p.Culprit] = true
		for _, k := range p.Constraints {
			v.roles[k] = r.Role(k)
		}
	}
	return true
}

// describes says whether a report was made for a sketch, or for another pose of it.
func describes(r *engine.Report, s *sketch.Sketch, moving bool) bool {
	if r == nil || r.Figure == nil {
		return false
	}
	changed, _ := compare(r.Figure, s)
	return changed <= restyled || moving && changed == revalued || r.Input == s && changed < Restructured
}

// Role is that of a constraint in the report, or sound if none is shown.
func (v *verdict) Role(k sketch.Key) engine.Role {
	if v.Diagnosed {
		return v.roles[k]
	}
	return engine.Sound
}
