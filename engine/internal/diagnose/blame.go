package diagnose

import (
	"cmp"
	"context"
	"math"
	"slices"

	"strut/engine/internal/equations"
	"strut/engine/internal/solve"
	"strut/engine/internal/sparse"
	"strut/sketch"
)

// maxTried is the largest set of constraints that is made minimal by solving without each.
const maxTried = 64

// figureAt returns the sketch with this piece in a pose.
func (r *Result) figureAt(x equations.Pose) *sketch.Sketch {
	if slices.Equal(x, r.Stored) {
		return r.Sketch
	}
	return cmp.Or(posed(r.System, x), r.Sketch)
}

// posed returns a system's sketch in a pose; nil if no sketch can hold that.
func posed(system *equations.System, x equations.Pose) *sketch.Sketch {
	d := system.Sketch.Edit()
	system.Write(d, x)
	figure, _ := d.Done()
	return figure
}

// Entities lists what some constraints of the piece bind: their operands, the
// points of those, and every line, arc or ellipse between such points.
func (r *Result) Entities(keys []sketch.Key) []sketch.Ref {
	s, bound := r.Sketch, map[sketch.Ref]bool{0: true, sketch.Origin: true}
	add := func(ref sketch.Ref) {
		bound[ref] = true
		for p := range s.Entity(ref).Points() {
			bound[p] = true
		}
	}
	for _, k := range keys {
		c := s.Constraint(k)
		for _, ref := range c.On {
			add(ref)
		}
		equations.Mentions(s, c, add)
	}
	var refs []sketch.Ref
	for ref := range bound {
		if ref > sketch.YAxis {
			refs = append(refs, ref)
		}
	}
	marked := make([]bool, len(r.Pose))
	marked[0] = true // the origin
	for _, ref := range refs {
		marked[r.At(ref)] = true
	}
	for _, span := range r.Spans {
		if span.Between(marked) && !bound[span.Of] && !s.Entity(span.Of).HasAny(func(p sketch.Ref) bool { return !bound[p] }) {
			refs = append(refs, span.Of)
		}
	}
	slices.Sort(refs)
	return refs
}

// tryAlone solves a constraint with some others, apart from the rest of the piece.
func (r *Result) tryAlone(ctx context.Context, figure *sketch.Sketch, k sketch.Key, others []sketch.Key) solve.Outcome {
	keys := append(slices.Clone(others), k)
	slices.Sort(keys)
	system := equations.Compile(figure, r.Entities(keys), keys)
	outcome := solve.New(ctx, system, nil).Reach(slices.Clone(system.Stored))
	if outcome != solve.Reached && touchElsewhere(ctx, system, k, nil) != nil {
		return solve.Reached
	}
	return outcome
}

// failsLocally spares a large piece a long and failing walk, where a constraint that
// is far from met cannot be met even among its neighbours.
func (d *diagnosis) failsLocally(x equations.Pose) bool {
	const maxUnmet, farShare = 4, 0.1
	system := d.Result.System
	if system.Cols <= solve.Large {
		return false
	}
	groups := d.unmetGroups(x)
	for i := 0; i < len(groups) && len(groups) <= maxUnmet; i++ {
		u := groups[i]
		c := system.Sketch.Constraint(u.key)
		if u.key == 0 || math.Abs(d.Raw(u.from)) < farShare*math.Abs(c.Value.Number*system.PerUnit(c.Kind)) {
			continue
		}
		ignored := make([]bool, len(system.Row))
		copy(ignored, d.Skip)
		for _, other := range groups {
			other.mark(ignored, true)
		}
		if d.tryAlone(d.Context(), d.figureAt(x), u.key, d.byNearness(u, ignored, maxTried)) != solve.Reached {
			return true
		}
	}
	return false
}

// blame finds the smallest block in which a failed constraint cannot be met.
func (r *Result) blame(ctx context.Context, f failure) Problem {
	p := Problem{Kind: Unreachable, Culprit: f.key, Sign: f.sign}
	figure, outcome := r.figureAt(r.Pose), f.outcome
	if f.key != 0 {
		p.Keys = append(r.block(ctx, f, func(others []sketch.Key) bool {
			tried := r.tryAlone(ctx, figure, f.key, others)
			if tried != solve.Reached {
				outcome = tried
			}
			return tried != solve.Reached
		}), f.key)
		slices.Sort(p.Keys)
	}
	// A value that lies past a collapse is out of range like any other.
	if outcome == solve.Collapsed && f.outcome != solve.Inverted && !(f.short && figure.Constraint(f.key).Kind.IsDimension()) {
		p.Kind = Collapsing
	}
	return p
}

