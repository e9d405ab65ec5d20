// Package infer finds the relations that a drawing shows. It sorts, hashes and
// searches boxes instead of comparing all pairs, and relates each of a group of alike
// entities to one of them, so the result grows in step with the drawing.
package infer

import (
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/geom"
)

type finder struct {
	*sketch.Sketch
	near, skew    float64 // the tolerances on lengths, and on angles in radians
	lines, rounds []sketch.Ref
	joints        []sketch.Ref // for each end, the first of the ends that meet it
	found         []sketch.Constraint
}

// Relations returns the relations that hold within the tolerances, the most telling first. Some may follow from others.
func Relations(s *sketch.Sketch, length, radians float64) []sketch.Constraint {
	f := finder{Sketch: s, near: length, skew: radians, joints: make([]sketch.Ref, s.RefLimit())}
	var others []sketch.Ref // ellipses and splines
	for r := range s.Entities() {
		c := s.Curve(r)
		switch _, round := geom.AsCircle(c); {
		case c == nil || s.Length(r) <= 2*length: // a speck has no direction
		case geom.Straight(c):
			f.lines = append(f.lines, r)
		case round:
			f.rounds = append(f.rounds, r)
		default:
			others = append(others, r)
		}
	}
	f.joinEnds(slices.Concat(f.lines, f.rounds, others))
	slanted := f.level()
	f.concentric()
	f.tangents()
	f.smoothJoints(others)
	isFacet := f.facets()
	f.directions(slices.DeleteFunc(slanted, isFacet))
	f.equals(f.rounds, func(r sketch.Ref) float64 { _, radius := s.Round(r); return radius })
	f.equals(slices.DeleteFunc(f.lines, isFacet), s.Length)
	return f.found
}

func (f *finder) relate(kind sketch.Kind, on ...sketch.Ref) {
	f.found = append(f.found, sketch.Constraint{Kind: kind, On: on})
}

// gatherer groups points that lie near the first of their group.
type gatherer struct {
	*finder
	cells map[r2.Vec][]sketch.Ref
}

// first returns the earliest point near p, which is p itself if there is none.
func (g gatherer) first(p sketch.Ref) sketch.Ref {
	at := g.At(p)
	cell := r2.Vec{X: math.Floor(at.X / g.near), Y: math.Floor(at.Y / g.near)}
	for i := range 9 {
		for _, other := range g.cells[r2.Add(cell, r2.Vec{X: float64(i%3 - 1), Y: float64(i/3 - 1)})] {
			if geom.Distance(g.At(other), at) <= g.near {
				return other
			}
		}
	}
	g.cells[cell] = append(g.cells[cell], p)
	return p
}

func (f *finder) joinEnds(curves []sketch.Ref) {
	g := gatherer{f, map[r2.Vec][]sketch.Ref{}}
	join := func(p sketch.Ref) {
		if f.joints[p] == 0 {
			if f.joints[p] = g.first(p); f.joints[p] != p {
				f.relate(sketch.Coincident, f.joints[p], p)
			}
		}
	}
	for _, r := range curves {
		if e := f.Entity(r); e.Start != 0 {
			// Joining both ends of a full turn would repeat the arc's own equation.
			if join(e.Start); geom.Distance(f.Ends(r)) > 2*f.near {
				join(e.End)
			}
		}
	}
}

func (f *finder) span(line sketch.Ref) r2.Vec {
	start, end := f.Ends(line)
	return r2.Sub(end, start)
}

// slack is how far a line may be turned, in radians, within both tolerances.
func (f *finder) slack(line sketch.Ref) float64 { return min(f.skew, f.near/f.Length(line)) }

// level adds horizontals and verticals, and returns the other lines.
func (f *finder) level() (slanted []sketch.Ref) {
	for _, line := range f.lines {
		switch direction, slack := r2.Unit(f.span(line)), f.slack(line); {
		case math.Abs(direction.Y) <= slack:
			f.relate(sketch.Horizontal, line)
		case math.Abs(direction.X) <= slack:
			f.relate(sketch.Vertical, line)
		default:
			slanted = append(slanted, line)
		}
	}
	return slanted
}

func (f *finder) concentric() {
	g := gatherer{f, map[r2.Vec][]sketch.Ref{}}
	var centers []sketch.Ref
	seen, about := map[sketch.Ref]bool{}, map[sketch.Ref][]sketch.Ref{}
	for _, r := range f.rounds {
		center := f.Entity(r).Center
		if seen[center] {
			continue
		}
		seen[center] = true
		first := g.first(center)
		if first == center {
			centers = append(centers, center)
		}
		about[first] = append(about[first], r)
	}
	for _, center := range centers {
		f.relateAll(sketch.Concentric, about[center])
	}
}

// directions adds parallels, and one right angle between any two bundles of them that are square.
func (f *finder) directions(slanted []sketch.Ref) {
	bundles := f.groups(sketch.Parallel, slanted, func(line sketch.Ref) float64 {
		return math.Mod(geom.Bearing(f.Ends(line))+math.Pi, math.Pi)
	}, f.slack)
	for _, bundle := range bundles {
		square := bundle.value + math.Pi/2
		above := sort.Search(len(bundles), func(i int) bool { return bundles[i].value >= square })
		for _, other := range bundles[max(0, above-1):min(len(bundles), above+1)] {
			if math.Abs(other.value-square) <= max(bundle.slack, other.slack) {
				f.relate(sketch.Perpendicular, bundle.members[0], other.members[0])
				break
			}
		}
	}
}

func (f *finder) equals(refs []sketch.Ref, size func(sketch.Ref) float64) {
	f.groups(sketch.Equal, refs, size, func(r sketch.Ref) float64 { return min(f.near, f.skew*size(r)) })
}
