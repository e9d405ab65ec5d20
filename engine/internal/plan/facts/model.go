// Package facts lowers a plane sketch to one base of facts about points, directions,
// rails (unbounded lines) and scalars. What is coincident, parallel, collinear or equal
// is merged, so that a rule need not know which constraints made it so.
package facts

import (
	"math"
	"slices"

	"strut/engine/internal/plan/plane"
	"strut/sketch"
	"strut/sketch/expr"
)

// Object is a handle on an element; zero is none.
type Object int32

// Sort is the type of an element.
type Sort uint8

// The sorts.
const (
	Point     Sort = iota + 1
	Direction      // a unit vector, up to sign, that a class of parallel and perpendicular rails shares
	Rail           // an unbounded line, held as its offset from the middle across its direction
	Scalar         // the same in every subfigure
)

// Element is a point, direction, rail or scalar, with the facts about it.
type Element struct {
	Sort  Sort
	Drawn complex128
	Name  string
	// Refs are a point's coincident points, a rail's lines, or a scalar's circles or variable.
	Refs  []sketch.Ref
	Facts []*Fact
	// Lying are a direction's incidences, kept apart because the horizontal has thousands.
	Lying []*Fact

	Bearing // of a rail

	Quantity expr.Quantity // of a scalar, as are the rest
	Unit     float64       // the document's value for a value of 1
	Signed   bool
	Constant bool
	Target   float64 // what a constant is asked to be, which an unsolved figure does not show
}

// Bearing is a direction, or its perpendicular.
type Bearing struct {
	Direction Object
	Square    bool
}

// Across is the perpendicular bearing.
func (b Bearing) Across() Bearing { return Bearing{b.Direction, !b.Square} }

// Quarter turns the direction into the bearing.
func (b Bearing) Quarter() complex128 {
	if b.Square {
		return 1i
	}
	return 1
}

// Model is the base of facts.
type Model struct {
	Options
	Sketch   *sketch.Sketch
	Elements []Element
	Facts    []*Fact
	rails    map[railKey]Object
	Points   []Object // by Ref
	Goals    []Object // the variables, points and radii that a figure consists of

	center complex128
	Size   float64

	// Ground holds what the sketch's own reference knows from the start; nothing if the figure floats.
	Ground     []Object
	Horizontal Object

	incident *Incidence
}

type railKey struct {
	Bearing
	through Object
}

// Element returns what a handle stands for. The pointer is good until the next Add.
func (m *Model) Element(o Object) *Element { return &m.Elements[o] }

// Drawn is an object's value in the drawn figure.
func (m *Model) Drawn(o Object) complex128 { return m.Elements[o].Drawn }

// Is reports whether an object is of a sort.
func (m *Model) Is(o Object, s Sort) bool { return m.Elements[o].Sort == s }

// Add adds an element.
func (m *Model) Add(t Element) Object {
	m.Elements = append(m.Elements, t)
	return Object(len(m.Elements) - 1)
}

// AddLength adds a scalar in units of the figure's size.
func (m *Model) AddLength(name string, drawn float64) Object {
	return m.Add(Element{Sort: Scalar, Name: name, Drawn: plane.Number(drawn), Quantity: expr.Length, Unit: m.Size})
}

// AddAngle adds a scalar in radians.
func (m *Model) AddAngle(name string, drawn float64) Object {
	return m.Add(Element{Sort: Scalar, Name: name, Drawn: plane.Number(drawn), Quantity: expr.Angle, Unit: 180 / math.Pi, Signed: true})
}

// listOf returns the list in which operand i keeps the fact; nil if an earlier operand is the same.
func (m *Model) listOf(t *Fact, i int) *[]*Fact {
	for _, earlier := range t.On[:i] {
		if earlier == t.On[i] {
			return nil
		}
	}
	if t.Kind == Lies && i == 2 {
		return &m.Element(t.On[i]).Lying
	}
	return &m.Element(t.On[i]).Facts
}

// State adds a fact, and returns it.
func (m *Model) State(t *Fact) *Fact {
	m.Facts = append(m.Facts, t)
	for i := range t.On {
		if list := m.listOf(t, i); list != nil {
			*list = append(*list, t)
		}
	}
	return t
}

