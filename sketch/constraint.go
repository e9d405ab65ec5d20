package sketch

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch/expr"
)

// Constraint is a relation, a dimension or an equation.
type Constraint struct {
	ID        ID
	Kind      Kind
	Reference bool    // a dimension that measures without constraining
	Flip      bool    // an angle is taken to the reverse of its last line
	On        []Ref   // shared between snapshots: replace it, never change it
	Value     Value   // of a dimension or an equation
	At        *r3.Vec // of a fix; left nil, it becomes the point's position. That of a curve is its first point's.
	Label     *r2.Vec // where the user put the label, from the dimension's anchor; nil for automatic
	Extra     *Extra
	Held      *Held // of the fix of a curve; left nil, it becomes the curve as it is
	// Tolerance is how far a dimension may be off either way, in its own unit. Only a study reads it.
	Tolerance float64
}

// Trait is something that is true of some kinds.
type Trait uint8

// The traits.
const (
	Grounded      Trait = 1 << iota // it refers to the sketch's axes, so a displacement can break it
	Directional                     // of its lines it uses only the directions
	TwoSided                        // in the plane it can be met in two ways, of which the figure shows one
	RemembersSide                   // where it closes to zero, [Sketch.Side] says which way it was
)

// Command is how the window offers a kind.
type Command struct {
	Kind              Kind
	Title, Keys, Help string
	Toolbar           bool
	// Picks are the least choices that it acts on, and Wants says so in words. Left out, they are those of the kind.
	Picks Forms
	Wants string
}

// Commands lists the kinds that have a command, in the order of a menu.
func Commands() (all []Command) {
	for _, info := range kindTable {
		if info.command.Title != "" {
			all = append(all, info.kind.Command())
		}
	}
	return all
}

// Command returns the kind's command, which has no Title if the window offers none.
func (k Kind) Command() Command {
	c := kinds[k].command
	if c.Kind, c.Picks = k, cmp.Or(c.Picks, kinds[k].plane, kinds[k].space); c.Wants == "" {
		c.Wants = c.Picks.words()
	}
	return c
}

// Kinds lists every kind.
func Kinds() []Kind { return upTo(kindLimit) }

// KindNamed returns the kind with that name in a file, or zero.
func KindNamed(name string) Kind {
	return Kind(max(0, slices.IndexFunc(kinds[:], func(k kindInfo) bool { return k.name == name })))
}

// String is the kind's name in a file.
func (k Kind) String() string { return kinds[k].name }

// Noun is what a sentence calls a constraint of this kind: "right angle".
func (k Kind) Noun() string { return kinds[k].noun }

// Quantity is what a dimension measures; [expr.Any] for other kinds.
func (k Kind) Quantity() expr.Quantity { return kinds[k].quantity }

// IsDimension reports whether the kind measures something and carries a value.
func (k Kind) IsDimension() bool { return kinds[k].quantity != expr.Any }

// IsRelation reports whether the kind is neither a dimension nor an equation.
func (k Kind) IsRelation() bool { return k != 0 && k != Equation && !k.IsDimension() }

// Is reports whether the kind has a trait.
func (k Kind) Is(t Trait) bool { return kinds[k].traits&t != 0 }

// Symbol is the sign of a relation. The caller must not change it.
func (k Kind) Symbol() Strokes { return kinds[k].symbol }

// Spell writes a dimension's number as its label shows it: "Ø8".
func (k Kind) Spell(number float64) string {
	return kinds[k].prefix + FormatNumber(number) + kinds[k].suffix
}

// Weaker lists the constraints of one equation that say part of what c says, each to take its place.
func (s *Sketch) Weaker(c Constraint) (all []Constraint) {
	if weaker := kinds[c.Kind].weaker; weaker != nil {
		for _, part := range weaker(s, c) {
			if _, fits := s.Fit(part.Kind, part.On); fits {
				part.ID, part.Extra = c.ID, c.Extra
				all = append(all, part)
			}
		}
	}
	return all
}

// Describe names a constraint by its kind and operands: "length of AB", "parallel AB, CD".
func (s *Sketch) Describe(c Constraint) string {
	ids := make([]string, len(c.On))
	for i, r := range c.On {
		ids[i] = string(s.Entity(r).ID)
	}
	switch {
	case c.Kind == Equation:
		return c.Value.String()
	case c.Kind == On:
		return ids[0] + " on " + ids[1]
	case s.space == 3 && (c.Kind == DistanceX || c.Kind == DistanceY || c.Kind == DistanceZ):
		return strings.TrimPrefix(c.Kind.String(), "distance_") + " from " + ids[0] + " to " + ids[1]
	case c.Kind == PathLength && len(ids) > 3:
		return fmt.Sprintf("%s of %s and %d more", c.Kind.Noun(), strings.Join(ids[:2], ", "), len(ids)-2)
	case c.Kind.IsDimension() && len(ids) == 1, c.Kind == PathLength:
		return c.Kind.Noun() + " of " + strings.Join(ids, ", ")
	case c.Kind.IsDimension():
		return c.Kind.Noun() + " " + strings.Join(ids, " to ")
	}
	return strings.ReplaceAll(c.Kind.String(), "_", " ") + " " + strings.Join(ids, ", ")
}

// Signed reports whether a dimension's value may be negative.
func (k Kind) Signed() bool { return k.IsDimension() && kinds[k].bound == signed }
