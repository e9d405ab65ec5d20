package scene

import (
	"image/color"
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/ui/internal/scene/typeface"
)

// Scene is a display list, in logical pixels. Every number in it is finite, and
// strokes are cut off a little outside the view.
type Scene struct {
	View       View
	Background color.NRGBA
	Items      []Item // back to front
	// Regions are the shapes of the items of [FormRegion].
	Regions []Region

	targets []target
}

// Form is the type of an [Item], and says which of its fields count.
type Form uint8

// The forms.
const (
	FormLine      Form = iota // from A to B, with round ends
	FormArc                   // about A, of Radius, counter-clockwise as seen from From over Sweep
	FormDot                   // at A, of Radius: a ring if it has a Width, else a disc
	FormBox                   // from corner A to corner B, rounded by Radius: an outline if it has a Width
	FormArrowhead             // with its tip at A and the middle of its base, of half-width Radius, at B
	FormRegion                // Scene.Regions[Index]
	FormText                  // Text, with its baseline starting at A and an em of Radius
	FormSymbol                // Symbol, centred at A, in a square of half-side Radius
)

// Layer is what an item is part of.
type Layer uint8

// The layers.
const (
	LayerBackdrop Layer = iota // grid, axes, shading and tints
	LayerGeometry
	LayerConstruction
	LayerDimensions
	LayerSymbols
	LayerNames
	LayerOverlay
)

func (l Layer) String() string {
	return [...]string{"backdrop", "geometry", "construction", "dimensions", "relations", "names", "overlay"}[l]
}

// The pattern of a dashed stroke, in logical pixels.
const (
	DashLength = 5.0
	DashPeriod = 9.0
)

// Item is one mark.
type Item struct {
	Form   Form
	Layer  Layer
	Dashed bool
	Symbol Symbol
	Color  color.NRGBA
	Entity sketch.Ref // that a stroke of the geometry stands for
	Index  int32

	A, B        r2.Vec
	Width       float64 // of a stroke
	Radius      float64
	From, Sweep float64
	Text        *typeface.Line
}

// ArcPoint is the point of an arc at an angle.
func (it *Item) ArcPoint(angle float64) r2.Vec { return along(it.A, polar(angle), it.Radius) }

// Corners returns the corners of an arrowhead.
func (it *Item) Corners() [3]r2.Vec {
	side := left(unit(r2.Sub(it.A, it.B)))
	return [3]r2.Vec{it.A, along(it.B, side, it.Radius), along(it.B, side, -it.Radius)}
}

// Bounds is a box around an item's ink; for a region, which strokes surround, it is empty.
func (it *Item) Bounds() r2.Box {
	switch it.Form {
	case FormLine, FormBox:
		return grown(boxOf(it.A, it.B), it.Width/2)
	case FormArc:
		return grown(round{it.A, it.Radius, it.From, it.Sweep}.bounds(), it.Width/2)
	case FormArrowhead:
		return grown(boxOf(it.A, it.B), it.Radius)
	case FormText:
		return r2.Box{Min: r2.Vec{X: it.A.X, Y: it.A.Y - it.Radius}, Max: r2.Vec{X: it.A.X + it.Radius*it.Text.Width, Y: it.A.Y + it.Radius/3}}
	case FormRegion:
		return noBox
	}
	return grown(boxOf(it.A, it.A), it.Radius+it.Width/2)
}

// target is a label or symbol that can be picked.
type target struct {
	key sketch.Key
	box r2.Box
}

func (s *Scene) pickable() []target {
	if s == nil {
		return nil
	}
	return s.targets
}

// Pick returns the dimension whose label, or the relation whose symbol, is at a
// screen position; zero if there is none or the scene is nil.
func (s *Scene) Pick(at r2.Vec) sketch.Key {
	key, nearest := sketch.Key(0), math.Inf(1)
	for _, t := range s.pickable() {
		if d := distance(at, middle(t.box)); d <= nearest && holds(grown(t.box, 1), at) {
			key, nearest = t.key, d
		}
	}
	return key
}

// PickBox returns the constraints whose label or symbol has its centre in a box on the screen.
func (s *Scene) PickBox(box r2.Box) []sketch.Key {
	var keys []sketch.Key
	seen := map[sketch.Key]bool{}
	for _, t := range s.pickable() {
		if !seen[t.key] && holds(boxOf(box.Min, box.Max), middle(t.box)) {
			keys, seen[t.key] = append(keys, t.key), true
		}
	}
	return keys
}

// Label returns the screen box of a constraint's label or first symbol, if it is drawn.
func (s *Scene) Label(k sketch.Key) (r2.Box, bool) {
	for _, t := range s.pickable() {
		if t.key == k {
			return t.box, true
		}
	}
	return r2.Box{}, false
}
