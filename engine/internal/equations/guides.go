package equations

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/engine/internal/structure"
	"strut/sketch"
)

// guide gives a line its left and right by another line or an axis, to which it is
// held parallel or square. A step that shrinks through zero then keeps its sides;
// by its own direction, all that is measured from it would jump across.
type guide struct {
	from, to     int32
	along, aside float64 // the line's stored direction, in the guide's frame
}

// agrees reports whether a direction is the guided line's own, not the reverse.
func (g guide) agrees(x Pose, ux, uy float64) bool {
	gx, gy := x[g.to]-x[g.from], x[g.to+1]-x[g.from+1]
	return g.along*(gx*ux+gy*uy)+g.aside*(gx*uy-gy*ux) >= 0
}

// findLeaders joins the lines that relations hold parallel or square. An axis leads its class, or else the longest line.
func (b *Builder) findLeaders() structure.Classes[sketch.Ref] {
	if b.leaders != nil {
		return b.leaders
	}
	s := b.Sketch
	b.leaders = structure.Classes[sketch.Ref]{}
	join := func(one, other sketch.Ref) {
		if one, other = b.leaders.Leader(one), b.leaders.Leader(other); other.BuiltIn() || !one.BuiltIn() && s.Length(other) > s.Length(one) {
			one, other = other, one
		}
		b.leaders.Join(one, other)
	}
	for _, k := range b.Keys {
		switch c := s.Constraint(k); {
		case (c.Kind == sketch.Horizontal || c.Kind == sketch.Vertical) && len(c.On) == 1:
			join(sketch.XAxis, c.On[0])
		case c.Kind == sketch.Parallel || c.Kind == sketch.Perpendicular || c.Kind == sketch.Collinear:
			join(c.On[0], c.On[1])
		}
	}
	return b.leaders
}

// guideSides makes the terms from first on take their side of a line from its guide, if it has one.
func (b *Builder) guideSides(first int, line sketch.Ref) {
	const aligned = 1e-6 // radians
	leader := b.findLeaders().Leader(line)
	if b.readsRelations = true; leader == line || line.BuiltIn() {
		return
	}
	own, led := r2.Unit(r2.Sub(b.Sketch.Ends(line))), r2.Unit(r2.Sub(b.Sketch.Ends(leader)))
	g := guide{along: r2.Dot(led, own), aside: r2.Cross(led, own)}
	if !(math.Abs(g.along*g.aside) < aligned) {
		return // it has yet to turn
	}
	g.from, g.to = b.Ends(leader)
	b.guides = append(b.guides, g)
	for i := first; i < len(b.terms); i++ {
		b.terms[i].guide = int32(len(b.guides))
	}
}
