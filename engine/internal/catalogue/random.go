package catalogue

import (
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch"
	"strut/sketch/expr"
	"strut/sketch/geom"
)

// Random builds a solved plane sketch that nothing ties to the ground: lines and
// circles, points constructed to meet relations, and dimensions at what they measure.
func Random(random *rand.Rand) *sketch.Sketch {
	m := maker{Draft: sketch.New(sketch.Millimetre).Edit(), random: random}
	points := []sketch.Ref{m.point(0, 0), m.point(m.between(40, 90), m.between(-30, 30))}
	lines := []sketch.Ref{m.AddLine(points[0], points[1])}
	pick := func(from []sketch.Ref) sketch.Ref { return from[random.IntN(len(from))] }
	for range 2 + random.IntN(6) {
		from, guide := pick(points), pick(lines)
		start, end := m.Ends(guide)
		along, size := r2.Sub(end, start), m.between(0.6, 1.4)
		p := m.point(m.between(-60, 60), m.between(-60, 60))
		line := m.AddLine(from, p)
		switch random.IntN(7) {
		case 0:
			m.Move(p, r2.Add(m.At(from), r2.Scale(-size, along)))
			m.Relate(sketch.Parallel, guide, line)
		case 1:
			m.Move(p, r2.Add(m.At(from), r2.Scale(size, r2.Vec{X: -along.Y, Y: along.X})))
			m.Relate(sketch.Perpendicular, guide, line)
		case 2:
			m.Move(p, r2.Add(m.At(from), r2.Rotate(along, 2*size, r2.Vec{})))
			m.Relate(sketch.Equal, guide, line)
		case 3:
			m.Move(p, r2.Add(start, r2.Scale(size/2.1, along)))
			m.Relate(sketch.On, p, guide)
		case 4:
			circle := m.AddCircle(from, m.Length(line))
			m.Relate(sketch.On, p, circle)
			m.measured(sketch.Radius, circle)
		}
		points, lines = append(points, p), append(lines, line)
	}
	for range random.IntN(2 * len(points)) {
		a, b, k, l := pick(points), pick(points), pick(lines), pick(lines)
		if random.IntN(2) == 0 && a != b {
			m.measured(sketch.Distance, a, b)
		} else if random.IntN(2) == 0 && k != l {
			m.measured(sketch.Angle, k, l)
		} else {
			m.measured(sketch.Length, k)
		}
	}
	return m.done()
}

// Transformed returns a plane sketch with bare numbers scaled, turned and shifted, its lengths scaled to match.
func Transformed(s *sketch.Sketch, scale, turn float64, shift r2.Vec) *sketch.Sketch {
	m := maker{Draft: s.Edit()}
	place := func(p r2.Vec) r2.Vec { return r2.Scale(scale, r2.Add(r2.Rotate(p, turn, r2.Vec{}), shift)) }
	for r, e := range s.Entities() {
		if e.Shape == sketch.Point {
			m.Move(r, place(s.At(r)))
		} else if e.Shape.Scalar() != "" {
			m.SetScalar(r, scale*s.Scalar(r))
		}
	}
	for k, c := range s.Constraints() {
		if c.Held != nil {
			held := &sketch.Held{Places: map[sketch.Ref]r3.Vec{}, Scalar: scale * c.Held.Scalar}
			for point, at := range c.Held.Places {
				held.Places[point] = geom.Lift(place(geom.Flat(at)))
			}
			c.Held = held
		} else if c.Kind == sketch.Fix {
			at := place(r2.Vec{X: c.At.X, Y: c.At.Y})
			c.At = &r3.Vec{X: at.X, Y: at.Y}
		} else if c.Kind.Quantity() != expr.Angle {
			c.Value.Number *= scale
		}
		m.SetConstraint(k, c)
	}
	return m.done()
}

// Shuffled returns a sketch without formulas with its constraints in another order.
func Shuffled(s *sketch.Sketch, random *rand.Rand) *sketch.Sketch {
	m := maker{Draft: s.Edit()}
	var all []sketch.Constraint
	for k, c := range s.Constraints() {
		all = slices.Insert(all, random.IntN(len(all)+1), c)
		m.Unconstrain(k)
	}
	for _, c := range all {
		m.Constrain(c)
	}
	return m.done()
}
