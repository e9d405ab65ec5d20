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
	kept := slices.DeleteFunc(p.shifted(by, within).cutAtCrossings(within), p.nearerThan(by-10*within))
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

// nearerThan returns the test of whether another path comes within a distance of this one.
func (p path) nearerThan(distance float64) func(path) bool {
	type cell [2]int
	whole := p.bounds()
	size := max(distance, geom.Diagonal(whole)/math.Sqrt(float64(len(p))))
	cellOf := func(at r2.Vec) cell { return cell{int((at.X - whole.Min.X) / size), int((at.Y - whole.Min.Y) / size)} }
	curves := map[cell][]geom.Curve{}
	for _, s := range p {
		c := s.Curve()
		reach := geom.Grown(c.Bounds(), distance)
		for low, high := cellOf(reach.Min), cellOf(reach.Max); low[0] <= high[0]; low[0]++ {
			for y := low[1]; y <= high[1]; y++ {
				curves[cell{low[0], y}] = append(curves[cell{low[0], y}], c)
			}
		}
	}
	near := func(at r2.Vec) bool {
		return slices.ContainsFunc(curves[cellOf(at)], func(c geom.Curve) bool { return geom.Gap(c, at) < distance })
	}
	return func(other path) bool {
		return slices.ContainsFunc(other, func(s Span) bool { return near(s.at(0.5)) || near(s.From) || near(s.To) })
	}
}
