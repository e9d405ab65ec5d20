package motion

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"strut/engine/internal/equations"
	"strut/engine/internal/solve"
	"strut/engine/internal/sparse"
)

// exits returns poses close to a singular one, one on each way out of it that has
// the given rank. The kernel there is too large to tell them: most of it leads nowhere.
func exits(s *solve.Solver, x equations.Pose, rank int) (found []equations.Pose) {
	const samples, most, reach = 40, 8, 0.03
	stresses := s.Stresses(x)
	push, random := reach*slices.Min(s.Features(x).Unknowns()), rand.New(rand.NewPCG(7, 7))
	directions := make([]equations.Pose, samples)
	for i := range directions {
		// Only what the stresses reach is stirred, so that loose parts elsewhere stay put.
		v := s.NewPose()
		for _, stress := range stresses {
			for motion := range stress.Equations() {
				stress.AddGive(v, motion, random.NormFloat64())
			}
		}
		if s.Linear.Project(v.Unknowns()); len(stresses) == 0 {
			v = s.RandomMotion(random)
		}
		directions[i] = v
	}
	for _, v := range directions {
		exit := floats.AddScaledTo(s.NewPose(), x, push/sparse.MaxAbs(v), v)
		if len(found) == most || !s.Descend(exit) || floats.Distance(exit, x, math.Inf(1)) < push/10 || s.Inverts(x, exit) {
			continue
		}
		way := floats.SubTo(v, exit, x)
		known := slices.ContainsFunc(found, func(other equations.Pose) bool {
			return floats.Dot(way, other)-floats.Dot(way, x) > 0.95*floats.Norm(way, 2)*floats.Distance(other, x, 2)
		})
		if s.FactorAbove(solve.Margin(s.Cols)); !known && s.Linear.Rank() >= rank {
			found = append(found, exit)
		}
	}
	return found
}

// leaveSingularPose takes the way out that ends nearest to the cursor, and of equal ones that which moves least.
func (d *Drag) leaveSingularPose(precision accuracy) {
	start := slices.Clone(d.x)
	best, miss, travel := start, d.miss(), 0.0
	ways := exits(d.Solver, start, d.mechanism.Verdict.Rank)
	tie := max(precision.near, noLength) * d.Scale
	for _, way := range ways {
		d.damping = 0
		d.moveTo(way)
		d.pursueAll(precision)
		if moved := floats.Distance(d.x, start, 2); d.miss() < miss-tie || d.miss() < miss+tie && moved < travel {
			best, miss, travel = slices.Clone(d.x), d.miss(), moved
		}
	}
	d.noExit, d.damping = len(ways) == 0, 0
	d.moveTo(best)
}

// clearPivot is the least pivot at which a drag comes to rest.
const clearPivot = 1e-3

func (d *Drag) nearlySingular() bool {
	return d.Linear.Rank() < d.mechanism.Verdict.Rank || d.Linear.SmallestPivot() < clearPivot
}

// backOff leaves a linkage that was pulled to a limit a hair short of it, too little
// to see. At the limit itself the saved figure would not tell which branch it is on.
func (d *Drag) backOff() {
	const unseen = 1e-7 // share of the piece by which a cursor that was reached may be missed
	if d.clearance == 0 || !d.nearlySingular() || d.FlatCenters() != nil || d.Context().Err() != nil {
		return
	}
	here, miss := slices.Clone(d.x), d.miss()
	floats.SubTo(d.step, d.clear, d.x)
	floats.Scale(min(1, 0.5*clearPivot/d.clearance), d.step)
	if floats.AddTo(d.trial, d.x, d.step); !d.Correct(d.trial, sparse.MaxAbs(d.step)) {
		copy(d.trial, d.clear)
	}
	if d.moveTo(d.trial); !d.strayed && d.miss() > miss+unseen*d.Scale {
		d.moveTo(here)
	}
}

// leaveDeadPoint takes a step where the pull has no first-order effect and yet can
// be followed: a piston at the end of its stroke, a limb that is folded or pushed
// end on. slope is the first-order effect, as a share of what counts as none.
func (d *Drag) leaveDeadPoint(g goal, slope float64) bool {
	const slight, tries = 1e-6, 4
	cost := squares(d.residuals)
	if cost < slight*slight || d.Linear.Nullity() <= len(d.held) || d.Cols > maxSearchedPoses && slope > 1e-3 {
		return false
	}
	way, curvature := d.leastCurvature()
	if !(curvature < -slight*math.Sqrt(cost)) {
		return false
	}
	// Back the way it came, so that an elbow bends as it was bent.
	if floats.Dot(way, d.trail[0]) < floats.Dot(way, d.x) {
		floats.Scale(-1, way)
	}
	// Were the curvature constant, this step would halve the squared error.
	length := math.Sqrt(cost / -curvature / 2)
	for range tries {
		for _, sense := range [...]float64{1, -1} {
			floats.ScaleTo(d.step, sense*length, way)
			if d.shortenStep(); d.tryStep(g) < shrinks*cost && d.keepsBranch(false) {
				d.accept()
				return true
			}
			d.linearise()
		}
		length = floats.Norm(d.step, 2) / 5
	}
	return false
}

// leastCurvature returns the unit motion along which the squared error curves down
// most, and half that curvature: Lanczos' method on the Hessian of the Lagrangian.
// It starts from what the pull loads, so the motion leaves the rest of the figure alone.
func (d *Drag) leastCurvature() (way equations.Pose, curvature float64) {
	const maxBasis = 8
	pull, loads := d.NewPose(), make([]float64, len(d.Row))
	for _, e := range d.residuals {
		e.spread(pull, e.miss)
	}
	d.Linear.Express(loads, pull.Unknowns())
	var basis, images []equations.Pose
	v := d.bend(loads, d.RandomMotion(rand.New(rand.NewPCG(4, 4))))
	for range min(d.Linear.Nullity()-len(d.held), maxBasis) {
		d.project(v)
		before := floats.Norm(v, 2)
		sparse.Orthogonalise(v, basis)
		size := floats.Norm(v, 2)
		if !(size > 1e-4*before && size > vanishing) {
			break
		}
		floats.Scale(1/size, v)
		image := d.bend(loads, v)
		for _, e := range d.residuals {
			e.spread(image, e.change(v))
		}
		basis, images, v = append(basis, v), append(images, image), slices.Clone(image)
	}
	if len(basis) == 0 {
		return nil, 0
	}
	hessian := mat.NewSymDense(len(basis), nil)
	for i := range basis {
		for j := range i + 1 {
			hessian.SetSym(i, j, floats.Dot(basis[i], images[j]))
		}
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(hessian, true) {
		return nil, 0
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	way = d.NewPose()
	for i, b := range basis {
		floats.AddScaled(way, vectors.At(i, 0), b)
	}
	return way, eigen.Values(nil)[0]
}

// bend is the Hessian of the loaded rows times v, by a central difference of their gradients.
func (d *Drag) bend(loads []float64, v equations.Pose) equations.Pose {
	const step = 1e-6
	image := d.NewPose()
	d.Evaluate(d.x)
	d.Frozen = true
	defer func() { d.Frozen = false }()
	for _, by := range [...]float64{step, -step} {
		d.Evaluate(floats.AddScaledTo(d.trial, d.x, by, v))
		for i, load := range loads {
			for at := d.Start[i]; load != 0 && at < d.Start[i+1]; at++ {
				image[equations.Fixed+d.Index[at]] += load * d.Jacobian.Value[at] / (2 * by)
			}
		}
	}
	return image
}
