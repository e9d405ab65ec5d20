package motion

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"strut/engine/internal/equations"
	"strut/engine/internal/solve"
	"strut/engine/internal/sparse"
	"strut/sketch"
	"strut/sketch/expr"
)

// Player follows the curve of one motion by pseudo-arclength continuation: a step
// along the tangent, Newton's correction, and the old tangent projected on the new
// kernel. It therefore passes dead points, and goes straight on where branches cross.
type Player struct {
	*solve.Solver
	motion *Motion
	figure *sketch.Sketch
	state
	start       state
	trial, next equations.Pose
	perUnit     float64 // of the driver, whose row is the last
	minStride   float64
	maxStride   float64
	// Nothing may travel farther than reach, and no line shrink below share of its length.
	reach, share float64
	size         float64
	bounded      bool
	cutShort     bool
}

// maxSteps bounds one search along the curve: a thousand times the piece's size at full stride.
const maxSteps = 20000

// CutShort reports whether some search has stopped at the limit on its steps, and not at one of the motion.
func (p *Player) CutShort() bool { return p.cutShort }

// state is a place on the curve and a way to face.
type state struct {
	x, tangent equations.Pose // the fastest part of the tangent has speed one
	value      float64
	rate       float64 // of value, along the tangent
	raw        float64 // the driver's row at x
	stride     float64
}

func (s state) clone() state {
	s.x, s.tangent = slices.Clone(s.x), slices.Clone(s.tangent)
	return s
}

func (s *state) reverse() {
	floats.Scale(-1, s.tangent)
	s.rate = -s.rate
}

// Play starts the motion at the solved figure. sketchSize sets how far an unbounded motion swings.
func (m *Motion) Play(ctx context.Context, sketchSize float64) *Player {
	p := &Player{motion: m, figure: m.mechanisms[0].Figure}
	if m.Style == Local {
		system := m.mechanisms[0].Equations()
		p.Solver = holdingSolver(ctx, Holding(system, append(slices.Clone(m.holds), m.Driver))).Skipping(nil)
		p.Skip[len(system.Row)+m.own] = true
	} else {
		p.Solver = holdingSolver(ctx, Holding(m.wholeSystem(), []Driver{m.Driver})).Skipping(nil)
	}
	driver := len(p.Row) - 1
	p.Skip[driver] = true
	p.x, p.tangent, p.trial, p.next = slices.Clone(p.Stored), p.NewPose(), slices.Clone(p.Stored), p.NewPose()
	p.perUnit = m.Driver.PerUnit(p.System)
	p.size = max(0.7, 0.3*sketchSize/p.Scale)
	if len(m.Points) == 0 && m.Driver.Variable != 0 {
		p.size = 1
	}
	p.minStride, p.maxStride = 1e-4*slices.Min(p.Features(p.x).Unknowns()), 0.05*p.size
	p.value, p.stride = m.Driver.Value(p.figure), p.maxStride
	p.Evaluate(p.x)
	if p.aim(); m.Style == Local && p.Linear.Nullity() > 1 && p.Cols <= maxSearchedPoses {
		p.chooseBranch()
	}
	p.Depart()
	p.rate = p.rateAlong(p.tangent)
	p.start = p.clone()
	return p
}

// aim finds a tangent at x, which was evaluated last, with no earlier one to go by.
func (p *Player) aim() {
	clear(p.tangent)
	if driver := len(p.Row) - 1; p.motion.Style == Local {
		for at := p.Start[driver]; at < p.Start[driver+1]; at++ {
			p.tangent.Unknowns()[p.Index[at]] = p.Jacobian.Value[at]
		}
	}
	p.steer(p.tangent, p.x)
}

// chooseBranch starts from a singular pose along the branch on which the driver changes fastest.
func (p *Player) chooseBranch() {
	fastest := -1.0
	ways := exits(p.Solver, p.x, p.Cols-1)
	p.Evaluate(p.x)
	for _, way := range ways {
		floats.Sub(way, p.x)
		if p.steer(way, p.x); math.Abs(p.rateAlong(way)) > fastest {
			p.tangent, fastest = way, math.Abs(p.rateAlong(way))
		}
	}
	p.Factor()
}

// steer turns v into the tangent at x, which was evaluated last, that is nearest to it.
func (p *Player) steer(v, x equations.Pose) {
	if p.motion.Style == Local {
		p.FactorAbove(solve.Margin(p.Cols) / 10)
		p.Linear.Project(v.Unknowns())
	} else if p.motion.transform.velocity(p.System, v, x); floats.Dot(v, p.tangent) < 0 {
		floats.Scale(-1, v)
	}
	if fastest := speed(p.System, v); fastest > 0 {
		floats.Scale(1/fastest, v)
	}
}

