package motion

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/engine/internal/diagnose"
	"strut/engine/internal/equations"
	"strut/engine/internal/solve"
	"strut/engine/internal/sparse"
	"strut/sketch"
)

// Motion is one freedom of a piece.
type Motion struct {
	Style       Style
	Description string // of a Local motion
	Driver      Driver
	Points      []sketch.Ref
	Scalars     []sketch.Ref
	Velocities  []r3.Vec
	Special     bool // only these very values allow it

	mechanisms []Mechanism
	transform  transform
	// A local motion changes holds[own], and keeps the other holds.
	holds []Driver
	own   int
}

// record notes which of the given entities a velocity moves, or a finite step has displaced.
func (m *Motion) record(system *equations.System, refs []sketch.Ref, v, displaced equations.Pose) {
	fastest := 0.0
	for _, r := range refs {
		fastest = max(fastest, sparse.MaxAbs(v[system.At(r):][:system.Width(r)]))
	}
	for _, r := range refs {
		at := system.At(r)
		if at == 0 {
			continue
		}
		moves := false
		for i := at; i < at+int32(system.Width(r)); i++ {
			moves = moves || math.Abs(v[i]) > diagnose.Still*fastest || displaced != nil && math.Abs(displaced[i]-system.Stored[i]) > diagnose.Still
		}
		if moves && system.Width(r) == 1 {
			m.Scalars = append(m.Scalars, r)
		} else if moves {
			m.Points, m.Velocities = append(m.Points, r), append(m.Velocities, system.Point(v, at))
		}
	}
	fastest = 0
	for _, velocity := range m.Velocities {
		fastest = max(fastest, r3.Norm2(velocity))
	}
	for i := 0; i < len(m.Velocities) && fastest > 0; i++ {
		m.Velocities[i] = r3.Scale(1/math.Sqrt(fastest), m.Velocities[i])
	}
}

// Motions returns one motion a DOF, those of the whole piece first, and then the
// Special ones. Their drivers together fix the figure: a reference in Thierry's sense.
func (p Mechanism) Motions(ctx context.Context) []Motion {
	if p.Verdict.Loose == nil {
		return nil
	}
	system := p.Equations()
	motions := p.wholeMotions(ctx, system)
	if len(motions) == p.Verdict.DOF() && p.Verdict.Special != diagnose.Moves {
		return motions
	}
	var holds []Driver
	for _, m := range motions {
		holds = append(holds, m.Driver)
	}
	candidates, at, dof := p.candidates(ctx, system), system.Stored, p.Verdict.DOF()
	chosen, first := pick(ctx, system, at, slices.Concat(holds, candidates)), len(holds)
	if len(chosen) != dof {
		// The figure has first-order motions that are no DOF.
		if beside := p.besideSingularPose(ctx, system); beside != nil {
			chosen = pick(ctx, beside, beside.Stored, slices.Concat(holds, p.candidates(ctx, beside)))
			motions, first = append(motions, p.localMotions(ctx, beside, chosen, min(first, len(chosen)))...), len(chosen)
		} else {
			witness, _ := p.Verdict.Witness(ctx)
			chosen = pick(ctx, system, system.Convert(p.Verdict.System, witness), slices.Concat(holds, candidates))
		}
		if p.Verdict.Special == diagnose.Moves {
			// Drivers for the motions that only these very values allow.
			chosen = append(chosen, pick(ctx, Holding(system, chosen), system.Stored, candidates)...)
		}
	}
	return append(motions, p.localMotions(ctx, system, chosen, min(first, len(chosen)))...)
}

// besideSingularPose returns the system stored a little way along a branch with the piece's own rank; nil if there is none.
func (p Mechanism) besideSingularPose(ctx context.Context, system *equations.System) *equations.System {
	if p.Verdict.DOF() == 0 || system.Cols > maxSearchedPoses {
		return nil
	}
	ways := exits(holdingSolver(ctx, system), system.Stored, p.Verdict.Rank)
	if len(ways) == 0 {
		return nil
	}
	return system.Extend(ways[0], func(*equations.Builder) {})
}

func pick(ctx context.Context, system *equations.System, at equations.Pose, candidates []Driver) []Driver {
	bounds := make([]int, len(candidates)+1)
	for i := range bounds {
		bounds[i] = len(system.Row) + i
	}
	var chosen []Driver
	for i, picked := range solve.New(ctx, Holding(system, candidates), nil).Select(at, bounds, 100*solve.Margin(system.Cols)) {
		if picked {
			chosen = append(chosen, candidates[i])
		}
	}
	return chosen
}

// candidates lists what a local motion may hold or change, most natural first.
// Holding coordinates gives the most local motions, but a link is better held by its angle.
func (p Mechanism) candidates(ctx context.Context, system *equations.System) []Driver {
	var variables, radii, coordinates []Driver
	var points []sketch.Ref
	for _, r := range system.Refs {
		switch shape := p.Figure.Shape(r); {
		case shape == sketch.Variable && p.loose(r):
			variables = append(variables, Driver{Variable: r})
		case shape.Round():
			radii = append(radii, dimension(sketch.Radius, r))
		case shape.SizedBy() != 0:
			radii = append(radii, sizes(shape, r)...)
		case shape == sketch.Point && p.loose(r):
			points = append(points, r)
		}
	}
	if p.Verdict.DOF() > maxJointed {
		points = scattered(system, points)
	}
	for _, point := range points {
		for axis := range system.Space {
			coordinates = append(coordinates, coordinate(point, axis))
		}
	}
	return slices.Concat(variables, radii, p.links(ctx, system), coordinates)
}

