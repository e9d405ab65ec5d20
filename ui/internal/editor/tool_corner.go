package editor

import (
	"errors"
	"math"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/expr"
	"strut/ui/internal/editor/draw"
	"strut/ui/internal/editor/edit"
	"strut/ui/internal/scene"
)

// cornerTool gathers corners, and rounds or chamfers them all when the size is entered.
type cornerTool struct {
	plainTool
	name, size string
	cut        func(*edit.Plan, []edit.Corner, edit.Amount) error
	met        *edit.Plan // in which the picked curves meet
	picks      []sketch.Ref
	corners    []edit.Corner
	overlay    scene.Overlay
}

func (e *Editor) startCorners(c Command) {
	t := &cornerTool{plainTool: plainTool{e}, name: c.Name, size: "Radius", cut: (*edit.Plan).Fillet}
	if c.ID != Fillet {
		t.size, t.cut = "Distance", (*edit.Plan).Chamfer
	}
	e.take(c.ID, t)
	t.pick(edit.Drawn(e.Sketch(), e.takeSelection()))
}

func (t *cornerTool) status() string {
	if len(t.corners) == 0 {
		return t.name + ": click a corner, or two curves, Esc to finish"
	}
	return t.name + ": click more corners, or type the " + strings.ToLower(t.size) + " and press Enter"
}

func (t *cornerTool) takes(i item) bool { return i.ref > sketch.YAxis }
func (t *cornerTool) engaged() bool     { return len(t.picks) > 0 }

func (t *cornerTool) reset() bool {
	t.pick(nil)
	return true
}

func (t *cornerTool) show(in *scene.Input) { in.Overlay, in.Selected.Entities = t.overlay, t.picks }

func (t *cornerTool) press() {
	switch r := t.hovered().ref; {
	case r == 0:
	case t.Sketch().Shape(r) == sketch.Point && len(edit.Corners(t.Sketch(), []sketch.Ref{r})) == 0:
		t.complain(errors.New("a corner is just two curves that meet at an angle"))
	default:
		if t.pick(toggled(t.picks, r)); len(t.picks) == 2 && len(t.corners) == 0 {
			t.complain(errors.New("these two make no corner, however far they are extended"))
		}
	}
}

func (t *cornerTool) pick(refs []sketch.Ref) {
	s := t.Sketch()
	if t.picks, t.corners, t.overlay = refs, nil, (scene.Overlay{}); len(refs) > 0 {
		t.met = edit.Start(s)
		t.corners = t.met.Meet(refs)
	}
	if len(t.corners) == 0 {
		t.field = nil
		return
	}
	if t.field == nil {
		f := &field{partOfTool: true, edited: t.preview, enter: t.enter, escaped: t.takeSelect}
		f.Field = Field{Label: t.size, Editable: true, Selected: true, Unit: string(s.Unit()), Text: sketch.FormatNumber(edit.EasyRadius(&t.met.Sketch, t.corners))}
		t.open(f, t.outside(t.corners[0]))
	}
	t.preview(t.field.Text)
}

// outside is a place for the field that leaves the other corners free: above or below the first, away from the sketch.
func (t *cornerTool) outside(c edit.Corner) r2.Vec {
	const clearance = 60
	s, view := t.met, t.pointer.view
	at := view.ToScreen(s.At(c[0].From))
	at.Y += math.Copysign(clearance, at.Y-view.Project(s.Bounds().Center()).Y)
	return at
}

func (t *cornerTool) preview(text string) {
	t.overlay = scene.Overlay{}
	radius, err := evaluate(t.Sketch(), text, expr.Length)
	p, corners := edit.Start(t.Sketch()), t.corners
	if len(t.picks) == 2 {
		corners = p.Meet(t.picks)
	}
	if err == nil && t.cut(p, draw.Previewed(corners), radius) == nil {
		draw.Preview(&t.overlay, p)
	}
}

func (t *cornerTool) enter(text string) error {
	radius, err := evaluate(t.Sketch(), text, expr.Length)
	if err == nil {
		p, picks := edit.Start(t.Sketch()), t.picks
		t.prepare(t.name, func() (*edit.Plan, error) { return p, t.cut(p, p.Meet(picks), radius) }, func(*edit.Plan) { t.reset() })
	}
	return err
}
