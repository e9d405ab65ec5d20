package infer

import (
	"slices"

	"strut/sketch"
	"strut/sketch/geom"
)

// localRounds is how often relations are withdrawn from the curves that strayed, before whole kinds are.
const localRounds = 8

// doubtful lists the kinds that may be withdrawn, the most telling first.
var doubtful = []sketch.Kind{sketch.Horizontal, sketch.Vertical, sketch.Concentric, sketch.Tangent, sketch.Parallel, sketch.Perpendicular, sketch.Equal}

// Withdraw returns the candidates less the weakest kind among those on curves that
// moved farther than limit, and all of them if none did. Relations that each nearly
// hold can have their common solution far away, when they are nearly dependent.
func Withdraw(candidates []sketch.Constraint, before, after *sketch.Sketch, limit float64, round int) []sketch.Constraint {
	strayed := map[sketch.Ref]bool{}
	for r := range before.Entities() {
		if c := before.Curve(r); c != nil && drift(c, after.Curve(r)) > limit {
			strayed[r] = true
		}
	}
	if len(strayed) == 0 {
		return candidates
	}
	near := func(c sketch.Constraint) bool {
		return slices.ContainsFunc(c.On, func(r sketch.Ref) bool { return strayed[r] })
	}
	anywhere := func(sketch.Constraint) bool { return true }
	suspects := []func(sketch.Constraint) bool{near, anywhere}
	if round >= localRounds {
		suspects = suspects[1:]
	}
	for _, suspect := range suspects {
		for _, kind := range slices.Backward(doubtful) {
			fewer := slices.DeleteFunc(slices.Clone(candidates), func(c sketch.Constraint) bool { return c.Kind == kind && suspect(c) })
			if len(fewer) < len(candidates) {
				return fewer
			}
		}
	}
	return candidates
}

// drift is how far a curve moved at its ends and middle. A flat arc's centre may move much farther, unseen.
func drift(before, after geom.Curve) (farthest float64) {
	for _, part := range [...]float64{0, 0.5, 1} {
		farthest = max(farthest, geom.Distance(before.At(part), after.At(part)))
	}
	return farthest
}
