package diagnose

import (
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

// failure is a constraint that could not be met on top of the others.
type failure struct {
	unit
	outcome solve.Outcome
}

// unmetUnits lists, oldest first, what is not skipped and does not hold at x.
func (d *run) unmetUnits(x equations.Pose) []unit {
	d.Evaluate(x)
	var units []unit
	met := solve.Met(x)
	for i := 0; i < len(d.Residual); i++ {
		if !d.Skip[i] && !(math.Abs(d.Residual[i]) <= met) {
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
	outcome := d.Reach(x)
	if outcome == solve.Reached {
		return nil
	}
	for _, u := range units {
		u.mark(d.Skip, true)
	}
	if len(units) == 1 {
		return []failure{{units[0], outcome}}
	}
	return append(d.achieve(x, units[:len(units)/2]), d.achieve(x, units[len(units)/2:])...)
}

// eagerness orders the rows by which should wait when they are dependent: the
// newest, except that a relation which holds is not torn open to spare a dimension.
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
	for _, u := range d.unmetUnits(x) {
		for i := u.from; i < u.to && u.key != 0; i++ {
			eager[i] = int32(i) + rows
		}
	}
	return eager
}

// solveAround solves with one constraint of each dependency left out, then tests
// those. It returns the dependent rows that disagree, and the independent
// constraints that could not be met; Unmet marks the rows of both.
func (d *run) solveAround(x equations.Pose, g *generic) (opposed []bool, failures []failure) {
	system, start := d.Result.System, slices.Clone(x)
	eager := d.eagerness(x)
	var waiting []int32
	for attempt := range 3 {
		copy(x, start)
		clear(d.Skip)
		waiting = g.waiting(eager)
		for _, row := range waiting {
			unitAt(system, int(row)).mark(d.Skip, true)
		}
		failures = d.achieve(x, d.unmetUnits(x))
		// A dependent constraint that cannot be met is the one to wait, whatever its age.
		again := false
		for _, f := range failures {
			if _, dependent := slices.BinarySearch(g.dependent, f.key); dependent {
				for i := f.from; i < f.to; i++ {
					eager[i], again = int32(i+(2+attempt)*len(eager)), true
				}
			}
		}
		if !again {
			break
		}
	}
	opposed, failures = d.testWaiting(x, waiting, failures)
	d.Unmet = make([]bool, len(system.Row))
	for _, f := range failures {
		f.mark(d.Unmet, true)
	}
	for row, disagrees := range opposed {
		if disagrees {
			unitAt(system, row).mark(d.Unmet, true)
		}
	}
	if !slices.Contains(d.Unmet, true) {
		d.Unmet = nil
	}
	return opposed, failures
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
		if u := unitAt(system, int(row)); slices.Contains(waits[u.from:u.to], false) && (partial == nil || partial[len(partial)-1] != u) {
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
		if f.mark(opposed, false); unmet && f.outcome == solve.Collapsed {
			failures = append(failures, f)
		} else if unmet {
			copy(opposed[f.from:f.to], waits[f.from:f.to])
		}
	}
	return opposed, failures
}
