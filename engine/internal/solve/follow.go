package solve

import (
	"slices"

	"strut/engine/internal/equations"
	"strut/engine/internal/sparse"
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
	if (walked.LineReversed || outcome == Collapsed || outcome == Inverted) && s.Linear.Nullity() > 0 && (walked.Sign == nil || s.canChange(end, walked.Sign)) {
		// A plain line may reverse if it must; a sign may not.
		all := s.withPlainLines(x)
		if s.walkGuarded(x, all) || walked.Sign != nil && len(s.Signs) < len(all) && s.walkGuarded(x, s.Signs) {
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
	case walked.LineReversed || s.Collapsed(end, nearCollapse):
		return Collapsed
	}
	return Blocked
}

// canChange reports whether some motion changes a sign at x, whose factors are at hand. If none does, no guard can save it.
func (s *Solver) canChange(x equations.Pose, sign *equations.Sign) bool {
	const still = 1e-6
	gradient := s.NewPose()
	s.AddGradient(gradient, x, sign, 1)
	s.Linear.Project(gradient.Unknowns())
	return sparse.MaxAbs(gradient.Unknowns()) > still
}

func (s *Solver) withPlainLines(x equations.Pose) []equations.Sign {
	signs := slices.DeleteFunc(slices.Clone(s.Signs), func(sign equations.Sign) bool { return sign.Kind == equations.Side })
	for _, span := range s.Spans {
		if sign := s.Sign(span); sign.Kind == equations.Side && s.Length(x, span) > Sizeless {
			signs = append(signs, sign)
		}
	}
	return signs
}

// guarding returns a solver whose stored pose is x, and that shrinks the signs only where it must.
func (s *Solver) guarding(x equations.Pose, signs []equations.Sign) *Solver {
	return s.beside(s.Extend(x, func(b *equations.Builder) {
		for _, sign := range signs {
			b.Guard(sign)
		}
	}).Watching(signs))
}

// Loads walks from x until the figure gives out, and returns the force in each row there.
// The rows that hold the walk back bear far more than the others.
func (s *Solver) Loads(x equations.Pose) []float64 {
	guarded := s.guarding(x, s.withPlainLines(x))
	w := guarded.newWalk(slices.Clone(guarded.Stored))
	w.run(false)
	return w.loads()[:len(s.Row)]
}

func (s *Solver) walkGuarded(x equations.Pose, signs []equations.Sign) bool {
	guarded := s.guarding(x, signs)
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
