package compose

import (
	"math"
	"slices"

	"strut/sketch"
	"strut/sketch/geom"
	"strut/ui/internal/scene"
	"strut/ui/internal/scene/display"
)

// Weights of curves. What can still move is lighter, so that colour is not the only cue.
const (
	determinedWidth   = 2.2
	movableWidth      = 1.5
	constructionWidth = 1.1
	selectedWidth     = 3.0
	glowWidth         = 9.0
)

// look is the colour and weight of an entity.
func (b *Builder) look(r sketch.Ref) (k display.Ink, movable bool) {
	k = display.Stroke(b.Theme.Ink, movableWidth)
	switch {
	case b.Diagnosed && b.Movable[r]:
		k.Color, movable = b.Theme.Movable, true
	case b.Diagnosed:
		k.Width = determinedWidth
	case b.Show.Diagnosis:
		k.Color = b.Theme.Muted
	case b.Paper:
		k.Width = determinedWidth
	}
	switch flags := b.Entities[r]; {
	case flags&scene.Selected != 0:
		k.Color, k.Width = b.Theme.Selected, selectedWidth
	case flags&scene.Dimmed != 0:
		k.Color = scene.Mixed(k.Color, b.Theme.Background, 0.78)
	case flags&scene.Blamed != 0:
		k.Color = b.Theme.Conflict
	}
	return k, movable
}

// curve draws any curve of the plane.
func (b *Builder) curve(c geom.Curve, k display.Ink) {
	if arc, round := b.Camera.Arc(c); round {
		b.Arc(arc, k)
	} else if line, straight := geom.AsLine(c); straight {
		if line = geom.Join(b.Camera.ToScreen(line.A), b.Camera.ToScreen(line.B)); c.Endless() {
			line = b.Unbounded(line)
		}
		b.Line(line, k)
	} else {
		b.Path(b.Camera.Cubics(c), k)
	}
}

func (b *Builder) stroke(c *scene.CurveInfo, k display.Ink) {
	if c.Curved {
		b.curve(b.Shapes[c.Ref], k)
	} else {
		b.Line(b.Chord(c), k)
	}
}

// curveInk is a curve's look, made lighter where the view is crowded.
func (b *Builder) curveInk(c *scene.CurveInfo) display.Ink {
	k, _ := b.look(c.Ref)
	// A layer's colour is what its author goes by. The weight and the points still say what moves.
	if k.Dashed = c.Dashed; c.Color != 0 && b.Entities[c.Ref]&(scene.Selected|scene.Dimmed|scene.Blamed) == 0 && !(b.Paper && b.Diagnosed) {
		if k.Color = b.Theme.Legible(c.Color); b.Paper && k.Color != b.Theme.Ink {
			k.Color = c.Color.OnPaper()
		}
	}
	if b.Forces != nil && b.Entities[c.Ref]&scene.Selected == 0 {
		if tension, isBar := b.Tensions[c.Ref]; isBar {
			k = b.BarInk(tension)
		} else {
			k.Color, k.Width = b.Theme.Muted, movableWidth
		}
	}
	if c.Construction {
		k.Width, k.Dashed = constructionWidth+(k.Width-movableWidth)/3, true
	}
	if crowd := len(b.InView); crowd > scene.Crowded && b.Entities[c.Ref]&(scene.Selected|scene.Blamed) == 0 {
		k.Width *= geom.Clamp(1.1-float64(crowd)/4000, 0.55, 1)
	}
	return k
}

// unlinedBars draws the distances that bear a force where no line is.
func (b *Builder) unlinedBars() {
	for i := 0; b.Forces != nil && i < len(b.Forces.Bars); i++ {
		if bar := b.Forces.Bars[i]; bar.Line == 0 && b.Shows(bar.From, bar.To) {
			k := b.BarInk(bar.Tension)
			k.Width, k.Dashed = constructionWidth, true
			b.Line(geom.Join(b.At[bar.From], b.At[bar.To]), k)
		}
	}
}

