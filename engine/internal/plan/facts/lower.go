package facts

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/engine/internal/plan/plane"
	"strut/engine/internal/structure"
	"strut/sketch"
	"strut/sketch/expr"
	"strut/sketch/geom"
)

// lowering turns a sketch into a model in three passes: it merges coincident
// points, then equal measures and parallel lines, and then states the facts.
type lowering struct {
	*Model
	active []keyed

	equal    structure.Classes[measure]
	measured map[measure]Object
	shared   map[measure]Object // by the root of each set of equal measures
	named    map[sketch.ID]Object
	halves   map[Object]Object
	kept     map[measure]bool // those that are given, and stay on their side
	onRim    map[sketch.Ref][]Object
	middles  map[[2]Object]Object
	tips     [2]Object // a point along each axis
	solver   *solver
	layout
}

type keyed struct {
	key sketch.Key
	sketch.Constraint
}

// measure names a length: between two points, from a point to a line, or a circle's radius.
type measure struct {
	from, to Object
	curve    sketch.Ref
}

func span(p, q Object) measure { return measure{from: min(p, q), to: max(p, q)} }

// Lower builds the base of facts from the constraints that keep accepts, or all if it is nil.
func Lower(s *sketch.Sketch, options Options, keep func(sketch.Key) bool) *Model {
	l := stateFacts(s, options, keep)
	l.deduce()
	return l.Model
}

