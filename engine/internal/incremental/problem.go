package incremental

import (
	"cmp"
	"slices"

	"strut/engine/internal/diagnose"
	"strut/sketch"
)

// ProblemKind classifies a [Problem].
type ProblemKind string

// The kinds of problem.
const (
	Conflicting ProblemKind = "conflict"
	Redundant   ProblemKind = "redundant"
	Partial     ProblemKind = "partial" // dependent, but nothing in it is removable
	Unreachable ProblemKind = "unsolvable"
)

// Blocks reports whether a problem of this kind leaves a constraint unmet.
func (k ProblemKind) Blocks() bool { return k == Conflicting || k == Unreachable }

// Problem is a minimal set of constraints that repeat or contradict each other.
type Problem struct {
	Kind        ProblemKind
	Constraints []sketch.Key // oldest first
	// Culprit is the member that is left out of the solve: unmet if the problem blocks.
	Culprit sketch.Key

	slot  slot
	index int
}

// Role is the worst part that a constraint plays in any problem.
type Role uint8

// The roles, from harmless to worst.
const (
	Sound    Role = iota
	Repeated      // in a redundancy
	Opposed       // in a conflict or an unsolvable block, and met
	Unmet         // waiting until its problem is repaired
)

func (r *Report) listProblems() {
	for _, p := range r.withProblems {
		for i := range p.Problems {
			r.Problems = append(r.Problems, p.publish(i))
		}
	}
	order := map[ProblemKind]int{Unreachable: 1, Redundant: 2, Partial: 3}
	slices.SortStableFunc(r.Problems, func(a, b Problem) int {
		return cmp.Or(cmp.Compare(order[a.Kind], order[b.Kind]), cmp.Compare(a.Culprit, b.Culprit),
			slices.Compare(a.Constraints, b.Constraints), cmp.Compare(a.slot, b.slot))
	})
}

func (p *Piece) publish(i int) Problem {
	found := p.Problems[i]
	problem := Problem{Kind: Conflicting, Constraints: found.Keys, Culprit: found.Culprit, slot: p.slot, index: i}
	switch {
	case found.Kind == diagnose.Unreachable:
		problem.Kind = Unreachable
	case found.Kind == diagnose.Redundant && p.CanRemove(found.Culprit):
		problem.Kind = Redundant
	case found.Kind == diagnose.Redundant:
		problem.Kind = Partial
	}
	return problem
}

// Owns reports whether a problem is one of this report.
func (r *Report) Owns(problem Problem) bool {
	p := r.pieces.Get(int(problem.slot))
	return p != nil && problem.index < len(p.Problems) && slices.Equal(p.Problems[problem.index].Keys, problem.Constraints)
}

// PieceFor returns the piece that has one of the report's problems.
func (r *Report) PieceFor(problem Problem) *Piece { return r.pieces.Get(int(problem.slot)) }

// Diagnosis returns one of the report's problems as its piece found it.
func (r *Report) Diagnosis(problem Problem) diagnose.Problem {
	return r.PieceFor(problem).Problems[problem.index]
}

// Solved reports whether no problem blocks.
func (r *Report) Solved() bool { return len(r.Problems) == 0 || !r.Problems[0].Kind.Blocks() }
