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

// profile is the closed outlines and open ends of a plane sketch.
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
	size := max(s.Size(), 1e-9)
	j := findJunctions(s, t, 1e-6*size)
	for _, c := range t.curves {
		if !c.construction {
			p.split(s, c, j.stops[c.ref])
		}
	}
	p.dropRepeats(s, j.joint, 1e-6*size)
	p.link(s, j.joint, 1e-5*size)
	p.trace(s, j.joint)
}

// dropRepeats removes straight pieces of no length, and pieces that lie on an earlier one.
func (p *profile) dropRepeats(s *sketch.Sketch, joint []sketch.Ref, tolerance float64) {
	// The pieces kept at each joint are chained through earlier.
	latest, earlier := make([]int32, len(joint)), make([]int32, len(p.halves)+1)
	same := func(a, b piece) bool {
		if joint[a.to] != joint[b.to] || a.round != b.round {
			return false
		}
		return !a.round || a.backward == b.backward && distance(a.bend(s).center, b.bend(s).center) <= tolerance
	}
	kept := p.halves[:0]
	for i := 0; i < len(p.halves); i += 2 {
		one := p.halves[i]
		repeated := !one.round && joint[one.from] == joint[one.to]
		const mostCompared = 64 // a hub may have thousands of spokes
		for h, n := latest[joint[one.from]], 0; h > 0 && !repeated && n < mostCompared; h, n = earlier[h], n+1 {
			repeated = same(one, kept[h-1])
		}
		if repeated {
			continue
		}
		for _, half := range [...]piece{one, one.reversed()} {
			kept = append(kept, half)
			earlier[len(kept)], latest[joint[half.from]] = latest[joint[half.from]], int32(len(kept))
		}
	}
	p.halves = kept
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
func (p *profile) link(s *sketch.Sketch, joint []sketch.Ref, little float64) {
	first := make([]int32, s.RefLimit()+1) // of each joint's halves in fan
	for _, h := range p.halves {
		first[joint[h.from]]++
	}
	for j := 1; j < len(first); j++ {
		first[j] += first[j-1]
	}
	fan := make([]int32, len(p.halves))
	for i, h := range p.halves {
		first[joint[h.from]]--
		fan[first[joint[h.from]]] = int32(i)
	}
	p.next = sized(p.next, len(p.halves))
	headings := make([]float64, len(p.halves))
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
func (p *profile) trace(s *sketch.Sketch, joint []sketch.Ref) {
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
				if j := joint[p.halves[h].from]; !counted[j] {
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
