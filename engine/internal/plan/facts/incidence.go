package facts

import (
	"slices"

	"strut/sketch"
)

// Incidence lists, for each point, the constraints and the curves that have it.
type Incidence struct {
	Keys      map[Object][]sketch.Key
	Curves    map[Object][]sketch.Ref
	Equations []sketch.Key // the constraints that have no point
}

// PointsOf lists the points that define some entities, without those of the ground.
func (m *Model) PointsOf(refs ...sketch.Ref) (points []Object) {
	add := func(r sketch.Ref) {
		if o := m.Points[r]; o != 0 && !slices.Contains(points, o) {
			points = append(points, o)
		}
	}
	for _, r := range refs {
		add(r)
		for p := range m.Sketch.Entity(r).Points() {
			add(p)
		}
	}
	return points
}

// Incidence is worked out at the first call, which must not race with another.
func (m *Model) Incidence() *Incidence {
	if m.incident != nil {
		return m.incident
	}
	in := &Incidence{Keys: map[Object][]sketch.Key{}, Curves: map[Object][]sketch.Ref{}}
	for k, c := range m.Sketch.Constraints() {
		if c.Reference {
			continue
		} else if c.Kind == sketch.Equation {
			in.Equations = append(in.Equations, k)
		}
		for _, p := range m.PointsOf(c.On...) {
			in.Keys[p] = append(in.Keys[p], k)
		}
	}
	for r, e := range m.Sketch.Entities() {
		for _, p := range m.PointsOf(r) {
			if e.Shape.IsCurve() {
				in.Curves[p] = append(in.Curves[p], r)
			}
		}
	}
	m.incident = in
	return in
}
