package diagnose

import (
	"cmp"
	"math"
	"slices"

	"strut/engine/internal/equations"
	"strut/engine/internal/solve"
	"strut/sketch"
)

// unit is the rows from..to of one constraint, or one arc's own row.
type unit struct {
	key      sketch.Key
	from, to int
}

func unitAt(system *equations.System, row int) unit {
	u := unit{system.Row[row].Key, row, row + 1}
	if u.key != 0 {
		u.from, u.to = system.RowsOf(u.key)
	}
	return u
}

func (u unit) mark(rows []bool, value bool) {
	for i := u.from; i < u.to; i++ {
		rows[i] = value
	}
}

// atTheValue is the share of a walk that may be left when it stalls at the value asked for.
const atTheValue = 1e-3

// failure is a constraint that could not be met on top of the others.
type failure struct {
	unit
	outcome solve.Outcome
	sign    *equations.Sign // if Inverted
	// recalled says that it failed before with fewer rows in its way, and was not tried again.
	recalled bool
	short    bool // the figure gave out on the way, not at the very value
}

// unmetUnits lists, oldest first, what is not skipped and does not hold at x.
func (d *run) unmetUnits(x equations.Pose) []unit {
	d.Evaluate(x)
	var units []unit
	met := solve.Met(x)
	for i := 0; i < len(d.Residual); i++ {
		if (d.Skip == nil || !d.Skip[i]) && !(math.Abs(d.Residual[i]) <= met) {
			units = append(units, unitAt(d.Result.System, i))
			i = units[len(units)-1].to - 1
		}
	}
	return units
}

// achieve meets as many of the units as it can, older ones first, and leaves the others skipped.
func (d *run) achieve(x equations.Pose, units []unit) []failure {
	if len(units) == 0 || d.Context().Err() != nil {
		return nil
	}
	for _, u := range units {
		u.mark(d.Skip, false)
	}
	f, known := d.knownToFail(x, units)
	if !known {
		if f = d.attempt(x, units[0]); f.outcome == solve.Reached {
			return nil
		} else if len(units) == 1 {
			d.setbacks = append(d.setbacks, setback{f, slices.Clone(d.Skip)})
		}
	}
	for _, u := range units {
		u.mark(d.Skip, true)
	}
	if len(units) == 1 {
		return []failure{f}
	}
	failures := d.achieve(x, units[:len(units)/2])
	if len(failures) > 1+len(units)/8 {
		// Halving pays only where failures are rare.
		return append(failures, d.achieveEach(x, units[len(units)/2:])...)
	}
	return append(failures, d.achieve(x, units[len(units)/2:])...)
}

// achieveEach takes the units, which are skipped, one at a time.
func (d *run) achieveEach(x equations.Pose, units []unit) (failures []failure) {
	for i := range units {
		failures = append(failures, d.achieve(x, units[i:i+1])...)
	}
	return failures
}

// achieveRelations is achieve for a figure that need not move least. Relations, unlike
// values, do not need each other to be met, so a few are best taken one at a time.
func (d *run) achieveRelations(x equations.Pose) []failure {
	const few = 6
	units := d.unmetUnits(x)
	if len(units) > few {
		return d.achieve(x, units)
	}
	for _, u := range units {
		u.mark(d.Skip, true)
	}
	return d.achieveEach(x, units)
}

// attempt solves the rows that are not skipped, and says how that went for one unit.
func (d *run) attempt(x equations.Pose, u unit) failure {
	if d.hopeless(x) {
		return failure{unit: u, outcome: solve.Blocked}
	}
	f := failure{unit: u, outcome: d.Reach(x)}
	if f.outcome == solve.Inverted {
		f.sign = d.Farthest.Sign
	}
	f.short = f.outcome != solve.Reached && d.Farthest.Left > atTheValue
	return f
}

