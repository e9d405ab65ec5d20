package window

import (
	"sync/atomic"
	"time"

	"fyne.io/fyne/v2"

	"strut/sketch"
	"strut/sketch/files"
	"strut/ui/internal/board"
	"strut/ui/internal/dialogs"
	"strut/ui/internal/editor"
	"strut/ui/internal/motion"
	"strut/ui/internal/panel"
	"strut/ui/internal/scene"
	"strut/ui/internal/task"
)

// window ties an editor to a Fyne window. Everything in it belongs to the UI goroutine.
//
// Every change, from the editor or from a control, ends in invalidate: the canvas is drawn again
// at the next frame, and the boards around it are composed again once the events in hand are done.
type window struct {
	spaceTaken bool // the key that goes with the next character has pressed a button
	app        fyne.App
	frame      fyne.Window
	settings   settings
	palette    board.Palette
	boards     board.Host
	tasks      task.Group
	dialogs    *dialogs.Stack
	editor     *editor.Editor
	motion     *motion.Controls
	panel      *panel.Panel
	document   document
	saver      saver
	menus      menus
	probe      *probe

	root                     *fyne.Container
	canvas                   *sketchCanvas
	field                    valueField
	toolbar, status, divider *board.Board
	welcome, hint, bar       *board.Board // over the canvas

	overflow  *board.Tips   // for a notice that the status line has no room for
	notice    editor.Notice // the window's own remark, which lasts until the next action
	readout   string        // of the cursor's place
	advice    string        // on the example that is open
	welcomed  bool          // the first screen has been dismissed
	busySince time.Time     // of the editor; zero when it is idle
	syncing   bool          // a sync is posted
	ticking   bool          // a sync is due shortly, for work in progress
	closed    atomic.Bool
}

// newWindow fills a frame. post runs a function on the UI goroutine, later.
func newWindow(app fyne.App, frame fyne.Window, post func(func())) *window {
	w := &window{app: app, frame: frame, settings: settings{app.Preferences()}, saver: saver{store: files.Save}}
	w.tasks = task.Group{Changed: w.invalidateBoards, Post: func(f func()) {
		if !w.closed.Load() {
			post(f)
		}
	}}
	w.probe = openProbe(w)
	w.syncing = true // until begin: Fyne runs what is posted before its loop starts on the spot
	w.editor = editor.New(sketch.New(w.settings.unit()), editor.Host{Post: w.tasks.Post, Changed: w.changed})
	w.canvas = newSketchCanvas(w)
	w.boards = board.Host{Palette: &w.palette, Tips: board.NewTips(&w.palette, w.tasks.After), Keys: w.canvas}
	w.dialogs = dialogs.NewStack(frame, &w.boards, w.tasks.Post)
	w.motion = motion.New(motion.Host{
		Editor: w.editor, Tasks: &w.tasks, Dialogs: w.dialogs, Changed: w.invalidate, Notify: w.notify, Suggest: w.suggestPath,
	})
	w.panel = panel.New(panel.Host{
		Boards: &w.boards, Editor: w.editor, Motion: w.motion, Tasks: &w.tasks, Dialogs: w.dialogs, Suggest: w.suggestPath, Theme: w.theme,
		Changed: w.invalidate, Notify: w.notify, Focus: frame.Canvas().Focus, ShowMenu: w.showContextMenu, Copy: w.copyText,
	})
	w.document = document{loading: w.tasks.Slot(), exporting: w.tasks.Slot(), previewing: w.tasks.Slot(), name: untitled, exported: firstExportChoice}
	w.field.init(w)
	w.applyTheme()
	w.syncMenus()
	w.bindKeys()
	frame.SetPadded(false)
	frame.SetContent(w.arrange())
	frame.SetMaster()
	frame.SetCloseIntercept(w.quit)
	frame.SetOnDropped(w.dropped)
	frame.Resize(w.settings.windowSize(w.app.Settings().Scale()))
	frame.Canvas().Focus(w.canvas)
	return w
}

// begin opens the file, if there is one, once the window runs.
func (w *window) begin(path string) {
	w.app.Settings().AddListener(func(fyne.Settings) { w.applyTheme() })
	w.startAutosave()
	if path != "" {
		w.welcomed = true
		w.openAtStart(path)
	} else {
		w.offerRecovery()
	}
	w.sync()
}

