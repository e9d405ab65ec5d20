package scene

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch"
	"strut/ui/internal/scene/typeface"
)

func (b *Builder) traces() {
	k := ink{color: b.theme.Trace, width: 1.4}
	for _, trace := range b.in.Traces {
		var last r2.Vec
		for i, p := range trace {
			at := b.camera.project(p)
			if i == 0 {
				last = at
			} else if distance(at, last) > 2 || i == len(trace)-1 {
				b.line(stretch{last, at}, k)
				last = at
			}
		}
	}
}

// velocities draws the arrows of a motion, leaving out those that would lie on others.
func (b *Builder) velocities() {
	const longest = 52.0
	spacing := 2.0
	if len(b.in.Arrows) > 200 {
		spacing = 28
	}
	taken := map[[2]int]bool{}
	for _, a := range b.in.Arrows {
		if b.sketch.Shape(a.Point) != sketch.Point || !holds(b.frame, b.at[a.Point]) {
			continue
		}
		from := b.at[a.Point]
		run := r2.Scale(longest, r2.Vec{X: r3.Dot(a.Velocity, b.camera.right), Y: -r3.Dot(a.Velocity, b.camera.up)})
		cell := [2]int{int(from.X / spacing), int(from.Y / spacing)}
		if !(length(run) > 1) || taken[cell] {
			continue
		}
		taken[cell] = true
		u, n := unit(run), clamp(length(run), arrowLength+5, 4*longest)
		b.line(stretch{along(from, u, pointRadius+1), along(from, u, n-arrowLength+1)}, ink{color: b.theme.Trace, width: 1.8})
		b.arrowhead(along(from, u, n), u, 4, b.theme.Trace)
	}
}

func (b *Builder) styled(s Style) ink {
	switch s {
	case Guide:
		return ink{color: b.theme.Guide, width: 1, dashed: true}
	case Helper:
		return ink{color: b.theme.Guide, width: 1.2}
	case Doomed:
		return ink{color: b.theme.Conflict, width: selectedWidth + 1}
	}
	return ink{color: b.theme.Movable, width: movableWidth}
}

func (b *Builder) overlay() {
	o := &b.in.Overlay
	for _, s := range o.Segments {
		line := stretch{b.camera.project(s.From), b.camera.project(s.To)}
		if s.Unbounded {
			line = b.unbounded(line)
		}
		b.line(line, b.styled(s.Style))
	}
	for _, a := range o.Arcs {
		r := round{b.onScreen(a.Center), math.Abs(a.Radius) * b.camera.Zoom, a.From + min(0, a.Sweep), min(turn, math.Abs(a.Sweep))}
		if a.Sweep == 0 {
			r.sweep = turn
		}
		b.arc(r, b.styled(a.Style))
	}
	if o.Dimension != nil {
		b.placing(*o.Dimension)
	}
	for _, m := range o.Marks {
		b.snapMark(b.camera.project(m.At), m.Snap)
	}
	b.cues(o.Cues)
	b.notes(o.Notes)
	if o.Box != nil {
		box, k := boxOf(o.Box.From, o.Box.To), ink{color: b.theme.Selected, width: 1, dashed: o.Box.Crossing}
		b.box(box, 0, ink{color: faded(k.color, 0.08)})
		b.outline(k, box.Min, r2.Vec{X: box.Max.X, Y: box.Min.Y}, box.Max, r2.Vec{X: box.Min.X, Y: box.Max.Y})
	}
}

// placing draws a dimension that is not in the sketch yet, with what it measures.
func (b *Builder) placing(c sketch.Constraint) {
	on, fits := b.sketch.Fit(c.Kind, c.On)
	if !fits || !c.Kind.IsDimension() {
		return
	}
	c.On, c.ID = on, ""
	c.Value = sketch.Number(b.sketch.Measure(c))
	one, ok := b.newLabel(c, entry{tie: &tie{kind: c.Kind}})
	if !ok {
		return
	}
	if c.Label != nil {
		one.box = boxAt(b.camera.labelAt(one.figure, *c.Label), one.half)
	} else {
		one.box = boxAt(one.figure.place(b.chooseSpot(&one, spot{}, false).place, one.half), one.half)
	}
	b.dimensionLine(&one)
	b.labelText(&one)
}

func (b *Builder) snapMark(at r2.Vec, snap Snap) {
	const r = 6.5
	k := ink{color: b.theme.Guide, width: 1.6}
	to := func(x, y float64) r2.Vec { return r2.Vec{X: at.X + r*x, Y: at.Y + r*y} }
	switch snap {
	case SnapPoint:
		b.box(boxOf(to(-1, -1), to(1, 1)), 1, k)
	case SnapCurve:
		b.outline(k, to(-1.1, 0), to(0, -1.1), to(1.1, 0), to(0, 1.1))
	case SnapMidpoint:
		b.line(stretch{to(-1.1, 0.75), to(1.1, 0.75)}, k)
		b.line(stretch{to(-1.1, 0.75), to(0, -1.2)}, k)
		b.line(stretch{to(1.1, 0.75), to(0, -1.2)}, k)
	case SnapIntersection:
		b.line(stretch{to(-1, -1), to(1, 1)}, k)
		b.line(stretch{to(-1, 1), to(1, -1)}, k)
	case SnapGrid:
		b.rule(stretch{to(-1, 0), to(1, 0)}, k)
		b.rule(stretch{to(0, -1), to(0, 1)}, k)
	default:
		b.dot(at, pointRadius, ink{color: b.theme.Movable})
	}
}

// cues draws symbols below and to the right of their place, clear of the mouse pointer.
func (b *Builder) cues(cues []Cue) {
	const half = badgeHalf + 1.5
	before := map[r3.Vec]float64{}
	for _, cue := range cues {
		if !cue.Kind.IsRelation() {
			continue
		}
		center := b.crisp(r2.Add(b.camera.project(cue.At), r2.Vec{X: 26 + before[cue.At]*(2*half+2), Y: 18}))
		before[cue.At]++
		b.box(boxAt(center, r2.Vec{X: half, Y: half}), 3, ink{color: b.theme.Guide})
		b.symbol(Symbol(cue.Kind), center, symbolHalf+1, b.theme.Background)
	}
}

// notes draws texts above and to the right of their place, and inside the view.
func (b *Builder) notes(notes []Note) {
	const pitch = 22
	rows, row := map[r3.Vec]float64{}, map[r3.Vec]float64{}
	for _, note := range notes {
		rows[note.At]++
	}
	for _, note := range notes {
		at, text := b.camera.project(note.At), typeface.Set(note.Text)
		if !holds(b.frame, at) {
			continue
		}
		half := r2.Vec{X: text.Width*textSize/2 + 5, Y: 10}
		top := max(half.Y+2, at.Y-rows[note.At]*pitch+2)
		center := r2.Vec{X: min(at.X+14+half.X, b.screen.Max.X-half.X-2), Y: top + row[note.At]*pitch}
		row[note.At]++
		frame, writing := hairline(b.theme.Axis), b.theme.Dimension
		if note.Active {
			frame, writing = ink{color: b.theme.Movable, width: 1.6}, b.theme.Ink
		}
		b.box(boxAt(center, half), 3, ink{color: faded(b.theme.Background, 0.92)})
		b.box(boxAt(center, half), 3, frame)
		b.text(text, center, textSize, writing)
	}
}
