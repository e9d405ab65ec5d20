package scene

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch"
)

// figure is the geometry of one dimension on the screen, wherever its label goes.
type figure interface {
	// frame is the anchor of a stored Label and the direction of its x axis.
	frame() (anchor, axis r2.Vec)
	// spots appends the places worth trying for a label of that half-size.
	spots(to []spot, half r2.Vec) []spot
	// place is where a spot puts the middle of the label.
	place(at spot, half r2.Vec) r2.Vec
	// draw adds the lines and arrowheads that go with a label.
	draw(w *linework, label r2.Box)
}

// spot is a place for a label in terms of its figure, so that it follows the
// geometry as that moves. Each kind of figure gives the numbers its own meaning.
type spot struct {
	along, away float64
	opposite    bool
	cost        float64 // how much less a draughtsman likes it than the best
}

// arrow is an arrowhead: its tip and the way it points.
type arrow struct{ tip, direction r2.Vec }

// linework is the strokes of one dimension.
type linework struct {
	lines      []stretch // dimension lines and leaders
	arcs       []round
	extensions []stretch
	rims       []round // extensions of an arc
	arrows     []arrow
}

func (w *linework) reset() {
	*w = linework{w.lines[:0], w.arcs[:0], w.extensions[:0], w.rims[:0], w.arrows[:0]}
}

// line adds a dimension line, broken where the label is.
func (w *linework) line(s stretch, label r2.Box) {
	from, to, covered := s.within(label)
	if !covered {
		w.lines = append(w.lines, s)
		return
	}
	for _, part := range [...]stretch{{s.a, s.at(from)}, {s.at(to), s.b}} {
		if part.length() > 1 {
			w.lines = append(w.lines, part)
		}
	}
}

// extend adds an extension line from just off a feature to just past the dimension line.
func (w *linework) extend(feature stretch, to r2.Vec) {
	const gap, overshoot = 4, 4
	if from := feature.nearest(to); distance(from, to) > gap {
		u := unit(r2.Sub(to, from))
		w.extensions = append(w.extensions, stretch{along(from, u, gap), along(to, u, overshoot)})
	}
}

// extendRim carries an arc on to an angle, the short way, if it does not reach it.
func (w *linework) extendRim(r round, angle float64) {
	if r.covers(angle) || r.radius < 1 {
		return
	}
	overshoot := min(0.3, 4/r.radius)
	if past, before := wrapped(angle-r.from-r.sweep), wrapped(r.from-angle); past < before {
		w.rims = append(w.rims, round{r.center, r.radius, r.from + r.sweep, past + overshoot})
	} else {
		w.rims = append(w.rims, round{r.center, r.radius, angle - overshoot, before + overshoot})
	}
}

func dotAt(p r2.Vec) stretch { return stretch{p, p} }

// figure returns the geometry of a dimension, or nil for any other constraint.
func (c *camera) figure(s *sketch.Sketch, d sketch.Constraint) figure {
	if _, fits := s.Fit(d.Kind, d.On); !fits || !d.Kind.IsDimension() {
		return nil
	}
	point := func(i int) r2.Vec { return c.project(s.At3(d.On[i])) }
	switch d.Kind {
	case sketch.Length:
		bar := c.stretch(s, d.On[0])
		if s.Space() == 3 {
			return tag{bar}
		}
		return aligned(bar.a, bar.b)
	case sketch.Distance:
		return c.distance(s, d.On[0], d.On[1])
	case sketch.DistanceX:
		return c.alongAxis(s, d, r3.Vec{X: 1})
	case sketch.DistanceY:
		return c.alongAxis(s, d, r3.Vec{Y: 1})
	case sketch.DistanceZ:
		return c.alongAxis(s, d, r3.Vec{Z: 1})
	case sketch.Projection:
		return linear{first: dotAt(point(0)), second: dotAt(point(1)), way: c.stretch(s, d.On[2]).direction()}
	case sketch.Radius, sketch.Diameter:
		return radial{c.round(s, d.On[0]), d.Kind == sketch.Diameter}
	case sketch.Angle:
		return c.angle(s, d)
	case sketch.ArcLength:
		r := c.round(s, d.On[0])
		return angular{vertex: r.center, from: r.from, sweep: r.sweep, first: dotAt(r.at(r.from)), second: dotAt(r.at(r.from + r.sweep)), rim: r.radius}
	case sketch.Gap:
		return c.gap(s, d.On[0], c.round(s, d.On[1]))
	}
	return callout{c.site(s, d.On[0]).at, c.site(s, d.On[len(d.On)-1]).at}
}

func aligned(a, b r2.Vec) linear {
	return linear{first: dotAt(a), second: dotAt(b), way: unit(r2.Sub(b, a)), free: true}
}

func (c *camera) alongAxis(s *sketch.Sketch, d sketch.Constraint, axis r3.Vec) linear {
	p, q := s.At3(d.On[0]), s.At3(d.On[1])
	if s.Space() == 2 {
		return linear{first: dotAt(c.project(p)), second: dotAt(c.project(q)), way: r2.Vec{X: axis.X, Y: -axis.Y}}
	}
	level := c.project(r3.Add(p, r3.Scale(r3.Dot(r3.Sub(q, p), axis), axis)))
	f := aligned(c.project(p), level)
	f.witness = stretch{c.project(q), level}
	return f
}

// beside returns a line as the feature that a distance from a point is measured to.
func (c *camera) beside(s *sketch.Sketch, line sketch.Ref, p r2.Vec) stretch {
	feature := c.stretch(s, line)
	if line.BuiltIn() {
		const far = 1e4 // an axis needs no extension line
		foot, u := feature.foot(p), feature.direction()
		return stretch{along(foot, u, -far), along(foot, u, far)}
	}
	return feature
}

