package engine

import (
	"context"
	"errors"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/engine/internal/explain"
	"strut/engine/internal/plan"
	"strut/engine/internal/plan/facts"
	"strut/engine/internal/plan/run"
	"strut/engine/internal/plan/wording"
	"strut/sketch"
	"strut/sketch/geom"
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
	// RigidSubsystems are the sets of points, circles and unknown variables that the plan
	// found determined by themselves and Given, up to a displacement: smallest first, the whole last.
	RigidSubsystems [][]sketch.Ref

	tree   *run.Tree
	locked *sketch.Sketch // Figure, with a constraint for each of Given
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
func (r *Report) Plan(ctx context.Context) (p *Plan, err error) {
	defer guard(ctx, &err)
	if r.Figure.Space() != 2 {
		return nil, ErrPlanInSpace
	} else if r.Status != Solved {
		return nil, &BlockedError{r.Problems[0], explain.Obstacle(ctx, &r.checked)}
	}
	p = &Plan{Figure: r.Figure, locked: r.lockMotions(ctx)}
	if p.tree, err = p.derive(ctx, 0); err != nil {
		return nil, err
	}
	p.describe()
	return p, nil
}

// lockMotions returns the figure with its motion parameters as constraints. Those that
// only place a floating figure are left out, since a plan is made up to displacement.
func (r *Report) lockMotions(ctx context.Context) *sketch.Sketch {
	const displacements = 3
	floats := facts.Floats(r.Figure) && turns(r.Figure)
	if r.DOF == 0 || floats && r.DOF == displacements {
		return r.Figure
	}
	motions, _ := r.findMotions(ctx)
	motions = slices.DeleteFunc(motions, func(m Motion) bool { return m.Special })
	d, placing := r.Figure.Edit(), []sketch.Key(nil)
	for _, m := range motions {
		c, _ := m.found.Driver.Lock(r.Figure)
		if k := d.Constrain(c); facts.Grounded(c) {
			placing = append(placing, k)
		}
	}
	if floats && len(placing) == displacements {
		d.Unconstrain(placing...)
	}
	if locked, err := d.Done(); err == nil {
		return locked
	}
	return r.Figure // the planner then holds what is free by itself
}

// turns reports whether a rotation can move the figure about each of its points: whether it has two places.
func turns(s *sketch.Sketch) bool {
	var first sketch.Ref
	near := geom.Coincidence * s.Size()
	for r, e := range s.Entities() {
		if e.Shape == sketch.Point && first == 0 {
			first = r
		} else if e.Shape == sketch.Point && r2.Norm(r2.Sub(s.At(r), s.At(first))) > near {
			return true
		}
	}
	return false
}

func (p *Plan) derive(ctx context.Context, avoid sketch.Ref) (*run.Tree, error) {
	return plan.Derive(ctx, p.locked, facts.Options{FirstGiven: sketch.Key(p.Figure.KeyLimit()), Avoid: avoid})
}

func (p *Plan) describe() {
	account := wording.Describe(p.tree.Program)
	p.Given, p.RigidSubsystems = append(account.Given, account.Held...), account.Rigid
	for _, s := range account.Subfigures {
		p.Subfigures = append(p.Subfigures, Subfigure(s))
	}
	for _, s := range account.Steps {
		step := Step{Text: s.Text, Method: Method(s.Method), Subfigure: s.Subfigure, Places: s.Places, Uses: s.Uses, Choices: s.Choices}
		for _, c := range s.Circles {
			step.Circles = append(step.Circles, HelperCircle(c))
		}
		for _, l := range s.Lines {
			step.Lines = append(step.Lines, HelperLine(l))
		}
		p.Steps = append(p.Steps, step)
	}
}

// Exact reports whether every step is a formula, so that the plan has no numeric step.
func (p *Plan) Exact() bool {
	return !slices.ContainsFunc(p.Steps, func(s Step) bool { return !s.Method.Exact() })
}
