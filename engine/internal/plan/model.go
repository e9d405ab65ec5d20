package plan

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/floats"

	"strut/sketch"
	"strut/sketch/expr"
)

// Tolerances, in units of the figure's size.
const (
	holds   = 1e-7 // a residual below this is none
	apartBy = 1e-6 // places nearer than this are the same
)

// object is a handle on a thing; zero is none.
type object int32

type sort uint8

const (
	point     sort = iota + 1
	direction      // a unit vector, up to sign, that a class of parallel and perpendicular rails shares
	rail           // an unbounded line, held as its offset from the middle across its direction
	scalar         // the same in every subfigure
)

// thing is something that a plan determines.
type thing struct {
	sort  sort
	drawn complex128
	name  string
	// refs are a point's coincident points, a rail's lines, or a scalar's circles or variable.
	refs  []sketch.Ref
	facts []*fact
	// lying are a direction's incidences, kept apart because the horizontal has thousands.
	lying []*fact

	bearing // of a rail

	quantity expr.Quantity // of a scalar, as are the rest
	unit     float64       // the document's value for a value of 1
	signed   bool
	constant bool
	target   float64 // what a constant is asked to be, which an unsolved figure does not show
}

// bearing is a direction, or its perpendicular.
type bearing struct {
	direction object
	square    bool
}

func (b bearing) across() bearing { return bearing{b.direction, !b.square} }

// quarter turns the direction into the bearing.
func (b bearing) quarter() complex128 {
	if b.square {
		return 1i
	}
	return 1
}

type factKind uint8

const (
	apart    factKind = iota // two points, their distance
	lies                     // a point, its rail, the rail's direction
	gap                      // two parallel rails, their distance
	middle                   // a point or rail, the two that it lies halfway between
	turn                     // two directions, the angle between them up to a half turn
	pin                      // a point, the point of the ground where it is fixed
	formula                  // scalars
	touch                    // three scalars, of which one is the sum of the others
	opening                  // an angle, the same from none to a half turn
	gauge                    // points, a scalar measured on them
	opaque                   // points and scalars, of which only a residual is known
	distinct                 // two points that must not meet, or a radius that must not vanish
)

// fact is one relation in the base that all rules share.
type fact struct {
	kind factKind
	on   []object
	keys []sketch.Key // the constraints that it comes from

	side    float64                       // of a gap: ±1, or zero if either side will do
	upright bool                          // it holds only where the axes point as they do in the sketch
	border  *frame                        // the subfigure that it measures, if any
	twist   complex128                    // of lies and turn: the quarter turns from direction to rail
	tree    *expr.Node                    // of a formula: what must vanish
	scale   float64                       // of a formula: the size of its terms
	meter   meter                         // of a gauge
	opaque  func(at []complex128) float64 // the residual of an opaque fact
}

// meter is what a gauge measures.
type meter uint8

const (
	angleMeter meter = iota // from the vector of the first two points to that of the last two
	openMeter               // the same without its sign
	sweepMeter              // the same from 0 to a full turn
	reachMeter              // the second vector along the first
)

// read measures on the points of a gauge. Of equal angles it gives the one closest to near.
func (m meter) read(at []complex128, near float64) float64 {
	u, v := at[1]-at[0], at[3]-at[2]
	angle := cmplx.Phase(v * cmplx.Conj(u))
	switch m {
	case angleMeter:
		return near + math.Remainder(angle-near, 2*math.Pi)
	case openMeter:
		return math.Abs(angle)
	case sweepMeter:
		if angle <= 1e-9 {
			angle += 2 * math.Pi
		}
		return angle
	}
	return dot(unit(u), v)
}

// sides lists the linear equations of which a fact asks for any one: for a gap
// its sign, and for a touch the place, from 1, of the operand that is the sum.
func (t *fact) sides() []complex128 {
	switch {
	case t.kind == touch:
		return []complex128{1, 2, 3}
	case t.kind == gap && t.side == 0:
		return []complex128{1, -1}
	}
	return nil
}

// sideAt is the side that a fact takes at these values of its operands.
func (t *fact) sideAt(at []complex128) float64 {
	switch {
	case t.kind == touch:
		return float64(1 + floats.MaxIdx([]float64{real(at[0]), real(at[1]), real(at[2])}))
	case t.kind == gap && t.side == 0:
		return math.Copysign(1, real(at[1]-at[0]))
	}
	return t.side
}

// residual vanishes where the fact holds. Only the two rows of a point need the imaginary part.
func (t *fact) residual(at []complex128, side float64) complex128 {
	switch t.kind {
	case apart:
		return number(length(at[1]-at[0])) - at[2]
	case lies:
		return number(cross(at[2]*t.twist, at[0])) - at[1]
	case gap:
		return at[1] - at[0] - number(side)*at[2]
	case middle:
		return at[0] - (at[1]+at[2])*0.5
	case turn:
		return number(math.Remainder(cmplx.Phase(at[1]*t.twist*cmplx.Conj(at[0]))-real(at[2]), math.Pi))
	case pin:
		return at[0] - at[1]
	case formula:
		return number(evaluate(t.tree, at) / t.scale)
	case touch:
		return 2*at[int(side)-1] - at[0] - at[1] - at[2]
	case opening:
		return number(math.Abs(math.Remainder(real(at[0]), 2*math.Pi))) - at[1]
	case opaque:
		return number(t.opaque(at))
	case gauge:
		return number(t.meter.read(at, real(at[4]))) - at[4]
	}
	if len(at) == 1 && real(at[0]) < holds || len(at) == 2 && length(at[1]-at[0]) < holds {
		return 1
	}
	return 0
}

