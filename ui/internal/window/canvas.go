package window

import (
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"
	"gonum.org/v1/gonum/spatial/r2"

	"strut/ui/internal/editor"
	"strut/ui/internal/render"
	"strut/ui/internal/scene/compose"
)

// scrollNotch is what Fyne reports for one click of the wheel.
const scrollNotch = 25

// sketchCanvas is the one raster that shows the sketch. It hands the mouse and the keys to the editor.
type sketchCanvas struct {
	widget.BaseWidget
	window  *window
	editor  *editor.Editor
	image   *canvas.Raster
	builder compose.Builder
	raster  render.Raster
	pressed editor.Button // zero for none
	inside  bool
}

func newSketchCanvas(w *window) *sketchCanvas {
	c := &sketchCanvas{window: w, editor: w.editor}
	c.image = canvas.NewRaster(c.draw)
	c.image.ScaleMode = canvas.ImageScalePixels // it is drawn at the device's resolution
	c.ExtendBaseWidget(c)
	return c
}

// CreateRenderer implements [fyne.Widget].
func (c *sketchCanvas) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(c.image) }

// Resize implements [fyne.CanvasObject].
func (c *sketchCanvas) Resize(size fyne.Size) {
	c.BaseWidget.Resize(size)
	c.editor.Resize(float64(size.Width), float64(size.Height), max(1, c.editor.View().Scale))
}

// redraw has the scene built again for the next frame, however often it is called before then.
func (c *sketchCanvas) redraw() { c.image.Refresh() }

func (c *sketchCanvas) draw(width, _ int) image.Image {
	w, size := c.window, c.Size()
	in := c.editor.Scene()
	// Only here does Fyne tell the device's scale, which changes when the window moves to another screen.
	if scale := float64(width) / float64(size.Width); scale > 0 && scale != in.View.Scale {
		in.View.Scale = scale
		w.tasks.Post(func() { c.editor.Resize(float64(c.Size().Width), float64(c.Size().Height), scale) })
	}
	in.Theme, in.Show = w.theme(), w.settings.layers()
	in.Show.Grid = c.editor.Active(editor.ShowGrid)
	in.Show.Axes = w.underWay()
	w.motion.Decorate(&in)
	w.panel.Decorate(&in)
	built := c.builder.Build(in)
	c.editor.Drawn(built)
	return c.raster.Draw(built)
}

func vec(p fyne.Position) r2.Vec { return r2.Vec{X: float64(p.X), Y: float64(p.Y)} }

// inWindow turns a position on the canvas into one in the window.
func (c *sketchCanvas) inWindow(at r2.Vec) fyne.Position {
	return c.window.app.Driver().AbsolutePositionForObject(c).AddXY(float32(at.X), float32(at.Y))
}

var modifierKeys = map[editor.Modifiers]fyne.KeyModifier{
	editor.Shift: fyne.KeyModifierShift, editor.Ctrl: fyne.KeyModifierShortcutDefault, editor.Alt: fyne.KeyModifierAlt,
}

func modifiers(held fyne.KeyModifier) (mods editor.Modifiers) {
	for mod, key := range modifierKeys {
		if held&key != 0 {
			mods |= mod
		}
	}
	return mods
}

// held asks for the modifiers, which moves and keys do not carry.
func (c *sketchCanvas) held() editor.Modifiers {
	if driver, ok := c.window.app.Driver().(desktop.Driver); ok {
		return modifiers(driver.CurrentKeyModifiers())
	}
	return 0
}

var buttons = map[desktop.MouseButton]editor.Button{
	desktop.MouseButtonPrimary: editor.Left, desktop.MouseButtonTertiary: editor.Middle, desktop.MouseButtonSecondary: editor.Right,
}

// MouseDown implements [desktop.Mouseable].
func (c *sketchCanvas) MouseDown(e *desktop.MouseEvent) {
	w, button := c.window, buttons[e.Button]
	if w.blurBoards(); !w.field.editable() {
		w.frame.Canvas().Focus(c)
	}
	if w.notify(editor.Notice{}); button == editor.Left {
		w.welcomed = true
		c.redraw()
		// The click was aimed at a pose, and would land on something else in the document.
		if w.motion.Active() {
			w.motion.Stop()
			return
		}
	}
	if button != 0 {
		c.pressed = button
		c.editor.Press(vec(e.Position), button, modifiers(e.Modifier))
	}
}

