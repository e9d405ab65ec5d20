package study

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"strut/engine/internal/equations"
	"strut/engine/internal/motion"
	"strut/engine/internal/solve"
	"strut/engine/internal/sparse"
	"strut/sketch"
)

// jet is the first three derivatives of something.
type jet [3]float64

var unknownJet = jet{math.NaN(), math.NaN(), math.NaN()}

// by turns derivatives along a path into those by another quantity on that path.
func (y jet) by(q jet) (z jet) {
	z[0] = y[0] / q[0]
	z[1] = (y[1] - z[0]*q[1]) / (q[0] * q[0])
	z[2] = (y[2] - 3*z[1]*q[0]*q[1] - z[0]*q[2]) / (q[0] * q[0] * q[0])
	return z
}

// differentiator finds the derivatives of a course at one pose after another. Differentiating g(x(s)) = 0
// gives J·x′ = 0, and for each higher derivative a system with the same matrix, so one factorisation serves all.
type differentiator struct {
	*solve.Solver
	drive  motion.Drive
	gauges []motion.Driver // the driver, and then the dimensions that are followed
	points []sketch.Ref

	first    int       // the row of the driver, which those of the other gauges follow
	readings []float64 // of the gauges, where the rows were built
	still    []int32   // the places of what lies outside the pieces that move
	features equations.Pose
	random   *rand.Rand

	path  [3]equations.Pose // the derivatives of the pose, along some parameter
	bends [3][]float64      // by row: its derivatives, less the Jacobian times those of the pose
	// slack is a random first-order motion that leaves the driver as it is, or nil.
	slack          equations.Pose
	driver         jet
	trial, heading equations.Pose
}

// build makes the rows at a pose.
func (d *differentiator) build(ctx context.Context, pose *sketch.Sketch) error {
	if d.drive.Swept != 0 {
		// As a reference it leaves the sketch one more freedom, and the formulas that name it follow the figure.
		draft, c := pose.Edit(), pose.Constraint(d.drive.Swept)
		c.Reference = true
		draft.SetConstraint(d.drive.Swept, c)
		released, err := draft.Done()
		if err != nil {
			return err
		}
		pose = released
	}
	watched := slices.Clone(d.points)
	d.readings = d.readings[:0]
	for _, g := range d.gauges {
		watched, d.readings = append(watched, g.Dimension.On...), append(d.readings, g.Value(pose))
	}
	system := compile(pose, d.drive.Pieces, watched)
	if d.drive.Velocity == nil {
		system = regular(ctx, system, d.drive.Pieces)
	}
	system = motion.Holding(system, d.drive.Holds)
	d.Solver, d.first = gauged(ctx, system, d.gauges), len(system.Row)
	d.Skip[d.first] = false
	moving := make([]bool, pose.RefLimit())
	for _, p := range d.drive.Pieces {
		for _, r := range p.Refs {
			moving[r] = true
		}
	}
	d.still = d.still[:0]
	for col, owner := range d.Owners() {
		if !moving[owner] {
			d.still = append(d.still, int32(equations.Fixed+col))
		}
	}
	d.features, d.random, d.trial, d.heading = d.Features(d.Stored), rand.New(rand.NewPCG(8, 8)), d.NewPose(), d.NewPose()
	for order := range d.path {
		d.path[order], d.bends[order] = d.NewPose(), make([]float64, len(d.Row))
	}
	return nil
}

// fits reports whether the rows, just evaluated at a pose, still describe it. A distance may have changed sides, or a contact jumped.
func (d *differentiator) fits(pose *sketch.Sketch) bool {
	const off = 1e-5
	for i, g := range d.gauges {
		if g.Dimension.Kind.Is(sketch.RemembersSide) && math.Abs(d.Raw(d.first+i)+(d.readings[i]-g.Value(pose))/d.Scale) > off*off {
			return false
		}
	}
	return sparse.MaxAbs(d.Residual[:d.first]) <= off
}

// moveTo finds the derivatives at a pose.
func (d *differentiator) moveTo(ctx context.Context, pose *sketch.Sketch) error {
	var x equations.Pose
	if d.Solver != nil {
		x, d.Frozen = d.Read(pose), false
		d.Evaluate(x)
	}
	if x == nil || !d.fits(pose) {
		if err := d.build(ctx, pose); err != nil {
			return err
		}
		x = d.Stored
		d.Evaluate(x)
	}
	d.Frozen, d.slack, d.driver = true, nil, unknownJet
	orders := len(d.path)
	if d.drive.Velocity != nil {
		d.transform(x)
	} else if orders = d.follow(x); orders == 0 {
		return nil
	}
	const standing = 1e-9 // the driver's rate at a dead point, where the fastest part has speed one
	if math.Abs(d.Jacobian.Dot(d.first, d.path[0].Unknowns())) > standing {
		rates := d.rowJet(0)
		copy(d.driver[:orders], rates[:])
	}
	return nil
}

// transform fills in the derivatives of a motion of whole pieces.
func (d *differentiator) transform(x equations.Pose) {
	rate := func(v, at equations.Pose) {
		d.drive.Velocity(d.System, v, at)
		d.keepStill(v)
	}
	rate(d.path[0], x)
	for order := 1; order < len(d.path); order++ {
		d.bend(x, order)
		rate(d.path[order], floats.AddTo(d.trial, x, d.path[order-1]))
		floats.Sub(d.path[order], d.path[0])
	}
}

