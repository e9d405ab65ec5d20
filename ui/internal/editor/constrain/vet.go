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

	checks int
}

// Vet adds the relations that change anything, as if one by one. One that conflicts is added too,
// so that the diagnosis can offer its repairs.
//
// It tries all at once. Where the report on that does not tell the outcome of each, it goes
// one by one, and then in batches as large as the run that has brought no new conflict.
func Vet(ctx context.Context, before *engine.Report, relations []sketch.Constraint) (Vetting, error) {
	const leastBatch = 4 // one that fails costs a check or two, which a smaller would seldom win back
	v := Vetting{Report: before}
	for size, run := len(relations), 0; len(relations) > 0; {
		batch, conflicts := relations[:size], blocking(v.Report)
		settled, err := true, error(nil)
		if size == 1 {
			err = v.addOne(ctx, batch[0])
		} else {
			settled, err = v.addAll(ctx, batch)
		}
		if err != nil {
			return v, err
		}
		if settled {
			relations = relations[size:]
		}
		if run += size; !settled || size == 1 && blocking(v.Report) > conflicts {
			run = 0
		}
		if size = min(run, len(relations)); size < leastBatch {
			size = 1
		}
	}
	return v, nil
}

func (v *Vetting) addOne(ctx context.Context, c sketch.Constraint) error {
	was, key := v.Report, sketch.Key(v.Report.Figure.KeyLimit())
	now, err := v.with(ctx, c)
	if err != nil {
		return err
	}
	met := blocking(now) <= blocking(was) && now.Role(key) != engine.Unmet && !eased(was, now)
	if met && now.DOF == was.DOF {
		v.LeftOut = append(v.LeftOut, c)
	} else if v.Report = now; met {
		return v.replace(ctx, key, was.Excess)
	}
	return nil
}

// addAll adds a batch less the relations that follow from older ones, if a check or two
// show that each of the others is independent or in conflict. Otherwise it changes nothing.
func (v *Vetting) addAll(ctx context.Context, batch []sketch.Constraint) (settled bool, err error) {
	const maxRounds = 4 // one is enough unless several redundancies have the same newest member
	was, first := v.Report, sketch.Key(v.Report.Figure.KeyLimit())
	whole := v.checks == 0 // relations that bring no excess are solved together, even if no figure meets them
	all, err := v.with(ctx, batch...)
	if err != nil {
		return false, err
	}
	if all.Excess == was.Excess && (whole || blocking(all) == blocking(was)) {
		v.Report = all
		return true, nil
	}
	if _, plain := newConflicts(all, first); !plain {
		return false, nil
	}
	// The repeats are taken out of the figure that meets them. Solved without them, it might reach another branch, where they do not follow.
	now := all
	for range maxRounds {
		repeats := repeated(now, first)
		if len(repeats) == 0 {
			break
		}
		d := now.Figure.Edit()
		d.Unconstrain(repeats...)
		if now, err = v.check(ctx, d); err != nil {
			return false, err
		}
	}
	// Any other excess is a partial redundancy, which may replace older relations.
	count, plain := newConflicts(now, first)
	if !plain || now.DOF != all.DOF || now.Excess != was.Excess+count || blocking(now) != blocking(was)+count || blocking(now) != blocking(all) {
		return false, nil
	}
	for i, c := range batch {
		if now.Figure.Constraint(first+sketch.Key(i)).Kind == 0 {
			v.LeftOut = append(v.LeftOut, c)
		}
	}
	v.Report = now
	return true, nil
}

// repeated lists the constraints from first on that are the newest of a harmless dependency, and in no other trouble.
func repeated(r *engine.Report, first sketch.Key) (repeats []sketch.Key) {
	unmet := func(k sketch.Key) bool { return r.Role(k) == engine.Unmet }
	for _, p := range r.Problems {
		if n := len(p.Constraints); !p.Kind.Blocks() && n > 0 && p.Constraints[n-1] >= first && !slices.ContainsFunc(p.Constraints, unmet) && r.Role(p.Constraints[n-1]) == engine.Repeated {
			repeats = append(repeats, p.Constraints[n-1])
		}
	}
	return repeats
}

// newConflicts counts the blocking problems of the constraints from first on. They are plain if each is one such
// constraint against older sizes. A collapse or an unsolvable block may be due only to solving all at once.
func newConflicts(r *engine.Report, first sketch.Key) (count int, plain bool) {
	sizes := func(k sketch.Key) bool {
		kind := r.Figure.Constraint(k).Kind
		return kind == sketch.Fix || !kind.IsRelation()
	}
	for _, p := range r.Problems {
		n := len(p.Constraints)
		if n == 0 || p.Constraints[n-1] < first || !p.Kind.Blocks() {
			continue
		}
		if count++; p.Kind != engine.Conflicting || p.Culprit != p.Constraints[n-1] || !slices.ContainsFunc(p.Constraints, sizes) {
			return count, false
		}
	}
	return count, true
}

func (v *Vetting) with(ctx context.Context, added ...sketch.Constraint) (*engine.Report, error) {
	d := v.Report.Figure.Edit()
	for _, c := range added {
		faceMirror(d, c)
		d.Constrain(c)
	}
	return v.check(ctx, d)
}

func (v *Vetting) check(ctx context.Context, d *sketch.Draft) (*engine.Report, error) {
	s, err := d.Done()
	if err != nil {
		return nil, err
	}
	v.checks++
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
		less, err := v.check(ctx, d)
		if err != nil {
			return err
		}
		if less.DOF == v.Report.DOF {
			v.Report, v.Replaced = less, append(v.Replaced, old)
		}
	}
	return nil
}

// eased reports whether a constraint that waited is now met, at another's cost. What follows from it does not hold on the earlier figure.
func eased(was, now *engine.Report) bool {
	return slices.ContainsFunc(was.Problems, func(p engine.Problem) bool {
		return was.Role(p.Culprit) == engine.Unmet && now.Role(p.Culprit) != engine.Unmet
	})
}

func blocking(r *engine.Report) (count int) {
	for _, p := range r.Problems {
		if p.Kind.Blocks() {
			count++
		}
	}
	return count
}
