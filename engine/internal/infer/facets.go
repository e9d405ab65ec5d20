package infer

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/geom"
)

const (
	// slightTurn is the most by which the facets of a finely flattened curve turn, however long they are.
	slightTurn = 2 * geom.Degree
	// coarseTurn is the same for a small curve, which a program flattens into few facets. It is short
	// of the 45° of a chamfer and the 30° of a twelve-point socket, which are drawn on purpose.
	coarseTurn = 28 * geom.Degree
	// coarseShare is the longest that a facet of such a curve is, as a share of the drawing's size:
	// a few pixels when all of it is in view.
	coarseShare = 0.005
)

// facets returns a test for the facets of a flattened curve: lines that bend slightly into
// another at both ends. That two of them are parallel or equal is no part of a design.
func (f *finder) facets() func(line sketch.Ref) bool {
	meeting := map[sketch.Ref][]sketch.Ref{}
	for _, line := range f.lines {
		for end := range f.Entity(line).Points() {
			meeting[f.joints[end]] = append(meeting[f.joints[end]], line)
		}
	}
	away := func(line, joint sketch.Ref) r2.Vec {
		if f.joints[f.Entity(line).Start] == joint {
			return f.span(line)
		}
		return r2.Scale(-1, f.span(line))
	}
	bends := func(end sketch.Ref, most float64) bool {
		joint := f.joints[end]
		pair := meeting[joint]
		if len(pair) != 2 {
			return false
		}
		u, v := away(pair[0], joint), away(pair[1], joint)
		turn := math.Pi - math.Abs(geom.Angle(u, v))
		return turn > f.skew && turn < most
	}
	short := coarseShare * f.Size()
	return func(line sketch.Ref) bool {
		most := slightTurn
		if f.Length(line) < short {
			most = coarseTurn
		}
		return bends(f.Entity(line).Start, most) && bends(f.Entity(line).End, most)
	}
}
