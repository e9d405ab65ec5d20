package chart

import (
	"image/color"
	"image/png"
	"io"
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/engine"
	"strut/sketch"
	"strut/sketch/expr"
	"strut/sketch/geom"
	"strut/ui/internal/render"
	"strut/ui/internal/scene"
	"strut/ui/internal/scene/camera"
	"strut/ui/internal/scene/display"
	"strut/ui/internal/scene/screen"
	"strut/ui/internal/scene/typeface"
	"strut/ui/internal/words"
)

// In logical pixels.
const (
	textSize     = 11.0
	headHeight   = 20.0 // of a strip's title
	noteHeight   = 18.0 // of its extremes
	footHeight   = 36.0 // of the driver's axis
	rightMargin  = 14.0
	leftOfLabels = 6.0
)

const fullTurn = 360

// Chart is the first series of a plot and its two derivatives, in three strips over one axis of the driver.
type Chart struct {
	*engine.Plot
	Driver engine.Parameter
	Strips [3]Strip

	size r2.Vec
	x    axis
	// wraps says that the driver comes round in one turn, which is then drawn from 0° wherever the figure stands.
	wraps bool
}

// Strip is one of the three.
type Strip struct {
	Box         r2.Box // inside its axes
	Title, Unit string
	Least, Most engine.Extreme

	y     axis
	noise float64 // below which a value is zero
}

// New lays out a chart of a size in logical pixels.
func New(p *engine.Plot, driver engine.Parameter, title string, size r2.Vec) *Chart {
	c := &Chart{Plot: p, Driver: driver, size: size, x: axis{low: p.Limits.Min, high: p.Limits.Max}}
	if c.wraps = p.Turns() && math.Abs(c.x.high-c.x.low-fullTurn) < geom.Coincidence; c.wraps {
		c.x.low, c.x.high = 0, fullTurn
	} else if !(c.x.high > c.x.low) {
		c.x.low, c.x.high = c.x.low-1, c.x.high+1
	}
	figure, pitch, widest := p.Stations[0].Pose, (size.Y-footHeight)/float64(len(c.Strips)), 0.0
	for order := range c.Strips {
		s := &c.Strips[order]
		s.Title, s.Unit = [...]string{title, "first derivative", "second derivative"}[order], Unit(figure, p.Series[0].Channel, driver, order)
		s.Least, s.Most = p.Extremes(0, order)
		s.Box.Min.Y, s.Box.Max.Y = float64(order)*pitch+headHeight+noteHeight, float64(order+1)*pitch-2
		c.scale(order, figure)
		for _, t := range s.ticks() {
			widest = max(widest, typeface.Set(t.text).Width*textSize)
		}
	}
	c.x.from, c.x.to = math.Round(widest+2*leftOfLabels), size.X-rightMargin
	for order := range c.Strips {
		c.Strips[order].Box.Min.X, c.Strips[order].Box.Max.X = c.x.from, c.x.to
	}
	return c
}

// scale chooses the range of a strip. It leaves out what soars at a dead point, and does not magnify rounding.
func (c *Chart) scale(order int, figure *sketch.Sketch) {
	const margin, clearOfDead, lost = 0.08, 8, 1e-7
	s, values := &c.Strips[order], c.Series[0].Orders[order]
	low, high := s.Least.Value, s.Most.Value
	if s.Least.Unbounded || s.Most.Unbounded {
		low, high = math.Inf(1), math.Inf(-1)
		for n, value := range values {
			near := false
			for other := max(0, n-clearOfDead); other <= min(len(values)-1, n+clearOfDead); other++ {
				near = near || c.Dead(other)
			}
			if !near && !math.IsNaN(value) {
				low, high = min(low, value), max(high, value)
			}
		}
	}
	if !(low <= high) {
		low, high = 0, 0
	}
	if s.noise = lost * max(-low, high, lost*figure.Size()); order > 0 {
		s.noise = max(s.noise, c.Strips[order-1].noise*10/(c.x.high-c.x.low))
	}
	if high-low <= 2*s.noise {
		flat := s.tidy((low + high) / 2)
		room := math.Abs(flat) / 10
		if flat == 0 {
			room = 1
		}
		low, high = flat-room, flat+room
	}
	s.y = axis{low - margin*(high-low), high + margin*(high-low), s.Box.Max.Y, s.Box.Min.Y}
}

func (s *Strip) ticks() []tick { return s.y.ticks(17, false) }

func (s *Strip) varies() bool { return s.Most.Value-s.Least.Value > 2*s.noise }

