package panel

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"strut/engine"
	"strut/sketch"
	"strut/ui/internal/board"
	"strut/ui/internal/editor"
	"strut/ui/internal/editor/edit"
	"strut/ui/internal/playback"
	"strut/ui/internal/scene"
	"strut/ui/internal/task"
	"strut/ui/internal/words"
)

const forceRow = 24

// forces is the page that balances the loads, on whatever pose the canvas shows.
type forces struct {
	*Panel
	balancing *task.Slot
	latest    balanced
	stress    int // one more than the index of the self-stress on show; zero for the forces
}

// balanced is the forces on one pose, sorted for the page.
type balanced struct {
	*engine.Forces
	report *engine.Report // of the document
	pose   *sketch.Sketch
	err    error

	supports, relations []engine.Reaction
	holding             []engine.Effort // of the dimensions that are no bar
	stiffened           bool            // a relation of direction bears part of the load
	bars                []engine.Bar    // the most loaded first
}

// follow starts on the pose that shows, unless work is under way: when that ends, it looks again.
func (f *forces) follow(showing bool) {
	report, pose := f.editor.Report(), f.host.Motion.Shown()
	if !showing {
		f.balancing.Drop()
		f.latest = balanced{}
	}
	if !showing || report == nil || pose == f.latest.pose || f.balancing.Task() != nil {
		return
	}
	task.Run(f.balancing, "", func(ctx context.Context, _ *task.Task) (balanced, error) {
		return balance(ctx, report, pose)
	}, func(result balanced, err error) {
		result.report, result.pose, result.err = report, pose, err
		// With no loads the self-stress is all that there is to show.
		if unloaded := len(pose.Loads()) == 0; f.latest.pose == nil || unloaded != (len(f.latest.pose.Loads()) == 0) {
			if f.stress = 0; unloaded {
				f.stress = 1
			}
		}
		f.latest = result
		f.follow(true)
		f.host.Changed()
	})
}

func balance(ctx context.Context, report *engine.Report, pose *sketch.Sketch) (b balanced, err error) {
	if pose != report.Figure {
		if report, err = report.Recheck(ctx, pose); err != nil {
			return b, err
		}
	}
	if b.Forces, err = report.Forces(ctx); err != nil {
		return b, err
	}
	for _, r := range b.Reactions {
		c := pose.Constraint(r.Relation)
		if b.stiffened = b.stiffened || c.Kind.Is(sketch.Directional); c.Supports() {
			b.supports = append(b.supports, r)
		} else {
			b.relations = append(b.relations, r)
		}
	}
	for _, e := range b.Efforts {
		c := pose.Constraint(e.Dimension)
		if _, _, isBar := pose.Spanned(c); !isBar && e.Value != 0 && !c.IsCoordinate() {
			b.holding = append(b.holding, e)
		}
	}
	b.bars = slices.Clone(b.Bars)
	slices.SortStableFunc(b.bars, func(p, q engine.Bar) int { return cmp.Compare(math.Abs(q.Tension), math.Abs(p.Tension)) })
	return b, nil
}

func (f *forces) decorate(in *scene.Input) {
	switch b := &f.latest; {
	case b.Forces == nil:
	case f.stress > 0 && len(b.SelfStresses) > 0:
		in.Forces, in.SelfStress = &b.SelfStresses[min(f.stress, len(b.SelfStresses))-1], true
	case len(b.pose.Loads()) > 0 && len(b.Efforts)+len(b.Reactions) > 0:
		in.Forces = &b.Statics
	}
}

func (f *forces) compose(c *board.Column) {
	f.follow(true)
	b := &f.latest
	c.Heading("Loads", f.RollerButton(), f.LoadButton())
	if b.report == nil {
		return
	}
	names := f.names(b.report)
	f.loads(c, names)
	c.Gap(10)
	if b.err != nil {
		f.refuse(c, names.Refusal(b.err))
		return
	}
	f.unbalanced(c, names)
	f.stiffened(c, names)
	f.indeterminate(c)
	if len(names.Loads()) == 0 {
		return
	}
	reaction := func(list []engine.Reaction) func(int, board.Rect) {
		return func(i int, r board.Rect) {
			at := list[i]
			relation := names.Constraint(at.Relation)
			name := words.Sentence(names.Thing(at.Point)) + ", " + supportNoun(relation)
			f.valueRow(c.Pen, r, board.Target{Name: fmt.Sprint("reaction ", relation.ID, " ", at.Point), Tip: words.Sentence(names.Rule(relation))},
				scene.Set{Constraints: []sketch.Key{at.Relation}}, name, words.Vector(at.Force, names.Space()), c.Body())
		}
	}
	f.section(c, "Supports", len(b.supports), reaction(b.supports))
	f.section(c, "Held by dimensions", len(b.holding), func(i int, r board.Rect) {
		d := names.Constraint(b.holding[i].Dimension)
		f.valueRow(c.Pen, r, board.Target{Name: "effort " + string(d.ID), Tip: "Positive where the loads would make it larger."},
			scene.Set{Constraints: []sketch.Key{b.holding[i].Dimension}}, names.Heading(d), words.Effort(names.Sketch, b.holding[i]), c.Body())
	})
	f.section(c, "Held by relations", len(b.relations), reaction(b.relations))
	f.section(c, "Bars", len(b.bars), func(i int, r board.Rect) { f.bar(c.Pen, r, b.bars[i], names) })
}

func supportNoun(c sketch.Constraint) string {
	switch {
	case c.Kind == sketch.Fix || c.Kind == sketch.Coincident:
		return "pin"
	case c.Kind == sketch.On || c.Kind.IsDimension():
		return "roller"
	}
	return c.Kind.Noun()
}

