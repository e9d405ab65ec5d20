package draw

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch"
	"strut/sketch/expr"
	"strut/sketch/geom"
	"strut/ui/internal/editor/edit"
	"strut/ui/internal/editor/snap"
	"strut/ui/internal/scene"
)

var (
	askLength = Ask{Label: "Length", Quantity: expr.Length}
	askAngle  = Ask{Label: "Angle", Quantity: expr.Angle}
	askRadius = Ask{Label: "Radius", Quantity: expr.Length}
)

// Point is a lone point.
var Point = Figure{"Point", []Step{{Prompt: "click where it goes"}}, func(p *Pen, clicks []Click) error {
	if p.point(clicks[0].Target) == clicks[0].Point {
		return errors.New("there is a point here already")
	}
	return nil
}}

// Line is one line of a chain.
var Line = Figure{"Line", []Step{
	{Prompt: "click the first point"},
	{Prompt: "click the next point or type a length, A for a tangent arc", Asks: []Ask{askLength, askAngle}, Aiming: snap.AimAny},
}, buildLine}

// Bar is one line of a chain in a space frame.
var Bar = Figure{"Bar", []Step{
	{Prompt: "click the first joint"},
	{Prompt: "click the next joint or type a length", Asks: []Ask{askLength}},
}, buildLine}

func buildLine(p *Pen, clicks []Click) error {
	if len(clicks) < 2 {
		return nil
	}
	line, err := p.stroke(clicks[0], clicks[1])
	if end := p.Entity(line).End; end != clicks[1].Point {
		p.Next = end
	}
	return err
}

// stroke adds a line, with the length and the angle from the x axis that were typed for its second click.
func (p *Pen) stroke(from, to Click) (sketch.Ref, error) {
	length, angle, end := to.Typed[0], to.Typed[1], to.Target
	span := r3.Sub(to.At3(), from.At3())
	reach, direction := r3.Norm(span), r3.Vec{X: 1}
	switch {
	case length.Given && angle.Given:
	case !length.Given && (reach < 3*p.Pixel || to.Point != 0 && to.Point == from.Point):
		return 0, ErrTooSmall
	case reach > 0:
		direction = r3.Unit(span)
	}
	if length.Given {
		reach = length.Number
	}
	if angle.Given {
		direction = geom.Lift(geom.Polar(angle.Number * geom.Degree))
	}
	if length.Given || angle.Given {
		if end = snap.Place(r3.Add(from.At3(), r3.Scale(reach, direction))); !angle.Given {
			end.Aims = to.Aims
		}
	}
	line := p.AddLine(p.point(from.Target), p.point(end))
	p.aim(end, line)
	p.size(sketch.Length, length, line)
	p.slope(line, angle)
	if p.read("", reach, expr.Length); p.Space() == 2 {
		p.read("", geom.Positive(geom.Bearing(from.At, end.At))/geom.Degree, expr.Angle)
	}
	return line, nil
}

// slope holds a line at a typed angle from the x axis, by a relation where one says the same.
func (p *Pen) slope(line sketch.Ref, angle edit.Amount) {
	switch turn := math.Abs(math.Mod(angle.Number, 180)); {
	case !angle.Given:
	case angle.Value.Expr == nil && turn == 0:
		p.Relate(sketch.Horizontal, line)
	case angle.Value.Expr == nil && turn == 90:
		p.Relate(sketch.Vertical, line)
	default:
		p.Size(sketch.Angle, angle.Value, sketch.XAxis, line)
	}
}

// Rectangle is four lines, level and upright.
var Rectangle = Figure{"Rectangle", []Step{
	{Prompt: "click a corner"},
	{Prompt: "click the opposite corner, or type the width, Tab and the height", Asks: []Ask{{Label: "Width", Quantity: expr.Length}, {Label: "Height", Quantity: expr.Length}}},
}, buildRectangle}

func buildRectangle(p *Pen, clicks []Click) error {
	if len(clicks) < 2 {
		return nil
	}
	near, far, typed := clicks[0].Target, clicks[1].Target, clicks[1].Typed
	span := r2.Sub(far.At, near.At)
	for i, side := range []*float64{&span.X, &span.Y} {
		if typed[i].Given {
			*side = math.Copysign(typed[i].Number, *side)
			far = snap.Target{At: r2.Add(near.At, span)}
		} else if math.Abs(*side) < 3*p.Pixel {
			return ErrTooSmall
		}
	}
	p.sides([...]sketch.Ref{p.point(near), p.AddPoint(r2.Vec{X: far.At.X, Y: near.At.Y}), p.point(far), p.AddPoint(r2.Vec{X: near.At.X, Y: far.At.Y})}, typed)
	return nil
}

// sides joins the corners of a rectangle, the first two of which are level.
func (p *Pen) sides(corners [4]sketch.Ref, typed [2]edit.Amount) {
	for i, corner := range corners {
		line := p.AddLine(corner, corners[(i+1)%4])
		if p.Relate([...]sketch.Kind{sketch.Horizontal, sketch.Vertical}[i%2], line); i < 2 {
			p.size(sketch.Length, typed[i], line)
			p.read("", p.Length(line), expr.Length)
		}
	}
}

