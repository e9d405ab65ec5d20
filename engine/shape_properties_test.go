package engine_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/engine"
	"strut/engine/internal/catalogue"
	"strut/sketch"
)

// leaving is the direction in which a line or arc leaves one of its ends.
func leaving(s *sketch.Sketch, curve, end sketch.Ref) r2.Vec {
	e := s.Entity(curve)
	along := r2.Sub(s.At(e.End), s.At(e.Start))
	if e.Shape == sketch.Arc {
		spoke := r2.Sub(s.At(end), s.At(e.Center))
		along = r2.Vec{X: -spoke.Y, Y: spoke.X}
	}
	if end == e.End {
		return r2.Scale(-1, r2.Unit(along))
	}
	return r2.Unit(along)
}

// cusp names a tangent joint that is smooth in one figure and doubles back in another; "" if there is none.
func cusp(before, now *sketch.Sketch) string {
	for _, c := range before.Constraints() {
		if c.Kind != sketch.Tangent {
			continue
		}
		one, other := before.Entity(c.On[0]), before.Entity(c.On[1])
		for _, p := range []sketch.Ref{one.Start, one.End} {
			for _, q := range []sketch.Ref{other.Start, other.End} {
				meet := func(s *sketch.Sketch) bool { return r2.Norm(r2.Sub(s.At(p), s.At(q))) < 1e-8*s.Size() }
				sense := func(s *sketch.Sketch) float64 { return r2.Dot(leaving(s, c.On[0], p), leaving(s, c.On[1], q)) }
				if p != 0 && q != 0 && meet(before) && meet(now) && sense(before)*sense(now) < -0.99 {
					return string(c.ID)
				}
			}
		}
	}
	return ""
}

// lostSign names a joint or an arc that has changed its sign between two figures close together; "" if none has.
func lostSign(before, now *sketch.Sketch) string {
	for _, arc := range ofShape(before, sketch.Arc) {
		_, old := before.Sweep(arc)
		// A sweep passes through zero where the ends pass each other.
		passed := r2.Dot(r2.Sub(before.Ends(arc)), r2.Sub(now.Ends(arc))) < 0 && before.Entity(arc) == now.Entity(arc)
		if _, sweep := now.Sweep(arc); passed && max(old, sweep) < 2*math.Pi-1e-6 && math.Abs(sweep-old) > math.Pi {
			return "the sweep of " + string(before.Entity(arc).ID)
		}
	}
	return cusp(before, now)
}

// wantTrueRange checks that a value just inside the end that an edit ran into solves, and one just outside does not.
func wantTrueRange(t *testing.T, s *sketch.Sketch, id sketch.ID, asked float64, limits engine.Range) {
	t.Helper()
	now, end, inward := s.Measure(s.Constraint(s.Key(id))), limits.Max, -1.0
	if math.Abs(asked-limits.Min) < math.Abs(asked-limits.Max) {
		end, inward = limits.Min, 1
	}
	if asked > limits.Min+1e-3*math.Abs(asked) && asked < limits.Max-1e-3*math.Abs(asked) {
		t.Errorf("%s=%g is refused, yet its range is %v", id, asked, limits)
		return
	}
	margin := inward * min(2e-3*max(math.Abs(end), math.Abs(end-now)), (limits.Max-limits.Min)/2)
	if inside := verdictOn(t, withValue(s, id, end+margin)); inside.Status != engine.Solved || cusp(s, inside.Figure) != "" {
		t.Errorf("%s=%g is inside %v, and gives %s", id, end+margin, limits, verdictText(inside))
	}
	if outside := end - margin; margin != 0 && (outside > 0 || s.Constraint(s.Key(id)).Kind.Signed()) && verdictOn(t, withValue(s, id, outside)).Status == engine.Solved {
		t.Errorf("%s=%g is outside %v, and solves", id, outside, limits)
	}
}

