package scene

import (
	"image/color"
	"math"
	"strings"
	"unicode"
	"unicode/utf8"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/engine"
	"strut/sketch"
	"strut/sketch/expr"
	"strut/ui/internal/scene/typeface"
)

// The em of each kind of text, in logical pixels.
const (
	textSize = 13.0
	nameSize = 11.0
)

// markWidth is the room in a label for the sign of a problem.
const markWidth = 13.0

// label is a dimension that is being laid out.
type label struct {
	entry
	figure    figure
	text      *typeface.Line
	role      engine.Role
	reference bool
	stored    *r2.Vec
	rank      int     // labels are placed by rank,
	measure   float64 // then by this
	half      r2.Vec
	box       r2.Box
}

func (b *Builder) newLabel(c sketch.Constraint, e entry) (label, bool) {
	one := label{entry: e, figure: b.camera.figure(b.sketch, c), reference: c.Reference, stored: c.Label, rank: 3}
	if one.figure == nil {
		return one, false
	}
	if e.key != 0 {
		one.role = b.verdict.role(e.key)
	}
	one.text = typeface.Set(b.wording(c, one.role == engine.Unmet))
	one.half = r2.Vec{X: one.text.Width*textSize/2 + 3, Y: 8}
	if one.role != engine.Sound {
		one.half.X += markWidth / 2
	}
	if c.Kind == sketch.ArcLength {
		one.half.Y += 3
	}
	switch f := one.figure.(type) {
	case linear:
		_, one.measure = f.span()
		one.rank = 2
	case angular:
		one.rank = 1
	case radial:
		one.measure = f.radius
	}
	if c.Label != nil {
		one.rank = 0
	}
	return one, true
}

// wording is the text of a dimension: "Ø8", "(42.5)", "h = w/2 = 20", "35 (is 30)".
func (b *Builder) wording(c sketch.Constraint, unmet bool) string {
	value := c.Value.Number
	if c.Reference || c.Value.Live {
		value = b.sketch.Measure(c)
	}
	if !unmet && c.Kind != sketch.Difference {
		value = math.Abs(value) // the arrows show the direction
	}
	text := c.Kind.Spell(value)
	if formula := c.Value.Expr; formula != nil && !c.Reference && !b.restates(c) {
		text = shortened(formula.String()) + " = " + text
	}
	if c.ID != "" && (b.structure.cited[c.ID] || chosenName(c.ID) && !b.namedAfterOperands(c)) {
		text = shortened(string(c.ID)) + " = " + text
	}
	if c.Reference {
		return "(" + text + ")"
	} else if unmet && !c.Value.Live {
		return text + " (is " + c.Kind.Spell(b.sketch.Measure(c)) + ")"
	}
	return text
}

// restates says whether a formula is only its number with the document's unit: "20 mm".
func (b *Builder) restates(c sketch.Constraint) bool {
	suffix := string(b.sketch.Unit())
	if c.Kind.Quantity() == expr.Angle {
		suffix = "°"
	}
	number := strings.TrimSpace(strings.TrimSuffix(strings.ToLower(strings.TrimSpace(c.Value.String())), suffix))
	return strings.ReplaceAll(number, ",", ".") == sketch.FormatNumber(c.Value.Number)
}

// namedAfterOperands says whether a dimension's name only repeats theirs: "AB" between A and B, "len_AB".
func (b *Builder) namedAfterOperands(c sketch.Constraint) bool {
	var operands sketch.ID
	for _, r := range c.On {
		operands += b.sketch.Entity(r).ID
	}
	return len(operands) > 1 && strings.HasSuffix(string(c.ID), string(operands))
}

// chosenName tells a name that someone chose from a serial one such as "d12".
func chosenName(id sketch.ID) bool {
	return len(id) < 2 || id[0] < 'a' || id[0] > 'z' || strings.ContainsFunc(string(id[1:]), func(r rune) bool { return !unicode.IsDigit(r) })
}

func shortened(text string) string {
	const longest = 40
	if utf8.RuneCountInString(text) > longest {
		return string([]rune(text)[:longest-1]) + "…"
	}
	return text
}

// roleColor is the colour of a constraint with a role, or else the given one.
func (b *Builder) roleColor(k sketch.Key, role engine.Role, otherwise color.NRGBA) color.NRGBA {
	switch {
	case b.constraints[k]&selected != 0:
		return b.theme.Selected
	case role >= engine.Opposed:
		return b.theme.Conflict
	case role == engine.Repeated:
		return b.theme.Redundant
	}
	return otherwise
}