func (p *Player) rateAlong(v equations.Pose) float64 {
	driver := len(p.Row) - 1
	return p.Jacobian.Dot(driver, v.Unknowns()) / p.Weight[driver] / p.perUnit
}

// advance takes one step of length h. With monotone set it refuses to pass an extreme of the driver.
func (p *Player) advance(h float64, monotone bool) bool {
	if p.motion.Style == Local {
		floats.AddScaledTo(p.trial, p.x, h, p.tangent)
		if p.Turn(p.x, p.trial) > solve.MaxTurn/2 || !p.CorrectFrame(p.trial, max(h, noLength)/2) {
			return false
		}
	} else {
		p.motion.transform.velocity(p.System, p.next, p.x)
		amount := math.Copysign(h/speed(p.System, p.next), floats.Dot(p.next, p.tangent))
		if p.motion.Style != Slide && !(math.Abs(amount) <= solve.MaxTurn/2) {
			return false
		}
		p.motion.transform.apply(p.System, p.trial, p.x, amount)
		p.Evaluate(p.trial)
	}
	if p.Shrunk(p.start.x, p.trial, p.share, math.Inf(1)) || p.Inverts(p.x, p.trial) || p.Reverses(p.x, p.trial) && p.share > 0 {
		return false
	}
	if p.Unwind(floats.SubTo(p.next, p.trial, p.start.x)); sparse.MaxAbs(p.next) > p.reach {
		return false
	}
	copy(p.next, p.tangent)
	p.steer(p.next, p.trial)
	rate, raw := p.rateAlong(p.next), p.Raw(len(p.Row)-1)
	if !(floats.Dot(p.next, p.tangent) > 0.97*math.Sqrt(floats.Dot(p.next, p.next)*floats.Dot(p.tangent, p.tangent))) || monotone && rate*p.rate <= 0 {
		return false
	}
	if p.motion.Style == Local {
		if p.Jumped(solve.Margin(p.Cols) / 10) {
			return false
		}
		p.Depart()
	}
	change := raw - p.raw
	if p.motion.Driver.Quantity() == expr.Angle {
		change = math.Remainder(change, 2*math.Pi)
	}
	p.x, p.trial, p.tangent, p.next = p.trial, p.x, p.next, p.tangent
	p.value, p.rate, p.raw = p.value+change/p.perUnit, rate, raw
	return true
}

// attempt tries one step of at most want. It returns how far that got, and whether the motion is at a limit.
func (p *Player) attempt(want float64, monotone bool) (covered float64, limit bool) {
	h := min(want, p.stride)
	if p.advance(h, monotone) {
		p.stride = min(max(p.stride, 1.3*h), p.maxStride)
		return h, false
	}
	if p.stride = h / 2; p.stride >= p.minStride && p.Context().Err() == nil {
		return 0, false
	}
	p.stride = p.maxStride
	return 0, true
}

// travel advances by as much of want as one step allows, and returns how much; zero at a limit.
func (p *Player) travel(want float64, monotone bool) float64 {
	const maxHalvings = 64 // beyond these a step is lost in rounding, even if the least stride is zero
	for range maxHalvings {
		if h, limit := p.attempt(want, monotone); h > 0 || limit {
			return h
		}
	}
	p.stride = p.maxStride
	return 0
}

// traverse goes on to a limit, or round to the start, and returns the distance.
func (p *Player) traverse() (distance float64, closed bool) { return p.traverseWith(func(float64) {}) }

// traverseWith also calls stepped after each step, with its length.
func (p *Player) traverseWith(stepped func(float64)) (distance float64, closed bool) {
	for steps := range maxSteps {
		p.Unwind(floats.SubTo(p.next, p.start.x, p.x))
		ahead := floats.Dot(p.next, p.tangent) / floats.Dot(p.tangent, p.tangent)
		floats.AddScaled(p.next, -ahead, p.tangent)
		if steps > 3 && ahead > 0 && ahead <= 1.01*p.stride && sparse.MaxAbs(p.next) < 0.15*ahead+noLength && floats.Dot(p.tangent, p.start.tangent) > 0 {
			return distance + ahead, true
		}
		h := p.travel(p.maxStride, false)
		if distance += h; h == 0 {
			return distance, false
		}
		stepped(h)
	}
	p.cutShort = true
	return distance, false
}

// visit runs f from the start of the motion, and then puts the player back where it was.
func (p *Player) visit(f func()) {
	here := p.state
	p.jump(p.start.clone())
	f()
	p.jump(here)
}

func (p *Player) jump(to state) {
	if p.state = to; p.motion.Style == Local {
		p.Evaluate(p.x)
		p.Factor()
		p.Depart()
	}
}

