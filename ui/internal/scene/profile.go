package scene

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
)

// piece is a stretch of a curve from one point on it to the next; none for a whole circle.
type piece struct {
	curve    sketch.Ref
	from, to sketch.Ref
	round    bool
	backward bool // clockwise
}

func (p piece) reversed() piece { return piece{p.curve, p.to, p.from, p.round, !p.backward} }

// profile is the closed outlines and open ends of a plane sketch. Curves join
// where they share a point, at a coincidence, and where an end is held on a curve.
type profile struct {
	pieces []piece // of the outer boundary of each connected figure in turn
	ends   []int   // in pieces, of each boundary
	open   []sketch.Ref

	halves []piece // both directions of every piece, side by side
	next   []int32 // the half that follows each one round the face on its left
}

func (p *profile) find(s *sketch.Sketch, t *structure) {
	p.pieces, p.ends, p.open, p.halves = p.pieces[:0], p.ends[:0], p.open[:0], p.halves[:0]
	if s.Space() != 2 {
		return
	}
	stops := stopsOnCurves(s, t)
	for _, c := range t.curves {
		if !c.construction {
			p.split(s, c, stops[c.ref])
		}
	}
	p.link(s, t)
	p.trace(s, t)
}

// stopsOnCurves lists, for each curve, the ends of other curves that are held on it.
func stopsOnCurves(s *sketch.Sketch, t *structure) map[sketch.Ref][]sketch.Ref {
	isEnd := make([]bool, s.RefLimit())
	for _, c := range t.curves {
		if !c.construction {
			isEnd[t.joint[c.start]], isEnd[t.joint[c.end]] = true, true
		}
	}
	stops := map[sketch.Ref][]sketch.Ref{}
	for _, r := range t.relations {
		if (r.kind == sketch.On || r.kind == sketch.Midpoint && r.count == 2) && isEnd[t.joint[r.on[0]]] {
			stops[r.on[1]] = append(stops[r.on[1]], r.on[0])
		}
	}
	return stops
}

// split cuts a curve at those stops that lie between its ends.
func (p *profile) split(s *sketch.Sketch, c curve, stops []sketch.Ref) {
	const margin = 1e-7
	fraction := func(point sketch.Ref) float64 { return fractionAlong(s, c, s.At(point)) }
	if c.shape != sketch.Circle {
		stops = slices.DeleteFunc(stops, func(q sketch.Ref) bool { f := fraction(q); return !(f > margin && f < 1-margin) })
	}
	slices.SortFunc(stops, func(a, b sketch.Ref) int { return cmp.Compare(fraction(a), fraction(b)) })
	stops = slices.CompactFunc(stops, func(a, b sketch.Ref) bool { return math.Abs(fraction(a)-fraction(b)) < margin })
	from, last := c.start, c.end
	if c.shape == sketch.Circle {
		if len(stops) == 0 {
			p.pieces = append(p.pieces, piece{curve: c.ref, round: true})
			p.ends = append(p.ends, len(p.pieces))
			return
		}
		from, last, stops = stops[0], stops[0], stops[1:]
	}
	add := func(to sketch.Ref) {
		one := piece{curve: c.ref, from: from, to: to, round: c.shape.Round()}
		p.halves, from = append(p.halves, one, one.reversed()), to
	}
	for _, stop := range stops {
		add(stop)
	}
	add(last)
}

func fractionAlong(s *sketch.Sketch, c curve, at r2.Vec) float64 {
	if c.shape == sketch.Line {
		run := r2.Sub(s.At(c.end), s.At(c.start))
		return r2.Dot(r2.Sub(at, s.At(c.start)), run) / r2.Norm2(run)
	}
	from, sweep := s.Sweep(c.ref)
	spoke := r2.Sub(at, s.At(c.center))
	return wrapped(math.Atan2(spoke.Y, spoke.X)-from) / sweep
}

// bend returns a round piece's centre and radius, its start angle, and its signed sweep.
func (p piece) bend(s *sketch.Sketch) round {
	center, radius := s.Round(p.curve)
	if p.from == 0 {
		return round{center, radius, 0, turn}
	}
	u, v := r2.Sub(s.At(p.from), center), r2.Sub(s.At(p.to), center)
	sweep, sense := math.Atan2(r2.Cross(u, v), r2.Dot(u, v)), 1.0
	if p.backward {
		sense = -1
	}
	if sweep*sense <= 1e-9 {
		sweep += sense * turn
	}
	return round{center, radius, math.Atan2(u.Y, u.X), sweep}
}

