package playback

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"strut/engine"
	"strut/sketch"
	"strut/ui/internal/scene"
)

// Touched returns a test for the entities and the points that define them.
func Touched(s *sketch.Sketch, entities []sketch.Ref) func(sketch.Ref) bool {
	touched := map[sketch.Ref]bool{}
	for _, r := range entities {
		touched[r] = true
		for point := range s.Entity(r).Points() {
			touched[point] = true
		}
	}
	return func(r sketch.Ref) bool { return touched[r] }
}

// Moving returns the indices of the motions that move any of the entities; of all, if there are none.
// Those that only displace the whole sketch are the least telling, and come last.
func Moving(d *engine.Details, entities []sketch.Ref) []int {
	isChosen := Touched(d.Report.Figure, entities)
	var indices []int
	for n := range d.Motions {
		i := (d.Placement + n) % len(d.Motions)
		if m := d.Motions[i]; len(entities) == 0 || slices.ContainsFunc(m.Points, isChosen) || slices.ContainsFunc(m.Scalars, isChosen) {
			indices = append(indices, i)
		}
	}
	return indices
}

// Favourite returns the motion that Space plays: the first to move the entities, or else anything.
// A mere slide is taken only if there is nothing better.
func Favourite(d *engine.Details, entities []sketch.Ref) (int, bool) {
	indices := Moving(d, entities)
	if len(indices) == 0 {
		indices = Moving(d, nil)
	}
	if len(indices) == 0 {
		return 0, false
	}
	return indices[max(0, slices.IndexFunc(indices, func(i int) bool { return !slides(d.Motions[i]) }))], true
}

// slides reports whether a motion moves several points, all alike.
func slides(m engine.Motion) bool {
	return len(m.Points) > 1 && !slices.ContainsFunc(m.Velocities, func(v r3.Vec) bool { return r3.Norm(r3.Sub(v, m.Velocities[0])) > 1e-6 })
}

// Arrows returns a motion's velocities, thinned out to as many as can be told apart.
func Arrows(m engine.Motion) []scene.Arrow {
	const most = 300
	var arrows []scene.Arrow
	for i := 0; i < len(m.Points); i += 1 + len(m.Points)/most {
		arrows = append(arrows, scene.Arrow{Point: m.Points[i], Velocity: m.Velocities[i]})
	}
	return arrows
}

// Points returns the points among the entities.
func Points(s *sketch.Sketch, entities []sketch.Ref) []sketch.Ref {
	return slices.DeleteFunc(slices.Clone(entities), func(r sketch.Ref) bool { return s.Shape(r) != sketch.Point || r.BuiltIn() })
}

// Holdable returns the two points to hold for a selection of two points or one line.
func Holdable(s *sketch.Sketch, entities []sketch.Ref) (points [2]sketch.Ref, ok bool) {
	if len(entities) == 1 {
		line := s.Entity(entities[0])
		return [2]sketch.Ref{line.Start, line.End}, line.Start != 0
	}
	if len(entities) == 2 && len(Points(s, entities)) == 2 {
		return [2]sketch.Ref(entities), true
	}
	return points, false
}
