package compose

import (
	"slices"

	"strut/sketch/geom"
	"strut/ui/internal/scene"
	"strut/ui/internal/scene/display"
)

// updateProfile finds the closed regions again, except for a mere frame of a drag or an animation.
func (b *Builder) updateProfile(was scene.Input, changes scene.Changes) {
	b.profileStale = b.profileStale || changes.Sketch != scene.Unchanged
	if b.needsProfile() && b.profileStale && (!b.Moving || !changes.SameStructure || !was.Show.Shading) {
		b.profile.Find(b.Sketch.Shown(), b.Joints)
		b.profileStale = false
	}
}

// shade fills the closed regions, and returns them. A figure inside another is a hole in it.
func (b *Builder) shade() display.Region {
	if !b.needsProfile() || b.Obscured || b.Playing || len(b.profile.Boundaries) == 0 {
		return display.Region{}
	}
	region := b.Region(b.Theme.Shade)
	for _, edges := range b.profile.Boundaries {
		bounds := geom.NoBox
		for _, e := range edges {
			bounds = geom.Union(bounds, b.Boxes[e.Curve])
		}
		if !geom.Meets(bounds, b.Screen) || geom.Diagonal(bounds) < 3 {
			continue
		}
		for _, e := range edges {
			if first := len(region.Points); !e.Curved {
				region.Points = append(region.Points, b.At[e.To])
			} else if region.Points = b.Camera.Flatten(region.Points, e.PartOf(b.Shapes[e.Curve], b.Sketch), b.Frame); e.Backward {
				slices.Reverse(region.Points[first:])
			}
		}
		region.Ends = append(region.Ends, len(region.Points))
	}
	if !b.Show.Shading {
		b.List.Items = b.List.Items[:len(b.List.Items)-1]
	}
	return *region
}

// needsProfile is also true where nothing is shaded but dimensions should keep outside the part.
func (b *Builder) needsProfile() bool { return b.Show.Shading || b.Paper && b.Show.Dimensions }

// markOpenEnds rings the ends that lead nowhere.
func (b *Builder) markOpenEnds() {
	if !b.Show.Shading || b.Obscured || b.Playing {
		return
	}
	for _, p := range b.profile.Open {
		if b.Room[p] >= 20 {
			b.Dot(b.At[p], 6.5, display.Hairline(scene.Faded(b.Theme.Trace, 0.75)))
			b.List.Hints = append(b.List.Hints, display.Hint{At: b.At[p], Text: "The ring marks an open end: no other curve goes on from here"})
		}
	}
}
