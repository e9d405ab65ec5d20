package window

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/storage"

	"strut/sketch"
)

const fourBar = "assets/examples/four-bar.strut"

func (u *user) wantPoints(s *sketch.Sketch, want int) {
	u.t.Helper()
	if got := s.Count(sketch.Point); got != want {
		u.t.Fatalf("%d points, want %d", got, want)
	}
}

func (u *user) drop(path string) {
	u.dropped(fyne.Position{}, []fyne.URI{storage.NewFileURI(path)})
	u.settle()
}

func TestABadFileLeavesTheSketchAlone(t *testing.T) {
	u := newUser(t, fourBar)
	u.edit()
	before := u.editor.Sketch()
	u.drop(u.writeFile("bad.strut", `{"strut": 1, "lines": [{"id": "l", "start": "A", "end": "B"}]}`))
	u.wantDialog("Could not open bad.strut")
	if u.tap("OK"); u.editor.Sketch() != before || u.frame.Title() != "*four-bar.strut - Strut" {
		t.Errorf("the document changed: %q", u.frame.Title())
	}
}

func TestUnsavedWorkIsAskedAbout(t *testing.T) {
	u := newUser(t, fourBar)
	u.edit()
	u.menu("File", "New sketch")
	u.tap("Cancel")
	u.wantPoints(u.editor.Sketch(), 6)

	u.menu("File", "New space frame")
	u.tap("Save")
	u.wantPoints(u.readFile("four-bar.strut"), 6)
	if s := u.editor.Sketch(); s.Space() != 3 || u.frame.Title() != "Untitled - Strut" {
		t.Errorf("after saving: space %d, title %q", s.Space(), u.frame.Title())
	}

	u.edit()
	u.menu("File", "Open recent", "~/four-bar")
	u.tap("Don't save")
	u.wantPoints(u.editor.Sketch(), 6)
}

func TestReopeningTheFileAfterSavingItKeepsTheWork(t *testing.T) {
	u := newUser(t, fourBar)
	u.edit()
	u.drop(u.document.path)
	u.tap("Save")
	u.wantPoints(u.editor.Sketch(), 6)
}

func TestSavingWarnsOfAChangeOnDisk(t *testing.T) {
	u := newUser(t, fourBar)
	u.edit()
	u.writeFile("four-bar.strut", `{"strut": 1}`)
	u.menu("File", "Save")
	u.wantDialog("changed on disk")
	u.wantPoints(u.readFile("four-bar.strut"), 0)
	u.tap("Overwrite")
	u.wantPoints(u.readFile("four-bar.strut"), 6)
	u.menu("File", "Save")
	u.wantDialog("")
}

func TestAFailedSaveKeepsTheDocumentOpen(t *testing.T) {
	u := newUser(t, fourBar)
	u.edit()
	u.menu("File", "Save as")
	u.enter(filepath.Join(u.folder, "no such folder", "part"))
	u.wantDialog("Could not save part.strut")
	if u.tap("Cancel"); u.frame.Title() != "*four-bar.strut - Strut" {
		t.Errorf("the title is %q", u.frame.Title())
	}
}

func TestTheChooserAsksBeforeReplacingAndNeverEmptiesAFile(t *testing.T) {
	u := newUser(t, fourBar)
	chosen := ""
	u.dialogs.ChooseSave("Save", u.document.path, func(path string) { chosen = path })
	u.enter("")
	u.wantDialog("Replace four-bar.strut?")
	if u.tap("Replace"); chosen != u.document.path {
		t.Errorf("it chose %q", chosen)
	}
	u.wantPoints(u.readFile("four-bar.strut"), 5)
}

func TestOpenListsFoldersFirstAndTakesAPastedPath(t *testing.T) {
	u := newUser(t, fourBar)
	if err := os.Mkdir(filepath.Join(u.folder, "zinc parts"), 0o700); err != nil {
		t.Fatal(err)
	}
	path := u.writeFile("zinc parts/dot.strut", `{"strut": 1, "points": [{"id": "P", "x": 1, "y": 2}]}`)
	u.menu("File", "Open…")
	if u.target("file zinc parts").Area.Y > u.target("file four-bar.strut").Area.Y {
		t.Error("a file comes before a folder")
	}
	u.tap("file zinc parts")
	u.target("file dot.strut")
	u.enter("file://" + strings.ReplaceAll(path, " ", "%20"))
	u.wantPoints(u.editor.Sketch(), 1)
}

func TestTheDesktopsChooserIsUsedAndStrutsOwnIfThatFails(t *testing.T) {
	u := newUser(t, fourBar)
	path := u.writeFile("dot.strut", `{"strut": 1, "points": [{"id": "P", "x": 1, "y": 2}]}`)
	t.Setenv("XDG_CURRENT_DESKTOP", "GNOME")
	t.Setenv("PATH", u.folder)
	for script, done := range map[string]func(){
		"echo '" + path + "'": func() { u.loop.Until("the file", func() bool { return u.document.path == path }) },
		"exit 5":              func() { u.target("file dot.strut"); u.tap("Cancel") },
	} {
		if err := os.Chmod(u.writeFile("zenity", "#!/bin/sh\n"+script), 0o700); err != nil {
			t.Fatal(err)
		}
		u.menu("File", "Open…")
		done()
	}
}

func TestAnExportComesBackAsAnImportThatIsNeverOverwritten(t *testing.T) {
	u := newUser(t, "assets/examples/repair.strut")
	u.menu("File", "Export")
	u.tap("As it is")
	u.tap("Dimensions")
	u.tap("Export…")
	u.enter("plate")
	path := filepath.Join(u.folder, "plate.dxf")
	exported, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}

	u.drop(path)
	u.tap("Add relations")
	if r := u.editor.Report(); r.Figure.ConstraintCount() < 6 || r.Excess != 0 {
		t.Errorf("%d relations with excess %d", r.Figure.ConstraintCount(), r.Excess)
	}
	u.export(path, firstExportChoice)
	u.wantDialog("Could not export")
	u.tap("OK")
	u.menu("File", "Save")
	u.enter("")
	if u.readFile("plate.strut").Count(sketch.Line) != 7 {
		t.Error("the import was not saved beside its source")
	}
	if now, _ := os.ReadFile(path); !slices.Equal(now, exported) {
		t.Error("the imported file changed")
	}
}

func TestUnitsAndThemeAreRemembered(t *testing.T) {
	u := newUser(t, fourBar)
	u.menu("Edit", "Units", "cm")
	if got := u.value("d3"); got != 8 {
		t.Errorf("80 mm became %v cm", got)
	}
	u.menu("File", "New sketch")
	if u.tap("Don't save"); u.editor.Sketch().Unit() != sketch.Centimetre {
		t.Errorf("a new sketch is in %v", u.editor.Sketch().Unit())
	}
	for choice, want := range map[appearance]bool{dark: true, light: false} {
		if u.menu("View", "Theme", string(choice)); u.palette.Dark != want || u.settings.appearance() != choice {
			t.Errorf("%s was not taken up", choice)
		}
	}
}
