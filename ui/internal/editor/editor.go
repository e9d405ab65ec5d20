// Package editor is all that the canvas does with the mouse and the keys, with no toolkit.
//
// An [Editor] holds the document's history, the view and the selection. Events
// go to the tool in hand, whose edits become snapshots; a worker solves each, and
// the editor adopts the solved figure. Whatever needs the engine runs away from
// the UI goroutine, and input that arrives meanwhile waits its turn in a queue.
package editor

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"strut/engine"
	"strut/sketch"
	"strut/ui/internal/editor/edit"
	"strut/ui/internal/editor/pick"
	"strut/ui/internal/editor/snap"
	"strut/ui/internal/scene"
	"strut/ui/internal/scene/camera"
	"strut/ui/internal/scene/display"
	"strut/ui/internal/words"
)

// Host connects an editor to the goroutines of its window.
type Host struct {
	// Go runs work away from the UI goroutine; nil for the go statement.
	Go func(work func())
	// Post runs f on the UI goroutine, later. It is called from any goroutine and must not block.
	Post func(f func())
	// Changed is called on the UI goroutine, once after each event or result that changed anything. It may be nil.
	Changed func(Change)
}

// Editor edits one document. All its methods belong to the UI goroutine.
type Editor struct {
	names   *words.Names // see Names
	host    Host
	now     func() time.Time
	history *sketch.History
	// rescales holds how the steps that resized everything did so, for the view to follow.
	rescales map[sketch.Revision]rescale

	worker    *engine.Worker
	submitted *sketch.Sketch // what the worker is at; nil when it is idle
	report    *engine.Report
	colours   *engine.Report // the latest report, which a scene keeps using while only positions differ
	details   *engine.Details
	fault     error

	queue    []input
	job      *job
	draining bool
	changes  Change
	told     state

	view    camera.View
	unmoved bool // the view is still the one that Open chose
	mouse   mouse
	pointer pointer
	index   pick.Index
	finder  snap.Finder
	drawn   *display.List

	tool     tool
	toolID   ID
	field    *field
	trying   *field // closed while its action runs
	fields   int    // opened so far
	notice   Notice
	selected scene.Set
	under    []item // the cursor, the likeliest first
	cycled   int    // the index in under of what is hovered
	lit      scene.Set
	holders  scene.Set // what kept the last drag from moving
	settings map[ID]bool
	clip     *edit.Clip

	readinesses map[ID]readiness
}

// New starts an editor on a sketch. Close it to stop its worker.
func New(s *sketch.Sketch, host Host) *Editor {
	if host.Go == nil {
		host.Go = func(work func()) { go work() }
	}
	// The caller cannot be ready to hear of changes before it has the editor.
	changed := host.Changed
	host.Changed = nil
	e := &Editor{host: host, now: time.Now, view: camera.NewView(800, 600), settings: map[ID]bool{ShowGrid: true}, readinesses: map[ID]readiness{}}
	e.worker = engine.NewWorker(func(u engine.Update) {
		const large = 2000 // entities, whose names would hold up the window
		if u.Details == nil || u.Input.RefLimit() < large {
			host.Post(func() { e.receive(u, nil) })
			return
		}
		go func() {
			names := words.Of(u.Report.Figure).Prepared()
			host.Post(func() { e.receive(u, names) })
		}()
	})
	e.Open(s)
	e.host.Changed = changed
	return e
}

// Close stops all background work.
func (e *Editor) Close() {
	e.abandon()
	e.submitted = nil
	e.worker.Close()
}

// Open replaces the document, with a new history, and fits the view.
func (e *Editor) Open(s *sketch.Sketch) {
	e.abandon()
	e.history, e.rescales = sketch.NewHistory(s), map[sketch.Revision]rescale{}
	e.colours, e.drawn, e.finder, e.notice = nil, nil, snap.Finder{}, Notice{}
	e.selected, e.lit, e.holders, e.mouse = scene.Set{}, scene.Set{}, scene.Set{}, mouse{at: e.mouse.at}
	e.view, e.unmoved = scene.Fit(camera.NewView(0, 0).Resize(e.view.Size.X, e.view.Size.Y, e.view.Scale), s), true
	e.settings[Construction] = false
	e.takeSelect()
	e.changes |= Document | Selection
	e.submit()
	e.drain()
}