// failsAlone reports whether the values on both sides of one work, as where a plain line has no length.
func failsAlone(t *testing.T, s *sketch.Sketch, id sketch.ID, value float64) bool {
	return verdictOn(t, withValue(s, id, 0.998*value)).Status == engine.Solved && verdictOn(t, withValue(s, id, 1.002*value)).Status == engine.Solved
}

func wantFarEditsToKeepTheShape(t *testing.T, stored *sketch.Sketch) {
	base := verdictOn(t, stored)
	s := base.Figure
	for _, c := range dimensionsOf(s) {
		for _, factor := range []float64{0.1, 6} {
			asked := factor * c.Value.Number
			if c.Reference || asked == 0 {
				continue
			}
			r := verdictOn(t, withValue(s, c.ID, asked))
			if r.Status != engine.Solved {
				// A dimension that repeats others has no range of its own.
				for _, e := range need(r.Explain(t.Context())).Problems {
					if e.Kind.Blocks() && len(e.Repairs) == 0 {
						t.Errorf("%s=%g: no repair for %q", c.ID, asked, e.Sentence)
					} else if e.Kind.Blocks() && base.Role(s.Key(c.ID)) == engine.Sound && (e.Range == nil || e.Culprit != s.Key(c.ID)) && !failsAlone(t, s, c.ID, asked) {
						t.Errorf("%s=%g is refused without its range: %s", c.ID, asked, e.Sentence)
					} else if e.Range != nil && e.Culprit == s.Key(c.ID) {
						wantTrueRange(t, s, c.ID, asked, *e.Range)
					}
				}
				continue
			}
			if joint := cusp(s, r.Figure); joint != "" {
				t.Errorf("%s=%g makes a cusp of %s", c.ID, asked, joint)
			}
			saved := catalogue.Reopened(t, r.Figure)
			if again := verdictOn(t, saved); again.Status != engine.Solved || again.DOF != base.DOF || farthestMove(saved, again.Figure) > 1e-7*saved.Size() {
				t.Errorf("%s=%g opens as %s", c.ID, asked, verdictText(again))
			}
			back := verdictOn(t, withValue(r.Figure, c.ID, c.Value.Number))
			if back.Status != engine.Solved || base.DOF == 0 && farthestMove(s, back.Figure) > 1e-6*s.Size() {
				t.Errorf("%s=%g and back is %g away: %s", c.ID, asked, farthestMove(s, back.Figure), verdictText(back))
			}
		}
	}
}

func eachShape(t *testing.T, test func(t *testing.T, s *sketch.Sketch)) {
	for _, name := range []string{"fillet-inside-out", "nema", "arc-slot-inside-out", "belt-idler-wrap", "rocker", "cusp-drag", "arc-flat-drag", "arc-length-free", "hoeken", "no-range", "touching-circles-small"} {
		t.Run(name, func(t *testing.T) { test(t, catalogue.Fault(t, name)) })
	}
	for _, name := range []string{"bracket", "four-bar", "jansen", "peaucellier", "slider-crank"} {
		t.Run(name, func(t *testing.T) { test(t, catalogue.Example(t, name)) })
	}
	t.Run("corpus", func(t *testing.T) {
		eachKnown(t, catalogue.Corpus(t), func(t *testing.T, known catalogue.Known) {
			t.Parallel()
			test(t, known.Sketch)
		})
	})
}

func TestFarEditsKeepTheShapeOrGiveATrueRange(t *testing.T) { eachShape(t, wantFarEditsToKeepTheShape) }

// gripOn takes hold of a point, or of a curve by its middle.
func gripOn(s *sketch.Sketch, held sketch.Ref) engine.Grip {
	grip := engine.Grip{Entities: []sketch.Ref{held}, At: s.At3(held)}
	if s.Shape(held).Round() {
		center, radius := s.Round(held)
		start, sweep := s.Sweep(held)
		grip.At = r3.Vec{X: center.X + radius*math.Cos(start+sweep/2), Y: center.Y + radius*math.Sin(start+sweep/2)}
	} else if s.Shape(held) == sketch.Line {
		grip.At = r3.Scale(0.5, r3.Add(s.Ends3(held)))
	}
	return grip
}

