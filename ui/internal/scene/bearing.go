package scene

import (
	"math"

	"strut/engine"
	"strut/sketch"
	"strut/ui/internal/scene/display"
)

// bearing is the forces of a scene, indexed for drawing.
type bearing struct {
	indexed  *engine.Statics
	heaviest float64

	Tensions map[sketch.Ref]float64 // by line
	// Efforts has the dimensions that bear something and are no bar's length. SizesBar marks those that are.
	Efforts  map[sketch.Key]float64
	SizesBar map[sketch.Key]bool
	// LengthOf has those by the ends of their bars, the lower first.
	LengthOf map[[2]sketch.Ref]sketch.Key
}

func (b *bearing) update(in Input) {
	if in.Forces == b.indexed {
		return
	} else if *b = (bearing{indexed: in.Forces}); in.Forces == nil {
		return
	}
	b.Tensions, b.Efforts, b.SizesBar, b.LengthOf = map[sketch.Ref]float64{}, map[sketch.Key]float64{}, map[sketch.Key]bool{}, map[[2]sketch.Ref]sketch.Key{}
	for _, bar := range in.Forces.Bars {
		if b.Tensions[bar.Line] = bar.Tension; math.Abs(bar.Tension) > b.heaviest {
			b.heaviest = math.Abs(bar.Tension)
		}
	}
	for _, e := range in.Forces.Efforts {
		if from, to, isBar := in.Sketch.Spanned(in.Sketch.Constraint(e.Dimension)); isBar {
			b.SizesBar[e.Dimension], b.LengthOf[[2]sketch.Ref{min(from, to), max(from, to)}] = true, e.Dimension
		} else if e.Value != 0 {
			b.Efforts[e.Dimension] = e.Value
		}
	}
}

// BarInk is the look of a bar: heavier the more it bears, and dashed if that is not decided.
func (b *Context) BarInk(tension float64) display.Ink {
	const lightest, heaviest = 1.5, 5.0
	k := display.Ink{Color: b.Theme.Muted, Width: lightest, Dashed: math.IsNaN(tension)}
	if tension > 0 {
		k.Color = b.Theme.Tension
	} else if tension < 0 {
		k.Color = b.Theme.Compression
	} else {
		return k
	}
	k.Width += (heaviest - lightest) * math.Abs(tension) / b.heaviest
	return k
}

// Shows reports whether some points are drawn. Forces may be those of a sketch that has changed since.
func (b *Context) Shows(points ...sketch.Ref) bool {
	for _, p := range points {
		if b.Sketch.Shape(p) != sketch.Point || p != sketch.Origin && b.Room[p] == 0 || b.Entities[p]&(Hidden|Dimmed) != 0 {
			return false
		}
	}
	return true
}
