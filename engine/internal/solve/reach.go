package solve

import (
	"math"
	"math/rand/v2"
	"slices"

	"strut/engine/internal/equations"
)

// barelyBegun is the share of the way that is left of a walk which found no side to set out on.
const barelyBegun = 0.999

// Approach is [Solver.Follow] from any pose: a singular one, or one that an angle must leave the long way round.
func (s *Solver) Approach(x equations.Pose) Outcome {
	s.Evaluate(x)
	s.Factor()
	singular := s.hasSmallPivot()
	if singular {
		start := slices.Clone(x)
		if deflated := s.Deflate(start); deflated != nil {
			regular := s.beside(deflated)
			outcome := regular.Follow(start, false)
			if s.note(regular.Farthest); outcome == Reached {
				copy(x, start)
				return Reached
			} else if outcome != Blocked {
				return outcome
			}
		}
	}
	return s.Follow(x, !singular)
}

func (s *Solver) hasSmallPivot() bool {
	return len(s.Linear.Dependent()) > 0 || s.Linear.SmallestPivot() < nearlySingular(s.Cols)
}

// Reach tries every method in turn. x changes only on success.
func (s *Solver) Reach(x equations.Pose) Outcome {
	if s.Holds(x) {
		return Reached
	}
	s.Factor()
	troubled, singular, turning := s.troubledColumns(x), s.hasSmallPivot(), s.onlyAnAngleUnmet(x)
	start, free := slices.Clone(x), s.Linear.Nullity() > 0
	s.Farthest = nil
	outcome := s.Approach(x)
	if outcome != Reached && turning {
		s.LongWay = true
		if s.Approach(x) == Reached {
			outcome = Reached
		}
		s.LongWay = false
	}
	// Dependent rows that let a walk go all the way to a sign were no hindrance.
	singular = singular && outcome != Inverted
	// A descent lets go of every row on its way, and so may come down on any branch. Where a
	// walk from a sound figure has ended, it must keep the lines pointing as they did.
	sound := outcome != Reached && !singular && s.UnmetRelations(start) == 0
	if outcome != Reached && (singular || s.Cols <= Large && (!sound || free || len(s.unmetRows(start)) > 1)) {
		if settled := s.Settle(x); settled == Reached && sound && s.Reverses(start, x) {
			copy(x, start)
		} else if settled == Reached || settled == Collapsed && outcome == Blocked && !sound {
			outcome = settled
		}
	}
	// A flat or empty drawing offers Newton's method no side to fall to.
	const slightNudge = 1e-4 // enough to choose a side, too little to see
	var nudges []float64
	switch {
	case outcome == Reached && s.Imploded(start, x), s.Space == 3 && outcome == Collapsed:
		return s.lift(start, x, troubled, outcome)
	case outcome == Reached:
	case slices.ContainsFunc(s.Spans, func(span equations.Span) bool { return s.Length(x, span) < Sizeless }) || len(s.Spans) == 0 && singular:
		nudges = []float64{slightNudge, 0.3, 0.3, 0.3}
	case singular && s.Farthest.Left > barelyBegun && (s.UnmetRelations(start) > 0 || s.atDoubleRoot(start)):
		nudges = []float64{slightNudge}
	}
	random := rand.New(rand.NewPCG(2, 2))
	for _, nudge := range nudges {
		if end := s.reachNudged(start, troubled, nudge, random); end != nil {
			copy(x, end)
			return Reached
		}
	}
	return outcome
}

// reachNudged solves from a pose with some unknowns moved at random; nil if that fails.
func (s *Solver) reachNudged(start equations.Pose, cols []int32, nudge float64, random *rand.Rand) equations.Pose {
	x, features := slices.Clone(start), s.Features(start)
	for _, c := range cols {
		x.Unknowns()[c] += nudge * features.Unknowns()[c] * random.NormFloat64()
	}
	if s.Inverts(start, x) || s.Follow(x, false) != Reached && s.Settle(x) != Reached {
		return nil
	}
	return x
}

// lift solves again from poses well out of the drawing's plane, at the size that it has if that is free.
func (s *Solver) lift(start, x equations.Pose, cols []int32, outcome Outcome) Outcome {
	const tries, nudge = 3, 0.3
	marked := make([]bool, len(start))
	marked[0] = true // the origin
	for _, c := range cols {
		marked[equations.Fixed+c] = true
	}
	bars := slices.DeleteFunc(slices.Clone(s.Spans), func(bar equations.Span) bool { return !bar.Between(marked) })
	sized := s.beside(s.Extend(start, func(b *equations.Builder) { b.HoldTotal(bars) }))
	random := rand.New(rand.NewPCG(2, 2))
	for _, solver := range []*Solver{sized, s} {
		for range tries {
			if end := solver.reachNudged(start, cols, nudge, random); end != nil && (outcome != Reached || !s.Imploded(start, end) || solver == sized) {
				copy(x, end)
				return Reached
			}
		}
	}
	return outcome
}

// Imploded reports whether relations in space were met by shrinking several bars.
// A tetrahedron that is drawn flat can get equal bars in no other way.
func (s *Solver) Imploded(from, to equations.Pose) bool {
	const share, fewest = 0.8, 3
	shrunk := 0
	for i := 0; i < len(s.Spans) && s.Space == 3; i++ {
		if s.Length(to, s.Spans[i]) < share*s.Length(from, s.Spans[i]) {
			shrunk++
		}
	}
	return shrunk >= fewest && s.UnmetRelations(from) > 0
}

// unmetRows lists the rows that are not skipped and do not hold at x.
func (s *Solver) unmetRows(x equations.Pose) (rows []int) {
	s.Evaluate(x)
	met := Met(x)
	for i, r := range s.Residual {
		if math.Abs(r) > met && (s.Skip == nil || !s.Skip[i]) {
			rows = append(rows, i)
		}
	}
	return rows
}

// UnmetRelations counts the relations and arcs that are not skipped and do not hold at x.
func (s *Solver) UnmetRelations(x equations.Pose) (count int) {
	last := equations.Row{}
	for _, i := range s.unmetRows(x) {
		if row := s.Row[i]; row.Class == equations.Relation && (row.Key != last.Key || row.Key == 0) {
			count, last = count+1, row
		}
	}
	return count
}

func (s *Solver) onlyAnAngleUnmet(x equations.Pose) bool {
	rows := s.unmetRows(x)
	return len(rows) == 1 && s.Row[rows[0]].IsAngle() && s.Row[rows[0]].Class == equations.Dimension
}

func (s *Solver) unmetColumns(x equations.Pose) (cols []int32) {
	for _, i := range s.unmetRows(x) {
		cols = append(cols, s.Columns(i)...)
	}
	return cols
}

// troubledColumns lists the unknowns of the rows that are unmet or dependent at x, just factorised.
func (s *Solver) troubledColumns(x equations.Pose) []int32 {
	cols := s.unmetColumns(x)
	for _, i := range s.Linear.Dependent() {
		cols = append(cols, s.Columns(int(i))...)
	}
	slices.Sort(cols)
	return slices.Compact(cols)
}
