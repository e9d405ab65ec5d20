package window

import (
	"bytes"
	"image/gif"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"
	"gonum.org/v1/gonum/spatial/r3"

	"strut/assets"
	"strut/sketch"
	"strut/ui/internal/editor"
)

func (u *user) value(id sketch.ID) float64 {
	s := u.editor.Sketch()
	return s.Target(s.Constraint(s.Key(id)))
}

// awaitMove plays until a point is some way from its place in the document, and returns that pose.
func (u *user) awaitMove(id sketch.ID) *sketch.Sketch {
	u.t.Helper()
	s := u.editor.Sketch()
	u.loop.Until("the point to move", func() bool { return apart(u.shown().Sketch, s, id) > s.Size()/50 })
	return u.shown().Sketch
}

func apart(a, b *sketch.Sketch, id sketch.ID) float64 {
	return r3.Norm(r3.Sub(a.At3(a.Ref(id)), b.At3(b.Ref(id))))
}

func TestTheOriginShowsInTheFirstFrameAfterAToolIsPicked(t *testing.T) {
	u := newUser(t, "")
	frame := func() []byte {
		var encoded bytes.Buffer
		if err := png.Encode(&encoded, u.canvas.draw(int(u.canvas.Size().Width), 0)); err != nil {
			t.Fatal(err)
		}
		return encoded.Bytes()
	}
	welcome := frame()
	u.run(editor.LineTool)
	first := frame()
	u.settle()
	if bytes.Equal(first, welcome) || !bytes.Equal(first, frame()) {
		t.Error("the first frame lacks the axes")
	}
}

func TestANewcomerRepairsAConflictAndSeesAMotion(t *testing.T) {
	u := newUser(t, "")
	u.tap("Repair a conflict")
	u.wantVerdict("1 conflict · 1 motion")

	u.target("problem 0").Point()
	if lit := u.shown().Lit.Constraints; len(lit) < 3 {
		t.Errorf("pointing at the card lights %v", lit)
	}
	u.target("problem 0: Set").Point()
	if u.shown().Ghost == nil {
		t.Error("pointing at a repair shows no ghost")
	}
	u.tap("problem 0: Set")
	u.wantVerdict("1 motion left")
	if u.shown().Ghost != nil {
		t.Error("the ghost outlived the click")
	}
	u.menu("Edit", "Undo")
	u.wantVerdict("1 conflict · 1 motion")
	u.menu("Edit", "Redo")

	u.tap("Remove all redundant")
	if r := u.editor.Report(); r.Excess != 0 || r.DOF != 1 {
		t.Errorf("excess %d and DOF %d, want 0 and 1", r.Excess, r.DOF)
	}
	document, revision := u.editor.Sketch(), u.editor.History().Revision()
	u.canvas.TypedRune(' ')
	u.awaitMove("G")
	u.canvas.TypedRune(' ')
	if u.shown().Sketch != document || u.editor.History().Revision() != revision {
		t.Error("stopping did not restore the sketch")
	}
	u.tap("Fully constrain")
	u.wantVerdict("Fully constrained")
}

func TestAnyMemberOfAProblemCanBeRepaired(t *testing.T) {
	u := newUser(t, "testdata/cases/three-angles-conflict.strut")
	oldest := u.editor.Report().Problems[0].Constraints[0]
	u.tap("problem 0: member " + string(u.editor.Sketch().Constraint(oldest).ID))
	u.tap("problem 0: Remove")
	if u.editor.Sketch().Constraint(oldest).Kind != 0 || len(u.editor.Report().Problems) != 0 {
		t.Errorf("the chosen member stays, or problems do: %v", u.editor.Report().Problems)
	}
}

func TestSharingTheGapSparesWhatIsLocked(t *testing.T) {
	u := newUser(t, "assets/examples/repair.strut")
	u.tap("Trade-offs")
	u.tap("problem 0: lock d14")
	u.tap("problem 0: Share")
	u.wantVerdict("1 motion left")
	if ab, ef, cd := u.value("d14"), u.value("d10"), u.value("d11"); ab != 75 || ef <= 30 || cd <= 40 || math.Abs(ef+cd-75) > 1e-6 {
		t.Errorf("the lengths are %v = %v + %v", ab, ef, cd)
	}
}

