package motion

import (
	"cmp"
	"context"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"strut/engine"
	"strut/sketch"
	"strut/ui/internal/playback"
	"strut/ui/internal/task"
)

// surveying keeps the traces and the plot up to date with the document.
type surveying struct {
	slot    *task.Slot
	chosen  choice
	watched watch
	asked   request
	latest  *playback.Survey
	// framed is how many traces the view has been widened for. An edit that reshapes them leaves the view alone.
	framed int
	// trails are the paths of the traced points in the drag under way.
	trails [][]r3.Vec
}

// choice names a source in a way that outlasts an edit.
type choice struct {
	parameter string // of a motion
	swept     sketch.SweptRange
	unit      sketch.Unit // of that range
}

type watch struct {
	channel engine.Channel
	on      bool
}

// request is all that a survey depends on.
type request struct {
	details *engine.Details
	motion  int
	swept   sketch.SweptRange
	held    [2]sketch.Ref
	watched watch
}

// Studied returns what the traces and the plot follow: the source that was played or chosen last, or else the sketch's own.
func (c *Controls) Studied() (playback.Source, bool) {
	d, chosen := c.editor.Details(), c.surveying.chosen
	if d == nil {
		return playback.Source{}, false
	}
	s := d.Report.Figure
	if swept := s.Constraint(chosen.swept.Dimension); swept.Kind.IsDimension() && !swept.Reference && chosen.unit == s.Unit() {
		return playback.Sweep(d.Report, chosen.swept), true
	} else if i := slices.IndexFunc(d.Motions, func(m engine.Motion) bool { return m.Parameter.Name == chosen.parameter }); i >= 0 {
		return playback.Motion(d, i), true
	}
	return playback.Studied(d)
}

// Choose makes the traces and the plot follow a source.
func (c *Controls) Choose(source playback.Source) {
	if c.surveying.chosen = (choice{parameter: source.Parameter.Name}); source.Motion < 0 {
		c.surveying.chosen = choice{swept: source.Swept, unit: source.Report.Figure.Unit()}
	}
	c.resurvey()
}

// Watch asks for the plot of a channel, or for none.
func (c *Controls) Watch(channel engine.Channel, on bool) {
	c.surveying.watched = watch{channel, on}
	c.resurvey()
}

// Survey is the latest, or nil. After an edit it stays until the next is ready, so that nothing flickers.
func (c *Controls) Survey() *playback.Survey { return c.surveying.latest }

// Forget readies the controls for another document.
func (c *Controls) Forget() {
	c.surveying.slot.Drop()
	c.surveying = surveying{slot: c.surveying.slot}
	c.Hold([2]sketch.Ref{})
}

func (s *surveying) drop() {
	s.slot.Drop()
	s.asked, s.latest, s.framed = request{}, nil, 0
}

func (c *Controls) resurvey() {
	s, details := &c.surveying, c.editor.Details()
	if len(c.editor.Sketch().Traced()) == 0 && !s.watched.on {
		s.drop()
		return
	}
	source, found := c.Studied()
	if !found && (details != nil || !c.editor.Busy()) {
		s.drop()
		return
	}
	wanted := request{details, source.Motion, source.Swept, c.Held(), s.watched}
	if !found || wanted == s.asked {
		return
	}
	s.asked = wanted
	var channels []engine.Channel
	if wanted.watched.on {
		channels = append(channels, wanted.watched.channel)
	}
	task.Run(s.slot, "", func(ctx context.Context, _ *task.Task) (playback.Survey, error) {
		return source.Survey(ctx, details, wanted.held, channels), nil
	}, func(survey playback.Survey, err error) {
		survey.Source, survey.Err = source, cmp.Or(err, survey.Err)
		if s.latest = &survey; len(survey.Traces) > s.framed {
			c.frameTraces(survey.Traces)
		}
		s.framed = len(survey.Traces)
		c.host.Changed()
	})
}

// Surveying reports whether a survey is under way.
func (c *Controls) Surveying() bool { return c.surveying.slot.Task() != nil }

// trailed adds a dragged pose to the trails, and returns them. With one freedom a drag keeps to the traces, and needs none.
func (c *Controls) trailed(dragged *sketch.Sketch) [][]r3.Vec {
	const longest = 4096
	s, report := &c.surveying, c.editor.Report()
	if dragged == nil || report == nil || report.DOF <= 1 {
		s.trails = nil
		return nil
	}
	for i, point := range dragged.Traced() {
		if i == len(s.trails) {
			s.trails = append(s.trails, []r3.Vec{report.Figure.At3(point)})
		}
		if path := s.trails[i]; path[len(path)-1] != dragged.At3(point) {
			s.trails[i] = append(path[max(0, len(path)+1-longest):], dragged.At3(point))
		}
	}
	return s.trails
}
