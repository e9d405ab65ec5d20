package window

import (
	"math/rand/v2"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"strut/assets"
	"strut/sketch"
	"strut/sketch/files"
	"strut/ui/internal/board"
	"strut/ui/internal/editor"
)

// TestARandomWalkOverTheWindowUndoesToItsStart clicks faster than the engine answers,
// so that buttons are often pressed for a sketch that has gone.
func TestARandomWalkOverTheWindowUndoesToItsStart(t *testing.T) {
	u := newUser(t, "")
	for seed, e := range assets.Examples() {
		u.editor.History().MarkSaved()
		u.menu("Examples", e.Title)
		start := files.Encode(u.editor.Sketch())
		random := rand.New(rand.NewPCG(uint64(seed), 0))
		for range 150 {
			u.stumble(random)
		}
		u.motion.Stop()
		u.settle()
		for u.editor.Enabled(editor.Undo) {
			u.run(editor.Undo)
			u.settle()
		}
		if end := files.Encode(u.editor.Sketch()); string(end) != string(start) {
			t.Errorf("%s did not undo to its start", e.Name)
		}
	}
}

// stumble does one thing at random.
func (u *user) stumble(random *rand.Rand) {
	switch s := u.editor.Sketch(); random.IntN(12) {
	case 0:
		u.canvas.TypedRune(' ')
	case 1:
		u.canvas.TypedKey(&fyne.KeyEvent{Name: []fyne.KeyName{fyne.KeyEscape, fyne.KeyDelete, fyne.KeyRight}[random.IntN(3)]})
	case 2:
		u.selectIDs(s.Entity(sketch.Ref(random.IntN(s.RefLimit()))).ID)
	case 3:
		u.run(editor.Undo)
	case 4:
		u.clickAnything(random, u.panel.Head)
	case 5:
		if u.bar.Visible() {
			u.clickAnything(random, u.bar)
		}
	default:
		u.clickAnything(random, u.panel.Body)
	}
	if u.dialogs.Open() {
		u.dialogs.Key(fyne.KeyEnter, false)
	}
	if random.IntN(3) == 0 {
		u.settle()
	}
	u.loop.Drain()
	u.canvas.draw(int(u.canvas.Size().Width), 0)
}

func (u *user) clickAnything(random *rand.Rand, b *board.Board) {
	targets := b.Targets()
	if len(targets) == 0 {
		return
	}
	target := targets[random.IntN(len(targets))]
	if strings.HasPrefix(target.Name, "Export") {
		return
	}
	e := &desktop.MouseEvent{Button: desktop.MouseButtonPrimary}
	e.Position = fyne.NewPos(target.Area.X+random.Float32()*target.Area.W, target.Area.Y+target.Area.H/2)
	b.MouseMoved(e)
	b.MouseDown(e)
	b.Tapped(&e.PointEvent)
	b.MouseOut()
}
