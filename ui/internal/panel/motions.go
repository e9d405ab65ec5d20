package panel

import (
	"context"
	"fmt"
	"math"
	"slices"

	"strut/engine"
	"strut/sketch"
	"strut/sketch/expr"
	"strut/ui/internal/board"
	"strut/ui/internal/playback"
	"strut/ui/internal/scene"
	"strut/ui/internal/task"
	"strut/ui/internal/words"
)

const (
	motionHeight     = 54
	descriptionWidth = Width - 2*margin - 90
	fewMotions       = 7
	wrappedMotions   = 40 // whose descriptions are written out in full
	fewPieces        = 3  // whose groups are spelled out
)

// motions lists what can still move.
type motions struct {
	*Panel
	details *engine.Details
	listed  []int    // the motions of the selection
	titles  []string // of all the motions; see title
	groups  []string // sentences on the pieces of the selection
	ranges  map[int]engine.Range
	ranging *task.Slot
	// slid keeps a slider's range through the edit that it made itself, or its knob would jump.
	slid struct {
		description string
		over        engine.Range
	}
}

func (m *motions) follow() {
	if details := m.editor.Details(); details != m.details {
		m.ranging.Drop()
		m.details, m.ranges, m.titles = details, map[int]engine.Range{}, nil
		if details != nil && m.slid.description != "" {
			if i := slices.IndexFunc(details.Motions, func(motion engine.Motion) bool { return motion.Description == m.slid.description }); i >= 0 {
				m.ranges[i] = around(m.slid.over, details.Motions[i].Parameter.Value, details.Motions[i].Parameter.Quantity)
			}
			m.slid.description = ""
		}
	}
	if m.listed, m.groups = nil, nil; m.details == nil {
		return
	}
	selected := m.editor.Selected().Entities
	m.listed = playback.Moving(m.details, selected)
	m.groups = groupSentences(m.details, m.names(m.details.Report), selected)
}

func groupSentences(d *engine.Details, names *words.Names, selected []sketch.Ref) []string {
	touched := playback.Touched(d.Report.Figure, selected)
	var pieces []engine.Piece
	for _, piece := range d.Pieces {
		if piece.Group != engine.Articulated && (len(selected) == 0 || slices.ContainsFunc(piece.Points, touched)) {
			pieces = append(pieces, piece)
		}
	}
	if len(pieces) > fewPieces {
		return []string{fmt.Sprintf("%d pieces move only as a whole. Select one to see how.", len(pieces))}
	}
	var sentences []string
	for _, piece := range pieces {
		sentences = append(sentences, names.Piece(piece))
	}
	return sentences
}

// title describes a motion, and tells it from those that would read alike. Thousands are told apart by their numbers.
func (m *motions) title(i int) string {
	const most = 300
	names := m.names(m.details.Report)
	if len(m.details.Motions) > most {
		return fmt.Sprint(i+1, ". ", names.Motion(m.details.Motions[i]))
	} else if m.titles == nil {
		m.titles = names.Motions(m.details.Motions)
	}
	return m.titles[i]
}

func (m *motions) compose(c *board.Column, report *engine.Report) {
	movable := report.DOF > 0 || report.Special == engine.Moves
	if movable {
		c.Heading("Motions", m.host.Motion.CompleteButton())
	} else if report.Status == engine.Solved {
		c.Note("Double-click a dimension to change it, or select one and sweep it to watch the sketch follow.")
	}
	// Below a long list nobody would find the tools.
	if len(m.listed) > fewMotions {
		m.tools(c, report)
		c.Gap(10)
		m.list(c)
		return
	}
	if movable {
		m.list(c)
	}
	c.Gap(10)
	m.tools(c, report)
}

