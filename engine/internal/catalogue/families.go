package catalogue

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
)

// Family is a kind of sketch that can be made at any size.
type Family string

// The families. All have 0 DOF but the scissor lift, whose one DOF moves everything.
const (
	Plate   Family = "plate"   // dimensioned rectangles with a hole, each placed from the one before
	Truss   Family = "truss"   // a strip of triangles
	Mesh    Family = "mesh"    // a square net of bars, braced along its diagonal
	Net     Family = "net"     // the same with scattered braces, so that most of it is one block
	Scissor Family = "scissor" // a scissor lift
)

// Families lists them all.
func Families() []Family { return []Family{Plate, Truss, Mesh, Net, Scissor} }

// DOF is the same at every size.
func (f Family) DOF() int {
	if f == Scissor {
		return 1
	}
	return 0
}

// Specimen is a member of a family.
type Specimen struct {
	*sketch.Sketch
	// Edit is a length in the middle, and From and To are points whose distance the constraints imply.
	Edit     sketch.ID
	From, To sketch.Ref
}

type maker struct {
	*sketch.Draft
	random  *rand.Rand
	lengths []sketch.Key
}

// Make builds a member with about so many points.
func (f Family) Make(points int) Specimen {
	m := maker{Draft: sketch.New(sketch.Millimetre).Edit(), random: rand.New(rand.NewPCG(uint64(points), 1))}
	var s Specimen
	switch f {
	case Plate:
		s.From, s.To = m.plates(points / 5)
	case Truss:
		s.From, s.To = m.truss(points)
	case Scissor:
		s.From, s.To = m.scissor((points - 2) / 3)
	default:
		s.From, s.To = m.grid(int(math.Round(math.Sqrt(float64(points)))), f == Net)
	}
	s.Sketch, s.Edit = m.done(), m.Constraint(m.lengths[len(m.lengths)/2]).ID
	return s
}

// Edited returns the specimen with its Edit dimension scaled.
func (s Specimen) Edited(factor float64) *sketch.Sketch {
	m := maker{Draft: s.Sketch.Edit()}
	m.SetValue(s.Edit, sketch.Number(factor*s.Constraint(s.Key(s.Edit)).Value.Number))
	return m.done()
}

// InConflict returns the specimen with one more distance, "extra", 5% off what the others imply.
func (s Specimen) InConflict() *sketch.Sketch {
	m := maker{Draft: s.Sketch.Edit()}
	c := sketch.Constraint{ID: "extra", Kind: sketch.Distance, On: []sketch.Ref{s.From, s.To}}
	c.Value = sketch.Number(1.05 * s.Measure(c))
	m.Constrain(c)
	return m.done()
}

func (m *maker) done() *sketch.Sketch {
	s, err := m.Done()
	if err != nil {
		panic(err)
	}
	return s
}

func (m *maker) between(low, high float64) float64 { return low + (high-low)*m.random.Float64() }

func (m *maker) point(x, y float64) sketch.Ref { return m.AddPoint(r2.Vec{X: x, Y: y}) }

// measured adds a dimension at what it measures.
func (m *maker) measured(kind sketch.Kind, on ...sketch.Ref) {
	k := m.Dimension(kind, m.Measure(sketch.Constraint{Kind: kind, On: on}), on...)
	if kind == sketch.Length {
		m.lengths = append(m.lengths, k)
	}
}

func (m *maker) bar(a, b sketch.Ref) sketch.Ref {
	line := m.AddLine(a, b)
	m.measured(sketch.Length, line)
	return line
}

func (m *maker) ground(a, b sketch.Ref) {
	m.Relate(sketch.Coincident, a, sketch.Origin)
	m.Relate(sketch.Horizontal, a, b)
}

// rectangle adds a sized rectangle, and returns its first corner and its bottom and left sides.
func (m *maker) rectangle(x, y float64) (corner, bottom, left sketch.Ref) {
	width, height := m.between(30, 50), m.between(20, 40)
	corners := []sketch.Ref{m.point(x, y), m.point(x+width, y), m.point(x+width, y+height), m.point(x, y+height)}
	var sides [4]sketch.Ref
	for i := range sides {
		sides[i] = m.AddLine(corners[i], corners[(i+1)%4])
	}
	m.Relate(sketch.Horizontal, sides[0])
	m.Relate(sketch.Perpendicular, sides[0], sides[1])
	m.Relate(sketch.Parallel, sides[0], sides[2])
	m.Relate(sketch.Parallel, sides[1], sides[3])
	m.measured(sketch.Length, sides[0])
	m.measured(sketch.Length, sides[1])
	return corners[0], sides[0], sides[3]
}

