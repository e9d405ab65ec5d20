// Package draw turns clicks and typed values into geometry. A [Figure] builds
// its preview and its final form with the same code, so that what the rubber
// band shows is what the click gives.
package draw

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/expr"
	"strut/sketch/geom"
	"strut/ui/internal/editor/edit"
	"strut/ui/internal/editor/pick"
	"strut/ui/internal/editor/snap"
	"strut/ui/internal/scene"
)

// ErrTooSmall says that a click was too close to the one before to make anything.
var ErrTooSmall = errors.New("that is too small to draw: click further away, or zoom in")

// Figure is something drawn in a few clicks.
type Figure struct {
	Name  string
	Steps []Step
	// build draws as much as the clicks decide; the last of them may be just the cursor.
	build func(p *Pen, clicks []Click) error
}

// Draw builds the figure, and puts its wishes in the order of what they say about
// the intent: where not all can be granted, the later ones go.
func (f Figure) Draw(p *Pen, clicks []Click) error {
	err := f.build(p, clicks)
	rank := func(c sketch.Constraint) int {
		switch {
		case c.Kind == sketch.On && c.On[1].BuiltIn():
			return 3
		case c.Kind == sketch.Coincident || c.Kind == sketch.Midpoint || c.Kind == sketch.On:
			return 0
		case c.Kind == sketch.Tangent:
			return 1
		}
		return 2
	}
	slices.SortStableFunc(p.Wishes, func(a, b sketch.Constraint) int { return rank(a) - rank(b) })
	return err
}

// Step is one click of a figure.
type Step struct {
	Prompt string
	Asks   []Ask // the values that can be typed instead; two at most
	Aiming snap.Aiming
	Free   bool // the click only gives a size or a side, and snaps to nothing
	// Repeats marks a last step that goes on until the figure is closed or ended.
	Repeats bool
}

// Ask is a value that can be typed.
type Ask struct {
	Label    string
	Quantity expr.Quantity
	// Least marks a count, and is its lowest value. A count does not place the click.
	Least int
}

// Click is a target with what was typed for it.
type Click struct {
	snap.Target
	Typed [2]edit.Amount
	// Turn is the angle that the cursor has gone round the first click since the one before this.
	Turn float64
}

func (c Click) count(ask, otherwise int) int {
	if c.Typed[ask].Given {
		return int(c.Typed[ask].Number)
	}
	return otherwise
}

// Pen is a plan with what a preview shows besides its geometry.
type Pen struct {
	*edit.Plan
	Pixel float64 // the size of one in the world
	Free  bool    // infer nothing
	// Trial marks a preview, which may leave out most of a large figure to keep up with the cursor.
	Trial bool
	// Overlay has the guides, and the cues of the relations inferred.
	Overlay  scene.Overlay
	Readings []string // the sizes at the cursor
	// Next is the point that a chain goes on from; zero if it has reached an existing one.
	Next sketch.Ref
	// Closed says that the last click has closed a figure whose step repeats.
	Closed bool
}

func (p *Pen) tooClose(a, b r2.Vec) bool { return geom.Distance(a, b) < 3*p.Pixel }

// rounded drops the digits of a length that are finer than a pixel.
func (p *Pen) rounded(length float64) float64 {
	perUnit := math.Pow(10, -math.Floor(math.Log10(p.Pixel)))
	return math.Round(length*perUnit) / perUnit
}

func (p *Pen) read(prefix string, value float64, of expr.Quantity) {
	shown := math.Round(10*value) / 10
	if of == expr.Length {
		shown = p.rounded(value)
	}
	p.Readings = append(p.Readings, prefix+p.Unit().Format(shown, of))
}

// Preview adds to the overlay the curves that a plan makes or changes.
func Preview(o *scene.Overlay, p *edit.Plan) {
	for _, r := range sketch.Diff(p.Base, &p.Sketch).Entities {
		if !edit.IsCurve(&p.Sketch, r) {
			continue
		}
		style := scene.RubberBand
		if p.Entity(r).Construction {
			style = scene.Guide
		}
		if p.Base.Shape(r) != 0 {
			o.Dimmed = append(o.Dimmed, r)
		}
		if p.Shape(r) == sketch.Line {
			from, to := p.Ends3(r)
			o.Segments = append(o.Segments, scene.Segment{From: from, To: to, Style: style})
		} else {
			o.Add(p.Curve(r), style)
		}
	}
}

// infer wishes for a relation and shows its cue.
func (p *Pen) infer(at r2.Vec, kind sketch.Kind, on ...sketch.Ref) {
	p.Wish(kind, slices.DeleteFunc(on, func(r sketch.Ref) bool { return r == 0 })...)
	p.Overlay.Cues = append(p.Overlay.Cues, scene.Cue{At: geom.Lift(at), Kind: kind})
}

// point returns the point at a target: the one that is there, or a new one with the target's relations.
func (p *Pen) point(t snap.Target) sketch.Ref {
	if t.Point != 0 && t.Point != sketch.Origin {
		return t.Point
	}
	point := p.AddPoint3(t.At3())
	p.attach(point, t)
	return point
}

// attach keeps a new point at a target.
func (p *Pen) attach(point sketch.Ref, t snap.Target) {
	if t.Point != 0 {
		p.Wish(sketch.Coincident, point, t.Point)
	}
	for _, relation := range t.Relations {
		p.Wish(relation.Kind, point, relation.With)
	}
}

// aim gives a line, or a pair of points, the direction that a target shows.
func (p *Pen) aim(t snap.Target, on ...sketch.Ref) {
	for _, aim := range t.Aims {
		p.infer(t.At, aim.Kind, append(slices.Clone(on), aim.With)...)
	}
}

// size adds a dimension if its value was typed.
func (p *Pen) size(kind sketch.Kind, typed edit.Amount, on ...sketch.Ref) {
	if typed.Given {
		p.Size(kind, typed.Value, on...)
	}
}

// arc adds an arc that goes from one point to another either way round.
func (p *Pen) arc(center, from, to sketch.Ref, clockwise bool) sketch.Ref {
	if clockwise {
		from, to = to, from
	}
	return p.AddArc(center, from, to)
}

// inReach reports whether a gap is small enough to close by inference.
func (p *Pen) inReach(gap float64) bool { return !p.Free && math.Abs(gap) <= pick.Reach*p.Pixel }

// atDistance is the click's target, or if a distance was typed the place that far toward it.
func atDistance(from r2.Vec, c Click, distance edit.Amount) snap.Target {
	if !distance.Given {
		return c.Target
	}
	return snap.Target{At: geom.Along(from, geom.Direction(from, c.At), distance.Number), Aims: c.Aims}
}
