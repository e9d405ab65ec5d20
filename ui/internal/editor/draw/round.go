package draw

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/expr"
	"strut/sketch/geom"
	"strut/ui/internal/editor/snap"
	"strut/ui/internal/scene"
)

var errStraight = errors.New("an arc cannot be straight: move to one side")

// Circle is a circle by its centre and a point of its rim.
var Circle = Figure{"Circle", []Step{
	{Prompt: "click the centre"},
	{Prompt: "click the rim, or type the radius (Tab for the diameter)", Asks: []Ask{askRadius, {Label: "Diameter", Quantity: expr.Length}}},
}, buildCircle}

func buildCircle(p *Pen, clicks []Click) error {
	if len(clicks) < 2 {
		return nil
	}
	middle, rim := clicks[0].At, clicks[1]
	circle := p.AddCircle(p.point(clicks[0].Target), geom.Distance(middle, rim.At))
	switch radius, diameter := rim.Typed[0], rim.Typed[1]; {
	case diameter.Given:
		p.SetScalar(circle, diameter.Number/2)
		p.size(sketch.Diameter, diameter, circle)
	case radius.Given:
		p.SetScalar(circle, radius.Number)
		p.size(sketch.Radius, radius, circle)
	case p.tooClose(middle, rim.At):
		return ErrTooSmall
	case rim.Point != 0:
		p.infer(rim.At, sketch.On, rim.Point, circle)
	default:
		p.graze(circle, rim.Target)
	}
	p.read("R ", p.Scalar(circle), expr.Length)
	return nil
}

// graze makes a circle tangent to a curve under the cursor that it almost touches.
func (p *Pen) graze(circle sketch.Ref, rim snap.Target) {
	center, radius := p.Round(circle)
	for _, r := range rim.Curves {
		touch := p.Base.Curve(r).Nearest(center)
		if !p.tooClose(center, touch) && geom.Distance(touch, rim.At) < radius/4 {
			p.SetScalar(circle, geom.Distance(center, touch))
			p.infer(rim.At, sketch.Tangent, circle, r)
			return
		}
	}
}

// Arc is an arc by its centre and its ends. It goes the way round that the cursor went.
var Arc = Figure{"Arc", []Step{
	{Prompt: "click the centre"},
	{Prompt: "click the start, or type the radius", Asks: []Ask{askRadius}, Aiming: snap.AimLevel},
	{Prompt: "go round and click the end, or type the angle", Asks: []Ask{askAngle}},
}, buildArc}

func buildArc(p *Pen, clicks []Click) error {
	if len(clicks) < 2 {
		return nil
	}
	middle, typedRadius := clicks[0].At, clicks[1].Typed[0]
	first := atDistance(middle, clicks[1], typedRadius)
	if !typedRadius.Given && p.tooClose(middle, first.At) {
		return ErrTooSmall
	}
	circle := geom.CircleAbout(middle, geom.Distance(middle, first.At))
	center, start := p.point(clicks[0].Target), p.point(first)
	p.aim(first, center, start)
	if p.Overlay.Add(circle, scene.Guide); len(clicks) < 3 {
		p.read("R ", circle.Radius, expr.Length)
		return nil
	}
	p.Overlay.Cues = nil
	last, angle := clicks[2].Target, clicks[2].Typed[0]
	clockwise := clicks[2].Turn < 0
	switch {
	case angle.Given && (angle.Number <= 0 || angle.Number >= 360):
		return errors.New("the angle of an arc lies between 0° and 360°")
	case angle.Given:
		last = snap.Target{At: r2.Rotate(first.At, math.Copysign(angle.Number*geom.Degree, clicks[2].Turn), middle)}
	case !p.inReach(geom.Gap(circle, last.At)):
		last = snap.Target{At: last.At}
	}
	if last.At = circle.Nearest(last.At); !angle.Given && p.tooClose(first.At, last.At) {
		return ErrTooSmall
	}
	end := p.endOn(circle, last, center != clicks[0].Point && !typedRadius.Given)
	arc := p.arc(center, start, end, clockwise)
	p.size(sketch.Radius, typedRadius, arc)
	if e := p.Entity(arc); angle.Given {
		p.Size(sketch.Angle, angle.Value, p.Guide(center, e.Start), p.Guide(center, e.End))
	}
	_, sweep := p.Sweep(arc)
	p.read("", sweep/geom.Degree, expr.Angle)
	return nil
}

// endOn returns an arc's last point. It shares an existing point only if the
// centre is free to move, for otherwise the arc's own equation might be surplus.
func (p *Pen) endOn(circle geom.Curve, t snap.Target, centerFree bool) sketch.Ref {
	if t.Point == 0 || centerFree && t.Point != sketch.Origin {
		return p.point(t)
	}
	end := p.AddPoint(t.At)
	p.Pin(end, t.Point, geom.Heading(circle, t.At))
	return end
}

