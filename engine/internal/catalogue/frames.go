package catalogue

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch"
)

// Tower builds a rigid space frame of square storeys, four joints each, with every face braced.
func Tower(joints int) Specimen {
	m := maker{Draft: sketch.NewSpace(sketch.Millimetre).Edit(), random: rand.New(rand.NewPCG(uint64(joints), 2))}
	var below, first []sketch.Ref
	for storey := range joints / 4 {
		ring := make([]sketch.Ref, 4)
		for i := range ring {
			sin, cos := math.Sincos(float64(i) * math.Pi / 2)
			ring[i] = m.AddPoint3(r3.Vec{X: 20*cos + m.between(-1, 1), Y: 20*sin + m.between(-1, 1), Z: 30 * float64(storey)})
		}
		for i, joint := range ring {
			if m.bar(joint, ring[(i+1)%4]); below != nil {
				m.bar(below[i], joint)
				m.bar(below[(i+1)%4], joint)
			}
		}
		if below = ring; first == nil {
			first = ring
		}
	}
	m.bar(first[0], first[2])
	m.bar(below[0], below[2])
	return Specimen{m.done(), m.Constraint(m.lengths[len(m.lengths)/2]).ID, first[0], below[1]}
}

// Bars builds a framework with points at random places and bars between random pairs.
func Bars(random *rand.Rand, space, points, bars int) *sketch.Sketch {
	m := maker{Draft: sketch.New(sketch.Millimetre).Edit(), random: random}
	if space == 3 {
		m.Draft = sketch.NewSpace(sketch.Millimetre).Edit()
	}
	joints := make([]sketch.Ref, points)
	for i := range joints {
		joints[i] = m.AddPoint3(r3.Vec{X: m.between(0, 100), Y: m.between(0, 100), Z: m.between(0, 100)})
	}
	for range bars {
		pair := random.Perm(points)
		m.bar(joints[pair[0]], joints[pair[1]])
	}
	return m.done()
}
