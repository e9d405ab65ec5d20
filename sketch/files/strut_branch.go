package files

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch"
)

// branch is what a file says of a dimension that its figure cannot: see [sketch.Sketch.Side] and [sketch.Sketch.Turns].
type branch struct {
	side  r3.Vec
	turns float64
}

// branch reads a dimension's "side" and "turns". One of any other form is another program's field, and is kept.
func (r *strutReader) branch(c sketch.Constraint) (b branch) {
	o := &r.item
	trial := object{unit: o.unit}
	switch side, turns := o.peek("side"), o.peek("turns"); {
	case c.Kind == sketch.Angle && c.Reference && !turns.absent():
		if count := trial.number("turns", turns); trial.err == nil && count == math.Trunc(count) && math.Abs(count) <= sketch.MaxMagnitude {
			b.turns = count
			o.take("turns")
		}
	case !c.Kind.Is(sketch.RemembersSide) || side.absent():
	case side.isList():
		xyz := trial.coordinates("side", side, r.draft.Space())
		if along := (r3.Vec{X: xyz[0], Y: xyz[1], Z: xyz[2]}); trial.err == nil && math.Abs(r3.Norm(along)-1) < 0.1 {
			b.side = along
			o.take("side")
		}
	case trial.number("side", side) == -1:
		b.side.X = -1
		o.take("side")
	}
	return b
}

func (b branch) store(d *sketch.Draft, k sketch.Key) {
	if b.turns != 0 {
		d.Wind(k, d.Measure(d.Constraint(k))+360*b.turns)
	} else {
		d.SetSide(k, b.side)
	}
}

func (w *strutWriter) branch(k sketch.Key, c sketch.Constraint) {
	if side := w.s.Side(k); side != (r3.Vec{}) && c.Kind == sketch.Distance && w.s.Shape(c.On[1]) == sketch.Point {
		w.coordinates("side", side, w.s.Space())
	} else if side.X < 0 {
		w.field("side").number(-1)
	}
	if turns := w.s.Turns(k); turns != 0 {
		w.field("turns").number(float64(turns))
	}
}