func (m *motions) tools(c *board.Column, report *engine.Report) {
	controls := m.host.Motion
	c.Buttons(controls.TraceButton(), controls.HoldButton(), controls.SweepButton())
	m.watched(c, m.names(report))
	if m.details != nil && len(m.details.RigidParts) > 0 {
		c.Gap(8)
		label := fmt.Sprintf("Tint rigid parts (%d)", len(m.details.RigidParts))
		c.Check(c.Take(24), label, m.TintParts, m.do(func() { m.TintParts = !m.TintParts }))
	}
}

// watched names the held and the traced points.
func (m *motions) watched(c *board.Column, names *words.Names) {
	controls := m.host.Motion
	held, traced := controls.Held(), names.Traced()
	if held[0] != 0 || len(traced) > 0 {
		c.Gap(4)
	}
	if held[0] != 0 {
		c.Note(fmt.Sprintf("%s and %s stay still while a motion plays.", words.Sentence(names.Thing(held[0])), names.Thing(held[1])))
	}
	if len(traced) == 1 {
		c.Note(fmt.Sprintf("%s leaves a trace.", words.Sentence(names.Thing(traced[0]))))
	} else if len(traced) > 1 {
		c.Note(fmt.Sprintf("%d points leave traces.", len(traced)))
	}
}

func (m *motions) list(c *board.Column) {
	if m.details == nil {
		if m.editor.Busy() {
			c.Note("Working out the motions…")
		}
		return
	}
	for _, sentence := range m.groups {
		c.Note(sentence)
		c.Gap(4)
	}
	if total := len(m.details.Motions); len(m.listed) < total {
		row := c.Take(board.ButtonHeight)
		all := board.Button{Label: "Show all", Look: board.Link, Tap: func() { m.editor.Select(scene.Set{}) }}
		c.Button(row.CutRight(all.Width()), all)
		text := fmt.Sprintf("%d of %d can move the selection.", len(m.listed), total)
		if len(m.listed) == 0 {
			text = "Nothing can move the selection."
		}
		c.Text(row, text, c.Small())
	}
	// A few are written out in full; many get equal rows, so that thousands stay quick.
	if len(m.listed) > wrappedMotions {
		c.Rows(len(m.listed), motionHeight, func(n int, r board.Rect) {
			m.row(c.Pen, r, m.listed[n], []string{m.title(m.listed[n])})
		})
		return
	}
	for _, i := range m.listed {
		lines := c.Body().Wrap(m.title(i), descriptionWidth)
		m.row(c.Pen, c.Take(motionHeight+float32(len(lines)-1)*c.Body().LineHeight()), i, lines)
	}
}

func (m *motions) row(p *board.Pen, r board.Rect, i int, description []string) {
	r = r.Inset(-4, 1)
	controls, details := m.host.Motion, m.details
	motion, source, name := details.Motions[i], playback.Motion(details, i), fmt.Sprint("motion ", i)
	moving := controls.State() >= playback.Posing && controls.Source().Same(source)
	play := board.Button{Name: name + ": Play", Icon: "play", Look: board.Link, Tip: "Play this motion", Tap: func() { controls.Start(source) }}
	value := motion.Parameter.Value
	if dragged := m.editor.Dragged(); moving {
		value = within(controls.Value(), m.ranges[i], motion.Parameter.Quantity)
	} else if dragged != nil {
		value = within(motion.ValueIn(dragged), m.ranges[i], motion.Parameter.Quantity)
	}
	if moving && controls.Active() {
		play.Icon, play.Tip, play.Tap = "stop", "Stop (Space)", controls.Stop
	}
	top := board.Rect{X: r.X + 2, Y: r.Y + 2, W: r.W - 4, H: 26}
	target := board.Target{Name: name, Tap: play.Tap, Point: func() { m.hint(source, motion) }}
	font := p.Body()
	if motion.Special {
		font.Color, target.Tip = p.Warning, m.title(i)+", but only at these very values"
	} else if font.Width(description[0]) > descriptionWidth {
		target.Tip = m.title(i)
	}
	p.Row(r, target, moving)
	p.Button(top.CutLeft(26), play)
	p.Button(top.CutRight(64), board.Button{
		Name: name + ": Lock", Label: "Lock", Icon: "lock", Look: board.Flat, Tap: func() { controls.Lock(details, i) },
		Tip: "Make the " + m.names(details.Report).Plain(motion.Parameter.Name) + " a constraint, at its present value.",
	})
	for n, line := range description {
		p.Text(top.Inset(2, 0).Shift(0, float32(n)*font.LineHeight()), line, font)
	}

	bottom := board.Rect{X: r.X + 30, Y: r.Y + r.H - 25, W: r.W - 38, H: 22}
	m.driver.compose(p, bottom.CutRight(76), name, source, value)
	parameter := m.names(details.Report).Parameter(motion.Parameter)
	p.Text(bottom.CutLeft(min(110, max(80, p.Small().Width(parameter)+4))), parameter, p.Small())
	m.slider(p, bottom, source, value, name)
}

