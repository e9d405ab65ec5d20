package window

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"strut/assets"
	"strut/engine"
	"strut/sketch"
	"strut/ui/internal/board"
	"strut/ui/internal/editor"
	"strut/ui/internal/playback"
)

// menus remembers what the menu bar shows, because building it again closes an open menu.
type menus struct{ signature string }

func ctrl(key editor.Key) editor.Shortcut { return editor.Shortcut{Key: key, Mods: editor.Ctrl} }

// fyneShortcut serves to show a key in a menu. Fyne acts on it only if it has Ctrl or Alt.
func fyneShortcut(s editor.Shortcut) fyne.Shortcut {
	shortcut := &desktop.CustomShortcut{KeyName: fyne.KeyName(s.Key)}
	for mod, key := range modifierKeys {
		if s.Mods&mod != 0 {
			shortcut.Modifier |= key
		}
	}
	return shortcut
}

// item makes a menu item of a button, with its key if it has one.
func (w *window) item(b board.Button, key ...editor.Shortcut) *fyne.MenuItem {
	item := &fyne.MenuItem{Label: b.Label, Disabled: b.Tap == nil, Checked: b.Look == board.Selected}
	if len(key) > 0 && key[0].Key != "" {
		item.Shortcut = fyneShortcut(key[0])
	}
	item.Action = func() {
		// Shortcuts fire for disabled items, and behind dialogs, too.
		if b.Tap != nil && !w.dialogs.Open() {
			b.Tap()
			w.invalidate()
		}
	}
	return item
}

func (w *window) action(label string, do func(), key ...editor.Shortcut) *fyne.MenuItem {
	return w.item(board.Button{Label: label, Tap: do}, key...)
}

func (w *window) option(label string, on bool, do func()) *fyne.MenuItem {
	return w.item(board.Button{Label: label, Tap: do}.On(on))
}

func submenu(label string, items []*fyne.MenuItem) *fyne.MenuItem {
	return &fyne.MenuItem{Label: label, ChildMenu: fyne.NewMenu("", items...), Disabled: len(items) == 0}
}

var separator = fyne.NewMenuItemSeparator

func (w *window) commandItem(c editor.Command) *fyne.MenuItem {
	b := w.commandButton(c)
	if !c.Toggle {
		b.Look = board.Plain
	}
	if name, can := w.editor.History().UndoName(); c.ID == editor.Undo && can {
		b.Label += ": " + name
	}
	if name, can := w.editor.History().RedoName(); c.ID == editor.Redo && can {
		b.Label += ": " + name
	}
	return w.item(b, c.Shortcut)
}

func (w *window) commandItems(group editor.Group) []*fyne.MenuItem {
	var items []*fyne.MenuItem
	for _, c := range editor.Commands() {
		if c.Group == group {
			items = append(items, w.commandItem(c))
		}
	}
	return items
}

func (w *window) syncMenus() {
	main := fyne.NewMainMenu(
		w.fileMenu(),
		w.editMenu(),
		w.viewMenu(),
		fyne.NewMenu("Draw", w.commandItems(editor.DrawGroup)...),
		fyne.NewMenu("Modify", w.commandItems(editor.ModifyGroup)...),
		w.constrainMenu(),
		w.motionMenu(),
		w.studyMenu(),
		w.examplesMenu(),
		fyne.NewMenu("Help", w.action("Find a command…", w.findCommand, ctrl("K")), w.action("Go to the panel", func() { w.stepFrom(0, 1) }, editor.Shortcut{Key: "F6"}),
			w.action("Keys and mouse", w.showKeys, editor.Shortcut{Key: "F1"}), w.action("About Strut", w.showAbout)),
	)
	var signature strings.Builder
	for _, menu := range main.Items {
		sign(&signature, menu)
	}
	if signature.String() != w.menus.signature {
		w.menus.signature = signature.String()
		w.frame.SetMainMenu(main)
	}
}