func (s *Strip) tidy(value float64) float64 {
	if math.Abs(value) <= s.noise {
		return 0
	}
	return value
}

// Text writes a value of the strip, with its unit.
func (s *Strip) Text(value float64) string { return words.WithUnit(s.tidy(value), s.Unit) }

// Shown is a value of the driver as the axis has it.
func (c *Chart) Shown(value float64) float64 {
	if c.wraps {
		return value - fullTurn*math.Floor(value/fullTurn+geom.Coincidence)
	}
	return value
}

// DriverText writes a value of the driver, with its unit.
func (c *Chart) DriverText(value float64) string {
	const resolution = 1e-5 // of the axis
	if value = c.Shown(value); math.Abs(value) < resolution*(c.x.high-c.x.low) || c.wraps && value > (1-resolution)*fullTurn {
		value = 0
	}
	return words.WithUnit(value, c.driverUnit())
}

func (c *Chart) driverUnit() string {
	return words.UnitOf(c.Stations[0].Pose.Unit(), c.Driver.Quantity)
}

// Reach says how far the driver goes.
func (c *Chart) Reach() string {
	if c.Turns() {
		return "comes round"
	}
	return "runs from " + c.DriverText(c.Limits.Min) + " to " + c.DriverText(c.Limits.Max)
}

// Summary gives the extremes of a strip.
func (c *Chart) Summary(order int) string {
	s := &c.Strips[order]
	if math.IsNaN(s.Least.Value) {
		return "no values"
	} else if !s.varies() {
		return "constant"
	}
	at := func(name string, e engine.Extreme) string {
		if e.Unbounded {
			return name + " unbounded at " + c.DriverText(e.At)
		}
		return name + " " + words.Rounded(s.tidy(e.Value)) + " at " + c.DriverText(e.At)
	}
	return at("min", s.Least) + ",  " + at("max", s.Most)
}

// Cursor is a pose's place on a chart.
type Cursor struct {
	Driver float64
	Values [3]float64
	At     [3]r2.Vec // in each strip, or beyond it
}

// Cursor finds that of a pose, in which the driver has a value.
func (c *Chart) Cursor(pose *sketch.Sketch, value float64) (cursor Cursor, found bool) {
	station, share, found := c.Locate(pose, value, c.Driver.Quantity == expr.Angle)
	if !found {
		return cursor, false
	}
	cursor.Driver = c.Stations[station].Value + share*(c.Stations[station+1].Value-c.Stations[station].Value)
	for order, s := range c.Strips {
		cursor.Values[order] = c.Between(0, order, station, share)
		cursor.At[order] = r2.Vec{X: c.x.pixel(c.Shown(cursor.Driver)), Y: s.y.pixel(cursor.Values[order])}
	}
	return cursor, true
}

// Pick returns the driver's value under a position, and a station close to that. Of two branches it takes the nearer curve.
func (c *Chart) Pick(at r2.Vec) (near engine.Station, value float64) {
	const upright = 1e-3 // what a pixel up or down counts against one across that misses a stretch
	order := 0
	for order+1 < len(c.Strips) && at.Y > c.Strips[order].Box.Max.Y {
		order++
	}
	aim, least := geom.Clamp(c.x.value(at.X), c.x.low, c.x.high), math.Inf(1)
	near, value = c.Stations[0], c.Stations[0].Value
	for n, from := range c.Stations[:len(c.Stations)-1] {
		to, wanted := c.Stations[n+1].Value, aim
		if c.wraps {
			wanted = from.Value + math.Remainder(aim-from.Value, fullTurn)
		}
		miss := math.Abs(c.x.pixel(wanted) - c.x.pixel(geom.Clamp(wanted, min(from.Value, to), max(from.Value, to))))
		if off := math.Abs(c.Strips[order].y.pixel(c.Series[0].Orders[order][n]) - at.Y); off < math.Inf(1) {
			miss += upright * min(off, c.size.Y)
		}
		if miss < least {
			near, value, least = from, wanted, miss
		}
	}
	return near, value
}