// sizes lists the dimensions of a curve that has a length of its own, other than a circle.
func sizes(shape sketch.Shape, r sketch.Ref) []Driver {
	if shape == sketch.Ellipse {
		return []Driver{dimension(sketch.MajorRadius, r), dimension(sketch.MinorRadius, r)}
	}
	return []Driver{dimension(shape.SizedBy(), r)}
}

// maxJointed is the most DOF for which links are held by their angles. In a
// longer chain each angle would move half of it; scattered points keep motions local.
const maxJointed = 200

// scattered puts first a set of points of which no two share a row.
func scattered(system *equations.System, points []sketch.Ref) []sketch.Ref {
	byColumn, taken := system.Transposed(), make([]bool, len(system.Row))
	var apart, rest []sketch.Ref
	for _, point := range points {
		col := system.At(point) - equations.Fixed
		rows := byColumn.Index[byColumn.Start[col]:byColumn.Start[int(col)+system.Space]]
		if slices.ContainsFunc(rows, func(row int32) bool { return taken[row] }) {
			rest = append(rest, point)
			continue
		}
		for _, row := range rows {
			taken[row] = true
		}
		apart = append(apart, point)
	}
	return append(apart, rest...)
}

// links lists the angles of lines whose length cannot change. Those with a fixed
// end come first, and of those the shortest, which is the one that can be a crank.
func (p Mechanism) links(ctx context.Context, system *equations.System) []Driver {
	if system.Space == 3 || len(system.Row) == 0 || p.Verdict.DOF() > maxJointed {
		return nil
	}
	s := solve.New(ctx, system, nil)
	s.Evaluate(system.Stored)
	s.Factor()
	v := s.RandomMotion(rand.New(rand.NewPCG(3, 3)))
	var links []equations.Span
	for _, span := range system.Spans {
		along, change := system.Vector(system.Stored, span), system.Vector(v, span)
		if p.Figure.Shape(span.Of) == sketch.Line && r3.Norm(change) > diagnose.Still && math.Abs(r3.Dot(along, change)) < aligned*r3.Norm(along)*r3.Norm(change) {
			links = append(links, span)
		}
	}
	rank := func(span equations.Span) float64 {
		if e := p.Figure.Entity(span.Of); p.loose(e.Start) && p.loose(e.End) {
			return math.Inf(1)
		}
		return math.Round(1e6 * system.Length(system.Stored, span))
	}
	slices.SortStableFunc(links, func(a, b equations.Span) int { return cmp.Compare(rank(a), rank(b)) })
	drivers := make([]Driver, len(links))
	for i, span := range links {
		drivers[i] = heading(span.Of)
	}
	return drivers
}

// localMotions returns, for each hold from first on, the motion that changes it alone.
func (p Mechanism) localMotions(ctx context.Context, system *equations.System, holds []Driver, first int) []Motion {
	// Up to this size, a finite step also finds points that start from a dead point.
	const maxStepped = 300
	s := holdingSolver(ctx, Holding(system, holds))
	n := newNamer(p, system)
	motions := make([]Motion, len(holds)-first)
	v := system.NewPose()
	var stepper *solve.Solver
	if system.Cols <= maxStepped {
		stepper = holdingSolver(ctx, s.System)
		stepper.Factor()
	}
	s.Factor()
	responses, owners := s.Linear.Responses(len(s.Row)), system.Owners()
	for own := len(holds) - 1; own >= first && ctx.Err() == nil; own-- {
		row := len(system.Row) + own
		response := responses.To(row)
		var refs []sketch.Ref
		for _, e := range response {
			v.Unknowns()[e.Index], refs = e.Value, append(refs, owners[e.Index])
		}
		var displaced equations.Pose
		if refs = slices.Compact(slices.Sorted(slices.Values(refs))); stepper != nil {
			displaced, refs = nudge(stepper, row, v, s.Weight[row]), system.Refs
		}
		m := &motions[own-first]
		*m = Motion{Driver: holds[own], Special: own >= p.Verdict.DOF(), mechanisms: []Mechanism{p}, holds: holds, own: own}
		m.record(system, refs, v, displaced)
		n.name(m, v, displaced)
		for _, e := range response {
			v.Unknowns()[e.Index] = 0
		}
	}
	slices.SortStableFunc(motions, func(a, b Motion) int {
		if a.Special || b.Special {
			return 0
		}
		return cmp.Compare(a.holds[a.own].subject(), b.holds[b.own].subject())
	})
	return motions
}

// nudge returns the pose a small step along v, in which one row changes; nil if there is none.
func nudge(s *solve.Solver, row int, v equations.Pose, weight float64) equations.Pose {
	fastest := speed(s.System, v)
	if fastest == 0 {
		return nil
	}
	const step = 1e-3
	x := slices.Clone(s.Stored)
	floats.AddScaled(x, step/fastest, v)
	s.Offset[row] = step / fastest / weight
	defer func() { s.Offset[row] = 0 }()
	if !s.Correct(x, step) {
		return nil
	}
	return x
}
