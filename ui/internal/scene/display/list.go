// Package display is the display list: the strokes, fills and texts of one picture, and the pen that adds them.
package display

import (
	"image/color"
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/geom"
	"strut/ui/internal/scene/camera"
	"strut/ui/internal/scene/screen"
	"strut/ui/internal/scene/typeface"
)

// List is what is drawn, in logical pixels. Every number in it is finite, and
// strokes are cut off a little outside the view.
type List struct {
	View       camera.View
	Background color.NRGBA
	Items      []Item // back to front
	// Regions are the shapes of the items of [FormRegion].
	Regions []Region

	// Cubics are the curves of the items of [FormCubic].
	Cubics []geom.Cubic

	Targets []Target
	Hints   []Hint
}

// Hint says what the mark at a place means.
type Hint struct {
	At   r2.Vec
	Text string
}

// HintAt explains the topmost mark near a screen position; "" if there is none or the list is nil.
func (s *List) HintAt(at r2.Vec) string {
	const reach = 10
	for i := 0; s != nil && i < len(s.Hints); i++ {
		if hint := s.Hints[len(s.Hints)-1-i]; geom.Distance(hint.At, at) <= reach {
			return hint.Text
		}
	}
	return ""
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
	FormRegion                // List.Regions[Index]
	FormCubic                 // List.Cubics[Index], within the box from A to B; its dashes start From into their period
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
	LayerSheet // the frame and title block of a page
)

func (l Layer) String() string {
	return [...]string{"backdrop", "geometry", "construction", "dimensions", "relations", "names", "overlay", "sheet"}[l]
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
	Key    sketch.Key // of the dimension that it is part of
	Index  int32

	A, B        r2.Vec
	Width       float64 // of a stroke
	Radius      float64
	From, Sweep float64
	Text        *typeface.Line
}

// Arc is the curve of an item of [FormArc].
func (it *Item) Arc() screen.Arc { return screen.NewArc(it.A, it.Radius, it.From, it.Sweep) }

// Corners returns the corners of an arrowhead.
func (it *Item) Corners() [3]r2.Vec {
	side := screen.Left(screen.Toward(it.B, it.A))
	return [3]r2.Vec{it.A, geom.Along(it.B, side, it.Radius), geom.Along(it.B, side, -it.Radius)}
}

// Bounds is a box around an item's ink; for a region, which strokes surround, it is empty.
func (it *Item) Bounds() r2.Box {
	switch it.Form {
	case FormLine, FormBox, FormCubic:
		return geom.Grown(geom.BoxOf(it.A, it.B), it.Width/2)
	case FormArc:
		return geom.Grown(it.Arc().Bounds(), it.Width/2)
	case FormArrowhead:
		return geom.Grown(geom.BoxOf(it.A, it.B), it.Radius)
	case FormText:
		return r2.Box{Min: r2.Vec{X: it.A.X, Y: it.A.Y - it.Radius}, Max: r2.Vec{X: it.A.X + it.Radius*it.Text.Width, Y: it.A.Y + it.Radius/3}}
	case FormRegion:
		return geom.NoBox
	}
	return geom.Square(it.A, it.Radius+it.Width/2)
}

// Target is a label or symbol that can be picked.
type Target struct {
	Key sketch.Key
	Box r2.Box
}

func (s *List) pickable() []Target {
	if s == nil {
		return nil
	}
	return s.Targets
}

// Pick returns the dimension whose label, or the relation whose symbol, is at a
// screen position; zero if there is none or the list is nil.
func (s *List) Pick(at r2.Vec) sketch.Key {
	key, nearest := sketch.Key(0), math.Inf(1)
	for _, t := range s.pickable() {
		if d := geom.Distance(at, t.Box.Center()); d <= nearest && geom.Holds(geom.Grown(t.Box, 1), at) {
			key, nearest = t.Key, d
		}
	}
	return key
}

// PickBox returns the constraints whose label or symbol has its centre in a box on the screen.
func (s *List) PickBox(box r2.Box) []sketch.Key {
	var keys []sketch.Key
	seen := map[sketch.Key]bool{}
	for _, t := range s.pickable() {
		if !seen[t.Key] && geom.Holds(geom.BoxOf(box.Min, box.Max), t.Box.Center()) {
			keys, seen[t.Key] = append(keys, t.Key), true
		}
	}
	return keys
}

// Label returns the screen box of a constraint's label or first symbol, if it is drawn.
func (s *List) Label(k sketch.Key) (r2.Box, bool) {
	for _, t := range s.pickable() {
		if t.Key == k {
			return t.Box, true
		}
	}
	return r2.Box{}, false
}

// Crop makes a box, widened to whole pixels, the whole view.
func (s *List) Crop(box r2.Box) {
	corner := r2.Vec{X: math.Floor(box.Min.X), Y: math.Floor(box.Min.Y)}
	s.Frame(corner, r2.Vec{X: math.Ceil(box.Max.X) - corner.X, Y: math.Ceil(box.Max.Y) - corner.Y})
}

// Frame makes what lies so far from a corner the whole view.
func (s *List) Frame(corner, size r2.Vec) {
	s.View.Center, s.View.Size = s.View.Unproject(geom.Along(corner, size, 0.5), s.View.Center), size
	for i := range s.Items {
		it := &s.Items[i]
		it.A, it.B = r2.Sub(it.A, corner), r2.Sub(it.B, corner)
	}
	for _, region := range s.Regions {
		for i, p := range region.Points {
			region.Points[i] = r2.Sub(p, corner)
		}
	}
	for i := range s.Cubics {
		for j, p := range s.Cubics[i] {
			s.Cubics[i][j] = r2.Sub(p, corner)
		}
	}
	for i, t := range s.Targets {
		s.Targets[i].Box = r2.Box{Min: r2.Sub(t.Box.Min, corner), Max: r2.Sub(t.Box.Max, corner)}
	}
}
