package window

import (
	"cmp"
	"math"
	"time"

	"strut/engine"
	"strut/ui/internal/board"
	"strut/ui/internal/playback"
	"strut/ui/internal/task"
)

// progress is work that has lasted long enough to be shown.
type progress struct {
	label    string
	fraction float64 // zero if unknown
	started  time.Time
	cancel   func() // nil if it cannot be stopped
}

func (w *window) progress() (progress, bool) {
	if t := w.tasks.Awaited(); t != nil && time.Since(t.Started) > task.Patience {
		work := progress{t.Label, t.Progress(), t.Started, t.Cancel}
		if t.Firm {
			work.cancel = nil
		}
		return work, true
	}
	if w.editor.Busy() && !w.busySince.IsZero() && time.Since(w.busySince) > task.Patience {
		label := "Working"
		if w.editor.Report() == nil {
			label = "Checking the sketch"
		} else if w.editor.Details() == nil {
			label = "Finding repairs and motions"
		}
		return progress{label, 0, w.busySince, w.editor.Cancel}, true
	}
	return progress{}, false
}

// statusText says what the next click does.
func (w *window) statusText() string {
	switch w.motion.State() {
	case playback.Playing:
		return "Playing: " + w.editor.Names().Motion(engine.Motion{Description: w.motion.Source().Title}) + ". Space or a click stops, and the sketch returns to its pose."
	case playback.Paused:
		return "Paused. Keep this pose, or press Space to return to the sketch's own."
	}
	if w.panel.Replaying() {
		return "Replay: the arrow keys go from step to step, and Esc ends it."
	}
	return w.editor.Names().Plain(w.editor.Status())
}

func (w *window) composeStatus(p *board.Pen) {
	p.Box(board.Rect{W: p.Size.Width, H: 1}, board.Fill{Color: p.Rule})
	row := p.Bounds().Inset(10, 0)
	if work, slow := w.progress(); slow {
		composeProgress(p, &row, work)
	} else {
		// A frame for the readout alone would hold up that of a drag's result, which is about to arrive.
		if !w.editor.Busy() {
			w.readout = w.editor.Cursor()
		}
		p.Readout(&row, w.readout, p.Small())
	}
	row.CutRight(16)
	row.CutLeft(p.Text(row, w.statusText(), board.Font{Color: p.Ink, Size: 12}) + 16)

	// A notice follows the status, or floats above it if there is no room.
	notice, font, icon := cmp.Or(w.notice, w.editor.Notice()), board.Font{Color: p.Accent, Size: 12}, board.Info
	if notice.Text = w.editor.Names().Plain(notice.Text); notice.Problem {
		font.Color, icon = p.Alarm, board.Warning
	}
	if notice.Text != "" && font.Width(notice.Text)+20 > row.W {
		corner := w.app.Driver().AbsolutePositionForObject(w.status)
		w.overflow.Show(notice.Text, p.Bounds().Shift(corner.X+6, corner.Y))
		return
	}
	if w.overflow.Hide(); notice.Text != "" {
		p.Icon(row.CutLeft(20).Shift(-2, 0), icon, 14, font.Color)
		p.Text(row, notice.Text, font)
	}
}

func composeProgress(p *board.Pen, row *board.Rect, work progress) {
	if work.cancel != nil {
		cancel := board.Button{Label: "Cancel", Look: board.Link, Tap: work.cancel}
		p.Button(row.CutRight(cancel.Width()).Inset(0, 3), cancel)
	}
	bar := row.CutRight(116).Centered(100, 4)
	p.Meter(bar, work.fraction, p.Accent)
	if work.fraction == 0 {
		swing := float32(1-math.Cos(3*time.Since(work.started).Seconds())) / 2
		p.Box(board.Rect{X: bar.X + swing*(bar.W-30), Y: bar.Y, W: 30, H: bar.H}, board.Fill{Color: p.Accent, Radius: 2})
	}
	p.TextRight(row, p.Small().Fit(work.label, 260)+"…", p.Small())
}
