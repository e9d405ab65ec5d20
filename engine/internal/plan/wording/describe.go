// Package wording puts a program into words: its steps, subfigures and rigid subsystems.
package wording

import (
	"cmp"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/engine/internal/plan/facts"
	"strut/engine/internal/plan/plane"
	"strut/engine/internal/plan/program"
	"strut/sketch"
)

// Account is a plan as people read it.
type Account struct {
	Steps      []Step
	Subfigures []Subfigure // the whole figure first
	Rigid      [][]sketch.Ref
	Given      []string // the motion parameters that the plan takes at their present values
	Held       []string // what nothing fixes, and the plan keeps as drawn
}

// Step is an operation in words, together with those too small to be steps that lead to it.
type Step struct {
	Text      string
	Method    program.Method
	Subfigure int
	Places    []sketch.Ref
	Uses      []sketch.Key
	Choices   int
	Circles   []Circle
	Lines     []Line
}

// Circle is a helper circle in the sketch's coordinates.
type Circle struct {
	Center r2.Vec
	Radius float64
}

// Line is a helper line in the sketch's coordinates.
type Line struct{ Through, Direction r2.Vec }

// Subfigure is what one reference holds.
type Subfigure struct {
	Name     string
	Entities []sketch.Ref
}

// lineage is what a slot owes to the operations behind it.
type lineage struct {
	keys      []sketch.Key // those of silent operations, which the next step uses
	variables []sketch.Ref
	choices   int // of a silent operation, until a step counts them
}

// narrator follows the program once to write its account.
type narrator struct {
	*Writer
	Account
	lineages []lineage // by slot
	done     []bool    // by slot
	used     map[sketch.Key]bool
	circled  map[sketch.Ref]bool // the circles that a step has drawn
	contents map[*program.Frame]*contents
	waiting  map[program.Slot][]circleIn // the circles whose centre is placed, by their radius
	radii    map[sketch.Ref]program.Slot
}

type circleIn struct {
	*program.Frame
	circle sketch.Ref
}

// contents is what a frame holds so far, and the part of it that was found rigid by itself.
type contents struct {
	has                        map[sketch.Ref]bool
	entities                   []sketch.Ref
	points, circles, variables []sketch.Ref
}

// Describe puts the plan into words.
func Describe(p *program.Program) Account {
	n := &narrator{Writer: NewWriter(p, p.AsDrawn), lineages: make([]lineage, len(p.AsDrawn)), done: make([]bool, len(p.AsDrawn)),
		used: map[sketch.Key]bool{}, circled: map[sketch.Ref]bool{},
		contents: map[*program.Frame]*contents{}, waiting: map[program.Slot][]circleIn{}, radii: map[sketch.Ref]program.Slot{}}
	for i, goal := range p.Goals {
		for _, r := range p.Element(goal).Refs {
			n.radii[r] = p.GoalSlots[i]
		}
	}
	for i, o := range p.Ops {
		if o.Check == nil {
			n.narrate(o, i < o.Frame.Settled)
		}
	}
	for k, c := range p.Sketch.Constraints() {
		if p.IsGiven(k) {
			n.Given = append(n.Given, nameGiven(p.Sketch, c))
		}
	}
	for _, what := range p.Held {
		n.Held = append(n.Held, what(n.Writer))
	}
	n.close()
	return n.Account
}

func merged[T ~int32](a, b []T) []T {
	if len(b) == 0 {
		return a
	}
	all := slices.Concat(a, b)
	slices.Sort(all)
	return slices.Compact(all)
}

// inherit gathers the lineage of an operation.
func (n *narrator) inherit(o *program.Op) lineage {
	l := lineage{choices: o.Ways}
	for _, t := range o.Facts {
		l.keys = append(l.keys, t.Keys...)
	}
	for _, s := range o.In {
		from := &n.lineages[s]
		l.keys, l.variables = append(l.keys, from.keys...), merged(l.variables, from.variables)
		l.choices, from.choices = min(1<<20, l.choices*max(1, from.choices)), 1
	}
	l.keys = merged(nil, l.keys)
	return l
}