// Sketch is the document as it stands.
func (e *Editor) Sketch() *sketch.Sketch { return e.history.Current() }

// History is for names, revisions and the saved mark. Step through it with the commands Undo and Redo.
func (e *Editor) History() *sketch.History { return e.history }

// Report is the verdict on Sketch, or nil while there is none.
func (e *Editor) Report() *engine.Report { return e.report }

// Details explains Report, or is nil while it is being worked out.
func (e *Editor) Details() *engine.Details { return e.details }

// Fault is why the engine gave no report or no details, or nil.
func (e *Editor) Fault() error { return e.fault }

func (e *Editor) submit() {
	e.submitted, e.report, e.details, e.fault = e.Sketch(), nil, nil, nil
	e.changes |= Canvas
	clear(e.readinesses)
	e.worker.Submit(e.submitted)
}

// receive takes an update from the worker, and any names that are ready for it, unless the document has moved on.
func (e *Editor) receive(u engine.Update, names *words.Names) {
	if u.Input != e.submitted {
		return
	}
	e.names = cmp.Or(names, e.names)
	if u.Report != nil && u.Report != e.report {
		e.report, e.colours = u.Report, u.Report
		e.history.Amend(u.Report.Figure)
		clear(e.readinesses)
		e.changes |= Canvas
	}
	if e.details, e.fault = u.Details, u.Err; u.Details != nil || u.Err != nil {
		e.submitted = nil
	}
	if u.Err != nil {
		e.complain(u.Err)
	}
	if e.job != nil && e.job.forVerdict {
		e.finish(u.Err)
	}
	e.drain()
}

// commit records a snapshot as one undo step.
func (e *Editor) commit(name string, s *sketch.Sketch) {
	loads := e.Sketch().Loads()
	e.history.Push(name, e.followed(s))
	e.arrived()
	if kept := slices.DeleteFunc(slices.Clone(loads), func(l sketch.Load) bool { return s.Shape(l.Point) == 0 }); len(kept) < len(loads) {
		e.remark("%s went with the points that were removed.", words.Counted(len(loads)-len(kept), "load"))
	}
}

// arrived follows any change of the document.
func (e *Editor) arrived() {
	e.holders = scene.Set{}
	e.setSelection(e.selected)
	e.submit()
}

// interrupt drops whatever the user had begun, because the document is about to change under it.
func (e *Editor) interrupt() {
	e.field = nil
	if !e.tool.reset() {
		e.takeSelect()
	}
}

// Commit makes result the document, as one undo step, provided that the document is still base
// (the Report.Figure that result was made from). Otherwise a Notice says so.
func (e *Editor) Commit(name string, base, result *sketch.Sketch) {
	e.act(func() {
		if e.Sketch() != base {
			e.complain(errors.New("the sketch has changed meanwhile: try again"))
			return
		}
		e.interrupt()
		e.commit(name, result)
	})
}

// Apply edits the document as one undo step. If the edit is not valid, it changes nothing and says why.
// The edit may be called twice.
func (e *Editor) Apply(name string, edit func(*sketch.Draft)) error {
	base := e.Sketch()
	result, err := edited(base, edit)
	if err != nil {
		return err
	}
	e.act(func() {
		if e.interrupt(); e.Sketch() == base {
			e.commit(name, result)
		} else {
			e.complain(e.change(name, edit))
		}
	})
	return nil
}

func edited(s *sketch.Sketch, edit func(*sketch.Draft)) (*sketch.Sketch, error) {
	d := s.Edit()
	edit(d)
	return d.Done()
}

