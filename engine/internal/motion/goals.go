package motion

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/engine/internal/diagnose"
	"strut/engine/internal/equations"
	"strut/engine/internal/sparse"
	"strut/sketch"
	"strut/sketch/geom"
)

// residual asks that a weighted sum of unknowns change by miss. Few have more than six.
type residual struct {
	miss   float64
	at     [6]int32
	weight [6]float64
	terms  int
	more   []sparse.Entry[float64]
}

func (w *residual) add(at int32, weight float64) {
	if w.terms == len(w.at) {
		w.more = append(w.more, sparse.Entry[float64]{Index: at, Value: weight})
		return
	}
	w.at[w.terms], w.weight[w.terms] = at, weight
	w.terms++
}

func (w *residual) addPoint(at int32, weights r3.Vec) {
	w.add(at, weights.X)
	w.add(at+1, weights.Y)
}

func (w *residual) change(v equations.Pose) (sum float64) {
	for i := range w.terms {
		sum += w.weight[i] * v[w.at[i]]
	}
	for _, e := range w.more {
		sum += e.Value * v[e.Index]
	}
	return sum
}

func (w *residual) spread(v equations.Pose, amount float64) {
	for i := range w.terms {
		v[w.at[i]] += amount * w.weight[i]
	}
	for _, e := range w.more {
		v[e.Index] += amount * e.Value
	}
}

func squares(residuals []residual) (sum float64) {
	for i := range residuals {
		sum += residuals[i].miss * residuals[i].miss
	}
	return sum
}

// goal appends what a pose lacks to be where the cursor wants it.
type goal func(residuals []residual, x equations.Pose, cursor r3.Vec) []residual

// definingPoints lists the places of the entities' points, each once.
func definingPoints(system *equations.System, entities []sketch.Ref) []int32 {
	var places []int32
	for _, r := range entities {
		if system.Sketch.Shape(r) == sketch.Point {
			places = append(places, system.At(r))
		}
		for p := range system.Sketch.Entity(r).Points() {
			places = append(places, system.At(p))
		}
	}
	slices.Sort(places)
	return slices.DeleteFunc(slices.Compact(places), func(at int32) bool { return at == 0 })
}

// grows is the least speed of a radius that is free.
const grows = 1e-6

// freeFormGoals is chooseGoals for a lone ellipse or spline. An ellipse that is held
// well away from the ends of its major axis changes its other axis, if that is free.
func (d *Drag) freeFormGoals(curve sketch.Ref, carry goal) []goal {
	const leastSine = 0.35
	rim := d.Rim(curve, d.home, geom.Flat(d.cursor))
	pass := d.keepingGrip(d.cursor, func(x equations.Pose, cursor r3.Vec) (w residual) {
		w.miss = rim(x, geom.Flat(cursor), func(at int32, rate float64) { w.add(at, -rate) })
		return w
	})
	ellipse, isEllipse := d.figure.Curve(curve).(geom.Ellipse)
	if !isEllipse {
		return []goal{carry, pass}
	}
	clear(d.gradient)
	d.gradient[d.At(curve)] = 1
	d.Linear.Project(d.gradient.Unknowns())
	sine := math.Sin(ellipse.AngleOf(geom.Flat(d.at)))
	if d.gradient[d.At(curve)] <= grows || math.Abs(sine) < leastSine {
		return []goal{carry, pass}
	}
	// The minor half-axis is the one that puts the cursor on the curve, where the cursor is between the ends of the other.
	e, held := d.Sketch.Entity(curve), d.cursor
	stay := d.carry(definingPoints(d.System, []sketch.Ref{e.Center, e.Major}), held)
	return []goal{func(residuals []residual, x equations.Pose, cursor r3.Vec) []residual {
		spoke := r2.Sub(geom.Flat(r3.Scale(d.Scale, cursor)), ellipse.Center)
		cosine := r2.Dot(spoke, ellipse.Major) / r2.Norm2(ellipse.Major)
		minor := r2.Cross(r2.Unit(ellipse.Major), spoke) / math.Copysign(math.Sqrt(max(1-cosine*cosine, leastSine*leastSine)), sine)
		w := residual{miss: minor/d.Scale - x[d.At(curve)]}
		w.add(d.At(curve), 1)
		return append(stay(residuals, x, held), w)
	}, pass}
}

