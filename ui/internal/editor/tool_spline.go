package editor

import (
	"errors"
	"slices"

	"strut/sketch"
	"strut/sketch/geom"
	"strut/ui/internal/editor/edit"
	"strut/ui/internal/scene"
)

// splinePointTool adds a point to the spline that is clicked.
type splinePointTool struct {
	plainTool
	marks []scene.Mark
}

func (t *splinePointTool) status() string {
	return "Add spline point: click a spline where it should have one more, Esc to finish"
}

func (t *splinePointTool) takes(i item) bool    { return t.Sketch().Shape(i.ref) == sketch.Spline }
func (t *splinePointTool) show(in *scene.Input) { in.Overlay.Marks = t.marks }

func (t *splinePointTool) track() {
	if t.marks = nil; t.hovered().ref != 0 {
		t.marks = []scene.Mark{{At: geom.Lift(t.Sketch().Curve(t.hovered().ref).Nearest(t.pointer.world())), Snap: scene.SnapCurve}}
	}
}

func (t *splinePointTool) press() {
	if spline := t.hovered().ref; spline != 0 && !t.pointer.double {
		p := edit.Start(t.Sketch())
		t.apply("Add spline point", p, p.AddSplinePoint(spline, t.pointer.world()))
	}
}

// selectedOpenSplines lists those that end at points.
func (e *Editor) selectedOpenSplines() []sketch.Ref {
	s := e.Sketch()
	return slices.DeleteFunc(e.subject(), func(r sketch.Ref) bool { return s.Shape(r) != sketch.Spline || s.Entity(r).Start == 0 })
}

func (e *Editor) addHandles() {
	p := edit.Start(e.Sketch())
	for _, spline := range e.selectedOpenSplines() {
		p.AddHandles(spline)
	}
	if p.RefLimit() == p.Base.RefLimit() {
		e.complain(errors.New("its end tangents are drawn already"))
		return
	}
	e.complain(e.land("End tangents", p, func() { e.takeSelection() }))
}

// pendingSpline returns the tool in hand if it holds the clicks of a spline that has yet to be ended.
func (e *Editor) pendingSpline() *figureTool {
	if t, drawing := e.tool.(*figureTool); drawing && t.engaged() && t.step().Repeats {
		return t
	}
	return nil
}

// endSpline lands what has been clicked of a spline, whatever ends it: like a chain of lines, it is never thrown away.
func (e *Editor) endSpline() {
	t := e.pendingSpline()
	if t == nil {
		return
	}
	clicks := t.clicks
	if t.reset(); len(clicks) > 1 {
		p, err := t.drawingOf(clicks, false)()
		e.complain(err)
		if err == nil {
			e.complain(e.land(t.figure.Name, p.Plan, func() {}))
		}
	}
}
