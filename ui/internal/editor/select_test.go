package editor

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/sketch"
)

func (u *user) selects(ids ...sketch.ID) {
	u.t.Helper()
	var got []sketch.ID
	for _, r := range u.Selected().Entities {
		got = append(got, u.Sketch().Entity(r).ID)
	}
	if slices.Sort(got); !slices.Equal(got, ids) {
		u.t.Fatalf("selected %v, want %v", got, ids)
	}
}

func TestSelecting(t *testing.T) {
	u := blank(t)
	u.draw("r", 10, 10, 70, 50)
	u.draw("c", 40, 30, 45, 30)
	u.click(30, 10, 45, 30)
	u.selects("c1", "l1")
	u.click(30, 10)
	u.selects("c1")
	u.click(90, 90)
	u.selects()
	u.drag(30, 60, 80, 20)
	u.selects("c1", "p3")
	u.drag(80, 20, 30, 60)
	u.selects("c1", "l2", "l3")
	u.keys(esc)
	u.hover(70, 50)
	u.keys("\t\t")
	u.click(70, 50)
	u.selects("l2")

	u.keys(esc)
	u.Press(u.screen(45, 30), Right, 0)
	u.Release(u.screen(45.2, 30), Right, 0)
	if u.selects("c1"); u.told&MenuRequest == 0 {
		t.Error("a right click asked for no menu")
	}
}

func TestPanAndZoom(t *testing.T) {
	u := blank(t)
	at := u.screen(30, 20)
	u.Wheel(at, 3)
	u.near("the shift under the cursor", r2.Norm(r2.Sub(u.screen(30, 20), at)), 0)
	to := r2.Add(at, r2.Vec{X: 100, Y: 40})
	u.Press(at, Right, 0)
	u.Move(to, 0)
	u.Release(to, Right, 0)
	u.near("the lag of a pan", r2.Norm(r2.Sub(u.screen(30, 20), to)), 0)
	if u.View().Zoom <= 4 || u.told&MenuRequest != 0 {
		t.Errorf("zoom %g, changes %b", u.View().Zoom, u.told)
	}
	u.told = 0
	if u.hover(60, 60); u.told != Position {
		t.Errorf("a move over nothing changed %b", u.told)
	}
}

func TestDragging(t *testing.T) {
	u := blank(t)
	u.draw("r", 10, 10, 70, 50)
	u.draw("c", -40, 30, -30, 30)
	u.drag(70, 50, 80, 60)
	u.pointsAt(80, 60, 10, 60, 80, 10, 10, 10)
	u.drag(30, 60, 30, 40)
	u.pointsAt(80, 40, 10, 40)
	u.drag(-30, 30, -20, 30)
	u.near("the circle", u.length("c1"), 40*math.Pi)
	u.drag(-40, 30, -50, -30)
	u.pointsAt(-50, -30)
	u.run(SelectAll)
	u.drag(30, 10, 40, 30)
	u.pointsAt(20, 30, 90, 60, -40, -10)
	u.run(Undo)
	u.pointsAt(10, 10, 80, 40, -50, -30)

	before := u.Sketch()
	u.pullTo(u.screen(10, 10), u.screen(-5, -20))
	if in := u.Scene(); in.Sketch == before || !in.Moving {
		t.Error("the drag shows no pose")
	}
	u.keys(esc)
	u.Release(u.screen(-5, -20), Left, 0)
	if u.Sketch() != before || u.Scene().Sketch != before {
		t.Error("Esc did not cancel the drag")
	}
}

func TestDeterminedPartShowsWhatHoldsIt(t *testing.T) {
	u := blank(t)
	u.box("80", "50")
	before := u.Sketch()
	u.drag(80, 50, 100, 70)
	if u.Sketch() != before || !slices.Contains(u.Scene().Lit.Constraints, before.Key("d2")) || u.Notice().Text == "" {
		t.Errorf("lit %v: %s", u.Scene().Lit, u.listing())
	}
}

func TestDraggingALabelMovesNothingElse(t *testing.T) {
	u := blank(t)
	u.box("80", "50")
	before, width := u.Sketch(), u.Sketch().Key("d2")
	label, _ := u.paint().Label(width)
	u.dragTo(label.Center(), u.screen(30, -40))
	moved, _ := u.paint().Label(width)
	if changes := sketch.Diff(before, u.Sketch()); len(changes.Moved) > 0 || r2.Norm(r2.Sub(moved.Center(), u.screen(30, -40))) > 1 {
		t.Errorf("changes %+v, label at %v", changes, moved.Center())
	}
}

func TestSpaceFrame(t *testing.T) {
	u := sit(t, sketch.NewSpace(sketch.Metre))
	a, b, c, d := r2.Vec{X: 300, Y: 600}, r2.Vec{X: 800, Y: 650}, r2.Vec{X: 500, Y: 200}, r2.Vec{X: 900, Y: 250}
	joint := func(id sketch.ID) r2.Vec { return u.View().Project(u.Sketch().At3(u.Sketch().Ref(id))) }
	u.keys("l")
	for _, at := range []r2.Vec{a, b, c, a} {
		u.clickAt(at)
	}
	u.keys(esc)
	yaw := u.View().Yaw
	if u.dragTo(r2.Vec{X: 50, Y: 50}, r2.Vec{X: 120, Y: 60}); u.View().Yaw == yaw || u.Enabled("circle") || u.Enabled("horizontal") {
		t.Error("no orbit, or plane tools in space")
	}
	u.keys("l")
	for _, at := range []r2.Vec{joint("p2"), d, joint("p3")} {
		u.clickAt(at)
	}
	u.holds(4, 5, 0, 0)
	u.keys("d")
	u.clickAt(r2.Scale(0.5, r2.Add(joint("p1"), joint("p2"))))
	u.keys("3\n" + esc)
	u.near("the bar", u.length("l1"), 3)
	u.run(SelectAll)
	u.keys("e")
	u.sound(7)

	before := u.Sketch().At3(u.Sketch().Ref("p4"))
	u.dragTo(joint("p4"), r2.Add(joint("p4"), r2.Vec{X: -60, Y: 40}))
	if u.near("a dragged bar", u.length("l4"), 3); r3.Norm(r3.Sub(u.Sketch().At3(u.Sketch().Ref("p4")), before)) < 0.1 {
		t.Error("the joint did not move")
	}
	u.clickAt(joint("p4"))
	u.run(Delete)
	u.holds(3, 3, 0, 0)
}