// change commits an edit, if it is valid.
func (e *Editor) change(name string, edit func(*sketch.Draft)) error {
	s, err := edited(e.Sketch(), edit)
	if err == nil {
		e.commit(name, s)
	}
	return err
}

// land commits a plan with those of its wishes that bring no excess, and then calls next.
// If the engine fails, the geometry lands without them.
func (e *Editor) land(name string, p *edit.Plan, next func()) error {
	done, err := p.Done()
	if err != nil {
		return edit.Cause(err)
	}
	arrive := func(s *sketch.Sketch) {
		if e.commit(name, s); p.Held > 0 {
			e.remark("Formulas keep the values of %s.", words.Counted(p.Held, "dimension"))
		}
		e.sayDropped(p.Dropped)
		next()
	}
	if len(p.Wishes) == 0 {
		arrive(done)
		return nil
	}
	last := e.colours
	background(e, func(ctx context.Context) (*sketch.Sketch, error) {
		granted, _, err := admit(ctx, last, done, p.Wishes...)
		return granted, err
	}, func(granted *sketch.Sketch, err error) {
		if err != nil {
			granted = done
			e.complain(errors.New("its relations were not added: " + err.Error()))
		}
		arrive(granted)
	})
	return nil
}

// prepare makes a plan that may be large away from the UI goroutine, and lands it. If that
// fails, the field whose Enter began it opens again with the reason; else that is the Notice.
func (e *Editor) prepare(name string, build func() (*edit.Plan, error), next func(*edit.Plan)) {
	from := e.trying
	background(e, func(context.Context) (*edit.Plan, error) { return build() }, func(p *edit.Plan, err error) {
		if err == nil {
			err = e.land(name, p, func() { next(p) })
		}
		if from != nil {
			e.reopen(from, err)
		} else {
			e.complain(err)
		}
	})
}

// admit is engine.Admit that builds on an earlier report, if there is one.
func admit(ctx context.Context, last *engine.Report, s *sketch.Sketch, candidates ...sketch.Constraint) (*sketch.Sketch, []int, error) {
	r, err := last.Recheck(ctx, s)
	if err != nil {
		return nil, nil, err
	}
	r, added, err := r.Admit(ctx, candidates)
	if err != nil {
		return nil, nil, err
	}
	return r.Figure, added, nil
}

// Compute runs work on the report of the document, away from the UI goroutine, and commits its
// result as one undo step; an error becomes the Notice. Input waits its turn meanwhile.
func (e *Editor) Compute(name string, work func(context.Context, *engine.Report) (*sketch.Sketch, error)) {
	e.act(func() {
		e.interrupt()
		e.compute(name, work)
	})
}

func (e *Editor) compute(name string, work func(context.Context, *engine.Report) (*sketch.Sketch, error)) {
	withReport(e, work, func(s *sketch.Sketch, err error) {
		if e.complain(err); err == nil && s != e.Sketch() {
			e.commit(name, s)
		}
	})
}

// SetUnit converts the document to another unit, as one undo step. Nothing changes size.
func (e *Editor) SetUnit(u sketch.Unit) {
	e.act(func() {
		old := e.Sketch()
		background(e, func(context.Context) (*sketch.Sketch, error) { return old.Convert(u) }, func(s *sketch.Sketch, err error) {
			if e.complain(err); err == nil && s != old {
				e.interrupt()
				e.commit("Change unit", s)
				e.rescaled(rescale{factor: old.Unit().Millimetres() / u.Millimetres()})
			}
		})
	})
}

func (e *Editor) undo() {
	e.interrupt()
	if r, found := e.rescales[e.history.Revision()]; found {
		e.follow(rescale{r.about, 1 / r.factor})
	}
	e.history.Undo()
	e.arrived()
}

func (e *Editor) redo() {
	e.interrupt()
	e.history.Redo()
	if r, found := e.rescales[e.history.Revision()]; found {
		e.follow(r)
	}
	e.arrived()
}
