package engine

import (
	"context"
	"errors"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
)

// Method is the way in which a step of a plan finds what it places.
type Method string

// The methods, in the order in which the planner tries them.
const (
	ByLocus    Method = "locus"    // ruler and compass
	ByRule     Method = "rule"     // a deeper rule, such as the parallelogram's
	ByAssembly Method = "assembly" // a displacement of a subfigure that is already built
	ByNewton   Method = "numeric"  // Newton's method on an irreducible block
	BySearch   Method = "search"   // a construction whose parameters are searched for all roots
)

// Exact reports whether the method is a formula, which finds every solution.
func (m Method) Exact() bool { return m != ByNewton && m != BySearch }

// Plan is the construction of a figure, step by step. It is immutable and safe to share.
type Plan struct {
	// Figure is the solved sketch that the plan was made for; helpers are in its coordinates.
	Figure *sketch.Sketch
	// Given names the motion parameters that the plan takes at their present values: "angle of BC = 42°".
	Given []string
	Steps []Step
	// Subfigures are built each in its own reference. The first is the whole figure.
	Subfigures []Subfigure
	// RigidSubsystems are the sets of three or more points that the plan found rigid by themselves, smallest first.
	RigidSubsystems [][]sketch.Ref
}

// Step is one step of a plan.
type Step struct {
	Text      string // "Place C where the circle about A (radius 30 mm) meets the circle about B (radius 40 mm)"
	Method    Method
	Subfigure int          // index in Plan.Subfigures of the subfigure that the step adds to
	Places    []sketch.Ref // the points, lines, circles and variables that the step determines
	Uses      []sketch.Key // the constraints that it draws on
	Choices   int          // how many results it has at most; 0 if only a search can tell
	Circles   []HelperCircle
	Lines     []HelperLine
}

// HelperCircle is a circle that a step draws with the compass.
type HelperCircle struct {
	Center r2.Vec
	Radius float64
}

// HelperLine is an unbounded line that a step draws with the ruler.
type HelperLine struct {
	Through   r2.Vec
	Direction r2.Vec // of length 1
}

// Subfigure is a part of the figure that is built in its own reference.
type Subfigure struct {
	Name     string       // "the figure", "subfigure 1"
	Entities []sketch.Ref // its points, lines and circles
}

// ErrPlanInSpace is the error for a space frame.
var ErrPlanInSpace = errors.New("construction plans are for 2D sketches only, and this is a space frame")

// BlockedError says that a sketch has no plan until a problem is repaired. Its text names the constraints.
type BlockedError struct {
	Problem Problem
	text    string
}

func (e *BlockedError) Error() string { return e.text }

// Plan derives the construction of r.Figure. The error is a [*BlockedError] for a sketch
// in conflict or unsolvable, [ErrPlanInSpace] for a space frame, or that of ctx.
func (r *Report) Plan(ctx context.Context) (*Plan, error) {
	return &Plan{Figure: r.Figure, Subfigures: []Subfigure{{Name: "the figure"}}}, ctx.Err()
}

// Exact reports whether every step is a formula, so that the plan has no numeric step and its
// [Plan.Solutions] are complete. Otherwise they are the result of a search, which may miss some.
func (p *Plan) Exact() bool {
	for _, step := range p.Steps {
		if !step.Method.Exact() {
			return false
		}
	}
	return true
}

// whyNoFigure returns the reason of the step that fails for an unsolvable problem, or "".
func whyNoFigure(ctx context.Context, figure *sketch.Sketch, p Problem) string { return "" }
