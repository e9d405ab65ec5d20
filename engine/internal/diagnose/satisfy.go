package diagnose

import (
	"cmp"
	"math"
	"slices"

	"strut/engine/internal/equations"
	"strut/engine/internal/solve"
	"strut/sketch"
)

// rowGroup is the rows from..to of one constraint, or one arc's own row.
type rowGroup struct {
	key      sketch.Key
	from, to int
}

func groupAt(system *equations.System, row int) rowGroup {
	if k := system.Row[row].Key; k != 0 {
		return groupOf(system, k)
	}
	return rowGroup{0, row, row + 1}
}

func groupOf(system *equations.System, k sketch.Key) rowGroup {
	from, to := system.RowsOf(k)
	return rowGroup{k, from, to}
}

func (u rowGroup) mark(rows []bool, value bool) {
	for i := u.from; i < u.to; i++ {
		rows[i] = value
	}
}

// atTheValue is the share of a walk that may be left when it stalls at the value asked for.
const atTheValue = 1e-3

// failure is a constraint that could not be met on top of the others.
type failure struct {
	rowGroup
	outcome solve.Outcome
	sign    *equations.Sign // if Inverted
	// cached says that it failed before with fewer rows in its way, and was not tried again.
	cached bool
	short  bool // the figure gave out on the way, not at the very value
}

// unmetGroups lists, oldest first, what is not skipped and does not hold at x.
func (d *diagnosis) unmetGroups(x equations.Pose) []rowGroup {
	d.Evaluate(x)
	var groups []rowGroup
	met := solve.Met(x)
	for i := 0; i < len(d.Residual); i++ {
		if (d.Skip == nil || !d.Skip[i]) && !(math.Abs(d.Residual[i]) <= met) {
			groups = append(groups, groupAt(d.Result.System, i))
			i = groups[len(groups)-1].to - 1
		}
	}
	return groups
}

// satisfy meets as many of the row groups as it can, older ones first, and leaves the others skipped.
func (d *diagnosis) satisfy(x equations.Pose, groups []rowGroup) []failure {
	if len(groups) == 0 || d.Context().Err() != nil {
		return nil
	}
	for _, u := range groups {
		u.mark(d.Skip, false)
	}
	f, known := d.knownToFail(x, groups)
	if !known {
		if f = d.attempt(x, groups[0]); f.outcome == solve.Reached {
			return nil
		} else if len(groups) == 1 {
			d.failureCache = append(d.failureCache, cachedFailure{f, slices.Clone(d.Skip)})
		}
	}
	for _, u := range groups {
		u.mark(d.Skip, true)
	}
	if len(groups) == 1 {
		return []failure{f}
	}
	failures := d.satisfy(x, groups[:len(groups)/2])
	if len(failures) > 1+len(groups)/8 {
		// Halving pays only where failures are rare.
		return append(failures, d.satisfyEach(x, groups[len(groups)/2:])...)
	}
	return append(failures, d.satisfy(x, groups[len(groups)/2:])...)
}

// satisfyEach takes the row groups, which are skipped, one at a time.
func (d *diagnosis) satisfyEach(x equations.Pose, groups []rowGroup) (failures []failure) {
	for i := range groups {
		failures = append(failures, d.satisfy(x, groups[i:i+1])...)
	}
	return failures
}

// satisfyRelations is satisfy for a figure that need not move least. Relations, unlike
// values, do not need each other to be met, so a few are best taken one at a time.
func (d *diagnosis) satisfyRelations(x equations.Pose) []failure {
	const few = 6
	groups := d.unmetGroups(x)
	if len(groups) > few {
		return d.satisfy(x, groups)
	}
	for _, u := range groups {
		u.mark(d.Skip, true)
	}
	return d.satisfyEach(x, groups)
}

// attempt solves the rows that are not skipped, and says how that went for one row group.
func (d *diagnosis) attempt(x equations.Pose, u rowGroup) failure {
	if d.failsLocally(x) {
		return failure{rowGroup: u, outcome: solve.Blocked}
	}
	f := failure{rowGroup: u, outcome: d.Reach(x)}
	if f.outcome == solve.Inverted {
		f.sign = d.Farthest.Sign
	}
	f.short = f.outcome != solve.Reached && d.Farthest.Left > atTheValue
	return f
}

