package equations

import (
	"cmp"
	"math"
	"slices"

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
	if b.aligned == nil {
		b.findAligned()
	}
	if set := b.aligned.Leader(b.lineIndex(line)); set != 0 {
		return cmp.Or(b.longest[set], line)
	}
	return sketch.XAxis
}

// lineIndex is one more than a line's index in Refs; zero for an axis.
func (b *Builder) lineIndex(line sketch.Ref) int32 {
	if line.BuiltIn() {
		return 0
	}
	i, _ := slices.BinarySearch(b.Refs, line)
	return int32(1 + i)
}

func (b *Builder) findAligned() {
	s := b.Sketch
	b.aligned, b.longest = structure.NewSets(1+len(b.Refs)), map[int32]sketch.Ref{}
	var paired []sketch.Ref
	for _, k := range b.Keys {
		switch c := s.Constraint(k); {
		case (c.Kind == sketch.Horizontal || c.Kind == sketch.Vertical) && len(c.On) == 1:
			b.aligned.Join(0, b.lineIndex(c.On[0]))
		case c.Kind == sketch.Parallel || c.Kind == sketch.Perpendicular || c.Kind == sketch.Collinear:
			b.aligned.Join(b.lineIndex(c.On[0]), b.lineIndex(c.On[1]))
			paired = append(paired, c.On...)
		}
	}
	for _, line := range paired {
		if set := b.aligned.Leader(b.lineIndex(line)); set != 0 && (b.longest[set] == 0 || s.Length(line) > s.Length(b.longest[set])) {
			b.longest[set] = line
		}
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