// model is the base of facts.
type model struct {
	sketch *sketch.Sketch
	things []thing
	facts  []*fact
	rails  map[railKey]object
	points []object // by Ref
	goals  []object // the variables, points and radii that a figure consists of

	center complex128
	size   float64

	// ground holds what the sketch's own reference knows from the start; nothing if the figure floats.
	ground     []object
	horizontal object
}

type railKey struct {
	bearing
	through object
}

func (m *model) thing(o object) *thing { return &m.things[o] }

func (m *model) drawn(o object) complex128 { return m.things[o].drawn }

func (m *model) is(o object, s sort) bool { return m.things[o].sort == s }

func (m *model) add(t thing) object {
	m.things = append(m.things, t)
	return object(len(m.things) - 1)
}

func (m *model) addLength(name string, drawn float64) object {
	return m.add(thing{sort: scalar, name: name, drawn: number(drawn), quantity: expr.Length, unit: m.size})
}

func (m *model) addAngle(name string, drawn float64) object {
	return m.add(thing{sort: scalar, name: name, drawn: number(drawn), quantity: expr.Angle, unit: 180 / math.Pi, signed: true})
}

// listOf returns the list in which operand i keeps the fact; nil if an earlier operand is the same.
func (m *model) listOf(t *fact, i int) *[]*fact {
	for _, earlier := range t.on[:i] {
		if earlier == t.on[i] {
			return nil
		}
	}
	if t.kind == lies && i == 2 {
		return &m.thing(t.on[i]).lying
	}
	return &m.thing(t.on[i]).facts
}

func (m *model) state(t *fact) *fact {
	m.facts = append(m.facts, t)
	for i := range t.on {
		if list := m.listOf(t, i); list != nil {
			*list = append(*list, t)
		}
	}
	return t
}

// retract takes back all but the first so many things and facts.
func (m *model) retract(things, facts int) {
	for len(m.facts) > facts {
		t := m.facts[len(m.facts)-1]
		m.facts = m.facts[:len(m.facts)-1]
		for i := range t.on {
			if list := m.listOf(t, i); list != nil {
				*list = (*list)[:len(*list)-1]
			}
		}
		if t.kind == lies {
			delete(m.rails, railKey{m.thing(t.on[1]).bearing, t.on[0]})
		}
	}
	m.things = m.things[:things]
}

// railThrough returns the rail of a bearing that holds a point, adding it if there is none.
func (m *model) railThrough(p object, b bearing) object {
	r := m.rails[railKey{b, p}]
	if r == 0 {
		r = m.add(thing{sort: rail, bearing: b, drawn: number(cross(m.drawn(b.direction)*b.quarter(), m.drawn(p)))})
		m.putOn(p, r)
	}
	return r
}

func (m *model) putOn(p, r object) {
	b := m.thing(r).bearing
	if m.rails[railKey{b, p}] == 0 {
		m.rails[railKey{b, p}] = r
		m.state(&fact{kind: lies, on: []object{p, r, b.direction}, twist: b.quarter()})
	}
}

// factsOf yields an object's facts of one kind.
func (m *model) factsOf(o object, kind factKind) func(yield func(*fact) bool) {
	return func(yield func(*fact) bool) {
		for _, t := range m.things[o].facts {
			if t.kind == kind && !yield(t) {
				return
			}
		}
	}
}

// linking returns a fact of a kind whose first two operands are a and b, or nil.
func (m *model) linking(kind factKind, a, b object) *fact {
	if len(m.things[b].facts) < len(m.things[a].facts) {
		a, b = b, a
	}
	for t := range m.factsOf(a, kind) {
		if t.other(a) == b {
			return t
		}
	}
	return nil
}

// commonRail returns the incidence of p with a rail that holds q too, or nil.
func (m *model) commonRail(p, q object) *fact {
	if len(m.things[q].facts) < len(m.things[p].facts) {
		p, q = q, p
	}
	for t := range m.factsOf(p, lies) {
		if m.rails[railKey{m.thing(t.on[1]).bearing, q}] == t.on[1] {
			return t
		}
	}
	return nil
}

// other returns the one of the first two operands that is not o.
func (t *fact) other(o object) object {
	if t.on[0] == o {
		return t.on[1]
	}
	return t.on[0]
}

// rows is the number of equations in a fact.
func (m *model) rows(t *fact) int {
	switch {
	case t.kind == distinct:
		return 0
	case t.kind == pin, t.kind == middle && m.is(t.on[0], point):
		return 2
	}
	return 1
}

func (m *model) drawnAt(t *fact) []complex128 {
	at := make([]complex128, len(t.on))
	for i, o := range t.on {
		at[i] = m.drawn(o)
	}
	return at
}