func sign(signature *strings.Builder, menu *fyne.Menu) {
	for _, item := range menu.Items {
		fmt.Fprint(signature, item.Label, item.Disabled, item.Checked)
		if item.ChildMenu != nil {
			sign(signature, item.ChildMenu)
		}
	}
}

func (w *window) fileMenu() *fyne.Menu {
	var recent []*fyne.MenuItem
	for _, path := range w.settings.recent() {
		recent = append(recent, w.action(shortPath(path), func() { w.open(path) }))
	}
	quit := w.action("Quit", w.quit, ctrl("Q"))
	quit.IsQuit = true
	return fyne.NewMenu("File",
		w.action("New sketch", func() { w.startNew(sketch.New) }, ctrl("N")),
		w.action("New space frame", func() { w.startNew(sketch.NewSpace) }, editor.Shortcut{Key: "N", Mods: editor.Ctrl | editor.Shift}),
		w.action("Open…", w.askOpen, ctrl("O")),
		submenu("Open recent", recent),
		separator(),
		w.action("Save", func() { w.save(nil) }, ctrl("S")),
		w.action("Save as…", func() { w.saveAs(nil) }, editor.Shortcut{Key: "S", Mods: editor.Ctrl | editor.Shift}),
		w.action("Export…", w.askExport, ctrl("E")),
		separator(),
		quit,
	)
}

func (w *window) editMenu() *fyne.Menu {
	var units []*fyne.MenuItem
	for _, unit := range sketch.Units() {
		units = append(units, w.option(string(unit), unit == w.editor.Sketch().Unit(), func() {
			w.settings.setUnit(unit)
			w.editor.SetUnit(unit)
		}))
	}
	return fyne.NewMenu("Edit", append(w.commandItems(editor.EditGroup), separator(), submenu("Units", units))...)
}

func (w *window) viewMenu() *fyne.Menu {
	items := append(w.commandItems(editor.ViewGroup), separator())
	for _, l := range []layer{dimensionLayer, symbolLayer, nameLayer, serialLayer, shadingLayer} {
		items = append(items, w.option(string(l), w.settings.shows(l), func() { w.settings.toggle(l) }))
	}
	var themes []*fyne.MenuItem
	for _, a := range []appearance{likeDesktop, light, dark} {
		themes = append(themes, w.option(string(a), a == w.settings.appearance(), func() {
			w.settings.setAppearance(a)
			w.applyTheme()
		}))
	}
	return fyne.NewMenu("View", append(items,
		w.action("Layers…", w.showLayers),
		w.option("Rigid parts", w.panel.TintParts, func() { w.panel.TintParts = !w.panel.TintParts }),
		separator(), submenu("Theme", themes))...)
}

// constrainMenu keeps the particular dimensions in a submenu, so that it fits a small screen.
func (w *window) constrainMenu() *fyne.Menu {
	var general, dimensions, relations, changes []*fyne.MenuItem
	for _, c := range editor.Commands() {
		switch kind := sketch.KindNamed(string(c.ID)); {
		case c.Group != editor.ConstrainGroup:
		case c.ID == editor.DimensionTool:
			general = append(general, w.commandItem(c))
		case kind.IsDimension():
			dimensions = append(dimensions, w.commandItem(c))
		case kind.IsRelation():
			relations = append(relations, w.commandItem(c))
		default:
			changes = append(changes, w.commandItem(c))
		}
	}
	return fyne.NewMenu("Constrain", slices.Concat(
		general, []*fyne.MenuItem{submenu("Dimension of one kind", dimensions), separator()},
		relations, []*fyne.MenuItem{separator()},
		changes, []*fyne.MenuItem{separator(), w.item(w.motion.CompleteButton()), w.item(w.panel.RemoveRedundantButton())},
	)...)
}

