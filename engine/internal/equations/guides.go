package equations

import (
	"math"
	"sort"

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

// leaderOf returns what leads the lines that relations hold parallel or square to one: an axis, or else the longest.
func (b *Builder) leaderOf(line sketch.Ref) sketch.Ref {
	if b.leaders == nil {
		b.findLeaders()
	}
	return b.leaders[b.lineIndex(line)]
}

// lineIndex is one more than a line's index in Spans; zero for an axis.
func (b *Builder) lineIndex(line sketch.Ref) int32 {
	if line.BuiltIn() {
		return 0
	}
	return 1 + int32(sort.Search(len(b.Spans), func(i int) bool { return b.Spans[i].Of >= line }))
}

func (b *Builder) findLeaders() {
	sets := structure.NewSets(1 + len(b.Spans))
	for _, k := range b.Keys {
		switch c := b.Sketch.Constraint(k); {
		case (c.Kind == sketch.Horizontal || c.Kind == sketch.Vertical) && len(c.On) == 1:
			sets.Join(0, b.lineIndex(c.On[0]))
		case c.Kind == sketch.Parallel || c.Kind == sketch.Perpendicular || c.Kind == sketch.Collinear:
			sets.Join(b.lineIndex(c.On[0]), b.lineIndex(c.On[1]))
		}
	}
	b.leaders = make([]sketch.Ref, 1+len(b.Spans))
	longest := make([]float64, len(b.leaders))
	b.leaders[0], longest[0] = sketch.XAxis, math.Inf(1)
	for i, span := range b.Spans {
		if set, length := sets.Leader(int32(1+i)), b.Length(b.Stored, span); length >= longest[set] {
			b.leaders[set], longest[set] = span.Of, length
		}
	}
	for i := range b.leaders {
		b.leaders[i] = b.leaders[sets.Leader(int32(i))]
	}
}

// guideSides makes the terms from first on take their side of a line from its guide, if it has one.
func (b *Builder) guideSides(first int, line sketch.Ref) {
	const aligned = 1e-6 // radians
	leader := b.leaderOf(line)
	if b.readsRelations = true; leader == line || line.BuiltIn() {
		return
	}
	var g guide
	start, end := b.Ends(line)
	g.from, g.to = b.Ends(leader)
	ux, uy, _ := unit2(b.Stored, start, end)
	gx, gy, _ := unit2(b.Stored, g.from, g.to)
	if g.along, g.aside = gx*ux+gy*uy, gx*uy-gy*ux; math.Abs(g.along*g.aside) > aligned {
		return // it has yet to turn
	}
	b.guides = append(b.guides, g)
	for i := first; i < len(b.terms); i++ {
		b.terms[i].guide = int32(len(b.guides))
	}
}
