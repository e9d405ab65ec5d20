package edit

import (
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/geom"
)

// netOf returns a copy of a spline's net that may be changed.
func (p *Plan) netOf(spline sketch.Ref) sketch.Net {
	net := *p.Entity(spline).Net
	net.Points, net.Knots, net.Weights = slices.Clone(net.Points), slices.Clone(net.Knots), slices.Clone(net.Weights)
	return net
}

func (p *Plan) setNet(spline sketch.Ref, net sketch.Net) {
	e := p.Entity(spline)
	e.Net = &net
	p.SetEntity(spline, e)
}

// handlePlace is where the handle at an end of a spline through points must be for it to follow a curve.
func handlePlace(c geom.Curve, knots []float64, end int) r2.Vec {
	last := len(knots) - 1
	velocity, _ := c.Derivatives(float64(end))
	return geom.Along(c.At(float64(end)), velocity, (knots[1+end*(last-2)]-knots[end*last])/(knots[last]-knots[0])/3)
}

// AddSplinePoint gives a spline one more point at a place on it, and leaves its shape as it is.
func (p *Plan) AddSplinePoint(spline sketch.Ref, at r2.Vec) error {
	const leastShare = 1e-3 // of a span, from one of its ends
	curve, net := p.Curve(spline).(geom.Spline), p.netOf(spline)
	t := curve.Param(at)
	net.Knots = net.Basis().Knots()
	i, _ := slices.BinarySearch(net.Knots, t)
	if i == 0 || t >= 1 || min(t-net.Knots[i-1], net.Knots[i]-t) < leastShare*(net.Knots[i]-net.Knots[i-1]) {
		return errors.New("the spline has a point or a knot here already: click a little further along")
	}
	switch net.Knots = slices.Insert(net.Knots, i, t); {
	case net.Through:
		net.Points = slices.Insert(net.Points, i, p.AddPoint(curve.At(t)))
		for end, handle := range net.Handles {
			if handle != 0 {
				p.movePoint(handle, handlePlace(curve, net.Knots, end))
			}
		}
	case net.Closed && net.Degree > len(net.Points):
		return fmt.Errorf("a closed spline of degree %d needs as many points before more can be added", net.Degree)
	default:
		p.insertControl(&net, curve, t)
	}
	p.setNet(spline, net)
	return nil
}

func (p *Plan) movePoint(point sketch.Ref, to r2.Vec) {
	if point != sketch.Origin {
		p.Move(point, to)
	}
}

// insertControl adds the control point of a new knot, and moves its neighbours to suit.
func (p *Plan) insertControl(net *sketch.Net, curve geom.Spline, t float64) {
	count := len(net.Points)
	finer, first := curve.Unwrapped().Insert(t)
	unwrapped := make([]sketch.Ref, len(finer.Control)-1)
	for i := range unwrapped {
		unwrapped[i] = net.Points[i%count]
	}
	unwrapped = slices.Insert(unwrapped, first+net.Degree/2, p.AddPoint(r2.Vec{}))
	for i := first; i < first+net.Degree; i++ {
		p.movePoint(unwrapped[i], finer.Control[i])
	}
	// Of a closed spline any run of one period will do, if it has all that changed.
	from := max(0, first+net.Degree-1-count)
	if net.Points, net.Weights = make([]sketch.Ref, count+1), nil; finer.Weights != nil {
		net.Weights = make([]float64, count+1)
	}
	for i := from; i <= from+count; i++ {
		if net.Points[i%(count+1)] = unwrapped[i]; finer.Weights != nil {
			net.Weights[i%(count+1)] = finer.Weights[i]
		}
	}
}

// thin takes points out of a spline, unless that would leave too few. It returns the handles that go with its ends.
func (p *Plan) thin(spline sketch.Ref, gone map[sketch.Ref]bool) (loose []sketch.Ref) {
	net := p.netOf(spline)
	for end, handle := range net.Handles {
		if gone[handle] || gone[net.Points[end*(len(net.Points)-1)]] {
			net.Handles[end], loose = 0, append(loose, handle)
		}
	}
	for i := len(net.Points) - 1; i >= 0; i-- {
		if !gone[net.Points[i]] {
			continue
		} else if len(net.Points) == 2 || net.Closed && len(net.Points) == 3 {
			return nil
		}
		dropPoint(&net, i)
	}
	if net.Check() != nil { // what is left of its knots no longer makes one curve
		net.Knots = nil
	}
	p.setNet(spline, net)
	return slices.DeleteFunc(loose, func(r sketch.Ref) bool { return r == 0 })
}

