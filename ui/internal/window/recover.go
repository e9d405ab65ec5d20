package window

import (
	"context"
	"fmt"

	"strut/sketch"
	"strut/sketch/files/recovery"
	"strut/ui/internal/dialogs"
	"strut/ui/internal/editor"
	"strut/ui/internal/task"
)

// offerRecovery looks for work that a window left unsaved when it ended.
func (w *window) offerRecovery() {
	if w.document.autosaver == nil {
		return
	}
	task.Run(w.tasks.Slot(), "", func(context.Context, *task.Task) ([]*recovery.Orphan, error) {
		dir, err := recovery.DefaultDir()
		if err != nil {
			return nil, err
		}
		return recovery.Find(dir)
	}, func(orphans []*recovery.Orphan, err error) {
		w.warn(err)
		w.offer(orphans)
	})
}

// offer asks about each orphan in turn, until one is recovered. The rest wait for the next window.
func (w *window) offer(orphans []*recovery.Orphan) {
	if len(orphans) == 0 {
		return
	}
	o, rest := orphans[0], orphans[1:]
	text := fmt.Sprintf("Strut ended before this work was saved. It was last changed on %s, and has %d points and %d constraints.",
		o.Time.Format("2 January at 15:04"), o.Sketch.Count(sketch.Point), o.Sketch.ConstraintCount())
	if len(rest) > 0 {
		text += " There is more unsaved work besides: what you do not recover here is offered by the next window."
	}
	w.dialogs.Show(&dialogs.Dialog{Title: "Recover " + o.Name + "?", Text: text, Choices: []dialogs.Choice{
		{Label: "Recover", Do: func() {
			for _, other := range rest {
				other.Release()
			}
			w.unlessUnsaved(func() {
				w.load(o.Sketch, origin{name: o.Name, path: o.Path, stamp: o.Stamp, unsaved: true})
				w.supersede(o)
			})
		}},
		{Label: "Discard", Do: func() {
			w.warn(o.Discard())
			w.offer(rest)
		}},
		{Label: "Not now", Do: func() {
			o.Release()
			w.offer(rest)
		}},
	}})
}

// supersede deletes an orphan once this window's own autosave holds the work.
func (w *window) supersede(o *recovery.Orphan) {
	autosaver := w.document.autosaver
	task.Complete(w.tasks.Slot(), "Recovering "+o.Name, func(context.Context, *task.Task) (struct{}, error) {
		return struct{}{}, autosaver.Supersede(o)
	}, func(_ struct{}, err error) { w.warn(err) })
}

// warn puts an error, if there is one, in the status line.
func (w *window) warn(err error) {
	if err != nil {
		w.notify(editor.Notice{Text: dialogs.Capital(err.Error()), Problem: true})
	}
}
