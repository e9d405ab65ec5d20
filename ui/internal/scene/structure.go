package scene

import (
	"slices"

	"strut/sketch"
	"strut/sketch/contour"
)

// curve is the structure of a line, circle or arc.
type curve struct {
	ref, start, end, center sketch.Ref
	shape                   sketch.Shape
	construction            bool
}

// tie is the structure of a dimension or a relation.
type tie struct {
	key      sketch.Key
	kind     sketch.Kind
	labelled bool // the user has placed its label
	on       [4]sketch.Ref
	count    uint8
}

func (t *tie) operands() []sketch.Ref { return t.on[:t.count] }

// structure is what stays the same from one pose of a sketch to the next, laid out for quick passes.
type structure struct {
	points                []sketch.Ref
	curves                []curve
	dimensions, relations []tie
	joints                contour.Joints
	// cited holds the names that formulas use.
	cited map[sketch.ID]bool
}

// sized returns a zeroed slice of length n, in the old one's memory if that is enough.
func sized[T any](old []T, n int) []T {
	s := slices.Grow(old[:0], n)[:n]
	clear(s)
	return s
}

func (t *structure) read(s *sketch.Sketch) {
	*t = structure{t.points[:0], t.curves[:0], t.dimensions[:0], t.relations[:0], contour.NewJoints(s, nil), map[sketch.ID]bool{}}
	// Growing by stages would copy a large paste several times over, within one frame.
	t.points = slices.Grow(t.points, s.Count(sketch.Point))
	t.curves = slices.Grow(t.curves, s.Count(sketch.Line)+s.Count(sketch.Circle)+s.Count(sketch.Arc))
	t.relations = slices.Grow(t.relations, s.ConstraintCount())
	for r, e := range s.Entities() {
		switch e.Shape {
		case sketch.Point:
			t.points = append(t.points, r)
		case sketch.Variable:
			t.cite(e.Value)
		default:
			t.curves = append(t.curves, curve{r, e.Start, e.End, e.Center, e.Shape, e.Construction})
		}
	}
	for k, c := range s.Constraints() {
		t.cite(c.Value)
		one := tie{key: k, kind: c.Kind, labelled: c.Label != nil}
		one.count = uint8(copy(one.on[:], c.On))
		if c.Kind.IsDimension() {
			t.dimensions = append(t.dimensions, one)
		} else if c.Kind.IsRelation() {
			t.relations = append(t.relations, one)
		}
	}
}

func (t *structure) cite(v sketch.Value) {
	if v.Expr != nil {
		for _, name := range v.Expr.Names() {
			t.cited[sketch.ID(name)] = true
		}
	}
}

// change is how much two snapshots differ, from least to most.
type change uint8

const (
	unchanged    change = iota
	moved               // positions and radii
	restyled            // also names, label places and what is construction
	revalued            // also values
	restructured        // also which entities and constraints there are
)

// compare says how much two snapshots differ, and whether one [structure] serves both.
func compare(a, b *sketch.Sketch) (worst change, sameStructure bool) {
	if a == b {
		return unchanged, true
	} else if a == nil || a.Space() != b.Space() || a.RefLimit() != b.RefLimit() || a.KeyLimit() != b.KeyLimit() {
		return restructured, false
	}
	diff := sketch.Diff(a, b)
	if len(diff.Moved) > 0 {
		worst = moved
	}
	sameStructure = len(diff.Entities) == 0
	for _, r := range diff.Entities {
		worst = max(worst, compareEntities(a.Entity(r), b.Entity(r)))
	}
	for _, k := range diff.Constraints {
		c, d := a.Constraint(k), b.Constraint(k)
		worst = max(worst, compareConstraints(c, d))
		sameStructure = sameStructure && (c.Label == nil) == (d.Label == nil) && c.Value.Expr == d.Value.Expr
	}
	return worst, sameStructure && worst < restructured
}

func compareEntities(a, b sketch.Entity) change {
	if a.Shape == sketch.Arc && a.Start == b.End && a.End == b.Start {
		a.Start, a.End = b.Start, b.End // it was dragged through flat
	}
	switch {
	case a.Shape != b.Shape || a.Start != b.Start || a.End != b.End || a.Center != b.Center || a.Unknown != b.Unknown:
		return restructured
	case a.Value != b.Value:
		return revalued
	}
	return restyled
}

func compareConstraints(a, b sketch.Constraint) change {
	switch {
	case a.Kind != b.Kind || a.Reference != b.Reference || a.Flip != b.Flip || !slices.Equal(a.On, b.On):
		return restructured
	case a.Value != b.Value || (a.At == nil) != (b.At == nil) || a.At != nil && *a.At != *b.At:
		return revalued
	}
	return restyled
}
