package engine

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"strut/engine/internal/infer"
	"strut/engine/internal/solve"
	"strut/sketch"
)

// Tolerance says how nearly the geometry must show a relation for [Infer] to add it.
type Tolerance struct {
	// Length is in the document's unit. Zero means a ten-thousandth of the
	// sketch's size, or a hundredth of its median curve if that is less.
	Length float64
	// Angle is in degrees; zero means 0.02°. In radians it also bounds the relative difference of equal sizes.
	Angle float64
}

// Inference is a sketch with the relations that its geometry showed.
type Inference struct {
	Sketch *sketch.Sketch // solved
	Added  map[sketch.Kind]int
	// Simplified counts the splines that were lines, arcs or circles within the tolerance, and now are.
	Simplified int
}

// Summary says what was added: "Added 8 relations: 4 coincident, 2 horizontal, 2 vertical."
func (i *Inference) Summary() string {
	switch i.Simplified {
	case 0:
		return i.relations()
	case 1:
		return i.relations() + " One spline became lines or arcs."
	}
	return fmt.Sprintf("%s %d splines became lines or arcs.", i.relations(), i.Simplified)
}

func (i *Inference) relations() string {
	var kinds []string
	total := 0
	for _, kind := range sketch.Kinds() {
		if count := i.Added[kind]; count > 0 {
			total, kinds = total+count, append(kinds, fmt.Sprintf("%d %v", count, kind))
		}
	}
	switch total {
	case 0:
		return "The geometry shows no further relations."
	case 1:
		return "Added 1 relation: " + kinds[0] + "."
	}
	return fmt.Sprintf("Added %d relations: %s.", total, strings.Join(kinds, ", "))
}

// Infer joins the ends that meet, and adds the horizontal, vertical, concentric,
// tangent, parallel, perpendicular and equal relations that a plane sketch shows,
// leaving out those that would bring excess or distort the drawing. A spline that is a
// line, an arc or a circle within the tolerance becomes one first, unless a constraint needs it.
func Infer(ctx context.Context, s *sketch.Sketch, within Tolerance) (*Inference, error) {
	switch {
	case s.Space() != 2:
		return nil, errors.New("relations are inferred in 2D sketches only, and this is a space frame")
	case !(within.Length >= 0 && within.Angle >= 0 && within.Angle < 45):
		return nil, errors.New("a tolerance cannot be negative, and the one on angles must be under 45°")
	}
	if within.Length == 0 {
		within.Length = usualTolerance(s)
	}
	if within.Angle == 0 {
		within.Angle = 0.02
	}
	s, simplified, err := infer.Simplify(ctx, s, within.Length)
	if err != nil {
		return nil, err
	}
	start, err := Check(ctx, s)
	if err != nil {
		return nil, err
	}
	candidates := infer.Relations(start.Figure, within.Length, within.Angle*math.Pi/180)
	for round := 0; ; round++ {
		result, err := admitByKind(ctx, start, candidates)
		if err != nil {
			return nil, err
		}
		fewer := infer.Withdraw(candidates, start.Figure, result.Sketch, maxDrift*within.Length, round)
		if result.Simplified = simplified; len(fewer) == len(candidates) {
			return result, nil
		}
		candidates = fewer
	}
}

// admitByKind admits the relations between distant curves one kind at a time. Those
// already in can then be eliminated in any order, which keeps the rank test sparse.
func admitByKind(ctx context.Context, r *Report, candidates []sketch.Constraint) (*Inference, error) {
	result := &Inference{Sketch: r.Figure, Added: map[sketch.Kind]int{}}
	for _, next := range []sketch.Kind{sketch.Parallel, sketch.Perpendicular, sketch.Equal, 0} {
		count := slices.IndexFunc(candidates, func(c sketch.Constraint) bool { return c.Kind == next })
		if next == 0 {
			count = len(candidates)
		}
		if count <= 0 {
			continue
		}
		after, admitted, err := r.Admit(ctx, candidates[:count])
		if err != nil {
			return nil, err
		}
		for _, i := range admitted {
			result.Added[candidates[i].Kind]++
		}
		r, result.Sketch, candidates = after, after.Figure, candidates[count:]
	}
	return result, nil
}

// maxDrift is how far inference may move a curve, in tolerances: small errors add up along a chain.
const maxDrift = 5

// usualTolerance looks at the median curve too, because one stray entity far away inflates the size.
func usualTolerance(s *sketch.Sketch) float64 {
	var lengths []float64
	for r, e := range s.Entities() {
		if e.Shape.IsCurve() && s.Length(r) > 0 {
			lengths = append(lengths, s.Length(r))
		}
	}
	tolerance := max(1e-4*s.Size(), solve.Tiny)
	if slices.Sort(lengths); lengths != nil {
		tolerance = min(tolerance, 1e-2*lengths[len(lengths)/2])
	}
	return tolerance
}