// stiffened offers the cure for a truss that was drawn with the relations that the tools infer.
func (f *forces) stiffened(c *board.Column, names *words.Names) {
	if b := &f.latest; len(names.Loads()) == 0 || !b.stiffened && (len(b.Unsized) == 0 || len(b.Unbalanced) > 0) {
		return
	}
	card(c, board.Target{Name: "no truss", Point: f.point(scene.Set{Entities: f.latest.Unsized}, nil)}, "Not only bars bear the load", board.Info, c.Warning, false, func(c *board.Column) {
		c.Paragraph("A relation such as horizontal acts as a rigid guide, and a line with no length bears nothing.", c.Body())
		c.Gap(4)
		c.Buttons(board.Button{Label: "Make it a pin-jointed truss", Tip: "Gives each line its length, and releases the rest. Nothing moves.", Tap: func() {
			var sized, released int
			f.apply("Pin-jointed truss", func(d *sketch.Draft) { sized, released = edit.PinJoint(d) })
			f.host.Notify(editor.Notice{Text: fmt.Sprintf("Added %s and released %s. Fix the supports, or add rollers.", words.Counted(sized, "length"), words.Counted(released, "constraint"))})
		}})
	})
	c.Gap(10)
}

func (f *forces) section(c *board.Column, title string, count int, draw func(int, board.Rect)) {
	if count > 0 {
		c.Text(c.Take(forceRow), title, board.Font{Color: c.Ink, Bold: true})
		c.Rows(count, forceRow, draw)
		c.Gap(10)
	}
}

func (f *forces) bar(pen *board.Pen, r board.Rect, bar engine.Bar, names *words.Names) {
	name, lit := words.Sentence(names.Thing(bar.From))+" to "+names.Thing(bar.To), []sketch.Ref{bar.From, bar.To}
	if bar.Line != 0 {
		name, lit = words.Sentence(names.Thing(bar.Line)), []sketch.Ref{bar.Line}
	}
	value, font := "no force", board.Font{Color: pen.Muted}
	switch {
	case math.IsNaN(bar.Tension):
		value = "not decided"
	case bar.Tension > 0:
		value, font.Color = words.Force(bar.Tension)+" tension", f.host.Theme().Tension
	case bar.Tension < 0:
		value, font.Color = words.Force(-bar.Tension)+" compression", f.host.Theme().Compression
	}
	f.valueRow(pen, r, board.Target{Name: fmt.Sprint("bar ", bar.From, " ", bar.To)}, scene.Set{Entities: lit}, name, value, font)
}

// unbalanced names the motions that the loads drive.
func (f *forces) unbalanced(c *board.Column, names *words.Names) {
	const most = 3
	b, controls, details := &f.latest, f.host.Motion, f.editor.Details()
	if len(b.Unbalanced) == 0 {
		return
	}
	card(c, board.Target{Name: "unbalanced", Point: f.point(scene.Set{Entities: b.Unbalanced}, nil)}, "Nothing holds the load", board.Warning, c.Warning, false, func(c *board.Column) {
		if len(b.Driven) == 0 {
			c.Paragraph("The figure is at a dead point, like a cable pulled straight: no finite forces hold "+names.Thing(b.Unbalanced[0])+".", c.Body())
		}
		for n, m := range b.Driven[:min(len(b.Driven), most)] {
			if c.Paragraph(names.Motion(m)+".", c.Body()); details == nil {
				continue
			}
			i := slices.IndexFunc(details.Motions, func(own engine.Motion) bool { return own.Parameter.Name == m.Parameter.Name })
			if i < 0 {
				continue
			}
			c.Gap(4)
			c.Buttons(
				board.Button{Label: "Lock", Name: fmt.Sprint("driven ", n, ": Lock"), Icon: "lock", Tip: "Hold the " + names.Plain(m.Parameter.Name) + ", and see what that takes.", Tap: func() { controls.Lock(details, i) }},
				board.Button{Label: "Plot what holds it", Name: fmt.Sprint("driven ", n, ": Plot"), Tap: func() {
					controls.Choose(playback.Motion(details, i))
					f.study.plot.channel = engine.Channel{Reading: engine.HoldingReading}
					f.study.turnTo(plotPage)
				}})
			c.Gap(4)
		}
	})
	c.Gap(10)
}

func (f *forces) indeterminate(c *board.Column) {
	b := &f.latest
	if b.Indeterminacy == 0 || b.Unbalanced != nil {
		return
	}
	card(c, board.Target{Name: "indeterminate"}, "Statically indeterminate", board.Info, c.Warning, false, func(c *board.Column) {
		c.Paragraph(fmt.Sprintf("With %s to spare, some forces depend on how stiff the parts are. Those get a question mark.", words.Counted(b.Indeterminacy, "restraint")), c.Body())
		c.Gap(4)
		row := c.Take(board.ButtonHeight)
		if count := len(b.SelfStresses); f.stress > 0 && count > 1 {
			next := board.Button{Label: fmt.Sprintf("%d of %d", min(f.stress, count), b.Indeterminacy), Name: "Next self-stress", Tip: "Show the next", Tap: f.do(func() { f.stress = f.stress%count + 1 })}
			c.Button(row.CutRight(next.Width()), next)
		}
		c.Check(row, "Show the self-stress", f.stress > 0, f.do(func() { f.stress = max(0, 1-f.stress) }))
		if f.stress > 0 {
			c.Note("Forces in these proportions balance each other with no load.")
		}
	})
	c.Gap(10)
}