// waitPriorities ranks the rows by which should wait first when they are dependent: the
// newest, except that a relation which holds is not torn open to spare a dimension.
// Among too many dependencies to compare, what does not hold yet waits first.
func (d *diagnosis) waitPriorities(x equations.Pose) []int32 {
	system := d.Result.System
	d.Skip = make([]bool, len(system.Row))
	priority := make([]int32, len(system.Row))
	rows := int32(len(priority))
	for i, row := range system.Row {
		if priority[i] = int32(i); row.Class == equations.Dimension {
			priority[i] += rows
		}
	}
	unmetFrom := rows
	if len(system.Row)-d.Rank > maxReduced {
		unmetFrom = 2 * rows
	}
	for _, u := range d.unmetGroups(x) {
		for i := u.from; i < u.to && u.key != 0; i++ {
			priority[i] = int32(i) + unmetFrom
		}
	}
	return priority
}

// arrangement is a figure in which some constraints wait.
type arrangement struct {
	pose equations.Pose
	// opposed marks the dependent rows that disagree, and failures are the independent constraints that could not be met.
	opposed  []bool
	failures []failure
	unmet    []bool // the rows of both; nil if there are none
	count    int    // of their constraints
}

// solveAround solves with one constraint of each dependency left out. It takes
// the newest, unless an older one is to blame for more: then that one waits.
func (d *diagnosis) solveAround(start equations.Pose, g *generic) arrangement {
	// Each retry fails anew wherever a constraint cannot be met, so a sketch full of those keeps its first arrangement.
	const maxRetries, maxFailures = 6, 24
	priority, rows := d.waitPriorities(start), len(d.Result.Row)
	best := d.arrange(start, g, priority)
	suspects := d.suspects(best, g, priority)
	for retry := 0; retry < maxRetries && len(suspects) > 0 && len(d.failureCache) < maxFailures; retry++ {
		promoted := slices.Clone(priority)
		for i := suspects[0].from; i < suspects[0].to; i++ {
			promoted[i] = int32(i + (3+retry)*rows)
		}
		if next := d.arrange(start, g, promoted); next.count < best.count || next.count == best.count && len(next.failures) < len(best.failures) {
			best, priority, suspects = next, promoted, d.suspects(next, g, promoted)
		} else {
			suspects = suspects[1:]
		}
	}
	return best
}

func (d *diagnosis) arrange(start equations.Pose, g *generic, priority []int32) arrangement {
	system, a := d.Result.System, arrangement{pose: slices.Clone(start)}
	waiting := d.leaveOut(start, g.waiting(priority), priority)
	a.opposed, a.failures = d.testWaiting(a.pose, waiting, d.satisfy(a.pose, d.unmetGroups(a.pose)))
	unmet := make([]bool, len(system.Row))
	wait := func(u rowGroup) {
		if !unmet[u.from] {
			u.mark(unmet, true)
			a.unmet, a.count = unmet, a.count+1
		}
	}
	for _, f := range a.failures {
		wait(f.rowGroup)
	}
	for row, disagrees := range a.opposed {
		if disagrees {
			wait(groupAt(system, row))
		}
	}
	return a
}

// leaveOut skips the constraints of the waiting rows, and returns those rows. A
// relation that holds loses only its dependent rows, or the solve would tear it
// open; and the figure picks which, since at its angles some may bear no load.
func (d *diagnosis) leaveOut(x equations.Pose, waiting, priority []int32) []int32 {
	system := d.Result.System
	waitsWhole := func(row int32) bool { return int(priority[row]) >= len(priority) }
	d.Skip = make([]bool, len(system.Row))
	var chosen, holding []int32
	for _, row := range waiting {
		if waitsWhole(row) {
			chosen = append(chosen, row)
			groupAt(system, int(row)).mark(d.Skip, true)
		} else {
			holding = append(holding, row)
		}
	}
	if len(holding) > 0 && !d.Holds(x) {
		if d.FactorAbove(solve.Margin(system.Cols)); len(d.Linear.Dependent()) == len(holding) && !slices.ContainsFunc(d.Linear.Dependent(), waitsWhole) {
			holding = d.Linear.Dependent()
		}
	}
	for _, row := range holding {
		d.Skip[row] = true
	}
	return slices.Sorted(slices.Values(append(chosen, holding...)))
}