func (d *differentiator) keepStill(v equations.Pose) {
	for _, at := range d.still {
		v[at] = 0
	}
}

// follow solves for the derivatives, and returns how many exist: none at a dead point, and perhaps only the first where branches cross.
func (d *differentiator) follow(x equations.Pose) (orders int) {
	d.FactorAbove(solve.Margin(d.Cols) / 10)
	if d.Linear.Nullity() > 0 {
		d.slack = d.RandomMotion(d.random)
		d.keepStill(d.slack)
	}
	wanted := d.bends[0]
	wanted[d.first] = 1
	sound := d.solve(d.path[0], wanted)
	if wanted[d.first] = 0; !sound || sparse.MaxAbs(d.path[0]) == 0 {
		return 0
	}
	floats.Scale(1/sparse.MaxAbs(d.path[0]), d.path[0])
	for orders = 1; orders < len(d.path); orders++ {
		d.bend(x, orders)
		if !d.solve(d.path[orders], d.bends[orders]) {
			break
		}
		floats.Scale(-1, d.path[orders])
	}
	return orders
}

// solve reports whether the dependent rows agree with the solution of the others.
func (d *differentiator) solve(v equations.Pose, wanted []float64) bool {
	const agreed = 1e-4
	d.Linear.Solve(v.Unknowns(), wanted)
	within := agreed * max(1, sparse.MaxAbs(v))
	return !slices.ContainsFunc(d.Linear.Dependent(), func(row int32) bool {
		return math.Abs(d.Jacobian.Dot(int(row), v.Unknowns())-wanted[row]) > within
	})
}

// bend fills in the bends of an order from the lower derivatives of the pose. The rows' rates J·x′ are exact,
// so a central difference of them along the Taylor polynomial keeps about eight digits.
func (d *differentiator) bend(x equations.Pose, order int) {
	steps := [...]float64{1: 5e-5, 2: 5e-4}
	pace, second := 0.0, 0.0
	if order == 2 {
		pace, second = sparse.MaxAbs(d.path[1])/sparse.MaxAbs(d.path[0]), 1
	}
	for at, speed := range d.path[0] {
		pace = max(pace, math.Abs(speed)/d.features[at])
	}
	h, bends := steps[order]/pace, d.bends[order]
	stencil := [...][3]float64{1: {-0.5 / h, 0, 0.5 / h}, 2: {1 / (h * h), -2 / (h * h), 1 / (h * h)}}[order]
	clear(bends)
	for i, weight := range stencil {
		if weight == 0 {
			continue
		}
		s := float64(i-1) * h
		for at := range x {
			turn := second * s * d.path[1][at]
			d.trial[at], d.heading[at] = x[at]+s*(d.path[0][at]+turn/2), d.path[0][at]+turn
		}
		d.Evaluate(d.trial)
		for row := range bends {
			bends[row] += weight * d.Jacobian.Dot(row, d.heading.Unknowns())
		}
	}
	d.Evaluate(x)
}

// perUnit is how much a gauge's weighted row changes for a unit of its value.
func (d *differentiator) perUnit(gauge int) float64 {
	return d.Weight[d.first+gauge] * d.gauges[gauge].PerUnit(d.System)
}

// rowJet is the derivatives of a gauge along the path, in its own unit.
func (d *differentiator) rowJet(gauge int) (y jet) {
	row, perUnit := d.first+gauge, d.perUnit(gauge)
	for order := range y {
		y[order] = (d.Jacobian.Dot(row, d.path[order].Unknowns()) + d.bends[order][row]) / perUnit
	}
	return y
}

// doubt is about how far rounding may have taken the derivatives by the driver of a coordinate, in the units of a pose.
// Near a dead point those of the fastest part are huge, and swamp those of a part that moves calmly on.
func (d *differentiator) doubt() (y jet) {
	perDriver := 1.0
	for order, share := range [...]float64{1e-12, 1e-8, 1e-6} {
		perDriver /= math.Abs(d.driver[0])
		y[order] = share * sparse.MaxAbs(d.path[order]) * perDriver
	}
	return y
}

// loose is the rate, along a slack of speed one, from which something is not decided by the driver.
const loose = 1e-6

// gaugeJet returns the derivatives of a gauge by the driver, and whether the driver alone decides them.
func (d *differentiator) gaugeJet(gauge int) (y jet, decided bool) {
	if d.slack != nil && math.Abs(d.Jacobian.Dot(d.first+gauge, d.slack.Unknowns())) > loose {
		return unknownJet, false
	}
	return d.rowJet(gauge).by(d.driver), true
}

// weightedJet is gaugeJet for a weighted sum of coordinates, which weigh visits by their places in a pose.
func (d *differentiator) weightedJet(weigh func(visit func(at int32, weight float64))) (y jet, decided bool) {
	var give, largest float64
	weigh(func(at int32, weight float64) {
		for order := range y {
			y[order] += weight * d.Scale * d.path[order][at]
		}
		if largest = max(largest, math.Abs(weight)); d.slack != nil {
			give += weight * d.slack[at]
		}
	})
	if math.Abs(give) > loose*largest {
		return unknownJet, false
	}
	return y.by(d.driver), true
}