// chooseGoals carries the entities along with the cursor. A lone curve must then
// also pass under it, and a lone circle or arc grows rather than moves if it can.
func (d *Drag) chooseGoals() []goal {
	entities := d.entities
	carry := d.carry(definingPoints(d.System, entities), d.cursor)
	e := d.Sketch.Entity(entities[0])
	if !d.lone || d.Space == 3 {
		return []goal{carry}
	}
	if e.Shape == sketch.Line {
		return []goal{carry, d.passLine(entities[0], d.cursor)}
	}
	if e.Shape.FreeForm() {
		return d.freeFormGoals(entities[0], carry)
	} else if !e.Shape.Round() {
		return []goal{carry}
	}
	pass := d.passRim(entities[0], d.cursor, true)
	if e.Shape == sketch.Arc && (d.Linear.Nullity() == 1 || slices.Contains(d.reversed, entities[0])) {
		return []goal{pass} // it bends, and its centre goes the other way
	}
	// A test of the radius alone: with the centre's pull taken out of the rim's residual.
	grow := d.passRim(entities[0], d.cursor, false)
	clear(d.gradient)
	grow(nil, d.x, d.cursor)[0].spread(d.gradient, 1)
	clear(d.gradient[:equations.Fixed])
	if d.Linear.Project(d.gradient.Unknowns()); speed(d.System, d.gradient) > grows {
		stay := d.carry(definingPoints(d.System, []sketch.Ref{e.Center}), d.cursor)
		held := d.cursor
		carry = func(residuals []residual, x equations.Pose, cursor r3.Vec) []residual {
			return grow(stay(residuals, x, held), x, cursor)
		}
	}
	return []goal{carry, pass}
}

func (d *Drag) carry(places []int32, grip r3.Vec) goal {
	return func(residuals []residual, x equations.Pose, cursor r3.Vec) []residual {
		shift := r3.Sub(cursor, grip)
		for _, at := range places {
			for axis, by := range []float64{shift.X, shift.Y, shift.Z}[:d.Space] {
				i := at + int32(axis)
				residuals = append(residuals, residual{miss: d.home[i] + by - x[i], at: [6]int32{i}, weight: [6]float64{1}, terms: 1})
			}
		}
		return residuals
	}
}

// keepingGrip makes a goal of a measure of the cursor's distance from a curve: it stays what it was at the grip.
func (d *Drag) keepingGrip(grip r3.Vec, measure func(x equations.Pose, cursor r3.Vec) residual) goal {
	slack := measure(d.home, grip).miss
	return func(residuals []residual, x equations.Pose, cursor r3.Vec) []residual {
		w := measure(x, cursor)
		w.miss -= slack
		return append(residuals, w)
	}
}

func unitOr(v r3.Vec) (r3.Vec, float64) {
	if length := r3.Norm(v); length > vanishing {
		return r3.Scale(1/length, v), length
	}
	return r3.Vec{X: 1}, vanishing
}

func (d *Drag) passLine(line sketch.Ref, grip r3.Vec) goal {
	from, to := d.Ends(line)
	stored := r3.Sub(d.Point(d.home, to), d.Point(d.home, from))
	return d.keepingGrip(grip, func(x equations.Pose, cursor r3.Vec) (w residual) {
		along, length := unitOr(r3.Sub(d.Point(x, to), d.Point(x, from)))
		normal, offset := r3.Vec{X: -along.Y, Y: along.X}, r3.Sub(cursor, d.Point(x, from))
		if r3.Norm(stored) < noLength {
			return w
		}
		share := r3.Dot(offset, along) / length
		w.miss = r3.Dot(offset, normal)
		w.addPoint(from, r3.Scale(1-share, normal))
		w.addPoint(to, r3.Scale(share, normal))
		return w
	})
}

// passRim asks for the rim to pass under the cursor: by its radius, and if shifting is set by its centre too.
func (d *Drag) passRim(round sketch.Ref, grip r3.Vec, shifting bool) goal {
	e := d.Sketch.Entity(round)
	center := d.At(e.Center)
	return d.keepingGrip(grip, func(x equations.Pose, cursor r3.Vec) (w residual) {
		middle := d.Point(d.home, center)
		if shifting {
			middle = d.Point(x, center)
		}
		outward, distance := unitOr(r3.Sub(cursor, middle))
		if shifting {
			w.addPoint(center, outward)
		}
		if e.Shape == sketch.Circle {
			w.add(d.At(round), 1)
			w.miss = distance - x[d.At(round)]
			return w
		}
		spoke, radius := unitOr(r3.Sub(d.Point(x, d.At(e.Start)), d.Point(x, center)))
		w.addPoint(d.At(e.Start), spoke)
		w.addPoint(center, r3.Scale(-1, spoke))
		w.miss = distance - radius
		return w
	})
}

// Holders returns the constraints that take the load when the entities are pulled.
func (p Mechanism) Holders(ctx context.Context, entities []sketch.Ref) []sketch.Key {
	system := p.Equations()
	s := holdingSolver(ctx, system).Skipping(p.Verdict.Unmet)
	s.Factor()
	random, pull := rand.New(rand.NewPCG(5, 5)), system.NewPose()
	push := func(at int32, width int) {
		for i := at; i < at+int32(width); i++ {
			pull[i] = math.Copysign(1+random.Float64(), random.NormFloat64())
		}
	}
	for _, at := range definingPoints(system, entities) {
		push(at, system.Space)
	}
	for _, r := range entities {
		if system.Width(r) == 1 {
			push(system.At(r), 1)
		}
	}
	return diagnose.Resisting(s, pull.Unknowns(), diagnose.Still)
}
