package label

import (
	"image/color"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/engine"
	"strut/sketch"
	"strut/sketch/geom"
	"strut/ui/internal/scene"
	"strut/ui/internal/scene/dimension"
	"strut/ui/internal/scene/display"
	"strut/ui/internal/scene/screen"
	"strut/ui/internal/scene/typeface"
)

// The em of each kind of text, in logical pixels.
const (
	TextSize = 13.0
	nameSize = 11.0
)

// markWidth is the room in a label for the sign of a problem.
const markWidth = 13.0

// label is a dimension that is being laid out.
type label struct {
	candidate
	figure    dimension.Figure
	text      *typeface.Line
	role      engine.Role
	reference bool
	stored    *r2.Vec
	rank      int     // labels are placed by rank,
	measure   float64 // then by this
	half      r2.Vec
	box       r2.Box
}

func (l *Layout) newLabel(c sketch.Constraint, e candidate) (label, bool) {
	one := label{candidate: e, figure: dimension.New(&l.Camera, l.Sketch, c), reference: c.Reference, stored: c.Label}
	if one.figure == nil {
		return one, false
	}
	if e.Key != 0 {
		one.role = l.Role(e.Key)
	}
	one.text = typeface.Set(l.wording(c, one.role == engine.Unmet))
	one.half = r2.Vec{X: one.text.Width*TextSize/2 + 3, Y: 8}
	if one.role != engine.Sound {
		one.half.X += markWidth / 2
	}
	if c.Kind == sketch.ArcLength {
		one.half.Y += 3
	}
	if one.rank, one.measure = dimension.Order(one.figure); c.Label != nil {
		one.rank = 0
	}
	return one, true
}

// roleColor is the colour of a constraint with a role, or else the given one.
func (l *Layout) roleColor(k sketch.Key, role engine.Role, otherwise color.NRGBA) color.NRGBA {
	switch {
	case l.Constraints[k]&scene.Selected != 0:
		return l.Theme.Selected
	case role >= engine.Opposed:
		return l.Theme.Conflict
	case role == engine.Repeated:
		return l.Theme.Redundant
	}
	return otherwise
}

func (l *Layout) labelColor(one *label) color.NRGBA {
	switch {
	case one.Key == 0:
		return l.Theme.Guide
	case l.Playing && !one.reference && l.Constraints[one.Key] == 0 && l.Efforts[one.Key] == 0:
		return scene.Mixed(l.Theme.Dimension, l.Theme.Background, 0.72)
	case one.reference:
		return l.roleColor(one.Key, one.role, l.Theme.Muted)
	case one.Kind == sketch.Length && l.Sketch.Space() == 3: // written on its bar
		a, z := l.Sketch.Ends3(one.On()[0])
		nearness := l.Fog.Nearness(l.Camera.Depth(r3.Scale(0.5, r3.Add(a, z))))
		return l.roleColor(one.Key, one.role, l.Fogged(l.Theme.Dimension, 0.35+0.65*nearness))
	}
	return l.roleColor(one.Key, one.role, l.Theme.Dimension)
}

// centerMarks crosses the centres of circles, where no dot shows what dimensions point at.
func (l *Layout) centerMarks() {
	if l.Show.Points || !l.Show.Dimensions {
		return
	}
	for _, i := range l.InView {
		shape := l.Shapes[l.Curves[i].Ref]
		if circle, round := l.Camera.Arc(shape); round && shape.Endless() {
			at, arm := circle.Center, min(4, circle.Radius/2)
			for _, u := range [...]r2.Vec{{X: 1}, {Y: 1}} {
				l.Rule(geom.Join(geom.Along(at, u, -arm), geom.Along(at, u, arm)), display.Hairline(l.Theme.Dimension))
			}
		}
	}
}

// DrawLines draws the lines and arrowheads of the dimensions.
func (l *Layout) DrawLines() {
	l.centerMarks()
	for i := range l.labels {
		l.Key = l.labels[i].Key
		l.dimensionLine(&l.labels[i])
	}
	l.Key = 0
}

