package editor

import "strut/ui/internal/scene"

// tool is a small state machine that the editor feeds with events. It finds the pointer in the editor.
type tool interface {
	status() string
	press()
	move()
	release()
	// key and typed report whether the tool took the input.
	key(Key) bool
	typed(rune) bool
	// looking reports whether anything is hovered, and takes what may be.
	looking() bool
	takes(item) bool
	// track brings the preview up to date, once the input has been handled.
	track()
	show(*scene.Input)
	// engaged reports whether something is begun, and reset drops it; false if the tool cannot go on.
	engaged() bool
	reset() bool
}

// plainTool gives a tool the methods that it has no use for.
type plainTool struct{ *Editor }

func (plainTool) release()        {}
func (plainTool) key(Key) bool    { return false }
func (plainTool) typed(rune) bool { return false }
func (plainTool) looking() bool   { return true }
func (plainTool) track()          {}
func (plainTool) engaged() bool   { return false }
func (plainTool) reset() bool     { return true }

// move redraws, for most tools have a preview at the cursor.
func (t plainTool) move() { t.changes |= Canvas }

// take puts a tool in hand.
func (e *Editor) take(id ID, t tool) {
	e.toolID, e.tool, e.field, e.under, e.cycled = id, t, nil, nil, 0
}

func (e *Editor) takeSelect() { e.take(SelectTool, &selectTool{plainTool: plainTool{e}}) }
