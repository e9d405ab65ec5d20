package editor

import (
	"fmt"
	"slices"
	"strings"
)

// ID names a command.
type ID string

// The commands that are placed or bound by name. That of a constraint is its kind's name in a file.
const (
	SelectTool     ID = "select"
	LineTool       ID = "line"
	TangentArcTool ID = "tangent_arc"
	DimensionTool  ID = "dimension"
	Construction   ID = "construction"
	Fillet         ID = "fillet"
	Offset         ID = "offset"
	Undo           ID = "undo"
	Redo           ID = "redo"
	Cut            ID = "cut"
	Copy           ID = "copy"
	Paste          ID = "paste"
	SelectAll      ID = "select_all"
	Delete         ID = "delete"
	Fit            ID = "fit"
	ShowGrid       ID = "grid" // Active(ShowGrid) is scene.Options.Grid
	SnapToGrid     ID = "snap"
)

// Group is where a command belongs in the toolbar and the menus.
type Group string

// The groups.
const (
	EditGroup      Group = "Edit"
	ViewGroup      Group = "View"
	DrawGroup      Group = "Draw"
	ModifyGroup    Group = "Modify"
	ConstrainGroup Group = "Constrain"
)

// Shortcut is a key with its modifiers. Key is an upper-case letter, a sign or a named Key; empty for none.
type Shortcut struct {
	Key  Key
	Mods Modifiers
}

// String writes the shortcut for people: "Shift+F".
func (s Shortcut) String() string {
	text := string(s.Key)
	if s.Mods&Shift != 0 {
		text = "Shift+" + text
	}
	if s.Mods&Ctrl != 0 {
		text = "Ctrl+" + text
	}
	return text
}

// shortcutOf is the inverse of [Shortcut.String].
func shortcutOf(text string) (s Shortcut) {
	if rest, found := strings.CutPrefix(text, "Ctrl+"); found {
		text, s.Mods = rest, Ctrl
	}
	if rest, found := strings.CutPrefix(text, "Shift+"); found {
		text, s.Mods = rest, s.Mods|Shift
	}
	s.Key = Key(text)
	return s
}

// Command is a tool or an action.
type Command struct {
	ID       ID
	Name     string
	Group    Group
	Shortcut Shortcut
	Icon     string // for assets.Icon; empty for none
	Help     string // one sentence
	Toolbar  bool   // common enough for a button; the others are in the menus only
	Toggle   bool   // a setting, whose state is Active
}

// Tooltip gives the name, the key and the help.
func (c Command) Tooltip() string {
	if c.Shortcut.Key == "" {
		return c.Name + ": " + c.Help
	}
	return fmt.Sprintf("%s (%v): %s", c.Name, c.Shortcut, c.Help)
}

// readiness is how a command stands to the document and the selection.
type readiness uint8

const (
	disabled readiness = iota
	enabled
	apt // it acts on the selection as that is
)

// behaviour is what a command does.
type behaviour struct {
	ready func(*Editor) readiness
	run   func(*Editor, Command)
	needs string // what it lacks when it is disabled
}

// entry is a row of the table of commands.
type entry struct {
	Command
	behaviour
}

// Commands lists every command, in the order of the menus.
func Commands() []Command {
	all := make([]Command, len(table))
	for i, row := range table {
		all[i] = row.Command
	}
	return all
}

func find(matches func(entry) bool) (entry, bool) {
	if i := slices.IndexFunc(table, matches); i >= 0 {
		return table[i], true
	}
	return entry{}, false
}

// Enabled reports whether a command can start now, and fits the selection if there is one.
func (e *Editor) Enabled(id ID) bool {
	row, found := find(func(row entry) bool { return row.ID == id })
	return found && e.readiness(row) != disabled
}

// readiness is remembered until the document or the selection changes, for a
// window asks about every command at once, and a selection may be large.
func (e *Editor) readiness(row entry) readiness {
	r, known := e.readinesses[row.ID]
	if !known {
		r = row.ready(e)
		e.readinesses[row.ID] = r
	}
	return r
}

// Active reports whether a command is the tool in hand, or a setting that is on.
func (e *Editor) Active(id ID) bool { return id == e.toolID || e.settings[id] }

// Run starts a command. One that is not enabled only leaves a Notice.
func (e *Editor) Run(id ID) {
	e.act(func() { e.start(func(row entry) bool { return row.ID == id }) })
}

func (e *Editor) shortcut(s Shortcut) { e.start(func(row entry) bool { return row.Shortcut == s }) }

func (e *Editor) start(matches func(entry) bool) {
	switch row, found := find(matches); {
	case !found:
	case row.ID == Undo && e.pendingSpline() != nil:
		e.pendingSpline().takeBack()
	case e.readiness(row) == disabled:
		e.complain(fmt.Errorf("%s needs %s", row.Name, row.needs))
	case e.pendingSpline() != nil && row.Group != ViewGroup && !row.Toggle:
		e.endSpline() // which may take a while to land
		e.queue = slices.Insert(e.queue, 0, input{view: e.pointer.view, do: func() { e.start(matches) }})
	default:
		// The view and the settings may change in the middle of a figure.
		if row.Group != ViewGroup && (!row.Toggle || e.hasSubject()) {
			e.interrupt()
		}
		e.changes |= Controls
		row.run(e, row.Command)
	}
}

// ContextMenu lists the commands that act on the selection, for a right click; with none, the common ones.
func (e *Editor) ContextMenu() []Command {
	common := []ID{Undo, Redo, Paste, SelectAll, LineTool, DimensionTool, Fit}
	nothing := len(e.selected.Entities)+len(e.selected.Constraints) == 0
	var menu []Command
	for _, group := range []Group{ConstrainGroup, ModifyGroup, DrawGroup, EditGroup, ViewGroup} {
		for _, row := range table {
			if row.Group == group && (e.readiness(row) == apt || nothing && slices.Contains(common, row.ID) && e.Enabled(row.ID)) {
				menu = append(menu, row.Command)
			}
		}
	}
	return menu
}

// Gesture is a line of the shortcut sheet that is not a command.
type Gesture struct{ Input, Effect string }

// Gestures lists what the mouse and the other keys do.
func Gestures() []Gesture {
	return []Gesture{
		{"Click", "Add to the selection or take from it; on empty space, clear it"},
		{"Double-click", "Change a dimension, select a whole outline, or end a chain of lines or a spline"},
		{"Drag", "Move geometry within its constraints, or a label"},
		{"Drag empty space", "Select by box (leftward also what it touches); in a space frame orbit, with Shift box"},
		{"Right-click", "Offer what fits the selection, or end what is being drawn"},
		{"Middle or right drag", "Pan; in a space frame the right button orbits"},
		{"Wheel", "Zoom at the cursor"},
		{"Ctrl while drawing", "Infer and snap to nothing"},
		{"A number while drawing", "Set the length, radius or count; = starts a formula"},
		{"A in a chain of lines", "Make the next piece a tangent arc"},
		{"Tab", "The next thing under the cursor, the next value to type, or another kind of dimension"},
		{"Enter", "Accept a value, or end a chain of lines or a spline"},
		{"Backspace in a spline", "Take back the last point"},
		{"Esc", "Cancel the drag or the value, put the tool down, or clear the selection"},
	}
}
