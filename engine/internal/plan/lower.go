package plan

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/engine/internal/structure"
	"strut/sketch"
	"strut/sketch/expr"
)

// lowering turns a sketch into a model in three passes: it merges coincident
// points, then equal measures and parallel lines, and then states the facts.
type lowering struct {
	*model
	active []keyed
	Options

	equal    structure.Classes[measure]
	measured map[measure]object
	shared   map[measure]object // by the root of each set of equal measures
	named    map[sketch.ID]object
	halves   map[object]object
	kept     map[measure]bool // those that are given, and stay on their side
	onRim    map[sketch.Ref][]object
	middles  map[[2]object]object
	tips     [2]object // a point along each axis
	layout
}

type keyed struct {
	key sketch.Key
	sketch.Constraint
}

// measure names a length: between two points, from a point to a line, or a circle's radius.
type measure struct {
	from, to object
	curve    sketch.Ref
}

func span(p, q object) measure { return measure{from: min(p, q), to: max(p, q)} }

// lower builds the base of facts from the constraints that keep accepts, or all if it is nil.
func lower(s *sketch.Sketch, options Options, keep func(sketch.Key) bool) *model {
	l := stateFacts(s, options, keep)
	l.deduce()
	return l.model
}

func stateFacts(s *sketch.Sketch, options Options, keep func(sketch.Key) bool) *lowering {
	box := s.Bounds()
	m := &model{sketch: s, things: make([]thing, 1, 2*s.RefLimit()), rails: map[railKey]object{}, size: s.Size(),
		center: complex(box.Center().X, box.Center().Y)}
	if m.size < 1e-12*length(m.center) || m.size == 0 {
		m.size = max(1, length(m.center))
	}
	l := &lowering{model: m, Options: options, equal: structure.Classes[measure]{}, measured: map[measure]object{},
		shared: map[measure]object{}, named: map[sketch.ID]object{}, halves: map[object]object{},
		kept: map[measure]bool{}, onRim: map[sketch.Ref][]object{}, middles: map[[2]object]object{}}
	for k, c := range s.Constraints() {
		if !c.Reference && (keep == nil || keep(k)) {
			l.active = append(l.active, keyed{k, c})
		}
	}
	l.addVariables()
	l.addPoints()
	l.startLayout()
	l.mergeArcs()
	for _, c := range l.active {
		l.merge(c)
	}
	l.layRails()
	l.addCurves()
	for _, c := range l.active {
		l.constrain(c)
	}
	return l
}

// Grounded reports whether a constraint refers to the sketch's own reference, so that a displacement can break it.
func Grounded(c sketch.Constraint) bool {
	return c.Kind.Is(sketch.Grounded) || slices.ContainsFunc(c.On, sketch.Ref.BuiltIn)
}

// Floats reports whether every displacement of a figure of the sketch is one too.
func Floats(s *sketch.Sketch) bool {
	for _, e := range s.Entities() {
		if e.Has(sketch.Origin) {
			return false
		}
	}
	live, measured := false, false
	for _, c := range s.Constraints() {
		if Grounded(c) && !c.Reference {
			return false
		}
		live, measured = live || c.Value.Live && !c.Reference, measured || Grounded(c)
	}
	return !live || !measured // a formula can make a reference dimension constrain
}

func (m *model) inside(p r2.Vec) complex128 { return scaled(complex(p.X, p.Y)-m.center, 1/m.size) }

func (m *model) outside(p complex128) r2.Vec {
	p = scaled(p, m.size) + m.center
	return r2.Vec{X: real(p), Y: imag(p)}
}

func (l *lowering) addVariables() {
	for r, e := range l.sketch.Entities() {
		if e.Unknown {
			o := l.addNumber(string(e.ID), l.sketch.Scalar(r))
			l.thing(o).refs = []sketch.Ref{r}
			l.named[e.ID], l.goals = o, append(l.goals, o)
		}
	}
}

func (l *lowering) addNumber(name string, value float64) object {
	unit := math.Abs(value)
	if unit < 1e-9 {
		unit = 1
	}
	return l.add(thing{sort: scalar, name: name, drawn: number(value / unit), unit: unit, signed: true})
}

