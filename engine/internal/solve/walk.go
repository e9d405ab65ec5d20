package solve

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/engine/internal/equations"
	"strut/engine/internal/sparse"
)

// MaxTurn is the tangent of the largest angle by which one step may turn anything.
const MaxTurn = 0.3

// Walk carries every unmet row from what it is at x to what it should be, in
// steps small enough to stay on the branch, and reports whether it arrived. If
// not, x is left at the limit. crushed says that a line or radius passed
// through zero on the way. With factored set, the factors are already those of x.
func (s *Solver) Walk(x equations.Pose, factored bool) (arrived, crushed bool) {
	maxSteps, finest := 1000, 1e-9
	if s.Cols > Large {
		maxSteps, finest = 200, 1e-4
	}
	s.Evaluate(x)
	dropNoise(s.Residual, exact(x))
	w := walk{Solver: s, x: x, trial: slices.Clone(x), gap: floats.DivTo(make([]float64, len(s.Row)), s.Residual, s.Weight)}
	w.rate, w.scratch = make([]float64, s.Cols), make([]float64, len(s.Row))
	defer func() { s.Offset = nil }()
	left, stride := 1.0, 1.0
	for steps := 0; left > 0; steps++ {
		if steps > 0 {
			s.Evaluate(x)
		}
		if steps > 0 || !factored {
			s.Factor()
		}
		w.tangent(w.rate)
		growth := 2.0
		for ok := false; !ok; {
			if steps++; steps > maxSteps || stride < finest*max(1-left, 1e-3) || s.ctx.Err() != nil {
				return false, crushed
			}
			if stride, ok = w.try(left, min(stride, left)); !ok {
				stride, growth = stride/3, 1
			}
		}
		crushed = crushed || s.Reverses(x, w.trial)
		copy(x, w.trial)
		left, stride = left-stride, growth*stride
	}
	return true, crushed
}

// walk solves residual = left·gap for left falling from one to zero.
type walk struct {
	*Solver
	x, trial equations.Pose
	gap      []float64
	rate     []float64 // of the unknowns, by left
	scratch  []float64
}

func (w *walk) tangent(rate []float64) {
	w.Linear.LeastNorm(rate, floats.MulTo(w.scratch, w.gap, w.Weight))
}

func (w *walk) predict(rate []float64, stride float64) {
	floats.AddScaledTo(w.trial.Unknowns(), w.x.Unknowns(), -stride, rate)
}

// try takes one step of at most stride into trial, and returns the stride that it used.
func (w *walk) try(left, stride float64) (float64, bool) {
	w.predict(w.rate, stride)
	turn := w.Turn(w.x, w.trial)
	for ; turn > MaxTurn; turn = w.Turn(w.x, w.trial) {
		stride *= max(0.1, 0.9*MaxTurn/turn)
		w.predict(w.rate, stride)
	}
	size := stride * sparse.MaxAbs(w.rate)
	if turn > MaxTurn/6 && w.Linear.Nullity() > 0 {
		// A straight step lengthens what it turns, and nothing would correct that
		// in a free direction. The tangent at its middle follows the arc.
		w.predict(w.rate, stride/2)
		w.Evaluate(w.trial)
		w.Factor()
		w.tangent(w.step)
		if floats.Distance(w.step, w.rate, math.Inf(1))*stride > size {
			return stride, false
		}
		w.predict(w.step, stride)
	}
	tolerance := 1e-10
	if w.Offset = floats.ScaleTo(w.scratch, left-stride, w.gap); stride == left {
		w.Offset, tolerance = nil, exact(w.trial)
	}
	return stride, w.correct(w.trial, size, tolerance) && w.Turn(w.x, w.trial) < 2*MaxTurn
}

// Reverses reports whether a line or radius points the other way in one of two poses close together.
func (s *Solver) Reverses(from, to equations.Pose) bool {
	return slices.ContainsFunc(s.Spans, func(span equations.Span) bool {
		before := s.Vector(from, span)
		return r3.Dot(before, s.Vector(to, span)) <= 0 && r3.Norm2(before) > 1e-20
	})
}

// Shrunk returns a line, arc or circle that has less than a share of the size it
// had in an earlier pose, counting that size as at most limit.
func (s *Solver) Shrunk(from, to equations.Pose, share, limit float64) (equations.Span, bool) {
	for _, span := range s.Spans {
		now := s.Length(to, span)
		if now >= share*limit {
			continue
		}
		if before := s.Length(from, span); now < 0 || now < share*before && before > 1e-10 {
			return span, true
		}
	}
	return equations.Span{}, false
}

// Collapsed returns a line, arc or circle that has a size in the stored figure and none at x.
func (s *Solver) Collapsed(x equations.Pose) (equations.Span, bool) {
	return s.Shrunk(s.Stored, x, 1e-6, min(s.Least, 1))
}
