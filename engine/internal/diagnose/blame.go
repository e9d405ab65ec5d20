package diagnose

import (
	"math"
	"slices"

	"strut/engine/internal/equations"
	"strut/engine/internal/solve"
	"strut/engine/internal/sparse"
	"strut/sketch"
)

// maxTried is the largest set of constraints that is made minimal by solving without each.
const maxTried = 64

// Figure returns the sketch with this piece as solved.
func (r *Result) Figure() *sketch.Sketch {
	d := r.Sketch.Edit()
	r.Write(d, r.Pose)
	if figure, err := d.Done(); err == nil {
		return figure
	}
	return r.Sketch
}

// Entities lists what some constraints of the piece bind: their operands, the
// points of those, and every line or arc between such points.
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
	for _, ref := range r.Refs {
		if e := s.Entity(ref); bound[ref] || e.Start != 0 && bound[e.Start] && bound[e.End] && bound[e.Center] {
			refs = append(refs, ref)
		}
	}
	return refs
}

// blame finds the smallest block in which a failed constraint cannot be met.
func (d *run) blame(f failure) Problem {
	figure, outcome := d.Figure(), f.outcome
	fails := func(others []sketch.Key) bool {
		keys := append(slices.Clone(others), f.key)
		slices.Sort(keys)
		system := equations.Compile(figure, d.Entities(keys), keys)
		tried := solve.New(d.Context(), system, nil).Reach(slices.Clone(system.Stored))
		if tried != solve.Reached {
			outcome = tried
		}
		return tried != solve.Reached
	}
	var others []sketch.Key
	if f.key != 0 {
		others = d.block(f, fails)
	}
	p := Problem{Kind: Unreachable, Keys: others, Culprit: f.key}
	if outcome == solve.Collapsed {
		p.Kind = Collapsing
	}
	if f.key != 0 {
		p.Keys = append(p.Keys, f.key)
	}
	slices.Sort(p.Keys)
	return p
}

func (d *run) block(f failure, fails func([]sketch.Key) bool) []sketch.Key {
	if fails(nil) {
		return nil
	}
	var stressed []sketch.Key
	if f.outcome == solve.Blocked {
		if stressed = d.stressedAtLimit(f); len(stressed) <= maxTried && fails(stressed) {
			return minimise(stressed, fails)
		}
	}
	near := d.byNearness(f)
	for count := 4; count <= maxTried && count/2 < len(near); count *= 2 {
		if some := near[:min(count, len(near))]; fails(some) {
			return minimise(slices.Clone(some), fails)
		}
	}
	if len(stressed) > 0 {
		return stressed
	}
	return minimiseInRuns(near, fails)
}

// minimise drops, from the last on, each key without which the rest still fails.
func minimise(keys []sketch.Key, fails func([]sketch.Key) bool) []sketch.Key {
	return dropRuns(keys, 1, fails)
}

// minimiseInRuns bounds the number of solves on a large set by dropping long runs first.
func minimiseInRuns(keys []sketch.Key, fails func([]sketch.Key) bool) []sketch.Key {
	for run := len(keys) / 2; run > 0 && len(keys) <= run*maxTried; run /= 2 {
		keys = dropRuns(keys, run, fails)
	}
	return keys
}

func dropRuns(keys []sketch.Key, run int, fails func([]sketch.Key) bool) []sketch.Key {
	for end := len(keys); end > 0; end -= run {
		if rest := slices.Concat(keys[:max(0, end-run)], keys[end:]); fails(rest) {
			keys = rest
		}
	}
	return keys
}

// stressedAtLimit walks the failed constraint as far as it goes. There its row
// is nearly a combination of others, which are the ones that hold it back.
func (d *run) stressedAtLimit(f failure) []sketch.Key {
	system := d.Result.System
	s, x := solve.New(d.Context(), system, nil), slices.Clone(d.Pose)
	s.Skip = slices.Clone(d.Unmet)
	f.mark(s.Skip, false)
	s.Walk(x, false)
	s.Evaluate(x)
	pull := make([]float64, system.Cols)
	for i := f.from; i < f.to; i++ {
		for at := system.Start[i]; at < system.Start[i+1]; at++ {
			pull[system.Index[at]] += s.Residual[i] * s.Jacobian.Value[at]
		}
	}
	s.Skip = d.Unmet
	s.Factor()
	return Resisting(s, pull, 1e-3)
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

// byNearness lists the constraints that are met, spreading outward from a failed one.
func (d *run) byNearness(f failure) []sketch.Key {
	system := d.Result.System
	rowsAt := make([][]int32, system.Cols)
	for i := range system.Row {
		for _, c := range system.Columns(i) {
			if !d.Unmet[i] {
				rowsAt[c] = append(rowsAt[c], int32(i))
			}
		}
	}
	var keys []sketch.Key
	seen := make([]bool, len(system.Row))
	for queue := []unit{f.unit}; len(queue) > 0; queue = queue[1:] {
		for _, c := range system.Index[system.Start[queue[0].from]:system.Start[queue[0].to]] {
			for _, i := range rowsAt[c] {
				if u := unitAt(system, int(i)); !seen[i] {
					u.mark(seen, true)
					if queue = append(queue, u); u.key != 0 {
						keys = append(keys, u.key)
					}
				}
			}
			rowsAt[c] = nil
		}
	}
	return keys
}
