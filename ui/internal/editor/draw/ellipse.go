package draw

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/expr"
	"strut/sketch/geom"
	"strut/ui/internal/editor/snap"
	"strut/ui/internal/scene"
)

var ellipseSteps = []Step{
	{Prompt: "click the centre"},
	{Prompt: "click the end of one axis, or type the major radius", Asks: []Ask{{Label: "Major radius", Quantity: expr.Length}}, Aiming: snap.AimLevel},
	{Prompt: "click the rim, or type the minor radius", Asks: []Ask{{Label: "Minor radius", Quantity: expr.Length}}},
}

// Ellipse is an ellipse by its centre, the end of one axis and a point of its rim.
var Ellipse = Figure{"Ellipse", ellipseSteps, func(p *Pen, clicks []Click) error {
	_, err := p.ellipse(clicks)
	return err
}}

// ellipse draws as much of one as the first three clicks decide; zero until there are three.
func (p *Pen) ellipse(clicks []Click) (sketch.Ref, error) {
	if len(clicks) < 2 {
		return 0, nil
	}
	middle, typedMajor := clicks[0].At, clicks[1].Typed[0]
	tip := atDistance(middle, clicks[1], typedMajor)
	if !typedMajor.Given && p.tooClose(middle, tip.At) {
		return 0, ErrTooSmall
	}
	center, major, axis := p.point(clicks[0].Target), p.point(tip), geom.Join(middle, tip.At)
	if p.aim(tip, center, major); len(clicks) < 3 {
		p.Overlay.Add(geom.Join(axis.At(-1), axis.B), scene.Guide)
		p.read("", axis.Length(), expr.Length)
		return 0, nil
	}
	p.Overlay.Cues = nil
	// The rim passes through the click, except near the ends of the axis, where that would make it huge.
	const farthest = 0.9
	rim, typedMinor := clicks[2].Target, clicks[2].Typed[0]
	along := min(math.Abs(axis.Param(rim.At)), farthest)
	minor := math.Abs(geom.Leftward(axis, rim.At)) / math.Sqrt(1-along*along)
	if typedMinor.Given {
		minor = typedMinor.Number
	} else if minor < 2*p.Pixel {
		return 0, ErrTooSmall
	}
	ellipse := p.AddEllipse(center, major, minor)
	p.size(sketch.MajorRadius, typedMajor, ellipse)
	if p.size(sketch.MinorRadius, typedMinor, ellipse); rim.Point != 0 && !typedMinor.Given && along < farthest {
		p.infer(rim.At, sketch.On, rim.Point, ellipse)
	}
	p.read("", axis.Length(), expr.Length)
	p.read("", minor, expr.Length)
	return ellipse, nil
}

// EllipticArc is an ellipse, and then the two ends of its arc. It goes the way round that the cursor went.
var EllipticArc = Figure{"Elliptic arc", append(ellipseSteps[:3:3],
	Step{Prompt: "click where the arc starts"},
	Step{Prompt: "go round and click where it ends"},
), buildEllipticArc}

func buildEllipticArc(p *Pen, clicks []Click) error {
	ellipse, err := p.ellipse(clicks)
	if err != nil || len(clicks) < 4 {
		return err
	}
	whole := p.Curve(ellipse).(geom.Ellipse)
	onRim := func(t snap.Target) snap.Target {
		if !p.inReach(geom.Gap(whole, t.At)) {
			t = snap.Target{At: whole.At(whole.AngleOf(t.At) / geom.Turn)}
		}
		t.At = whole.Nearest(t.At)
		return t
	}
	first := onRim(clicks[3].Target)
	if p.Readings, p.Overlay.Cues = nil, nil; len(clicks) < 5 {
		p.Overlay.Add(geom.Join(whole.Center, first.At), scene.Guide)
		return nil
	}
	last := onRim(clicks[4].Target)
	if r2.Norm(r2.Sub(last.At, first.At)) < 3*p.Pixel {
		return ErrTooSmall
	}
	p.Overlay.Add(whole, scene.Guide)
	e := p.Entity(ellipse)
	if e.Start, e.End = p.endOn(whole, first, false), p.endOn(whole, last, false); clicks[4].Turn < 0 {
		e.Start, e.End = e.End, e.Start
	}
	p.SetEntity(ellipse, e)
	return nil
}
