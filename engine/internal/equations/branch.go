package equations

import (
	"math"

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

// addWindings gives each reference angle that a formula names an unknown of its own, in radians,
// and a row that ties it to the lines. So it follows them through any number of turns.
func (b *Builder) addWindings() {
	s := b.Sketch
	for _, k := range b.Keys {
		if c := s.Constraint(k); c.Value.Live && b.Space == 2 {
			mentioned(s, c, func(sketch.Ref) {}, func(named sketch.Constraint) {
				if key := s.Key(named.ID); named.Kind == sketch.Angle && named.Reference && b.ownedBy(key) == 0 {
					b.windings = append(b.windings, b.ownUnknown(key, s.Measure(named)*math.Pi/180))
					b.measure(named)
					b.add(scalar, -1, b.ownedBy(key))
					b.end(0, fullTurn)
				}
			})
		}
	}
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

// Unbounded reports whether the unknown at a place is no length: a constraint's own, or a variable.
func (s *System) Unbounded(at int32) bool {
	if len(s.owned) > 0 && at >= s.owned[0].at {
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
