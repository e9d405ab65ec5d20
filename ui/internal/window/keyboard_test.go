package window

import (
	"strings"
	"testing"

	"fyne.io/fyne/v2"
)

func (u *user) key(name fyne.KeyName) {
	u.frame.Canvas().Focused().TypedKey(&fyne.KeyEvent{Name: name})
	u.settle()
}

func TestEveryButtonOfThePanelIsReachedByTab(t *testing.T) {
	u := newUser(t, "assets/examples/repair.strut")
	u.target("a reference")
	reached := map[string]bool{}
	for u.key(fyne.KeyF6); !reached[u.screenState().Focus]; u.key(fyne.KeyTab) {
		reached[u.screenState().Focus] = true
	}
	for _, b := range u.keyBoards() {
		for _, target := range b.Targets() {
			if target.Tap != nil && !reached[target.Name] {
				t.Errorf("%s is not reached", target.Name)
			}
		}
	}
	for !strings.HasSuffix(u.screenState().Focus, "Copy") {
		u.key(fyne.KeyDown)
	}
	u.key(fyne.KeySpace)
	if text := u.app.Clipboard().Content(); !strings.Contains(text, "does not fit: the others make it 70 mm\n40 + 30 = 70\n") {
		t.Errorf("the clipboard has %q", text)
	}
}

func TestADialogIsWorkedByKeys(t *testing.T) {
	u := newUser(t, fourBar)
	u.menu("File", "Export")
	for range 20 {
		if u.key(fyne.KeyTab); u.screenState().Focus == "As it is" {
			break
		}
	}
	if u.key(fyne.KeyReturn); u.document.exported.use != asItIs || !u.dialogs.Open() {
		t.Errorf("the export is %s", u.document.exported.use)
	}
}

func TestACommandIsFoundByName(t *testing.T) {
	u := newUser(t, fourBar)
	u.menu("Help", "Find a command")
	u.enter("rect cent")
	if status := u.statusText(); !strings.HasPrefix(status, "Centre rectangle") {
		t.Errorf("the status is %q", status)
	}
}
