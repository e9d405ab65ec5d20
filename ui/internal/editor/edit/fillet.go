package edit

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/geom"
)

// leastCorner is the sine of the slightest angle that can be rounded; a slighter one is a smooth joint to the eye.
const leastCorner = 1e-3

// Corner is two curves that leave one joint at an angle.
type Corner [2]link

// Corners returns the corners at the points among some entities, and those between their curves.
func Corners(s *sketch.Sketch, refs []sketch.Ref) []Corner {
	j := jointsOf(s)
	curves := slices.DeleteFunc(slices.Clone(refs), func(r sketch.Ref) bool { return !IsCurve(s, r) })
	among, all := j.leaving(s, curves), j.leaving(s, curvesLike(s, false))
	listed, done := setOf(refs), map[sketch.Ref]bool{}
	var corners []Corner
	for _, point := range PointsOf(s, refs) {
		joint := j.of(point)
		links := among[joint]
		if len(links) != 2 && listed[point] {
			links = all[joint]
		}
		if len(links) == 2 && !done[joint] && links[0].curve != links[1].curve && math.Abs(Corner(links).turn(s)) > leastCorner {
			done[joint], corners = true, append(corners, Corner(links))
		}
	}
	return corners
}

// turn is the sine of the angle from the first curve to the second.
func (c Corner) turn(s *sketch.Sketch) float64 { return r2.Cross(c[0].heading(s), c[1].heading(s)) }

// Point is the corner's point.
func (c Corner) Point(s *sketch.Sketch) sketch.Ref { return c[0].start(s) }

// EasyRadius is a round number that suits all the corners.
func EasyRadius(s *sketch.Sketch, corners []Corner) float64 {
	room := math.Inf(1)
	for _, c := range corners {
		half := math.Acos(max(-1, min(1, r2.Dot(c[0].heading(s), c[1].heading(s))))) / 2
		room = min(room, min(s.Length(c[0].curve), s.Length(c[1].curve))*min(1, math.Tan(half))/4)
	}
	decade := math.Pow(10, math.Floor(math.Log10(room)))
	for _, m := range [...]float64{5, 2} {
		if m*decade <= room {
			return m * decade
		}
	}
	return decade
}

// Fillet rounds corners. The first arc carries the radius and the others equal it.
func (p *Plan) Fillet(corners []Corner, radius Amount) error {
	var first sketch.Ref
	for _, c := range corners {
		arc, err := p.round(c, radius.Number)
		if err != nil {
			return err
		}
		if first == 0 {
			first = arc
			p.Size(sketch.Radius, radius.Value, arc)
		} else {
			p.Relate(sketch.Equal, first, arc)
		}
	}
	p.keepSharps(corners)
	return nil
}

func (p *Plan) round(c Corner, radius float64) (sketch.Ref, error) {
	if err := cmp.Or(p.needLineOrCircle(c[0].curve, "rounded"), p.needLineOrCircle(c[1].curve, "rounded")); err != nil {
		return 0, err
	}
	s := &p.Sketch
	inward := math.Copysign(radius, c.turn(s))
	a, b := c[0].beside(s, inward), c[1].beside(s, -inward)
	center, fits := geom.Closest(geom.Intersect(a.Whole(), b.Whole()), p.At(c.Point(s)))
	var touch [2]r2.Vec
	for i, l := range c {
		t := p.Curve(l.curve).Param(center)
		touch[i], fits = p.Curve(l.curve).At(t), fits && min(t, 1-t) > geom.Rounding
	}
	if !fits || collapsed(a, 0) || collapsed(b, 0) {
		return 0, fmt.Errorf("a radius of %s does not fit between %s and %s", sketch.FormatNumber(radius), p.Entity(c[0].curve).ID, p.Entity(c[1].curve).ID)
	}
	var ends [2]sketch.Ref
	for i, l := range c {
		old := p.Entity(l.curve)
		if ends[i] = p.AddPoint(touch[i]); l.reversed {
			p.setEnds(l.curve, old.Start, ends[i])
		} else {
			p.setEnds(l.curve, ends[i], old.End)
		}
		p.respan(l.curve, old, true)
	}
	if inward > 0 {
		ends[0], ends[1] = ends[1], ends[0]
	}
	arc := p.AddArc(p.AddPoint(center), ends[0], ends[1])
	p.SetConstruction(arc, p.Entity(c[0].curve).Construction && p.Entity(c[1].curve).Construction)
	p.Relate(sketch.Tangent, c[0].curve, arc)
	p.Relate(sketch.Tangent, c[1].curve, arc)
	return arc, nil
}

// keepSharps keeps each old corner where its two curves would cross, if anything refers to it.
func (p *Plan) keepSharps(corners []Corner) {
	var all, gone []sketch.Ref
	for _, c := range corners {
		all = append(all, c[0].start(p.Base), c[1].start(p.Base))
	}
	idle := setOf(p.unused(all...))
	for i, c := range corners {
		sharp := all[2*i : 2*i+2]
		refers := func(k sketch.Key) bool {
			other := p.Constraint(k)
			return other.Kind != sketch.Coincident || !slices.Contains(sharp, other.On[0]) || !slices.Contains(sharp, other.On[1])
		}
		if idle[sharp[0]] && idle[sharp[1]] && !slices.ContainsFunc(append(p.constraintsOn(sharp[0]), p.constraintsOn(sharp[1])...), refers) {
			gone = append(gone, sharp...)
			continue
		}
		for side, point := range sharp {
			if p.Relate(sketch.On, point, c[side].curve); idle[point] {
				p.SetConstruction(point, true)
			}
		}
	}
	p.Remove(gone...)
}
