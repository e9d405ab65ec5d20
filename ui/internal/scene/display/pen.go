package display

import (
	"image/color"
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/geom"
	"strut/ui/internal/scene/camera"
	"strut/ui/internal/scene/screen"
	"strut/ui/internal/scene/typeface"
)

// Ink is how a mark looks. One with no width is filled.
type Ink struct {
	Color  color.NRGBA
	Width  float64
	Dashed bool
}

// Fill is the ink of a filled mark.
func Fill(c color.NRGBA) Ink { return Ink{Color: c} }

// Stroke is the ink of a solid line.
func Stroke(c color.NRGBA, width float64) Ink { return Ink{Color: c, Width: width} }

// Hairline is the ink of a line one pixel wide.
func Hairline(c color.NRGBA) Ink { return Stroke(c, 1) }

// Pen appends items to a list, leaving out what is not in view or not finite.
type Pen struct {
	List   List
	Layer  Layer
	Entity sketch.Ref
	Key    sketch.Key
	Screen r2.Box // the view
	Frame  r2.Box // the view with a margin
}

// Start empties the list, and keeps its memory.
func (p *Pen) Start(v camera.View, background color.NRGBA) {
	s := &p.List
	*s = List{View: v, Background: background, Items: s.Items[:0], Regions: s.Regions[:0], Cubics: s.Cubics[:0], Targets: s.Targets[:0], Hints: s.Hints[:0]}
	p.Screen = r2.Box{Max: v.Size}
	p.Frame = geom.Grown(p.Screen, 24)
}

// add appends an item for the caller to complete.
func (p *Pen) add(form Form, k Ink, at r2.Vec) *Item {
	p.List.Items = append(p.List.Items, Item{})
	it := &p.List.Items[len(p.List.Items)-1]
	it.Form, it.Layer, it.Entity, it.Key, it.A = form, p.Layer, p.Entity, p.Key, at
	it.Color, it.Width, it.Dashed = k.Color, k.Width, k.Dashed
	return it
}

// Line draws a segment.
func (p *Pen) Line(s geom.Segment, k Ink) {
	part, ok := screen.Clip(s, p.Frame)
	if !ok {
		return
	}
	if lost := geom.Distance(s.A, part.A); k.Dashed && lost < screen.HugeRadius { // keep the dashes still while the view pans
		part.A = geom.Along(part.A, part.Direction(), -math.Mod(lost, DashPeriod))
	}
	p.add(FormLine, k, part.A).B = part.B
}

// Crisp moves a point to where a hairline through it fills whole device pixels.
func (p *Pen) Crisp(at r2.Vec) r2.Vec {
	scale := p.List.View.Scale
	half := math.Round(max(1, scale)) / 2
	const bias = 1e-6 // so that rounding errors do not decide a place that is halfway
	snap := func(x float64) float64 { return (math.Round(x*scale-half+bias) + half) / scale }
	return r2.Vec{X: snap(at.X), Y: snap(at.Y)}
}

// Rule draws a thin line, on whole pixels if it is level or upright.
func (p *Pen) Rule(s geom.Segment, k Ink) {
	if math.Abs(s.A.X-s.B.X) < 0.01 || math.Abs(s.A.Y-s.B.Y) < 0.01 {
		scale := p.List.View.Scale
		s, k.Width = geom.Join(p.Crisp(s.A), p.Crisp(s.B)), math.Round(max(1, scale))/scale
	}
	p.Line(s, k)
}

// Unbounded is the part of a whole line that may be in view.
func (p *Pen) Unbounded(s geom.Segment) geom.Segment {
	foot, far := s.Foot(p.Screen.Center()), geom.Diagonal(p.Frame)
	return geom.Join(geom.Along(foot, s.Direction(), -far), geom.Along(foot, s.Direction(), far))
}

// Arc draws a circle or an arc.
func (p *Pen) Arc(r screen.Arc, k Ink) {
	parts, n := r.Clipped(p.Frame)
	for _, part := range parts[:n] {
		if part.Radius > screen.HugeRadius {
			p.Line(geom.Join(part.At(part.From), part.At(part.From+part.Sweep)), k)
		} else if geom.Meets(part.Bounds(), p.Frame) {
			it := p.add(FormArc, k, part.Center)
			it.Radius, it.From, it.Sweep = part.Radius, part.From, part.Sweep
		}
	}
}

