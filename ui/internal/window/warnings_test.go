package window

import (
	"testing"

	"fyne.io/fyne/v2"
	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/ui/internal/scene"
	"strut/ui/internal/scene/compose"
	"strut/ui/internal/scene/display"
)

// marks counts the exclamation marks in a scene.
func marks(in scene.Input) (count int) {
	in.Show = scene.Everything()
	for _, it := range new(compose.Builder).Build(in).Items {
		if it.Form == display.FormText && it.Text.Text == "!" {
			count++
		}
	}
	return count
}

func TestAnOutlineThatCrossesItselfIsMarked(t *testing.T) {
	u := newUser(t, "testdata/faults/notched-plate.strut")
	u.editor.EditValue(u.editor.Sketch().Key("depth"))
	u.settle()
	u.enter("40")
	u.wantVerdict("Fully constrained · 1 warning")
	u.target("warning 0").Point()
	in := u.shown()
	if marks(in) != 2 || len(in.Lit.Entities) != 3 {
		t.Errorf("%d marks, and %v lit", marks(in), in.Lit)
	}
	pose := in.Sketch.Edit()
	pose.Move(pose.Ref("E"), r2.Vec{X: 40, Y: 5})
	if in.Sketch = &pose.Sketch; marks(in) != 0 {
		t.Error("another pose has the marks")
	}
	if err := u.editor.Apply("Height", func(d *sketch.Draft) { d.SetValue("height", sketch.Number(50)) }); err != nil {
		t.Fatal(err)
	}
	u.settle()
	if u.wantVerdict("Fully constrained"); marks(u.shown()) != 0 {
		t.Error("the marks outlast the crossing")
	}
}

func TestANegativeValueInTheVariablesTabIsTheOtherSide(t *testing.T) {
	u := newUser(t, "testdata/faults/notched-plate.strut")
	u.tap("Variables tab")
	u.tap("formula notch")
	u.frame.Canvas().Focused().(fyne.Shortcutable).TypedShortcut(&fyne.ShortcutSelectAll{})
	u.enter("notch = -5")
	s := u.editor.Sketch()
	if f := s.At(s.Ref("F")); u.value("notch") != 5 || r2.Norm(r2.Sub(f, r2.Vec{X: 45, Y: 20})) > 1e-6 {
		t.Errorf("the notch is %g wide, with F at %v", u.value("notch"), f)
	}
}
