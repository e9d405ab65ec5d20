package draw

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/sketch"
	"strut/sketch/expr"
	"strut/sketch/geom"
	"strut/ui/internal/editor/edit"
	"strut/ui/internal/editor/snap"
)

// mostPreviewed is how many copied entities follow the cursor.
const mostPreviewed = 500

// mostChanged is how many curves or corners the preview of an offset, a mirror or a fillet shows.
const mostChanged = 2000

// Previewed is as much of a subject as the preview of a mirror or a fillet shows.
func Previewed[T any](subject []T) []T { return subject[:min(len(subject), mostChanged)] }

// shown is as much of a pattern as the pen draws.
func (p *Pen) shown(subject []sketch.Ref, count int) ([]sketch.Ref, int) {
	if !p.Trial {
		return subject, count
	}
	subject = subject[:min(len(subject), mostPreviewed)]
	return subject, min(count, 1+mostPreviewed/len(subject))
}

// pattern builds one whose count can be changed later, and was perhaps typed for a click.
func (p *Pen) pattern(head sketch.Pattern, c Click, count int, subject []sketch.Ref, center sketch.Ref, build func() error) error {
	if p.Trial {
		return build()
	}
	return p.AsPattern(head, edit.Amount{Value: c.Typed[0].Value, Number: float64(count)}, subject, center, build)
}

var askCount = Ask{Label: "Count", Quantity: expr.Ratio, Least: 2}

// Offset is curves beside the given ones, on the side of the click.
func Offset(s *sketch.Sketch, subject []sketch.Ref) Figure {
	paths := edit.Paths(s, subject)
	step := Step{Prompt: "click where it goes, or point at a side and type the distance", Asks: []Ask{{Label: "Distance", Quantity: expr.Length}}, Free: true}
	return Figure{"Offset", []Step{step}, func(p *Pen, clicks []Click) error {
		left, distance := edit.Leftward(p.Base, paths, clicks[0].At), clicks[0].Typed[0]
		if !distance.Given {
			if distance = edit.Exactly(p.rounded(math.Abs(left))); distance.Number < 2*p.Pixel {
				return ErrTooSmall
			}
		}
		p.read("", distance.Number, expr.Length)
		if p.Trial {
			return p.Offset(edit.Around(p.Base, paths, clicks[0].At, mostChanged), distance, left > 0)
		}
		return p.AsPattern(sketch.Pattern{Kind: sketch.OffsetPattern}, edit.Amount{}, nil, 0, func() error { return p.Offset(paths, distance, left > 0) })
	}}
}

// Row is a linear pattern. Its first click, which the tool supplies, is a point of the subject.
func Row(_ *sketch.Sketch, subject []sketch.Ref) Figure {
	step := Step{Prompt: "click where the next copy goes, or type the count, Tab and the spacing", Asks: []Ask{askCount, {Label: "Spacing", Quantity: expr.Length}}, Aiming: snap.AimAny}
	return Figure{"Linear pattern", []Step{{Prompt: "click a point to measure from"}, step}, func(p *Pen, clicks []Click) error {
		if len(clicks) < 2 {
			return nil
		}
		from, spacing := clicks[0].At, clicks[1].Typed[1]
		to := atDistance(from, clicks[1], spacing)
		if !spacing.Given && p.tooClose(from, to.At) {
			return ErrTooSmall
		}
		subject, count := p.shown(subject, clicks[1].count(0, 3))
		var lead sketch.Ref
		if err := p.pattern(sketch.Pattern{Kind: sketch.RowPattern}, clicks[1], count, subject, 0, func() (err error) {
			lead, err = p.Row(subject, r2.Sub(to.At, from), count)
			return err
		}); err != nil {
			return err
		}
		if p.Entity(lead).Start == clicks[0].Point {
			p.attach(p.Entity(lead).End, to)
		}
		p.aim(to, lead)
		p.size(sketch.Length, spacing, lead)
		p.read("", p.Length(lead), expr.Length)
		return nil
	}}
}

// Ring is a circular pattern: round a whole turn, or at a typed angle between neighbours.
func Ring(_ *sketch.Sketch, subject []sketch.Ref) Figure {
	step := Step{Prompt: "click the centre; first type the count, and Tab for the angle between copies", Asks: []Ask{askCount, {Label: "Angle between", Quantity: expr.Angle}}}
	return Figure{"Circular pattern", []Step{step}, func(p *Pen, clicks []Click) error {
		count, angle := clicks[0].count(0, 6), clicks[0].Typed[1]
		if !angle.Given {
			angle = edit.Exactly(360 / float64(count))
		} else if turn := math.Abs(angle.Number) * float64(count-1); turn == 0 || turn >= 360 {
			return errors.New("the copies must lie apart, and within one turn")
		}
		center := clicks[0].Point
		if center == 0 {
			center = p.point(clicks[0].Target)
		}
		subject, count := p.shown(subject, count)
		head := sketch.Pattern{Kind: sketch.RingPattern, Whole: !clicks[0].Typed[1].Given}
		return p.pattern(head, clicks[0], count, subject, center, func() error { return p.Ring(subject, center, angle, count) })
	}}
}

// Paste is a clip with its handle at the click.
func Paste(clip edit.Clip) Figure {
	sample := clip.Sample(mostPreviewed)
	return Figure{"Paste", []Step{{Prompt: "click where it goes"}}, func(p *Pen, clicks []Click) error {
		clip := clip
		if p.Trial {
			clip = sample
		}
		p.attach(p.Paste(clip, clicks[0].At3()), clicks[0].Target)
		return nil
	}}
}

// Handle returns the point of some entities that is nearest to a place.
func Handle(s *sketch.Sketch, subject []sketch.Ref, near r2.Vec) (handle sketch.Ref) {
	for _, point := range edit.PointsOf(s, edit.Drawn(s, subject)) {
		if handle == 0 || geom.Distance(s.At(point), near) < geom.Distance(s.At(handle), near) {
			handle = point
		}
	}
	return handle
}
