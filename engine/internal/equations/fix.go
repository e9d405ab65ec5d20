package equations

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch"
	"strut/sketch/geom"
)

// hold is a coordinate of a point, or a scalar, and the value at which a fix keeps it.
type hold struct {
	op    op
	axis  int
	at    int32
	value float64
}

func (b *Builder) holdsOf(c sketch.Constraint, point sketch.Ref, to []hold) []hold {
	place := b.Sketch.FixedAt(c, point)
	for axis, value := range []float64{place.X, place.Y, place.Z}[:b.Space] {
		to = append(to, hold{coordinate, axis, b.At(point), value / b.Scale})
	}
	return to
}

// fix holds a point, or a curve by no more rows than it has freedoms. Curves that are fixed one
// after another share their ends, so it leaves out what is fixed already, unless that is all.
func (b *Builder) fix(c sketch.Constraint) {
	var room [3]hold
	holds := room[:0]
	if b.isPoint(c.On[0]) {
		holds = b.holdsOf(c, c.On[0], holds)
	} else if holds = b.curveHolds(c, true); len(holds) == 0 {
		holds = b.curveHolds(c, false)
	}
	for _, h := range holds {
		b.addPart(h.op, h.axis, 1, h.at)
		b.end(h.value, noWrap)
	}
}

func (b *Builder) curveHolds(c sketch.Constraint, onlyLoose bool) (holds []hold) {
	b.readsRelations = true
	seen := map[sketch.Ref]bool{}
	for _, point := range b.Sketch.FixedPoints(c) {
		if joint := b.findContacts().find(point); !seen[joint] && !(onlyLoose && b.fixedBefore(c, point)) {
			seen[joint], holds = true, b.holdsOf(c, point, holds)
		}
	}
	if b.Sketch.Shape(c.On[0]).Scalar() != "" {
		holds = append(holds, hold{scalar, 0, b.At(c.On[0]), b.Sketch.FixedScalar(c) / b.Scale})
	}
	return b.lessOwnRows(c.On[0], holds)
}

// fixedBefore reports whether the origin or an older fix holds a point where this fix would.
func (b *Builder) fixedBefore(c sketch.Constraint, point sketch.Ref) bool {
	s, same := b.Sketch, b.findContacts()
	if b.fixes == nil {
		b.fixes = map[sketch.Ref]oldestFix{same.find(sketch.Origin): {}}
		for _, k := range b.Keys {
			if fix := s.Constraint(k); fix.Kind == sketch.Fix {
				for _, p := range s.FixedPoints(fix) {
					if _, taken := b.fixes[same.find(p)]; !taken {
						b.fixes[same.find(p)] = oldestFix{k, s.FixedAt(fix, p)}
					}
				}
			}
		}
	}
	older, found := b.fixes[same.find(point)]
	return found && older.key < b.key && norm(r3.Sub(older.at, s.FixedAt(c, point))) <= geom.Coincidence*b.Scale
}

// oldestFix is the first that holds a joint; no key stands for the origin.
type oldestFix struct {
	key sketch.Key
	at  r3.Vec
}

// lessOwnRows leaves out, for each equation that a curve brings, the hold that this decides best: Gaussian elimination with pivoting.
func (b *Builder) lessOwnRows(curve sketch.Ref, holds []hold) []hold {
	const decides = 1e-3
	var rows [][]float64
	for _, row := range b.ownRows[curve] {
		rates := make([]float64, len(holds))
		for _, t := range b.termsOf(row) {
			on, gradient := slices.Clone(t.of(b.operands)), make([]float64, 2*(t.to-t.from))
			for i := range on {
				on[i].slot = int32(2 * i)
			}
			t.from, t.to = 0, int32(len(on))
			t.add(b.System, on, b.Stored, gradient, 1)
			for i, h := range holds {
				for _, o := range on {
					if part := h.at + int32(h.axis) - o.at; part >= 0 && part < b.widthOf(t.op) {
						rates[i] += gradient[o.slot+part]
					}
				}
			}
		}
		rows = append(rows, rates)
	}
	decided := make([]bool, len(holds))
	for i, rates := range rows {
		pivot, most := -1, decides
		for j, rate := range rates {
			if math.Abs(rate) >= most { // of equals the last, which is an end
				pivot, most = j, math.Abs(rate)*(1-geom.Rounding)
			}
		}
		for j := i + 1; j < len(rows) && pivot >= 0; j++ {
			floats.AddScaled(rows[j], -rows[j][pivot]/rates[pivot], rates)
		}
		if pivot >= 0 {
			decided[pivot] = true
		}
	}
	var kept []hold
	for i, h := range holds {
		if !decided[i] {
			kept = append(kept, h)
		}
	}
	return kept
}