func (l *Layout) dimensionLine(one *label) {
	w := &l.work
	w.Reset()
	one.figure.Draw(w, one.box)
	k := display.Hairline(l.labelColor(one))
	if l.Constraints[one.Key]&scene.Lit != 0 {
		halo := display.Stroke(l.Theme.Opaque(l.Theme.Lit), 5)
		for _, line := range w.Lines {
			l.Line(line, halo)
		}
		for _, arc := range w.Arcs {
			l.Arc(arc, halo)
		}
	}
	light := display.Hairline(scene.Mixed(k.Color, l.Theme.Background, 0.4))
	for _, line := range w.Extensions {
		l.Rule(line, light)
	}
	for _, arc := range w.Rims {
		l.Arc(arc, light)
	}
	k.Dashed = one.role == engine.Unmet
	for _, line := range w.Lines {
		l.Rule(line, k)
	}
	for _, arc := range w.Arcs {
		l.Arc(arc, k)
	}
	for _, a := range w.Arrows {
		l.Arrowhead(a.Tip, a.Direction, 2.3, k.Color)
	}
}

// DrawLabels draws the texts of the dimensions.
func (l *Layout) DrawLabels() {
	for i := range l.labels {
		one := &l.labels[i]
		l.List.Targets = append(l.List.Targets, display.Target{Key: one.Key, Box: one.box})
		if l.Key = one.Key; one.Key != l.Editing {
			l.labelText(one)
		}
	}
	l.Key = 0
}

// plate draws the ground of a label or symbol, and returns the colour to write on it.
// A conflict has a frame, and the constraint that waits for its repair is solid.
func (l *Layout) plate(k sketch.Key, role engine.Role, box r2.Box, ground, writing color.NRGBA) color.NRGBA {
	const corner = 3
	if l.Constraints[k]&scene.Lit != 0 {
		ground = l.Theme.Opaque(l.Theme.Lit)
		l.Box(geom.Grown(box, 3), corner+2, display.Fill(ground))
	}
	if role == engine.Unmet {
		l.Box(box, corner, display.Fill(writing))
		return l.Theme.Background
	}
	if ground.A > 0 {
		l.Box(box, corner, display.Fill(ground))
	}
	if role == engine.Opposed || l.Constraints[k]&scene.Selected != 0 {
		l.Box(box, corner, display.Hairline(writing))
	}
	return writing
}

func (l *Layout) labelText(one *label) {
	ground := color.NRGBA{}
	// Text needs a ground only where something runs under it.
	if _, covered := l.occupancy().boxCost(geom.Grown(one.box, -cellSize), labelCosts); covered&(byGeometry|byLine|byExtension|byAxis) != 0 {
		ground = scene.Faded(l.Theme.Background, 0.92)
	}
	c, center := l.plate(one.Key, one.role, one.box, ground, l.labelColor(one)), one.box.Center()
	if one.role != engine.Sound {
		mark := display.SymbolConflict
		if one.role == engine.Repeated {
			mark = display.SymbolRepeated
		}
		l.Symbol(mark, r2.Vec{X: one.box.Min.X + 2 + markWidth/2, Y: center.Y}, 5, c)
		center.X += markWidth / 2
	}
	if one.Kind == sketch.ArcLength {
		center.Y += 2
		l.Arc(screen.NewArc(r2.Vec{X: center.X, Y: center.Y + 1}, 11, geom.Turn/4-0.65, 1.3), display.Hairline(c))
	}
	l.Text(one.text, center, TextSize, c)
}

// DrawPending draws a dimension that is not in the sketch yet, with what it measures.
func (l *Layout) DrawPending(c sketch.Constraint) {
	on, fits := l.Sketch.Fit(c.Kind, c.On)
	if !fits || !c.Kind.IsDimension() {
		return
	}
	c.On, c.ID = on, ""
	c.Value = sketch.Number(l.Sketch.Measure(c))
	one, ok := l.newLabel(c, candidate{ConstraintInfo: &scene.ConstraintInfo{Kind: c.Kind}})
	if !ok {
		return
	}
	if c.Label != nil {
		one.box = geom.BoxAt(dimension.LabelAt(&l.Camera, one.figure, *c.Label), one.half)
	} else {
		one.box = geom.BoxAt(one.figure.Place(l.chooseSpot(&one, dimension.Spot{}, false).place, one.half), one.half)
	}
	l.dimensionLine(&one)
	l.labelText(&one)
}