// CentreRectangle is a rectangle that stays round its first click.
var CentreRectangle = Figure{"Centre rectangle", []Step{
	{Prompt: "click the centre"},
	{Prompt: "click a corner, or type the width, Tab and the height", Asks: Rectangle.Steps[1].Asks},
}, func(p *Pen, clicks []Click) error {
	if len(clicks) < 2 {
		return nil
	}
	middle, far, typed := clicks[0].At, clicks[1].Target, clicks[1].Typed
	half := r2.Sub(far.At, middle)
	for i, side := range []*float64{&half.X, &half.Y} {
		if typed[i].Given {
			*side = math.Copysign(typed[i].Number/2, *side)
			far = snap.Target{At: r2.Add(middle, half)}
		} else if math.Abs(*side) < 2*p.Pixel {
			return ErrTooSmall
		}
	}
	center, near := p.point(clicks[0].Target), r2.Sub(middle, half)
	corners := [...]sketch.Ref{p.AddPoint(near), p.AddPoint(r2.Vec{X: far.At.X, Y: near.Y}), p.point(far), p.AddPoint(r2.Vec{X: near.X, Y: far.At.Y})}
	p.sides(corners, typed)
	p.Relate(sketch.Midpoint, center, corners[0], corners[2])
	return nil
}}

var askSides = Ask{Label: "Sides", Quantity: expr.Ratio, Least: 3}

// Polygon is equal sides with their corners on a construction circle.
var Polygon = Figure{"Polygon", []Step{
	{Prompt: "click the centre, or first type the number of sides", Asks: []Ask{askSides}},
	{Prompt: "click a corner, or type the sides, Tab and the radius", Asks: []Ask{askSides, askRadius}, Aiming: snap.AimLevel},
}, buildPolygon}

func buildPolygon(p *Pen, clicks []Click) error {
	if len(clicks) < 2 {
		return nil
	}
	middle, count := clicks[0].At, clicks[1].count(0, clicks[0].count(0, 6))
	corner := atDistance(middle, clicks[1], clicks[1].Typed[1])
	if !clicks[1].Typed[1].Given && p.tooClose(middle, corner.At) {
		return ErrTooSmall
	}
	center, first := p.point(clicks[0].Target), p.point(corner)
	circle := p.AddCircle(center, geom.Distance(middle, corner.At))
	p.SetConstruction(circle, true)
	p.size(sketch.Radius, clicks[1].Typed[1], circle)
	p.aim(corner, center, first)
	var lead sketch.Ref
	for i, from := 1, first; i <= count; i++ {
		to := first
		if i < count {
			to = p.AddPoint(r2.Rotate(corner.At, geom.Turn*float64(i)/float64(count), middle))
		}
		p.Relate(sketch.On, from, circle)
		if side := p.AddLine(from, to); lead == 0 {
			lead = side
		} else {
			p.Relate(sketch.Equal, lead, side)
		}
		from = to
	}
	p.read("R ", p.Scalar(circle), expr.Length)
	return nil
}

// Slot is two half circles joined by lines, round a construction line.
var Slot = Figure{"Slot", []Step{
	{Prompt: "click the centre of one end"},
	{Prompt: "click the centre of the other end, or type the length between them", Asks: []Ask{askLength, askAngle}, Aiming: snap.AimAny},
	{Prompt: "click a side, or type the width", Asks: []Ask{{Label: "Width", Quantity: expr.Length}}, Free: true},
}, buildSlot}

func buildSlot(p *Pen, clicks []Click) error {
	if len(clicks) < 2 {
		return nil
	}
	spine, err := p.stroke(clicks[0], clicks[1])
	if err != nil {
		return err
	}
	if p.SetConstruction(spine, true); len(clicks) < 3 {
		return nil
	}
	axis, width := geom.Join(p.Ends(spine)), clicks[2].Typed[0]
	radius := geom.Gap(axis, clicks[2].At)
	if width.Given {
		radius = width.Number / 2
	} else if radius < 2*p.Pixel {
		return ErrTooSmall
	}
	left, right := axis.Offset(radius), axis.Offset(-radius)
	a, b, c, d := p.AddPoint(right.A), p.AddPoint(right.B), p.AddPoint(left.B), p.AddPoint(left.A)
	sides := [...]sketch.Ref{p.AddLine(a, b), p.AddLine(c, d)}
	caps := [...]sketch.Ref{p.AddArc(p.Entity(spine).End, b, c), p.AddArc(p.Entity(spine).Start, d, a)}
	for _, side := range sides {
		p.Relate(sketch.Tangent, side, caps[0])
		p.Relate(sketch.Tangent, side, caps[1])
	}
	p.Relate(sketch.Equal, caps[:]...)
	p.size(sketch.Diameter, width, caps[0])
	p.Readings, p.Overlay = nil, scene.Overlay{}
	p.read("", 2*radius, expr.Length)
	return nil
}
