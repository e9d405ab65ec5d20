package scene

import (
	"strut/engine"
	"strut/sketch"
)

// verdict is the part of a report that gives colours, if the report is about the sketch.
type verdict struct {
	valid    bool
	report   *engine.Report
	movable  []bool
	culprits []bool
	roles    []engine.Role
}

// update reports whether the colours have changed.
func (v *verdict) update(in Input) bool {
	r, was := in.Report, v.valid
	if v.valid = in.Show.Diagnosis && describes(r, in.Sketch, in.Moving); !v.valid || r == v.report {
		return v.valid != was
	}
	v.report, v.movable, v.roles = r, sized(v.movable, r.Figure.RefLimit()), sized(v.roles, r.Figure.KeyLimit())
	for ref := sketch.YAxis + 1; int(ref) < len(v.movable); ref++ {
		v.movable[ref] = r.Figure.Shape(ref) != 0 && r.Movable(ref)
	}
	v.culprits = sized(v.culprits, len(v.roles))
	for _, p := range r.Problems {
		v.culprits[p.Culprit] = true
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
	return changed <= restyled || moving && changed == revalued || r.Input == s && changed < restructured
}

func (v *verdict) role(k sketch.Key) engine.Role {
	if v.valid {
		return v.roles[k]
	}
	return engine.Sound
}
