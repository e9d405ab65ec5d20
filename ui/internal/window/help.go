package window

import (
	"strut/ui/internal/board"
	"strut/ui/internal/dialogs"
	"strut/ui/internal/editor"
)

// keyLine is a line of the shortcut sheet: a key or a gesture, and its effect.
type keyLine = editor.Gesture

func commandKeys(groups ...editor.Group) []keyLine {
	var lines []keyLine
	for _, group := range groups {
		for _, c := range editor.Commands() {
			if c.Group == group && c.Shortcut.Key != "" {
				lines = append(lines, keyLine{Input: c.Shortcut.String(), Effect: c.Name})
			}
		}
	}
	return lines
}

// windowKeys lists the keys of the window's own commands, as the menus have them.
func (w *window) windowKeys() []keyLine {
	lines := []keyLine{{Input: "Space", Effect: "Play, stop"}}
	for _, item := range w.fileMenu().Items {
		if item.Shortcut != nil {
			lines = append(lines, keyLine{Input: editorShortcut(item.Shortcut).String(), Effect: item.Label})
		}
	}
	return lines
}

func (w *window) showKeys() {
	type section struct {
		title string
		lines []keyLine
	}
	pages := []struct {
		title    string
		keyWidth float32
		sections []section
	}{
		{"Keys", 86, []section{
			{"Draw and modify", commandKeys(editor.DrawGroup, editor.ModifyGroup)},
			{"Constrain", commandKeys(editor.ConstrainGroup)},
			{"Edit and view", commandKeys(editor.EditGroup, editor.ViewGroup)},
			{"Motion and files", w.windowKeys()},
		}},
		{"Mouse and typing", 230, []section{{"On the canvas", editor.Gestures()}}},
	}
	current := 0
	w.dialogs.Show(&dialogs.Dialog{Title: "Keys and mouse", Width: 960, Choices: []dialogs.Choice{{Label: "Close"}}, Body: func(c *board.Column) {
		var tabs []board.Button
		for i, page := range pages {
			tabs = append(tabs, board.Button{Label: page.title, Look: board.Flat, Tap: func() { current = i }}.On(i == current))
		}
		c.Buttons(tabs...)
		page, bottom := pages[current], c.Y
		width := c.W / float32(len(page.sections))
		for i, s := range page.sections {
			column := &board.Column{Pen: c.Pen, X: c.X + float32(i)*width, Y: c.Y + 8, W: width - 8}
			column.Heading(s.title)
			for _, line := range s.lines {
				row := column.Take(21)
				c.Text(row.CutLeft(page.keyWidth), line.Input, board.Font{Color: c.Accent, Size: 12})
				c.Text(row, line.Effect, board.Font{Color: c.Ink, Size: 12})
			}
			bottom = max(bottom, column.Y)
		}
		c.Gap(bottom - c.Y)
	}})
}

func (w *window) showAbout() {
	w.dialogs.Tell("Strut "+w.app.Metadata().Version,
		"A sketcher that says which constraints disagree, repairs them in a click, and shows what can still move.\n\n"+
			"It also works from a terminal: run strut --help.")
}
