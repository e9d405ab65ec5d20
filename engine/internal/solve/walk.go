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

// Walked is how a walk ended.
type Walked struct {
	Arrived bool
	// LineReversed says that a plain line passed through zero on the way.
	LineReversed bool
	// Left is the share of the way that remains, and Sign the one that vanishes there, if any.
	Left float64
	Sign *equations.Sign
}

// Walk carries every unmet row from what it is at x to what it should be, in
// steps small enough to stay on the branch and keep the signs. If it does not
// arrive, x is left at the limit. With factored set, the factors are already those of x.
func (s *Solver) Walk(x equations.Pose, factored bool) Walked {
	w := s.newWalk(x)
	w.run(factored)
	s.note(new(w.Walked))
	return w.Walked
}

// Stuck reports whether no walk can set out from x, because some unmet row is tied to the others.
func (s *Solver) Stuck(x equations.Pose) bool {
	w := s.newWalk(x)
	s.Factor()
	w.tangent(w.rate)
	return w.inconsistentRow() >= 0
}

func (s *Solver) newWalk(x equations.Pose) *walk {
	s.Evaluate(x)
	dropNoise(s.Residual, exact(x))
	w := &walk{Solver: s, Walked: Walked{Left: 1}, x: x, trial: slices.Clone(x), gap: floats.DivTo(make([]float64, len(s.Row)), s.Residual, s.Weight)}
	w.rate, w.scratch, w.slowest = make([]float64, s.Cols), make([]float64, len(s.Row)), math.Inf(1)
	for i := 0; s.LongWay && i < len(s.Row); i++ {
		if s.Row[i].IsAngle() && s.Row[i].Class == equations.Dimension && math.Abs(s.Residual[i]) > Met(x) {
			w.gap[i] -= math.Copysign(2*math.Pi, w.gap[i])
		}
	}
	return w
}

func (w *walk) run(factored bool) {
	s, x := w.Solver, w.x
	defer func() { s.Offset = nil }()
	maxSteps, finest := 1000, 1e-9
	if s.Cols > Large {
		maxSteps, finest = 200, 1e-4
	}
	// A descent takes over from a walk that creeps, except towards a value, where the way there matters.
	stride, stopIfStalled := 1.0, !s.ToTheLimit && !slices.ContainsFunc(s.unmetRows(x), func(i int) bool { return s.Row[i].Class == equations.Dimension })
	for steps := 0; w.Left > 0; steps++ {
		if steps > 0 {
			s.Evaluate(x)
		}
		if steps > 0 || !factored {
			s.Factor()
		}
		s.Depart()
		if w.tangent(w.rate); steps == 0 && s.Cols <= Large {
			const stepsPerRadian, mostSteps = 16, 1e6
			maxSteps += int(min(stepsPerRadian*s.Winding(w.rate), mostSteps))
		}
		if w.inconsistentRow() >= 0 || w.atFold(stride) || stopIfStalled && w.stalled(steps) {
			return
		}
		growth := 2.0
		for ok := false; !ok; {
			if steps++; w.Sign != nil || steps > maxSteps || stride < finest*max(1-w.Left, 1e-3) || s.ctx.Err() != nil {
				return
			}
			if stride, ok = w.try(min(stride, w.Left)); !ok {
				stride, growth = stride/3, 1
			}
		}
		w.LineReversed = w.LineReversed || s.Reverses(x, w.trial)
		copy(x, w.trial)
		w.Left, stride = w.Left-stride, growth*stride
	}
	w.Arrived = true
}

// note keeps the walk that has come farthest.
func (s *Solver) note(walked *Walked) {
	if walked != nil && (s.Farthest == nil || walked.Left < s.Farthest.Left) {
		s.Farthest = walked
	}
}

// walk solves residual = Left·gap for Left falling from one to zero.
type walk struct {
	*Solver
	Walked
	x, trial equations.Pose
	gap      []float64
	rate     []float64 // of the unknowns, by Left
	scratch  []float64
	slowest  float64 // the least rate so far
	// vanishing is a sign that was forecast, with forecastAt left of the way, to fall to zero with forecast left.
	vanishing            *equations.Sign
	forecastAt, forecast float64
	// At the last milestone, after so many steps, the figure had so far to move; and it had come no nearer so many times.
	milestone, stalls int
	distance          float64
}

// stalled reports whether the end has stopped coming nearer: it lies at infinity, or a short line swings to and fro on the way.
func (w *walk) stalled(steps int) bool {
	const stage, nearer, patience = 16, 0.7, 2
	if steps < w.milestone {
		return false
	}
	distance := w.Left * sparse.MaxAbs(w.rate)
	if w.stalls++; distance < nearer*w.distance || steps == 0 {
		w.stalls = 0
	}
	w.milestone, w.distance = steps+stage, distance
	return w.stalls >= patience && w.Linear.Nullity() > 0
}

// inconsistentRow returns the place among the dependent rows of one that the tangent leaves behind, or -1. No stride is short enough for it.
func (w *walk) inconsistentRow() int {
	const share = 1e-3
	wanted, most := w.scratch, sparse.MaxAbs(w.rate)
	for k, i := range w.Linear.Dependent() {
		if miss := math.Abs(w.Jacobian.Dot(int(i), w.rate) - wanted[i]); miss > share*most && miss*w.Left > nearlySingular(w.Cols) {
			return k
		}
	}
	return -1
}

