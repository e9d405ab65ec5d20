package scene

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch"
	"strut/sketch/contour"
)

// state is the flags of an entity or a constraint in one scene.
type state uint8

const (
	selected state = 1 << iota
	lit
	dimmed
	hidden
	blamed // a curve that stands in for a conflicting dimension too small to show
)

// Builder builds the scenes of one canvas, and remembers label places between
// them. The zero Builder is ready. It serves one goroutine at a time.
type Builder struct {
	pen
	in     Input
	sketch *sketch.Sketch
	theme  *Theme
	camera camera
	// thorough is for paper, where no zooming in will reveal what was thinned out.
	thorough bool

	structure    structure
	profile      contour.Profile
	profileStale bool
	verdict      verdict
	layout       layout
	thinning     thinning

	at     []r2.Vec  // of each point on the screen
	boxes  []r2.Box  // of each entity on the screen
	room   []float64 // the size of each point's largest curve
	bounds r2.Box    // of the entities in view
	inView []int32   // indices of curves
	fog    fog
	shaded int // how many of the scene's regions are shading

	entities, constraints []state
	veiled                bool // something is dimmed or hidden
}

// Build returns the scene, which is valid until the next call.
func (b *Builder) Build(in Input) *Scene {
	b.accept(in)
	b.project()
	b.flag()
	b.fog = b.measureFog()

	b.layer = LayerBackdrop
	b.backdrop()
	b.shade()
	b.tintParts()
	b.glow()

	b.layOut()
	b.layer = LayerDimensions
	b.dimensionLines()
	b.layer = LayerOverlay
	b.traces()
	b.geometry()
	b.layer = LayerOverlay
	b.markOpenEnds()
	b.ghost()
	b.layer = LayerSymbols
	b.badges()
	b.layer = LayerNames
	b.names()
	b.layer = LayerDimensions
	b.labels()
	b.layer = LayerOverlay
	b.markWarnings()
	b.velocities()
	b.overlay()
	return &b.scene
}

// usable replaces the fields of a view that were never set or are not finite.
func usable(v View) View {
	positive := func(x, otherwise float64) float64 {
		if x > 0 && !math.IsInf(x, 1) {
			return x
		}
		return otherwise
	}
	v.Size = r2.Vec{X: positive(v.Size.X, 1), Y: positive(v.Size.Y, 1)}
	v.Scale, v.Zoom = positive(v.Scale, 1), clamp(positive(v.Zoom, 1), minZoom, maxZoom)
	if !(r3.Norm(v.Center)+math.Abs(v.Yaw)+math.Abs(v.Pitch) < 1e100) {
		v.Center, v.Yaw, v.Pitch = r3.Vec{}, 0, 0
	}
	return v
}

// accept takes the input, and brings up to date what is kept between scenes.
func (b *Builder) accept(in Input) {
	if in.Theme == nil {
		in.Theme = Light()
	}
	if in.Sketch == nil {
		in.Sketch = sketch.New(sketch.Millimetre)
	}
	if in.View = usable(in.View); in.Sketch.Space() == 2 {
		in.View.Yaw, in.View.Pitch = 0, 0
	}
	changed, sameStructure := compare(b.sketch, in.Sketch)
	was := b.in
	if !sameStructure {
		b.structure.read(in.Sketch)
	}
	b.profileStale = b.profileStale || changed != unchanged
	if b.needsProfile(in) && b.profileStale && (!in.Moving || !sameStructure || !was.Show.Shading) {
		b.profile = contour.FindProfile(in.Sketch, b.structure.joints)
		b.profileStale = false
	}
	recoloured := b.verdict.update(in)
	b.layout.review(was, in, changed, recoloured)

	b.in, b.sketch, b.theme, b.camera, b.shaded = in, in.Sketch, in.Theme, in.View.camera(), 0
	b.start(in.View, in.Theme.Background)
}

func (b *Builder) onScreen(p r2.Vec) r2.Vec { return b.camera.project(r3.Vec{X: p.X, Y: p.Y}) }

// project finds every entity's place on the screen, and which are in view.
func (b *Builder) project() {
	n := b.sketch.RefLimit()
	b.at, b.boxes, b.room = sized(b.at, n), sized(b.boxes, n), sized(b.room, n)
	b.bounds, b.inView = noBox, slices.Grow(b.inView[:0], len(b.structure.curves))
	origin := b.camera.project(r3.Vec{})
	b.at[sketch.Origin], b.boxes[sketch.Origin] = origin, boxOf(origin, origin)
	b.boxes[sketch.XAxis], b.boxes[sketch.YAxis] = noBox, noBox
	for _, p := range b.structure.points {
		at := b.camera.project(b.sketch.At3(p))
		b.at[p], b.boxes[p], b.room[p] = at, r2.Box{Min: at, Max: at}, lone
		if holds(b.frame, at) {
			b.bounds = union(b.bounds, b.boxes[p])
		}
	}
	for i := range b.structure.curves {
		c := &b.structure.curves[i]
		box := boxOf(b.at[c.start], b.at[c.end])
		if c.shape != sketch.Line {
			box = b.camera.round(b.sketch, c.ref).bounds()
		}
		b.boxes[c.ref] = box
		size := distance(box.Min, box.Max)
		for _, p := range [...]sketch.Ref{c.start, c.end, c.center} {
			if size > b.room[p] {
				b.room[p] = size
			}
		}
		if meets(box, b.frame) {
			b.inView, b.bounds = append(b.inView, int32(i)), union(b.bounds, box)
		}
	}
}

// lone is the room of a point that belongs to no curve.
const lone = -1

func (c *camera) round(s *sketch.Sketch, r sketch.Ref) round {
	center, radius := s.Round(r)
	from, sweep := s.Sweep(r)
	return round{c.project(r3.Vec{X: center.X, Y: center.Y}), radius * c.Zoom, from, sweep}
}

func (c *camera) stretch(s *sketch.Sketch, line sketch.Ref) stretch {
	a, b := s.Ends3(line)
	if line.BuiltIn() { // a unit along an axis may be too short to have a direction
		b = r3.Scale(1/c.Zoom, b)
	}
	return stretch{c.project(a), c.project(b)}
}

// flag spreads the input's sets over the entities and constraints.
func (b *Builder) flag() {
	b.entities, b.constraints = sized(b.entities, b.sketch.RefLimit()), sized(b.constraints, b.sketch.KeyLimit())
	b.flagSet(b.in.Selected, selected)
	for _, set := range [...]Set{b.in.Hovered, b.in.Lit} {
		b.flagSet(set, lit)
		for _, k := range set.Constraints {
			b.flagSet(Set{Entities: b.sketch.Constraint(k).On}, lit)
		}
	}
	b.flagSet(Set{Entities: b.in.Overlay.Dimmed}, dimmed)
	b.flagSet(Set{Entities: b.in.Overlay.Hidden}, hidden)
	b.veiled = len(b.in.Overlay.Dimmed)+len(b.in.Overlay.Hidden) > 0
}

func (b *Builder) flagSet(set Set, flag state) {
	for _, r := range set.Entities {
		if b.sketch.Shape(r) != 0 {
			b.entities[r] |= flag
		}
	}
	for _, k := range set.Constraints {
		if b.sketch.Constraint(k).Kind != 0 {
			b.constraints[k] |= flag
		}
	}
}
