// Package dimension shapes the lines and arrowheads of a dimension on the screen, for any place of its label.
package dimension

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch"
	"strut/sketch/geom"
	"strut/ui/internal/scene/camera"
	"strut/ui/internal/scene/screen"
)

// Figure is the geometry of one dimension on the screen, wherever its label goes.
type Figure interface {
	// Anchor is the origin of a stored Label and the direction of its x axis.
	Anchor() (anchor, axis r2.Vec)
	// Spots appends the places worth trying for a label of that half-size.
	Spots(to []Spot, half r2.Vec) []Spot
	// Place is where a spot puts the middle of the label.
	Place(at Spot, half r2.Vec) r2.Vec
	// Draw adds the lines and arrowheads that go with a label.
	Draw(w *Linework, label r2.Box)
}

// Spot is a place for a label in terms of its figure, so that it follows the
// geometry as that moves. Each kind of figure gives the numbers its own meaning.
type Spot struct {
	Along, Away float64
	Opposite    bool
	Cost        float64 // how much less a draughtsman likes it than the best
}

// slant is the sine of the least angle that shows.
const slant = 1e-3

// Order says when a figure takes its place: by rank, and then from the smallest, which nests them as on a drawing.
func Order(f Figure) (rank int, size float64) {
	switch f := f.(type) {
	case angular:
		return 1, 0
	case linear:
		_, high := f.span()
		return 2, high
	case radial:
		return 3, f.Radius
	}
	return 3, 0
}

func dotAt(p r2.Vec) geom.Segment { return geom.Join(p, p) }

// New returns the figure of a dimension, or nil for any other constraint. One that has no figure of its own gets a leader to each end operand.
func New(c *camera.Camera, s *sketch.Sketch, d sketch.Constraint) Figure {
	if _, fits := s.Fit(d.Kind, d.On); !fits || !d.Kind.IsDimension() {
		return nil
	}
	point := func(i int) r2.Vec { return c.Project(s.At3(d.On[i])) }
	last := d.On[len(d.On)-1]
	switch d.Kind {
	case sketch.Length:
		bar := c.Line(s, d.On[0])
		if s.Space() == 3 {
			return tag{bar}
		}
		return aligned(bar.A, bar.B)
	case sketch.Distance:
		return distance(c, s, d.On[0], d.On[1])
	case sketch.DistanceX:
		return alongAxis(c, s, d, r3.Vec{X: 1})
	case sketch.DistanceY:
		return alongAxis(c, s, d, r3.Vec{Y: 1})
	case sketch.DistanceZ:
		return alongAxis(c, s, d, r3.Vec{Z: 1})
	case sketch.Projection:
		return linear{first: dotAt(point(0)), second: dotAt(point(1)), way: c.Line(s, d.On[2]).Direction()}
	case sketch.Angle:
		if s.Shape(last) != sketch.Plane {
			return angle(c, s, d)
		}
	case sketch.MajorRadius, sketch.MinorRadius:
		ellipse := s.Curve(last).(geom.Ellipse)
		axis := ellipse.Major
		if d.Kind == sketch.MinorRadius {
			if axis = ellipse.Across(); !ellipse.Endless() && r2.Dot(r2.Sub(ellipse.At(0.5), ellipse.Center), axis) < 0 {
				axis = r2.Scale(-1, axis) // toward the part that is drawn
			}
		}
		f := aligned(c.ToScreen(ellipse.Center), c.ToScreen(r2.Add(ellipse.Center, axis)))
		f.snug = true
		return f
	}
	r, round := c.Arc(s.Curve(last))
	switch _, bothRound := c.Arc(s.Curve(d.On[0])); {
	case !round:
	case d.Kind == sketch.Radius || d.Kind == sketch.Diameter:
		return radial{r, d.Kind == sketch.Diameter}
	case d.Kind == sketch.ArcLength:
		return angular{vertex: r.Center, from: r.From, sweep: r.Sweep, first: dotAt(r.At(r.From)), second: dotAt(r.At(r.From + r.Sweep)), rim: r.Radius}
	case d.Kind == sketch.Sweep:
		return angular{vertex: r.Center, from: r.From, sweep: r.Sweep, first: geom.Join(r.Center, r.At(r.From)), second: geom.Join(r.Center, r.At(r.From+r.Sweep)), bare: true}
	case d.Kind == sketch.Gap && (bothRound || !s.Shape(d.On[0]).Curved()):
		return gap(c, s, d.On[0], r)
	}
	return callout{c.Site(s, d.On[0]).At, c.Site(s, last).At}
}

func aligned(a, b r2.Vec) linear {
	return linear{first: dotAt(a), second: dotAt(b), way: screen.Toward(a, b), free: true}
}

func alongAxis(c *camera.Camera, s *sketch.Sketch, d sketch.Constraint, axis r3.Vec) linear {
	p, q := s.At3(d.On[0]), s.At3(d.On[1])
	if s.Space() == 2 {
		return linear{first: dotAt(c.Project(p)), second: dotAt(c.Project(q)), way: screen.Flip(geom.Flat(axis))}
	}
	level := c.Project(r3.Add(p, r3.Scale(r3.Dot(r3.Sub(q, p), axis), axis)))
	f := aligned(c.Project(p), level)
	f.witness = geom.Join(c.Project(q), level)
	return f
}

