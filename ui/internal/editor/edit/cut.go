package edit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/geom"
)

// remnant is a part that is left of an ellipse or spline, between two of its parameters and two points.
type remnant struct {
	from, to float64
	ends     [2]sketch.Ref
}

func remnantOf(c geom.Curve, start, end sketch.Ref, from, to float64) remnant {
	if c.Endless() && to <= from {
		to++
	}
	return remnant{from, to, [2]sketch.Ref{start, end}}
}

// endOf is the point at the start (0) or end (1) of an open curve. A spline whose knots give it none gets one.
func (p *Plan) endOf(curve sketch.Ref, end float64) sketch.Ref {
	if e := p.Entity(curve); e.Start != 0 {
		return [...]sketch.Ref{e.Start, e.End}[int(end)]
	}
	return p.AddPoint(p.Curve(curve).At(end))
}

// trimFreeForm is Trim for an ellipse or a spline.
func (p *Plan) trimFreeForm(section Section) {
	r, c := section.of, p.Curve(section.of)
	if c.Endless() {
		p.leave(r, remnantOf(c, p.cutPoint(r, *section.high), p.cutPoint(r, *section.low), c.Param(section.high.At), c.Param(section.low.At)))
		return
	}
	var parts []remnant
	if section.low != nil {
		parts = append(parts, remnantOf(c, p.endOf(r, 0), p.cutPoint(r, *section.low), 0, c.Param(section.low.At)))
	}
	if section.high != nil {
		parts = append(parts, remnantOf(c, p.cutPoint(r, *section.high), p.endOf(r, 1), c.Param(section.high.At), 1))
	}
	p.leave(r, parts...)
}

// splitFreeForm is Split for an ellipse or a spline.
func (p *Plan) splitFreeForm(r sketch.Ref, cut Cut) {
	c, point := p.Curve(r), p.cutPoint(r, cut)
	t := c.Param(cut.At)
	var parts [2]remnant
	if c.Endless() {
		opposite := math.Mod(t+0.5, 1)
		far := p.cutPoint(r, Cut{At: c.At(opposite)})
		parts = [2]remnant{remnantOf(c, point, far, t, opposite), remnantOf(c, far, point, opposite, t)}
	} else {
		parts = [2]remnant{remnantOf(c, p.endOf(r, 0), point, 0, t), remnantOf(c, point, p.endOf(r, 1), t, 1)}
	}
	// One shared end decides the second arc's minor axis, unless it is on the major one. Any other would bring a surplus equation.
	if ellipse, isEllipse := c.(geom.Ellipse); isEllipse {
		const decides = 0.1
		for i, end := range parts[1].ends {
			if at := p.At(end); slices.Contains(parts[0].ends[:], end) && (end != point || math.Abs(math.Sin(ellipse.AngleOf(at))) < decides) {
				parts[1].ends[i] = p.AddPoint(at)
				defer p.Pin(parts[1].ends[i], end, geom.Heading(c, at))
			}
		}
	}
	paths := p.pathsAlong(r)
	halves := p.leaveKeeping(r, paths, parts[:]...)
	p.prolong(paths, halves[1])
	for i := 0; p.Shape(r) == sketch.Spline && (i == 0 || i == 1 && c.Endless()); i++ {
		p.Wish(sketch.Tangent, halves...)
	}
}

// pathsAlong lists the path lengths that include a curve.
func (p *Plan) pathsAlong(curve sketch.Ref) []sketch.Key {
	return slices.DeleteFunc(p.constraintsOn(curve), func(k sketch.Key) bool { return p.Constraint(k).Kind != sketch.PathLength })
}

// prolong makes path lengths include one more curve.
func (p *Plan) prolong(paths []sketch.Key, curve sketch.Ref) {
	for _, k := range paths {
		c := p.Constraint(k)
		c.On = append(slices.Clone(c.On), curve)
		p.restate(k, c)
	}
}

func (p *Plan) leave(r sketch.Ref, parts ...remnant) { p.leaveKeeping(r, nil, parts...) }

// leaveKeeping makes a curve the first of some parts of it, and adds the others. Each contact goes to the
// part that has it. What is lost with the rest of the curve is dropped and counted, but for the constraints to keep.
func (p *Plan) leaveKeeping(r sketch.Ref, keep []sketch.Key, parts ...remnant) (curves []sketch.Ref) {
	old, curve, minor, keys := p.Entity(r), p.Curve(r), p.Scalar(r), p.constraintsOn(r)
	contacts := map[sketch.Key]r2.Vec{}
	for _, k := range keys {
		if at, found := p.contact(p.Constraint(k)); found {
			contacts[k] = at
		}
	}
	entities := make([]sketch.Entity, len(parts))
	for i, part := range parts {
		if entities[i] = old; old.Shape == sketch.Spline {
			entities[i].Net = new(p.partNet(*old.Net, curve.(geom.Spline), part.from, part.to, part.ends))
		}
		entities[i].Start, entities[i].End = part.ends[0], part.ends[1]
	}
	p.SetEntity(r, entities[0])
	curves = []sketch.Ref{r}
	for _, e := range entities[1:] {
		e.ID = ""
		if curves = append(curves, p.Add(e)); e.Shape == sketch.Ellipse {
			p.SetScalar(curves[len(curves)-1], minor)
			p.Wish(sketch.EqualMinor, r, curves[len(curves)-1])
		}
	}
	for _, k := range keys {
		c := p.Constraint(k)
		at, touches := contacts[k]
		holder := slices.IndexFunc(curves, func(part sketch.Ref) bool { return geom.Gap(p.Curve(part), at) <= geom.Slack(curve) })
		switch {
		case c.Kind == sketch.Fix:
			p.refix(k, curves[1:]...)
		case touches && holder > 0:
			p.retarget(k, r, curves[holder])
		case touches && holder == 0, slices.Contains(keep, k):
		case p.UsesEnds(c, r) || old.Shape == sketch.Spline:
			p.Unconstrain(k)
			p.Dropped++
		}
	}
	idle := p.unused(slices.Collect(old.Points())...)
	for _, point := range idle {
		p.Dropped += len(slices.DeleteFunc(p.constraintsOn(point), func(k sketch.Key) bool { return p.Constraint(k).Kind == sketch.Coincident }))
	}
	p.prune(idle...)
	return curves
}

// refix holds a curve that has been cut where it now is, and its other parts too.
func (p *Plan) refix(k sketch.Key, others ...sketch.Ref) {
	c := p.Constraint(k)
	c.At, c.Held = nil, nil
	p.SetConstraint(k, c)
	for _, r := range others {
		p.Relate(sketch.Fix, r)
	}
}