func TestAFigureThatMovesIsNeverCalledFullyConstrained(t *testing.T) {
	u := newUser(t, "testdata/cases/three-cranks.strut")
	u.wantVerdict("It can still move")
	u.tap("motion 0: Play")
	u.loop.Until("a pose", func() bool { return len(sketch.Diff(u.shown().Sketch, u.editor.Sketch()).Moved) > 0 })
}

func TestEveryExampleOpensUnmodifiedAndPlaysIfItCan(t *testing.T) {
	u := newUser(t, "")
	for _, e := range assets.Examples() {
		u.menu("Examples", e.Title)
		if u.editor.Details() == nil || u.frame.Title() != e.Title+" - Strut" {
			t.Fatalf("%s: title %q, fault %v", e.Name, u.frame.Title(), u.editor.Fault())
		}
		if len(u.editor.Details().Motions) > 0 {
			u.menu("Motion", "Play")
			u.loop.Until("a pose of "+e.Name, func() bool { return u.motion.Pose() != nil || !u.motion.Active() })
			if !u.motion.Active() {
				t.Errorf("%s does not play: %s", e.Name, u.notice.Text)
			}
		}
	}
}

func TestOneBananaSwingsAboutTheSharedAxis(t *testing.T) {
	u := newUser(t, "testdata/cases/double-banana.txt")
	s := u.editor.Sketch()
	u.canvas.TypedRune(' ')
	moved := 0
	u.loop.Until("the swing", func() bool {
		moved = 0
		for _, e := range s.Entities() {
			if e.Shape == sketch.Point && apart(u.shown().Sketch, s, e.ID) > s.Size()/100 {
				moved++
			}
		}
		return moved >= 3
	})
	if moved != 3 {
		t.Errorf("%d joints move, want the three of one banana", moved)
	}
}

func TestKeepingAPoseAndLockingIt(t *testing.T) {
	u := newUser(t, "")
	u.tap("Watch a linkage")
	before := u.editor.Sketch()
	u.awaitMove("B")
	if traces := u.shown().Traces; len(traces) != 1 || len(traces[0]) == 0 {
		t.Errorf("the coupler point left %v", traces)
	}
	u.tap("Pause")
	pose := u.shown().Sketch
	u.tap("Keep this pose")
	if s := u.editor.Sketch(); apart(s, before, "B") == 0 || apart(s, pose, "B") > s.Size()/10 || u.motion.Active() {
		t.Error("the pose was not kept")
	}
	pose = u.editor.Sketch()
	u.tap("motion 0: Lock")
	u.wantVerdict("Fully constrained")
	if moved := apart(u.editor.Sketch(), pose, "P"); moved > 1e-4 {
		t.Errorf("locking moved P by %v", moved)
	}
}

func TestASliderMovesTheSketchInOneUndoStep(t *testing.T) {
	u := newUser(t, "assets/examples/four-bar.strut")
	before := u.editor.Sketch()
	slider := u.target("motion 0: Slider")
	for _, x := range []float32{0, 1000} {
		slider.Slide(fyne.NewPos(x, 0))
	}
	slider.Drop()
	u.loop.Until("the edit", u.editor.History().Modified)
	if u.settle(); apart(u.editor.Sketch(), before, "B") < 1 || u.motion.Pose() != nil {
		t.Error("the crank did not stay where it was slid")
	}
	if u.menu("Edit", "Undo"); u.editor.History().Modified() {
		t.Error("one undo did not take it back")
	}
}

func TestHoldingAPartMovesTheRest(t *testing.T) {
	u := newUser(t, "assets/examples/four-bar.strut")
	u.selectIDs("coupler")
	u.tap("Hold this part")
	u.canvas.TypedRune(' ')
	if moved := apart(u.awaitMove("A"), u.editor.Sketch(), "P"); moved > 1e-6 {
		t.Errorf("P, on the held coupler, moved by %v", moved)
	}
}

