package motion

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"strut/engine/internal/equations"
	"strut/engine/internal/solve"
	"strut/engine/internal/sparse"
)

// pursue minimises a goal's error over the solutions by damped Gauss–Newton
// steps. Out of reach, the damping learns the curvature that those steps ignore.
func (d *Drag) pursue(g goal, precision accuracy) (reached bool) {
	const leastDamping = 1e-9 // from which tripling can start
	const maxIterations = 60
	d.residuals = g(d.residuals[:0], d.x, d.cursor)
	cost, arrived := squares(d.residuals), max(solve.Met(d.x)/10, precision.near)
	if d.FlatCenters() != nil {
		d.damping = 0 // any that was learnt would hold a far centre still
	}
	for i := 0; i < maxIterations && d.Context().Err() == nil; i++ {
		miss := math.Sqrt(cost)
		if miss <= arrived {
			d.damping = 0
			return true
		}
		if i > 0 && d.pauses() {
			return false
		}
		d.solveBoundedStep()
		if enough := precision.share * min(1, miss); d.progress() < enough && sparse.MaxAbs(d.step) < 10*enough {
			if i > 0 || !d.leaveDeadPoint(g, d.progress()/enough) {
				break
			}
			cost, d.damping = squares(d.residuals), 0
			continue
		}
		d.shortenStep()
		factorings, next := d.Factorings, d.tryStep(g)
		curvature := (next - d.predictedCost()) / floats.Dot(d.step, d.step)
		if next < cost {
			if arrives := next <= arrived*arrived; d.keepsBranch(arrives) && (arrives || !d.passesDeadPoint()) {
				d.accept()
				cost, d.damping = next, max(0, curvature)
				continue
			}
			next = math.Inf(1)
		}
		if math.IsInf(next, 1) {
			curvature = 4 * squares(d.residuals) / max(floats.Dot(d.step, d.step), cost) * d.progress() / miss
		}
		d.damping = max(3*d.damping, curvature, leastDamping/max(1, floats.Dot(d.step, d.step)))
		if d.Factorings != factorings {
			d.linearise()
		}
	}
	d.damping = min(d.damping, 10)
	return false
}

// project takes v to the nearest motion that changes no length that is held at its bound.
func (d *Drag) project(v equations.Pose) {
	clear(v[:equations.Fixed])
	d.Linear.Project(v.Unknowns())
	sparse.Orthogonalise(v, d.held)
}

// solveStep finds the motion that minimises |error − change|² + damping·|motion|²,
// by conjugate gradients within the kernel. From zero they give the least movement.
func (d *Drag) solveStep() {
	const converged, noPull = 1e-20, 1e-22 // squares of shares that are only rounding
	clear(d.step)
	clear(d.direction)
	first, last := 0.0, 1.0
	for i := range min(len(d.residuals), d.Linear.Nullity()-len(d.held), 16) {
		d.findGradient()
		size := floats.Dot(d.gradient, d.gradient)
		if i == 0 {
			first = size
		}
		if size <= converged*first || size <= noPull*squares(d.residuals) {
			return
		}
		floats.AddScaledTo(d.direction, d.gradient, size/last, d.direction)
		bend := d.damping * floats.Dot(d.direction, d.direction)
		for _, e := range d.residuals {
			bend += e.change(d.direction) * e.change(d.direction)
		}
		floats.AddScaled(d.step, size/bend, d.direction)
		last = size
	}
}

// findGradient finds the motion that improves the step fastest.
func (d *Drag) findGradient() {
	floats.ScaleTo(d.gradient, -d.damping, d.step)
	for i, image := range d.images {
		floats.AddScaled(d.gradient, d.residuals[i].miss-d.residuals[i].change(d.step), image)
	}
	if len(d.images) == 0 {
		for _, e := range d.residuals {
			e.spread(d.gradient, e.miss-e.change(d.step))
		}
		d.project(d.gradient)
	}
}

// progress is how far the step moves what is held.
func (d *Drag) progress() (most float64) {
	for _, e := range d.residuals {
		most = max(most, math.Abs(e.change(d.step)))
	}
	return most
}

func (d *Drag) predictedCost() (sum float64) {
	for _, e := range d.residuals {
		left := e.miss - e.change(d.step)
		sum += left * left
	}
	return sum
}

// shortenStep shortens the step until it turns nothing far and stays within the bounds. It leaves its end in trial.
func (d *Drag) shortenStep() {
	const maxCuts = 400 // each takes off a tenth at least; a step that outlasts them is not taken
	for cuts := range maxCuts + 1 {
		if cuts == maxCuts {
			clear(d.step)
		}
		floats.AddTo(d.trial, d.x, d.step)
		turn := d.Turn(d.x, d.trial)
		if !(turn > solve.MaxTurn) {
			break
		}
		floats.Scale(max(0.1, 0.9*solve.MaxTurn/turn), d.step)
	}
	if room := d.room(); room < 1 {
		floats.Scale(room, d.step)
		floats.AddTo(d.trial, d.x, d.step)
	}
}

// tryStep corrects the trial pose, and returns the goal's squared error there; infinity if there is no sound pose.
func (d *Drag) tryStep(g goal) float64 {
	if !d.CorrectFrame(d.trial, sparse.MaxAbs(d.step)) || d.breaksBounds() {
		return math.Inf(1)
	}
	d.trialResiduals = g(d.trialResiduals[:0], d.trial, d.cursor)
	return squares(d.trialResiduals)
}

// keepsBranch factorises at the trial pose, which was evaluated last, and reports whether that is on the
// same branch. Nor may a drag stop short of the cursor in a singular pose, which would forget the branch.
func (d *Drag) keepsBranch(arrives bool) bool {
	d.FactorAbove(d.tolerance())
	return !d.Jumped(d.tolerance()) && (d.Linear.Rank() >= d.DepartureRank || d.Cols > maxSearchedPoses || arrives)
}

// passesDeadPoint reports whether what is held has turned back on the way to the trial
// pose. Stopping short of that, a crank comes back from the end of the stroke as it went.
func (d *Drag) passesDeadPoint() bool {
	if d.Linear.Nullity() != 1 {
		return false
	}
	copy(d.gradient, d.step)
	d.Linear.Project(d.gradient.Unknowns())
	agreement := 0.0
	for i := range d.residuals {
		agreement += d.residuals[i].change(d.step) * d.trialResiduals[i].change(d.gradient)
	}
	return agreement < 0
}

func (d *Drag) accept() {
	d.x, d.trial, d.residuals, d.trialResiduals = d.trial, d.x, d.trialResiduals, d.residuals
	d.arrive()
}
