// Package program is a construction as data: registers, and the operations that fill
// and check them, each in the reference of one subfigure. An operation may have several results.
package program

import (
	"slices"

	"strut/engine/internal/plan/facts"
	"strut/sketch"
)

// Program is a sequence of operations that constructs a sketch. Once derived it is immutable.
type Program struct {
	*facts.Model
	Ops       []*Op
	Registers []Register
	AsDrawn   Values // each slot's value in the drawn figure
	Start     Values // the registers before a run
	GoalSlots []Slot

	Root    *Frame               // holds the whole figure
	Numbers *Frame               // holds the scalars
	Held    []func(Words) string // what stays as drawn for want of a constraint
}

// Slot is a register of the program: the value of an object in one reference. Zero is none.
type Slot int32

// Values holds a value for each slot.
type Values = []complex128

// Register says what a slot holds, and which operation fills it.
type Register struct {
	Object facts.Object // none for a side or a parameter
	Frame  *Frame
	Maker  *Op
	// Ready is false while the maker is only promised: it joins the program when
	// the slot is first read, which keeps each choice next to the step that needs it.
	Ready bool
}

// Frame is a subfigure with its own reference. The reference lies where the
// subfigure is drawn, so that every helper appears in the figure's coordinates.
type Frame struct {
	Slots   map[facts.Object]Slot
	Known   [facts.Scalar + 1][]facts.Object // by sort
	Checked map[*facts.Fact]bool
	Alone   []*Frame // itself

	Upright   bool   // its axes point as the sketch's do
	Symmetric bool   // a half turn about its one point would change nothing yet
	Settled   int    // the length of the program when it was found rigid
	Into      *Frame // the one that it was assembled into
}

// Admits reports whether a fact can hold in this reference.
func (f *Frame) Admits(t *facts.Fact) bool { return f.Upright || !t.Upright }

// SlotOf returns where a frame holds an object, ready or promised; zero if it does not know it.
func (p *Program) SlotOf(f *Frame, o facts.Object) Slot {
	if p.Is(o, facts.Scalar) {
		f = p.Numbers
	}
	return f.Slots[o]
}

// Floats reports whether the figure has no fixed place, so that its reference is the planner's choice.
func (p *Program) Floats() bool { return p.Ground == nil }

// Exhaustive reports whether a run of the program meets every figure, degenerate ones aside.
func (p *Program) Exhaustive() bool {
	return p.Held == nil && !slices.ContainsFunc(p.Ops, func(o *Op) bool { return o.Method == Numeric || o.Method == Search })
}

// DependsOn reports whether an operation depends on any of some constraints, which are ascending.
func (p *Program) DependsOn(o *Op, keys []sketch.Key) bool {
	used := Ancestors(p.Ops, o.Out...)
	for o := range used {
		for _, t := range o.Facts {
			if slices.ContainsFunc(t.Keys, func(k sketch.Key) bool { _, found := slices.BinarySearch(keys, k); return found }) {
				return true
			}
		}
	}
	return false
}