// suspects lists constraints that might better wait: dependent ones that could
// not be met, then those whose change would close several gaps at once.
func (d *diagnosis) suspects(a arrangement, g *generic, priority []int32) []rowGroup {
	const maxTried, maxCompared = 3, 500
	const leastShare, grades = 1e-6, 1e7 // of the gaps that a row closes; rounded, so that noise breaks no tie
	system := d.Result.System
	var suspects []rowGroup
	for _, f := range a.failures {
		if _, dependent := slices.BinarySearch(g.dependent, f.key); dependent {
			suspects = append(suspects, f.rowGroup)
		}
	}
	if a.count-len(a.failures) < 2 || len(system.Row)-g.rank > maxCompared {
		return suspects
	}
	d.Skip = nil
	d.FactorAt(a.pose)
	// A least-squares fit of the gaps by the change of each single row.
	closes, size := make([]float64, len(system.Row)), make([]float64, len(system.Row))
	total := 0.0
	for i := range d.Linear.Dependent() {
		v, gap, length := d.Linear.Dependency(i, solve.RankTolerance), 0.0, 0.0
		for _, e := range v {
			gap, length = gap+e.Value*d.Residual[e.Index], length+e.Value*e.Value
		}
		for _, e := range v {
			closes[e.Index] += e.Value * gap / length
			size[e.Index] += e.Value * e.Value / length
		}
		total += gap * gap / length
	}
	var rows []int
	for i := range closes {
		if closes[i] *= closes[i] / size[i] / total; closes[i] > leastShare && int(priority[i]) >= len(priority) && !a.unmet[i] {
			rows = append(rows, i)
		}
	}
	slices.SortFunc(rows, func(i, j int) int {
		return cmp.Or(cmp.Compare(math.Round(grades*closes[j]), math.Round(grades*closes[i])), cmp.Compare(priority[j], priority[i]))
	})
	for _, row := range rows[:min(len(rows), maxTried)] {
		suspects = append(suspects, groupAt(system, row))
	}
	return suspects
}

func (d *diagnosis) testWaiting(x equations.Pose, waiting []int32, failures []failure) ([]bool, []failure) {
	system := d.Result.System
	waits, opposed := make([]bool, len(system.Row)), make([]bool, len(system.Row))
	for _, row := range waiting {
		waits[row] = true
	}
	// A constraint with only some rows dependent still has something to say.
	var partial []rowGroup
	for _, row := range waiting {
		if u := groupAt(system, int(row)); !slices.Equal(waits[u.from:u.to], d.Skip[u.from:u.to]) && (partial == nil || partial[len(partial)-1] != u) {
			partial = append(partial, u)
		}
	}
	failed := d.satisfy(x, partial)
	d.Evaluate(x)
	features, rounding := system.Features(x).Unknowns(), 10*solve.Met(x)
	const agreement = 1e-7 // of the smallest feature that a row touches
	agrees := func(row int) bool {
		detail := 1.0
		for _, c := range system.Columns(row) {
			detail = min(detail, features[c])
		}
		return d.Agrees(row, agreement*detail+rounding)
	}
	for _, row := range waiting {
		opposed[row] = !agrees(int(row))
	}
	for _, f := range failed {
		unmet := false
		for i := f.from; i < f.to; i++ {
			unmet = unmet || !agrees(i)
		}
		if f.mark(opposed, false); unmet && f.outcome == solve.Collapsed && (!f.cached || d.collapses(x, f.rowGroup)) {
			failures = append(failures, f)
		} else if unmet {
			copy(opposed[f.from:f.to], waits[f.from:f.to])
		}
	}
	return opposed, failures
}
