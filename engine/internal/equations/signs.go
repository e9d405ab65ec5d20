package equations

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch"
	"strut/sketch/geom"
)

// SignKind says which length of a curve a Sign is.
type SignKind uint8

// The kinds of sign.
const (
	Side    SignKind = iota // a line's length; past zero, a smooth joint at its end is a cusp
	Radius                  // of a circle or arc
	Sweep                   // an arc's length; past zero, it is nearly a full circle
	Opening                 // what an arc lacks of a full circle
	Handle                  // from a spline's end to its next control point; past zero, a smooth joint there is a cusp
	Breadth                 // of the triangle that spans a plane
)

// Sign is a length that the equations would let pass through zero, after which
// the figure is not the one that was drawn.
type Sign struct {
	Kind SignKind
	Of   sketch.Ref
	op   op
	at   [4]int32
	// circular marks the Sweep of an arc of a circle.
	circular bool
	// A Handle that is no point is a third of the spline's velocity over the span at its start (0) or end (1).
	end    int8
	spline *carrier
}

// CanFlatten reports whether the sign is the Sweep of a circular arc, whose centre flies off as that nears zero.
func (sign *Sign) CanFlatten() bool { return sign.circular }

// arity is the number of the sign's operands.
func (sign *Sign) arity() int32 {
	return [...]int32{scalar: 1, distance: 2, sweptLength: 4, offLine: 3}[sign.op]
}

// addGradient adds a multiple of the gradient of the sign's size to v, at the given slots.
func (sign *Sign) addGradient(s *System, x Pose, v []float64, slots [4]int32, amount float64) {
	var on [4]operand
	for i := range on {
		on[i] = operand{sign.at[i], slots[i]}
	}
	t := term{op: sign.op, to: sign.arity(), factor: 1}
	t.add(s, on[:], x, v, amount)
}

// closed is the angle, in radians, up to which an arc's ends count as meeting. It is
// below that at which sketch.Sweep stops seeing a full turn.
const closed = geom.Rounding / 2

// Sign returns the length of a line or radius as a sign.
func (s *System) Sign(span Span) Sign {
	sign := Sign{Kind: Radius, Of: span.Of, op: distance, at: [4]int32{span.from, span.to}}
	if span.to < 0 {
		sign.op, sign.at[1] = scalar, 0
	} else if s.Sketch.Shape(span.Of) == sketch.Line {
		sign.Kind = Side
	}
	return sign
}

// findSigns lists the signs that the stored figure has, once the rows are built.
func (b *Builder) findSigns() {
	rounds := b.Sketch.ScalarCount() + b.Sketch.Count(sketch.Arc)
	if rounds+b.Sketch.Count(sketch.Spline)+b.Sketch.Count(sketch.Plane) == 0 {
		return
	}
	var arcs []sketch.Ref
	b.Signs = make([]Sign, 0, min(len(b.Spans), rounds))
	for _, span := range b.Spans {
		shape := b.Sketch.Shape(span.Of)
		if shape == sketch.Line || b.Length(b.Stored, span) < degenerate {
			continue
		}
		if b.Signs = append(b.Signs, b.Sign(span)); shape == sketch.Arc {
			arcs = append(arcs, span.Of)
		} else if shape == sketch.Ellipse && span.IsScalar() && b.Sketch.Entity(span.Of).Start != 0 {
			b.readsRelations = true
			b.addSweep(span.Of)
		}
	}
	b.Signs = append(b.Signs, slices.DeleteFunc(b.handles, func(sign Sign) bool { return b.Size(b.Stored, &sign) < degenerate })...)
	for i := 0; i < len(b.Refs) && b.Sketch.Count(sketch.Plane) > 0; i++ {
		if b.isPlane(b.Refs[i]) {
			b.Signs = append(b.Signs, b.planeSigns(b.Refs[i])...)
		}
	}
	for _, arc := range arcs {
		b.addSweep(arc)
	}
	if len(arcs) > 0 {
		b.readsRelations = true
		b.findSmoothJoints(arcs)
	}
	for i := 0; i < len(b.Spans) && b.smooth != nil; i++ {
		if span := b.Spans[i]; b.smooth[span.Of] && b.Length(b.Stored, span) >= degenerate {
			b.Signs = append(b.Signs, b.Sign(span))
		}
	}
}

