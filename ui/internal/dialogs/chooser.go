package dialogs

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"strut/sketch/files"
	"strut/ui/internal/board"
)

// ChooseOpen asks for a file with one of the extensions, starting in a folder.
func (s *Stack) ChooseOpen(folder string, extensions []string, chosen func(path string)) {
	s.choose(&chooser{title: "Open a sketch or a drawing", folder: folder, extensions: extensions, chosen: chosen})
}

// ChooseSave asks where to write, suggesting a path. The answer has that path's extension, and
// the user has agreed to replace the file if it exists. The file itself is not touched.
func (s *Stack) ChooseSave(title, suggestion string, chosen func(path string)) {
	extension := files.Ext(suggestion)
	s.choose(&chooser{title: title, folder: filepath.Dir(suggestion), name: filepath.Base(suggestion), extensions: []string{extension}, saveAs: extension, chosen: chosen})
}

// chooser asks for a path: typed, pasted, or picked from a folder's list.
type chooser struct {
	Dialog
	list                List
	title, folder, name string
	extensions          []string
	saveAs              string // the extension of a file to write; empty to open one
	chosen              func(path string)
	field               *board.Field
	entries             []entry
}

type entry struct {
	name   string
	folder bool
}

// errStay keeps the chooser open, with nothing to say.
var errStay = errors.New("")

func (s *Stack) choose(c *chooser) {
	if !s.chooseBySystem(c) {
		s.chooseHere(c)
	}
}

func (s *Stack) chooseHere(c *chooser) {
	c.field = board.NewField("A name, or a whole path")
	c.field.Load(c.name, true)
	c.field.OnArrow = func(step int) {
		if c.list.Move(step, len(c.entries)); c.list.Chosen >= 0 {
			c.field.Load(c.entries[c.list.Chosen].name, true)
		}
		c.Update()
	}
	verb := map[bool]string{false: "Open", true: "Save"}[c.saveAs != ""]
	c.Dialog = Dialog{Title: c.title, Width: 640, Fields: []*board.Field{c.field}, Body: c.body, Check: c.check, List: &c.list,
		Choices: []Choice{{Label: verb, Do: func() { s.confirm(c, c.path()) }}, Cancel}}
	_ = c.enter(c.folder) // an empty list says enough
	s.Show(&c.Dialog)
}

// typed is the field as a path: one that is pasted may be in quotes, or a URL.
func (c *chooser) typed() string {
	text := strings.Trim(strings.TrimSpace(c.field.Text), `"'`)
	if address, err := url.Parse(text); err == nil && address.Scheme == "file" {
		return address.Path
	}
	return text
}

func (c *chooser) path() string { return typedPath(c.folder, c.typed(), c.saveAs) }

// enter lists a folder: its folders first, and then the files that can be chosen.
func (c *chooser) enter(folder string) error {
	listed, err := os.ReadDir(folder)
	if err != nil && c.entries != nil {
		return fmt.Errorf("%s cannot be listed: %w", folder, errors.Unwrap(err))
	}
	c.folder, c.entries, c.list = folder, []entry{{"..", true}}, List{Chosen: -1}
	for _, e := range listed {
		isFolder := e.IsDir()
		if e.Type()&fs.ModeSymlink != 0 {
			info, err := os.Stat(filepath.Join(folder, e.Name()))
			isFolder = err == nil && info.IsDir()
		}
		if !strings.HasPrefix(e.Name(), ".") && (isFolder || slices.Contains(c.extensions, files.Ext(e.Name()))) {
			c.entries = append(c.entries, entry{e.Name(), isFolder})
		}
	}
	slices.SortStableFunc(c.entries[1:], func(a, b entry) int {
		if a.folder != b.folder {
			return map[bool]int{true: -1, false: 1}[a.folder]
		}
		return cmp.Compare(strings.ToLower(a.name), strings.ToLower(b.name))
	})
	c.field.Load(c.name, true)
	return nil
}

// check goes into a folder that is named, and refuses a file that is not there to open.
func (c *chooser) check() error {
	named := filepath.Clean(typedPath(c.folder, c.typed(), ""))
	switch info, err := os.Stat(named); {
	case err == nil && info.IsDir():
		return cmp.Or(c.enter(named), errStay)
	case err != nil && c.saveAs == "":
		return fmt.Errorf("there is no file %s", named)
	}
	return nil
}

// confirm asks before a file is replaced.
func (s *Stack) confirm(c *chooser, path string) {
	if _, err := os.Stat(path); c.saveAs == "" || err != nil {
		c.chosen(path)
		return
	}
	s.Show(&Dialog{Title: "Replace " + filepath.Base(path) + "?", Text: "It exists already in " + filepath.Dir(path) + ".",
		Choices: []Choice{{Label: "Replace", Do: func() { c.chosen(path) }}, Cancel}})
}

func (c *chooser) body(col *board.Column) {
	col.Widget(col.Take(board.FieldHeight), c.field)
	col.Gap(6)
	col.Note(c.folder)
	col.Gap(4)
	c.list.Compose(col, len(c.entries), func(i int) board.Target {
		e := c.entries[i]
		return board.Target{Name: "file " + e.name, Tap: func() {
			if c.field.Load(e.name, true); e.folder || c.saveAs == "" {
				c.choose(0)
			}
		}}
	}, func(i int, r board.Rect) {
		if icon := r.CutLeft(24); c.entries[i].folder {
			col.Icon(icon, board.Folder, 16, col.Muted)
		}
		col.Text(r, c.entries[i].name, col.Body())
	})
}

// typedPath is the file that a name means in a folder. It may be a whole path, or begin with ~/.
func typedPath(folder, name, extension string) string {
	if rest, found := strings.CutPrefix(name, "~/"); found {
		if home, err := os.UserHomeDir(); err == nil {
			name = filepath.Join(home, rest)
		}
	}
	if !filepath.IsAbs(name) {
		name = filepath.Join(folder, name)
	}
	if extension != "" && files.Ext(name) != extension {
		name += extension
	}
	return name
}
