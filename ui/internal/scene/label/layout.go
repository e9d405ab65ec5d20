// Package label finds clear places for the texts of dimensions, the symbols of relations and names, and draws them.
// Where there is no room for all, it leaves out the least important.
package label

import (
	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/geom"
	"strut/ui/internal/scene"
	"strut/ui/internal/scene/dimension"
	"strut/ui/internal/scene/display"
)

// Layout is where the labels, symbols and names are, and were in earlier scenes. The zero Layout is ready.
type Layout struct {
	*scene.Context

	held  bool // what has a place keeps it in this scene, and what had none stays out
	stale bool // places were held while the figure or the view changed
	// panned says that only the view has slid, so that labels may slide off its edge with their geometry.
	panned bool

	grid    occupancy
	mapped  bool // the grid is of this scene
	shading display.Region

	dimensions, relations declutterer
	labels                []label
	badges                []badge
	names                 []name
	arrows                []forceArrow
	tags                  []forceTag

	labelSpots map[sketch.Key]choice[dimension.Spot]
	badgeSlots map[badgeKey]choice[int]
	nameSlots  map[sketch.Ref]choice[int]

	spots []dimension.Spot
	work  dimension.Linework
}

// choice is a place that was chosen, and whether it was good enough to show.
type choice[T any] struct {
	place T
	shown bool
	kind  sketch.Kind // of the constraint, as a key may come to mean another after an undo
}

// mostRemembered bounds each table of places, which panning a large sketch would fill.
const mostRemembered = 20000

func trimmed[K comparable, V any](m map[K]V) map[K]V {
	if m == nil || len(m) > mostRemembered {
		return map[K]V{}
	}
	return m
}

// review decides, from what has changed since the last scene, whether places are chosen again.
func (l *Layout) review(was scene.Input, changes scene.Changes) {
	now, slid := &l.Input, was.View
	slid.Center = now.View.Center
	disturbed := l.stale || changes.Sketch != scene.Unchanged || changes.Recoloured || slid != now.View || was.Show != now.Show || was.Forces != now.Forces
	l.panned = !disturbed && was.View != now.View
	if now.Moving {
		l.held = changes.Sketch != scene.Restructured && was.View.Zoom == now.View.Zoom && was.Show == now.Show
	} else {
		l.held = !disturbed && !l.panned
	}
	l.stale = now.Moving
}

// cutOff says whether a mark's box is partly off the screen, and ought not to be.
func (l *Layout) cutOff(box r2.Box, old bool) bool {
	return !(old && l.panned) && !(geom.Holds(l.Screen, box.Min) && geom.Holds(l.Screen, box.Max))
}

// Place lays out a scene, given the input of the one before and the inside of the part, which may be empty.
func (l *Layout) Place(c *scene.Context, was scene.Input, changes scene.Changes, shading display.Region) {
	l.Context, l.shading = c, shading
	l.review(was, changes)
	l.mapped, l.labels, l.badges, l.names = false, l.labels[:0], l.badges[:0], l.names[:0]
	l.labelSpots, l.badgeSlots, l.nameSlots = trimmed(l.labelSpots), trimmed(l.badgeSlots), trimmed(l.nameSlots)
	l.placeForces()
	l.placeLabels()
	l.placeNames(false)
	l.placeBadges()
	l.placeNames(true)
}

// occupancy maps the geometry when a scene first needs to place something.
func (l *Layout) occupancy() *occupancy {
	o := &l.grid
	if l.mapped {
		return o
	}
	l.mapped = true
	o.reset(l.Screen)
	o.markRegion(&l.shading, byShading)
	if l.Show.Axes && l.Sketch.Space() == 2 {
		o.markLine(l.Unbounded(l.Camera.Line(l.Sketch, sketch.XAxis)), byAxis)
		o.markLine(l.Unbounded(l.Camera.Line(l.Sketch, sketch.YAxis)), byAxis)
		o.markBox(geom.Grown(l.Boxes[sketch.Origin], 5), byGeometry)
	}
	for _, i := range l.InView {
		if c := &l.Curves[i]; !c.Curved {
			o.markLine(l.Chord(c), byGeometry)
		} else if arc, round := l.Camera.Arc(l.Shapes[c.Ref]); round {
			o.markArc(arc, byGeometry)
		} else {
			corners := l.Camera.Flatten(nil, l.Shapes[c.Ref], l.Screen)
			for i, corner := range corners[1:] {
				o.markLine(geom.Join(corners[i], corner), byGeometry)
			}
		}
	}
	for _, p := range l.Points {
		if l.Room[p] == scene.Lone || l.Room[p] > 16 {
			o.markBox(geom.Grown(l.Boxes[p], scene.PointRadius+1), byGeometry)
		}
	}
	return o
}
