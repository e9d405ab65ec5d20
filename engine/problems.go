package engine

import (
	"strut/engine/internal/explain"
	"strut/engine/internal/incremental"
	"strut/sketch"
)

// Status is the verdict on a sketch.
type Status string

// The verdicts.
const (
	Solved     Status = "solved"     // redundancy included
	Conflict   Status = "conflict"   // dependent constraints disagree, or only a collapsed figure meets them
	Unsolvable Status = "unsolvable" // independent constraints that no figure meets
)

// Special says whether the rank is lower at the sketch's own values than at generic ones.
type Special string

// The kinds of special position.
const (
	Ordinary Special = "none"
	Shaky    Special = "shaky" // it gives to first order only
	Moves    Special = "moves" // these very values let it move
)

// ProblemKind classifies a [Problem].
type ProblemKind string

// The kinds of problem.
const (
	Conflicting = ProblemKind(incremental.Conflicting)
	Redundant   = ProblemKind(incremental.Redundant)
	Partial     = ProblemKind(incremental.Partial) // dependent, but nothing in it is removable
	Unreachable = ProblemKind(incremental.Unreachable)
)

// Blocks reports whether a problem of this kind leaves a constraint unmet.
func (k ProblemKind) Blocks() bool { return incremental.ProblemKind(k).Blocks() }

// Problem is a minimal set of constraints that repeat or contradict each other.
type Problem struct {
	Kind        ProblemKind
	Constraints []sketch.Key // oldest first
	// Culprit is the member that is left out of the solve: unmet if the problem blocks.
	Culprit sketch.Key

	found incremental.Problem
}

// Role is the worst part that a constraint plays in any problem.
type Role uint8

// The roles, from harmless to worst.
const (
	Sound    = Role(incremental.Sound)
	Repeated = Role(incremental.Repeated) // in a redundancy
	Opposed  = Role(incremental.Opposed)  // in a conflict or an unsolvable block, and met
	Unmet    = Role(incremental.Unmet)    // waiting until its problem is repaired
)

// Cause says which test first sees a dependency.
type Cause string

// The causes.
const (
	Count    = Cause(explain.Count)    // too many constraints on those objects
	Identity = Cause(explain.Identity) // the equations are dependent everywhere
	Theorem  = Cause(explain.Theorem)  // they are dependent only where the relations hold
)

// Explanation is a problem with its sentence and its repairs.
type Explanation struct {
	Problem
	Cause    Cause  // empty for an unsolvable problem, whose constraints are independent
	Sentence string // "These 3 angles add up to 170°, not 180°"
	// Note adds the cause in plain words, and says so when counting passes and the witness does not.
	Note string
	// OverRigid is a smallest set of entities with too many constraints, if Cause is Count.
	OverRigid []sketch.Ref
	// Repairs are proven by solving, best first; five at most. See also Report.RepairsOf.
	Repairs []Repair
	// Bearings says how strongly each dimension bears on a conflict, strongest first.
	Bearings []Bearing
	// Range holds the values of an unsolvable problem's culprit that would work; nil if it has no value.
	Range *Range
}

// Bearing is one term of a conflict's compatibility equation.
type Bearing struct {
	Dimension sketch.Key
	// Coefficient is the change of the gap for a unit change of the dimension, up to a common factor.
	Coefficient float64
	// Strength compares the dimension with the strongest one: from 0 to 1.
	Strength float64
	// Estimate is the value that alone would close the gap, to first order.
	Estimate float64
}

// Range is an interval of values. An end may be infinite.
type Range struct{ Min, Max float64 }

// Action is what a repair does.
type Action string

// The actions.
const (
	Remove        = Action(explain.Remove)
	MakeReference = Action(explain.MakeReference)
	Set           = Action(explain.Set)
	Replace       = Action(explain.Replace) // by a weaker constraint
)

// Repair is one change that ends a problem.
type Repair struct {
	Action     Action
	Constraint sketch.Key
	Value      float64           // for Set
	With       sketch.Constraint // for Replace
	Label      string            // "Set AC to 30 mm"
	// Result is the repaired and solved sketch: the ghost to preview and the snapshot to adopt.
	Result *sketch.Sketch
}

// These types are not aliases of the internal ones, which would put their methods in the API, and which apidiff takes for a break.

func publishProblem(p incremental.Problem) Problem {
	return Problem{ProblemKind(p.Kind), p.Constraints, p.Culprit, p}
}

func (p Problem) internal() incremental.Problem {
	p.found.Kind, p.found.Constraints, p.found.Culprit = incremental.ProblemKind(p.Kind), p.Constraints, p.Culprit
	return p.found
}

func publishRepair(r explain.Repair) Repair {
	return Repair{Action(r.Action), r.Constraint, r.Value, r.With, r.Label, r.Result}
}

func publishExplanation(e explain.Explanation) Explanation {
	bearings := each(e.Bearings, func(b explain.Bearing) Bearing { return Bearing(b) })
	return Explanation{publishProblem(e.Problem), Cause(e.Cause), e.Sentence, e.Note, e.OverRigid, each(e.Repairs, publishRepair), bearings, (*Range)(e.Range)}
}

func each[From, To any](items []From, convert func(From) To) (converted []To) {
	for _, item := range items {
		converted = append(converted, convert(item))
	}
	return converted
}
