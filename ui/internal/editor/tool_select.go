package editor

import (
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/engine"
	"strut/sketch"
	"strut/sketch/geom"
	"strut/ui/internal/editor/edit"
	"strut/ui/internal/editor/snap"
	"strut/ui/internal/scene"
)

// gesture is what the left button is doing.
type gesture uint8

const (
	idle    gesture = iota
	pressed         // so far a click
	pulling         // geometry
	sliding         // a label
	boxing
	orbiting
	spent // nothing more, until the button goes up
)

// selectTool selects, and drags geometry and labels.
type selectTool struct {
	plainTool
	gesture gesture
	held    item
	from    pointer // at the press
	last    r2.Vec  // where the gesture was last followed to
	grip    engine.Grip
	offset  r2.Vec // from the cursor to what it holds
	drag    *engine.Drag
	pose    *sketch.Sketch
	behind  bool // the pose is still on its way to the cursor
}

func (t *selectTool) looking() bool   { return t.gesture <= pressed }
func (t *selectTool) takes(item) bool { return true }
func (t *selectTool) engaged() bool   { return t.gesture != idle }

func (t *selectTool) reset() bool {
	*t = selectTool{plainTool: t.plainTool}
	return true
}

func (t *selectTool) status() string {
	s, under, hint := t.Sketch(), t.hovered(), t.drawn.HintAt(t.pointer.at)
	switch {
	case t.gesture == pulling || t.gesture == sliding:
		return "Drag: release to keep it there, Esc to put it back"
	case t.gesture == boxing:
		return "Select: rightward takes what is inside the box, leftward also what it touches"
	case under == item{} && hint != "":
		return hint
	case under == item{} && len(t.selected.Entities)+len(t.selected.Constraints) > 0:
		return "Select: click more, choose a constraint or right-click; click empty space to clear"
	case under == item{} && s.Space() == 3:
		return "Select: click or drag a joint or bar; drag empty space to orbit, with Shift for a box"
	case under == item{}:
		return "Select: click or drag geometry, or drag a box"
	}
	status := "Click to select " + under.describe(t.Names())
	switch {
	case under.in(t.selected):
		status = "Click to deselect " + under.describe(t.Names())
	case editable(s.Constraint(under.key)):
		status += ", double-click to change it"
	case under.ref > sketch.YAxis:
		status += ", drag to move it"
	}
	if len(t.under) > 1 {
		status += fmt.Sprintf(" (Tab for the next of %d)", len(t.under))
	}
	if hint != "" {
		return hint + ". " + status
	}
	return status
}

// editable reports whether a constraint is a dimension, or stands for a pattern.
func editable(c sketch.Constraint) bool { return c.Kind.IsDimension() || c.Extra.Pattern().Kind != "" }

func (t *selectTool) press() {
	t.reset()
	t.gesture, t.held, t.from, t.last = pressed, t.hovered(), t.pointer, t.pointer.at
}

func (t *selectTool) move() {
	if t.gesture == pressed && geom.Distance(t.pointer.at, t.from.at) > jitter {
		t.begin()
	}
	if t.job != nil || t.pointer.at == t.last {
		return
	}
	switch t.gesture {
	case pulling:
		// The pose brings its own frame, which one of the old pose would only hold up.
		t.pull()
		t.last = t.pointer.at
		return
	case sliding:
		t.slide()
	case orbiting:
		t.view = t.view.Orbit(r2.Sub(t.pointer.at, t.last))
	case idle, pressed, spent:
		return
	}
	t.last = t.pointer.at
	t.changes |= Canvas
}

// begin turns a press into the drag that suits what it holds.
func (t *selectTool) begin() {
	s := t.Sketch()
	switch {
	case s.Constraint(t.held.key).Kind.IsDimension():
		t.gesture, t.offset = sliding, r2.Sub(t.labelAt(t.held.key), t.from.at)
	case t.held.ref > sketch.YAxis:
		t.grab()
	case s.Space() == 3 && t.from.mods&Shift == 0:
		t.gesture = orbiting
	default:
		t.gesture = boxing
	}
}

func (t *selectTool) slide() {
	s := t.Sketch()
	c := s.Constraint(t.held.key)
	c.Label = new(scene.LabelOffset(s, c, t.pointer.view, r2.Add(t.pointer.at, t.offset)))
	if pose, err := edited(s, func(d *sketch.Draft) { d.SetConstraint(t.held.key, c) }); err == nil {
		t.pose = pose
	}
}

// grab takes hold of the selection if the press was on it, and otherwise of what it was on.
func (t *selectTool) grab() {
	t.gesture, t.grip.Entities = spent, []sketch.Ref{t.held.ref}
	if t.held.in(t.selected) {
		t.grip.Entities = t.subject()
	}
	type hold struct {
		at      r3.Vec
		drag    *engine.Drag
		holders []sketch.Key
	}
	grip, held, from := t.grip, t.held.ref, t.from
	withReport(t.Editor, func(ctx context.Context, r *engine.Report) (h hold, err error) {
		grip.At = gripAt(r.Figure, held, from)
		if h.drag, err = r.Drag(grip); err == nil && h.drag.Stuck() {
			h.drag = nil
			h.holders, err = r.Holders(ctx, grip.Entities)
		}
		h.at = grip.At
		return h, err
	}, func(h hold, err error) {
		switch {
		case err != nil:
			t.complain(err)
		case h.drag == nil:
			t.explainStuck(h.holders)
		default:
			t.gesture, t.drag, t.grip.At, t.offset = pulling, h.drag, h.at, r2.Vec{}
			t.move()
		}
	})
}