func (b *Builder) labelColor(one *label) color.NRGBA {
	_, onBar := one.figure.(tag)
	switch {
	case one.key == 0:
		return b.theme.Guide
	case one.reference:
		return b.roleColor(one.key, one.role, b.theme.Muted)
	case onBar:
		a, z := b.sketch.Ends3(one.on[0])
		nearness := b.fog.nearness(b.camera.depth(r3.Scale(0.5, r3.Add(a, z))))
		return b.roleColor(one.key, one.role, b.fogged(b.theme.Dimension, 0.35+0.65*nearness))
	}
	return b.roleColor(one.key, one.role, b.theme.Dimension)
}

// centerMarks crosses the centres of circles, where no dot shows what dimensions point at.
func (b *Builder) centerMarks() {
	if b.in.Show.Points || !b.in.Show.Dimensions {
		return
	}
	for _, i := range b.inView {
		if c := &b.structure.curves[i]; c.shape == sketch.Circle {
			at, arm := b.at[c.center], min(4, b.sketch.Scalar(c.ref)*b.camera.Zoom/2)
			for _, u := range [...]r2.Vec{{X: 1}, {Y: 1}} {
				b.rule(stretch{along(at, u, -arm), along(at, u, arm)}, hairline(b.theme.Dimension))
			}
		}
	}
}

func (b *Builder) dimensionLines() {
	b.centerMarks()
	for i := range b.layout.labels {
		b.dimensionLine(&b.layout.labels[i])
	}
}

func (b *Builder) dimensionLine(one *label) {
	w := &b.layout.work
	w.reset()
	one.figure.draw(w, one.box)
	k := hairline(b.labelColor(one))
	if b.constraints[one.key]&lit != 0 {
		halo := ink{color: b.opaque(b.theme.Lit), width: 5}
		for _, line := range w.lines {
			b.line(line, halo)
		}
		for _, arc := range w.arcs {
			b.arc(arc, halo)
		}
	}
	light := hairline(mixed(k.color, b.theme.Background, 0.4))
	for _, line := range w.extensions {
		b.rule(line, light)
	}
	for _, arc := range w.rims {
		b.arc(arc, light)
	}
	k.dashed = one.role == engine.Unmet
	for _, line := range w.lines {
		b.rule(line, k)
	}
	for _, arc := range w.arcs {
		b.arc(arc, k)
	}
	for _, a := range w.arrows {
		b.arrowhead(a.tip, a.direction, 2.3, k.color)
	}
}

func (b *Builder) labels() {
	for i := range b.layout.labels {
		one := &b.layout.labels[i]
		b.scene.targets = append(b.scene.targets, target{one.key, one.box})
		if one.key != b.in.Editing {
			b.labelText(one)
		}
	}
}

// plate draws the ground of a label or symbol, and returns the colour to write on it.
// A conflict has a frame, and the constraint that waits for its repair is solid.
func (b *Builder) plate(k sketch.Key, role engine.Role, box r2.Box, ground, writing color.NRGBA) color.NRGBA {
	const corner = 3
	if b.constraints[k]&lit != 0 {
		ground = b.opaque(b.theme.Lit)
		b.box(grown(box, 3), corner+2, ink{color: ground})
	}
	if role == engine.Unmet {
		b.box(box, corner, ink{color: writing})
		return b.theme.Background
	}
	if ground.A > 0 {
		b.box(box, corner, ink{color: ground})
	}
	if role == engine.Opposed || b.constraints[k]&selected != 0 {
		b.box(box, corner, hairline(writing))
	}
	return writing
}

func (b *Builder) labelText(one *label) {
	ground := color.NRGBA{}
	// Text needs a ground only where something runs under it.
	if _, covered := b.occupancy().boxCost(grown(one.box, -cellSize), labelTariff); covered&(byGeometry|byLine|byExtension|byAxis) != 0 {
		ground = faded(b.theme.Background, 0.92)
	}
	c, center := b.plate(one.key, one.role, one.box, ground, b.labelColor(one)), middle(one.box)
	if one.role != engine.Sound {
		mark := symbolConflict
		if one.role == engine.Repeated {
			mark = symbolRepeated
		}
		b.symbol(mark, r2.Vec{X: one.box.Min.X + 2 + markWidth/2, Y: center.Y}, 5, c)
		center.X += markWidth / 2
	}
	if one.kind == sketch.ArcLength {
		center.Y += 2
		b.arc(round{r2.Vec{X: center.X, Y: center.Y + 1}, 11, turn/4 - 0.65, 1.3}, hairline(c))
	}
	b.text(one.text, center, textSize, c)
}