func stateFacts(s *sketch.Sketch, options Options, keep func(sketch.Key) bool) *lowering {
	box := s.Bounds()
	m := &Model{Options: options, Sketch: s, Elements: make([]Element, 1, 2*s.RefLimit()), rails: map[railKey]Object{}, Size: s.Size(),
		center: complex(box.Center().X, box.Center().Y)}
	if m.Size < plane.Noise*plane.Length(m.center) || m.Size == 0 {
		m.Size = max(1, plane.Length(m.center))
	}
	l := &lowering{Model: m, equal: structure.Classes[measure]{}, measured: map[measure]Object{},
		shared: map[measure]Object{}, named: map[sketch.ID]Object{}, halves: map[Object]Object{},
		kept: map[measure]bool{}, onRim: map[sketch.Ref][]Object{}, middles: map[[2]Object]Object{}}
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
	l.stateEllipticEnds()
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

func (m *Model) inside(p r2.Vec) complex128 {
	return plane.Scaled(complex(p.X, p.Y)-m.center, 1/m.Size)
}

// Outside gives a point in the sketch's coordinates.
func (m *Model) Outside(p complex128) r2.Vec {
	p = plane.Scaled(p, m.Size) + m.center
	return r2.Vec{X: real(p), Y: imag(p)}
}

func (l *lowering) addVariables() {
	for r, e := range l.Sketch.Entities() {
		if e.Unknown {
			o := l.addNumber(string(e.ID), l.Sketch.Scalar(r))
			l.Element(o).Refs = []sketch.Ref{r}
			l.named[e.ID], l.Goals = o, append(l.Goals, o)
		}
	}
}

func (l *lowering) addNumber(name string, value float64) Object {
	unit := math.Abs(value)
	if unit < geom.Rounding {
		unit = 1
	}
	return l.Add(Element{Sort: Scalar, Name: name, Drawn: plane.Number(value / unit), Unit: unit, Signed: true})
}

// Coincide returns the two points that a constraint makes one, if it does.
func Coincide(s *sketch.Sketch, c sketch.Constraint) (p, q sketch.Ref, ok bool) {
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
	s, same := l.Sketch, structure.Classes[sketch.Ref]{}
	for _, c := range l.active {
		if p, q, ok := Coincide(s, c.Constraint); ok {
			same.Join(p, q)
		}
	}
	l.Points = make([]Object, s.RefLimit())
	origin := l.Add(Element{Sort: Point, Name: "the origin", Drawn: l.inside(r2.Vec{})})
	l.Points[same.Leader(sketch.Origin)], l.Points[sketch.Origin] = origin, origin
	for r, e := range s.Entities() {
		if e.Shape != sketch.Point {
			continue
		}
		root := same.Leader(r)
		if l.Points[root] == 0 {
			l.Points[root] = l.Add(Element{Sort: Point, Drawn: l.inside(s.At(r))})
		}
		l.Points[r] = l.Points[root]
		p := l.Element(l.Points[r])
		if p.Refs = append(p.Refs, r); len(p.Refs) == 1 {
			p.Name, l.Goals = string(e.ID), append(l.Goals, l.Points[r])
		}
	}
	l.Horizontal = l.Add(Element{Sort: Direction, Drawn: 1, Name: "the horizontal"})
	if !Floats(s) {
		l.Ground = []Object{origin, l.Horizontal}
		for i, along := range []complex128{1, 1i} {
			l.tips[i] = l.addGround(l.Drawn(origin)+along, "the axis")
		}
	}
}

func (l *lowering) addGround(at complex128, name string) Object {
	o := l.Add(Element{Sort: Point, Name: name, Drawn: at})
	l.Ground = append(l.Ground, o)
	return o
}

func (l *lowering) isPoint(r sketch.Ref) bool { return l.Sketch.Shape(r) == sketch.Point }

func (l *lowering) isRound(r sketch.Ref) bool { return l.Sketch.Shape(r).Round() }

func (l *lowering) centerOf(round sketch.Ref) Object { return l.Points[l.Sketch.Entity(round).Center] }

// ends returns the ends of a line, an arc or an axis, or two points.
func (l *lowering) ends(on ...sketch.Ref) (from, to Object) {
	if len(on) == 2 {
		return l.Points[on[0]], l.Points[on[1]]
	} else if on[0].BuiltIn() {
		return l.Points[sketch.Origin], l.tips[on[0]-sketch.XAxis]
	}
	e := l.Sketch.Entity(on[0])
	return l.Points[e.Start], l.Points[e.End]
}

// halfway returns a helper point in the middle of two others.
func (l *lowering) halfway(p, q Object) Object {
	pair := [2]Object{min(p, q), max(p, q)}
	if p == q {
		return p
	} else if l.middles[pair] == 0 {
		name := fmt.Sprintf("the middle of %s and %s", l.Element(p).Name, l.Element(q).Name)
		l.middles[pair] = l.Add(Element{Sort: Point, Name: name, Drawn: (l.Drawn(p) + l.Drawn(q)) * 0.5})
		l.State(&Fact{Kind: Middle, On: []Object{l.middles[pair], p, q}})
	}
	return l.middles[pair]
}

func (l *lowering) mergeArcs() {
	for r, e := range l.Sketch.Entities() {
		if e.Shape == sketch.Arc {
			l.putOnRim(l.Points[e.Start], r)
			l.putOnRim(l.Points[e.End], r)
		}
	}
}

func (l *lowering) putOnRim(p Object, round sketch.Ref) {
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
	second = measure{from: l.Points[on[len(on)-2]], curve: on[len(on)-1]}
	if len(on) == 3 {
		return l.extent(on[0]), second
	}
	return measure{from: l.Points[on[0]], curve: on[1]}, second
}

// merge is the second pass over a constraint.
func (l *lowering) merge(c keyed) {
	switch on := c.On; {
	case l.hasNoRule(c):
		return
	case c.Kind == sketch.Equal:
		l.equal.Join(l.extent(on[0]), l.extent(on[1]))
	case c.Kind == sketch.EqualDistance:
		l.equal.Join(l.offsets(on))
	case c.Kind == sketch.On && l.isRound(on[1]):
		l.putOnRim(l.Points[on[0]], on[1])
	case c.Kind == sketch.Tangent && !l.isRound(on[0]):
		l.equal.Join(measure{curve: on[1]}, measure{from: l.centerOf(on[1]), curve: on[0]})
	case c.Kind == sketch.Midpoint:
		from, to := l.ends(on[1:]...)
		l.State(&Fact{Kind: Middle, On: []Object{l.Points[on[0]], from, to}, Keys: []sketch.Key{c.key}})
	}
	l.align(c)
}

// addCurves states what the entities themselves imply.
func (l *lowering) addCurves() {
	for r, e := range l.Sketch.Entities() {
		switch e.Shape {
		case sketch.Line:
			l.keepApart(l.ends(r))
		case sketch.Arc:
			l.radius(r) // first, so that it names the distances of the ends
			l.keepApart(l.centerOf(r), l.Points[e.Start])
			l.keepApart(l.ends(r))
		case sketch.Ellipse:
			l.keepApart(l.centerOf(r), l.Points[e.Major])
		}
		if e.Shape.Scalar() != "" {
			radius := l.scalarOf(measure{curve: r})
			if l.Element(radius).Refs = append(l.Element(radius).Refs, r); len(l.Element(radius).Refs) == 1 {
				l.Goals = append(l.Goals, radius)
			}
			if real(l.Drawn(radius)) > plane.SamePlace {
				l.State(&Fact{Kind: Distinct, On: []Object{radius}})
			}
		}
		for _, p := range l.onRim[r] {
			l.scalarOf(span(l.centerOf(r), p))
		}
	}
}

func (l *lowering) keepApart(p, q Object) {
	if l.Separate(p, q) {
		l.State(&Fact{Kind: Distinct, On: []Object{p, q}})
	}
}

// Separate reports whether two points are drawn apart.
func (m *Model) Separate(p, q Object) bool {
	return plane.Length(m.Drawn(p)-m.Drawn(q)) > plane.SamePlace
}

// scalarOf returns the scalar of a measure, and states how it is measured.
func (l *lowering) scalarOf(m measure) Object {
	if o := l.measured[m]; o != 0 {
		return o
	}
	var how *Fact
	var name string
	var drawn float64
	switch curve := l.Sketch.Entity(m.curve).ID; {
	case m.curve == 0:
		how = &Fact{Kind: Apart, On: []Object{m.from, m.to, 0}}
		name, drawn = "the distance from "+l.Element(m.from).Name+" to "+l.Element(m.to).Name, plane.Length(l.Drawn(m.to)-l.Drawn(m.from))
	case m.from == 0:
		radius := l.Sketch.Scalar(m.curve)
		if l.isRound(m.curve) {
			_, radius = l.Sketch.Round(m.curve)
		}
		name, drawn = "the "+cmp.Or(l.Sketch.Shape(m.curve).SizedBy(), sketch.Radius).Noun()+" of "+string(curve), radius/l.Size
	default:
		line := l.railOf(m.curve)
		how = &Fact{Kind: Gap, On: []Object{line, l.RailThrough(m.from, l.Element(line).Bearing), 0}}
		name, drawn = "the distance from "+l.Element(m.from).Name+" to "+string(curve), plane.Length(l.Drawn(how.On[1])-l.Drawn(line))
	}
	root := l.equal.Leader(m)
	if l.shared[root] == 0 {
		l.shared[root] = l.AddLength(name, drawn)
	}
	if l.measured[m] = l.shared[root]; how != nil {
		how.On[2] = l.shared[root]
		l.State(how)
	}
	return l.shared[root]
}

// addConstant adds the value of a dimension. Where the figure meets it, the figure's
// own value stands in, so that redundant dimensions typed to six decimals agree exactly.
func (l *lowering) addConstant(c sketch.Constraint) Object {
	drawn, target := l.Sketch.Measure(c), c.Value.Number
	o := l.addValue(string(c.ID), c.Kind.Quantity(), drawn)
	t := l.Element(o)
	if t.Constant, t.Target = true, target/t.Unit; math.Abs(t.Target-real(t.Drawn)) < 2*plane.SamePlace*max(1, math.Abs(t.Target)) {
		t.Target = real(t.Drawn)
	}
	return o
}

func (l *lowering) addValue(name string, quantity expr.Quantity, value float64) Object {
	switch quantity {
	case expr.Length:
		o := l.AddLength(name, value/l.Size)
		l.Element(o).Signed = true
		return o
	case expr.Angle:
		return l.AddAngle(name, value*math.Pi/180)
	}
	return l.addNumber(name, value)
}