// eagerness orders the rows by which should wait when they are dependent: the
// newest, except that a relation which holds is not torn open to spare a dimension.
// Among too many dependencies to compare, what does not hold yet waits first.
func (d *run) eagerness(x equations.Pose) []int32 {
	system := d.Result.System
	d.Skip = make([]bool, len(system.Row))
	eager := make([]int32, len(system.Row))
	rows := int32(len(eager))
	for i, row := range system.Row {
		if eager[i] = int32(i); row.Class == equations.Dimension {
			eager[i] += rows
		}
	}
	unmetFrom := rows
	if len(system.Row)-d.Rank > maxTidied {
		unmetFrom = 2 * rows
	}
	for _, u := range d.unmetUnits(x) {
		for i := u.from; i < u.to && u.key != 0; i++ {
			eager[i] = int32(i) + unmetFrom
		}
	}
	return eager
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
func (d *run) solveAround(start equations.Pose, g *generic) arrangement {
	// Each retry fails anew wherever a constraint cannot be met, so a sketch full of those keeps its first arrangement.
	const maxRetries, maxSetbacks = 6, 24
	eager, rows := d.eagerness(start), len(d.Result.Row)
	best := d.arrange(start, g, eager)
	suspects := d.suspects(best, g, eager)
	for retry := 0; retry < maxRetries && len(suspects) > 0 && len(d.setbacks) < maxSetbacks; retry++ {
		promoted := slices.Clone(eager)
		for i := suspects[0].from; i < suspects[0].to; i++ {
			promoted[i] = int32(i + (3+retry)*rows)
		}
		if next := d.arrange(start, g, promoted); next.count < best.count || next.count == best.count && len(next.failures) < len(best.failures) {
			best, eager, suspects = next, promoted, d.suspects(next, g, promoted)
		} else {
			suspects = suspects[1:]
		}
	}
	return best
}

func (d *run) arrange(start equations.Pose, g *generic, eager []int32) arrangement {
	system, a := d.Result.System, arrangement{pose: slices.Clone(start)}
	waiting := d.leaveOut(start, g.waiting(eager), eager)
	a.opposed, a.failures = d.testWaiting(a.pose, waiting, d.achieve(a.pose, d.unmetUnits(a.pose)))
	unmet := make([]bool, len(system.Row))
	wait := func(u unit) {
		if !unmet[u.from] {
			u.mark(unmet, true)
			a.unmet, a.count = unmet, a.count+1
		}
	}
	for _, f := range a.failures {
		wait(f.unit)
	}
	for row, disagrees := range a.opposed {
		if disagrees {
			wait(unitAt(system, row))
		}
	}
	return a
}

// leaveOut skips the constraints of the waiting rows, and returns those rows. A
// relation that holds loses only its dependent rows, or the solve would tear it
// open; and the figure picks which, since at its angles some may bear no load.
func (d *run) leaveOut(x equations.Pose, waiting, eager []int32) []int32 {
	system := d.Result.System
	isEager := func(row int32) bool { return int(eager[row]) >= len(eager) }
	d.Skip = make([]bool, len(system.Row))
	var chosen, holding []int32
	for _, row := range waiting {
		if isEager(row) {
			chosen = append(chosen, row)
			unitAt(system, int(row)).mark(d.Skip, true)
		} else {
			holding = append(holding, row)
		}
	}
	if len(holding) > 0 && !d.Holds(x) {
		if d.FactorAbove(solve.Margin(system.Cols)); len(d.Linear.Dependent()) == len(holding) && !slices.ContainsFunc(d.Linear.Dependent(), isEager) {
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
func (d *run) suspects(a arrangement, g *generic, eager []int32) []unit {
	const maxTried, maxCompared = 3, 500
	system := d.Result.System
	var suspects []unit
	for _, f := range a.failures {
		if _, dependent := slices.BinarySearch(g.dependent, f.key); dependent {
			suspects = append(suspects, f.unit)
		}
	}
	if a.count-len(a.failures) < 2 || len(system.Row)-g.rank > maxCompared {
		return suspects
	}
	d.Skip = nil
	d.Evaluate(a.pose)
	d.FactorAbove(solve.Margin(system.Cols))
	// A least-squares fit of the gaps by the change of each single row.
	closes, size := make([]float64, len(system.Row)), make([]float64, len(system.Row))
	total := 0.0
	for i := range d.Linear.Dependent() {
		v, gap, length := d.Linear.Dependency(i, 1e-9), 0.0, 0.0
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
		if closes[i] *= closes[i] / size[i] / total; closes[i] > 1e-6 && int(eager[i]) >= len(eager) && !a.unmet[i] {
			rows = append(rows, i)
		}
	}
	slices.SortFunc(rows, func(i, j int) int {
		return cmp.Or(cmp.Compare(math.Round(1e7*closes[j]), math.Round(1e7*closes[i])), cmp.Compare(eager[j], eager[i]))
	})
	for _, row := range rows[:min(len(rows), maxTried)] {
		suspects = append(suspects, unitAt(system, row))
	}
	return suspects
}

func (d *run) testWaiting(x equations.Pose, waiting []int32, failures []failure) ([]bool, []failure) {
	system := d.Result.System
	waits, opposed := make([]bool, len(system.Row)), make([]bool, len(system.Row))
	for _, row := range waiting {
		waits[row] = true
	}
	// A constraint with only some rows dependent still has something to say.
	var partial []unit
	for _, row := range waiting {
		if u := unitAt(system, int(row)); !slices.Equal(waits[u.from:u.to], d.Skip[u.from:u.to]) && (partial == nil || partial[len(partial)-1] != u) {
			partial = append(partial, u)
		}
	}
	failed := d.achieve(x, partial)
	d.Evaluate(x)
	features, rounding := system.Features(x).Unknowns(), 10*solve.Met(x)
	agrees := func(row int) bool {
		detail := 1.0
		for _, c := range system.Columns(row) {
			detail = min(detail, features[c])
		}
		return d.Agrees(row, 1e-7*detail+rounding)
	}
	for _, row := range waiting {
		opposed[row] = !agrees(int(row))
	}
	for _, f := range failed {
		unmet := false
		for i := f.from; i < f.to; i++ {
			unmet = unmet || !agrees(i)
		}
		if f.mark(opposed, false); unmet && f.outcome == solve.Collapsed && (!f.recalled || d.collapses(x, f.unit)) {
			failures = append(failures, f)
		} else if unmet {
			copy(opposed[f.from:f.to], waits[f.from:f.to])
		}
	}
	return opposed, failures
}