// ThreePointArc is an arc by its ends and a point between them.
var ThreePointArc = Figure{"Three-point arc", []Step{
	{Prompt: "click one end"},
	{Prompt: "click the other end", Aiming: snap.AimLevel},
	{Prompt: "click a point on the arc, or type the radius", Asks: []Ask{askRadius}},
}, buildThreePointArc}

func buildThreePointArc(p *Pen, clicks []Click) error {
	if len(clicks) < 2 {
		return nil
	}
	a, b := clicks[0].Target, clicks[1].Target
	if p.tooClose(a.At, b.At) {
		return ErrTooSmall
	}
	start, end, chord := p.point(a), p.point(b), geom.Join(a.At, b.At)
	if p.aim(b, start, end); len(clicks) < 3 {
		p.Overlay.Add(chord, scene.Guide)
		return nil
	}
	p.Overlay.Cues = nil
	through, radius := clicks[2], clicks[2].Typed[0]
	middle, normal, half := chord.At(0.5), geom.Left(chord.Direction()), chord.Length()/2
	bulge := geom.Leftward(chord, through.At)
	if math.Abs(bulge) < p.Pixel && !radius.Given {
		return errStraight
	}
	// The centre is this far to the left of the chord's middle.
	rise := (r2.Norm2(r2.Sub(through.At, middle)) - half*half) / (2 * bulge)
	if radius.Given {
		if radius.Number < half*(1-geom.Rounding) {
			return fmt.Errorf("the radius must be at least %s to reach both ends", sketch.FormatNumber(half))
		}
		side := -bulge
		if math.Abs(bulge) > half {
			side = bulge
		}
		rise = math.Copysign(math.Sqrt(max(0, radius.Number*radius.Number-half*half)), side)
	}
	arc := p.arc(p.AddPoint(geom.Along(middle, normal, rise)), start, end, !math.Signbit(bulge))
	if p.size(sketch.Radius, radius, arc); !radius.Given {
		if through.Point != 0 {
			p.infer(through.At, sketch.On, through.Point, arc)
		}
		p.blend(arc, a)
		p.blend(arc, b)
	}
	p.read("R ", math.Hypot(rise, half), expr.Length)
	return nil
}

// blend makes an arc tangent to a curve through one of its ends, if it nearly is.
func (p *Pen) blend(arc sketch.Ref, end snap.Target) {
	heading := geom.Heading(p.Curve(arc), end.At)
	for _, r := range end.Curves {
		if !p.Free && math.Abs(r2.Cross(heading, geom.Heading(p.Base.Curve(r), end.At))) < 5*geom.Degree {
			p.infer(end.At, sketch.Tangent, r, arc)
			return
		}
	}
}

// TangentArc is an arc that carries smoothly on from the end of a line or arc.
var TangentArc = Figure{"Tangent arc", []Step{
	{Prompt: "click the end of a line or arc"},
	{Prompt: "click the other end or type the radius, A for a line", Asks: []Ask{askRadius}, Aiming: snap.AimLevel},
}, buildTangentArc}

// onward returns the newest curve that ends at a target, and the direction in which it would go on.
func onward(s *sketch.Sketch, t snap.Target) (sketch.Ref, r2.Vec) {
	for _, r := range t.Curves {
		switch c := s.Curve(r); {
		case c.Endless() || t.Point == 0:
		case geom.Distance(c.At(1), t.At) <= geom.Slack(c):
			return r, geom.Heading(c, t.At)
		case geom.Distance(c.At(0), t.At) <= geom.Slack(c):
			return r, r2.Scale(-1, geom.Heading(c, t.At))
		}
	}
	return 0, r2.Vec{}
}

func buildTangentArc(p *Pen, clicks []Click) error {
	from := clicks[0].Target
	before, heading := onward(p.Base, from)
	if before == 0 {
		return errors.New("a tangent arc starts at the end of a line or arc")
	} else if len(clicks) < 2 {
		return nil
	}
	to, radius := clicks[1].Target, clicks[1].Typed[0]
	chord := r2.Sub(to.At, from.At)
	aside := r2.Cross(heading, chord)
	switch {
	case p.tooClose(from.At, to.At):
		return ErrTooSmall
	case math.Abs(aside) < p.Pixel:
		return errStraight
	}
	bend := 2 * aside / r2.Norm2(chord) // the curvature, to the left
	center := geom.Along(from.At, geom.Left(heading), 1/bend)
	if radius.Given {
		// The arc keeps the angle that the cursor gives it.
		scale := radius.Number * math.Abs(bend)
		center = geom.Along(from.At, r2.Sub(center, from.At), scale)
		to = snap.Target{At: geom.Along(from.At, r2.Sub(to.At, from.At), scale), Aims: to.Aims}
	}
	start, end := p.point(from), p.point(to)
	arc := p.arc(p.AddPoint(center), start, end, bend < 0)
	p.Relate(sketch.Tangent, before, arc)
	p.size(sketch.Radius, radius, arc)
	p.aim(to, start, end)
	p.blend(arc, to)
	if p.read("R ", geom.Distance(center, from.At), expr.Length); end != to.Point {
		p.Next = end
	}
	return nil
}
