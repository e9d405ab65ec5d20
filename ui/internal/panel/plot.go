package panel

import (
	"cmp"
	"context"
	"image"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"gonum.org/v1/gonum/spatial/r2"

	"strut/engine"
	"strut/sketch"
	"strut/sketch/files"
	"strut/ui/internal/board"
	"strut/ui/internal/chart"
	"strut/ui/internal/editor"
	"strut/ui/internal/playback"
	"strut/ui/internal/render"
	"strut/ui/internal/scene"
	"strut/ui/internal/task"
	"strut/ui/internal/words"
)

// The chart takes the room that is left, within these.
const leastChart, mostChart = 290, 460

// plotting is the page that plots a quantity against the driver of a motion.
type plotting struct {
	*Panel
	channels  []engine.Channel // on offer
	channel   engine.Channel
	exporting *task.Slot

	drawn   drawnFor
	chart   *chart.Chart
	picture *image.RGBA
}

// drawnFor is all that the picture depends on. The cursor is drawn over it.
type drawnFor struct {
	plot   *engine.Plot
	theme  *scene.Theme
	scale  float64
	height float32
}

func (p *plotting) follow(showing bool, change editor.Change) {
	if !showing {
		p.host.Motion.Watch(engine.Channel{}, false)
		return
	}
	s := p.editor.Sketch()
	all := chart.Channels(s, s.Traced())
	if i := slices.IndexFunc(all, p.isSelected); i >= 0 && change&editor.Selection != 0 && !p.isSelected(p.channel) {
		p.channel = all[i]
	} else if len(all) > 0 && !slices.Contains(all, p.channel) {
		if p.channel = all[0]; len(s.Loads()) > 0 {
			p.channel = all[len(all)-1]
		}
	}
	p.channels = nil
	for i, c := range all {
		if i < mostChoices || c.Reading == engine.HoldingReading || c.Point == p.channel.Point && c.Dimension == p.channel.Dimension {
			p.channels = append(p.channels, c)
		}
	}
	p.host.Motion.Watch(p.channel, len(all) > 0)
}

func (p *plotting) isSelected(c engine.Channel) bool {
	selected := p.editor.Selected()
	return len(selected.Entities)+len(selected.Constraints) == 1 && (slices.Contains(selected.Entities, c.Point) || slices.Contains(selected.Constraints, c.Dimension))
}

func (p *plotting) compose(c *board.Column) {
	controls := p.host.Motion
	source, found := controls.Studied()
	survey := controls.Survey()
	if !found && survey != nil { // an edit is being checked
		source, found = survey.Source, true
	}
	c.Heading("Driver", controls.StudySweepButton(), controls.PlayButton().If(found))
	if !found {
		if !p.editor.Busy() {
			c.Note("Nothing is free to move. Select a dimension and sweep it, or remove one to free a motion.")
		}
		return
	}
	names := p.names(source.Report)
	p.drivers(c, source, names)
	c.Gap(6)
	c.Heading("Plot", controls.TraceButton())
	if len(p.channels) == 0 {
		c.Note("Select a point and trace it, add a reference dimension, or put a load on a point. Each can then be plotted here.")
		return
	}
	var choices []board.Button
	for _, channel := range p.channels {
		if figure := source.Report.Figure; figure.Shape(channel.Point) == 0 && figure.Constraint(channel.Dimension).Kind == 0 && channel.Reading != engine.HoldingReading {
			continue // it came with the edit
		}
		title := chart.Title(names, channel, source.Parameter)
		choices = append(choices, board.Button{
			Label: title, Name: "plot " + title,
			Point: p.point(scene.Set{Entities: []sketch.Ref{channel.Point}, Constraints: []sketch.Key{channel.Dimension}}, nil),
			Tap: p.do(func() {
				p.channel = channel
				controls.Watch(channel, true)
			}),
		}.On(channel == p.channel))
	}
	c.Buttons(choices...)
	c.Gap(8)
	switch {
	case survey != nil && survey.Err != nil:
		p.refuse(c, names.Refusal(survey.Err))
	case survey == nil || survey.Plot == nil:
		c.Note("Following the motion…")
	case survey.Plot.Series[0].Undetermined:
		p.refuse(c, "The driver does not determine this, since the sketch can move in other ways too. Lock those motions first.")
	default:
		p.plot(c, survey, names)
	}
}

