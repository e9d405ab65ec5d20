// Package scene says what a canvas shows. An [Input] is a snapshot, its report and the state of the editor;
// a [Context] resolves that to each entity's place on the screen and its flags.
//
// Below it, camera projects a sketch, dimension shapes the lines of a dimension, and label finds places for texts
// and symbols. Package compose draws it all into a display list, which package render turns into pixels, SVG or PDF.
package scene

import (
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/engine"
	"strut/sketch"
	"strut/sketch/geom"
	"strut/ui/internal/scene/camera"
)

// Input is all that a scene shows. Only Sketch and View are needed.
type Input struct {
	// Sketch is what is drawn: the document, or a dragged or animated pose of it.
	Sketch *sketch.Sketch
	// Report gives the colours. It is ignored unless its figure has the entities
	// and constraints of Sketch; positions, names and label places may differ.
	Report *engine.Report
	// Details gives the marks of warnings. It is ignored unless Sketch has the positions of its figure.
	Details *engine.Details
	View    camera.View
	Theme   *Theme // nil for Light
	Show    Options
	// Moving marks a frame of a drag or an animation: automatic labels then keep
	// their places on the geometry, and values may differ from the report's.
	Moving bool
	// Playing marks a frame of an animation, in which the dimensions fade.
	Playing bool

	Selected Set
	Hovered  Set // under the cursor; a constraint lights its operands too
	Lit      Set // pointed at from the panel; a constraint lights its operands too
	// Editing is a dimension whose text is left out, because a field covers it.
	Editing sketch.Key

	Ghost  *sketch.Sketch // a preview, drawn where it differs from Sketch
	Parts  [][]sketch.Ref // the points of each rigid part to tint
	Traces [][]r3.Vec     // the paths of points
	Arrows []Arrow
	// Forces colours and labels the bars in place of their lengths, and adds the reactions.
	Forces *engine.Statics
	// SelfStress says that those are a self-stress: bare proportions, which balance no load.
	SelfStress bool

	Overlay Overlay
}

// Options says which layers are drawn. The zero value draws bare curves in ink.
type Options struct {
	Grid       bool
	Axes       bool // and the origin
	Points     bool // a dot on every point; without it only lone points are marked
	Dimensions bool
	Symbols    bool // of all relations; without it only of those that are picked out, on what is, or at fault
	Diagnosis  bool // colours and badges from the report
	Shading    bool // of closed regions, with open ends marked
	Names      bool // that people chose, where there is room
	Serials    bool // automatic names too
}

// Everything returns the options with every layer on.
func Everything() Options { return Options{true, true, true, true, true, true, true, true, true} }

// Set is some entities and constraints. Members that are not in the sketch are ignored.
type Set struct {
	Entities    []sketch.Ref
	Constraints []sketch.Key
}

// Arrow is the velocity of a point; length 1 is drawn at a fixed size on the screen.
type Arrow struct {
	Point    sketch.Ref
	Velocity r3.Vec
}

// Overlay is what a tool or a replay adds to the sketch. Positions are in the
// world unless said otherwise; in a plane sketch Z is zero.
type Overlay struct {
	Segments []Segment
	Curves   []Curve
	Marks    []Mark
	Cues     []Cue
	Notes    []Note
	Box      *SelectionBox
	// Dimension is one being placed, with its operands in the order of
	// [sketch.Sketch.Fit] and its Label from [LabelOffset]. It shows what it measures.
	Dimension *sketch.Constraint
	// Dimmed entities are drawn faintly and Hidden ones not at all; the
	// constraints on either are left out.
	Dimmed, Hidden []sketch.Ref
}

// Style is the meaning of an overlay curve.
type Style uint8

// The styles.
const (
	RubberBand Style = iota // geometry about to be drawn
	Guide                   // a dashed alignment
	Helper                  // a line or circle of a construction step
	Doomed                  // a part about to be trimmed away
)

// Segment is an overlay line, in the plane or in space.
type Segment struct {
	From, To r3.Vec
	Style    Style
}

// Curve is an overlay curve in the plane.
type Curve struct {
	geom.Curve
	Style Style
}

// Add puts a curve in the overlay.
func (o *Overlay) Add(c geom.Curve, style Style) { o.Curves = append(o.Curves, Curve{c, style}) }

// Snap is what the cursor has snapped to, which decides the shape of its mark.
type Snap uint8

// The kinds of snap.
const (
	SnapNone Snap = iota // a plain dot: a point about to be drawn
	SnapPoint
	SnapCurve
	SnapMidpoint
	SnapIntersection
	SnapGrid
)

// Mark is a snap mark.
type Mark struct {
	At   r3.Vec
	Snap Snap
}

// Cue is the symbol of a relation that the next click would add. Cues at one place line up beside it.
type Cue struct {
	At   r3.Vec
	Kind sketch.Kind
}

// Note is a short text beside a place. Notes at one place stack.
type Note struct {
	At     r3.Vec
	Text   string
	Active bool // being typed: drawn as a field
}

// SelectionBox is a box being dragged, between two screen positions.
type SelectionBox struct {
	From, To r2.Vec
	Crossing bool // it also takes what it only touches: drawn dashed
}
