package draw

import (
	"errors"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/geom"
	"strut/ui/internal/scene"
)

var splineSteps = []Step{
	{Prompt: "click the first point"},
	{Prompt: "click the next point, or the first to close it; Enter to end it, Backspace to take a point back", Repeats: true},
}

// Spline passes through the clicks.
var Spline = Figure{"Spline", splineSteps, func(p *Pen, clicks []Click) error { return p.spline(clicks, true) }}

// ControlSpline has the clicks as its control points.
var ControlSpline = Figure{"Control-point spline", splineSteps, func(p *Pen, clicks []Click) error { return p.spline(clicks, false) }}

func (p *Pen) spline(clicks []Click, through bool) error {
	last := len(clicks) - 1
	if last < 1 {
		return nil
	}
	if p.Closed = last > 2 && p.inReach(geom.Distance(clicks[0].At, clicks[last].At)); p.Closed {
		p.Overlay.Marks = append(p.Overlay.Marks, scene.Mark{At: clicks[0].At3(), Snap: scene.SnapPoint})
		clicks = clicks[:last]
	} else if p.tooClose(clicks[last-1].At, clicks[last].At) {
		if !p.Trial || last < 2 {
			return ErrTooSmall
		}
		clicks = clicks[:last] // the preview stays while the cursor is still on the last click
	}
	net, places := sketch.Net{Through: through, Closed: p.Closed}, make([]r2.Vec, len(clicks))
	for i, c := range clicks {
		net.Points, places[i] = append(net.Points, p.point(c.Target)), c.At
		if i > 0 && !through {
			p.Overlay.Add(geom.Join(places[i-1], c.At), scene.Guide)
		}
	}
	if through && len(places) > 2 {
		net.Knots = geom.Spacing(places, p.Closed, 0.5)
	} else if !through && !p.Closed {
		net.Degree = min(3, len(places)-1)
	}
	p.AddSpline(net)
	return nil
}

// Plane is the plane through three joints of a space frame.
var Plane = Figure{"Plane", []Step{
	{Prompt: "click the first of three joints that span it"},
	{Prompt: "click the second joint"},
	{Prompt: "click the third joint"},
}, buildPlane}

func buildPlane(p *Pen, clicks []Click) error {
	var points []sketch.Ref
	for i, c := range clicks {
		if points = append(points, p.point(c.Target)); i > 0 {
			p.Overlay.Segments = append(p.Overlay.Segments, scene.Segment{From: clicks[i-1].At3(), To: c.At3(), Style: scene.Guide})
		}
	}
	switch {
	case len(points) == 2 && clicks[0].At3() == clicks[1].At3():
		return ErrTooSmall
	case len(points) < 3:
	case p.Collinear(points[0], points[1], points[2]):
		return errors.New("three joints in one line span no plane")
	default:
		corners := p.Sheet(p.AddPlane(points[0], points[1], points[2]))
		for i, corner := range corners {
			p.Overlay.Segments = append(p.Overlay.Segments, scene.Segment{From: corner, To: corners[(i+1)%len(corners)]})
		}
	}
	return nil
}