// driverOf is a source's parameter, named in a designer's words.
func driverOf(source playback.Source, names *words.Names) engine.Parameter {
	driver := source.Parameter
	if driver.Name = names.Plain(driver.Name); source.Motion < 0 {
		driver.Name = names.Subject(names.Constraint(source.Swept.Dimension))
	}
	return driver
}

// drivers shows the driver with its value, and any others to choose.
func (p *plotting) drivers(c *board.Column, source playback.Source, names *words.Names) {
	const mostOthers = 5
	row := c.Take(26)
	p.driver.compose(c.Pen, row.CutRight(90), "driver", source, p.valueOf(source))
	c.Text(row, driverOf(source, names).Name, c.Body())
	details := p.editor.Details()
	if details == nil || details.Report != source.Report {
		return
	}
	var others []playback.Source
	if over, saved := details.Report.Figure.Swept(); saved {
		others = append(others, playback.Sweep(details.Report, over))
	}
	for _, i := range p.motions.listed[:min(len(p.motions.listed), mostOthers)] {
		others = append(others, playback.Motion(details, i))
	}
	var buttons []board.Button
	for _, other := range slices.DeleteFunc(others, source.Same) {
		buttons = append(buttons, board.Button{Label: "Drive by " + driverOf(other, names).Name, Look: board.Link, Tap: p.do(func() {
			p.host.Motion.Stop()
			p.host.Motion.Choose(other)
		})})
	}
	if c.Buttons(buttons...); source.Motion >= 0 && len(details.Motions) > 1 {
		c.Note("The other motions are held still.")
	}
}

// valueOf is that of a source's driver in the pose on the canvas.
func (p *plotting) valueOf(source playback.Source) float64 {
	controls, details, value := p.host.Motion, p.editor.Details(), source.Parameter.Value
	if controls.Pose() != nil && controls.Source().Same(source) {
		value = controls.Value()
	} else if source.Motion >= 0 && details != nil && details.Report == source.Report {
		value = details.Motions[source.Motion].ValueIn(controls.Shown())
	}
	if survey := controls.Survey(); survey != nil && survey.Plot != nil && survey.Plot == p.drawn.plot && survey.Same(source) {
		return p.chart.Shown(value)
	}
	return value
}

