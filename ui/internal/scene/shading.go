package scene

import "strut/sketch/geom"

// shade fills the closed regions. A figure inside another is a hole in it.
func (b *Builder) shade() {
	if !b.needsProfile(b.in) || b.veiled || len(b.profile.Boundaries) == 0 {
		return
	}
	region := b.region(b.theme.Shade)
	for _, edges := range b.profile.Boundaries {
		bounds := noBox
		for _, p := range edges {
			bounds = union(bounds, b.boxes[p.Curve])
		}
		if !meets(bounds, b.screen) || distance(bounds.Min, bounds.Max) < 3 {
			continue
		}
		for _, p := range edges {
			if p.Curved {
				a, _ := geom.AsCircle(p.Part(b.sketch))
				r := round{b.onScreen(a.Center), a.Radius * b.camera.Zoom, a.From, a.Sweep}
				if p.Backward {
					r.from, r.sweep = r.from+r.sweep, -r.sweep
				}
				region.Points = r.flatten(region.Points, b.frame)
			} else {
				region.Points = append(region.Points, b.at[p.To])
			}
		}
		region.Ends = append(region.Ends, len(region.Points))
	}
	b.shaded = len(b.scene.Regions)
	if !b.in.Show.Shading {
		b.scene.Items = b.scene.Items[:len(b.scene.Items)-1]
	}
}

// needsProfile is also true where nothing is shaded but dimensions should keep outside the part.
func (b *Builder) needsProfile(in Input) bool {
	return in.Show.Shading || b.thorough && in.Show.Dimensions
}

// markOpenEnds rings the ends that lead nowhere.
func (b *Builder) markOpenEnds() {
	if !b.in.Show.Shading || b.veiled {
		return
	}
	for _, p := range b.profile.Open {
		if b.room[p] >= 20 {
			b.dot(b.at[p], 6.5, hairline(faded(b.theme.Trace, 0.75)))
		}
	}
}
