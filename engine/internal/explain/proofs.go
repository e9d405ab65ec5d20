package explain

import (
	"cmp"
	"context"
	"slices"

	"strut/engine/internal/diagnose"
	"strut/engine/internal/effort"
	"strut/engine/internal/incremental"
	"strut/engine/internal/motion"
	"strut/sketch"
)

// The effort that one report may spend on proving repairs. [RepairsOf] has no limit.
const (
	// firstEffort is for the first repair of every problem that blocks, and of the first few redundancies. Only a very large piece exhausts it.
	firstEffort = 4e9
	// choiceEffort is for further repairs of what blocks. It grows with the piece, as one solve does.
	choiceEffort, effortPerUnknown, mostEffort = 4e7, 1e5, 2.5e8
	// harmlessEffort is for the other repairs of redundancies, which nobody may ever look at. Beside a conflict each gets one at most.
	harmlessEffort = 3e7
)

// proveRepairs fills in the repairs of each explanation. The problems take turns, so that each has one before any has many.
func proveRepairs(ctx context.Context, r *incremental.Report, explanations []Explanation) {
	const few = 3
	var all, blocking, harmless []*prover
	largest, released := 0, releases{}
	for i := range explanations {
		e := &explanations[i]
		p := newProver(r, e.Problem, released, func() []proposal { return shortlist(r, e) })
		if all, largest = append(all, p), max(largest, p.piece.Cols); e.Kind.Blocks() {
			blocking = append(blocking, p)
		} else {
			harmless = append(harmless, p)
		}
	}
	takeTurns(ctx, firstEffort, all[:min(len(all), max(len(blocking), few))], (*prover).lacksOne)
	takeTurns(ctx, int64(min(choiceEffort+effortPerUnknown*float64(largest), mostEffort)), blocking, func(*prover) bool { return true })
	takeTurns(ctx, harmlessEffort, harmless, func(p *prover) bool { return blocking == nil || p.lacksOne() })
	for i, p := range all {
		explanations[i].Repairs = p.best()
	}
}

// shortlist is the best proposals. Removing the culprit of a conflict is always among them.
func shortlist(r *incremental.Report, e *Explanation) []proposal {
	proposals := proposals(r, e)
	proposals = proposals[:min(len(proposals), 4*maxRepairs)]
	removes := func(p proposal) bool { return p.Action == Remove && p.Constraint == e.Culprit }
	if e.Kind.Blocks() && e.Culprit != 0 && !slices.ContainsFunc(proposals, removes) {
		proposals = append(proposals, proposal{Repair: Repair{Action: Remove, Constraint: e.Culprit}})
	}
	return proposals
}

func takeTurns(ctx context.Context, limit int64, provers []*prover, wanted func(*prover) bool) {
	ctx, stop := effort.Limit(ctx, limit)
	defer stop()
	for provers = slices.Clone(provers); len(provers) > 0; {
		provers = slices.DeleteFunc(provers, func(p *prover) bool { return !wanted(p) || !p.step(ctx) })
	}
}

// prover solves the proposals for one problem in turn, and keeps those that end it.
type prover struct {
	report    *incremental.Report
	piece     *incremental.Piece
	problem   incremental.Problem
	propose   func() []proposal // called at the first step: most of ten thousand redundancies never get one
	proposals []proposal        // still to try
	released  releases
	// Each list is offered only if those before it are empty. A loosening repair adds freedom where
	// another might not; an uncovering one ends this conflict, and shows another that lay behind it.
	repairs, loosening, uncovering []proven
}

// releases holds the trial of each dimension as a reference. Conflicts that share a member share its trial.
type releases map[sketch.Key]*incremental.Report

type proven struct {
	Repair
	waiting int // constraints that are unmet after it
}

func newProver(r *incremental.Report, problem incremental.Problem, released releases, propose func() []proposal) *prover {
	return &prover{report: r, piece: r.PieceFor(problem), problem: problem, released: released, propose: propose}
}

func (p *prover) lacksOne() bool { return len(p.repairs)+len(p.loosening) == 0 }

