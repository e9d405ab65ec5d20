package plan

import (
	"context"
	"maps"
	"slices"

	"strut/engine/internal/diagnose"
	"strut/engine/internal/equations"
	"strut/sketch"
)

// The limits of one W-decomposition.
const (
	maxSubsystem = 48  // points nearest to what is known, among which it looks
	maxWitnesses = 200 // systems whose rigid parts it finds
)

// incidence lists, for each point, the constraints and the curves that have it.
type incidence struct {
	keys      map[object][]sketch.Key
	curves    map[object][]sketch.Ref
	equations []sketch.Key // the constraints that have no point
}

// pointsOf lists the points that define some entities, without those of the ground.
func (m *model) pointsOf(refs ...sketch.Ref) (points []object) {
	for _, r := range refs {
		e := m.sketch.Entity(r)
		for _, p := range [...]sketch.Ref{r, e.Center, e.Start, e.End} {
			if o := m.points[p]; o != 0 && !slices.Contains(points, o) {
				points = append(points, o)
			}
		}
	}
	return points
}

func (b *builder) incidence() *incidence {
	if b.incident != nil {
		return b.incident
	}
	in := &incidence{keys: map[object][]sketch.Key{}, curves: map[object][]sketch.Ref{}}
	for k, c := range b.sketch.Constraints() {
		if c.Reference {
			continue
		} else if c.Kind == sketch.Equation {
			in.equations = append(in.equations, k)
		}
		for _, p := range b.pointsOf(c.On...) {
			in.keys[p] = append(in.keys[p], k)
		}
	}
	for r, e := range b.sketch.Entities() {
		for _, p := range b.pointsOf(r) {
			if e.Shape != sketch.Point {
				in.curves[p] = append(in.curves[p], r)
			}
		}
	}
	b.incident = in
	return in
}

// decompose builds a rigid subsystem of an open part in a reference of its own, and reports whether there was one.
func (b *builder) decompose(open *part) bool {
	points := map[object]bool{}
	for _, t := range open.facts {
		for _, o := range t.on {
			if b.is(o, point) && b.thing(o).refs != nil && len(points) < maxSubsystem {
				points[o] = true
			}
		}
	}
	budget := maxWitnesses
	for _, rigid := range b.rigidParts(points, 0) {
		if smallest := b.narrow(rigid, &budget); b.attempt(func() bool { return b.buildRigid(smallest) }) {
			return true
		}
	}
	return false
}

// narrow is the W-decomposition of Thierry et al.: it takes each constraint out of a rigid
// system in turn, and descends into any part that stays rigid, until none does.
func (b *builder) narrow(rigid map[object]bool, budget *int) map[object]bool {
	_, keys := b.induced(rigid)
	for _, k := range keys {
		if _, _, merges := coincide(b.sketch, b.sketch.Constraint(k)); merges {
			continue
		} else if *budget--; *budget < 0 || b.stopped() {
			break
		}
		for _, part := range b.rigidParts(rigid, k) {
			if len(part) < len(rigid) {
				return b.narrow(part, budget)
			}
		}
	}
	return rigid
}

// induced returns the entities on some points and the constraints among them that no displacement breaks, both ascending.
func (b *builder) induced(points map[object]bool) (refs []sketch.Ref, keys []sketch.Key) {
	in := b.incidence()
	inside := func(on ...sketch.Ref) bool {
		return !slices.ContainsFunc(b.pointsOf(on...), func(p object) bool { return !points[p] })
	}
	keys = slices.Clone(in.equations)
	for p := range points {
		refs, keys = slices.Concat(refs, b.thing(p).refs, in.curves[p]), append(keys, in.keys[p]...)
	}
	refs = slices.DeleteFunc(refs, func(r sketch.Ref) bool { return !inside(r) })
	slices.Sort(keys)
	keys = slices.DeleteFunc(slices.Compact(keys), func(k sketch.Key) bool {
		c := b.sketch.Constraint(k)
		var mentioned []sketch.Ref
		equations.Mentions(b.sketch, c, func(r sketch.Ref) { mentioned = append(mentioned, r) })
		if c.Kind == sketch.Fix || slices.ContainsFunc(c.On, sketch.Ref.BuiltIn) || !inside(c.On...) || !inside(mentioned...) {
			return true
		}
		refs = append(refs, slices.DeleteFunc(mentioned, sketch.Ref.BuiltIn)...)
		return false
	})
	slices.Sort(refs)
	return slices.Compact(refs), keys
}

