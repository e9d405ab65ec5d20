// Package engine solves sketches, diagnoses them, and moves what is still free.
//
// [Check] gives the verdict on one snapshot, and [Report.Recheck] does so quickly for
// the next. [Report.Explain] then adds sentences, repairs and motions.
// A [Worker] does both in the background. Reports and details are immutable and
// safe to share; a [Drag] or [Player] serves one goroutine at a time.
// No function panics: a fault inside the engine is returned as an error.
package engine

import (
	"time"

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

// Report is the verdict on one snapshot.
type Report struct {
	Input   *sketch.Sketch // the snapshot that was checked
	Figure  *sketch.Sketch // the same with solved positions; Input itself if nothing moved
	Status  Status
	DOF     int
	Excess  int
	Special Special
	// Problems has those that block first.
	Problems []Problem
	Elapsed  time.Duration

	verdicts
}
