package infer

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/geom"
)

// Simplify replaces the splines that are lines, arcs or circles from corner to corner, within a distance, and counts them.
// It leaves a spline that a constraint acts on, or whose inner points anything else uses.
func Simplify(ctx context.Context, s *sketch.Sketch, within float64) (_ *sketch.Sketch, count int, err error) {
	if s.Count(sketch.Spline) == 0 {
		return s, 0, nil
	}
	uses := make([]int, s.RefLimit())
	for _, e := range s.Entities() {
		for _, p := range slices.Compact(slices.Sorted(e.Points())) {
			uses[p]++
		}
	}
	for _, c := range s.Constraints() {
		for _, r := range c.On {
			uses[r]++
		}
	}
	d := s.Edit()
	var gone []sketch.Ref
	names := map[sketch.Ref]sketch.ID{}
	for r, e := range s.Entities() {
		if e.Shape != sketch.Spline || uses[r] > 0 || ctx.Err() != nil {
			continue
		}
		parts := plainParts(s.Curve(r).(geom.Smooth), within)
		needed := func(p sketch.Ref) bool { return (p == e.Start || p == e.End) && !parts[0].plain.Endless() }
		if parts == nil || !parts[0].plain.Endless() && e.Start == 0 || e.HasAny(func(p sketch.Ref) bool { return !needed(p) && (uses[p] > 1 || p == sketch.Origin) }) {
			continue
		}
		gone = append(append(gone, r), slices.DeleteFunc(slices.Collect(e.Points()), needed)...)
		stretch := e
		for i, part := range parts {
			if stretch.End = e.End; i < len(parts)-1 {
				stretch.End = d.AddPoint(part.end)
			}
			if made := replace(d, stretch, part.plain); i == 0 {
				names[made] = e.ID
			}
			stretch.Start = stretch.End
		}
	}
	d.Remove(gone...)
	for r, id := range names {
		e := d.Entity(r)
		e.ID = id
		d.SetEntity(r, e)
	}
	if s, err = d.Done(); err == nil {
		err = ctx.Err()
	}
	return s, len(names), err
}

// replace adds a line, arc or circle on a spline's ends, and on its layer.
func replace(d *sketch.Draft, spline sketch.Entity, plain geom.Curve) sketch.Ref {
	e := sketch.Entity{Shape: sketch.Line, Start: spline.Start, End: spline.End, Construction: spline.Construction, Extra: spline.Extra}
	arc, round := geom.AsCircle(plain)
	if !round {
		return d.Add(e)
	}
	if e.Shape, e.Center = sketch.Arc, d.AddPoint(arc.Center); plain.Endless() {
		e.Shape, e.Start, e.End = sketch.Circle, 0, 0
		circle := d.Add(e)
		d.SetScalar(circle, arc.Radius)
		return circle
	}
	if geom.Distance(arc.At(0), d.At(e.Start)) > geom.Distance(arc.At(0), d.At(e.End)) {
		e.Start, e.End = e.End, e.Start
	}
	return d.Add(e)
}

// plainPart is a line, arc or circle that stands for a spline as far as a place.
type plainPart struct {
	plain geom.Curve
	end   r2.Vec
}

// plainParts returns one for each stretch between a curve's corners; nil unless all have one.
func plainParts(c geom.Smooth, within float64) (parts []plainPart) {
	const leastTurn, near = 0.01, 1e-6 // radians, between places this share of a span from its ends
	if plain := plainForm(c, within); plain != nil {
		return []plainPart{{plain, c.At(1)}}
	}
	pieces, from := c.Pieces(), 0.0
	for i, piece := range pieces {
		if i < len(pieces)-1 {
			before, after := geom.HeadingAt(c, piece.To-near*(piece.To-piece.From)), geom.HeadingAt(c, piece.To+near*(pieces[i+1].To-piece.To))
			if math.Abs(geom.Angle(before, after)) < leastTurn {
				continue
			}
		}
		plain := plainForm(c.Part(from, piece.To).(geom.Smooth), within)
		if plain == nil || plain.Endless() {
			return nil
		}
		parts, from = append(parts, plainPart{plain, c.At(piece.To)}), piece.To
	}
	return parts
}

// plainForm returns the line, arc or circle that a curve follows once from end to end within a distance, or nil.
func plainForm(c geom.Smooth, within float64) geom.Curve {
	// The tolerance suits the drawing; a detail must also keep its own shape.
	const ownShare = 2e-3
	start, end := c.At(0), c.At(1)
	within = min(within, ownShare*c.Length())
	var places []r2.Vec
	for _, piece := range c.Pieces() {
		for i := range geom.Samples {
			places = append(places, c.At(piece.Sample(i)))
		}
	}
	var candidates []geom.Curve
	if geom.Distance(start, end) <= within {
		box := c.Bounds()
		candidates = append(candidates, geom.CircleAbout(box.Center(), (box.Size().X+box.Size().Y)/4))
	} else {
		// The arc that leaves as the spline does keeps the joints smooth; the one that fits best may still serve where that does not.
		chord := geom.Join(start, end)
		halfSweep := (geom.Angle(geom.HeadingAt(c, 0), chord.Direction()) + geom.Angle(chord.Direction(), geom.HeadingAt(c, 1))) / 2
		summit := geom.Along(chord.At(0.5), geom.Left(chord.Direction()), -chord.Length()/2*math.Tan(halfSweep/2))
		candidates = append(candidates, chord)
		for _, through := range [...][]r2.Vec{{summit}, places} {
			if arc, bends := arcThrough(chord, through); bends {
				candidates = append(candidates, arc)
			}
		}
	}
	for _, plain := range candidates {
		if math.Abs(plain.Length()-c.Length()) <= geom.Turn*within && !slices.ContainsFunc(places, func(p r2.Vec) bool { return geom.Gap(plain, p) > within }) {
			return plain
		}
	}
	return nil
}

// arcThrough fits an arc on a chord to some places. Each says where on the chord's bisector the centre is, the more surely the farther it bulges.
func arcThrough(chord geom.Segment, places []r2.Vec) (_ geom.Arc, bends bool) {
	middle, half := chord.At(0.5), chord.Length()/2
	var moment, weight, bulge float64
	for _, p := range places {
		aside := geom.Leftward(chord, p)
		moment, weight, bulge = moment+aside*(r2.Norm2(r2.Sub(p, middle))-half*half), weight+2*aside*aside, bulge+aside
	}
	if weight == 0 {
		return geom.Arc{}, false
	}
	center := geom.Along(middle, geom.Left(chord.Direction()), moment/weight)
	if bulge > 0 {
		return geom.ArcAbout(center, chord.B, chord.A), true
	}
	return geom.ArcAbout(center, chord.A, chord.B), true
}