// A whole turn in degrees, and the rounding that is forgiven at a range's ends.
const turn, slack = 360, 1e-6

// within takes whole turns off the angle of a crank that has come round.
func within(value float64, over engine.Range, of expr.Quantity) float64 {
	if of != expr.Angle || over.Max-over.Min < turn-slack || value > over.Min-slack && value < over.Max+slack {
		return value
	}
	return value - turn*math.Floor((value-over.Min)/turn)
}

// around shifts a range by whole turns to hold an angle, which the engine measures afresh after each edit.
func around(over engine.Range, value float64, of expr.Quantity) engine.Range {
	if of == expr.Angle && (value < over.Min-slack || value > over.Max+slack) {
		shift := turn * math.Round((value-(over.Min+over.Max)/2)/turn)
		over.Min, over.Max = over.Min+shift, over.Max+shift
	}
	return over
}

// rounded keeps four digits, which is all that the eye can follow on a slider.
func rounded(value float64) float64 {
	if words.Tidy(value) == 0 {
		return 0
	}
	unit := math.Pow(10, min(0, math.Floor(math.Log10(math.Abs(value)))-3))
	return math.Round(value/unit) * unit
}

// hint draws a motion's arrows and wiggles it.
func (m *motions) hint(source playback.Source, motion engine.Motion) {
	if controls := m.host.Motion; controls.State() <= playback.Wiggling {
		m.preview.arrows = playback.Arrows(motion)
		m.editor.Light(scene.Set{Entities: motion.Scalars})
		controls.Wiggle(source)
	}
}

// slider scrubs a motion that is playing or paused. Otherwise it moves the sketch, as a drag would.
func (m *motions) slider(p *board.Pen, r board.Rect, source playback.Source, value float64, name string) {
	over, known := m.ranges[source.Motion]
	if !known {
		m.findRange(source)
	}
	width := over.Max - over.Min
	if !(width > 0) || math.IsInf(width, 0) {
		p.Meter(r.Centered(r.W-14, 4), 0, p.Faint)
		return
	}
	controls := m.host.Motion
	p.Slider(r, name+": Slider", (value-around(over, value, source.Parameter.Quantity).Min)/width, func(fraction float64) {
		m.preview.arrows = nil
		controls.Seek(source, over.Min+fraction*width)
	}, func() {
		controls.Settle(func(pose *sketch.Sketch) {
			m.slid.description, m.slid.over = source.Title, over
			controls.Keep("Move", source, pose)
		})
	})
}

// findRange works out one range at a time, and only for sliders that are in view.
func (m *motions) findRange(source playback.Source) {
	if m.ranging.Task() != nil {
		return
	}
	task.Run(m.ranging, "", func(ctx context.Context, _ *task.Task) (engine.Range, error) {
		return source.Range(ctx)
	}, func(over engine.Range, _ error) {
		m.ranges[source.Motion] = over
		m.host.Changed()
	})
}