func (c *camera) distance(s *sketch.Sketch, from, to sketch.Ref) figure {
	p := c.project(s.At3(from))
	switch {
	case s.Shape(to) == sketch.Point:
		return aligned(p, c.project(s.At3(to)))
	case s.Space() == 3:
		a, b := s.Ends3(to)
		if run := r3.Sub(b, a); r3.Norm2(run) > 0 {
			a = r3.Add(a, r3.Scale(r3.Dot(r3.Sub(s.At3(from), a), run)/r3.Norm2(run), run))
		}
		return aligned(p, c.project(a))
	case s.Shape(from) == sketch.Point:
		line := c.beside(s, to, p)
		return linear{first: dotAt(p), second: line, way: left(line.direction())}
	case to.BuiltIn():
		from, to = to, from
	}
	second := c.stretch(s, to)
	first := c.beside(s, from, second.at(0.5))
	if math.Abs(r2.Cross(first.direction(), second.direction())) > 1e-3 {
		second = dotAt(second.at(0.5))
	}
	return linear{first: second, second: first, way: left(first.direction())}
}

func (c *camera) gap(s *sketch.Sketch, from sketch.Ref, to round) figure {
	rim := func(r round, toward r2.Vec) r2.Vec { return along(r.center, toward, r.radius) }
	switch s.Shape(from) {
	case sketch.Point:
		p := c.project(s.At3(from))
		u := unit(r2.Sub(p, to.center))
		return linear{first: dotAt(p), second: dotAt(rim(to, u)), way: u, free: true, snug: true}
	case sketch.Line:
		line := c.beside(s, from, to.center)
		u := left(line.direction())
		return linear{first: dotAt(along(to.center, u, math.Copysign(to.radius, r2.Dot(u, r2.Sub(line.a, to.center))))), second: line, way: u, free: true, snug: true}
	}
	large, small := c.round(s, from), to
	if large.radius < small.radius {
		large, small = small, large
	}
	u, apart := unit(r2.Sub(small.center, large.center)), distance(small.center, large.center)
	near := rim(small, r2.Scale(-1, u))
	if math.Abs(large.radius-small.radius-apart) < math.Abs(apart-large.radius-small.radius) {
		near = rim(small, u)
	}
	return linear{first: dotAt(rim(large, u)), second: dotAt(near), way: u, free: true, snug: true}
}

func (c *camera) angle(s *sketch.Sketch, d sketch.Constraint) figure {
	first, second := c.stretch(s, d.On[0]), c.stretch(s, d.On[1])
	vertex, crossed := first.crossing(second)
	shared, joined := meeting(first, second)
	if joined {
		vertex = shared
	}
	const tooFar = 8 // lengths of the lines, for a vertex to be worth drawing from
	away := min(distance(first.nearest(vertex), vertex), distance(second.nearest(vertex), vertex))
	if !joined && (!crossed || s.Space() == 3 || away > tooFar*(first.length()+second.length())) {
		first, second = c.beside(s, d.On[0], second.at(0.5)), c.beside(s, d.On[1], first.at(0.5))
		return callout{first.at(0.5), second.at(0.5)}
	}
	from, to := angleOf(first.direction()), angleOf(second.direction())
	if d.Flip {
		to += math.Pi
	}
	sweep := s.Measure(d) * math.Pi / 180
	if s.Space() == 3 {
		sweep = math.Remainder(to-from, turn)
	}
	first, second = c.beside(s, d.On[0], vertex), c.beside(s, d.On[1], vertex)
	if sweep = math.Mod(sweep, turn); sweep < 0 {
		return angular{vertex: vertex, from: from + sweep, sweep: -sweep, first: second, second: first}
	}
	return angular{vertex: vertex, from: from, sweep: sweep, first: first, second: second}
}

// meeting returns an end that two pieces share, to the eye.
func meeting(s, t stretch) (r2.Vec, bool) {
	for _, p := range [...]r2.Vec{s.a, s.b} {
		if distance(p, t.a) < 1e-3 || distance(p, t.b) < 1e-3 {
			return p, true
		}
	}
	return r2.Vec{}, false
}

// labelAt is where a stored Label puts the middle of the text.
func (c *camera) labelAt(f figure, label r2.Vec) r2.Vec {
	anchor, axis := f.frame()
	return along(along(anchor, axis, label.X*c.Zoom), left(axis), label.Y*c.Zoom)
}

// LabelOffset returns the Label that puts the middle of a dimension's text at a
// screen position. The dimension need not be in the sketch yet. A Label is in
// document units, in a frame that follows the geometry, so it scales with the sketch.
func LabelOffset(s *sketch.Sketch, c sketch.Constraint, v View, at r2.Vec) r2.Vec {
	camera := v.camera()
	f := camera.figure(s, c)
	if f == nil {
		return r2.Vec{}
	}
	anchor, axis := f.frame()
	offset := r2.Scale(1/v.Zoom, r2.Sub(at, anchor))
	return r2.Vec{X: r2.Dot(offset, axis), Y: r2.Dot(offset, left(axis))}
}

// LabelPlace is the inverse of [LabelOffset]: the screen position of c.Label, or of the anchor if it is nil.
func LabelPlace(s *sketch.Sketch, c sketch.Constraint, v View) r2.Vec {
	camera := v.camera()
	f := camera.figure(s, c)
	if f == nil {
		return r2.Scale(0.5, v.Size)
	} else if c.Label == nil {
		return camera.labelAt(f, r2.Vec{})
	}
	return camera.labelAt(f, *c.Label)
}
