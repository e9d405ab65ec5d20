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
)

// Follow is [Solver.Walk], except that it keeps free lines and radii from turning
// inside out wherever the constraints allow. x changes only on success.
func (s *Solver) Follow(x equations.Pose, factored bool) Outcome {
	end := slices.Clone(x)
	arrived, crushed := s.Walk(end, factored)
	outcome := s.judge(end, arrived)
	if crushed && !arrived {
		outcome = Collapsed
	}
	if (crushed || outcome == Collapsed) && s.Linear.Nullity() > 0 && s.walkGuarded(x) {
		return Reached
	}
	if outcome == Reached {
		copy(x, end)
	}
	return outcome
}

func (s *Solver) judge(end equations.Pose, arrived bool) Outcome {
	if _, collapsed := s.Collapsed(end); collapsed {
		return Collapsed
	}
	if arrived {
		return Reached
	}
	// A walk stalls a little before a collapse, because directions lose their meaning there.
	if _, nearly := s.Shrunk(s.Stored, end, 1e-3, min(s.Least, 1)); nearly {
		return Collapsed
	}
	return Blocked
}

func (s *Solver) walkGuarded(x equations.Pose) bool {
	guarded := New(s.ctx, s.Extend(x, func(b *equations.Builder) {
		for _, span := range s.Spans {
			b.Guard(span)
		}
	}), nil)
	guarded.Skip = make([]bool, len(guarded.Row))
	copy(guarded.Skip, s.Skip)
	end := slices.Clone(guarded.Stored)
	if arrived, _ := guarded.Walk(end, false); !arrived || s.judge(end, true) != Reached {
		return false
	}
	copy(x, end)
	return true
}

// Settle is [Solver.Descend] that refuses a collapse. x changes only on success.
func (s *Solver) Settle(x equations.Pose) Outcome {
	end := slices.Clone(x)
	outcome := s.judge(end, s.Descend(end))
	if outcome == Reached {
		copy(x, end)
	}
	return outcome
}

// Reach tries every method in turn. x changes only on success.
func (s *Solver) Reach(x equations.Pose) Outcome {
	if s.Holds(x) {
		return Reached
	}
	s.Factor()
	troubled, singular := s.troubledColumns(x), len(s.Linear.Dependent()) > 0
	outcome := s.Follow(x, true)
	if outcome == Reached || s.Cols > Large && !singular {
		return outcome
	}
	if settled := s.Settle(x); settled == Reached {
		return Reached
	} else if settled == Collapsed {
		outcome = Collapsed
	}
	// A flat or empty drawing offers Newton's method no side to fall to.
	var nudges []float64
	if slices.ContainsFunc(s.Spans, func(span equations.Span) bool { return s.Length(x, span) < 1e-10 }) || len(s.Spans) == 0 && singular {
		nudges = []float64{1e-4, 0.3, 0.3, 0.3}
	} else if singular {
		nudges = []float64{1e-4}
	}
	random := rand.New(rand.NewPCG(2, 2))
	for _, nudge := range nudges {
		start, features := slices.Clone(x), s.Features(x)
		for _, c := range troubled {
			start.Unknowns()[c] += nudge * features.Unknowns()[c] * random.NormFloat64()
		}
		if s.Follow(start, false) == Reached || s.Settle(start) == Reached {
			copy(x, start)
			return Reached
		}
	}
	return outcome
}

// troubledColumns lists the unknowns of the rows that are unmet or dependent at x, just factorised.
func (s *Solver) troubledColumns(x equations.Pose) []int32 {
	var cols []int32
	met := Met(x)
	for i, r := range s.Residual {
		if math.Abs(r) > met && (s.Skip == nil || !s.Skip[i]) {
			cols = append(cols, s.Columns(i)...)
		}
	}
	for _, i := range s.Linear.Dependent() {
		cols = append(cols, s.Columns(int(i))...)
	}
	slices.Sort(cols)
	return slices.Compact(cols)
}