// MouseUp implements [desktop.Mouseable].
func (c *sketchCanvas) MouseUp(e *desktop.MouseEvent) {
	if buttons[e.Button] == c.pressed {
		c.release(vec(e.Position))
	}
}

// DragEnd implements [fyne.Draggable]. It also comes when the button goes up outside the canvas.
func (c *sketchCanvas) DragEnd() { c.release(c.editor.Pointer()) }

func (c *sketchCanvas) release(at r2.Vec) {
	if button := c.pressed; button != 0 {
		c.pressed = 0
		c.editor.Release(at, button, c.held())
	}
}

// Dragged implements [fyne.Draggable].
func (c *sketchCanvas) Dragged(e *fyne.DragEvent) { c.editor.Move(vec(e.Position), c.held()) }

// MouseIn implements [desktop.Hoverable].
func (c *sketchCanvas) MouseIn(e *desktop.MouseEvent) {
	c.inside = true
	if e.Button == 0 {
		c.DragEnd() // the right button went up outside, of which Fyne says nothing
	}
	c.MouseMoved(e)
}

// MouseMoved implements [desktop.Hoverable].
func (c *sketchCanvas) MouseMoved(e *desktop.MouseEvent) { c.editor.Move(vec(e.Position), c.held()) }

// MouseOut implements [desktop.Hoverable].
func (c *sketchCanvas) MouseOut() {
	if c.inside = false; c.pressed == 0 {
		c.editor.Leave()
	}
}

// Scrolled implements [fyne.Scrollable]. Fyne multiplies fast scrolling, so one event counts for a few notches at most.
func (c *sketchCanvas) Scrolled(e *fyne.ScrollEvent) {
	c.editor.Wheel(vec(e.Position), float64(min(3, max(-3, e.Scrolled.DY/scrollNotch))))
}

// Cursor implements [desktop.Cursorable].
func (c *sketchCanvas) Cursor() desktop.Cursor {
	if c.editor.Active(editor.SelectTool) {
		return desktop.DefaultCursor
	}
	return desktop.CrosshairCursor
}

// FocusGained implements [fyne.Focusable].
func (c *sketchCanvas) FocusGained() {}

// FocusLost implements [fyne.Focusable].
func (c *sketchCanvas) FocusLost() {}

// AcceptsTab implements [fyne.Tabbable].
func (c *sketchCanvas) AcceptsTab() bool { return true }

// TypedRune implements [fyne.Focusable].
func (c *sketchCanvas) TypedRune(r rune) {
	switch w := c.window; {
	case w.dialogs.Open(), r == ' ' && w.spaceTaken:
	case r == ' ' && !c.editor.Typing():
		w.motion.Toggle()
	default:
		w.notify(editor.Notice{})
		c.editor.Type(r, c.held())
	}
}

// TypedKey implements [fyne.Focusable].
func (c *sketchCanvas) TypedKey(e *fyne.KeyEvent) {
	w, shift := c.window, c.held()&editor.Shift != 0
	switch w.spaceTaken = w.dialogs.Open() || w.keyboardOn() != nil; {
	case w.dialogs.Open():
		w.dialogs.Key(e.Name, shift)
	case w.frame.Canvas().Overlays().Top() != nil:
	case w.boardKey(e.Name, shift):
	case e.Name == fyne.KeyF1:
		w.showKeys()
	case e.Name == fyne.KeyEscape && w.motion.Active():
		w.motion.Stop()
	case w.panel.ReplayKey(e.Name):
	case e.Name == fyne.KeyEnter:
		c.editor.Key(editor.KeyEnter, c.held())
	default:
		c.editor.Key(editor.Key(e.Name), c.held())
	}
}

// KeyDown implements [desktop.Keyable].
func (c *sketchCanvas) KeyDown(e *fyne.KeyEvent) { c.modifierChanged(e.Name) }

// KeyUp implements [desktop.Keyable].
func (c *sketchCanvas) KeyUp(e *fyne.KeyEvent) { c.modifierChanged(e.Name) }

// modifierChanged lets Ctrl switch the snapping off and on under a pointer that rests.
func (c *sketchCanvas) modifierChanged(key fyne.KeyName) {
	if c.inside && (key == desktop.KeyControlLeft || key == desktop.KeyControlRight) {
		c.editor.Move(c.editor.Pointer(), c.held())
	}
}
