package scene

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
)

// Weights of curves. What can still move is lighter, so that colour is not the only cue.
const (
	determinedWidth   = 2.2
	movableWidth      = 1.5
	constructionWidth = 1.1
	selectedWidth     = 3.0
	pointRadius       = 3.0
	glowWidth         = 9.0
)

// crowded is the number of curves in view from which they and their points are drawn finer.
const crowded = 400

// look is the colour and weight of an entity.
func (b *Builder) look(r sketch.Ref) (k ink, movable bool) {
	k = ink{color: b.theme.Ink, width: movableWidth}
	switch {
	case b.verdict.valid && b.verdict.movable[r]:
		k.color, movable = b.theme.Movable, true
	case b.verdict.valid:
		k.width = determinedWidth
	case b.in.Show.Diagnosis:
		k.color = b.theme.Muted
	case b.thorough:
		k.width = determinedWidth
	}
	switch flags := b.entities[r]; {
	case flags&selected != 0:
		k.color, k.width = b.theme.Selected, selectedWidth
	case flags&dimmed != 0:
		k.color = mixed(k.color, b.theme.Background, 0.78)
	case flags&blamed != 0:
		k.color = b.theme.Conflict
	}
	return k, movable
}

func (b *Builder) stroke(c *curve, k ink) {
	if c.shape == sketch.Line {
		b.line(stretch{b.at[c.start], b.at[c.end]}, k)
	} else {
		b.arc(b.camera.round(b.sketch, c.ref), k)
	}
}

// curveInk is a curve's look, made lighter where the view is crowded.
func (b *Builder) curveInk(c *curve) ink {
	k, _ := b.look(c.ref)
	if c.construction {
		k.width, k.dashed = constructionWidth+(k.width-movableWidth)/3, true
	}
	if crowd := len(b.inView); crowd > crowded && b.entities[c.ref]&(selected|blamed) == 0 {
		k.width *= clamp(1.1-float64(crowd)/4000, 0.55, 1)
	}
	return k
}

func (b *Builder) geometry() {
	if b.fog.present() {
		b.sortByDepth()
	}
	b.startThinning()
	b.scene.Items = slices.Grow(b.scene.Items, len(b.inView)+2*len(b.structure.points))
	for _, i := range b.inView {
		c := &b.structure.curves[i]
		if b.entities[c.ref]&hidden != 0 || b.repeatsGuide(c) {
			continue
		}
		if b.layer = LayerGeometry; c.construction {
			b.layer = LayerConstruction
		}
		k := b.curveInk(c)
		if b.fog.present() {
			k = b.inDepth(c, k)
		}
		b.entity = c.ref
		b.stroke(c, k)
		b.entity = 0
	}
	b.layer = LayerGeometry
	// Coincident points lie on each other; the ones that are picked out go on top.
	for _, onTop := range [...]bool{false, true} {
		for _, p := range b.structure.points {
			if flags := b.entities[p]; flags&hidden == 0 && (flags&(selected|lit) != 0) == onTop {
				b.point(p)
			}
		}
	}
	if b.entities[sketch.Origin]&selected != 0 {
		b.point(sketch.Origin)
	}
}

// point draws a determined point as a disc and a movable one as a ring.
func (b *Builder) point(p sketch.Ref) {
	radius, room := pointRadius, b.room[p]
	switch {
	case b.entities[p]&(selected|lit) != 0:
		radius++
	case room == lone:
	case !b.in.Show.Points || room < 16:
		return
	case len(b.inView) > crowded:
		radius = 1.8
	default:
		radius = clamp(room/12, 2, pointRadius)
	}
	k, movable := b.look(p)
	if b.fog.present() {
		nearness := b.fog.nearness(b.camera.depth(b.sketch.At3(p)))
		k.color, radius = b.fogged(k.color, nearness), radius*(0.9+0.6*nearness)
	}
	b.entity = p
	b.dot(b.at[p], radius+0.2, ink{color: k.color})
	if b.entity = 0; movable && b.entities[p]&selected == 0 {
		b.dot(b.at[p], radius-1.1, ink{color: b.theme.Background})
	}
}

// opaque is a translucent colour as it looks on the background, so that overlaps do not darken.
func (b *Builder) opaque(c color.NRGBA) color.NRGBA {
	return mixed(b.theme.Background, c, float64(c.A)/255)
}