// coincide returns the two points that a constraint makes one, if it does.
func coincide(s *sketch.Sketch, c sketch.Constraint) (p, q sketch.Ref, ok bool) {
	switch {
	case c.Kind == sketch.Concentric:
		return s.Entity(c.On[0]).Center, s.Entity(c.On[1]).Center, true
	case c.Kind == sketch.Coincident,
		c.Kind == sketch.Distance && !c.Value.Live && c.Value.Number == 0 && s.Shape(c.On[1]) == sketch.Point:
		return c.On[0], c.On[1], true
	}
	return 0, 0, false
}

func (l *lowering) addPoints() {
	s, same := l.sketch, structure.Classes[sketch.Ref]{}
	for _, c := range l.active {
		if p, q, ok := coincide(s, c.Constraint); ok {
			same.Join(p, q)
		}
	}
	l.points = make([]object, s.RefLimit())
	origin := l.add(thing{sort: point, name: "the origin", drawn: l.inside(r2.Vec{})})
	l.points[same.Leader(sketch.Origin)], l.points[sketch.Origin] = origin, origin
	for r, e := range s.Entities() {
		if e.Shape != sketch.Point {
			continue
		}
		root := same.Leader(r)
		if l.points[root] == 0 {
			l.points[root] = l.add(thing{sort: point, drawn: l.inside(s.At(r))})
		}
		l.points[r] = l.points[root]
		p := l.thing(l.points[r])
		if p.refs = append(p.refs, r); len(p.refs) == 1 {
			p.name, l.goals = string(e.ID), append(l.goals, l.points[r])
		}
	}
	l.horizontal = l.add(thing{sort: direction, drawn: 1, name: "the horizontal"})
	if !Floats(s) {
		l.ground = []object{origin, l.horizontal}
		for i, along := range []complex128{1, 1i} {
			l.tips[i] = l.addGround(l.drawn(origin)+along, "the axis")
		}
	}
}

func (l *lowering) addGround(at complex128, name string) object {
	o := l.add(thing{sort: point, name: name, drawn: at})
	l.ground = append(l.ground, o)
	return o
}

func (l *lowering) isPoint(r sketch.Ref) bool { return l.sketch.Shape(r) == sketch.Point }

func (l *lowering) isRound(r sketch.Ref) bool { return l.sketch.Shape(r).Round() }

func (l *lowering) centerOf(round sketch.Ref) object { return l.points[l.sketch.Entity(round).Center] }

// ends returns the ends of a line, an arc or an axis, or two points.
func (l *lowering) ends(on ...sketch.Ref) (from, to object) {
	if len(on) == 2 {
		return l.points[on[0]], l.points[on[1]]
	} else if on[0].BuiltIn() {
		return l.points[sketch.Origin], l.tips[on[0]-sketch.XAxis]
	}
	e := l.sketch.Entity(on[0])
	return l.points[e.Start], l.points[e.End]
}

// halfway returns a helper point in the middle of two others.
func (l *lowering) halfway(p, q object) object {
	pair := [2]object{min(p, q), max(p, q)}
	if p == q {
		return p
	} else if l.middles[pair] == 0 {
		name := fmt.Sprintf("the middle of %s and %s", l.thing(p).name, l.thing(q).name)
		l.middles[pair] = l.add(thing{sort: point, name: name, drawn: (l.drawn(p) + l.drawn(q)) * 0.5})
		l.state(&fact{kind: middle, on: []object{l.middles[pair], p, q}})
	}
	return l.middles[pair]
}

func (l *lowering) mergeArcs() {
	for r, e := range l.sketch.Entities() {
		if e.Shape == sketch.Arc {
			l.putOnRim(l.points[e.Start], r)
			l.putOnRim(l.points[e.End], r)
		}
	}
}

func (l *lowering) putOnRim(p object, round sketch.Ref) {
	l.equal.Join(measure{curve: round}, span(l.centerOf(round), p))
	l.onRim[round] = append(l.onRim[round], p)
}

// extent is the measure that Equal compares: a radius, or a line's length.
func (l *lowering) extent(curve sketch.Ref) measure {
	if l.isRound(curve) {
		return measure{curve: curve}
	}
	return span(l.ends(curve))
}

// offsets returns the two measures of an EqualDistance.
func (l *lowering) offsets(on []sketch.Ref) (first, second measure) {
	second = measure{from: l.points[on[len(on)-2]], curve: on[len(on)-1]}
	if len(on) == 3 {
		return l.extent(on[0]), second
	}
	return measure{from: l.points[on[0]], curve: on[1]}, second
}

