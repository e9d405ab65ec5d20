package contour

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/geom"
)

// Profile is the closed boundaries and open ends of a plane sketch. It names points, so it serves for
// every pose. The zero Profile is empty.
type Profile struct {
	// Boundaries has the outer boundary of each connected figure, clockwise unless it is one closed curve.
	// One inside another is a hole in it.
	Boundaries [][]Edge
	Open       []sketch.Ref

	// The curves, cut where others end on them, form a plane graph of half-edges.
	sketch *sketch.Sketch
	joint  Joints  // flat: each point leads straight to its joint
	curves []Edge  // whole
	halves []Edge  // both directions of every edge, side by side
	next   []int32 // the half that follows each one round the face on its left
	kept   []Edge  // the memory of Boundaries
}

// Find replaces the profile by that of a sketch, and reuses its memory. It leaves out construction
// geometry. Besides at the given joints, curves meet wherever an end touches one.
func (p *Profile) Find(s *sketch.Sketch, joints Joints) {
	*p = Profile{p.Boundaries[:0], p.Open[:0], s, append(p.joint[:0], joints...), p.curves[:0], p.halves[:0], p.next, p.kept[:0]}
	if s.Space() != 2 {
		return
	}
	for r, e := range s.Entities() {
		if joinable(e) && !e.Construction {
			p.curves = append(p.curves, edgeOf(r, e))
		}
	}
	tolerance := geom.Coincidence * s.Size()
	stops := findStops(s, p.curves, p.joint, tolerance)
	for point := range p.joint {
		p.joint[point] = p.joint.Of(sketch.Ref(point))
	}
	for _, e := range p.curves {
		p.split(e, stops[e.Curve])
	}
	p.dropRepeats(tolerance)
	p.link(10 * tolerance)
	p.trace()
}

// split cuts a whole curve at its stops.
func (p *Profile) split(e Edge, stops []sketch.Ref) {
	if len(stops) > 0 {
		stops = inOrder(p.sketch, p.sketch.Curve(e.Curve), stops)
	}
	if e.From == 0 && len(stops) == 0 {
		p.kept = append(p.kept, e)
		p.Boundaries = append(p.Boundaries, p.kept[len(p.kept)-1:])
		return
	} else if e.From == 0 {
		e.From, e.To, stops = stops[0], stops[0], stops[1:]
	}
	for _, stop := range stops {
		part := e
		part.To, e.From = stop, stop
		p.halves = append(p.halves, part, part.Reversed())
	}
	p.halves = append(p.halves, e, e.Reversed())
}

// dropRepeats removes straight edges of no length, and edges that lie on an earlier one.
func (p *Profile) dropRepeats(tolerance float64) {
	// The halves kept at each joint are chained through earlier.
	joint, latest, earlier := p.joint, make([]int32, len(p.joint)), make([]int32, len(p.halves)+1)
	same := func(a, b Edge) bool {
		return joint[a.To] == joint[b.To] && a.Curved == b.Curved &&
			(!a.Curved || geom.Distance(a.Part(p.sketch).At(0.5), b.Part(p.sketch).At(0.5)) <= tolerance)
	}
	kept := p.halves[:0]
	for i := 0; i < len(p.halves); i += 2 {
		e := p.halves[i]
		repeated := !e.Curved && joint[e.From] == joint[e.To]
		const mostCompared = 64 // a hub may have thousands of spokes
		for h, n := latest[joint[e.From]], 0; h > 0 && !repeated && n < mostCompared; h, n = earlier[h], n+1 {
			repeated = same(e, kept[h-1])
		}
		if repeated {
			continue
		}
		for _, half := range [...]Edge{e, e.Reversed()} {
			kept = append(kept, half)
			earlier[len(kept)], latest[joint[half.From]] = latest[joint[half.From]], int32(len(kept))
		}
	}
	p.halves = kept
}

// bearing is the angle at which an edge leaves its first point. It is taken a
// little way along, so that curves that are tangent there still have an order.
func (p *Profile) bearing(e Edge, little float64) float64 {
	const offAxis = 0.1234 // keeps the wrap-around away from the usual directions
	if !e.Curved {
		return geom.Positive(geom.Bearing(p.sketch.At(e.From), p.sketch.At(e.To)) + offAxis)
	}
	c := p.sketch.Curve(e.Curve)
	turn := geom.Clamp(little*geom.Curvature(c, e.leaves(p.sketch, c)), -0.1, 0.1)
	return geom.Positive(geom.Bearing(r2.Vec{}, e.Heading(p.sketch)) + e.Sign()*turn + offAxis)
}

// link orders the halves round each joint, and notes the joints that have only one.
func (p *Profile) link(little float64) {
	first := make([]int32, len(p.joint)+1) // of each joint's halves in fan
	for _, h := range p.halves {
		first[p.joint[h.From]]++
	}
	for j := 1; j < len(first); j++ {
		first[j] += first[j-1]
	}
	fan := make([]int32, len(p.halves))
	for i, h := range p.halves {
		j := p.joint[h.From]
		first[j]--
		fan[first[j]] = int32(i)
	}
	p.next = slices.Grow(p.next[:0], len(p.halves))[:len(p.halves)]
	bearings := make([]float64, len(p.halves))
	for j := range len(first) - 1 {
		leaving := fan[first[j]:first[j+1]]
		if len(leaving) == 1 {
			p.Open = append(p.Open, p.halves[leaving[0]].From)
		} else if len(leaving) > 2 {
			for _, h := range leaving {
				bearings[h] = p.bearing(p.halves[h], little)
			}
			slices.SortFunc(leaving, func(a, b int32) int { return cmp.Compare(bearings[a], bearings[b]) })
		}
		for i, h := range leaving {
			p.next[h^1] = leaving[(i+len(leaving)-1)%len(leaving)]
		}
	}
}

// trace keeps the outer boundary of each connected figure. A figure whose bars
// cross so that it fails Euler's formula is a mechanism, not a profile, and has none.
func (p *Profile) trace() {
	walked, counted := make([]bool, len(p.halves)), make([]bool, len(p.joint))
	var pending []int32
	for seed := range p.halves {
		joints, halves, faces := 0, 0, 0
		outer, least := int32(-1), math.Inf(1)
		for pending = append(pending[:0], int32(seed)); len(pending) > 0; {
			start := pending[len(pending)-1]
			if pending = pending[:len(pending)-1]; walked[start] {
				continue
			}
			area, origin := 0.0, p.sketch.At(p.halves[start].From)
			for h := start; !walked[h]; h = p.next[h] {
				walked[h], halves, pending = true, halves+1, append(pending, h^1)
				if j := p.joint[p.halves[h].From]; !counted[j] {
					counted[j], joints = true, joints+1
				}
				area += p.halves[h].area(p.sketch, origin)
			}
			if faces++; area < least {
				outer, least = start, area
			}
		}
		if faces > 1 && outer >= 0 && joints-halves/2+faces == 2 {
			first := len(p.kept)
			for h := outer; h != outer || len(p.kept) == first; h = p.next[h] {
				p.kept = append(p.kept, p.halves[h])
			}
			p.Boundaries = append(p.Boundaries, p.kept[first:])
		}
	}
}
