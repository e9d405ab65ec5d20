package explain

import (
	"strut/engine/internal/incremental"
	"strut/engine/internal/motion"
	"strut/sketch"
)

// Cause says which test first sees a dependency.
type Cause string

// The causes.
const (
	Count    Cause = "count"    // too many constraints on those objects
	Identity Cause = "identity" // the equations are dependent everywhere
	Theorem  Cause = "theorem"  // they are dependent only where the relations hold
)

// Explanation is a problem with its sentence and its repairs.
type Explanation struct {
	incremental.Problem
	Cause    Cause  // empty for an unsolvable problem, whose constraints are independent
	Sentence string // "These 3 angles add up to 170°, not 180°"
	// Note adds the cause in plain words, and says so when counting passes and the witness does not.
	Note string
	// OverRigid is a smallest set of entities with too many constraints, if Cause is Count.
	OverRigid []sketch.Ref
	// Repairs are proven by solving, best first; five at most. See also [RepairsOf].
	Repairs []Repair
	// Bearings says how strongly each dimension bears on a conflict, strongest first.
	Bearings []Bearing
	// Range holds the values of an unsolvable problem's culprit that would work; nil if it has no value.
	Range *motion.Range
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

// Action is what a repair does.
type Action string

// The actions.
const (
	Remove        Action = "remove"
	MakeReference Action = "reference"
	Set           Action = "set"
	Replace       Action = "replace" // by a weaker constraint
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
