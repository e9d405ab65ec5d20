package program

import "strut/engine/internal/plan/facts"

// Words is the vocabulary in which an operation says what it does, at some values of the registers.
type Words interface {
	// Values are those that the sentence is about.
	Values() Values

	// These give nouns and quantities.
	Name(s Slot) string
	Size(s Slot) string
	Position(s Slot) string
	Circle(center, radius Slot) string
	Length(value float64) string
	Bearing(b facts.Bearing) string
	Frame(f *Frame) string
	Outputs(o *Op) string
	Constraints(stated ...*facts.Fact) string
	Claims(checks []*Op) string
	List(names []string) string

	// These give whole steps whose wording depends on what has been said before.
	Offset(drawn, from, distance Slot) string
	Turned(t *facts.Fact, i int, angle Slot) string
	Assembly(o *Op, first, second facts.Object) string
}