// merge is the second pass over a constraint.
func (l *lowering) merge(c keyed) {
	switch on := c.On; {
	case c.Kind == sketch.Equal:
		l.equal.Join(l.extent(on[0]), l.extent(on[1]))
	case c.Kind == sketch.EqualDistance:
		l.equal.Join(l.offsets(on))
	case c.Kind == sketch.On && l.isRound(on[1]):
		l.putOnRim(l.points[on[0]], on[1])
	case c.Kind == sketch.Tangent && !l.isRound(on[0]):
		l.equal.Join(measure{curve: on[1]}, measure{from: l.centerOf(on[1]), curve: on[0]})
	case c.Kind == sketch.Midpoint:
		from, to := l.ends(on[1:]...)
		l.state(&fact{kind: middle, on: []object{l.points[on[0]], from, to}, keys: []sketch.Key{c.key}})
	}
	l.align(c)
}

// addCurves states what the entities themselves imply.
func (l *lowering) addCurves() {
	for r, e := range l.sketch.Entities() {
		switch e.Shape {
		case sketch.Line:
			l.keepApart(l.ends(r))
		case sketch.Arc:
			l.radius(r) // first, so that it names the distances of the ends
			l.keepApart(l.centerOf(r), l.points[e.Start])
			l.keepApart(l.ends(r))
		case sketch.Circle:
			radius := l.scalarOf(measure{curve: r})
			if l.thing(radius).refs = append(l.thing(radius).refs, r); len(l.thing(radius).refs) == 1 {
				l.goals = append(l.goals, radius)
			}
			if real(l.drawn(radius)) > apartBy {
				l.state(&fact{kind: distinct, on: []object{radius}})
			}
		}
		for _, p := range l.onRim[r] {
			l.scalarOf(span(l.centerOf(r), p))
		}
	}
}

func (l *lowering) keepApart(p, q object) {
	if l.separate(p, q) {
		l.state(&fact{kind: distinct, on: []object{p, q}})
	}
}

// separate reports whether two points are drawn apart.
func (m *model) separate(p, q object) bool { return length(m.drawn(p)-m.drawn(q)) > apartBy }

// scalarOf returns the scalar of a measure, and states how it is measured.
func (l *lowering) scalarOf(m measure) object {
	if o := l.measured[m]; o != 0 {
		return o
	}
	var how *fact
	var name string
	var drawn float64
	switch curve := l.sketch.Entity(m.curve).ID; {
	case m.curve == 0:
		how = &fact{kind: apart, on: []object{m.from, m.to, 0}}
		name, drawn = "the distance from "+l.thing(m.from).name+" to "+l.thing(m.to).name, length(l.drawn(m.to)-l.drawn(m.from))
	case m.from == 0:
		_, radius := l.sketch.Round(m.curve)
		name, drawn = "the radius of "+string(curve), radius/l.size
	default:
		line := l.railOf(m.curve)
		how = &fact{kind: gap, on: []object{line, l.railThrough(m.from, l.thing(line).bearing), 0}}
		name, drawn = "the distance from "+l.thing(m.from).name+" to "+string(curve), length(l.drawn(how.on[1])-l.drawn(line))
	}
	root := l.equal.Leader(m)
	if l.shared[root] == 0 {
		l.shared[root] = l.addLength(name, drawn)
	}
	if l.measured[m] = l.shared[root]; how != nil {
		how.on[2] = l.shared[root]
		l.state(how)
	}
	return l.shared[root]
}

// addConstant adds the value of a dimension. Where the figure meets it, the figure's
// own value stands in, so that redundant dimensions typed to six decimals agree exactly.
func (l *lowering) addConstant(c sketch.Constraint) object {
	drawn, target := l.sketch.Measure(c), c.Value.Number
	o := l.addValue(string(c.ID), c.Kind.Quantity(), drawn)
	t := l.thing(o)
	if t.constant, t.target = true, target/t.unit; math.Abs(t.target-real(t.drawn)) < 2*apartBy*max(1, math.Abs(t.target)) {
		t.target = real(t.drawn)
	}
	return o
}

func (l *lowering) addValue(name string, quantity expr.Quantity, value float64) object {
	switch quantity {
	case expr.Length:
		o := l.addLength(name, value/l.size)
		l.thing(o).signed = true
		return o
	case expr.Angle:
		return l.addAngle(name, value*math.Pi/180)
	}
	return l.addNumber(name, value)
}
