package solve

import (
	"math"
	"math/rand/v2"
	"slices"

	"strut/engine/internal/equations"
)

// Outcome is how an attempt to solve ended.
type Outcome uint8

// The outcomes.
const (
	Reached   Outcome = iota
	Blocked           // the branch ends before the rows hold
	Collapsed         // they hold only where a line or a radius has no size
	Inverted          // they hold only past the zero of a sign
)

// Follow is [Solver.Walk], except that it keeps lines, radii and arcs from turning
// inside out wherever the constraints allow. x changes only on success.
func (s *Solver) Follow(x equations.Pose, factored bool) Outcome {
	end := slices.Clone(x)
	walked := s.Walk(end, factored)
	outcome := s.judge(end, walked)
	if (walked.Crushed || outcome == Collapsed || outcome == Inverted) && s.Linear.Nullity() > 0 {
		// A plain line may reverse if it must; a sign may not.
		all := s.withPlainLines(x)
		if s.walkGuarded(x, all) || outcome != Reached && len(s.Signs) > 0 && len(s.Signs) < len(all) && s.walkGuarded(x, s.Signs) {
			return Reached
		}
	}
	if outcome == Reached {
		copy(x, end)
	}
	return outcome
}

func (s *Solver) judge(end equations.Pose, walked Walked) Outcome {
	switch {
	case walked.Sign != nil && walked.Left > 0:
		return Inverted
	case walked.Sign != nil || s.Collapsed(end, collapse):
		return Collapsed
	case walked.Arrived:
		return Reached
	case walked.Crushed || s.Collapsed(end, nearCollapse):
		return Collapsed
	}
	return Blocked
}

func (s *Solver) withPlainLines(x equations.Pose) []equations.Sign {
	signs := slices.DeleteFunc(slices.Clone(s.Signs), func(sign equations.Sign) bool { return sign.Kind == equations.Side })
	for _, span := range s.Spans {
		if sign := s.Sign(span); sign.Kind == equations.Side && s.Length(x, span) > sizeless {
			signs = append(signs, sign)
		}
	}
	return signs
}

func (s *Solver) walkGuarded(x equations.Pose, signs []equations.Sign) bool {
	guarded := s.beside(s.Extend(x, func(b *equations.Builder) {
		for _, sign := range signs {
			b.Guard(sign)
		}
	}).Watching(signs))
	end := slices.Clone(guarded.Stored)
	walked := guarded.Walk(end, false)
	if s.note(guarded.Farthest); s.judge(end, walked) != Reached {
		return false
	}
	copy(x, end)
	return true
}

// Settle is [Solver.Descend] that keeps the signs and refuses a collapse. x changes only on success.
func (s *Solver) Settle(x equations.Pose) Outcome {
	end := slices.Clone(x)
	switch holds := s.descend(end, true); {
	case s.Collapsed(end, nearCollapse):
		return Collapsed
	case !holds:
		return Blocked
	}
	copy(x, end)
	return Reached
}

// Approach is [Solver.Follow] from any pose: a singular one, or one that an angle must leave the long way round.
func (s *Solver) Approach(x equations.Pose) Outcome {
	s.Evaluate(x)
	s.Factor()
	singular := s.nearlySingular()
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

func (s *Solver) nearlySingular() bool {
	return len(s.Linear.Dependent()) > 0 || s.Linear.SmallestPivot() < NearlySingular*Margin(s.Cols)/Margin(0)
}

// Reach tries every method in turn. x changes only on success.
func (s *Solver) Reach(x equations.Pose) Outcome {
	if s.Holds(x) {
		return Reached
	}
	s.Factor()
	troubled, singular, turning := s.troubledColumns(x), s.nearlySingular(), s.onlyAnAngleUnmet(x)
	start := slices.Clone(x)
	outcome := s.Approach(x)
	if outcome != Reached && turning {
		s.LongWay = true
		if s.Approach(x) == Reached {
			outcome = Reached
		}
		s.LongWay = false
	}
	if outcome != Reached && (s.Cols <= Large || singular) {
		// A walk that ends at a limit knows better than a descent, which slides into any collapse.
		if settled := s.Settle(x); settled == Reached || settled == Collapsed && outcome == Blocked && (singular || s.UnmetRelations(x) > 0) {
			outcome = settled
		}
	}
	// A flat or empty drawing offers Newton's method no side to fall to.
	var nudges []float64
	imploded := outcome != Blocked && s.Imploded(start, x)
	switch {
	case outcome == Reached && !imploded:
	case imploded || slices.ContainsFunc(s.Spans, func(span equations.Span) bool { return s.Length(x, span) < sizeless }) || len(s.Spans) == 0 && singular:
		nudges = []float64{1e-4, 0.3, 0.3, 0.3}
	case s.Space == 3 && outcome == Collapsed:
		nudges = []float64{0.3, 0.3, 0.3}
	case singular:
		nudges = []float64{1e-4}
	}
	random := rand.New(rand.NewPCG(2, 2))
	for _, nudge := range nudges {
		moved, features := slices.Clone(start), s.Features(start)
		for _, c := range troubled {
			moved.Unknowns()[c] += nudge * features.Unknowns()[c] * random.NormFloat64()
		}
		if !s.Inverts(start, moved) && (s.Follow(moved, false) == Reached || s.Settle(moved) == Reached) && !s.Imploded(start, moved) {
			copy(x, moved)
			return Reached
		}
	}
	return outcome
}

// Imploded reports whether relations were met by shrinking all the lines that they
// reach, as those of a tetrahedron that is drawn flat can be.
func (s *Solver) Imploded(from, to equations.Pose) bool {
	const share, fewest = 0.5, 3
	shrunk := 0
	for _, span := range s.Spans {
		if before, now := s.Length(from, span), s.Length(to, span); now < share*before {
			shrunk++
		}
	}
	if shrunk < fewest || s.UnmetRelations(from) == 0 {
		return false
	}
	marked := make([]bool, len(from))
	marked[0] = true // the origin
	for _, c := range s.unmetColumns(from) {
		marked[equations.Fixed+c] = true
	}
	return !slices.ContainsFunc(s.Spans, func(span equations.Span) bool {
		return span.Between(marked) && s.Length(to, span) >= share*s.Length(from, span)
	})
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
