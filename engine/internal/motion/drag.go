package motion

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/engine/internal/effort"
	"strut/engine/internal/equations"
	"strut/engine/internal/solve"
	"strut/sketch"
)

// Drag pulls part of one piece toward the cursor. It moves only along the solutions,
// in short steps that keep the branch and the signs.
type Drag struct {
	*solve.Solver
	grip
	mechanism Mechanism
	home      equations.Pose // where the gesture began
	goals     []goal         // pursued in order
	cursor    r3.Vec
	x         equations.Pose
	damping   float64
	// The last pose that reached the cursor. A limb that was pulled straight bends again as it was bent there.
	anchor  equations.Pose
	strayed bool
	// trail holds two poses that the drag has passed, the older first: the way back from a dead point.
	trail [2]equations.Pose
	// clear is the last pose that was well clear of a singular one, and clearance its smallest pivot; zero if none was.
	clear       equations.Pose
	clearance   float64
	noExit      bool // the singular pose was searched in vain for a way out
	interrupted bool // the factors may be unfinished
	bounds
	pace

	trial, step, direction, gradient equations.Pose
	residuals, trialResiduals        []residual
}

// grip is what a gesture holds. It outlasts the equations, which change when an arc goes through flat.
type grip struct {
	figure   *sketch.Sketch
	entities []sketch.Ref
	at       r3.Vec // in document units
	lone     bool
	reversed []sketch.Ref // the arcs that have gone through flat
}

// maxSearchedPoses is the number of unknowns up to which a drag may try several ways.
const maxSearchedPoses = 400

// The shares by which a projection may miss the least movement.
const (
	stepSlack  = 1e-3  // too little to see
	imageSlack = 1e-11 // of those that are combined, and may nearly cancel
)

// Drag takes hold of entities of the piece at a place. A lone curve is held at that place on it.
func (p Mechanism) Drag(ctx context.Context, entities []sketch.Ref, at r3.Vec, lone bool) *Drag {
	return p.resume(ctx, grip{figure: p.Figure, entities: entities, at: at, lone: lone})
}

func (p Mechanism) resume(ctx context.Context, g grip) *Drag {
	system := p.Equations()
	d := &Drag{Solver: holdingSolver(ctx, system), grip: g, mechanism: p, home: system.Read(g.figure), cursor: r3.Scale(1/system.Scale, g.at)}
	for _, pose := range []*equations.Pose{&d.x, &d.anchor, &d.trial, &d.clear, &d.trail[0], &d.trail[1]} {
		*pose = slices.Clone(system.Stored)
	}
	d.step, d.direction, d.gradient = d.NewPose(), d.NewPose(), d.NewPose()
	d.linearise()
	d.goals, d.bounds = d.chooseGoals(), d.findBounds()
	if d.Linear.Slack = stepSlack; d.Cols > maxSearchedPoses {
		d.RandomMotion(rand.New(rand.NewPCG(1, 1))) // the first projection is far the dearest, and should not fall in a frame
	}
	return d
}

func (d *Drag) tolerance() float64 { return solve.Margin(d.Cols) / 10 }

func (d *Drag) linearise() {
	d.Evaluate(d.x)
	d.FactorAbove(d.tolerance())
	d.arrive()
}

// arrive notes the present pose, just factorised, as the start of the next step.
func (d *Drag) arrive() {
	if d.Depart(); d.Cols <= maxSearchedPoses && !d.nearlySingular() {
		copy(d.clear, d.x)
		d.clearance = d.Linear.SmallestPivot()
	}
}

func (d *Drag) moveTo(x equations.Pose) {
	copy(d.x, x)
	d.linearise()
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
	d.pace = pace{}
	d.pull(ctx, cursor, draft)
}

// CutShort reports whether the last pull gave up at the limit on its work.
func (d *Drag) CutShort() bool { return d.interrupted }

func (d *Drag) pull(ctx context.Context, cursor r3.Vec, draft *sketch.Draft) {
	// Near enough that the path cannot slip round something that it should run into.
	const spacing, maxWaypoints = 0.04, 48
	// A tangle of scales can make every step tiny. The pose so far is sound, and the next move goes on from it.
	ctx, stop := effort.Limit(ctx, 2e8+2e5*int64(d.Cols))
	defer stop()
	d.Under(ctx)
	d.startFrame(effort.Of(ctx))
	if d.interrupted {
		d.linearise()
	}
	defer func() { d.interrupted = ctx.Err() != nil }()
	from := r3.Scale(d.Scale, d.cursor)
	waypoints := math.Ceil(min(r3.Norm(r3.Sub(cursor, from))/d.Scale/spacing, maxWaypoints))
	if len(d.Row) == 0 {
		waypoints = 1
	}
	for i := 1.0; i < waypoints && !d.paused && ctx.Err() == nil; i++ {
		d.visit(r3.Add(from, r3.Scale(i/waypoints, r3.Sub(cursor, from))), rough)
	}
	switch {
	case d.paused:
	case d.Cols > solve.Large:
		d.visit(cursor, large)
	default:
		d.visit(cursor, fine)
	}
	d.backOff()
	for _, arc := range d.reversed {
		draft.SetEntity(arc, d.Sketch.Entity(arc))
	}
	d.Write(draft, d.x)
}

// visit moves to the pose for a cursor, given in document units.
func (d *Drag) visit(cursor r3.Vec, precision accuracy) {
	const trailSpacing = 0.02
	d.cursor = r3.Scale(1/d.Scale, cursor)
	if d.Cols <= maxSearchedPoses && d.Linear.Rank() < d.mechanism.Verdict.Rank && !d.noExit {
		d.leaveSingularPose(precision)
	} else if d.Cols <= maxSearchedPoses && d.strayed && d.Linear.Nullity() > 1 {
		here := slices.Clone(d.x)
		if d.moveTo(d.anchor); !d.pursueAll(precision) || d.Turn(here, d.x) > 1.5 {
			d.moveTo(here)
		}
	}
	if d.strayed = !d.pursueAll(precision); !d.strayed {
		copy(d.anchor, d.x)
	} else if !d.paused {
		d.passThroughFlat(cursor, precision)
	}
	if floats.Distance(d.x, d.trail[1], math.Inf(1)) > trailSpacing {
		d.trail[0], d.trail[1] = d.trail[1], d.trail[0]
		copy(d.trail[1], d.x)
	}
}

// pursueAll keeps every length at a size that still reads if it can, and goes nearer to zero only if it must.
func (d *Drag) pursueAll(precision accuracy) (reached bool) {
	paused := false // even so each goal gets a step, or a curve would leave the cursor
	for _, g := range d.goals {
		d.tight, d.pressed, d.paused = false, false, false
		if reached = d.pursue(g, precision); !reached && d.pressed && !d.paused {
			d.tight = true
			reached = d.pursue(g, precision)
		}
		paused = paused || d.paused
	}
	d.paused = paused
	return reached
}

// miss is how far the pose is from the last goal, in document units.
func (d *Drag) miss() float64 {
	return d.Scale * math.Sqrt(squares(d.goals[len(d.goals)-1](nil, d.x, d.cursor)))
}