func (w *window) copyText(text string) {
	w.app.Clipboard().SetContent(text)
	w.notify(editor.Notice{Text: "Copied."})
}

func (w *window) quit() {
	if w.dialogs.Open() {
		return
	}
	w.unlessUnsaved(func() {
		w.document.forget()
		w.settings.setWindowSize(w.frame.Canvas().Size())
		w.frame.Close()
	})
}

func (w *window) shutDown() {
	w.closed.Store(true)
	w.editor.Close()
	w.saver.wait()
	w.document.close()
}

// changed follows the editor.
func (w *window) changed(change editor.Change) {
	if change&(editor.Document|editor.Selection) != 0 {
		w.notice = editor.Notice{}
	}
	if change&editor.Document != 0 {
		if w.autosave(); w.editor.History().Modified() {
			w.advice = ""
		}
	}
	w.motion.Follow(change)
	w.panel.Follow(change)
	if change&^(editor.Controls|editor.Position) != 0 {
		w.canvas.redraw()
	}
	// These two cannot wait: the next key may be for the field, and the readout belongs to this frame.
	w.field.sync()
	w.status.Update()
	// The panel's values follow a drag.
	if change&^(editor.Canvas|editor.Position) != 0 || change&editor.Canvas != 0 && w.editor.Dragged() != nil {
		w.invalidateBoards()
	}
	if change&editor.MenuRequest != 0 {
		// Later, because Fyne takes the focus from a menu that opens while it handles the click.
		w.tasks.Post(func() { w.showContextMenu(w.canvas.inWindow(w.editor.Pointer())) })
	}
}

func (w *window) notify(notice editor.Notice) {
	w.notice = notice
	w.invalidateBoards()
}

func (w *window) invalidate() {
	w.canvas.redraw()
	w.invalidateBoards()
}

func (w *window) invalidateBoards() {
	if !w.syncing {
		w.syncing = true
		w.tasks.Post(w.sync)
	}
}

// sync brings everything around the canvas up to date.
func (w *window) sync() {
	w.syncing = false
	w.followWork()
	w.welcomed = w.underWay()
	w.syncTitle()
	w.syncMenus()
	// A quick verdict replaces the last one directly, without "Checking…" flashing in between.
	if w.busySince.IsZero() || w.editor.Details() != nil || time.Since(w.busySince) > task.Patience {
		w.panel.Head.Update()
		w.panel.Body.Update()
	}
	for _, b := range []*board.Board{w.toolbar, w.status, w.divider, w.hint, w.bar, w.welcome} {
		b.Update()
	}
	w.Layout(nil, w.root.Size())
	if w.frame.Canvas().Focused() == nil && w.frame.Canvas().Overlays().Top() == nil {
		w.frame.Canvas().Focus(w.canvas)
	}
	w.probe.report()
}

// followWork keeps a clock running for as long as there is progress to show, and no longer.
func (w *window) followWork() {
	if !w.editor.Busy() {
		w.busySince = time.Time{}
	} else if w.busySince.IsZero() {
		w.busySince = time.Now()
	}
	if !w.ticking && (w.editor.Busy() || w.tasks.Awaited() != nil) {
		w.ticking = true
		w.tasks.After(task.Patience/2, func() {
			w.ticking = false
			w.invalidateBoards()
		})
	}
}

// whenSettled calls f once the edits in hand have landed and are solved. It waits for no details, and not for long.
func (w *window) whenSettled(f func()) {
	deadline := time.Now().Add(2 * time.Second)
	var try func()
	try = func() {
		explaining := w.editor.Report() != nil && w.editor.Details() == nil && !w.editor.Waiting()
		if w.editor.Busy() && !explaining && time.Now().Before(deadline) {
			w.tasks.After(10*time.Millisecond, try)
		} else {
			f()
		}
	}
	try()
}

func (w *window) theme() *scene.Theme {
	if w.palette.Dark {
		return scene.Dark()
	}
	return scene.Light()
}

// applyTheme follows the user's choice, or the desktop's.
func (w *window) applyTheme() {
	palette := board.NewPalette(w.settings.dark(w.app.Settings().ThemeVariant()))
	if palette == w.palette {
		return
	}
	w.palette = palette
	w.app.Settings().SetTheme(palette.Theme())
	w.panel.Restyle()
	w.field.entry.Refresh()
	w.invalidate()
}
