// Package compose draws a scene, layer by layer, into a display list.
package compose

import (
	"strut/sketch/contour"
	"strut/ui/internal/scene"
	"strut/ui/internal/scene/display"
	"strut/ui/internal/scene/label"
)

// Builder builds the scenes of one canvas, and remembers label places between
// them. The zero Builder is ready. It serves one goroutine at a time.
type Builder struct {
	scene.Context
	profile      contour.Profile
	profileStale bool
	layout       label.Layout
	thinning     thinning
}

// Build returns the display list, which is valid until the next call.
func (b *Builder) Build(in scene.Input) *display.List {
	was := b.Input
	changes := b.Begin(in)
	b.updateProfile(was, changes)

	b.Layer = display.LayerBackdrop
	b.backdrop()
	shading := b.shade()
	b.sheets()
	b.tintParts()
	b.glow()

	b.layout.Place(&b.Context, was, changes, shading)
	b.Layer = display.LayerDimensions
	b.layout.DrawLines()
	b.Layer = display.LayerOverlay
	b.traces()
	b.splineGuides()
	b.unlinedBars()
	b.geometry()
	b.Layer = display.LayerOverlay
	b.markOpenEnds()
	b.ghost()
	b.Layer = display.LayerSymbols
	b.layout.DrawBadges()
	b.Layer = display.LayerNames
	b.layout.DrawNames()
	b.Layer = display.LayerDimensions
	b.layout.DrawLabels()
	b.layout.DrawForces()
	b.Layer = display.LayerOverlay
	b.markWarnings()
	b.velocities()
	b.overlay()
	return &b.List
}