func (n *narrator) narrate(o *program.Op, rigid bool) {
	l := n.inherit(o)
	step := Step{Method: o.Method, Uses: l.keys, Choices: l.choices}
	if o.Say != nil {
		step.Subfigure = n.index(o.Frame)
		step.Text, l.keys, l.choices = o.Say(n.Writer), nil, 1
	}
	const mostInherited = 8 // a long chain of formulas is not repeated at each link
	l.keys = l.keys[max(0, len(l.keys)-mostInherited):]
	for _, s := range o.Out {
		if target := n.Registers[s].Object; n.IsVariable(target) {
			step.Places, l.variables = append(step.Places, n.Element(target).Refs...), merged(l.variables, n.Element(target).Refs)
			n.Rigid = append(n.Rigid, l.variables)
		}
	}
	var circles []circleIn
	for _, s := range o.Out {
		n.lineages[s], n.done[s] = l, true
		if r := n.Registers[s]; n.Is(r.Object, facts.Point) {
			circles = append(circles, n.place(&step, r.Frame, r.Object, rigid)...)
		}
		circles = append(circles, n.waiting[s]...)
	}
	if rigid {
		c := n.contentsOf(o.Frame)
		c.variables = merged(c.variables, l.variables)
	}
	if o.Say != nil {
		n.addHelpers(&step, o)
		n.addStep(step)
	}
	for _, c := range circles {
		n.drawCircle(c, rigid)
	}
}

func (n *narrator) addStep(step Step) {
	step.Uses = slices.DeleteFunc(merged(nil, step.Uses), n.IsGiven)
	for _, k := range step.Uses {
		n.used[k] = true
	}
	n.Steps = append(n.Steps, step)
}

func (n *narrator) contentsOf(f *program.Frame) *contents {
	if n.contents[f] == nil {
		n.contents[f] = &contents{has: map[sketch.Ref]bool{}}
	}
	return n.contents[f]
}

func (n *narrator) placed(f *program.Frame, refs ...sketch.Ref) bool {
	return !slices.ContainsFunc(n.PointsOf(refs...), func(p facts.Object) bool { return !n.done[f.Slots[p]] })
}

// settles reports whether a frame now holds all the operands of a constraint that no step has used.
func (n *narrator) settles(f *program.Frame, k sketch.Key) bool {
	c := n.Sketch.Constraint(k)
	undrawn := func(r sketch.Ref) bool { return n.Sketch.Shape(r) == sketch.Circle && !n.circled[r] }
	return !n.used[k] && (f == n.Root || c.Kind != sketch.Fix) && !slices.ContainsFunc(c.On, undrawn) && n.placed(f, c.On...)
}

// place credits a step with a point, the lines and arcs that it completes and the relations
// that it settles. It returns the circles that can now be drawn.
func (n *narrator) place(step *Step, f *program.Frame, p facts.Object, rigid bool) (circles []circleIn) {
	c := n.contentsOf(f)
	if rigid {
		c.points = append(c.points, n.Element(p).Refs...)
	}
	for _, r := range slices.Concat(n.Element(p).Refs, n.Incidence().Curves[p]) {
		switch radius := n.radii[r]; {
		case c.has[r] || !n.placed(f, r):
		case n.Sketch.Shape(r) != sketch.Circle:
			c.has[r], c.entities, step.Places = true, append(c.entities, r), append(step.Places, r)
		case n.done[radius]:
			circles = append(circles, circleIn{f, r})
		default:
			n.waiting[radius] = append(n.waiting[radius], circleIn{f, r})
		}
	}
	for _, k := range n.Incidence().Keys[p] {
		if n.settles(f, k) {
			step.Uses = append(step.Uses, k)
		}
	}
	return circles
}

