package panel

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"strut/sketch"
	"strut/sketch/expr"
	"strut/ui/internal/board"
	"strut/ui/internal/dialogs"
	"strut/ui/internal/scene"
)

// variables is the table of variables and equations. One field adds a line or changes the chosen one.
type variables struct {
	*Panel
	field   *board.Field
	editing formula
	problem error
	listed  []formula
	stale   bool
}

func (v *variables) init(p *Panel) {
	*v = variables{Panel: p, field: board.NewField("w = 40    r = ?    2*r = w - 5"), stale: true}
	v.field.OnSubmitted = v.submit
	v.field.OnChanged = func(string) {
		v.problem = nil
		p.host.Changed()
	}
	v.field.OnEscape = func() {
		v.close()
		p.host.Focus(p.host.Boards.Keys)
	}
}

func (v *variables) close() {
	v.editing, v.problem = formula{}, nil
	v.field.SetText("")
	v.host.Changed()
}

func (v *variables) submit(line string) {
	if line == "" {
		v.field.OnEscape()
		return
	}
	name, change, err := v.editing.edit(v.editor.Sketch(), line)
	if err != nil {
		v.submitted(err)
	} else if !v.editor.SetOtherSide(v.dimensionOf(line), line, v.submitted) {
		v.submitted(v.editor.Apply(name, change))
	}
}

// dimensionOf returns the constraint that a line gives a value to, or zero.
func (v *variables) dimensionOf(line string) sketch.Key {
	if v.editing != (formula{}) {
		return v.editing.dimension
	}
	name, _, _ := strings.Cut(line, "=")
	return v.editor.Sketch().Key(sketch.ID(strings.TrimSpace(name)))
}

func (v *variables) submitted(err error) {
	switch v.problem = err; {
	case err != nil:
		v.host.Changed()
	case v.editing != formula{}:
		v.field.OnEscape()
	default:
		v.close()
	}
}

func (v *variables) update() {
	if v.stale {
		v.listed, v.stale = formulas(v.editor.Sketch()), false
		if !slices.Contains(v.listed, v.editing) {
			v.editing = formula{}
		}
	}
}

func (v *variables) head(c *board.Column) {
	v.update()
	c.Gap(10)
	row := c.Take(board.FieldHeight)
	submit := board.Button{Label: "Add", Tap: func() { v.submit(v.field.Text) }}.If(v.field.Text != "")
	if v.editing != (formula{}) {
		submit.Label, submit.Look = "Change", board.Primary
	}
	c.Button(row.CutRight(submit.Width()), submit)
	row.CutRight(6)
	c.Widget(row, v.field)
	if v.problem == nil {
		return
	}
	c.Gap(4)
	c.Paragraph(dialogs.Capital(v.problem.Error()), board.Font{Color: c.Alarm, Size: 12})
	if ambiguous := new(expr.AmbiguousError); errors.As(v.problem, &ambiguous) {
		var choices []board.Button
		for _, line := range readings(v.field.Text, ambiguous) {
			choices = append(choices, board.Button{Label: line, Tap: func() {
				v.field.SetText(line)
				v.submit(line)
			}})
		}
		c.Gap(4)
		c.Buttons(choices...)
	}
}

// The widths of the table's first and last columns.
const (
	nameWidth  = 84
	valueWidth = 84
)

func (v *variables) body(c *board.Column) {
	v.update()
	if len(v.listed) > 0 {
		row := c.Take(22)
		c.Text(row.CutLeft(nameWidth), "Name", c.Small())
		c.TextRight(&row, "Value", c.Small())
		c.Text(row, "Formula", c.Small())
		c.Box(c.Take(1), board.Fill{Color: c.Rule})
		c.Gap(2)
		c.Rows(len(v.listed), rowHeight, func(i int, r board.Rect) { v.row(c.Pen, r.Inset(-4, 0), v.listed[i]) })
		c.Gap(margin)
	}
	c.Note("w = 40 defines a variable. Type w, or w/2, as the value of any dimension.")
	c.Gap(4)
	c.Note("r = ? defines an unknown, which Strut solves for.")
	c.Gap(4)
	c.Note("2*r = w - 5 is an equation. It may also name dimensions: the Constraints tab shows their names.")
}

func (v *variables) row(p *board.Pen, r board.Rect, f formula) {
	s := cmp.Or(v.host.Motion.Pose(), v.editor.Sketch())
	e, equation := s.Entity(f.variable), s.Constraint(f.equation)
	id, text, value, font := e.ID, e.Value.String(), "", p.Body()
	switch {
	case f.equation != 0:
		id, text = equation.ID, equation.Value.String()
		if word := roleWord(v.editor.Report(), f.equation); word != "" {
			font.Color, _ = v.roleInk(p.Palette, f.equation)
			value = word
		}
	case f.dimension != 0:
		c := s.Constraint(f.dimension)
		if id, text, value = c.ID, c.Value.String(), valueText(s, c); c.Value.Expr == nil {
			text, font.Color = v.editor.Names().Where(c), p.Muted
		}
	case e.Unknown:
		text, value = "unknown", sketch.FormatNumber(s.Scalar(f.variable))
		if report := v.editor.Report(); report != nil && report.Free(f.variable) {
			text, font.Color = "unknown, still free", p.Accent
		}
	default:
		value = sketch.FormatNumber(s.Scalar(f.variable))
	}
	name := "formula " + string(id)
	hover := p.Row(r, board.Target{
		Name: name, Point: func() { v.editor.Light(users(s, id)) },
		Tap: v.do(func() {
			v.editing = f
			v.field.Load(f.text(s), false)
			v.host.Focus(v.field)
		}),
	}, v.editing == f)
	r = r.Inset(4, 0)
	p.Text(r.CutLeft(nameWidth).Inset(2, 0).Shift(-2, 0), string(id), board.Font{Color: p.Ink, Bold: f.equation == 0})
	if hover && f.dimension == 0 {
		v.rowButton(p, &r, name, "delete", "Remove. Formulas that use it keep its present value.", func() { v.removeFormula(f) })
	}
	p.TextRight(&r, font.Fit(value, valueWidth), p.Body())
	r.CutRight(8)
	p.Text(r, text, font)
}

func (v *variables) removeFormula(f formula) {
	if f.equation != 0 {
		v.remove(f.equation)
		return
	}
	v.apply("Remove variable", func(d *sketch.Draft) { d.Remove(f.variable) })
}

// users returns the constraints that are called id, or whose formulas name it.
func users(s *sketch.Sketch, id sketch.ID) scene.Set {
	var set scene.Set
	for key, c := range s.Constraints() {
		if c.ID == id || c.Value.Expr != nil && slices.Contains(c.Value.Expr.Names(), string(id)) {
			set.Constraints = append(set.Constraints, key)
		}
	}
	return set
}