// Retract takes back all but the first so many elements and facts.
func (m *Model) Retract(elements, stated int) {
	for len(m.Facts) > stated {
		t := m.Facts[len(m.Facts)-1]
		m.Facts = m.Facts[:len(m.Facts)-1]
		for i := range t.On {
			if list := m.listOf(t, i); list != nil {
				*list = (*list)[:len(*list)-1]
			}
		}
		if t.Kind == Lies {
			delete(m.rails, railKey{m.Element(t.On[1]).Bearing, t.On[0]})
		}
	}
	m.Elements = m.Elements[:elements]
}

// BearingOf is the bearing of the line by which a direction is known.
func (m *Model) BearingOf(direction Object) Bearing {
	return Bearing{direction, m.Elements[direction].Square}
}

// RailAt returns the rail of a bearing that holds a point, or zero.
func (m *Model) RailAt(p Object, b Bearing) Object { return m.rails[railKey{b, p}] }

// RailThrough returns the rail of a bearing that holds a point, adding it if there is none.
func (m *Model) RailThrough(p Object, b Bearing) Object {
	r := m.RailAt(p, b)
	if r == 0 {
		r = m.Add(Element{Sort: Rail, Bearing: b, Drawn: plane.Number(plane.Cross(m.Drawn(b.Direction)*b.Quarter(), m.Drawn(p)))})
		m.PutOn(p, r)
	}
	return r
}

// PutOn states that a point lies on a rail, unless it has one of that bearing.
func (m *Model) PutOn(p, r Object) {
	b := m.Element(r).Bearing
	if m.RailAt(p, b) == 0 {
		m.rails[railKey{b, p}] = r
		m.State(&Fact{Kind: Lies, On: []Object{p, r, b.Direction}, Twist: b.Quarter()})
	}
}

// FactsOf yields an object's facts of one kind.
func (m *Model) FactsOf(o Object, kind Kind) func(yield func(*Fact) bool) {
	return func(yield func(*Fact) bool) {
		for _, t := range m.Elements[o].Facts {
			if t.Kind == kind && !yield(t) {
				return
			}
		}
	}
}

// Linking returns a fact of a kind whose first two operands are a and b, or nil.
func (m *Model) Linking(kind Kind, a, b Object) *Fact {
	if len(m.Elements[b].Facts) < len(m.Elements[a].Facts) {
		a, b = b, a
	}
	for t := range m.FactsOf(a, kind) {
		if t.Other(a) == b {
			return t
		}
	}
	return nil
}

// CommonRail returns the incidence of p with a rail that holds q too, or nil.
func (m *Model) CommonRail(p, q Object) *Fact {
	if len(m.Elements[q].Facts) < len(m.Elements[p].Facts) {
		p, q = q, p
	}
	for t := range m.FactsOf(p, Lies) {
		if m.RailAt(q, m.Element(t.On[1]).Bearing) == t.On[1] {
			return t
		}
	}
	return nil
}

// Rows is the number of equations in a fact.
func (m *Model) Rows(t *Fact) int {
	switch {
	case t.Kind == Distinct:
		return 0
	case t.Kind == Pin, t.Kind == Middle && m.Is(t.On[0], Point):
		return 2
	}
	return 1
}

// DrawnAt lists the drawn values of some objects.
func (m *Model) DrawnAt(objects []Object) []complex128 {
	at := make([]complex128, len(objects))
	for i, o := range objects {
		at[i] = m.Drawn(o)
	}
	return at
}

// Options adjusts a derivation.
type Options struct {
	// FirstGiven is the first of the constraints that only stand for motion parameters, or zero.
	// They keep their side in every figure.
	FirstGiven sketch.Key
	// Avoid is a point from which a floating figure's reference keeps away, or zero.
	Avoid sketch.Ref
}

// IsGiven reports whether a constraint only stands for a motion parameter.
func (o Options) IsGiven(k sketch.Key) bool { return o.FirstGiven != 0 && k >= o.FirstGiven }

// PointsAmong keeps the objects that are points.
func (m *Model) PointsAmong(objects []Object) []Object {
	return slices.DeleteFunc(slices.Clone(objects), func(o Object) bool { return !m.Is(o, Point) })
}

// IsVariable reports whether an object is an unknown variable of the sketch.
func (m *Model) IsVariable(o Object) bool {
	t := m.Element(o)
	return t.Sort == Scalar && t.Refs != nil && m.Sketch.Shape(t.Refs[0]) == sketch.Variable
}
