package editor

import (
	"slices"
	"time"
	"unicode"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch/geom"
	"strut/ui/internal/scene"
	"strut/ui/internal/scene/camera"
)

// Button is a mouse button.
type Button uint8

// The buttons. Middle pans. Right pans (in a space frame orbits; with Shift pans), and a right click asks for the menu.
const (
	Left Button = iota + 1
	Middle
	Right
)

// Modifiers is a set of held keys.
type Modifiers uint8

// The modifiers.
const (
	Shift Modifiers = 1 << iota
	Ctrl
	Alt
)

// Key is a key that types no character.
type Key string

// The keys, named as Fyne names them. Send the keypad's Enter as KeyEnter too.
const (
	KeyEscape    Key = "Escape"
	KeyEnter     Key = "Return"
	KeyTab       Key = "Tab"
	KeyBackspace Key = "BackSpace"
	KeyDelete    Key = "Delete"
	KeyF2        Key = "F2"
)

const (
	// jitter is how far a pressed pointer may stray, in logical pixels, and still make a click.
	jitter          = 5.0
	doubleClickTime = 400 * time.Millisecond
)

// mouse is the device as it is now.
type mouse struct {
	at       r2.Vec
	mods     Modifiers
	leftDown bool
	other    Button // the middle or right one, if it is down
	otherAt  r2.Vec // where it went down
	steering bool   // it has left that place, and moves the camera
	clickAt  r2.Vec // of the last left press
	clicked  time.Time
}

// pointer is the mouse as the tools see it: at the event that they are handling.
type pointer struct {
	at     r2.Vec
	mods   Modifiers
	view   camera.View
	inside bool
	double bool // the press is the second of a double click
}

func (p pointer) world() r2.Vec { return p.view.ToWorld(p.at) }

// Press is a button going down at a position in logical pixels. Double clicks are detected here.
func (e *Editor) Press(at r2.Vec, b Button, mods Modifiers) {
	m := &e.mouse
	if b == Left && m.leftDown {
		e.Release(m.at, Left, m.mods) // the toolkit lost it
	}
	m.other, e.unmoved = 0, false
	e.Move(at, mods)
	if b != Left {
		m.other, m.otherAt, m.steering = b, at, false
		return
	}
	now := e.now()
	double := now.Sub(m.clicked) < doubleClickTime && geom.Distance(at, m.clickAt) <= jitter
	if m.leftDown, m.clickAt, m.clicked = true, at, now; double {
		m.clicked = time.Time{}
	}
	e.act(func() {
		if e.pointer.double = double; e.leaveField() {
			e.tool.press()
		}
	})
}

// Move is the pointer moving, with or without a button; repeats are harmless.
// Send it again at the same place when a modifier goes down or up.
func (e *Editor) Move(at r2.Vec, mods Modifiers) {
	e.steer(at, mods)
	e.mouse.at, e.mouse.mods = at, mods
	e.enqueue(true, func() {
		e.pointer.at, e.pointer.mods, e.pointer.inside = at, mods, true
		e.tool.move()
	})
}

// steer moves the camera while the middle or right button is dragged.
func (e *Editor) steer(to r2.Vec, mods Modifiers) {
	m := &e.mouse
	from := m.at
	if !m.steering {
		from = m.otherAt
	}
	if m.steering = m.other != 0 && (m.steering || geom.Distance(from, to) > jitter); !m.steering {
		return
	}
	if m.other == Right && e.Sketch().Space() == 3 && mods&Shift == 0 {
		e.view = e.view.Orbit(r2.Sub(to, from))
	} else {
		e.view = e.view.Pan(r2.Sub(to, from))
	}
}

// Release is a button going up; one with no press is ignored.
func (e *Editor) Release(at r2.Vec, b Button, mods Modifiers) {
	m := &e.mouse
	switch {
	case b == Left && m.leftDown:
		e.Move(at, mods)
		if m.leftDown = false; geom.Distance(at, m.clickAt) > jitter {
			m.clicked = time.Time{}
		}
		e.enqueue(false, func() {
			e.changes |= Canvas
			e.tool.release()
		})
	case b == m.other:
		e.Move(at, mods)
		if m.other = 0; b == Right && !m.steering {
			e.act(e.rightClick)
		}
	}
}

// rightClick ends what is in hand, or else asks for the menu of what is under the cursor.
func (e *Editor) rightClick() {
	switch {
	case e.pendingSpline() != nil:
		e.endSpline()
	case e.field != nil || e.tool.engaged():
		e.interrupt()
	case e.toolID != SelectTool:
		e.takeSelect()
	default:
		if under := e.hovered(); under != (item{}) && !under.in(e.selected) {
			e.setSelection(under.set())
		}
		e.changes |= MenuRequest
	}
}

// Leave is the pointer leaving the canvas.
func (e *Editor) Leave() {
	// A release outside is never reported, and the camera must not cling to a pointer that comes back.
	e.mouse.other = 0
	e.enqueue(false, func() {
		e.pointer.inside = false
		e.changes |= Canvas
	})
}

// Key is a named key going down. Other keys are ignored.
func (e *Editor) Key(k Key, mods Modifiers) {
	released := slices.ContainsFunc(e.queue, func(in input) bool { return !in.motion })
	if k == KeyEscape && e.job != nil && e.job.dragging && !released {
		e.finish(errCancelled)
	}
	switch k {
	case KeyEscape, KeyEnter, KeyTab, KeyBackspace, KeyDelete, KeyF2:
		e.act(func() { e.key(k, mods) })
	}
}

func (e *Editor) key(k Key, mods Modifiers) {
	switch {
	case e.field != nil && e.fieldKey(k):
	case k == KeyEscape && e.toolID == SelectTool && !e.tool.engaged():
		e.setSelection(scene.Set{})
	case k == KeyEscape:
		e.endSpline()
		e.takeSelect()
	case e.tool.key(k):
	case k == KeyTab:
		e.cycle(mods&Shift != 0)
	case k == KeyBackspace:
		e.shortcut(Shortcut{Key: KeyDelete})
	default:
		e.shortcut(Shortcut{Key: k})
	}
}

// Type is a typed character: text for the field if one is open, else the start of a value
// or a command's key. Keys with Ctrl are the window's to bind, to Run. Space is the window's unless Typing.
func (e *Editor) Type(r rune, mods Modifiers) {
	if !unicode.IsPrint(r) {
		return
	}
	e.act(func() {
		switch {
		case e.field != nil && e.field.Editable:
			e.insert(r)
		case e.tool.typed(r):
		case unicode.IsLetter(r):
			// The case of the letter says nothing, for Caps Lock may be on.
			e.shortcut(Shortcut{Key(unicode.ToUpper(r)), mods & (Shift | Ctrl)})
		default:
			e.shortcut(Shortcut{Key: Key(r)})
		}
	})
}

// Typing reports whether characters now go, or may soon go, to a field.
func (e *Editor) Typing() bool { return e.field != nil && e.field.Editable || e.job != nil }
