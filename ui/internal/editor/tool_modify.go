package editor

import (
	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/geom"
	"strut/ui/internal/editor/draw"
	"strut/ui/internal/editor/edit"
	"strut/ui/internal/editor/snap"
	"strut/ui/internal/scene"
)

// gatherTool lets the user pick the subject of a command that was chosen with nothing selected.
type gatherTool struct {
	selectTool
	name  string
	start func(subject []sketch.Ref)
	// chains makes one click take a whole path and go on.
	chains bool
}

// withSubject starts a command on the selection, or first gathers one.
func (e *Editor) withSubject(c Command, start func(subject []sketch.Ref)) {
	if subject := e.subject(); len(subject) > 0 {
		e.takeSelection()
		start(subject)
		return
	}
	e.take(c.ID, &gatherTool{selectTool{plainTool: plainTool{e}}, c.Name, start, c.ID == Offset})
}

func (t *gatherTool) takes(i item) bool {
	return edit.IsCurve(t.Sketch(), i.ref) || i.ref > sketch.YAxis && !t.chains
}

func (t *gatherTool) status() string {
	if t.chains {
		return t.name + ": click an outline, Esc to finish"
	}
	return t.name + ": click or box what to act on, then press Enter"
}

func (t *gatherTool) press() {
	if t.chains && t.hovered().ref != 0 {
		t.start(edit.Chain(t.Sketch(), t.hovered().ref))
		return
	}
	t.selectTool.press()
	t.from.mods |= Shift
}

// move turns every drag into a box.
func (t *gatherTool) move() {
	if t.gesture == pressed && geom.Distance(t.pointer.at, t.from.at) > jitter {
		t.gesture = boxing
	}
	t.selectTool.move()
}

func (t *gatherTool) key(k Key) bool {
	if subject := t.subject(); k == KeyEnter && len(subject) > 0 {
		t.takeSelection()
		t.start(subject)
	}
	return k == KeyEnter
}

// mirrorTool mirrors its subject in the line that is clicked.
type mirrorTool struct {
	plainTool
	subject []sketch.Ref
	shown   sketch.Ref // the line that overlay is for
	overlay scene.Overlay
}

func (t *mirrorTool) status() string    { return "Mirror: click the line or axis to mirror in" }
func (t *mirrorTool) takes(i item) bool { return t.Sketch().Shape(i.ref) == sketch.Line }
func (t *mirrorTool) reset() bool       { return false }

func (t *mirrorTool) show(in *scene.Input) { in.Overlay, in.Selected.Entities = t.overlay, t.subject }

func (t *mirrorTool) track() {
	if axis := t.hovered().ref; axis != t.shown {
		t.shown, t.overlay = axis, scene.Overlay{}
		if p := edit.Start(t.Sketch()); axis != 0 && p.Mirror(draw.Previewed(t.subject), axis) == nil {
			draw.Preview(&t.overlay, p)
		}
	}
}

func (t *mirrorTool) press() {
	if axis := t.hovered().ref; axis != 0 {
		p, subject := edit.Start(t.Sketch()), t.subject
		t.prepare("Mirror", func() (*edit.Plan, error) {
			return p, p.AsPattern(sketch.Pattern{Kind: sketch.MirrorPattern}, edit.Amount{}, nil, 0, func() error { return p.Mirror(subject, axis) })
		}, func(*edit.Plan) { t.takeSelect() })
	}
}

// trimTool removes the piece of a curve that is clicked, or all those that a drag from empty space crosses.
type trimTool struct {
	plainTool
	stroke  []r2.Vec
	overlay scene.Overlay
}

func (t *trimTool) status() string {
	return "Trim: click the piece to remove, or drag across several, Esc to finish"
}
func (t *trimTool) takes(i item) bool    { return edit.IsCurve(t.Sketch(), i.ref) }
func (t *trimTool) show(in *scene.Input) { in.Overlay, in.Hovered = t.overlay, scene.Set{} }

func (t *trimTool) section() edit.Section {
	curve := t.hovered().ref
	return edit.SectionAt(t.Sketch(), curve, t.pointer.world(), t.picker().Neighbours(curve))
}

