package compose

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/geom"
	"strut/ui/internal/scene"
	"strut/ui/internal/scene/display"
)

// tintParts colours the curves of each rigid part, and faintly the hull of its points.
func (b *Builder) tintParts() {
	if len(b.Parts) == 0 {
		return
	}
	startingAt := map[sketch.Ref][]*scene.CurveInfo{}
	for _, i := range b.InView {
		c := &b.Curves[i]
		first := cmp.Or(c.Start, b.Sketch.Entity(c.Ref).Center)
		if net := b.Sketch.Entity(c.Ref).Net; net != nil {
			first = net.Points[0]
		}
		startingAt[first] = append(startingAt[first], c)
	}
	member := make([]int, b.Sketch.RefLimit())
	var places []r2.Vec
	for i, part := range b.Parts {
		tint := b.Theme.Parts[i%len(b.Theme.Parts)]
		band := display.Stroke(b.Theme.Opaque(scene.Faded(tint, 0.45)), glowWidth)
		part = slices.DeleteFunc(slices.Clone(part), func(p sketch.Ref) bool { return b.Sketch.Shape(p) != sketch.Point })
		places = places[:0]
		for _, p := range part {
			member[p], places = i+1, append(places, b.At[p])
		}
		if len(places) > 2 {
			region := b.Region(scene.Faded(tint, 0.16))
			region.Points = hull(region.Points, places)
			region.Ends = append(region.Ends, len(region.Points))
		}
		for _, p := range part {
			b.Dot(b.At[p], geom.Clamp(b.Room[p]/4, 3, 7.5), display.Fill(band.Color))
			for _, c := range startingAt[p] {
				if e := b.Sketch.Entity(c.Ref); (c.End == 0 || member[c.End] == i+1) && !(e.Shape.FreeForm() && e.HasAny(func(p sketch.Ref) bool { return member[p] != i+1 })) {
					band.Width = geom.Clamp(b.Room[p]/4, 3, glowWidth)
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
