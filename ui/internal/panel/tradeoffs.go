package panel

import (
	"context"
	"fmt"
	"slices"

	"strut/engine"
	"strut/sketch"
	"strut/ui/internal/board"
	"strut/ui/internal/scene"
)

// tradeOffs shows how strongly each dimension bears on a conflict, and shares the gap among those not locked.
func (p *problems) tradeOffs(c *board.Column, report *engine.Report, e engine.Explanation, state *cardState, name string) {
	c.Note("The longer its bar, the less a dimension has to give. Lock those that matter.")
	c.Gap(4)
	var free scene.Set
	for _, b := range e.Bearings {
		if !slices.Contains(state.locked, b.Dimension) {
			free.Constraints = append(free.Constraints, b.Dimension)
		}
	}
	locked := slices.Clone(state.locked)
	share := p.reworkButton("Share the gap", report, free, func(ctx context.Context, r *engine.Report) (*sketch.Sketch, error) {
		return r.Share(ctx, []engine.Problem{e.Problem}, locked)
	})
	p.some(c, len(e.Bearings), 36, state, name, func(i int, r board.Rect) {
		p.bearing(c.Pen, r.Inset(-4, 0), report.Figure, e.Bearings[i], state, name)
	})
	c.Gap(6)
	share.Name, share.Look = name+": Share", board.Primary
	share.Label = fmt.Sprintf("Share the gap among %d", len(free.Constraints))
	c.Buttons(share.If(len(free.Constraints) > 0), board.Button{
		Name: name + ": Back", Label: "Back to repairs", Look: board.Link, Tap: p.do(func() { state.trading = false }),
	})
}

func (p *problems) bearing(pen *board.Pen, r board.Rect, s *sketch.Sketch, b engine.Bearing, state *cardState, name string) {
	d, locked := s.Constraint(b.Dimension), slices.Contains(state.locked, b.Dimension)
	format := func(value float64) string { return s.Unit().Format(value, d.Kind.Quantity()) }
	pen.Row(r, board.Target{
		Name:  name + ": lock " + string(d.ID),
		Tip:   "Alone, it would have to be about " + format(b.Estimate) + ". Click to lock or unlock it.",
		Point: p.point(scene.Set{Constraints: []sketch.Key{b.Dimension}}, nil),
		Tap: p.do(func() {
			if state.locked = slices.DeleteFunc(state.locked, func(k sketch.Key) bool { return k == b.Dimension }); !locked {
				state.locked = append(state.locked, b.Dimension)
			}
		}),
	}, locked)
	lock, bar := pen.Faint, pen.Alarm
	if locked {
		lock, bar = pen.Accent, pen.Faint
	}
	r = r.Inset(4, 4)
	pen.Icon(r.CutLeft(16), "lock", 16, lock)
	r.CutLeft(8)
	line, value := board.Rect{X: r.X, Y: r.Y, W: r.W, H: 18}, pen.Body()
	shown := s.Target(d)
	if ghost := p.preview.ghost; ghost != nil && ghost.Target(ghost.Constraint(b.Dimension)) != shown {
		shown, value.Color = ghost.Target(ghost.Constraint(b.Dimension)), p.host.Theme().Ghost
	}
	pen.TextRight(&line, format(shown), value)
	line.CutRight(8)
	pen.Text(line, p.names(p.report).Heading(d), pen.Body())
	pen.Meter(board.Rect{X: r.X, Y: r.Y + 22, W: r.W, H: 4}, b.Strength, bar)
}
