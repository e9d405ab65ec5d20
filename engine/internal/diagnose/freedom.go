package diagnose

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/engine/internal/equations"
	"strut/engine/internal/solve"
	"strut/engine/internal/sparse"
	"strut/engine/internal/structure"
	"strut/sketch"
)

// Special says whether the rank is lower at the figure than at a witness.
type Special uint8

// The kinds of position.
const (
	Ordinary Special = iota
	Shaky
	Moves
)

// Still is the speed below which something stands still, when the fastest part has speed one.
const Still = 1e-9

func moving(s *solve.Solver, v equations.Pose) []bool {
	marks, still := make([]bool, len(v.Unknowns())), s.Faint(Still)
	for c, speed := range v.Unknowns() {
		marks[c] = math.Abs(speed) > still
	}
	return marks
}

// Marks reports whether any unknown of an entity is among the marked columns.
func (r *Result) Marks(columns []bool, ref sketch.Ref) bool {
	if columns == nil {
		return false
	}
	at := int(r.At(ref)) - equations.Fixed
	return at >= 0 && slices.Contains(columns[at:at+r.Width(ref)], true)
}

// findFreedom fills in Free, Loose and Velocity, with the figure's Jacobian factorised.
func (d *diagnosis) findFreedom(g *generic) {
	if d.DOF() == 0 {
		return
	}
	if d.Special == Ordinary {
		d.Velocity = d.RandomMotion(d.random)
	}
	if g != nil {
		d.Free = g.free
	} else if d.Free = d.cache.free; d.Free == nil {
		d.Free = d.freeOfIndependent()
		d.cache.free = d.Free
	}
	if d.Loose == nil {
		d.Loose = d.Free
		return
	}
	// What is free may start from a dead point, and then moves too little for the samples to show.
	for c, free := range d.Free {
		d.Loose[c] = d.Loose[c] || free
	}
}

// freeOfIndependent reads what is free off the figure's own velocity. Something
// that stands still there is fixed if the structure says so; if not, it may only
// be at a dead point, and a witness decides.
func (d *diagnosis) freeOfIndependent() []bool {
	free, r := moving(d.Solver, d.Velocity), d.Result
	if !slices.Contains(free, false) {
		return free
	}
	under := structure.MatchFrom(&r.Pattern, d.Linear.Independent(), d.Linear.PivotColumns()).Underdetermined()
	for c := range free {
		free[c] = free[c] && under[c]
	}
	owners := r.Owners()
	for c := range free {
		if under[c] && !free[c] && !r.Marks(free, owners[c]) {
			return d.freeAtWitness(under, free)
		}
	}
	return free
}

// freeAtWitness takes the kernel of the underdetermined part alone, with the rest
// held. Its witness need only keep the relations that reach that part.
func (d *diagnosis) freeAtWitness(under, free []bool) []bool {
	r := d.Result
	keys := d.around(under)
	part := equations.Compile(r.figureAt(r.Pose), r.withArcs(r.Entities(keys)), keys)
	s := solve.New(d.Context(), part, nil)
	s.Skip = dimensionRows(part, nil)
	s.Evaluate(shake(s, part.Stored))
	column := part.PlacesIn(r.System)
	for c := range column {
		column[c] -= equations.Fixed
	}
	for at, c := range part.Index {
		if !under[column[c]] {
			s.Jacobian.Value[at] = 0
		}
	}
	s.Skip = nil
	s.FactorAbove(witnessTolerance(part.Cols))
	for c, moves := range moving(s, s.RandomMotion(d.random)) {
		free[column[c]] = free[column[c]] || moves && under[column[c]]
	}
	return free
}

// around lists the constraints on the marked columns, and the relations linked to those.
func (d *diagnosis) around(marked []bool) []sketch.Key {
	r := d.Result
	byColumn, seen, taken := r.Transposed(), slices.Clone(marked), make([]bool, len(r.Row))
	var pending []int32
	for c, is := range marked {
		if is {
			pending = append(pending, int32(c))
		}
	}
	var keys []sketch.Key
	for ; len(pending) > 0; pending = pending[1:] {
		for _, i := range byColumn.Columns(int(pending[0])) {
			if taken[i] || !marked[pending[0]] && r.Row[i].Class != equations.Relation {
				continue
			}
			if taken[i] = true; r.Row[i].Key != 0 {
				keys = append(keys, r.Row[i].Key)
			}
			for _, c := range r.Columns(int(i)) {
				if !seen[c] {
					seen[c], pending = true, append(pending, c)
				}
			}
		}
	}
	slices.Sort(keys)
	return slices.Compact(keys)
}

