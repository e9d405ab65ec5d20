package equations

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch"
)

// sideless is the length, as a share of the piece's size, below which a distance shows no side.
const sideless = 1e-8

// keptSide is the side of a dimension that may close to zero, where the figure would forget it.
type keptSide struct {
	key  sketch.Key
	side r3.Vec
}

// unsigned reverses the terms from first on if they are negative on the stored
// figure: that is how the figure chooses a side. At zero the sketch remembers it.
func (b *Builder) unsigned(first int) {
	present := b.present(first)
	if math.Abs(present) < sideless {
		present = b.Sketch.Side(b.Sketch.Key(b.building)).X
	}
	if b.reversed = b.choose(present < 0); b.reversed {
		b.scaleTerms(first, -1)
	}
}

// keepSide notes the side of the distance or gap that was just built.
func (b *Builder) keepSide(c *sketch.Constraint) {
	side := b.Sketch.Side(b.key)
	if c.Value.Number > sideless*b.Scale && side == (r3.Vec{}) {
		return
	}
	if !b.isPoint(c.On[1]) {
		if side = (r3.Vec{}); b.reversed {
			side.X = -1
		}
	} else if from, to := b.At(c.On[0]), b.At(c.On[1]); norm(r3.Sub(b.Point(b.Stored, to), b.Point(b.Stored, from))) >= sideless {
		side = r3.Unit(r3.Sub(b.Point(b.Stored, to), b.Point(b.Stored, from)))
	} else if c.Value.Number > sideless*b.Scale {
		// Two points in one place part along X, unless they start a hair apart.
		if to < Fixed {
			from, to, side = to, from, r3.Scale(-1, side)
		}
		b.SetPoint(b.Stored, to, r3.Add(b.Point(b.Stored, from), r3.Scale(sideless, side)))
	}
	b.sides = append(b.sides, keptSide{b.key, side})
}

// winding is a reference angle that a formula names. It has an unknown of its own,
// in radians, which follows the lines through any number of turns.
type winding struct {
	key sketch.Key
	at  int32
}

// addWindings gives each such angle its unknown, and a row that ties it to the lines.
func (b *Builder) addWindings() {
	s := b.Sketch
	for _, k := range b.Keys {
		if c := s.Constraint(k); c.Value.Live && b.Space == 2 {
			mentioned(s, c, func(sketch.Ref) {}, func(named sketch.Constraint) {
				if key := s.Key(named.ID); named.Kind == sketch.Angle && named.Reference && b.windingAt(key) == 0 {
					b.windings = append(b.windings, winding{key, b.newUnknown(s.Measure(named) * math.Pi / 180)})
					b.measure(named)
					b.add(scalar, -1, b.windingAt(key))
					b.end(0, fullTurn)
				}
			})
		}
	}
}

func (b *Builder) newUnknown(value float64) (at int32) {
	b.Cols++
	b.Stored = append(b.Stored, value)
	return int32(len(b.Stored) - 1)
}

// windingAt is the place of an angle's own unknown in a Pose; zero if it has none.
func (s *System) windingAt(k sketch.Key) int32 {
	if i := slices.IndexFunc(s.windings, func(w winding) bool { return w.key == k }); i >= 0 {
		return s.windings[i].at
	}
	return 0
}

// Unwind takes the whole turns out of a difference of two poses.
func (s *System) Unwind(difference Pose) {
	for _, w := range s.windings {
		difference[w.at] = math.Remainder(difference[w.at], 2*math.Pi)
	}
}

// Winding is the most that a change of the unknowns turns an angle that counts its turns, in radians.
func (s *System) Winding(change []float64) (most float64) {
	for _, w := range s.windings {
		if turn := math.Abs(change[w.at-Fixed]); turn > most {
			most = turn
		}
	}
	return most
}

// Unbounded reports whether the unknown at a place is no length: an angle that winds, or a variable.
func (s *System) Unbounded(at int32) bool {
	if len(s.windings) > 0 && at >= s.windings[0].at {
		return true
	}
	for variable := range s.units {
		if s.At(variable) == at {
			return true
		}
	}
	return false
}

// writeBranches stores what the positions, already in the draft, cannot tell.
func (s *System) writeBranches(d *sketch.Draft, x Pose) {
	for _, w := range s.windings {
		d.Wind(w.key, x[w.at]*180/math.Pi)
	}
	for _, kept := range s.sides {
		if c := d.Constraint(kept.key); c.Kind == 0 || d.Measure(c) >= sideless*s.Scale {
			kept.side = r3.Vec{}
		}
		d.SetSide(kept.key, kept.side)
	}
}
