package motion

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/engine/internal/diagnose"
	"strut/engine/internal/effort"
	"strut/engine/internal/equations"
	"strut/engine/internal/solve"
	"strut/engine/internal/sparse"
	"strut/sketch"
)

// Drag pulls part of one piece toward the cursor. It moves only along the
// solutions, in steps that turn nothing far, so it cannot change branch.
type Drag struct {
	*solve.Solver
	goals   []goal // pursued in order
	cursor  r3.Vec
	x       equations.Pose
	damping float64
	// The last pose that reached the cursor. A limb that was pulled straight bends again as it was bent there.
	anchor      equations.Pose
	strayed     bool
	interrupted bool // the factors may be unfinished

	trial, step, direction, gradient equations.Pose
	errors, trialErrors              []wish
}

// Drag takes hold of entities of the piece at a place. A lone curve is held at that place on it.
func (p Piece) Drag(ctx context.Context, entities []sketch.Ref, at r3.Vec, lone bool) *Drag {
	system := p.Equations()
	d := &Drag{Solver: rig(ctx, system), x: slices.Clone(system.Stored), anchor: slices.Clone(system.Stored), cursor: r3.Scale(1/system.Scale, at)}
	d.trial, d.step, d.direction, d.gradient = slices.Clone(d.x), d.NewPose(), d.NewPose(), d.NewPose()
	d.linearise()
	d.goals = d.chooseGoals(entities, lone)
	return d
}

func (d *Drag) linearise() {
	d.Evaluate(d.x)
	d.FactorAbove(solve.Margin(d.Cols) / 10)
}

// accuracy says when to stop: within near of the cursor, or when a step would
// bring less than a share of the distance that is left.
type accuracy struct{ near, share float64 }

var (
	rough = accuracy{1e-5, 1e-2} // on the way
	large = accuracy{0, 3e-3}    // at the end, where each step is dear
	fine  = accuracy{0, 1e-7}
)

// To pulls along a straight path to the cursor, and writes the pose to a draft.
func (d *Drag) To(ctx context.Context, cursor r3.Vec, draft *sketch.Draft) {
	// Near enough that the path cannot slip round something that it should run into.
	const spacing, maxWaypoints = 0.04, 48
	// A tangle of scales can make every step tiny. The pose so far is sound, and the next move goes on from it.
	ctx, stop := effort.Limit(ctx, 2e8+2e5*int64(d.Cols))
	defer stop()
	d.Under(ctx)
	if d.interrupted {
		d.linearise()
	}
	defer func() { d.interrupted = ctx.Err() != nil }()
	from, to := d.cursor, r3.Scale(1/d.Scale, cursor)
	waypoints := math.Ceil(min(r3.Norm(r3.Sub(to, from))/spacing, maxWaypoints))
	if len(d.Row) == 0 {
		waypoints = 1
	}
	for i := 1.0; i < waypoints && ctx.Err() == nil; i++ {
		d.visit(r3.Add(from, r3.Scale(i/waypoints, r3.Sub(to, from))), rough)
	}
	if d.Cols > solve.Large {
		d.visit(to, large)
	} else {
		d.visit(to, fine)
	}
	d.Write(draft, d.x)
}

func (d *Drag) visit(cursor r3.Vec, precision accuracy) {
	const maxRetried = 400
	d.cursor = cursor
	if d.strayed && d.Linear.Nullity() > 1 && d.Cols <= maxRetried {
		here := slices.Clone(d.x)
		copy(d.x, d.anchor)
		if d.linearise(); !d.pursueAll(precision) || d.Turn(here, d.x) > 1.5 {
			copy(d.x, here)
			d.linearise()
		}
	}
	if d.strayed = !d.pursueAll(precision); !d.strayed {
		copy(d.anchor, d.x)
	}
}

func (d *Drag) pursueAll(precision accuracy) (reached bool) {
	for _, g := range d.goals {
		reached = d.pursue(g, precision)
	}
	return reached
}