// bound decides how far the motion goes: all the way round if it closes, else over a modest swing.
func (p *Player) bound(ctx context.Context) {
	const maxSurveyed = 1000
	if p.Under(ctx); p.bounded {
		return
	}
	p.reach, p.share = 5*p.size, 0.02
	closes := p.motion.Style == Turn
	if p.motion.Style == Local && p.Cols > maxSurveyed {
		closes = p.motion.Driver.Quantity() == expr.Angle
	} else if p.motion.Style == Local {
		p.visit(func() { _, closes = p.traverse() })
	}
	if p.motion.Style == Turn {
		p.reach = math.Inf(1)
	} else if p.share = 0.3; closes {
		p.share = 0.01
	} else if p.reach = 0.3 * p.size; p.motion.Driver.Quantity() == expr.Angle {
		p.reach = p.size
	}
	p.bounded = ctx.Err() == nil
}

// Step advances by a distance in document units, turning back at limits.
func (p *Player) Step(ctx context.Context, distance float64) (*sketch.Sketch, error) {
	p.bound(ctx)
	if distance < 0 {
		p.reverse()
		defer p.reverse()
	}
	left := math.Abs(distance) / p.Scale
	if len(p.Points) == 0 {
		left = min(left, p.size) // variables alone have no length to go by
	}
	attempts := maxAttempts
	if p.Cols > solve.Large {
		attempts = max(1, 4*solve.Large/p.Cols) // it slows in a tight spot rather than miss frames
	}
	p.cover(left, attempts)
	return p.frame()
}

// maxAttempts is enough for a third of the longest cycle, there and back, with a failed step for each good one.
const maxAttempts = 3 * maxSteps

func (p *Player) cover(left float64, attempts int) {
	tried := 0
	for limits := 0; left > 0 && limits < 2 && tried < attempts && p.Context().Err() == nil; tried++ {
		if h, limit := p.attempt(left, false); h > 0 {
			left, limits = left-h, 0
		} else if limit && p.Context().Err() == nil {
			limits++
			p.reverse()
		}
	}
	p.cutShort = p.cutShort || tried == maxAttempts
}

func (p *Player) frame() (*sketch.Sketch, error) {
	if err := p.Context().Err(); err != nil {
		return nil, err
	}
	d := p.figure.Edit()
	p.Write(d, p.x)
	return d.Done()
}

// Value is the driver's present value. An angle counts on past a full turn.
func (p *Player) Value() float64 { return p.value }

func (p *Player) seek(value float64) {
	const reached = 1e-14 // a step that rounding would swallow
	for range maxSteps {
		want := (value - p.value) / p.rate
		if want < 0 {
			p.reverse()
		}
		if want = math.Abs(want); !(want > reached) || p.travel(want, true) == 0 {
			return
		}
	}
	p.cutShort = true
}

// Seek moves to where the driver has the value, or as near as it gets without turning back.
func (p *Player) Seek(ctx context.Context, value float64) (*sketch.Sketch, error) {
	p.bound(ctx)
	if p.motion.Driver.Quantity() == expr.Angle && math.Abs(p.value-p.start.value) > 360 {
		p.value = p.start.value + math.Remainder(p.value-p.start.value, 360)
	}
	p.seek(value)
	return p.frame()
}

// Range is how far the driver can go each way from the figure.
func (p *Player) Range(ctx context.Context) (low, high float64, err error) {
	p.bound(ctx)
	span := math.Inf(1)
	if p.motion.Driver.Quantity() == expr.Angle {
		span = 360
	}
	p.visit(func() { p.seek(p.start.value - span); low = p.value })
	p.visit(func() { p.seek(p.start.value + span); high = p.value })
	if high-low > 1.5*span {
		low, high = p.start.value-span/2, p.start.value+span/2
	}
	return low, high, ctx.Err()
}

// length is that of the whole curve: once round, or from limit to limit.
func (p *Player) length() (length float64, closed bool) {
	if p.visit(func() { length, closed = p.traverse() }); !closed {
		p.visit(func() {
			p.reverse()
			back, _ := p.traverse()
			length += back
		})
	}
	return length, closed
}

// Cycle calls each with n evenly spaced poses: once round, or there and back.
func (p *Player) Cycle(ctx context.Context, n int, each func(*sketch.Sketch) error) (err error) {
	p.bound(ctx)
	length, closed := p.length()
	if !closed {
		length *= 2
	}
	p.visit(func() {
		for i := 0; i < n && err == nil; i++ {
			var frame *sketch.Sketch
			if frame, err = p.frame(); err == nil {
				err = each(frame)
			}
			// Of two frames there and back, both would be the figure itself.
			p.cover(length/float64(max(n, 3)), maxAttempts)
		}
	})
	return err
}
