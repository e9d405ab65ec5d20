package motion

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/engine/internal/diagnose"
	"strut/engine/internal/equations"
	"strut/engine/internal/solve"
	"strut/sketch"
)

// Style is the kind of a motion.
type Style uint8

// A Local motion changes the shape; the others transform a piece as a whole.
const (
	Local Style = iota
	Slide
	Turn
	Scale
)

// transform is a one-parameter group of slides, turns or scalings.
type transform struct {
	style     Style
	direction r3.Vec // of a slide, or of a turn's axis
	center    r3.Vec // in document units
	phrase    string // "slides in X"
}

// apply moves a pose by an amount: a length, an angle, or the logarithm of a factor.
func (t transform) apply(system *equations.System, to, from equations.Pose, amount float64) {
	copy(to, from)
	center, factor := r3.Scale(1/system.Scale, t.center), math.Exp(amount)
	sin, cos := math.Sincos(amount)
	for _, at := range system.Points {
		p := r3.Sub(system.Point(from, at), center)
		switch t.style {
		case Slide:
			p = r3.Add(p, r3.Scale(amount, t.direction))
		case Turn:
			along := r3.Scale(r3.Dot(p, t.direction), t.direction)
			p = r3.Add(along, r3.Add(r3.Scale(cos, r3.Sub(p, along)), r3.Scale(sin, r3.Cross(t.direction, p))))
		case Scale:
			p = r3.Scale(factor, p)
		}
		system.SetPoint(to, at, r3.Add(p, center))
	}
	for _, span := range system.Spans {
		if t.style == Scale && span.IsScalar() {
			to[system.At(span.Of)] *= factor
		}
	}
}

// velocity writes the rate of apply at x to v.
func (t transform) velocity(system *equations.System, v, x equations.Pose) {
	clear(v)
	center := r3.Scale(1/system.Scale, t.center)
	for _, at := range system.Points {
		p := r3.Sub(system.Point(x, at), center)
		if t.style == Slide {
			p = t.direction
		} else if t.style == Turn {
			p = r3.Cross(t.direction, p)
		}
		system.SetPoint(v, at, p)
	}
	for _, span := range system.Spans {
		if t.style == Scale && span.IsScalar() {
			v[system.At(span.Of)] = x[system.At(span.Of)]
		}
	}
}

// allowedBy reports whether a finite amount of the transform keeps every row.
func (t transform) allowedBy(s *solve.Solver) bool {
	moved := s.NewPose()
	t.apply(s.System, moved, s.Stored, 0.3)
	s.Evaluate(moved)
	return s.Worst(nil) <= 100*solve.Met(moved)
}

// wholeFinder picks the transforms that a piece allows, each with a driver.
type wholeFinder struct {
	Mechanism
	*solve.Solver // of the piece and then the drivers, evaluated at the figure
	probe         *solve.Solver
	points        []sketch.Ref
	drivers       []Driver
	// rates has a column of driver rates for each transform found, reduced by the earlier ones.
	rates   [][]float64
	pivots  []int
	motions []Motion
}

// maxTried bounds the points and lines tried as centres, directions and drivers.
const maxTried = 12

func (p Mechanism) wholeMotions(ctx context.Context, system *equations.System) []Motion {
	f := wholeFinder{Mechanism: p, probe: holdingSolver(ctx, system), points: p.Points()}
	if len(f.points) == 0 {
		return nil
	}
	f.chooseDrivers(system)
	f.Solver = solve.New(ctx, Holding(system, f.drivers), nil)
	f.Evaluate(f.Stored)
	frame := diagnose.NewFrame(system, system.Stored)
	var resistance diagnose.Span
	for i := range system.Row {
		resistance.Add(frame.Rates(f.Values, f.Stored, i))
	}
	f.findSlides(&resistance)
	centers := f.centers(&resistance, frame)
	f.findTurns(centers)
	for _, center := range centers {
		if f.try(transform{style: Scale, center: p.Figure.At3(center), phrase: "scales"}) {
			break
		}
	}
	return f.motions
}

func (f *wholeFinder) chooseDrivers(system *equations.System) {
	first := f.points[0]
	for axis := range system.Space {
		f.drivers = append(f.drivers, coordinate(first, axis))
	}
	for _, line := range f.lines(system) {
		if f.drivers = append(f.drivers, dimension(sketch.Length, line)); system.Space == 2 {
			f.drivers = append(f.drivers, heading(line))
		}
	}
	for _, other := range f.points[1:min(len(f.points), maxTried)] {
		if f.Figure.At3(other) != f.Figure.At3(first) {
			f.drivers = append(f.drivers, dimension(sketch.Distance, first, other))
			for _, kind := range coordinateKinds[:system.Space] {
				f.drivers = append(f.drivers, dimension(kind, first, other))
			}
		}
	}
}

func (f *wholeFinder) lines(system *equations.System) []sketch.Ref {
	var lines []sketch.Ref
	for _, span := range system.Spans {
		if len(lines) < maxTried && f.Figure.Shape(span.Of) == sketch.Line && system.Length(system.Stored, span) > noLength {
			lines = append(lines, span.Of)
		}
	}
	return lines
}