// pursue minimises a goal's error over the solutions by damped Gauss–Newton
// steps. Out of reach, the damping learns the curvature that those steps ignore.
func (d *Drag) pursue(g goal, precision accuracy) (reached bool) {
	const maxIterations = 60
	d.errors = g(d.errors[:0], d.x, d.cursor)
	cost, nudged := squares(d.errors), false
	for i := 0; i < maxIterations && d.Context().Err() == nil; i++ {
		miss := math.Sqrt(cost)
		if miss <= max(solve.Met(d.x)/10, precision.near) {
			d.damping = 0
			return true
		}
		d.solveStep()
		if enough := precision.share * min(1, miss); d.progress() < enough && sparse.MaxAbs(d.step) < 10*enough {
			if nudged = nudged || i > 0 || !d.nudge(miss); nudged {
				break
			}
			nudged = true
			if !d.take() {
				break
			}
			d.errors = g(d.errors[:0], d.x, d.cursor)
			cost = squares(d.errors)
			continue
		}
		next, factorings := math.Inf(1), d.Factorings
		if d.tryStep() {
			d.trialErrors = g(d.trialErrors[:0], d.trial, d.cursor)
			next = squares(d.trialErrors)
		}
		curvature := (next - d.predictedCost()) / floats.Dot(d.step, d.step)
		if next < cost {
			d.accept()
			d.errors, d.trialErrors, cost = d.trialErrors, d.errors, next
			d.damping = max(0, curvature)
			continue
		}
		if math.IsInf(next, 1) {
			curvature = 4 * squares(d.errors) / max(floats.Dot(d.step, d.step), cost) * d.progress() / miss
		}
		d.damping = max(3*d.damping, curvature, 1e-9)
		if d.Factorings != factorings {
			d.linearise()
		}
	}
	d.damping = min(d.damping, 10)
	return false
}

// solveStep finds the motion that minimises |error − change|² + damping·|motion|²,
// by conjugate gradients within the kernel. From zero they give the least movement.
func (d *Drag) solveStep() {
	clear(d.step)
	clear(d.direction)
	first, last := 0.0, 1.0
	for i := range min(len(d.errors), d.Linear.Nullity(), 16) {
		floats.ScaleTo(d.gradient, -d.damping, d.step)
		for _, e := range d.errors {
			e.spread(d.gradient, e.miss-e.change(d.step))
		}
		clear(d.gradient[:equations.Fixed])
		d.Linear.Project(d.gradient.Unknowns())
		size := floats.Dot(d.gradient, d.gradient)
		if i == 0 {
			first = size
		}
		if size <= 1e-20*first || size <= 1e-22*squares(d.errors) {
			return
		}
		floats.AddScaledTo(d.direction, d.gradient, size/last, d.direction)
		bend := d.damping * floats.Dot(d.direction, d.direction)
		for _, e := range d.errors {
			bend += e.change(d.direction) * e.change(d.direction)
		}
		floats.AddScaled(d.step, size/bend, d.direction)
		last = size
	}
}

// progress is how far the step moves what is held.
func (d *Drag) progress() (most float64) {
	for _, e := range d.errors {
		most = max(most, math.Abs(e.change(d.step)))
	}
	return most
}

func (d *Drag) predictedCost() (sum float64) {
	for _, e := range d.errors {
		left := e.miss - e.change(d.step)
		sum += left * left
	}
	return sum
}

// nudge chooses a small random step where the pull has no first-order effect
// though there is room to give, as on a straight limb pushed end on.
func (d *Drag) nudge(miss float64) bool {
	if miss < 1e-6 || d.Linear.Nullity() == 0 || !slices.Equal(d.x, d.Stored) || d.Cols > 400 {
		return false
	}
	const size = 1e-3
	v := diagnose.RandomMotion(d.Solver, rand.New(rand.NewPCG(4, 4)))
	floats.ScaleTo(d.step, size*slices.Min(d.Features(d.x).Unknowns()), v)
	return true
}

// take moves by the step if that brings the last goal nearer.
func (d *Drag) take() bool {
	if d.tryStep() && squares(d.goals[len(d.goals)-1](nil, d.trial, d.cursor)) < (1-1e-12)*squares(d.errors) {
		d.accept()
		return true
	}
	d.linearise()
	return false
}

// tryStep shortens the step until it turns nothing far, and corrects its end into trial.
func (d *Drag) tryStep() bool {
	for {
		floats.AddTo(d.trial, d.x, d.step)
		turn := d.Turn(d.x, d.trial)
		if !(turn > solve.MaxTurn) {
			break
		}
		floats.Scale(max(0.1, 0.9*solve.MaxTurn/turn), d.step)
	}
	if !d.CorrectFrame(d.trial, sparse.MaxAbs(d.step)) {
		return false
	}
	_, collapsed := d.Shrunk(d.Stored, d.trial, 1e-4, math.Inf(1))
	return !collapsed && sparse.MaxAbs(d.trial)*d.Scale < sketch.MaxMagnitude
}

// accept moves to the trial pose, which was evaluated last.
func (d *Drag) accept() {
	d.x, d.trial = d.trial, d.x
	d.FactorAbove(solve.Margin(d.Cols) / 10)
}
