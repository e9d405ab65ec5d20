package edit

import (
	"slices"

	"strut/sketch"
	"strut/sketch/contour"
)

// Delete removes entities and the points that only they needed. A point that
// goes with a listed curve stays if another curve uses it; any other listed
// point takes its curves with it, except a spline that has enough others.
func (p *Plan) Delete(refs []sketch.Ref) {
	curves := slices.DeleteFunc(slices.Clone(refs), func(r sketch.Ref) bool { return !HasPoints(&p.Sketch, r) })
	spared := setOf(PointsOf(&p.Sketch, curves))
	gone := setOf(slices.DeleteFunc(slices.Clone(refs), func(r sketch.Ref) bool { return spared[r] || r.BuiltIn() }))
	var doomed, handles []sketch.Ref
	isGone := func(point sketch.Ref) bool { return gone[point] }
	for r, e := range p.Entities() {
		if e.Shape == sketch.Spline && !gone[r] && e.HasAny(isGone) {
			handles = append(handles, p.thin(r, gone)...)
			e = p.Entity(r)
		}
		if gone[r] || e.HasAny(isGone) {
			gone[r], doomed = true, append(doomed, r)
		}
	}
	orphans := slices.Concat(PointsOf(&p.Sketch, doomed), p.strandedCorners(gone), handles)
	p.Remove(slices.DeleteFunc(doomed, func(r sketch.Ref) bool { return p.Shape(r) == sketch.Point })...)
	p.prune(orphans...)
}

// strandedCorners lists the construction points that lie only on curves that are going.
func (p *Plan) strandedCorners(gone map[sketch.Ref]bool) []sketch.Ref {
	var corners []sketch.Ref
	held := map[sketch.Ref]bool{}
	for _, c := range p.Constraints() {
		if c.Kind == sketch.On && p.Entity(c.On[0]).Construction {
			corners = append(corners, c.On[0])
			held[c.On[0]] = held[c.On[0]] || !gone[c.On[1]]
		}
	}
	return slices.DeleteFunc(corners, func(r sketch.Ref) bool { return held[r] })
}

// unused returns those of the points that define no curve.
func (p *Plan) unused(points ...sketch.Ref) []sketch.Ref {
	idle := setOf(points)
	for _, e := range p.Entities() {
		for point := range e.Points() {
			delete(idle, point)
		}
	}
	return slices.DeleteFunc(slices.Clone(points), func(r sketch.Ref) bool { return !idle[r] || r == sketch.Origin })
}

// prune removes those of the points that define no curve. Points that were joined through one stay joined.
func (p *Plan) prune(points ...sketch.Ref) {
	before := contour.NewJoints(&p.Sketch, nil)
	p.Remove(p.unused(points...)...)
	after, first := contour.NewJoints(&p.Sketch, nil), make([]sketch.Ref, len(before))
	for point := range sketch.Ref(len(before)) {
		if p.Shape(point) != sketch.Point || after.Of(point) != point {
			continue
		}
		if joint := before.Of(point); first[joint] == 0 {
			first[joint] = point
		} else {
			p.Relate(sketch.Coincident, first[joint], point)
		}
	}
}
