package plan

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
)

// Method is the way in which a step finds what it places.
type Method string

// The methods.
const (
	Locus    Method = "locus"
	Rule     Method = "rule"
	Assembly Method = "assembly"
	Numeric  Method = "numeric"
	Search   Method = "search"
)

// Account is a plan as people read it.
type Account struct {
	Steps      []Step
	Subfigures []Subfigure // the whole figure first
	Rigid      [][]sketch.Ref
	Held       []string // what nothing fixes, and the plan keeps as drawn
}

// Step is an operation in words, together with those too small to be steps that lead to it.
type Step struct {
	Text      string
	Method    Method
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
	*wording
	Account
	lineages []lineage // by slot
	done     []bool    // by slot
	used     map[sketch.Key]bool
	circled  map[sketch.Ref]bool // the circles that a step has drawn
	contents map[*frame]*contents
	waiting  map[slot][]circleIn // the circles whose centre is placed, by their radius
	radii    map[sketch.Ref]slot
}

type circleIn struct {
	*frame
	circle sketch.Ref
}

// contents is what a frame holds so far, and the part of it that was found rigid by itself.
type contents struct {
	has                        map[sketch.Ref]bool
	entities                   []sketch.Ref
	points, circles, variables []sketch.Ref
}

// Describe puts the plan into words.
func (p *Plan) Describe() Account {
	n := &narrator{wording: p.newWording(p.shown), lineages: make([]lineage, len(p.shown)), done: make([]bool, len(p.shown)),
		used: map[sketch.Key]bool{}, circled: map[sketch.Ref]bool{},
		contents: map[*frame]*contents{}, waiting: map[slot][]circleIn{}, radii: map[sketch.Ref]slot{}}
	for i, goal := range p.goals {
		for _, r := range p.thing(goal).refs {
			n.radii[r] = p.goalSlots[i]
		}
	}
	for i, o := range p.ops {
		if o.check == nil {
			n.narrate(o, i < o.frame.settled)
		}
	}
	for _, what := range p.held {
		n.Held = append(n.Held, what(n.wording))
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
func (n *narrator) inherit(o *op) lineage {
	l := lineage{choices: o.ways}
	for _, t := range o.facts {
		l.keys = append(l.keys, t.keys...)
	}
	for _, s := range o.in {
		from := &n.lineages[s]
		l.keys, l.variables = append(l.keys, from.keys...), merged(l.variables, from.variables)
		l.choices, from.choices = min(1<<20, l.choices*max(1, from.choices)), 1
	}
	l.keys = merged(nil, l.keys)
	return l
}

func (n *narrator) narrate(o *op, rigid bool) {
	l := n.inherit(o)
	step := Step{Method: o.method, Uses: l.keys, Choices: l.choices}
	if o.say != nil {
		step.Subfigure = n.index(o.frame)
		step.Text, l.keys, l.choices = o.say(n.wording), nil, 1
	}
	l.keys = l.keys[max(0, len(l.keys)-mostLoci):] // a long chain of formulas is not repeated at each link
	for _, s := range o.out {
		if target := n.registers[s].object; n.isVariable(target) {
			step.Places, l.variables = append(step.Places, n.thing(target).refs...), merged(l.variables, n.thing(target).refs)
			n.Rigid = append(n.Rigid, l.variables)
		}
	}
	var circles []circleIn
	for _, s := range o.out {
		n.lineages[s], n.done[s] = l, true
		if r := n.registers[s]; n.is(r.object, point) {
			circles = append(circles, n.place(&step, r.frame, r.object, rigid)...)
		}
		circles = append(circles, n.waiting[s]...)
	}
	if rigid {
		c := n.contentsOf(o.frame)
		c.variables = merged(c.variables, l.variables)
	}
	if o.say != nil {
		n.addHelpers(&step, o)
		n.addStep(step)
	}
	for _, c := range circles {
		n.drawCircle(c, rigid)
	}
}

func (n *narrator) addStep(step Step) {
	step.Uses = merged(nil, step.Uses)
	for _, k := range step.Uses {
		n.used[k] = true
	}
	n.Steps = append(n.Steps, step)
}

func (n *narrator) contentsOf(f *frame) *contents {
	if n.contents[f] == nil {
		n.contents[f] = &contents{has: map[sketch.Ref]bool{}}
	}
	return n.contents[f]
}

func (n *narrator) placed(f *frame, refs ...sketch.Ref) bool {
	return !slices.ContainsFunc(n.pointsOf(refs...), func(p object) bool { return !n.done[f.slots[p]] })
}

// settles reports whether a frame now holds all the operands of a constraint that no step has used.
func (n *narrator) settles(f *frame, k sketch.Key) bool {
	c := n.sketch.Constraint(k)
	undrawn := func(r sketch.Ref) bool { return n.sketch.Shape(r) == sketch.Circle && !n.circled[r] }
	return !n.used[k] && (f == n.root || c.Kind != sketch.Fix) && !slices.ContainsFunc(c.On, undrawn) && n.placed(f, c.On...)
}

// place credits a step with a point, the lines and arcs that it completes and the relations
// that it settles. It returns the circles that can now be drawn.
func (n *narrator) place(step *Step, f *frame, p object, rigid bool) (circles []circleIn) {
	c := n.contentsOf(f)
	if rigid {
		c.points = append(c.points, n.thing(p).refs...)
	}
	for _, r := range slices.Concat(n.thing(p).refs, n.incident.curves[p]) {
		switch radius := n.radii[r]; {
		case c.has[r] || !n.placed(f, r):
		case n.sketch.Shape(r) != sketch.Circle:
			c.has[r], c.entities, step.Places = true, append(c.entities, r), append(step.Places, r)
		case n.done[radius]:
			circles = append(circles, circleIn{f, r})
		default:
			n.waiting[radius] = append(n.waiting[radius], circleIn{f, r})
		}
	}
	for _, k := range n.incident.keys[p] {
		if n.settles(f, k) {
			step.Uses = append(step.Uses, k)
		}
	}
	return circles
}

// drawCircle adds the step that draws a circle, the first time that its centre and radius are both known.
func (n *narrator) drawCircle(in circleIn, rigid bool) {
	c, radius := n.contentsOf(in.frame), n.radii[in.circle]
	if c.has[in.circle] {
		return
	}
	if c.has[in.circle], c.entities = true, append(c.entities, in.circle); n.circled[in.circle] {
		return
	}
	if n.circled[in.circle] = true; rigid {
		c.circles = append(c.circles, in.circle)
	}
	center := n.points[n.sketch.Entity(in.circle).Center]
	step := Step{Method: Locus, Subfigure: n.index(in.frame), Places: []sketch.Ref{in.circle}, Choices: 1, Uses: slices.Clone(n.lineages[radius].keys),
		Text: fmt.Sprintf("Draw circle %s about %s, with radius %s", n.id(in.circle), n.thing(center).name, n.size(radius))}
	for _, k := range n.incident.keys[center] {
		if slices.Contains(n.sketch.Constraint(k).On, in.circle) && n.settles(in.frame, k) {
			step.Uses = append(step.Uses, k)
		}
	}
	n.addHelper(&step, curve{at: n.thing(center).drawn, radius: real(n.shown[radius])})
	n.addStep(step)
}

func (n *narrator) addHelpers(step *Step, o *op) {
	for _, c := range o.curves {
		n.addHelper(step, c(n.shown))
	}
	if len(o.out) != 1 {
		return
	}
	t := n.thing(n.registers[o.out[0]].object)
	if t.sort == direction {
		// A direction is shown by one of its rails, through a placed point if there is one.
		placed := slices.IndexFunc(t.lying, func(on *fact) bool { return n.done[o.frame.slots[on.on[0]]] })
		t = n.thing(t.lying[max(0, placed)].on[1])
	}
	if t.sort == rail {
		n.addHelper(step, lineAt(n.thing(t.direction).drawn*t.quarter(), real(t.drawn)))
	}
}

func (n *narrator) addHelper(step *Step, c curve) {
	if c.round() {
		step.Circles = append(step.Circles, Circle{n.outside(c.at), c.radius * n.model.size})
	} else if c.sound() {
		step.Lines = append(step.Lines, Line{n.outside(c.at), r2.Vec{X: real(c.along), Y: imag(c.along)}})
	}
}

// close lists the subfigures and the rigid subsystems, and leaves the last step what no other has used.
func (n *narrator) close() {
	frames := make([]*frame, len(n.ordinal))
	for f, i := range n.ordinal {
		frames[i] = f
	}
	for _, f := range frames {
		c := n.contentsOf(f)
		n.Subfigures = append(n.Subfigures, Subfigure{n.frame(f), merged(nil, c.entities)})
		if len(c.points) >= 3 {
			rigid := merged(c.variables, c.points)
			n.Rigid = append(n.Rigid, rigid, merged(rigid, c.circles))
		}
	}
	var whole []sketch.Ref
	for _, goal := range n.goals {
		whole = append(whole, n.thing(goal).refs...)
	}
	if whole != nil {
		n.Rigid = append(n.Rigid, merged(nil, whole))
	}
	slices.SortFunc(n.Rigid, func(a, b []sketch.Ref) int {
		if len(a) != len(b) {
			return len(a) - len(b)
		}
		return slices.Compare(a, b)
	})
	n.Rigid = slices.CompactFunc(n.Rigid, slices.Equal)
	for k, c := range n.sketch.Constraints() {
		if last := len(n.Steps) - 1; last >= 0 && !n.used[k] && !c.Reference {
			n.Steps[last].Uses = append(n.Steps[last].Uses, k)
		}
	}
}
