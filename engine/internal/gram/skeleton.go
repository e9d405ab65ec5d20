package gram

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/engine/internal/structure"
	"strut/sketch"
)

// MaxSize is how many edges, and how many specifications, [SolveSketch] takes: the matrices are dense.
const MaxSize = 300

// SolveSketch solves the skeleton of a sketch, and refuses one that is more than a skeleton.
func SolveSketch(ctx context.Context, s *sketch.Sketch) (*sketch.Sketch, error) {
	if s.Count(sketch.Arc) > 0 {
		return nil, refusal("takes no arcs")
	} else if s.Count(sketch.Ellipse) > 0 {
		return nil, refusal("takes no ellipses")
	}
	b := newSkeleton(s)
	for _, c := range s.Constraints() {
		if err := b.specify(c); err != nil {
			return nil, err
		}
		if max(len(b.Edges), len(b.Specs)) > MaxSize {
			return nil, refusal("is dense, and takes no more than %d bars or dimensions", MaxSize)
		}
	}
	if len(b.Specs) > 0 {
		b.Vertices = mat.NewDense(len(b.Fixed), 3, b.coordinates)
	}
	if err := Solve(ctx, b.Problem); err != nil {
		return nil, err
	}
	d := s.Edit()
	for r, e := range s.Entities() {
		if e.Shape == sketch.Point {
			d.Move3(r, b.position(r))
		}
	}
	figure, err := d.Done()
	if err != nil || !holdsInCoordinates(figure) {
		return nil, ErrNotMet
	}
	return figure, nil
}

func refusal(format string, args ...any) error {
	return fmt.Errorf("the Gram method "+format+"; use the default method, newton", args...)
}

// skeleton is a sketch as vertices and edges, with coincident points as one vertex.
type skeleton struct {
	Problem
	sketch      *sketch.Sketch
	coincident  structure.Classes[sketch.Ref]
	pins        map[sketch.Ref]r3.Vec // by leader
	vertices    map[sketch.Ref]int    // by leader
	edges       map[Edge]int
	coordinates []float64
}

func newSkeleton(s *sketch.Sketch) *skeleton {
	b := &skeleton{sketch: s, coincident: structure.Classes[sketch.Ref]{}, vertices: map[sketch.Ref]int{}, edges: map[Edge]int{}}
	for _, c := range s.Constraints() {
		if c.Kind == sketch.Coincident {
			b.coincident.Join(c.On[0], c.On[1])
		}
	}
	b.pins = map[sketch.Ref]r3.Vec{b.coincident.Leader(sketch.Origin): {}}
	for _, c := range s.Constraints() {
		if c.Kind == sketch.Fix && b.coincident.Leader(c.On[0]) != b.coincident.Leader(sketch.Origin) {
			b.pins[b.coincident.Leader(c.On[0])] = *c.At
		}
	}
	return b
}

func (b *skeleton) position(p sketch.Ref) r3.Vec {
	p = b.coincident.Leader(p)
	if v, used := b.vertices[p]; used {
		return r3.Vec{X: b.coordinates[3*v], Y: b.coordinates[3*v+1], Z: b.coordinates[3*v+2]}
	}
	if at, pinned := b.pins[p]; pinned {
		return at
	}
	return b.sketch.At3(p)
}

func (b *skeleton) vertex(p sketch.Ref) int {
	p = b.coincident.Leader(p)
	if _, used := b.vertices[p]; !used {
		at := b.position(p)
		_, pinned := b.pins[p]
		b.vertices[p] = len(b.Fixed)
		b.Fixed, b.coordinates = append(b.Fixed, pinned), append(b.coordinates, at.X, at.Y, at.Z)
	}
	return b.vertices[p]
}

func (b *skeleton) specify(c sketch.Constraint) error {
	s := b.sketch
	var spans [][2]sketch.Ref
	value := s.Target(c)
	switch {
	case c.Held != nil || !c.Reference && slices.ContainsFunc(c.On, func(r sketch.Ref) bool { return s.Shape(r) == sketch.Plane }):
		return refusal("takes only points and lines one by one, not %q (%s)", c.ID, s.Describe(c))
	case c.Reference || c.Kind == sketch.Fix || c.Kind == sketch.Coincident:
		return nil
	case c.Value.Live:
		return refusal("takes no equations, and %q depends on the figure", c.ID)
	case c.Kind == sketch.Distance && s.Shape(c.On[1]) == sketch.Point && value > 0:
		spans = [][2]sketch.Ref{{c.On[0], c.On[1]}}
	case c.Kind == sketch.Length || c.Kind == sketch.Angle || c.Kind == sketch.Perpendicular:
		for _, line := range c.On {
			spans = append(spans, [2]sketch.Ref{s.Entity(line).Start, s.Entity(line).End})
		}
	default:
		return refusal("takes only lengths and angles, not %q (%s)", c.ID, s.Describe(c))
	}
	var edges []int
	for _, span := range spans {
		if span[0] == 0 || b.position(span[0]) == b.position(span[1]) {
			return refusal("needs lines with two distinct ends, which %q (%s) lacks", c.ID, s.Describe(c))
		}
		edge := Edge{From: b.vertex(span[0]), To: b.vertex(span[1])}
		if _, known := b.edges[edge]; !known {
			b.edges[edge], b.Edges = len(b.Edges), append(b.Edges, edge)
		}
		edges = append(edges, b.edges[edge])
	}
	if c.Kind == sketch.Perpendicular {
		value = 0
	} else if c.Kind == sketch.Angle {
		if value = math.Cos(value * math.Pi / 180); c.Flip {
			value = -value
		}
	}
	if len(edges) == 1 || edges[0] != edges[1] { // an edge's angle with itself cannot change
		b.Specs = append(b.Specs, Spec{A: edges[0], B: edges[len(edges)-1], Value: value})
	}
	return nil
}

// holdsInCoordinates checks in coordinates what a Gram matrix cannot see: the sense of plane angles, and fixed points that disagree.
func holdsInCoordinates(s *sketch.Sketch) bool {
	const sameLength, sameAngle = 1e-8, 1e-4 // of the size, and in degrees: a cosine near ±1 gives half the digits
	near := sameLength * s.Size()
	for _, c := range s.Constraints() {
		if c.Kind == sketch.Perpendicular {
			c.Kind = sketch.Angle
			if math.Abs(math.Remainder(s.Measure(c)-90, 180)) > sameAngle {
				return false
			}
			continue
		}
		switch miss := math.Abs(s.Measure(c) - s.Target(c)); {
		case c.Kind == sketch.Fix && r3.Norm(r3.Sub(*c.At, s.At3(c.On[0]))) > near,
			c.Kind == sketch.Angle && miss > sameAngle, c.Kind != sketch.Angle && miss > near:
			return false
		}
	}
	return true
}
