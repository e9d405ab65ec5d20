package diagnose

import (
	"context"
	"math"
	"slices"

	"strut/engine/internal/equations"
	"strut/engine/internal/solve"
	"strut/sketch"
)

// Failing costs many times what succeeding does, so nothing is tried again that has failed with less in its way.

// cachedFailure is a failure with the rows that were left out at the time.
type cachedFailure struct {
	failure
	skipped []bool
}

// GivenUp lists constraints that an earlier verdict could not meet, and that a diagnosis need not try.
type GivenUp struct {
	Unmet        []sketch.Key // among all the others
	Incompatible []sketch.Key // even with every dimension released
	earlier      *Result
}

// GivenUp returns what this verdict could not meet, except the constraints for which a change to one brings new hope.
func (r *Result) GivenUp(changed sketch.Key, hope func(sketch.Key) bool) GivenUp {
	incompatible := r.incompatible
	if r.Sketch.Constraint(changed).Kind.IsRelation() {
		incompatible = slices.DeleteFunc(slices.Clone(incompatible), hope)
	}
	return GivenUp{slices.DeleteFunc(r.waitingKeys(), hope), incompatible, r}
}

// startOfWitness returns the pose from which to meet the relations. Where several wait
// in the figure, a change on trial goes on from where the earlier verdict had met them.
func (d *diagnosis) startOfWitness(x equations.Pose) equations.Pose {
	if earlier := d.cache.GivenUp.earlier; earlier != nil && earlier.related != nil && d.UnmetRelations(x) > 1 && slices.Equal(earlier.Refs, d.Result.Refs) && earlier.Cols == d.Result.Cols {
		return d.Result.Convert(earlier.System, earlier.related)
	}
	return slices.Clone(x)
}

// knownToFail finds a reason not to try the row groups, which are no longer skipped.
func (d *diagnosis) knownToFail(x equations.Pose, groups []rowGroup) (failure, bool) {
	if i := slices.IndexFunc(groups, func(u rowGroup) bool { return u.key != 0 && slices.Contains(d.givenUp, u.key) }); i >= 0 {
		return failure{rowGroup: groups[i], outcome: solve.Blocked}, true
	}
	d.Evaluate(x)
	met := solve.Met(x)
	asHard := func(s cachedFailure) bool {
		for i, skipped := range d.Skip {
			// A row that is left out although it holds follows from the others.
			if skipped && !s.skipped[i] && !(math.Abs(d.Residual[i]) <= met && d.Result.Row[i].Class == equations.Relation) {
				return false
			}
		}
		return true
	}
	for _, s := range d.failureCache {
		if slices.Contains(groups, s.rowGroup) && asHard(s) {
			s.cached = true
			return s.failure, true
		}
	}
	return failure{}, false
}

// collapses reports whether a row group is met where something has no size. A dimension may forbid even that.
func (d *diagnosis) collapses(x equations.Pose, u rowGroup) bool {
	u.mark(d.Skip, false)
	outcome := d.Settle(slices.Clone(x))
	u.mark(d.Skip, true)
	d.Evaluate(x)
	return outcome == solve.Collapsed
}

// StillOpposed reports whether a constraint that waits would be stuck even without another: no motion that the rest allow closes its gap.
func (r *Result) StillOpposed(ctx context.Context, waiting, without sketch.Key) bool {
	if waiting == without || waiting == 0 || r.Cols > solve.Large {
		return false
	}
	s := solve.New(ctx, r.System, nil)
	s.Skip = slices.Clone(r.Unmet)
	groupOf(r.System, waiting).mark(s.Skip, false)
	groupOf(r.System, without).mark(s.Skip, true)
	return s.Stuck(r.Pose)
}