// withArcs adds every arc of the piece, with its points, to some entities: each brings a row of its own.
func (r *Result) withArcs(refs []sketch.Ref) []sketch.Ref {
	for i := 0; i < len(r.Spans) && len(r.Row) > 0 && r.Row[0].Key == 0; i++ {
		if e := r.Sketch.Entity(r.Spans[i].Of); e.Center != 0 && e.Start != 0 {
			refs = slices.AppendSeq(append(refs, r.Spans[i].Of), e.Points())
		}
	}
	slices.Sort(refs)
	return slices.Compact(refs)
}

// classifySpecial pushes the figure along its first-order motions and lets it
// settle. A shaky figure comes back; one that moves keeps more directions than it has DOF.
func (d *diagnosis) classifySpecial() {
	const maxSamples = 24
	cols, nullity := d.Result.Cols, d.Linear.Nullity()
	push := 0.01 * slices.Min(d.Result.Features(d.Pose).Unknowns())
	samples := mat.NewDense(min(nullity+2, maxSamples), cols, nil)
	loose, integrable := make([]bool, cols), true
	for i := range samples.RawMatrix().Rows {
		v, x := d.RandomMotion(d.random), slices.Clone(d.Pose)
		floats.AddScaled(x, push, v)
		moved := samples.RawRowView(i)
		if d.Descend(x) {
			floats.SubTo(moved, x.Unknowns(), d.Pose.Unknowns())
			floats.Scale(1/push, moved)
		}
		integrable = integrable && floats.Distance(moved, v.Unknowns(), math.Inf(1)) < 0.05
		for c, distance := range moved {
			loose[c] = loose[c] || math.Abs(distance) > 0.02
		}
	}
	d.Special = Shaky
	if integrable || d.spansMore(samples, push) {
		d.Special, d.Loose = Moves, loose
	}
}

// spansMore reports whether the settled samples fill more dimensions than the DOF.
// Branches that only cross here, as at a flat parallelogram, would do so too;
// they show themselves by having the generic rank a little way along.
func (d *diagnosis) spansMore(samples *mat.Dense, push float64) bool {
	var svd mat.SVD
	if !svd.Factorize(samples, mat.SVDNone) {
		return false
	}
	if values := svd.Values(nil); d.DOF() >= len(values) || values[d.DOF()] < 0.1 {
		return false
	}
	probe := solve.New(d.Context(), d.Result.System, nil)
	for i := range samples.RawMatrix().Rows {
		x := slices.Clone(d.Pose)
		floats.AddScaled(x.Unknowns(), push, samples.RawRowView(i))
		if probe.Singular(x) && probe.Linear.Rank() < d.Rank && sparse.MaxAbs(samples.RawRowView(i)) > 0.1 {
			return true
		}
	}
	return false
}

// tilts reports whether any of a plane's points leaves it.
func (r *Result) tilts(points []sketch.Ref) bool {
	at := func(i int) r3.Vec { return r.Point(r.Pose, r.At(points[i])) }
	normal := r3.Cross(r3.Sub(at(1), at(0)), r3.Sub(at(2), at(0)))
	return slices.ContainsFunc(points, func(p sketch.Ref) bool {
		return math.Abs(r3.Dot(normal, r.Point(r.Velocity, r.At(p)))) >= Still*r3.Norm(normal)
	})
}

// Movable reports whether an entity can move at these values: a line only if it
// can leave its unbounded line, an arc its circle or ellipse, and a plane itself.
func (r *Result) Movable(ref sketch.Ref) bool {
	if r.Loose == nil {
		return false
	}
	e := r.Sketch.Entity(ref)
	switch {
	case r.Marks(r.Loose, ref) || e.Center != 0 && r.Marks(r.Loose, e.Center):
		return true
	case !e.HasAny(func(point sketch.Ref) bool { return r.Marks(r.Loose, point) }):
		return false
	case e.Shape == sketch.Ellipse: // its ends only slide along it
		return r.Marks(r.Loose, e.Major)
	case e.Shape == sketch.Plane && r.Velocity != nil:
		return r.tilts(e.Net.Points)
	case r.Velocity == nil || e.Shape != sketch.Line && e.Shape != sketch.Arc: // only those can slide along themselves
		return true
	}
	from, to := r.At(e.Start), r.At(e.End)
	u, v := r.Point(r.Velocity, from), r.Point(r.Velocity, to)
	if r3.Norm2(u)+r3.Norm2(v) <= Still*Still {
		return true // at a dead point
	}
	if e.Shape == sketch.Arc {
		radius := r3.Sub(r.Point(r.Pose, from), r.Point(r.Pose, r.At(e.Center)))
		return math.Abs(r3.Dot(u, radius)) >= Still*r3.Norm(radius)
	}
	along := r3.Sub(r.Point(r.Pose, to), r.Point(r.Pose, from))
	return r3.Norm2(r3.Cross(u, along))+r3.Norm2(r3.Cross(v, along)) >= Still*Still*r3.Norm2(along)
}
