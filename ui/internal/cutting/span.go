package cutting

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch/geom"
)

// Span is a line or an arc of at most half a turn, with a direction.
type Span struct {
	From, To r2.Vec
	Sweep    float64 // counter-clockwise, in radians; zero for a line
}

// straightSweep is the least that an arc keeps: a flatter one has a centre too far away to compute with.
const straightSweep = 1e-6

func bent(from, to r2.Vec, sweep float64) Span {
	if math.Abs(sweep) < straightSweep {
		sweep = 0
	}
	return Span{from, to, sweep}
}

// Curve is the span as geometry, in which an arc always runs counter-clockwise.
func (s Span) Curve() geom.Curve {
	chord := geom.Join(s.From, s.To)
	if s.Sweep == 0 {
		return chord
	}
	center := geom.Along(chord.At(0.5), geom.Left(r2.Sub(s.To, s.From)), 0.5/math.Tan(s.Sweep/2))
	start := s.From
	if s.Sweep < 0 {
		start = s.To
	}
	return geom.Arc{Center: center, Radius: s.Radius(), From: geom.Bearing(center, start), Sweep: math.Abs(s.Sweep)}
}

// Radius is that of an arc.
func (s Span) Radius() float64 {
	return geom.Distance(s.From, s.To) / 2 / math.Abs(math.Sin(s.Sweep/2))
}

func (s Span) reversed() Span { return Span{s.To, s.From, -s.Sweep} }

// heading is the direction at a parameter from 0 to 1.
func (s Span) heading(t float64) r2.Vec {
	return geom.Polar(geom.Bearing(s.From, s.To) + (t-0.5)*s.Sweep)
}

func (s Span) at(t float64) r2.Vec {
	share := t
	if s.Sweep != 0 {
		share = math.Sin(t*s.Sweep/2) / math.Sin(s.Sweep/2)
	}
	return geom.Along(s.From, s.heading(t/2), share*geom.Distance(s.From, s.To))
}

func (s Span) param(p r2.Vec) float64 {
	t := geom.Clamp(s.Curve().Param(p), 0, 1)
	if s.Sweep < 0 {
		return 1 - t
	}
	return t
}

func (s Span) part(from, to float64) Span { return bent(s.at(from), s.at(to), (to-from)*s.Sweep) }

// path is spans that follow one another.
type path []Span

func (p path) start() r2.Vec { return p[0].From }
func (p path) end() r2.Vec   { return p[len(p)-1].To }

func (p path) reversed() path {
	turned := make(path, 0, len(p))
	for _, s := range slices.Backward(p) {
		turned = append(turned, s.reversed())
	}
	return turned
}

// area is positive for a closed path that runs counter-clockwise.
func (p path) area() (area float64) {
	for _, s := range p {
		if area += r2.Cross(r2.Sub(s.From, p.start()), r2.Sub(s.To, p.start())) / 2; s.Sweep != 0 {
			area += s.Radius() * s.Radius() * (s.Sweep - math.Sin(s.Sweep)) / 2
		}
	}
	return area
}

func (p path) bounds() r2.Box {
	box := geom.NoBox
	for _, s := range p {
		box = geom.Union(box, s.Curve().Bounds())
	}
	return box
}

// encloses reports whether a closed path winds round a point.
func (p path) encloses(at r2.Vec) bool {
	turn := 0.0
	for _, s := range p {
		angle := geom.Angle(r2.Sub(s.From, at), r2.Sub(s.To, at))
		// From inside its circle an arc is seen to go its own way round, whichever way its chord does.
		if angle*s.Sweep < 0 {
			if arc, _ := geom.AsCircle(s.Curve()); geom.Distance(arc.Center, at) < arc.Radius {
				angle += math.Copysign(geom.Turn, s.Sweep)
			}
		}
		turn += angle
	}
	return math.Abs(turn) > math.Pi
}

// trace follows a curve. An ellipse or spline becomes pairs of arcs that go on smoothly, within a tolerance.
func trace(c geom.Curve, within float64) (p path) {
	if arc, round := geom.AsCircle(c); round && arc.Sweep > math.Pi+geom.Rounding {
		return path{{c.At(0), c.At(0.5), arc.Sweep / 2}, {c.At(0.5), c.At(1), arc.Sweep / 2}}
	} else if round || geom.Straight(c) {
		return path{bent(c.At(0), c.At(1), arc.Sweep)}
	}
	for _, piece := range c.(geom.Smooth).Pieces() {
		p = p.fit(c, piece.From, piece.To, within, 0)
	}
	return p
}

func (p path) fit(c geom.Curve, from, to, within float64, depth int) path {
	const deepest, samples, inset = 12, 8, 1e-7 // the directions are taken just inside, since a spline may have corners
	chord := geom.Join(c.At(from), c.At(to))
	leaves := geom.Angle(r2.Sub(chord.B, chord.A), geom.HeadingAt(c, from+inset*(to-from)))
	arrives := geom.Angle(r2.Sub(chord.B, chord.A), geom.HeadingAt(c, to-inset*(to-from)))
	joint := geom.Along(chord.At(0.5), geom.Left(r2.Sub(chord.B, chord.A)), math.Tan((leaves-arrives)/4)/2)
	fitted := path{{From: chord.A, To: chord.B}}
	if max(math.Abs(leaves), math.Abs(arrives)) > straightSweep {
		fitted = path{bent(chord.A, joint, -(3*leaves+arrives)/2), bent(joint, chord.B, (3*arrives+leaves)/2)}
	}
	fits := max(math.Abs(leaves), math.Abs(arrives)) < 1 && chord.Length() > 0
	for i := 1; fits && i < samples; i++ {
		at := c.At(from + (to-from)*float64(i)/samples)
		fits = slices.ContainsFunc(fitted, func(s Span) bool { return geom.Gap(s.Curve(), at) <= within })
	}
	switch middle := (from + to) / 2; {
	case fits:
		return append(p, fitted...)
	case depth < deepest && c.Part(from, to).Length() > within:
		return p.fit(c, from, middle, within, depth+1).fit(c, middle, to, within, depth+1)
	case chord.Length() > 0:
		return append(p, Span{From: chord.A, To: chord.B})
	}
	return p
}

// nearPairs visits each two boxes that meet, the lower index first.
func nearPairs(boxes []r2.Box, visit func(i, j int)) {
	order := make([]int, len(boxes))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(i, j int) int { return cmp.Compare(boxes[i].Min.X, boxes[j].Min.X) })
	for n, i := range order {
		for _, j := range order[n+1:] {
			if boxes[j].Min.X > boxes[i].Max.X {
				break
			} else if geom.Meets(boxes[i], boxes[j]) {
				visit(min(i, j), max(i, j))
			}
		}
	}
}
