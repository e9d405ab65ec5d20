package scene

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch"
	"strut/sketch/geom"
	"strut/ui/internal/scene/camera"
	"strut/ui/internal/scene/display"
)

// Flags is how an entity or a constraint is picked out in one scene.
type Flags uint8

// The flags.
const (
	Selected Flags = 1 << iota
	Lit
	Dimmed
	Hidden
	Blamed // a curve that stands in for a conflicting dimension too small to show
)

const (
	// PointRadius is that of a point's dot.
	PointRadius = 3.0
	// Crowded is the number of curves in view from which they and their points are drawn finer.
	Crowded = 400
	// Lone is the room of a point that belongs to no curve.
	Lone = -1
)

// Context is a scene being drawn: its input, what follows from that for each entity, and the pen.
// It keeps what it can from one scene to the next. The zero Context is ready.
type Context struct {
	Input
	display.Pen
	structure
	verdict
	bearing
	Camera camera.Camera
	// Paper leaves nothing out, since no zooming in will reveal it.
	Paper bool

	At     []r2.Vec     // of each point on the screen
	Shapes []geom.Curve // of each curved entity, in the world
	Boxes  []r2.Box     // of each entity on the screen
	Room   []float64    // the size of each point's largest curve
	Bounds r2.Box       // of the entities in view
	InView []int32      // indices in Curves
	Fog    Fog

	Entities, Constraints []Flags
	Obscured              bool // something is dimmed or hidden
}

// Changes is how a scene differs from the one before.
type Changes struct {
	Sketch        Change
	SameStructure bool
	Recoloured    bool
}

// Begin starts a new scene.
func (b *Context) Begin(in Input) (changes Changes) {
	if in.Theme == nil {
		in.Theme = Light()
	}
	if in.Sketch == nil {
		in.Sketch = sketch.New(sketch.Millimetre)
	}
	if in.View = in.View.Usable(); in.Sketch.Space() == 2 {
		in.View.Yaw, in.View.Pitch = 0, 0
	}
	if changes.Sketch, changes.SameStructure = compare(b.Sketch, in.Sketch); !changes.SameStructure {
		b.structure.read(in.Sketch)
	}
	changes.Recoloured = b.verdict.update(in)
	b.Input, b.Camera = in, in.View.Camera()
	b.Start(in.View, in.Theme.Background)
	b.bearing.update(in)
	b.project()
	b.flag()
	b.Fog = b.measureFog()
	return changes
}

// project finds every entity's place on the screen, and which are in view.
func (b *Context) project() {
	n := b.Sketch.RefLimit()
	b.At, b.Shapes, b.Boxes, b.Room = sized(b.At, n), sized(b.Shapes, n), sized(b.Boxes, n), sized(b.Room, n)
	b.Bounds, b.InView = geom.NoBox, slices.Grow(b.InView[:0], len(b.Curves))
	origin := b.Camera.Project(r3.Vec{})
	b.At[sketch.Origin], b.Boxes[sketch.Origin] = origin, geom.BoxOf(origin, origin)
	b.Boxes[sketch.XAxis], b.Boxes[sketch.YAxis] = geom.NoBox, geom.NoBox
	for _, p := range b.Points {
		at := b.Camera.Project(b.Sketch.At3(p))
		b.At[p], b.Boxes[p], b.Room[p] = at, r2.Box{Min: at, Max: at}, Lone
		if geom.Holds(b.Frame, at) {
			b.Bounds = geom.Union(b.Bounds, b.Boxes[p])
		}
	}
	for _, r := range b.Planes {
		corners := b.Camera.Sheet(b.Sketch, r)
		if b.Boxes[r] = geom.Union(geom.BoxOf(corners[0], corners[2]), geom.BoxOf(corners[1], corners[3])); geom.Meets(b.Boxes[r], b.Frame) {
			b.Bounds = geom.Union(b.Bounds, b.Boxes[r])
		}
	}
	for i := range b.Curves {
		c := &b.Curves[i]
		box := b.Chord(c).Bounds()
		if c.Curved {
			b.Shapes[c.Ref] = b.Sketch.Curve(c.Ref)
			box = b.Camera.Box(b.Shapes[c.Ref].Bounds())
		}
		b.Boxes[c.Ref] = box
		size := geom.Diagonal(box)
		widen := func(p sketch.Ref) { _, b.Room[p] = geom.Ordered(size, b.Room[p]) }
		if c.Curved {
			e := b.Sketch.Entity(c.Ref)
			if e.Net != nil {
				size = min(size, 3*size/float64(len(e.Net.Points))) // its points share the room
			}
			for p := range e.Points() {
				widen(p)
			}
		} else {
			widen(c.Start)
			widen(c.End)
		}
		if geom.Meets(box, b.Frame) {
			b.InView, b.Bounds = append(b.InView, int32(i)), geom.Union(b.Bounds, box)
		}
	}
}

// Chord joins the ends of a curve on the screen. For a line, even in space, that is all of it.
func (b *Context) Chord(c *CurveInfo) geom.Segment { return geom.Join(b.At[c.Start], b.At[c.End]) }

// flag spreads the input's sets over the entities and constraints.
func (b *Context) flag() {
	b.Entities, b.Constraints = sized(b.Entities, b.Sketch.RefLimit()), sized(b.Constraints, b.Sketch.KeyLimit())
	b.flagSet(b.Selected, Selected)
	for _, set := range [...]Set{b.Hovered, b.Lit} {
		b.flagSet(set, Lit)
		for _, k := range set.Constraints {
			b.flagSet(Set{Entities: b.Sketch.Constraint(k).On}, Lit)
		}
	}
	b.flagSet(Set{Entities: b.Overlay.Dimmed}, Dimmed)
	b.flagSet(Set{Entities: b.Overlay.Hidden}, Hidden)
	b.Obscured = len(b.Overlay.Dimmed)+len(b.Overlay.Hidden) > 0
}

func (b *Context) flagSet(set Set, flag Flags) {
	for _, r := range set.Entities {
		if b.Sketch.Shape(r) != 0 {
			b.Entities[r] |= flag
		}
	}
	for _, k := range set.Constraints {
		if b.Sketch.Constraint(k).Kind != 0 {
			b.Constraints[k] |= flag
		}
	}
}