// Path draws Bézier curves that follow one another, with any dashes running on from each to the next.
func (p *Pen) Path(path []geom.Cubic, k Ink) {
	run := 0.0
	for _, b := range path {
		run = p.cubic(b, k, run)
	}
}

// cubic draws one that starts so far along its path, and returns how far it ends. It halves one that reaches far out of view.
func (p *Pen) cubic(b geom.Cubic, k Ink, run float64) float64 {
	switch hull := b.Hull(); {
	case !(geom.Diagonal(hull) < math.Inf(1)):
		return run
	case !geom.Meets(hull, p.Frame):
	case geom.Diagonal(hull) > 2*geom.Diagonal(p.Frame):
		first, second := b.Halves()
		return p.cubic(second, k, p.cubic(first, k, run))
	default:
		it := p.add(FormCubic, k, hull.Min)
		it.B, it.From, it.Index, p.List.Cubics = hull.Max, run, int32(len(p.List.Cubics)), append(p.List.Cubics, b)
	}
	if !k.Dashed {
		return 0
	}
	return math.Mod(run+b.Length(), DashPeriod)
}

// Dot draws a disc, or a ring if the ink has a width.
func (p *Pen) Dot(at r2.Vec, radius float64, k Ink) {
	if geom.Holds(p.Frame, at) {
		p.add(FormDot, k, at).Radius = radius
	}
}

// Box draws a filled box, or an outline if the ink has a width.
func (p *Pen) Box(b r2.Box, corner float64, k Ink) {
	if !geom.Meets(b, p.Frame) {
		return
	}
	if k.Width > 0 {
		b = r2.Box{Min: p.Crisp(b.Min), Max: p.Crisp(b.Max)}
	}
	it := p.add(FormBox, k, r2.Vec{X: max(b.Min.X, p.Frame.Min.X), Y: max(b.Min.Y, p.Frame.Min.Y)})
	it.B, it.Radius = r2.Vec{X: min(b.Max.X, p.Frame.Max.X), Y: min(b.Max.Y, p.Frame.Max.Y)}, corner
}

// Outline rules the sides of a polygon.
func (p *Pen) Outline(k Ink, corners ...r2.Vec) {
	for i, corner := range corners {
		p.Rule(geom.Join(corner, corners[(i+1)%len(corners)]), k)
	}
}

// ArrowLength is the length of a dimension's arrowhead.
const ArrowLength = 9.0

// Arrowhead draws one that points along a unit vector.
func (p *Pen) Arrowhead(tip, direction r2.Vec, halfWidth float64, c color.NRGBA) {
	if math.Abs(direction.X*direction.Y) < screen.Level {
		tip = p.Crisp(tip)
	}
	if base := geom.Along(tip, direction, -ArrowLength); geom.Holds(p.Frame, tip) && geom.Holds(geom.Grown(p.Frame, ArrowLength), base) {
		it := p.add(FormArrowhead, Fill(c), tip)
		it.B, it.Radius = base, halfWidth
	}
}

// Text draws a line of text by its middle.
func (p *Pen) Text(line *typeface.Line, center r2.Vec, em float64, c color.NRGBA) {
	if geom.Holds(geom.Grown(p.Frame, line.Width*em/2), center) {
		it := p.add(FormText, Fill(c), r2.Vec{X: center.X - line.Width*em/2, Y: center.Y + typeface.CapHeight*em/2})
		it.Text, it.Radius = line, em
	}
}

// Symbol draws one in a square of that half-side.
func (p *Pen) Symbol(s Symbol, center r2.Vec, half float64, c color.NRGBA) {
	if geom.Holds(p.Frame, center) {
		it := p.add(FormSymbol, Stroke(c, 1.2), center)
		it.Symbol, it.Radius = s, half
	}
}

// Region starts a filled shape, reusing the memory of an earlier list.
func (p *Pen) Region(c color.NRGBA) *Region {
	s := &p.List
	n := len(s.Regions)
	if n == cap(s.Regions) {
		s.Regions = append(s.Regions, Region{})
	}
	s.Regions = s.Regions[:n+1]
	r := &s.Regions[n]
	r.Points, r.Ends = r.Points[:0], r.Ends[:0]
	p.add(FormRegion, Fill(c), r2.Vec{}).Index = int32(n)
	return r
}