// addSweep adds an arc's two signs, unless it is a full circle or is told to become one.
func (b *Builder) addSweep(arc sketch.Ref) {
	e, contacts := b.Sketch.Entity(arc), b.findContacts()
	if sweep := geom.ArcAbout(b.Sketch.At(e.Center), b.Sketch.At(e.Start), b.Sketch.At(e.End)).Sweep; contacts.find(e.Start) == contacts.find(e.End) || sweep > 2*math.Pi-geom.Coincidence {
		return
	}
	center, start, end := b.At(e.Center), b.At(e.Start), b.At(e.End)
	b.Signs = append(b.Signs,
		Sign{Kind: Sweep, Of: arc, op: sweptLength, at: [4]int32{center, start, center, end}, circular: e.Shape == sketch.Arc},
		Sign{Kind: Opening, Of: arc, op: sweptLength, at: [4]int32{center, end, center, start}})
}

// findSmoothJoints marks the lines that run on from an arc's end, whichever constraints make them do so.
func (b *Builder) findSmoothJoints(arcs []sketch.Ref) {
	const smooth = 1e-6 // radians
	s, contacts := b.Sketch, b.findContacts()
	spokes := map[sketch.Ref][]r2.Vec{}
	for _, arc := range arcs {
		e := s.Entity(arc)
		for _, end := range [...]sketch.Ref{e.Start, e.End} {
			spokes[contacts.find(end)] = append(spokes[contacts.find(end)], r2.Unit(r2.Sub(s.At(end), s.At(e.Center))))
		}
	}
	for _, span := range b.Spans {
		if e := s.Entity(span.Of); e.Shape == sketch.Line {
			along := r2.Unit(r2.Sub(s.Ends(span.Of)))
			square := func(spoke r2.Vec) bool { return math.Abs(r2.Dot(spoke, along)) < smooth }
			if slices.ContainsFunc(spokes[contacts.find(e.Start)], square) || slices.ContainsFunc(spokes[contacts.find(e.End)], square) {
				b.markSmooth(span.Of)
			}
		}
	}
}

func (b *Builder) markSmooth(line sketch.Ref) {
	if b.smooth == nil {
		b.smooth = map[sketch.Ref]bool{}
	}
	b.smooth[line] = true
}

// RadiusOf returns the radius of an arc that has signs.
func (s *System) RadiusOf(arc sketch.Ref) *Sign {
	return &s.Signs[slices.IndexFunc(s.Signs, func(sign Sign) bool { return sign.Of == arc && sign.Kind == Radius })]
}

// Watching returns the system with other signs.
func (s *System) Watching(signs []Sign) *System {
	watching := *s
	watching.Signs = signs
	return &watching
}

// turn returns the radius of a Sweep or Opening, and its angle from just below zero to a full turn.
func (sign *Sign) turn(x Pose) (radius, angle float64) {
	center, start, end := sign.at[0], sign.at[1], sign.at[3]
	ux, uy, vx, vy := x[start]-x[center], x[start+1]-x[center+1], x[end]-x[center], x[end+1]-x[center+1]
	if angle = math.Atan2(ux*vy-uy*vx, ux*vx+uy*vy); angle < 0 && (sign.Kind == Sweep || angle < -closed) || angle < closed && sign.Kind == Sweep {
		angle += 2 * math.Pi
	}
	return math.Sqrt(ux*ux + uy*uy), angle
}

// Angle is the angle of a Sweep or an Opening, in radians.
func (s *System) Angle(x Pose, sign *Sign) float64 {
	_, angle := sign.turn(x)
	return angle
}

// FlatCenters returns the first column of each flat arc's centre, at the pose evaluated last.
func (v *Values) FlatCenters() (columns []int32) {
	for i := range v.Signs {
		if sign := &v.Signs[i]; sign.circular && v.Angle(v.pose, sign) < FlatSweep {
			columns = append(columns, sign.at[0]-Fixed)
		}
	}
	return columns
}

// Faint lowers a threshold to suit the flattest arc at the pose evaluated last. Its rim
// answers to its centre only by the square of its sweep, and that is no rounding.
func (v *Values) Faint(threshold float64) float64 {
	const rounding = 1e-14
	flatness := 1.0
	for i := range v.Signs {
		if sign := &v.Signs[i]; sign.circular {
			flatness = min(flatness, v.Angle(v.pose, sign)/FlatSweep)
		}
	}
	return max(threshold*flatness*flatness, min(threshold, rounding))
}

