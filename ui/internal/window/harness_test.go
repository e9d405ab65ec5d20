package window

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"strut/sketch"
	"strut/sketch/files"
	"strut/ui/internal/board"
	"strut/ui/internal/scene"
	"strut/ui/internal/task/tasktest"
)

// user works a window that has no screen, by the names of its buttons.
type user struct {
	*window
	t      testing.TB
	loop   *tasktest.Loop
	folder string
}

// newUser opens a window on a copy of a file, by its path from the top of the project; on none if that is empty.
func newUser(t testing.TB, file string) *user {
	t.Setenv("XDG_STATE_HOME", t.TempDir())
	app, loop := test.NewTempApp(t), tasktest.NewLoop(t)
	u := &user{newWindow(app, app.NewWindow("Strut"), loop.Post), t, loop, t.TempDir()}
	t.Setenv("HOME", u.folder)
	t.Cleanup(u.shutDown)
	if file != "" {
		data, err := os.ReadFile(filepath.Join("../../..", file))
		if err != nil {
			t.Fatal(err)
		}
		file = u.writeFile(filepath.Base(file), string(data))
	}
	u.begin(file)
	u.settle()
	return u
}

func (u *user) writeFile(name, content string) string {
	path := filepath.Join(u.folder, name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		u.t.Fatal(err)
	}
	return path
}

func (u *user) readFile(name string) *sketch.Sketch {
	u.t.Helper()
	opened, err := files.Open(filepath.Join(u.folder, name))
	if err != nil {
		u.t.Fatal(err)
	}
	return opened.Sketch
}

func (u *user) settle() {
	u.t.Helper()
	u.loop.Until("the window to settle", func() bool { return !u.screenState().Busy })
}

// target waits for the first target with the text in its name.
func (u *user) target(text string) (found board.Target) {
	u.t.Helper()
	u.settle()
	defer func() {
		if found.Name == "" {
			u.t.Log("the targets are", slices.Sorted(maps.Keys(u.screenState().Targets)))
		}
	}()
	u.loop.Until("the target "+text, func() bool {
		for _, b := range u.reachableBoards() {
			targets := b.Targets()
			i := slices.IndexFunc(targets, func(t board.Target) bool { return t.Name == text })
			if i < 0 {
				i = slices.IndexFunc(targets, func(t board.Target) bool { return strings.Contains(t.Name, text) })
			}
			if i >= 0 {
				found = targets[i]
				return true
			}
		}
		return false
	})
	return found
}

func (u *user) tap(text string) {
	u.t.Helper()
	target := u.target(text)
	if target.Tap == nil {
		u.t.Fatalf("%s is disabled", target.Name)
	}
	target.Tap()
	u.settle()
}

// menu chooses an item by its labels.
func (u *user) menu(title string, labels ...string) {
	u.t.Helper()
	menus := u.frame.MainMenu().Items
	menu := menus[slices.IndexFunc(menus, func(m *fyne.Menu) bool { return m.Label == title })]
	for _, label := range labels {
		i := slices.IndexFunc(menu.Items, func(item *fyne.MenuItem) bool { return strings.HasPrefix(item.Label, label) })
		if i < 0 || menu.Items[i].Disabled {
			u.t.Fatalf("the %s menu does not offer %s", title, label)
		}
		item := menu.Items[i]
		if menu = item.ChildMenu; menu == nil {
			item.Action()
		}
	}
	u.settle()
}

// enter types a line in whatever has the keyboard.
func (u *user) enter(line string) {
	u.t.Helper()
	focused := u.frame.Canvas().Focused()
	for _, r := range line {
		focused.TypedRune(r)
	}
	focused.TypedKey(&fyne.KeyEvent{Name: fyne.KeyReturn})
	u.settle()
}

func (u *user) selectIDs(ids ...sketch.ID) {
	var set scene.Set
	for _, id := range ids {
		if s := u.editor.Sketch(); s.Key(id) != 0 {
			set.Constraints = append(set.Constraints, s.Key(id))
		} else if s.Ref(id) != 0 {
			set.Entities = append(set.Entities, s.Ref(id))
		}
	}
	u.editor.Select(set)
	u.settle()
}

// edit adds a point, as any edit.
func (u *user) edit() {
	if err := u.editor.Apply("Point", func(d *sketch.Draft) { d.Add(sketch.Entity{Shape: sketch.Point}) }); err != nil {
		u.t.Fatal(err)
	}
	u.settle()
}

// shown is what the canvas would draw.
func (u *user) shown() scene.Input {
	in := u.editor.Scene()
	u.motion.Decorate(&in)
	u.panel.Decorate(&in)
	return in
}

func (u *user) wantVerdict(want string) {
	u.t.Helper()
	if got := u.panel.Verdict().Headline; got != want {
		u.t.Fatalf("the verdict is %q, want %q", got, want)
	}
}

func (u *user) wantDialog(want string) {
	u.t.Helper()
	if got, _ := u.dialogs.Top(); want == "" && got != "" || !strings.Contains(got, want) {
		u.t.Fatalf("the dialog is %q, want %q", got, want)
	}
}
