package window

import (
	"strut/ui/internal/board"
	"strut/ui/internal/editor"
)

const (
	toolSize = 32
	toolGap  = 11 // between groups
)

// run starts one of the editor's commands.
func (w *window) run(id editor.ID) {
	w.notify(editor.Notice{})
	w.editor.Run(id)
}

func (w *window) commandButton(c editor.Command) board.Button {
	return board.Button{Label: c.Name, Icon: c.Icon, Tip: c.Tooltip(), Tap: func() { w.run(c.ID) }}.
		On(w.editor.Active(c.ID)).If(w.editor.Enabled(c.ID))
}

// toolGroups returns the toolbar's buttons in the order of the work: draw, modify, constrain, and the rest.
func (w *window) toolGroups() [][]board.Button {
	place := map[editor.Group]int{editor.DrawGroup: 0, editor.ModifyGroup: 1, editor.ConstrainGroup: 2, editor.EditGroup: 3, editor.ViewGroup: 3}
	groups := make([][]board.Button, 4)
	for _, c := range editor.Commands() {
		if c.Toolbar {
			groups[place[c.Group]] = append(groups[place[c.Group]], w.commandButton(c))
		}
	}
	groups[3] = append(groups[3], w.motion.PlayButton())
	return groups
}

// composeToolbar narrows the buttons a little to keep one row, and otherwise wraps between groups.
func (w *window) composeToolbar(p *board.Pen) {
	const narrowest = 28
	groups, tools := w.toolGroups(), 0
	for _, group := range groups {
		tools += len(group)
	}
	c := p.Column(6)
	c.Y = 2
	width := min(toolSize, float32(int((c.W-float32(len(groups)-1)*toolGap)/float32(tools))))
	if width < narrowest {
		width = toolSize
	}
	row := c.Take(toolSize + 2)
	for i, group := range groups {
		if i > 0 && row.W < toolGap+width*float32(len(group)) {
			row = c.Take(toolSize + 2)
		} else if i > 0 {
			p.Box(row.CutLeft(toolGap).Centered(1, 20), board.Fill{Color: p.Outline})
		}
		for _, b := range group {
			b.Name, b.Label, b.IconSize, b.Look = b.Label, "", 22, max(b.Look, board.Flat)
			p.Button(row.CutLeft(width).Inset(0, 1), b)
		}
	}
	c.Gap(3)
	p.Box(board.Rect{Y: c.Y - 1, W: p.Size.Width, H: 1}, board.Fill{Color: p.Rule})
}