// heading is the direction in which a piece leaves its start. It is taken a
// little way along, so that curves that are tangent there still have an order.
func (p piece) heading(s *sketch.Sketch, little float64) float64 {
	const offAxis = 0.1234 // keeps the wrap-around away from the usual directions
	if !p.round {
		run := r2.Sub(s.At(p.to), s.At(p.from))
		return wrapped(math.Atan2(run.Y, run.X) + offAxis)
	}
	r := p.bend(s)
	return wrapped(r.from + math.Copysign(turn/4+min(0.1, little/(r.radius+1e-300)), r.sweep) + offAxis)
}

// link orders the pieces round each joint, and notes the joints that have only one.
func (p *profile) link(s *sketch.Sketch, t *structure) {
	first := make([]int32, s.RefLimit()+1) // of each joint's halves in fan
	for _, h := range p.halves {
		first[t.joint[h.from]]++
	}
	for j := 1; j < len(first); j++ {
		first[j] += first[j-1]
	}
	fan := make([]int32, len(p.halves))
	for i, h := range p.halves {
		first[t.joint[h.from]]--
		fan[first[t.joint[h.from]]] = int32(i)
	}
	p.next = sized(p.next, len(p.halves))
	headings, little := make([]float64, len(p.halves)), 1e-5*s.Size()
	for j := range len(first) - 1 {
		leaving := fan[first[j]:first[j+1]]
		if len(leaving) == 1 {
			p.open = append(p.open, p.halves[leaving[0]].from)
		} else if len(leaving) > 2 {
			for _, h := range leaving {
				headings[h] = p.halves[h].heading(s, little)
			}
			slices.SortFunc(leaving, func(a, b int32) int { return cmp.Compare(headings[a], headings[b]) })
		}
		for i, h := range leaving {
			p.next[h^1] = leaving[(i+len(leaving)-1)%len(leaving)]
		}
	}
}

// trace keeps the outer boundary of each connected figure. A figure whose bars
// cross so that it fails Euler's formula is a mechanism, not a profile, and has none.
func (p *profile) trace(s *sketch.Sketch, t *structure) {
	walked, counted := make([]bool, len(p.halves)), make([]bool, s.RefLimit())
	var pending []int32
	for seed := range p.halves {
		joints, halves, faces := 0, 0, 0
		outer, least := int32(-1), math.Inf(1)
		for pending = append(pending[:0], int32(seed)); len(pending) > 0; {
			start := pending[len(pending)-1]
			if pending = pending[:len(pending)-1]; walked[start] {
				continue
			}
			area, origin := 0.0, s.At(p.halves[start].from)
			for h := start; !walked[h]; h = p.next[h] {
				walked[h], halves, pending = true, halves+1, append(pending, h^1)
				if j := t.joint[p.halves[h].from]; !counted[j] {
					counted[j], joints = true, joints+1
				}
				area += p.halves[h].area(s, origin)
			}
			if faces++; area < least {
				outer, least = start, area
			}
		}
		if faces > 1 && outer >= 0 && joints-halves/2+faces == 2 {
			p.keep(outer)
		}
	}
}

func (p *profile) keep(start int32) {
	p.pieces = append(p.pieces, p.halves[start])
	for h := p.next[start]; h != start; h = p.next[h] {
		p.pieces = append(p.pieces, p.halves[h])
	}
	p.ends = append(p.ends, len(p.pieces))
}

// area is twice the signed area that the piece sweeps as seen from a point.
func (p piece) area(s *sketch.Sketch, from r2.Vec) float64 {
	area := r2.Cross(r2.Sub(s.At(p.from), from), r2.Sub(s.At(p.to), from))
	if p.round {
		r := p.bend(s)
		area += r.radius * r.radius * (r.sweep - math.Sin(r.sweep))
	}
	return area
}

// shade fills the closed regions. A figure inside another is a hole in it.
func (b *Builder) shade() {
	if !b.in.Show.Shading || b.veiled || len(b.profile.ends) == 0 {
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