// step tries the next proposal, and reports whether it could.
func (p *prover) step(ctx context.Context) bool {
	if p.propose != nil && ctx.Err() == nil {
		p.proposals, p.propose = p.propose(), nil
	}
	if len(p.proposals) == 0 || len(p.repairs) == maxRepairs || ctx.Err() != nil {
		return false
	}
	r, next := p.report, p.proposals[0]
	if len(p.repairs) > 0 && p.problem.Kind == incremental.Conflicting && p.piece.StillOpposed(ctx, p.problem.Culprit, next.Constraint) {
		p.proposals = p.proposals[1:]
		return true
	}
	var after *incremental.Report
	if next.Action != MakeReference && (next.Action != Set || next.valued) {
		after = p.try(ctx, r, next.Repair)
	} else if released := p.release(ctx, next.Constraint); next.Action == MakeReference {
		after = released
	} else if released != nil && released.Waiting < r.Waiting && meets(released, p.problem) {
		next.Value = motion.Tidy(released.Figure.Measure(r.Figure.Constraint(next.Constraint)))
		after = p.try(ctx, released, next.Repair)
	}
	if ctx.Err() != nil {
		return false
	}
	if p.proposals = p.proposals[1:]; after == nil {
		return true
	}
	next.Label, next.Result = next.label(r.Figure), after.Figure
	// A new value leaves the set standing, so it counts only if it ends this very conflict.
	if !ends(r, p.problem, after) || next.Action == Set && !meets(after, p.problem) {
		if p.problem.Kind.Blocks() && next.Constraint == p.problem.Culprit && (next.Action == Remove || next.Action == MakeReference) {
			p.uncovering = append(p.uncovering, proven{next.Repair, after.Waiting})
		}
	} else if after.DOF == r.DOF || next.Action != Replace && !slices.ContainsFunc(p.problem.Constraints, p.piece.CanRemove) {
		p.repairs = append(p.repairs, proven{next.Repair, after.Waiting})
	} else if next.Action != Replace && p.problem.Kind.Blocks() {
		p.loosening = append(p.loosening, proven{next.Repair, after.Waiting})
	}
	return true
}

func (p *prover) release(ctx context.Context, k sketch.Key) *incremental.Report {
	if p.released[k] == nil {
		p.released[k] = p.try(ctx, p.report, Repair{Action: MakeReference, Constraint: k})
	}
	return p.released[k]
}

// try solves a repair; nil if it cannot be made. Of the constraints that wait, it
// tries again only those which the changed one held back, and that one itself.
func (p *prover) try(ctx context.Context, from *incremental.Report, repair Repair) *incremental.Report {
	changed := repair.Constraint
	hope := func(k sketch.Key) bool {
		return k == changed || !p.piece.Waits(changed) && slices.ContainsFunc(p.piece.Problems, func(other diagnose.Problem) bool {
			return slices.Contains(other.Keys, k) && slices.Contains(other.Keys, changed)
		})
	}
	after, _ := from.Tried(ctx, p.piece.GivenUp(changed, hope), repair.apply)
	return after
}

// best returns the repairs to offer. One that ends other conflicts too comes first.
func (p *prover) best() (repairs []Repair) {
	found := p.repairs
	if found == nil {
		found = p.loosening[:min(len(p.loosening), maxRepairs)]
	}
	if len(found) == 0 {
		found = p.uncovering
	}
	slices.SortStableFunc(found, func(a, b proven) int { return cmp.Compare(a.waiting, b.waiting) })
	for _, repair := range found {
		repairs = append(repairs, repair.Repair)
	}
	return repairs
}

// meets reports whether no member of another report's problem waits in this one.
func meets(r *incremental.Report, problem incremental.Problem) bool {
	return !slices.ContainsFunc(problem.Constraints, func(k sketch.Key) bool {
		p := r.PieceWith(k)
		return p != nil && p.Waits(k)
	})
}

// ends reports whether a changed sketch is rid of the problem, and no worse otherwise.
func ends(r *incremental.Report, problem incremental.Problem, after *incremental.Report) bool {
	if problem.Kind.Blocks() {
		return after.Waiting < r.Waiting
	}
	return after.Waiting <= r.Waiting && after.Excess < r.Excess && (after.Special == diagnose.Ordinary || after.Special == r.Special || !r.Solved())
}
