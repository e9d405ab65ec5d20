package derive

import (
	"context"
	"maps"
	"slices"

	"strut/engine/internal/diagnose"
	"strut/engine/internal/equations"
	"strut/engine/internal/plan/facts"
	"strut/engine/internal/plan/plane"
	"strut/engine/internal/plan/program"
	"strut/sketch"
)

// The limits of one W-decomposition.
const (
	maxSubsystem = 48  // points nearest to what is known, among which it looks
	maxWitnesses = 200 // systems whose rigid parts it finds
)

// decompose builds a rigid subsystem of an open part in a reference of its own, and reports whether there was one.
func (b *builder) decompose(open *part) bool {
	points := map[facts.Object]bool{}
	for _, t := range open.facts {
		for _, o := range t.On {
			if b.Is(o, facts.Point) && b.Element(o).Refs != nil && len(points) < maxSubsystem {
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
func (b *builder) narrow(rigid map[facts.Object]bool, budget *int) map[facts.Object]bool {
	_, keys := b.induced(rigid)
	for _, k := range keys {
		if _, _, merges := facts.Coincide(b.Sketch, b.Sketch.Constraint(k)); merges {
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
func (b *builder) induced(points map[facts.Object]bool) (refs []sketch.Ref, keys []sketch.Key) {
	in := b.Incidence()
	inside := func(on ...sketch.Ref) bool {
		return !slices.ContainsFunc(b.PointsOf(on...), func(p facts.Object) bool { return !points[p] })
	}
	keys = slices.Clone(in.Equations)
	for p := range points {
		refs, keys = slices.Concat(refs, b.Element(p).Refs, in.Curves[p]), append(keys, in.Keys[p]...)
	}
	refs = slices.DeleteFunc(refs, func(r sketch.Ref) bool { return !inside(r) })
	slices.Sort(keys)
	keys = slices.DeleteFunc(slices.Compact(keys), func(k sketch.Key) bool {
		c := b.Sketch.Constraint(k)
		var mentioned []sketch.Ref
		equations.Mentions(b.Sketch, c, func(r sketch.Ref) { mentioned = append(mentioned, r) })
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
func (b *builder) rigidParts(points map[facts.Object]bool, without sketch.Key) (parts []map[facts.Object]bool) {
	if len(points) < 3 || b.stopped() {
		return nil
	}
	refs, keys := b.induced(points)
	b.spend(witnessCost * (len(refs) + len(keys)))
	keys = slices.DeleteFunc(keys, func(k sketch.Key) bool { return k == without })
	// The system is small, and a diagnosis that is cut short leaves factors that cannot be read.
	ctx := context.WithoutCancel(b.ctx)
	result := diagnose.Diagnose(ctx, equations.Compile(b.Sketch, refs, keys), new(diagnose.Cache), diagnose.Brief)
	var rigidity diagnose.Rigidity
	witness, solver := result.Witness(ctx)
	rigidity.Add(result, witness, solver)
	for _, refs := range rigidity.Parts(ctx) {
		part := map[facts.Object]bool{}
		for _, r := range refs {
			part[b.Points[r]] = true
		}
		built := func(f *program.Frame) bool { return f.Into == nil && b.firstUnknown(f, part) == 0 }
		if len(part) >= 3 && !slices.ContainsFunc(b.owners[b.Points[refs[0]]], built) {
			parts = append(parts, part)
		}
	}
	return parts
}

// firstUnknown returns the oldest of some points that a frame does not know, or zero.
func (b *builder) firstUnknown(f *program.Frame, points map[facts.Object]bool) (first facts.Object) {
	for p := range points {
		if !b.knows(f, p) && (first == 0 || p < first) {
			first = p
		}
	}
	return first
}

// buildRigid constructs a rigid subsystem in a new frame, unless the whole figure holds a reference for it.
func (b *builder) buildRigid(rigid map[facts.Object]bool) bool {
	points := slices.Sorted(maps.Keys(rigid))
	if len(slices.DeleteFunc(slices.Clone(points), func(p facts.Object) bool { return !b.knows(b.Root, p) })) > 1 {
		return false
	}
	f := b.anchorAmong(points, rigid)
	placed := len(b.Root.Known[facts.Point])
	for b.propagate(); ; b.propagate() {
		// A subfigure that had the reference already absorbs the frame and gains nothing, so the work goes on there.
		for f.Into != nil {
			f = f.Into
		}
		if f == b.Root {
			return len(f.Known[facts.Point]) > placed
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
func (b *builder) anchorAmong(points []facts.Object, within map[facts.Object]bool) *program.Frame {
	for _, kind := range []facts.Kind{facts.Apart, facts.Lies} {
		for _, p := range points {
			for t := range b.FactsOf(p, kind) {
				if b.offersReference(t) && (kind == facts.Lies || within == nil || within[t.Other(p)]) {
					return b.seed(t)
				}
			}
		}
	}
	// Nothing gives a length or a direction, so a line is drawn through two points for the purpose.
	first := points[0]
	second := points[max(0, slices.IndexFunc(points, func(p facts.Object) bool { return b.Separate(first, p) }))]
	d := b.Add(facts.Element{Sort: facts.Direction, Drawn: plane.Unit(b.Drawn(second) - b.Drawn(first)), Name: "the line to " + b.Element(second).Name})
	b.PutOn(second, b.RailThrough(first, facts.Bearing{Direction: d}))
	return b.seed(b.Element(d).Lying[0])
}