// rigidParts returns the maximal rigid parts among some points, at a witness and without one constraint.
// It leaves out those that the plan has built, or must build in the whole figure's reference.
func (b *builder) rigidParts(points map[object]bool, without sketch.Key) (parts []map[object]bool) {
	if len(points) < 3 || b.stopped() {
		return nil
	}
	refs, keys := b.induced(points)
	b.spend(witnessCost * (len(refs) + len(keys)))
	keys = slices.DeleteFunc(keys, func(k sketch.Key) bool { return k == without })
	// The system is small, and a diagnosis that is cut short leaves factors that cannot be read.
	ctx := context.WithoutCancel(b.ctx)
	result := diagnose.Diagnose(ctx, equations.Compile(b.sketch, refs, keys), new(diagnose.Cache), diagnose.Brief)
	var rigidity diagnose.Rigidity
	witness, solver := result.Witness(ctx)
	rigidity.Add(result, witness, solver)
	for _, refs := range rigidity.Parts(ctx) {
		part := map[object]bool{}
		for _, r := range refs {
			part[b.points[r]] = true
		}
		built := func(f *frame) bool { return f.into == nil && b.firstUnknown(f, part) == 0 }
		if len(part) >= 3 && !slices.ContainsFunc(b.owners[b.points[refs[0]]], built) {
			parts = append(parts, part)
		}
	}
	return parts
}

// firstUnknown returns the oldest of some points that a frame does not know, or zero.
func (b *builder) firstUnknown(f *frame, points map[object]bool) (first object) {
	for p := range points {
		if !b.knows(f, p) && (first == 0 || p < first) {
			first = p
		}
	}
	return first
}

// buildRigid constructs a rigid subsystem in a new frame, unless the whole figure holds a reference for it.
func (b *builder) buildRigid(rigid map[object]bool) bool {
	points := slices.Sorted(maps.Keys(rigid))
	if len(slices.DeleteFunc(slices.Clone(points), func(p object) bool { return !b.knows(b.root, p) })) > 1 {
		return false
	}
	f := b.anchorAmong(points, rigid)
	placed := len(b.root.known[point])
	for b.propagate(); ; b.propagate() {
		// A subfigure that had the reference already absorbs the frame and gains nothing, so the work goes on there.
		for f.into != nil {
			f = f.into
		}
		if f == b.root {
			return len(f.known[point]) > placed
		}
		next := b.firstUnknown(f, rigid)
		if next == 0 {
			return b.keep(f)
		}
		if open := b.openPart(f, next, rigid); b.stopped() || !b.eliminate(f, open) && !b.eliminateToQuadratic(f, open) && !b.solveBlock(f, open) {
			return false
		}
	}
}

// anchorAmong starts a frame on the best reference among some points, all of them in within unless that is nil.
func (b *builder) anchorAmong(points []object, within map[object]bool) *frame {
	for _, kind := range []factKind{apart, lies} {
		for _, p := range points {
			for t := range b.factsOf(p, kind) {
				if b.fertile(t) && (kind == lies || within == nil || within[t.other(p)]) {
					return b.seed(t)
				}
			}
		}
	}
	// Nothing gives a length or a direction, so a line is drawn through two points for the purpose.
	first := points[0]
	second := points[max(0, slices.IndexFunc(points, func(p object) bool { return b.separate(first, p) }))]
	d := b.add(thing{sort: direction, drawn: unit(b.drawn(second) - b.drawn(first)), name: "the line to " + b.thing(second).name})
	b.putOn(second, b.railThrough(first, bearing{direction: d}))
	return b.seed(b.thing(d).lying[0])
}