// Draw returns the picture, at so many device pixels to a logical one.
func (c *Chart) Draw(theme *scene.Theme, background color.NRGBA, scale float64) *display.List {
	d := drawing{Chart: c, theme: theme}
	d.Start(camera.NewView(0, 0).Resize(c.size.X, c.size.Y, scale), background)
	across := c.x.ticks(48, c.Driver.Quantity == expr.Angle)
	for order := range c.Strips {
		d.strip(order, across)
	}
	foot := c.Strips[len(c.Strips)-1].Box.Max.Y
	for _, t := range across {
		d.write(t.text, r2.Vec{X: c.x.pixel(t.value), Y: foot + 10}, 0.5, theme.Muted)
	}
	d.write(titled(c.Driver.Name, c.driverUnit())+" "+c.Reach(), r2.Vec{X: (c.x.from + c.x.to) / 2, Y: foot + 27}, 0.5, theme.Ink)
	return &d.List
}

func titled(title, unit string) string {
	if unit == "" {
		return title
	}
	return title + " (" + unit + ")"
}

type drawing struct {
	*Chart
	display.Pen
	theme *scene.Theme
}

// write draws a text with a share of its width to the left of a place.
func (d *drawing) write(text string, at r2.Vec, share float64, c color.NRGBA) {
	line := typeface.Set(text)
	d.Text(line, r2.Vec{X: at.X + (0.5-share)*line.Width*textSize, Y: at.Y}, textSize, c)
}

func (d *drawing) strip(order int, across []tick) {
	s, grid := &d.Strips[order], display.Hairline(d.theme.GridMajor)
	box := s.Box
	d.Layer = display.LayerBackdrop
	d.Box(box, 0, display.Fill(d.theme.Background))
	d.write(titled(s.Title, s.Unit), r2.Vec{X: box.Min.X, Y: box.Min.Y - noteHeight - 7}, 0, d.theme.Ink)
	d.write(d.Summary(order), r2.Vec{X: box.Min.X, Y: box.Min.Y - 10}, 0, d.theme.Muted)
	for _, t := range across {
		x := d.x.pixel(t.value)
		d.Rule(geom.Join(r2.Vec{X: x, Y: box.Min.Y}, r2.Vec{X: x, Y: box.Max.Y}), grid)
	}
	for _, t := range s.ticks() {
		y, ink := s.y.pixel(t.value), grid
		if t.value == 0 {
			ink.Color = d.theme.Axis
		}
		d.Rule(geom.Join(r2.Vec{X: box.Min.X, Y: y}, r2.Vec{X: box.Max.X, Y: y}), ink)
		d.write(t.text, r2.Vec{X: box.Min.X - leftOfLabels, Y: y}, 1, d.theme.Muted)
	}
	d.Outline(display.Hairline(d.theme.Axis), box.Vertices()...)
	d.Layer = display.LayerGeometry
	d.curve(order)
	for _, e := range [...]engine.Extreme{s.Least, s.Most} {
		if !e.Unbounded && s.varies() {
			d.Dot(r2.Vec{X: d.x.pixel(d.Shown(e.At)), Y: s.y.pixel(e.Value)}, 2.6, display.Fill(d.theme.Trace))
		}
	}
}

func (d *drawing) curve(order int) {
	s, values := &d.Strips[order], d.Series[0].Orders[order]
	for n, to := range d.Stations[1:] {
		from := d.Stations[n].Value
		if (s.Least.Unbounded || s.Most.Unbounded) && d.Dead(n) && d.Dead(n+1) && values[n]*values[n+1] < 0 {
			continue // through infinity, and not through zero
		}
		shifts := []float64{0}
		if d.wraps {
			shifts = []float64{d.Shown(from) - from, d.Shown(to.Value) - to.Value}
		}
		for i, shift := range shifts {
			line := geom.Join(r2.Vec{X: d.x.pixel(from + shift), Y: s.y.pixel(values[n])}, r2.Vec{X: d.x.pixel(to.Value + shift), Y: s.y.pixel(values[n+1])})
			if part, seen := screen.Clip(line, s.Box); seen && (i == 0 || math.Abs(shift-shifts[0]) > 1) {
				d.Line(part, display.Stroke(d.theme.Trace, 1.6))
			}
		}
	}
}

// ExportSize is the size of a chart in a file, in logical pixels.
var ExportSize = r2.Vec{X: 720, Y: 600}

// SVG writes the chart on white paper.
func (c *Chart) SVG(w io.Writer) error {
	const millimetresAPixel = 25.4 / 96
	return render.ListSVG(w, c.Draw(scene.Light(), scene.Light().Background, 1000), millimetresAPixel, nil)
}

// PNG writes it at two pixels to a logical one.
func (c *Chart) PNG(w io.Writer) error {
	return png.Encode(w, new(render.Raster).Draw(c.Draw(scene.Light(), scene.Light().Background, 2)))
}