// drawCircle adds the step that draws a circle, the first time that its centre and radius are both known.
func (n *narrator) drawCircle(in circleIn, rigid bool) {
	c, radius := n.contentsOf(in.Frame), n.radii[in.circle]
	if c.has[in.circle] {
		return
	}
	if c.has[in.circle], c.entities = true, append(c.entities, in.circle); n.circled[in.circle] {
		return
	}
	if n.circled[in.circle] = true; rigid {
		c.circles = append(c.circles, in.circle)
	}
	center := n.Points[n.Sketch.Entity(in.circle).Center]
	step := Step{Method: program.Locus, Subfigure: n.index(in.Frame), Places: []sketch.Ref{in.circle}, Choices: 1, Uses: slices.Clone(n.lineages[radius].keys),
		Text: fmt.Sprintf("Draw circle %s about %s, with radius %s", n.id(in.circle), n.Element(center).Name, n.Size(radius))}
	for _, k := range n.Incidence().Keys[center] {
		if slices.Contains(n.Sketch.Constraint(k).On, in.circle) && n.settles(in.Frame, k) {
			step.Uses = append(step.Uses, k)
		}
	}
	n.addHelper(&step, plane.Curve{At: n.Element(center).Drawn, Radius: real(n.AsDrawn[radius])})
	n.addStep(step)
}

func (n *narrator) addHelpers(step *Step, o *program.Op) {
	for _, c := range o.Curves {
		n.addHelper(step, c(n.AsDrawn))
	}
	if len(o.Out) != 1 {
		return
	}
	t := n.Element(n.Registers[o.Out[0]].Object)
	if t.Sort == facts.Direction {
		// A direction is shown by one of its rails, through a placed point if there is one.
		placed := slices.IndexFunc(t.Lying, func(on *facts.Fact) bool { return n.done[o.Frame.Slots[on.On[0]]] })
		t = n.Element(t.Lying[max(0, placed)].On[1])
	}
	if t.Sort == facts.Rail {
		n.addHelper(step, plane.LineAt(n.Element(t.Direction).Drawn*t.Quarter(), real(t.Drawn)))
	}
}

func (n *narrator) addHelper(step *Step, c plane.Curve) {
	if c.Round() {
		step.Circles = append(step.Circles, Circle{n.Outside(c.At), c.Radius * n.Model.Size})
	} else if c.Sound() {
		step.Lines = append(step.Lines, Line{n.Outside(c.At), r2.Vec{X: real(c.Along), Y: imag(c.Along)}})
	}
}

// close lists the subfigures and the rigid subsystems, and leaves the last step what no other has used.
func (n *narrator) close() {
	frames := make([]*program.Frame, len(n.ordinal))
	for f, i := range n.ordinal {
		frames[i] = f
	}
	for _, f := range frames {
		c := n.contentsOf(f)
		n.Subfigures = append(n.Subfigures, Subfigure{n.Frame(f), merged(nil, c.entities)})
		if len(c.points) >= 3 {
			rigid := merged(c.variables, c.points)
			n.Rigid = append(n.Rigid, rigid, merged(rigid, c.circles))
		}
	}
	var whole []sketch.Ref
	for _, goal := range n.Goals {
		whole = append(whole, n.Element(goal).Refs...)
	}
	if whole != nil {
		n.Rigid = append(n.Rigid, merged(nil, whole))
	}
	slices.SortFunc(n.Rigid, func(a, b []sketch.Ref) int { return cmp.Or(len(a)-len(b), slices.Compare(a, b)) })
	n.Rigid = slices.CompactFunc(n.Rigid, slices.Equal)
	for k, c := range n.Sketch.Constraints() {
		if last := len(n.Steps) - 1; last >= 0 && !n.used[k] && !c.Reference && !n.IsGiven(k) {
			n.Steps[last].Uses = append(n.Steps[last].Uses, k)
		}
	}
}

func nameGiven(s *sketch.Sketch, c sketch.Constraint) string {
	switch {
	case c.Kind.IsDimension():
		return s.Describe(c) + " = " + s.Unit().Format(c.Value.Number, c.Kind.Quantity())
	case c.Kind == sketch.Fix:
		return "position of " + string(s.Entity(c.On[0]).ID)
	case c.Kind == sketch.Equation:
		variable := c.Value.Expr.Names()[0]
		return variable + " = " + sketch.FormatNumber(s.Scalar(s.Ref(sketch.ID(variable))))
	}
	return s.Describe(c)
}