// block looks among the constraint's nearest neighbours first, then at what takes the load at its limit, then farther out.
func (r *Result) block(ctx context.Context, f failure, fails func([]sketch.Key) bool) []sketch.Key {
	const nearest = 8
	near := r.byNearness(f.rowGroup, r.Unmet, maxTried)
	for _, count := range []int{0, nearest / 2, nearest} {
		if some := near[:min(count, len(near))]; count/2 <= len(near) && fails(some) {
			return minimise(some, fails)
		}
	}
	// In a large piece the neighbours are the cheaper guess.
	if r.Cols > solve.Large && fails(near) {
		return minimise(near, fails)
	}
	loaded, heavy := r.byLoad(ctx, f)
	if f.outcome == solve.Blocked && heavy > maxTried {
		return loaded[:heavy]
	}
	for count := max(heavy, 1); count < len(loaded); count += max(count/2, nearest) {
		if fails(loaded[:count]) {
			return minimise(loaded[:count], fails)
		}
	}
	return minimise(loaded, fails)
}

// minimise drops, from the last on, the keys without which the rest still fails. It drops
// longer runs for as long as that works, since each failure is a long solve. A set that
// stays above maxTried is only thinned, which bounds the solves.
func minimise(keys []sketch.Key, fails func([]sketch.Key) bool) []sketch.Key {
	for end, run := len(keys), 1+len(keys)/8; end > 0; {
		shortest := 1 + (len(keys)-1)/maxTried
		from := max(0, end-max(run, shortest))
		if rest := slices.Concat(keys[:from], keys[end:]); fails(rest) {
			keys, end, run = rest, from, 2*(end-from)
		} else if run = (end - from) / 2; end-from <= shortest {
			end = from
		}
	}
	return keys
}

// byLoad lists the constraints that are met by how hard they hold a failed one back, and counts those that matter.
func (r *Result) byLoad(ctx context.Context, f failure) (keys []sketch.Key, heavy int) {
	const share = 1e-2
	s := solve.New(ctx, r.System, nil)
	s.Skip = slices.Clone(r.Unmet)
	f.mark(s.Skip, false)
	s.ToTheLimit = s.Cols > solve.Large
	loads, most := map[sketch.Key]float64{}, 0.0
	for i, load := range s.Loads(r.Pose) {
		loads[s.Row[i].Key], most = max(loads[s.Row[i].Key], math.Abs(load)), max(most, math.Abs(load))
	}
	keys = r.byNearness(f.rowGroup, r.Unmet, len(r.Unmet))
	slices.SortStableFunc(keys, func(a, b sketch.Key) int { return cmp.Compare(max(loads[b], Still*most), max(loads[a], Still*most)) })
	for heavy < len(keys) && loads[keys[heavy]] > share*most {
		heavy++
	}
	return keys, heavy
}

// Resisting returns the constraints that take more than a share of the load when
// the unknowns are pulled. The solver must hold the factors of the pose.
func Resisting(s *solve.Solver, pull []float64, share float64) []sketch.Key {
	yielding := slices.Clone(pull)
	s.Linear.Project(yielding)
	for c := range yielding {
		yielding[c] = pull[c] - yielding[c]
	}
	loads := make([]float64, len(s.Row))
	s.Linear.Express(loads, yielding)
	floor := max(share*sparse.MaxAbs(loads), Still*sparse.MaxAbs(pull))
	var keys []sketch.Key
	for i, load := range loads {
		if math.Abs(load) > floor && s.Row[i].Key != 0 {
			keys = append(keys, s.Row[i].Key)
		}
	}
	return slices.Compact(keys)
}

// byNearness lists constraints whose rows are not ignored, spreading outward from one.
func (r *Result) byNearness(from rowGroup, ignored []bool, limit int) []sketch.Key {
	system := r.System
	byColumn := system.Transposed()
	var keys []sketch.Key
	seen := slices.Clone(ignored)
	for queue := []rowGroup{from}; len(queue) > 0 && len(keys) < limit; queue = queue[1:] {
		for _, c := range system.Index[system.Start[queue[0].from]:system.Start[queue[0].to]] {
			for _, i := range byColumn.Columns(int(c)) {
				if !seen[i] {
					u := groupAt(system, int(i))
					u.mark(seen, true)
					if queue = append(queue, u); u.key != 0 {
						keys = append(keys, u.key)
					}
				}
			}
		}
	}
	return keys[:min(len(keys), limit)]
}
