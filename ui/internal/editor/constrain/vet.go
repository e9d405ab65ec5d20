package constrain

import (
	"context"
	"slices"

	"strut/engine"
	"strut/sketch"
	"strut/ui/internal/editor/edit"
)

// Vetting is the outcome of testing relations before they land.
type Vetting struct {
	// Report is on the sketch with all of them but those left out.
	Report *engine.Report
	// LeftOut already follow from the other constraints.
	LeftOut []sketch.Constraint
	// Replaced are older relations that the new ones include, as a symmetry includes being level.
	Replaced []sketch.Constraint
}

// Vet adds the relations that change anything. One that conflicts is added too,
// so that the diagnosis can offer its repairs.
func Vet(ctx context.Context, before *engine.Report, relations []sketch.Constraint) (Vetting, error) {
	v := Vetting{Report: before}
	if len(relations) > 1 {
		if all, err := v.with(ctx, relations...); err != nil || all.Excess == before.Excess {
			return Vetting{Report: all}, err
		}
	}
	for _, c := range relations {
		was, key := v.Report, sketch.Key(v.Report.Figure.KeyLimit())
		now, err := v.with(ctx, c)
		if err != nil {
			return v, err
		}
		met := blocking(now) <= blocking(was) && now.Role(key) != engine.Unmet
		if met && now.DOF == was.DOF {
			v.LeftOut = append(v.LeftOut, c)
		} else if v.Report = now; met {
			err = v.replace(ctx, key, was.Excess)
		}
		if err != nil {
			return v, err
		}
	}
	return v, nil
}

func (v *Vetting) with(ctx context.Context, added ...sketch.Constraint) (*engine.Report, error) {
	d := v.Report.Figure.Edit()
	for _, c := range added {
		d.Constrain(c)
	}
	return v.check(ctx, d)
}

func (v *Vetting) check(ctx context.Context, d *sketch.Draft) (*engine.Report, error) {
	s, err := d.Done()
	if err != nil {
		return nil, err
	}
	return v.Report.Recheck(ctx, s)
}

// replace brings the excess back down, where it can, by removing older relations
// among the new one's own points. The freedom stays as it is.
func (v *Vetting) replace(ctx context.Context, added sketch.Key, excess int) error {
	s := v.Report.Figure
	own := edit.PointsOf(s, s.Constraint(added).On)
	var members []sketch.Key
	for _, p := range v.Report.Problems {
		if slices.Contains(p.Constraints, added) {
			members = append(members, p.Constraints...)
		}
	}
	slices.Sort(members)
	for _, k := range slices.Backward(slices.Compact(members)) {
		old := s.Constraint(k)
		foreign := slices.ContainsFunc(edit.PointsOf(s, old.On), func(p sketch.Ref) bool { return !slices.Contains(own, p) })
		if k == added || !old.Kind.IsRelation() || foreign || v.Report.Excess <= excess {
			continue
		}
		d := v.Report.Figure.Edit()
		d.Unconstrain(k)
		without, err := v.check(ctx, d)
		if err != nil {
			return err
		}
		if without.DOF == v.Report.DOF {
			v.Report, v.Replaced = without, append(v.Replaced, old)
		}
	}
	return nil
}

func blocking(r *engine.Report) (count int) {
	for _, p := range r.Problems {
		if p.Kind.Blocks() {
			count++
		}
	}
	return count
}
