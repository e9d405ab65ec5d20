package engine

import (
	"strut/engine/internal/explain"
	"strut/engine/internal/incremental"
	"strut/engine/internal/motion"
)

// Status is the verdict on a sketch.
type Status = incremental.Status

// The verdicts.
const (
	Solved     = incremental.Solved     // redundancy included
	Conflict   = incremental.Conflict   // dependent constraints disagree, or only a collapsed figure meets them
	Unsolvable = incremental.Unsolvable // independent constraints that no figure meets
)

// Special says whether the rank is lower at the sketch's own values than at generic ones.
type Special = incremental.Special

// The kinds of special position.
const (
	Ordinary = incremental.Ordinary
	Shaky    = incremental.Shaky // it gives to first order only
	Moves    = incremental.Moves // these very values let it move
)

// ProblemKind classifies a [Problem].
// Its method Blocks reports whether a problem of this kind leaves a constraint unmet.
type ProblemKind = incremental.ProblemKind

// The kinds of problem.
const (
	Conflicting = incremental.Conflicting
	Redundant   = incremental.Redundant
	Partial     = incremental.Partial // dependent, but nothing in it is removable
	Unreachable = incremental.Unreachable
)

// Problem is a minimal set of constraints that repeat or contradict each other.
//
//   - Kind is its [ProblemKind].
//   - Constraints are its members, oldest first.
//   - Culprit is the member that is left out of the solve: unmet if the problem blocks.
type Problem = incremental.Problem

// Role is the worst part that a constraint plays in any problem.
type Role = incremental.Role

// The roles, from harmless to worst.
const (
	Sound    = incremental.Sound
	Repeated = incremental.Repeated // in a redundancy
	Opposed  = incremental.Opposed  // in a conflict or an unsolvable block, and met
	Unmet    = incremental.Unmet    // waiting until its problem is repaired
)

// Cause says which test first sees a dependency.
type Cause = explain.Cause

// The causes.
const (
	Count    = explain.Count    // too many constraints on those objects
	Identity = explain.Identity // the equations are dependent everywhere
	Theorem  = explain.Theorem  // they are dependent only where the relations hold
)

// Explanation is a problem with its sentence and its repairs.
// It embeds the [Problem].
//
//   - Cause is empty for an unsolvable problem, whose constraints are independent.
//   - Sentence reads "These 3 angles add up to 170°, not 180°".
//   - Note adds the cause in plain words, and says so when counting passes and the witness does not.
//   - OverRigid is a smallest set of entities with too many constraints, if Cause is Count.
//   - Repairs are proven by solving, best first; five at most. See also [Report.RepairsOf].
//   - Bearings says how strongly each dimension bears on a conflict, strongest first.
//   - Range holds the values of an unsolvable problem's culprit that would work; nil if it has no value.
type Explanation = explain.Explanation

// Bearing is one term of a conflict's compatibility equation.
//
//   - Dimension is its key.
//   - Coefficient is the change of the gap for a unit change of the dimension, up to a common factor.
//   - Strength compares the dimension with the strongest one: from 0 to 1.
//   - Estimate is the value that alone would close the gap, to first order.
type Bearing = explain.Bearing

// Range is an interval of values, from Min to Max. An end may be infinite.
type Range = motion.Range

// Action is what a repair does.
type Action = explain.Action

// The actions.
const (
	Remove        = explain.Remove
	MakeReference = explain.MakeReference
	Set           = explain.Set
	Replace       = explain.Replace // by a weaker constraint
)

// Repair is one change that ends a problem.
//
//   - Action is what it does, and Constraint the key that it acts on.
//   - Value is the new value for Set, and With the new constraint for Replace.
//   - Label reads "Set AC to 30 mm".
//   - Result is the repaired and solved sketch: the ghost to preview and the snapshot to adopt.
type Repair = explain.Repair
