package compose

import (
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch"
	"strut/sketch/geom"
	"strut/ui/internal/scene"
	"strut/ui/internal/scene/display"
	"strut/ui/internal/scene/label"
	"strut/ui/internal/scene/screen"
	"strut/ui/internal/scene/typeface"
)

func (b *Builder) traces() {
	k := display.Stroke(b.Theme.Trace, 1.4)
	for _, trace := range b.Traces {
		var last r2.Vec
		for i, p := range trace {
			at := b.Camera.Project(p)
			if i == 0 {
				last = at
			} else if geom.Distance(at, last) > 2 || i == len(trace)-1 {
				b.Line(geom.Join(last, at), k)
				last = at
			}
		}
	}
}

// velocities draws the arrows of a motion, leaving out those that would lie on others.
func (b *Builder) velocities() {
	const longest = 52.0
	spacing := 2.0
	if len(b.Arrows) > 200 {
		spacing = 28
	}
	taken := map[[2]int]bool{}
	for _, a := range b.Arrows {
		if b.Sketch.Shape(a.Point) != sketch.Point || !geom.Holds(b.Frame, b.At[a.Point]) {
			continue
		}
		from := b.At[a.Point]
		run := r2.Scale(longest, r2.Vec{X: r3.Dot(a.Velocity, b.Camera.Right), Y: -r3.Dot(a.Velocity, b.Camera.Up)})
		cell := [2]int{int(from.X / spacing), int(from.Y / spacing)}
		if !(r2.Norm(run) > 1) || taken[cell] {
			continue
		}
		taken[cell] = true
		u, n := screen.Toward(r2.Vec{}, run), geom.Clamp(r2.Norm(run), display.ArrowLength+5, 4*longest)
		b.Line(geom.Join(geom.Along(from, u, scene.PointRadius+1), geom.Along(from, u, n-display.ArrowLength+1)), display.Stroke(b.Theme.Trace, 1.8))
		b.Arrowhead(geom.Along(from, u, n), u, 4, b.Theme.Trace)
	}
}

func (b *Builder) styled(s scene.Style) display.Ink {
	switch s {
	case scene.Guide:
		return display.Ink{Color: b.Theme.Guide, Width: 1, Dashed: true}
	case scene.Helper:
		return display.Stroke(b.Theme.Guide, 1.2)
	case scene.Doomed:
		return display.Stroke(b.Theme.Conflict, selectedWidth+1)
	}
	return display.Stroke(b.Theme.Movable, movableWidth)
}

func (b *Builder) overlay() {
	o := &b.Overlay
	for _, s := range o.Segments {
		b.Line(geom.Join(b.Camera.Project(s.From), b.Camera.Project(s.To)), b.styled(s.Style))
	}
	for _, c := range o.Curves {
		b.curve(c.Curve, b.styled(c.Style))
	}
	if o.Dimension != nil {
		b.layout.DrawPending(*o.Dimension)
	}
	for _, m := range o.Marks {
		b.snapMark(b.Camera.Project(m.At), m.Snap)
	}
	b.cues(o.Cues)
	b.notes(o.Notes)
	if o.Box != nil {
		box, k := geom.BoxOf(o.Box.From, o.Box.To), display.Ink{Color: b.Theme.Selected, Width: 1, Dashed: o.Box.Crossing}
		b.Box(box, 0, display.Fill(scene.Faded(k.Color, 0.08)))
		b.Outline(k, box.Min, r2.Vec{X: box.Max.X, Y: box.Min.Y}, box.Max, r2.Vec{X: box.Min.X, Y: box.Max.Y})
	}
}

func (b *Builder) snapMark(at r2.Vec, snap scene.Snap) {
	const r = 6.5
	k := display.Stroke(b.Theme.Guide, 1.6)
	to := func(x, y float64) r2.Vec { return r2.Vec{X: at.X + r*x, Y: at.Y + r*y} }
	switch snap {
	case scene.SnapPoint:
		b.Box(geom.BoxOf(to(-1, -1), to(1, 1)), 1, k)
	case scene.SnapCurve:
		b.Outline(k, to(-1.1, 0), to(0, -1.1), to(1.1, 0), to(0, 1.1))
	case scene.SnapMidpoint:
		b.Line(geom.Join(to(-1.1, 0.75), to(1.1, 0.75)), k)
		b.Line(geom.Join(to(-1.1, 0.75), to(0, -1.2)), k)
		b.Line(geom.Join(to(1.1, 0.75), to(0, -1.2)), k)
	case scene.SnapIntersection:
		b.Line(geom.Join(to(-1, -1), to(1, 1)), k)
		b.Line(geom.Join(to(-1, 1), to(1, -1)), k)
	case scene.SnapGrid:
		b.Rule(geom.Join(to(-1, 0), to(1, 0)), k)
		b.Rule(geom.Join(to(0, -1), to(0, 1)), k)
	default:
		b.Dot(at, scene.PointRadius, display.Fill(b.Theme.Movable))
	}
}

// cues draws symbols below and to the right of their place, clear of the mouse pointer.
func (b *Builder) cues(cues []scene.Cue) {
	const half = label.BadgeHalf + 1.5
	before := map[r3.Vec]float64{}
	for _, cue := range cues {
		if !cue.Kind.IsRelation() {
			continue
		}
		center := b.Crisp(r2.Add(b.Camera.Project(cue.At), r2.Vec{X: 26 + before[cue.At]*(2*half+2), Y: 18}))
		before[cue.At]++
		b.Box(geom.Square(center, half), 3, display.Fill(b.Theme.Guide))
		b.Symbol(display.Symbol(cue.Kind), center, label.SymbolHalf+1, b.Theme.Background)
	}
}

// notes draws texts above and to the right of their place, and inside the view.
func (b *Builder) notes(notes []scene.Note) {
	const pitch = 22
	rows, row := map[r3.Vec]float64{}, map[r3.Vec]float64{}
	for _, note := range notes {
		rows[note.At]++
	}
	for _, note := range notes {
		at, text := b.Camera.Project(note.At), typeface.Set(note.Text)
		if !geom.Holds(b.Frame, at) {
			continue
		}
		half := r2.Vec{X: text.Width*label.TextSize/2 + 5, Y: 10}
		top := max(half.Y+2, at.Y-rows[note.At]*pitch+2)
		center := r2.Vec{X: min(at.X+14+half.X, b.Screen.Max.X-half.X-2), Y: top + row[note.At]*pitch}
		row[note.At]++
		frame, writing := display.Hairline(b.Theme.Axis), b.Theme.Dimension
		if note.Active {
			frame, writing = display.Stroke(b.Theme.Movable, 1.6), b.Theme.Ink
		}
		b.Box(geom.BoxAt(center, half), 3, display.Fill(scene.Faded(b.Theme.Background, 0.92)))
		b.Box(geom.BoxAt(center, half), 3, frame)
		b.Text(text, center, label.TextSize, writing)
	}
}
