package explain

import (
	"context"
	"math"
	"slices"

	"strut/engine/internal/equations"
	"strut/engine/internal/incremental"
	"strut/engine/internal/motion"
	"strut/engine/internal/solve"
	"strut/sketch"
	"strut/sketch/expr"
)

const (
	// justPast is the share of a value by which another is clearly beyond it, though a walk ends only roughly.
	justPast = 1e-3
	// leastShare is the smallest share of its present value that a length is walked down to.
	leastShare = 1e-9
)

// rangeFinder asks a piece for other values of one unmet dimension.
type rangeFinder struct {
	ctx       context.Context
	system    *equations.System // without the constraints that wait
	dimension sketch.Constraint
	now       float64 // what it measures
}

// workingRange walks an unmet dimension each way from what it measures now, until the figure gives out.
func workingRange(ctx context.Context, r *incremental.Report, p *incremental.Piece, problem incremental.Problem) *motion.Range {
	c := r.Figure.Constraint(problem.Culprit)
	refs, keys := p.Refs, p.Keys
	if p.Cols > solve.Large {
		refs, keys = p.Entities(problem.Constraints), problem.Constraints // the block sets the limit nearly always, and is far quicker
	}
	f := rangeFinder{ctx, equations.Compile(r.Figure, refs, slices.DeleteFunc(slices.Clone(keys), p.Waits)), c, r.Figure.Measure(c)}
	asked := r.Figure.Target(c)
	far := 100 * max(math.Abs(f.now), math.Abs(asked), p.Scale)
	switch {
	case c.Kind == sketch.Sweep:
		return between(f.limit(0.01, 0), f.limit(359.99, 360))
	case c.Kind == sketch.Angle && r.Figure.Shape(c.On[0]) != r.Figure.Shape(c.On[1]): // a line and a plane
		return between(f.limit(0.01, 0), f.limit(89.99, 90))
	case c.Kind == sketch.Angle && p.Space == 3:
		return between(f.limit(0.01, 0), f.limit(179.99, 180))
	case c.Kind.Quantity() == expr.Angle:
		return f.angles(asked)
	case c.Kind.Signed():
		return between(f.limit(-far, math.Inf(-1)), f.limit(far, math.Inf(1)))
	}
	return between(f.limit(min(justPast*f.now, max(asked/2, leastShare*f.now)), 0), f.limit(far, math.Inf(1)))
}

func between(low, high float64) *motion.Range { return &motion.Range{Min: low, Max: high} }

// angles gives the range in the turn that puts it nearest to the value asked for.
func (f rangeFinder) angles(asked float64) *motion.Range {
	const nearlyATurn = 359.9
	low, high := f.limit(f.now-nearlyATurn, f.now-360), f.limit(f.now+nearlyATurn, f.now+360)
	if high-low >= 360 {
		return between(f.now-180, f.now+180)
	}
	turns := 360 * math.Round((asked-(low+high)/2)/360)
	return between(motion.Tidy(low+turns), motion.Tidy(high+turns))
}

func (f rangeFinder) asking(value float64) *solve.Solver {
	trial := f.dimension
	trial.Value = sketch.Number(value)
	return solve.New(f.ctx, f.system.Extend(f.system.Stored, func(b *equations.Builder) { b.Constraint(trial) }), nil)
}

// limit returns the last value that works on the way to far, or unbounded if all do. A walk may
// stall where a solve finds a way on, so a limit stands only if the value just past it fails.
func (f rangeFinder) limit(far, unbounded float64) float64 {
	const maxRestarts = 4
	x, from, value := slices.Clone(f.system.Stored), f.now, f.now
	for range maxRestarts {
		s := f.asking(far)
		s.ToTheLimit = true
		s.LongWay = f.dimension.Kind == sketch.Angle && f.system.Space == 2 && math.Abs(far-from) > 180
		if s.Approach(x); s.Farthest.Left == 0 {
			return unbounded
		}
		value = far + s.Farthest.Left*(from-far)
		from = value + math.Copysign(justPast*max(math.Abs(value), math.Abs(value-f.now), justPast*math.Abs(f.now)), far-f.now)
		if (far-from)*(far-f.now) <= 0 || f.asking(from).Reach(x) != solve.Reached {
			break
		}
	}
	precision := math.Pow(10, math.Floor(math.Log10(max(math.Abs(value), math.Abs(f.now), solve.Tiny)))-6)
	return motion.Tidy(math.Round(value/precision) * precision)
}

// endsAt reports whether a value lies at an end of the range or beyond.
func endsAt(limits motion.Range, value float64) bool {
	slack := justPast * math.Abs(value)
	return value <= limits.Min+slack || value >= limits.Max-slack
}