func (t *trimTool) track() {
	if t.overlay = (scene.Overlay{}); t.hovered().ref != 0 && t.stroke == nil {
		t.overlay.Add(t.section().Curve, scene.Doomed)
	}
	for i := 1; i < len(t.stroke); i++ {
		t.overlay.Add(geom.Join(t.stroke[i-1], t.stroke[i]), scene.Doomed)
	}
}

func (t *trimTool) engaged() bool { return t.stroke != nil }

func (t *trimTool) reset() bool {
	t.stroke = nil
	return true
}

func (t *trimTool) move() {
	if t.plainTool.move(); t.stroke != nil && geom.Distance(t.pointer.view.ToScreen(t.stroke[len(t.stroke)-1]), t.pointer.at) > jitter {
		t.stroke = append(t.stroke, t.pointer.world())
	}
}

func (t *trimTool) release() {
	p, stroke := edit.Start(t.Sketch()), t.stroke
	if t.reset(); len(stroke) > 1 {
		t.prepare("Trim", func() (*edit.Plan, error) { return p, p.TrimAlong(stroke) }, func(*edit.Plan) {})
	}
}

func (t *trimTool) press() {
	if t.hovered().ref != 0 && !t.pointer.double {
		p := edit.Start(t.Sketch())
		t.apply("Trim", p, p.Trim(t.section()))
	} else if t.hovered().ref == 0 {
		t.stroke = []r2.Vec{t.pointer.world()}
	}
}

// extendTool lengthens the curve that is clicked.
type extendTool struct {
	plainTool
	overlay scene.Overlay
}

func (t *extendTool) status() string {
	return "Extend: click a line or arc near the end that should reach the next curve, Esc to finish"
}
func (t *extendTool) takes(i item) bool    { return edit.IsCurve(t.Sketch(), i.ref) }
func (t *extendTool) show(in *scene.Input) { in.Overlay = t.overlay }

func (t *extendTool) track() {
	t.overlay = scene.Overlay{}
	if p := edit.Start(t.Sketch()); t.hovered().ref != 0 && p.Extend(t.hovered().ref, t.pointer.world()) == nil {
		draw.Preview(&t.overlay, p)
	}
}

func (t *extendTool) press() {
	if p := edit.Start(t.Sketch()); t.hovered().ref != 0 && !t.pointer.double {
		t.apply("Extend", p, p.Extend(t.hovered().ref, t.pointer.world()))
	}
}

// splitTool divides a curve where it is clicked.
type splitTool struct {
	plainTool
	marks []scene.Mark
}

func (t *splitTool) status() string {
	return "Split: click a curve where it should part, Esc to finish"
}
func (t *splitTool) takes(i item) bool    { return edit.IsCurve(t.Sketch(), i.ref) }
func (t *splitTool) show(in *scene.Input) { in.Overlay.Marks = t.marks }

// cut is the place on the hovered curve that the cursor snaps to.
func (t *splitTool) cut() (edit.Cut, scene.Snap) {
	curve := t.Sketch().Curve(t.hovered().ref)
	target := t.finder.Find(t.picker(), snap.Query{Cursor: t.pointer.at, Free: t.pointer.mods&Ctrl != 0})
	cut := edit.Cut{At: curve.Nearest(target.At)}
	if geom.Gap(curve, target.At) > geom.Slack(curve) {
		return cut, scene.SnapCurve
	}
	for _, other := range target.Curves {
		if other != t.hovered().ref && len(geom.Intersect(curve, t.Sketch().Curve(other))) > 0 {
			cut.By = other
		}
	}
	return cut, target.Mark
}

func (t *splitTool) track() {
	if t.marks = nil; t.hovered().ref != 0 {
		cut, mark := t.cut()
		t.marks = []scene.Mark{{At: geom.Lift(cut.At), Snap: mark}}
	}
}

func (t *splitTool) press() {
	if curve := t.hovered().ref; curve != 0 {
		cut, _ := t.cut()
		c, p := t.Sketch().Curve(curve), edit.Start(t.Sketch())
		even := geom.Distance(cut.At, c.At(0.5)) <= geom.Slack(c) && t.pointer.mods&Ctrl == 0
		t.apply("Split", p, p.Split(curve, cut, even))
	}
}

// apply lands a plan, unless making it failed.
func (t plainTool) apply(name string, p *edit.Plan, err error) {
	if err == nil {
		err = t.land(name, p, func() {})
	}
	t.complain(err)
}
