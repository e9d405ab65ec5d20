package scene

// shade fills the closed regions. A figure inside another is a hole in it.
func (b *Builder) shade() {
	if !b.needsProfile(b.in) || b.veiled || len(b.profile.ends) == 0 {
		return
	}
	region, start := b.region(b.theme.Shade), 0
	for _, end := range b.profile.ends {
		pieces, bounds := b.profile.pieces[start:end], noBox
		for _, p := range pieces {
			bounds = union(bounds, b.boxes[p.curve])
		}
		if start = end; !meets(bounds, b.screen) || distance(bounds.Min, bounds.Max) < 3 {
			continue
		}
		for _, p := range pieces {
			if p.round {
				r := p.bend(b.sketch)
				r.center, r.radius = b.onScreen(r.center), r.radius*b.camera.Zoom
				region.Points = r.flatten(region.Points, b.frame)
			} else {
				region.Points = append(region.Points, b.at[p.to])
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
	for _, p := range b.profile.open {
		if b.room[p] >= 20 {
			b.dot(b.at[p], 6.5, hairline(faded(b.theme.Trace, 0.75)))
		}
	}
}
