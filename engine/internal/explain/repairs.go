package explain

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"strut/engine/internal/incremental"
	"strut/engine/internal/motion"
	"strut/engine/internal/solve"
	"strut/sketch"
)

const maxRepairs = 5

// proposal is a repair that is not proven yet. A Set without a value takes what the dimension measures when released.
type proposal struct {
	Repair
	valued bool
}

// proposals ranks the repairs to try: the culprit, then dimensions by how little they must give, then relations, newest first.
func proposals(r *incremental.Report, e *Explanation) []proposal {
	p, s := r.PieceFor(e.Problem), r.Figure
	give := map[sketch.Key]float64{}
	for _, b := range e.Bearings {
		value := s.Target(s.Constraint(b.Dimension))
		give[b.Dimension] = math.Abs(b.Estimate-value) / max(math.Abs(value), math.Abs(b.Estimate), solve.Tiny)
	}
	rank := func(k sketch.Key) float64 {
		switch change, bears := give[k]; {
		case k == e.Culprit:
			return -1
		case bears:
			return math.Round(change * 1e6)
		case s.Constraint(k).Kind.IsDimension():
			return 3e6
		case p.CanRemove(k):
			return 4e6
		}
		return 5e6
	}
	members := slices.Clone(e.Constraints)
	slices.SortFunc(members, func(a, b sketch.Key) int { return cmp.Or(cmp.Compare(rank(a), rank(b)), cmp.Compare(b, a)) })
	var first, second []proposal
	for _, k := range members[:min(len(members), 4*maxRepairs)] {
		if give[k] > 0.3 && k != e.Culprit && p.Cols > solve.Large {
			continue // it would have to give too much to be worth a long solve
		}
		own := proposalsFor(r, e, k)
		if k == e.Culprit || e.Kind == incremental.Partial {
			first = append(first, own...)
		} else if len(own) > 0 {
			first, second = append(first, own[0]), append(second, own[1:]...)
		}
	}
	if e.Kind == incremental.Partial {
		// Removal loosens the sketch here, so every swap comes before it.
		slices.SortStableFunc(first, func(a, b proposal) int { return cmp.Compare(b.Action, a.Action) })
	}
	return append(first, second...)
}

func proposalsFor(r *incremental.Report, e *Explanation, k sketch.Key) []proposal {
	var all []proposal
	add := func(action Action, with sketch.Constraint) {
		all = append(all, proposal{Repair: Repair{Action: action, Constraint: k, With: with}})
	}
	c := r.Figure.Constraint(k)
	if c.External() {
		return nil
	} else if c.Kind.IsDimension() {
		if e.Range != nil && k == e.Culprit && e.Range.Min < e.Range.Max {
			all = append(all, proposal{Repair{Action: Set, Constraint: k, Value: justInside(*e.Range, r.Figure.Target(c))}, true})
		}
		if e.Kind.Blocks() {
			add(Set, sketch.Constraint{})
		}
		add(MakeReference, sketch.Constraint{})
	}
	if p := r.PieceFor(e.Problem); !p.CanRemove(k) && e.Kind != incremental.Unreachable {
		for _, weaker := range r.Figure.Weaker(c) {
			add(Replace, weaker)
		}
		if slices.ContainsFunc(e.Constraints, func(other sketch.Key) bool { return p.CanRemove(other) && !r.Figure.Constraint(other).External() }) && r.Diagnosis(e.Problem).Rows != nil {
			return all
		}
	}
	add(Remove, sketch.Constraint{})
	return all
}

// justInside returns a round value a little within the end nearest to value. At the end itself the figure is flat.
func justInside(limits motion.Range, value float64) float64 {
	end, inward := limits.Max, -1.0
	if math.Abs(value-limits.Min) < math.Abs(value-limits.Max) {
		end, inward = limits.Min, 1
	}
	size := min(math.Abs(end), limits.Max-limits.Min)
	if size == 0 {
		size = min(math.Abs(value), limits.Max-limits.Min)
	}
	step := math.Pow(10, math.Floor(math.Log10(size))-1)
	return motion.Tidy(inward * step * math.Ceil(inward*end/step+0.01))
}

func (repair Repair) apply(d *sketch.Draft) {
	switch c := d.Constraint(repair.Constraint); repair.Action {
	case Remove:
		d.Unconstrain(repair.Constraint)
	case MakeReference:
		c.Reference = true
		d.SetConstraint(repair.Constraint, c)
	case Set:
		d.SetValue(c.ID, sketch.Number(repair.Value))
	case Replace:
		d.SetConstraint(repair.Constraint, repair.With)
	}
}

func (repair Repair) label(s *sketch.Sketch) string {
	switch name := call(s, repair.Constraint); repair.Action {
	case Remove:
		if c := s.Constraint(repair.Constraint); name != string(c.ID) {
			name = s.Describe(c) // "Remove AB" would read as removing the line
		}
		return "Remove " + name
	case MakeReference:
		return "Make " + name + " a reference"
	case Set:
		return "Set " + name + " to " + amount(s, repair.Constraint, repair.Value)
	default:
		return "Replace " + name + " by " + s.Describe(repair.With)
	}
}

var errOtherReport = errors.New("this problem belongs to another report")

// RepairsOf returns the proven repairs that act on one chosen member of a problem.
func RepairsOf(ctx context.Context, r *incremental.Report, problem incremental.Problem, member sketch.Key) ([]Repair, error) {
	if !r.Owns(problem) {
		return nil, errOtherReport
	}
	if !slices.Contains(problem.Constraints, member) {
		return nil, fmt.Errorf("%q is not part of this problem", r.Figure.Constraint(member).ID)
	}
	e := Explanation{Problem: problem}
	measureProblem(ctx, r, &e)
	p := newProver(r, problem, releases{}, func() []proposal { return proposalsFor(r, &e, member) })
	for p.step(ctx) {
	}
	return p.best(), nil
}