// glow puts a halo behind what is lit.
func (b *Builder) glow() {
	halo := ink{color: b.opaque(b.theme.Lit), width: glowWidth}
	for _, axis := range [...]sketch.Ref{sketch.XAxis, sketch.YAxis} {
		line := b.unbounded(b.camera.stretch(b.sketch, axis))
		if b.entities[axis]&lit != 0 {
			b.line(line, ink{color: halo.color, width: glowWidth / 2})
		}
		if b.entities[axis]&selected != 0 {
			b.line(line, ink{color: b.theme.Selected, width: movableWidth})
		}
	}
	if len(b.in.Hovered.Entities)+len(b.in.Hovered.Constraints)+len(b.in.Lit.Entities)+len(b.in.Lit.Constraints) == 0 {
		return
	}
	if len(b.inView) > 2000 {
		halo.width /= 2
	}
	for _, i := range b.inView {
		if c := &b.structure.curves[i]; b.entities[c.ref]&(lit|hidden) == lit {
			b.stroke(c, halo)
		}
	}
	for r, flags := range b.entities {
		if flags&(lit|hidden) == lit && b.sketch.Shape(sketch.Ref(r)) == sketch.Point {
			b.dot(b.at[r], halo.width, ink{color: halo.color})
		}
	}
}

// tintParts colours the curves of each rigid part, and faintly the hull of its points.
func (b *Builder) tintParts() {
	if len(b.in.Parts) == 0 {
		return
	}
	startingAt := map[sketch.Ref][]*curve{}
	for _, i := range b.inView {
		c := &b.structure.curves[i]
		first := cmp.Or(c.start, c.center)
		startingAt[first] = append(startingAt[first], c)
	}
	member := make([]int, b.sketch.RefLimit())
	var places []r2.Vec
	for i, part := range b.in.Parts {
		tint := b.theme.Parts[i%len(b.theme.Parts)]
		band := ink{color: b.opaque(faded(tint, 0.45)), width: glowWidth}
		part = slices.DeleteFunc(slices.Clone(part), func(p sketch.Ref) bool { return b.sketch.Shape(p) != sketch.Point })
		places = places[:0]
		for _, p := range part {
			member[p], places = i+1, append(places, b.at[p])
		}
		if len(places) > 2 {
			region := b.region(faded(tint, 0.16))
			region.Points = hull(region.Points, places)
			region.Ends = append(region.Ends, len(region.Points))
		}
		for _, p := range part {
			b.dot(b.at[p], clamp(b.room[p]/4, 3, 7.5), ink{color: band.color})
			for _, c := range startingAt[p] {
				if c.end == 0 || member[c.end] == i+1 {
					band.width = clamp(b.room[p]/4, 3, glowWidth)
					b.stroke(c, band)
				}
			}
		}
	}
}

// hull appends the convex hull of some points, which it sorts, to an empty slice.
func hull(corners, points []r2.Vec) []r2.Vec {
	slices.SortFunc(points, func(a, b r2.Vec) int { return cmp.Or(cmp.Compare(a.X, b.X), cmp.Compare(a.Y, b.Y)) })
	for range 2 {
		base := len(corners)
		for _, p := range points {
			for n := len(corners); n >= base+2 && r2.Cross(r2.Sub(corners[n-1], corners[n-2]), r2.Sub(p, corners[n-2])) <= 0; n-- {
				corners = corners[:n-1]
			}
			corners = append(corners, p)
		}
		corners = corners[:len(corners)-1]
		slices.Reverse(points)
	}
	return corners
}

// ghost draws the preview where it differs from the sketch.
func (b *Builder) ghost() {
	g := b.in.Ghost
	if g == nil {
		return
	}
	apart := func(p sketch.Ref) bool {
		return b.sketch.Shape(p) != sketch.Point || distance(b.camera.project(g.At3(p)), b.at[p]) > 0.5
	}
	k := ink{color: b.theme.Ghost, width: 2}
	for r, e := range g.Entities() {
		differs := b.sketch.Shape(r) != e.Shape || e.Shape == sketch.Circle && math.Abs(g.Scalar(r)-b.sketch.Scalar(r))*b.camera.Zoom > 0.5
		for p := range e.Points() {
			differs = differs || apart(p)
		}
		switch k.dashed = e.Construction; {
		case e.Shape == sketch.Point && apart(r):
			b.dot(b.camera.project(g.At3(r)), pointRadius, ink{color: k.color})
		case e.Shape == sketch.Line && differs:
			b.line(b.camera.stretch(g, r), k)
		case e.Shape.Round() && differs:
			b.arc(b.camera.round(g, r), k)
		}
	}
}
