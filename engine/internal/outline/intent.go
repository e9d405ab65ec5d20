package outline

import (
	"slices"

	"strut/sketch"
	"strut/sketch/contour"
)

// intent reads from the constraints whether a crossing is meant.
type intent struct {
	*contour.Graph
	on    [][]sketch.Key               // by curve or joint: the constraints that are met
	spans map[[2]sketch.Ref]sketch.Ref // the line or arc from one joint to another
}

func newIntent(g *contour.Graph, met func(sketch.Key) bool) *intent {
	in := &intent{g, make([][]sketch.Key, g.RefLimit()), map[[2]sketch.Ref]sketch.Ref{}}
	for _, e := range g.Edges {
		in.spans[[2]sketch.Ref{e.From, e.To}], in.spans[[2]sketch.Ref{e.To, e.From}] = e.Curve, e.Curve
	}
	for k, c := range g.Constraints() {
		if c.Reference || !met(k) {
			continue
		}
		for _, r := range in.operands(c) {
			in.on[r] = append(in.on[r], k)
		}
	}
	return in
}

// operands names points by their joints, and takes a constraint between the two ends of a curve as one on that curve.
func (in *intent) operands(c sketch.Constraint) []sketch.Ref {
	operands := make([]sketch.Ref, len(c.On))
	for i, r := range c.On {
		operands[i] = in.Joints.Of(r)
	}
	if n := len(operands); n >= 2 {
		if curve := in.spans[[2]sketch.Ref(operands[n-2:])]; curve != 0 {
			return append(operands[:n-2], curve)
		}
	}
	return operands
}

func (in *intent) has(r sketch.Ref, kinds ...sketch.Kind) bool {
	return slices.ContainsFunc(in.on[r], func(k sketch.Key) bool { return slices.Contains(kinds, in.Constraint(k).Kind) })
}

// pinned reports whether a point is held on both curves where they cross, as the pivot of a pair of scissors is.
func (in *intent) pinned(c contact, l *loop) bool {
	pins := func(curve sketch.Ref) (joints []sketch.Ref) {
		for _, k := range in.on[curve] {
			if held := in.Constraint(k); (held.Kind == sketch.On || held.Kind == sketch.Midpoint) && l.same(in.At(held.On[0]), c.at) {
				joints = append(joints, in.Joints.Of(held.On[0]))
			}
		}
		return joints
	}
	others := pins(c.b)
	return !c.overlap && slices.ContainsFunc(pins(c.a), func(j sketch.Ref) bool { return slices.Contains(others, j) })
}

// linkage reports whether a loop is constrained as bars and hinges are: by its lengths, with little more
// than grounds and drives it. A part's outline is held by the directions of its sides, or not at all.
func (in *intent) linkage(loop []contour.Edge) bool {
	const (
		mostHolds = 3 // the ground and the two cranks of a five-bar
		// One side may have no length of its own: a ground placed by coordinates, or a slider's guide.
		mostHoldsWithGround = 2
	)
	unsized := 0
	holds := map[sketch.Key]bool{} // true for a relation, false for an angle
	for _, e := range loop {
		if e.Curved {
			return false
		}
		if !in.bar(e) {
			unsized++
		}
		for _, k := range slices.Concat(in.on[e.Curve], in.on[e.From]) {
			switch c := in.Constraint(k); c.Kind {
			case sketch.Horizontal, sketch.Vertical, sketch.Parallel, sketch.Perpendicular, sketch.Collinear, sketch.Symmetric:
				holds[k] = true
			case sketch.On:
				if in.Joints.Of(c.On[0]) == e.From {
					holds[k] = true
				}
			case sketch.Angle:
				holds[k] = false
			}
		}
	}
	relations := 0
	for _, relation := range holds {
		if relation {
			relations++
		}
	}
	return unsized == 0 && len(holds) <= mostHolds || unsized == 1 && len(holds) <= mostHoldsWithGround && relations <= 1
}

// bar reports whether a line's length is given.
func (in *intent) bar(e contour.Edge) bool {
	fixed := func(j sketch.Ref) bool { return j == sketch.Origin || in.has(j, sketch.Fix) }
	between := func(k sketch.Key) bool {
		c := in.Constraint(k)
		return c.Kind == sketch.Distance && in.Shape(c.On[1]) == sketch.Point
	}
	return in.has(e.Curve, sketch.Length, sketch.Equal, sketch.Ratio, sketch.Difference) || slices.ContainsFunc(in.on[e.Curve], between) || fixed(e.From) && fixed(e.To)
}
