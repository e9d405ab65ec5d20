package scene

import (
	"slices"

	"strut/sketch"
	"strut/sketch/contour"
)

// CurveInfo is what drawing needs of a curve.
type CurveInfo struct {
	Ref, Start, End      sketch.Ref
	Curved, Construction bool
	Dashed               bool
	Color                sketch.Color
}

// ConstraintInfo is what drawing needs of a dimension or a relation.
type ConstraintInfo struct {
	Key      sketch.Key
	Kind     sketch.Kind
	Labelled bool // the user has placed its label
	// Pattern is the kind of one that it stands for, of so many Copies. Another Member of one shows only when it is at fault or picked.
	Pattern sketch.PatternKind
	Copies  int
	Member  bool
	count   uint8
	on      [4]sketch.Ref // a copy, as following a pointer for each would slow every frame
}

// On returns the operands; of more than four, the first four.
func (c *ConstraintInfo) On() []sketch.Ref { return c.on[:c.count] }

// structure is what stays the same from one pose of a sketch to the next, laid out for quick passes.
type structure struct {
	Points, Planes        []sketch.Ref
	Curves                []CurveInfo
	Dimensions, Relations []ConstraintInfo
	Joints                contour.Joints
	// Cited holds the names that formulas use.
	Cited map[sketch.ID]bool
}

// sized returns a zeroed slice of length n, in the old one's memory if that is enough.
func sized[T any](old []T, n int) []T {
	s := slices.Grow(old[:0], n)[:n]
	clear(s)
	return s
}

func (t *structure) read(s *sketch.Sketch) {
	*t = structure{t.Points[:0], t.Planes[:0], t.Curves[:0], t.Dimensions[:0], t.Relations[:0], contour.NewJoints(s, nil), s.Cited()}
	// Growing by stages would copy a large paste several times over, within one frame.
	t.Points = slices.Grow(t.Points, s.Count(sketch.Point))
	t.Curves = slices.Grow(t.Curves, s.RefLimit()-s.Count(sketch.Point))
	t.Relations = slices.Grow(t.Relations, s.ConstraintCount())
	looks, hidden := s.Looks(), s.Hidden()
	isHidden := func(r sketch.Ref) bool { return hidden != nil && hidden[r] }
	plain := looks.Of(sketch.Entity{})
	for r, e := range s.Entities() {
		if isHidden(r) {
			continue
		}
		switch e.Shape {
		case sketch.Point:
			t.Points = append(t.Points, r)
		case sketch.Plane:
			t.Planes = append(t.Planes, r)
		case sketch.Variable:
		default:
			dashed, color := plain.Dashed, plain.Color
			if e.Extra != nil {
				look := looks.Of(e)
				dashed, color = look.Dashed, look.Color
			}
			t.Curves = append(t.Curves, CurveInfo{r, e.Start, e.End, e.Shape.Curved(), e.Construction, dashed, color})
		}
	}
	patterns, headed := sketch.Patterns{}, map[int]bool{}
	for k, c := range s.Constraints() {
		if hidden != nil && slices.ContainsFunc(c.On, isHidden) {
			continue
		}
		one := ConstraintInfo{Key: k, Kind: c.Kind, Labelled: c.Label != nil}
		if c.Extra != nil {
			p := patterns.Of(c.Extra)
			one.Pattern, one.Copies, one.Member = p.Kind, p.Count, headed[p.Of]
			if p.Kind != "" && p.Of != 0 {
				headed[p.Of] = true
			}
		}
		one.count = uint8(copy(one.on[:], c.On))
		if c.Kind.IsDimension() {
			t.Dimensions = append(t.Dimensions, one)
		} else if c.Kind.IsRelation() {
			t.Relations = append(t.Relations, one)
		}
	}
}

// Change is how much two snapshots differ, from least to most.
type Change uint8

// The degrees of change.
const (
	Unchanged    Change = iota
	moved               // positions and radii
	restyled            // also names, label places and what is construction
	revalued            // also values
	Restructured        // also which entities and constraints there are
)

// compare says how much two snapshots differ, and whether one [structure] serves both.
func compare(a, b *sketch.Sketch) (worst Change, sameStructure bool) {
	if a == b {
		return Unchanged, true
	} else if a == nil || a.Space() != b.Space() || a.RefLimit() != b.RefLimit() || a.KeyLimit() != b.KeyLimit() || a.Extra() != b.Extra() {
		return Restructured, false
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
		sameStructure = sameStructure && (c.Label == nil) == (d.Label == nil) && c.Value.Expr == d.Value.Expr && c.Extra == d.Extra
	}
	return worst, sameStructure && worst < Restructured
}

func compareEntities(a, b sketch.Entity) Change {
	if a.Shape == sketch.Arc && a.Start == b.End && a.End == b.Start {
		a.Start, a.End = b.Start, b.End // it was dragged through flat
	}
	switch {
	case !a.SameStructure(b):
		return Restructured
	case a.Value != b.Value:
		return revalued
	}
	return restyled
}

func compareConstraints(a, b sketch.Constraint) Change {
	switch {
	case a.Kind != b.Kind || a.Reference != b.Reference || a.Flip != b.Flip || !slices.Equal(a.On, b.On):
		return Restructured
	case a.Value != b.Value || (a.At == nil) != (b.At == nil) || a.At != nil && *a.At != *b.At || a.Held != b.Held:
		return revalued
	}
	return restyled
}