// beside returns a line as the feature that a distance from a point is measured to.
func beside(c *camera.Camera, s *sketch.Sketch, line sketch.Ref, p r2.Vec) geom.Segment {
	feature := c.Line(s, line)
	if line.BuiltIn() {
		const far = 1e4 // an axis needs no extension line
		foot, u := feature.Foot(p), feature.Direction()
		return geom.Join(geom.Along(foot, u, -far), geom.Along(foot, u, far))
	}
	return feature
}

func distance(c *camera.Camera, s *sketch.Sketch, from, to sketch.Ref) Figure {
	p := c.Project(s.At3(from))
	switch {
	case s.Shape(to) == sketch.Point:
		return aligned(p, c.Project(s.At3(to)))
	case s.Shape(to) == sketch.Plane:
		if s.Shape(from) == sketch.Plane {
			from, to = to, from
		}
		middle := s.Middle(from)
		return aligned(c.Project(middle), c.Project(r3.Sub(middle, r3.Scale(s.Height(middle, to), s.Normal(to)))))
	case s.Space() == 3:
		a, b := s.Ends3(to)
		if run := r3.Sub(b, a); r3.Norm2(run) > 0 {
			a = r3.Add(a, r3.Scale(r3.Dot(r3.Sub(s.At3(from), a), run)/r3.Norm2(run), run))
		}
		return aligned(p, c.Project(a))
	case s.Shape(from) == sketch.Point:
		line := beside(c, s, to, p)
		return linear{first: dotAt(p), second: line, way: screen.Left(line.Direction())}
	case to.BuiltIn():
		from, to = to, from
	}
	second := c.Line(s, to)
	first := beside(c, s, from, second.At(0.5))
	if math.Abs(r2.Cross(first.Direction(), second.Direction())) > slant {
		second = dotAt(second.At(0.5))
	}
	return linear{first: second, second: first, way: screen.Left(first.Direction())}
}

func gap(c *camera.Camera, s *sketch.Sketch, from sketch.Ref, to screen.Arc) Figure {
	rim := func(r screen.Arc, toward r2.Vec) r2.Vec { return geom.Along(r.Center, toward, r.Radius) }
	switch s.Shape(from) {
	case sketch.Point:
		p := c.Project(s.At3(from))
		u := screen.Toward(to.Center, p)
		return linear{first: dotAt(p), second: dotAt(rim(to, u)), way: u, free: true, snug: true}
	case sketch.Line:
		line := beside(c, s, from, to.Center)
		u := screen.Left(line.Direction())
		return linear{first: dotAt(geom.Along(to.Center, u, math.Copysign(to.Radius, r2.Dot(u, r2.Sub(line.A, to.Center))))), second: line, way: u, free: true, snug: true}
	}
	large, _ := c.Arc(s.Curve(from))
	small := to
	if large.Radius < small.Radius {
		large, small = small, large
	}
	u, apart := screen.Toward(large.Center, small.Center), geom.Distance(small.Center, large.Center)
	near := rim(small, r2.Scale(-1, u))
	if math.Abs(large.Radius-small.Radius-apart) < math.Abs(apart-large.Radius-small.Radius) {
		near = rim(small, u)
	}
	return linear{first: dotAt(rim(large, u)), second: dotAt(near), way: u, free: true, snug: true}
}

func angle(c *camera.Camera, s *sketch.Sketch, d sketch.Constraint) Figure {
	first, second := c.Line(s, d.On[0]), c.Line(s, d.On[1])
	vertex, crossed := first.Crossing(second, slant/10)
	shared, joined := screen.Meeting(first, second)
	if joined {
		vertex = shared
	}
	const tooFar = 8 // lengths of the lines, for a vertex to be worth drawing from
	away := min(geom.Distance(first.Nearest(vertex), vertex), geom.Distance(second.Nearest(vertex), vertex))
	if !joined && (!crossed || s.Space() == 3 || away > tooFar*(first.Length()+second.Length())) {
		first, second = beside(c, s, d.On[0], second.At(0.5)), beside(c, s, d.On[1], first.At(0.5))
		return callout{first.At(0.5), second.At(0.5)}
	}
	from, to := screen.Angle(first.Direction()), screen.Angle(second.Direction())
	if d.Flip {
		to += math.Pi
	}
	sweep := s.Measure(d) * math.Pi / 180
	if s.Space() == 3 {
		sweep = math.Remainder(to-from, geom.Turn)
	}
	first, second = beside(c, s, d.On[0], vertex), beside(c, s, d.On[1], vertex)
	if sweep = math.Mod(sweep, geom.Turn); sweep < 0 {
		return angular{vertex: vertex, from: from + sweep, sweep: -sweep, first: second, second: first}
	}
	return angular{vertex: vertex, from: from, sweep: sweep, first: first, second: second}
}

// LabelAt is where a stored Label puts the middle of the text.
func LabelAt(c *camera.Camera, f Figure, label r2.Vec) r2.Vec {
	anchor, axis := f.Anchor()
	return geom.Along(geom.Along(anchor, axis, label.X*c.Zoom), screen.Left(axis), label.Y*c.Zoom)
}