// hardDrag pulls something that can move by a length, in so many moves of the mouse, and so on for
// each leg. It checks the signs on the way, and returns the report on the figure as it is saved.
func hardDrag(t *testing.T, r *engine.Report, random *rand.Rand, length float64, moves, legs int) *engine.Report {
	s := r.Figure
	var movable []sketch.Ref
	for ref := range s.Entities() {
		if r.Movable(ref) {
			movable = append(movable, ref)
		}
	}
	if len(movable) == 0 || length == 0 {
		return r
	}
	grip := gripOn(s, movable[random.IntN(len(movable))])
	drag, cursor, name := need(r.Drag(grip)), grip.At, s.Entity(grip.Entities[0]).ID
	for range legs {
		sin, cos := math.Sincos(2 * math.Pi * random.Float64())
		for range moves {
			cursor = r3.Add(cursor, r3.Scale(length/float64(moves), r3.Vec{X: cos, Y: sin}))
			next := need(drag.To(t.Context(), cursor))
			if lost := lostSign(s, next); lost != "" && moves > 1 || cusp(s, next) != "" {
				t.Fatalf("%s at %v loses the sign of %s", name, cursor, lost)
			}
			s = next
		}
	}
	saved := catalogue.Reopened(t, s)
	after := verdictOn(t, saved)
	if after.Status != r.Status || after.DOF != r.DOF || after.Excess != r.Excess || farthestMove(saved, after.Figure) > 1e-7*length {
		t.Fatalf("%s at %v moves by %g and gives %swas %s", name, cursor, farthestMove(saved, after.Figure), verdictText(after), verdictText(r))
	}
	return after
}

func TestHardDragsKeepTheShape(t *testing.T) {
	eachShape(t, func(t *testing.T, s *sketch.Sketch) {
		r, random := verdictOn(t, s), rand.New(rand.NewPCG(1, 12))
		for i := range 16 {
			hardDrag(t, r, random, 0.6*s.Size(), []int{1, 24}[i%2], 1)
		}
	})
}

func TestRoughGesturesOneAfterAnotherKeepTheShape(t *testing.T) {
	undimensioned := func(s *sketch.Sketch) *sketch.Sketch {
		return after(s, func(d *sketch.Draft) {
			for _, c := range dimensionsOf(s) {
				d.Unconstrain(d.Key(c.ID))
			}
		})
	}
	const slot = "A 0 5; B 30 5; C 30 -5; D 0 -5; P 0 0; Q 30 0; AB; CD; arc a P A D; arc b Q C B; tangent AB a; tangent AB b; tangent CD a; tangent CD b; equal a b"
	for name, s := range map[string]*sketch.Sketch{
		"rounded rectangle": undimensioned(catalogue.Fault(t, "fillet-inside-out")),
		"curved slot":       undimensioned(catalogue.Fault(t, "arc-slot-inside-out")),
		"belt":              undimensioned(catalogue.Fault(t, "belt-idler-wrap")),
		"slot":              drawn(t, slot),
		"pinned slot":       drawn(t, slot+"; fix P"),
		"oval":              catalogue.Case(t, "oval"),
		"arc":               catalogue.Fault(t, "arc-flat-drag"),
		"hook":              catalogue.Fault(t, "cusp-drag"),
		"hoeken":            catalogue.Fault(t, "hoeken"),
		"peaucellier":       catalogue.Example(t, "peaucellier"),
		"slider-crank":      catalogue.Example(t, "slider-crank"),
		"scissor lift":      catalogue.Example(t, "scissor-lift"),
		"jansen":            catalogue.Example(t, "jansen"),
		"four-bar":          catalogue.Example(t, "four-bar"),
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			eachSeed(t, 8, func(t *testing.T, random *rand.Rand) {
				r := verdictOn(t, s)
				for range 4 {
					r = hardDrag(t, r, random, 0.6*s.Size(), 30, 3)
				}
			})
		})
	}
}