func (b *Builder) geometry() {
	if b.Fog.Present() {
		b.sortByDepth()
	}
	b.startThinning()
	b.List.Items = slices.Grow(b.List.Items, len(b.InView)+2*len(b.Points))
	for _, i := range b.InView {
		c := &b.Curves[i]
		if b.Entities[c.Ref]&scene.Hidden != 0 || b.repeatsGuide(c) {
			continue
		}
		if b.Layer = display.LayerGeometry; c.Construction {
			b.Layer = display.LayerConstruction
		}
		k := b.curveInk(c)
		if b.Fog.Present() {
			k = b.inDepth(c, k)
		}
		b.Entity = c.Ref
		b.stroke(c, k)
		b.Entity = 0
	}
	b.Layer = display.LayerGeometry
	// Coincident points lie on each other; the ones that are picked out go on top.
	for _, onTop := range [...]bool{false, true} {
		for _, p := range b.Points {
			if flags := b.Entities[p]; flags&scene.Hidden == 0 && (flags&(scene.Selected|scene.Lit) != 0) == onTop {
				b.point(p)
			}
		}
	}
	if b.Entities[sketch.Origin]&scene.Selected != 0 {
		b.point(sketch.Origin)
	}
}

// point draws a determined point as a disc and a movable one as a ring.
func (b *Builder) point(p sketch.Ref) {
	radius, room := scene.PointRadius, b.Room[p]
	switch {
	case b.Entities[p]&(scene.Selected|scene.Lit) != 0:
		radius++
	case room == scene.Lone:
	case !b.Show.Points || room < 16:
		return
	case len(b.InView) > scene.Crowded:
		radius = 1.8
	default:
		radius = geom.Clamp(room/12, 2, scene.PointRadius)
	}
	k, movable := b.look(p)
	if b.Fog.Present() {
		nearness := b.Fog.Nearness(b.Camera.Depth(b.Sketch.At3(p)))
		k.Color, radius = b.Fogged(k.Color, nearness), radius*(0.9+0.6*nearness)
	}
	b.Entity = p
	b.Dot(b.At[p], radius+0.2, display.Fill(k.Color))
	if b.Entity = 0; movable && b.Entities[p]&scene.Selected == 0 {
		b.Dot(b.At[p], radius-1.1, display.Fill(b.Theme.Background))
	}
}

// glow puts a halo behind what is lit.
func (b *Builder) glow() {
	halo := display.Stroke(b.Theme.Opaque(b.Theme.Lit), glowWidth)
	for _, axis := range [...]sketch.Ref{sketch.XAxis, sketch.YAxis} {
		line := b.Unbounded(b.Camera.Line(b.Sketch, axis))
		if b.Entities[axis]&scene.Lit != 0 {
			b.Line(line, display.Stroke(halo.Color, glowWidth/2))
		}
		if b.Entities[axis]&scene.Selected != 0 {
			b.Line(line, display.Stroke(b.Theme.Selected, movableWidth))
		}
	}
	if len(b.Hovered.Entities)+len(b.Hovered.Constraints)+len(b.Lit.Entities)+len(b.Lit.Constraints) == 0 {
		return
	}
	if len(b.InView) > 2000 {
		halo.Width /= 2
	}
	for _, i := range b.InView {
		if c := &b.Curves[i]; b.Entities[c.Ref]&(scene.Lit|scene.Hidden) == scene.Lit {
			b.stroke(c, halo)
		}
	}
	for r, flags := range b.Entities {
		if flags&(scene.Lit|scene.Hidden) == scene.Lit && b.Sketch.Shape(sketch.Ref(r)) == sketch.Point {
			b.Dot(b.At[r], halo.Width, display.Fill(halo.Color))
		}
	}
}

// ghost draws the preview where it differs from the sketch.
func (b *Builder) ghost() {
	g := b.Ghost
	if g == nil {
		return
	}
	apart := func(p sketch.Ref) bool {
		return b.Sketch.Shape(p) != sketch.Point || geom.Distance(b.Camera.Project(g.At3(p)), b.At[p]) > 0.5
	}
	k := display.Stroke(b.Theme.Ghost, 2)
	for r, e := range g.Entities() {
		differs := b.Sketch.Shape(r) != e.Shape || e.HasAny(apart) ||
			e.Shape.Scalar() != "" && math.Abs(g.Scalar(r)-b.Sketch.Scalar(r))*b.Camera.Zoom > 0.5
		switch k.Dashed = e.Construction; {
		case e.Shape == sketch.Point && apart(r):
			b.Dot(b.Camera.Project(g.At3(r)), scene.PointRadius, display.Fill(k.Color))
		case e.Shape == sketch.Line && differs:
			b.Line(b.Camera.Line(g, r), k)
		case e.Shape == sketch.Plane && differs:
			corners := b.Camera.Sheet(g, r)
			b.Outline(display.Hairline(k.Color), corners[:]...)
		case e.Shape.Curved() && differs:
			b.curve(g.Curve(r), k)
		}
	}
}
