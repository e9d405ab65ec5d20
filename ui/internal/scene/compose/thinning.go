package compose

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch/geom"
	"strut/ui/internal/scene"
	"strut/ui/internal/scene/screen"
)

// thinning leaves out construction lines that run with one already drawn, once there are enough to
// cover the screen. The spokes of a large pattern would take many frames' time to paint one solid fan.
type thinning struct {
	cell  float64 // lines whose ends share cells of this size run together; zero if all are drawn
	drawn map[guideKey]bool
}

type guideKey struct {
	ends  [4]int32
	flags scene.Flags
}

func (b *Builder) guideInView(c *scene.CurveInfo) (geom.Segment, bool) {
	if !c.Construction || c.Curved {
		return geom.Segment{}, false
	}
	return screen.Clip(b.Chord(c), b.Frame)
}

func (b *Builder) startThinning() {
	const (
		affordable  = 3e5 // pixels of dashed line, which take about 15 ms
		largestCell = 24.0
	)
	t, total := &b.thinning, 0.0
	for _, i := range b.InView {
		if part, found := b.guideInView(&b.Curves[i]); found {
			total += part.Length()
		}
	}
	if t.cell = 0; total <= affordable || b.Paper {
		return
	}
	// Whole pixels, so that the choice does not flicker as the total changes.
	t.cell, t.drawn = min(math.Ceil(2*math.Sqrt(total/affordable)), largestCell), map[guideKey]bool{}
}

// repeatsGuide reports whether a curve is left out, and otherwise notes it.
func (b *Builder) repeatsGuide(c *scene.CurveInfo) bool {
	const leastCells = 8 // in a shorter line, a cell's difference would show
	t := &b.thinning
	if t.cell == 0 {
		return false
	}
	part, found := b.guideInView(c)
	if !found || part.Length() < leastCells*t.cell {
		return false
	}
	from, to := r2.Scale(1/t.cell, part.A), r2.Scale(1/t.cell, part.B)
	key := guideKey{[4]int32{int32(from.X), int32(from.Y), int32(to.X), int32(to.Y)}, b.Entities[c.Ref]}
	repeats := t.drawn[key]
	t.drawn[key] = true
	return repeats
}
