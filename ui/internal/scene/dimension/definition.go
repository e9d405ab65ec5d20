package dimension

import (
	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch/files"
	"strut/sketch/geom"
	"strut/ui/internal/scene/screen"
)

// Define returns a figure as other CAD programs know it, given the middle of its label and the map to the world.
// They have no such thing as some of Strut's, and then the Kind is zero.
func Define(f Figure, label r2.Vec, world func(r2.Vec) r2.Vec) (d files.MarkupDimension) {
	switch f := f.(type) {
	case linear:
		first, second := f.first.Nearest(label), f.second.Nearest(label)
		foot := func(p r2.Vec) r2.Vec { return world(geom.Along(label, f.way, r2.Dot(r2.Sub(p, label), f.way))) }
		d = files.MarkupDimension{Kind: files.Linear, From: world(first), To: world(second), Through: foot(second), Value: geom.Distance(foot(first), foot(second))}
		d.Angle = geom.Bearing(world(label), world(r2.Add(label, f.way)))
	case radial:
		spoke := r2.Scale(f.Radius, screen.Toward(f.Center, label))
		if d = (files.MarkupDimension{Kind: files.Radial, From: world(f.Center), To: world(r2.Add(f.Center, spoke))}); f.diameter {
			d.Kind, d.From = files.Diametric, world(r2.Sub(f.Center, spoke))
		}
		d.Value = geom.Distance(d.From, d.To)
	case angular:
		if radius := max(geom.Distance(f.vertex, label), 1); f.rim == 0 {
			at := func(angle float64) r2.Vec { return world(geom.Along(f.vertex, screen.Polar(angle), radius)) }
			d = files.MarkupDimension{Kind: files.Angular, From: at(f.from), To: at(f.from + f.sweep), Through: at(f.from + f.sweep/2), Vertex: world(f.vertex), Value: f.sweep}
		}
	}
	return d
}
