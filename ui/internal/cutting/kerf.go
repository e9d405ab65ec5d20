package cutting

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch/geom"
)

// offset returns the loops that run at a distance to the right of a closed path. There are none if it has no
// room for one, and several where it has a neck. Outer corners are rounded, as the edge of a beam rounds them anyway.
func (p path) offset(by float64) (loops []path) {
	within := by * 1e-4
	var kept []path
	for _, stretch := range p.shifted(by, within).cutAtCrossings(within) {
		if p.clears(stretch, by-10*within) {
			kept = append(kept, stretch)
		}
	}
	for len(kept) > 0 {
		loop := kept[0]
		for kept = kept[1:]; geom.Distance(loop.end(), loop.start()) > 100*within; {
			next, least := -1, by/2
			for i, stretch := range kept {
				if gap := geom.Distance(stretch.start(), loop.end()); gap < least {
					next, least = i, gap
				}
			}
			if next < 0 || geom.Distance(loop.end(), loop.start()) < least {
				break
			}
			kept[next][0].From = loop.end()
			loop, kept = append(loop, kept[next]...), slices.Delete(kept, next, next+1)
		}
		if geom.Distance(loop.end(), loop.start()) < by/2 && len(loop) > 1 && math.Abs(loop.area()) > by*within {
			loop[len(loop)-1].To = loop.start()
			loops = append(loops, loop)
		}
	}
	return loops
}

// shifted moves each span to its right, and joins them: where they cross near their joint, or else round it.
func (p path) shifted(by, within float64) (raw path) {
	count := len(p)
	moved, ranges, trimmed := make(path, count), make([][2]float64, count), make([]bool, count)
	for i, s := range p {
		moved[i], ranges[i] = Span{geom.Along(s.From, geom.Left(s.heading(0)), -by), geom.Along(s.To, geom.Left(s.heading(1)), -by), s.Sweep}, [2]float64{0, 1}
		if s.Sweep < 0 && s.Radius() <= by+within {
			moved[i].Sweep = 0 // it has turned inside out, and will be found too near
		}
	}
	turn := func(i int) float64 { return geom.Angle(p[i].heading(1), p[(i+1)%count].heading(0)) }
	for i, a := range moved {
		next := (i + 1) % count
		if b := moved[next]; turn(i) < 0 && geom.Distance(a.To, b.From) > within && a.From != a.To && b.From != b.To {
			if at, crosses := geom.Closest(geom.Intersect(a.Curve(), b.Curve()), a.To); crosses {
				trimmed[i], ranges[i][1], ranges[next][0] = true, a.param(at), b.param(at)
			}
		}
	}
	for i := range moved {
		if before := (i + count - 1) % count; ranges[i][0] >= ranges[i][1] {
			trimmed[i], trimmed[before] = false, false
		}
	}
	for i, s := range moved {
		from, to := 0.0, 1.0
		if trimmed[(i+count-1)%count] {
			from = ranges[i][0]
		}
		if trimmed[i] {
			to = ranges[i][1]
		}
		raw = append(raw, s.part(from, to))
		if !trimmed[i] {
			raw = append(raw, bent(s.To, moved[(i+1)%count].From, turn(i)))
		}
	}
	raw = slices.DeleteFunc(raw, func(s Span) bool { return geom.Distance(s.From, s.To) <= within })
	for i := range raw {
		raw[i].To = raw[(i+1)%len(raw)].From
	}
	return raw
}

// cutAtCrossings cuts a closed path wherever it passes through itself.
func (p path) cutAtCrossings(within float64) (stretches []path) {
	boxes, cuts := make([]r2.Box, len(p)), make([][]float64, len(p))
	for i, s := range p {
		boxes[i] = geom.Grown(s.Curve().Bounds(), within)
	}
	nearPairs(boxes, func(i, j int) {
		for _, at := range geom.Intersect(p[i].Curve(), p[j].Curve()) {
			// Smooth neighbours meet again within rounding, but a long way along.
			joint := func(end r2.Vec) bool { return geom.Distance(at, end) < 100*within }
			if !(j == i+1 && joint(p[i].To) || i == 0 && j == len(p)-1 && joint(p[i].From)) {
				cuts[i], cuts[j] = append(cuts[i], p[i].param(at)), append(cuts[j], p[j].param(at))
			}
		}
	})
	var open path
	for i, s := range p {
		from := 0.0
		for n, to := range append(slices.Sorted(slices.Values(cuts[i])), 1) {
			if part := s.part(from, to); geom.Distance(part.From, part.To) > within {
				open, from = append(open, part), to
			}
			if n < len(cuts[i]) && open != nil {
				stretches, open = append(stretches, open), nil
			}
		}
	}
	if open != nil {
		stretches = append(stretches, open)
	}
	return stretches
}

// clears reports whether another path keeps a distance from this one.
func (p path) clears(other path, distance float64) bool {
	curves, boxes := make([]geom.Curve, 0, len(p)+len(other)), make([]r2.Box, 0, len(p)+len(other))
	reach := geom.Grown(other.bounds(), distance)
	for _, s := range p {
		if c := s.Curve(); geom.Meets(c.Bounds(), reach) {
			curves, boxes = append(curves, c), append(boxes, c.Bounds())
		}
	}
	for _, s := range other {
		boxes = append(boxes, geom.Grown(s.Curve().Bounds(), distance))
	}
	clear := true
	nearPairs(boxes, func(i, j int) {
		if clear && i < len(curves) && j >= len(curves) {
			s := other[j-len(curves)]
			clear = min(geom.Gap(curves[i], s.From), geom.Gap(curves[i], s.at(0.5)), geom.Gap(curves[i], s.To)) >= distance
		}
	})
	return clear
}