func (m *maker) plates(count int) (first, last sketch.Ref) {
	columns, previous := max(1, int(math.Round(math.Sqrt(float64(count))))), sketch.Origin
	for i := range count {
		x, y := float64(10+60*(i%columns)), float64(10+50*(i/columns))
		corner, bottom, left := m.rectangle(x, y)
		last = m.point(x+9, y+8)
		m.measured(sketch.Diameter, m.AddCircle(last, 4))
		m.measured(sketch.Distance, last, left)
		m.measured(sketch.Distance, last, bottom)
		m.measured(sketch.DistanceX, previous, corner)
		m.measured(sketch.DistanceY, previous, corner)
		if previous = corner; i == 0 {
			first = corner
		}
	}
	return first, last
}

// Rectangles builds so many sized rectangles that nothing ties together.
func Rectangles(count int) Specimen {
	m := maker{Draft: sketch.New(sketch.Millimetre).Edit(), random: rand.New(rand.NewPCG(1, 1))}
	for i := range count {
		m.rectangle(float64(60*(i%50)), float64(50*(i/50)))
	}
	return Specimen{Sketch: m.done(), Edit: m.Constraint(m.lengths[len(m.lengths)/2]).ID}
}

func (m *maker) truss(count int) (first, last sketch.Ref) {
	joints := make([]sketch.Ref, count)
	for i := range joints {
		shake := float64(min(i/3, 1))
		joints[i] = m.point(10*float64(i)+shake*m.between(-1, 1), 15*float64(i%2)+shake*m.between(-1, 1))
	}
	m.ground(joints[0], joints[2])
	for i, joint := range joints {
		for _, earlier := range joints[max(0, i-2):i] {
			m.bar(earlier, joint)
		}
	}
	return joints[0], joints[count-1]
}

// BracedGrid builds a square net of bars with a brace in every cell, nearly all of which are redundant.
func BracedGrid(side int) Specimen {
	m := maker{Draft: sketch.New(sketch.Millimetre).Edit(), random: rand.New(rand.NewPCG(uint64(side), 3))}
	joints := m.lattice(side, 1)
	for i := range len(joints) - side {
		if i%side+1 < side {
			m.bar(joints[i], joints[i+side+1])
		}
	}
	return Specimen{m.done(), m.Constraint(m.lengths[len(m.lengths)/2]).ID, joints[0], joints[len(joints)-1]}
}

// lattice adds a grounded square net without braces, its joints out of place by up to shake.
func (m *maker) lattice(side int, shake float64) []sketch.Ref {
	joints := make([]sketch.Ref, side*side)
	for i := range joints {
		by := shake * float64(min(i/2, 1))
		joints[i] = m.point(20*float64(i%side)+m.between(-by, by), 20*float64(i/side)+m.between(-by, by))
	}
	m.ground(joints[0], joints[1])
	for i, joint := range joints {
		if i%side+1 < side {
			m.bar(joint, joints[i+1])
		}
		if i+side < len(joints) {
			m.bar(joint, joints[i+side])
		}
	}
	return joints
}

func (m *maker) grid(side int, scattered bool) (first, last sketch.Ref) {
	shake := 1.0
	columns, rows := make([]int, side-1), make([]int, side-1)
	for i := range columns {
		columns[i], rows[i] = i, i
	}
	if scattered {
		shake, columns, rows = 1/float64(side), m.random.Perm(side-1), m.random.Perm(side-1)
	}
	joints := m.lattice(side, shake)
	// The braced cells form a spanning tree of the rows and columns, which is just enough.
	for i, row := range rows {
		for _, column := range columns[i:min(i+2, len(columns))] {
			m.bar(joints[row*side+column], joints[(row+1)*side+column+1])
		}
	}
	return joints[0], joints[len(joints)-1]
}

func (m *maker) scissor(stages int) (foot, firstPin sketch.Ref) {
	left, right := m.point(0, 0), m.point(40, 0)
	m.ground(left, right)
	for i := range stages {
		top := 30 * float64(i+1)
		nextLeft, nextRight, pin := m.point(0, top), m.point(40, top), m.point(20, top-15)
		m.Relate(sketch.Midpoint, pin, m.bar(left, nextRight))
		m.Relate(sketch.Midpoint, pin, m.bar(right, nextLeft))
		if i == 0 {
			foot, firstPin = left, pin
		}
		left, right = nextLeft, nextRight
	}
	return foot, firstPin
}
