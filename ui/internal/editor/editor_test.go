package editor

import (
	"context"
	"errors"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/assets"
	"strut/engine"
	"strut/sketch"
	"strut/ui/internal/scene"
)

func TestCommandsAreComplete(t *testing.T) {
	keys, ids := map[Shortcut]ID{}, map[ID]bool{}
	for _, c := range Commands() {
		if other := keys[c.Shortcut]; other != "" && c.Shortcut.Key != "" || ids[c.ID] {
			t.Errorf("%s clashes with %s", c.ID, other)
		}
		keys[c.Shortcut], ids[c.ID] = c.ID, true
		if c.Help == "" || (c.Icon != "" || c.Toolbar) && assets.Icon(c.Icon) == nil {
			t.Errorf("%s lacks help or its icon", c.ID)
		}
		u := blank(t)
		enabled := u.Enabled(c.ID)
		if u.run(c.ID); u.Status() == "" || u.Notice().Problem == enabled {
			t.Errorf("%s: enabled %v, status %q, notice %q", c.ID, enabled, u.Status(), u.Notice().Text)
		}
	}
}

func TestInputWaitsItsTurn(t *testing.T) {
	session := func(hasty bool) *user {
		u := blank(t)
		u.hasty = hasty
		u.draw("l", 0, 0, 60, 0, 60, 40)
		u.Wheel(r2.Vec{X: 100, Y: 100}, 2)
		u.draw("l", 60, 40, 0, 0)
		u.keys("d")
		u.click(20, 0, 30, -20)
		u.keys("60\n" + esc)
		u.drag(60, 40, 60, 80)
		u.hasty = false
		u.wait()
		return u
	}
	for _, hasty := range []bool{false, true} {
		u := session(hasty)
		u.holds(3, 3, 0, 0)
		u.pointsAt(60, 80)
		u.sound(1)
	}
}

func TestMovesAreCoalesced(t *testing.T) {
	u := blank(t)
	u.draw("p", 10, 10)
	u.hasty = true
	u.Press(u.screen(10, 10), Left, 0)
	for x := range 100 {
		u.hover(float64(20+x), 10)
	}
	if len(u.queue) != 1 || len(u.held) != 1 {
		t.Errorf("%d events and %d jobs wait", len(u.queue), len(u.held))
	}
}

func TestEscDoesNotWaitForADragStep(t *testing.T) {
	u := blank(t)
	u.draw("p", 10, 10)
	u.pullTo(u.screen(10, 10), u.screen(30, 30))
	u.hasty = true
	u.hover(50, 50)
	if u.keys(esc); u.job != nil || u.Scene().Sketch != u.Sketch() || u.Notice().Problem {
		t.Errorf("after Esc: %s, %+v", u.Status(), u.Notice())
	}
}

func TestStaleUpdatesAreIgnored(t *testing.T) {
	u := blank(t)
	u.draw("p", 10, 10)
	old := u.Report()
	u.hasty = true
	u.draw("p", 30, 40)
	if u.receive(engine.Update{Input: old.Input, Report: old}, nil); u.Report() != nil {
		t.Error("a report is shown against another sketch")
	}
	u.receive(engine.Update{Input: u.Sketch(), Err: errors.New("the engine broke")}, nil)
	if u.holds(2, 0, 0, 0); u.Fault() == nil || u.Notice() != (Notice{"The engine broke.", true}) {
		t.Errorf("fault %v, notice %+v", u.Fault(), u.Notice())
	}
	u.hasty = false
	u.drag(30, 40, 50, 50)
	u.pointsAt(50, 50)
}

func TestCancelKeepsWhatWasDrawn(t *testing.T) {
	u := blank(t)
	u.hasty = true
	u.draw("l", 10, 10, 60, 10)
	u.Cancel()
	if u.holds(2, 1, 0, 0); u.Busy() || u.Fault() == nil {
		t.Errorf("busy %v, fault %v", u.Busy(), u.Fault())
	}
	u.hasty, u.held = false, nil
	u.Recheck()
	u.wait()
	u.sound(4)
}

func TestPanelsCommitOneStep(t *testing.T) {
	u := blank(t)
	u.draw("r", 10, 10, 70, 50)
	loose := u.Sketch()
	u.Compute("Fully constrain", func(ctx context.Context, r *engine.Report) (*sketch.Sketch, error) { return r.Complete(ctx) })
	u.wait()
	u.sound(0)
	if name, _ := u.History().UndoName(); name != "Fully constrain" {
		t.Errorf("the step is called %q", name)
	}
	complete := u.Sketch()
	if u.Commit("Late", loose, loose); u.Sketch() != complete || !u.Notice().Problem {
		t.Error("a result for an older sketch was committed")
	}
	u.Select(scene.Set{Constraints: u.ofKind(sketch.Horizontal)})
	u.Commit("Back", complete, sketch.New(sketch.Metre))
	if u.holds(0, 0, 0, 0); len(u.Selected().Constraints) > 0 {
		t.Error("what is gone is still selected")
	}
}