// loads returns the multipliers of the tangent where the walk has ended.
func (w *walk) loads() []float64 {
	w.Evaluate(w.x)
	w.Factor()
	w.tangent(w.rate)
	loads := make([]float64, len(w.Row))
	if k := w.inconsistentRow(); k >= 0 {
		for _, e := range w.Linear.Dependency(k, RankTolerance) {
			loads[e.Index] = e.Value
		}
	} else {
		w.Linear.Express(loads, w.rate)
	}
	return loads
}

// atFold reports whether the branch turns back just ahead: the figure moves ever faster for ever less gain.
func (w *walk) atFold(stride float64) bool {
	const faster, nextToNothing = 10, 1e-3
	rate := sparse.MaxAbs(w.rate)
	w.slowest = min(w.slowest, rate)
	return !w.ToTheLimit && rate > faster*w.slowest && stride < nextToNothing*min(w.Left, 1-w.Left)
}

func (w *walk) tangent(rate []float64) {
	w.Linear.LeastNorm(rate, floats.MulTo(w.scratch, w.gap, w.Weight))
}

func (w *walk) predict(rate []float64, stride float64) {
	floats.AddScaledTo(w.trial.Unknowns(), w.x.Unknowns(), -stride, rate)
}

// try takes one step of at most stride into trial, and returns the stride that it used.
func (w *walk) try(stride float64) (float64, bool) {
	w.predict(w.rate, stride)
	turn := w.Turn(w.x, w.trial)
	for ; turn > MaxTurn; turn = w.Turn(w.x, w.trial) {
		stride *= max(0.1, 0.9*MaxTurn/turn)
		w.predict(w.rate, stride)
	}
	if sign, kept := w.Tightest(w.x, w.trial); sign != nil && kept < 0.9 {
		zero := stride / (1 - kept)
		if w.vanishes(sign, zero) {
			return stride, false
		} else if kept <= 0 {
			stride = 0.9 * zero
			w.predict(w.rate, stride)
		}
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
	tolerance := Sizeless // on the way, only the end needs every digit
	if w.Offset = floats.ScaleTo(w.scratch, w.Left-stride, w.gap); stride == w.Left {
		w.Offset, tolerance = nil, exact(w.trial)
	}
	return stride, w.correct(w.trial, size, tolerance) && w.Turn(w.x, w.trial) < 2*MaxTurn && !w.Inverts(w.x, w.trial) && !w.Jumped(RankTolerance)
}

// vanishes ends the walk at the zero of a sign, so far ahead, if next to nothing is left of it or will be.
func (w *walk) vanishes(sign *equations.Sign, ahead float64) bool {
	const sameValue = 1e-3 // as a share of the way ahead
	floor := collapse * min(w.Size(w.Stored, sign), w.Least, 1)
	size, forecast := w.Size(w.x, sign), w.Left-ahead
	atTheEnd := forecast <= sameValue*ahead
	// Two forecasts of the zero that agree, from sizes far apart, are as good as going there.
	sure := false
	if sign != w.vanishing || ahead < (w.forecastAt-w.forecast)/2 {
		sure = sign == w.vanishing && !w.ToTheLimit && size*max(math.Abs(forecast-w.forecast), -forecast) < floor*ahead
		w.vanishing, w.forecast, w.forecastAt = sign, forecast, w.Left
	}
	if !sure && (size >= floor || forecast < -w.Left) || atTheEnd && sign.Kind == equations.Opening {
		return false
	}
	if w.Sign, w.Left = sign, w.Left-ahead; atTheEnd {
		w.Left = 0
	}
	return true
}

// Reverses reports whether a line or radius points the other way in one of two poses close together.
func (s *Solver) Reverses(from, to equations.Pose) bool {
	return slices.ContainsFunc(s.Spans, func(span equations.Span) bool {
		before := s.Vector(from, span)
		return r3.Dot(before, s.Vector(to, span)) <= 0 && r3.Norm2(before) > Sizeless*Sizeless
	})
}

// Shrunk reports whether a line, radius, arc, handle or plane has less than a share of the size
// it had in an earlier pose, counting that size as at most limit.
func (s *Solver) Shrunk(from, to equations.Pose, share, limit float64) bool {
	for _, span := range s.Spans {
		now := s.Length(to, span)
		if now >= share*limit {
			continue
		}
		if before := s.Length(from, span); now < 0 || now < share*before && before > Sizeless {
			return true
		}
	}
	for i := range s.Signs {
		if sign := &s.Signs[i]; (sign.Kind == equations.Sweep || sign.Kind >= equations.Handle) && s.Size(to, sign) < share*min(s.Size(from, sign), limit) {
			return true
		}
	}
	return false
}

// Collapsed reports whether something has less than a share of its stored size at x, and of the least that a dimension asks for.
func (s *Solver) Collapsed(x equations.Pose, share float64) bool {
	return s.Shrunk(s.Stored, x, share, min(s.Least, 1))
}
