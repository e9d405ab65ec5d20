package scene

import (
	"image/color"
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/ui/internal/scene/typeface"
)

// ink is how a stroke looks.
type ink struct {
	color  color.NRGBA
	width  float64
	dashed bool
}

func hairline(c color.NRGBA) ink { return ink{color: c, width: 1} }

// pen appends items to a scene, leaving out what is not in view or not finite.
type pen struct {
	scene  Scene
	layer  Layer
	entity sketch.Ref
	screen r2.Box // the view
	frame  r2.Box // the view with a margin
}

func (p *pen) start(v View, background color.NRGBA) {
	s := &p.scene
	*s = Scene{View: v, Background: background, Items: s.Items[:0], Regions: s.Regions[:0], targets: s.targets[:0]}
	p.screen = r2.Box{Max: v.Size}
	p.frame = grown(p.screen, 24)
}

// add appends an item for the caller to complete.
func (p *pen) add(form Form, k ink, at r2.Vec) *Item {
	p.scene.Items = append(p.scene.Items, Item{})
	it := &p.scene.Items[len(p.scene.Items)-1]
	it.Form, it.Layer, it.Entity, it.A = form, p.layer, p.entity, at
	it.Color, it.Width, it.Dashed = k.color, k.width, k.dashed
	return it
}

func (p *pen) line(s stretch, k ink) {
	part, ok := s.clipped(p.frame)
	if !ok {
		return
	}
	if lost := distance(s.a, part.a); k.dashed && lost < hugeRadius { // keep the dashes still while the view pans
		part.a = along(part.a, part.direction(), -math.Mod(lost, DashPeriod))
	}
	p.add(FormLine, k, part.a).B = part.b
}

// crisp moves a point to where a hairline through it fills whole device pixels.
func (p *pen) crisp(at r2.Vec) r2.Vec {
	scale := p.scene.View.Scale
	half := math.Round(max(1, scale)) / 2
	snap := func(x float64) float64 { return (math.Round(x*scale-half+1e-6) + half) / scale }
	return r2.Vec{X: snap(at.X), Y: snap(at.Y)}
}

// rule draws a thin line, on whole pixels if it is level or upright.
func (p *pen) rule(s stretch, k ink) {
	if math.Abs(s.a.X-s.b.X) < 0.01 || math.Abs(s.a.Y-s.b.Y) < 0.01 {
		scale := p.scene.View.Scale
		s, k.width = stretch{p.crisp(s.a), p.crisp(s.b)}, math.Round(max(1, scale))/scale
	}
	p.line(s, k)
}

// unbounded is the part of a whole line that may be in view.
func (p *pen) unbounded(s stretch) stretch {
	foot, far := s.foot(middle(p.screen)), distance(p.frame.Min, p.frame.Max)
	return stretch{along(foot, s.direction(), -far), along(foot, s.direction(), far)}
}

func (p *pen) arc(r round, k ink) {
	parts, n := r.clipped(p.frame)
	for _, part := range parts[:n] {
		if part.radius > hugeRadius {
			p.line(stretch{part.at(part.from), part.at(part.from + part.sweep)}, k)
		} else if meets(part.bounds(), p.frame) {
			it := p.add(FormArc, k, part.center)
			it.Radius, it.From, it.Sweep = part.radius, part.from, part.sweep
		}
	}
}

// dot draws a disc, or a ring if the ink has a width.
func (p *pen) dot(at r2.Vec, radius float64, k ink) {
	if holds(p.frame, at) {
		p.add(FormDot, k, at).Radius = radius
	}
}

// box draws a filled box, or an outline if the ink has a width.
func (p *pen) box(b r2.Box, corner float64, k ink) {
	if !meets(b, p.frame) {
		return
	}
	if k.width > 0 {
		b = r2.Box{Min: p.crisp(b.Min), Max: p.crisp(b.Max)}
	}
	it := p.add(FormBox, k, r2.Vec{X: max(b.Min.X, p.frame.Min.X), Y: max(b.Min.Y, p.frame.Min.Y)})
	it.B, it.Radius = r2.Vec{X: min(b.Max.X, p.frame.Max.X), Y: min(b.Max.Y, p.frame.Max.Y)}, corner
}

func (p *pen) outline(k ink, corners ...r2.Vec) {
	for i, corner := range corners {
		p.rule(stretch{corner, corners[(i+1)%len(corners)]}, k)
	}
}

// arrowLength is the length of a dimension's arrowhead.
const arrowLength = 9.0

// arrowhead draws one that points along a unit vector.
func (p *pen) arrowhead(tip, direction r2.Vec, halfWidth float64, c color.NRGBA) {
	if math.Abs(direction.X*direction.Y) < 1e-5 {
		tip = p.crisp(tip)
	}
	if base := along(tip, direction, -arrowLength); holds(p.frame, tip) && holds(grown(p.frame, arrowLength), base) {
		it := p.add(FormArrowhead, ink{color: c}, tip)
		it.B, it.Radius = base, halfWidth
	}
}

// text draws a line of text by its middle.
func (p *pen) text(line *typeface.Line, center r2.Vec, em float64, c color.NRGBA) {
	if holds(grown(p.frame, line.Width*em/2), center) {
		it := p.add(FormText, ink{color: c}, r2.Vec{X: center.X - line.Width*em/2, Y: center.Y + typeface.CapHeight*em/2})
		it.Text, it.Radius = line, em
	}
}

func (p *pen) symbol(s Symbol, center r2.Vec, half float64, c color.NRGBA) {
	if holds(p.frame, center) {
		it := p.add(FormSymbol, ink{color: c, width: 1.2}, center)
		it.Symbol, it.Radius = s, half
	}
}

// region starts a filled shape, reusing the memory of an earlier scene.
func (p *pen) region(c color.NRGBA) *Region {
	s := &p.scene
	n := len(s.Regions)
	if n == cap(s.Regions) {
		s.Regions = append(s.Regions, Region{})
	}
	s.Regions = s.Regions[:n+1]
	r := &s.Regions[n]
	r.Points, r.Ends = r.Points[:0], r.Ends[:0]
	p.add(FormRegion, ink{color: c}, r2.Vec{}).Index = int32(n)
	return r
}
