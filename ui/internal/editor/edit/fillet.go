package edit

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/contour"
	"strut/sketch/geom"
)

// leastCorner is the sine of the slightest angle that can be rounded; a slighter one is a smooth joint to the eye.
const leastCorner = 1e-3

// Corner is two curves that leave one joint at an angle.
type Corner [2]contour.Edge

// Corners returns the corners at the points among some entities, and those between their curves.
func Corners(s *sketch.Sketch, refs []sketch.Ref) []Corner {
	j := contour.NewJoints(s, nil)
	among, all := j.Leaving(contour.Edges(s, refs)), j.Leaving(contour.Edges(s, curvesLike(s, false)))
	listed, done := setOf(refs), map[sketch.Ref]bool{}
	var corners []Corner
	for _, point := range PointsOf(s, refs) {
		joint := j.Of(point)
		edges := among[joint]
		if len(edges) != 2 && listed[point] {
			edges = all[joint]
		}
		if len(edges) == 2 && !done[joint] && edges[0].Curve != edges[1].Curve && math.Abs(Corner(edges).turn(s)) > leastCorner {
			done[joint], corners = true, append(corners, Corner(edges))
		}
	}
	return corners
}

// turn is the sine of the angle from the first curve to the second.
func (c Corner) turn(s *sketch.Sketch) float64 { return r2.Cross(c[0].Heading(s), c[1].Heading(s)) }

// EasyRadius is a round number that suits all the corners.
func EasyRadius(s *sketch.Sketch, corners []Corner) float64 {
	room := math.Inf(1)
	for _, c := range corners {
		half := math.Acos(max(-1, min(1, r2.Dot(c[0].Heading(s), c[1].Heading(s))))) / 2
		room = min(room, min(s.Length(c[0].Curve), s.Length(c[1].Curve))*min(1, math.Tan(half))/4)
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
	size := p.sizingAlike(sketch.Radius, radius)
	for _, c := range corners {
		arc, err := p.round(c, radius.Number)
		if err != nil {
			return err
		}
		size(arc)
	}
	p.keepSharps(corners)
	return nil
}

func (p *Plan) round(c Corner, radius float64) (sketch.Ref, error) {
	if err := cmp.Or(p.needLineOrCircle(c[0].Curve, "rounded"), p.needLineOrCircle(c[1].Curve, "rounded")); err != nil {
		return 0, err
	}
	s := &p.Sketch
	inward := math.Copysign(radius, c.turn(s))
	a, b := beside(s, c[0], inward), beside(s, c[1], -inward)
	center, fits := geom.Closest(geom.Intersect(a.Whole(), b.Whole()), p.At(c[0].From))
	var touch [2]r2.Vec
	for i, e := range c {
		t := p.Curve(e.Curve).Param(center)
		touch[i], fits = p.Curve(e.Curve).At(t), fits && min(t, 1-t) > geom.Rounding
	}
	if !fits || collapsed(a, 0) || collapsed(b, 0) {
		return 0, fmt.Errorf("a radius of %s does not fit between %s and %s", sketch.FormatNumber(radius), p.Entity(c[0].Curve).ID, p.Entity(c[1].Curve).ID)
	}
	ends := p.cutBack(c, touch)
	if inward > 0 {
		ends[0], ends[1] = ends[1], ends[0]
	}
	arc := p.AddArc(p.AddPoint(center), ends[0], ends[1])
	p.SetConstruction(arc, p.Entity(c[0].Curve).Construction && p.Entity(c[1].Curve).Construction)
	p.Relate(sketch.Tangent, c[0].Curve, arc)
	p.Relate(sketch.Tangent, c[1].Curve, arc)
	return arc, nil
}

// sizingAlike returns a function that dimensions the first curve that it is given, and makes the others equal to that.
func (p *Plan) sizingAlike(kind sketch.Kind, amount Amount) func(curve sketch.Ref) {
	var first sketch.Ref
	return func(curve sketch.Ref) {
		if first == 0 {
			first = curve
			p.Size(kind, amount.Value, curve)
		} else {
			p.Relate(sketch.Equal, first, curve)
		}
	}
}

// cutBack ends the curves of a corner at new points.
func (p *Plan) cutBack(c Corner, at [2]r2.Vec) (ends [2]sketch.Ref) {
	for i, e := range c {
		old := p.Entity(e.Curve)
		if ends[i] = p.AddPoint(at[i]); e.Backward {
			p.setEnds(e.Curve, old.Start, ends[i])
		} else {
			p.setEnds(e.Curve, ends[i], old.End)
		}
		p.respan(e.Curve, old, true)
	}
	return ends
}

// Chamfer cuts corners off, as far back on each side. One guide from an old corner carries the distance, and the others equal it.
func (p *Plan) Chamfer(corners []Corner, back Amount) error {
	size := p.sizingAlike(sketch.Length, back)
	for _, c := range corners {
		var at [2]r2.Vec
		for i, e := range c {
			curve, fits := p.Curve(e.Curve), false
			at[i], fits = geom.Closest(geom.Intersect(curve, geom.CircleAbout(p.At(e.From), back.Number)), geom.Along(p.At(e.From), e.Heading(&p.Sketch), back.Number))
			if err := p.needLineOrCircle(e.Curve, "chamfered"); err != nil {
				return err
			} else if !fits || geom.Distance(at[i], p.At(e.To)) <= geom.Slack(curve) {
				return fmt.Errorf("a chamfer of %s is more than %s has room for", sketch.FormatNumber(back.Number), p.Entity(e.Curve).ID)
			}
		}
		ends := p.cutBack(c, at)
		p.SetConstruction(p.AddLine(ends[0], ends[1]), p.Entity(c[0].Curve).Construction && p.Entity(c[1].Curve).Construction)
		for i, e := range c {
			size(p.Guide(e.From, ends[i]))
		}
	}
	p.keepSharps(corners)
	return nil
}

// keepSharps keeps each old corner where its two curves would cross, if anything refers to it.
func (p *Plan) keepSharps(corners []Corner) {
	var all, gone []sketch.Ref
	for _, c := range corners {
		all = append(all, c[0].From, c[1].From)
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
			if p.Relate(sketch.On, point, c[side].Curve); idle[point] {
				p.SetConstruction(point, true)
			}
		}
	}
	p.Remove(gone...)
}
