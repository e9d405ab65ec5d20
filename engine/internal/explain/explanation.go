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

// Explanation is a problem with its sentence and its repairs. Package engine describes the fields of these types.
type Explanation struct {
	incremental.Problem
	Cause     Cause
	Sentence  string
	Note      string
	OverRigid []sketch.Ref
	Repairs   []Repair
	Bearings  []Bearing
	Range     *motion.Range
}

// Bearing is one term of a conflict's compatibility equation.
type Bearing struct {
	Dimension   sketch.Key
	Coefficient float64
	Strength    float64
	Estimate    float64
}

// Action is what a repair does.
type Action string

// The actions.
const (
	Remove        Action = "remove"
	MakeReference Action = "reference"
	Set           Action = "set"
	Replace       Action = "replace"
)

// Repair is one change that ends a problem.
type Repair struct {
	Action     Action
	Constraint sketch.Key
	Value      float64
	With       sketch.Constraint
	Label      string
	Result     *sketch.Sketch
}
