package constrain

import (
	"context"

	"strut/engine"
	"strut/sketch"
)

// Vetting is the outcome of testing relations before they land.
type Vetting struct {
	// Report is on the sketch with all of them but those left out.
	Report *engine.Report
	// LeftOut already follow from the other constraints.
	LeftOut []sketch.Constraint
}

// Vet adds the relations that change anything. One that conflicts is added too,
// so that the diagnosis can offer its repairs.
func Vet(ctx context.Context, before *engine.Report, relations []sketch.Constraint) (Vetting, error) {
	var session engine.Session
	with := func(r *engine.Report, added ...sketch.Constraint) (*engine.Report, error) {
		d := r.Figure.Edit()
		for _, c := range added {
			d.Constrain(c)
		}
		s, err := d.Done()
		if err != nil {
			return nil, err
		}
		return session.Check(ctx, s)
	}
	if len(relations) > 1 {
		if all, err := with(before, relations...); err != nil || all.Excess == before.Excess {
			return Vetting{Report: all}, err
		}
	}
	v := Vetting{Report: before}
	for _, c := range relations {
		after, err := with(v.Report, c)
		if err != nil {
			return v, err
		}
		if after.DOF == v.Report.DOF && blocking(after) <= blocking(v.Report) && after.Role(sketch.Key(after.Figure.KeyLimit()-1)) != engine.Unmet {
			v.LeftOut = append(v.LeftOut, c)
		} else {
			v.Report = after
		}
	}
	return v, nil
}

func blocking(r *engine.Report) (count int) {
	for _, p := range r.Problems {
		if p.Kind.Blocks() {
			count++
		}
	}
	return count
}
