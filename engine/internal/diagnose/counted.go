package diagnose

import (
	"slices"

	"strut/engine/internal/equations"
	"strut/engine/internal/solve"
	"strut/engine/internal/sparse"
)

// byCounting spares a large piece its witness when one constraint too many has been added; else it returns nil.
// The figure's factors show a single dependency, so every smaller set is independent at generic values too;
// and counting shows that this set is dependent at every pose.
func (d *diagnosis) byCounting(x equations.Pose) *generic {
	system, linear := d.Result.System, d.Linear
	if system.Cols <= solve.Large || d.figureRank == 0 || linear.Nullity() > 0 || len(linear.Dependent()) != 1 {
		return nil
	}
	dependency := linear.Dependency(0, d.Faint(witnessTolerance(system.Cols)/10))
	if d.overcount(x, dependency) != 1 {
		return nil
	}
	basis := []sparse.Vector[float64]{dependency}
	return &generic{nullSpace: &dependencies[float64]{sparse.Reals{}, system, basis}, rank: linear.Rank(), lasting: true}
}

// overcount is by how many some rows outnumber their unknowns, less the displacements that change none of those rows.
func (d *diagnosis) overcount(near equations.Pose, rows sparse.Vector[float64]) int {
	// A few unknowns show every displacement, and to miss one only loses the short cut.
	const sampled, shake = 24, 1e-3
	system, random := d.Result.System, newRandom()
	// At the figure a row may let a displacement pass by chance, as a level line's width does a turn.
	x := slices.Clone(near)
	for i := range x.Unknowns() {
		x.Unknowns()[i] += shake * random.Float64()
	}
	d.Evaluate(x)
	frame, used, unknowns := NewFrame(system, x), make([]bool, system.Cols), 0
	var moved, resisted Span
	for _, e := range rows {
		if rates := frame.Rates(d.Values, x, int(e.Index)); rates.Displaces(system.Space) {
			resisted.Add(rates)
		}
		for _, c := range system.Columns(int(e.Index)) {
			if used[c] {
				continue
			}
			used[c], unknowns = true, unknowns+1
			if axis := frame.axis[c]; axis >= 0 && unknowns <= sampled {
				moved.Add(frame.Along(system.Point(x, equations.Fixed+c-int32(axis)), Axes[axis]))
			}
		}
	}
	return len(rows) - unknowns + moved.Rank(system.Space) - resisted.Rank(system.Space)
}
