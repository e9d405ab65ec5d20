package constrain

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/engine"
	"strut/sketch"
	"strut/sketch/geom"
)

var errNoOtherSide = errors.New("no figure on the other side meets the other constraints")

// Sided reports whether a dimension that stores only a size has two sides, so that a negative value can mean the other.
func Sided(s *sketch.Sketch, c sketch.Constraint) bool {
	if from, to, between := span(s, c); between {
		return s.Space() == 2 && slides(s, from, to)
	}
	d := s.Edit()
	k := d.Constrain(sketch.Constraint{Kind: c.Kind, On: c.On, Value: sketch.Number(1)})
	return k != 0 && !c.Kind.Signed() && engine.CanFlip(&d.Sketch, k)
}

// span returns the points that a length, or a distance between two points, measures.
func span(s *sketch.Sketch, c sketch.Constraint) (from, to sketch.Ref, between bool) {
	switch {
	case c.Kind == sketch.Length:
		return s.Entity(c.On[0]).Start, s.Entity(c.On[0]).End, true
	case c.Kind == sketch.Distance && s.Shape(c.On[1]) == sketch.Point:
		return c.On[0], c.On[1], true
	}
	return 0, 0, false
}

// slides reports whether a relation holds one of two points on a line that passes through the other.
func slides(s *sketch.Sketch, p, q sketch.Ref) bool {
	for _, c := range s.Constraints() {
		var held []sketch.Ref
		var track geom.Curve
		switch {
		case c.Kind == sketch.On && s.Shape(c.On[1]) == sketch.Line:
			held, track = c.On[:1], s.Curve(c.On[1]).Whole()
		case c.Kind != sketch.Horizontal && c.Kind != sketch.Vertical || c.On[0].BuiltIn() && len(c.On) == 1:
			continue
		default:
			if held = c.On; len(held) == 1 {
				held = slices.Collect(s.Entity(held[0]).Points())
			}
			track = geom.Join(s.At(held[0]), s.At(held[1])).Whole()
		}
		slack := geom.Slack(geom.Join(s.At(p), s.At(q)))
		isEnd := func(r sketch.Ref) bool {
			return min(geom.Distance(s.At(r), s.At(p)), geom.Distance(s.At(r), s.At(q))) <= slack
		}
		if slices.ContainsFunc(held, isEnd) && max(geom.Gap(track, s.At(p)), geom.Gap(track, s.At(q))) <= slack {
			return true
		}
	}
	return false
}

// Size returns the opposite of a value that is negative. A formula stays one: -w gives w, and a-b gives -(a-b).
func Size(s *sketch.Sketch, v sketch.Value) (size sketch.Value, negative bool) {
	if v.Expr == nil {
		return sketch.Number(-v.Number), v.Number < 0
	}
	number := func(v sketch.Value) float64 {
		d := s.Edit()
		trial := d.Add(sketch.Entity{Shape: sketch.Variable, Value: v})
		if with, err := d.Done(); err == nil {
			return with.Scalar(trial)
		}
		return math.NaN()
	}
	typed := number(v)
	if !(typed < 0) {
		return v, false
	}
	text := strings.TrimSpace(v.String())
	if rest := strings.TrimLeft(text, minusSigns); !isSum(rest) {
		if size, err := sketch.ParseValue(strings.TrimSpace(rest)); err == nil && number(size) == -typed {
			return size, true
		}
	}
	size, err := sketch.ParseValue("-(" + text + ")")
	return size, err == nil
}

const minusSigns = "-−–"

// isSum reports whether a formula has a sign outside its brackets. A leading minus then negates only its first term.
func isSum(formula string) bool {
	depth := 0
	for _, r := range formula {
		switch {
		case r == '(':
			depth++
		case r == ')':
			depth--
		case depth == 0 && strings.ContainsRune("+"+minusSigns, r):
			return true
		}
	}
	return false
}

// OtherSide solves sized, a revision of before.Figure that has the [Sided] dimension k
// at its new size, with the figure on the other side of that dimension.
func OtherSide(ctx context.Context, before *engine.Report, sized *sketch.Sketch, k sketch.Key) (*sketch.Sketch, error) {
	// The new size may have no figure on this side, nor the old one on the other: try crossing at each.
	sizes := []*sketch.Sketch{sized}
	d, c := sized.Edit(), sized.Constraint(k)
	d.SetValue(c.ID, sketch.Number(sized.Measure(c)))
	if asDrawn, err := d.Done(); err == nil {
		sizes = append(sizes, asDrawn)
	}
	for _, s := range sizes {
		crossed, err := cross(ctx, before, s, k)
		if ctx.Err() != nil {
			return nil, ctx.Err()
		} else if err != nil {
			continue
		}
		if s, err = posed(sized, crossed); err != nil {
			return nil, err
		}
		after, err := before.Recheck(ctx, s)
		if err != nil {
			return nil, err
		}
		if blocking(after) <= blocking(before) && after.Role(k) != engine.Unmet {
			return after.Figure, nil
		}
	}
	return nil, errNoOtherSide
}

// cross returns a figure on the other side. Only its positions are of use.
func cross(ctx context.Context, before *engine.Report, s *sketch.Sketch, k sketch.Key) (*sketch.Sketch, error) {
	c := s.Constraint(k)
	from, to, between := span(s, c)
	if !between {
		return engine.Flip(ctx, s, k)
	}
	r, err := before.Recheck(ctx, s)
	if err != nil {
		return nil, err
	}
	// A distance between points has no sign, so a signed one along the nearer axis stands in for it.
	run := r2.Sub(r.Figure.At(to), r.Figure.At(from))
	kind, value := sketch.DistanceX, run.X
	if math.Abs(run.Y) > math.Abs(run.X) {
		kind, value = sketch.DistanceY, run.Y
	}
	d := r.Figure.Edit()
	d.Unconstrain(k)
	signed := d.Dimension(kind, value, from, to)
	if s, err = d.Done(); err == nil {
		s, err = engine.Flip(ctx, s, signed)
	}
	if err == nil && r2.Dot(r2.Sub(s.At(to), s.At(from)), run) >= 0 {
		return nil, errNoOtherSide
	}
	return s, err
}

// posed returns a sketch with the positions, radii and unknowns of another revision.
func posed(s, pose *sketch.Sketch) (*sketch.Sketch, error) {
	d := s.Edit()
	for _, r := range sketch.Diff(s, pose).Moved {
		if s.Shape(r) == sketch.Point {
			d.Move(r, pose.At(r))
		} else {
			d.SetScalar(r, pose.Scalar(r))
		}
	}
	return d.Done()
}
