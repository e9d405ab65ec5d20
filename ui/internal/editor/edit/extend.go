package edit

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/contour"
	"strut/sketch/geom"
)

// nearEnd is a line or arc as it leaves the end that is nearer to a place.
func nearEnd(s *sketch.Sketch, curve sketch.Ref, at r2.Vec) contour.Edge {
	e := contour.Edges(s, []sketch.Ref{curve})[0]
	if geom.Distance(s.At(e.To), at) < geom.Distance(s.At(e.From), at) {
		return e.Reversed()
	}
	return e
}

func extensible(s *sketch.Sketch, r sketch.Ref) bool {
	return !r.BuiltIn() && (s.Shape(r) == sketch.Line || s.Shape(r) == sketch.Arc)
}

// restart makes an edge leave another point.
func (p *Plan) restart(e contour.Edge, point sketch.Ref) {
	if e.Backward {
		p.shorten(e.Curve, e.To, point, e.From)
	} else {
		p.shorten(e.Curve, point, e.To, e.From)
	}
}

// Extend lengthens a line or arc, at the end that is nearer to a place, as far as the next curve.
func (p *Plan) Extend(curve sketch.Ref, at r2.Vec) error {
	if !extensible(p.Base, curve) {
		return errors.New("only lines and arcs can be extended")
	}
	end, c, shown := nearEnd(p.Base, curve, at), p.Curve(curve), p.Base.Shown()
	beyond := func(q r2.Vec) float64 { return -end.Sign() * r2.Dot(r2.Sub(q, p.At(end.From)), geom.Heading(c, q)) }
	room := math.Inf(1)
	if arc, round := geom.AsCircle(c); round {
		room = (geom.Turn - arc.Sweep) * arc.Radius
		beyond = func(q r2.Vec) float64 {
			return arc.Radius * geom.Positive(-end.Sign()*geom.Angle(r2.Sub(p.At(end.From), arc.Center), r2.Sub(q, arc.Center)))
		}
	}
	var stop Cut
	for other, e := range shown.Entities() {
		if other == curve || !e.Shape.IsCurve() {
			continue
		}
		for _, q := range geom.Intersect(c.Whole(), shown.Curve(other)) {
			if far := beyond(q); far > geom.Slack(c) && far < room-geom.Slack(c) {
				stop, room = Cut{q, other}, far
			}
		}
	}
	if stop.By == 0 {
		return errors.New("there is no curve beyond this end to extend it to")
	}
	p.restart(end, p.cutPoint(curve, stop))
	return nil
}

// Meet returns the corners among some entities. Two lines or arcs that have none are first extended or cut to where they cross.
func (p *Plan) Meet(refs []sketch.Ref) []Corner {
	corners := Corners(p.Base, refs)
	if len(corners) > 0 || len(refs) != 2 || !extensible(p.Base, refs[0]) || !extensible(p.Base, refs[1]) {
		return corners
	}
	a, b := p.Curve(refs[0]), p.Curve(refs[1])
	var crossing r2.Vec
	least := math.Inf(1)
	for _, q := range geom.Intersect(a.Whole(), b.Whole()) {
		far := geom.Distance(q, p.At(nearEnd(p.Base, refs[0], q).From)) + geom.Distance(q, p.At(nearEnd(p.Base, refs[1], q).From))
		if far < least && math.Abs(r2.Cross(geom.Heading(a.Whole(), q), geom.Heading(b.Whole(), q))) > leastCorner {
			crossing, least = q, far
		}
	}
	if math.IsInf(least, 1) {
		return nil
	}
	sharp := p.AddPoint(crossing)
	for _, r := range refs {
		p.restart(nearEnd(&p.Sketch, r, crossing), sharp)
	}
	return Corners(&p.Sketch, []sketch.Ref{sharp})
}

// TrimAlong removes every section that a stroke crosses.
func (p *Plan) TrimAlong(stroke []r2.Vec) error {
	var crossings []r2.Vec
	curves := func() (refs []sketch.Ref) {
		for r, e := range p.Shown().Entities() {
			if e.Shape.IsCurve() {
				refs = append(refs, r)
			}
		}
		return refs
	}
	for _, r := range curves() {
		for i := 1; i < len(stroke); i++ {
			if step, c := geom.Join(stroke[i-1], stroke[i]), p.Curve(r); geom.Meets(step.Bounds(), c.Bounds()) {
				crossings = append(crossings, geom.Intersect(c, step)...)
			}
		}
	}
	if crossings == nil {
		return errors.New("the stroke crossed nothing: drag across the pieces to remove")
	}
	for _, at := range crossings {
		all := curves()
		for i, r := range all {
			if c := p.Curve(r); geom.Gap(c, at) <= geom.Slack(c) {
				if err := p.Trim(SectionAt(&p.Sketch, r, at, append(all[:i:i], all[i+1:]...))); err != nil {
					return err
				}
				break
			}
		}
	}
	return nil
}