// dropPoint removes a point with its weight, and the knot at which it has most say.
func dropPoint(net *sketch.Net, i int) {
	count, knot := len(net.Points), i
	if net.Points = slices.Delete(net.Points, i, i+1); net.Weights != nil {
		net.Weights = slices.Delete(net.Weights, i, i+1)
	}
	switch {
	case !net.Through && !net.Closed && count == net.Degree+1:
		net.Degree, net.Knots = net.Degree-1, nil
	case net.Knots == nil:
	case net.Through && net.Closed && i == 0:
		net.Knots[count] += net.Knots[1] - net.Knots[0]
	case net.Closed && !net.Through:
		knot = min(max(i-net.Degree/2, 1), count-1)
	case !net.Through:
		knot = min(max(i+(net.Degree+1)/2, net.Degree+1), count-1)
	}
	if net.Knots != nil {
		net.Knots = slices.Delete(net.Knots, knot, knot+1)
	}
}

// AddHandles draws a construction line along the tangent at each end of an open spline, to be constrained like any line.
// A spline through points gains a handle there, so that its tangent can turn while its points stay.
func (p *Plan) AddHandles(spline sketch.Ref) {
	e, curve, net := p.Entity(spline), p.Curve(spline), p.netOf(spline)
	drawn := map[[2]sketch.Ref]bool{}
	for _, line := range p.Entities() {
		if line.Shape == sketch.Line {
			drawn[[2]sketch.Ref{line.Start, line.End}], drawn[[2]sketch.Ref{line.End, line.Start}] = true, true
		}
	}
	for end, point := range [...]sketch.Ref{e.Start, e.End} {
		handle := net.Handle(end)
		if handle == 0 {
			handle = p.AddPoint(handlePlace(curve, net.Basis().Knots(), end))
			net.Handles[end] = handle
		}
		if !drawn[[2]sketch.Ref{point, handle}] {
			drawn[[2]sketch.Ref{handle, point}] = true
			p.Guide(point, handle)
		}
	}
	if net.Through {
		p.setNet(spline, net)
	}
}

// partNet is the net of exactly the part of a spline between two parameters, which ends at the given points.
// It keeps those of the spline's points that the part has too.
func (p *Plan) partNet(net sketch.Net, curve geom.Spline, from, to float64, ends [2]sketch.Ref) sketch.Net {
	part := curve.Part(from, to).(geom.Spline)
	if net.Through {
		return p.fitPart(net, part, from, to, ends)
	}
	known := map[r2.Vec]sketch.Ref{}
	for _, point := range net.Points {
		known[p.At(point)] = point
	}
	n := part.NURBS()
	points := []sketch.Ref{ends[0]}
	for _, at := range n.Control[1 : len(n.Control)-1] {
		if known[at] == 0 {
			known[at] = p.AddPoint(at)
		}
		points = append(points, known[at])
	}
	return sketch.Net{Points: append(points, ends[1]), Degree: n.Degree, Knots: n.Knots, Weights: n.Weights}
}

func (p *Plan) fitPart(net sketch.Net, part geom.Spline, from, to float64, ends [2]sketch.Ref) sketch.Net {
	const margin = 1e-6 // of the part: a point this near a cut is at it
	kept := sketch.Net{Points: ends[:1:1], Through: true, Knots: []float64{0}}
	params := net.Basis().Knots()[:len(net.Points)]
	for turn := -1.0; turn <= 1; turn++ {
		for i, param := range params {
			if t := (param + turn - from) / (to - from); t > margin && t < 1-margin && (net.Closed || turn == 0) {
				kept.Points, kept.Knots = append(kept.Points, net.Points[i]), append(kept.Knots, t)
			}
		}
	}
	kept.Points, kept.Knots = append(kept.Points, ends[1]), append(kept.Knots, 1)
	for end, param := range [...]float64{from, to} {
		if at := handlePlace(part, kept.Knots, end); net.Closed || param != float64(end) {
			kept.Handles[end] = p.AddPoint(at)
		} else if kept.Handles[end] = net.Handles[end]; kept.Handles[end] != 0 {
			p.movePoint(kept.Handles[end], at)
		}
	}
	return kept
}