func TestSweepingADimensionAndExportingIt(t *testing.T) {
	u := newUser(t, "assets/examples/repair.strut")
	u.tap("problem 0: Remove")
	u.selectIDs("d9")
	u.menu("Motion", "Sweep")
	u.enter("-3")
	u.wantDialog("Sweep")
	u.frame.Canvas().Focused().(fyne.Shortcutable).TypedShortcut(&fyne.ShortcutSelectAll{})
	u.enter("3 cm")
	u.wantDialog("")
	u.awaitMove("F")

	u.tap("Export GIF")
	name := u.frame.Canvas().Focused()
	test.Type(name, "sweep")
	name.TypedKey(&fyne.KeyEvent{Name: fyne.KeyReturn})
	u.loop.Until("the export to start", func() bool { return u.tasks.Awaited() != nil || u.motion.GIFButton().Tap == nil })
	if u.motion.GIFButton().Tap != nil {
		t.Error("a second export is offered, which would drop the first")
	}
	if u.settle(); u.motion.GIFButton().Tap == nil {
		t.Error("no further export is offered")
	}
	file, err := os.Open(filepath.Join(u.folder, "sweep.gif"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	if animation, err := gif.DecodeAll(file); err != nil || len(animation.Image) < 10 {
		t.Errorf("not an animation: %v", err)
	}
}

func TestTheListsFollowTheSelection(t *testing.T) {
	u := newUser(t, "assets/examples/repair.strut")
	listed := func(prefix string) (n int) {
		for name := range u.screenState().Targets {
			if strings.HasPrefix(name, prefix) && !strings.Contains(name, ":") {
				n++
			}
		}
		return n
	}
	u.tap("problem 0: Remove")
	for id, want := range map[sketch.ID]int{"AB": 0, "arm": 1} {
		if u.selectIDs(id); listed("motion ") != want {
			t.Errorf("%d motions are listed for %s, want %d", listed("motion "), id, want)
		}
	}
	u.tap("Constraints tab")
	if u.selectIDs("BC"); listed("constraint ") != 3 {
		t.Errorf("%d constraints are listed on BC, want 3", listed("constraint "))
	}
	u.tap("constraint d8")
	u.run(editor.Delete)
	if u.settle(); u.editor.Sketch().Key("d8") != 0 || u.editor.Sketch().Ref("BC") == 0 {
		t.Error("Delete did not take the constraint chosen in the list, and it alone")
	}
}

func TestReplayingAPlanAndAdoptingAnotherSolution(t *testing.T) {
	u := newUser(t, "testdata/cases/two-triangles-fit.strut")
	before := u.editor.Sketch()
	u.tap("Construction tab")
	u.tap("Replay")
	first := len(u.shown().Overlay.Dimmed)
	for u.target("Next step").Tap != nil {
		u.tap("Next step")
	}
	if last := len(u.shown().Overlay.Dimmed); first == 0 || last != 0 {
		t.Errorf("%d entities wait at the first step and %d at the last", first, last)
	}
	u.tap("Other solutions")
	u.target("solution 2").Point()
	ghost := u.shown().Ghost
	u.tap("solution 2")
	if ghost == nil || len(sketch.Diff(before, u.editor.Sketch()).Moved) == 0 {
		t.Error("the other solution was not previewed and adopted")
	}
	if u.menu("Edit", "Undo"); u.editor.History().Modified() {
		t.Error("one undo did not take it back")
	}
}

func TestAPointMovesToItsOtherPositionAndStaysInView(t *testing.T) {
	u := newUser(t, fourBar)
	u.tap("motion 0: Lock")
	before := u.editor.Sketch()
	u.otherPosition(before.Ref("C"))
	u.settle()
	s, view := u.editor.Sketch(), u.editor.View()
	if apart(s, before, "C") < 10 || apart(s, before, "B") > 1e-6 {
		t.Errorf("C moved by %v and B by %v", apart(s, before, "C"), apart(s, before, "B"))
	}
	if at := view.ToScreen(s.At(s.Ref("C"))); at.Y > view.Size.Y {
		t.Errorf("C is at %v, below the canvas", at)
	}
}

func TestACancelledCheckCanBeStartedAgain(t *testing.T) {
	u := newUser(t, "")
	u.openExample(exampleNamed(conflictExample))
	u.editor.Cancel()
	u.wantVerdict("Not checked")
	u.tap("Check again")
	u.wantVerdict("1 conflict · 1 motion")
}

func TestPointingAtTheCanvasDoesNotRebuildTheMenus(t *testing.T) {
	u := newUser(t, fourBar)
	s, menu := u.editor.Sketch(), u.frame.MainMenu()
	u.editor.Move(u.editor.View().ToScreen(s.At(s.Ref("C"))), 0)
	if u.settle(); len(u.editor.Hovered().Entities) != 1 || u.frame.MainMenu() != menu {
		t.Errorf("hovering over %v replaced the menu bar, which closes an open menu", u.editor.Hovered())
	}
}