func (w *window) motionMenu() *fyne.Menu {
	m := w.motion
	return fyne.NewMenu("Motion",
		w.item(m.PlayButton(), editor.Shortcut{Key: "Space"}), w.item(m.PauseButton()), w.item(m.KeepButton()),
		separator(), w.item(m.TraceButton()), w.item(m.HoldButton()), w.item(m.SweepButton()),
		separator(), w.item(m.GIFButton()),
	)
}

func (w *window) studyMenu() *fyne.Menu {
	var items []*fyne.MenuItem
	for _, b := range w.panel.StudyButtons() {
		items = append(items, w.item(b))
	}
	return fyne.NewMenu("Study", append(items, separator(), w.item(w.panel.LoadButton()), w.item(w.panel.RollerButton()))...)
}

func (w *window) examplesMenu() *fyne.Menu {
	var items []*fyne.MenuItem
	for _, e := range assets.Examples() {
		items = append(items, w.action(e.Title, func() { w.openExample(e) }))
	}
	return fyne.NewMenu("Examples", items...)
}

// showContextMenu offers what fits the selection.
func (w *window) showContextMenu(at fyne.Position) {
	var items []*fyne.MenuItem
	for _, c := range w.editor.ContextMenu() {
		items = append(items, w.commandItem(c))
	}
	var more []board.Button
	selected := w.editor.Selected()
	if s := w.editor.Sketch(); len(selected.Entities) == 1 && len(playback.Points(s, selected.Entities)) == 1 && s.Space() == 2 {
		more = append(more, board.Button{Label: "Move to its other position", Tap: func() { w.otherPosition(selected.Entities[0]) }})
	}
	if len(selected.Entities)+len(selected.Constraints) > 0 {
		more = append(more, w.motion.TraceButton(), w.motion.HoldButton(), w.motion.SweepButton(), w.panel.LoadButton())
	}
	divided := len(items) == 0
	for _, b := range more {
		if b.Tap == nil {
			continue
		}
		if !divided {
			items, divided = append(items, separator()), true
		}
		items = append(items, w.item(b))
	}
	if len(items) > 0 {
		widget.ShowPopUpMenuAtPosition(fyne.NewMenu("", items...), w.frame.Canvas(), at)
	}
}

func (w *window) otherPosition(point sketch.Ref) {
	w.editor.Compute("Other position", func(ctx context.Context, r *engine.Report) (*sketch.Sketch, error) {
		plan, err := r.Plan(ctx)
		if err != nil {
			return nil, err
		}
		other, err := plan.OtherPosition(ctx, point)
		if err != nil {
			return nil, err
		}
		if other == nil {
			return nil, fmt.Errorf("no other position was found for %s", r.Figure.Entity(point).ID)
		}
		return other.Figure, nil
	})
}

// bindKeys covers the keys that the menus do not: Fyne gives the clipboard's and the history's names of their own.
func (w *window) bindKeys() {
	c := w.frame.Canvas()
	for shortcut, id := range map[fyne.Shortcut]editor.ID{
		&fyne.ShortcutUndo{}: editor.Undo, &fyne.ShortcutRedo{}: editor.Redo,
		fyneShortcut(editor.Shortcut{Key: "Z", Mods: editor.Ctrl | editor.Shift}): editor.Redo,
		&fyne.ShortcutCut{}: editor.Cut, &fyne.ShortcutCopy{}: editor.Copy, &fyne.ShortcutPaste{}: editor.Paste,
		&fyne.ShortcutSelectAll{}: editor.SelectAll,
	} {
		c.AddShortcut(shortcut, func(fyne.Shortcut) {
			if !w.dialogs.Open() {
				w.run(id)
			}
		})
	}
	c.SetOnTypedKey(w.canvas.TypedKey)
	c.SetOnTypedRune(w.canvas.TypedRune)
}

// editorShortcut is the inverse of [fyneShortcut].
func editorShortcut(s fyne.Shortcut) editor.Shortcut {
	key := s.(fyne.KeyboardShortcut)
	return editor.Shortcut{Key: editor.Key(key.Key()), Mods: modifiers(key.Mod())}
}