// gripAt is the place on an entity that a press took hold of.
func gripAt(s *sketch.Sketch, held sketch.Ref, press pointer) r3.Vec {
	switch s.Shape(held) {
	case sketch.Point:
		return s.At3(held)
	case sketch.Line:
		a, b := s.Ends3(held)
		along := geom.Join(press.view.Project(a), press.view.Project(b)).Param(press.at)
		return r3.Add(a, r3.Scale(geom.Clamp(along, 0, 1), r3.Sub(b, a)))
	case sketch.Plane:
		return press.view.Unproject(press.at, s.Middle(held))
	}
	return geom.Lift(s.Curve(held).Nearest(press.world()))
}

func (t *selectTool) explainStuck(holders []sketch.Key) {
	var holding []sketch.Constraint
	for _, k := range holders {
		holding = append(holding, t.Sketch().Constraint(k))
	}
	t.holders.Constraints = holders
	if t.remark("This cannot move."); len(holding) > 0 {
		t.remark("This cannot move. It is held by %s.", describeAll(t.Sketch(), holding))
	}
}

// goal is where the cursor wants what is held.
func (t *selectTool) goal() r3.Vec {
	to := t.pointer.view.Unproject(t.pointer.at, t.grip.At)
	if t.settings[SnapToGrid] && t.pointer.mods&Ctrl == 0 {
		return snap.OnGrid(t.pointer.view, to)
	}
	return to
}

func (t *selectTool) pull() {
	type frame struct {
		pose *sketch.Sketch
		more bool
	}
	drag, to := t.drag, t.goal()
	background(t.Editor, func(ctx context.Context) (f frame, err error) {
		f.pose, f.more, err = drag.Toward(ctx, to)
		return f, err
	}, func(f frame, err error) {
		if t.behind = f.more; err != nil {
			// The last good pose stays, and the release keeps it.
			t.complain(err)
			t.gesture = spent
		} else {
			t.showPose(f.pose)
		}
	})
	t.job.dragging = true
}

func (t *selectTool) showPose(pose *sketch.Sketch) {
	if t.pose, t.notice = pose, (Notice{}); t.drag.CutShort() {
		t.remark("The drag stopped short, because each step here is tiny. Drag on to go farther.")
	}
}

// track lets a pose that lags catch up with a cursor that rests.
func (t *selectTool) track() {
	if t.behind {
		t.pull()
	}
}

// catchUp takes the pose all the way to where the button went up, and then releases it.
func (t *selectTool) catchUp() {
	drag, to := t.drag, t.goal()
	background(t.Editor, func(ctx context.Context) (*sketch.Sketch, error) { return drag.To(ctx, to) }, func(pose *sketch.Sketch, err error) {
		if t.complain(err); err == nil {
			t.showPose(pose)
		}
		t.behind = false
		t.release()
	})
}

func (t *selectTool) release() {
	if t.behind {
		t.catchUp()
		return
	}
	defer t.reset()
	switch {
	case t.gesture == pressed:
		t.click()
	case t.gesture == boxing:
		t.box()
	case t.gesture == sliding && t.pose != nil:
		t.commit("Move label", t.pose)
	case t.pose != nil && len(sketch.Diff(t.Sketch(), t.pose).Moved) > 0:
		t.commit("Drag", t.pose)
	}
}

// click adds to the selection or takes from it. Entities and constraints mix only with Shift or Ctrl.
func (t *selectTool) click() {
	s, set := t.Sketch(), t.selected
	mixing := t.from.mods&(Shift|Ctrl) != 0
	switch held := t.held; {
	case t.from.double && editable(s.Constraint(held.key)):
		set = scene.Set{}
		t.editValue(held.key)
	case t.from.double && edit.IsCurve(s, held.ref):
		set.Entities = slices.Concat(set.Entities, edit.Chain(s, held.ref))
	case held.ref != 0:
		if set.Entities = toggled(set.Entities, held.ref); !mixing {
			set.Constraints = nil
		}
	case held.key != 0:
		if set.Constraints = toggled(set.Constraints, held.key); !mixing {
			set.Entities = nil
		}
	case !mixing:
		set = scene.Set{}
	}
	t.setSelection(set)
}

// selectionBox keeps its first corner on the sketch while the view moves.
func (t *selectTool) selectionBox() *scene.SelectionBox {
	from := t.pointer.view.Project(t.from.view.Unproject(t.from.at, t.from.view.Center))
	return &scene.SelectionBox{From: from, To: t.pointer.at, Crossing: t.pointer.at.X < from.X}
}

// box selects the entities in the box, or if there are none the labels and symbols.
func (t *selectTool) box() {
	b := t.selectionBox()
	set := scene.Set{Entities: t.picker().Box(b.From, b.To, b.Crossing)}
	if len(set.Entities) == 0 && t.drawn != nil {
		set.Constraints = t.drawn.PickBox(r2.NewBox(b.From.X, b.From.Y, b.To.X, b.To.Y))
	}
	if t.from.mods&(Shift|Ctrl) != 0 {
		set = scene.Set{Entities: slices.Concat(t.selected.Entities, set.Entities), Constraints: slices.Concat(t.selected.Constraints, set.Constraints)}
	}
	t.setSelection(set)
}

// Dragged is the pose of a drag under way, or nil.
func (e *Editor) Dragged() *sketch.Sketch {
	if t, selecting := e.tool.(*selectTool); selecting && t.gesture == pulling {
		return t.pose
	}
	return nil
}

func (t *selectTool) show(in *scene.Input) {
	if t.pose != nil {
		in.Sketch, in.Moving, in.Hovered = t.pose, true, t.held.set()
	}
	if t.gesture == boxing {
		in.Overlay.Box = t.selectionBox()
	}
}