func (f *wholeFinder) findSlides(resistance *diagnose.Span) {
	slide := func(direction r3.Vec, phrase string) {
		if !resistance.Resists(diagnose.Rates{direction.X, direction.Y, direction.Z}) {
			f.try(transform{style: Slide, direction: direction, phrase: phrase})
		}
	}
	for axis, direction := range diagnose.Axes[:f.Space] {
		slide(direction, "slides in "+"XYZ"[axis:axis+1])
	}
	for _, line := range f.lines(f.System) {
		if start, end := f.Figure.Ends3(line); len(f.motions) < f.Space {
			slide(r3.Unit(r3.Sub(end, start)), "slides along "+f.id(line))
		}
	}
}

// centers lists the points about which the piece might turn or scale. A point that cannot move is the only choice.
func (f *wholeFinder) centers(resistance *diagnose.Span, frame diagnose.Frame) []sketch.Ref {
	if still := slices.DeleteFunc(slices.Clone(f.points), f.loose); len(still) > 0 {
		return still[:1]
	}
	centers := []sketch.Ref{f.points[0], sketch.Origin}
	for _, p := range f.points[1:] {
		arm := r3.Sub(f.Point(f.Stored, f.At(p)), frame.Center)
		if len(centers) < 4 && !resistance.Resists(diagnose.Rates{arm.Y, -arm.X, 0, 0, 0, 1}) {
			centers = append(centers, p)
		}
	}
	return centers
}

func (f *wholeFinder) findTurns(centers []sketch.Ref) {
	for axis := 3 - diagnose.Displacements(f.Space) + f.Space; axis < 3; axis++ {
		for _, center := range centers {
			phrase := "turns about " + f.id(center)
			if f.Space == 3 {
				phrase = "turns about " + "XYZ"[axis:axis+1] + " through " + f.id(center)
			}
			if f.try(transform{Turn, diagnose.Axes[axis], f.Figure.At3(center), phrase}) {
				break
			}
		}
	}
	hinge := f.Figure.At3(centers[0])
	for _, p := range f.points {
		if axis := r3.Sub(f.Figure.At3(p), hinge); f.Space == 3 && len(centers) == 1 && !f.loose(p) && r3.Norm(axis) > noLength*f.Scale {
			f.try(transform{Turn, r3.Unit(axis), hinge, "turns about the axis through " + f.id(centers[0]) + " and " + f.id(p)})
			return
		}
	}
}

// try adds a transform if the piece allows it and a driver tells it from those found so far.
func (f *wholeFinder) try(t transform) bool {
	if len(f.motions) >= f.Verdict.DOF() || !t.allowedBy(f.probe) {
		return false
	}
	v, rates := f.NewPose(), make([]float64, len(f.drivers))
	t.velocity(f.System, v, f.Stored)
	for i := range rates {
		rates[i] = f.Jacobian.Dot(len(f.probe.Row)+i, v.Unknowns())
	}
	for k, earlier := range f.rates {
		floats.AddScaled(rates, -rates[f.pivots[k]]/earlier[f.pivots[k]], earlier)
	}
	best, bestScore := -1, aligned
	for i, d := range f.drivers {
		// The first natural driver wins; the others compete by their rate.
		score := math.Abs(rates[i])
		kind := d.Dimension.Kind
		if score > aligned && (t.style == Turn && kind == sketch.Angle || t.style == Scale && (kind == sketch.Length || kind == sketch.Distance)) {
			best = i
			break
		}
		if score > 4*bestScore && d.axis() >= 0 {
			best, bestScore = i, score
		}
	}
	if best < 0 {
		return false
	}
	f.rates, f.pivots = append(f.rates, rates), append(f.pivots, best)
	m := Motion{Style: t.style, Driver: f.drivers[best], transform: t, mechanisms: []Mechanism{f.Mechanism}}
	m.record(f.System, f.Refs, v, nil)
	f.motions = append(f.motions, m)
	return true
}

// Widen makes a motion of one whole piece that of all the pieces, if they allow it.
func (m *Motion) Widen(ctx context.Context, pieces []Mechanism) bool {
	systems := make([]*equations.System, len(pieces))
	for i, p := range pieces {
		if systems[i] = p.Equations(); !m.transform.allowedBy(holdingSolver(ctx, systems[i])) {
			return false
		}
	}
	m.mechanisms, m.Points, m.Scalars, m.Velocities = pieces, nil, nil, nil
	system := m.wholeSystem()
	v := system.NewPose()
	m.transform.velocity(system, v, system.Stored)
	m.record(system, system.Refs, v, nil)
	return true
}

// wholeSystem has the unknowns of all that a transform moves, and no constraint.
func (m *Motion) wholeSystem() *equations.System {
	var refs []sketch.Ref
	for _, p := range m.mechanisms {
		refs = append(refs, p.Verdict.Refs...)
	}
	slices.Sort(refs)
	return equations.Compile(m.mechanisms[0].Figure, refs, nil)
}

// Phrase says what a whole piece does: "slides in X", "turns about A", "scales".
func (m *Motion) Phrase() string { return m.transform.phrase }