// Size is the length that a sign stands for.
func (s *System) Size(x Pose, sign *Sign) float64 {
	switch sign.op {
	case scalar:
		return x[sign.at[0]]
	case distance:
		return norm(r3.Sub(s.Point(x, sign.at[1]), s.Point(x, sign.at[0])))
	case traced:
		return r2.Norm(sign.handle(&tracer{x: x}))
	case offLine:
		return norm(s.heightOver(x, sign))
	}
	radius, angle := sign.turn(x)
	return radius * max(angle, 0)
}

// Kept is the share of a sign's size that is left after a short step. It is negative past zero.
func (s *System) Kept(from, to Pose, sign *Sign) float64 {
	switch sign.op {
	case scalar:
		return to[sign.at[0]] / from[sign.at[0]]
	case distance:
		u, v := r3.Sub(s.Point(from, sign.at[1]), s.Point(from, sign.at[0])), r3.Sub(s.Point(to, sign.at[1]), s.Point(to, sign.at[0]))
		return r3.Dot(u, v) / r3.Norm2(u)
	case traced:
		u, v := sign.handle(&tracer{x: from}), sign.handle(&tracer{x: to})
		return r2.Dot(u, v) / r2.Norm2(u)
	case offLine:
		u, v := s.heightOver(from, sign), s.heightOver(to, sign)
		return r3.Dot(u, v) / r3.Norm2(u)
	}
	radius, before := sign.turn(from)
	grown, after := sign.turn(to)
	if before > math.Pi {
		return grown / radius // the arc's other sign watches this half of the turn
	} else if after > before+math.Pi {
		after -= 2 * math.Pi
	} else if math.Abs(after-before) > math.Pi/2 {
		return -1 // no short step does that: an end of a small arc has jumped across its centre
	} else if sign.Kind == Opening {
		after, before = after+2*closed, before+2*closed // an arc may close
	}
	return grown * after / (radius * max(before, closed))
}

// Tightest returns the sign of which a short step keeps the least, and that share; one if none shrinks.
func (s *System) Tightest(from, to Pose) (tightest *Sign, kept float64) {
	kept = 1
	for i := range s.Signs {
		if share := s.Kept(from, to, &s.Signs[i]); share < kept {
			tightest, kept = &s.Signs[i], share
		}
	}
	return tightest, kept
}

// Inverts reports whether a short step takes a sign through zero.
func (s *System) Inverts(from, to Pose) bool {
	_, kept := s.Tightest(from, to)
	return kept <= 0
}

// AddGradient adds a multiple of the gradient of a sign's size to v, its constants included.
func (s *System) AddGradient(v, x Pose, sign *Sign, amount float64) {
	if sign.op != traced {
		sign.addGradient(s, x, v, sign.at, amount)
		return
	}
	t := tracer{x: x, gradient: v}
	t.pull(sign.spline, float64(sign.end), geom.Jet{1: r2.Scale(amount*sign.reach(&t), geom.Direction(r2.Vec{}, sign.handle(&t)))})
}

// reach is a third of the span at the spline's end.
func (sign *Sign) reach(t *tracer) float64 {
	pieces := t.curve(sign.spline).Pieces()
	last := pieces[int(sign.end)*(len(pieces)-1)]
	return (last.To - last.From) / 3
}

func (sign *Sign) handle(t *tracer) r2.Vec {
	return r2.Scale(sign.reach(t), t.jet(sign.spline, float64(sign.end))[1])
}

// Rate is how fast a sign's size changes at x under the velocity v.
func (s *System) Rate(x, v Pose, sign *Sign) (rate float64) {
	if sign.op == traced {
		gradient := make(Pose, len(x))
		s.AddGradient(gradient, x, sign, 1)
		return floats.Dot(gradient, v[:len(x)])
	}
	var gradient [12]float64
	slots := [4]int32{0, 3, 6, 9}
	sign.addGradient(s, x, gradient[:], slots, 1)
	for i, at := range sign.at[:sign.arity()] {
		for part := range s.widthOf(sign.op) {
			rate += gradient[slots[i]+part] * v[at+part]
		}
	}
	return rate
}

// Guard adds the logarithm of a sign's size as a new unknown. Least movement
// then pays ever more for shrinking it, and takes any other way that there is.
func (b *Builder) Guard(sign Sign) {
	size := b.Size(b.Stored, &sign)
	if size < 1e3*degenerate || sign.op == traced {
		return
	}
	b.add(sign.op, 1, sign.at[:sign.arity()]...)
	b.add(exponential, -size, b.newUnknown(0))
	b.end(0, noWrap)
}