func (p *plotting) plot(c *board.Column, survey *playback.Survey, names *words.Names) {
	driver, title := driverOf(survey.Source, names), chart.Title(names, survey.Plot.Series[0].Channel, survey.Parameter)
	const below = board.ButtonHeight + 2*margin
	if survey.Plot.Series[0].Reading == engine.HoldingReading {
		c.Note("Positive where the loads would increase the driver.")
	}
	if survey.Partial {
		c.Note("The motion is too long to follow to its end, so this is only a part.")
	} else if survey.Motion >= 0 && !survey.Plot.Closed {
		c.Note("The motion does not close, so this is the swing that is played. It may go farther.")
	}
	area := c.Take(min(max(c.Size.Height-c.Y-below, leastChart), mostChart))
	if wanted := (drawnFor{survey.Plot, p.host.Theme(), max(1, p.editor.View().Scale), area.H}); wanted != p.drawn {
		p.drawn, p.chart = wanted, chart.New(survey.Plot, driver, title, r2.Vec{X: float64(area.W), Y: float64(area.H)})
		p.picture = new(render.Raster).Draw(p.chart.Draw(wanted.theme, c.Panel, wanted.scale))
	}
	c.Picture(area, p.picture)
	cursor, found := p.chart.Cursor(p.host.Motion.Shown(), p.valueOf(survey.Source))
	scrub := func(at r2.Vec) {
		if survey.Report == p.editor.Report() {
			p.editor.Run(editor.SelectTool)
			near, value := p.chart.Pick(at)
			p.host.Motion.Scrub(survey.Source, near, value)
		}
	}
	c.Target(area, board.Target{
		Name:  "chart",
		Slide: func(at fyne.Position) { scrub(r2.Vec{X: float64(at.X - area.X), Y: float64(at.Y - area.Y)}) },
		Nudge: func(share float64) { scrub(r2.Add(cursor.At[0], r2.Vec{X: share * p.chart.Strips[0].Box.Size().X})) },
	})
	for order := 0; found && order < len(cursor.At); order++ {
		p.cursor(c.Pen, area, &p.chart.Strips[order], cursor.At[order], cursor.Values[order])
	}
	c.Gap(6)
	row := c.Take(board.ButtonHeight)
	c.Text(row.CutLeft(50), "Export", c.Small())
	for _, extension := range []string{".csv", ".svg", ".png"} {
		format := strings.ToUpper(extension[1:])
		b := board.Button{Label: format + "…", Name: "Export " + format, Tap: func() { p.askExport(survey, driver, title, extension) }}
		c.Button(row.CutLeft(b.Width()), b)
		row.CutLeft(6)
	}
}

func (p *plotting) cursor(pen *board.Pen, area board.Rect, s *chart.Strip, at r2.Vec, value float64) {
	const dot, titleAbove = 8, 33
	x, y, top := area.X+float32(at.X), area.Y+float32(at.Y), area.Y+float32(s.Box.Min.Y)
	pen.Box(board.Rect{X: x, Y: top, W: 1, H: float32(s.Box.Size().Y)}, board.Fill{Color: pen.Accent})
	if at.Y >= s.Box.Min.Y && at.Y <= s.Box.Max.Y {
		pen.Box(board.Rect{X: x + 0.5 - dot/2, Y: y - dot/2, W: dot, H: dot}, board.Fill{Color: pen.Accent, Radius: dot / 2})
	}
	font := board.Font{Color: pen.Accent, Size: 12}
	line := board.Rect{X: area.X, Y: top - titleAbove, W: float32(s.Box.Max.X), H: 16}
	ground := line
	pen.Box(ground.CutRight(font.Width(s.Text(value))+6), board.Fill{Color: pen.Panel})
	pen.Readout(&line, s.Text(value), font)
}

// askExport writes the plot as a picture, or every channel as a table.
func (p *plotting) askExport(survey *playback.Survey, driver engine.Parameter, title, extension string) {
	suggestion := p.host.Suggest("-plot" + extension)
	p.host.Dialogs.ChooseSave("Export the plot", suggestion, func(path string) {
		task.Run(p.exporting, "Exporting "+filepath.Base(path), func(ctx context.Context, _ *task.Task) (struct{}, error) {
			picture := chart.New(survey.Plot, driver, title, chart.ExportSize)
			write := map[string]func(io.Writer) error{".svg": picture.SVG, ".png": picture.PNG}[extension]
			if write == nil {
				figure := survey.Report.Figure
				all, err := survey.Replot(ctx, chart.Channels(figure, figure.Traced()))
				if err != nil {
					return struct{}{}, err
				}
				write = func(w io.Writer) error { return chart.CSV(w, all, driver) }
			}
			return struct{}{}, files.WriteAtomic(path, func(w io.Writer) error { return cmp.Or(write(w), ctx.Err()) })
		}, func(_ struct{}, err error) {
			if err == nil {
				p.host.Notify(editor.Notice{Text: "Exported " + path})
			} else if !task.Cancelled(err) {
				p.host.Dialogs.Fail("Could not export "+filepath.Base(path), err)
			}
		})
	})
}
